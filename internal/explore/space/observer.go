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
	// Used counts the unnamed values that an ordered observer has sent.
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
		if info.Number > int(v.Used) {
			return v, false
		}
		v.Used = max(v.Used, int32(info.Number)+1)
	}
	return v, true
}

// outOfValues reports whether the observer has no value left that is new to the process.
func (o *Observer) outOfValues(u *calculus.Universe, v View) bool {
	if !o.Ordered || len(o.Values) == 0 {
		return true
	}
	last := u.Info(o.Values[len(o.Values)-1])
	return last.Class != calculus.Unnamed || last.Number < int(v.Used)
}

// A talker is an observer in one view, as the calculus sees it.
type talker struct {
	u        *calculus.Universe
	values   []calculus.Name
	channels *calculus.Knowledge
	met      []calculus.Name
	offers   []calculus.Name
}

func (t *talker) Offers(channel calculus.Name) []calculus.Name {
	level := t.u.Carries(channel)
	if level == 0 {
		return t.values
	}
	t.offers = append(t.offers[:0], t.channels.Known(level)...)
	for _, n := range t.met {
		if t.u.Info(n).Level == level {
			t.offers = append(t.offers, n)
		}
	}
	t.offers = append(t.offers, t.Fresh(level))
	return t.offers
}

func (t *talker) Fresh(level int) calculus.Name { return t.u.Generic(len(t.met), level) }
