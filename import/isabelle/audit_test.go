package isabelle_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thornx/import/isabelle"
	"thornx/verify"
)

const skipped verify.Verdict = "skipped"

// upstream returns the folder with the checkouts, and the theories in them.
func upstream(t testing.TB) (dir string, paths []string) {
	t.Helper()
	if dir = os.Getenv("THORNX_UPSTREAM"); dir == "" {
		t.Skip("THORNX_UPSTREAM does not name a folder with checkouts of network-equivalences and thorn-calculus")
	}
	for _, repository := range []string{"network-equivalences", "thorn-calculus"} {
		found, err := filepath.Glob(filepath.Join(dir, repository, "src", "*.thy"))
		if err != nil || len(found) == 0 {
			t.Fatalf("%s has no theories of %s: %v", dir, repository, err)
		}
		paths = append(paths, found...)
	}
	return dir, paths
}

func readFile(t testing.TB, path, include string) *isabelle.Theory {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	theory, err := isabelle.Read(path, data, isabelle.Options{Include: []string{include}})
	if err != nil {
		t.Fatal(err)
	}
	return theory
}

func verdict(t *testing.T, theory *isabelle.Theory, l isabelle.Lemma) verify.Verdict {
	t.Helper()
	if l.Claim == nil {
		return skipped
	}
	result, err := verify.Check(t.Context(), theory.Model, l.Claim, verify.Options{})
	if err != nil {
		t.Fatalf("%s: %v", l.Name, err)
	}
	if result.Verdict != verify.Proved {
		t.Logf("%s: %s is %s", theory.Name, l.Name, result.Verdict)
	}
	return result.Verdict
}

type tally map[verify.Verdict]int

func (c tally) String() string {
	var parts []string
	for _, v := range []verify.Verdict{verify.Proved, verify.Refuted, verify.Bounded, verify.Unknown, skipped} {
		if c[v] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c[v], v))
		}
	}
	return strings.Join(parts, ", ")
}

// TestAudit checks every lemma and step of the upstream libraries, at the
// commits that docs/guide/theories.md names.
func TestAudit(t *testing.T) {
	dir, paths := upstream(t)
	var refuted, theorems []string
	for _, path := range paths {
		theory := readFile(t, path, dir)
		checkPromises(t, theory)
		lemmas, sorry, steps := tally{}, tally{}, tally{}
		for _, l := range theory.Lemmas {
			if l.Skipped == "it states no bisimilarity" {
				continue
			}
			v := verdict(t, theory, l)
			if lemmas[v]++; l.Sorry {
				sorry[v]++
			}
			if v == verify.Refuted {
				refuted = append(refuted, fmt.Sprintf("%s, sorry: %t", l.Name, l.Sorry))
			}
			if v == verify.Proved && l.Name == "diamond_cross_equivalence" {
				theorems = append(theorems, theory.Name)
			}
			for _, step := range l.Steps {
				v := verdict(t, theory, step)
				if steps[v]++; v == verify.Refuted {
					refuted = append(refuted, step.Name)
				}
			}
		}
		if len(lemmas) > 0 {
			t.Logf("%s\n\tlemmas: %v\n\twith sorry: %v\n\tsteps: %v", theory.Name, lemmas, sorry, steps)
		}
		if read := len(theory.Model.Claims); theory.Name == "Network_Equivalences-Communication" &&
			(read+lemmas[skipped] != 44 || read < 41 || lemmas[verify.Proved] < 40) {
			t.Errorf("%s has %v; want 44 lemmas, at least 41 read and 40 proved", theory.Name, lemmas)
		}
	}
	if want := []string{"distributor_split, sorry: true"}; !slices.Equal(refuted, want) {
		t.Errorf("refuted: %q, want %q", refuted, want)
	}
	if len(theorems) != 2 {
		t.Errorf("diamond_cross_equivalence is proved in %q, want two theories", theorems)
	}
}

func BenchmarkUpstream(b *testing.B) {
	dir, paths := upstream(b)
	for _, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".thy"), func(b *testing.B) {
			for b.Loop() {
				readFile(b, path, dir)
			}
		})
	}
}
