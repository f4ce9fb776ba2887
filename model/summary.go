package model

// Limits on types, which a few short definitions can make grow exponentially.
const (
	maxTypeParts   = 10_000    // in the type of a definition, beyond two for each parameter and global
	maxCopiedParts = 5_000_000 // at all calls together, beyond two for each argument
)

// A global is a free name, a predicate or, counting from 1, a parameter of a process variable.
type global struct {
	name      string
	param     int
	predicate bool
}

// A binding is what is known of one name.
type binding struct {
	level level
	at    *Name // the binder, or the first use of a global
}

// A summary is all that typing a unit tells its callers. The levels in it refer
// to its classes.
//
// A call copies only the first classes: those of the heads, and of the globals that
// tie the heads in with the rest. The constraints among global names are the same at
// every call, so [inference.close] adds them once. That keeps a long chain of
// definitions linear.
type summary struct {
	classes   []class
	perCall   int       // how many classes a call copies
	heads     [][]level // of each member: its parameters, and a function's result
	ties      []*mention
	mentions  []mention
	callsOpen bool // it calls a definition that has mentions
	data      bool
}

// A mention is the first use in a body of a global, of a process variable, or
// of a definition that has mentions.
type mention struct {
	global   global
	binding  binding
	variable *Variable
	callee   *summary
}

// summarise ends a scope.
func (s *scope) summarise() *summary {
	result := &summary{heads: s.heads, mentions: s.mentions, callsOpen: len(s.callees) > 0, data: s.finish() || s.data}
	var globals []*mention
	for i := range s.mentions {
		if m := &s.mentions[i]; m.callee == nil && m.variable == nil {
			m.binding = *s.order[len(globals)]
			s.checkFree(m.global, &m.binding)
			globals = push(globals, m)
		}
	}
	numbers := make([]int, len(s.nodes)) // of each root's class, plus 1
	var export func(level) level
	export = func(l level) level {
		l, c := s.find(l)
		if numbers[l.node] == 0 {
			result.classes = push(result.classes, *c)
			if numbers[l.node] = len(result.classes); c.shape != nil && len(c.shape.parts) > 0 {
				moved := c.shape.with(export)
				result.classes[numbers[l.node]-1].shape = moved
			}
		}
		return level{numbers[l.node] - 1, l.offset}
	}
	allowed := maxTypeParts
	for _, head := range s.heads {
		for i, l := range head {
			head[i], allowed = export(l), allowed+2
		}
	}
	if len(result.classes) > 0 {
		result.ties = s.ties(globals, numbers)
	}
	for _, m := range result.ties {
		export(m.binding.level)
	}
	if result.perCall = len(result.classes); result.perCall > allowed+2*len(globals) {
		s.in.typesTooLarge(s.current.members[0].name())
	}
	for _, m := range globals {
		m.binding.level = export(m.binding.level)
	}
	return result
}

// ties returns, for each open class that is numbered, the first global that reaches it.
func (s *scope) ties(globals []*mention, numbers []int) (ties []*mention) {
	seen := make([]bool, len(s.nodes))
	var reaches func(level) bool
	reaches = func(l level) (found bool) {
		l, c := s.find(l)
		if seen[l.node] {
			return false
		}
		if seen[l.node] = true; c.shape == nil {
			return numbers[l.node] > 0
		}
		for _, part := range c.shape.parts {
			found = reaches(part) || found
		}
		return found
	}
	for _, m := range globals {
		if reaches(m.binding.level) {
			ties = append(ties, m)
		}
	}
	return ties
}

func (in *inference) typesTooLarge(at *Name) {
	if in.copied <= maxCopiedParts {
		in.add(at.Pos, "with %s the types grow too large: the limit is %s parts in one definition, and %s at all calls together",
			at.Text, thousands(maxTypeParts), thousands(maxCopiedParts)).tooLarge()
	}
	in.copied = maxCopiedParts + 1
}

// checkFree reports a free name that is used as data. It stands for itself, so it can
// only be a value, a channel or a list variable.
func (u *unifier) checkFree(g global, b *binding) {
	s := u.shapeOf(b.level)
	if g.param > 0 || !s.isData() || u.in.misused[b.at] {
		return
	}
	_, c := u.find(b.level)
	what := c.describe(0)
	if s.kind == ListType {
		switch item := u.shapeOf(s.parts[0]); {
		case c.single:
			what = "a list that is sent or compared"
		case !item.isData():
			return
		default:
			_, many := item.nouns()
			what = "a list of " + many
		}
	}
	// After a clash, this would most often be the same fault again.
	if !u.clashed {
		u.explain(u.in.add(b.at.Pos, "%s is neither bound nor declared, so it cannot be %s%s", g.name, what, u.in.meant(g.name, u.in.model.dataNames())), c, 0, true)
	}
	if u.in.misused == nil {
		u.in.misused = map[*Name]bool{}
	}
	u.in.misused[b.at] = true
}

// A closure holds the types of all the globals that a summary reaches. The levels of
// the summary are valid in it.
type closure struct {
	unifier
	globals    map[global]*binding
	free       []string
	observer   []string
	predicates []string
	variables  []*Variable
	seen       map[*summary]bool
	data       bool
}

func (in *inference) close(s *summary) *closure {
	c := &closure{unifier: unifier{in: in}, globals: make(map[global]*binding, len(s.mentions)), seen: map[*summary]bool{}}
	c.add(s)
	if c.data = c.finish() || c.data; c.data {
		for _, name := range c.free {
			c.checkFree(global{name: name}, c.globals[global{name: name}])
		}
	}
	return c
}

func (c *closure) add(s *summary) {
	c.seen[s], c.data = true, c.data || s.data
	base := c.copy(s.classes)
	for _, m := range s.mentions {
		switch {
		case m.callee != nil:
			if !c.seen[m.callee] {
				c.add(m.callee)
			}
		case m.variable != nil:
			c.variables = append(c.variables, m.variable)
		default:
			c.mention(m.global, binding{level{base + m.binding.level.node, m.binding.level.offset}, m.binding.at})
		}
	}
}

func (c *closure) mention(g global, b binding) {
	if known, ok := c.globals[g]; ok {
		c.unify(b.at, known.level, b.level)
		return
	}
	c.in.introduce(c.globals, g, new(b))
	if g.predicate {
		c.predicates = append(c.predicates, g.name)
	} else if g.param == 0 {
		c.free = append(c.free, g.name)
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
