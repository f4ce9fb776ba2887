package theory

import (
	"fmt"
	"slices"

	"thornx/model"
)

// A builder makes the model, once all theories are parsed and all their names known.
type builder struct {
	*reader
	// definitions holds the constants that are processes of the model. Others are unfolded.
	definitions map[*constant]*definition
	// reserved holds the names of processes and values, which no variable may take.
	reserved     map[string]bool
	globalPrimes map[string]int
	values       map[literalKey]string
	// valueNames gives the name for a literal that a constant stands for.
	valueNames map[*term]string
	variables  map[variableKey][]string
	arities    map[string]int
	// claimNames holds the names that lemmas and steps have got.
	claimNames  map[string]bool
	claimPrimes map[string]int

	// steps counts towards the budget, and place is where they are being spent.
	steps, budget, depth int
	place                model.Pos
	// distance is that of the claim or definition at hand.
	distance *distance
}

type literalKey struct{ typ, text string }

type variableKey struct {
	text  string
	arity int
}

// A definition is a constant whose parameters are names and lists of names.
type definition struct {
	process *model.Process
	params  []*name
	// values are the literals in it and in those that it calls.
	values []*name
	calls  []*definition
	tests  tests
	order  int
	distance
}

func newBuilder(r *reader) *builder {
	return &builder{
		reader: r, definitions: map[*constant]*definition{}, reserved: map[string]bool{},
		globalPrimes: map[string]int{}, values: map[literalKey]string{}, valueNames: map[*term]string{},
		variables: map[variableKey][]string{}, arities: map[string]int{},
		claimNames: map[string]bool{}, claimPrimes: map[string]int{},
		budget: min(baseSteps+stepsPerToken*r.tokens, maxSteps),
	}
}

// admit returns a valid model of those candidates that say what their statements say,
// and gives the others an obstacle.
func (b *builder) admit(t *theory, own []*definition, candidates []*entry) *model.Model {
	own, candidates = b.validate(own, candidates)
	whole := assemble(own, candidates)
	candidates = slices.DeleteFunc(candidates, func(e *entry) bool {
		b.place = e.pos
		e.met = attempt(func() {
			// An export stands for the model's claim, and has this warning beside the lemma.
			if e.tests&testsPrivate != 0 && !t.generated {
				fail(e.pos, "a condition tests a restricted channel; upstream such a process can lose its transitions, which in a model it keeps")
			}
			e.checkDistinct(whole)
		})
		return e.met != nil
	})
	return assemble(own, candidates)
}

func build(r *reader, t *theory) *Theory {
	b := newBuilder(r)
	own := b.defineAll(t)
	entries := b.entries(t)
	var candidates []*entry
	for _, e := range entries {
		candidates = e.appendRead(candidates)
	}
	result := &Theory{Name: t.name, Model: b.admit(t, own, candidates)}
	result.Model.Claims, result.Literals = nil, map[string]string{}
	for key, value := range b.values {
		result.Literals[value] = key.text + " :: " + key.typ
	}
	for _, e := range entries {
		result.Lemmas = append(result.Lemmas, e.lemma())
		if c := e.modelClaim(); c != nil {
			result.Model.Claims = append(result.Model.Claims, c)
		}
	}
	return result
}

// defineAll translates the constants, and returns the processes that t itself defines.
func (b *builder) defineAll(t *theory) (own []*definition) {
	constants := b.reader.definitions
	// Later constants hide earlier ones, so they are the first to choose a name.
	names := make([]string, len(constants))
	for i, c := range slices.Backward(constants) {
		if c.open {
			continue
		}
		names[i] = b.reserve(c)
		if value := literalIn(c.value); value != nil {
			b.valueNames[value] = names[i]
		}
	}
	for i, c := range constants {
		if d := b.define(c, names[i]); d != nil {
			d.order, b.definitions[c] = i, d
			if c.pos.File == t.path {
				own = append(own, d)
			}
		}
	}
	return own
}

// literalIn returns the literal that t is, below boxes and encodings, or nil.
func literalIn(t *term) *term {
	for {
		args := slices.Concat(t.operands("constant_family"), t.operands("encode"))
		if len(args) != 1 {
			break
		}
		t = args[0]
	}
	if t = t.bare(); t.kind == literalTerm {
		return t
	}
	return nil
}

