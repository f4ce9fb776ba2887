// Package solve searches for a winning strategy in an arena of the kernel. Nothing here
// is trusted: a strategy counts once the arena has checked it.
//
// The search is local (after Liu and Smolka, "Simple linear-time algorithms for minimal
// fixed points", ICALP 1998). It takes each universal node to be won until that fails, and
// looks only at the nodes that its current choices reach. It is linear in those where
// first choices are right, and at worst quadratic in the arena.
package solve

import (
	"thornx/internal/base/intern"
	"thornx/internal/kernel/game"
)

// An Outcome is what a search has found of a node.
type Outcome uint8

// A node is Lost if the prover has no strategy, as far as the search can tell.
const (
	Open Outcome = iota
	Won
	Lost
)

// A Solver holds what is known of one arena.
type Solver struct {
	Arena game.Arena
	// Guide orders the search for a run. Without one, that search is breadth first.
	Guide *Guide
	// Fair has a run that fails sought anew from its start, and not from its end. That keeps runs
	// short, and keeps the search from straying for ever among infinitely many that fail.
	Fair bool
	// Guess, unless nil, says whether a node is one of a widened state, which may well be too wide.
	Guess func(game.Node) bool
	// Wideners offer, in turn, nodes that may stand in for a universal one.
	Wideners []Widener

	nodes []info
	// dependents has the links of the lists that start in each node's info.
	dependents []link
	runs       runs
	// queue has the nodes to look at, breadth first, and broken those that need a new choice before that.
	queue, broken []game.Node
	// A pass goes over all that the strategy reaches. The version changes whenever the strategy does.
	pass, version int32
	root          game.Node
	limit         int
	resets        int
	// own counts the work that the arena does not see.
	own int
	// cut says that a search for a run was given up, so that a loss is not certain.
	cut bool
}

type info struct {
	// choice is the option taken, plus one. At a lost universal node it is the one that loses.
	choice int32
	// parent is where the pass came from, and relevant the version in which that way was last seen to stand.
	parent         game.Node
	pass, relevant int32
	dependents     int32
	// cover, unless 0, stands in for the node. It is the last of so many offers of a widener.
	cover        game.Node
	offers       int32
	widener      int8
	lost, linked bool
}

type link struct {
	node game.Node
	next int32
}

// New returns a solver that knows nothing yet.
func New(a game.Arena) *Solver { return &Solver{Arena: a, dependents: make([]link, 1)} }

func (s *Solver) at(n game.Node) *info {
	for int(n) >= len(s.nodes) {
		s.nodes = append(intern.Room(s.nodes, 1), info{lost: game.Node(len(s.nodes)) == game.Lost})
	}
	return &s.nodes[n]
}

func (s *Solver) work() int { return s.Arena.Work() + s.own }

func (s *Solver) spent() bool { return s.work() > s.limit }

func (s *Solver) forget() {
	s.nodes, s.dependents, s.runs, s.cut, s.queue, s.broken = nil, s.dependents[:1], runs{}, false, nil, nil
	s.resets = s.Arena.Resets()
	if s.Guide != nil {
		s.Guide.distances = nil
	}
	for _, w := range s.Wideners {
		w.Forget()
	}
}

// Solve works on the root, for so much work at most. It keeps what it has found for the next call.
func (s *Solver) Solve(work int) Outcome {
	return s.SolveFrom(func() game.Node { return game.Root }, work)
}

// SolveFrom is [Solver.Solve] for another node, which must be named anew whenever the arena is refreshed.
func (s *Solver) SolveFrom(root func() game.Node, work int) Outcome {
	if s.Arena.Refresh(); s.cut || s.resets != s.Arena.Resets() {
		s.forget()
	}
	for limit := s.work() + work; ; s.forget() {
		outcome := s.Decide(root(), limit-s.work())
		if s.Arena.Refresh() {
			continue
		}
		if outcome == Lost && s.cut {
			return Open
		}
		return outcome
	}
}

// Decide is like [Solver.Solve] for any node. It ends early if the arena needs a [game.Arena.Refresh].
func (s *Solver) Decide(root game.Node, work int) Outcome {
	s.root, s.limit, s.runs.limit = root, s.work()+work, work/2
	// A pass that is cut short is followed by one twice as long, so that no node waits for ever.
	for length := 1024 + len(s.nodes); ; length *= 2 {
		s.pass, s.version, s.queue, s.broken = s.pass+1, s.version+1, s.queue[:0], s.broken[:0]
		first := s.version
		s.visit(root, root)
		done := 0
		for ; done < len(s.queue) && done < length && !s.at(root).lost; done++ {
			if s.spent() || s.Arena.Stale() {
				return Open
			}
			for s.step(s.queue[done]); len(s.broken) > 0 && !s.spent(); {
				n := s.broken[len(s.broken)-1]
				s.broken = s.broken[:len(s.broken)-1]
				s.step(n)
			}
		}
		switch {
		case s.at(root).lost:
			return Lost
		case done == len(s.queue) && s.version == first:
			return Won
		case done == len(s.queue):
			length /= 2
		}
	}
}

