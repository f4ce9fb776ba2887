package lts

import (
	"flag"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// This file states the definitions as plainly as possible, for small systems.

func TestMain(m *testing.M) {
	// Flags on the command line are parsed later, and so win.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var equivalences = []Equivalence{Strong, Branching, Weak}

// systems draws an LTS. Most of its transitions go a short way forwards, since
// uniform ones collapse into one silent cycle.
func systems(maxStates int) *rapid.Generator[*LTS] {
	return rapid.Custom(func(t *rapid.T) *LTS {
		n := rapid.IntRange(1, maxStates).Draw(t, "states")
		l := &LTS{States: n, Labels: []string{"tau", "a", "b"}}
		label := rapid.SampledFrom([]Label{Tau, Tau, 1, 1, 2}[:rapid.IntRange(3, 5).Draw(t, "labels")])
		hop := rapid.SampledFrom([]int{1, 2, 1, 3, 1, 2, 4, 5, 0, -1, -3})
		for from := range n {
			for range rapid.IntRange(0, 3).Draw(t, "degree") {
				to := min(max(from+hop.Draw(t, "hop"), 0), n-1)
				l.Transitions = append(l.Transitions, Transition{State(from), label.Draw(t, "label"), State(to)})
			}
		}
		if rapid.Bool().Draw(t, "unsorted") {
			slices.Reverse(l.Transitions)
		}
		return l
	})
}

func after(l *LTS, states []State, label Label) []State {
	var next []State
	for _, t := range l.Transitions {
		if t.Label == label && slices.Contains(states, t.From) {
			next = append(next, t.To)
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}

func afterSilence(l *LTS, states []State) []State {
	for {
		next := append(after(l, states, Tau), states...)
		slices.Sort(next)
		if next = slices.Compact(next); len(next) == len(states) {
			return next
		}
		states = next
	}
}

func afterWeak(l *LTS, states []State, label Label) []State {
	if label == Tau {
		return afterSilence(l, states)
	}
	return afterSilence(l, after(l, afterSilence(l, states), label))
}

// A relation says of two states whether they are related.
type relation [][]bool

func everything(states int) relation {
	r := make(relation, states)
	for s := range r {
		r[s] = slices.Repeat([]bool{true}, states)
	}
	return r
}

// answers reports whether state u can answer the step t.
func (r relation) answers(l *LTS, e Equivalence, t Transition, u State) bool {
	related := func(v State) bool { return r[t.To][v] }
	switch e {
	case Strong:
		return slices.ContainsFunc(after(l, []State{u}, t.Label), related)
	case Weak:
		return slices.ContainsFunc(afterWeak(l, []State{u}, t.Label), related)
	case Branching:
	}
	return t.Label == Tau && related(u) || slices.ContainsFunc(afterSilence(l, []State{u}), func(v State) bool {
		return r[t.From][v] && slices.ContainsFunc(after(l, []State{v}, t.Label), related)
	})
}

// narrow keeps the pairs that answer each other's steps.
func (r relation) narrow(l *LTS, e Equivalence) (next relation, changed bool) {
	for _, row := range r {
		next = append(next, slices.Clone(row))
	}
	for _, t := range l.Transitions {
		for u := range State(l.States) {
			if r[t.From][u] && !r.answers(l, e, t, u) {
				next[t.From][u], next[u][t.From], changed = false, false, true
			}
		}
	}
	return next, changed
}

// bisimilarity is the greatest bisimulation.
func bisimilarity(l *LTS, e Equivalence) relation {
	r := everything(l.States)
	for changed := true; changed; {
		r, changed = r.narrow(l, e)
	}
	return r
}

// saturated has a transition for every weak move of l.
func saturated(l *LTS) *LTS {
	full := &LTS{States: l.States, Labels: l.Labels}
	for s := range State(l.States) {
		for label := range Label(len(l.Labels)) {
			for _, to := range afterWeak(l, []State{s}, label) {
				full.Transitions = append(full.Transitions, Transition{s, label, to})
			}
		}
	}
	return full
}

func satisfies(l *LTS, s State, f *Formula) bool {
	label, here := Label(slices.Index(l.Labels, f.Label)), []State{s}
	goal := func(u State) bool { return satisfies(l, u, f.Args[0]) }
	switch f.Op {
	case And:
		return !slices.ContainsFunc(f.Args, func(arg *Formula) bool { return !satisfies(l, s, arg) })
	case Not:
		return !goal(s)
	case Diamond:
		return slices.ContainsFunc(after(l, here, label), goal)
	case WeakDiamond:
		return slices.ContainsFunc(afterWeak(l, here, label), goal)
	case PathDiamond:
		return slices.ContainsFunc(afterPath(l, here, f.Path), goal)
	case BranchingDiamond:
	}
	return slices.ContainsFunc(afterSilence(l, here), func(u State) bool {
		return satisfies(l, u, f.Args[1]) && (label == Tau && goal(u) || slices.ContainsFunc(after(l, []State{u}, label), goal))
	})
}

// shortestTrace returns the length of the shortest trace, up to limit, that
// only one of two sets of states has, or more than limit.
func shortestTrace(l *LTS, left, right []State, weak bool, limit int) int {
	if (len(left) == 0) != (len(right) == 0) {
		return 0
	}
	best := limit + 1
	for label := range Label(len(l.Labels)) {
		step := after
		if weak {
			step = afterWeak
		}
		if limit > 0 && !slices.Equal(left, right) && (!weak || label != Tau) {
			best = min(best, 1+shortestTrace(l, step(l, left, label), step(l, right, label), weak, limit-1))
		}
	}
	return best
}

func startingAt(l *LTS, s State) *LTS {
	moved := *l
	moved.Start = s
	return &moved
}
