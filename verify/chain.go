package verify

import (
	"slices"

	"thornx/model"
)

// typedAsChain returns m with a declaration for each channel of a step that only the
// rest of its chain shows to carry data, or nil if there is none.
//
// A step is first checked at its own simplest types, since a proof for opaque values is one for any
// data in their place. A witness is not: it may need three values where the chain has just a bool.
func typedAsChain(m *model.Model, claim *model.Claim, step model.Step) *model.Model {
	if len(claim.Terms) <= 2 {
		return nil
	}
	whole, err := m.Sorts(claim.Terms...)
	if err != nil || !whole.Data {
		return nil
	}
	own, err := m.Sorts(step.Left, step.Right)
	if err != nil {
		return nil
	}
	channels := slices.Clip(m.Channels)
	for _, name := range own.Free {
		if t := whole.Types[name]; t.Kind == model.ChannelType && whole.Of[name].Data && t.String() != own.Types[name].String() {
			channels = append(channels, &model.ChannelDeclaration{Names: []model.Name{model.N(name)}, Carries: t.Parts[0]})
		}
	}
	if len(channels) == len(m.Channels) {
		return nil
	}
	return &model.Model{
		Values: m.Values, Variables: m.Variables, Processes: m.Processes, Claims: m.Claims,
		Types: m.Types, Channels: channels, Functions: m.Functions,
	}
}
