package verify

import "thornx/model"

// A Method is the way in which a verdict was reached.
type Method string

// Exploration finds witnesses, and ModelChecking settles properties. The other methods show that two
// terms are related: bisimilar or, for a refinement, such that the right has every trace of the left.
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
	FiniteCore     Method = "finite core"
	ModelChecking  Method = "model checking"
	Exploration    Method = "exploration"
)

// A Side is one of the two terms of a step.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// A Move is one transition of a term.
type Move struct {
	Action Action
	// Receiver is the receiver that takes a packet in this move, with
	// definitions expanded and ¤* and ↔ split in two. It is nil for a sending.
	Receiver model.Term
	// Target is the term reached, up to the structural laws.
	Target model.Term
}

// A Proof is an accepted certificate, in terms that a reader can follow.
type Proof struct {
	// Fixed holds the repeating receivers of the left and the right side in a
	// proof with sums, whose pairs leave them out.
	Fixed [2]model.Term
	// Notes say how the sides were simplified first.
	Notes []string
	// Start shows how the claimed pair arises from the relation.
	Start Closure
	// Relation is empty in a proof by normal form or by exhaustion.
	Relation []Pair
	// ControlStates counts the pairs of control states, with which Relation starts.
	ControlStates int
	// Premises are the claims from which a rule derives this one. Notes tell the rule.
	Premises []Premise
}

// A Pair is a member of a relation, with the answer to each of its moves.
type Pair struct {
	Left, Right model.Term
	Cases       []Case
	// Unknown answers, with no challenge, all moves of a side whose variables are active.
	Unknown []Case
	// Lemma, unless nil, proves the pair by other means, so that it needs no answers.
	Lemma *Premise
	// Periods, for a pair of control states, are the pairs of which any number may
	// stand beside it. Such a pair needs one of its Guards there, if it has any.
	Periods, Guards []int
}

// A Case answers one move of one side by moves of the other.
type Case struct {
	Side Side
	// Beside has the pairs of packets that stand beside a pair of control states when it moves.
	Beside    []int
	Challenge Move
	// Answer is one move for ∼. For ≈ it has any number of silent moves too.
	Answer  []Move
	Closure Closure
}

// A Closure says that two terms are, up to strong bisimilarity, a common
// context in parallel with some pairs of the relation.
type Closure struct {
	Context model.Term
	// Pairs are indices into [Proof.Relation]. With none, the terms are equal.
	Pairs []int
	// Inert counts the silent moves that the two terms make first. Each is a
	// transfer on a private channel that nothing competes with.
	Inert int
}

// A Premise is a claim on which a proof rests, with a proof of its own. It may
// hold the names v1, v2, … and f1, f2, …, which stand for any names that it does not hold otherwise.
type Premise struct {
	// Case says when the premise applies, as in "bs is empty". It may be empty.
	Case   string
	Step   model.Step
	Method Method
	// Proof is nil where the account has grown too long. The kernel has checked the premise all the same.
	Proof *Proof
}