func (s *Solver) visit(n, parent game.Node) {
	if at := s.at(n); at.pass != s.pass {
		at.pass, at.parent, at.relevant, s.queue = s.pass, parent, 0, append(s.queue, n)
	}
}

// step makes a choice at n if it needs one, and goes on to what follows.
func (s *Solver) step(n game.Node) {
	s.own += 2
	switch {
	case s.at(n).lost:
	case !s.relevant(n):
		s.at(n).pass = 0
	case !s.Arena.Universal(n):
		if s.at(n).choice == 0 {
			for s.Fair && n != s.root && !s.Arena.Universal(s.at(n).parent) {
				n = s.at(n).parent
			}
			if !s.search(n) {
				return
			}
		}
		// The nodes of the run may have been met on the way to one that failed.
		for ; !s.Arena.Universal(n) && s.at(n).choice != 0; n = s.next(n) {
			next := s.next(n)
			if at := s.at(next); at.pass == s.pass && !s.relevant(next) {
				s.at(next).pass = 0
			} else if at.pass == s.pass && !s.Fair {
				break
			}
			s.visit(next, n)
		}
	case s.widen(n):
		if !s.at(n).lost {
			s.visit(s.at(n).cover, n)
		}
	default:
		s.expand(n)
	}
}

// next returns the node that the choice at n leads to.
func (s *Solver) next(n game.Node) game.Node { return s.Arena.Successor(n, int(s.at(n).choice-1)) }

// relevant reports whether the way by which the pass came to n is still the strategy's.
func (s *Solver) relevant(n game.Node) bool {
	top := n
	for ; top != s.root && s.at(top).relevant != s.version; top = s.at(top).parent {
		s.own++
		parent := s.at(top).parent
		above := s.at(parent)
		if s.at(top).pass != s.pass || above.lost || s.Arena.Universal(parent) && !above.linked && above.cover != top ||
			!s.Arena.Universal(parent) && (above.choice == 0 || s.next(parent) != top) {
			return false
		}
	}
	for ; n != top; n = s.at(n).parent {
		s.at(n).relevant = s.version
	}
	return true
}

func (s *Solver) depend(n, on game.Node) {
	s.dependents = append(intern.Room(s.dependents, 1), link{n, s.at(on).dependents})
	s.at(on).dependents = int32(len(s.dependents) - 1)
}

// widen reports whether n has a cover that is not lost, which it finds if need be, or has been given up.
func (s *Solver) widen(n game.Node) bool {
	for int(s.at(n).widener) < len(s.Wideners) && s.at(n).cover == 0 {
		cover, more := s.Wideners[s.at(n).widener].Widen(s, n, int(s.at(n).offers))
		lost := s.at(cover).lost
		if at := s.at(n); !more && cover == game.Lost {
			s.lose(n)
			return true
		} else if !more {
			at.widener, at.offers = at.widener+1, 0
		} else if at.offers++; cover != n && !lost {
			at.cover = cover
			s.depend(n, cover)
		}
	}
	return s.at(n).cover != 0
}

func (s *Solver) expand(n game.Node) {
	degree := s.Arena.Degree(n)
	s.own += degree
	for i := range degree {
		if s.at(s.Arena.Successor(n, i)).lost {
			s.at(n).choice = int32(i + 1)
			s.lose(n)
			return
		}
	}
	for i := range degree {
		next := s.Arena.Successor(n, i)
		if s.visit(next, n); !s.at(n).linked {
			s.depend(n, next)
		}
	}
	s.at(n).linked = true
}

// lose marks nodes as lost, and with them each universal node that leads to one.
func (s *Solver) lose(nodes ...game.Node) {
	s.version++
	for _, n := range nodes {
		s.at(n).lost = true
	}
	for i := 0; i < len(nodes); i++ {
		for l := s.at(nodes[i]).dependents; l != 0; l = s.dependents[l].next {
			s.own++
			n := s.dependents[l].node
			switch at := s.at(n); {
			case at.lost:
			case at.cover == nodes[i]:
				at.cover, s.broken = 0, append(s.broken, n)
			case at.linked:
				for at.choice = 1; s.next(n) != nodes[i]; {
					at.choice++
				}
				at.lost, nodes = true, append(nodes, n)
			case at.choice != 0 && s.next(n) == nodes[i]:
				at.choice, s.broken = 0, append(s.broken, n)
			}
		}
	}
}

// Strategy returns the choices that have been made.
func (s *Solver) Strategy() game.Strategy {
	strategy := game.Strategy{Choices: make([]int32, len(s.nodes)), Covers: map[game.Node]game.Node{}}
	for n, at := range s.nodes {
		if strategy.Choices[n] = max(at.choice-1, 0); at.cover != 0 {
			strategy.Covers[game.Node(n)] = at.cover
		}
	}
	return strategy
}

// Choice returns the option that is taken at a node: by the prover, or by the refuter where the node is lost.
func (s *Solver) Choice(n game.Node) (option int, ok bool) {
	return int(s.at(n).choice - 1), s.at(n).choice != 0
}
