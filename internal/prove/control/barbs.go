package control

import (
	"maps"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A barb is a packet that can leave, or a channel on which one can arrive.
type barb struct {
	calculus.Action
	// anyValue says that Value is left open: the action is an input, or sends a private channel.
	anyValue bool
}

// The barbs of a state are those that it can reach by silent moves. Bisimilar states have the same.
type barbs struct {
	set map[barb]bool
	// partial says that there were too many states to see all.
	partial bool
}

// closure lists states that n can reach silently, among them one that covers each
// such state, and reports whether some are left out. More packets can do all that
// fewer can, so it goes on only from the states that no other is seen to cover.
func (g *graph) closure(n *node) (nodes []*node, partial bool) {
	nodes, seen, copies := []*node{n}, map[*node]bool{g.core(n): true}, mostCopies(g.core(n).marking)+spareCopies
	for queue := nodes[:1:1]; len(queue) > 0 && g.relation != certificate.Strong; queue = queue[1:] {
		from, edges := g.core(queue[0]), g.silent(queue[0])
		g.Work += 1 + len(from.marking)/4
		isNew := func(e edge) bool { return !seen[g.core(e.To)] && !overfills(from, g.core(e.To), copies) }
		if i := slices.IndexFunc(edges, func(e edge) bool { return isNew(e) && g.core(e.To).marking.Contains(from.marking) }); i >= 0 {
			edges = edges[i : i+1]
		}
		for _, e := range edges {
			nodes = append(nodes, e.To)
			switch to := g.core(e.To); {
			case !isNew(e) || from.marking.Contains(to.marking):
			case len(seen) >= g.mostStates:
				partial = true
			default:
				seen[to], queue = true, append(queue, e.To)
			}
		}
	}
	listed := map[*node]bool{}
	return slices.DeleteFunc(nodes, func(n *node) bool {
		again := listed[n]
		listed[n] = true
		return again
	}), partial
}

// core returns n without the packets that can only leave.
func (g *graph) core(n *node) *node {
	if n.core == nil {
		n.core = g.node(n.marking.Filter(func(id int32) bool {
			lone := g.frame.U.Molecule(id).Lone()
			return lone == nil || lone.Kind != calculus.Sender || g.receivers[lone.Names[0]] > 0 || g.frame.IsParameter(lone.Names[0]) || g.frame.Hides(lone.Names[0])
		}))
	}
	return n.core
}

func (g *graph) barbs(n *node) barbs {
	if n.barbs.set != nil {
		return n.barbs
	}
	nodes, partial := g.closure(n)
	n.barbs = barbs{map[barb]bool{}, partial}
	shown := map[int32]bool{}
	for _, at := range nodes {
		for _, e := range at.marking {
			if !shown[e.ID] {
				shown[e.ID] = true
				g.show(g.frame.U.Molecule(e.ID), n.barbs.set)
			}
		}
	}
	return n.barbs
}

func (g *graph) show(m *calculus.Molecule, set map[barb]bool) {
	for _, a := range m.Atoms {
		switch s := a.Shape; {
		case s.Kind != calculus.Sender && !s.Receives() || !g.frame.U.Visible(s.Names[0]):
		case s.Receives():
			set[barb{calculus.Action{Direction: calculus.In, Channel: s.Names[0]}, true}] = true
		case g.frame.U.Visible(g.frame.U.Message(a)):
			set[barb{Action: calculus.Action{Direction: calculus.Out, Channel: s.Names[0], Value: g.frame.U.Message(a)}}] = true
		default:
			set[barb{calculus.Action{Direction: calculus.Out, Channel: s.Names[0]}, true}] = true
		}
	}
}

// ahead returns the barbs that n can have after each input, and reports whether some are left out.
func (g *graph) ahead(n *node, held []calculus.Name) (after map[calculus.Action]barbs, partial bool) {
	nodes, partial := g.closure(n)
	after = map[calculus.Action]barbs{}
	for _, at := range nodes {
		for _, r := range g.moves(at.marking, held) {
			if r.Action.Direction != calculus.In || g.spent() {
				continue
			}
			all, more := after[r.Action], g.barbs(g.follow(at, r).To)
			if all.set == nil {
				all.set = map[barb]bool{}
			}
			maps.Copy(all.set, more.set)
			after[r.Action] = barbs{all.set, all.partial || more.partial}
		}
	}
	return after, partial
}

func (b barbs) mayInclude(others barbs) bool {
	for other := range others.set {
		if !b.partial && !b.set[other] {
			return false
		}
	}
	return true
}

// plausible reports whether each side that must be answered has no barb that the other lacks.
func (s *searcher) plausible(pair certificate.Pair) bool {
	nodes := [2]*node{s.node(pair[0]), s.node(pair[1])}
	for _, side := range s.goal.Challengers() {
		if !s.barbs(nodes[1-side]).mayInclude(s.barbs(nodes[side])) {
			return false
		}
	}
	if !s.looksAhead {
		return true
	}
	verdict, ok := s.judged[nodes]
	if !ok {
		verdict = s.plausibleAhead(nodes, s.frame.Parameters(pair))
		s.judged[nodes] = verdict
	}
	return verdict
}

func (s *searcher) plausibleAhead(nodes [2]*node, held []calculus.Name) bool {
	var after [2]map[calculus.Action]barbs
	var partial [2]bool
	for side, n := range nodes {
		after[side], partial[side] = s.ahead(n, held)
	}
	for _, side := range s.goal.Challengers() {
		for action, own := range after[side] {
			if !partial[1-side] && !after[1-side][action].mayInclude(own) {
				return false
			}
		}
	}
	return true
}
