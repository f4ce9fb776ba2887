package verify

import "thornx/internal/explore/account"

// An Action labels a transition. Its value is spelt as an expression of the model.
type Action struct {
	Kind           ActionKind
	Channel, Value string
}

// An ActionKind tells silent, sending and receiving actions apart.
type ActionKind uint8

// The kinds of τ, a ◁ x and a ▷ x.
const (
	Silent ActionKind = iota
	Sending
	Receiving
)

func (a Action) account() account.Action {
	return account.Action{Kind: account.ActionKind(a.Kind), Channel: a.Channel, Value: a.Value}
}

// String spells the action as the paper does.
func (a Action) String() string { return a.account().String() }

// Atom spells the value as it stands after ◁: a negative number, or a constructor with fields, in parentheses.
func (a Action) Atom() string { return a.account().Atom() }

// Label spells the action as the labels of an LTS do.
func (a Action) Label() string { return a.account().Label() }
