package figure

import "thornx/internal/figure/layout"

// keep cuts a larger panel to limit nodes, breadth first from start along edges
// in either direction, and marks the nodes that lose an edge.
func (p *Panel) keep(limit, start int) {
	neighbours := make([][]int, len(p.Nodes))
	for _, e := range p.Edges {
		neighbours[e.From] = append(neighbours[e.From], e.To)
		neighbours[e.To] = append(neighbours[e.To], e.From)
	}
	index := map[int]int{}
	var order []int
	take := func(node int) {
		if _, ok := index[node]; !ok && len(order) < limit {
			index[node] = len(order)
			order = append(order, node)
		}
	}
	for root, next := start, 0; len(order) < limit; root = (root + 1) % len(p.Nodes) {
		for take(root); next < len(order); next++ {
			for _, other := range neighbours[order[next]] {
				take(other)
			}
		}
	}
	nodes := make([]Node, limit)
	for i, old := range order {
		nodes[i] = p.Nodes[old]
	}
	var edges []Edge
	for _, e := range p.Edges {
		from, hasFrom := index[e.From]
		to, hasTo := index[e.To]
		switch {
		case hasFrom && hasTo:
			e.From, e.To = from, to
			edges = append(edges, e)
		case hasFrom:
			nodes[from].Cut = true
		case hasTo:
			nodes[to].Cut = true
		}
	}
	p.Nodes, p.Edges = nodes, edges
}

// orient chooses the edges that run back. The root of that search becomes the
// first node, which is where dot starts its own.
func (p *Panel) orient() {
	if p.Arrangement != layout.InLayers {
		return
	}
	g, _ := p.Skeleton()
	root, depthFirst := g.Orient()
	p.Unfolded = !depthFirst
	p.Nodes[0], p.Nodes[root] = p.Nodes[root], p.Nodes[0]
	for i := range p.Edges {
		e := &p.Edges[i]
		for _, end := range []*int{&e.From, &e.To} {
			if *end == 0 || *end == root {
				*end = root - *end
			}
		}
		// Against the flow, a distributor's stem needs a tip to show its way.
		if e.Back = g.Edges[i].Back; e.Back && e.Tips == AtNeither && p.Nodes[e.To].Shape == Junction {
			e.Tips = AtTarget
		}
	}
}

// mostFlowEdges bounds the graphs on which flow spends quadratic time.
const mostFlowEdges = 1000

// flow chooses the edges that run back in a graph that is reachable from start.
// Edges that lead away from the start go with the flow, and so does every other
// edge that closes no cycle with those.
func (p *Panel) flow(start int) {
	out := make([][]int, len(p.Nodes))
	for _, e := range p.Edges {
		out[e.From] = append(out[e.From], e.To)
	}
	distance := distances(out, start)
	forward := make([][]int, len(p.Nodes))
	for _, e := range p.Edges {
		if distance[e.From] < distance[e.To] {
			forward[e.From] = append(forward[e.From], e.To)
		}
	}
	for i := range p.Edges {
		switch e := &p.Edges[i]; {
		case distance[e.From] < distance[e.To] || e.From == e.To:
		case len(p.Edges) > mostFlowEdges:
			e.Back = distance[e.To] < distance[e.From] || e.To < e.From
		case distances(forward, e.To)[e.From] > 0:
			e.Back = true
		default:
			forward[e.From] = append(forward[e.From], e.To)
		}
	}
}

// distances counts the nodes on a shortest path from start to each node, which
// is zero where there is none.
func distances(out [][]int, start int) []int {
	distance := make([]int, len(out))
	distance[start] = 1
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range out[queue[0]] {
			if distance[next] == 0 {
				distance[next] = distance[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return distance
}
