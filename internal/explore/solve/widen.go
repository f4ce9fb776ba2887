package solve

import (
	"slices"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// A Widener keeps the closed sets of a formula's arena finite, or small. It offers
// states in which some counts are only lower bounds, the widest first.
type Widener interface {
	// Widen returns the offer with the given number for a universal node, or n to pass. It reports
	// false past the last, and then returns [game.Lost] if the node is to be given up.
	Widen(s *Solver, n game.Node, number int) (cover game.Node, more bool)
	Forget()
}

// Acceleration leaves open the counts that have grown since an earlier node of the same
// play, which has no more of anything (Karp and Miller, JCSS 3, 1969).
type Acceleration struct {
	System reduced.System
	// marking and earlier are storage.
	marking, earlier []reduced.Token
}

// floors are the lower bounds that are tried, and ancestors is how far back a node is compared.
var floors = [...]int32{0, 1, 2, 4, 8, 32}

const ancestors = 64

// Forget implements [Widener].
func (*Acceleration) Forget() {}

// Widen implements [Widener].
func (w *Acceleration) Widen(s *Solver, n game.Node, number int) (game.Node, bool) {
	a := s.Arena
	if number >= len(floors) || a.Phase(n) < 0 || !a.Moving(n) {
		return n, false
	}
	w.marking = w.System.AppendMarking(w.marking[:0], a.State(n, 0))
	if !slices.ContainsFunc(w.marking, func(e reduced.Token) bool { return e.More || e.Count > 1 }) {
		return n, false
	}
	for at, i := n, 0; at != s.root && i < ancestors; i++ {
		if at = s.at(at).parent; a.Phase(at) != a.Phase(n) || s.at(at).cover != 0 {
			continue
		}
		w.earlier = w.System.AppendMarking(w.earlier[:0], a.State(at, 0))
		if s.own += len(w.earlier); below(w.earlier, w.marking) {
			for k := range w.marking {
				e := &w.marking[k]
				e.More = e.More || e.Count > count(w.earlier, e.ID).Count && e.Count > 1
			}
		}
	}
	open := false
	for k := range w.marking {
		if e := &w.marking[k]; e.More {
			e.Count, open = min(e.Count, floors[number]), true
		}
	}
	// A cover keeps the lower bounds that it was made with.
	if !open || s.at(s.at(n).parent).cover == n {
		return n, false
	}
	state, err := w.System.Enter(w.marking)
	if err != nil || !w.System.Covers(state, a.State(n, 0)) || state == a.State(n, 0) {
		return n, false
	}
	return a.At(n, state), true
}

func count(marking []reduced.Token, id int32) reduced.Token {
	if i, ok := slices.BinarySearchFunc(marking, id, func(e reduced.Token, id int32) int { return int(e.ID - id) }); ok {
		return marking[i]
	}
	return reduced.Token{}
}

func below(a, b []reduced.Token) bool {
	return !slices.ContainsFunc(a, func(e reduced.Token) bool {
		f := count(b, e.ID)
		return !f.More && f.Count != reduced.Omega && (e.More || e.Count == reduced.Omega || e.Count > f.Count)
	})
}

// Outbox leaves open how many there are of each packet that has ever been seen waiting to leave.
// A protocol that is finite but for those then has about as many nodes as it has other states.
type Outbox struct {
	System reduced.System
	seen   []reduced.Token
}

// Forget implements [Widener].
func (w *Outbox) Forget() {}

// Widen implements [Widener].
func (w *Outbox) Widen(s *Solver, n game.Node, number int) (game.Node, bool) {
	a := s.Arena
	if number > 0 || a.Phase(n) < 0 || !a.Moving(n) || s.at(s.at(n).parent).cover == n {
		return n, false
	}
	marking := w.System.AppendMarking(nil, a.State(n, 0))
	rest := slices.DeleteFunc(slices.Clone(marking), func(e reduced.Token) bool {
		if e.Count == reduced.Omega || !w.System.Leaves(e.ID) {
			return false
		}
		if open := (reduced.Token{ID: e.ID, More: true}); !slices.Contains(w.seen, open) && len(w.seen) < largestOutbox {
			w.seen = append(w.seen, open)
		}
		return true
	})
	if len(rest) == len(marking) {
		return n, false
	}
	state, err := w.System.Enter(append(rest, w.seen...))
	if err != nil || !w.System.Covers(state, a.State(n, 0)) {
		return n, false
	}
	return a.At(n, state), true
}

// largestOutbox bounds the kinds of packet, which may never end.
const largestOutbox = 256
