// Package certificate checks proofs. It is the top of the kernel, which is all
// that the verdict "proved" rests on: package calculus gives normal forms and
// their moves, package net grounds them, and this package chooses the values and
// holds a certificate against a [Claim]. Nothing here searches, and nothing in a
// certificate is believed.
package certificate

import (
	"errors"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
)

// A Relation is what a goal claims of its two processes.
type Relation uint8

const (
	// Strong is strong bisimilarity.
	Strong Relation = iota
	// Weak is weak bisimilarity.
	Weak
	// Simulation says that the right process has all visible traces of the left. A certificate
	// with no [Exhaustion] in it shows more: that the right weakly simulates the left.
	Simulation
)

// Weak reports whether an answer may have silent moves.
func (r Relation) Weak() bool { return r != Strong }

// Challengers lists the sides whose moves need answers.
func (r Relation) Challengers() []int {
	if r == Simulation {
		return []int{0}
	}
	return []int{0, 1}
}

// A Goal claims a relation between two closed blocks, whatever their variables mean.
// Searches work on goals, and may call their methods, but only a [Claim] gives a verdict.
type Goal struct {
	U      *calculus.Universe
	Blocks []calculus.Block
	Relation

	nets []*net.Net
	// A premise has its normal forms, and may assume what the inductions around it do.
	start      *Pair
	hypotheses []Pair
	depth      int
}

// A Pair holds a left and a right process.
type Pair [2]multiset.Multiset

// With returns the pair with p on the given side and q on the other.
func With(side int, p, q multiset.Multiset) (pair Pair) {
	pair[side], pair[1-side] = p, q
	return pair
}

// Start returns the normal forms of the two sides.
func (g *Goal) Start() Pair {
	if g.start == nil {
		g.start = &Pair{g.U.Process(g.Blocks[0]), g.U.Process(g.Blocks[1])}
	}
	return *g.start
}

// Equal reports whether p and q have the same sides.
func (p Pair) Equal(q Pair) bool { return p[0].Equal(q[0]) && p[1].Equal(q[1]) }

// answers reports whether a sequence of actions is an answer to a challenge.
func answers(actions []calculus.Action, challenge calculus.Action, weak bool) bool {
	wanted := []calculus.Action{challenge}
	if weak {
		silent := func(a calculus.Action) bool { return a.Direction == calculus.Silent }
		actions, wanted = slices.DeleteFunc(actions, silent), slices.DeleteFunc(wanted, silent)
	}
	return slices.Equal(actions, wanted)
}

var errNotInClosure = errors.New("the targets are not in the closure of the relation")
