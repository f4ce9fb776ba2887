package solve

import (
	"cmp"
	"maps"
	"slices"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// A Portfolio works on a formula's arena in several ways, which take turns by work.
type Portfolio struct {
	system reduced.System
	// solvers go breadth first, by distance with saturation, and by novelty with random walks. Where a run is
	// known, the first follows that and the last goes breadth first, since a guide may stray for ever after it.
	solvers [3]*Solver
	walks   int
	// Network says that the system is a plain network, in which saturation has the best chance.
	Network bool
	// Glancing says that the search of the opposite formula goes through the same states breadth first, so that this need not.
	Glancing bool
	// Winner is the solver that has won, if one has.
	Winner *Solver
	lost   bool
}

// NewPortfolio returns the searches for the arena of a formula on a system. Known is as in a [Guide].
func NewPortfolio(a game.Arena, system reduced.System, known map[Step]bool) *Portfolio {
	if known != nil && a.Phase(game.Root) >= 0 {
		steps := known
		known = map[Step]bool{}
		for _, step := range slices.SortedFunc(maps.Keys(steps), func(x, y Step) int { return cmp.Compare(x.From, y.From) }) {
			known[Step{a.State(a.From(step.From, nil), 0), step.Move}] = true
		}
	}
	p := &Portfolio{system: system, solvers: [3]*Solver{New(a), New(a), New(a)}}
	for _, s := range p.solvers {
		s.Fair = true
		s.Guess = func(n game.Node) bool { return a.Phase(n) >= 0 && !system.Exact(a.State(n, 0)) }
		s.Wideners = []Widener{&Outbox{System: system}, &Acceleration{System: system}}
	}
	if known != nil {
		p.solvers[0].Guide = &Guide{Known: known}
	} else {
		p.solvers[2].Guide = &Guide{}
	}
	p.solvers[1].Guide = &Guide{Known: known, System: &system}
	p.solvers[1].Wideners = []Widener{&Saturation{System: system}}
	return p
}

// Solve gives the searches so much work between them.
func (p *Portfolio) Solve(work int) Outcome {
	return p.SolveFrom(func() game.Node { return game.Root }, work, true)
}

// SolveFrom is [Portfolio.Solve] for another node, which must be named anew whenever the arena is refreshed.
func (p *Portfolio) SolveFrom(root func() game.Node, work int, walks bool) Outcome {
	if p.Winner != nil && p.Winner.Arena.Stale() {
		p.Winner = nil
	}
	shares := [...]int{work / 2, work / 16, work / 16}
	if p.Glancing {
		shares[0] = work / 16
	}
	if p.Network {
		shares, walks = [...]int{work / 16, work, work / 16}, false
	}
	for i, share := range shares {
		if p.Winner != nil || p.lost {
			break
		}
		switch p.solvers[i].SolveFrom(root, share) {
		case Won:
			p.Winner = p.solvers[i]
		case Lost:
			p.lost = true
		case Open:
		}
	}
	if s := p.solvers[2]; walks && p.Winner == nil && !p.lost && !s.Arena.Universal(game.Root) {
		s.forget()
		for limit := s.work() + min(work/4, work/32+walkWork); s.work() < limit && p.Winner == nil && !s.Arena.Stale(); {
			start := s.work()
			if s.own += 16; s.Walk(p.system, p.walks, work) {
				p.Winner = s
			} else if s.work() < start+work {
				// A run that the work cut short is made again in the next round.
				p.walks++
			}
		}
	}
	switch {
	case p.Winner != nil:
		return Won
	case p.lost:
		return Lost
	}
	return Open
}

// walkWork is the work after which random runs get a smaller share, as they have had their chance.
const walkWork = 5_000_000

// FirstWork is the work of the first round of a search. Each further round has four times as much.
const FirstWork = 20_000

// Persist makes rounds until the arena is won or lost, or a round would take more than so much work.
func (p *Portfolio) Persist(root func() game.Node, most int) (outcome Outcome) {
	for work := FirstWork; outcome == Open && work <= max(most, FirstWork); work *= 4 {
		outcome = p.SolveFrom(root, work, root() == game.Root)
	}
	return outcome
}

// Shorten is [Solver.Shorten] on the winner, unless that went breadth first. It reports
// whether there is still a winner, since the arena may have gone stale meanwhile.
func (p *Portfolio) Shorten(work int) bool {
	if p.Winner != p.solvers[0] {
		p.Winner.Shorten(work)
		if p.Winner.Decide(game.Root, 16*work) != Won {
			p.Winner = nil
		}
	}
	return p.Winner != nil
}
