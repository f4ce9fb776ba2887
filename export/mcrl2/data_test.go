package mcrl2_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thornx/export/mcrl2"
	"thornx/import/aut"
	"thornx/internal/app/engine"
	"thornx/internal/testkit/datatest"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

func readAwkward(t *testing.T) *model.Model {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "awkward.thorn"))
	must(t, err)
	return read(t, string(data))
}

// requireKernelsLTS holds what mCRL2 makes of each side with data against what the kernel's moves do.
// It reports whether that could be done.
func requireKernelsLTS(t *testing.T, e *engine.MCRL2, m *model.Model, step model.Step, bounds verify.Bounds) bool {
	t.Helper()
	c, err := mcrl2.Step(m, "c", step, bounds)
	must(t, err)
	equivalence := lts.Strong
	if step.Relation.IsWeak() {
		equivalence = lts.Weak
	}
	return requireOurLTS(t, e, c.Left, equivalence) && requireOurLTS(t, e, c.Right, equivalence)
}

func requireOurLTS(t *testing.T, e *engine.MCRL2, spec *mcrl2.Specification, equivalence lts.Equivalence) bool {
	t.Helper()
	var text bytes.Buffer
	err := spec.WriteRespeltAut(t.Context(), &text, "tau", verify.Options{States: 1500})
	if errors.Is(err, verify.ErrTooLarge) {
		return false
	}
	must(t, err)
	ours, err := aut.Read("ours", &text, aut.Options{})
	must(t, err)
	path, err := e.Generate(t.Context(), spec)
	if err != nil {
		t.Fatalf("%v\n%s", err, textOf(t, spec))
	}
	if strings.Contains(spec.Cut(), "cap") {
		return false
	}
	d, err := lts.Compare(t.Context(), ours, processtest.ReadAut(t, path), equivalence)
	if must(t, err); d != nil {
		t.Errorf("%v holds of ours: %t\n%s", d.Formula, d.Left, textOf(t, spec))
	}
	return true
}

func TestAwkwardData(t *testing.T) {
	m := readAwkward(t)
	for _, claim := range m.Claims {
		t.Run(claim.Name.Text, func(t *testing.T) {
			t.Parallel()
			e, step := tools(t), claim.Steps()[0]
			if !requireKernelsLTS(t, e, m, step, verify.Bounds{Depth: 3, Values: 1}) && !requireKernelsLTS(t, e, m, step, verify.Bounds{Depth: 2, Values: 1}) {
				t.Error("the claim is too large to compare, or meets a cap")
			}
		})
	}
}

func TestRandomData(t *testing.T) {
	e, compared := tools(t), 0
	for seed := range 2 * *random {
		m := read(t, datatest.NearMiss(seed, "~~"))
		step := m.Claims[0].Steps()[0]
		if sorts, err := m.Sorts(step.Left, step.Right); err == nil && len(sorts.Recursive) == 0 && seed%3 == 0 {
			step.Relation = model.Strong
		}
		if requireKernelsLTS(t, e, m, step, verify.Bounds{Depth: 2, Values: 2}) {
			compared++
		}
	}
	if t.Logf("%d claims compared", compared); compared < *random {
		t.Error("that is too few")
	}
}

func TestWitnessesWithDataHoldInMCRL2(t *testing.T) {
	requireWitnessesHold(t, read(t, `
		type Message = Ping | Data value (int, bool)
		channel bits : [0..1; 1]
		channel truths : [bool; 1]
		claim lists:   bits ? xs. truths ? ys. (if xs = [] and ys = [] then b ! [[-1]]) ~~ bits ? _. truths ? _. 0
		claim fields:  a ? x. new k. (sum ! (k, Data x (-1, true)) | k ! ()) ~~ a ? x. new k. sum ! (k, Data x (-1, true))`))
}

