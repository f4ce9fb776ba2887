package verify

import (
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
	Actions []Action
	States  []WindowState
	// Fixed is the part that all states share, and Private its restricted
	// channels: a state's term is ν Private. (Pending ∥ Fixed).
	Fixed   model.Term
	Private []string
	// Instance is the instance shown, where the term has variables.
	Instance Instance
	// Fresh lists the names, such as f1, that actions give to channels which
	// the model does not name. One that a state does not hold is new to it.
	Fresh []string
	// Truths says which predicates hold of the values in Actions.
	Truths []Truth
	// Path holds this side's moves in the story of [WindowOptions.Witness].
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

// WindowOptions choose the part of an LTS that a window shows.
type WindowOptions struct {
	// Depth bounds the distance of a state from the start.
	Depth int
	// States bounds the number of states.
	States int
	// Inputs bounds the receiving actions on the way to a state. A negative
	// number is no bound.
	Inputs int
	// Values, Instance and Assignment are as in [Bounds].
	Values     int
	Instance   Instance
	Assignment *Assignment
	// Channels, unless empty, lists the only channels on which input is shown.
	Channels []string
	// Witness, unless nil, is a witness that [Check] gave for the step. The
	// windows then show its instance, and hold its story whatever the bounds.
	Witness *Witness
	// NoClasses saves the work of finding [WindowState.Class].
	NoClasses bool
	// Fit lets the windows choose their Depth and Inputs. A finite LTS of up to
	// twice States is shown whole. Otherwise both are lowered, so that States
	// cuts through no level and parts that are alike are drawn alike.
	Fit bool
}

// DefaultWindow returns options that keep a figure readable.
func DefaultWindow() WindowOptions { return WindowOptions{Depth: 8, States: 8, Inputs: 2, Fit: true} }
