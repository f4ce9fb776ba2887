package derive

import (
	"math/rand/v2"
	"testing"

	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/upto"
	"thornx/internal/testkit/processtest"
	"thornx/internal/testkit/schematest"
	"thornx/model"
)

func TestProvedClaimsHoldOfTheReference(t *testing.T) {
	counts, compared := map[string]int{}, 0
	for seed := *firstSeed; seed < *firstSeed+*claims; seed++ {
		s := schematest.Seeded(seed)
		m, step, _ := randomClaim(t, s)
		provers := [][]prove.Prover{fewProvers, fewProvers, {upto.Context{}}, allProvers}[seed%4]
		g := goalOf(t, m, step)
		if start := g.Start(); start[0].Equal(start[1]) {
			continue
		}
		if cert := derived(t, taskOf(g, provers)).Certificate; cert != nil && holdAgainstReference(t, s, step, 2) {
			used := map[string]bool{}
			means(g.U, cert, used)
			for name := range used {
				counts[name]++
			}
			compared++
		}
	}
	t.Logf("%d of %d claims were proved and compared: %v", compared, *claims, counts)
	for _, name := range []string{"Pruning", "Inlining", "Parallel", "Prefix", "Distribution", "unshared relation", "catching up"} {
		if counts[name] == 0 {
			t.Errorf("no claim used %s", name)
		}
	}
}

// TestEveryRuleIsSound applies each rule that the search would consider, where the search
// itself stops at the first that works. The premises may have any proof.
func TestEveryRuleIsSound(t *testing.T) {
	counts := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*claims/2; seed++ {
		s := schematest.Seeded(seed)
		m, step, _ := randomClaim(t, s)
		g := goalOf(t, m, step)
		// Whether it is true or not, the claim is a lemma for itself.
		search := &search{ctx: t.Context(), task: taskOf(g, fewProvers), lemmas: []Lemma{{Name: "c", Goal: goalOf(t, m, step)}}}
		used := map[string]bool{}
		rules := []certificate.Inference{certificate.Unsharing, certificate.Inlining}
		for st := range search.steps(g, branch{guesses: 1}) {
			rules = append(rules, st.rule)
		}
		for _, rule := range rules {
			if d := complete(t, g, rule); d != nil && processtest.Check(t.Context(), g, d) == nil {
				means(g.U, &certificate.Derivation{Rule: rule}, used)
			}
		}
		if len(used) > 0 && holdAgainstReference(t, s, step, 2) {
			for name := range used {
				counts[name]++
			}
		}
	}
	t.Log(counts)
	for _, name := range []string{"Unsharing", "Restriction", "Triggering", "Settling", "Replacement", "Induction", "Itemwise"} {
		if counts[name] == 0 {
			t.Errorf("no claim used %s", name)
		}
	}
}

// complete proves the premises of a rule that changes the goal, or returns nil.
func complete(t *testing.T, g *certificate.Goal, rule certificate.Inference) *certificate.Derivation {
	premises, err := g.Premises(rule)
	if err != nil {
		return nil
	}
	d := &certificate.Derivation{Rule: rule}
	for _, premise := range premises {
		if _, law := rule.(certificate.Law); law && premise.Start().Equal(g.Start()) {
			return nil
		}
		s := &search{ctx: t.Context(), task: taskOf(premise, fewProvers), known: map[string]*record{}}
		s.allow(10)
		proof := s.solve(premise, branch{guesses: 1})
		if proof == nil {
			return nil
		}
		d.Proofs = append(d.Proofs, proof)
	}
	return d
}

// TestMutatedCertificates changes a valid certificate at random, and offers it for
// neighbours of its goal. The kernel must not panic, and what it accepts must be true.
func TestMutatedCertificates(t *testing.T) {
	const mutants = 20
	accepted, rejected, random := 0, 0, rand.New(rand.NewPCG(1, 2))
	for seed := *firstSeed; seed < *firstSeed+*claims/2; seed++ {
		s := schematest.Seeded(seed)
		m, step, other := randomClaim(t, s)
		family, err := space.NewFamily(nil, m, true, step.Left, step.Right, other.Right)
		if err != nil {
			t.Fatal(err)
		}
		all, terms := family.Schema().Goal, []model.Term{step.Left, step.Right, other.Right}
		decide(all.U)
		goal := func(left, right int, relation certificate.Relation) *certificate.Goal {
			return &certificate.Goal{U: all.U, Blocks: []calculus.Block{all.Blocks[left], all.Blocks[right]}, Relation: relation}
		}
		valid := derived(t, taskOf(goal(0, 1, certificate.Relation(1+s.IntN(2))), fewProvers)).Certificate
		if valid == nil {
			continue
		}
		judged := map[[3]int]bool{}
		for range mutants {
			left, right, relation := s.IntN(3), s.IntN(3), s.IntN(3)
			if s.IntN(2) == 0 || left == right {
				left, right = 0, 1
			}
			g, cert := goal(left, right, certificate.Relation(relation)), valid
			for range s.IntN(3) {
				cert = processtest.Mutate(cert, random)
			}
			if d, ok := cert.(*certificate.Derivation); ok && s.IntN(2) == 0 {
				if repaired := complete(t, g, d.Rule); repaired != nil {
					cert = repaired
				}
			}
			if processtest.Check(t.Context(), g, cert) != nil {
				rejected++
				continue
			}
			if accepted++; !judged[[3]int{left, right, relation}] {
				judged[[3]int{left, right, relation}] = true
				relations := []model.Relation{model.Strong, model.Weak, model.Refines}
				holdAgainstReference(t, s, model.Step{Left: terms[left], Relation: relations[relation], Right: terms[right]}, 1)
			}
		}
	}
	t.Logf("%d mutants were accepted, and %d rejected", accepted, rejected)
	if accepted == 0 || rejected < accepted {
		t.Error("the mutants are no near misses")
	}
}
