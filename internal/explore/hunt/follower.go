package hunt

import (
	"fmt"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// A set is the states that a side may be in after some trace, by its number.
type set int

// A side is nowhere after a trace that it lacks. Its states may also be too many to list.
const (
	nowhere set = -1 - iota
	unknown
)

// A follower is the subset construction on one side, made as far as it is asked for.
type follower struct {
	board game.Board
	side  int
	// most bounds the states of a set.
	most    int
	sets    [][]reduced.State
	numbers map[string]set
	targets map[transition][]reduced.State
	next    map[transition]set
}

type transition struct {
	from   set
	action calculus.Action
	opens  int
}

func newFollower(b game.Board, side int) *follower {
	return &follower{board: b, side: side, numbers: map[string]set{}, targets: map[transition][]reduced.State{}, next: map[transition]set{}}
}

// allow raises the bound on sets, and forgets which were too large.
func (f *follower) allow(states int) {
	if states = max(states, 16); states > f.most {
		f.most = states
		for t, to := range f.next {
			if to == unknown {
				delete(f.next, t)
			}
		}
	}
}

func (f *follower) close(t transition, states []reduced.State) set {
	to, ok := f.next[t]
	if ok {
		return to
	}
	closure, whole := f.board.Closure(f.side, states, f.most)
	key := fmt.Sprint(closure)
	switch to, ok = f.numbers[key]; {
	case !whole:
		to = unknown
	case len(closure) == 0:
		to = nowhere
	case !ok:
		to, f.sets = set(len(f.sets)), append(f.sets, closure)
		f.numbers[key] = to
	}
	f.next[t] = to
	return to
}

func (f *follower) start() set {
	return f.close(transition{from: nowhere}, []reduced.State{f.board.System(f.side).Start()})
}

func (f *follower) step(from set, a calculus.Action, known []calculus.Name) (transition, []reduced.State) {
	opened := f.board.Opened(a, known)
	t := transition{from, a, len(opened)}
	targets, ok := f.targets[t]
	if !ok {
		for _, state := range f.sets[from] {
			for _, m := range f.board.Follow(f.side, state, a, opened) {
				targets = append(targets, f.board.System(f.side).After(state, m))
			}
		}
		f.targets[t] = targets
	}
	return t, targets
}

func (f *follower) can(from set, a calculus.Action, known []calculus.Name) bool {
	opened := f.board.Opened(a, known)
	if targets, ok := f.targets[transition{from, a, len(opened)}]; ok {
		return len(targets) > 0
	}
	return slices.ContainsFunc(f.sets[from], func(s reduced.State) bool { return len(f.board.Follow(f.side, s, a, opened)) > 0 })
}

func (f *follower) after(from set, a calculus.Action, known []calculus.Name) set {
	return f.close(f.step(from, a, known))
}

// An ability says that a state can do an action next, or cannot.
type ability struct {
	action calculus.Action
	can    bool
}

// glance bounds the states that are looked at to see what can come next.
const glance = 64

// ready lists the actions that a state can do next, and reports whether those are all.
func (f *follower) ready(state reduced.State, known []calculus.Name) (actions []calculus.Action, whole bool) {
	system := f.board.System(f.side)
	closure, whole := f.board.Closure(f.side, []reduced.State{state}, glance)
	var moves []reduced.Move
	for _, s := range closure {
		if moves = f.board.Visible(moves[:0], f.side, s, known); !f.board.Weak() {
			moves = system.Silent(moves, s)
		}
		for _, m := range moves {
			if a := system.Action(m); !slices.Contains(actions, a) {
				actions = append(actions, a)
			}
		}
	}
	return actions, whole
}

// differs returns abilities of a state of which each state in the other's set lacks one, or nil.
func (f *follower) differs(state reduced.State, other *follower, in set, known []calculus.Name) (abilities []ability) {
	if len(other.sets[in]) > glance {
		return nil
	}
	own, ownWhole := f.ready(state, known)
	for _, t := range other.sets[in] {
		its, whole := other.ready(t, known)
		tells := func(e ability) bool { return slices.Contains(its, e.action) != e.can && (whole || !e.can) }
		if slices.ContainsFunc(abilities, tells) {
			continue
		}
		lacks := slices.IndexFunc(its, func(a calculus.Action) bool { return !slices.Contains(own, a) })
		has := slices.IndexFunc(own, func(a calculus.Action) bool { return !slices.Contains(its, a) })
		switch {
		case ownWhole && lacks >= 0:
			abilities = append(abilities, ability{its[lacks], false})
		case whole && has >= 0:
			abilities = append(abilities, ability{own[has], true})
		default:
			return nil
		}
	}
	return abilities
}
