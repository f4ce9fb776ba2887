package isar

import "slices"

type variable struct {
	name  string
	index int
}

// A unifier solves equations between higher-order patterns: terms in which a
// schematic variable has only distinct bound variables as arguments. See Miller,
// "A logic programming language with lambda-abstraction, function variables, and
// simple unification" (1991). There is at most one most general solution.
type unifier struct {
	values map[variable]*term
	// postponed holds the equations that are not between patterns, or not yet.
	postponed []equation
	// depth counts the binders that unification has entered. A variable that is
	// bound further out is as good as a constant.
	depth int
}

type equation struct {
	left, right *term
	depth       int
}

func newUnifier() *unifier { return &unifier{values: map[variable]*term{}} }

func (u *unifier) value(v *term) *term { return u.values[variable{v.name, v.index}] }

func (u *unifier) substitute(t *term) *term {
	return t.replace(0, func(s *term, depth int) *term {
		if !s.open {
			return s
		}
		if s.kind == schematic && u.value(s) != nil {
			return u.substitute(u.value(s)).shift(u.depth + depth)
		}
		return nil
	})
}

// solve unifies two terms, and leaves the model if that needs more than patterns.
func (u *unifier) solve(a, b *term) bool {
	if !u.unify(a, b) {
		return false
	}
	for len(u.postponed) > 0 {
		pending, known := u.postponed, len(u.values)
		u.postponed = nil
		for _, e := range pending {
			if u.depth = e.depth; !u.unify(u.substitute(e.left), u.substitute(e.right)) {
				return false
			}
		}
		if u.depth = 0; len(u.postponed) > 0 && len(u.values) == known {
			leave("unification beyond patterns")
		}
	}
	return true
}

func (u *unifier) resolveHead(t *term) *term {
	if h := t.head(); h.kind == schematic && u.value(h) != nil {
		return u.substitute(t)
	}
	return t
}

func (u *unifier) unify(a, b *term) bool {
	if !a.open && !b.open {
		return a.is(b)
	}
	a, b = u.resolveHead(a), u.resolveHead(b)
	switch {
	case a.is(b):
		return true
	case a.head().kind == schematic || b.head().kind == schematic:
		return u.unifyTypes(a, b) && u.unifyFlexible(a, b)
	case a.kind == abstraction || b.kind == abstraction:
		return u.unifyTypes(a, b) && u.unifyBodies(u.body(a), u.body(b))
	case a.kind != b.kind:
		return false
	case a.kind == application:
		return u.unify(a.fun, b.fun) && u.unify(a.arg, b.arg)
	}
	return a.name == b.name && a.index == b.index && u.unifyTypes(a, b)
}

func (u *unifier) unifyTypes(a, b *term) bool { return a.typ == nil || u.unify(a.typ, b.typ) }

func (u *unifier) unifyBodies(a, b *term) bool {
	u.depth++
	fits := u.unify(a, b)
	u.depth--
	return fits
}

// body returns the body of a function, which it η-expands if need be.
func (u *unifier) body(f *term) *term {
	if f.kind != abstraction {
		f = u.substitute(f)
	}
	if f.kind == abstraction {
		return f.arg
	}
	return apply(f.shift(1), leaf(bound, "", 0, f.domain()))
}

func (u *unifier) unifyFlexible(a, b *term) bool {
	a, b = u.substitute(a), u.substitute(b)
	if a.is(b) || u.bind(a, b) || u.bind(b, a) {
		return true
	}
	// A pattern that cannot become a term without variables has no solution. Nor
	// has a type variable that occurs in the other type.
	if a.typ == nil || isPattern(a) && !b.open || isPattern(b) && !a.open {
		return false
	}
	u.postponed = append(u.postponed, equation{a, b, u.depth})
	return true
}

func isPattern(t *term) bool {
	args := t.args()
	for i, arg := range args {
		if arg.kind != bound || slices.ContainsFunc(args[:i], arg.is) {
			return false
		}
	}
	return t.head().kind == schematic
}

// bind solves ?F x₁ … xₙ = t by ?F = λx₁ … xₙ. t, if t mentions neither ?F nor
// another of the binders entered.
func (u *unifier) bind(flexible, t *term) bool {
	v, args := flexible.head(), flexible.args()
	if !isPattern(flexible) || t.open && t.has(v.is) {
		return false
	}
	escapes := false
	inPlace := len(args) == u.depth && slices.IsSortedFunc(args, func(x, y *term) int { return y.index - x.index })
	if !inPlace {
		t = t.replaceLoose(func(x *term, outer, depth int) *term {
			if outer >= u.depth {
				return leaf(bound, "", outer-u.depth+len(args)+depth, x.typ)
			}
			i := slices.IndexFunc(args, func(arg *term) bool { return arg.index == outer })
			escapes = escapes || i < 0
			return leaf(bound, "", len(args)-1-i+depth, x.typ)
		})
	}
	if escapes {
		return false
	}
	for _, arg := range slices.Backward(args) {
		t = lambda(arg.typ, t)
	}
	u.values[variable{v.name, v.index}] = t
	return true
}

// changeVariables rebuilds the variables of one kind, in terms and types alike,
// with what the function makes of their kind, name and index.
func changeVariables(t *term, from kind, change func(v *term) (kind, string, int)) *term {
	var visit func(s *term, _ int) *term
	visit = func(s *term, _ int) *term {
		if from == schematic && !s.open {
			return s
		}
		if s.kind != from {
			return nil
		}
		k, name, index := change(s)
		if s.typ == nil {
			return leaf(k, name, index, nil)
		}
		return leaf(k, name, index, s.typ.replace(0, visit))
	}
	return t.replace(0, visit)
}

// freeze keeps the schematic variables of t from being instantiated, until thaw.
func freeze(t *term) *term {
	return changeVariables(t, schematic, func(v *term) (kind, string, int) { return free, "?" + v.name, v.index })
}

func thaw(t *term) *term {
	return changeVariables(t, free, func(v *term) (kind, string, int) {
		if v.name[0] == '?' {
			return schematic, v.name[1:], v.index
		}
		return free, v.name, v.index
	})
}

// matches reports whether t is an instance of a pattern.
func matches(pattern, t *term) bool {
	u := newUnifier()
	return u.unify(pattern, freeze(t)) && len(u.postponed) == 0
}
