// Package outline finds the moves of two terms as they are written, and the
// answers to them, for the outline of a proof by coinduction.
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

// Only sides up to this expanded size and number of senders and receivers are
// worked out, since an outline grows with the square of these.
const (
	maxSize  = 300
	maxMoves = 16
)

// An Outline holds the moves of a pair of terms.
type Outline struct {
	Sides [2]Side
	// Closed says that every move is answered within the pair.
	Closed bool
}

// A Side is the challenger in one simulation and the defender in the other.
type Side struct {
	Term     *term.Term
	Moves    []*Move
	Complete bool
	// CatchUp lists the servers through which this side silently becomes the other.
	CatchUp []*term.Term
}

// Find works out two expanded terms. It returns nil if they are too large.
func Find(left, right *term.Term, weak bool) *Outline {
	o := &Outline{Closed: true}
	for i, t := range []*term.Term{left, right} {
		if !term.Fits(t, maxSize) {
			return nil
		}
		moves, complete := MovesOf(t)
		if len(moves) > maxMoves {
			return nil
		}
		o.Sides[i] = Side{Term: t, Moves: moves, Complete: complete}
	}
	o.findAnswers(&o.Sides[0], &o.Sides[1], weak)
	o.findAnswers(&o.Sides[1], &o.Sides[0], weak)
	return o
}

func (o *Outline) findAnswers(challenger, other *Side, weak bool) {
	d := &defender{keys: term.NewKeys(), input: &term.Name{Text: "X"}, weak: weak}
	mirrors := map[outcome]*Move{}
	for _, m := range slices.Backward(other.Moves) {
		mirrors[d.outcome(m)] = m
	}
	for _, m := range other.Moves {
		if m.Actor.IsServer() {
			d.servers = append(d.servers, m)
		}
	}
	for _, m := range challenger.Moves {
		if m.Actor.IsServer() {
			m.Answer = d.answer(m.Actor)
		}
		if m.Answer == nil {
			m.Mirror, o.Closed = mirrors[d.outcome(m)], false
		}
	}
	o.Closed = o.Closed && challenger.Complete
	other.CatchUp = d.catchUp(d.keys.Bag(other.Term), d.keys.Bag(challenger.Term))
}
