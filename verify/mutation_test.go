package verify_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

// accepts counts a panic as a rejection, as it gives no verdict, and returns it too.
func accepts(t *testing.T, g *certificate.Goal, c certificate.Certificate) (ok bool, crash string) {
	err := processtest.Check(t.Context(), g, c)
	if _, fault := errors.AsType[*budget.Fault](err); fault {
		crash = err.Error()
	}
	return err == nil, crash
}

// TestMutantsProveOnlyTruths takes each prover's certificate for a true claim,
// changes it at random, and offers it for claims nearby: the same sides in each
// relation and order, and one side against a changed other. Whatever the kernel
// accepts must be true by the reference interpreter.
func TestMutantsProveOnlyTruths(t *testing.T) {
	forEachKind(t, func(t *testing.T, language processtest.Language, relation model.Relation) {
		random := rand.New(rand.NewPCG(3, uint64(language)))
		falsehoods, accepted := 0, 0
		for seed := range *pairs / 4 {
			claim := nearMiss(seed, language, relation)
			left, right := claim.Terms[0], claim.Terms[1]
			other := model.Par(right, &model.Send{Channel: model.N("a"), Value: model.N("m")})
			terms := []model.Term{left, right, other}
			p := problemOf(t, relation, terms...)
			goal := func(i, j int, r certificate.Relation) *certificate.Goal {
				return &certificate.Goal{U: p.U, Blocks: append(p.Blocks[i:i+1:i+1], p.Blocks[j]), Relation: r}
			}
			var mutants []certificate.Certificate
			for _, prover := range verify.Provers {
				g := goal(0, 1, p.Relation)
				if c := prover.Prove(t.Context(), prove.Task{Goal: g, Size: g.Size(), Provers: verify.Provers}).Certificate; c != nil {
					mutants = append(mutants, c)
					for range 6 {
						mutants = append(mutants, processtest.Mutate(mutants[len(mutants)-1-random.IntN(2)%len(mutants)], random))
					}
				}
			}
			if mutants == nil {
				continue
			}
			for _, sides := range [][2]int{{0, 1}, {1, 0}, {0, 2}, {2, 0}} {
				for r, spelt := range []model.Relation{certificate.Strong: model.Strong, certificate.Weak: model.Weak, certificate.Simulation: model.Refines} {
					step, g := model.Step{Left: terms[sides[0]], Relation: spelt, Right: terms[sides[1]]}, goal(sides[0], sides[1], certificate.Relation(r))
					someAccepted := false
					for _, mutant := range mutants {
						ok, crash := accepts(t, g, mutant)
						if someAccepted = someAccepted || ok; crash != "" {
							t.Errorf("%s: the kernel panics on a %T: %s", step.Format(model.ASCII), mutant, crash)
						}
					}
					if !someAccepted {
						falsehoods++
						continue
					}
					accepted++
					if differ, _ := processtest.DifferWhere(t, step, 2, 40, true); differ {
						t.Fatalf("the kernel accepts the false claim %s", step.Format(model.ASCII))
					}
				}
			}
		}
		if falsehoods == 0 || accepted == 0 {
			t.Errorf("mutants were rejected for %d claims, and accepted for %d", falsehoods, accepted)
		}
	})
}
