package lts

import (
	"fmt"
	"runtime/debug"
	"testing"
	"time"
)

// BenchmarkScaling reduces each shape at two sizes. Its "growth" is the ratio
// of the times, which is 10 for a linear algorithm.
func BenchmarkScaling(b *testing.B) {
	for _, shape := range shapes {
		for _, e := range equivalences {
			b.Run(fmt.Sprint(shape.name, "/", e), func(b *testing.B) {
				systems := []*LTS{shape.make(100_000), shape.make(1_000_000)}
				var spent [2]time.Duration
				for b.Loop() {
					for i, l := range systems {
						// Both sizes start as a new process does, with no pages to reuse.
						debug.FreeOSMemory()
						start := time.Now()
						must(Reduce(b.Context(), l, e))
						spent[i] += time.Since(start)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(spent[0].Seconds()/float64(b.N), "s/100k-states")
				b.ReportMetric(spent[1].Seconds()/float64(b.N), "s/1M-states")
				b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "growth")
			})
		}
	}
}

// BenchmarkDeepWitness compares two chains of a million states that differ at
// the end, by a trace or only by a formula.
func BenchmarkDeepWitness(b *testing.B) {
	const n = 1_000_000
	for _, c := range []struct{ name, left, right string }{
		{"trace", "0 a 1, 1 b 2", "0 a 1"},
		{"formula", "0 a 1, 1 b 2", "0 a 1, 1 b 2, 0 a 2"},
	} {
		left, right := afterChain(n, c.left), afterChain(n, c.right)
		for _, e := range equivalences {
			b.Run(fmt.Sprint(c.name, "/", e), func(b *testing.B) {
				for b.Loop() {
					must(Compare(b.Context(), left, right, e))
				}
			})
		}
	}
}