// TestFittedDataHasTheKnownAnswer needs no tools. It holds the observer, the reductions and the caps against the cases.
func TestFittedDataHasTheKnownAnswer(t *testing.T) {
	for _, file := range []string{"data", "classics"} {
		m := readCase(t, file)
		for _, claim := range m.Claims {
			if claim.Name.Text == "f_small_quorum" {
				continue // TestAGuideFollowsOneRun has its like.
			}
			result, err := verify.Check(t.Context(), m, claim, verify.Options{Effort: 1})
			must(t, err)
			r := result.Steps[0]
			if got := holds(t, fitted(t, m, r, verify.Bounds{}), r.Step.Relation); got != strings.HasPrefix(claim.Name.Text, "t_") {
				t.Errorf("%s comes out as %t", claim.Name.Text, got)
			}
		}
	}
}

func TestAGuideFollowsOneRun(t *testing.T) {
	m := read(t, `
		process gather c seen = c ? n. (if seen = [] and n = 7 then b ! n) | c ? n. gather c [n | seen]
		claim c: new c. (par n <- 0..11. c ! n | gather c []) <= 0`)
	result, err := verify.Check(t.Context(), m, m.Claims[0], verify.Options{Effort: 1})
	must(t, err)
	r := result.Steps[0]
	c := fitted(t, m, r, verify.Bounds{})
	if text := textOf(t, c.Left); r.Verdict != verify.Refuted || holds(t, c, r.Step.Relation) || !strings.Contains(text, "Exact:      NO: packets are taken only") {
		t.Fatalf("the claim is %s, and its specification is\n%s", r.Verdict, text)
	}
	requireOurLTS(t, tools(t), c.Left, lts.Weak)
}

func TestScriptDoubtsWhatTheViewCannotDecide(t *testing.T) {
	const piling = "new t. (t ! 1 | dup t | t -> b)"
	for _, c := range []struct {
		claim, ltscompare, want string
		checked                 bool
		status, depth           int
	}{
		{claim: "b ! 1 ~~ b ! 1", ltscompare: "echo true", want: "ok      c (every depth"},
		{claim: "b ! 1 ~~ b ! 1", ltscompare: "echo false", want: "FAILED  c: ltscompare", status: 1},
		{claim: "a ?* _. b ! 1 ~~ a ?* _. b ! 1", ltscompare: "echo true", want: "may differ beyond", status: 3},
		{claim: "a ?* _. b ! 1 ~~ a ?* _. b ! 1", ltscompare: "echo true", checked: true, want: "ok      c (depth 4"},
		{claim: "a ?* _. b ! 1 ~~ a ?* _. b ! 1", ltscompare: "echo true", depth: 2, want: "ok      c (depth 2"},
		{claim: "a ? n. b ! (n + 1) ~~ a ? n. b ! (n + 1)", ltscompare: "echo true", want: "; only ", status: 3},
		{claim: "a ? _. b ! 1 ~~ a ? _. b ! 2", ltscompare: "echo true", checked: true, depth: 1, want: "hide the difference", status: 3},
		{claim: piling + " ~~ b ! 1", ltscompare: "echo false", want: "false may be due to the cap", status: 3},
		{claim: piling + " <= b ! 1", ltscompare: "echo false", want: "FAILED", status: 1},
		{claim: piling + " <= b ! 1", ltscompare: "echo true", want: "true may be due to the cap", status: 3},
		{claim: "b ! 1 ~~ b ! 1", ltscompare: "kill -s XCPU $$", want: "ltscompare needs more than THORNX_PATIENCE=10 seconds", status: 3},
		{claim: "b ! 1 ~~ b ! 1", ltscompare: "exit 1", want: "ltscompare failed on c", status: 2},
	} {
		m := read(t, "claim c: "+c.claim)
		r := verify.StepResult{Step: m.Claims[0].Steps()[0]}
		if c.checked {
			r = brief(t, m, m.Claims[0])[0]
		}
		script := scriptOf(t, fitted(t, m, r, verify.Bounds{Depth: c.depth}))
		if out, status := runScript(t, script, c.ltscompare); status != c.status || !strings.Contains(out, c.want) {
			t.Errorf("%s, with %q: status %d, not %d, or no %q in\n%s", c.claim, c.ltscompare, status, c.status, c.want, out)
		}
	}
}
