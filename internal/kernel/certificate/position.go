package certificate

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// A Position is a base with up to two periods and their guards.
type Position struct {
	Pair    Pair
	Periods []Instance
	// Held lists the parameters of the pair.
	Held []calculus.Name
	// Challenges has, for each side, the moves that fewer periods do not have.
	Challenges [2][]*calculus.Rule
}

// Positions lists the positions of a base in which the last of the listed periods
// moves, with the base or with one of the list. For an empty list it is the base alone.
func (f *Frame) Positions(base Pair, periods []Period, list []int) (positions []Position) {
	alone := Position{Pair: base, Held: f.Parameters(base)}
	if len(list) == 0 {
		alone.Challenges = f.challenges(base, alone.Held)
		return []Position{alone}
	}
	for _, first := range f.instances(periods, list[len(list)-1], alone.Held) {
		p := f.Instantiate(periods[first.Index].Pair, first.Names)
		one := f.beside(alone, periods, first)
		one.Challenges = f.challenges(one.Pair, one.Held, base)
		positions = append(positions, f.guarded(one, periods)...)
		for _, i := range list {
			for _, second := range f.instances(periods, i, one.Held) {
				q := f.Instantiate(periods[i].Pair, second.Names)
				// A move that needs both is silent, so the observer does not matter.
				if meetings := f.challenges(f.Compose(p, q), nil, p, q); len(meetings[0])+len(meetings[1]) > 0 {
					two := f.beside(one, periods, second)
					two.Challenges = meetings
					positions = append(positions, f.guarded(two, periods)...)
				}
			}
		}
	}
	return positions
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
func (f *Frame) instances(periods []Period, index int, held []calculus.Name) []Instance {
	all := []Instance{{Index: index}}
	for _, parameter := range f.Parameters(periods[index].Pair) {
		var longer []Instance
		for _, in := range all {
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

func (f *Frame) beside(at Position, periods []Period, in Instance) Position {
	at.Pair = f.Compose(at.Pair, f.Instantiate(periods[in.Index].Pair, in.Names))
	at.Periods, at.Held = append(slices.Clip(at.Periods), in), f.Parameters(at.Pair)
	return at
}

// guarded adds a guard in every way, for each period whose guard is sure not to be in the position already.
func (f *Frame) guarded(at Position, periods []Period) (positions []Position) {
	for _, in := range at.Periods {
		guards := periods[in.Index].Guards
		if len(guards) > 0 && !slices.ContainsFunc(at.Periods, func(other Instance) bool { return slices.Contains(guards, other.Index) }) {
			for _, guard := range guards {
				positions = append(positions, f.guarded(f.beside(at, periods, Instance{guard, in.Names}), periods)...)
			}
			return positions
		}
	}
	return []Position{at}
}

// challenges lists the moves of each side that none of the smaller pairs has the molecules for.
func (f *Frame) challenges(pair Pair, held []calculus.Name, smaller ...Pair) (moves [2][]*calculus.Rule) {
	for side, p := range pair {
		moves[side] = slices.DeleteFunc(f.Moves(p, held), func(r *calculus.Rule) bool {
			taken := r.Taken()
			return slices.ContainsFunc(smaller, func(s Pair) bool { return s[side].Contains(taken) })
		})
	}
	return moves
}
