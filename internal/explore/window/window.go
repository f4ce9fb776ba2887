// Package window picks a readable part of a true LTS, for a figure. Package verify gives its
// results to the public, so their types may only grow.
package window

import (
	"thornx/internal/explore/account"
	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/lts"
	"thornx/model"
)

// A Window is a finite part of the true LTS of a term. It has no observer, cap
// or reduction: one state is one term, up to the structural laws.
type Window struct {
	// LTS has the start and the states of Path first, then the others in
	// breadth-first order, and every transition between them.
	LTS *lts.LTS
	// Actions holds the action of each label.
	Actions []account.Action
	States  []WindowState
	// Fixed is the part that all states share, and Private its restricted
	// channels: a state's term is ν Private. (Pending ∥ Fixed).
	Fixed   model.Term
	Private []string
	// Instance is the instance shown, where the term has variables.
	Instance account.Instance
	// Fresh lists the names, such as f1, that actions give to channels which
	// the model does not name. One that a state does not hold is new to it.
	Fresh []string
	// Truths says which predicates hold of the values in Actions.
	Truths []space.Truth
	// Path holds this side's moves in the story of [Options.Story].
	Path []lts.Transition
	// ClassDepth is the length of the experiments behind [WindowState.Class], in
	// visible actions for a weak relation. It is zero if no class is known.
	ClassDepth int
}

// A WindowState is a state of a [Window].
type WindowState struct {
	Term, Pending model.Term
	// Cut says that the state has moves that the window leaves out.
	Cut bool
	// Class is equal for states of the two windows of a step that no
	// experiment of [Window.ClassDepth] actions tells apart. It is negative
	// where that is not known.
	Class int
}

// Options are those of verify.WindowOptions that are left once the problem is chosen.
type Options struct {
	Depth, States, Inputs, Values int
	Channels                      []string
	// Story is that of a witness, which the windows hold whatever the bounds.
	Story        []witness.Turn
	Classes, Fit bool
}

// largeProblem is the number of parts past which a window has only a few states.
const largeProblem = 50_000
