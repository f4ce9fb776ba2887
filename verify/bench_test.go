package verify_test

import (
	"fmt"
	"io"
	"path/filepath"
	"testing"
	"time"

	"thornx/export/aut"
	"thornx/export/mcrl2"
	"thornx/internal/app/engine"
	"thornx/internal/base/atomicfile"
	"thornx/internal/base/toolset"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

func benchmarkCheck(b *testing.B, m *model.Model, want verify.Verdict) {
	for b.Loop() {
		for _, claim := range m.Claims {
			if got := check(b, m, claim, verify.Options{}).Verdict; got != want {
				b.Fatalf("%s is %s, not %s", claim.Name.Text, got, want)
			}
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	b.Run("diamond", func(b *testing.B) { benchmarkCheck(b, readCase(b, "diamond"), verify.Proved) })
	for _, nodes := range []int{1000, 10_000} {
		b.Run(fmt.Sprint("relaying/", nodes), func(b *testing.B) { benchmarkCheck(b, read(b, processtest.Relaying(nodes, -1)), verify.Proved) })
	}
	for _, nodes := range []int{200, 1000} {
		b.Run(fmt.Sprint("mute/", nodes), func(b *testing.B) { benchmarkCheck(b, read(b, processtest.Relaying(nodes, nodes/2)), verify.Refuted) })
	}
}

const (
	mesh = "process p = new t u. (a -> t | b -> u | t => [u, c] | t -> d | u -> t | u => [c, e] | lose u)"
	// Each session of server is a molecule of its own. All of exchange is one.
	server   = "process p = a ?* r. new s. (r ! s | s ? x. log ! x)"
	exchange = "process p = new q. (a ?* r. new s. (q ! s | r ! s) | q ?* s. s ? x. log ! x)"
)

func generate(b *testing.B, m *model.Model, depth int) *lts.LTS {
	l, err := verify.ProcessLTS(b.Context(), m, m.Call(m.Processes[0]), verify.Options{Bounds: verify.Bounds{Depth: depth}})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(l.States), "states")
	b.ReportMetric(float64(len(l.Transitions)), "transitions")
	return l
}

func BenchmarkGenerate(b *testing.B) {
	for _, c := range []struct {
		name, text string
		depth      int
	}{{"mesh", mesh, 24}, {"server", server, 11}, {"exchange", exchange, 10}} {
		b.Run(fmt.Sprint(c.name, "/", c.depth), func(b *testing.B) {
			m := read(b, c.text)
			for b.Loop() {
				generate(b, m, c.depth)
			}
		})
	}
}

// BenchmarkGenerateBesideMCRL2 reports how many times as fast thornx is as
// mcrl22lps and lps2lts. Both write the LTS to a file.
func BenchmarkGenerateBesideMCRL2(b *testing.B) {
	processtest.NeedMCRL2(b, toolset.MCRL2Programs...)
	const depth = 24
	m := read(b, mesh)
	tools, err := engine.New("")
	if err != nil {
		b.Fatal(err)
	}
	defer tools.Remove() //nolint:errcheck // The directory is temporary.
	spec, err := mcrl2.Process(m, "mesh", m.Call(m.Processes[0]), verify.Bounds{Depth: depth})
	if err != nil {
		b.Fatal(err)
	}
	var ours, theirs time.Duration
	for b.Loop() {
		start := time.Now()
		l := generate(b, m, depth)
		if err := atomicfile.Write(filepath.Join(tools.Dir, "ours.aut"), func(w io.Writer) error { return aut.Write(w, l) }); err != nil {
			b.Fatal(err)
		}
		ours, start = ours+time.Since(start), time.Now()
		path, err := tools.Generate(b.Context(), spec)
		if theirs += time.Since(start); err != nil {
			b.Fatal(err)
		}
		if states := processtest.ReadAut(b, path).States; states != l.States {
			b.Fatalf("mCRL2 has %d states, and thornx %d", states, l.States)
		}
	}
	b.ReportMetric(ours.Seconds()/float64(b.N), "thornx-s")
	b.ReportMetric(theirs.Seconds()/float64(b.N), "mcrl2-s")
	b.ReportMetric(float64(theirs)/float64(ours), "times-as-fast")
}
