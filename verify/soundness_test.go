package verify_test

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"

	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

var pairs = flag.Int("pairs", 280, "random pairs for each language and relation")

func nearMiss(seed int, language processtest.Language, relation model.Relation) *model.Claim {
	left, right := processtest.Seeded(seed, language).NearMiss()
	return &model.Claim{Name: model.N("c"), Terms: []model.Term{left, right}, Relations: []model.Relation{relation}}
}

func forEachKind(t *testing.T, test func(*testing.T, processtest.Language, model.Relation)) {
	for _, language := range []processtest.Language{processtest.Networks, processtest.Static, processtest.Mobile, processtest.Filtering} {
		for _, relation := range []model.Relation{model.Strong, model.Weak, model.Refines} {
			t.Run(language.String()+relation.Format(model.ASCII), func(t *testing.T) {
				t.Parallel()
				test(t, language, relation)
			})
		}
	}
}

func schema(t *testing.T, claim *model.Claim) *space.Problem {
	t.Helper()
	return problemOf(t, claim.Relations[0], claim.Terms...)
}

// problemOf expands terms in one universe, where a predicate holds of every named value.
func problemOf(t *testing.T, relation model.Relation, terms ...model.Term) *space.Problem {
	t.Helper()
	family, err := space.NewFamily(nil, &model.Model{}, relation.IsWeak(), terms...)
	if err != nil {
		t.Fatal(err)
	}
	p, err := family.Typical(space.Instance{})
	if err != nil {
		t.Fatal(err)
	}
	if relation.IsRefinement() {
		p.Relation = certificate.Simulation
	}
	return p
}

// provedBy runs every prover, and fails if the checker rejects what one finds.
func provedBy(t *testing.T, claim *model.Claim) (methods []string) {
	p := schema(t, claim)
	for _, prover := range verify.Provers {
		cert := prover.Prove(t.Context(), prove.Task{Goal: p.Goal, Size: p.Size, Provers: verify.Provers}).Certificate
		if cert == nil {
			continue
		}
		if err := processtest.Check(t.Context(), p.Goal, cert); err != nil {
			t.Fatalf("%s: %T: %v", claim.Format(model.ASCII), prover, err)
		}
		methods = append(methods, fmt.Sprintf("%T", prover))
	}
	return methods
}

func TestNothingIsBothProvedAndRefuted(t *testing.T) {
	forEachKind(t, func(t *testing.T, language processtest.Language, relation model.Relation) {
		proved, refuted := 0, 0
		for seed := range *pairs {
			claim := nearMiss(seed, language, relation)
			methods, p := provedBy(t, claim), schema(t, claim)
			w, err := witness.NewSearch(system.Of(p, p.Sendable(0, stategraph.EnoughValues(p, 2)), 0)).Deepen(t.Context(), 3, 300)
			switch {
			case err != nil && !errors.Is(err, stategraph.ErrTooLarge):
				t.Fatalf("%s: %v", claim.Format(model.ASCII), err)
			case w != nil && methods != nil:
				t.Fatalf("%s is proved by %v and refuted by %v", claim.Format(model.ASCII), methods, w.Formula)
			case w != nil:
				refuted++
			case methods != nil:
				proved++
			}
		}
		t.Logf("%d proved, %d refuted of %d", proved, refuted, *pairs)
		if proved < *pairs/20 || refuted < *pairs/20 {
			t.Errorf("the pairs are no near misses: %d proved, %d refuted", proved, refuted)
		}
	})
}

// TestWitnessesHoldOfTheReference evaluates witnesses on the paper's rules, where
// a process is small enough for them.
func TestWitnessesHoldOfTheReference(t *testing.T) {
	forEachKind(t, func(t *testing.T, language processtest.Language, relation model.Relation) {
		held := 0
		for seed := range *pairs / 7 {
			claim, m := nearMiss(seed, language, relation), &model.Model{}
			r := check(t, m, claim, verify.Options{Bounds: verify.Bounds{Depth: 2, Values: 2}, States: 300, Brief: true}).Steps[0]
			w := r.Witness
			sorts, err := m.Sorts(claim.Terms...)
			if err != nil {
				t.Fatal(err)
			}
			o := processtest.Observer{Depth: 2, Weak: relation.IsWeak(), Levels: map[string]int{"v1": 0, "v2": 0}}
			for name, sort := range sorts.Of {
				o.Levels[name] = sort.Level
			}
			// A finite claim may have a witness beyond the depth.
			if w == nil || len(w.Story) > 2 {
				continue
			}
			o.Holds = func(predicate, value string) bool {
				return slices.Contains(slices.Concat(w.Truths, truths(r)), verify.Truth{Predicate: predicate, Value: value, Holds: true})
			}
			for _, truth := range w.Truths {
				o.Levels[truth.Value] = 0
			}
			if relation.IsRefinement() && (w.Side != verify.Left || w.Trace == nil) {
				t.Fatalf("%s: %v is no trace of the left", claim.Format(model.ASCII), w.Formula)
			}
			for i, side := range []verify.Side{verify.Left, verify.Right} {
				if l := o.LTS(claim.Terms[i], 60); l != nil {
					if held++; w.Formula.Holds(l) != (w.Side == side) {
						t.Fatalf("%s: %v is wrong about the %s", claim.Format(model.ASCII), w.Formula, side)
					}
				}
			}
		}
		if held < *pairs/70 {
			t.Errorf("only %d evaluations were possible", held)
		}
	})
}

func truths(r verify.StepResult) []verify.Truth {
	if r.Assignment == nil {
		return nil
	}
	return r.Assignment.Truths
}

// TestProofsHoldOfTheReference also sees that a difference which the reference finds is not missed.
func TestProofsHoldOfTheReference(t *testing.T) {
	forEachKind(t, func(t *testing.T, language processtest.Language, relation model.Relation) {
		held := 0
		for seed := range *pairs / 7 {
			claim := nearMiss(seed, language, relation)
			differ, sure := processtest.Differ(t, claim.Steps()[0], 2, 60)
			if !sure {
				continue
			}
			held++
			if r := check(t, &model.Model{}, claim, verify.Options{Bounds: verify.Bounds{Depth: 2}, Brief: true}); differ && r.Verdict != verify.Refuted {
				t.Fatalf("%s is false, but %s", claim.Format(model.ASCII), r.Verdict)
			}
		}
		if held < *pairs/70 {
			t.Errorf("the reference could judge only %d claims", held)
		}
	})
}

func TestFewNetworkClaimsAreUnknown(t *testing.T) {
	counts := map[verify.Verdict]int{}
	for seed := range *pairs / 2 {
		claim := nearMiss(seed, processtest.Networks, model.Weak)
		r := check(t, &model.Model{}, claim, verify.Options{Brief: !*defaults})
		if counts[r.Verdict]++; r.Verdict == verify.Unknown || r.Verdict == verify.Bounded {
			t.Log(r.Verdict, claim.Format(model.ASCII))
		}
	}
	t.Log(counts)
	if counts[verify.Unknown] > *pairs/2/20 {
		t.Errorf("more than 1 in 20 is unknown: %v", counts)
	}
}

var defaults = flag.Bool("defaults", false, "check random claims with the default limits, not the brief ones")
