package lts_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"thornx/internal/testkit/processtest"
	"thornx/lts"
)

var (
	peerPairs    = flag.Uint64("peer.pairs", 12, "the number of random pairs to hold against ltscompare")
	peerPatience = flag.Duration("peer.patience", 20*time.Second, "how long to wait for ltscompare")
	peerExamples = flag.Bool("peer.examples", false, "hold the preorders against ltscompare on the files in THORNX_LTS_DIR")
)

// A question is one relation, as the library, the command and ltscompare take it.
type question struct {
	preorder     lts.Preorder
	bothWays     bool
	ours, theirs string
}

var questions = []question{
	{lts.TraceInclusion, false, "--preorder=trace", "-ptrace-ac"},
	{lts.WeakTraceInclusion, false, "--preorder=weak-trace", "-pweak-trace-ac"},
	{lts.Simulation, false, "--preorder=simulation", "-psim"},
	{lts.TraceInclusion, true, "--equivalence=trace", "-etrace"},
	{lts.WeakTraceInclusion, true, "--equivalence=weak-trace", "-eweak-trace"},
}

// ask returns the answer of ltscompare, unless it takes too long.
func (q question) ask(tb testing.TB, left, right string) (answer string, inTime bool) {
	ctx, cancel := context.WithTimeout(tb.Context(), *peerPatience)
	defer cancel()
	out, err := exec.CommandContext(ctx, "ltscompare", q.theirs, left, right).Output()
	if ctx.Err() != nil {
		return "", false
	}
	check(tb, err)
	return strings.TrimSpace(string(out)), true
}

// agree asks both tools every question, and counts the answers.
func agree(t *testing.T, name string, left, right *lts.LTS, answers map[string]int) {
	leftPath, rightPath := save(t, left), save(t, right)
	for _, r := range questions {
		want, inTime := r.ask(t, leftPath, rightPath)
		if !inTime {
			t.Logf("%s: ltscompare %s gives no answer in %v", name, r.theirs, *peerPatience)
			continue
		}
		d, err := lts.ComparePreorder(t.Context(), left, right, r.preorder, lts.PreorderOptions{BothWays: r.bothWays})
		check(t, err)
		if answers[r.theirs+" "+want]++; want != strconv.FormatBool(d == nil) {
			t.Errorf("%s, %s: got %v, but ltscompare says %s", name, r.ours, d, want)
		}
	}
}

// thinned lacks some transitions of l, so every preorder has it below l.
func thinned(l *lts.LTS, count int, seed uint64) *lts.LTS {
	random, fewer := rand.New(rand.NewPCG(seed, 1)), *l
	fewer.Transitions = slices.Clone(l.Transitions)
	for range count {
		i := random.IntN(len(fewer.Transitions))
		fewer.Transitions = slices.Delete(fewer.Transitions, i, i+1)
	}
	return &fewer
}

// guessing doubles each state, and gives each twin some of its transitions.
// That keeps the traces, but makes choices earlier.
func guessing(l *lts.LTS, seed uint64) *lts.LTS {
	random, n := rand.New(rand.NewPCG(seed, 2)), lts.State(l.States)
	early := &lts.LTS{Start: l.Start, States: 2 * l.States, Labels: l.Labels}
	for _, t := range l.Transitions {
		if t.From != l.Start && random.IntN(4) == 0 {
			t.From += n
		}
		early.Transitions = append(early.Transitions, t, lts.Transition{From: t.From, Label: t.Label, To: t.To + n})
	}
	return early
}

func TestPreordersAgreeWithMCRL2(t *testing.T) {
	processtest.NeedMCRL2(t, "ltscompare")
	answers := map[string]int{}
	for seed := range *peerPairs {
		left := randomSystem(seed)
		right := []*lts.LTS{thinned(left, 2, seed), guessing(left, seed), thinned(lts.WithShortcuts(left), 2, seed)}[seed%3]
		if seed%2 == 0 {
			left, right = right, left
		}
		agree(t, fmt.Sprint("seed ", seed), left, right, answers)
	}
	if t.Log(answers); len(answers) != 2*len(questions) {
		t.Errorf("some question always had the same answer: %v", answers)
	}
}

func TestPreordersAgreeWithMCRL2OnExamples(t *testing.T) {
	if !*peerExamples {
		t.Skip("ltscompare takes minutes on these; -peer.examples runs them")
	}
	processtest.NeedMCRL2(t, "ltscompare")
	paths, err := filepath.Glob(filepath.Join(needExamples(t), "*.aut.gz"))
	check(t, err)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".aut.gz"), func(t *testing.T) {
			l, answers := load(t, path), map[string]int{}
			fewer := thinned(l, 1, 0)
			agree(t, "thinned on the left", fewer, l, answers)
			agree(t, "thinned on the right", l, fewer, answers)
			t.Log(answers)
		})
	}
}

// BenchmarkBesideLtscompare runs both programs in turn on a system and a copy
// that lacks one transition, both ways round.
func BenchmarkBesideLtscompare(b *testing.B) {
	processtest.NeedMCRL2(b, "ltscompare")
	dir, thornx := needExamples(b), buildThornx(b)
	for _, name := range []string{"lift3-final", "swp_lists", "onebit", "1394-fin"} {
		l := load(b, filepath.Join(dir, name+".aut.gz"))
		whole, fewer := save(b, l), save(b, thinned(l, 1, 0))
		for _, r := range questions {
			for _, c := range []struct{ name, left, right string }{{"less", fewer, whole}, {"more", whole, fewer}} {
				if r.bothWays && c.left == whole {
					continue
				}
				b.Run(fmt.Sprint(name, "/", r.theirs[1:], "/", c.name), func(b *testing.B) {
					if _, inTime := r.ask(b, c.left, c.right); !inTime {
						b.Skipf("ltscompare gives no answer in %v", *peerPatience)
					}
					var ours, theirs usage
					for b.Loop() {
						ours.measure(b, thornx, "lts", "compare", r.ours, c.left, c.right)
						theirs.measure(b, "ltscompare", r.theirs, c.left, c.right)
					}
					ours.reportBeside(b, theirs, "ltscompare")
				})
			}
		}
	}
}
