package term

// This file says what the derived constructs are defined as.

// Halves returns the operands of a parallel composition, or those of the one
// that a ↔ b or ¤* a is defined as.
func (t *Term) Halves() (left, right *Term, ok bool) {
	switch t.Op {
	case Parallel:
		return t.Parts[0], Par(t.Parts[1:]...), true
	case TwoWay:
		return Link(Bridge, t.A, t.B), Link(Bridge, t.B, t.A), true
	case Duploser:
		return On(Loser, t.A), On(Duplicator, t.A), true
	default:
		return nil, nil, false
	}
}

// Targets returns the channels to which t distributes, if it is a distributor
// or is defined as one.
func (t *Term) Targets() (List, bool) {
	switch t.Op {
	case Distributor:
		return t.List, true
	case Bridge:
		return List{Items: []*Name{t.B}}, true
	case Loser:
		return List{}, true
	case Duplicator:
		return List{Items: []*Name{t.A, t.A}}, true
	default:
		return List{}, false
	}
}

// IsServer reports whether t is one repeating receiver.
func (t *Term) IsServer() bool {
	return t.Op == Repeat || t.Op == Distributor || t.Op == Bridge || t.Op == Loser || t.Op == Duplicator
}

// AsRepeat spells a distributor as the repeating receiver that it is defined to
// be, which binds value and, for a list variable, member. Other terms stay.
func (t *Term) AsRepeat(value, member *Name) *Term {
	targets, distributes := t.Targets()
	if !distributes {
		return t
	}
	return Input(Repeat, t.A, value, targets.ForEach(member, func(b *Name) *Term { return Link(Send, b, value) }))
}

// ForEach composes f of each member of l as ∏ is defined: f of each item, and
// then 𝟎 or, binding member, the ∏ over the rest.
func (l List) ForEach(member *Name, f func(*Name) *Term) *Term {
	parts := make([]*Term, len(l.Items), len(l.Items)+1)
	for i, item := range l.Items {
		parts[i] = f(item)
	}
	if l.Rest == nil {
		return Par(append(parts, Par())...)
	}
	rest := &Term{Op: General, Binders: []*Name{member}, List: List{Rest: l.Rest}, Parts: []*Term{f(member)}}
	return Par(append(parts, rest)...)
}

// Operands lists what t composes in parallel, in order, without grouping and 𝟎.
func (t *Term) Operands() []*Term { return t.appendOperands(nil) }

func (t *Term) appendOperands(operands []*Term) []*Term {
	switch t.Op {
	case Stop:
	case Parallel:
		for _, part := range t.Parts {
			operands = part.appendOperands(operands)
		}
	default:
		operands = append(operands, t)
	}
	return operands
}
