// Package upto searches for proofs by normal form, and by bisimulation up to
// context and expansion.
package upto

import (
	"context"

	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// NormalForm proves a goal whose sides have one normal form, or a simulation whose right side is the left and more.
type NormalForm struct{}

// Prove implements [prove.Prover].
func (NormalForm) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if start := t.Start(); start[0].Equal(start[1]) || t.Relation == certificate.Simulation && start[1].Contains(start[0]) {
		return prove.Attempt{Certificate: &certificate.Bisimulation{Start: certificate.Sum{Context: start[0]}}}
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
func (Context) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if t.Effort > prove.Quick || t.Size > quickParts {
		return prove.Attempt{Spent: t.Effort == prove.Quick && t.Size <= mostParts}
	}
	return Search(t.Goal, Limits{Work: 4000, Silent: 16})
}

// Expansion is like [Context], but rewrites the targets of a weak goal by inert moves, and lets variables be active.
type Expansion struct{}

// Prove implements [prove.Prover].
func (Expansion) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if t.Effort == prove.Quick && !t.Weak() {
		return prove.Attempt{}
	}
	return within(t, Limits{Work: t.Effort.Scale(4000, 400_000), Silent: t.Effort.Width(16, 64), Open: true})
}

// Extended is like [Expansion], but also unshares private servers, and asks lemma about
// the pairs whose variables are active on both sides.
func Extended(t prove.Task, lemma func(certificate.Pair) certificate.Certificate) prove.Attempt {
	return within(t, Limits{Work: t.Effort.Scale(12_000, 400_000), Silent: t.Effort.Width(64, 128), Copies: t.Effort.Width(2, 4),
		Open: true, Whole: true, Unshare: true, Lemma: lemma})
}

// within searches, unless the goal is too large for the effort.
func within(t prove.Task, limits Limits) prove.Attempt {
	if t.Size > mostParts || t.Effort == prove.Quick && t.Size > quickParts {
		return prove.Attempt{Spent: t.Size <= mostParts}
	}
	limits.Inert = t.Effort.Width(32, 64)
	return Search(t.Goal, limits)
}

// Plausible reports false only if one side can at once use a channel that the other cannot.
func Plausible(g *certificate.Goal) bool {
	return opaque(g.U, g.Start()) || newMover(g, Limits{Work: 500, Silent: 16}).plausible(g.Start())
}
