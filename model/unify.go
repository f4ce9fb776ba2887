package model

import (
	"slices"
	"strings"
)

// A channel carries one name, so a sort is a number: 0 for values, n+1 for
// channels that carry n, and infinity for every recursive sort. Unification then
// solves equations x = y + k, by union-find with offsets and path halving
// (Tarjan and van Leeuwen, JACM 1984), in amortised time O(log n) each.

// A level is the sort of a node, plus an offset.
type level struct{ node, offset int }

func (l level) carried() level { return level{l.node, l.offset - 1} }

// A class is what is known of nodes whose sorts are tied together.
type class struct {
	// floor is the offset of the lowest sort in use. No sort is below 0, and
	// the floor is taken as 0 in the end.
	floor     int
	recursive bool
	value     *Name // a use of a declared value, which pins the floor at 0
	channel   *Name // the use as a channel that set the floor
}

type node struct {
	parent level // itself, at a root
	class  class // at a root
}

type unifier struct {
	nodes []node
	in    *inference
}

func (u *unifier) fresh(c class) level {
	l := level{node: len(u.nodes)}
	u.nodes = push(u.nodes, node{parent: l, class: c})
	return l
}

// push is append, but doubles a long slice too, which saves most of the copying.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// find returns l as an offset from its root, and the root's class.
func (u *unifier) find(l level) (level, *class) {
	for {
		n := &u.nodes[l.node]
		if n.parent.node == l.node {
			return l, &n.class
		}
		above := u.nodes[n.parent.node].parent
		n.parent = level{above.node, n.parent.offset + above.offset}
		l = level{n.parent.node, l.offset + n.parent.offset}
	}
}

// sort returns the least sort that l can have.
func (u *unifier) sort(l level) int {
	l, c := u.find(l)
	if c.recursive {
		return Recursive
	}
	return l.offset - c.floor
}

// channel makes l, the sort of name, a channel, and returns the sort it carries.
func (u *unifier) channel(name *Name, l level) level {
	l, c := u.find(l)
	switch {
	case c.recursive || l.offset > c.floor:
	case c.value != nil:
		u.explain(u.in.add(name.Pos, "%s is a value, but is used as a channel here", name.Text), c)
		return u.fresh(class{})
	default:
		c.floor, c.channel = l.offset-1, name
	}
	return l.carried()
}

// unify makes has, the sort of name, equal to wants. On a conflict it reports
// an error and changes nothing.
func (u *unifier) unify(name *Name, has, wants level) {
	has, a := u.find(has)
	wants, b := u.find(wants)
	x, y := has.offset-a.floor, wants.offset-b.floor
	switch {
	case a == b && x == y:
	case a.value != nil && (b.recursive || y > x), b.value != nil && (a.recursive || x > y):
		e := u.in.add(name.Pos, "%s is %s, but here it must be %s", name.Text, a.describe(x), b.describe(y))
		u.explain(e, a)
		if a != b {
			u.explain(e, b)
		}
	case a == b:
		a.recursive = true
	default:
		// The class with the lower floor stays the root.
		if x > y {
			has, wants, a, b = wants, has, b, a
		}
		u.nodes[has.node].parent = level{wants.node, wants.offset - has.offset}
		b.recursive = b.recursive || a.recursive
		if b.value == nil {
			b.value = a.value
		}
		if b.channel == nil {
			b.channel = a.channel
		}
	}
}

// explain notes the use that made a class what it is.
func (u *unifier) explain(e entry, c *class) {
	switch {
	case c.value != nil && c.value.Pos == e.err.Pos:
		e.note(u.in.values[c.value.Text], "%s is declared as a value here", c.value.Text)
	case c.value != nil:
		e.note(c.value.Pos, "the value %s is used here", c.value.Text)
	case c.channel != nil:
		e.note(c.channel.Pos, "%s is used as a channel here", c.channel.Text)
	}
}

// describe puts the sort at a height above the floor into words.
func (c *class) describe(height int) string {
	const longest = 4
	switch {
	case c.recursive:
		return "a channel that carries its own sort"
	case height == 0:
		return "a value"
	case height > longest:
		return "a channel of " + count(height-1, "level") + " of channels"
	case c.value != nil:
		return "a channel" + strings.Repeat(" of channels", height-1) + " of values"
	}
	return "a channel" + strings.Repeat(" of channels", height-1)
}
