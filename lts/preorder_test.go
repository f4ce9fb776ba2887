package lts

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// shortestMissing is the plain subset construction. It returns the length of a
// shortest trace that yes has and no lacks, or 0 if there is none.
func shortestMissing(l *LTS, yes, no State, weak bool) int {
	step := after
	if weak {
		step = afterWeak
	}
	seen := map[string]bool{}
	for length, level := 1, [][2][]State{{{yes}, {no}}}; len(level) > 0; length++ {
		var next [][2][]State
		for _, sets := range level {
			for label := range Label(len(l.Labels)) {
				pair := [2][]State{step(l, sets[0], label), step(l, sets[1], label)}
				switch key := fmt.Sprint(pair); {
				case weak && label == Tau || len(pair[0]) == 0 || seen[key]:
				case len(pair[1]) == 0:
					return length
				default:
					seen[key], next = true, append(next, pair)
				}
			}
		}
		level = next
	}
	return 0
}

// simulationDepth returns the number of rounds after which no cannot follow yes
// any more, or 0 if it always can.
func simulationDepth(l *LTS, yes, no State) int {
	for round, r := 1, everything(l.States); ; round++ {
		next := everything(l.States)
		for _, t := range l.Transitions {
			for u := range State(l.States) {
				next[t.From][u] = next[t.From][u] && r.answers(l, Strong, t, u)
			}
		}
		if !next[yes][no] {
			return round
		}
		if slices.EqualFunc(r, next, slices.Equal) {
			return 0
		}
		r = next
	}
}

// rewired draws a system and the start of a copy in which some states share
// their steps out between two. That keeps the traces, but not simulation.
func rewired(t *rapid.T) (*LTS, State) {
	l, right := twins(t)
	for range rapid.IntRange(0, 2).Draw(t, "splits") {
		old, fresh := State(rapid.IntRange(1, l.States-1).Draw(t, "state")), State(l.States)
		l.States++
		for i := range l.Transitions {
			if l.Transitions[i].From == old && rapid.Bool().Draw(t, "moves") {
				l.Transitions[i].From = fresh
			}
			if tr := l.Transitions[i]; tr.To == old {
				l.add(int(tr.From), tr.Label, int(fresh))
			}
		}
	}
	return l, right
}

func TestTraceInclusionGivesShortestTraces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, right := rewired(t)
		for _, p := range []Preorder{TraceInclusion, WeakTraceInclusion} {
			forth, back := shortestMissing(l, 0, right, p == WeakTraceInclusion), shortestMissing(l, right, 0, p == WeakTraceInclusion)
			either := min(forth, back)
			if either == 0 {
				either = max(forth, back)
			}
			for bothWays, want := range map[bool]int{false: forth, true: either} {
				var trace []string
				d := must(ComparePreorder(t.Context(), l, startingAt(l, right), p, PreorderOptions{BothWays: bothWays}))
				if d != nil {
					trace, _ = d.Formula.Trace()
				}
				if len(trace) != want || d != nil && (!d.Left && !bothWays || satisfies(l, 0, d.Formula) != d.Left || satisfies(l, right, d.Formula) == d.Left) {
					t.Fatalf("%v, both ways %v: got %v, want a trace of length %d", p, bothWays, d, want)
				}
			}
		}
	})
}

