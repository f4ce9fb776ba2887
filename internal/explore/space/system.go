package space

import (
	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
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
	// Alphabet is shared by the systems of a problem.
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
	Generous bool
	// Tight has each action cut every observed place down to the actions left. Without
	// it a place is cut only when it gains a token, which keeps a specification short.
	Tight bool
	// Collapse makes one state of all in which the observer has stopped.
	Collapse bool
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

// initial returns the state in which the system starts.
func (s *System) initial() State { return s.limit(View{Left: int32(s.Observer.Depth)}, s.Start) }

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
