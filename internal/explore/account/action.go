package account

import "strings"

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

// String spells the action as the paper does.
func (a Action) String() string {
	switch a.Kind {
	case Sending:
		return a.Channel + " ◁ " + a.Atom()
	case Receiving:
		return a.Channel + " ▷ " + a.Atom()
	default:
		return "τ"
	}
}

// Atom spells the value as it stands after ◁: a negative number, or a constructor with fields, in parentheses.
func (a Action) Atom() string {
	if strings.HasPrefix(a.Value, "-") || strings.Contains(a.Value, " ") && !strings.ContainsAny(a.Value[:1], "([") {
		return "(" + a.Value + ")"
	}
	return a.Value
}

// Label spells the action as the labels of an LTS do.
func (a Action) Label() string {
	switch a.Kind {
	case Sending:
		return "send(" + a.Channel + ", " + a.Value + ")"
	case Receiving:
		return "receive(" + a.Channel + ", " + a.Value + ")"
	default:
		return "tau"
	}
}
