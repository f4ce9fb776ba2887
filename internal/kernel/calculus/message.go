package calculus

import (
	"encoding/binary"
	"slices"
)

// A message is a structured value that travels as one name, of the class [Message].
// A part never holds such a name, but its form and its leaves.
type message struct {
	form   *Form
	leaves []Name
}

// HasData reports whether the terms, or the sorts of their channels, have more than plain names.
func (u *Universe) HasData() bool { return u.data }

func (u *Universe) structure(n Name) *message {
	if n < 0 || len(u.messages) == 0 {
		return nil
	}
	return u.names[n].message
}

// pack returns the name of a form with the given leaves, or the one leaf if there is no form.
func (u *Universe) pack(f *Form, leaves []Name) Name {
	if f == nil || f.tree.Op == Leaf {
		return leaves[0]
	}
	key := binary.AppendUvarint(make([]byte, 0, 32), f.id)
	for _, leaf := range leaves {
		key = binary.AppendVarint(key, int64(leaf))
	}
	n, ok := u.messages[string(key)]
	if !ok {
		n = u.add(Info{Class: Message, message: &message{f, slices.Clone(leaves)}})
		u.messages[string(key)] = n
		u.stored += ruleWeight + 4*len(leaves)
	}
	return n
}

// Value takes a message apart. A plain name is a [Leaf].
func (u *Universe) Value(n Name) *Expr {
	if m := u.structure(n); m != nil {
		return m.form.fill(m.leaves, u.leaf)
	}
	return u.leaf(n)
}

// Leaves lists the names in a message from left to right. A plain name is its own leaf.
func (u *Universe) Leaves(n Name) []Name {
	if m := u.structure(n); m != nil {
		return slices.Clip(m.leaves)
	}
	return []Name{n}
}

// RenameValue replaces the leaves of a message, or a plain name, from left to right.
func (u *Universe) RenameValue(n Name, with func(Name) Name) Name {
	m := u.structure(n)
	if m == nil {
		return with(n)
	}
	return u.renamed(m.form, m.leaves, with)
}

func (u *Universe) renamed(f *Form, row []Name, with func(Name) Name) Name {
	leaves := make([]Name, 0, 8)
	for _, leaf := range row {
		leaves = append(leaves, with(leaf))
	}
	return u.pack(f, leaves)
}

// Message returns what a packet holds, in the locals of its surroundings.
func (u *Universe) Message(packet Atom) Name { return u.Sent(packet.Shape.Part, packet.name) }

// Sent returns what a sender sends, if that is a value, with its leaves renamed.
func (u *Universe) Sent(sender *Part, with func(Name) Name) Name {
	if sender.Form == nil {
		return with(sender.Names[1])
	}
	return u.renamed(sender.Form, sender.Names[1:], with)
}

// Sender returns the part that sends a message, or a plain name.
func (u *Universe) Sender(channel, value Name) *Part {
	if m := u.structure(value); m != nil {
		return &Part{Kind: Sender, Form: m.form, Names: append([]Name{channel}, m.leaves...)}
	}
	return &Part{Kind: Sender, Names: []Name{channel, value}}
}
