package derive

import (
	"flag"
	"fmt"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/prove/sums"
	"thornx/internal/prove/upto"
	"thornx/internal/testkit/processtest"
	"thornx/internal/testkit/schematest"
	"thornx/model"
)

var (
	claims    = flag.Int("claims", 200, "random claims in each test")
	firstSeed = flag.Int("seed", 0, "the seed of the first random claim")
)

var (
	allProvers = []prove.Prover{upto.NormalForm{}, upto.Context{}, sums.Prover{}, upto.Expansion{}, control.Prover{}}
	// With few provers, the rules do more of the work.
	fewProvers = []prove.Prover{upto.NormalForm{}}
)

func read(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	return m
}

// goalOf expands a step. If it tests by a predicate, the value m satisfies that.
func goalOf(tb testing.TB, m *model.Model, step model.Step) *certificate.Goal {
	tb.Helper()
	family, err := space.StepFamily(nil, m, step)
	if err != nil {
		tb.Fatal(err)
	}
	g := family.Schema().Goal
	decide(g.U)
	return g
}

func decide(u *calculus.Universe) { u.Decide(u.FreeName("m", 0), u.Combinations()[0]) }

func taskOf(g *certificate.Goal, provers []prove.Prover) prove.Task {
	return prove.Task{Goal: g, Size: g.Size(), Provers: provers}
}

// derived searches for a derivation, and fails if the kernel rejects what it finds.
func derived(tb testing.TB, t prove.Task) prove.Attempt {
	tb.Helper()
	a := Prover{}.Prove(tb.Context(), t)
	if a.Certificate != nil {
		if err := processtest.Check(tb.Context(), t.Goal, a.Certificate); err != nil {
			tb.Fatalf("the kernel rejects the derivation: %v", err)
		}
	}
	return a
}

// randomClaim has two steps with one left side, of which the second is most often false.
func randomClaim(tb testing.TB, s *schematest.Source) (m *model.Model, step, other model.Step) {
	tb.Helper()
	left, right := s.Pair()
	relation := []string{"~", "~~", "~~", "<="}[s.IntN(4)]
	extra := []string{"a ! m", "Q", "lose a", "par c <- bs. c ! m"}[s.IntN(4)]
	m = read(tb, fmt.Sprintf("values m %s claim c: %s %s %s claim d: %[2]s %[3]s %[4]s | %s", schematest.Variables, left, relation, right, extra))
	return m, m.Claims[0].Steps()[0], m.Claims[1].Steps()[0]
}

// holdAgainstReference fails if a random instance of a proved step is false, and reports whether any was small enough.
func holdAgainstReference(t *testing.T, s *schematest.Source, step model.Step, instances int) (compared bool) {
	t.Helper()
	for range instances {
		instance, err := s.Instance(true)
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := instance.Judge(t.Context(), step)
		if err != nil || outcome == schematest.Fails {
			t.Fatalf("%s\nis proved, but false for %v (%v)", step.Format(model.ASCII), instance, err)
		}
		compared = compared || outcome == schematest.Holds
	}
	return compared
}

// means adds the names of the rules that a certificate uses.
func means(u *calculus.Universe, cert certificate.Certificate, used map[string]bool) {
	switch cert := cert.(type) {
	case *certificate.Derivation:
		name := fmt.Sprintf("%T", cert.Rule)[len("certificate."):]
		if law, ok := cert.Rule.(certificate.Law); ok {
			name = [...]string{"Pruning", "Unsharing", "Inlining", "Distribution"}[law]
		}
		used[name] = true
		for _, proof := range cert.Proofs {
			means(u, proof, used)
		}
	case *certificate.Bisimulation:
		for _, base := range cert.Bases {
			if base.Lemma != nil {
				used["lemma pair"] = true
				means(u, base.Lemma, used)
			}
			for _, answer := range base.Answers {
				catchesUp := base.Pair.Open(u, 0) || base.Pair.Open(u, 1)
				for name, applies := range map[string]bool{"unshared relation": cert.Unshared, "catching up": catchesUp, "sweep": len(answer.Sweeps) > 0} {
					if applies {
						used[name] = true
					}
				}
			}
		}
	}
}
