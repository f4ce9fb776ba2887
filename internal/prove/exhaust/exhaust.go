// Package exhaust proves goals with finitely many states, by having the kernel list them all.
package exhaust

import (
	"context"
	"slices"

	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/internal/prove"
)

// Prover gives up after the work that so many states take.
type Prover struct{ States int }

// WorkPerState is about what a state takes with its moves.
const WorkPerState = 600

// Prove implements [prove.Prover].
func (p Prover) Prove(_ context.Context, t prove.Task) prove.Attempt {
	c := &certificate.Exhaustion{Work: WorkPerState * p.States}
	// The board's names and molecules would only swell the table that goes with a certificate.
	if _, err := c.Sizes(&certificate.Goal{U: t.U.Fork(), Blocks: t.Blocks, Relation: t.Relation}); err != nil {
		return prove.Attempt{}
	}
	// The kernel numbers things in another order, and may take a little longer.
	c.Work *= 2
	return prove.Attempt{Certificate: c}
}

// Endless reports whether a side of a board plainly has infinitely many states, which spares listing
// them until the work is spent. It has if a first move can be repeated, and only adds tokens (Karp and Miller, JCSS 3, 1969).
func Endless(b game.Board) bool {
	for side := range 2 {
		s := b.System(side)
		grows := func(from, to reduced.State) bool {
			_, contains := s.Without(to, slices.DeleteFunc(s.AppendMarking(nil, from), func(e reduced.Token) bool { return e.Count == reduced.Omega }))
			return contains && from != to
		}
		// The second time shows that what it adds is counted.
		if slices.ContainsFunc(b.Visible(nil, side, s.Start(), nil), func(m reduced.Move) bool {
			once := s.After(s.Start(), m)
			return grows(s.Start(), once) && s.Must(once, m) && grows(once, s.After(once, m))
		}) {
			return true
		}
	}
	return false
}
