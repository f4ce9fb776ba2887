package plan

import (
	"cmp"
	"slices"

	"thornx/internal/explore/reduce"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/certificate"
)

// reducedWithCap applies all reductions, and caps the places that still grow.
func reducedWithCap(s *system.System, chosen int) *system.System {
	r := s.Reduced(system.AllReductions)
	if slices.ContainsFunc(r.Net.Places, func(p reduce.Place) bool { return p.Limit == reduce.Capped }) {
		r.Cap = cmp.Or(int32(chosen), r.DefaultCap(r.Observer.Depth))
	}
	for p, c := range r.Contents {
		if c.Role == system.Next {
			// It never has two tokens, and needs no other limit.
			r.Net.Places[p].Limit = reduce.Idempotent
		}
	}
	// Two copies of a molecule can meet. Where one is as good as many, one will do.
	for i, rule := range r.Net.Rules {
		if n := rule.Needs; len(n) == 2 && n[0].ID == n[1].ID && r.Net.Places[n[0].ID].Limit == reduce.Abundant {
			r.Net.Rules[i].Needs = n[:1]
		}
	}
	return r
}

func limitAtoms(s *system.System, chosen int) {
	start := s.U.Atoms(s.Start)
	if chosen > 0 {
		s.Atoms = start + chosen
		return
	}
	s.Atoms = s.Roomy(s.Observer.Depth)
	switch stategraph.Probe(s) {
	case stategraph.NeverReached:
		s.Atoms = 0
	case stategraph.Reached:
		// No limit is exact, so take one that keeps the state space small.
		s.Atoms = start + s.Observer.Depth + 2
	case stategraph.MayBeReached:
	}
}

// Blamable lists the sides of a step whose caps could cause an answer. A cap only takes
// traces away, so on the left it can only fake an inclusion, and on the right only hide one.
func (plan *Plan) Blamable(related bool) []int {
	switch {
	case len(plan.Systems) == 1:
		return []int{0}
	case plan.Relation != certificate.Simulation:
		return []int{0, 1}
	case related:
		return []int{0}
	}
	return []int{1}
}
