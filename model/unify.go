package model

import (
	"slices"
	"strings"
)

// Every type is some number of channels around a shape, or channels without end.
// So a node and an offset name a type, and a tower of channels costs nothing.
// Unification solves equations x = y + k by union-find with offsets and path
// halving (Tarjan and van Leeuwen, JACM 1984), in amortised time O(log n) each. It
// joins two classes before their parts (Huet, 1976), and so ends on cyclic types.

// A level is the type of a node, within offset more channels.
type level struct{ node, offset int }

func (l level) carried() level { return level{l.node, l.offset - 1} }

// A class is what is known of nodes whose types are tied together.
type class struct {
	// floor is the offset of the lowest type in use. Unless a shape stands there,
	// it can sink, and in the end it is taken for a value.
	floor     int
	shape     *shape
	channel   *Name // the use as a channel that set the floor
	recursive bool
	single    bool // a name of the class stands where only data lets a list stand
}

// A shape is a type that is no channel, with the use that made it so.
type shape struct {
	kind   TypeKind
	origin origin
	name   string
	parts  []level
	at     Expr // perhaps a *Name, which saves a copy
}

// An origin is how a shape's place bears on it.
type origin uint8

const (
	used     origin = iota // it is used so
	declared               // its declaration says so
	tested                 // it is a predicate, of which the shape is the argument
	settled                // it is a name of the process that a formula is about
)

type node struct {
	parent level // itself, at a root
	class  class // at a root
}

type unifier struct {
	nodes   []node
	in      *inference
	written map[*Type]level
	clashed bool // an error was reported
}

func (u *unifier) fresh(c class) level {
	l := level{node: len(u.nodes)}
	u.nodes = push(u.nodes, node{parent: l, class: c})
	return l
}

// shaped returns a type that at is used as.
func (u *unifier) shaped(at Expr, kind TypeKind, parts ...level) level {
	return u.fresh(class{shape: &shape{kind: kind, parts: parts, at: at}})
}

// copy adds classes whose parts count from the first of them, and returns its node.
func (u *unifier) copy(classes []class) (base int) {
	base = len(u.nodes)
	for _, c := range classes {
		if c.shape != nil && len(c.shape.parts) > 0 {
			c.shape = c.shape.with(func(part level) level { return level{base + part.node, part.offset} })
		}
		u.fresh(c)
	}
	return base
}

func (s *shape) with(move func(level) level) *shape {
	moved := *s
	moved.parts = make([]level, len(s.parts))
	for i, part := range s.parts {
		moved.parts[i] = move(part)
	}
	return &moved
}

