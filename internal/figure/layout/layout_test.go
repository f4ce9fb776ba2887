package layout

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"thornx/internal/testkit/figuretest"
	"thornx/internal/testkit/modeltest"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

var graphs = rapid.Custom(func(t *rapid.T) *Graph {
	size := func(name string, low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, name)) }
	g := &Graph{Sideways: rapid.Bool().Draw(t, "sideways")}
	for range rapid.IntRange(1, 10).Draw(t, "nodes") {
		n := Node{Size: Point{size("width", 16, 90), size("height", 16, 40)}}
		if rapid.Bool().Draw(t, "round") {
			n = Node{Size: Point{n.Size.Y, n.Size.Y}, Round: true}
		}
		g.Nodes = append(g.Nodes, n)
	}
	node := rapid.IntRange(0, len(g.Nodes)-1)
	for range rapid.IntRange(0, 18).Draw(t, "edges") {
		e := Edge{From: node.Draw(t, "from"), To: node.Draw(t, "to"), Label: Point{size("label", 10, 60), 11}}
		e.Back = e.To < e.From
		g.Edges = append(g.Edges, e)
	}
	return g
})

type box struct{ centre, size Point }

// boxes returns those of the nodes, and then those of the labels.
func boxes(g *Graph, d *Drawing) []box {
	var all []box
	for i, n := range g.Nodes {
		all = append(all, box{d.Centres[i], n.Size})
	}
	for i, e := range g.Edges {
		all = append(all, box{d.Routes[i].Label, e.Label})
	}
	return all
}

// gap is negative where boxes overlap.
func gap(a, b box) float64 {
	return max(math.Abs(a.centre.X-b.centre.X)-(a.size.X+b.size.X)/2, math.Abs(a.centre.Y-b.centre.Y)-(a.size.Y+b.size.Y)/2)
}

// faults returns what is wrong with a drawing, or nothing.
func faults(g *Graph, d *Drawing) []string {
	var found []string
	all := boxes(g, d)
	for i, a := range all {
		for _, b := range all[:i] {
			if gap(a, b) < -1 {
				found = append(found, "two nodes or labels overlap")
			}
		}
	}
	for i, e := range g.Edges {
		curve := d.Routes[i].Curve
		if gap(box{centre: curve[0]}, all[e.From]) > 2 || gap(box{centre: curve[len(curve)-1]}, all[e.To]) > 2 {
			found = append(found, "an edge does not run from its source to its target")
		}
	}
	return found
}

func TestLayeredKeepsThingsApart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphs.Draw(t, "graph")
		d := Layered(g)
		if found := faults(g, d); found != nil {
			t.Fatal(found)
		}
		for i, e := range g.Edges {
			if e.From == e.To {
				continue
			}
			for _, p := range samples(d.Routes[i].Curve) {
				for j, b := range boxes(g, d) {
					if j != e.From && j != e.To && gap(box{centre: p}, b) < -1 {
						t.Fatalf("edge %d runs through box %d at %v\n%v\n%v", i, j, p, g, d)
					}
				}
			}
		}
	})
}

func TestOrderUntangles(t *testing.T) {
	// The depth-first order has a crossing here, though the graph needs none.
	g := &Graph{Nodes: make([]Node, 4), Edges: []Edge{{From: 0, To: 2}, {From: 0, To: 3}, {From: 1, To: 2}}}
	l := newLayering(g)
	before := l.crossings()
	if l.order(); before != 1 || l.crossings() != 0 {
		t.Errorf("crossings went from %d to %d, want from 1 to 0", before, l.crossings())
	}
}

func TestDotIsReadBack(t *testing.T) {
	figuretest.Need(t, "dot")
	for seed := range 20 {
		g := graphs.Example(seed)
		// Dot may put the labels of one node's loops on top of each other.
		g.Edges = slices.DeleteFunc(g.Edges, func(e Edge) bool { return e.From == e.To })
		d, err := Dot(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		if found := faults(g, d); found != nil {
			t.Errorf("graph %d: %v", seed, found)
		}
	}
}
