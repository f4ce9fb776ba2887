package isabelle

import (
	"context"
	"strings"
	"testing"

	"thornx/model"
	"thornx/verify"
)

// checked returns options that hold the checker's result for each claim.
func checked(t *testing.T, m *model.Model) Options {
	t.Helper()
	results := map[string]*verify.Result{}
	for _, c := range m.Claims {
		result, err := verify.Check(context.Background(), m, c, verify.Options{Brief: true})
		if err != nil {
			t.Fatal(err)
		}
		results[c.Name.Text] = result
	}
	return Options{Results: results}
}

// granted says that every claim is proved, and no more.
func granted(m *model.Model) map[string]*verify.Result {
	results := map[string]*verify.Result{}
	for _, c := range m.Claims {
		results[c.Name.Text] = &verify.Result{Verdict: verify.Proved}
	}
	return results
}

// The checker's results shape the theory of each model with known answers.
func TestCasesWithResults(t *testing.T) {
	models := cases(t)
	for _, name := range []string{"diamond", "mobility", "networks", "paper", "refinement", "schemas", "wrong"} {
		file := name + ".thorn"
		m := models[file]
		opts, want, open := checked(t, m), 0, 0
		for _, c := range m.Claims {
			if file == "wrong.thorn" || strings.HasPrefix(c.Name.Text, "f_") {
				want++
			} else if opts.Results[c.Name.Text].Verdict != verify.Proved {
				open++
			}
		}
		for _, opts.Outline = range []bool{false, true} {
			theory := export(t, m, opts)
			if got := count(theory, "oops"); got != want+open || strings.Count(theory, "Witness:") < want {
				t.Errorf("%s has %d abandoned lemmas, want %d, each with a witness", file, got, want)
			}
		}
	}
}

func TestProtocols(t *testing.T) {
	m := cases(t)["protocols.thorn"]
	theory := export(t, m, checked(t, m))
	if lines := strings.Count(theory, "\n"); lines > 6000 {
		t.Errorf("the theory has %d lines", lines)
	}
	wantInOrder(t, proofOf(theory, "t_demux_merge"), "≈{UNIV}", "sorry")
}
