package mcrl2_test

import (
	"bytes"
	"flag"
	"slices"
	"strings"
	"testing"

	"thornx/export/mcrl2"
	"thornx/import/aut"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

var fits = flag.Int("fits", 150, "random claims to fit specifications to")

var caseFiles = []string{"paper", "schemas", "networks", "diamond", "mobility", "wrong", "protocols", "refinement"}

func brief(tb testing.TB, m *model.Model, claim *model.Claim) []verify.StepResult {
	tb.Helper()
	result, err := verify.Check(tb.Context(), m, claim, verify.Options{Brief: true})
	must(tb, err)
	return result.Steps
}

func fitted(tb testing.TB, m *model.Model, r verify.StepResult, bounds verify.Bounds) *mcrl2.Comparison {
	tb.Helper()
	c, err := mcrl2.FitStep(tb.Context(), m, "c", r, bounds)
	must(tb, err)
	return c
}

func ltsOf(tb testing.TB, spec *mcrl2.Specification) *lts.LTS {
	tb.Helper()
	var file bytes.Buffer
	must(tb, spec.WriteAut(tb.Context(), &file, "tau", verify.Options{}))
	l, err := aut.Read(spec.FileName(), &file, aut.Options{})
	must(tb, err)
	return l
}

// holds gives the answer that the script would, with package lts in place of the tools.
func holds(tb testing.TB, c *mcrl2.Comparison, relation model.Relation) bool {
	tb.Helper()
	left, right := ltsOf(tb, c.Left), ltsOf(tb, c.Right)
	var err error
	var d *lts.Difference
	switch {
	case relation.IsRefinement():
		d, err = lts.ComparePreorder(tb.Context(), left, right, lts.WeakTraceInclusion, lts.PreorderOptions{})
	case relation.IsWeak():
		d, err = lts.Compare(tb.Context(), left, right, lts.Weak)
	default:
		d, err = lts.Compare(tb.Context(), left, right, lts.Strong)
	}
	must(tb, err)
	return d == nil != relation.IsNegated()
}

func scriptOf(tb testing.TB, c *mcrl2.Comparison) string {
	tb.Helper()
	var script strings.Builder
	must(tb, mcrl2.WriteScript(&script, []*mcrl2.Comparison{c}))
	return script.String()
}

func textOf(tb testing.TB, spec *mcrl2.Specification) string {
	tb.Helper()
	var text strings.Builder
	must(tb, spec.Write(&text))
	return text.String()
}

func TestFittedCasesHaveTheKnownAnswer(t *testing.T) {
	for _, file := range caseFiles {
		m := readCase(t, file)
		for _, claim := range m.Claims {
			want := file != "wrong" && !strings.HasPrefix(claim.Name.Text, "f_")
			for _, r := range brief(t, m, claim) {
				if got := holds(t, fitted(t, m, r, verify.Bounds{}), r.Step.Relation); got != want {
					t.Errorf("%s of %s comes out as %t", claim.Name.Text, file, got)
				}
			}
		}
	}
}

// TestFittedClaimsNeverContradictACheck holds reductions, caps and the bounds of witnesses
// against the evidence, for every relation. Where a cap does contradict it, the script must not tell.
func TestFittedClaimsNeverContradictACheck(t *testing.T) {
	settled, untold := 0, 0
	for seed := range *fits {
		left, right := processtest.Seeded(seed, processtest.Language(seed%3)).NearMiss()
		relation := []model.Relation{model.Weak, model.Refines, model.NotWeak, model.Strong, model.NotRefines}[seed%5]
		if seed%2 == 0 {
			left, right = right, left
		}
		m, claim := &model.Model{}, &model.Claim{Terms: []model.Term{left, right}, Relations: []model.Relation{relation}}
		r := brief(t, m, claim)[0]
		if r.Proof == nil && r.Witness == nil {
			continue
		}
		settled++
		bounds := verify.Bounds{}
		if r.Proof != nil {
			bounds.Depth = 2
		}
		c := fitted(t, m, r, bounds)
		if holds(t, c, relation) == (r.Verdict == verify.Proved) {
			continue
		}
		if untold++; strings.Contains(scriptOf(t, c), " none '") {
			t.Errorf("%s is %s, and its script says otherwise", r.Step.Format(model.ASCII), r.Verdict)
		}
	}
	if t.Logf("of %d settled claims, the script cannot tell of %d", settled, untold); settled < *fits/2 || untold > settled/25 {
		t.Error("that is too few settled, or too many untold")
	}
}

func TestWhatIsComparedIsSaidEverywhere(t *testing.T) {
	for name, c := range map[string]struct {
		text         string
		bounds       verify.Bounds
		note, header string
		observed     []string
	}{
		"default":  {text: "claim c: a -> b ~~ a -> b", header: "Depth:      4;", observed: []string{"a", "b"}},
		"witness":  {text: "claim c: d -> e | a ? x. a ? x. a ? x. a ? x. a ? x. 0 ~ d -> e | a ? x. a ? x. a ? x. a ? x. 0", note: "depth 5; channels a (1 of 3)", header: "Bounds:     taken from the witness", observed: []string{"a"}},
		"narrowed": {text: processtest.Relaying(11, -1), note: "depth 4; channels r", header: "Bounds:     narrowed"},
		"given":    {text: processtest.Relaying(11, -1), bounds: verify.Bounds{Depth: 1, Observe: []string{"s0", "r5"}}, header: "Channels:   r5, s0 (2 of 22)", observed: []string{"r5", "s0"}},
		"hopeless": {text: processtest.Relaying(11, -1), bounds: verify.Bounds{Depth: 4}, note: "depth 4; all channels; values v1: mCRL2 will probably need minutes", header: "Depth:      4;"},
	} {
		t.Run(name, func(t *testing.T) {
			m := read(t, c.text)
			comparison := fitted(t, m, brief(t, m, m.Claims[0])[0], c.bounds)
			notes, err := comparison.Left.Notes(t.Context(), true)
			if must(t, err); (len(notes) == 0) != (c.note == "") || len(notes) > 0 && !strings.HasPrefix(notes[0], c.note) {
				t.Errorf("the notes are %q, not %q", notes, c.note)
			}
			if scope, _, _ := strings.Cut(c.note, ":"); !strings.Contains(scriptOf(t, comparison), "'"+scope) {
				t.Errorf("the script does not say %q", scope)
			}
			if text := textOf(t, comparison.Right); !strings.Contains(text, c.header) {
				t.Errorf("the header lacks %q:\n%.1000s", c.header, text)
			}
			if got := comparison.Left.Observed(); c.observed != nil && !slices.Equal(got, c.observed) {
				t.Errorf("the observer uses %q, not %q", got, c.observed)
			}
		})
	}
}

// A narrowed observer that could send nothing, or hear nothing, would find any two networks alike.
func TestANarrowedObserverStillSeesADifference(t *testing.T) {
	m := read(t, strings.Replace(processtest.Relaying(11, -1), "duplose air", "lose air", 1))
	step := m.Claims[0].Steps()[0]
	c := fitted(t, m, verify.StepResult{Step: step}, verify.Bounds{})
	if observed := c.Left.Observed(); len(observed) == 22 || holds(t, c, step.Relation) {
		t.Errorf("the sides agree on %q, or that is all channels", observed)
	}
}

func TestOnlyFreeChannelsCanBeObserved(t *testing.T) {
	m := read(t, "claim c: new t. (a -> t | t -> b) ~~ a -> b")
	if _, err := mcrl2.Step(m, "c", m.Claims[0].Steps()[0], verify.Bounds{Observe: []string{"a", "t"}}); err == nil || !strings.Contains(err.Error(), "t cannot be observed") {
		t.Errorf("the error is %v", err)
	}
}

func TestPredicatesAreToldInBothForms(t *testing.T) {
	m := read(t, `
		claim net:  a ?* x. if valid x then b ! x ~ a -> b
		claim data: a ? r. b ? x. if valid x then r ! x else if x != m then r ! m ~ 0`)
	for name, wants := range map[string][]string{
		"net":  {"% Predicates: valid holds of v1 among", "receive(a, v1) . Left(n_b = n_b + 1,", "receive(a, v2) . Left(steps ="},
		"data": {"% Instance:   valid m = true", "valid(c) = c in [m, v1, v3];", "if(valid(x), ", "if(x != m, "},
	} {
		c, err := mcrl2.Step(m, name, m.Claim(name).Steps()[0], verify.Bounds{})
		must(t, err)
		for _, want := range wants {
			if text := textOf(t, c.Left); !strings.Contains(text, want) {
				t.Errorf("no %q in\n%s", want, text)
			}
		}
	}
}
