package theory

import (
	"slices"

	"thornx/model"
)

// A closure is a term with the values of its bound variables, applied to
// arguments. Closures are evaluated by name, on Krivine's machine, so that a
// process is translated in the place where it ends up, below all its binders.
type closure struct {
	*term
	env  *environment
	args []closure
	// annotation is the innermost type that reduction has passed.
	annotation *holType
}

// An environment gives the arguments of the enclosing λs.
type environment struct {
	values map[*variable]closure
	parent *environment
}

func (c closure) applied(args ...closure) closure {
	if len(args) > 0 {
		c.args = slices.Concat(c.args, args)
	}
	return c
}

// is reports whether c is the given built-in constant with so many arguments.
func (c closure) is(name string, arity int) bool {
	return c.kind == builtinTerm && c.text == name && len(c.args) == arity
}

// spend accounts for work. Without a bound, a few lines could unfold for ever.
func (b *builder) spend(steps int, pos model.Pos) {
	if b.steps += steps; b.steps > b.budget {
		refuse(pos, "this is too large once its abbreviations are unfolded: the limit for this theory is %d steps", b.budget)
	}
}

// nest counts a level of nesting until its result is called.
func (b *builder) nest(pos model.Pos) func() {
	if b.depth++; b.depth > 2*maxDepth {
		refuse(pos, "this is nested more than %d deep once its abbreviations are unfolded", 2*maxDepth)
	}
	return func() { b.depth-- }
}

// reduce brings c into weak head normal form. It stops at a constant that is
// a process of the model.
func (b *builder) reduce(c closure) closure {
	defer b.nest(c.pos)()
	for {
		b.spend(1+len(c.args)/8, b.place)
		next, ok := b.step(c)
		if !ok {
			return c
		}
		if next.annotation == nil {
			next.annotation = c.annotation
		}
		c = next
	}
}

func (b *builder) step(c closure) (closure, bool) {
	switch c.kind {
	case applyTerm:
		b.spend(len(c.parts)/2, b.place)
		args := make([]closure, len(c.parts)-1, len(c.parts)-1+len(c.args))
		for i, part := range c.parts[1:] {
			args[i] = closure{term: part, env: c.env}
		}
		return closure{term: c.parts[0], env: c.env, args: append(args, c.args...)}, true
	case typedTerm:
		if len(c.args) == 0 {
			c.annotation = c.typ
		}
		c.term = c.parts[0]
		return c, true
	case lambdaTerm:
		if len(c.args) < len(c.params) {
			return c, false
		}
		env := &environment{make(map[*variable]closure, len(c.params)), c.env}
		for i, v := range c.params {
			env.values[v] = c.args[i]
		}
		return closure{term: c.parts[0], env: env, args: c.args[len(c.params):]}, true
	case variableTerm:
		for env, depth := c.env, 0; env != nil; env = env.parent {
			if depth++; depth%16 == 0 {
				b.spend(1, b.place)
			}
			if value, ok := env.values[c.variable]; ok {
				// The name of a binder gets the place of each occurrence.
				if value.kind == variableTerm && value.pos.Line == 0 {
					value.term = value.variable.at(c.pos)
				}
				return value.applied(c.args...), true
			}
		}
	case constantTerm:
		if b.definitions[c.constant] == nil {
			return b.unfold(c), true
		}
	case builtinTerm:
		return b.compute(c)
	case literalTerm, holeTerm:
	}
	return c, false
}

func (b *builder) unfold(c closure) closure {
	if c.constant.value == nil {
		panic(c.constant.why)
	}
	b.distance.unfold(c.constant)
	return closure{term: c.constant.value, args: c.args}
}

// compute takes a step with one of HOL's functions.
func (b *builder) compute(c closure) (closure, bool) {
	switch args := c.args; {
	case c.text == "id" && len(args) >= 1:
		b.distance.depart("id")
		return args[0].applied(args[1:]...), true
	case c.text == "Let" && len(args) >= 2:
		b.distance.depart("let")
		return args[1].applied(args[0]).applied(args[2:]...), true
	case c.text == "comp" && len(args) >= 3:
		b.distance.depart("∘")
		return args[0].applied(args[1].applied(args[2])).applied(args[3:]...), true
	case (c.text == "fst" || c.text == "snd") && len(args) >= 1:
		pair := b.reduce(args[0])
		if !pair.is("Pair", 2) {
			fail(c.pos, "pairs are read only where they are written out, and a model has no variables for them")
		}
		if b.distance.need(c.text + "_conv"); c.disguised {
			b.distance.depart("a tuple of binders")
		}
		if c.text == "fst" {
			return pair.args[0].applied(args[1:]...), true
		}
		return pair.args[1].applied(args[1:]...), true
	}
	return c, false
}

// A sequence is a list as far as it is known: items, and then perhaps a list
// variable whose members go through some functions.
type sequence struct {
	items   []closure
	rest    *closure
	through []closure
}

func (c closure) isList() bool {
	return c.kind == builtinTerm && listFunctions[c.text]
}

var listFunctions = set(`Nil Cons append map rev zip concat`)

func (b *builder) sequence(c closure) sequence {
	defer b.nest(c.pos)()
	var s sequence
	if c = b.reduce(c); c.isList() {
		b.distance.evaluate(c.text)
	}
	switch {
	case c.kind == variableTerm && len(c.args) == 0:
		s.rest = &c
	case c.is("Nil", 0):
	case c.is("Cons", max(len(c.args), 2)):
		last := len(c.args) - 1
		s = b.sequence(c.args[last])
		s.items = slices.Concat(c.args[:last], s.items)
	case c.is("append", 2):
		s = b.sequence(c.args[1])
		s.items = slices.Concat(b.items(c.args[0]), s.items)
	case c.is("map", 2):
		s = b.sequence(c.args[1])
		for i, item := range s.items {
			s.items[i] = c.args[0].applied(item)
		}
		s.through = append(s.through, c.args[0])
	case c.is("rev", 1):
		s.items = b.items(c.args[0])
		slices.Reverse(s.items)
	case c.is("zip", 2):
		left, right := b.items(c.args[0]), b.items(c.args[1])
		for i := range min(len(left), len(right)) {
			s.items = append(s.items, closure{term: builtin("Pair", c.pos), args: []closure{left[i], right[i]}})
		}
	case c.is("concat", 1):
		for _, part := range b.items(c.args[0]) {
			s.items = append(s.items, b.items(part)...)
		}
	default:
		mismatch(c, "a list")
	}
	b.spend(len(s.items), b.place)
	return s
}

// items returns the members of a list that must be written out.
func (b *builder) items(c closure) []closure {
	s := b.sequence(c)
	if s.rest != nil {
		fail(s.rest.pos, "the list variable %s is read only at the end of a list", brief(s.rest.variable.name))
	}
	return s.items
}

// mismatch fails because c, which is reduced, is not what is wanted.
func mismatch(c closure, wanted string) {
	switch {
	case c.kind == builtinTerm && c.text == "adapted":
		fail(c.pos, "adaptations («) are not read")
	case c.kind == lambdaTerm:
		fail(c.pos, "expected %s, found a function", wanted)
	case c.kind == variableTerm && len(c.args) > 0:
		fail(c.pos, "expected %s, found the unknown function %s", wanted, brief(c.variable.name))
	case c.kind == variableTerm:
		fail(c.pos, "expected %s, found the variable %s", wanted, brief(c.variable.name))
	case c.kind == constantTerm:
		fail(c.pos, "expected %s, found %s", wanted, brief(c.constant.name))
	}
	fail(c.pos, "expected %s, found %s", wanted, brief(c.text))
}
