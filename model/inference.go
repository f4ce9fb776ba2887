package model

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

// unite makes one unit of definitions.
func unite(members ...*definition) {
	u := &unit{members: members}
	for i, d := range members {
		d.unit, d.place = u, i
	}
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
		unite(members...)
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
		unite(members...)
		in.recursive = append(in.recursive, g)
	}
}

func (in *inference) definition(p *Process) *definition {
	d := in.processes[p]
	if d == nil {
		d = &definition{process: p}
		unite(d)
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
