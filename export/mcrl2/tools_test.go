package mcrl2_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thornx/export/mcrl2"
	"thornx/import/thorn"
	"thornx/internal/app/engine"
	"thornx/internal/base/toolset"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

var random = flag.Int("random", 4, "random claims for each language, to run through mCRL2")

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func read(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	must(tb, err)
	return m
}

func readCase(tb testing.TB, name string) *model.Model {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "testdata", "cases", name+".thorn"))
	must(tb, err)
	return read(tb, string(data))
}

func tools(tb testing.TB) *engine.MCRL2 {
	tb.Helper()
	processtest.NeedMCRL2(tb, toolset.MCRL2Programs...)
	e, err := engine.New("")
	must(tb, err)
	tb.Cleanup(func() { must(tb, e.Remove()) })
	return e
}

// TestEngineKnowsTheAnswers has a claim for each question and each answer to it.
func TestEngineKnowsTheAnswers(t *testing.T) {
	e := tools(t)
	for text, want := range map[string]bool{
		"a -> b | a -> b ~ a -> b":                                 true,
		"new t. (a -> t | t -> b) ~ a -> b":                        false,
		"new t. (a -> t | t -> b) ~~ a -> b":                       true,
		"a => [b, b] ~~ a -> b":                                    false,
		"a -> b ~~ a => [b, b]":                                    false,
		"a -> b | b -> c | a -> c ~~ a -> b | b -> c":              true,
		"new t. (s -> t | t -> r1 | t -> r2) ~~ s -> r1 | s -> r2": false,
		"a -> b <= a => [b, b]":                                    true,
		"a => [b, b] <= a -> b":                                    false,
	} {
		m := read(t, "claim c: "+text)
		ask, step := e.Bisimilar, m.Claims[0].Steps()[0]
		if step.Relation.IsRefinement() {
			ask = e.Refines
		}
		got, err := ask(t.Context(), m, step, verify.Bounds{Depth: 3})
		if must(t, err); got != want {
			t.Errorf("of %s ltscompare says %t", text, got)
		}
	}
}

// requireSameLTS holds the LTS that mCRL2 makes of each side against ours.
func requireSameLTS(t *testing.T, e *engine.MCRL2, m *model.Model, step model.Step, bounds verify.Bounds) {
	t.Helper()
	left, right, err := verify.StepLTS(t.Context(), m, step, verify.Options{Bounds: bounds, States: 1500})
	if err != nil {
		t.Logf("left out %s: %v", step.Format(model.ASCII), err)
		return
	}
	c, err := mcrl2.Step(m, "c", step, bounds)
	must(t, err)
	for spec, ours := range map[*mcrl2.Specification]*lts.LTS{c.Left: left, c.Right: right} {
		path, err := e.Generate(t.Context(), spec)
		if err != nil {
			t.Fatalf("%s: %v", step.Format(model.ASCII), err)
		}
		for i, label := range ours.Labels {
			ours.Labels[i] = spec.Label(label)
		}
		d, err := lts.Compare(t.Context(), ours, processtest.ReadAut(t, path), lts.Strong)
		if must(t, err); d != nil {
			t.Errorf("%s of %s: %v holds of ours: %t", spec.FileName(), step.Format(model.ASCII), d.Formula, d.Left)
		}
	}
}

func TestRandomSpecificationsHaveOurLTS(t *testing.T) {
	for _, language := range []processtest.Language{processtest.Networks, processtest.Static, processtest.Mobile} {
		t.Run(language.String(), func(t *testing.T) {
			t.Parallel()
			e := tools(t)
			for seed := range *random {
				left, right := processtest.Seeded(seed, language).NearMiss()
				step := model.Step{Left: left, Relation: []model.Relation{model.Weak, model.Weak, model.Strong}[seed%3], Right: right}
				requireSameLTS(t, e, &model.Model{}, step, verify.Bounds{Depth: 2 + seed%2})
			}
		})
	}
}

func TestAwkwardModels(t *testing.T) {
	e := tools(t)
	m := read(t, `
		claim nothing:   0 ~ new t. lose t
		claim no_values: new a b. (a ! b | a ? x. x ! a) ~~ new a. a ?* x. new b. x ! b
		claim own_names: Left -> steps | Channel -> n_Left | send -> receive | Value ! v₁ | Value ! v1 ~~ Right <-> dc
		claim mobile_names: parts ?* i. new p met. (i ! p | p ? Name. private ! Name | f1 ! met) ~ parts ? c. c ! take
		claim accents:   é -> e | ε -> epsilon | 通 -> min | min_ -> Pos2Nat ~ 0
		claim shadows:   a ? x. a ? x. new a. (x ! a | a ? x. b ! x) ~ a ?* a. a ! b
		claim tests:     a ?* r. b ? x. if valid x then r ! x else if x != m then r ! m ~ b ?* x. if Nat x then c ! x
		claim sessions:  a ?* r. new k. (k ! r | k ? s. s ! m | k ? s. 0) ~~ a ?* r. new k. (r ! m | k ! m | k => [k, b])
		claim twins:     a ?* x. new k. (c ! x | c ? y. k ! y | k -> b) ~ a ?* x. new k l. (k ! x | k => [k, l] | lose l | l ? y. b ! y)
		claim relays:    new g. (g ! b | g ?* x. new t. (g ! t | t -> x) | a ? y. g ? x. x ! y) ~~ a ? y. b ! y
		claim tight:     new t. (s -> t | duplose t | t => [a, b] | t => [c, d]) ~~ s => [a, a, b, c, d] | dup d`)
	for _, claim := range m.Claims {
		requireSameLTS(t, e, m, claim.Steps()[0], verify.Bounds{Depth: 3})
	}
	names := m.Claim("mobile_names").Steps()[0]
	requireSameLTS(t, e, m, names, verify.Bounds{Depth: 2, Values: verify.NoValues})
	requireSameLTS(t, e, m, names, verify.Bounds{Depth: 3, Observe: []string{"parts"}})
}

func TestWitnessesHoldInMCRL2(t *testing.T) { requireWitnessesHold(t, readCase(t, "wrong")) }

func requireWitnessesHold(t *testing.T, m *model.Model) {
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	e := tools(t)
	for _, claim := range m.Claims {
		result, err := verify.Check(t.Context(), m, claim, verify.Options{})
		must(t, err)
		formula, err := mcrl2.Formula(m, result.Steps[0])
		must(t, err)
		must(t, os.WriteFile(filepath.Join(e.Dir, "w.mcf"), []byte(formula), 0o644))
		c := fitted(t, m, result.Steps[0], verify.Bounds{})
		for side, spec := range map[verify.Side]*mcrl2.Specification{verify.Left: c.Left, verify.Right: c.Right} {
			path, err := e.Generate(t.Context(), spec)
			must(t, err)
			system := strings.TrimSuffix(path, ".aut")
			_, _, err = toolset.Run(t.Context(), e.Dir, "lps2lts", system+".lps", system+".lts")
			must(t, err)
			_, _, err = toolset.Run(t.Context(), e.Dir, "lts2pbes", "--formula=w.mcf", system+".lts", "w.pbes")
			must(t, err)
			answer, _, err := toolset.Run(t.Context(), e.Dir, "pbessolve", "w.pbes")
			if must(t, err); (answer == "true") != (side == result.Steps[0].Witness.Side) {
				t.Errorf("%s: pbessolve says %s of the %s side", claim.Name.Text, answer, side)
			}
		}
	}
}
