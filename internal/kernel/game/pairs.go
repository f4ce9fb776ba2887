package game

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
)

// pairs is the bisimulation game (Stirling, "Modal and temporal properties of processes",
// 2001). The refuter moves one side, and the prover answers on the other, one move at a time.
//
// Each position is taken up to context and renaming (Sangiorgi, MSCS 8, 1998). The
// context is the packets that both sides have and nobody can receive, so that they interact
// with nothing. A protocol that is finite but for those and for its values has a finite game.
type pairs struct {
	*naming
	challengers []int
	// debts numbers what the prover owes: a direction, a channel, a value and the opened channels.
	debts table[calculus.Name]
	moves []reduced.Move
}

// The phases: the refuter moves, or the prover does on the left or on the right.
const (
	challenging = iota
	answeringLeft
	answeringRight
)

// The options that are no moves.
const (
	conceding = iota + 1
	resting
	// idling is resting, and leaving the outgoing packets of the simulating side unused for ever.
	idling
)

// paid is the debt of a side that may only add silent moves.
const paid = -1

// Bisimulation returns the arena in which the prover shows the two sides to be bisimilar.
func (b *board) Bisimulation() Arena {
	return b.newArena(&pairs{naming: b.newNaming(), challengers: []int{0, 1}})
}

// Simulation returns the arena in which the prover shows the right side to simulate the left.
func (b *board) Simulation() Arena {
	return b.newArena(&pairs{naming: b.newNaming(), challengers: []int{0}})
}

func (g *pairs) start() position {
	return g.reduce(position{challenging, [2]reduced.State{g.systems[0].Start(), g.systems[1].Start()}, paid})
}

func (g *pairs) universal(p position) bool { return p.phase == challenging }

func (g *pairs) known(p position) []calculus.Name {
	g.begin()
	g.noteState(0, p.states[0])
	g.noteState(1, p.states[1])
	return g.held()
}

func (g *pairs) options(to []Option, p position, s sight) []Option {
	if p.phase != challenging {
		return g.answers(to, p)
	}
	o := g.observer(s, g.known(p))
	for _, side := range g.challengers {
		system := g.systems[side]
		g.moves = system.Silent(system.Visible(g.moves[:0], p.states[side], o), p.states[side])
		if to = appendMoves(to, side, g.moves, 0); o.partial || o.forgetful || system.Open(p.states[side]) {
			return append(to[:0], Option{detail: conceding})
		}
	}
	return to
}

func appendMoves(to []Option, side int, moves []reduced.Move, detail int32) []Option {
	for _, m := range moves {
		to = append(to, Option{Moves: true, Side: int8(side), Move: m, detail: detail})
	}
	return to
}

func (g *pairs) answers(to []Option, p position) []Option {
	side := int(p.phase - answeringLeft)
	if p.extra != paid {
		debt := g.debts.lists[p.extra]
		action := calculus.Action{Direction: calculus.Direction(debt[0]), Channel: debt[1], Value: debt[2]}
		if to = appendMoves(to, side, g.Follow(side, p.states[side], action, debt[3:]), paid); action.Direction != calculus.Silent && !g.systems[side].May(action.Direction, action.Channel) {
			return to
		}
	} else {
		if len(g.challengers) == 1 && len(g.systems[1].Outgoing(p.states[1], g.systems[0])) > 0 {
			to = append(to, Option{detail: idling})
		}
		to = append(to, Option{detail: resting})
	}
	if !g.weak {
		return to
	}
	g.moves = g.systems[side].Silent(g.moves[:0], p.states[side])
	return appendMoves(to, side, g.moves, p.extra)
}

func (g *pairs) follow(p position, o Option) position {
	switch {
	case !o.Moves && o.detail == conceding:
		return lost
	case !o.Moves && o.detail == resting:
		p.phase = challenging
		return p
	case !o.Moves:
		p.states[1], _ = g.systems[1].Without(p.states[1], g.systems[1].Outgoing(p.states[1], g.systems[0]))
		p.phase = challenging
		return g.reduce(p)
	}
	next, system := p, g.systems[o.Side]
	next.states[o.Side], next.extra = system.After(p.states[o.Side], o.Move), o.detail
	if p.phase == challenging {
		next.phase, next.extra = answeringRight-int32(o.Side), paid
		if a := system.Action(o.Move); a.Direction != calculus.Silent || !g.weak {
			debt := []calculus.Name{calculus.Name(a.Direction), a.Channel, a.Value}
			if a.Direction == calculus.Out {
				debt = append(debt, g.Opened(a, g.known(p))...)
			}
			next.extra = g.debts.number(debt)
		}
	} else if !g.weak {
		next.phase = challenging
	}
	return g.reduce(next)
}

// reduce cancels the context of a position, and puts its names in order.
func (g *pairs) reduce(p position) position {
	if common := g.systems[0].Outgoing(p.states[0], g.systems[1]); len(common) > 0 {
		for i, e := range common {
			common[i].Count = min(e.Count, max(g.systems[1].Count(p.states[1], e.ID), 0))
		}
		common = slices.DeleteFunc(common, func(e reduced.Token) bool { return e.Count == 0 })
		for side := 0; side < 2 && len(common) > 0; side++ {
			p.states[side], _ = g.systems[side].Without(p.states[side], common)
		}
	}
	g.begin()
	for side, state := range p.states {
		p.states[side] = g.systems[side].Canonical(state)
		g.noteState(side, p.states[side])
	}
	var debt []calculus.Name
	if p.extra != paid && calculus.Direction(g.debts.lists[p.extra][0]) != calculus.Silent {
		debt = g.debts.lists[p.extra]
		g.note(debt[1], 1)
		for i, n := range g.u.Leaves(debt[2]) {
			g.note(n, calculus.Mix(2, uint64(i)))
		}
	}
	with := g.renaming()
	if with == nil {
		return p
	}
	for side, state := range p.states {
		p.states[side] = g.systems[side].Rename(state, with)
	}
	if debt = slices.Clone(debt); debt != nil {
		for i, n := range debt[1:] {
			debt[1+i] = g.u.RenameValue(n, func(n calculus.Name) calculus.Name {
				if image, ok := with[n]; ok {
					return image
				}
				return n
			})
		}
		p.extra = g.debts.number(debt)
	}
	return p
}
