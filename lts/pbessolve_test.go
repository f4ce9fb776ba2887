package lts_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"thornx/internal/explore/modal"
	"thornx/internal/lang/read"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
)

var peerFormulas = flag.Int("peer.formulas", 12, "random formulas to give to pbessolve, for the random systems and for each example")

// numbered calls the visible labels a1, a2 and so on, so that mCRL2 needs no declarations of data to read them.
func numbered(tb testing.TB, l *lts.LTS) (system, actions string) {
	for i := range l.Labels[1:] {
		l.Labels[i+1] = "a" + strconv.Itoa(i+1)
	}
	return save(tb, l), saveText(tb, "actions.mcrl2", "act "+strings.Join(l.Labels[1:], ", ")+";\n")
}

func translate(tb testing.TB, text string, l *lts.LTS) *lts.Formula {
	f, err := read.LabelFormula("formula", []byte(text))
	check(tb, err)
	return modal.Translate(f, l.Labels).Formula
}

func requirePbessolveAgrees(t *testing.T, l *lts.LTS, seed uint64, formulas int, answers map[bool]int) {
	system, actions := numbered(t, l)
	source, pbes := processtest.FormulaSource{Rand: rand.New(rand.NewPCG(seed, 1)), Actions: l.Labels[1:]}, filepath.Join(t.TempDir(), "problem.pbes")
	for range formulas {
		text := source.Formula(1 + source.IntN(2))
		f := translate(t, text, l)
		o, err := lts.Check(t.Context(), l, f)
		check(t, err)
		run(t, "lts2pbes", "--data="+actions, "--formula="+saveText(t, "formula.mcf", f.MCF(nil)), system, pbes)
		if answers[o.Holds]++; run(t, "pbessolve", pbes) != strconv.FormatBool(o.Holds) {
			t.Errorf("seed %d: pbessolve does not say %t of %s", seed, o.Holds, text)
		}
	}
}

func TestCheckAgreesWithPbessolve(t *testing.T) {
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	answers := map[bool]int{}
	for seed := range uint64(*peerFormulas) {
		requirePbessolveAgrees(t, randomSystem(seed), seed, 1, answers)
	}
	if t.Log(answers); len(answers) < 2 {
		t.Errorf("all answers are alike: %v", answers)
	}
}

// largestForPbessolve keeps a formula within a few seconds of lts2pbes and pbessolve.
const largestForPbessolve = 15_000

func TestExamplesAgreeWithPbessolve(t *testing.T) {
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	dir := needExamples(t)
	entries, err := os.ReadDir(dir)
	check(t, err)
	for _, entry := range slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !strings.HasSuffix(e.Name(), ".aut.gz") }) {
		t.Run(entry.Name(), func(t *testing.T) {
			l, answers := load(t, filepath.Join(dir, entry.Name())), map[bool]int{}
			if len(l.Transitions) > largestForPbessolve {
				t.Skip("skipped: too large for random formulas; BenchmarkBesidePbessolve compares fixed ones")
			}
			requirePbessolveAgrees(t, l, 0, *peerFormulas, answers)
			t.Log(answers)
		})
	}
}

// BenchmarkBesidePbessolve runs thornx, and then lts2pbes and pbessolve, on one unzipped file. Their answers must agree.
func BenchmarkBesidePbessolve(b *testing.B) {
	processtest.NeedMCRL2(b, "lts2pbes", "pbessolve")
	dir, thornx := needExamples(b), buildThornx(b)
	pbes, answer := filepath.Join(b.TempDir(), "problem.pbes"), filepath.Join(b.TempDir(), "answer")
	for _, name := range []string{"brp", "swp_lists", "dining8", "onebit", "1394-fin"} {
		l := load(b, filepath.Join(dir, name+".aut.gz"))
		system, actions := numbered(b, l)
		for _, f := range [][2]string{{"deadlock", "deadlock_free"}, {"response", "always [[a1]] <<(not a1)*, a2>> true"}} {
			b.Run(fmt.Sprint(name, "/", f[0]), func(b *testing.B) {
				formula := translate(b, f[1], l)
				mcf := saveText(b, "formula.mcf", formula.MCF(nil))
				var ours, theirs usage
				for b.Loop() {
					ours.measure(b, thornx, "lts", "check", system, f[1])
					theirs.measure(b, "sh", "-c", `lts2pbes --data="$1" --formula="$2" "$3" "$4" && pbessolve "$4" >"$5"`, "sh", actions, mcf, system, pbes, answer)
				}
				said, err := os.ReadFile(answer)
				if check(b, err); strings.TrimSpace(string(said)) != strconv.FormatBool(formula.Holds(l)) {
					b.Errorf("pbessolve says %s", said)
				}
				ours.reportBeside(b, theirs, "mcrl2")
			})
		}
	}
}
