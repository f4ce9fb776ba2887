package isabelle

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// network relays over a ring with chords, and claims that a link can be doubled.
func network(nodes int) string {
	var channels, parts []string
	for i := range nodes {
		channels = append(channels, fmt.Sprint("l", i))
		parts = append(parts, fmt.Sprintf("node s%d r%[1]d l%[1]d [l%d, l%d]", i, (i+1)%nodes, (7*i+3)%nodes))
	}
	return fmt.Sprintf(`process node s r l next = duplose l | s -> l | l => [r | next]
		process net = new %s. (%s)
		claim c: net | s0 -> r0 | s0 -> r0 ~~ net | s0 -> r0`, strings.Join(channels, " "), strings.Join(parts, " | "))
}

func wide(parts int) string {
	var b strings.Builder
	for i := range parts {
		fmt.Fprintf(&b, "a%d -> a%d | ", i, i+1)
	}
	return "claim c: " + b.String() + "0 ~~ 0"
}

func BenchmarkWrite(b *testing.B) {
	for _, c := range []struct{ name, source string }{
		{"nodes=1000", network(1000)}, {"nodes=10000", network(10_000)},
		{"parts=10000", wide(10_000)}, {"parts=100000", wide(100_000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			m := read(b, c.source)
			var out bytes.Buffer
			for b.Loop() {
				out.Reset()
				if err := Write(&out, m, Options{Theory: "T"}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(out.Len()), "bytes")
		})
	}
}

func TestOutputIsLinear(t *testing.T) {
	for _, source := range []func(int) string{network, wide} {
		small, large := export(t, read(t, source(200)), Options{}), export(t, read(t, source(2000)), Options{})
		if len(large) > 12*len(small) {
			t.Errorf("ten times the model gives %d bytes for %d", len(large), len(small))
		}
	}
}
