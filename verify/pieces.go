package verify

import (
	"thornx/internal/explore/stepping"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A Piece is a packet or a receiver of a [State]. Unlike the parts of
// [State.Term], pieces keep their identity and their private names along a run.
type Piece struct {
	// ID counts pieces in the order in which the run made them.
	ID int
	// Term is a [model.Send], or a receiver as it was written.
	Term model.Term
	// Root is the ID of the piece of the first state from which this one
	// descends, and Call the innermost call in which that was written, or nil.
	Root int
	Call *Call
	Role Role
}

// A Call is one of a definition, within the call Outer unless that is nil.
type Call struct {
	Name  string
	Args  []string
	Outer *Call
}

// A Role says what a piece is there for.
type Role uint8

const (
	// Written pieces stand in the model as they are.
	Written Role = iota
	// Choosing pieces make up an internal choice.
	Choosing
	// Recurring pieces are calls of recursive definitions, and the receivers that run them.
	Recurring
)

// An Effect is what a transition does to the pieces of a state.
type Effect struct {
	// Packet is the one that enters, leaves or is passed on. One that enters has no ID.
	Packet Piece
	// Receiver takes the packet. It is nil for a sending.
	Receiver *Piece
	// Made holds what the receiver starts.
	Made []Piece
}

// Pieces returns the pieces of s, the oldest first, and their private channels.
func (s *State) Pieces() (pieces []Piece, private []string) {
	own, private := s.at.Pieces()
	return each(own, s.piece), private
}

// Effect tells which pieces the transition takes and makes. Of equal packets it takes the oldest.
func (t Transition) Effect() Effect {
	sender, receiver, made := t.to.at.Effect()
	e := Effect{Made: each(made, t.to.piece)}
	if sender != nil {
		e.Packet = t.to.piece(*sender)
	}
	if t.Action.Kind != Silent {
		e.Packet.Term = t.Packet()
	}
	if receiver != nil {
		e.Receiver = new(t.to.piece(*receiver))
	}
	return e
}

func (s *State) piece(p stepping.Piece) Piece {
	return Piece{p.ID, p.Term, p.Root, s.call(p.Call), Role(p.Role)}
}

func (s *State) call(c *calculus.Call) *Call {
	if c != nil && s.calls[c] == nil {
		s.calls[c] = &Call{c.Name, c.Args, s.call(c.Outer)}
	}
	return s.calls[c]
}

// Start returns the states in which the story of w begins. For a property, right is nil.
func (w *Witness) Start() (left, right *State) {
	states := append(startAll(w.problem, w.found.Systems[:]), nil)
	return states[0], states[1]
}
