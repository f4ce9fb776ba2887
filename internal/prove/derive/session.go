package derive

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// sessions offers to replace each protocol that stands under a prefix, has a repeating
// receiver of its own, and ends in a receiver that does not repeat. Retransmission is one.
func sessions(g *certificate.Goal, on branch) (steps []*step) {
	if !g.Weak() {
		return nil
	}
	for side, whole := range g.Blocks {
		whole.Walk(func(prefix *calculus.Part) {
			for _, b := range []calculus.Block{prefix.Body, prefix.Else} {
				for left := b.Private; len(left) > 0; {
					protocol := protocolOf(b, left[0])
					left = slices.DeleteFunc(slices.Clone(left), func(n calculus.Name) bool { return slices.Contains(protocol.Private, n) })
					for _, s := range endings(g.U, protocol) {
						s.Side = side
						steps = append(steps, on.by(s).eagerly())
					}
				}
			}
		})
	}
	return steps
}

// protocolOf takes the channels of b that its parts tie to the given one, and those parts.
func protocolOf(b calculus.Block, channel calculus.Name) calculus.Block {
	protocol := calculus.Block{Private: []calculus.Name{channel}}
	for i := 0; i < len(protocol.Private); i++ {
		for _, p := range b.Parts {
			if !certificate.Uses(p, protocol.Private[i:i+1]) || slices.Contains(protocol.Parts, p) {
				continue
			}
			protocol.Parts = append(protocol.Parts, p)
			for _, n := range b.Private {
				if !slices.Contains(protocol.Private, n) && certificate.Uses(p, []calculus.Name{n}) {
					protocol.Private = append(protocol.Private, n)
				}
			}
		}
	}
	return protocol
}

// endings lists the ways to read a protocol as a session: one for each receiver
// on its channels that does not repeat, and starts something outside it.
func endings(u *calculus.Universe, protocol calculus.Block) (found []certificate.Session) {
	value, ok := carried(u, protocol)
	if !ok || !slices.ContainsFunc(protocol.Parts, func(p *calculus.Part) bool { return p.Kind == calculus.Server }) {
		return nil
	}
	var visit func(b calculus.Block, bound []calculus.Name)
	visit = func(b calculus.Block, bound []calculus.Name) {
		for _, p := range b.Parts {
			if !p.Receives() || !slices.Contains(protocol.Private, p.Names[0]) {
				continue
			}
			bound := append(slices.Clip(bound), p.Binder)
			outside := slices.DeleteFunc(slices.Clone(p.Body.Parts), func(q *calculus.Part) bool { return certificate.Uses(q, protocol.Private) })
			if p.Kind == calculus.Receiver && len(outside) > 0 {
				s := certificate.Session{Private: protocol.Private, Last: p.Binder, Result: value, Value: value}
				for _, n := range bound {
					if certificate.Uses(&calculus.Part{Body: calculus.Block{Parts: outside}}, []calculus.Name{n}) {
						s.Result = n
					}
				}
				found = append(found, s)
			}
			visit(p.Body, bound)
		}
	}
	visit(protocol, nil)
	return found
}

// carried guesses the value of a protocol: a name received outside that it sends on
// its own channels, or else the first that it sends there.
func carried(u *calculus.Universe, protocol calculus.Block) (value calculus.Name, ok bool) {
	outer := u.Captured(&calculus.Part{Body: protocol})
	protocol.Walk(func(p *calculus.Part) {
		if p.Kind == calculus.Sender && slices.Contains(protocol.Private, p.Names[0]) &&
			(slices.Contains(outer, p.Names[1]) || !ok && u.Visible(p.Names[1])) {
			value, ok = p.Names[1], true
		}
	})
	return value, ok
}
