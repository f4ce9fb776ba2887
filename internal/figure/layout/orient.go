package layout

import "slices"

// mostRoots bounds the depth-first searches that are tried at each level.
const mostRoots = 200

// Orient chooses the edges that run back. As a rule they are those that close a
// cycle in a depth-first search, from the root that gives the fewest. A mesh whose
// links go both ways would come out as one long chain, so it is unfolded instead.
//
// Orient returns the root, and whether a depth-first search of the whole graph
// from there finds those very edges.
func (g *Graph) Orient() (root int, depthFirst bool) {
	return g.levels(func(e Edge) (int, int) { return e.From, e.To }).orient(g.Edges)
}

func (l *level) orient(edges []Edge) (node int, depthFirst bool) {
	root, back := 0, l.backEdges(0)
	for other := 1; other < min(len(l.members), mostRoots) && len(back) > 0; other++ {
		if fewer := l.backEdges(other); len(fewer) < len(back) {
			root, back = other, fewer
		}
	}
	// Edges against the flow are harder to read, so unfolding must save much.
	unfolded := l.unfold()
	if depthFirst = 3*l.length(unfolded) >= 2*l.length(back); !depthFirst {
		back = unfolded
	}
	for _, i := range back {
		edges[i].Back = true
	}
	for i, m := range l.members {
		if m.inner != nil {
			l.members[i].node, _ = m.inner.orient(edges)
			depthFirst = false
		}
	}
	return l.members[root].node, depthFirst
}

func (l *level) backEdges(root int) []int {
	const unseen, open, done = 0, 1, 2
	state := make([]uint8, len(l.members))
	var back []int
	var visit func(int)
	visit = func(m int) {
		if state[m] != unseen {
			return
		}
		state[m] = open
		for _, a := range l.out[m] {
			if state[a.to] == open {
				back = append(back, a.edge)
			} else {
				visit(a.to)
			}
		}
		state[m] = done
	}
	visit(root)
	for m := range l.members {
		visit(m)
	}
	return back
}

// unfold returns the edges that lead towards one end of the level, by distance
// along edges in either direction. Those that only lead into or out of its
// cycles keep to the flow.
func (l *level) unfold() (back []int) {
	into, outOf := make([][]int, len(l.members)), make([][]int, len(l.members))
	for from, arcs := range l.out {
		for _, a := range arcs {
			into[a.to], outOf[from] = append(into[a.to], from), append(outOf[from], a.to)
		}
	}
	before, after := peel(into, outOf), peel(outOf, into)
	// The last member that a search meets is far out, so a second starts there.
	search := func(start int, place map[int]int) (last int) {
		place[start] = len(place)
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			last = queue[0]
			for _, next := range slices.Concat(outOf[last], into[last]) {
				if _, seen := place[next]; !seen && !before[next] && !after[next] {
					place[next], queue = len(place), append(queue, next)
				}
			}
		}
		return last
	}
	place := map[int]int{}
	for m := range l.members {
		if _, seen := place[m]; !seen && !before[m] && !after[m] {
			search(search(m, map[int]int{}), place)
		}
	}
	for from, arcs := range l.out {
		for _, a := range arcs {
			source, fromCore := place[from]
			if target, toCore := place[a.to]; fromCore && toCore && target < source {
				back = append(back, a.edge)
			}
		}
	}
	return back
}

// peel marks the members that no cycle leads to.
func peel(into, outOf [][]int) []bool {
	peeled, waiting := make([]bool, len(into)), make([]int, len(into))
	var queue []int
	for m := range into {
		if waiting[m] = len(into[m]); waiting[m] == 0 {
			queue = append(queue, m)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		peeled[queue[0]] = true
		for _, next := range outOf[queue[0]] {
			if waiting[next]--; waiting[next] == 0 {
				queue = append(queue, next)
			}
		}
	}
	return peeled
}

// length counts the ranks that all edges span, if the given ones are reversed.
func (l *level) length(back []int) (total int) {
	back = slices.Sorted(slices.Values(back))
	flowing := &level{members: l.members, out: make([][]arc, len(l.members))}
	for from, arcs := range l.out {
		for _, a := range arcs {
			if _, isBack := slices.BinarySearch(back, a.edge); isBack {
				flowing.out[a.to] = append(flowing.out[a.to], arc{a.edge, from})
			} else {
				flowing.out[from] = append(flowing.out[from], a)
			}
		}
	}
	top := flowing.tops(slices.Repeat([]int{1}, len(l.members)))
	for from, arcs := range flowing.out {
		for _, a := range arcs {
			total += top[a.to] - top[from]
		}
	}
	return total
}
