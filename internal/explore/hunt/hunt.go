// Package hunt looks for differences between the two reduced systems of a board, with no
// bound on depth and no cap. What it finds is a suspicion, until the kernel has checked it.
package hunt

import (
	"slices"

	"thornx/internal/explore/solve"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/lts"
)

// A Difference is a formula that seems to hold of one side only.
type Difference struct {
	Side    int
	Formula *lts.Formula
	// Actions has the action of each label in it.
	Actions map[string]calculus.Action
	// Known, unless nil, has the steps of a run of that side which shows it.
	Known map[solve.Step]bool
}

// A Hunter makes random runs of one side, and follows each with the set of states that the
// other may be in. A run is a difference if that set gets empty. Against bisimilarity it is
// one too if it ends in a state, such as a deadlock, whose next actions are those of none in the set.
type Hunter struct {
	board     game.Board
	inclusion bool
	longest   int
	followers [2]*follower
	// runs counts those of each side, and own the work that the board does not see.
	runs [2]int
	own  int
	// allowance is the work of one run.
	allowance int
}

// New returns a hunter for a difference in bisimilarity or, with inclusion, for a trace that only the left side has.
// A run has at most so many observed actions.
func New(b game.Board, inclusion bool, longest int) *Hunter {
	return &Hunter{board: b, inclusion: inclusion, longest: longest, followers: [2]*follower{newFollower(b, 0), newFollower(b, 1)}}
}

// A run is some moves of one side, with what the other cannot match.
type run struct {
	side  int
	moves []reduced.Move
	// trace has the observed actions. Unless end is nil, the other side has it too, but not with that end.
	trace []calculus.Action
	end   []ability
}

func (h *Hunter) work() int { return h.board.Work() + h.own }

// workPerFollower is the work that a hunt must have for each state in a follower's set.
const workPerFollower = 2000

// Hunt goes on for so much work, and somewhat more to shorten what it finds.
func (h *Hunter) Hunt(work int) *Difference {
	sides := 2
	h.allowance = work
	if h.inclusion {
		sides = 1
	}
	for side := range sides {
		h.followers[1-side].allow(work / workPerFollower)
		best := h.search(side, h.work()+work/sides, h.longest)
		if best == nil {
			continue
		}
		for limit := h.work() + max(work, shorteningWork); ; {
			best = h.shorten(best, limit)
			shorter := h.search(side, limit, len(best.trace)-1)
			if shorter == nil {
				return h.difference(best)
			}
			best = shorter
		}
	}
	return nil
}

// shorteningWork is worth spending on any run that a person is to read.
const shorteningWork = 400_000

// search makes runs with at most so many observed actions, until one is a difference.
func (h *Hunter) search(side, limit, longest int) *run {
	for longest >= 0 && h.work() < limit && h.followers[1-side].start() != unknown {
		c := solve.NewScheduler(h.board.System(side), h.runs[side])
		start := h.work()
		h.own += 64
		r := h.walk(side, c, start+h.allowance, longest)
		// A run that the work cut short is made again in the next hunt.
		if r != nil || h.work() < start+h.allowance {
			h.runs[side]++
		}
		if r != nil {
			return r
		}
	}
	return nil
}

func (h *Hunter) walk(side int, c *solve.Scheduler, limit, longest int) *run {
	system, at := h.board.System(side), h.begin(side)
	var moves []reduced.Move
	for range c.Length(solve.UnitOfLength(system)) {
		moves = system.Silent(moves[:0], at.state)
		if len(at.trace) < longest {
			silent := len(moves)
			moves = h.board.Visible(moves, side, at.state, at.known)
			if i := slices.IndexFunc(moves[silent:], func(m reduced.Move) bool { return !at.other.can(at.set, system.Action(m), at.known) }); i >= 0 {
				moves = moves[silent+i:][:1]
			}
		} else if !h.board.Weak() {
			break
		}
		if h.own += 8 * len(moves); len(moves) == 0 || h.work() > limit {
			break
		}
		if !at.move(moves[c.Pick(moves)]) {
			return nil
		} else if at.set == nowhere {
			break
		}
	}
	return h.finish(at)
}

// A position is a run on its way.
type position struct {
	run
	board game.Board
	other *follower
	state reduced.State
	set   set
	known []calculus.Name
}

