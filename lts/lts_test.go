package lts

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

// parse reads steps such as "0 a 1, 1 tau 0".
func parse(steps string) *LTS {
	l := &LTS{Labels: []string{"tau"}}
	for step := range strings.SplitSeq(steps, ",") {
		var from, to int
		var label string
		must(fmt.Sscan(step, &from, &label, &to))
		if !slices.Contains(l.Labels, label) {
			l.Labels = append(l.Labels, label)
		}
		l.add(from, Label(slices.Index(l.Labels, label)), to)
		l.States = max(l.States, from+1, to+1)
	}
	return l
}

// afterChain puts n steps with the first label of some steps before them.
func afterChain(n int, steps string) *LTS {
	l, end := chain(n+1, labelA), parse(steps)
	l.Labels, l.States = end.Labels, n+end.States
	for _, t := range end.Transitions {
		l.add(n+int(t.From), t.Label, n+int(t.To))
	}
	return l
}

func TestTextbookPairs(t *testing.T) {
	for _, c := range []struct {
		name, left, right string
		want              [3]string // by equivalence; "" if they are equivalent
	}{
		{"labels in another order", "0 a 1, 0 b 2, 2 a 1", "0 b 1, 1 a 2, 0 a 2", [3]string{}},
		{"unreachable difference", "0 a 1, 2 b 2", "0 a 1", [3]string{}},
		{"label on one side", "0 a 1", "0 a 1, 1 c 0", [3]string{"right ⟨a⟩⟨c⟩⊤", "right ⟨⟨a⟩⟩⟨⟨c⟩⟩⊤", "right ⟨⟨a⟩⟩⟨⟨c⟩⟩⊤"}},
		{"divergence", "0 a 1, 1 tau 2, 2 tau 1", "0 a 1", [3]string{"left ⟨a⟩⟨tau⟩⊤"}},
		{
			"moment of choice", "0 a 1, 1 b 2, 1 c 2", "0 a 1, 1 b 2, 0 a 3, 3 b 2, 3 c 2",
			[3]string{"right ⟨a⟩¬⟨c⟩⊤", "right ⟨⟨a⟩⟩¬⟨⟨c⟩⟩⊤", "right ⟨⟨a⟩⟩¬⟨⟨c⟩⟩⊤"},
		},
		{
			"silent choice", "0 a 2, 0 tau 1, 1 b 2", "0 a 1, 0 b 1",
			[3]string{"left ⟨tau⟩⊤", "left ⟨⟨tau⟩⟩¬⟨⟨a⟩⟩⊤", "left ⟨⟨tau⟩⟩¬⟨⟨a⟩⟩⊤"},
		},
		{
			"third tau law", "0 a 1, 1 b 3, 1 tau 2, 2 c 3, 0 a 2", "0 a 1, 1 b 3, 1 tau 2, 2 c 3",
			[3]string{"left ⟨a⟩⟨c⟩⊤", "left ⟨⟨tau⟩⟩⟨a⟩¬⟨⟨tau⟩⟩⟨b⟩⊤"},
		},
	} {
		for _, e := range equivalences {
			got := ""
			if d := must(Compare(t.Context(), parse(c.left), parse(c.right), e)); d != nil {
				got = map[bool]string{true: "left ", false: "right "}[d.Left] + d.Formula.String()
			}
			if got != c.want[e] {
				t.Errorf("%s, %v: got %q, want %q", c.name, e, got, c.want[e])
			}
		}
	}
}

func TestNotations(t *testing.T) {
	truth := &Formula{Op: And}
	a := &Formula{Op: WeakDiamond, Label: "a", Args: []*Formula{truth}}
	both := &Formula{Op: And, Args: []*Formula{a, {Op: Diamond, Label: "tau", Args: []*Formula{truth}}}}
	f := &Formula{Op: And, Args: []*Formula{
		{Op: Not, Args: []*Formula{both}},
		{Op: BranchingDiamond, Label: "tau", Args: []*Formula{truth, a}},
	}}
	if got, want := f.Format(strings.ToUpper), "¬(⟨⟨A⟩⟩⊤ ∧ ⟨TAU⟩⊤) ∧ ⟨⟨TAU⟩⟩(⟨⟨A⟩⟩⊤ ∧ ⟨TAU?⟩⊤)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	want := "!(<tau* . A . tau*>true && <tau>true) && <tau*>(<tau* . A . tau*>true && <tau + false*>true)"
	if got := f.MCF(strings.ToUpper); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// These are large enough for the algorithms with the better bounds to take over.
func TestShapes(t *testing.T) {
	const n = 10_000
	want := map[string][3]int{
		"visible": {n, n, n}, "silent": {n, 1, 1}, "mixed": {n, n/3 + 1, n/3 + 1},
		"ladder": {n, n, n}, "crossed": {n, n, n}, "hubs": {n + 2, n/2 + 3, n/2 + 3},
	}
	for _, shape := range shapes {
		for _, e := range equivalences {
			if must(Reduce(t.Context(), shape.make(n), e)).States != want[shape.name][e] {
				t.Errorf("%s, %v: want %d states", shape.name, e, want[shape.name][e])
			}
		}
		if l := shape.make(n / 10); must(Compare(t.Context(), l, withShortcuts(l), Weak)) != nil {
			t.Errorf("%s: short cuts must not show under weak bisimilarity", shape.name)
		}
	}
}

func TestLargeSilentClosures(t *testing.T) {
	l := buffers(1000)
	if got := must(Reduce(t.Context(), withShortcuts(l), Weak)).States; got != l.States {
		t.Errorf("got %d states, want %d", got, l.States)
	}
	if d := must(Compare(t.Context(), l, withShortcuts(l), Weak)); d != nil {
		t.Errorf("short cuts must not show under weak bisimilarity: %v", d.Formula)
	}
}

func TestDeepWitnessesNeedNoStack(t *testing.T) {
	const n = 10_000
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 19))
	ending := func(steps string) *LTS { return afterChain(n, steps) }
	left := ending("0 a 1, 1 b 3, 1 tau 2, 2 c 3")
	for _, c := range []struct {
		right *LTS
		e     Equivalence
		end   string
	}{
		{ending("0 a 1, 1 b 3, 1 tau 2"), Strong, "⟨tau⟩⟨c⟩⊤"},
		{ending("0 a 1, 1 b 3, 1 tau 2"), Weak, "⟨⟨a⟩⟩⟨⟨c⟩⟩⊤"},
		{ending("0 a 1, 1 b 3, 1 tau 2, 2 c 3, 0 a 3"), Strong, "⊤"},
		{ending("0 a 1, 1 b 3, 1 tau 2, 2 c 3, 0 a 3"), Weak, "⊤"},
		{ending("0 a 1, 1 b 3, 1 tau 2, 2 c 3, 0 a 2"), Branching, "⊤"},
	} {
		// Compare has evaluated the formula on both sides.
		f := must(Compare(t.Context(), left, c.right, c.e)).Formula
		text := f.String()
		if steps := strings.Count(text, "⟨a⟩"); steps != n+1 || !strings.HasSuffix(text, c.end) {
			t.Errorf("%v: got %d steps, and the end %s", c.e, steps, text[len(text)-60:])
		}
	}
}

