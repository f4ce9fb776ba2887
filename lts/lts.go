// Package lts reduces and compares labelled transition systems. It knows
// nothing of the Þ-calculus.
package lts

// A State is a number below [LTS.States].
type State int32

// A Label is an index into [LTS.Labels].
type Label int32

// Tau is the silent action.
const Tau Label = 0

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

// The equivalences, from the finest to the coarsest.
const (
	Strong Equivalence = iota
	Branching
	Weak
)
