package verify_test

import (
	"fmt"
	"testing"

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
