// Package prove says what a search for a proof is. Each search has a package
// below this one. Nothing in this layer is trusted: a certificate counts once
// package certificate has accepted it.
package prove

import (
	"context"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

// A Prover searches for one kind of certificate. It returns at once from a task
// that is not of its kind, or on which more effort than before cannot help.
type Prover interface {
	Prove(ctx context.Context, t Task) Attempt
}

// A Task is a goal, with the means to work on it.
type Task struct {
	*certificate.Goal
	// Size is the number of parts in the goal.
	Size   int
	Effort Effort
	// Provers are the searches that may be tried on a part of the goal, in order.
	Provers []Prover
}

// Subgoal returns the task of proving g with the same means.
func (t Task) Subgoal(g *certificate.Goal) Task {
	t.Goal, t.Size = g, g.Size()
	return t
}

// Any tries the task's provers in order, until one has a certificate.
func (t Task) Any(ctx context.Context) (all Attempt) {
	for _, p := range t.Provers {
		a := p.Prove(ctx, t)
		if a.Certificate != nil || ctx.Err() != nil {
			return a
		}
		all = all.Or(a)
	}
	return all
}

// An Effort is one step on a ladder of limits. Limits count work, not time, so
// that a result is the same on every machine.
type Effort int

// A quick search takes milliseconds on a small claim, and a thorough one a few
// tenths of a second. Each further step allows four times the work.
const (
	Quick Effort = iota
	Thorough
)

// Scale returns the work allowed to a search that takes the given amounts at the first two steps.
func (e Effort) Scale(quick, thorough int) int {
	if e == Quick {
		return quick
	}
	return thorough << (2 * (e - Thorough))
}

// Width is like [Effort.Scale] for a limit on the states or steps of one answer. It only
// doubles, since a wider search also spends more on each pair.
func (e Effort) Width(quick, thorough int) int {
	if e == Quick {
		return quick
	}
	return thorough << (e - Thorough)
}

// An Attempt is the result of a search.
type Attempt struct {
	// Certificate is nil if none was found.
	Certificate certificate.Certificate
	// Spent says that the search ran out of work, so that more effort may help.
	Spent bool
	// Obstacle, unless nil, is what kept the proof from closing.
	Obstacle *Obstacle
}

// Or sums up two failed attempts. It keeps the earlier obstacle.
func (a Attempt) Or(b Attempt) Attempt {
	if a.Obstacle == nil {
		a.Obstacle = b.Obstacle
	}
	a.Spent = a.Spent || b.Spent
	return a
}

// An Obstacle is a pair that the proof needs, with a move that found no answer.
type Obstacle struct {
	Pair [2]model.Term
	// Side is the side that moves.
	Side   int
	Action calculus.Action
}
