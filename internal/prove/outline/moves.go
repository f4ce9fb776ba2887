package outline

import (
	"slices"

	"thornx/internal/term"
)

// A Move is the first action of one sender or receiver in a parallel composition.
type Move struct {
	Actor *term.Term
	// Path leads from the whole composition down to the actor.
	Path []Fork
	// Answer is nil unless the actor is a server whose input the other side can
	// answer within the claimed pair.
	Answer *Answer
	// Mirror, unless nil, is a move of the other side with the same action, whose
	// target differs only by the structural laws.
	Mirror *Move
}

// A Fork is a parallel composition, seen from one of its operands.
type Fork struct {
	Sibling *term.Term
	OnLeft  bool
}

// MovesOf lists the visible moves of an expanded term. The list is complete unless
// a part is a restriction, a condition or depends on a variable.
func MovesOf(t *term.Term, path ...Fork) (moves []*Move, complete bool) {
	if left, right, ok := t.Halves(); ok {
		l, leftComplete := MovesOf(left, slices.Concat(path, []Fork{{right, true}})...)
		r, rightComplete := MovesOf(right, slices.Concat(path, []Fork{{left, false}})...)
		return append(l, r...), leftComplete && rightComplete
	}
	if t.IsServer() || t.Op == term.Send || t.Op == term.Receive {
		return []*Move{{Actor: t, Path: path}}, true
	}
	return nil, t.Op == term.Stop
}

// Target returns what the whole composition becomes by m, if an input is of value.
func (m *Move) Target(value *term.Name) *term.Term {
	t := term.Par()
	if m.Actor.Op != term.Send {
		t = Residue(m.Actor, value)
	}
	if m.Actor.IsServer() {
		t = term.Par(t, m.Actor)
	}
	for _, fork := range slices.Backward(m.Path) {
		if fork.OnLeft {
			t = term.Par(t, fork.Sibling)
		} else {
			t = term.Par(fork.Sibling, t)
		}
	}
	return t
}

// Residue returns what a receiver makes of a value.
func Residue(receiver *term.Term, value *term.Name) *term.Term {
	r := receiver.AsRepeat(value, &term.Name{Text: "B"})
	return term.Replace(r.Parts[0], r.Binders[0], value)
}
