package game

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
)

// traces is the subset construction. A position is a state of the left side, and a set of
// states of the right that have followed its trace. It claims that each further trace of the
// left is one of some state in the set. That follows from the claim for any subset.
// It follows too from the claim without some outgoing packets that all of them have.
type traces struct {
	*naming
	// cancels lets the prover take out such packets.
	cancels bool
	sets    table[reduced.State]
	after   map[setMove]int32
	moves   []reduced.Move
}

type setMove struct {
	set    int32
	action calculus.Action
}

// The phases: the refuter moves the left side, or the prover may cancel.
const (
	tracing = iota
	cancelling
)

// largestSet cuts off a silent closure, which may be infinite.
const largestSet = 20_000

// Inclusion returns the arena in which the prover shows the right side to have each visible trace
// of the left. Unless it may cancel outgoing packets, the prover has no choice to make.
func (b *board) Inclusion(cancels bool) Arena {
	return b.newArena(&traces{naming: b.newNaming(), cancels: cancels, after: map[setMove]int32{}})
}

// Closure adds to some states those that they silently reach, until they are so many. It reports whether that is all.
func (b *board) Closure(side int, states []reduced.State, most int) (closure []reduced.State, whole bool) {
	s, seen := b.systems[side], make(map[reduced.State]bool, len(states))
	add := func(state reduced.State) {
		if state = s.Canonical(state); !seen[state] {
			seen[state], closure = true, append(closure, state)
		}
	}
	for _, state := range states {
		add(state)
	}
	var moves []reduced.Move
	done := 0
	for ; done < len(closure) && len(closure) <= most && b.weak; done++ {
		moves = s.Silent(moves[:0], closure[done])
		for _, m := range moves {
			add(s.After(closure[done], m))
		}
	}
	whole = done == len(closure) || !b.weak
	slices.Sort(closure)
	return closure, whole
}

func (g *traces) close(states []reduced.State) int32 {
	closure, _ := g.Closure(1, states, largestSet)
	return g.sets.number(closure)
}

func (g *traces) start() position {
	return g.enter(g.systems[0].Start(), g.close([]reduced.State{g.systems[1].Start()}), g.cancels)
}

func (g *traces) universal(p position) bool { return p.phase == tracing }

func (g *traces) note(state reduced.State, set int32) {
	g.begin()
	g.noteState(0, state)
	for _, t := range g.sets.lists[set] {
		g.noteState(1, t)
	}
}

func (g *traces) enter(state reduced.State, set int32, cancels bool) position {
	if len(g.sets.lists[set]) == 0 {
		return lost
	}
	state = g.systems[0].Canonical(state)
	g.note(state, set)
	if with := g.renaming(); with != nil {
		renamed := slices.Clone(g.sets.lists[set])
		for i, t := range renamed {
			renamed[i] = g.systems[1].Rename(t, with)
		}
		slices.Sort(renamed)
		state, set = g.systems[0].Rename(state, with), g.sets.number(renamed)
	}
	p := position{phase: tracing, states: [2]reduced.State{state, g.sets.lists[set][0]}, extra: set}
	if cancels && len(g.systems[0].Outgoing(state, g.systems[1])) > 0 {
		p.phase = cancelling
	}
	return p
}

func (g *traces) options(to []Option, p position, s sight) []Option {
	if p.phase == cancelling {
		return append(to, Option{detail: idling}, Option{detail: resting})
	}
	g.note(p.states[0], p.extra)
	left, o := g.systems[0], g.observer(s, g.held())
	if g.moves = left.Silent(left.Visible(g.moves[:0], p.states[0], o), p.states[0]); o.partial || o.forgetful || left.Open(p.states[0]) {
		return append(to, Option{detail: conceding})
	}
	return appendMoves(to, 0, g.moves, 0)
}

func (g *traces) follow(p position, o Option) position {
	left, right := g.systems[0], g.systems[1]
	switch {
	case !o.Moves && o.detail == conceding:
		return lost
	case !o.Moves && o.detail == resting:
		p.phase = tracing
		return p
	case !o.Moves:
		packets := left.Outgoing(p.states[0], right)
		state, _ := left.Without(p.states[0], packets)
		var rest []reduced.State
		for _, t := range g.sets.lists[p.extra] {
			if t, ok := right.Without(t, packets); ok {
				rest = append(rest, t)
			}
		}
		slices.Sort(rest)
		return g.enter(state, g.sets.number(rest), false)
	}
	set, a := p.extra, left.Action(o.Move)
	if a.Direction != calculus.Silent {
		g.note(p.states[0], set)
		opened, key := g.Opened(a, g.held()), setMove{set, a}
		next, ok := g.after[key]
		if !ok || len(opened) > 0 {
			var targets []reduced.State
			for _, t := range g.sets.lists[set] {
				for _, m := range g.Follow(1, t, a, opened) {
					targets = append(targets, right.After(t, m))
				}
			}
			if next = g.close(targets); len(opened) == 0 {
				g.after[key] = next
			}
		}
		set = next
	}
	return g.enter(left.After(p.states[0], o.Move), set, g.cancels)
}
