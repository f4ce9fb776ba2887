package verify_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"thornx/internal/base/toolset"
	"thornx/verify"
)

// The same philosophers stand here in three languages. Each is started by a packet, takes two
// forks and eats, and the first takes the forks in the other order.

func forks(i, n int) (first, second int) {
	if i == 0 {
		return 1, 0
	}
	return i, (i + 1) % n
}

func philosophers(n int) string {
	return fmt.Sprintf(`values u
process seat t l r = t ! u | t ?* _. l ? _. r ? _. eat ? _. (l ! u | r ! u | t ! u)
process table{n} = new t f. (par i <- 0..n-1. f{i} ! u | seat t{0} f{1} f{0} | par i <- 1..n-1. seat t{i} f{i} f{(i+1)%%n})
claim c: table{%d} ~~ lose eat`, n)
}

func promela(n int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "bit t[%d] = 1; bit f[%[1]d] = 1;\n", n)
	for i := range n {
		l, r := forks(i, n)
		fmt.Fprintf(&text, "active proctype seat%d() { do :: d_step { t[%[1]d]; t[%[1]d] = 0 }; d_step { f[%[2]d]; f[%[2]d] = 0 }; "+
			"d_step { f[%[3]d]; f[%[3]d] = 0 }; d_step { f[%[2]d] = 1; f[%[3]d] = 1; t[%[1]d] = 1 } od }\n", i, l, r)
	}
	return text.String()
}

func mcrl2(n int) string {
	var parameters, summands, start []string
	for i := range n {
		l, r := forks(i, n)
		parameters, start = append(parameters, fmt.Sprintf("s%d: Nat, f%[1]d: Bool", i)), append(start, "0, true")
		summands = append(summands, fmt.Sprintf("(s%d == 0) -> tau . P(s%[1]d = 1) + (s%[1]d == 1 && f%[2]d) -> tau . P(s%[1]d = 2, f%[2]d = false) + "+
			"(s%[1]d == 2 && f%[3]d) -> tau . P(s%[1]d = 3, f%[3]d = false) + (s%[1]d == 3) -> eat . P(s%[1]d = 0, f%[2]d = true, f%[3]d = true)", i, l, r))
	}
	return fmt.Sprintf("act eat;\nproc P(%s) = %s;\ninit P(%s);\n", strings.Join(parameters, ", "), strings.Join(summands, "\n + "), strings.Join(start, ", "))
}

// A peer runs the tools of another checker in a folder of its own.
type peer struct {
	b   *testing.B
	dir string
}

func newPeer(b *testing.B, files map[string]string, tools ...string) peer {
	for _, tool := range tools {
		if _, err := toolset.Find(tool, ""); err != nil {
			b.Skipf("%s is not on PATH", tool)
		}
	}
	p := peer{b, b.TempDir()}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o644); err != nil {
			b.Fatal(err)
		}
	}
	return p
}

// run returns the output of the last command, and the time of all.
func (p peer) run(commands ...string) (out string, took time.Duration) {
	start := time.Now()
	for _, command := range commands {
		words := strings.Fields(command)
		stdout, stderr, err := toolset.Run(p.b.Context(), p.dir, words[0], words[1:]...)
		if out = stdout; err != nil {
			p.b.Fatalf("%s: %v\n%s%s", command, err, stdout, stderr)
		}
	}
	return out, time.Since(start)
}

// beside checks the philosophers, and reports the time as a ratio to the peer's.
func beside(b *testing.B, n int, peer time.Duration) {
	benchmarkCheck(b, read(b, philosophers(n)), verify.Proved)
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/(1<<20), "MiB")
	b.ReportMetric(peer.Seconds(), "peer-s")
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/peer.Seconds(), "of-peer")
}

// BenchmarkBesideSPIN gives SPIN the easier question, whether there is a deadlock, and leaves out the time to compile its verifier.
func BenchmarkBesideSPIN(b *testing.B) {
	for _, n := range []int{11, 13} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := newPeer(b, map[string]string{"table.pml": promela(n)}, "spin", "gcc")
			p.run("spin -a table.pml", "gcc -O2 -DSAFETY -o pan pan.c")
			out, took := p.run(fmt.Sprintf("%s -m%d -w%d", filepath.Join(p.dir, "pan"), 2_000_000<<(2*(n-11)), 2*n))
			stored := regexp.MustCompile(`([\d.e+]+) states, stored`).FindStringSubmatch(out)
			if stored == nil || !strings.Contains(out, "errors: 0") || strings.Contains(out, "too small") {
				b.Fatal(out)
			}
			beside(b, n, took)
			states, _ := strconv.ParseFloat(stored[1], 64)
			b.ReportMetric(states, "peer-states")
		})
	}
}

func BenchmarkBesideMCRL2(b *testing.B) {
	const n = 11
	p := newPeer(b, map[string]string{"table.mcrl2": mcrl2(n), "eat.aut": "des (0, 1, 1)\n(0, \"eat\", 0)\n"}, "mcrl22lps", "lps2lts", "ltscompare")
	out, took := p.run("mcrl22lps table.mcrl2 table.lps", "lps2lts --cached table.lps table.aut", "ltscompare -ebranching-bisim table.aut eat.aut")
	if !strings.Contains(out, "true") {
		b.Fatal(out)
	}
	beside(b, n, took)
}

func BenchmarkDeadlock(b *testing.B) {
	text, err := os.ReadFile("../examples/philosophers.thorn")
	if err != nil {
		b.Fatal(err)
	}
	m := read(b, string(text)+"claim hundred: greedy{100} |= deadlock_free")
	m.Claims = m.Claims[len(m.Claims)-1:]
	benchmarkCheck(b, m, verify.Refuted)
}
