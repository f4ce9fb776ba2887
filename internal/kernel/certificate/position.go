package certificate

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Position is a base with up to two periods, and the others that are sure to be there.
type Position struct {
	Pair    Pair
	Periods []Instance
	// Held lists the names of the pair that the observer knows beside those of the frame.
	Held []calculus.Name
	// Challenges has, for each side, the moves that fewer periods do not have.
	Challenges [2][]*calculus.Rule
}

// A Challenge is a move of one side of a position or, with no rule, all moves of a side that is [Pair.Open].
type Challenge struct {
	At   *Position
	Side int
	Rule *calculus.Rule
}

// Challenges lists the moves that a base must answer, in the order of its answers.
func (c *Bisimulation) Challenges(f *Frame, base Base) (all []Challenge) {
	for n := range len(base.Periods) + 1 {
		for _, at := range c.Positions(f, base.Pair, base.Periods[:n]) {
			for side, rules := range at.Challenges {
				for _, r := range rules {
					all = append(all, Challenge{&at, side, r})
				}
			}
		}
	}
	return all
}

// Open reports whether a side has moves that are not known and need an answer.
// Permanent receivers that the other side has too answer for themselves: their inputs
// add the same to both sides, and so does their taking a packet, whose sending has an answer.
func (p Pair) Open(u *calculus.Universe, side int) bool {
	return slices.ContainsFunc(p[side], func(e multiset.Entry) bool {
		m := u.Molecule(e.ID)
		return m.Opaque && (!m.Permanent() || p[1-side].Count(e.ID) == 0)
	})
}

// Positions lists the positions of a base in which the last of the listed periods
// moves, with the base or with one of the list. For an empty list it is the base alone.
func (c *Bisimulation) Positions(f *Frame, base Pair, list []int) (positions []Position) {
	// The observer knows the names of the whole position, whichever part of it moves.
	add := func(at Position, moving Pair, smaller ...Pair) {
		for _, whole := range c.completions(f, at) {
			whole.Challenges = f.challenges(moving, whole.Held, smaller...)
			positions = append(positions, whole)
		}
	}
	alone := Position{Pair: base, Held: f.held(base)}
	if len(list) == 0 {
		add(alone, base)
		return positions
	}
	for _, first := range c.instances(f, list[len(list)-1], alone.Held) {
		p, one := f.Instantiate(c.Periods[first.Index].Pair, first.Names), c.beside(f, alone, first)
		add(one, one.Pair, base)
		for _, i := range list {
			for _, second := range c.instances(f, i, one.Held) {
				q := f.Instantiate(c.Periods[i].Pair, second.Names)
				if f.mayMeet(p, q) || f.mayMeet(q, p) {
					add(c.beside(f, one, second), f.Compose(p, q), p, q)
				}
			}
		}
	}
	return positions
}

// mayMeet reports whether, on one side, a packet of p is on a channel on which q receives.
func (f *Frame) mayMeet(p, q Pair) bool {
	has := func(p multiset.Multiset, test func(*calculus.Shape) bool) bool {
		return slices.ContainsFunc(p, func(e multiset.Entry) bool {
			return slices.ContainsFunc(f.U.Molecule(e.ID).Atoms, func(a calculus.Atom) bool { return test(a.Shape) })
		})
	}
	meets := func(side int) bool {
		return has(p[side], func(packet *calculus.Shape) bool {
			return packet.Kind == calculus.Sender && has(q[side], func(r *calculus.Shape) bool { return r.Receives() && r.Names[0] == packet.Names[0] })
		})
	}
	return meets(0) || meets(1)
}

// Compose returns the parallel composition of two pairs.
func (f *Frame) Compose(a, b Pair) Pair {
	return Pair{f.U.Compose(a[0], b[0]), f.U.Compose(a[1], b[1])}
}

// Instantiate replaces the parameters of a pair by names.
func (f *Frame) Instantiate(pair Pair, names []calculus.Name) Pair {
	return f.Rename(pair, f.Parameters(pair), names)
}

// instances lists the instances of a period, up to the naming of the parameters not held.
func (c *Bisimulation) instances(f *Frame, index int, held []calculus.Name) []Instance {
	all := []Instance{{Index: index}}
	for _, parameter := range f.Parameters(c.Periods[index].Pair) {
		var longer []Instance
		for _, in := range all {
			f.U.Budget.Poll()
			for _, n := range f.Choices(parameter, slices.Concat(held, in.Names)) {
				if !slices.Contains(in.Names, n) {
					longer = append(longer, Instance{index, append(slices.Clip(in.Names), n)})
				}
			}
		}
		all = longer
	}
	return all
}

func (c *Bisimulation) beside(f *Frame, at Position, in Instance) Position {
	f.U.Budget.Poll()
	at.Pair = f.Compose(at.Pair, f.Instantiate(c.Periods[in.Index].Pair, in.Names))
	at.Periods, at.Held = append(slices.Clip(at.Periods), in), f.Parameters(at.Pair)
	return at
}

func anyOf(instances []Instance, periods []int) bool {
	return slices.ContainsFunc(instances, func(in Instance) bool { return slices.Contains(periods, in.Index) })
}

// completions adds, in every way, the guards and the period of the invariant that
// are sure to be there and not to be in the position already.
func (c *Bisimulation) completions(f *Frame, at Position) (positions []Position) {
	for _, in := range at.Periods {
		if guards := c.Periods[in.Index].Guards; len(guards) > 0 && !anyOf(at.Periods, guards) {
			for _, guard := range guards {
				positions = append(positions, c.completions(f, c.beside(f, at, Instance{guard, in.Names}))...)
			}
			return positions
		}
	}
	if len(c.Invariant) == 0 || anyOf(at.Periods, c.Invariant) {
		return []Position{at}
	}
	for _, i := range c.Invariant {
		for _, in := range c.instances(f, i, at.Held) {
			positions = append(positions, c.beside(f, at, in))
		}
	}
	return positions
}

// challenges lists the moves of each side that none of the smaller pairs has the molecules for.
func (f *Frame) challenges(pair Pair, held []calculus.Name, smaller ...Pair) (moves [2][]*calculus.Rule) {
	for _, side := range f.goal.Challengers() {
		if pair.Open(f.U, side) {
			moves[side] = []*calculus.Rule{nil}
			continue
		}
		moves[side] = slices.DeleteFunc(f.Moves(pair[side], held), func(r *calculus.Rule) bool {
			taken := r.Taken()
			return slices.ContainsFunc(smaller, func(s Pair) bool { return s[side].Contains(taken) })
		})
	}
	return moves
}
