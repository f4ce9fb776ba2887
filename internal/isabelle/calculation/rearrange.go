package calculation

import (
	"maps"
	"math"
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// derivedConstructs lists the constructs that are definitions upstream, each before
// those by which it is defined.
var derivedConstructs = []term.Op{term.Duploser, term.TwoWay, term.Loser, term.Duplicator, term.Bridge, term.Distributor}

// rearrangement returns the links from s to t, which the check has found to be
// rearrangements of each other. One of them may be written with a ∏ if rolled.
func (w *writer) rearrangement(s, t *term.Term, rolled bool) []link {
	if w.same(s, t) {
		return nil
	}
	to := w.Doc(t)
	rolled = rolled || isRolled(s) || isRolled(t)
	s, t = unrolled(s), unrolled(t)
	private, body := law.Prenex(s)
	if m := w.parallelMethod(s, t, rolled); m.Standing != thy.Unknown || len(private) == 0 {
		return []link{{to: to, method: m}}
	}
	// No single method lets a ν pass one that is below a ∥, so such scopes widen first.
	if _, ok := newScript(goal{s, t}, private); !ok {
		wide := term.New(w.regrouped(body), private...)
		return []link{{to: w.Doc(wide), method: w.scopeRearrangement(s, wide, rolled)}, {to: to, method: w.scopeRearrangement(wide, t, rolled)}}
	}
	return []link{{to: to, method: w.scopeRearrangement(s, t, rolled)}}
}

// parallelMethod closes a rearrangement that takes each ν as it is. It unfolds no
// more than it must.
func (w *writer) parallelMethod(s, t *term.Term, rolled bool) thy.Method {
	ops := derivedConstructs
	if !w.sortsAlike(unfolded(s, ops...), unfolded(t, ops...)) {
		return thy.Sorry // equivalence does not enter receivers
	}
	identical := w.same(unfolded(s, ops...), unfolded(t, ops...))
	for _, op := range slices.Backward(derivedConstructs) {
		fewer := slices.DeleteFunc(slices.Clone(ops), func(other term.Op) bool { return other == op })
		if s, t := unfolded(s, fewer...), unfolded(t, fewer...); w.same(s, t) || !identical && w.sortsAlike(s, t) {
			ops = fewer
		}
	}
	var definitions []thy.Fact
	for _, op := range ops {
		definitions = append(definitions, thy.ConstructNames[op]+"_def")
	}
	if rolled || slices.Contains(ops, term.Distributor) {
		definitions = append(definitions, thy.Unrolling)
	}
	unfolding, by := w.unfolding(definitions...), text("by equivalence")
	if identical {
		return thy.Attested.By(unfolding, by)
	}
	trust, facts := w.parallelLaws(unfolded(s, ops...), unfolded(t, ops...))
	return trust.By(unfolding, w.clause("using", facts), by)
}

// parallelLaws returns the facts by which equivalence sorts the operands of the terms.
// Beside a ν, thorn_simps would move operands into it and out of reach.
func (w *writer) parallelLaws(terms ...*term.Term) (thy.Standing, []thy.Fact) {
	w.supported(standing, func(s *support, _ *writer) {
		s.Comment(0, thy.Prose("Upstream uses sorry for the compatibility rules of the method equivalence, so every "+
			"step by that method rests on sorry, and so do most of thorn_simps."))
	})
	operands := term.Par(terms...).Operands()
	trust := thy.Attested
	if slices.ContainsFunc(operands, exposesRestriction) {
		trust = thy.Inferred
	} else if !w.lacks(thy.StructuralLaws) {
		return thy.Attested, []thy.Fact{thy.StructuralLaws}
	}
	facts := []thy.Fact{associativity, commutativity, leftCommutativity, "parallel_left_identity", "parallel_right_identity"}
	for _, op := range append([]term.Op{term.Repeat}, derivedConstructs...) {
		if slices.ContainsFunc(operands, func(t *term.Term) bool { return t.Op == op }) {
			facts = append(facts, w.idempotency(op)...)
		}
	}
	return trust, facts
}

// idempotency returns the laws that merge copies of a construct, if both may be cited.
func (w *writer) idempotency(op term.Op) []thy.Fact {
	name, merges := thy.ConstructNames[op]
	if facts := []thy.Fact{name + "_idempotency", name + "_nested_idempotency"}; merges && !slices.ContainsFunc(facts, w.lacks) {
		return facts
	}
	return nil
}

// exposesRestriction reports whether a law of scope in thorn_simps may reach a ν of an operand.
func exposesRestriction(t *term.Term) bool {
	if t.Op == term.General {
		return slices.ContainsFunc(t.Parts[0].Operands(), exposesRestriction)
	}
	return t.Op == term.Restriction || t.Op == term.Receive && t.Parts[0].Op == term.Restriction
}

// sortsAlike reports whether two terms have the same operands as equivalence sees
// them: literally, and each server once.
func (w *writer) sortsAlike(s, t *term.Term) bool {
	var counts [2]map[term.Key]int
	for i, side := range []*term.Term{s, t} {
		counts[i] = map[term.Key]int{}
		for _, operand := range side.Operands() {
			key := w.keys.Literal(operand)
			if counts[i][key]++; counts[i][key] > 1 && w.idempotency(operand.Op) != nil {
				counts[i][key] = 1
			}
		}
	}
	return maps.Equal(counts[0], counts[1])
}

// unfolded puts their definitions in place of some derived constructs, at any depth.
func unfolded(t *term.Term, ops ...term.Op) *term.Term {
	if !slices.Contains(ops, t.Op) {
		return withParts(t, func(part *term.Term) *term.Term { return unfolded(part, ops...) })
	}
	if left, right, ok := t.Halves(); ok {
		return unfolded(term.Par(left, right), ops...)
	}
	if targets, _ := t.Targets(); t.Op != term.Distributor {
		return unfolded(&term.Term{Op: term.Distributor, A: t.A, List: targets}, ops...)
	}
	return t.AsRepeat(&term.Name{}, &term.Name{})
}

func withParts(t *term.Term, f func(*term.Term) *term.Term) *term.Term {
	result := *t
	result.Parts = make([]*term.Term, len(t.Parts))
	for i, part := range t.Parts {
		result.Parts[i] = f(part)
	}
	return &result
}

// unrolled writes out each ∏ of an expanded term, and keeps the other binders.
func unrolled(t *term.Term) *term.Term {
	if t.Op != term.General {
		return withParts(t, unrolled)
	}
	t, _ = term.Expand(t, math.MaxInt)
	return t
}

// isRolled reports whether t, or a process that it calls, may have a ∏ to write out.
func isRolled(t *term.Term) bool {
	seen := map[*term.Definition]bool{}
	var rolled func(*term.Term) bool
	rolled = func(t *term.Term) bool {
		if t.Op == term.Call && !seen[t.Definition] {
			seen[t.Definition] = true
			// A list parameter may get a list that is written out.
			return anywhere(t.Definition.Body, func(t *term.Term) bool { return t.Op == term.General || rolled(t) })
		}
		return t.Op == term.General && (len(t.List.Items) > 0 || t.List.Rest == nil)
	}
	return anywhere(t, rolled)
}