// define returns nil for a constant that cannot be a process of the model. If
// a lemma uses it, it is unfolded, and any obstacle is met again there.
func (b *builder) define(c *constant, text string) *definition {
	var params []*variable
	for t := c.value; t.kind == lambdaTerm; t = t.parts[0].bare() {
		params = append(params, t.params...)
	}
	if c.open || !c.typ.isProcess(len(params)) {
		return nil
	}
	var d *definition
	t, met := b.translate(c.pos, func(t *translator) {
		d = &definition{process: &model.Process{Name: model.Name{Text: text, Pos: c.pos}}}
		args := make([]closure, len(params))
		for i, v := range params {
			if i < len(c.typ.params) {
				v.typ = c.typ.params[i]
			}
			var n *name
			if n, args[i] = t.bind(v, holType{}); n.hidden != nil {
				t.capturing[v], t.captured = true, true
			}
			d.params, d.process.Params = append(d.params, n), append(d.process.Params, n.binder())
		}
		d.process.Body = t.process(closure{term: c.value, args: args})
	})
	if met != nil || slices.ContainsFunc(t.free, func(n *name) bool { return n.origin != literal }) {
		return nil
	}
	d.values, d.calls, d.tests, d.distance = t.free, t.calls, t.tests, t.own
	if d.converts {
		d.depart("a definition that encodes or decodes a family")
	}
	return d
}

// validate drops what the model rejects, such as names of conflicting sorts.
// It halves a set that has a fault, so that a few faults cost little.
func (b *builder) validate(own []*definition, candidates []*entry) ([]*definition, []*entry) {
	m := assemble(own, candidates)
	err := m.Validate()
	if err == nil {
		return own, candidates
	}
	faults := model.Errors(err)
	for _, fault := range faults {
		// A limit is a matter of the whole file, as it is in a .thorn file.
		if fault.TooLarge {
			panic(refusal{fault})
		}
	}
	if len(own)+len(candidates) > 1 {
		b.spend(len(m.Processes), b.place)
		d, c := len(own)/2, len(candidates)/2
		if d+c == 0 {
			d = 1
		}
		firstOwn, first := b.validate(own[:d], candidates[:c])
		restOwn, rest := b.validate(own[d:], candidates[c:])
		return slices.Concat(firstOwn, restOwn), slices.Concat(first, rest)
	}
	for _, e := range candidates {
		e.met = &obstacle{faults[0].Pos, "it is not well sorted: " + faults[0].Message}
	}
	return nil, nil
}

// assemble returns a model of the definitions and candidates, with all that they use.
func assemble(own []*definition, candidates []*entry) *model.Model {
	m := &model.Model{}
	declared := map[string]bool{}
	declare := func(names []*name) {
		for _, n := range names {
			switch {
			case declared[n.text]:
			case n.origin == literal:
				m.Values, declared[n.text] = append(m.Values, model.N(n.text)), true
			case n.shape == process:
				m.Variables, declared[n.text] = append(m.Variables, processVariable(n)), true
			}
		}
	}
	pending := slices.Clone(own)
	for _, d := range own {
		declare(d.values)
	}
	for _, c := range candidates {
		m.Claims, pending = append(m.Claims, c.claim), append(pending, c.calls...)
		declare(c.free)
	}
	var used []*definition
	reached := map[*definition]bool{}
	for i := 0; i < len(pending); i++ {
		if d := pending[i]; !reached[d] {
			reached[d] = true
			used, pending = append(used, d), append(pending, d.calls...)
		}
	}
	slices.SortFunc(used, func(a, b *definition) int { return a.order - b.order })
	for _, d := range used {
		m.Processes = append(m.Processes, d.process)
	}
	return m
}

func processVariable(n *name) model.Variable {
	v := model.Variable{Name: model.Name{Text: n.text, Pos: n.source.pos}}
	for i := range n.arity {
		v.Params = append(v.Params, model.N(fmt.Sprintf("x%d", i+1)))
	}
	return v
}
