package thorn_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// roundTrip checks that m reads back from both spellings, and returns the last.
func roundTrip(t fataler, m *model.Model) string {
	t.Helper()
	var text bytes.Buffer
	for _, spelling := range []model.Spelling{model.Unicode, model.ASCII} {
		text.Reset()
		if err := thorn.Write(&text, m, spelling); err != nil {
			t.Fatalf("%v", err)
		}
		got, err := thorn.Read("written", text.Bytes())
		if err != nil {
			t.Fatalf("%v\n%s", err, &text)
		}
		if diff := modeltest.Diff(m, got); diff != "" {
			t.Fatalf("%s\nreads back differently:\n%s", &text, diff)
		}
	}
	return text.String()
}

func cases(t testing.TB) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob("../../testdata/cases/*.thorn")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	files := map[string][]byte{}
	for _, path := range paths {
		if files[path], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestCasesReadBack(t *testing.T) {
	for path, data := range cases(t) {
		m, err := thorn.Read(path, data)
		if err != nil {
			t.Fatal(err)
		}
		roundTrip(t, m)
	}
}

func TestRandomModelsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := roundTrip(t, modeltest.Models(modeltest.Options{AllTests: true, Refinement: true}).Draw(t, "model"))
		for line := range strings.SplitSeq(text, "\n") {
			if utf8.RuneCountInString(line) > 100 {
				t.Fatalf("this line is too long:\n%s", line)
			}
		}
	})
}

func TestEveryParenthesisIsNeeded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		term := modeltest.Terms(modeltest.Options{}).Draw(t, "term")
		want := &model.Model{Processes: []*model.Process{{Name: model.N("term"), Body: term}}}
		text := model.Format(term, model.ASCII)
		var open []int
		for i, r := range text {
			switch r {
			case '(':
				open = append(open, i)
			case ')':
				start := open[len(open)-1]
				open = open[:len(open)-1]
				without := text[:start] + text[start+1:i] + text[i+1:]
				if got, err := thorn.ReadExpression("", without, nil); err == nil && modeltest.Diff(want, got) == "" {
					t.Fatalf("%s\nsays the same as\n%s", text, without)
				}
			}
		}
	})
}
