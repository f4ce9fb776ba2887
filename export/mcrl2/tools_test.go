package mcrl2_test

import (
	"flag"
	"os"
	"os/exec"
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

var (
	random = flag.Int("random", 6, "random claims for each language, to run through mCRL2")
	slow   = flag.Bool("slow", false, "also run the claim that takes ltscompare half a minute")
)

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

func TestKnownAnswers(t *testing.T) {
	for _, file := range []string{"paper", "schemas", "networks", "diamond", "mobility", "wrong"} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			e, m := tools(t), readCase(t, file)
			for _, claim := range m.Claims {
				t.Run(claim.Name.Text, func(t *testing.T) {
					if claim.Name.Text == "losers_are_needed" && !*slow {
						t.Skip("skipped: ltscompare is slow on this claim; -slow runs it")
					}
					same, err := e.Bisimilar(t.Context(), m, claim.Steps()[0], verify.Bounds{})
					must(t, err)
					if holds := same != claim.Relations[0].IsNegated(); holds != (file != "wrong") {
						t.Errorf("ltscompare says %t", same)
					}
				})
			}
		})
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
		claim tight:     new t. (s -> t | duplose t | t => [a, b] | t => [c, d]) ~~ s => [a, a, b, c, d] | dup d`)
	for _, claim := range m.Claims {
		requireSameLTS(t, e, m, claim.Steps()[0], verify.Bounds{Depth: 3})
	}
	requireSameLTS(t, e, m, m.Claim("mobile_names").Steps()[0], verify.Bounds{Depth: 2, Values: verify.NoValues})
}

func TestWitnessesHoldInMCRL2(t *testing.T) {
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	e, m := tools(t), readCase(t, "wrong")
	for _, claim := range m.Claims {
		result, err := verify.Check(t.Context(), m, claim, verify.Options{})
		must(t, err)
		formula, err := mcrl2.Formula(m, result.Steps[0])
		must(t, err)
		must(t, os.WriteFile(filepath.Join(e.Dir, "w.mcf"), []byte(formula), 0o644))
		c, err := mcrl2.Step(m, "c", claim.Steps()[0], verify.Bounds{})
		must(t, err)
		for side, spec := range map[verify.Side]*mcrl2.Specification{verify.Left: c.Left, verify.Right: c.Right} {
			path, err := e.Generate(t.Context(), spec)
			must(t, err)
			_, _, err = toolset.Run(t.Context(), e.Dir, "lts2pbes", "--formula=w.mcf", "--mcrl2="+spec.FileName(), path, "w.pbes")
			must(t, err)
			answer, _, err := toolset.Run(t.Context(), e.Dir, "pbessolve", "w.pbes")
			if must(t, err); (answer == "true") != (side == result.Steps[0].Witness.Side) {
				t.Errorf("%s: pbessolve says %s of the %s side", claim.Name.Text, answer, side)
			}
		}
	}
}

// TestScriptFailsAgainstAClaim stands in for the tools, so that it runs everywhere.
func TestScriptFailsAgainstAClaim(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("skipped: there is no POSIX shell")
	}
	m, dir := read(t, "claim it's: 0 ~ 0"), t.TempDir()
	c, err := mcrl2.Step(m, "it's $(touch pwned)", m.Claims[0].Steps()[0], verify.Bounds{})
	must(t, err)
	var script strings.Builder
	must(t, mcrl2.WriteScript(&script, []*mcrl2.Comparison{c}))
	must(t, os.WriteFile(filepath.Join(dir, "check.sh"), []byte(script.String()), 0o644))
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	for body, want := range map[string]int{"echo true": 0, "echo false": 1, "exit 1": 2} {
		for _, tool := range toolset.MCRL2Programs {
			must(t, os.WriteFile(filepath.Join(dir, tool), []byte("#!/bin/sh\n"+body+"\n"), 0o755))
		}
		cmd := exec.CommandContext(t.Context(), "sh", filepath.Join(dir, "check.sh"))
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != want || !strings.Contains(string(out), "it's $(touch pwned)") {
			t.Errorf("with %q the script exits with %d, not %d:\n%s", body, cmd.ProcessState.ExitCode(), want, out)
		}
	}
}
