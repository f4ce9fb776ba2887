// Package outline finds the moves of two terms as they are written, and the
// answers to them, for the outline of a proof by coinduction up to bisimilarity
// and context (Jeltsch and Díaz, ICE 2023).
//
// The other provers take distinct names to be distinct. Here an input is
// arbitrary, only a packet and a receiver on the same name meet, and no other
// part moves. So an answer stays valid however the free names and variables are
// instantiated, as a lemma in a proof assistant needs. No verdict rests on it.
package outline

import (
	"slices"

	"thornx/internal/term"
)

// Only sides up to an expanded size are worked out. An outline repeats a side for
// each move and each ∥ above it, so the square of the moves times the size is bounded too.
const (
	MaxSize = 300
	maxText = 2500
	// maxOpenText is for a side with a part whose moves are not known, and stay a gap anyway.
	maxOpenText = 500
)

// A Side is the challenger in one simulation and the defender in the other.
type Side struct {
	*Tree
	// CatchUp lists the servers through which this side silently becomes the other.
	CatchUp []*term.Term
}

// Find works out two expanded terms, after [Unfold]. It fails if they are too large.
func Find(left, right *term.Term, weak bool) (sides [2]Side, ok bool) {
	for i, t := range []*term.Term{left, right} {
		if !term.Fits(t, MaxSize) {
			return [2]Side{}, false
		}
		sides[i].Tree = newTree(Unfold(t), nil)
		text, moves := maxText, max(len(sides[i].Moves()), 1)
		if !sides[i].Plain() {
			text = maxOpenText
		}
		if !term.Fits(t, text/(moves*moves)) {
			return [2]Side{}, false
		}
	}
	for i := range sides {
		d := newDefender(sides[1-i].Tree, weak)
		for _, m := range sides[i].Moves() {
			m.Answer = d.answer(m)
		}
		sides[1-i].CatchUp = d.catchUp(sides[i].Term)
	}
	return sides, true
}

// Closed reports whether every transition of s has an answer.
func (s Side) Closed() bool {
	return s.Plain() && !s.Talks() && !slices.ContainsFunc(s.Moves(), func(m *Move) bool { return m.Answer == nil })
}