func (h *Hunter) begin(side int) *position {
	other := h.followers[1-side]
	return &position{run: run{side: side}, board: h.board, other: other, state: h.board.System(side).Start(), set: other.start()}
}

// move reports false if the other side has too many states to follow.
func (p *position) move(m reduced.Move) bool {
	system := p.board.System(p.side)
	from, a := p.state, system.Action(m)
	observed := a.Direction != calculus.Silent || !p.board.Weak()
	if p.state = system.After(from, m); observed {
		p.trace, p.set, p.known = append(p.trace, a), p.other.after(p.set, a, p.known), p.board.Learn(p.known, a)
	}
	if observed || p.state != from {
		p.moves = append(p.moves, m)
	}
	return p.set != unknown
}

// finish returns the run if it is a difference.
func (h *Hunter) finish(p *position) *run {
	if p.set == nowhere {
		return &p.run
	}
	if h.inclusion || len(p.trace) >= h.longest {
		return nil
	}
	if p.end = h.followers[p.side].differs(p.state, p.other, p.set, p.known); p.end == nil {
		return nil
	}
	return &p.run
}

// shorten leaves out ever smaller stretches of a run, with the moves that then cannot be made
// (after Zeller and Hildebrandt's delta debugging, IEEE TSE 28, 2002). New names keep their order.
func (h *Hunter) shorten(r *run, limit int) *run {
	for size := len(r.moves) / 2; size > 0; size /= 2 {
		for from := len(r.moves) - size; from >= 0 && h.work() < limit; from -= size {
			if shorter := h.replay(r.side, slices.Delete(slices.Clone(r.moves), min(from, len(r.moves)), min(from+size, len(r.moves)))); shorter != nil {
				r = shorter
			}
		}
	}
	return r
}

func (h *Hunter) replay(side int, moves []reduced.Move) *run {
	system, at := h.board.System(side), h.begin(side)
	for _, m := range moves {
		h.own += 8
		if !system.Must(at.state, m) || system.Action(m).Direction != calculus.Silent && !slices.Contains(h.board.Visible(nil, side, at.state, at.known), m) {
			continue
		}
		if !at.move(m) {
			return nil
		} else if at.set == nowhere {
			break
		}
	}
	return h.finish(at)
}

func (h *Hunter) difference(r *run) *Difference {
	d := &Difference{Side: r.side, Formula: &lts.Formula{Op: lts.And}, Actions: map[string]calculus.Action{}, Known: h.steps(r)}
	diamond := func(a calculus.Action, f *lts.Formula) *lts.Formula {
		label, op := h.board.Label(a), lts.Diamond
		if d.Actions[label] = a; h.board.Weak() {
			op = lts.WeakDiamond
		}
		return &lts.Formula{Op: op, Label: label, Args: []*lts.Formula{f}}
	}
	for _, e := range r.end {
		f := diamond(e.action, &lts.Formula{Op: lts.And})
		if !e.can {
			f = &lts.Formula{Op: lts.Not, Args: []*lts.Formula{f}}
		}
		d.Formula.Args = append(d.Formula.Args, f)
	}
	if len(d.Formula.Args) == 1 {
		d.Formula = d.Formula.Args[0]
	}
	trace := r.trace
	if len(trace) == 0 && h.board.Weak() {
		trace = []calculus.Action{{}}
	}
	for _, a := range slices.Backward(trace) {
		d.Formula = diamond(a, d.Formula)
	}
	return d
}

// steps returns a run as an arena has it, where the rows of each state are in order.
func (h *Hunter) steps(r *run) map[solve.Step]bool {
	system, steps := h.board.System(r.side), map[solve.Step]bool{}
	var known []calculus.Name
	state := system.Start()
	for _, m := range r.moves {
		from, like := system.Canonical(state), m
		state = system.After(state, m)
		if system.Symmetric() {
			for _, like = range h.board.Visible(system.Silent(nil, from), r.side, from, known) {
				if system.Action(like) == system.Action(m) && system.Canonical(system.After(from, like)) == system.Canonical(state) {
					break
				}
			}
		}
		steps[solve.Step{From: from, Move: like}], known = true, h.board.Learn(known, system.Action(m))
	}
	return steps
}
