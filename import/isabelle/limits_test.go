package isabelle_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"thornx/import/isabelle"
	"thornx/model"
)

// repeat joins format applied to i and i+1, for each i below n.
func repeat(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func TestRefusals(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"empty":           {"", "T.thy:1:1: expected the start of a theory"},
		"no theory":       {"claim c: 0 ~ 0", "T.thy:1:1: expected the start of a theory"},
		"no begin":        {"theory T imports Main lemma", `T.thy:1:1: the header of this theory does not end in "begin"`},
		"open comment":    {header + " (* (* *)", "T.thy:2:2: this comment is never closed"},
		"open quote":      {header + `lemma "P`, `T.thy:2:7: this " is never closed`},
		"open cartouche":  {header + `text \<open>\<open>\<close>`, "T.thy:2:6: this ‹ is never closed"},
		"typeset quotes":  {header + "lemma “P ∼⇩s P”", "T.thy:2:7: Isabelle does not take “"},
		"colour codes":    {header + "\x1b[31mlemma", "T.thy:2:1: the invisible character U+001B"},
		"brackets":        {header + `lemma "` + strings.Repeat("(", 2_000_000) + `"`, "nested more than"},
		"outer brackets":  {header + `lemma ` + strings.Repeat("(", 2_000_000), "more than 1000000 words"},
		"types":           {header + `lemma fixes a :: "` + strings.Repeat("(", 100_000) + `"`, "nested more than"},
		"binders":         {header + `lemma "λ` + strings.Repeat("(a, ", 100_000) + `"`, "nested more than"},
		"blocks":          {header + `lemma "P" proof ` + strings.Repeat("{ ", 100_000), "nested more than"},
		"contexts":        {header + strings.Repeat("context begin ", 100_000), "nested more than"},
		"many lemmas":     {header + strings.Repeat("lemma ", 300_000), "too large"},
		"no normal form":  {header + `lemma "(λx. x x) (λx. x x) ∼⇩s 𝟬"`, "too large"},
		"doubling lists":  {header + `abbreviation "l0 a ≡ [a]"` + repeat(80, ` abbreviation "l%[2]d a ≡ l%[1]d a @ l%[1]d a"`) + ` lemma "a ⇒ l80 a ∼⇩s 𝟬"`, "too large"},
		"doubling macros": {header + `abbreviation "d0 p ≡ p"` + repeat(80, ` abbreviation "d%[2]d p ≡ d%[1]d p ∥ d%[1]d p"`) + ` lemma "d80 𝟬 ∼⇩s 𝟬"`, "too large"},
		"doubling calls":  {header + `abbreviation "d0 a ≡ a → a"` + repeat(80, ` abbreviation "d%[2]d a ≡ d%[1]d a ∥ d%[1]d a"`) + ` lemma "d80 a ∼⇩s 𝟬"`, "too large"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, err := isabelle.Read("T.thy", []byte(c.text), isabelle.Options{})
			if _, placed := errors.AsType[*model.Error](err); !placed || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got the error %.300v, want one with a place and %q", err, c.want)
			}
		})
	}
}

func TestMissingIncludeFolder(t *testing.T) {
	_, err := isabelle.Read("T.thy", []byte(header), isabelle.Options{Include: []string{"no such folder"}})
	if err == nil || !strings.Contains(err.Error(), "no such folder") {
		t.Errorf("got the error %v", err)
	}
}

// ring is a theory about a ring of n private channels.
func ring(n int) string {
	return header + `lemma ring: "` + repeat(n+1, "ν c%[1]d :: chan. ") + "(" +
		repeat(n, "□ c%d → □ c%d ∥ ") + fmt.Sprintf(`□ c%d → □ c0) ≈⇩s 𝟬" sorry end`, n)
}

func TestWideTermsAreOrdinary(t *testing.T) {
	const n = 100_000
	theory, err := isabelle.Read("T.thy", []byte(ring(n)), isabelle.Options{})
	if err != nil {
		t.Fatal(err)
	}
	l := theory.Lemmas[0]
	if l.Claim == nil {
		t.Fatal(l.Skipped)
	}
	r := l.Claim.Terms[0].(*model.Restriction)
	if binders, parts := len(r.Binders), len(r.Body.(*model.Parallel).Parts); binders != n+1 || parts != n+1 {
		t.Errorf("got %d binders and %d parts, want %d of each", binders, parts, n+1)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = header + "abbreviation \"caf\u00e9 a ≡ ¤⇧? a\"\nlemma l: \"caf\u00e9 a⇩1 ∼⇩s a⇩1 ▹⇧∞ x. 𝟬\"\n  sorry\nend\n"
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	want := summary(read(t, clean))
	if !strings.Contains(want, "l (sorry): caf\u00e9 a₁ ~") {
		t.Fatalf("the clean file gives %s", want)
	}
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          string(wide),
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"tabs":            strings.ReplaceAll(clean, " ", "\t"),
		"no-break spaces": strings.ReplaceAll(clean, " ", "\u00a0"),
		"decomposed":      strings.ReplaceAll(clean, "\u00e9", "e\u0301"),
		"no final end":    strings.TrimSuffix(clean, "\n"),
		"from a paper":    strings.NewReplacer("¤⇧?", "¤?", "⇩1", "₁", "⇩s", "ₛ", "▹⇧∞", "▷∞", "𝟬", "𝟎").Replace(clean),
	} {
		if diff := cmp.Diff(want, summary(read(t, text))); diff != "" {
			t.Errorf("%s: -want +got:\n%s", name, diff)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, path := range archives(f) {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			f.Fatal(err)
		}
		// Short seeds fuzz faster than whole theories.
		for part := range strings.SplitSeq(string(archive.Files[0].Data), "\nlemma") {
			f.Add("lemma" + part)
		}
	}
	f.Fuzz(func(t *testing.T, body string) {
		// The header is fixed, so that no input can name a file to import.
		if theory, err := isabelle.Read("T.thy", []byte(header+body), isabelle.Options{}); err == nil {
			checkPromises(t, theory)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{1000, 10_000, 100_000} {
		data := []byte(ring(n))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				if _, err := isabelle.Read("T.thy", data, isabelle.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
