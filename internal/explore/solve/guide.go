package solve

import (
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// A Guide tries first the moves that it has tried least, in one search, at their place in the formula (after
// Lipovetzky and Geffner, "Width and serialization of classical planning problems", ECAI 2012).
type Guide struct {
	// Known, unless nil, has the moves of a run that is expected to succeed, which come before all others.
	Known map[Step]bool
	// System, unless nil, has it prefer among those the moves that bring a token nearest to the
	// next action. So it follows a packet straight through a huge network.
	System *reduced.System

	// distances has, for each place, the fewest moves from each token to one that is ready for its action.
	distances map[int]map[int32]int
}

// A Step is a move from a state.
type Step struct {
	From reduced.State
	Move reduced.Move
}

// far is the distance of a token that leads to no action, and what each earlier try of a move adds.
const far = 1 << 12

// rank says how soon a search is to try an option. It may rise while the option waits.
func (s *Solver) rank(q *search, n game.Node, i int) int {
	a, g := s.Arena, s.Guide
	o := a.Option(n, i)
	if o.Moves && g.Known[Step{a.State(n, 0), o.Move}] {
		return -1
	} else if !o.Moves {
		// The known run is to be left only where it goes no further.
		for k := 0; g.Known != nil && k < a.Degree(n); k++ {
			if a.Option(n, k).Moves && g.Known[Step{a.State(n, 0), a.Option(n, k).Move}] {
				return 1
			}
		}
		return 0
	}
	distance := 0
	if g.System != nil && a.Stays(n, i) && len(g.distancesAt(s, n)) == 0 {
		// With no action to head for, it is what a state cannot do that counts, and small states can do least.
		return 1 + len(g.System.AppendMarking(nil, a.State(a.Successor(n, i), 0)))
	} else if g.System != nil && a.Stays(n, i) {
		distance = far - 1
		for _, e := range g.System.Products(o.Move) {
			if d, ok := g.distancesAt(s, n)[e.ID]; ok {
				distance = min(distance, 1+d)
			}
		}
	}
	return 1 + distance + far*min(q.tried[s.placeAndMove(n, i)], far)
}

func (s *Solver) placeAndMove(n game.Node, i int) [2]int32 {
	return [2]int32{int32(s.Arena.Phase(n)), int32(s.Arena.Option(n, i).Move)}
}

func (g *Guide) distancesAt(s *Solver, n game.Node) map[int32]int {
	distances := g.distances[s.Arena.Phase(n)]
	if distances != nil {
		return distances
	}
	sources, limit := map[int32][]int32{}, s.work()+s.runs.limit/2
	distances = map[int32]int{}
	var queue []int32
	// Later searches at this place may start with other tokens, so those of other nodes count too.
	reach(s, *g.System, s.Arena.At(n, everything(s, *g.System, n)), func(m reduced.Move) bool {
		if s.work() > limit {
			return false
		}
		name := g.System.Name(m)
		for _, e := range g.System.Products(m) {
			if _, met := sources[e.ID]; !met && s.Arena.Names(n, e.ID, true) {
				distances[e.ID], queue = 0, append(queue, e.ID)
			}
			if sources[e.ID] = append(sources[e.ID], name.Receiver.Molecule); name.Kind != calculus.Input {
				sources[e.ID] = append(sources[e.ID], name.Sender.Molecule)
			}
		}
		return true
	})
	for ; len(queue) > 0; queue = queue[1:] {
		for _, source := range sources[queue[0]] {
			if _, ok := distances[source]; !ok {
				distances[source], queue = distances[queue[0]]+1, append(queue, source)
			}
		}
	}
	if g.distances == nil {
		g.distances = map[int]map[int32]int{}
	}
	g.distances[s.Arena.Phase(n)] = distances
	return distances
}

// everything returns a state with each token of a node and of the latest ones.
func everything(s *Solver, system reduced.System, at game.Node) reduced.State {
	const latest = 64
	tokens := system.AppendMarking(nil, s.Arena.State(at, 0))
	for n := max(int(game.Root), s.Arena.Nodes()-latest); n < s.Arena.Nodes(); n++ {
		tokens = system.AppendMarking(tokens, s.Arena.State(game.Node(n), 0))
	}
	for i := range tokens {
		tokens[i] = reduced.Token{ID: tokens[i].ID, More: true}
	}
	state, _ := system.Enter(tokens)
	return state
}
