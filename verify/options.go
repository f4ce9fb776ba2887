// Package verify takes a model to a verdict, a proof or a state space.
//
// All functions need a valid model: see [model.Model.Validate].
package verify

import (
	"context"
	"errors"
	"fmt"
	"time"

	"thornx/internal/explore/plan"
	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/model"
)

// Defaults for the options that are left at zero.
const (
	DefaultDepth      = plan.DefaultDepth
	DefaultStates     = 500_000
	DefaultTimeout    = time.Minute
	DefaultMemory     = 4 << 30
	DefaultEffort     = 3
	DefaultListLength = 3
)

// NoValues is the number of unnamed values that means none.
const NoValues = space.NoValues

// Unlimited is the depth of an LTS or a specification that is the process itself,
// with no observer to stop it, no reduction and no cap. It may be infinite.
const Unlimited = system.Unbounded

// Bounds make the state space of a process finite. A zero field is a default.
type Bounds struct {
	// Depth is the number of actions after which the observer stops: all actions
	// for a process or a strong claim, and visible ones for a weak claim. By
	// default [Check] goes past [DefaultDepth] while that is cheap.
	Depth int
	// Values is the number of unnamed values that the observer may send beside
	// all declared ones. By default it sends those that the terms name, and
	// enough unnamed ones.
	Values int
	// Cap limits a counter that grows silently and has no exact limit.
	Cap int
	// Instance picks the instance of the variables, by equations such as those of
	// a [StepResult]. One that does not fit the terms is an error.
	// By default a process variable sends its arguments, and a list
	// has two items. [Check] ignores it, and tries all instances that it knows.
	Instance []string
	// Assignment, unless nil, stands in place of Instance.
	Assignment *Assignment
	// Observe, unless empty, names the only free channels that the observer uses. It
	// also uses those that it comes to know. [Check] ignores this, and observes all.
	Observe []string
}

// Options say how hard to work.
type Options struct {
	Bounds
	// States limits each state space.
	States int
	// Timeout limits the time for each step of a claim. A negative one is no limit.
	Timeout time.Duration
	// Memory limits the bytes by which the heap may grow during each step of a claim,
	// counting what other goroutines allocate meanwhile. A negative one is no limit.
	Memory int64
	// Effort limits the work on a proof. At 1 an open claim takes up to a few
	// seconds, and each further step allows four times as much.
	Effort int
	// ListLength is the length of the longest list that is tried for a list variable.
	ListLength int
	// Brief leaves out the costly searches, so that a check takes about as long as
	// an export, and its result does not depend on the machine's speed.
	Brief bool
	// Engine, unless nil, compares the sides in place of the built-in checker.
	Engine Engine
	// Progress, unless nil, is called often during long work.
	Progress func(Progress)
}

// Progress tells how far an exploration has come. Depth is negative where there is no observer.
type Progress struct {
	Depth, States int
	// Method is the one at work.
	Method Method
}

// An Engine is an outside tool that compares finite state spaces.
type Engine interface {
	// Bisimilar reports whether the systems that [StepLTS] makes are bisimilar,
	// strongly or weakly as the step's relation says, and ignoring its negation.
	Bisimilar(ctx context.Context, m *model.Model, step model.Step, bounds Bounds) (bool, error)
}

// A RefinementEngine is an [Engine] that can also be asked about ⊑ and ⋢.
type RefinementEngine interface {
	Engine
	// Refines reports whether every visible trace of the left system that [StepLTS]
	// makes is one of the right, ignoring the step's negation.
	Refines(ctx context.Context, m *model.Model, step model.Step, bounds Bounds) (bool, error)
}

// A PropertyEngine is an [Engine] that can also be asked about ⊨ and ⊭.
type PropertyEngine interface {
	Engine
	// Satisfies reports whether the step's formula holds of its term, ignoring the step's negation. Where the
	// bounds leave that open, it holds as far as the observer looks, and that is not sure.
	Satisfies(ctx context.Context, m *model.Model, step model.Step, bounds Bounds) (holds, sure bool, err error)
}

// maxBound keeps counters and value lists far from overflow.
const maxBound = 10_000

// Validate reports whether the bounds make sense.
func (b Bounds) Validate() error {
	switch {
	case b.Depth == Unlimited && b.Cap != 0:
		return errors.New("an unlimited depth goes with no cap")
	case b.Depth < Unlimited || b.Depth > maxBound:
		return errors.New("the depth must be from 1 to 10000")
	case b.Values < NoValues || b.Values > maxBound:
		return errors.New("the number of values must be from 0 to 10000")
	case b.Cap < 0 || b.Cap > maxBound:
		return errors.New("the cap must be from 1 to 10000")
	}
	return nil
}

const (
	maxEffort     = 8
	maxListLength = 100
)

// Validate reports whether the options make sense for [Check].
func (o Options) Validate() error {
	switch {
	case o.Depth == Unlimited:
		return errors.New("the depth of a check must be from 1 to 10000")
	case o.Effort < 0 || o.Effort > maxEffort:
		return fmt.Errorf("the effort must be from 1 to %d", maxEffort)
	case o.ListLength < 0 || o.ListLength > maxListLength:
		return fmt.Errorf("the length of lists must be from 1 to %d", maxListLength)
	}
	return o.Bounds.Validate()
}

func (o Options) progress(depth, states int) {
	if o.Progress != nil {
		o.Progress(Progress{depth, states, Exploration})
	}
}
