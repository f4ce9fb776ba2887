// Package typed prints a term with data as a specification of mCRL2, in the model's own types and names.
//
// mcrl22lps takes no parallel composition under recursion. So the specification is one linear
// process whose state is a list of parts: packets, receivers and choices. Each definition is a map
// that gives the parts that it starts. What follows a receiver is a constructor that holds the values
// that it has captured, with an equation for what it does (Reynolds, "Definitional interpreters", 1972).
package typed

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"thornx/internal/explore/fit"
	"thornx/internal/mcrl2/ident"
	"thornx/model"
)

// Unbounded is the depth of an observer that never stops.
const Unbounded = -1

// A Source is the terms that share an observer, with meanings for their variables.
type Source struct {
	// Model defines each process that the claim calls.
	Model *model.Model
	Claim *model.Claim
	// Lists has the items of each list variable, and Satisfying the values of which each predicate holds.
	Lists, Satisfying map[string][]string
	// Met returns the number, from 1, of the channel that the observer calls by a name, or else 0.
	Met func(name string) int
}

// An Observer is the environment of a specification.
type Observer struct {
	// Depth is the number of actions after which it stops. Silent ones count unless it is Weak.
	Depth int
	Weak  bool
	// Values and Channels are the names that it uses.
	Values, Channels []string
	// Sent lists the values of a type that it sends, as they are written and with _ for each channel.
	// It also says whether those are all.
	Sent func(carried *model.Type) (values []string, complete bool)
}

// Options say how one term is made finite, and small.
type Options struct {
	Observer
	fit.Limits
}

// A private is a channel that a restriction makes.
type private struct {
	id string
	use
}

// A generator writes one specification.
type generator struct {
	*Source
	Options
	*namer
	free  *model.Sorts
	types model.Scope
	usage *usage

	freeIDs, typeIDs, constructorIDs, predicateIDs map[string]string
	instanceIDs                                    map[*model.Instance]string
	// channels and values are the free names, and kinds the types of the channels that can be seen.
	channels, values []string
	kinds            []*kind

	value, channel, boolean, integer, natural *sort
	payload, body, part, process, known       *sort
	sortsOf                                   map[*model.Type]*sort
	named                                     map[string]*sort
	structs                                   []*sort
	aliases                                   []string

	definitions, helpers []*block
	derived              map[derivation]string
	// uses has the fixed maps that are needed, by the names that state.tmpl has for them.
	uses   map[string]bool
	wanted map[*model.Instance]bool
	queue  []*model.Instance
	frees  map[model.Term][]string

	privates        map[*model.Restriction][]string
	constants, made []private
	places          int
}

// newGenerator gives out the names that can be seen. They depend on the source alone, so all sides agree on them.
func newGenerator(s *Source) (*generator, error) {
	sorts, err := s.Model.ClaimSorts(s.Claim)
	if err != nil {
		return nil, err
	}
	types, instances, err := s.Model.Instances(s.Claim)
	if err != nil {
		return nil, err
	}
	g := &generator{
		Source: s, namer: newNamer(), free: sorts, types: types, instanceIDs: map[*model.Instance]string{},
		sortsOf: map[*model.Type]*sort{}, named: map[string]*sort{}, derived: map[derivation]string{}, uses: map[string]bool{},
		wanted: map[*model.Instance]bool{}, frees: map[model.Term][]string{}, privates: map[*model.Restriction][]string{},
	}
	g.declareNames(instances)
	g.value, g.channel, g.integer, g.natural = basic(g.expand("$Value")), basic(g.expand("$Channel")), basic("Int"), basic("Nat")
	g.boolean = basic("Bool", &form{id: "true"}, &form{id: "false"})
	g.expand("$f $cut")
	g.findKinds()
	g.payload, g.body, g.part, g.known = basic(g.expand("$Payload")), basic(g.expand("$Body")), basic(g.expand("$Part")), basic(g.expand("$Known"))
	g.process = g.part.list()
	g.process.name, g.process.hint = g.expand("$Process"), g.expand("$Process")
	return g, nil
}