func TestSimulationGivesShallowWitnesses(t *testing.T) {
	formulas := 0
	rapid.Check(t, func(t *rapid.T) {
		l, right := rewired(t)
		similar := true
		for _, g := range []goal{{0, right}, {right, 0}} {
			d := must(ComparePreorder(t.Context(), startingAt(l, g.yes), startingAt(l, g.no), Simulation, PreorderOptions{}))
			want := simulationDepth(l, g.yes, g.no)
			if (d == nil) != (want == 0) {
				t.Fatalf("%v: got %v, want depth %d", g, d, want)
			}
			if d == nil {
				continue
			}
			if similar = false; shortestMissing(l, g.yes, g.no, false) > 0 {
				want = shortestMissing(l, g.yes, g.no, false)
			} else {
				formulas++
			}
			if f := d.Formula; !d.Left || !satisfies(l, g.yes, f) || satisfies(l, g.no, f) || depth(f) != want || strings.Contains(f.String(), "¬") {
				t.Fatalf("%v: got %v, want depth %d", g, f, want)
			}
		}
		if d := must(ComparePreorder(t.Context(), l, startingAt(l, right), Simulation, PreorderOptions{BothWays: true})); (d == nil) != similar {
			t.Fatalf("both ways: got %v", d)
		}
	})
	if formulas < 10 {
		t.Errorf("only %d witnesses needed a conjunction", formulas)
	}
}

func TestSimulationWitnessesAreRightWhenBudgetsRunOut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, right := rewired(t)
		q := inclusion{unite(l, startingAt(l, right)), Simulation, PreorderOptions{MaxBytes: DefaultMaxBytes}}
		q.graph.tidy()
		q.budget = rapid.IntRange(0, 20).Draw(t, "budget")
		d := must(q.missingSimulation(t.Context()))
		if (d == nil) != (simulationDepth(l, 0, right) == 0) || d != nil && (!satisfies(l, 0, d.Formula) || satisfies(l, right, d.Formula)) {
			t.Fatalf("got %v", d)
		}
	})
}

func TestAntichainsFindSubsets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var sets interner[State]
		sets.reset()
		a := newAntichains(1, &sets)
		var added [][]State
		for _, members := range rapid.SliceOfN(rapid.SliceOfNDistinct(rapid.Int32Range(0, 11), 2, 7, rapid.ID), 10, 40).Draw(t, "sets") {
			var set []State
			for _, s := range slices.Sorted(slices.Values(members)) {
				set = append(set, State(s))
			}
			want := slices.ContainsFunc(added, func(old []State) bool {
				return !slices.ContainsFunc(old, func(s State) bool { return !slices.Contains(set, s) })
			})
			if got, _ := a.hasSubset(0, sets.intern(set)); got != want {
				t.Fatalf("%v among %v: got %v", set, added, got)
			}
			if !want {
				a.add(0, sets.intern(set))
				added = append(added, set)
			}
		}
	})
}

const remembered = 60

// remembering has all traces over a and b, and 2^remembered sets of states after them.
// With exact, no such set is a subset of another of its depth.
func remembering(exact bool) *LTS {
	const n = remembered
	l := newSystem(1)
	l.add(0, labelA, 0)
	l.add(0, labelB, 0)
	for _, first := range map[bool][]Label{false: {labelA}, true: {labelA, labelB}}[exact] {
		l.add(0, first, l.States)
		for s := l.States; s < l.States+n-1; s++ {
			l.add(s, labelA, s+1)
			l.add(s, labelB, s+1)
		}
		l.Labels = append(l.Labels, fmt.Sprint("saw", first))
		l.add(l.States+n-1, Label(len(l.Labels)-1), l.States+n-1)
		l.States += n
	}
	if exact {
		// The set of the start alone would be a subset of all later ones.
		for s := range l.States {
			l.add(l.States, labelA, s)
			l.add(l.States, labelB, s)
		}
		l.Start, l.States = State(l.States), l.States+1
	}
	return l
}

// anything has all traces over a and b.
func anything() *LTS { return ring(1, func(int) bool { return true }) }

func TestAntichainsAvoidTheSubsetConstruction(t *testing.T) {
	d, err := ComparePreorder(t.Context(), anything(), remembering(false), TraceInclusion, PreorderOptions{MaxBytes: 1 << 16})
	if d != nil || err != nil {
		t.Errorf("got %v, %v", d, err)
	}
}

