package verify

import (
	"cmp"
	"errors"
	"fmt"

	"thornx/internal/base/budget"
	"thornx/internal/explore/account"
	"thornx/internal/explore/hunt"
	"thornx/internal/explore/solve"
	"thornx/internal/explore/space"
	"thornx/internal/explore/symmetry"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/internal/prove/exhaust"
	"thornx/lts"
	"thornx/model"
)

// A table is a problem in a universe of the kernel's own. Searches see only its board.
// Once a verdict is in, the universe serves to tell the story.
type table struct {
	problem *space.Problem
	board   game.Board
}

// table returns the comparison's table, which it lays the first time.
func (e *comparison) table() *table {
	if e.laid == nil {
		goal := e.claim.Goal(e.ctx)
		goal.U.Budget.Watch(e.alarm)
		var rows [][]reduced.Rows
		if !goal.Stateless() {
			// The search for symmetries gets a copy of its own too.
			copied := e.claim.Goal(e.ctx)
			for _, b := range copied.Blocks {
				rows = append(rows, symmetry.Find(copied.U, b))
			}
		}
		e.laid = &table{e.problem.On(goal), goal.Board(rows)}
	}
	return e.laid
}

// release puts the table under the step's budget, whose limits end with the check. A witness may live on it for longer.
func (e *comparison) release() {
	if e.laid != nil {
		e.laid.problem.U.Budget = e.budget
	}
}

func (t *table) stage() witness.Stage { return witness.Stage{Problem: t.problem, Board: t.board} }

// win is the one way to a verdict by a game: through the check of the arena.
func win(a game.Arena, s *solve.Solver) (closed int, err error) {
	if closed, err = a.Check(s.Strategy()); err != nil {
		return 0, &budget.Fault{Err: fmt.Errorf("a strategy was rejected: %w", err)}
	}
	return closed, nil
}

// confirm is the one way to a witness: the kernel checks that its formula holds of one side and not
// of the other. It returns the solver for the first, or nil if there is no strategy within the work.
func (e *comparison) confirm(side int, f model.Formula, known map[solve.Step]bool, work int) (*solve.Solver, error) {
	t := e.table()
	b := t.board
	arenas, err := b.Witness(side, f, e.problem.Relation == certificate.Simulation)
	if err != nil {
		return nil, &budget.Fault{Err: err}
	}
	var winners [2]*solve.Solver
	for _, i := range [...]int{1 - side, side} {
		p := solve.NewPortfolio(arenas[i], b.System(i), nil)
		if i == side {
			p = solve.NewPortfolio(arenas[i], b.System(i), known)
		}
		if p.Network = t.problem.Stateless(); p.Persist(func() game.Node { return game.Root }, work) != solve.Won {
			return nil, nil
		}
		if _, err := win(arenas[i], p.Winner); err != nil {
			return nil, err
		}
		winners[i] = p.Winner
	}
	return winners[side], nil
}

// differ returns the finding for a difference between the systems of the board, if the kernel confirms it.
func (e *comparison) differ(d *hunt.Difference, work int) (f finding, err error) {
	if d == nil {
		return f, nil
	}
	t := e.table()
	winner, err := e.confirm(d.Side, witness.Property(t.board.Spell, d.Formula, d.Actions), d.Known, work)
	// A number of values that the user has chosen binds a witness, as a depth does.
	if winner == nil || e.Values != 0 && witness.Unnamed(t.problem.U, d.Formula, d.Actions) > max(e.Values, 0) {
		return f, err
	}
	f.Method, f.Witness = Exploration, tell(t.problem, t.stage().Tell(d.Side, d.Formula, d.Actions, winner))
	f.setInstance(e.problem.Instance)
	return f, nil
}

// exhaust compares two finite state spaces as wholes, with no observer's bound.
func (e *comparison) exhaust(states int) stage {
	return func() (finding, error) { return e.exhaustWithin(exhaust.WorkPerState * min(states, e.States)) }
}

func (e *comparison) exhaustWithin(work int) (f finding, err error) {
	t := e.table()
	if exhaust.Endless(t.board) {
		return f, nil
	}
	sizes, err := t.problem.Exhaust(t.board, work)
	switch {
	case errors.Is(err, game.ErrNotFinite):
		return f, nil
	case errors.Is(err, game.ErrUnrelated):
		d, err := hunt.Whole(e.ctx, t.board, t.problem.Relation == certificate.Simulation, t.problem.Separable(), 2*work)
		e.differs = e.differs || errors.Is(err, lts.ErrWitnessTooLarge)
		return e.differ(d, 16*work)
	case err != nil:
		return f, err
	}
	f.Method, f.Proof = Exhaustion, proofOf(account.ExhaustionProof(sizes))
	f.setInstance(e.problem.Instance)
	return f, nil
}

// games holds what the rounds of games on a relation have learnt.
type games struct {
	// work is that of the next round.
	work   int
	hunter *hunt.Hunter
	// contests has the arenas, a win in any of which proves the step.
	contests []*contest
	// grown is the number of states by which the last round added to the board.
	grown int
	// method is the one at work. Overtaken, unless nil, hears of the table's clock.
	method    Method
	overtaken func(clock int)
}

