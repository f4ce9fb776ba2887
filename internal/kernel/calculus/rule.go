package calculus

import "thornx/internal/base/multiset"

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
	default:
		return "tau"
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
	// Receiver is the receiver that takes a packet, if one does. Binders has the
	// binder of each local that its arguments name.
	Receiver Atom
	Binders  []Name
}

// Taken returns the tokens that r consumes.
func (r *Rule) Taken() multiset.Multiset {
	var ids []int32
	for _, arc := range r.Needs {
		if !arc.Keep {
			ids = append(ids, arc.ID)
		}
	}
	return multiset.Of(ids...)
}

// After returns the process that p becomes by r.
func (u *Universe) After(p multiset.Multiset, r *Rule) multiset.Multiset {
	return u.Compose(p.Minus(r.Taken()), r.Put)
}
