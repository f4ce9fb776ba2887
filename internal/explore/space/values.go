package space

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// receivers returns the number of receivers in the term that has most.
func (p *Problem) receivers() int {
	most := 0
	for _, b := range p.Blocks {
		most = max(most, b.Count((*calculus.Part).Receives))
	}
	return most
}

// EnoughValues returns the number of unnamed values that an export needs at the
// given depth: one for a forwarding network, one for each input where received
// names are compared, and else one for each that a receiver holds at once, but at least two,
// and at least one for each leaf of a message.
func (p *Problem) EnoughValues(depth int) int {
	if p.Forwarding() {
		return 1
	}
	held, inputs := 0, p.receivers()
	if p.Has(func(part *calculus.Part) bool { return part.Kind == calculus.Server }) {
		inputs = depth
	}
	for _, b := range p.Blocks {
		b.Walk(func(part *calculus.Part) {
			if part.Kind == calculus.Test && part.Symbol == "" && p.U.Received(part.Names[0]) && p.U.Received(part.Names[1]) || part.Form != nil && p.U.MayCompare(part) {
				held = max(held, min(depth, inputs)-1)
			}
			if part.Receives() && held < depth {
				received := slices.DeleteFunc(p.U.Captured(part), func(n calculus.Name) bool { return !p.U.Received(n) })
				held = max(held, len(received))
			}
		})
	}
	most := max(2, min(held+1, depth))
	for _, in := range p.inputs() {
		most = max(most, min(p.U.MostLeaves(in.sort), mostLeaves))
	}
	return most
}

// mostLeaves bounds the unnamed values that are taken for the sake of one message.
const mostLeaves = 5

// NoValues as a number of unnamed values means none, since 0 means the default.
const NoValues = -1

// Sendable lists the values that the observer may send. By default these are
// the values of the terms and the given number of unnamed ones. If the user has
// chosen a number, they are all declared values too, and that many unnamed.
// The unnamed ones come so many times for each combination of predicates.
func (p *Problem) Sendable(chosen, byDefault int) []calculus.Name {
	values := slices.Clone(p.Values)
	unnamed := byDefault
	if chosen != 0 {
		unnamed = chosen
		named := map[calculus.Name]bool{}
		for _, n := range values {
			named[n] = true
		}
		for _, v := range p.declared {
			if n := p.U.FreeName(v.Text, 0); !named[n] {
				p.U.Decide(n, p.U.Combinations()[0])
				values = append(values, n)
			}
		}
	}
	for i := range unnamed * len(p.U.Combinations()) {
		values = append(values, p.U.Generic(i, 0))
	}
	return values
}