type contest struct {
	arena  game.Arena
	solver *solve.Solver
	// traces says that the arena is that of trace inclusion.
	traces, lost bool
	swelling
}

// The work of the last round: of a glance, of a brief check, of hunts, and at the default effort. A unit takes some 50 ns.
const (
	glanceWork  = 16 * solve.FirstWork
	briefWork   = 256 * solve.FirstWork
	huntWork    = 1024 * solve.FirstWork
	defaultWork = 65536 * solve.FirstWork
)

// A swelling notes whether the states of a game gain tokens round after round. It is then likely to be infinite, and gets less work.
type swelling struct{ largest, rounds int }

func (s *swelling) note(tokens int) {
	if s.rounds++; tokens <= s.largest {
		s.rounds = 0
	}
	s.largest = max(s.largest, tokens)
}

func (s *swelling) allows(work, most int) bool { return s.rounds < 4 || work <= most/16 }

// statesPerState is how many states a board may have for each that the limit allows. They take less memory than a graph's.
const statesPerState = 4

// mostWork returns the work of the last round.
func (c *checker) mostWork() int {
	if c.Brief {
		return briefWork
	}
	return defaultWork << (2 * c.Effort) >> (2 * DefaultEffort)
}

// rounds makes those up to so much work, each with four times the work of the last.
func (e *comparison) rounds(most int, round func(work int) (finding, error)) stage {
	return func() (f finding, err error) {
		for e.work = cmp.Or(e.work, solve.FirstWork); e.work <= min(most, e.mostWork()) && !e.full() && !f.settled() && err == nil; e.work *= 4 {
			before := e.table().board.States()
			f, err = round(min(e.work, exhaust.WorkPerState*statesPerState*e.States))
			e.grown = e.table().board.States() - before
		}
		return f, err
	}
}

// full reports whether the board has outgrown the limit on states.
func (e *comparison) full() bool { return e.table().board.States() > statesPerState*e.States }

// playing returns the stage that plays games on the relation, in rounds of up to so much work.
func (e *comparison) playing(most int) stage { return e.rounds(most, e.round) }

func (e *comparison) round(work int) (f finding, err error) {
	b, inclusion := e.table().board, e.problem.Relation == certificate.Simulation
	if e.hunter == nil {
		e.hunter, e.contests = hunt.New(b, inclusion, e.deepest()), []*contest{{arena: b.Bisimulation()}}
		if inclusion {
			e.contests = []*contest{{arena: b.Simulation()}, {arena: b.Inclusion(true), traces: true}}
		}
	}
	open := false
	for _, c := range e.contests {
		if f, err = e.contest(c, work/len(e.contests)); f.settled() || err != nil {
			return f, err
		}
		open = open || !c.lost && c.allows(4*work, e.mostWork())
	}
	if work <= max(huntWork, e.mostWork()/64) {
		e.method = Exploration
		if f, err = e.differ(e.hunter.Hunt(work/2), 16*work); f.settled() || err != nil {
			return f, err
		}
	}
	if work <= glanceWork || !open && work > briefWork {
		return f, nil
	}
	e.method = Exhaustion
	return e.exhaustWithin(work / 4)
}

// deepest returns the most actions that a witness from a game may have. A depth that the user has chosen binds it.
func (e *comparison) deepest() int {
	if e.goesDeeper {
		return maxBound
	}
	return e.Depth
}

// contest goes on with one game. A lost game yields a witness, unless it is one of simulation.
func (e *comparison) contest(c *contest, work int) (f finding, err error) {
	if c.solver == nil {
		c.solver = solve.New(c.arena)
	}
	e.method = FiniteCore
	if !c.allows(work, e.mostWork()) {
		return f, nil
	}
	if c.lost = c.lost && !c.arena.Stale(); !c.lost {
		switch c.solver.Solve(work) {
		case solve.Won:
			pairs, err := win(c.arena, c.solver)
			if err == nil {
				f.Method, f.Proof = FiniteCore, proofOf(account.GameProof(e.table().problem.U, c.arena, c.solver.Strategy(), pairs, c.traces))
				f.setInstance(e.problem.Instance)
			}
			return f, err
		case solve.Lost:
			c.lost = true
		case solve.Open:
			c.note(solve.Largest([]game.Arena{c.arena}, 1))
		}
	}
	if !c.lost || work > huntWork || e.problem.Relation == certificate.Simulation && !c.traces {
		return f, nil
	}
	return e.differ(hunt.Unfold(e.ctx, c.solver, c.traces, e.deepest(), 2*work), 16*work)
}

// alarm is called now and then during work on the table.
func (e *comparison) alarm() {
	if e.laid != nil && e.method != "" && e.Progress != nil {
		e.Progress(Progress{Depth: system.Unbounded, States: e.laid.board.States(), Method: e.method})
	}
	if e.laid != nil && e.overtaken != nil {
		e.overtaken(e.laid.problem.U.Budget.Clock())
	}
}
