// Package scc finds the strongly connected components of a directed graph.
package scc

// Components numbers the components so that no edge leads to a higher number. The edges of
// vertex v are those from first[v] up to first[v+1]. The function gives the target of one, and whether it counts.
//
// This is Tarjan's algorithm with the one word per vertex of Pearce, "A
// space-efficient algorithm for finding strongly connected components" (2016).
// It takes linear time, and does not recurse.
func Components[V ~int32](first []int32, edge func(int32) (V, bool)) (component []V, count int) {
	type frame struct {
		vertex V
		next   int32
		root   bool
	}
	// A rank is 0 before the visit, and counts down from n once it is final.
	n := V(len(first) - 1)
	rank := make([]V, n)
	var path []frame
	var open []V
	visits, last := V(0), n
	enter := func(s V) {
		visits++
		rank[s] = visits
		path = append(path, frame{s, first[s], true})
	}
	for origin := n - 1; origin >= 0; origin-- {
		if rank[origin] == 0 {
			enter(origin)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			s := f.vertex
			if f.next < first[s+1] {
				switch to, ok := edge(f.next); {
				case !ok:
				case rank[to] == 0:
					enter(to)
					continue
				case rank[to] < rank[s]:
					rank[s], f.root = rank[to], false
				}
				f.next++
				continue
			}
			path = path[:len(path)-1]
			if !f.root {
				open = append(open, s)
				continue
			}
			for len(open) > 0 && rank[s] <= rank[open[len(open)-1]] {
				rank[open[len(open)-1]] = last
				open = open[:len(open)-1]
				visits--
			}
			rank[s] = last
			visits--
			last--
		}
	}
	for s := range rank {
		rank[s] = n - rank[s]
	}
	return rank, int(n - last)
}

// Of is [Components] for a graph that lists the successors of each vertex.
func Of(successors [][]int32) (component []int32, count int) {
	first, targets := make([]int32, 1, len(successors)+1), []int32(nil)
	for _, to := range successors {
		targets = append(targets, to...)
		first = append(first, int32(len(targets)))
	}
	return Components(first, func(i int32) (int32, bool) { return targets[i], true })
}
