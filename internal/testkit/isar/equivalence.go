package isar

import (
	"slices"

	"thornx/internal/base/english"
)

// The constants by which the equivalence reasoner turns bisimilarities into equations.
const (
	class          = "equivalence_class"
	representative = "representative"
)

// equivalence follows the method of that name in the theory Equivalence_Reasoner.
// It makes the goal and the facts equations between equivalence classes, and has
// the simplifier rewrite the goal with the facts. It returns nil on success, and
// else the reason.
func equivalence(goal *term, facts, simplification []fact) *failure {
	if !goal.isBinary(strong, weak) {
		return rejection("the goal is no bisimilarity")
	}
	relation := goal.head()
	var rules []rewriteRule
	var unoriented []*term
	equation := func(t *term) (left, right *term) { return classOf(t.fun.arg, relation), classOf(t.arg, relation) }
	for _, f := range facts {
		// Conditions are left to the simplification rules, which prove none of upstream's.
		if !f.conclusion.isBinary(strong, relation.name) || len(f.premises) > 0 || hasTypeVariables(f.conclusion) {
			continue
		}
		switch left, right := equation(f.conclusion); {
		case newRewriteRule(left, right).permutative || !mustTurn(left, right):
			rules = append(rules, newRewriteRule(left, right))
		case !mustTurn(right, left):
			rules = append(rules, newRewriteRule(right, left))
		default:
			unoriented = append(unoriented, pair(left, right))
		}
	}
	rules = append(rules, equations(simplification)...)
	// The order in which Isabelle tries rules is not modelled, so a step has to
	// close in two opposite ones.
	for range min(max(len(rules), 1), 2) {
		s := newSimplifier(rules)
		s.skipsBranches = true
		left, right := equation(goal)
		left, right = s.rewrite(left), s.rewrite(right)
		if !left.is(right) && !slices.ContainsFunc(unoriented, func(p *term) bool { return matches(p, pair(left, right)) }) {
			left, right = firstDifference(left, right)
			return rejection("equivalence ends with %s against %s", excerpt(left), excerpt(right))
		}
		slices.Reverse(rules)
	}
	return nil
}

func pair(left, right *term) *term {
	return apply(leaf(constant, equal, 0, arrow(left.typ, arrow(right.typ, boolType))), left, right)
}

// classOf returns the class of p. The compatibility rules give each operand of ∥,
// general parallel composition and ⋆ a class of its own, and only a class can be
// rewritten. So all else is opaque.
func classOf(p, relation *term) *term {
	set := typeNamed("set", p.typ)
	canonical := func(operand *term) *term {
		return apply(leaf(constant, representative, 0, arrow(set, p.typ)), classOf(operand, relation))
	}
	shape := p
	switch {
	case p.isBinary("parallel"):
		shape = apply(p.head(), canonical(p.fun.arg), canonical(p.arg))
	case p.isBinary("general_parallel"):
		each := p.fun.arg
		shape = apply(p.head(), lambda(each.domain(), canonical(newUnifier().body(each))), p.arg)
	case p.kind == application && p.fun.kind == constant && p.fun.name == "create_channel":
		shape = apply(p.fun, canonical(p.arg))
	}
	return apply(leaf(constant, class, 0, arrow(p.typ, arrow(relation.typ, set))), shape, relation)
}

// mustTurn reports whether the simplifier refuses a premise from left to right,
// since that would plainly loop or invent variables.
func mustTurn(left, right *term) bool {
	return hasExtraVariables(left, right) || right.has(left.is) || matches(left, right)
}

func hasTypeVariables(t *term) bool {
	return t.has(func(s *term) bool { return s.typ.open })
}

// firstDifference descends to where two terms part, as far as ∥ leads.
func firstDifference(a, b *term) (*term, *term) {
	for a.isBinary(class) && a.fun.arg.isBinary("parallel") && b.fun.arg.isBinary("parallel") {
		a1, a2 := a.fun.arg.sides()
		b1, b2 := b.fun.arg.sides()
		if !a1.is(b1) {
			break
		}
		a, b = a2.arg, b2.arg
	}
	return a, b
}

func excerpt(t *term) string { return english.Excerpt(t.String(), 300, "…") }
