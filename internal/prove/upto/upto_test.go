package upto_test

import (
	"context"
	"flag"
	"fmt"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/prove"
	"thornx/internal/prove/upto"
	"thornx/internal/testkit/processtest"
	"thornx/internal/testkit/schematest"
	"thornx/model"
)

var claims = flag.Int("claims", 200, "random claims")

// extended is the search with all its means but lemmas.
type extended struct{}

func (extended) Prove(_ context.Context, t prove.Task) prove.Attempt {
	return upto.Extended(t, nil)
}

// attempt searches for a proof, and fails if the kernel rejects what it finds. The value m is valid.
func attempt(t *testing.T, p prove.Prover, claim string) (model.Step, prove.Attempt) {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("values m "+schematest.Variables+"claim c: "+claim))
	if err != nil {
		t.Fatal(err)
	}
	step := m.Claims[0].Steps()[0]
	family, err := space.StepFamily(nil, m, step)
	if err != nil {
		t.Fatal(err)
	}
	g := family.Schema().Goal
	g.U.Decide(g.U.FreeName("m", 0), g.U.Combinations()[0])
	a := p.Prove(t.Context(), prove.Task{Goal: g, Size: g.Size()})
	if a.Certificate != nil {
		if err := processtest.Check(t.Context(), g, a.Certificate); err != nil {
			t.Fatalf("%s: %v", claim, err)
		}
	}
	return step, a
}

// TestReach gives each true claim with the first prover that proves it. None may prove a false one.
func TestReach(t *testing.T) {
	provers := []prove.Prover{upto.NormalForm{}, upto.Context{}, upto.Expansion{}, extended{}}
	for claim, want := range map[string]prove.Prover{
		"a -> b | Q | a -> b ~ Q | a -> b":            upto.NormalForm{},
		"Q <= Q | a -> b":                             upto.NormalForm{},
		"Q | a -> b <= Q":                             nil,
		"a ?* x. P x | a ? x. P x ~ a ?* x. P x":      upto.Context{},
		"a ? x. P x | a ? x. P x ~ a ? x. P x":        nil,
		"a -> b | b -> c | a -> c ~~ a -> b | b -> c": upto.Context{},
		"a -> b | b -> c | a -> c ~ a -> b | b -> c":  nil,
		"a ? x. P x <= a ?* x. P x":                   upto.Context{},
		"a ?* x. P x <= a ? x. P x":                   nil,
		"a -> b <= a => [b, c]":                       upto.Context{},
		"a => [b, c] <= a -> b | a -> c":              nil,

		"new t. (a -> t | t ?* x. P x) ~~ a ?* x. P x":                                                                          upto.Expansion{},
		"new t. (t ! m | t ? _. a ! m) ~~ 0":                                                                                    nil,
		"new c. (c ! m | c -> c | c ? _. Q) ~~ Q":                                                                               upto.Expansion{},
		"new c. (c ! m | lose c | c ? _. Q) ~~ Q":                                                                               nil,
		"Q <= new c. (c ! m | lose c | c ? _. Q)":                                                                               upto.Expansion{},
		"par b <- bs. lose b | a => bs | lose a ~~ par b <- bs. lose b | a => bs":                                               upto.Expansion{},
		"par b <- cs. lose b | a => bs | lose a ~~ par b <- cs. lose b | a => bs":                                               nil,
		"par b <- bs. b ? _. 0 | a => bs | lose a ~~ par b <- bs. b ? _. 0 | a => bs":                                           nil,
		"par b <- bs. b ?* _. (if b = c then c ! m) | a => bs | lose a ~~ par b <- bs. b ?* _. (if b = c then c ! m) | a => bs": nil,

		"new r. (a -> r | r ?* x. P x) ~ a ?* y. new r. (r ! y | r ?* x. P x)": extended{},
		"new r. (a -> r | r ? x. P x) ~ a ?* y. new r. (r ! y | r ? x. P x)":   nil,
	} {
		var got prove.Prover
		for _, p := range provers {
			if _, a := attempt(t, p, claim); a.Certificate != nil && got == nil {
				got = p
			}
		}
		if got != want {
			t.Errorf("%s is proved by %T, want %T", claim, got, want)
		}
	}
}

func TestObstacleIsTheLastMoveWithNoAnswer(t *testing.T) {
	_, a := attempt(t, upto.Context{}, "a ? _. b ? x. c ! x ~ a ? _. b ? x. c ! m")
	if o := a.Obstacle; o == nil || a.Spent || model.Format(o.Pair[0], model.ASCII) != "c ! v1" || o.Action.Direction != calculus.Out {
		t.Errorf("got %+v, spent: %v", o, a.Spent)
	}
}

func TestGrowingPairsSpendTheWork(t *testing.T) {
	_, a := attempt(t, upto.Context{}, "new t. (a -> t | t -> b) ~~ a -> b")
	if o := a.Obstacle; o == nil || !a.Spent || o.Action.Direction != calculus.In {
		t.Errorf("got %+v, spent: %v", o, a.Spent)
	}
}

func TestProvedClaimsHoldOfTheReference(t *testing.T) {
	compared := map[model.Relation]int{}
	for seed := range *claims {
		s := schematest.Seeded(seed)
		left, right := s.Pair()
		p := []prove.Prover{upto.Context{}, upto.Expansion{}, extended{}}[seed%3]
		step, a := attempt(t, p, fmt.Sprint(left, []string{" ~ ", " ~~ ", " <= "}[s.IntN(3)], right))
		if a.Certificate == nil {
			continue
		}
		instance, err := s.Instance(true)
		if err != nil {
			t.Fatal(err)
		}
		switch outcome, err := instance.Judge(t.Context(), step); {
		case err != nil || outcome == schematest.Fails:
			t.Fatalf("%s\nis proved, but false for %v (%v)", step.Format(model.ASCII), instance, err)
		case outcome == schematest.Holds:
			compared[step.Relation]++
		}
	}
	t.Log(compared)
	if min(compared[model.Strong], compared[model.Weak], compared[model.Refines]) < *claims/40 {
		t.Error("too few claims were proved and compared")
	}
}
