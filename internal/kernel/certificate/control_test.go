package certificate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/testkit/processtest"
)

func controlProof(t *testing.T, claim string) (*space.Problem, *certificate.Bisimulation) {
	t.Helper()
	p := problem(t, claim)
	c, _ := control.Prover{}.Prove(t.Context(), prove.Task{Goal: p.Goal, Size: p.Size}).Certificate.(*certificate.Bisimulation)
	if c == nil || processtest.Check(t.Context(), p.Goal, c) != nil {
		t.Fatalf("%s has no sound certificate", claim)
	}
	return p, c
}

func wantRejection(t *testing.T, err error, because string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), because) {
		t.Errorf("got %v, want a rejection because %s", err, because)
	}
}

func eachAnswer(c *certificate.Bisimulation, change func(*certificate.Response)) {
	for _, base := range c.Bases {
		for i := range base.Answers {
			change(&base.Answers[i])
		}
	}
}

func TestDamagedControlCertificatesAreRejected(t *testing.T) {
	const (
		locks    = "new k l. (k ! u | l ! u | a ?* x. k ? _. l ? _. (b ! x | k ! u | l ! u)) ~~ a -> b"
		repeater = "new k l. (a -> k | k => [k, l] | lose l | l -> b) ~~ new k. (a -> k | k => [k, b])"
		join     = "new q. (b -> q | a ?* x. q ? y. (c ! x | d ! y)) ~~ new p q. (a -> p | b -> q | p ?* x. q ? y. (c ! x | d ! y))"
		swap     = "new s. (s ! m | a ?* x. s ? y. (b ! y | s ! x)) ~~ new s w. (s ! m | w -> s | a ?* x. s ? y. (b ! y | w ! x))"
	)
	type cert = certificate.Bisimulation
	type response = certificate.Response
	for _, c := range []struct {
		name, claim, because string
		damage               func(*cert)
	}{
		{"no bases", locks, "not in the closure", func(c *cert) { c.Bases = nil }},
		{"no periods", locks, "unknown period", func(c *cert) { c.Periods = nil }},
		{"a period left behind", locks, "not in the closure", func(c *cert) { c.Bases[0].Periods, c.Bases[0].Answers = nil, c.Bases[0].Answers[:2] }},
		{"a period not passed on", locks, "fewer periods", func(c *cert) { c.Bases[1].Periods = nil }},
		{"a meeting of two periods forgotten", join, "do not match", func(c *cert) { c.Bases[0].Answers = c.Bases[0].Answers[:len(c.Bases[0].Answers)-1] }},
		{"no steps", locks, "wrong actions", func(c *cert) { eachAnswer(c, func(r *response) { r.Steps = nil }) }},
		{"steps reordered", locks, "impossible step", func(c *cert) { eachAnswer(c, func(r *response) { slices.Reverse(r.Steps) }) }},
		{"no context", locks, "not in the closure", func(c *cert) { eachAnswer(c, func(r *response) { r.Sum.Context = nil }) }},
		{"a malformed base", locks, "malformed", func(c *cert) { c.Bases[0].Pair[0] = multiset.Multiset{{ID: 0, Count: -1}} }},
		{"nothing hidden", locks, "no new name", func(c *cert) { c.Hidden = nil }},
		{"two channels made one", locks, "not private and distinct", func(c *cert) {
			c.Hidden[1].Channel = c.Hidden[0].Channel
		}},
		{"a constant for a parameter", swap, "not in the closure", func(c *cert) {
			eachAnswer(c, func(r *response) { r.Sum.Bases[0].Names = slices.Repeat([]calculus.Name{0}, len(r.Sum.Bases[0].Names)) })
		}},
		{"no guard", repeater, "not in the closure", func(c *cert) { c.Periods[1].Guards = nil }},
		{"a period that guards itself", repeater, "is guarded", func(c *cert) { c.Periods[1].Guards = []int{1} }},
		{"a guard left out", repeater, "lacks its guard", func(c *cert) {
			eachAnswer(c, func(r *response) {
				if len(r.Sum.Periods) > 1 {
					r.Sum.Periods = r.Sum.Periods[1:]
				}
			})
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, proof := controlProof(t, c.claim)
			c.damage(proof)
			wantRejection(t, check(t, p, proof, true), c.because)
		})
	}
}

