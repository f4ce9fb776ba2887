package certificate

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// Names lists the names in the goal that an observer can know, in order.
func (g *Goal) Names() []calculus.Name { return g.visible(func(calculus.Name) bool { return true }) }

func (g *Goal) visible(keep func(calculus.Name) bool) (names []calculus.Name) {
	seen := map[calculus.Name]bool{}
	for _, b := range g.Blocks {
		b.Walk(func(part *calculus.Part) {
			for _, n := range part.Names {
				if g.U.Visible(n) && keep(n) && !seen[n] {
					seen[n], names = true, append(names, n)
				}
			}
		})
	}
	slices.Sort(names)
	return names
}

// Values lists those of the [Goal.Names] that are no channels.
func (g *Goal) Values() []calculus.Name {
	return g.visible(func(n calculus.Name) bool { return g.U.Info(n).Level == 0 })
}

// Has reports whether some part, at any depth, passes the test.
func (g *Goal) Has(test func(*calculus.Part) bool) (found bool) {
	for _, b := range g.Blocks {
		b.Walk(func(part *calculus.Part) { found = found || test(part) })
	}
	return found
}

// serversOnly reports whether every receiver repeats, and starts only parts that allow accepts.
func (g *Goal) serversOnly(allow func(server, inner *calculus.Part) bool) bool {
	return !g.Has(func(part *calculus.Part) bool {
		bad := part.Kind == calculus.Receiver
		if part.Kind == calculus.Server {
			part.Body.Walk(func(inner *calculus.Part) { bad = bad || inner.Kind != calculus.Test && !allow(part, inner) })
		}
		return bad
	})
}

// Forwarding reports whether the terms only pass values on, one at a time, as
// in the communication language.
func (g *Goal) Forwarding() bool {
	return g.serversOnly(func(server, inner *calculus.Part) bool {
		return inner.Kind == calculus.Sender && inner.Form == nil && inner.Names[1] == server.Binder && inner.Names[0] != server.Binder
	})
}

// Separable reports whether the terms are a product of one copy for each value, so that one unnamed
// value shows all that any number would. To send out a private channel would move all copies at once.
func (g *Goal) Separable() bool { return g.Forwarding() && !g.mayExtrude() }

// mayExtrude reports whether channels are sent to the observer, and a private one is sent anywhere.
func (g *Goal) mayExtrude() bool {
	u := g.U
	private := func(n calculus.Name) bool { return !u.Visible(n) && !u.Received(n) }
	return g.Has(func(p *calculus.Part) bool {
		return p.Kind == calculus.Sender && u.Visible(p.Names[0]) && u.HoldsChannels(u.Carries(p.Names[0]))
	}) && g.Has(func(p *calculus.Part) bool {
		return p.Kind == calculus.Sender && slices.ContainsFunc(p.Payload(), private)
	})
}
