package control

import (
	"iter"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/weak"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// A graph has the states of either side that the search has met, with their silent moves.
type graph struct {
	*budget.Share
	frame    *certificate.Frame
	relation certificate.Relation
	nodes    map[string]*node
	// eager has the servers whose packets are passed on at once.
	eager map[calculus.Name]int32
	// receivers counts the receivers that the goal spells out for each channel.
	receivers map[calculus.Name]int
	// mostStates bounds a search through silent moves, and cut says that one met the bound.
	mostStates, mostInert int
	cut                   bool
	// size is that of the goal, and swells says that some molecule has outgrown it.
	size   int
	swells bool
	// charged is the work of the universe that the budget has been charged for.
	charged int
}

type node struct {
	marking multiset.Multiset
	// settled leads to where the inert moves end.
	settled *edge
	core    *node
	silent  []edge
	known   bool
	barbs   barbs
}

type (
	edge = weak.Edge[*node]
	walk = weak.Path[*node]
)

func newGraph(t prove.Task, frame *certificate.Frame, share *budget.Share) *graph {
	g := &graph{
		Share: share, frame: frame, relation: t.Relation, nodes: map[string]*node{}, receivers: map[calculus.Name]int{},
		mostStates: t.Effort.Width(128, 512), mostInert: 16 + t.Size, size: t.Size, charged: t.U.Budget.Work() / workPerStep,
	}
	servers := map[calculus.Name]int32{}
	var channels []calculus.Name
	for _, e := range slices.Concat(frame.Start[:]...) {
		m := t.U.Molecule(e.ID)
		if channel := m.Atoms[0].Shape.Part; m.Server && frame.Served(channel.Names[0]) {
			servers[channel.Names[0]], channels = e.ID, append(channels, channel.Names[0])
		}
		for _, a := range m.Atoms {
			a.Shape.Walk(func(p *calculus.Part) {
				if p.Receives() {
					g.receivers[p.Names[0]]++
				}
			})
		}
	}
	g.eager = withoutCycles(t.U, servers, channels)
	return g
}

// workPerStep is how much of the universe's work counts as one step of the search.
const workPerStep = 16

// spent adds the work on normal forms to the budget, and reports whether the search must end.
func (g *graph) spent() bool {
	done := g.frame.U.Budget.Work() / workPerStep
	g.Work, g.charged = g.Work+done-g.charged, done
	if g.frame.U.Full() {
		g.Work = g.Limit + 1
	}
	return g.Spent() || g.hopeless()
}

// hopeless reports whether there are moves to answer that lead to ever larger molecules.
func (g *graph) hopeless() bool { return g.swells && g.relation != certificate.Simulation }

// forget drops what was worked out when the budget ended, and may be incomplete.
func (g *graph) forget() { clear(g.nodes) }

func (g *graph) node(marking multiset.Multiset) *node {
	g.Work += 1 + len(marking)/2
	key := marking.Key()
	n := g.nodes[key]
	if n == nil {
		n = &node{marking: marking}
		g.nodes[key] = n
	}
	return n
}

func (g *graph) moves(p multiset.Multiset, held []calculus.Name) []*calculus.Rule {
	rules := g.frame.Moves(p, held)
	g.Work += len(p) + len(rules)
	return rules
}

// follow makes a move, and the inert moves after it.
func (g *graph) follow(n *node, r *calculus.Rule) edge {
	e := g.settle(g.frame.U.After(n.marking, r))
	return edge{Rules: append([]*calculus.Rule{r}, e.Rules...), To: e.To}
}

func (g *graph) silent(n *node) []edge {
	if !n.known {
		n.known = true
		for _, r := range g.moves(n.marking, nil) {
			if r.Action.Direction == calculus.Silent && !g.spent() {
				if e := g.follow(n, r); !g.swollen(e.To.marking) {
					n.silent = append(n.silent, e)
				}
			}
		}
	}
	return n.silent
}

// swollen reports whether packets have piled up inside a molecule, where no period can hold them.
func (g *graph) swollen(p multiset.Multiset) bool {
	swollen := slices.ContainsFunc(p, func(e multiset.Entry) bool { return len(g.frame.U.Molecule(e.ID).Atoms) > g.size })
	g.swells = g.swells || swollen
	return swollen
}

func mostCopies(p multiset.Multiset) (most int32) {
	for _, e := range p {
		most = max(most, e.Count)
	}
	return most
}

// overfills reports whether a move adds to a pile that is too high already.
func overfills(from, to *node, copies int32) bool {
	return slices.ContainsFunc(to.marking, func(e multiset.Entry) bool {
		return e.Count > copies && from.marking.Count(e.ID) >= copies && e.Count > from.marking.Count(e.ID)
	})
}

// spareCopies is how many more copies of a molecule an answer may pile up than either side has.
const spareCopies = 2

// answers yields ways for p to answer an action, breadth first. Target is where the other side is.
func (g *graph) answers(p multiset.Multiset, action calculus.Action, held []calculus.Name, target multiset.Multiset) iter.Seq[*walk] {
	copies := max(mostCopies(p), mostCopies(target)) + spareCopies
	return func(yield func(*walk) bool) {
		s := weak.New(g.node(p), action, g.relation != certificate.Strong, func(n *node) *node { return n })
		for w := range s.BreadthFirst() {
			if g.spent() || w.Answers && !yield(w) {
				return
			}
			reach := func(e edge) {
				g.Work++
				if next := s.Extend(w, e); next != nil && !overfills(w.To, e.To, copies) {
					if len(s.Paths) < g.mostStates {
						s.Add(next)
					} else {
						g.cut = true
					}
				}
			}
			if !w.Answers {
				for _, r := range g.moves(w.To.marking, held) {
					if r.Action == action {
						reach(g.follow(w.To, r))
					}
				}
			}
			if g.relation != certificate.Strong {
				for _, e := range g.silent(w.To) {
					reach(e)
				}
			}
		}
	}
}
