package verify_test

import (
	"errors"
	"flag"
	"slices"
	"testing"

	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/testkit/datatest"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

var firstSeed = flag.Int("seed", 0, "the first seed of the random claims with data")

// referenceStates is more than most random terms have at a depth of 2.
const referenceStates = 200

func dataNearMiss(t *testing.T, seed int, relation string) (string, datatest.Observer, model.Step) {
	t.Helper()
	text := datatest.NearMiss(*firstSeed+seed, relation)
	m := read(t, text)
	sorts, err := m.Sorts(m.Claims[0].Terms...)
	if err != nil {
		t.Fatal(err)
	}
	return text, datatest.Observer{Model: m, Sorts: sorts, Depth: 2, Unnamed: 2}, m.Claims[0].Steps()[0]
}

func TestMovesOnDataAreThoseOfTheReference(t *testing.T) {
	t.Parallel()
	compared := 0
	for seed := range *pairs / 4 {
		text, o, step := dataNearMiss(t, seed, "~~")
		family, err := space.StepFamily(nil, o.Model, step)
		if err != nil {
			t.Fatal(err)
		}
		p := family.Schema()
		g, want := stategraph.NewGraph(system.Of(p, p.Sendable(0, o.Unnamed), o.Depth)[1]), o.LTS(step.Right, referenceStates)
		if want == nil || errors.Is(g.Explore(t.Context(), 20*referenceStates, nil), stategraph.ErrTooLarge) {
			continue
		}
		compared++
		if d, err := lts.Compare(t.Context(), g.LTS(), want, lts.Weak); d != nil || err != nil {
			t.Fatalf("seed %d:\n%s\nthe right side differs from the reference by %v (%v)", seed, text, d, err)
		}
	}
	if compared < *pairs/8 {
		t.Errorf("the reference could run only %d terms", compared)
	}
}

func TestVerdictsOnDataHoldOfTheReference(t *testing.T) {
	for _, relation := range []string{"~~", "<="} {
		t.Run(relation, func(t *testing.T) {
			t.Parallel()
			confirmed := map[verify.Verdict]int{}
			for seed := range *pairs / 8 {
				text, o, step := dataNearMiss(t, seed, relation)
				r := check(t, o.Model, o.Model.Claims[0], verify.Options{Bounds: verify.Bounds{Depth: 3}, States: 1000, Brief: true}).Steps[0]
				if agrees, sure := confirm(t, o, step, r); !sure {
					continue
				} else if !agrees {
					t.Fatalf("seed %d:\n%s\nis %s (%s), but not by the reference", seed, text, r.Verdict, r.Method)
				}
				confirmed[r.Verdict]++
			}
			t.Log(confirmed)
			if min(confirmed[verify.Proved], confirmed[verify.Refuted]) < *pairs/100 {
				t.Errorf("the pairs are no near misses: %v", confirmed)
			}
		})
	}
}

// confirm evaluates a witness on the reference, or else compares the sides there as deep as it can.
func confirm(t *testing.T, o datatest.Observer, step model.Step, r verify.StepResult) (agrees, sure bool) {
	t.Helper()
	if w := r.Witness; w != nil {
		var labels []string
		w.Formula.Format(func(label string) string {
			labels = append(labels, label)
			return label
		})
		o.Depth, o.Unnamed, o.Allow = len(labels), 6, func(label string) bool { return slices.Contains(labels, label) }
		left, right := o.LTS(step.Left, referenceStates), o.LTS(step.Right, referenceStates)
		sure = left != nil && right != nil
		return sure && w.Formula.Holds(left) == (w.Side == verify.Left) && w.Formula.Holds(right) == (w.Side == verify.Right), sure
	}
	for o.Depth = 1; o.Depth <= 3 && (r.Verdict == verify.Proved || r.Verdict == verify.Bounded && o.Depth <= r.Depth); o.Depth++ {
		left, right := o.LTS(step.Left, referenceStates), o.LTS(step.Right, referenceStates)
		if left == nil || right == nil {
			break
		}
		d, err := lts.Compare(t.Context(), left, right, lts.Weak)
		if step.Relation.IsRefinement() {
			d, err = lts.ComparePreorder(t.Context(), left, right, lts.WeakTraceInclusion, lts.PreorderOptions{})
		}
		if err != nil {
			t.Fatal(err)
		}
		if sure = true; d != nil {
			return false, true
		}
	}
	return true, sure
}
