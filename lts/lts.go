// Package lts reduces and compares labelled transition systems. It knows
// nothing of the Þ-calculus.
//
// [Reduce], [Partition] and [Compare] work modulo a bisimilarity, by refining a
// partition of the states. [ComparePreorder] decides trace inclusion and
// simulation, by searching pairs from the two starts. Both comparisons explain
// a difference by a [Formula], which they evaluate before they return it.
// [Check] evaluates a formula of your own.
package lts

import (
	"fmt"
	"math"
)

// A State is a number below [LTS.States].
type State int32

// A Label is an index into [LTS.Labels].
type Label int32

// Tau is the silent action.
const Tau Label = 0

const tauText = "tau"

// A Transition is one labelled edge.
type Transition struct {
	From  State
	Label Label
	To    State
}

// An LTS is a finite labelled transition system.
type LTS struct {
	Start  State
	States int
	// Labels holds the distinct texts of the labels. Labels[Tau] is "tau".
	Labels      []string
	Transitions []Transition
}

// An Equivalence is a kind of bisimilarity.
type Equivalence uint8

// The equivalences, from the finest to the coarsest. Branching and weak
// bisimilarity are blind to divergence.
const (
	Strong Equivalence = iota
	Branching
	Weak
)

var equivalenceNames = []string{Strong: "strong", Branching: "branching", Weak: "weak"}

// String returns "strong", "branching" or "weak".
func (e Equivalence) String() string {
	if int(e) >= len(equivalenceNames) {
		return fmt.Sprintf("Equivalence(%d)", e)
	}
	return equivalenceNames[e]
}

// Validate reports the first way in which l breaks the rules of its fields.
func (l *LTS) Validate() error {
	// Half the range leaves room for the union of two systems.
	const limit = math.MaxInt32 / 2
	isState := func(s State) bool { return s >= 0 && int(s) < l.States }
	switch {
	case l.States > limit || len(l.Transitions) > limit:
		return fmt.Errorf("the LTS has more than %d states or transitions", limit)
	case !isState(l.Start):
		return fmt.Errorf("the start state %d is not one of the %d states", l.Start, l.States)
	case len(l.Labels) == 0 || l.Labels[Tau] != tauText:
		return fmt.Errorf("the first label must be %q", tauText)
	}
	for i, t := range l.Transitions {
		if !isState(t.From) || !isState(t.To) || t.Label < 0 || int(t.Label) >= len(l.Labels) {
			return fmt.Errorf("transition %d, %v, lies outside the %d states and %d labels", i, t, l.States, len(l.Labels))
		}
	}
	return nil
}
