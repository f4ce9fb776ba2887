package lts

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestPartitionIsBisimilarity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := systems(14).Draw(t, "l")
		for _, e := range equivalences {
			class, want := must(Partition(t.Context(), l, e)), bisimilarity(l, e)
			next := State(0)
			for s, c := range class {
				if c > next {
					t.Fatalf("%v: classes %v are out of order", e, class)
				}
				next = max(next, c+1)
				for u, d := range class {
					if (c == d) != want[s][u] {
						t.Fatalf("%v: classes %v are wrong about %d and %d", e, class, s, u)
					}
				}
			}
		}
	})
}

func TestReduceIsEquivalentAndMinimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := systems(10).Draw(t, "l")
		l.Start = State(rapid.IntRange(0, l.States/2).Draw(t, "start"))
		original := slices.Clone(l.Transitions)
		for _, e := range equivalences {
			q := must(Reduce(t.Context(), l, e))
			both := &LTS{States: q.States + l.States, Labels: l.Labels, Transitions: slices.Clone(q.Transitions)}
			n := State(q.States)
			for _, tr := range l.Transitions {
				both.Transitions = append(both.Transitions, Transition{tr.From + n, tr.Label, tr.To + n})
			}
			related := bisimilarity(both, e)
			if !related[q.Start][l.Start+n] {
				t.Fatalf("%v: %v is not equivalent", e, q)
			}
			for s := range n {
				if slices.Contains(related[s][:s], true) {
					t.Fatalf("%v: %v is not minimal", e, q)
				}
			}
			if g, _ := q.graph().reachable(q.Start); g.states() != q.States {
				t.Fatalf("%v: %v has unreachable states", e, q)
			}
			if !slices.Equal(l.Transitions, original) {
				t.Fatalf("%v: the input changed", e)
			}
		}
	})
}

func depth(f *Formula) int {
	deepest := 0
	for _, arg := range f.Args {
		deepest = max(deepest, depth(arg))
	}
	if f.Op == And || f.Op == Not {
		return deepest
	}
	return deepest + 1
}

func subformulas(f *Formula) []*Formula {
	all := []*Formula{f}
	for _, arg := range f.Args {
		all = append(all, subformulas(arg)...)
	}
	return all
}

// twins draws a system with two states, 0 and the one returned, whose futures
// differ by one transition. Such states often have the same traces.
func twins(t *rapid.T) (*LTS, State) {
	l := systems(7).Draw(t, "l")
	n := State(l.States)
	for _, tr := range l.Transitions {
		l.Transitions = append(l.Transitions, Transition{tr.From + n, tr.Label, tr.To + n})
	}
	l.States *= 2
	extra := rapid.SampledFrom(saturated(l).Transitions).Draw(t, "extra")
	if rapid.Bool().Draw(t, "astray") {
		extra.To = State(rapid.IntRange(0, l.States-1).Draw(t, "to"))
	}
	l.Transitions = append(l.Transitions, extra)
	return l, n
}

func TestCompareGivesShortWitnesses(t *testing.T) {
	kinds := map[Op]int{}
	rapid.Check(t, func(t *rapid.T) {
		l, right := twins(t)
		for _, e := range equivalences {
			related := bisimilarity(l, e)
			d := must(Compare(t.Context(), l, startingAt(l, right), e))
			if (d == nil) != related[0][right] {
				t.Fatalf("%v: got %v", e, d)
			}
			if d == nil {
				continue
			}
			modality := WeakDiamond
			if e == Strong {
				modality = Diamond
			} else if bisimilarity(l, Weak)[0][right] {
				modality = BranchingDiamond
			}
			checkWitness(t, l, right, d, modality)
			for s, row := range related {
				if u := slices.Index(row, true); satisfies(l, State(s), d.Formula) != satisfies(l, State(u), d.Formula) {
					t.Fatalf("%v: %v parts the equivalent states %d and %d", e, d.Formula, s, u)
				}
			}
			if _, isTrace := d.Formula.Trace(); !isTrace {
				kinds[modality]++
			}
		}
	})
	if len(kinds) != 3 {
		t.Errorf("some kind of formula never came up: %v", kinds)
	}
}

func checkWitness(t *rapid.T, l *LTS, right State, d *Difference, modality Op) {
	f := d.Formula
	separates := func() bool { return satisfies(l, 0, f) == d.Left && satisfies(l, right, f) != d.Left }
	if f.Op == Not || !separates() {
		t.Fatalf("%v is no witness", d)
	}
	for _, sub := range subformulas(f) {
		if sub.Op != And && sub.Op != Not && sub.Op != modality {
			t.Fatalf("%v has the wrong modality", f)
		}
		for i := 0; sub.Op == And && i < len(sub.Args); i++ {
			all := sub.Args
			sub.Args = slices.Delete(slices.Clone(all), i, i+1)
			needless := separates()
			if sub.Args = all; needless {
				t.Fatalf("%v has the needless conjunct %v", f, all[i])
			}
		}
	}
	const limit = 5
	shortest := shortestTrace(l, []State{0}, []State{right}, modality != Diamond, limit)
	trace, isTrace := f.Trace()
	if shortest <= limit && len(trace) != shortest {
		t.Fatalf("got %v, but a trace of length %d is enough", f, shortest)
	}
	if isTrace || modality == BranchingDiamond {
		return
	}
	if modality == WeakDiamond {
		l = saturated(l)
	}
	r := everything(l.States)
	for range depth(f) - 1 {
		r, _ = r.narrow(l, Strong)
	}
	if !r[0][right] {
		t.Fatalf("%v is deeper than it need be", f)
	}
}

