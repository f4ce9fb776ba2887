package space

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/lts"
)

// probeStates bounds the searches that only choose or describe a plan.
const probeStates = 5000

// Finite reports whether s is sure to have finitely many states with no observer.
func (s *System) Finite() bool {
	if s.Net != nil {
		return s.Net.Finite()
	}
	servers := false
	for _, e := range s.Start {
		for _, a := range s.U.Molecule(e.ID).Atoms {
			a.Shape.Walk(func(p *calculus.Part) { servers = servers || p.Kind == calculus.Server })
		}
	}
	if !servers {
		return true
	}
	free := *s
	free.Observer.Depth, free.Atoms, free.Cap = Unbounded, s.roomy(0), 0
	return free.Reach() == NeverReached
}

// roomy returns a number of atoms that s is unlikely to pass within the given
// depth unless it grows without bound.
func (s *System) roomy(depth int) int {
	parts, widest := 0, 1
	for _, e := range s.Start {
		for _, a := range s.U.Molecule(e.ID).Atoms {
			parts, widest = parts+a.Shape.Size*int(e.Count), max(widest, a.Shape.Size)
		}
	}
	return parts + (2*depth+2)*widest
}

// defaultCap returns a cap that the start and each single move stay within.
func (s *System) defaultCap(depth int) int32 {
	most := int32(1)
	for _, e := range s.Start {
		most = max(most, e.Count)
	}
	if s.Net != nil {
		for _, r := range s.Net.Rules {
			for _, e := range r.Put {
				most = max(most, e.Count-1)
			}
		}
	}
	return most + int32(depth)
}

// reducedWithCap applies all reductions, and caps the places that still grow.
func (s *System) reducedWithCap(chosen int) *System {
	r := s.Reduced(AllReductions)
	if slices.ContainsFunc(r.Net.Places, func(p reduce.Place) bool { return p.Limit == reduce.Capped }) {
		r.Cap = cmp.Or(int32(chosen), r.defaultCap(r.Observer.Depth))
	}
	for p, c := range r.Contents {
		if c.Role == Next {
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

func (s *System) limitAtoms(chosen int) {
	start := s.U.Atoms(s.Start)
	if chosen > 0 {
		s.Atoms = start + chosen
		return
	}
	s.Atoms = s.roomy(s.Observer.Depth)
	switch s.Reach() {
	case NeverReached:
		s.Atoms = 0
	case Reached:
		// No limit is exact, so take one that keeps the state space small.
		s.Atoms = start + s.Observer.Depth + 2
	case MayBeReached:
	}
}

// A Reach says whether a system meets one of its inexact limits.
type Reach uint8

// A short search may leave it open.
const (
	NeverReached Reach = iota
	Reached
	MayBeReached
)

// Reach searches briefly for a move that meets an inexact limit, from the
// largest states first.
func (s *System) Reach() Reach { return s.reach(probeStates) }

func (s *System) reach(states int) Reach {
	if s.Copies > 0 {
		return Reached
	}
	if s.Cap == 0 && s.Atoms == 0 {
		return NeverReached
	}
	g := NewGraph(s)
	queue := &Queue{}
	for queue.Add(0, 0); queue.Len() > 0; {
		known := g.States()
		g.Fan(queue.Take())
		switch {
		case g.Capped:
			return Reached
		case g.Over(states):
			return MayBeReached
		}
		for t := lts.State(known); int(t) < g.States(); t++ {
			st := g.State(t)
			size := st.Tokens.Size()
			if s.Net == nil {
				size = s.U.Atoms(st.Tokens) + len(st.Met)
			}
			if s.Observer.Depth == Unbounded && len(st.Met) > s.Atoms {
				return Reached
			}
			queue.Add(t, -size)
		}
	}
	return NeverReached
}

// probe returns the whole graph of s, or nil unless it is small.
func (s *System) probe() *Graph {
	if g := NewGraph(s); g.Explore(context.Background(), probeStates, nil) == nil {
		return g
	}
	return nil
}

// MostMet bounds the channels that the observer of a finite system can meet.
func (s *System) MostMet() int {
	g := s.probe()
	if g == nil {
		return s.roomy(0)
	}
	most := 0
	for t := range lts.State(g.States()) {
		most = max(most, len(g.State(t).Met))
	}
	return most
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
