package load

import "testing"

const topology = "../../../examples/topology.thorn"

// BenchmarkTopology reads, writes out and validates the example over large graphs.
func BenchmarkTopology(b *testing.B) {
	for _, graph := range []string{"ring 1000", "ring 10000", "grid 100 100", "ring 100000"} {
		for name, claims := range map[string][]string{"all": nil, "relaying": {"relaying_is_direct"}} {
			b.Run(graph+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Load(Request{Path: topology, Graphs: map[string]string{"net": graph}, Claims: claims}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
