package verify

import (
	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/lts"
	"thornx/model"
)

// A Verdict says what is known of a claim as it is written.
type Verdict string

const (
	// Proved means true for every depth, every value and every instance.
	Proved Verdict = "proved"
	// Refuted means false in the unbounded semantics.
	Refuted Verdict = "refuted"
	// Bounded means that the sides do not differ within the stated bounds, and
	// that no inexact cap was met.
	Bounded Verdict = "bounded"
	// Unknown is anything else.
	Unknown Verdict = "unknown"
)

// A Truth says whether Predicate Holds of Value or, if that is empty, of every unnamed value.
type Truth = space.Truth

// A Sample has the Values, with _ for each name in them, that the observer sends on a free
// Channel or, if Traded, on a channel that was passed over that one.
type Sample = space.Sample

// A Result is the verdict on a claim, which is the worst on any of its steps.
type Result struct {
	Verdict Verdict
	Steps   []StepResult
}

// A StepResult is the verdict on one step of a claim, with its evidence.
type StepResult struct {
	Step    model.Step
	Verdict Verdict
	Method  Method
	// Proof shows that the sides are bisimilar, and Witness that they are not.
	// Either refutes or proves the step, as it is negated or not.
	Proof   *Proof
	Witness *Witness
	// Instance is the instance of the variables that the evidence is about. It
	// is empty where the evidence is about all instances.
	Instance Instance
	// Assignment is that instance as a value, or nil.
	Assignment *Assignment
	// Depth, Values and Instances are the bounds that exploration covered.
	Depth  int
	Values []string
	// Samples lists what the observer sent where a type has too many values to send all.
	Samples []Sample
	// In a proved step with predicates, Instances lists the cases, and the evidence is that of the first.
	Instances []Instance
	// InstancesProved says that each instance has a proof, though the step has none.
	InstancesProved bool
	// Reason says what stopped the check short of a proof or a witness, and
	// Limits which options may help if they are raised.
	Reason string
	Limits []Limit
	// States counts the reduced states that were seen on the way to an open verdict, and Growing says that they were still getting more.
	States  int
	Growing bool
	// Notes warn of parts of a property that can never match.
	Notes []string
	// Obstacle, unless nil, is what kept a proof from closing.
	Obstacle *Obstacle
	// Fault, unless nil, is an internal error that ended one of the methods. A
	// verdict that another method has settled still stands.
	Fault error
}

// An Obstacle is a pair that a proof needs, with a move of one side that found no answer.
type Obstacle struct {
	Left, Right model.Term
	Side        Side
	Action      Action
}

// A Limit names one of the [Options].
type Limit string

// The limits that a result or an error may advise to raise.
const (
	DepthLimit  Limit = "depth"
	ValuesLimit Limit = "values"
	CapLimit    Limit = "cap"
	StatesLimit Limit = "states"
	TimeLimit   Limit = "time"
	MemoryLimit Limit = "memory"
	EffortLimit Limit = "effort"
	ListLimit   Limit = "list length"
)

// An Assignment gives meanings to variables: Processes defines process
// variables, Lists has the Name and the Items of list variables, and Truths
// interprets predicates.
type Assignment = space.Instance

// A ListAssignment is an element of the Lists of an [Assignment].
type ListAssignment = space.List

// An Instance lists equations such as "P x = p ! x" and "bs = [b1]".
type Instance []string

// A Witness is a formula that was found true of one side and false of the other.
type Witness struct {
	// Side is the side of which Formula holds.
	Side Side
	// Formula has labels as [Action.Label] spells them.
	Formula *lts.Formula
	// Trace holds the actions of Formula if it is a mere trace, or else nil.
	Trace []Action
	// Truths says which predicates hold of the values in Formula.
	Truths []Truth
	// Story plays the formula out on the two sides.
	Story []Turn
	// Against a property, Formula and Story are a run. Fails is the part of the property
	// that does not hold at its end, or nil if the property forbids the run itself.
	Fails model.Formula

	found   *witness.Witness
	problem *space.Problem
}

// A Turn is one modality of a witness, played by the side that satisfies it.
type Turn struct {
	Side   Side
	Action Action
	// Path holds the moves that make up the turn, silent ones included. It
	// continues from where Side stood.
	Path []Move
	// Reply is one way for the other side to follow, from where it stood. The
	// story goes on from there. Stuck says that there is no way.
	Reply []Move
	Stuck bool
}
