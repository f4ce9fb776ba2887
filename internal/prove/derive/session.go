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
				for _, exit := range b.Parts {
					if s, ok := sessionOf(g.U, b, exit); ok {
						s.Side = side
						steps = append(steps, on.by(s).eagerly())
					}
				}
			}
		})
	}
	return steps
}

// sessionOf takes the channels of b that are tied to that of exit by the other parts.
func sessionOf(u *calculus.Universe, b calculus.Block, exit *calculus.Part) (s certificate.Session, ok bool) {
	if exit.Kind != calculus.Receiver || !slices.Contains(b.Private, exit.Names[0]) {
		return s, false
	}
	s.Exit, s.Private = exit.Binder, []calculus.Name{exit.Names[0]}
	others := slices.DeleteFunc(slices.Clone(b.Parts), func(p *calculus.Part) bool { return p == exit })
	var members []*calculus.Part
	for i := 0; i < len(s.Private); i++ {
		for _, p := range others {
			if !certificate.Uses(p, s.Private[i:i+1]) || slices.Contains(members, p) {
				continue
			}
			members = append(members, p)
			for _, n := range b.Private {
				if !slices.Contains(s.Private, n) && certificate.Uses(p, []calculus.Name{n}) {
					s.Private = append(s.Private, n)
				}
			}
		}
	}
	// The value is one that was received outside, or else the first that is sent.
	for _, p := range members {
		if p.Kind == calculus.Sender && (!ok || u.Received(p.Names[1])) {
			s.Value, ok = p.Names[1], true
		}
	}
	return s, ok && slices.ContainsFunc(members, func(p *calculus.Part) bool { return p.Kind == calculus.Server }) &&
		slices.ContainsFunc(exit.Body.Parts, func(p *calculus.Part) bool { return !certificate.Uses(p, s.Private) })
}
