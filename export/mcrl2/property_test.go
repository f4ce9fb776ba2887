package mcrl2_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"thornx/export/mcrl2"
	"thornx/internal/testkit/processtest"
	"thornx/verify"
)

var formulas = flag.Int("formulas", 2, "random formulas for each process, to run through mCRL2")

const propertyTypes = `
	type Message = Ping | Data value | Ack int
	channel digit : 0..2
	channel batch : [0..1; 2]
	channel number : int
	process diner l r = l ? _. r ? _. eat ? _. (l ! () | r ! () | diner l r)
	process clock n = tick ? _. b ! (Ack n) (+) tick ? _. clock ((n + 1) % 3)
`

// Finite and infinite processes, one with a cap and one with a sample, each with actions that it can do and that it cannot.
var propertySubjects = map[string][]string{
	"new l r. (l ! () | r ! () | diner l r | diner r l)": {"eat ? _", "eat ? v1", "eat ? v2"},
	"clock 0": {"tick ? _", "b ! (Ack 2)", "b ! (Ack _)", "b ! (Data _)", "tick ? v1"},
	"batch ? xs. digit ? n. (b ! (take n xs) | c ! (n, xs))":     {"batch ? [1 | _]", "digit ? _", "b ! []", "b ! [_]", "c ! (_, [1, _])", "c ! (1 + 1, _)"},
	"new t. (a -> t | lose t | t -> b)":                          {"a ? _", "b ! _", "a ? v1", "b ! v2"},
	"new t. (digit -> t | dup t | t ? m. t ? n. b ! (m + n))":    {"digit ? 1", "digit ? _", "b ! 2", "b ! _"},
	"number ? n. if n > 1000 then b ! n":                         {"number ? _", "number ? 4321", "b ! _", "b ! 4321"},
	"a ? r. new k. (r ! (k, 0) | k ? x. (b ! x (+) r ! (k, 1)))": {"a ? _", "a ? f1", "b ! _"},
}

// TestSureAnswersOnPropertiesAreRight holds the two halves of each formula against thornx's own verdict.
func TestSureAnswersOnPropertiesAreRight(t *testing.T) {
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	for process, actions := range propertySubjects {
		t.Run(process, func(t *testing.T) {
			t.Parallel()
			e, source := tools(t), processtest.FormulaSource{Rand: rand.New(rand.NewPCG(uint64(len(process)), 0)), Actions: actions}
			answers := map[string]int{}
			for range *formulas {
				formula := source.Formula(source.IntN(3))
				m := read(t, propertyTypes+"claim c: "+process+" |= "+formula)
				holds, sure, err := e.Satisfies(t.Context(), m, m.Claims[0].Steps()[0], verify.Bounds{Depth: 3, Cap: 2})
				if err != nil {
					t.Fatalf("%s: %v", formula, err)
				}
				verdict := brief(t, m, m.Claims[0])[0].Verdict
				if sure && verdict == map[bool]verify.Verdict{true: verify.Refuted, false: verify.Proved}[holds] {
					t.Errorf("%s is %s, but pbessolve is sure of %t", formula, verdict, holds)
				}
				answers[string(verdict)+map[bool]string{true: ", sure"}[sure]]++
			}
			t.Log(answers)
		})
	}
}

func TestACutIsNoDeadlock(t *testing.T) {
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	e := tools(t)
	for claim, want := range map[string][2]bool{
		"a -> b |= deadlock_free":                                                      {true, false},
		"a ? x. b ! x |= deadlock_free":                                                {false, true},
		"a -> b |= <<a ? _, b ! _>> true":                                              {true, true},
		"a -> b |= <<not a ? v1>> true":                                                {true, true},
		"a -> b |= not <<a ? _, a ? _, a ? _, b ! _>> true":                            {true, false},
		"new t. (t ! u | dup t | t ? _. t ? _. t ? _. t ? _. b ! u) |= <<b ! _>> true": {true, false},
		"number ? n. if n * n = 1522756 then b ! n |= never b ! _":                     {true, false},
	} {
		m := read(t, propertyTypes+"claim c: "+claim)
		holds, sure, err := e.Satisfies(t.Context(), m, m.Claims[0].Steps()[0], verify.Bounds{Depth: 2, Cap: 2})
		if must(t, err); [2]bool{holds, sure} != want {
			t.Errorf("%s: holds is %t, and sure is %t", claim, holds, sure)
		}
	}
}

func TestOnlyACutPropertyHasTwoFormulas(t *testing.T) {
	for claim, want := range map[string][]string{
		"a ? x. b ! x |= deadlock_free": {"c.mcf"},
		"a -> b |= deadlock_free":       {"c.mcf", "c.sure.mcf"},
		"a -> b ~~ a -> b":              nil,
	} {
		m := read(t, "claim c: "+claim)
		c, err := mcrl2.Step(m, "c", m.Claims[0].Steps()[0], verify.Bounds{})
		must(t, err)
		if names, _ := c.Left.Formulas(); !slices.Equal(names, want) || strings.Contains(textOf(t, c.Left), "cut .") != (len(want) == 2) {
			t.Errorf("%s has the formulas %v, and the specification\n%s", claim, names, textOf(t, c.Left))
		}
	}
}