// formulas draws a formula that may share subformulas.
func formulas(t *rapid.T) *Formula {
	pool, ops := []*Formula{{Op: And}}, []Op{And, Not, PathDiamond, Diamond, WeakDiamond, BranchingDiamond, PathDiamond}
	for range rapid.IntRange(1, 7).Draw(t, "size") {
		f := &Formula{Op: rapid.SampledFrom(ops).Draw(t, "op"), Args: []*Formula{pool[len(pool)-1]}}
		if f.Op == PathDiamond {
			f.Path = paths(t, 2)
		} else if f.Op != And && f.Op != Not {
			f.Label = rapid.SampledFrom([]string{"tau", "a", "b"}).Draw(t, "label")
		}
		if f.Op == And || f.Op == BranchingDiamond {
			f.Args = append(f.Args, rapid.SampledFrom(pool).Draw(t, "arg"))
		}
		pool = append(pool, f)
	}
	return pool[len(pool)-1]
}

func TestHoldsFollowsTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, f := systems(8).Draw(t, "l"), formulas(t)
		together := must(newEvaluator(t.Context(), l.graph(), l.Labels).holds(f, newPartition(l.States).order...))
		for s := range State(l.States) {
			if got, want := f.Holds(startingAt(l, s)), satisfies(l, s, f); got != want || together[s] != want {
				t.Fatalf("%v at %d: got %v alone and %v with the other states", f, s, got, together[s])
			}
		}
	})
}

// Small systems never use up the budget for signatures, so the other algorithms
// are called directly, and on larger systems than the definition can manage.
func TestAlgorithmsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := systems(80).Draw(t, "l").graph()
		agree := func(e Equivalence, other func(context.Context, *graph, *partition) error) {
			p, q := newPartition(g.states()), newPartition(g.states())
			must(refineBySignatures(t.Context(), g, p, e, math.MaxInt))
			if err := other(t.Context(), g, q); err != nil || !sameClasses(p.classes(), q.classes()) {
				t.Fatalf("%v: signatures give %v, the other %v, %v", e, p.classes(), q.classes(), err)
			}
		}
		agree(Strong, refineStrong)
		component, count := g.components(silent)
		g = g.quotient(component, count, nil, Branching).tidy()
		agree(Branching, refineByHalves)
	})
}

func sameClasses(a, b []State) bool {
	for s := range a {
		if slices.Index(a, a[s]) != slices.Index(b, b[s]) {
			return false
		}
	}
	return true
}

// Small systems are done before the short cuts of weak refinement get a turn,
// so each gets one here, from a partition that is not yet right.
func TestWeakShortcutsKeepTheResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := withShortcuts(systems(25).Draw(t, "l"))
		want := must(Partition(t.Context(), saturated(l), Strong))
		for name, method := range map[string]func(*weakRefiner) error{
			"blocks":   func(r *weakRefiner) error { return r.smallestFirst(math.MaxInt) },
			"confirm":  func(r *weakRefiner) error { return r.confirm(1 << 30) },
			"sweeps":   func(r *weakRefiner) error { return errors.Join(r.sweeps(1<<30), r.refine(1<<30)) },
			"sketches": func(r *weakRefiner) error { return errors.Join(r.sketches(0), r.confirm(1<<30)) },
			"in turns": func(r *weakRefiner) error { return r.refine(1) },
		} {
			p := newPartition(l.States)
			if err := method(newWeakRefiner(t.Context(), l.graph(), p)); err != nil || !sameClasses(p.classes(), want) {
				t.Fatalf("%s: got %v, %v; want %v", name, p.classes(), err, want)
			}
		}
	})
}

func TestWitnessesAreRightWhenBudgetsRunOut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := systems(30).Draw(t, "l")
		right := State(rapid.IntRange(0, l.States-1).Draw(t, "right"))
		c := &comparison{l.graph(), l.Labels, 0, right, rapid.IntRange(1, 30).Draw(t, "budget")}
		for _, e := range equivalences {
			class := must(Partition(t.Context(), l, e))
			if class[0] == class[right] {
				continue
			}
			if d := must(c.persist(t.Context(), e)); d.Formula.Holds(l) != d.Left || d.Formula.Holds(startingAt(l, right)) == d.Left {
				t.Fatalf("%v: %v is no witness", e, d)
			}
		}
	})
}

func TestNearestDeadlockIsNearest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := systems(10).Draw(t, "l")
		d := must(NearestDeadlock(l))
		isStuck := func(s State) bool { return len(l.graph().from(s)) == 0 }
		distance, level := 0, []State{l.Start}
		for ; distance < l.States && !slices.ContainsFunc(level, isStuck); distance++ {
			level = slices.Concat(after(l, level, Tau), after(l, level, labelA), after(l, level, labelB))
		}
		if (d == nil) != (distance == l.States) {
			t.Fatalf("got %v at distance %d", d, distance)
		}
		if d == nil {
			return
		}
		reached := []State{l.Start}
		for _, label := range d.Trace {
			reached = after(l, reached, Label(slices.Index(l.Labels, label)))
		}
		if len(d.Trace) != distance || !isStuck(d.State) || !slices.Contains(reached, d.State) {
			t.Fatalf("got %v, want a trace of length %d", d, distance)
		}
	})
}
