package layout

import (
	"math/rand/v2"
	"testing"
)

// randomMesh is a ring with chords. On a map, every third node shares its place and every seventh has none.
func randomMesh(seed int, mapped bool) *Graph {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	g, n := &Graph{Arrangement: AsMesh}, 1+random.IntN(14)
	for i := range n {
		node := Node{Size: Point{20 + 50*random.Float64(), 16}}
		if mapped && i%3 == 2 {
			node.Place = g.Nodes[i-1].Place
		} else if mapped && i%7 != 6 {
			node.Place = &Point{100 * random.Float64(), 40 * random.Float64()}
		}
		g.Nodes = append(g.Nodes, node)
		for _, to := range []int{(i + 1) % n, random.IntN(3 * n)} {
			if to < n && to != i {
				g.Edges = append(g.Edges, Edge{From: i, To: to})
			}
		}
	}
	return g
}

func TestMeshKeepsNodesClear(t *testing.T) {
	for seed := range 24 {
		g := randomMesh(seed, seed%2 == 0)
		d := Arrange(g)
		for i, n := range g.Nodes {
			own := area{d.Centres[i], n.Size}
			if !(area{d.Size.times(0.5), d.Size}).overlaps(own) {
				t.Fatalf("seed %d: node %d is at %v, outside %v", seed, i, own.at, d.Size)
			}
			for j, m := range g.Nodes[:i] {
				if own.overlaps(area{d.Centres[j], m.Size}) {
					t.Errorf("seed %d: nodes %d and %d overlap", seed, j, i)
				}
			}
			for _, e := range g.Edges {
				if e.From != i && e.To != i && own.meets(d.Centres[e.From], d.Centres[e.To]) {
					t.Errorf("seed %d: the edge from %d to %d runs through %d", seed, e.From, e.To, i)
				}
			}
		}
	}
}

func TestMeshHasNorthOnTop(t *testing.T) {
	size := Point{30, 16}
	d := Mesh(&Graph{Nodes: []Node{{Size: size, Place: &Point{-120, 47}}, {Size: size, Place: &Point{-74, 40}}, {Size: size, Place: &Point{-95, 29}}}})
	if west, east, south := d.Centres[0], d.Centres[1], d.Centres[2]; west.X >= south.X || south.X >= east.X || west.Y >= east.Y || east.Y >= south.Y {
		t.Errorf("the nodes are at %v", d.Centres)
	}
}
