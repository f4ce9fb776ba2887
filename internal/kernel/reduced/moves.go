package reduced

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// Silent appends the silent moves that a state may have. A weak system leaves out those
// that take and put only tokens of which there may be any number, as they lead to no other marking.
func (s *system) Silent(moves []Move, state State) []Move {
	before := len(moves)
	marking := s.AppendMarking(s.scratch[0][:0], state)
	s.scratch[0] = marking
	s.indexReceivers(marking)
	for _, e := range marking {
		t := s.tokens[e.ID]
		moves = append(moves, t.within...)
		for _, p := range t.senders {
			for _, q := range p.channel.servers {
				moves = append(moves, s.meet(p, q))
			}
			for _, q := range p.channel.waiting {
				if q.Molecule != e.ID || e.Count != 1 || e.More {
					moves = append(moves, s.meet(p, q))
				}
			}
		}
	}
	s.u.Budget.Spend(len(marking) + 2*len(moves))
	if !s.weak || !slices.ContainsFunc(marking, func(e Token) bool { return e.More }) {
		return moves
	}
	return moves[:before+len(slices.DeleteFunc(moves[before:], func(m Move) bool {
		return !slices.ContainsFunc(s.rules[m].needs, func(id int32) bool { return find(marking, id).Count != 0 }) &&
			!slices.ContainsFunc(s.put(m), func(e Token) bool { had := find(marking, e.ID); return had == nil || !had.More || e.Count == Omega })
	}))]
}

func (s *system) indexReceivers(marking []Token) {
	for _, c := range s.waiting {
		c.waiting = c.waiting[:0]
	}
	s.waiting = s.waiting[:0]
	for _, e := range marking {
		for _, q := range s.tokens[e.ID].receivers {
			q.channel.waiting, s.waiting = append(q.channel.waiting, q), append(s.waiting, q.channel)
		}
	}
}

// An Observer is an environment that may leave some channels alone.
type Observer interface {
	calculus.Environment
	Takes(channel calculus.Name) bool
}

// Visible appends the visible moves that a state may have with an observer.
func (s *system) Visible(moves []Move, state State, o Observer) []Move {
	marking := s.AppendMarking(make([]Token, 0, 32), state)
	input := func(p calculus.Port) {
		for _, x := range o.Offers(p.Channel) {
			moves = append(moves, s.number(s.u.Receive(p, x)))
		}
	}
	for _, p := range s.inputs {
		input(p)
	}
	for _, e := range marking {
		t := s.tokens[e.ID]
		for _, p := range t.receivers {
			if !p.channel.hidden {
				input(p.Port)
			}
		}
		for _, p := range t.senders {
			if !p.channel.hidden && o.Takes(p.Channel) {
				moves = append(moves, s.number(s.u.Send(p.Port, o)))
			}
		}
	}
	s.u.Budget.Spend(len(s.inputs) + len(marking) + 2*len(moves))
	return moves
}

// Action returns the label of a move.
func (s *system) Action(m Move) calculus.Action { return s.rules[m].action }

// Reduce returns the state for molecules that the process has become, like [System.Run].
func (s *system) Reduce(p multiset.Multiset) (state State, confluent []Shortcut) {
	state = s.settle(s.normalise(s.expand(s.counted(p), 0)), &confluent)
	return state, confluent
}

// Open reports whether a state may have moves that are not known, such as those of a variable.
func (s *system) Open(state State) bool {
	s.scratch[0] = s.AppendMarking(s.scratch[0][:0], state)
	return slices.ContainsFunc(s.scratch[0], func(e Token) bool { return s.tokens[e.ID].opaque })
}

// Exact reports whether a state stands for one marking.
func (s *system) Exact(state State) bool {
	s.scratch[0] = s.AppendMarking(s.scratch[0][:0], state)
	return !slices.ContainsFunc(s.scratch[0], func(e Token) bool { return e.More })
}

// Must reports whether every marking that a state stands for has the move.
func (s *system) Must(state State, m Move) bool {
	s.scratch[0] = s.AppendMarking(s.scratch[0][:0], state)
	return s.has(s.scratch[0], m)
}

func (s *system) has(marking []Token, m Move) bool {
	needs := s.rules[m].needs
	for i, id := range needs {
		if e := find(marking, id); e == nil || e.Count == 0 || e.Count == 1 && i == 1 && needs[0] == id {
			return false
		}
	}
	return true
}

