package solve

import (
	"math/rand/v2"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// A Scheduler picks the moves of one random run. Runs differ in kind as well as by chance, since
// what is unlikely under one scheduler is the rule under another (Groce and others, "Swarm
// testing", ISSTA 2012). The seed is the run's number, so a run is the same on every machine.
type Scheduler struct {
	system reduced.System
	random *rand.Rand
	number uint64
	// since has the step from which each receiver, or packet that is to leave, has been able to move.
	since map[calculus.Site]int
	step  int
}

// NewScheduler returns the scheduler of the run with the given number.
func NewScheduler(s reduced.System, number int) *Scheduler {
	return &Scheduler{system: s, random: rand.New(rand.NewPCG(uint64(number), 0)), number: uint64(number), since: map[calculus.Site]int{}}
}

// Length returns how many steps the run is to have at most. Lengths follow the
// sequence of Luby, Sinclair and Zuckerman (IPL 47, 1993), which suits a goal at any depth.
func (c *Scheduler) Length(unit int) int {
	for i, size := c.number/4+1, uint64(1); ; size = 2*size + 1 {
		if i == size {
			return unit * int(size+1) / 2
		} else if i < size {
			i, size = i-size/2, 0
		}
	}
}

// Pick returns the position of one of the moves.
func (c *Scheduler) Pick(moves []reduced.Move) (best int) {
	c.step++
	since, top := make(map[calculus.Site]int, len(c.since)), 0.0
	for i, m := range moves {
		name := c.system.Name(m)
		actor := name.Receiver
		if name.Kind == calculus.Output {
			actor = name.Sender
		}
		score := c.random.Float64()
		switch c.number % 4 {
		case 0:
			// Each waits its turn, and the observer comes last: the way into a deadlock.
			if since[actor] = c.step; c.since[actor] != 0 {
				since[actor] = c.since[actor]
			}
			if score += float64(c.step - since[actor]); c.system.Action(m).Direction == calculus.Silent {
				score += 1 << 30
			}
		case 1:
		default:
			// Some receivers are far quicker than others: a link that hardly ever loses, say.
			slowness := calculus.Mix(calculus.Mix(c.number, uint64(actor.Molecule)), uint64(actor.Atom)) % 3
			score = float64(uint64(1)<<(3*slowness)) / c.random.ExpFloat64()
		}
		if score >= top {
			best, top = i, score
		}
	}
	c.since = since
	return best
}

// Walk makes the random run with the given number through the prover's nodes of a formula. At its end, and
// now and then on the way, it sees whether the rest of the formula holds. It reports whether the root is then won.
func (s *Solver) Walk(system reduced.System, number, work int) bool {
	a, c, limit := s.Arena, NewScheduler(system, number), s.work()+work
	taken, n := map[game.Node]int{}, game.Root
	length := c.Length(UnitOfLength(system))
	for step := 1; !a.Universal(n) && step <= length && s.work() < limit && !a.Stale(); step++ {
		var moves []reduced.Move
		var indices, exits []int
		for i := range a.Degree(n) {
			if o := a.Option(n, i); o.Moves {
				moves, indices = append(moves, o.Move), append(indices, i)
			} else {
				exits = append(exits, i)
			}
		}
		s.own += 8 * len(moves)
		for _, i := range exits {
			to := a.Successor(n, i)
			if len(moves) == 0 && !a.Universal(to) && c.random.IntN(len(exits)) == 0 {
				indices = append(indices, i)
			}
			if (len(moves) == 0 || step == length || step >= 8 && step&(step-1) == 0) && s.Decide(to, work/32) == Won {
				taken[n] = i
				return s.adopt(taken, to, limit)
			}
		}
		if len(indices) == 0 {
			return false
		}
		taken[n] = indices[c.Pick(moves)]
		n = a.Successor(n, taken[n])
	}
	return a.Universal(n) && s.Decide(n, work/4) == Won && s.adopt(taken, n, limit)
}

// UnitOfLength returns the length of the shortest runs to try, in which each part of the start can move a few times.
func UnitOfLength(s reduced.System) int { return 24 + 2*len(s.AppendMarking(nil, s.Start())) }

// adopt chooses the last option that a walk took at each node, which leaves out its loops.
func (s *Solver) adopt(taken map[game.Node]int, end game.Node, limit int) bool {
	for n := game.Root; n != end; n = s.next(n) {
		s.at(n).lost = false
		s.choose(n, taken[n])
	}
	return s.Decide(game.Root, limit) == Won
}

// Shorten leaves out ever smaller stretches of the run with which a winning strategy starts, where
// it then still wins (after Zeller and Hildebrandt's delta debugging, IEEE TSE 28, 2002).
func (s *Solver) Shorten(work int) {
	a, limit := s.Arena, s.work()+work
	var run []game.Option
	for n := game.Root; !a.Universal(n); n = s.next(n) {
		run = append(run, a.Option(n, int(s.at(n).choice-1)))
	}
	for size := len(run) / 2; size > 0; size /= 2 {
		for from := len(run) - size; from >= 0 && s.work() < limit && !a.Stale(); from -= size {
			taken, n := map[game.Node]int{}, game.Root
			var shorter []game.Option
			for k, o := range run {
				for i := 0; (k < from || k >= from+size) && !a.Universal(n) && i < a.Degree(n); i++ {
					if s.own++; a.Option(n, i) == o {
						taken[n], shorter, n = i, append(shorter, o), a.Successor(n, i)
						break
					}
				}
			}
			if a.Universal(n) && s.Decide(n, work/16) == Won && s.adopt(taken, n, limit) {
				run = shorter
			}
		}
	}
}
