package space

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// An input is a sort of what terms with data may receive from the observer: on a
// free channel itself or, if traded, on a channel that was passed over it.
type input struct {
	channel calculus.Name
	traded  bool
	sort    int
}

func (p *Problem) inputs() (inputs []input) {
	if !p.U.HasData() {
		return nil
	}
	heard, passed, anywhere := map[calculus.Name]bool{}, map[calculus.Name]bool{}, false
	for _, b := range p.Blocks {
		b.Walk(func(part *calculus.Part) {
			for _, n := range part.Passed() {
				passed[n] = true
			}
			if part.Receives() {
				heard[part.Names[0]] = true
			}
		})
	}
	for n := range heard {
		anywhere = anywhere || p.U.Received(n) || passed[n] && !p.U.Visible(n)
	}
	var traded []input
	for _, channel := range p.Channels {
		for reached := p.U.ChannelsIn(p.U.Carries(channel)); anywhere && len(reached) > 0; reached = reached[1:] {
			if in := (input{channel, true, p.U.Carried(reached[0])}); !slices.Contains(traded, in) {
				traded, reached = append(traded, in), append(reached, p.U.ChannelsIn(in.sort)...)
			}
		}
	}
	for _, channel := range p.Channels {
		// The observer may hand over a free channel whose bounds differ, and then sends by those.
		sort := p.U.Carries(channel)
		handed := slices.ContainsFunc(traded, func(in input) bool { return in.sort != sort && p.U.Erased(in.sort) == p.U.Erased(sort) })
		if heard[channel] || anywhere && passed[channel] || handed {
			inputs = append(inputs, input{channel, false, sort})
		}
	}
	return append(inputs, traded...)
}

// MostLeaves returns how many opaque values one message may hold that terms with data receive from the observer.
func (p *Problem) MostLeaves() (most int) {
	for _, in := range p.inputs() {
		most = max(most, p.U.MostLeaves(in.sort))
	}
	return most
}

// TakesValues reports whether opaque values may be among what the terms receive from the observer.
func (p *Problem) TakesValues() bool { return !p.U.HasData() || p.MostLeaves() > 0 }

// A Sample lists the values that the observer sends where their type has too many.
type Sample struct {
	// Channel is the free channel on which they are sent or, if Traded, over which that channel came.
	Channel string
	Traded  bool
	// Values are spelt as in a model, with _ for each opaque value and each channel.
	Values []string
}

// Samples lists the inputs of the terms that the observer does not send in full.
func (p *Problem) Samples() (samples []Sample) {
	for _, in := range p.inputs() {
		if !p.U.Complete(in.sort) {
			samples = append(samples, Sample{p.U.Text(in.channel), in.traded, p.U.SpellForms(in.sort)})
		}
	}
	return samples
}
