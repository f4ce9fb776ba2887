package system

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
)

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
	// FanWork bounds the tokens that are copied for the moves of one state.
	FanWork int
	// Capped says that a move met an inexact limit.
	Capped bool
	// Overwhelmed says that some state had too many large successors to list.
	Overwhelmed bool
	// Work is what the moves of the last state took.
	Work int

	unconditional []*calculus.Rule
	byPlace       [][]*calculus.Rule
	environment   environment
	from          State
	open          bool
	yield         func(*Successor)
	next          Successor
	rest          multiset.Multiset
}

// NewStepper returns a stepper for s.
func NewStepper(s *System) *Stepper {
	st := &Stepper{System: s, FanWork: 20_000_000}
	if s.Net == nil {
		st.environment = environment{u: s.U, observer: &s.Observer, channels: s.U.Knowing(s.Observer.Channels), messages: map[[2]int][]calculus.Name{}}
	} else {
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
// others: those of a variable, those that a generous system leaves out, or those
// that were too much work.
func (s *Stepper) Successors(from State, yield func(*Successor)) (open bool) {
	if from.Left == 0 {
		return false
	}
	s.from, s.open, s.yield, s.Work = from, false, yield, 0
	possible := from.Tokens
	if len(from.AtLeast) > 0 {
		// No move needs more than two of a token.
		possible = possible.Plus(from.AtLeast).Plus(from.AtLeast)
	}
	if s.Net == nil {
		s.environment.view = from.View
		before := s.U.Budget.Work()
		for r := range s.U.Moves(possible, &s.environment) {
			if s.Work, before = s.Work+s.U.Budget.Work()-before+1, s.U.Budget.Work(); !s.fire(r) {
				break
			}
		}
		return s.open || slices.ContainsFunc(possible, func(e multiset.Entry) bool { return s.U.Molecule(e.ID).Opaque })
	}
	s.fireAll(s.unconditional)
	for _, e := range possible {
		s.fireAll(s.byPlace[e.ID])
	}
	return s.open
}

func (s *Stepper) fireAll(rules []*calculus.Rule) {
	for _, r := range rules {
		if !s.fire(r) {
			return
		}
	}
}

// fire yields the successor by r, if there is one, and reports whether to go on.
func (s *Stepper) fire(r *calculus.Rule) bool {
	if s.Work > s.FanWork || s.Net == nil && s.U.Full() {
		s.Overwhelmed, s.open = true, true
		return false
	}
	view, ok := s.Observer.after(s.U, s.from.View, r.Action)
	if !ok || !s.enabled(r.Needs) {
		return true
	}
	s.next.Rule, s.next.View, s.next.Tokens, s.next.AtLeast = r, view, s.next.Tokens[:0], s.from.AtLeast
	if view.Left == 0 && s.Generous {
		s.next.View, s.next.AtLeast = View{}, nil
	} else {
		s.take(r.Needs)
		s.put(r.Put, view)
		s.Work += len(s.next.Tokens)
	}
	if s.Atoms > 0 && s.overfills(r) {
		s.Capped, s.open = true, s.open || s.Generous
	} else {
		s.yield(&s.next)
	}
	return true
}

// overfills reports whether the move at hand meets the limit on atoms. Where a depth
// bounds the visible moves, an export limits only the silent ones that add atoms.
func (s *Stepper) overfills(r *calculus.Rule) bool {
	atoms := s.U.Atoms(s.next.Tokens)
	if atoms <= s.Atoms || s.Generous || s.Observer.Depth == Unbounded {
		return atoms > s.Atoms
	}
	return r.Action.Direction == calculus.Silent && atoms > s.U.Atoms(s.from.Tokens)
}

// enabled reports whether the tokens may meet the needs, and notes whether they must.
func (s *Stepper) enabled(needs []calculus.Arc) bool {
	s.next.Must = true
	for i, arc := range needs {
		needed, count := int32(1), s.from.Tokens.Count(arc.ID)
		if i > 0 && needs[0].ID == arc.ID {
			needed++
		}
		if count < needed {
			if s.from.AtLeast.Count(arc.ID) == 0 {
				return false
			}
			s.next.Must = false
		}
	}
	return true
}

// take leaves in s.rest what remains of the tokens.
func (s *Stepper) take(needs []calculus.Arc) {
	s.rest = append(s.rest[:0], s.from.Tokens...)
	for _, arc := range needs {
		if i := s.rest.Index(arc.ID); !arc.Keep && i >= 0 && s.rest[i].Count > 0 {
			s.rest[i].Count--
		}
	}
}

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
	limit := reduce.Capped
	if s.Net != nil {
		limit = s.Net.Places[id].Limit
	} else if s.U.Molecule(id).Server && !s.U.Literal {
		limit = reduce.Idempotent
	}
	ceiling := int32(largestCount)
	switch {
	case more == 0 && limit != reduce.Observed:
		return count
	case limit == reduce.Idempotent || limit == reduce.Abundant:
		return 1
	case limit == reduce.Observed && v.Left != Unbounded:
		return min(count+min(more, v.Left), v.Left)
	case limit == reduce.Capped && s.Cap > 0:
		ceiling = s.Cap
	}
	if more <= ceiling-count {
		return count + more
	}
	if s.Capped = true; s.Generous {
		s.next.AtLeast = s.next.AtLeast.Join(multiset.Of(id))
	}
	return ceiling
}