// known returns the level of a type that is written, or was worked out before.
func (u *unifier) known(t *Type, at *Name, from origin) level {
	t = u.in.model.Resolve(t)
	if l, ok := u.written[t]; ok {
		return l
	}
	l := u.fresh(class{})
	// Only a type with parts can be costly, or lead back to itself.
	if len(t.Parts) > 0 {
		if u.written == nil {
			u.written = map[*Type]level{}
		}
		u.written[t] = l
	}
	parts := make([]level, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = u.known(part, at, from)
	}
	if t.Kind == ChannelType {
		u.unify(at, l, level{parts[0].node, parts[0].offset + 1})
	} else {
		u.unify(at, l, u.fresh(class{shape: &shape{kind: t.Kind, origin: from, name: t.Name.Text, parts: parts, at: at}}))
	}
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

// shapeOf returns the shape of l, or nil if it is a channel or still open.
func (u *unifier) shapeOf(l level) *shape {
	if l, c := u.find(l); l.offset == c.floor {
		return c.shape
	}
	return nil
}

// sort returns the view of l that counts channels.
func (u *unifier) sort(l level) (s Sort) {
	if list := u.shapeOf(l); list != nil && list.kind == ListType {
		l, s.List = list.parts[0], true
	}
	l, c := u.find(l)
	if s.Level, s.Data = l.offset-c.floor, c.shape.isData(); c.recursive {
		s.Level = Recursive
	}
	return s
}

// channel makes l, the type of name, a channel, and returns the type it carries.
func (u *unifier) channel(name *Name, l level) level {
	l, c := u.find(l)
	switch {
	case c.recursive || l.offset > c.floor:
	case c.shape != nil:
		u.clashed = true
		u.explain(u.in.add(name.Pos, "%s is %s, but is used as a channel here", name.Text, c.describe(0)), c, 0, false)
		return u.fresh(class{})
	default:
		c.floor, c.channel = l.offset-1, name
	}
	return l.carried()
}

// unify makes has, the type of at, equal to wants, or reports the first conflict.
func (u *unifier) unify(at Expr, has, wants level) { u.join(at, "", has, wants) }

func (u *unifier) join(at Expr, part string, has, wants level) bool {
	has, a := u.find(has)
	wants, b := u.find(wants)
	x, y := has.offset-a.floor, wants.offset-b.floor
	s, t := a.shape, b.shape
	switch {
	case a == b && x == y:
		return true
	case s != nil && (b.recursive || y > x), t != nil && (a.recursive || x > y),
		s != nil && t != nil && (s.kind != t.kind || s.name != t.name || len(s.parts) != len(t.parts)):
		e := u.in.add(at.Place(), "%s%s is %s, but here it must be %s", part, quote(at), a.describe(x), b.describe(y))
		if u.explain(e, a, x, t.isData()); a != b {
			u.explain(e, b, y, s.isData())
		}
		u.clashed = true
		return false
	case a == b:
		a.recursive = true
		return true
	}
	// The class with the lower floor stays the root.
	if x > y {
		has, wants, a, b = wants, has, b, a
	}
	u.nodes[has.node].parent = level{wants.node, wants.offset - has.offset}
	b.recursive, b.single = b.recursive || a.recursive, b.single || a.single
	if b.shape == nil {
		b.shape = a.shape
	}
	if b.channel == nil {
		b.channel = a.channel
	}
	for i := 0; s != nil && t != nil && i < len(s.parts); i++ {
		if !u.join(at, "a part of ", s.parts[i], t.parts[i]) {
			return false
		}
	}
	return true
}

// finish reports each type that holds itself other than through a channel, and
// returns whether some type is more than a name or a plain list of names.
func (u *unifier) finish() (data bool) {
	const open, done = 1, 2
	var (
		state []uint8
		visit func(l level)
	)
	visit = func(l level) {
		l, c := u.find(l)
		s := c.shape
		switch {
		case s == nil || state[l.node] == done:
		case state[l.node] == open:
			u.in.add(s.at.Place(), "%s would have to be %s that holds itself; declare a type with constructors for that", quote(s.at), c.describe(0))
			c.shape = nil
		default:
			state[l.node] = open
			for _, part := range s.parts {
				if u.shapeOf(part) != nil {
					visit(part)
				}
			}
			state[l.node] = done
		}
	}
	for i := range u.nodes {
		n := &u.nodes[i]
		if s := n.class.shape; n.parent.node == i && s.isData() {
			if data = data || s.kind != ListType || n.class.single; state == nil {
				state = make([]uint8, len(u.nodes))
			}
			visit(n.parent)
		}
	}
	return data
}

func (s *shape) isData() bool { return s != nil && s.kind != ValueType }

// explain notes the use that made the type at a height above the floor what it is.
func (u *unifier) explain(e entry, c *class, height int, againstData bool) {
	s := c.shape
	if s == nil || height > 0 && againstData && c.channel != nil && s.origin == used && !s.isData() {
		if c.channel != nil {
			e.note(c.channel.Pos, "%s is used as a channel here", c.channel.Text)
		}
		return
	}
	at, text := s.at.Place(), quote(s.at)
	switch {
	case s.origin == declared:
		e.note(at, "%s is declared here", text)
	case s.origin == settled && s.kind == ValueType:
		e.note(at, "the process uses %s here, with opaque values; a channel declaration can say otherwise", text)
	case s.origin == settled:
		e.note(at, "the process uses %s here", text)
	case s.origin == tested && againstData:
		e.note(at, "%s is no declared function, so it is a predicate, which tests one opaque value", text)
	case s.origin == tested:
		e.note(at, "the predicate %s tests a value here", text)
	case s.kind != ValueType:
		e.note(at, "%s is used as %s here", text, c.describe(0))
	case at == e.err.Pos:
		e.note(u.in.values[text], "%s is declared as a value here", text)
	default:
		e.note(at, "the value %s is used here", text)
	}
}

// quote prints an expression for a message.
func quote(e Expr) string {
	const longest = 40
	if name, ok := e.(*Name); ok {
		return name.Text
	}
	text := []rune(FormatExpr(e, ASCII))
	if _, name := e.(Name); !name && len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}

// describe puts the type at a height above the floor into words.
func (c *class) describe(height int) string {
	const longest = 4
	one, many := "a value", "values"
	if c.shape != nil {
		one, many = c.shape.nouns()
	}
	switch {
	case c.recursive:
		return "a channel that carries its own sort"
	case height == 0:
		return one
	case height > longest:
		return "a channel of " + count(height-1, "level") + " of channels"
	case c.shape != nil:
		return "a channel" + strings.Repeat(" of channels", height-1) + " of " + many
	}
	return "a channel" + strings.Repeat(" of channels", height-1)
}

func (s *shape) nouns() (one, many string) {
	switch s.kind {
	case BoolType:
		return "a bool", "bools"
	case IntType:
		return "a number", "numbers"
	case ListType:
		return "a list", "lists"
	case TupleType:
		if len(s.parts) == 0 {
			return "the empty tuple", "empty tuples"
		}
		return "a tuple of " + count(len(s.parts), "item"), "tuples of " + count(len(s.parts), "item")
	case NamedType, VariableType:
		return "of type " + s.name, s.name
	case ValueType, ChannelType:
	}
	return "a value", "values"
}
