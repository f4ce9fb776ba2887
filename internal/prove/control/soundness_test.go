package control_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

var claims = flag.Int("claims", 60, "random claims of each kind")

var relations = []model.Relation{certificate.Strong: model.Strong, certificate.Weak: model.Weak, certificate.Simulation: model.Refines}

func randomProtocols(t *testing.T, seed int) []model.Term {
	left, right := processtest.Protocols(seed)
	return read(t, "claim c: "+left+" ~~ "+right).Claims[0].Terms
}

// protocolsWhere draws protocols until their text passes a test, which may rewrite it.
func protocolsWhere(test func(left, right string) (claim string, ok bool)) func(*testing.T, int) []model.Term {
	return func(t *testing.T, seed int) []model.Term {
		for next := seed * 1000; ; next++ {
			if claim, ok := test(processtest.Protocols(next)); ok {
				return read(t, "claim c: "+claim).Claims[0].Terms
			}
		}
	}
}

var (
	randomRepeaters = protocolsWhere(func(left, right string) (string, bool) {
		return left + " ~~ " + right, strings.Contains(left+right, "lose t") && len(left+right) < 200
	})
	randomLocks = protocolsWhere(func(left, right string) (string, bool) {
		return left + " ~~ " + right, strings.Contains(left, "lock0") && !strings.Contains(left, "lock1") && strings.HasPrefix(right, "a ?*")
	})
	randomFilters = protocolsWhere(func(left, right string) (string, bool) {
		claim := comparison.ReplaceAllString(left+" ~~ "+right, "if valid $1 ")
		return claim, strings.Contains(claim, "valid") && len(claim) < 300
	})
	// These carry channels in the place of values, beside a test by a predicate.
	randomReplies = protocolsWhere(func(left, right string) (string, bool) {
		const filter = " | d ? z. if valid z then d ! z"
		claim := delivery.ReplaceAllString(left+filter+" ~~ "+right+filter, "$1 ! n")
		return claim, strings.Contains(left, "cell") && len(claim) < 400
	})
)

var (
	comparison = regexp.MustCompile(`if (x\d+) = m `)
	delivery   = regexp.MustCompile(`\bb ! (\w+)`)
)

// explorerRefutes looks deeper than the reference interpreter can.
func explorerRefutes(t *testing.T, step model.Step) bool {
	family, err := space.StepFamily(nil, &model.Model{}, step)
	if err != nil {
		t.Fatal(err)
	}
	p := firstCase(family)
	w, err := witness.NewSearch(system.Of(p, p.Sendable(0, 2), 0)).Deepen(t.Context(), 5, 400)
	if err != nil && !errors.Is(err, stategraph.ErrTooLarge) {
		t.Fatal(err)
	}
	return w != nil
}

// referenceRefutes compares the sides for two actions. It keeps three copies of a
// packet, which is more than those can use, so that a repeater has finitely many states.
func referenceRefutes(t *testing.T, step model.Step) (refutes, sure bool) {
	sorts, err := (&model.Model{}).Sorts(step.Left, step.Right)
	if err != nil {
		t.Fatal(err)
	}
	o := processtest.Observer{Depth: 2, Weak: step.Relation.IsWeak(), Levels: map[string]int{"v1": 0}, Cap: 3}
	if len(sorts.Predicates) > 0 {
		o.Levels["v2"], o.Holds = 0, func(_, value string) bool { return value != "v2" }
	}
	for name, sort := range sorts.Of {
		o.Levels[name] = sort.Level
	}
	var sides [2]*lts.LTS
	for i, term := range []model.Term{step.Left, step.Right} {
		if sides[i] = o.LTS(term, 100); sides[i] == nil {
			return false, false
		}
	}
	var d *lts.Difference
	switch step.Relation {
	case model.Refines:
		d, err = lts.ComparePreorder(t.Context(), sides[0], sides[1], lts.WeakTraceInclusion, lts.PreorderOptions{})
	case model.Weak:
		d, err = lts.Compare(t.Context(), sides[0], sides[1], lts.Weak)
	default:
		d, err = lts.Compare(t.Context(), sides[0], sides[1], lts.Strong)
	}
	if err != nil {
		t.Fatal(err)
	}
	return d != nil, true
}

// hold fails if a step that the kernel has accepted is false, and reports whether the reference could tell.
func hold(t *testing.T, step model.Step) bool {
	refuted, sure := referenceRefutes(t, step)
	if refuted || explorerRefutes(t, step) {
		t.Fatalf("the kernel accepts the false claim %s", step.Format(model.ASCII))
	}
	return sure
}

