package lts

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func paths(t *rapid.T, depth int) *Path {
	ops := []PathOp{OneOf, OneOf, NoneOf, Sequence, Sequence, Alternative, Repetition}
	if depth == 0 {
		ops = ops[:3]
	}
	p := &Path{Op: rapid.SampledFrom(ops).Draw(t, "op")}
	switch p.Op {
	case OneOf, NoneOf:
		p.Labels = rapid.SampledFrom([][]string{{"a"}, {"b"}, {"a"}, {"b", "a"}, {"tau"}, {}}).Draw(t, "labels")
	case Repetition:
		p.Args = []*Path{paths(t, depth-1)}
	case Sequence, Alternative:
		for range rapid.SampledFrom([]int{2, 2, 3, 1, 0}).Draw(t, "parts") {
			p.Args = append(p.Args, paths(t, depth-1))
		}
	}
	return p
}

// afterPath is the definition of where runs along a path end.
func afterPath(l *LTS, states []State, p *Path) (ends []State) {
	switch p.Op {
	case Sequence:
		ends = afterSilence(l, states)
		for _, arg := range p.Args {
			ends = afterPath(l, ends, arg)
		}
	case Alternative:
		for _, arg := range p.Args {
			ends = append(ends, afterPath(l, states, arg)...)
		}
	case Repetition:
		ends = afterSilence(l, states)
		for range l.States {
			ends = slices.Compact(slices.Sorted(slices.Values(append(ends, afterPath(l, ends, p.Args[0])...))))
		}
	case OneOf, NoneOf:
		for label, text := range l.Labels {
			if Label(label) != Tau && slices.Contains(p.Labels, text) == (p.Op == OneOf) {
				ends = append(ends, afterWeak(l, states, Label(label))...)
			}
		}
	}
	return ends
}

// along returns the system that can do nothing but a run, and names its last state.
func along(l *LTS, run []Transition) *LTS {
	chain := &LTS{States: len(run) + 1, Labels: l.Labels}
	for i, t := range run {
		chain.Transitions = append(chain.Transitions, Transition{State(i), t.Label, State(i + 1)})
	}
	return chain
}

func TestCheckGivesARunAndItsCause(t *testing.T) {
	runs := 0
	rapid.Check(t, func(t *rapid.T) {
		l, f := systems(8).Draw(t, "l"), formulas(t)
		o := must(Check(t.Context(), l, f))
		at := l.Start
		for _, step := range o.Run {
			if step.From != at || !slices.Contains(l.Transitions, step) {
				t.Fatalf("%v: %v is no run", f, o.Run)
			}
			at = step.To
		}
		if runs += min(len(o.Run), 1); o.Holds != satisfies(l, l.Start, f) || o.End != at || o.CauseHolds != satisfies(l, at, o.Cause) {
			t.Fatalf("%v: got %+v", f, o)
		}
	})
	if runs == 0 {
		t.Error("no outcome had a run")
	}
}

func TestTheRunIsAShortestThatMatches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, p := systems(6).Draw(t, "l"), paths(t, 2)
		matches := func(run []Transition) bool {
			return slices.Contains(afterPath(along(l, run), []State{0}, p), State(len(run)))
		}
		o := must(Check(t.Context(), l, &Formula{Op: PathDiamond, Path: p, Args: []*Formula{{Op: And}}}))
		if o.Holds && !matches(o.Run) {
			t.Fatalf("%v does not match", o.Run)
		}
		var shorter func(run []Transition, at State)
		shorter = func(run []Transition, at State) {
			if len(run) >= min(len(o.Run), 5) {
				return
			}
			if matches(run) {
				t.Fatalf("%v is shorter than %v", run, o.Run)
			}
			for _, step := range l.Transitions {
				if step.From == at {
					shorter(append(run, step), step.To)
				}
			}
		}
		shorter(nil, l.Start)
	})
}

func TestNotationsOfPaths(t *testing.T) {
	others := &Path{Op: Repetition, Args: []*Path{{Op: NoneOf, Labels: []string{"a", "b"}}}}
	f := &Formula{Op: PathDiamond, Path: &Path{Args: []*Path{others, {Op: OneOf, Labels: []string{"c"}}}}, Args: []*Formula{{}}}
	if got, want := f.String(), "⟨⟨((not (a | b))*), (c)⟩⟩⊤"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := f.MCF(nil), "<tau* . ((((!tau && !(a || b)) . tau*)*) . ((c) . tau*))>true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
