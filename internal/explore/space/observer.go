package space

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// Unbounded is the depth of an observer that never stops.
const Unbounded = -1

// An Observer is the environment of a process. It is deterministic: its state
// depends on the trace alone. So bisimilar processes stay bisimilar beside it,
// and any difference between two products is one between the processes.
type Observer struct {
	// Depth is the number of actions after which everything stops. Silent ones
	// count unless the observer is Weak.
	Depth int
	Weak  bool
	// Values and Channels are the names that it may send from the start.
	Values, Channels []calculus.Name
	// Ordered has it use v2 only after v1, and so on. Unnamed values are
	// interchangeable, so that hides no difference.
	Ordered bool
	// Allow, unless nil, accepts the only visible actions that it takes part in.
	Allow func(calculus.Action) bool
}

// A View is the state of an observer.
type View struct {
	// Left is the number of actions to go, or Unbounded.
	Left int32
	// Used counts the unnamed values that an ordered observer has sent. With
	// predicates it counts rounds, each with one value of every combination.
	Used int32
	// Met lists the channels f1, f2, … that it has come to know.
	Met []calculus.Name
}

// after returns the view that follows action a, if the observer takes part in it.
func (o *Observer) after(u *calculus.Universe, v View, a calculus.Action) (View, bool) {
	silent := a.Direction == calculus.Silent
	if v.Left != Unbounded && (!silent || !o.Weak) {
		v.Left--
	}
	if silent {
		return v, true
	}
	if o.Allow != nil && !o.Allow(a) {
		return v, false
	}
	switch info := u.Info(a.Value); {
	case info.Class == calculus.Met && info.Number == len(v.Met):
		v.Met = append(slices.Clip(v.Met), a.Value)
	case info.Class == calculus.Unnamed && o.Ordered && a.Direction == calculus.In:
		round := int32(info.Number / len(u.Combinations()))
		if round > v.Used {
			return v, false
		}
		v.Used = max(v.Used, round+1)
	}
	return v, true
}

// An environment is an observer in one view, as the calculus sees it.
type environment struct {
	u        *calculus.Universe
	values   []calculus.Name
	channels *calculus.Knowledge
	met      []calculus.Name
	offers   []calculus.Name
}

func (e *environment) Offers(channel calculus.Name) []calculus.Name {
	level := e.u.Carries(channel)
	if level == 0 {
		return e.values
	}
	e.offers = append(e.offers[:0], e.channels.Known(level)...)
	for _, n := range e.met {
		if e.u.Info(n).Level == level {
			e.offers = append(e.offers, n)
		}
	}
	e.offers = append(e.offers, e.Fresh(level))
	return e.offers
}

func (e *environment) Fresh(level int) calculus.Name { return e.u.Generic(len(e.met), level) }

// Unobserved returns s beside an observer with the same names that takes part in everything, for ever.
func (s *System) Unobserved() *System {
	free := *s
	free.Observer = Observer{Depth: Unbounded, Weak: s.Observer.Weak, Values: s.Observer.Values, Channels: s.Observer.Channels}
	return &free
}
