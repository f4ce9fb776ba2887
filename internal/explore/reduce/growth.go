package reduce

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/base/scc"
	"thornx/internal/kernel/calculus"
)

// Finite reports whether n is sure to have finitely many states with no observer.
func (n *Net) Finite() bool { return len(n.growing(true)) == 0 }

// GrowsSilently reports whether silent moves alone may fill a place without bound.
func (n *Net) GrowsSilently() bool { return len(n.growing(false)) > 0 }

// WithCaps returns n with the places marked Capped that may grow silently.
func (n *Net) WithCaps() *Net {
	capped := *n
	capped.Places = slices.Clone(n.Places)
	for _, p := range n.growing(false) {
		capped.Places[p].Limit = Capped
	}
	return &capped
}

// growthRounds bounds the refinement in growing, which is sound after any round.
const growthRounds = 8

// growing lists the unlimited places that are not shown to be bounded, in
// linear time. A component of the flow graph is bounded if no rule that can fire
// for ever puts more tokens into it than it takes out. A rule that takes more
// from a bounded component then cannot fire for ever either.
func (n *Net) growing(visible bool) []int32 {
	var rules []*calculus.Rule
	for i := range n.Rules {
		if visible || n.Rules[i].Action.Direction == calculus.Silent {
			rules = append(rules, &n.Rules[i])
		}
	}
	var f flow
	for range growthRounds {
		rules = n.supplied(rules)
		f = n.flow(rules)
		before := len(rules)
		if rules = slices.DeleteFunc(rules, f.drains); len(rules) == before {
			break
		}
	}
	var places []int32
	for p, place := range n.Places {
		if place.Limit == Unlimited && f.grows[f.component[p]] {
			places = append(places, int32(p))
		}
	}
	return places
}

// A flow divides the places into strongly connected components.
type flow struct {
	component []int32
	grows     []bool
	balance   []int32
}

func (n *Net) flow(rules []*calculus.Rule) flow {
	// Rules are vertices too, so that a wide rule is not quadratic.
	edges := make([][]int32, len(n.Places)+len(rules))
	for i, r := range rules {
		vertex := int32(len(n.Places) + i)
		for _, e := range r.Taken() {
			edges[e.ID] = append(edges[e.ID], vertex)
		}
		for _, e := range r.Put {
			edges[vertex] = append(edges[vertex], e.ID)
		}
	}
	component, count := scc.Of(edges)
	f := flow{component, make([]bool, count), make([]int32, count)}
	for _, r := range rules {
		f.effects(r, func(c, gain int32) { f.grows[c] = f.grows[c] || gain > 0 })
	}
	return f
}

// effects yields what r adds to each component that it touches.
func (f flow) effects(r *calculus.Rule, yield func(component, gain int32)) {
	taken := r.Taken()
	for _, e := range r.Put {
		f.balance[f.component[e.ID]] = multiset.Add(f.balance[f.component[e.ID]], e.Count)
	}
	for _, e := range taken {
		f.balance[f.component[e.ID]] = multiset.Add(f.balance[f.component[e.ID]], -e.Count)
	}
	for _, e := range slices.Concat(r.Put, taken) {
		c := f.component[e.ID]
		yield(c, f.balance[c])
		f.balance[c] = 0
	}
}

func (f flow) drains(r *calculus.Rule) (drains bool) {
	f.effects(r, func(c, gain int32) { drains = drains || gain < 0 && !f.grows[c] })
	return drains
}

// supplied returns the greatest subset of rules in which whatever one consumes
// is produced by one. The others cannot fire for ever.
func (n *Net) supplied(rules []*calculus.Rule) []*calculus.Rule {
	consumers, supply := make([][]int, len(n.Places)), make([]int, len(n.Places))
	for i, r := range rules {
		for _, e := range r.Taken() {
			consumers[e.ID] = append(consumers[e.ID], i)
		}
		for _, e := range r.Put {
			supply[e.ID]++
		}
	}
	var dry []int32
	for p := range n.Places {
		if supply[p] == 0 {
			dry = append(dry, int32(p))
		}
	}
	for ; len(dry) > 0; dry = dry[1:] {
		for _, i := range consumers[dry[0]] {
			if rules[i] == nil {
				continue
			}
			for _, e := range rules[i].Put {
				if supply[e.ID]--; supply[e.ID] == 0 {
					dry = append(dry, e.ID)
				}
			}
			rules[i] = nil
		}
	}
	return slices.DeleteFunc(rules, func(r *calculus.Rule) bool { return r == nil })
}
