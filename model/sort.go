package model

import "slices"

// A Sort is a view of a name's [Type] that counts channels. Level 0 is a value,
// level n a channel that carries level n-1, and [Recursive] a channel that carries
// its own sort. With List, the name stands for a list of such names.
type Sort struct {
	Level int
	List  bool
	// Data says that what stands at level 0 is not an opaque value, but other data.
	Data bool
}

// Recursive is the level of a channel that carries channels of its own sort.
const Recursive = -1

// Sorts holds the sorts and types of what is free in some terms.
type Sorts struct {
	// Free lists the free names by first use, through calls. List variables and
	// the declared values that are used are among them.
	Free []string
	// Of gives the sort of each name in Free and Observer.
	Of map[string]Sort
	// Variables gives the parameters' sorts of each process variable that is used.
	Variables map[string][]Sort
	// Predicates lists the predicates by first use, through calls. None is in Free.
	Predicates []string
	// Types gives the type of each name in Free and Observer. What a declared channel
	// carries is as its declaration has it, with bounds and aliases. Other types are
	// inferred, and have neither.
	Types map[string]*Type
	// Observer lists the names that only the formula of a property has: the observer's
	// unnamed values v1, v2, … and the fresh channels f1, f2, ….
	Observer []string
	// Data says that the terms, with all that they call, use more than names and
	// lists of names that are known beforehand, or have a [Case], [Choice] or [Choose].
	Data bool
	// Recursive lists the groups of definitions that the terms reach and that lead
	// back to themselves, callees first.
	Recursive [][]*Process
}

// Sorts infers the types of terms that share one scope, such as the terms of a
// claim. Each name gets the simplest type that its uses allow, and a definition
// is typed anew at each call. The model must be valid.
//
// The time is about linear in the terms and the definitions that they reach, as
// written.
func (m *Model) Sorts(terms ...Term) (*Sorts, error) { return m.ClaimSorts(&Claim{Terms: terms}) }

// ClaimSorts is [Model.Sorts] for the terms of a claim and its formula, if it has one.
//
// A formula takes its channels and their types from the process. If it does not fit
// them, it may take them from a claim of the model that compares the same process
// with another, as a witness of that claim does.
func (m *Model) ClaimSorts(claim *Claim) (*Sorts, error) {
	in := newInference(m, &report{})
	c := in.claim(claim)
	if err := JoinErrors(in.errors); err != nil {
		return nil, err
	}
	names := slices.Concat(c.free, c.observer)
	sorts := &Sorts{
		Free: c.free, Observer: c.observer, Predicates: c.predicates, Data: c.data, Recursive: in.recursive,
		Of: make(map[string]Sort, len(names)), Types: make(map[string]*Type, len(names)), Variables: map[string][]Sort{},
	}
	types := in.resolver(&c.unifier)
	for _, name := range names {
		l := c.globals[global{name: name}].level
		if sorts.Of[name], sorts.Types[name] = c.sort(l), types.of(l); in.channels[name].channel != nil {
			sorts.Types[name] = in.channels[name].channel
		}
	}
	for _, v := range c.variables {
		params := make([]Sort, len(v.Params))
		for i := range params {
			params[i] = c.sort(c.globals[global{name: v.Name.Text, param: i + 1}].level)
		}
		sorts.Variables[v.Name.Text] = params
	}
	return sorts, nil
}

// An inference types terms against one model.
type inference struct {
	*report
	model     *Model
	index     *index // as for [Model.target]
	values    map[string]Pos
	channels  map[string]declaredChannel
	functions map[string]*definition
	// processes holds the definitions that are recursive, or were called.
	processes  map[*Process]*definition
	recursive  [][]*Process
	predicates bool                // one was met
	copied     int                 // classes, beyond one for each argument
	claims     []*Claim            // that can be typed
	compared   map[string][]*Claim // by each of their terms
	interner
}

type declaredChannel struct {
	name    *Name
	channel *Type
}

// A definition is a process or a function.
type definition struct {
	process  *Process
	function *Function
	*unit
	place int // among the members
}

// A unit is a group of definitions, which are typed together. Within it, each has one type.
type unit struct {
	members []*definition
	summary *summary // once it is needed
}

func newUnit(members ...*definition) *unit {
	u := &unit{members: members}
	for i, d := range members {
		d.unit, d.place = u, i
	}
	return u
}

func newInference(m *Model, r *report) *inference {
	in := &inference{
		report: r, model: m, values: make(map[string]Pos, len(m.Values)), channels: map[string]declaredChannel{},
		functions: make(map[string]*definition, len(m.Functions)), processes: map[*Process]*definition{},
		claims: m.Claims,
	}
	for _, v := range m.Values {
		in.values[v.Text] = v.Pos
	}
	for _, d := range m.Channels {
		channel := &Type{Kind: ChannelType, Parts: []*Type{d.Carries}}
		for i, name := range d.Names {
			in.channels[name.Text] = declaredChannel{&d.Names[i], channel}
		}
	}
	for _, g := range m.FunctionGroups() {
		members := make([]*definition, len(g.Members))
		for i, f := range g.Members {
			members[i] = &definition{function: f}
			in.functions[f.Name.Text] = members[i]
		}
		newUnit(members...)
	}
	return in
}

// group tells the inference of recursive definitions, before any of them is called.
func (in *inference) group(groups ...[]*Process) {
	for _, g := range groups {
		if in.processes[g[0]] != nil {
			continue
		}
		members := make([]*definition, len(g))
		for i, p := range g {
			members[i] = &definition{process: p}
			in.processes[p] = members[i]
		}
		newUnit(members...)
		in.recursive = append(in.recursive, g)
	}
}

func (in *inference) definition(p *Process) *definition {
	d := in.processes[p]
	if d == nil {
		d = &definition{process: p}
		newUnit(d)
		in.processes[p] = d
	}
	return d
}

func (in *inference) summary(u *unit) *summary {
	if u.summary == nil {
		s := in.newScope()
		s.unit(u)
		u.summary = s.summarise()
	}
	return u.summary
}

// terms returns the summary of terms that share a scope.
func (in *inference) terms(terms ...Term) *summary {
	s := in.newScope()
	for _, t := range terms {
		s.term(t)
	}
	return s.summarise()
}

// prepare finds the recursive definitions that terms reach. Validation has found all.
func (in *inference) prepare(terms ...Term) {
	if in.index == nil {
		in.group(in.model.recursion(terms)...)
	}
}
