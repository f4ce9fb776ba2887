package certificate_test

import (
	"strings"
	"testing"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/testkit/processtest"
)

// same proves the premises of a rule by normal form, or claims to.
func same(g *certificate.Goal, rule certificate.Inference) certificate.Certificate {
	d := &certificate.Derivation{Rule: rule}
	premises, _ := g.Premises(rule)
	for _, premise := range premises {
		d.Proofs = append(d.Proofs, &certificate.Bisimulation{Start: certificate.Sum{Context: premise.Start()[0]}})
	}
	return d
}

// TestForgeriesAreRejected offers, for each false claim, the certificate that one missing check would let through.
func TestForgeriesAreRejected(t *testing.T) {
	type forgery func(*certificate.Goal) certificate.Certificate
	by := func(rule certificate.Inference) forgery {
		return func(g *certificate.Goal) certificate.Certificate { return same(g, rule) }
	}
	for _, c := range []struct {
		claim, because string
		forge          forgery
	}{
		{"new t. (a -> t | t -> b) ~ a -> b", "does not hold of this relation", by(certificate.Inlining)},
		{"a ? x. Q ~ a ?* x. Q", "one kind", by(certificate.Prefix{})},
		{"a ? x. Q ~ b ? x. Q", "one channel", by(certificate.Prefix{})},
		{"a ? x. Q | a ? x. Q ~ a ? x. Q", "not two receivers", by(certificate.Prefix{})},
		{"a ? x. if x = m then Q ~ a ? x. 0", "premise 0", by(certificate.Prefix{})},
		{"a ? x. if valid x then 0 else Q ~ a ? x. 0", "premise 1", by(certificate.Prefix{})},
		{"par b <- bs. if b = a then Q ~ 0", "premise 0", by(certificate.Itemwise{List: "bs"})},
		{"Q | par b <- bs. b ! m ~ par b <- bs. b ! m", "differs in more", by(certificate.Itemwise{List: "bs"})},
		{"par b <- bs. b ! m ~ par b <- cs. b ! m", "differs in more", by(certificate.Itemwise{List: "bs"})},
		{"Q ~ 0", "a variable is active", func(g *certificate.Goal) certificate.Certificate { return loop(g.Start(), 1) }},
		{"new t. (t ! m | t -> b) ~ new t. t -> b", "no such part", by(certificate.Replacement{From: certificate.Selection{Private: []int{0}, Parts: []int{0}}})},
		{"a ? x. if x = m then Q ~ a ? x. 0", "premise 0", by(certificate.Replacement{From: certificate.Selection{Path: []int{0}, Parts: []int{0}}})},
		{"Q ~ 0", "no hypothesis", by(certificate.Hypothesis{})},
		{"Q | Q <= Q", "do not make up", func(g *certificate.Goal) certificate.Certificate {
			return same(g, certificate.Parallel{Context: g.Start()[1]})
		}},
		{"Q ~~ Q | Q", "do not make up", func(g *certificate.Goal) certificate.Certificate {
			return same(g, certificate.Parallel{Context: g.Start()[0]})
		}},
		{"a ! m ~ b ! m", "no such part", func(g *certificate.Goal) certificate.Certificate {
			return same(g, certificate.Replacement{From: certificate.Selection{Parts: []int{1}}, To: g.Start()[1]})
		}},
		{"Q | par b <- bs. b ! m ~ par b <- bs. b ! m", "premise 0: the goal is no hypothesis", func(*certificate.Goal) certificate.Certificate {
			assumed := &certificate.Derivation{Rule: certificate.Hypothesis{}}
			return &certificate.Derivation{Rule: certificate.Induction{List: "bs"}, Proofs: []certificate.Certificate{assumed, assumed}}
		}},
		{"Q ~~ Q | Q", "still active", func(g *certificate.Goal) certificate.Certificate {
			return loop(g.Start(), 2)
		}},
		{"par b <- bs. lose b ~~ 0", "do not match", func(g *certificate.Goal) certificate.Certificate {
			return loop(g.Start(), 0)
		}},
		{"0 ~ a ! m", "not in the closure", func(g *certificate.Goal) certificate.Certificate {
			packet := g.Start()[1]
			c := loop(certificate.Pair{packet, packet.Plus(packet)}, 0)
			c.Start.Context = multiset.Multiset{{ID: packet[0].ID, Count: -1}}
			return c
		}},
	} {
		g := problem(t, c.claim).Goal
		if err := processtest.Check(t.Context(), g, c.forge(g)); err == nil || !strings.Contains(err.Error(), c.because) {
			t.Errorf("%s: got %v, want a rejection that says %q", c.claim, err, c.because)
		}
	}
}

// What a new name can do silently, an item that a condition singles out may not.
func TestNoSweepPassesACondition(t *testing.T) {
	for body, applies := range map[string]bool{"0": true, "if b = a then Q": false} {
		g := problem(t, "par b <- bs. b ! m | par b <- bs. b ?* x. ("+body+") ~~ par b <- bs. b ?* x. ("+body+")").Goal
		start := g.Start()
		if _, ok := (certificate.Sweep{From: start[0], To: start[1]}).Ends(g.U, start[0]); ok != applies {
			t.Errorf("with the body %s, a sweep applies: %v", body, ok)
		}
	}
}

// A replacement may bring in f1 at a second sort, and a partition goes by the spelling of labels.
func TestExhaustionTellsNamesOfOneSpellingApart(t *testing.T) {
	g := problem(t, "0 ~ 0").Goal
	for side := range g.Blocks {
		g.Blocks[side].Parts = []*calculus.Part{g.U.Sender(g.U.Generic(0, side+2), g.U.Generic(1, side+1))}
	}
	if processtest.Check(t.Context(), g, &certificate.Exhaustion{Work: 1 << 20}) == nil {
		t.Error("packets on two distinct channels are taken to be bisimilar")
	}
}
