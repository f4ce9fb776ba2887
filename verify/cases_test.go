package verify_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/base/budget"
	"thornx/model"
	"thornx/verify"
)

func readCase(tb testing.TB, name string) *model.Model {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("..", "testdata", "cases", name+".thorn"))
	if err != nil {
		tb.Fatal(err)
	}
	return read(tb, string(data))
}

func read(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func check(tb testing.TB, m *model.Model, claim *model.Claim, opts verify.Options) *verify.Result {
	tb.Helper()
	result, err := verify.Check(tb.Context(), m, claim, opts)
	if err != nil {
		tb.Fatal(err)
	}
	for _, step := range result.Steps {
		if fault, ok := errors.AsType[*budget.Fault](step.Fault); ok {
			tb.Fatalf("%v\n%s", fault, fault.Stack)
		}
	}
	return result
}

func TestKnownAnswers(t *testing.T) {
	for _, file := range []string{"paper", "schemas", "networks", "diamond", "mobility", "wrong"} {
		m, want := readCase(t, file), verify.Proved
		if file == "wrong" {
			want = verify.Refuted
		}
		for _, claim := range m.Claims {
			t.Run(file+"/"+claim.Name.Text, func(t *testing.T) {
				r := check(t, m, claim, verify.Options{}).Steps[0]
				if r.Verdict != want {
					t.Fatalf("got %s (%s), want %s", r.Verdict, r.Reason, want)
				}
				t.Log(r.Method)
				if w := r.Witness; w != nil && (len(w.Story) == 0 || !w.Story[len(w.Story)-1].Stuck) {
					t.Errorf("the story of %v does not end with a side that is stuck", w.Formula)
				}
			})
		}
	}
}
