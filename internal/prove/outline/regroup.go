package outline

import (
	"maps"
	"slices"

	"thornx/internal/term"
)

// A Regrouping says which laws relate two terms that have the same normal form.
type Regrouping struct {
	// Shallow says that the laws of ∥ and idempotency suffice, at the top. Else
	// the terms differ in their sugar, or below a binder.
	Shallow bool
	// Merged lists the constructs of the servers whose copies have to be merged.
	Merged []term.Op
}

func (d *defender) regrouping(s, t *term.Term) Regrouping {
	counts, operands := map[term.Key][2]int{}, map[term.Key]*term.Term{}
	for i, side := range []*term.Term{s, t} {
		for _, operand := range side.Operands() {
			key := d.keys.Literal(operand)
			count := counts[key]
			count[i]++
			counts[key], operands[key] = count, operand
		}
	}
	merged := map[term.Op]bool{}
	for key, count := range counts {
		if count[0] == count[1] {
			continue
		}
		// A server that holds the input is none to the eye until that is put in.
		if min(count[0], count[1]) == 0 || slices.Contains(term.Free(operands[key]), d.input) {
			return Regrouping{}
		}
		merged[operands[key].Op] = true
	}
	return Regrouping{Shallow: true, Merged: slices.Sorted(maps.Keys(merged))}
}
