package stategraph

import (
	"slices"

	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// receivers returns the number of receivers in the term that has most.
func receivers(p *space.Problem) int {
	most := 0
	for _, b := range p.Blocks {
		most = max(most, b.Count((*calculus.Part).Receives))
	}
	return most
}

// EnoughValues returns the number of unnamed values that an export needs at the
// given depth: one for a forwarding network, one for each input where received
// names are compared, and else one for each that a receiver holds at once, but at least two.
func EnoughValues(p *space.Problem, depth int) int {
	if p.Forwarding() {
		return 1
	}
	if p.U.HasData() {
		return enoughLeaves(p, depth)
	}
	held, inputs := 0, receivers(p)
	if p.Has(func(part *calculus.Part) bool { return part.Kind == calculus.Server }) {
		inputs = depth
	}
	for _, b := range p.Blocks {
		b.Walk(func(part *calculus.Part) {
			if part.Kind == calculus.Test && part.Symbol == "" && p.U.Received(part.Names[0]) && p.U.Received(part.Names[1]) {
				held = max(held, min(depth, inputs)-1)
			}
			if part.Receives() && held < depth {
				received := slices.DeleteFunc(p.U.Captured(part), func(n calculus.Name) bool { return !p.U.Received(n) })
				held = max(held, len(received))
			}
		})
	}
	return max(2, min(held+1, depth))
}

const (
	// mostLeaves bounds the unnamed values that are taken for the sake of one message.
	mostLeaves = 5
	// glanceStates is how many states show what the receivers of a term with data hold.
	glanceStates = 500
)

// enoughLeaves is [EnoughValues] for data, with one for each leaf of a message too. The text
// does not tell numbers from opaque values, so it runs the terms briefly to see what they hold and compare.
func enoughLeaves(p *space.Problem, depth int) int {
	if p.IgnoresValues() {
		return 1
	}
	most := max(2, min(p.MostLeaves(), mostLeaves))
	if depth <= most {
		return most
	}
	f := p.Fork()
	isUnnamed := func(n calculus.Name) bool { return f.U.Info(n).Class == calculus.Unnamed }
	o := system.Observer{Depth: depth, Weak: true, Values: f.Sendable(0, depth), Channels: p.Channels, Ordered: true}
	for _, b := range f.Blocks {
		g := NewGraph(&system.System{U: f.U, Observer: o, Start: f.U.Process(b)})
		for s := lts.State(0); int(s) < g.States() && !g.Over(glanceStates); s++ {
			g.Fan(s)
			for _, e := range g.State(s).Tokens {
				for _, a := range f.U.Molecule(e.ID).Atoms {
					held := slices.DeleteFunc(slices.Clone(a.Shape.Constants), func(n calculus.Name) bool { return !isUnnamed(n) || !a.Shape.Receives() })
					most = max(most, min(len(held)+1, depth))
				}
			}
		}
	}
	if slices.ContainsFunc(f.U.Compared(), func(pair [2]calculus.Name) bool { return isUnnamed(pair[0]) && isUnnamed(pair[1]) }) {
		return depth
	}
	return most
}
