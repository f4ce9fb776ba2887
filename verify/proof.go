package verify

import "thornx/internal/explore/account"

// A Method is the way in which a verdict was reached.
type Method = account.Method

// Exploration finds witnesses, and ModelChecking settles properties. The other methods show that two
// terms are related: bisimilar or, for a refinement, such that the right has every trace of the left.
const (
	NormalForm     Method = account.NormalForm
	UpToContext    Method = account.UpToContext
	UpToExpansion  Method = account.UpToExpansion
	UpToSums       Method = account.UpToSums
	ControlAndSums Method = account.ControlAndSums
	OpenTerms      Method = account.OpenTerms
	Simplification Method = account.Simplification
	Congruence     Method = account.Congruence
	Lemmas         Method = account.Lemmas
	Induction      Method = account.Induction
	Exhaustion     Method = account.Exhaustion
	FiniteCore     Method = account.FiniteCore
	ModelChecking  Method = account.ModelChecking
	Exploration    Method = account.Exploration
)

// A Side is one of the two terms of a step.
type Side = account.Side

// The sides.
const (
	Left  Side = account.Left
	Right Side = account.Right
)

// An Action labels a transition. It has a Kind and, unless it is silent, a Channel and a Value.
// Its String is as in the paper, and its Label as in an LTS.
type Action = account.Action

// An ActionKind tells silent, sending and receiving actions apart.
type ActionKind = account.ActionKind

// The kinds of τ, a ◁ x and a ▷ x.
const (
	Silent    ActionKind = account.Silent
	Sending   ActionKind = account.Sending
	Receiving ActionKind = account.Receiving
)

type (
	// A Move is one transition of a term: its Action, the Receiver that takes a packet if one does, and its Target.
	Move = account.Move
	// A Proof is an accepted certificate, in terms that a reader can follow. It has Notes, and then
	// a Relation with its Start, or the Premises of a rule. Fixed has the receivers that all pairs leave out.
	Proof = account.Proof
	// A Pair is a member of a relation: its Left and Right, and the Cases that answer its moves or else a Lemma.
	Pair = account.Pair
	// A Case gives the Answer to a Challenge of one Side, and the Closure that their targets are in.
	Case = account.Case
	// A Closure says that two terms are, after so many Inert moves, a common Context beside some Pairs of the relation.
	Closure = account.Closure
	// A Premise is a Step on which a proof rests in some Case, with a Method and a Proof of its own.
	Premise = account.Premise
)
