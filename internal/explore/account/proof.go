// Package account puts certificates, states and moves into the terms of the model, and into
// words. It decides nothing. Package verify copies its results into public types of the same names.
package account

import "thornx/model"

// Method is as in package verify.
type Method string

// These are the methods that an account may name.
const (
	NormalForm     Method = "normal form"
	UpToContext    Method = "up to context"
	UpToExpansion  Method = "up to expansion"
	UpToSums       Method = "up to sums"
	ControlAndSums Method = "control and sums"
	OpenTerms      Method = "open terms"
	Simplification Method = "simplification"
	Congruence     Method = "congruence"
	Lemmas         Method = "lemmas"
	Induction      Method = "induction"
	Exhaustion     Method = "exhaustion"
)

// Side is as in package verify.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// Move is as in package verify.
type Move struct {
	Action   Action
	Receiver model.Term
	Target   model.Term
}

// Proof is as in package verify.
type Proof struct {
	Fixed         [2]model.Term
	Notes         []string
	Start         Closure
	Relation      []Pair
	ControlStates int
	Premises      []Premise
}

// Pair is as in package verify.
type Pair struct {
	Left, Right     model.Term
	Cases           []Case
	Unknown         []Case
	Lemma           *Premise
	Periods, Guards []int
}

// Case is as in package verify.
type Case struct {
	Side      Side
	Beside    []int
	Challenge Move
	Answer    []Move
	Closure   Closure
}

// Closure is as in package verify.
type Closure struct {
	Context model.Term
	Pairs   []int
	Inert   int
}

// Premise is as in package verify.
type Premise struct {
	Case   string
	Step   model.Step
	Method Method
	Proof  *Proof
}
