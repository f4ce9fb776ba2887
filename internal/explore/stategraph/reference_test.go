package stategraph_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/testkit/modeltest"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatal(args ...any)
	Fatalf(format string, args ...any)
}

func problem(t failer, weak bool, term model.Term) *space.Problem {
	t.Helper()
	family, err := space.NewFamily(nil, &model.Model{}, weak, term)
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema()
}

// explore returns the LTS of s and whether it is exact, or nil if it is large.
func explore(s *system.System, states int) (*lts.LTS, bool) {
	g := stategraph.NewGraph(s)
	if g.Explore(context.Background(), states, nil) != nil {
		return nil, false
	}
	return g.LTS(), g.Exact()
}

func reference(s *system.System, term model.Term, limit, states int) *lts.LTS {
	o := processtest.Observer{Depth: s.Observer.Depth, Weak: s.Observer.Weak, Levels: map[string]int{}, Cap: limit}
	for _, n := range append(s.Observer.Channels[:len(s.Observer.Channels):len(s.Observer.Channels)], s.Observer.Values...) {
		o.Levels[s.U.Text(n)] = s.U.Info(n).Level
	}
	return o.LTS(term, states)
}

func requireEquivalent(t failer, term model.Term, ours, theirs *lts.LTS, e lts.Equivalence) {
	t.Helper()
	d, err := lts.Compare(context.Background(), ours, theirs, e)
	if err != nil {
		t.Fatal(err)
	}
	if d != nil {
		t.Fatalf("%s: %v holds of ours: %t", model.Format(term, model.ASCII), d.Formula, d.Left)
	}
}

var languages = []processtest.Language{processtest.Networks, processtest.Static, processtest.Mobile}

func TestNetsAndMoleculesFollowThePapersRules(t *testing.T) {
	for _, language := range languages {
		t.Run(language.String(), rapid.MakeCheck(func(t *rapid.T) {
			term := processtest.Drawn(t, language).Term()
			p := problem(t, false, term)
			p.U.Literal = rapid.Bool().Draw(t, "literal")
			s := system.Of(p, p.Sendable(0, 2), 3)[0]
			want := reference(s, term, 0, 3000)
			if want == nil {
				t.Skip("the reference has too many states")
			}
			molecules := *s
			molecules.Net, molecules.Start = nil, p.U.Process(p.Blocks[0])
			for _, system := range []*system.System{s, &molecules} {
				got, _ := explore(system, 100_000)
				requireEquivalent(t, term, got, want, lts.Strong)
			}
		}))
	}
}

var reductions = map[string]reduce.Reductions{
	"abundant": {Abundant: true},
	"observed": {Observed: true},
	"quotient": {Quotient: true},
	"all":      system.AllReductions,
}

// TestReductionsAreExact holds each reduction against the reference, whose cap
// lies beyond what these small processes can tell.
func TestReductionsAreExact(t *testing.T) {
	used := map[string]int{}
	for seed := range 500 {
		term := processtest.Seeded(seed, languages[seed%2]).Term()
		p := problem(t, true, term)
		s := system.Of(p, p.Sendable(0, 1), 2)[0]
		var want *lts.LTS
		for name, with := range reductions {
			reduced := s.Reduced(with)
			reduced.Cap, reduced.Tight = 4, seed%4 < 2
			got, exact := explore(reduced, 300)
			if !exact {
				continue
			}
			if want == nil {
				if want = reference(s, term, 4, 150); want == nil {
					break
				}
			}
			requireEquivalent(t, term, got, want, lts.Weak)
			if got.States < want.States {
				used[name]++
			}
		}
	}
	for name := range reductions {
		if used[name] < 20 {
			t.Errorf("%s made only %d state spaces smaller", name, used[name])
		}
	}
}

// TestReductionsAgreeWithLargeCaps reaches deeper than the reference can.
func TestReductionsAgreeWithLargeCaps(t *testing.T) {
	compared := 0
	for seed := range 600 {
		term := processtest.Seeded(seed, languages[seed%2]).Term()
		p := problem(t, true, term)
		s := system.Of(p, p.Sendable(0, 1), 3)[0]
		reduced, plain := s.Reduced(system.AllReductions), s.Reduced(reduce.Reductions{})
		reduced.Cap, reduced.Tight, plain.Cap = 6, true, 9
		got, exact := explore(reduced, 2000)
		if want, _ := explore(plain, 2000); exact && want != nil {
			requireEquivalent(t, term, got, want, lts.Weak)
			compared++
		}
	}
	if compared < 300 {
		t.Errorf("only %d processes were small enough to compare", compared)
	}
}

func TestFiniteSystemsAndUncappedPlacesAreBounded(t *testing.T) {
	for seed := range 1500 {
		term := processtest.Seeded(seed, languages[seed%3]).Term()
		p := problem(t, true, term)
		s := system.Of(p, p.Sendable(0, 1), system.Unbounded)[0]
		if !stategraph.Finite(s) {
			if s.Observer.Depth = 1; s.Net == nil || s.Net.GrowsSilently() {
				continue
			}
		}
		if l, _ := explore(s, 200_000); l == nil {
			t.Fatalf("%s does not end at depth %d", model.Format(term, model.ASCII), s.Observer.Depth)
		}
	}
}
