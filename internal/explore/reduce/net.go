// Package reduce makes ground nets smaller without changing what an observer can
// see, and tells which of their places may grow without bound.
package reduce

import (
	"thornx/internal/base/multiset"
	"thornx/internal/explore/ground"
	"thornx/internal/kernel/calculus"
)

// A Net is a ground net with what reductions have made of its places.
type Net struct {
	Places []Place
	Rules  []calculus.Rule
	Start  multiset.Multiset
	// Servers are the repeating receivers that are there from the start. They
	// never change, so they have no places and rules need no arcs to them.
	Servers []*calculus.Shape
	Private []calculus.Name
	// Image gives, in a reduced net, the tokens that stand for one token of the
	// original net. The two nets number their places alike.
	Image []multiset.Multiset
}

// A Place counts the copies of one atom.
type Place struct {
	Atom  *calculus.Shape
	Limit Limit
	Fate  Fate
}

// A Limit says how far a place is counted.
type Limit uint8

const (
	// Unlimited places are counted exactly.
	Unlimited Limit = iota
	// Idempotent places hold a repeating receiver, of which one is as good as many.
	Idempotent
	// Abundant places hold a packet that can silently vanish and double, so that
	// one is as good as many up to weak bisimilarity.
	Abundant
	// Observed places can only be used up by visible actions, so they are counted
	// up to the number of those that are left.
	Observed
	// Capped places may grow without bound, and no exact limit is known.
	Capped
)

// A Fate says what a reduction did with a place.
type Fate uint8

const (
	// Kept places are counted.
	Kept Fate = iota
	// Dropped places cannot affect anything visible.
	Dropped
	// Merged places share the counter of another.
	Merged
	// Inlined places are replaced by what their only consumer makes of them.
	Inlined
)

// From returns a ground net with no reduction applied.
func From(g *ground.Net) *Net {
	n := &Net{Places: make([]Place, len(g.Places)), Rules: g.Rules, Start: g.Start, Servers: g.Servers, Private: g.Private}
	for p, atom := range g.Places {
		n.Places[p].Atom = atom
		if atom.Kind == calculus.Server {
			n.Places[p].Limit = Idempotent
		}
	}
	return n
}

// clamp counts places to 1 where one is as good as many, in place.
func (n *Net) clamp(m multiset.Multiset) multiset.Multiset {
	for i, e := range m {
		if limit := n.Places[e.ID].Limit; limit == Idempotent || limit == Abundant {
			m[i].Count = 1
		}
	}
	return m
}

// Restrict returns the net without the visible rules that allow rejects.
func (n *Net) Restrict(allow func(calculus.Action) bool) *Net {
	restricted := *n
	restricted.Rules = nil
	for _, r := range n.Rules {
		if r.Action.Direction == calculus.Silent || allow(r.Action) {
			restricted.Rules = append(restricted.Rules, r)
		}
	}
	return &restricted
}

// index lists, for each place, the rules that need it and those that fill it.
func (n *Net) index() (consumers, producers [][]int32) {
	consumers, producers = make([][]int32, len(n.Places)), make([][]int32, len(n.Places))
	for i, r := range n.Rules {
		for _, arc := range r.Needs {
			consumers[arc.ID] = append(consumers[arc.ID], int32(i))
		}
		for _, e := range r.Put {
			producers[e.ID] = append(producers[e.ID], int32(i))
		}
	}
	return consumers, producers
}
