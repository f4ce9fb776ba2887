package lts_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	writer "thornx/export/aut"
	"thornx/import/aut"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
)

// mcrl2Flag selects an equivalence in ltsconvert and ltscompare.
var mcrl2Flag = map[lts.Equivalence]string{lts.Strong: "-ebisim", lts.Branching: "-ebranching-bisim", lts.Weak: "-eweak-bisim"}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func needExamples(tb testing.TB) string {
	dir := os.Getenv("THORNX_LTS_DIR")
	if dir == "" {
		tb.Skip("THORNX_LTS_DIR does not name a folder with sizes.tsv and its .aut.gz files")
	}
	return dir
}

func run(tb testing.TB, program string, args ...string) string {
	tb.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(tb.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return strings.TrimSpace(string(out))
}

func load(tb testing.TB, path string) *lts.LTS {
	data, err := os.ReadFile(path)
	check(tb, err)
	l, err := aut.Read(path, bytes.NewReader(data), aut.Options{})
	check(tb, err)
	return l
}

func save(tb testing.TB, l *lts.LTS) string {
	var text bytes.Buffer
	check(tb, writer.Write(&text, l))
	return saveText(tb, "system.aut", text.String())
}

func saveText(tb testing.TB, name, text string) string {
	path := filepath.Join(tb.TempDir(), name)
	check(tb, os.WriteFile(path, []byte(text), 0o644))
	return path
}

// TestExampleSizes reads sizes.tsv, which has a heading and then for each file
// its name, states, transitions, and states under each of the equivalences.
func TestExampleSizes(t *testing.T) {
	dir := needExamples(t)
	table, err := os.ReadFile(filepath.Join(dir, "sizes.tsv"))
	check(t, err)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("sizes.tsv has no rows")
	}
	for _, row := range rows {
		name, _, _ := strings.Cut(row, "\t")
		t.Run(name, func(t *testing.T) {
			l := load(t, filepath.Join(dir, name+".aut.gz"))
			got := fmt.Sprintf("%s\t%d\t%d", name, l.States, len(l.Transitions))
			for _, e := range lts.Equivalences {
				small, err := lts.Reduce(t.Context(), l, e)
				check(t, err)
				got += fmt.Sprintf("\t%d", small.States)
				if d, err := lts.Compare(t.Context(), l, small, e); d != nil || err != nil {
					t.Errorf("%v: the quotient differs: %v, %v", e, d, err)
				}
			}
			if got != strings.TrimSpace(row) {
				t.Errorf("got %q, want %q", got, row)
			}
		})
	}
}

func randomSystem(seed uint64) *lts.LTS {
	const states = 12
	random := rand.New(rand.NewPCG(seed, 0))
	l := &lts.LTS{States: states, Labels: []string{"tau", "send(a, v)", "b"}}
	for from := range lts.State(states - 1) {
		for range 2 {
			to := min(from+1+lts.State(random.IntN(3)), states-1)
			if random.IntN(12) == 0 {
				to = lts.State(random.IntN(states))
			}
			l.Transitions = append(l.Transitions, lts.Transition{From: from, Label: lts.Label(random.IntN(3)), To: to})
		}
	}
	return l
}

func TestReduceAgreesWithMCRL2(t *testing.T) {
	processtest.NeedMCRL2(t, "ltsconvert", "ltscompare")
	for seed := range uint64(8) {
		l := lts.WithShortcuts(randomSystem(seed))
		path, theirs := save(t, l), filepath.Join(t.TempDir(), "theirs.aut")
		for _, e := range lts.Equivalences {
			small, err := lts.Reduce(t.Context(), l, e)
			check(t, err)
			run(t, "ltsconvert", mcrl2Flag[e], path, theirs)
			if want := load(t, theirs).States; small.States != want {
				t.Errorf("seed %d, %v: %d states, but ltsconvert leaves %d", seed, e, small.States, want)
			}
			if run(t, "ltscompare", mcrl2Flag[e], path, save(t, small)) != "true" {
				t.Errorf("seed %d, %v: ltscompare rejects the quotient", seed, e)
			}
		}
	}
}

func TestCompareAgreesWithMCRL2(t *testing.T) {
	processtest.NeedMCRL2(t, "ltscompare", "lts2pbes", "pbessolve")
	actions := saveText(t, "actions.mcrl2", "sort Name = struct a | v;\nact send: Name # Name; b;\n")
	solve := func(mcf, path string) string {
		pbes := filepath.Join(t.TempDir(), "problem.pbes")
		run(t, "lts2pbes", "--data="+actions, "--formula="+mcf, path, pbes)
		return run(t, "pbessolve", pbes)
	}
	var all strings.Builder
	for seed := range uint64(12) {
		left := randomSystem(seed)
		right := lts.WithShortcuts(left)
		if seed%3 == 0 {
			right.Transitions = append(right.Transitions, lts.Transition{From: 2, Label: lts.Tau, To: 11})
		}
		leftPath, rightPath := save(t, left), save(t, right)
		for _, e := range lts.Equivalences {
			d, err := lts.Compare(t.Context(), left, right, e)
			check(t, err)
			if want := run(t, "ltscompare", mcrl2Flag[e], leftPath, rightPath); want != strconv.FormatBool(d == nil) {
				t.Fatalf("seed %d, %v: got %v, but ltscompare says %s", seed, e, d, want)
			}
			// The solver is slow to start, and one trace is much like another.
			if d == nil || seed > 0 && isTrace(d.Formula) && strings.Contains(all.String(), "<tau>") {
				continue
			}
			text := d.Formula.MCF(nil)
			all.WriteString(text)
			mcf := saveText(t, "witness.mcf", text)
			if solve(mcf, leftPath) != strconv.FormatBool(d.Left) || solve(mcf, rightPath) != strconv.FormatBool(!d.Left) {
				t.Errorf("seed %d, %v: pbessolve rejects the witness %s", seed, e, text)
			}
		}
	}
	for _, notation := range []string{"!", "&&", "<tau>", "<tau*>", " . tau*>", "false*"} {
		if !strings.Contains(all.String(), notation) {
			t.Errorf("no witness had %s", notation)
		}
	}
}

func isTrace(f *lts.Formula) bool {
	_, yes := f.Trace()
	return yes
}
