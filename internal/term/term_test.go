package term_test

import (
	"testing"

	"thornx/import/thorn"
	"thornx/internal/term"
	"thornx/model"
)

const definitions = `variable P, Q, R x
process relay a b = new t. (a -> t | t -> b)
process losers bs = par b <- bs. lose b
process leak = g ! v
`

// sides expands both sides of a claim.
func sides(t *testing.T, claim string) (left, right *term.Term) {
	t.Helper()
	m, err := thorn.Read("test", []byte(definitions+"claim c: "+claim))
	if err != nil {
		t.Fatal(err)
	}
	r := term.NewResolver(m)
	left, _ = term.Expand(r.Term(m.Claims[0].Terms[0]), 1000)
	right, _ = term.Expand(r.Term(m.Claims[0].Terms[1]), 1000)
	return left, right
}

func TestExpandCapturesNothing(t *testing.T) {
	for source, want := range map[string]string{
		"relay t u":              "new t'. (t -> t' | t' -> u)",
		"new g. (leak | g -> a)": "new g'. (g ! v | g' -> a)",
		"losers [a, b]":          "lose a | lose b | 0",
		"losers cs":              "par b <- cs. lose b",
	} {
		left, _ := sides(t, source+" ~ 0")
		if got := model.Format(term.Syntax(left), model.ASCII); got != want {
			t.Errorf("%s expands to %s, want %s", source, got, want)
		}
		if _, ok := term.Expand(left, 1); ok {
			t.Errorf("%s fits a limit of 1", source)
		}
	}
}

func TestKeys(t *testing.T) {
	for claim, want := range map[string][2]bool{
		"a ? x. b ! x ~ a ? y. b ! y":        {true, true},
		"P | Q | 0 ~ P | (Q | 0)":            {true, true},
		"a -> b | P | a -> b ~ P | a => [b]": {false, true},
		"a <-> b ~ b ?* x. a ! x | a -> b":   {false, true},
		"a ! v | a ! v ~ a ! v":              {false, false},
		"new a b. a -> b ~ new a b. b -> a":  {false, false},
	} {
		left, right := sides(t, claim)
		k := term.NewKeys()
		if got := [2]bool{k.Literal(left) == k.Literal(right), k.Normal(left) == k.Normal(right)}; got != want {
			t.Errorf("%s: literally and normally alike are %v, want %v", claim, got, want)
		}
	}
}

func TestMatch(t *testing.T) {
	for claim, want := range map[string]bool{
		"P | Q ~ a -> b | lose a | dup a": true,
		"P | P ~ a -> b | b -> a":         false,
		"a -> b ~ b -> b":                 true,
		"a -> a ~ a -> b":                 false,
		"a => bs ~ c => [d, e]":           true,
		"a => [b] ~ a -> b":               false,
		"a ?* x. R x | a ?* x. R x ~ c ?* y. d ! y | c ?* z. d ! z": true,
		"a ? x. P ~ a ? x. b ! x":                                   false,
		"new b. a -> b ~ new c. c -> c":                             false,
		"new a. P ~ new b c. c -> c":                                true,
	} {
		if _, got := term.Match(sides(t, claim)); got != want {
			t.Errorf("%s: match is %v, want %v", claim, got, want)
		}
	}
}
