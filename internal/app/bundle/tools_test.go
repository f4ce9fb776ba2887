package bundle_test

import (
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"thornx/internal/app/bundle"
	"thornx/internal/app/load"
	"thornx/internal/app/outdir"
	"thornx/internal/base/toolset"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

var allScripts = flag.Bool("all-scripts", false, "run the script of every claim in testdata/cases, and not just a few")

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func read(tb testing.TB, text string) *load.Input {
	tb.Helper()
	in, err := load.Load(load.Request{Path: "-", Stdin: strings.NewReader(text)})
	must(tb, err)
	return in
}

// write exports a bundle into a new directory, as the command does.
func write(tb testing.TB, b bundle.Bundle) (dir string) {
	tb.Helper()
	dir = tb.TempDir()
	must(tb, outdir.Write(tb.Context(), dir, false, func(d *outdir.Dir) error { return b.Write(tb.Context(), d.Add) }))
	return dir
}

// run returns what a program prints, its exit status and its processor time with that of its children.
func run(tb testing.TB, dir, program string, args ...string) (output string, status int, spent time.Duration) {
	tb.Helper()
	cmd := exec.CommandContext(tb.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		tb.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode(), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// runScript exports one claim with the default bounds, and requires its script to give the known answer.
func runScript(tb testing.TB, m *model.Model, claim *model.Claim, holds bool) time.Duration {
	tb.Helper()
	dir := write(tb, bundle.Bundle{Model: m, Claims: []*model.Claim{claim}, Targets: []string{"mcrl2"}})
	out, status, spent := run(tb, dir, "sh", "mcrl2/check.sh")
	if holds && status != 0 || !holds && status != 1 {
		tb.Errorf("the script of %s exits with %d:\n%s", claim.Name.Text, status, out)
	}
	return spent
}

func TestScriptsGiveTheKnownAnswers(t *testing.T) {
	processtest.NeedMCRL2(t, toolset.MCRL2Programs...)
	few := map[string]bool{"fresh_per_call": true, "t_retransmit": true, "f_semaphore": true, "f_three_tries": true, "t_no_simulation": true}
	paths, err := filepath.Glob(filepath.Join("..", "..", "..", "testdata", "cases", "*.thorn"))
	must(t, err)
	for _, path := range paths {
		in, err := load.Load(load.Request{Path: path})
		must(t, err)
		for _, claim := range in.Claims {
			if name := claim.Name.Text; *allScripts || few[name] {
				delete(few, name)
				t.Logf("%5.2f s  %s", runScript(t, in.Model, claim, in.Name != "wrong" && !strings.HasPrefix(name, "f_")).Seconds(), name)
			}
		}
	}
	if len(few) > 0 {
		t.Errorf("there is no claim %v", few)
	}
}

// BenchmarkScripts reports the processor time of the real tools on claims whose observers are narrowed.
func BenchmarkScripts(b *testing.B) {
	processtest.NeedMCRL2(b, toolset.MCRL2Programs...)
	for name, nodes := range map[string]int{"relaying/11": 11, "relaying/1000": 1000} {
		b.Run(name, func(b *testing.B) {
			in, spent := read(b, processtest.Relaying(nodes, -1)), time.Duration(0)
			for b.Loop() {
				spent += runScript(b, in.Model, in.Claims[0], true)
			}
			b.ReportMetric(spent.Seconds()/float64(b.N), "mcrl2-s")
		})
	}
}

// BenchmarkMobileRate reports the states that lps2lts finds in a second of processor time, on a
// specification with data whose states are long lists.
func BenchmarkMobileRate(b *testing.B) {
	processtest.NeedMCRL2(b, toolset.MCRL2Programs...)
	text := "process p = q ?* w. new k. (w ! k | k ? y. r ! y)"
	for i := range 20 {
		text += fmt.Sprintf(" | c%d ! m", i)
	}
	in := read(b, text)
	dir := write(b, bundle.Bundle{Model: in.Model, Processes: in.Processes, Targets: []string{"mcrl2"}, Options: verify.Options{Bounds: verify.Bounds{Depth: 4}}})
	var spent time.Duration
	for b.Loop() {
		spent += generate(b, dir)
	}
	b.ReportMetric(float64(b.N*processtest.ReadAut(b, filepath.Join(dir, "p.aut")).States)/spent.Seconds(), "states/s")
}

// generate has the tools make p.aut of the process p, and returns the processor time of lps2lts.
func generate(b *testing.B, dir string) (spent time.Duration) {
	b.Helper()
	for _, command := range [][]string{{"mcrl22lps", "mcrl2/p.mcrl2", "p.lps"}, {"lps2lts", "--cached", "p.lps", "p.aut"}} {
		out, status, last := run(b, dir, command[0], command[1:]...)
		if spent = last; status != 0 {
			b.Fatal(out)
		}
	}
	return spent
}

// BenchmarkGenerateBesideMCRL2 reports how many times as fast an export to .aut is as mcrl22lps
// and lps2lts, from the text of the model to the file. The models are a stateless network, a
// protocol whose receivers hold locks and values, and a server that trades channels.
func BenchmarkGenerateBesideMCRL2(b *testing.B) {
	processtest.NeedMCRL2(b, toolset.MCRL2Programs...)
	for _, c := range []struct {
		name, text string
		depth      int
	}{
		{"mesh", "new t u. (a -> t | b -> u | t => [u, c] | t -> d | u -> t | u => [c, e] | lose u)", 24},
		{"window", "new q cr l. (a -> q | cr ! u | cr ! u | q ?* x. cr ? _. l ! x | lose l | l ?* y. (b ! y | cr ! u))", 17},
		{"server", "a ?* r. new s. (r ! s | s ? x. log ! x)", 7},
	} {
		b.Run(c.name, func(b *testing.B) {
			export := func(target string) string {
				in := read(b, "process p = "+c.text)
				return write(b, bundle.Bundle{Model: in.Model, Processes: in.Processes, Targets: []string{target}, Options: verify.Options{Bounds: verify.Bounds{Depth: c.depth}}})
			}
			specs := export("mcrl2")
			var ours, theirs time.Duration
			for b.Loop() {
				start := time.Now()
				dir := export("aut")
				ours, start = ours+time.Since(start), time.Now()
				generate(b, specs)
				theirs += time.Since(start)
				b.ReportMetric(float64(processtest.ReadAut(b, filepath.Join(dir, "aut", "p.aut")).States), "states")
				b.ReportMetric(float64(processtest.ReadAut(b, filepath.Join(specs, "p.aut")).States), "mcrl2-states")
			}
			b.ReportMetric(ours.Seconds()/float64(b.N), "thornx-s")
			b.ReportMetric(theirs.Seconds()/float64(b.N), "mcrl2-s")
			b.ReportMetric(float64(theirs)/float64(ours), "times-as-fast")
		})
	}
}
