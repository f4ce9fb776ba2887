// Package upto searches for proofs by normal form, and by bisimulation up to
// context and expansion.
package upto

import (
	"context"

	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// NormalForm proves a goal whose sides have one normal form.
type NormalForm struct{}

// Prove implements [prove.Prover].
func (NormalForm) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if start := t.Start(); start[0].Equal(start[1]) {
		return prove.Attempt{Certificate: &certificate.Context{Start: certificate.Closure{Context: start[0]}}}
	}
	return prove.Attempt{}
}

// The largest goals for a quick search, and for any.
const (
	quickParts = 200
	mostParts  = 5000
)

// Context is the paper's method as it stands, which gives the plainest proofs.
// Beyond a quick search it leaves the work to [Expansion].
type Context struct{}

// Prove implements [prove.Prover].
func (Context) Prove(ctx context.Context, t prove.Task) prove.Attempt {
	if t.Effort > prove.Quick || t.Size > quickParts {
		return prove.Attempt{}
	}
	return Search(ctx, t.Goal, Limits{Work: 4000, Silent: 16})
}

// Expansion is like [Context], but rewrites the targets of a weak goal by inert moves.
type Expansion struct{}

// Prove implements [prove.Prover].
func (Expansion) Prove(ctx context.Context, t prove.Task) prove.Attempt {
	if t.Size > mostParts || t.Effort == prove.Quick && (t.Size > quickParts || !t.Weak()) {
		return prove.Attempt{}
	}
	return Search(ctx, t.Goal, Limits{Work: t.Effort.Scale(4000, 400_000), Silent: t.Effort.Scale(16, 64), Inert: t.Effort.Scale(32, 64)})
}
