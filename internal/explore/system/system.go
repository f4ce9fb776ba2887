// Package system puts a process beside an [Observer], which may stop after some actions and so
// make its state space finite. The two are a [System], and a [Stepper] gives its moves.
package system

import (
	"thornx/internal/base/multiset"
	"thornx/internal/explore/ground"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A System is a process beside an observer.
type System struct {
	U        *calculus.Universe
	Observer Observer
	// Net is the net whose places the tokens name. Without one they name molecules.
	Net   *reduce.Net
	Start multiset.Multiset
	// Hidden, unless nil, has the private channels that the molecules hold for restrictions that were opened, by their binders.
	Hidden map[calculus.Name]calculus.Name
	// Inclusion says that only traces count, and only those that the left system has.
	Inclusion bool
	// Alphabet, unless nil, is shared by the sides of a step.
	Alphabet Alphabet

	// Cap, unless 0, is the inexact limit on capped places, or on the copies of a molecule.
	Cap int32
	// Atoms, unless 0, is the inexact limit on the atoms of a process with no net.
	Atoms int
	// Contents, unless nil, says what the places of a net of molecules stand for. Unless
	// Copies is 0, that net lacks some silent moves: those that would put more than so
	// many copies of one atom into a molecule.
	Contents []Content
	Copies   int
	// Generous says what happens at an inexact limit. Without it, packets past a
	// cap are lost and moves past the limit on atoms are left out. With it, a
	// counter past its cap becomes "at least n", and no move is left out unmarked.
	// It also makes one state of all in which the observer has stopped.
	Generous bool
	// Tight has each action cut every observed place down to the actions left. Without
	// it a place is cut only when it gains a token, which keeps a specification short.
	Tight bool
}

// Of returns the terms of p beside a common observer, with no reductions or caps.
func Of(p *space.Problem, values []calculus.Name, depth int) []*System {
	nets, alphabet := ground.All(p.U, p.Blocks, values), Alphabet{}
	systems := make([]*System, len(p.Blocks))
	for i, b := range p.Blocks {
		s := Opened(p, nil, nil, values)
		if s.Observer.Depth, s.Alphabet, systems[i] = depth, alphabet, s; nets != nil {
			s.Net, s.Start = reduce.From(nets[i]), nets[i].Start
		} else {
			s.Start = p.U.Process(b)
		}
	}
	return systems
}

// Opened returns the system of molecules that hold hidden channels, beside an observer that never stops.
func Opened(p *space.Problem, start multiset.Multiset, hidden map[calculus.Name]calculus.Name, values []calculus.Name) *System {
	o := Observer{Depth: Unbounded, Weak: p.Weak(), Values: values, Channels: p.Channels}
	return &System{U: p.U, Observer: o, Inclusion: p.Relation == certificate.Simulation, Start: start, Hidden: hidden}
}

// A Role says what a place of a net of molecules stands for.
type Role uint8

const (
	// Copies counts a molecule.
	Copies Role = iota
	// Next has a token if the next channel that the observer meets gets this number.
	Next
	// Known has a token once the observer has met this channel.
	Known
)

// A Content describes a place of a net of molecules.
type Content struct {
	Role     Role
	Molecule int32
	// Channel is the met channel of a place that counts no molecule.
	Channel calculus.Name
}

// A State is a state of a system.
type State struct {
	View
	Tokens multiset.Multiset
	// AtLeast has, once each, the tokens whose count is only a lower bound. It is
	// empty unless the system is generous.
	AtLeast multiset.Multiset
}

// An Alphabet has the action of each label that a graph has met.
type Alphabet map[string]calculus.Action

// Initial returns the state in which the system starts.
func (s *System) Initial() State { return s.limit(View{Left: int32(s.Observer.Depth)}, s.Start) }

// Enter returns the state that stands for tokens of the unreduced system.
func (s *System) Enter(v View, tokens multiset.Multiset) State {
	if s.Net != nil {
		tokens = s.Net.Project(tokens)
	}
	return s.limit(v, tokens)
}

func (s *System) limit(v View, tokens multiset.Multiset) State {
	st := State{View: v}
	for _, e := range tokens {
		if s.Net != nil && s.Net.Places[e.ID].Limit == reduce.Observed && v.Left != Unbounded {
			e.Count = min(e.Count, v.Left)
		}
		if e.Count != 0 {
			st.Tokens = append(st.Tokens, e)
		}
	}
	return st
}

// AllReductions is every exact reduction.
var AllReductions = reduce.Reductions{Quotient: true, Abundant: true, Observed: true}

// Reduced returns the system on the reduced net, with its growing places capped.
// Systems that have no net, or whose silent moves are observed, stay as they are.
func (s *System) Reduced(with reduce.Reductions) *System {
	r := *s
	if s.Net != nil && s.Observer.Weak {
		if r.Observer.Allow != nil {
			r.Net = r.Net.Restrict(r.Observer.Allow)
		}
		r.Net = r.Net.Reduce(with).WithCaps()
		r.Start = r.Net.Start
	}
	return &r
}

// Roomy returns a number of atoms that s is unlikely to pass within the given
// depth unless it grows without bound.
func (s *System) Roomy(depth int) int {
	parts, widest := 0, 1
	for _, e := range s.Start {
		for _, a := range s.U.Molecule(e.ID).Atoms {
			parts, widest = parts+a.Shape.Size*int(e.Count), max(widest, a.Shape.Size)
		}
	}
	return parts + (2*depth+2)*widest
}

// DefaultCap returns a cap that the start and each single move stay within.
func (s *System) DefaultCap(depth int) int32 {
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
