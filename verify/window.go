package verify

import (
	"context"
	"errors"

	"thornx/internal/base/budget"
	"thornx/internal/explore/assign"
	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/internal/explore/window"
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

// ProcessWindow returns a window on the LTS of a term.
func ProcessWindow(ctx context.Context, m *model.Model, term model.Term, opts WindowOptions) (_ *Window, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	family, err := space.NewFamily(b, m, false, term)
	if err != nil {
		return nil, err
	}
	opts.Witness = nil
	windows, err := buildWindows(ctx, family, opts)
	if err != nil {
		return nil, err
	}
	return windows[0], nil
}

// StepWindows returns a window on each side of a step. If the step has no Right, right is nil.
func StepWindows(ctx context.Context, m *model.Model, step model.Step, opts WindowOptions) (left, right *Window, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	family, err := space.StepFamily(b, m, step)
	if err != nil {
		return nil, nil, err
	}
	windows, err := buildWindows(ctx, family, opts)
	if err != nil {
		return nil, nil, err
	}
	return windows[0], append(windows, nil)[1], nil
}

func buildWindows(ctx context.Context, family *space.Family, opts WindowOptions) ([]*Window, error) {
	if err := (Bounds{Depth: opts.Depth, Values: opts.Values}).Validate(); err != nil {
		return nil, err
	}
	if opts.States < 1 {
		return nil, errors.New("a window needs at least one state")
	}
	if opts.Depth < 0 {
		return nil, errors.New("the depth of a window must not be negative")
	}
	var p *space.Problem
	var err error
	var systems []*system.System
	var story []witness.Turn
	if w := opts.Witness; w != nil {
		p, systems = w.problem, w.found.Systems[:len(w.problem.Blocks)]
		p.U.Budget, story = family.Budget(), w.found.Story
	} else if p, err = assign.Chosen(family, opts.Assignment, opts.Instance); err != nil {
		return nil, err
	}
	windows, err := window.Build(ctx, p, systems, window.Options{
		Depth: opts.Depth, States: opts.States, Inputs: opts.Inputs, Values: opts.Values,
		Channels: opts.Channels, Story: story, Classes: !opts.NoClasses, Fit: opts.Fit,
	})
	return each(windows, windowOf), err
}
