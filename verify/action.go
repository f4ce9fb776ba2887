package verify

// An Action labels a transition.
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
		return a.Channel + " ◁ " + a.Value
	case Receiving:
		return a.Channel + " ▷ " + a.Value
	default:
		return "τ"
	}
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
