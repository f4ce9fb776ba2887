package lts

import "slices"

// An antichains value holds, for each state, the sets that it was met with, and
// finds out whether one of them is a subset of another set. A list would make a
// search quadratic in the number of sets, so they form a compressed trie of
// their sorted members, in which a query follows only paths within its own set.
// See Savnik, "Index data structure for fast subset and superset queries" (2013).
//
// A set is never added after one of its subsets, so sets end exactly at the
// leaves. A superset of a later set does no harm, and may stay.
type antichains struct {
	sets  *interner[State]
	roots []int32 // by state
	nodes []trieNode
	// children finds a node by its parent and the first member on its edge.
	children map[uint64]int32
	pending  []trieVisit
}

// The path to a trieNode spells the first end members of a set.
type trieNode struct {
	set, end       int32
	child, sibling int32
	fanOut         int32
}

// A trieVisit is a node whose edge, from begin on, must lie in a query, from at on.
type trieVisit struct{ node, begin, at int32 }

func newAntichains(states int, sets *interner[State]) *antichains {
	return &antichains{sets: sets, roots: slices.Repeat([]int32{none}, states), children: map[uint64]int32{}}
}

func (a *antichains) bytes() int64 {
	const nodeBytes = 20
	return nodeBytes*int64(cap(a.nodes)) + mapEntryBytes*int64(len(a.children))
}

func (a *antichains) path(node int32) []State {
	return a.sets.get(a.nodes[node].set)[:a.nodes[node].end]
}

func childKey(parent int32, first State) uint64 { return pack(Label(parent), int32(first)) }

func (a *antichains) hasSubset(s State, set int32) (found bool, work int) {
	if a.roots[s] == none {
		return false, 0
	}
	query := a.sets.get(set)
	for a.pending = append(a.pending[:0], trieVisit{node: a.roots[s]}); len(a.pending) > 0; {
		v := a.pending[len(a.pending)-1]
		a.pending = a.pending[:len(a.pending)-1]
		rest, matched := skipAll(query[v.at:], a.path(v.node)[v.begin:])
		n, at := a.nodes[v.node], int32(len(query)-len(rest))
		work += 1 + int(min(at-v.at, n.end-v.begin))
		switch {
		case !matched:
		case n.fanOut == 0:
			return true, work
		case int(n.fanOut) <= len(rest):
			for child := n.child; child != none; child = a.nodes[child].sibling {
				a.pending = append(a.pending, trieVisit{child, n.end, at})
			}
		default:
			for _, member := range rest {
				if child, exists := a.children[childKey(v.node, member)]; exists {
					a.pending = append(a.pending, trieVisit{child, n.end, at})
				}
			}
			work += len(rest)
		}
	}
	return false, work
}

// skipAll reports whether sorted has all the wanted states, which are sorted
// too, and returns what follows the last one that it looked for.
func skipAll(sorted, wanted []State) (rest []State, found bool) {
	for _, s := range wanted {
		i := 0
		if len(sorted) == 0 || sorted[0] != s {
			if i, found = slices.BinarySearch(sorted, s); !found {
				return sorted[i:], false
			}
		}
		sorted = sorted[i+1:]
	}
	return sorted, true
}

// add adds a set of which s has no subset yet.
func (a *antichains) add(s State, set int32) {
	members := a.sets.get(set)
	leaf := trieNode{set: set, end: int32(len(members)), child: none, sibling: none}
	if a.roots[s] == none {
		a.roots[s] = int32(len(a.nodes))
		a.nodes = append(a.nodes, leaf)
		return
	}
	for node, at := a.roots[s], 0; ; {
		path := a.path(node)
		for at < min(len(path), len(members)) && path[at] == members[at] {
			at++
		}
		if at == len(members) {
			// All that lies below is a superset.
			a.releaseChildren(node)
			leaf.sibling = a.nodes[node].sibling
			a.nodes[node] = leaf
			return
		}
		if at < len(path) {
			a.split(node, int32(at))
		}
		child, exists := a.children[childKey(node, members[at])]
		if !exists {
			a.nodes = append(a.nodes, leaf)
			a.adopt(node, int32(len(a.nodes)-1))
			return
		}
		node = child
	}
}

// split ends the edge of a node early, and gives the rest to a new child.
func (a *antichains) split(node, end int32) {
	lower, orphans := int32(len(a.nodes)), a.releaseChildren(node)
	a.nodes = append(a.nodes, a.nodes[node])
	for _, child := range orphans {
		a.adopt(lower, child)
	}
	a.nodes[node].end = end
	a.adopt(node, lower)
}

func (a *antichains) adopt(parent, child int32) {
	p := &a.nodes[parent]
	a.children[childKey(parent, a.path(child)[p.end])] = child
	a.nodes[child].sibling, p.child = p.child, child
	p.fanOut++
}

func (a *antichains) releaseChildren(parent int32) (children []int32) {
	p := &a.nodes[parent]
	for ; p.child != none; p.child = a.nodes[p.child].sibling {
		delete(a.children, childKey(parent, a.path(p.child)[p.end]))
		children = append(children, p.child)
	}
	p.fanOut = 0
	return children
}
