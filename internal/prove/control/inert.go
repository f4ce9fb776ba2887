package control

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// withoutCycles removes a server from each cycle on which packets could be passed on for ever.
func withoutCycles(u *calculus.Universe, servers map[calculus.Name]int32, channels []calculus.Name) map[calculus.Name]int32 {
	active, seen := map[calculus.Name]bool{}, map[calculus.Name]bool{}
	var visit func(channel calculus.Name)
	var follow func(b calculus.Block)
	visit = func(channel calculus.Name) {
		if id, ok := servers[channel]; active[channel] {
			delete(servers, channel)
		} else if ok && !seen[channel] {
			seen[channel], active[channel] = true, true
			follow(u.Molecule(id).Atoms[0].Shape.Body)
			active[channel] = false
		}
	}
	follow = func(b calculus.Block) {
		for _, p := range b.Parts {
			if p.Kind == calculus.Sender {
				visit(p.Names[0])
			}
			if p.Kind == calculus.Test || p.Kind == calculus.Match || p.Kind == calculus.Spread {
				follow(p.Body)
				follow(p.Else)
			}
		}
	}
	for _, channel := range channels {
		visit(channel)
	}
	return servers
}

// settle makes inert moves until there are none. If that takes too many, it makes none.
func (g *graph) settle(p multiset.Multiset) edge {
	n := g.node(p)
	if n.settled != nil {
		return *n.settled
	}
	n.settled = &edge{To: n}
	var rules []*calculus.Rule
	for g.relation != certificate.Strong && len(rules) < g.mostInert && !g.spent() {
		r := g.inert(p)
		if r == nil {
			n.settled = &edge{Rules: rules, To: g.node(p)}
			break
		}
		p, rules = g.frame.U.After(p, r), append(rules, r)
		g.Work += len(p)
	}
	return *n.settled
}

func (g *graph) inert(p multiset.Multiset) *calculus.Rule {
	for _, e := range p {
		for _, a := range g.frame.U.Molecule(e.ID).Atoms {
			if a.Shape.Kind != calculus.Sender {
				continue
			}
			if server, ok := g.eager[a.Shape.Names[0]]; ok && p.Count(server) > 0 {
				for _, r := range g.frame.Moves(multiset.Of(e.ID, server), nil) {
					if r.Action.Direction == calculus.Silent && r.Receiver.Shape.Names[0] == a.Shape.Names[0] {
						return r
					}
				}
			}
		}
	}
	for r := range g.frame.U.Inert(p) {
		return r
	}
	return nil
}

// hasten extends an answer by the moves that look confluent: on a hidden channel
// that the goal has one receiver for, with no rival in sight. One side then waits
// for the other, and their states need not be paired in all combinations.
func (g *graph) hasten(w *walk) *walk {
	for end, seen := w, map[*node]bool{}; g.relation == certificate.Weak && len(seen) < g.mostInert && !seen[end.To]; {
		seen[end.To] = true
		edges, rivals := g.silent(end.To), map[calculus.Name]int{}
		channel := func(e edge) calculus.Name { return e.Rules[0].Receiver.Shape.Names[0] }
		for _, e := range edges {
			rivals[channel(e)]++
		}
		i := slices.IndexFunc(edges, func(e edge) bool {
			c := channel(e)
			return g.frame.Hides(c) && g.receivers[c] == 1 && rivals[c] == 1 && !g.frame.Served(c)
		})
		if i < 0 {
			return end
		}
		end = end.Then(edges[i])
	}
	return w
}
