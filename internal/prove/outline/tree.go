package outline

import (
	"slices"

	"thornx/internal/term"
)

// A Tree is a term taken apart at each ∥, as the transition rules take it apart.
// A transition is that of a leaf, or a communication between the two operands of
// a node, so a proof that visits all of these misses none.
type Tree struct {
	Term *term.Term
	Powers
	// Left and Right are nil at a leaf.
	Left, Right *Tree
	// Move is that of a leaf which is a sender or a receiver.
	Move *Move
}

// A Move is the first action of one sender or receiver in a parallel composition.
type Move struct {
	Actor *term.Term
	// Path leads from the whole composition down to the actor.
	Path []Fork
	// Answer is nil if none was found.
	Answer *Answer
}

// A Fork is a parallel composition, seen from one of its operands.
type Fork struct {
	Whole, Sibling *term.Term
	OnLeft         bool
}

func newTree(t *term.Term, path []Fork) *Tree {
	tree := &Tree{Term: t, Powers: PowersOf(t)}
	switch {
	case t.Op == term.Parallel:
		left, right, _ := t.Halves()
		tree.Left = newTree(left, slices.Concat(path, []Fork{{t, right, true}}))
		tree.Right = newTree(right, slices.Concat(path, []Fork{{t, left, false}}))
	case t.IsServer() || t.Op == term.Send || t.Op == term.Receive:
		tree.Move = &Move{Actor: t, Path: path}
	}
	return tree
}

// Top takes a term apart once, and finds no moves. It need not be expanded, so
// this serves for terms of any size. The names in the tree may be a definition's.
func Top(t *term.Term) *Tree {
	for t.Op == term.Call {
		t = t.Definition.Body
	}
	tree := &Tree{Term: t, Powers: PowersOf(t)}
	if t.Op == term.Parallel {
		left, right, _ := t.Halves()
		tree.Left, tree.Right = &Tree{Powers: PowersOf(left)}, &Tree{Powers: PowersOf(right)}
	}
	return tree
}

// Moves lists the moves of the leaves in order.
func (t *Tree) Moves() []*Move {
	switch {
	case t.Left != nil:
		return append(t.Left.Moves(), t.Right.Moves()...)
	case t.Move != nil:
		return []*Move{t.Move}
	default:
		return nil
	}
}

// Plain reports whether each leaf is a sender, a receiver or 𝟎. Then [Tree.Moves]
// has all the visible moves.
func (t *Tree) Plain() bool {
	if t.Left != nil {
		return t.Left.Plain() && t.Right.Plain()
	}
	return t.Move != nil || t.Term != nil && t.Term.Op == term.Stop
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

// Unfold replaces each a ↔ b and ¤* a in an expanded term by its two halves.
func Unfold(t *term.Term) *term.Term {
	if left, right, ok := t.Halves(); ok && t.Op != term.Parallel {
		return term.Par(left, right)
	}
	result := *t
	result.Parts = make([]*term.Term, len(t.Parts))
	for i, part := range t.Parts {
		result.Parts[i] = Unfold(part)
	}
	return &result
}
