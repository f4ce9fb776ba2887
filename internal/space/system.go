package space

import (
	"slices"

	"thornx/internal/calculus"
	"thornx/internal/multiset"
	"thornx/internal/net"
)

// A System is a process beside an observer.
type System struct {
	U        *calculus.Universe
	Observer Observer
	// Net is the net whose places the tokens name. Without one they name molecules.
	Net   *net.Net
	Start multiset.Multiset

	// Cap, unless 0, is the inexact limit on capped places, or on the copies of a molecule.
	Cap int32
	// Atoms, unless 0, is the inexact limit on the atoms of a process with no net.
	Atoms int
	// Generous says what happens at an inexact limit. Without it, packets past a
	// cap are lost and moves past the limit on atoms are left out. With it, a
	// counter past its cap becomes "at least n", and no move is left out unmarked.
	Generous bool
	// Tight counts observed places up to the actions left, not up to the depth.
	Tight bool
	// Collapse makes one state of all in which the observer has stopped.
	Collapse bool
}

// A State is a state of a system. In a generous one, the count -1-n is "at least n".
type State struct {
	View
	Tokens multiset.Multiset
}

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
		if s.Net != nil && s.Net.Places[e.ID].Limit == net.Observed && v.Left != Unbounded {
			e.Count = min(e.Count, s.observedLimit(v))
		}
		if e.Count != 0 {
			st.Tokens = append(st.Tokens, e)
		}
	}
	return st
}

func (s *System) observedLimit(v View) int32 {
	if s.Tight {
		return v.Left
	}
	return int32(s.Observer.Depth)
}

// AllReductions is every exact reduction.
var AllReductions = net.Reductions{Quotient: true, Abundant: true, Observed: true}

// Reduced returns the system on the reduced net, with its growing places capped.
// Systems that have no net, or whose silent moves are observed, stay as they are.
func (s *System) Reduced(with net.Reductions) *System {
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

// A Successor is the result of a move. Its tokens are good until the next one.
type Successor struct {
	Rule *calculus.Rule
	State
	// Must says that every process that the source stands for has this move.
	Must bool
}

// A Stepper computes the moves of a system, and notes which limits they meet.
type Stepper struct {
	*System
	// Capped says that a move met an inexact limit.
	Capped bool
	// OutOfValues says that the observer lacked a new value for some input.
	OutOfValues bool

	unconditional []*calculus.Rule
	byPlace       [][]*calculus.Rule
	talker        talker
	from          State
	open          bool
	yield         func(*Successor)
	next          Successor
	rest          multiset.Multiset
}

// NewStepper returns a stepper for s.
func NewStepper(s *System) *Stepper {
	st := &Stepper{System: s, talker: talker{u: s.U, observer: &s.Observer}}
	if s.Net != nil {
		st.byPlace = make([][]*calculus.Rule, len(s.Net.Places))
		for i := range s.Net.Rules {
			if r := &s.Net.Rules[i]; len(r.Needs) == 0 {
				st.unconditional = append(st.unconditional, r)
			} else {
				st.byPlace[r.Needs[0].ID] = append(st.byPlace[r.Needs[0].ID], r)
			}
		}
	}
	return st
}

// Successors yields the moves of a state, and reports whether it may have
// others: those of a variable, or those that a generous system leaves out.
func (s *Stepper) Successors(from State, yield func(*Successor)) (open bool) {
	if from.Left == 0 {
		return false
	}
	s.from, s.open, s.yield = from, false, yield
	if s.Net == nil {
		s.talker.met = from.Met
		s.U.Moves(from.Tokens, &s.talker, s.fire)
		return s.open || slices.ContainsFunc(from.Tokens, func(e multiset.Entry) bool { return s.U.Molecule(e.ID).Opaque })
	}
	for _, r := range s.unconditional {
		s.fire(r)
	}
	for _, e := range from.Tokens {
		for _, r := range s.byPlace[e.ID] {
			s.fire(r)
		}
	}
	return s.open
}

func (s *Stepper) fire(r *calculus.Rule) {
	view, ok := s.Observer.after(s.U, s.from.View, r.Action)
	if !ok || !s.take(r.Needs) {
		return
	}
	if r.Action.Direction == calculus.In && !s.OutOfValues && s.U.Carries(r.Action.Channel) == 0 {
		s.OutOfValues = s.Observer.outOfValues(s.U, s.from.View)
	}
	s.next.Rule, s.next.View, s.next.Tokens = r, view, s.next.Tokens[:0]
	if view.Left == 0 && s.Collapse {
		s.next.View = View{}
	} else {
		s.put(r.Put, view)
	}
	if s.Atoms > 0 && s.U.Atoms(s.next.Tokens) > s.Atoms {
		s.Capped, s.open = true, s.Generous
		return
	}
	s.yield(&s.next)
}

// take leaves in s.rest what remains of the tokens, if they meet the needs.
func (s *Stepper) take(needs []calculus.Arc) bool {
	s.rest, s.next.Must = append(s.rest[:0], s.from.Tokens...), true
	for _, arc := range needs {
		i := s.rest.Index(arc.ID)
		switch {
		case i < 0 || s.rest[i].Count == 0:
			return false
		case s.rest[i].Count == atLeast(0):
			s.next.Must = false
		case arc.Keep:
		case s.rest[i].Count < 0:
			s.rest[i].Count++
		default:
			s.rest[i].Count--
		}
	}
	return true
}

func atLeast(n int32) int32 { return -1 - n }

// put merges s.rest and added into the next tokens.
func (s *Stepper) put(added multiset.Multiset, v View) {
	tokens, rest := s.next.Tokens, s.rest
	shrinks := s.Tight && v.Left != s.from.Left
	for len(rest) > 0 || len(added) > 0 {
		var e multiset.Entry
		switch {
		case len(added) == 0 || len(rest) > 0 && rest[0].ID < added[0].ID:
			if e, rest = rest[0], rest[1:]; shrinks {
				e.Count = s.add(e.ID, e.Count, 0, v)
			}
		case len(rest) == 0 || added[0].ID < rest[0].ID:
			e = multiset.Entry{ID: added[0].ID, Count: s.add(added[0].ID, 0, added[0].Count, v)}
			added = added[1:]
		default:
			e = multiset.Entry{ID: rest[0].ID, Count: s.add(rest[0].ID, rest[0].Count, added[0].Count, v)}
			rest, added = rest[1:], added[1:]
		}
		if e.Count != 0 {
			tokens = append(tokens, e)
		}
	}
	s.next.Tokens = tokens
}

// largestCount keeps counters from overflowing. It is a cap like any other.
const largestCount = 1 << 29

// add returns the count of a token after more copies arrive.
func (s *Stepper) add(id, count, more int32, v View) int32 {
	limit := net.Capped
	if s.Net != nil {
		limit = s.Net.Places[id].Limit
	} else if s.U.Molecule(id).Server && !s.U.Literal {
		limit = net.Idempotent
	}
	ceiling := int32(largestCount)
	switch {
	case more == 0 && limit != net.Observed:
		return count
	case limit == net.Idempotent || limit == net.Abundant:
		return 1
	case limit == net.Observed && v.Left != Unbounded:
		return min(count+more, s.observedLimit(v))
	case limit == net.Capped && s.Cap > 0:
		ceiling = s.Cap
	}
	if count < 0 {
		return atLeast(min(atLeast(count)+more, ceiling))
	}
	if count+more <= ceiling {
		return count + more
	}
	if s.Capped = true; s.Generous {
		return atLeast(ceiling)
	}
	return ceiling
}
