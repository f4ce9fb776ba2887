package layout

import (
	"cmp"
	"fmt"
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

var groupedGraphs = rapid.Custom(func(t *rapid.T) *Graph {
	g := graphs.Draw(t, "graph")
	groups := []*Group{nil}
	for range rapid.IntRange(1, 5).Draw(t, "groups") {
		label := Point{float64(rapid.IntRange(10, 90).Draw(t, "width")), 11}
		groups = append(groups, &Group{Label: label, Outer: rapid.SampledFrom(groups).Draw(t, "outer")})
	}
	g.Siblings = make([][]int, 2)
	for i := range g.Nodes {
		g.Nodes[i].Group = rapid.SampledFrom(groups).Draw(t, "group")
		g.Siblings[i%2] = append(g.Siblings[i%2], i)
	}
	// Dot may put the labels of one node's loops on top of each other.
	g.Edges = slices.DeleteFunc(g.Edges, func(e Edge) bool { return e.From == e.To })
	for i := range g.Edges {
		g.Edges[i].Back = false
	}
	g.Orient()
	return g
})

// frameFaults returns what is wrong with the frames of a drawing, or nothing.
func frameFaults(g *Graph, d *Drawing) (found []string) {
	outline := func(f Frame) box { return box{between(f.Min, f.Max), Point{f.Max.X - f.Min.X, f.Max.Y - f.Min.Y}} }
	for i, group := range g.Groups() {
		frame := outline(d.Frames[i])
		check := func(what string, b box, belongs bool) {
			inside := math.Abs(b.centre.X-frame.centre.X) < (frame.size.X-b.size.X)/2+1 && math.Abs(b.centre.Y-frame.centre.Y) < (frame.size.Y-b.size.Y)/2+1
			if belongs && !inside || !belongs && gap(b, frame) < 0 {
				found = append(found, fmt.Sprintf("a %s is on the wrong side of frame %d", what, i))
			}
		}
		check("label", box{d.Frames[i].Label, group.Label}, true)
		for j, n := range g.Nodes {
			check("node", box{d.Centres[j], n.Size}, slices.Contains(n.Group.path(), group))
		}
		for j, other := range g.Groups() {
			if !slices.Contains(group.path(), other) {
				check("frame", outline(d.Frames[j]), slices.Contains(other.path(), group))
			}
		}
	}
	return found
}

func TestFramesHoldExactlyTheirNodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := groupedGraphs.Draw(t, "graph")
		d := Layered(g)
		if found := append(faults(g, d), frameFaults(g, d)...); found != nil {
			t.Fatal(found)
		}
	})
}

func TestSiblingsStandInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Five sources lead to a hub, and that to five sinks.
		sources, sinks := rapid.Permutation([]int{1, 2, 3, 4, 5}).Draw(t, "sources"), rapid.Permutation([]int{6, 7, 8, 9, 10}).Draw(t, "sinks")
		g := &Graph{Nodes: make([]Node, 11), Siblings: [][]int{sources, sinks}}
		for i := 1; i <= 5; i++ {
			g.Edges = append(g.Edges, Edge{From: i}, Edge{To: i + 5})
		}
		d := Layered(g)
		for _, family := range g.Siblings {
			if !slices.IsSortedFunc(family, func(a, b int) int { return cmp.Compare(d.Centres[a].X, d.Centres[b].X) }) {
				t.Fatalf("%v stand at %v", family, d.Centres)
			}
		}
	})
}

func TestDotIsReadBackWithFrames(t *testing.T) {
	figuretest.Need(t, "dot")
	for seed := range 10 {
		g := groupedGraphs.Example(seed)
		d, err := Dot(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		if found := frameFaults(g, d); found != nil {
			t.Errorf("graph %d: %v", seed, found)
		}
	}
}

func TestMeshIsUnfolded(t *testing.T) {
	const side = 5
	g := &Graph{Nodes: make([]Node, side*side)}
	for i := range g.Nodes {
		for _, j := range []int{i + 1, i + side} {
			if j < len(g.Nodes) && (j%side != 0 || j == i+side) {
				g.Edges = append(g.Edges, Edge{From: i, To: j}, Edge{From: j, To: i})
			}
		}
	}
	g.Orient()
	if got := slices.Max(Ranks(g)); got != 2*(side-1) {
		t.Errorf("the grid takes %d ranks, want as many as its diameter", got)
	}
}

func TestOrderUntangles(t *testing.T) {
	// The depth-first order has a crossing here, though the graph needs none.
	g := &Graph{Nodes: make([]Node, 4), Edges: []Edge{{From: 0, To: 2}, {From: 0, To: 3}, {From: 1, To: 2}}}
	l := newLayering(g)
	before := l.crossings()
	if l.order(1); before != 1 || l.crossings() != 0 {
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
