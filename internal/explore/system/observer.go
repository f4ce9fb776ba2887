package system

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
	if o.Allow != nil && !o.Allow(a) || !u.Visible(a.Channel) {
		return v, false
	}
	for _, n := range u.Leaves(a.Value) {
		switch info := u.Info(n); {
		case info.Class == calculus.Met && info.Number == len(v.Met):
			v.Met = append(slices.Clip(v.Met), n)
		case info.Class == calculus.Unnamed && o.Ordered && a.Direction == calculus.In:
			if round(u, n) > v.Used {
				return v, false
			}
			v.Used = max(v.Used, round(u, n)+1)
		}
	}
	return v, true
}

// round returns the round of an unnamed value, as [View.Used] counts them, and -1 for any other name.
func round(u *calculus.Universe, n calculus.Name) int32 {
	if u.Info(n).Class != calculus.Unnamed {
		return -1
	}
	return int32(u.Info(n).Number / len(u.Combinations()))
}

// An environment is an observer in one view, as the calculus sees it.
type environment struct {
	u        *calculus.Universe
	observer *Observer
	channels *calculus.Knowledge
	view     View
	// messages has those of a sort with no channels, after so many rounds of unnamed values.
	messages map[[2]int][]calculus.Name
}

func (e *environment) Offers(channel calculus.Name) []calculus.Name {
	if !e.u.Visible(channel) {
		return nil
	}
	sort := e.u.Carries(channel)
	if sort == 0 {
		return e.observer.Values
	}
	if e.u.HoldsChannels(sort) {
		return e.u.Values(sort, e.leaves)
	}
	key := [2]int{sort, int(e.view.Used)}
	if e.messages[key] == nil {
		e.messages[key] = e.u.Values(sort, e.leaves)
	}
	return e.messages[key]
}

// leaves lists what the observer may put into a message, after some earlier leaves.
func (e *environment) leaves(sort int, earlier []calculus.Name) []calculus.Name {
	if sort == 0 {
		used := e.view.Used
		for _, n := range earlier {
			used = max(used, round(e.u, n)+1)
		}
		return slices.DeleteFunc(slices.Clone(e.observer.Values), func(n calculus.Name) bool { return e.observer.Ordered && round(e.u, n) > used })
	}
	names, met := e.channels.Known(sort), slices.Clip(e.view.Met)
	for _, n := range earlier {
		if info := e.u.Info(n); info.Class == calculus.Met && info.Number == len(met) {
			met = append(met, n)
		}
	}
	for _, n := range met {
		if e.u.Erased(e.u.Info(n).Level) == e.u.Erased(sort) {
			names = append(names, n)
		}
	}
	return append(names, e.u.Generic(len(met), sort))
}

func (e *environment) Fresh(level int, taken ...calculus.Name) calculus.Name {
	return e.u.Generic(len(e.view.Met)+len(taken), level)
}

// Unobserved returns s beside an observer with the same names that takes part in everything, for ever.
func (s *System) Unobserved() *System {
	free := *s
	free.Observer = Observer{Depth: Unbounded, Weak: s.Observer.Weak, Values: s.Observer.Values, Channels: s.Observer.Channels}
	return &free
}

// Uses reports whether the observer lets an action happen, going by the action alone.
func (o *Observer) Uses(a calculus.Action) bool {
	return a.Direction == calculus.Silent || o.Allow == nil || o.Allow(a)
}
