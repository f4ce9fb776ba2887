package stategraph

import (
	"context"

	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// probeStates bounds the searches that only choose or describe a plan.
const probeStates = 5000

// Finite reports whether s is sure to have finitely many states with no observer.
func Finite(s *system.System) bool {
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
	free.Observer.Depth, free.Atoms, free.Cap = system.Unbounded, s.Roomy(0), 0
	return Probe(&free) == NeverReached
}

// A Reach says whether a system meets one of its inexact limits.
type Reach uint8

// A short search may leave it open.
const (
	NeverReached Reach = iota
	Reached
	MayBeReached
)

// Probe searches briefly for a move that meets an inexact limit, from the
// largest states first.
func Probe(s *system.System) Reach { return reach(s, probeStates) }

func reach(s *system.System, states int) Reach {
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
			if s.Observer.Depth == system.Unbounded && len(st.Met) > s.Atoms {
				return Reached
			}
			queue.Add(t, -size)
		}
	}
	return NeverReached
}

// whole returns the whole graph of s, or nil unless it is small.
func whole(s *system.System) *Graph {
	if g := NewGraph(s); g.Explore(context.Background(), probeStates, nil) == nil {
		return g
	}
	return nil
}

// MostMet bounds the channels that the observer of a finite system can meet.
func MostMet(s *system.System) int {
	g := whole(s)
	if g == nil {
		return s.Roomy(0)
	}
	most := 0
	for t := range lts.State(g.States()) {
		most = max(most, len(g.State(t).Met))
	}
	return most
}

// Small reports whether s has only a few thousand states.
func Small(s *system.System) bool { return whole(s) != nil }
