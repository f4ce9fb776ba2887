package verify

import (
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
	sc := s.scene()
	for i, a := range sc.atoms {
		if i == 0 || a.ID != sc.atoms[i-1].ID {
			pieces = append(pieces, a.Piece)
		}
	}
	return pieces, s.run.problem.U.Texts(sc.private)
}

// Effect tells which pieces the transition takes and makes. Of equal packets it takes the oldest.
func (t Transition) Effect() Effect {
	m := t.to.origin()
	var e Effect
	if m.sender != nil {
		e.Packet = m.sender.Piece
	}
	if t.Action.Kind != Silent {
		e.Packet.Term = t.Packet()
	}
	if m.receiver != nil {
		e.Receiver = new(m.receiver.Piece)
	}
	for _, a := range m.made {
		e.Made = append(e.Made, a.Piece)
	}
	return e
}

// Start returns the states in which the story of w begins. For a property, right is nil.
func (w *Witness) Start() (left, right *State) {
	states := append(startAll(w.problem, w.found.Systems[:]), nil)
	return states[0], states[1]
}