// forge builds a relation in which the start is one base, with every restriction opened.
func forge(t *testing.T, claim string) (*space.Problem, *certificate.Bisimulation, *certificate.Frame) {
	t.Helper()
	p := problem(t, claim)
	c := &certificate.Bisimulation{Control: true, Start: certificate.Sum{Bases: []certificate.Instance{{}}}}
	for i, n := range slices.Concat(p.Blocks[0].Private, p.Blocks[1].Private) {
		c.Hidden = append(c.Hidden, certificate.Hiding{Restriction: i, Channel: p.U.PrivateFor([]calculus.Name{n})[n]})
	}
	f, err := c.Frame(p.Goal)
	if err != nil {
		t.Fatal(err)
	}
	c.Bases = []certificate.Base{{Pair: f.Start}}
	return p, c, f
}

func TestAChoiceIsNotInert(t *testing.T) {
	for _, claim := range []string{
		"new t. (t ! m | lose t | t -> b) ~~ 0",
		"new t. (t ! m | lose t | t ? x. b ! x) ~~ 0",
		"new t s. (t ! m | lose t | s ! t | s ? r. r ? x. b ! x) ~~ 0",
	} {
		p, c, f := forge(t, claim)
		moves := f.Moves(f.Start[0], nil)
		loss := moves[slices.IndexFunc(moves, func(r *calculus.Rule) bool { return len(r.Receiver.Shape.Body.Parts) == 0 })]
		c.Start.Inert[0], c.Bases[0].Pair[0] = []calculus.Move{loss.Move}, p.U.After(f.Start[0], loss)
		wantRejection(t, check(t, p, c, true), "not inert")
	}
}

func TestAHiddenChannelStaysHidden(t *testing.T) {
	p, c, _ := forge(t, "new t. (a ! t | t -> b) ~~ new t. a ! t")
	c.Bases[0].Answers = make([]certificate.Response, 2)
	wantRejection(t, check(t, p, c, true), "sent out")
}

func TestAnActiveVariableIsInNoBase(t *testing.T) {
	p, c, _ := forge(t, "Q ~ 0")
	wantRejection(t, check(t, p, c, false), "variable is active")
}

// A guard that can be lost would let the left send after the right has stopped.
func TestAGuardMustLast(t *testing.T) {
	p, c := controlProof(t, "new k. (a -> k | k -> b | lose k) ~~ new k. (a -> k | k -> b | lose k | k -> k)")
	c.Periods = append(c.Periods, certificate.Period{Pair: certificate.Pair{c.Periods[0].Pair[0]}, Guards: []int{0}})
	base := &c.Bases[0]
	base.Periods = append(base.Periods, len(c.Periods)-1)
	f, err := c.Frame(p.Goal)
	if err != nil {
		t.Fatal(err)
	}
	base.Answers = append(base.Answers, make([]certificate.Response, len(c.Challenges(f, *base))-len(base.Answers))...)
	wantRejection(t, check(t, p, c, true), "uses up a guard")
}

func TestInputsThatNoConditionTellsApartAreOne(t *testing.T) {
	for claim, want := range map[string][]string{
		"b ! m | a ? x. b ! x ~ 0":                        {"v3"},
		"b ! n | a ? x. if x = m then b ! x ~ 0":          {"m", "v3"},
		"b ! n | a ? x. c ? y. if x = y then b ! x ~ 0":   {"n", "v1", "v2", "v3"},
		"b ! n | a ? x. if valid x then b ! x else 0 ~ 0": {"v3", "v4"},
	} {
		p, _, f := forge(t, claim)
		var got []string
		for _, r := range f.Moves(f.Start[0], []calculus.Name{p.U.Generic(0, 0), p.U.Generic(1, 0)}) {
			if r.Action.Direction == calculus.In {
				got = append(got, p.U.Text(r.Action.Value))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the inputs are %v, want %v", claim, got, want)
		}
	}
}

func TestAnInvariantMustHold(t *testing.T) {
	var names, workers []string
	for i := range 12 {
		names = append(names, fmt.Sprint("w", i))
		workers = append(workers, fmt.Sprintf("idle ! w%d | w%[1]d ?* x. (b ! x | idle ! w%[1]d)", i))
	}
	p, c := controlProof(t, fmt.Sprintf("new idle %s. (%s | a ?* x. idle ? w. w ! x) ~~ a -> b", strings.Join(names, " "), strings.Join(workers, " | ")))
	request := slices.IndexFunc(c.Periods, func(period certificate.Period) bool { return len(period.Pair[1]) > 0 })
	for because, invariant := range map[string][]int{"invariant is broken": {request}, "unknown or guarded": {len(c.Periods)}, "do not match": nil} {
		c.Invariant = invariant
		wantRejection(t, check(t, p, c, true), because)
	}
}