// After returns the state to which one of its moves leads.
func (s *system) After(state State, m Move) State {
	// A game asks for most moves twice, as a challenge and as an answer.
	if len(s.recent) < min(16*s.states.Len(), mostRecent) {
		s.recent = make([]transition, max(4*len(s.recent), 64))
	}
	slot := &s.recent[calculus.Mix(uint64(state), uint64(m))%uint64(len(s.recent))]
	if !slot.known || slot.from != state || slot.move != m {
		*slot = transition{state, m, s.after(state, m, nil), true}
	}
	return slot.to
}

type transition struct {
	from  State
	move  Move
	to    State
	known bool
}

const mostRecent = 1 << 20

// A Shortcut is a confluent move that was made once, or for ever.
type Shortcut struct {
	Move    Move
	Forever bool
}

func (s *system) after(state State, m Move, log *[]Shortcut) State {
	s.scratch[0] = s.AppendMarking(s.scratch[0][:0], state)
	return s.settle(s.fire(s.scratch[0], m, 1), log)
}

// fire makes a move once or, with Omega, for ever. It reuses the storage of the marking.
// An abundant token is used up only by the move that loses it.
func (s *system) fire(marking []Token, m Move, copies int32) []Token {
	put := s.put(m)
	needs := s.rules[m].needs
	for _, id := range needs {
		e := find(marking, id)
		switch {
		case !s.tokens[id].abundant || len(needs) == 1 && len(put) == 0 && s.rules[m].action.Direction == calculus.Silent:
			if e.Count > 0 {
				e.Count--
			}
		case e.Count == 0:
			e.Count = 1
		}
	}
	result := s.normalise(plus(s.scratch[1][:0], marking, put, copies))
	s.scratch[0], s.scratch[1] = result, marking
	return result
}

func (s *system) put(m Move) []Token {
	if s.rules[m].put == nil {
		put := s.expand(s.raw(m), 0)
		s.rules[m].put = append([]Token{}, put...)
	}
	return s.rules[m].put
}

// Drained returns the state in which each token with only a lower bound is gone, if permanent receivers can
// silently make nothing of it. They can then do so for any number of copies, one after the other.
func (s *system) Drained(state State) State {
	marking, tried := s.AppendMarking(nil, state), map[int32]bool{}
	room, most := len(marking)+longestChain, 0
	var stays func(e Token) bool
	stays = func(e Token) bool {
		t := s.tokens[e.ID]
		if !t.vanishes && !tried[e.ID] && len(tried) < most {
			tried[e.ID] = true
			t.vanishes = s.becomes(t, func(put []Token) bool { return !slices.ContainsFunc(put, stays) })
		}
		return !t.vanishes
	}
	marking = slices.DeleteFunc(marking, func(e Token) bool {
		// The search from each token ends, even where data makes ever new packets.
		most = len(tried) + room
		return e.More && !stays(e)
	})
	s.u.Budget.Spend(4 * len(tried))
	return s.settle(marking, nil)
}

// Flushes reports whether a move of a state is one in which a permanent receiver takes a packet that has only a lower bound.
func (s *system) Flushes(state State, m Move) bool {
	r := s.rules[m]
	if !s.weak || r.name.Kind != calculus.Between || !slices.Equal(r.needs, []int32{r.name.Sender.Molecule}) {
		return false
	}
	e := find(s.AppendMarking(nil, state), r.needs[0])
	return e != nil && e.More && s.tokens[e.ID].lone && find(s.raw(m), e.ID) == nil
}

// Flushed returns the state after a move that [System.Flushes], made once for each copy of its
// packet. Whatever their number, none is then left, and there is any number of what the move makes.
func (s *system) Flushed(state State, m Move) State {
	if !s.Flushes(state, m) {
		return state
	}
	marking := slices.DeleteFunc(s.AppendMarking(nil, state), func(e Token) bool { return e.ID == s.rules[m].needs[0] })
	for _, e := range s.raw(m) {
		marking = append(marking, Token{ID: e.ID, More: true})
	}
	return s.settle(s.normalise(sum(marking)), nil)
}

// Cases divides what a state stands for, by the first token that is there among those that need
// not be. Packets on visible channels come first or last.
func (s *system) Cases(state State, visibleFirst bool) (cases []State) {
	marking := s.AppendMarking(nil, state)
	for _, visible := range [...]bool{visibleFirst, !visibleFirst} {
		for i, e := range marking {
			if t := s.tokens[e.ID]; e.More && e.Count == 0 && visible == (t.lone && len(t.senders) == 1 && !t.senders[0].channel.hidden) {
				marking[i].Count = 1
				cases = append(cases, s.intern(s.normalise(slices.Clone(marking))))
				marking[i] = Token{ID: e.ID}
			}
		}
	}
	return append(cases, s.intern(s.normalise(marking)))
}
