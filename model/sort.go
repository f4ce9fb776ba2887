package model

// A Sort says what a name stands for. Level 0 is a value, level n a channel that
// carries names of level n-1, and [Recursive] a channel that carries its own
// sort. With List, the name stands for a list of such names.
type Sort struct {
	Level int
	List  bool
	// Data says that what stands at level 0 is not an opaque value, but other data.
	Data bool
}

// Recursive is the level of a channel that carries channels of its own sort.
const Recursive = -1

// Sorts holds the sorts of what is free in some terms.
type Sorts struct {
	// Free lists the free names by first use, through calls. List variables and
	// the declared values that are used are among them.
	Free []string
	// Of gives the sort of each free name.
	Of map[string]Sort
	// Variables gives the parameters' sorts of each process variable that is used.
	Variables map[string][]Sort
	// Predicates lists the predicates by first use, through calls. None is in Free.
	Predicates []string
	// Types gives the type of each name in Free and Observer, of which its sort is
	// a view. What a declared channel carries is as its declaration has it, with
	// bounds and aliases. Other types are inferred, and have neither.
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

// Sorts infers the sorts of terms that share one scope, such as the terms of a
// claim. Each name gets the lowest level that its uses allow, and a definition
// is sorted anew at each call. The model must be valid.
//
// The time is about linear in the terms and the definitions that they reach, as
// written.
func (m *Model) Sorts(terms ...Term) (*Sorts, error) {
	in := newInference(m, &report{})
	s := in.close(in.summarise(nil, terms...))
	if err := JoinErrors(in.errors); err != nil {
		return nil, err
	}
	sorts := &Sorts{Free: s.free, Predicates: s.predicates, Of: make(map[string]Sort, len(s.free)), Variables: map[string][]Sort{}}
	for _, name := range s.free {
		b := s.globals[global{name: name}]
		sorts.Of[name] = Sort{Level: s.sort(b.level), List: b.list}
	}
	for _, v := range s.variables {
		params := make([]Sort, len(v.Params))
		for i := range params {
			params[i].Level = s.sort(s.globals[global{name: v.Name.Text, param: i + 1}].level)
		}
		sorts.Variables[v.Name.Text] = params
	}
	return sorts, nil
}

// An inference sorts terms against one model.
type inference struct {
	*report
	model      *Model
	index      *index // as for [Model.target]
	values     map[string]Pos
	summaries  map[string]*summary
	predicates bool // one was met
}

func newInference(m *Model, r *report) *inference {
	in := &inference{report: r, model: m, values: make(map[string]Pos, len(m.Values)), summaries: map[string]*summary{}}
	for _, v := range m.Values {
		in.values[v.Text] = v.Pos
	}
	return in
}

// A global is a free name, a predicate or, counting from 1, a parameter of a process variable.
type global struct {
	name      string
	param     int
	predicate bool
}

// A binding is what is known of one name.
type binding struct {
	level level
	list  bool
	use   *Name // the use that settled list; nil while it is open
	at    *Name // the binder, or the first use of a global
}

// A summary is all that sorting a definition tells its callers. The levels in it
// refer to its classes.
//
// A call copies only the classes of the parameters. The constraints among global
// names are the same at every call, so [inference.close] adds them once. That
// keeps a long chain of definitions linear.
type summary struct {
	classes   []summaryClass
	params    []binding
	mentions  []mention
	callsOpen bool // it calls a definition that has mentions
}

type summaryClass struct {
	class
	tied *mention // a global in the class, through which a call ties in with the rest
}

// A mention is the first use in a body of a global, of a process variable, or
// of a definition that has mentions.
type mention struct {
	global   global
	binding  binding
	variable *Variable
	callee   *summary
}

// A closure holds the sorts of all the globals that a summary reaches.
type closure struct {
	unifier
	globals    map[global]*binding
	free       []string
	predicates []string
	variables  []*Variable
	seen       map[*summary]bool
}

func (in *inference) close(s *summary) *closure {
	c := &closure{unifier: unifier{in: in}, globals: make(map[global]*binding, len(s.mentions)), seen: map[*summary]bool{}}
	c.add(s)
	return c
}

func (c *closure) add(s *summary) {
	c.seen[s] = true
	base := len(c.nodes)
	for _, class := range s.classes {
		c.fresh(class.class)
	}
	for _, m := range s.mentions {
		switch {
		case m.callee != nil:
			if !c.seen[m.callee] {
				c.add(m.callee)
			}
		case m.variable != nil:
			c.variables = append(c.variables, m.variable)
		default:
			b := m.binding
			b.level.node += base
			c.mention(m, b)
		}
	}
}

func (c *closure) mention(m mention, b binding) {
	known, ok := c.globals[m.global]
	if !ok {
		c.in.introduce(c.globals, m.global, &b)
		if m.global.predicate {
			c.predicates = append(c.predicates, m.global.name)
		} else if m.global.param == 0 {
			c.free = append(c.free, m.global.name)
		}
		return
	}
	if b.use == nil || c.in.settle(known, b.use, b.list) {
		c.unify(b.at, known.level, b.level)
	}
}

// introduce adds a global. A predicate may not share its name with a free name.
func (in *inference) introduce(globals map[global]*binding, g global, b *binding) {
	globals[g] = b
	if in.predicates = in.predicates || g.predicate; !in.predicates || g.param > 0 {
		return
	}
	if predicate, name := globals[global{name: g.name, predicate: true}], globals[global{name: g.name}]; predicate != nil && name != nil {
		in.notPredicate(predicate.at, "a channel or value", name.at.Pos)
	}
}

func (r *report) notPredicate(name *Name, is string, at Pos) {
	r.add(name.Pos, "%s is %s, but here it must be a predicate", name.Text, is).note(at, "%s is %s here", name.Text, is)
}

// settle records that name is used as a list or as a single name, and reports
// whether that agrees with its other uses.
func (in *inference) settle(b *binding, name *Name, list bool) bool {
	switch {
	case b.use == nil:
		b.use, b.list = name, list
	case b.list != list:
		in.add(name.Pos, "%s is %s, but here it must be %s", name.Text, listOrName(b.list), listOrName(list)).
			note(b.use.Pos, "%s is %s here", b.use.Text, listOrName(b.list))
		return false
	}
	return true
}

func listOrName(list bool) string {
	if list {
		return "a list"
	}
	return "a single name"
}