// declareNames gives the model's names their identifiers: first what labels show, and variables last.
func (g *generator) declareNames(instances []*model.Instance) {
	free := slices.Clone(g.free.Free)
	for _, list := range slices.Sorted(maps.Keys(g.Lists)) {
		free = append(free, g.Lists[list]...)
	}
	for _, v := range g.Model.Values {
		free = append(free, v.Text)
	}
	var types, constructors, callees []string
	for _, d := range g.Model.Types {
		types = append(types, d.Name.Text)
		for _, c := range d.Constructors {
			constructors = append(constructors, c.Name.Text)
		}
	}
	for _, in := range instances {
		if in.Function != nil {
			callees = append(callees, in.Function.Name.Text)
		} else {
			callees = append(callees, in.Process.Name.Text)
		}
	}
	g.freeIDs = g.declare("", free, g.symbols, g.symbol)
	for _, name := range slices.Concat(constructors, g.free.Predicates, callees) {
		// The observer's names are never given out.
		g.symbols[name] = g.symbols[name] || ident.Valid(name) && ident.Like(name) != name
	}
	g.typeIDs = g.declare("the type ", types, g.sorts, g.sort)
	g.constructorIDs = g.declare("the constructor ", constructors, g.symbols, g.symbol)
	g.predicateIDs = g.declare("the predicate ", g.free.Predicates, g.symbols, g.symbol)
	first := g.declare("the definition ", callees, g.symbols, g.symbol)
	for i, in := range instances {
		// A definition with several types is several maps.
		if g.instanceIDs[in] = first[callees[i]]; g.instanceIDs[in] == "" {
			g.instanceIDs[in] = g.symbol(callees[i])
		}
		delete(first, callees[i])
	}
	for _, in := range instances {
		if in.Function != nil {
			g.reserveInExpr(in.Function.Body)
		} else {
			g.reserveVariables(in.Process.Body)
		}
	}
	for _, t := range g.Claim.Terms {
		g.reserveVariables(t)
	}
}

// need returns the identifier of a fixed map or constructor, and has it declared.
func (g *generator) need(symbol string) string {
	g.uses[symbol[1:]] = true
	return g.expand(symbol)
}

// freeName returns a free name, one of the observer's, or the list that a variable stands for.
func (g *generator) freeName(name string) text {
	if items, ok := g.Lists[name]; ok {
		return apply(g.identity(g.sortOf(g.free.Types[name])), list(g.freeNames(items)...))
	}
	if id, ok := g.freeIDs[name]; ok {
		return word(id)
	}
	if n := g.Met(name); n > 0 {
		return apply(g.need("$f"), number(int64(n)))
	}
	return word(name)
}

func (g *generator) freeNames(names []string) []text {
	all := make([]text, len(names))
	for i, name := range names {
		all[i] = g.freeName(name)
	}
	return all
}

// A Specification is one term of a source beside an observer.
type Specification struct {
	g *generator
	// Reductions tells each that is in use.
	Reductions []string
	// Cut says that the action cut marks the states whose moves are not all there. Only a property has it.
	Cut bool

	name     string
	start    text
	summands []summand
	formulas [2]string
	state    string
}

// New returns the specification of one term of the claim, with a process of the given name.
func New(s *Source, side int, name string, o Options) (*Specification, error) {
	g, err := newGenerator(s)
	if err != nil {
		return nil, err
	}
	g.Options, g.usage = o, analyse(s.Model, s.Claim.Terms[side])
	spec := &Specification{g: g, name: g.symbol(name)}
	spec.start = g.writeTerm(s.Claim.Terms[side])
	spec.summands, spec.Cut = g.summands()
	if f := s.Claim.Formula; f != nil {
		spec.formulas = g.formulas(f, spec.Cut)
	}
	g.writeInstances()
	g.completeSorts()
	spec.state, spec.Reductions, err = g.state()
	return spec, err
}

func (g *generator) writeTerm(t model.Term) text {
	id := g.symbol("start")
	s := scope{definition: g.newDefinition(id, brief(model.Format(t, model.ASCII))), types: g.types, place: g.newPlace(g.usage.makes(t))}
	g.write(s.mapping(id, nil, g.process), s, func() text { return g.term(t, s) })
	if s.finish(); s.place != nil {
		return apply(id, list(number(0)))
	}
	return word(id)
}

// Renamed gives the identifier of each name of the model that could not be kept.
func (s *Specification) Renamed() map[string]string { return s.g.renamed }

// Identifier returns what stands for a free name or an unnamed value.
func (s *Specification) Identifier(name string) string { return s.g.freeName(name).line() }

// Write writes all but the header. The writer has to remember its own errors.
func (s *Specification) Write(w io.Writer) {
	g := s.g
	g.writeSorts(w, "", g.aliases, slices.Concat([]*sort{g.value}, g.structs)...)
	g.writeChannels(w)
	g.writeSorts(w, "What a packet holds, and what waits behind a receiver or a choice, with the values that it has captured.", nil, g.payload, g.body)
	g.writeSorts(w, "A server is a receiver that repeats.", nil, g.part)
	fmt.Fprintf(w, "sort %s = List(%s);\n\n", g.process.name, g.part.name)
	g.writeActions(w, s.Cut)
	starts := &block{comment: "A definition gives the parts that it starts. So does the body of a receiver after a packet, and that of a choice when it is run."}
	var place []*sort
	if g.usage.mobile {
		place = append(place, g.natural.list())
	}
	starts.declare(g.expand("$after"), append([]*sort{g.body, g.payload}, place...), g.process)
	starts.declare(g.expand("$run"), append([]*sort{g.body}, place...), g.process)
	for _, b := range slices.Concat([]*block{starts}, g.definitions, g.helpers) {
		b.write(w)
	}
	fmt.Fprintln(w, s.state)
	s.writeProcess(w)
}
