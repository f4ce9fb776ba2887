package stategraph_test

import (
	"errors"
	"flag"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

var plans = flag.Int("plans", 300, "random processes to make plans of")

func generate(t *testing.T, s *system.System, states int) (stategraph.Generated, bool) {
	t.Helper()
	g, err := stategraph.Generate(t.Context(), s, stategraph.Limits{States: states})
	if err != nil && !errors.Is(err, stategraph.ErrTooLarge) {
		t.Fatal(err)
	}
	return g, err == nil
}

// unplanned returns the molecules of a term beside the observer of its plan, with no net, reduction or cap.
func unplanned(p *space.Problem, planned *system.System) *system.System {
	p = p.Fork()
	return &system.System{U: p.U, Observer: planned.Observer, Start: p.U.Process(p.Blocks[0])}
}

// TestPlansStandForTheProcess covers nets of molecules, narrowed observers and packed states.
// A plan with no cap is bisimilar to the process, and so has its traces. One with a cap has no other traces.
func TestPlansStandForTheProcess(t *testing.T) {
	seen := map[string]int{}
	for seed := range *plans {
		term, weak := processtest.Seeded(seed, languages[min(seed%4, 2)]).Term(), seed%5 > 0
		p := problem(t, weak, term)
		choice := plan.Choose(p, plan.Bounds{Depth: 2 + seed%2, Cap: seed % 3})
		choice.Stop, choice.Reduce = plan.Always, true
		if seed%7 < 2 && len(p.Channels) > 1 {
			choice.Channels = p.Channels[1:]
		}
		s := (&plan.Planner{Problem: p}).Plan(choice).Systems[0]
		got, whole := generate(t, s, 1000)
		if !whole {
			continue
		}
		if stepped, exact := explore(s, 100_000); s.Copies == 0 && exact == got.Capped {
			t.Fatalf("%s: only one explorer meets a cap", model.Format(term, model.ASCII))
		} else {
			requireEquivalent(t, term, got.LTS, stepped, lts.Strong)
		}
		plain := unplanned(p, s)
		if got.Capped {
			// With these caps the molecules have more traces than the plan, and still only true ones.
			plain.Atoms = 14
		}
		want, _ := explore(plain, 600)
		switch {
		case want == nil:
			continue
		case got.Capped:
			if d, err := lts.ComparePreorder(t.Context(), got.LTS, want, lts.WeakTraceInclusion, lts.PreorderOptions{}); d != nil || err != nil {
				t.Fatalf("%s: a cap adds the trace %v (%v)", model.Format(term, model.ASCII), d, err)
			}
			seen["capped"]++
		case weak:
			requireEquivalent(t, term, got.LTS, want, lts.Weak)
		default:
			requireEquivalent(t, term, got.LTS, want, lts.Strong)
		}
		if s.Contents != nil {
			seen["molecules"]++
		}
		if s.Observer.Allow != nil {
			seen["narrowed"]++
		}
	}
	for _, kind := range []string{"capped", "molecules", "narrowed"} {
		if seen[kind] < *plans/100 {
			t.Errorf("only %d plans were %s", seen[kind], kind)
		}
	}
}

func planOf(t *testing.T, text string, weak bool, bounds plan.Bounds) *plan.Plan {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("process p = "+text))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.NewFamily(nil, m, weak, m.Processes[0].Body)
	if err != nil {
		t.Fatal(err)
	}
	p := family.Schema()
	return (&plan.Planner{Problem: p}).Plan(plan.Choose(p, bounds))
}

func TestMobileProcessesGetTheExactReductions(t *testing.T) {
	for _, text := range []string{
		"a ?* r. r ! m | new t. (b -> t | duplose t | t -> c)",
		"a ?* x. new k. (k ! x | k => [k, b])",
		"new g. (g ! m | g ?* x. new t. (t ! x | g ! x)) | a ?* r. r ! m",
	} {
		s := planOf(t, text, true, plan.Bounds{Depth: 3}).Systems[0]
		if g, whole := generate(t, s, 50_000); !whole || g.Capped {
			t.Errorf("%s needs a cap", text)
		}
	}
}

// TestCountersOutgrowTheirFields fills a counter far past the depth, from which the first width is guessed.
func TestCountersOutgrowTheirFields(t *testing.T) {
	const text = "new t u w. (t ! m | t => [u, u, u] | u => [w, w, w] | w => [b, b, b]) | c1 ! m | c2 ! m | c3 ! m | " +
		"d1 ? x. d2 ? x. d3 ? x. d4 ? x. d5 ? x. d6 ? x. d7 ? x. d8 ? x. d9 ? x. d10 ? x. d11 ? x. d12 ? x. d13 ? x. d14 ? x. 0"
	s := planOf(t, text, false, plan.Bounds{Values: space.NoValues}).Systems[0]
	got, _ := generate(t, s, 1_000_000)
	want, _ := explore(s, 1_000_000)
	if got.LTS.States != want.States || len(got.LTS.Transitions) != len(want.Transitions) {
		t.Errorf("%d states and %d transitions, not %d and %d", got.LTS.States, len(got.LTS.Transitions), want.States, len(want.Transitions))
	}
}
