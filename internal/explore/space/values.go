package space

import (
	"fmt"
	"slices"

	"thornx/internal/kernel/calculus"
)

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

// CheckObserved fails unless each name is that of a free channel.
func (p *Problem) CheckObserved(names []string) error {
	for _, name := range names {
		if len(p.ChannelsNamed([]string{name})) == 0 {
			return fmt.Errorf("%s cannot be observed, since it is no free channel of the terms", name)
		}
	}
	return nil
}

// ChannelsNamed returns those free channels that have one of the names. It is not nil.
func (p *Problem) ChannelsNamed(names []string) []calculus.Name {
	wanted, channels := map[string]bool{}, []calculus.Name{}
	for _, name := range names {
		wanted[name] = true
	}
	for _, c := range p.Channels {
		if wanted[p.U.Text(c)] {
			channels = append(channels, c)
		}
	}
	return channels
}
