package space

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// DefaultDepth is the observer's depth unless the user gives one.
const DefaultDepth = 4

// Bounds are the user's choices. A zero is the default.
type Bounds struct {
	Depth, Values, Cap int
	// Assignment, unless nil, is the instance to take. Else Instance holds its equations.
	Instance   []string
	Assignment *Instance
}

// A Plan is the finite systems that an export stands for. The explorer and the
// mCRL2 printer both read it, so they describe one LTS.
type Plan struct {
	*Problem
	Systems []*System
}

// smallNet is the number of counters up to which a specification stays close to
// its source: it is not reduced needlessly, and each summand may touch them all.
const smallNet = 12

// probeStates bounds the searches that only choose or describe a plan.
const probeStates = 5000

// Plan chooses the observer, the reductions and the caps for a family.
func (f *Family) Plan(b Bounds) (*Plan, error) {
	p, err := f.Chosen(b.Assignment, b.Instance)
	if err != nil {
		return nil, err
	}
	depth := cmp.Or(b.Depth, DefaultDepth)
	// A specification with data has no cheap way to discard atoms, and the two
	// must agree on when there are too many.
	p.U.Literal = true
	plan := &Plan{Problem: p, Systems: p.Systems(p.Sendable(b.Values, p.EnoughValues(depth)), Unbounded)}
	// A finite system needs no observer, but gets the one that the user asks for if it is large.
	if !slices.ContainsFunc(plan.Systems, func(s *System) bool { return !s.Finite() || b.Depth != 0 && s.probe() == nil }) {
		return plan, nil
	}
	for i, s := range plan.Systems {
		s.Observer.Depth = depth
		switch {
		case !p.Weak():
		case s.Net == nil:
			s.limitAtoms(b.Cap)
		case s.Net.GrowsSilently() || len(s.Net.Places) > smallNet:
			plan.Systems[i] = s.Reduced(AllReductions)
			plan.Systems[i].limitCounters(b.Cap)
		}
	}
	return plan, nil
}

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

func (s *System) limitCounters(chosen int) {
	observed, capped := 0, false
	for _, place := range s.Net.Places {
		switch place.Limit {
		case reduce.Observed:
			observed++
		case reduce.Capped:
			capped = true
		}
	}
	if capped {
		s.Cap = cmp.Or(int32(chosen), s.defaultCap(s.Observer.Depth))
	}
	// Counting to the actions left saves states, but every visible summand must
	// then update every such counter. A few have few states either way.
	s.Tight = observed > 3 && observed <= smallNet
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

// Small reports whether each system of the plan has only a few thousand states.
func (p *Plan) Small() bool {
	return !slices.ContainsFunc(p.Systems, func(s *System) bool { return s.probe() == nil })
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
