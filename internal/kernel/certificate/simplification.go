package certificate

import (
	"errors"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Law rewrites a process to a bisimilar one, so the goal follows by transitivity. Each function
// states its theorem, and rewrites only where it has found the hypotheses to hold.
type Law uint8

// The laws are [calculus.Universe.Prune], [calculus.Universe.Unshare],
// [calculus.Universe.Inline], which is for weak goals only, and [calculus.Universe.Distribute].
const (
	Pruning Law = iota
	Unsharing
	Inlining
	Distribution
)

func (l Law) premises(g *Goal, claimed Pair) ([]Pair, error) {
	var rewrite func(multiset.Multiset) multiset.Multiset
	switch {
	case l == Pruning:
		rewrite = g.U.Prune
	case l == Unsharing:
		rewrite = g.U.Unshare
	case l == Inlining && g.Weak():
		rewrite = g.U.Inline
	case l == Distribution:
		rewrite = g.U.Distribute
	default:
		return nil, errors.New("the law does not hold of this relation")
	}
	return []Pair{{rewrite(claimed[0]), rewrite(claimed[1])}}, nil
}

// Triggering replaces the variables of a weak goal as in [calculus.Universe.Trigger].
// The goal follows by congruence, under the servers that give the variables back. That
// needs new channels, which Trigger makes, and a weak goal, since a server takes a silent move.
type Triggering struct{}

func (Triggering) premises(g *Goal, claimed Pair) ([]Pair, error) {
	triggered, triggers := g.U.Trigger(claimed)
	if !g.Weak() || len(triggers) == 0 {
		return nil, errors.New("there is no variable that a sender can stand for")
	}
	return []Pair{triggered}, nil
}

// Settling lists inert moves that each side of a weak goal makes. The theorem is that of
// [calculus.Universe.Inert], with transitivity, and settle tests that each move is inert.
type Settling [2][]calculus.Move

func (s Settling) premises(g *Goal, claimed Pair) ([]Pair, error) {
	settled, err := PlainFrame(g, false).settle(claimed, s)
	return []Pair{settled}, err
}
