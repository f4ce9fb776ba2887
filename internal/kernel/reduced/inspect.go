package reduced

import (
	"errors"
	"maps"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// These let a search look at a system, and tell a run. No check calls them. At most they add states, which stand for what their tokens say.

// States returns the number of states that have been met.
func (s *system) States() int { return s.states.Len() }

// Process returns the process as molecules, and its hidden channel for each opened binder.
func (s *system) Process() (multiset.Multiset, map[calculus.Name]calculus.Name) {
	return slices.Clone(s.start), maps.Clone(s.uses.hidden)
}

// Symmetric reports whether the system has rows to permute.
func (s *system) Symmetric() bool { return len(s.symmetry.groups) > 0 }

// Enter returns the state with the given tokens, each of which some state or move has had.
func (s *system) Enter(tokens []Token) (State, error) {
	for _, e := range tokens {
		if e.ID < 0 || int(e.ID) >= len(s.tokens) || s.tokens[e.ID] == nil || s.tokens[e.ID].permanent || e.Count < Omega {
			return 0, errors.New("a token is unknown")
		}
	}
	return s.intern(s.normalise(sum(slices.Clone(tokens)))), nil
}

// Leaves reports whether a token is a packet that can do nothing but leave.
func (s *system) Leaves(id int32) bool { return s.token(id).outgoing }

// Name returns the calculus's name for a move.
func (s *system) Name(m Move) calculus.Move { return s.rules[m].name }

// Served returns the move that a token makes at once, if it has one that is confluent in every marking.
func (s *system) Served(id int32) (m Move, ok bool) {
	if t := s.examine(s.token(id).id); t.served != nil {
		return t.served.move, true
	}
	return 0, false
}

// Abundant reports whether one copy of a token stands for any number.
func (s *system) Abundant(id int32) bool { return s.examine(s.token(id).id).abundant }

// Run is like [System.After], and also lists the confluent moves that followed. It leaves
// out those of a token that needs no partner but a permanent receiver.
func (s *system) Run(state State, m Move) (target State, confluent []Shortcut) {
	target = s.after(state, m, &confluent)
	return target, confluent
}

// Products lists the tokens that a move puts.
func (s *system) Products(m Move) []Token { return slices.Clone(s.put(m)) }
