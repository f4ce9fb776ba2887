package fill_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"thornx/export/isabelle"
	"thornx/internal/app/fill"
	"thornx/internal/app/load"
	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/uniform"
	"thornx/internal/lang/theory"
	"thornx/internal/testkit/isar"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

var claims = flag.Int("claims", 6, "the number of random claims of each kind")

const gapsFile = "testdata/Gaps.thy"

func read(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func run(tb testing.TB, path, text string, least thy.Standing) *fill.Result {
	tb.Helper()
	r, err := fill.Theory(tb.Context(), path, []byte(text), fill.Options{Least: least, Timeout: time.Millisecond})
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

var generalLemmas = regexp.MustCompile(`(\r?\n){2}\(\* General lemmas`)

// filled fills a theory with all methods, and holds the result against all that is promised of it.
func filled(t *testing.T, library *isar.Library, path, text string) *fill.Result {
	t.Helper()
	r := run(t, path, text, thy.Inferred)
	result := string(r.Text)
	// The pieces between the sorrys are all there, in order, unless general lemmas part them at a line's end.
	rest := result
	for piece := range strings.SplitSeq(text, "sorry") {
		pieces := []string{piece}
		if !strings.Contains(rest, piece) && generalLemmas.MatchString(rest) {
			pieces = strings.SplitAfter(piece, "\n")
		}
		for _, piece := range pieces {
			var found bool
			if _, rest, found = strings.Cut(rest, piece); !found {
				t.Fatalf("this text is lost or changed: %q", piece)
			}
		}
	}
	if again := run(t, path, result, thy.Inferred); !bytes.Equal(again.Text, r.Text) {
		t.Errorf("a second run changes the theory:\n%s", cmp.Diff(result, string(again.Text)))
	}
	before, after := tally(library.Replay(text)), library.Replay(result)
	now := tally(after)
	if now[isar.Gap] != before[isar.Gap]-r.Count(fill.Filled) || now[isar.Rejected]+now[isar.Outside] > before[isar.Rejected]+before[isar.Outside] {
		t.Errorf("%d are filled, and the replay goes from %v to %v", r.Count(fill.Filled), before, now)
		lines := strings.Split(theory.Unicode(result), "\n")
		for _, s := range after {
			if s.Outcome == isar.Rejected || s.Outcome == isar.Outside && !s.InCases {
				t.Logf("%v\n%s", s, strings.Join(lines[max(s.Line-8, 0):s.Line], "\n"))
			}
		}
	}
	return r
}

func tally(steps []isar.Step) map[isar.Outcome]int {
	counts := map[isar.Outcome]int{}
	for _, s := range steps {
		counts[s.Outcome]++
	}
	return counts
}

func TestEachGapGetsWhatItsCommentSays(t *testing.T) {
	text := read(t, gapsFile)
	wanted := regexp.MustCompile(`sorry \(\* ([a-z ]+)(?:: (.*))? \*\)`).FindAllStringSubmatch(text, -1)
	for name, variant := range map[string]string{
		"unicode": text, "symbols": theory.ASCII(text), "crlf": "\ufeff" + strings.ReplaceAll(theory.ASCII(text), "\n", "\r\n"),
		"decomposed": strings.ReplaceAll(text, "lemma whole", "(* e\u0301e\u0301 *) lemma whole"),
	} {
		t.Run(name, func(t *testing.T) {
			r := filled(t, isar.Load(t).ImportBeside(t, gapsFile), gapsFile, variant)
			if len(r.Outcomes) != len(wanted) {
				t.Fatalf("got %d outcomes, want %d", len(r.Outcomes), len(wanted))
			}
			for i, o := range r.Outcomes {
				if !strings.HasPrefix(string(o.Status), wanted[i][1]) || !strings.Contains(o.Detail, wanted[i][2]) {
					t.Errorf("line %d, %s: %s (%s), want %s", o.Pos.Line, o.Lemma, o.Status, o.Detail, wanted[i][0])
				}
			}
			result := string(r.Text)
			if strings.Contains(result, `\<`) != strings.Contains(variant, `\<`) || strings.Contains(result, "∥") != strings.Contains(variant, "∥") {
				t.Error("the proofs spell symbols in another way than the theory")
			}
			if name == "crlf" && strings.Count(result, "\n") != strings.Count(result, "\r\n") {
				t.Error("the line ends are mixed")
			}
			if name == "unicode" && !strings.Contains(result, "lemma below.›\n\ntheorem hubs") {
				t.Error("general lemmas part a text from its lemma")
			}
		})
	}
}

func TestWithheldProofsAreWrittenLater(t *testing.T) {
	text := read(t, gapsFile)
	direct, previous := run(t, gapsFile, text, thy.Inferred), 0
	for _, least := range []thy.Standing{thy.Attested + 1, thy.Attested} {
		r := run(t, gapsFile, text, least)
		if n := r.Count(fill.Filled); (n > previous) != (least == thy.Attested) || n >= direct.Count(fill.Filled) || r.Added != nil {
			t.Errorf("from standing %d, %d are filled and %v added", least, n, r.Added)
		}
		if again := run(t, gapsFile, string(r.Text), least); !bytes.Equal(again.Text, r.Text) {
			t.Errorf("a second run changes the theory:\n%s", cmp.Diff(string(r.Text), string(again.Text)))
		}
		if diff := cmp.Diff(string(direct.Text), string(run(t, gapsFile, string(r.Text), thy.Inferred).Text)); diff != "" {
			t.Errorf("two runs give another theory than one:\n%s", diff)
		}
	}
}

func TestOnlyImportedFactsAreCited(t *testing.T) {
	const lemmas = ` begin lemma "P ∥ Q ∥ R ∼⇩s R ∥ Q ∥ P" sorry lemma "¤⇧* a ∥ a → a ≈⇩s ¤⇧* a" sorry end`
	for imports, want := range map[string]int{
		"Main": 0, `"Thorn_Calculus.Thorn_Calculus-Core_Bisimilarities"`: 1, `"Network_Equivalences.Network_Equivalences-Communication"`: 2,
	} {
		if got := run(t, "T.thy", "theory T imports "+imports+lemmas, thy.Inferred).Count(fill.Filled); got != want {
			t.Errorf("with %s, %d are filled, want %d", imports, got, want)
		}
	}
}

func TestALawOfTheTheoryItselfCountsFromItsLemmaOn(t *testing.T) {
	const text = `theory T imports "Thorn_Calculus.Thorn_Calculus-Core_Bisimilarities" begin
		definition distributor :: "chan family ⇒ chan family list ⇒ process family" (infix ‹⇒› 52) where
		  "A ⇒ Bs = A ▹⇧∞ x :: val. ‖B ← Bs. B ◃ □ x"
		lemma early: "A ⇒ [B] ∥ B ⇒ [] ∥ A ⇒ [] ∥ 𝟬 ≈⇩s A ⇒ [B] ∥ B ⇒ []" sorry
		definition unidirectional_bridge :: "chan family ⇒ chan family ⇒ process family" (infix ‹→› 52) where "A → B = A ⇒ [B]"
		lemma distributor_shortcut_redundancy: "A → B ∥ B ⇒ Cs ∥ A ⇒ Cs ≈⇩s A → B ∥ B ⇒ Cs" sorry
		lemma unidirectional_bridge_shortcut_redundancy: "A → B ∥ B → C ∥ A → C ≈⇩s A → B ∥ B → C" sorry
		lemma twice: "A → B ∥ A → B ∼⇩s A → B" sorry
		end`
	r := run(t, "T.thy", text, thy.Inferred)
	var got []string
	for _, o := range r.Outcomes {
		got = append(got, string(o.Status)+": "+o.Detail)
	}
	want := []string{
		"true, not filled: it needs distributor_shortcut_redundancy, which does not stand before this place",
		"true, not filled: it is a basic law, and does not follow by calculation from earlier ones",
		"filled: by distributor_shortcut_redundancy",
		"filled: by rearranging",
	}
	if diff := cmp.Diff(want, got); diff != "" || strings.Contains(string(r.Text), "bridge_idempotency") {
		t.Errorf("%s\n%s", diff, r.Text)
	}
}

func TestUniformRelationsAreNotUpstreams(t *testing.T) {
	var text strings.Builder
	thy.NewTypist(&text, thy.Inferred).Write(uniform.System())
	const head = `theory T imports "Network_Equivalences.Network_Equivalences-Communication" begin`
	outcomes := run(t, "T.thy", head+text.String()+`lemma "a ↔ b ∼⇘UNIV⇙ b ↔ a" sorry end`, thy.Inferred).Outcomes
	if last := outcomes[len(outcomes)-1]; last.Status != fill.True || !strings.Contains(last.Detail, "uniform") {
		t.Errorf("got %+v", last)
	}
}

func export(t *testing.T, request load.Request, opts isabelle.Options) string {
	t.Helper()
	input, err := load.Load(request)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	opts.Theory = "Exported"
	if err := isabelle.Write(&text, input.Model, opts); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestExportsLoseTheGapsOfTheirCalculations(t *testing.T) {
	request := load.Request{Path: "../../../examples/diamond.thorn"}
	least := tally(isar.Load(t).Replay(export(t, request, isabelle.Options{Laws: true, Gaps: isabelle.GapsNone})))[isar.Gap]
	r := filled(t, isar.Load(t), "Exported.thy", export(t, request, isabelle.Options{Laws: true}))
	if r.Count(fill.Filled) == 0 || r.Added != nil {
		t.Errorf("%d are filled, and %v added", r.Count(fill.Filled), r.Added)
	}
	for _, o := range r.Outcomes {
		if o.Status != fill.Filled && o.Status != fill.NotRead {
			t.Logf("%d %s: %s", o.Pos.Line, o.Lemma, o.Detail)
			least--
		}
	}
	if least < 0 {
		t.Errorf("%d more gaps stay than an export with all methods has", -least)
	}
}

// The statements of random claims stand for theories whose whole proofs are sorry.
func TestRandomLemmas(t *testing.T) {
	statement, count := regexp.MustCompile(`(?s)\nlemma (?:weak|strong|framed):.*?shows\s+"[^"]*"`), map[fill.Status]int{}
	for _, language := range []processtest.Language{processtest.Networks, processtest.Static, processtest.Mobile} {
		for seed := range *claims {
			left, right := processtest.Seeded(seed, language).NearMiss()
			source := fmt.Sprintf(`claim weak: %[1]s ~~ %[2]s  claim strong: %[2]s ~ %[1]s
				claim framed: new z. ((%[1]s) | lose z) ~~ new z. (lose z | (%[2]s))`, model.Format(left, model.ASCII), model.Format(right, model.ASCII))
			exported := export(t, load.Request{Path: "-", Stdin: strings.NewReader(source)}, isabelle.Options{})
			text := `theory T imports "Network_Equivalences.Network_Equivalences-Communication" begin` + "\n"
			for _, lemma := range statement.FindAllString(exported, -1) {
				text += lemma + "\n  sorry\n"
			}
			t.Run(fmt.Sprint(language, seed), func(t *testing.T) {
				for _, o := range filled(t, isar.Load(t), "T.thy", text+"\nend\n").Outcomes {
					count[o.Status]++
				}
			})
		}
	}
	if t.Log(count); count[fill.Filled] == 0 || count[fill.False] == 0 {
		t.Error("the sample lacks filled or false lemmas")
	}
}

// A theory that is being edited is often broken. It must be refused or filled, and not be lost.
func TestDamagedTheories(t *testing.T) {
	lemmas := strings.SplitAfter(read(t, gapsFile), "\n\n")
	random, words, accepted := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`"[^"]*"|\S+|\s+`), 0
	for range 10 * *claims {
		start := 2 + random.IntN(len(lemmas)-4)
		parts := words.FindAllString(strings.Join(lemmas[start:start+3], ""), -1)
		for range 3 {
			parts[random.IntN(len(parts))] = " " + parts[random.IntN(len(parts))] + " "
		}
		text := lemmas[1] + strings.Join(parts, "")
		r, err := fill.Theory(t.Context(), gapsFile, []byte(text), fill.Options{Least: thy.Inferred, Timeout: time.Millisecond})
		if err != nil {
			continue
		}
		if accepted++; bytes.Equal(r.Text, []byte(text)) != (r.Count(fill.Filled) == 0) {
			t.Errorf("%d are filled in\n%s", r.Count(fill.Filled), text)
		}
	}
	if accepted == 0 {
		t.Error("all were refused")
	}
}

func upstreamTheories(tb testing.TB) []string {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("THORNX_UPSTREAM"), "network-equivalences/src/*.thy"))
	if len(paths) == 0 {
		tb.Skip("THORNX_UPSTREAM does not name a folder with the upstream checkouts")
	}
	return paths
}

func TestUpstream(t *testing.T) {
	count := map[fill.Status]int{}
	for _, path := range upstreamTheories(t) {
		for _, o := range filled(t, isar.Load(t).ImportBeside(t, path), path, read(t, path)).Outcomes {
			if count[o.Status]++; (o.Status == fill.False) != (o.Lemma == "distributor_split") {
				t.Errorf("%s is %s", o.Lemma, o.Status)
			}
			if o.Status == fill.Filled && strings.Contains(o.Detail, o.Lemma) {
				t.Errorf("%s is filled %s", o.Lemma, o.Detail)
			}
		}
	}
	// docs/guide/fill.md gives these counts.
	if want := (map[fill.Status]int{fill.Filled: 46, fill.True: 13, fill.False: 1, fill.NotRead: 2}); !cmp.Equal(count, want) {
		t.Errorf("got %v, want %v", count, want)
	}
}

func BenchmarkUpstream(b *testing.B) {
	paths := upstreamTheories(b)
	for b.Loop() {
		for _, path := range paths {
			run(b, path, read(b, path), thy.Inferred)
		}
	}
}
