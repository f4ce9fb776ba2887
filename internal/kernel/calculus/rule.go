package calculus

import (
	"slices"

	"thornx/internal/base/multiset"
)

// A Direction tells silent, sending and receiving actions apart.
type Direction uint8

// The directions of τ, a ◁ x and a ▷ x.
const (
	Silent Direction = iota
	Out
	In
)

// An Action labels a move. The zero Action is τ.
type Action struct {
	Direction      Direction
	Channel, Value Name
}

// Label spells a as the labels of an LTS do.
func (u *Universe) Label(a Action) string {
	switch a.Direction {
	case Out:
		return "send(" + u.Text(a.Channel) + ", " + u.Text(a.Value) + ")"
	case In:
		return "receive(" + u.Text(a.Channel) + ", " + u.Text(a.Value) + ")"
	case Silent:
		return "tau"
	default:
		panic(Unknown(a.Direction))
	}
}

// An Arc says that a rule needs a token, and whether it leaves it there.
type Arc struct {
	ID   int32
	Keep bool
}

// A Rule is one way to move, as in a Petri net. Its tokens are the molecules of
// a process or the places of a ground net.
type Rule struct {
	Action Action
	// Needs has at most two arcs: a packet's comes before a receiver's.
	Needs []Arc
	Put   multiset.Multiset
	// Receiver is the receiver that takes a packet, if one does.
	Receiver Atom
	// Move names a rule of molecules. In a net it is zero.
	Move Move
}

// A Move names a rule of molecules by numbers alone, as a certificate does.
type Move struct {
	Kind MoveKind
	// Sender and Receiver are the atoms that take part, as far as the kind has them.
	Sender, Receiver Site
	// Value is the name that the observer sends or sees.
	Value Name
}

// A Site is an atom of a molecule, by its position.
type Site struct{ Molecule, Atom int32 }

// A MoveKind says who takes part in a move.
type MoveKind uint8

// A packet meets a receiver of its own molecule or of another, or leaves, or a receiver takes input.
const (
	Inside MoveKind = iota + 1
	Between
	Output
	Input
)

// Rule returns the rule that a move names, which must be one that [Universe.Moves] has
// yielded. It is for those who made the move: the kernel believes no such name.
func (u *Universe) Rule(move Move) *Rule {
	from, to := u.Molecule(move.Sender.Molecule), u.Molecule(move.Receiver.Molecule)
	sender, receiver := int(move.Sender.Atom), int(move.Receiver.Atom)
	switch move.Kind {
	case Inside:
		return from.moves.silent[slices.Index(from.moves.inside, [2]int{sender, receiver})]
	case Between:
		return u.meetings[[2]Site{move.Sender, move.Receiver}]
	case Output:
		return from.moves.visible[port{sender, move.Value}]
	case Input:
		return to.moves.visible[port{receiver, move.Value}]
	default:
		panic(Unknown(move.Kind))
	}
}

// Taken returns the tokens that r consumes.
func (r *Rule) Taken() multiset.Multiset {
	ids := make([]int32, 0, 2)
	for _, arc := range r.Needs {
		if !arc.Keep {
			ids = append(ids, arc.ID)
		}
	}
	return multiset.Of(ids...)
}

// Fire returns the tokens after r, which they must enable.
func (r *Rule) Fire(tokens multiset.Multiset) multiset.Multiset {
	after := tokens.Plus(r.Put)
	for _, arc := range r.Needs {
		if i := after.Index(arc.ID); !arc.Keep {
			if after[i].Count--; after[i].Count == 0 {
				after = slices.Delete(after, i, i+1)
			}
		}
	}
	return after
}

// After returns the process that p becomes by r.
func (u *Universe) After(p multiset.Multiset, r *Rule) multiset.Multiset {
	u.Budget.Pass(4 + len(p) + len(r.Put))
	return u.onceEach(r.Fire(p))
}
