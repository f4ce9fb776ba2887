package exhaust_test

import (
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/exhaust"
	"thornx/internal/testkit/processtest"
)

func goal(t *testing.T, claim string) *certificate.Goal {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("variable Q claim c: "+claim))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.StepFamily(nil, m, m.Claims[0].Steps()[0])
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema().Goal
}

func TestNoFiniteProcessIsEndless(t *testing.T) {
	for term, want := range map[string]bool{
		"a -> b":                      true,
		"lose a":                      false,
		"a ? x. (b ! x | b ! x)":      false,
		"a ?* _. lose b":              false,
		"new t. (a -> t | duplose t)": false,
		"new t. (a -> t | t ? _. (b ! m | b ! m))": false,
	} {
		if got := exhaust.Endless(goal(t, "0 ~~ "+term).Board(nil)); got != want {
			t.Errorf("%s: got %t", term, got)
		}
	}
}

func TestOnlyFiniteTruthsHaveCertificates(t *testing.T) {
	for claim, want := range map[string]bool{
		"a ? x. b ! x | c ! m ~ c ! m | a ? y. b ! y":             true,
		"new t. (t ! m | t ? x. a ! x) ~~ a ! m":                  true,
		"new t. (t ! m | t ? x. a ! x) ~ a ! m":                   false,
		"lose a | b ! m ~~ lose a | lose a | b ! m":               true,
		"a ? x. b ? y. c ! x ~ a ? x. b ? y. c ! y":               false,
		"a -> b ~ a -> b":                                         false,
		"Q ~ Q | 0":                                               false,
		"a ! m <= a ! m | b ! m":                                  true,
		"a ! m | b ! m <= a ! m":                                  false,
		"a ? x. if valid x then b ! x ~ a ? x. b ! x":             false,
		"new t. (a ! t | a ! t) ~ new t. a ! t | new t. a ! t":    false,
		"new t. a ! t | new t. a ! t <= new t. (a ! t | a ! t)":   false,
		"new t u. (a ! t | a ! u) ~ new t. a ! t | new t. a ! t":  true,
		"a ? x. a ? y. if x = y then x ! m ~ a ? x. a ? y. x ! m": false,
	} {
		goal := goal(t, claim)
		cert := exhaust.Prover{States: 1000}.Prove(t.Context(), prove.Task{Goal: goal}).Certificate
		goal.Forget()
		if err := processtest.Check(t.Context(), goal, cert); (err == nil) != want || (cert != nil) != want {
			t.Errorf("%s: got a %T, %v", claim, cert, err)
		}
	}
}
