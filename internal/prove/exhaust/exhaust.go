// Package exhaust proves goals with finitely many states, by having the kernel list them all.
package exhaust

import (
	"context"

	"thornx/internal/kernel/certificate"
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
