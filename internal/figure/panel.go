package figure

// keep cuts the panel to its first limit nodes in breadth-first order, along
// edges in either direction, and marks the nodes that lose an edge.
func (p *Panel) keep(limit int) {
	if len(p.Nodes) <= limit {
		return
	}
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
	for root, next := 0, 0; len(order) < limit; root++ {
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

// orient marks as running back the edges that close a cycle in a depth-first
// search from the nodes that nothing leads to.
func (p *Panel) orient() {
	const unseen, open, done = 0, 1, 2
	out := make([][]int, len(p.Nodes))
	entered := make([]bool, len(p.Nodes))
	for i, e := range p.Edges {
		out[e.From] = append(out[e.From], i)
		entered[e.To] = true
	}
	state := make([]uint8, len(p.Nodes))
	var visit func(int)
	visit = func(node int) {
		if state[node] != unseen {
			return
		}
		state[node] = open
		for _, i := range out[node] {
			e := &p.Edges[i]
			e.Back = state[e.To] == open && e.To != node
			visit(e.To)
		}
		state[node] = done
	}
	for node := range p.Nodes {
		if !entered[node] {
			visit(node)
		}
	}
	for node := range p.Nodes {
		visit(node)
	}
}
