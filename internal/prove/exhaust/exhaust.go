// Package exhaust proves goals with finitely many states, by partitioning them all.
package exhaust

import (
	"context"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/lts"
)

// Prover gives up past so many states on the two sides together.
type Prover struct{ States int }

// mostValues bounds the unnamed values, as k receivers that remember them make values^k places.
const mostValues = 16

// workPerState bounds the subset construction, which may be exponential.
const workPerState = 50

// Values returns the number of unnamed values with which a finite goal is explored: one for each receiver, where they differ.
func Values(g *certificate.Goal) int {
	if g.Forwarding() {
		return 1
	}
	return min(max(g.Blocks[0].Count((*calculus.Part).Receives), g.Blocks[1].Count((*calculus.Part).Receives), 1), mostValues)
}

// Prove implements [prove.Prover].
func (p Prover) Prove(ctx context.Context, t prove.Task) prove.Attempt {
	unnamed := Values(t.Goal)
	space, err := t.StateSpace(ctx, unnamed, p.States)
	if err != nil {
		return prove.Attempt{}
	}
	equivalence := lts.Strong
	if t.Weak() {
		equivalence = lts.Weak
	}
	class, err := lts.Partition(ctx, space.LTS, equivalence)
	if err == nil && class[0] == class[space.Right] {
		return prove.Attempt{Certificate: &certificate.Partition{Unnamed: unnamed, Class: class}}
	}
	inclusion := &certificate.Inclusion{Unnamed: unnamed, States: p.States, Work: workPerState * p.States}
	if certificate.NewClaim(t.Goal).Check(ctx, certificate.Proof{Certificate: inclusion}) == nil {
		return prove.Attempt{Certificate: inclusion}
	}
	return prove.Attempt{}
}
