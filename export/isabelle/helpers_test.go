package isabelle

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/isabelle/thy"
	"thornx/internal/testkit/datatest"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

// reporter is what testing.T and rapid.T share.
type reporter interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

func read(t reporter, source string) *model.Model {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(source))
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return m
}

// cases returns the models with known answers, by file name. Package typed tests those with data.
func cases(t *testing.T) map[string]*model.Model {
	t.Helper()
	files, _ := filepath.Glob("../../testdata/cases/*.thorn")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	models := map[string]*model.Model{}
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if m := read(t, string(source)); !datatest.In(m) {
			models[filepath.Base(file)] = m
		}
	}
	return models
}

// export writes a theory, and checks what must hold of every theory.
func export(t reporter, m *model.Model, opts Options) string {
	t.Helper()
	var b strings.Builder
	opts.Theory = "Test_Claims"
	if err := Write(&b, m, opts); err != nil {
		t.Fatalf("%v", err)
	}
	checkWellFormed(t, b.String())
	return b.String()
}

var (
	printable  = regexp.MustCompile(`^([ -~]*[!-~])?$`)
	comments   = regexp.MustCompile(`(?s)\(\*.*?\*\)`)
	quotations = regexp.MustCompile(`"[^"]*"`)
	// sharedType matches a binder of several names and one type, which holds only of the last.
	sharedType = regexp.MustCompile(`\\<(exists|forall|And|nu|lambda)>\s*[^\s.:]+(\s+[^\s.:]+)+\s+::`)
)

// commands returns the words of a theory outside comments and quotes.
func commands(theory string) []string {
	return strings.Fields(quotations.ReplaceAllString(comments.ReplaceAllString(theory, " "), " "))
}

func checkWellFormed(t reporter, theory string) {
	t.Helper()
	for line := range strings.SplitSeq(theory, "\n") {
		if len(line) > thy.LineWidth || !printable.MatchString(line) {
			t.Errorf("line is too long, not ASCII or padded: %q", line)
		}
	}
	code := comments.ReplaceAllString(theory, " ")
	if strings.Count(theory, "(*") != strings.Count(theory, "*)") || strings.Contains(code, "*)") {
		t.Errorf("comments do not balance:\n%s", theory)
	}
	for _, q := range quotations.FindAllString(code, -1) {
		if strings.Count(q, "(") != strings.Count(q, ")") || strings.Count(q, "[") != strings.Count(q, "]") {
			t.Errorf("brackets do not balance: %s", q)
		}
		if binder := sharedType.FindString(q); binder != "" {
			t.Errorf("a name has no type: %s", binder)
		}
	}
	open := 0
	for _, word := range commands(theory) {
		switch word {
		case "lemma", "abbreviation", "definition", "interpretation", "instance", "end":
			if open != 0 {
				t.Errorf("%s comes with %d goals open:\n%s", word, open, theory)
			}
			if word == "lemma" || word == "interpretation" || word == "instance" {
				open = 1
			}
		case "have", "show", "obtain", "consider":
			open++
		case "sorry", "oops", "qed", "by", ".", "..":
			open--
		}
	}
}

var inUnicode = strings.NewReplacer(
	`\<parallel>`, "∥", `\<Parallel>`, "∏", `\<rightarrow>`, "→", `\<Rightarrow>`, "⇒", `\<leftarrow>`, "←",
	`\<leftrightarrow>`, "↔", `\<triangleright>`, "▹", `\<triangleleft>`, "◃", `\<currency>`, "¤",
	`\<^sup>`, "", `\<^sub>s`, "", `\<^sub>`, "⇩", `\<^bsub>`, "{", `\<^esub>`, "}", `\<sim>`, "∼", `\<approx>`, "≈",
	`\<asymp>`, "≍", `\<infinity>`, "∞", `\<box>`, "□", `\<nu>`, "ν", `\<zero>`, "𝟎", `\<guillemotleft>`, "«",
	`\<lambda>`, "λ", `\<dots>`, "…", `\<lparr>`, "⦇", `\<rparr>`, "⦈", `\<alpha>`, "α", `\<tau>`, "τ",
	`\<eta>`, "η", `\<mu>`, "μ", `\<equiv>`, "≡", `\<circ>`, "∘", `\<not>`, "¬", `\<frown>`, "⌢",
	`\<open>`, "‹", `\<close>`, "›", `\<and>`, "∧", `\<or>`, "∨", `\<noteq>`, "≠", `\<sqsubseteq>`, "⊑",
	`\<squnion>`, "⊔", `\<M>`, "ℳ",
)

// legible puts a theory on one line, in Unicode.
func legible(theory string) string {
	theory = quotations.ReplaceAllStringFunc(theory, func(q string) string {
		return `"` + strings.Trim(q, "\"\n ") + `"`
	})
	line := strings.Join(strings.Fields(theory), " ")
	return inUnicode.Replace(strings.NewReplacer("( ", "(", " )", ")", `\<open> `, `\<open>`).Replace(line))
}

// wantInOrder checks that the phrases follow one another in a theory.
func wantInOrder(t reporter, theory string, phrases ...string) {
	t.Helper()
	rest := legible(theory)
	for _, phrase := range phrases {
		_, after, found := strings.Cut(rest, phrase)
		if !found {
			t.Fatalf("missing or out of order:\n%s\nin:\n%s", phrase, legible(theory))
		}
		rest = after
	}
}

func wantNone(t reporter, theory string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(legible(theory), phrase) {
			t.Errorf("unwanted %q in:\n%s", phrase, legible(theory))
		}
	}
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}