func nearMisses(l processtest.Language) func(*testing.T, int) []model.Term {
	return func(_ *testing.T, seed int) []model.Term {
		left, right := processtest.Seeded(seed, l).NearMiss()
		return []model.Term{left, right}
	}
}

func TestProvedClaimsHoldOfTheReference(t *testing.T) {
	periodic := func(c *certificate.Bisimulation) bool { return len(c.Periods) > 0 }
	guarded := func(c *certificate.Bisimulation) bool {
		return slices.ContainsFunc(c.Periods, func(p certificate.Period) bool { return len(p.Guards) > 0 })
	}
	for _, kind := range []struct {
		name     string
		prover   prove.Prover
		generate func(*testing.T, int) []model.Term
		// uses picks the proofs that need what is tested.
		uses func(*certificate.Bisimulation) bool
	}{
		{"periods", control.Prover{}, randomProtocols, periodic},
		{"guards", control.Prover{}, randomRepeaters, guarded},
		{"invariants", control.Pooling{}, randomLocks, func(c *certificate.Bisimulation) bool { return len(c.Invariant) > 0 }},
		{"networks", control.Prover{}, nearMisses(processtest.Networks), periodic},
		{"mobile", control.Prover{}, nearMisses(processtest.Mobile), periodic},
		{"replies", control.Prover{}, randomReplies, periodic},
		{"predicates", control.Prover{}, randomFilters, periodic},
	} {
		t.Run(kind.name, func(t *testing.T) {
			proved, using, judged := 0, 0, 0
			for seed := range *claims {
				// Few random protocols are strongly bisimilar.
				claim := &model.Claim{Terms: kind.generate(t, seed), Relations: []model.Relation{relations[min(seed%7, 1+seed%3/2)]}}
				_, a := attemptBy(t, kind.prover, &model.Model{}, claim, prove.Quick)
				if c, ok := a.Certificate.(*certificate.Bisimulation); ok {
					proved++
					sure := hold(t, claim.Steps()[0])
					if kind.uses(c) {
						using++
						if sure {
							judged++
						}
					}
				}
			}
			t.Logf("%d of %d proved, %d with the feature, of which the reference could judge %d", proved, *claims, using, judged)
			if judged < *claims/30 {
				t.Error("too few claims use the method")
			}
		})
	}
}

// TestMutantsProveOnlyTruths changes certificates at random, and offers them for
// each relation. To get certificates that nearly fit a false claim, it also offers
// a simulation for a bisimulation.
func TestMutantsProveOnlyTruths(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	accepted, rejected := 0, 0
	for seed := range *claims / 2 {
		terms := randomProtocols(t, seed)
		g, a := attempt(t, &model.Model{}, &model.Claim{Terms: terms, Relations: relations[1+seed%2:][:1]}, prove.Quick)
		if a.Certificate == nil {
			continue
		}
		mutants := []certificate.Certificate{a.Certificate}
		for range 20 {
			mutants = append(mutants, processtest.Mutate(mutants[random.IntN(min(len(mutants), 4))], random))
		}
		for relation, spelt := range relations {
			goal, held := &certificate.Goal{U: g.U, Blocks: g.Blocks, Relation: certificate.Relation(relation)}, false
			for _, mutant := range mutants {
				if processtest.Check(t.Context(), goal, mutant) != nil {
					rejected++
					continue
				}
				accepted++
				if !held {
					hold(t, model.Step{Left: terms[0], Relation: spelt, Right: terms[1]})
					held = true
				}
			}
		}
	}
	t.Logf("%d accepted, %d rejected", accepted, rejected)
	if accepted == 0 || rejected < accepted {
		t.Error("the mutants do not test the checker")
	}
}

func TestAFailedSearchNamesThePairAndTheMove(t *testing.T) {
	m := read(t, "claim c: new l. (l ! u | a ?* x. l ? _. b ! x) ~~ a -> b")
	g, a := attempt(t, m, m.Claims[0], prove.Quick)
	if a.Certificate != nil || a.Spent || a.Obstacle == nil {
		t.Fatalf("got %+v", a)
	}
	if o := a.Obstacle; o.Side != 1 || o.Action.Direction != calculus.Out || g.U.Text(o.Action.Channel) != "b" ||
		model.Format(o.Pair[0], model.ASCII) != "new l. (l ? _. b ! v1 | a ?* x. l ? _. b ! x)" {
		t.Errorf("got %s", spell(o))
	}
}
