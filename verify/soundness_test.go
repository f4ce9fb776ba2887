package verify_test

import (
	"errors"
	"flag"
	"fmt"
	"testing"

	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

var pairs = flag.Int("pairs", 700, "random pairs for each language and relation")

func nearMiss(seed int, language processtest.Language, relation model.Relation) *model.Claim {
	left, right := processtest.Seeded(seed, language).NearMiss()
	return &model.Claim{Name: model.N("c"), Terms: []model.Term{left, right}, Relations: []model.Relation{relation}}
}

func forEachKind(t *testing.T, test func(*testing.T, processtest.Language, model.Relation)) {
	for _, language := range []processtest.Language{processtest.Networks, processtest.Static, processtest.Mobile} {
		for _, relation := range []model.Relation{model.Strong, model.Weak} {
			t.Run(language.String()+relation.Format(model.ASCII), func(t *testing.T) {
				t.Parallel()
				test(t, language, relation)
			})
		}
	}
}

func schema(t *testing.T, claim *model.Claim) *space.Problem {
	t.Helper()
	family, err := space.StepFamily(&model.Model{}, claim.Steps()[0])
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema()
}

// provedBy runs every prover, and fails if the checker rejects what one finds.
func provedBy(t *testing.T, claim *model.Claim) (methods []string) {
	p := schema(t, claim)
	for _, prover := range verify.Provers {
		cert := prover.Prove(t.Context(), prove.Task{Goal: p.Goal, Size: p.Size, Provers: verify.Provers}).Certificate
		if cert == nil {
			continue
		}
		if err := certificate.Check(t.Context(), p.Goal, cert); err != nil {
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
			w, err := witness.NewSearch(p.Systems(p.Sendable(0, p.EnoughValues(2)), 0)).Deepen(t.Context(), 3, 300)
			switch {
			case err != nil && !errors.Is(err, space.ErrTooLarge):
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
			w := check(t, m, claim, verify.Options{Bounds: verify.Bounds{Depth: 2, Values: 2}, States: 300, Brief: true}).Steps[0].Witness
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
