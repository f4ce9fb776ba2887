package layout

import "slices"

// A level is the inside of a group, or the whole graph, with each group in it
// shrunk to one member. Directions and ranks are chosen level by level, which
// keeps a group compact (Sugiyama and Misue, 1991).
type level struct {
	members []member
	// out holds, for each member, its edges to the others.
	out [][]arc
}

// A member is a group if inner is not nil, and else a node.
type member struct {
	node  int
	inner *level
}

type arc struct{ edge, to int }

// levels returns the outermost level, with the edges as they run or as they flow.
func (g *Graph) levels(ends func(Edge) (from, to int)) *level {
	top := &level{}
	index := map[*Group]int{}
	paths := make([][]int, len(g.Nodes))
	for i, n := range g.Nodes {
		l := top
		for _, group := range n.Group.path() {
			if _, ok := index[group]; !ok {
				index[group] = l.add(member{inner: &level{}})
			}
			paths[i], l = append(paths[i], index[group]), l.members[index[group]].inner
		}
		paths[i] = append(paths[i], l.add(member{node: i}))
	}
	for i, e := range g.Edges {
		if e.From == e.To {
			continue
		}
		source, target := ends(e)
		l, from, to := top, paths[source], paths[target]
		for from[0] == to[0] {
			l, from, to = l.members[from[0]].inner, from[1:], to[1:]
		}
		l.out[from[0]] = append(l.out[from[0]], arc{i, to[0]})
	}
	return top
}

func (l *level) add(m member) int {
	l.members, l.out = append(l.members, m), append(l.out, nil)
	return len(l.members) - 1
}

// Ranks puts each node below its longest path from a source, and then lowers
// each source to just above its highest successor.
func Ranks(g *Graph) []int {
	ranks := make([]int, len(g.Nodes))
	g.levels(Edge.ends).rank(ranks)
	return ranks
}

// rank counts from the top of the level, and returns its nodes and its height.
func (l *level) rank(ranks []int) (nodes []int, height int) {
	inside, heights := make([][]int, len(l.members)), make([]int, len(l.members))
	for i, m := range l.members {
		if inside[i], heights[i] = []int{m.node}, 1; m.inner != nil {
			inside[i], heights[i] = m.inner.rank(ranks)
		}
	}
	for m, top := range l.tops(heights) {
		for _, node := range inside[m] {
			ranks[node] += top
		}
		nodes, height = append(nodes, inside[m]...), max(height, top+heights[m])
	}
	return nodes, height
}

// tops returns the first rank of each member, given how many it takes.
func (l *level) tops(heights []int) []int {
	waiting := make([]int, len(l.members))
	for _, a := range slices.Concat(l.out...) {
		waiting[a.to]++
	}
	var queue []int
	for m, n := range waiting {
		if n == 0 {
			queue = append(queue, m)
		}
	}
	// A member can sink freely if only sources that lead nowhere else hold it.
	held := slices.Clone(waiting)
	for _, m := range queue {
		if len(l.out[m]) == 1 {
			held[l.out[m][0].to]--
		}
	}
	top := make([]int, len(l.members))
	for i := 0; i < len(queue); i++ {
		for _, a := range l.out[queue[i]] {
			top[a.to] = max(top[a.to], top[queue[i]]+heights[queue[i]])
			if waiting[a.to]--; waiting[a.to] == 0 {
				queue = append(queue, a.to)
			}
		}
	}
	for _, m := range slices.Backward(queue) {
		if held[m] == 0 && len(l.out[m]) > 0 {
			top[m] = top[slices.MinFunc(l.out[m], func(a, b arc) int { return top[a.to] - top[b.to] }).to] - heights[m]
		}
	}
	return top
}
