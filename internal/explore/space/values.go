package space

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/lts"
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
// names are compared, and else one for each that a receiver holds at once, but at least two.
func (p *Problem) EnoughValues(depth int) int {
	if p.Forwarding() {
		return 1
	}
	if p.U.HasData() {
		return p.enoughLeaves(depth)
	}
	held, inputs := 0, p.receivers()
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

// enoughLeaves is [Problem.EnoughValues] for data, with one for each leaf of a message too. The text
// does not tell numbers from opaque values, so it runs the terms briefly to see what they hold and compare.
func (p *Problem) enoughLeaves(depth int) int {
	if p.IgnoresValues() {
		return 1
	}
	most := 2
	for _, in := range p.inputs() {
		most = max(most, min(p.U.MostLeaves(in.sort), mostLeaves))
	}
	if depth <= most {
		return most
	}
	f := p.Fork()
	isUnnamed := func(n calculus.Name) bool { return f.U.Info(n).Class == calculus.Unnamed }
	o := Observer{Depth: depth, Weak: true, Values: f.Sendable(0, depth), Channels: p.Channels, Ordered: true}
	for _, b := range f.Blocks {
		g := NewGraph(&System{U: f.U, Observer: o, Alphabet: f.alphabet, Start: f.U.Process(b)})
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

// IgnoresValues reports whether terms with data drop each input that may hold an opaque value, as tick ▷ _ does.
func (p *Problem) IgnoresValues() bool {
	holding := map[calculus.Name]bool{}
	for _, in := range p.inputs() {
		if p.U.MostLeaves(in.sort) > 0 {
			if holding[in.channel] = true; in.traded {
				return false
			}
		}
	}
	return p.U.HasData() && !p.Has(func(part *calculus.Part) bool {
		return part.Receives() && (holding[part.Names[0]] || p.U.Received(part.Names[0])) && part.Body.Uses([]calculus.Name{part.Binder})
	})
}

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
