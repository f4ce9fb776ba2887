package isabelle

import (
	"maps"
	"math"
	"slices"

	"thornx/internal/kernel/law"
	"thornx/internal/term"
)

// derivedConstructs lists the constructs that are definitions upstream, each before
// those by which it is defined.
var derivedConstructs = []term.Op{term.Duploser, term.TwoWay, term.Loser, term.Duplicator, term.Bridge, term.Distributor}

// rearrangement returns the links from s to t, which the kernel has found to be
// rearrangements of each other. One of them may be written with a ∏ if rolled.
func (w *writer) rearrangement(s, t *term.Term, rolled bool) []link {
	if w.same(s, t) {
		return nil
	}
	to := w.doc(t)
	rolled = rolled || isRolled(s) || isRolled(t)
	s, t = unrolled(s), unrolled(t)
	private, body := law.Prenex(s)
	if m := w.parallelMethod(s, t, rolled); m.standing != unknown || len(private) == 0 {
		return []link{{to: to, method: m}}
	}
	// No single method lets a ν pass one that is below a ∥, so such scopes widen first.
	if _, ok := newScript(goal{s, t}, len(private)); !ok {
		wide := term.New(body, private...)
		return []link{{to: w.doc(wide), method: w.scopeRearrangement(s, wide, rolled)}, {to: to, method: w.scopeRearrangement(wide, t, rolled)}}
	}
	return []link{{to: to, method: w.scopeRearrangement(s, t, rolled)}}
}

// parallelMethod closes a rearrangement that takes each ν as it is. It unfolds no
// more than it must.
func (w *writer) parallelMethod(s, t *term.Term, rolled bool) method {
	var definitions []fact
	for _, op := range derivedConstructs {
		if slices.ContainsFunc(w.difference(s, t), func(part *term.Term) bool {
			return anywhere(part, func(t *term.Term) bool { return t.Op == op })
		}) {
			s, t, definitions = unfolded(s, op), unfolded(t, op), append(definitions, constructNames[op]+"_def")
			rolled = rolled || op == term.Distributor
		}
	}
	if rolled {
		definitions = append(definitions, unrolling)
	}
	unfolding, by := w.unfolding(definitions...), text("by equivalence")
	switch {
	case w.same(s, t):
		return attested.by(unfolding, by)
	case len(w.difference(s, t)) > 0:
		return sorry // equivalence does not enter receivers
	}
	trust, facts := w.parallelLaws(s, t)
	return trust.by(unfolding, cat(text("using "), facts), by)
}

// parallelLaws returns the facts by which equivalence sorts the operands of the terms.
// Beside a ν, thorn_simps would move operands into it and out of reach.
func (w *writer) parallelLaws(terms ...*term.Term) (standing, *doc) {
	w.supported("standing", func(s *support, _ *writer) {
		s.comment(0, prose("Upstream uses sorry for the compatibility rules of the method equivalence, so every "+
			"step by that method rests on sorry, and so do most of thorn_simps."))
	})
	operands := term.Par(terms...).Operands()
	if !slices.ContainsFunc(operands, func(t *term.Term) bool {
		return t.Op == term.Restriction || t.Op == term.Receive && t.Parts[0].Op == term.Restriction
	}) {
		return attested, w.fact(structuralLaws)
	}
	facts := []fact{associativity, commutativity, leftCommutativity, "parallel_left_identity", "parallel_right_identity"}
	for _, op := range append([]term.Op{term.Repeat}, derivedConstructs...) {
		if slices.ContainsFunc(operands, func(t *term.Term) bool { return t.Op == op }) {
			facts = append(facts, constructNames[op]+"_idempotency", constructNames[op]+"_nested_idempotency")
		}
	}
	return inferred, w.lemma.cite(facts)
}

// difference returns the operands that one term has more often than the other, as
// equivalence sees them: literally, and each server once.
func (w *writer) difference(s, t *term.Term) []*term.Term {
	var counts [2]map[term.Key]int
	operands := map[term.Key]*term.Term{}
	for i, side := range []*term.Term{s, t} {
		counts[i] = map[term.Key]int{}
		for _, operand := range side.Operands() {
			key := w.keys.Literal(operand)
			operands[key] = operand
			if counts[i][key]++; operand.IsServer() || operand.Op == term.Duploser || operand.Op == term.TwoWay {
				counts[i][key] = 1
			}
		}
	}
	maps.DeleteFunc(operands, func(key term.Key, _ *term.Term) bool { return counts[0][key] == counts[1][key] })
	return slices.Collect(maps.Values(operands))
}

// unfolded puts its definition in place of a derived construct, at any depth.
func unfolded(t *term.Term, op term.Op) *term.Term {
	if t.Op == op {
		if left, right, ok := t.Halves(); ok {
			return term.Par(left, right)
		}
		if targets, _ := t.Targets(); op != term.Distributor {
			return &term.Term{Op: term.Distributor, A: t.A, List: targets}
		}
		return t.AsRepeat(&term.Name{}, &term.Name{})
	}
	return withParts(t, func(part *term.Term) *term.Term { return unfolded(part, op) })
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