// The right side has more traces, but only very long ones.
func TestSimulationOneWaySettlesNoEquivalence(t *testing.T) {
	opts := PreorderOptions{BothWays: true, MaxBytes: 1 << 20}
	right := remembering(true)
	right.Transitions = slices.DeleteFunc(right.Transitions, func(t Transition) bool { return t.From == right.Start && t.To%remembered != 1 && t.To != 0 })
	if d, err := ComparePreorder(t.Context(), anything(), right, TraceInclusion, opts); d == nil && err == nil {
		t.Error("the systems were taken to have the same traces")
	}
}

func TestSimulationSettlesAHardInclusion(t *testing.T) {
	d, err := ComparePreorder(t.Context(), anything(), remembering(true), TraceInclusion, PreorderOptions{MaxBytes: 1 << 20})
	if d != nil || err != nil {
		t.Errorf("got %v, %v", d, err)
	}
}

func TestShallowDifferenceIsFoundInAHardSystem(t *testing.T) {
	left := anything()
	left.States, left.Labels = 2, append(left.Labels, "c")
	left.add(0, labelB, 1)
	left.add(1, labelB+1, 1)
	d := must(ComparePreorder(t.Context(), left, remembering(true), WeakTraceInclusion, PreorderOptions{MaxBytes: 1 << 16}))
	if got := d.Formula.String(); got != "⟨⟨b⟩⟩⟨⟨c⟩⟩⊤" {
		t.Errorf("got %s", got)
	}
}

// ring has n states in a cycle of a steps, and a b loop on the marked ones.
func ring(n int, marked func(s int) bool) *LTS {
	l := newSystem(n)
	for s := range n {
		if l.add(s, labelA, (s+1)%n); marked(s) {
			l.add(s, labelB, s)
		}
	}
	return l
}

func TestPreordersRefusePastTheLimit(t *testing.T) {
	opts := PreorderOptions{MaxBytes: 1 << 20}
	// The left can do c after any step. So can the right, but only by a good guess.
	left, right := newSystem(3), remembering(true)
	left.Labels, right.Labels = append(left.Labels, "c"), append(right.Labels, "c")
	for _, label := range []Label{labelA, labelB} {
		left.add(0, label, 1)
		left.add(1, label, 1)
		right.add(remembered*int(label), Label(len(right.Labels)-1), 0)
	}
	left.add(1, labelB+1, 2)
	_, err := ComparePreorder(t.Context(), left, right, TraceInclusion, opts)
	if !errors.Is(err, ErrMemoryLimit) || !strings.Contains(err.Error(), "limit of 1 MiB; no trace of length 1") {
		t.Errorf("traces: got %v", err)
	}
	// The lengths are coprime, so each state of the one meets each of the other.
	left, right = ring(400, func(s int) bool { return s == 0 }), ring(401, func(int) bool { return true })
	right.Labels = append(right.Labels, "c")
	right.add(0, labelB+1, 0)
	if _, err := ComparePreorder(t.Context(), left, right, Simulation, opts); !errors.Is(err, ErrMemoryLimit) {
		t.Errorf("simulation: got %v", err)
	}
	if d, err := ComparePreorder(t.Context(), left, right, Simulation, PreorderOptions{}); d != nil || err != nil {
		t.Errorf("simulation with enough memory: got %v, %v", d, err)
	}
}

func TestPreordersRefuseBadArguments(t *testing.T) {
	l := anything()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, call := range map[string]func() (*Difference, error){
		"preorder": func() (*Difference, error) {
			return ComparePreorder(t.Context(), l, l, Simulation+1, PreorderOptions{})
		},
		"limit": func() (*Difference, error) {
			return ComparePreorder(t.Context(), l, l, Simulation, PreorderOptions{MaxBytes: -1})
		},
		"system": func() (*Difference, error) {
			return ComparePreorder(t.Context(), l, &LTS{}, Simulation, PreorderOptions{})
		},
		"context": func() (*Difference, error) { return ComparePreorder(cancelled, l, l, Simulation, PreorderOptions{}) },
	} {
		if _, err := call(); err == nil {
			t.Errorf("a bad %s was accepted", name)
		}
	}
}
