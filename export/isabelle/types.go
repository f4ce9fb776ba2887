package isabelle

import (
	"strings"

	"thornx/internal/term"
)

// A name is one binding of a channel, a value, a list or a process variable.
type name struct {
	request
	source *term.Name
	ident  string
	typ    holType
	// params are the parameters of a process variable.
	params []*name

	// The rest serves inference.
	declared bool
	uses     usage
	holds    content
	from, to []flow
	// memberOf is the list over which a binder of ∏ ranges, if it is just a name.
	memberOf *name
}

type list struct {
	items []*name
	rest  *name
}

// A holType is chan or val, a family of these, or a list of either.
type holType struct {
	channel, plain, list bool
	// generic marks an unused parameter that takes both names and lists.
	generic bool
}

var (
	channelFamily = holType{channel: true}
	valueFamily   = holType{}
	plainChannel  = holType{channel: true, plain: true}
	plainValue    = holType{plain: true}
)

func (t holType) String() string {
	s := "val"
	if t.channel {
		s = "chan"
	}
	if !t.plain {
		s += " family"
	}
	if t.list {
		s += " list"
	}
	return s
}

func (t holType) member() holType {
	t.list = false
	return t
}

// typeName returns the type of a name that is not generic.
func (n *name) typeName() string {
	if n.role == predicateRole {
		return `val \<Rightarrow> bool`
	}
	if n.role != variableRole {
		return n.typ.String()
	}
	var b strings.Builder
	for _, p := range n.params {
		b.WriteString(p.typ.String() + ` \<Rightarrow> `)
	}
	return b.String() + "process family"
}

// A usage is a set of ways in which a name, or the members of a list, are used.
type usage uint8

const (
	asChannel usage = 1 << iota
	// asData is being sent, compared or given to a process variable.
	asData
	// unboxed is a place for a plain chan or val, where no family can stand.
	unboxed
	asList
)

// A content is a set of things that a name may be bound to.
type content uint8

const (
	channels content = 1 << iota
	values
	singles
	lists
)

// A flow passes a name to a parameter or a binder: whole, or member by member.
type flow struct {
	other *name
	whole bool
}

func (n *name) pass(to *name, whole bool) {
	n.to = append(n.to, flow{to, whole})
	to.from = append(to.from, flow{n, whole})
}

func (l list) passMembers(to *name) {
	for _, item := range l.items {
		item.pass(to, false)
	}
	if l.rest != nil {
		l.rest.pass(to, false)
	}
}

// declare fixes the type of a name to which nothing is passed. It may still
// have to become plain.
func (n *name) declare(t holType) { n.typ, n.declared = t, true }

// inferTypes gives each name a type, in time linear in the number of flows.
//
// Upstream has one type of channels and one of values, so sorts and their
// polymorphism come down to where to encode and decode. Decoding loses what is
// no encoded channel, so a received value is decoded only to serve as a channel:
// a parameter that may get one, and also sends it on, is a value.
func inferTypes(names []*name) {
	spread(names, func(n *name) []flow { return n.from }, func(n *name, f flow) bool {
		before := f.other.uses
		if f.whole {
			f.other.uses |= n.uses
		} else {
			f.other.uses |= n.uses &^ asList
		}
		return f.other.uses != before
	})
	for _, n := range names {
		n.holds |= n.ownContent()
	}
	spread(names, func(n *name) []flow { return n.to }, func(n *name, f flow) bool {
		before := f.other.holds
		if f.whole {
			f.other.holds |= n.holds
		} else {
			f.other.holds |= n.holds & (channels | values)
		}
		return f.other.holds != before
	})
	for _, n := range names {
		n.typ = n.inferredType()
	}
	for _, n := range names {
		if n.memberOf != nil {
			n.typ = n.memberOf.typ.member()
		}
	}
}

// spread pushes facts along flows until push reports no change.
func spread(names []*name, flows func(*name) []flow, push func(*name, flow) bool) {
	work := append([]*name(nil), names...)
	for len(work) > 0 {
		n := work[len(work)-1]
		work = work[:len(work)-1]
		for _, f := range flows(n) {
			if push(n, f) {
				work = append(work, f.other)
			}
		}
	}
}

// ownContent is what n holds whatever is passed to it.
func (n *name) ownContent() content {
	var c content
	switch {
	case n.declared && n.typ.channel, !n.declared && n.uses&asChannel != 0:
		c = channels
	case len(n.from) == 0:
		c = values
	}
	getsWhole := n.holds&lists != 0
	for _, f := range n.from {
		getsWhole = getsWhole || f.whole
	}
	switch {
	case n.uses&asList != 0 || n.typ.list:
		c |= lists
	case !getsWhole:
		c |= singles
	}
	return c
}

func (n *name) inferredType() holType {
	t := n.typ
	t.plain = t.plain || n.uses&unboxed != 0
	t.list = n.holds&lists != 0
	t.generic = t.list && n.holds&singles != 0
	if !n.declared {
		t.channel = n.holds&values == 0 || n.uses&(asChannel|asData) == asChannel
	}
	return t
}
