// Package window picks a readable part of a true LTS, for a figure. Package verify copies
// its results into public types.
package window

import (
	"thornx/internal/explore/account"
	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/lts"
	"thornx/model"
)

// Window is as in package verify.
type Window struct {
	LTS        *lts.LTS
	Actions    []account.Action
	States     []State
	Fixed      model.Term
	Private    []string
	Instance   []string
	Fresh      []string
	Truths     []space.Truth
	Path       []lts.Transition
	ClassDepth int
}

// State is as verify.WindowState.
type State struct {
	Term, Pending model.Term
	Cut           bool
	Class         int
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
