package isar

import "slices"

// A rewriteRule is an equation as the simplifier holds it.
type rewriteRule struct {
	left, right *term
	// A permutative rule's sides differ only in where the variables stand. It
	// applies only if it makes a term smaller.
	permutative bool
}

func newRewriteRule(left, right *term) rewriteRule {
	return rewriteRule{left, right, sameShape(left, right) && !hasExtraVariables(left, right) && !hasExtraVariables(right, left)}
}

func sameShape(t, u *term) bool {
	switch {
	case t.kind != u.kind:
		return false
	case t.kind == application:
		return sameShape(t.fun, u.fun) && sameShape(t.arg, u.arg)
	case t.kind == abstraction:
		return sameShape(t.arg, u.arg)
	}
	return t.kind == schematic || t.is(u)
}

func hasExtraVariables(left, right *term) bool {
	return right.has(func(v *term) bool { return v.kind == schematic && !left.has(v.is) })
}

// equations makes rewrite rules of facts. Terms are held η-contracted here, so a
// rule for f ?x also stands as one for f.
func equations(facts []fact) (rules []rewriteRule) {
	var contracted []rewriteRule
	for _, f := range facts {
		if len(f.premises) > 0 || !f.conclusion.isBinary(equal, definedAs) {
			leave("rewriting with what is not a plain equation")
		}
		left, right := f.conclusion.sides()
		if hasExtraVariables(left, right) {
			continue
		}
		rules = append(rules, newRewriteRule(left, right))
		for left.kind == application && left.arg.kind == schematic && !left.fun.has(left.arg.is) {
			left, right = left.fun, right.abstract(left.arg)
		}
		if left.kind == constant && f.conclusion.fun.arg.kind != constant {
			contracted = append(contracted, rewriteRule{left: left, right: right})
		}
	}
	return append(rules, contracted...)
}

// A simplifier rewrites from the leaves up, until no rule applies.
type simplifier struct {
	rules []rewriteRule
	// skipsBranches keeps it out of the branches of an if, as simp's weak
	// congruence rule does.
	skipsBranches bool
	normal        map[uint64]*term
	unifier       *unifier
	steps         int
}

// Past these limits, rewriting is taken to loop.
const (
	maxRewrites = 2_000_000
	maxTermSize = 1_000_000
)

func newSimplifier(rules []rewriteRule) *simplifier {
	return &simplifier{rules: rules, normal: map[uint64]*term{}, unifier: newUnifier()}
}

// rewrite leaves the schematic variables of t as they are.
func (s *simplifier) rewrite(t *term) *term {
	if t.open {
		return thaw(s.normalize(freeze(t)))
	}
	return s.normalize(t)
}

func (s *simplifier) normalize(start *term) *term {
	t := start
	for {
		if known := s.normal[t.hash]; known != nil {
			t = known
			break
		}
		t = s.normalizeParts(t)
		next := s.step(t)
		if next == nil {
			break
		}
		if s.steps++; s.steps > maxRewrites || next.size > maxTermSize {
			reject("rewriting does not end")
		}
		t = next
	}
	s.normal[start.hash], s.normal[t.hash] = t, t
	return t
}

func (s *simplifier) normalizeParts(t *term) *term {
	switch {
	case t.kind == abstraction:
		if body := s.normalize(t.arg); !body.is(t.arg) {
			return lambda(t.domain(), body)
		}
		return t
	case t.kind != application:
		return t
	case s.skipsBranches && t.fun.isBinary(conditional):
		return apply(t.head(), s.normalize(t.fun.fun.arg), t.fun.arg, t.arg)
	}
	fun, arg := s.normalize(t.fun), s.normalize(t.arg)
	if fun.is(t.fun) && arg.is(t.arg) {
		return t
	}
	if t = apply(fun, arg); fun.kind == abstraction {
		return s.normalize(t)
	}
	return t
}

// step applies the first rule that fits at the top of t.
func (s *simplifier) step(t *term) *term {
	for _, r := range s.rules {
		if !mayMatch(r.left, t) {
			continue
		}
		clear(s.unifier.values)
		s.unifier.postponed = nil
		if !s.unifier.unify(r.left, t) || len(s.unifier.postponed) > 0 {
			continue
		}
		if next := s.unifier.substitute(r.right); !r.permutative || compareTerms(next, t) < 0 {
			return next
		}
	}
	return nil
}

// mayMatch rules out most failures without allocating.
func mayMatch(pattern, t *term) bool {
	switch {
	case !pattern.open:
		return pattern.is(t)
	case pattern.kind == abstraction || pattern.head().kind == schematic:
		return true
	case pattern.kind == application:
		return t.kind == application && mayMatch(pattern.fun, t.fun) && mayMatch(pattern.arg, t.arg)
	}
	return pattern.kind == t.kind && pattern.name == t.name
}

// unfold rewrites facts with equations, as the command unfolding does.
func unfold(facts, with []fact) []fact {
	s, unfolded := newSimplifier(equations(with)), slices.Clone(facts)
	for i, f := range facts {
		unfolded[i] = f.change(s.rewrite)
	}
	return unfolded
}
