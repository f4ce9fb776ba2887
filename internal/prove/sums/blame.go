package sums

import (
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// A Blame is a move of a pair of markings that found no answer.
type Blame struct {
	pair   certificate.Pair
	side   int
	action calculus.Action
}

// Obstacle spells b, which may be nil, for the goal whose nets were searched. A network may
// be huge, so the pair shows only its packets and the receivers that can take them or the input.
func (b *Blame) Obstacle(g *certificate.Goal) *prove.Obstacle {
	if b == nil {
		return nil
	}
	o := &prove.Obstacle{Side: b.side, Action: b.action}
	for i, n := range g.Nets() {
		var parts []*calculus.Part
		channels := map[calculus.Name]bool{b.action.Channel: b.action.Direction == calculus.In}
		for _, p := range b.pair[i].Elements() {
			parts, channels[n.Places[p].Channel] = append(parts, n.Places[p].Sender(g.U)), true
		}
		for _, server := range n.Servers {
			if channels[server.Names[0]] {
				parts = append(parts, server)
			}
		}
		o.Pair[i] = quote.New(g.U, nil).Parts(calculus.Block{Parts: parts}.Substitute(g.U.PrivateFor(n.Private)).Parts)
	}
	return o
}
