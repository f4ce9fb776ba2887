package certificate_test

import (
	"slices"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/internal/prove"
	"thornx/internal/prove/sums"
	"thornx/internal/prove/upto"
	"thornx/internal/testkit/processtest"
)

func problem(t *testing.T, claim string) *space.Problem {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("variable Q claim c: "+claim))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.StepFamily(nil, m, m.Claims[0].Steps()[0])
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema()
}

// check holds c against the terms of p, as a strong or a weak claim.
func check(t *testing.T, p *space.Problem, c certificate.Certificate, weak bool) error {
	goal := &certificate.Goal{U: p.U, Blocks: p.Blocks}
	if weak {
		goal.Relation = certificate.Weak
	}
	return processtest.Check(t.Context(), goal, c)
}

func TestDamagedContextCertificatesAreRejected(t *testing.T) {
	const claim = "a -> b | b -> c | a -> c ~~ a -> b | b -> c"
	// longest returns the reply with the most steps.
	type cert = certificate.Bisimulation
	longest := func(c *cert) *certificate.Response {
		answers := c.Bases[0].Answers
		return &answers[slices.IndexFunc(answers, func(r certificate.Response) bool { return len(r.Steps) > 1 })]
	}
	for name, damage := range map[string]func(*cert){
		"no pairs":         func(c *cert) { c.Bases = nil },
		"no answers":       func(c *cert) { c.Bases[0].Answers = nil },
		"a move forgotten": func(c *cert) { c.Bases[0].Answers = c.Bases[0].Answers[1:] },
		"answers swapped":  func(c *cert) { slices.Reverse(c.Bases[0].Answers) },
		"a step missing":   func(c *cert) { r := longest(c); r.Steps = r.Steps[:1] },
		"steps reordered":  func(c *cert) { slices.Reverse(longest(c).Steps) },
		"no steps":         func(c *cert) { longest(c).Steps = nil },
		"an invented step": func(c *cert) { longest(c).Steps[1].Receiver.Atom++ },
		"no context":       func(c *cert) { longest(c).Sum.Context = nil },
		"an unknown pair":  func(c *cert) { longest(c).Sum.Bases = []certificate.Instance{{Index: 7}} },
		"another start":    func(c *cert) { c.Start = certificate.Sum{Context: c.Bases[0].Pair[0]} },
		"sides swapped":    func(c *cert) { slices.Reverse(c.Bases[0].Pair[:]) },
		"its own lemma":    func(c *cert) { c.Bases[0].Lemma = c },
	} {
		p := problem(t, claim)
		c, _ := upto.Search(p.Goal, upto.Limits{Work: 10_000, Silent: 8}).Certificate.(*cert)
		if c == nil || check(t, p, c, true) != nil {
			t.Fatal("there is no sound certificate to damage")
		}
		if check(t, p, c, false) == nil {
			t.Fatal("a weak proof passes for a strong one")
		}
		if damage(c); check(t, p, c, true) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

// loop returns the relation of one pair, in which each of so many moves leads back to that pair with no step.
func loop(pair certificate.Pair, moves int) *certificate.Bisimulation {
	itself := certificate.Sum{Bases: []certificate.Instance{{}}}
	return &certificate.Bisimulation{Start: itself, Bases: []certificate.Base{{Pair: pair, Answers: slices.Repeat([]certificate.Response{{Sum: itself}}, moves)}}}
}

// The relation {(τ.a◁m, 𝟎)} is a bisimulation up to weak bisimilarity, since the
// target of the silent step is weakly bisimilar to its source.
func TestUpToWeakBisimilarityIsRejected(t *testing.T) {
	p := problem(t, "new t. (t ! m | t ? x. a ! m) ~~ 0")
	pair := certificate.Pair{p.U.Process(p.Blocks[0]), nil}
	c := loop(pair, 1)
	if check(t, p, c, true) == nil {
		t.Error("accepted")
	}
	if upto.Search(p.Goal, upto.Limits{Work: 10_000, Silent: 8}).Certificate != nil {
		t.Error("the search finds a relation")
	}
}

func TestOnlyInertMovesRewriteTargets(t *testing.T) {
	for claim, inert := range map[string]bool{
		"new t. (t ! m | t ? x. a ! m) ~~ a ! m":                true,
		"new t. (t ! m | t ? x. a ! m) ~ a ! m":                 false,
		"new t. (t ! m | t ? x. a ! m | t ? x. b ! m) ~~ a ! m": false,
		"new t. (t ! m | t -> a | t -> b) ~~ a ! m":             false,
	} {
		p := problem(t, claim)
		left, right := p.U.Process(p.Blocks[0]), p.U.Process(p.Blocks[1])
		moves := slices.Collect(p.U.Moves(left, p.U.Knowing(nil)))
		step := moves[slices.IndexFunc(moves, func(r *calculus.Rule) bool { return p.U.After(left, r).Equal(right) })]
		c := &certificate.Bisimulation{Start: certificate.Sum{Context: right, Inert: certificate.Settling{{step.Move}}}}
		if err := check(t, p, c, p.Weak()); (err == nil) != inert {
			t.Errorf("%s: got %v", claim, err)
		}
	}
}

func TestAnActiveVariableIsNotTakenForStopped(t *testing.T) {
	p := problem(t, "Q ~ 0")
	c := loop(p.Start(), 0)
	if check(t, p, c, false) == nil {
		t.Error("accepted")
	}
}

func TestDamagedSumsCertificatesAreRejected(t *testing.T) {
	const claim = "new h t u d. (a -> h | h -> t | duplose t | t <-> u | u => [b, d]) ~~ new t. (a -> t | duplose t | t -> b)"
	place := func(p *space.Problem, n *net.Net, channel string) int32 {
		return int32(slices.IndexFunc(n.Places, func(packet net.Packet) bool { return p.U.Text(packet.Channel) == channel }))
	}
	// change alters every answer that the left side's moves get.
	change := func(c *certificate.Sums, f func(*certificate.Answer)) {
		for _, answers := range c.Answers {
			for i := range answers[0] {
				f(&answers[0][i])
			}
		}
	}
	for name, damage := range map[string]func(c *certificate.Sums, b int32){
		"no empty pair":       func(c *certificate.Sums, _ int32) { c.Pairs, c.Answers = c.Pairs[1:], c.Answers[1:] },
		"a pair missing":      func(c *certificate.Sums, _ int32) { c.Pairs, c.Answers = c.Pairs[:2], c.Answers[:2] },
		"inputs unanswered":   func(c *certificate.Sums, _ int32) { c.Answers[0][1] = nil },
		"another start":       func(c *certificate.Sums, _ int32) { c.Start = []int{1} },
		"a pair changed":      func(c *certificate.Sums, b int32) { c.Pairs[1][0] = multiset.Of(b) },
		"an output dropped":   func(c *certificate.Sums, b int32) { c.Quotients[0].Dropped = append(c.Quotients[0].Dropped, b) },
		"an output merged":    func(c *certificate.Sums, b int32) { c.Quotients[0].Classes[0] = append(c.Quotients[0].Classes[0], b) },
		"an output inlined":   func(c *certificate.Sums, b int32) { c.Quotients[0].Inlined = append(c.Quotients[0].Inlined, b) },
		"a choice inlined":    func(c *certificate.Sums, _ int32) { c.Quotients[1].Inlined = []int32{0} },
		"no such place":       func(c *certificate.Sums, _ int32) { c.Quotients[0].Dropped = []int32{99} },
		"merging not claimed": func(c *certificate.Sums, _ int32) { c.Quotients[0].Classes = nil },
		"no steps":            func(c *certificate.Sums, _ int32) { change(c, func(a *certificate.Answer) { a.Steps = nil }) },
		"no pairs":            func(c *certificate.Sums, _ int32) { change(c, func(a *certificate.Answer) { a.Pairs = nil }) },
		"a step repeated": func(c *certificate.Sums, _ int32) {
			change(c, func(a *certificate.Answer) { a.Steps = slices.Repeat(a.Steps, 2) })
		},
	} {
		p := problem(t, claim)
		nets := p.Nets()
		c, _ := sums.Prover{}.Prove(t.Context(), prove.Task{Goal: p.Goal}).Certificate.(*certificate.Sums)
		if c == nil || check(t, p, c, true) != nil {
			t.Fatal("there is no sound certificate to damage")
		}
		if check(t, p, c, false) == nil {
			t.Fatal("a weak proof passes for a strong one")
		}
		if damage(c, place(p, nets[0], "b")); check(t, p, c, true) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

// Here every step is possible but the vanishing of a packet that has no loser.
func TestOnlyLossyPacketsVanish(t *testing.T) {
	p := problem(t, "lose a | a -> b ~~ a -> b")
	nets := p.Nets()
	answers := make([][2][]certificate.Answer, 2)
	for side, n := range nets {
		for i, r := range n.Rules {
			j := int32(slices.IndexFunc(nets[1-side].Rules, func(s net.Rule) bool { return s.Action == r.Action && len(s.Put) >= len(r.Put) }))
			answer := certificate.Answer{Challenge: int32(i), Steps: []certificate.Step{{ID: j}}}
			if len(r.Put) > 0 {
				answer.Pairs = []int{1}
			} else if r.Action.Direction == calculus.In {
				answer.Steps = append(answer.Steps, certificate.Step{Vanish: true})
			}
			pair := min(r.From-net.Nowhere, 1)
			answers[pair][side] = append(answers[pair][side], answer)
		}
	}
	c := &certificate.Sums{Pairs: []certificate.Pair{{}, {multiset.Of(0), multiset.Of(0)}}, Answers: answers}
	if err := check(t, p, c, true); err == nil || err.Error() != "pair 0, side 0: rule 0: a step is impossible" {
		t.Errorf("got %v", err)
	}
}

func TestSumsNeedPacketsThatNeverMeet(t *testing.T) {
	p := problem(t, "a ? x. 0 ~ 0")
	c := &certificate.Sums{Pairs: []certificate.Pair{{}}, Answers: make([][2][]certificate.Answer, 1), Quotients: [2]certificate.Quotient{{Dropped: []int32{0}}}}
	if check(t, p, c, false) == nil {
		t.Error("accepted")
	}
}