// Without full rounds, states in one block can differ on a formula found so far,
// and the formula can grow too large.
func TestWitnessWithoutFullRounds(t *testing.T) {
	for _, n := range []int{100, 1000} {
		left, right := buffers(n), buffers(n)
		right.add(n-1, labelB, n-1)
		c := unite(left, right)
		c.budget = 100
		d := must(c.persist(t.Context(), Weak))
		if d.Formula.Holds(left) != d.Left || d.Formula.Holds(right) == d.Left || len(d.Formula.String()) > 100_000 {
			t.Errorf("%d states: the formula is no witness, or too long", n)
		}
	}
}

func TestEvaluationHasAMemoryLimit(t *testing.T) {
	l, f := chain(100, labelA), &Formula{Op: Not, Args: []*Formula{{Op: And}}}
	for range 50 {
		f = &Formula{Op: Diamond, Label: "a", Args: []*Formula{f}}
	}
	e := newEvaluator(t.Context(), l.graph(), l.Labels)
	e.maxBytes = 100
	if _, err := e.holds(f, 0, 1); !errors.Is(err, ErrWitnessTooLarge) {
		t.Errorf("got %v", err)
	}
}

// A fuse is a context that is cancelled once it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationInEveryPhase(t *testing.T) {
	l := ladder(400, func(s int) int { return s })
	other := withShortcuts(l)
	for _, e := range equivalences {
		for name, run := range map[string]func(context.Context) error{
			"reduce":  func(ctx context.Context) error { _, err := Reduce(ctx, l, e); return err },
			"compare": func(ctx context.Context) error { _, err := Compare(ctx, l, other, e); return err },
		} {
			for checks := 0; ; checks += 1 + checks {
				ctx := &fuse{t.Context(), checks}
				err := run(ctx)
				if ctx.left >= 0 && err == nil && checks > 1 {
					break
				}
				if !errors.Is(err, context.Canceled) {
					t.Fatalf("%s, %v, cancelled at check %d: got %v", name, e, checks, err)
				}
			}
		}
	}
}

func TestInvalidSystemsAreErrors(t *testing.T) {
	tau := []string{"tau"}
	for _, l := range []*LTS{
		{},
		{States: 1},
		{States: 1, Labels: []string{"a"}},
		{States: 1, Start: -1, Labels: tau},
		{States: 1, Labels: tau, Transitions: []Transition{{0, 1, 0}}},
		{States: 1, Labels: tau, Transitions: []Transition{{0, Tau, 1}}},
	} {
		_, partitionErr := Partition(t.Context(), l, Strong)
		_, reduceErr := Reduce(t.Context(), l, Weak)
		_, compareErr := Compare(t.Context(), chain(2, Tau), l, Branching)
		_, summaryErr := Summarize(l)
		if slices.Contains([]error{partitionErr, reduceErr, compareErr, summaryErr}, nil) {
			t.Errorf("%v was accepted", l)
		}
	}
	if _, err := Reduce(t.Context(), chain(2, Tau), Weak+1); err == nil {
		t.Error("an unknown equivalence was accepted")
	}
}

func TestSummarize(t *testing.T) {
	for steps, want := range map[string]Summary{
		"0 a 1, 0 a 1, 2 tau 2, 2 b 0, 2 b 1": {
			States: 3, Transitions: 5, SilentTransitions: 1, VisibleLabels: 2, ReachableStates: 2, Deadlocks: 1, Deterministic: true,
		},
		"0 a 1, 1 tau 0, 0 tau 1, 0 a 0": {
			States: 2, Transitions: 4, SilentTransitions: 2, VisibleLabels: 1, ReachableStates: 2, Divergent: true,
		},
	} {
		if got := must(Summarize(parse(steps))); got != want {
			t.Errorf("%s: got %+v, want %+v", steps, got, want)
		}
	}
}
