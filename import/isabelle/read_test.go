package isabelle_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"thornx/import/isabelle"
	"thornx/import/thorn"
	"thornx/model"
)

var update = flag.Bool("update", false, "rewrite the expected results in testdata")

const header = "theory T imports \"Network_Equivalences.Network_Equivalences-Communication\" begin\n"

func read(t testing.TB, text string) *isabelle.Theory {
	t.Helper()
	theory, err := isabelle.Read("T.thy", []byte(text), isabelle.Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkPromises(t, theory)
	return theory
}

// checkPromises checks what holds of every theory that is read.
func checkPromises(t testing.TB, theory *isabelle.Theory) {
	t.Helper()
	m := *theory.Model
	m.Claims = nil
	claims := 0
	for _, l := range theory.Lemmas {
		for _, part := range append([]isabelle.Lemma{l}, l.Steps...) {
			if (part.Claim == nil) == (part.Skipped == "") || part.Pos.Line == 0 {
				t.Errorf("%s at %s has the claim %v and the reason %q", part.Name, part.Pos, part.Claim, part.Skipped)
			}
			if part.Claim != nil {
				m.Claims = append(m.Claims, part.Claim)
			}
		}
		if l.Claim != nil {
			if claims++; theory.Model.Claim(l.Name) == nil {
				t.Errorf("the model lacks %s", l.Name)
			}
		}
	}
	if claims != len(theory.Model.Claims) {
		t.Errorf("%d lemmas are read, and the model has %d claims", claims, len(theory.Model.Claims))
	}
	for _, m := range []*model.Model{theory.Model, &m} {
		text := thornText(t, m)
		back, err := thorn.Read("T.thorn", []byte(text))
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		if diff := cmp.Diff(text, thornText(t, back)); diff != "" {
			t.Errorf("the model changes in a .thorn file:\n%s", diff)
		}
	}
}

func thornText(t testing.TB, m *model.Model) string {
	t.Helper()
	var b bytes.Buffer
	if err := thorn.Write(&b, m, model.ASCII); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// summary has a line for each value, process, lemma and step.
func summary(theory *isabelle.Theory) string {
	var b strings.Builder
	for _, v := range theory.Model.Values {
		fmt.Fprintf(&b, "value %s\n", v.Text)
	}
	for _, p := range theory.Model.Processes {
		b.WriteString("process " + p.Name.Text)
		for _, param := range p.Params {
			b.WriteString(" " + param.Text)
		}
		fmt.Fprintf(&b, " = %s\n", model.Format(p.Body, model.ASCII))
	}
	var lemmas func(indent string, all []isabelle.Lemma)
	lemmas = func(indent string, all []isabelle.Lemma) {
		for _, l := range all {
			b.WriteString(indent + l.Name)
			if l.Sorry {
				b.WriteString(" (sorry)")
			}
			if l.Oops {
				b.WriteString(" (oops)")
			}
			if l.Caveat != "" {
				b.WriteString(" (caveat)")
			}
			if l.Claim == nil {
				fmt.Fprintf(&b, " is skipped: %s\n", l.Skipped)
			} else {
				fmt.Fprintf(&b, ": %s\n", l.Claim.Format(model.ASCII))
			}
			lemmas(indent+"  ", l.Steps)
		}
	}
	lemmas("", theory.Lemmas)
	return b.String()
}

// TestTheories reads the first theory of each archive, beside the other files
// and with the folder "library" included. The file "want" has the result.
func TestTheories(t *testing.T) {
	home, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range archives(t) {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			t.Chdir(t.TempDir())
			archive.Files = append(archive.Files, txtar.File{Name: "library/README"})
			if err := txtar.Write(archive, "."); err != nil {
				t.Fatal(err)
			}
			var got, want string
			for _, f := range archive.Files {
				if f.Name == "want" {
					want = string(f.Data)
				}
			}
			first := archive.Files[0]
			if theory, err := isabelle.Read(first.Name, first.Data, isabelle.Options{Include: []string{"library"}}); err != nil {
				got = err.Error() + "\n"
			} else {
				checkPromises(t, theory)
				got = summary(theory)
			}
			if *update {
				rewrite(t, filepath.Join(home, path), got)
			} else if diff := cmp.Diff(strings.Split(want, "\n"), strings.Split(filepath.ToSlash(got), "\n")); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func rewrite(t *testing.T, path, want string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	const marker = "-- want --\n"
	input, _, _ := strings.Cut(string(data), marker)
	if err := os.WriteFile(path, []byte(input+marker+want), 0o644); err != nil {
		t.Fatal(err)
	}
}

func archives(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archives: %v", err)
	}
	return paths
}
