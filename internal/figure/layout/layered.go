package layout

import (
	"maps"
	"slices"
)

// Spacing, in points.
const (
	nodeGap   = 12
	lineGap   = 7
	loopReach = 18
)

// Layered places a graph with no outside help, by the method of Sugiyama,
// Tagawa and Toda (1981): layers, then an order within each, then coordinates.
// Nodes and labels take the layers in turn. A fixed number of sweeps
// each cost O(n log n), where n counts the nodes and the layers that edges cross.
func Layered(g *Graph) *Drawing {
	if g.Sideways {
		return sideways(g)
	}
	l := newLayering(g)
	l.order(60)
	l.addBorders()
	l.place()
	return l.draw()
}

func sideways(g *Graph) *Drawing {
	flip := func(p Point) Point { return Point{p.Y, p.X} }
	upright := &Graph{Nodes: slices.Clone(g.Nodes), Edges: slices.Clone(g.Edges), Siblings: g.Siblings}
	turned := map[*Group]*Group{}
	for _, group := range g.Groups() {
		turned[group] = &Group{Label: flip(group.Label), Outer: turned[group.Outer]}
	}
	for i, n := range g.Nodes {
		upright.Nodes[i].Size, upright.Nodes[i].Group = flip(n.Size), turned[n.Group]
	}
	for i, e := range g.Edges {
		upright.Edges[i].Label = flip(e.Label)
	}
	d := Layered(upright)
	d.transform(flip)
	d.Size = flip(d.Size)
	return d
}

// A vertex is a node, a group's label, or the place where an edge or the border
// of a group crosses a layer.
type vertex struct {
	isNode, isBorder bool
	// within holds the clusters around it, the outermost first.
	within []*cluster
	// mean is that of its neighbours' positions, while a layer is sorted.
	mean float64
	// left and right are the room that it takes on either side of x.
	x, left, right, height float64
	layer, position        int
	above, below           []*vertex
}

type layering struct {
	*Graph
	layers [][]*vertex
	nodes  []*vertex
	// chains holds the vertices of each edge from the top, and none for a loop.
	chains   [][]*vertex
	clusters map[*Group]*cluster
	// siblings holds those of the graph that share a layer.
	siblings [][]*vertex
}

func newLayering(g *Graph) *layering {
	l := &layering{Graph: g, chains: make([][]*vertex, len(g.Edges))}
	groups := g.Groups()
	// The labels of groups need a layer above the first nodes.
	first := min(len(groups), 1)
	for i, rank := range Ranks(g) {
		size := g.Nodes[i].Size
		l.nodes = append(l.nodes, &vertex{isNode: true, layer: first + 2*rank, left: size.X / 2, right: size.X / 2, height: size.Y})
	}
	l.addClusters()
	l.addSiblings()
	for i, e := range g.Edges {
		upper, lower := e.ends()
		top, bottom := l.nodes[upper], l.nodes[lower]
		if top == bottom {
			if top.right > top.left {
				// This loop goes around the one before.
				top.height += 2 * lineGap
			}
			top.right += loopReach + e.Label.X
			top.height = max(top.height, e.Label.Y)
			continue
		}
		chain := []*vertex{top}
		for layer := top.layer + 1; layer < bottom.layer; layer++ {
			chain = append(chain, &vertex{layer: layer, within: enclosing(top, bottom, layer)})
		}
		chain = append(chain, bottom)
		for j := 1; j < len(chain); j++ {
			chain[j-1].below = append(chain[j-1].below, chain[j])
			chain[j].above = append(chain[j].above, chain[j-1])
		}
		l.chains[i] = chain
		holder := l.labelHolder(i)
		holder.right, holder.height = e.Label.X, e.Label.Y
	}
	// A depth-first order draws trees without crossings.
	seen := map[*vertex]bool{}
	for _, v := range l.nodes {
		if len(v.above) == 0 {
			l.enter(v, seen)
		}
	}
	for _, group := range groups {
		l.enter(l.clusters[group].label, seen)
	}
	return l
}

func (l *layering) addSiblings() {
	for _, family := range l.Siblings {
		rows := map[int][]*vertex{}
		for _, node := range family {
			v := l.nodes[node]
			rows[v.layer] = append(rows[v.layer], v)
		}
		for _, layer := range slices.Sorted(maps.Keys(rows)) {
			if len(rows[layer]) > 1 {
				l.siblings = append(l.siblings, rows[layer])
			}
		}
	}
}

// OrderedSiblings returns the runs of siblings that a brief search puts in one
// rank and group, and in their order. Another layout can be held to them.
func OrderedSiblings(g *Graph) [][]int {
	l := newLayering(g)
	if len(l.siblings) == 0 {
		return nil
	}
	l.order(2)
	index := make(map[*vertex]int, len(l.nodes))
	for i, v := range l.nodes {
		index[v] = i
	}
	var runs [][]int
	for _, row := range l.siblings {
		for i, v := range row {
			if i == 0 || v.position < row[i-1].position || !slices.Equal(v.within, row[i-1].within) {
				runs = append(runs, nil)
			}
			runs[len(runs)-1] = append(runs[len(runs)-1], index[v])
		}
	}
	return slices.DeleteFunc(runs, func(run []int) bool { return len(run) < 2 })
}

// labelHolder returns the vertex beside which an edge's label stands. It is
// next to the source, so that the reader finds it without following the edge.
func (l *layering) labelHolder(edge int) *vertex {
	chain := l.chains[edge]
	if l.Edges[edge].Back {
		return chain[len(chain)-2]
	}
	return chain[1]
}

func (l *layering) enter(v *vertex, seen map[*vertex]bool) {
	if seen[v] {
		return
	}
	seen[v] = true
	for len(l.layers) <= v.layer {
		l.layers = append(l.layers, nil)
	}
	v.position = len(l.layers[v.layer])
	l.layers[v.layer] = append(l.layers[v.layer], v)
	for _, next := range v.below {
		l.enter(next, seen)
	}
}
