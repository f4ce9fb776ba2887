package thy

import (
	"strings"

	"thornx/internal/term"
)

// A Name is one binding of a channel, a value, a list or a process variable.
type Name struct {
	request
	source *term.Name
	Ident  string
	Typ    holType
	// Params are the parameters of a process variable.
	Params []*Name

	// The rest serves inference.
	declared bool
	Uses     usage
	holds    content
	from, to []flow
	// memberOf is the list over which a binder of ∏ ranges, if it is just a name.
	memberOf *Name
}

// A List is some names, and then those of a list variable unless that is nil.
type List struct {
	items []*Name
	rest  *Name
}

// A holType is chan or val, a family of these, or a list of either.
type holType struct {
	Channel, Plain, List bool
	// generic marks an unused parameter that takes both names and lists.
	generic bool
}

// The types of single names.
var (
	ChannelFamily = holType{Channel: true}
	ValueFamily   = holType{}
	plainChannel  = holType{Channel: true, Plain: true}
	plainValue    = holType{Plain: true}
)

func (t holType) String() string {
	s := "val"
	if t.Channel {
		s = "chan"
	}
	if !t.Plain {
		s += " family"
	}
	if t.List {
		s += " list"
	}
	return s
}

func (t holType) member() holType {
	t.List = false
	return t
}

// typeName returns the type of a name that is not generic.
func (n *Name) typeName() string {
	if n.Role == PredicateRole {
		return `val \<Rightarrow> bool`
	}
	if n.Role != variableRole {
		return n.Typ.String()
	}
	var b strings.Builder
	for _, p := range n.Params {
		b.WriteString(p.Typ.String() + ` \<Rightarrow> `)
	}
	return b.String() + "process family"
}

// A usage is a set of ways in which a name, or the members of a list, are used.
type usage uint8

const (
	asChannel usage = 1 << iota
	// AsData is being sent, compared or given to a process variable.
	AsData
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
	other *Name
	whole bool
}

func (n *Name) pass(to *Name, whole bool) {
	n.to = append(n.to, flow{to, whole})
	to.from = append(to.from, flow{n, whole})
}

func (l List) passMembers(to *Name) {
	for _, item := range l.items {
		item.pass(to, false)
	}
	if l.rest != nil {
		l.rest.pass(to, false)
	}
}

// declare fixes the type of a name to which nothing is passed. It may still
// have to become plain.
func (n *Name) declare(t holType) { n.Typ, n.declared = t, true }

// inferTypes gives each name a type, in time linear in the number of flows.
//
// Upstream has one type of channels and one of values, so sorts and their
// polymorphism come down to where to encode and decode. Decoding loses what is
// no encoded channel, so a received value is decoded only to serve as a channel:
// a parameter that may get one, and also sends it on, is a value.
func inferTypes(names []*Name) {
	spread(names, func(n *Name) []flow { return n.from }, func(n *Name, f flow) bool {
		before := f.other.Uses
		if f.whole {
			f.other.Uses |= n.Uses
		} else {
			f.other.Uses |= n.Uses &^ asList
		}
		return f.other.Uses != before
	})
	for _, n := range names {
		n.holds |= n.ownContent()
	}
	spread(names, func(n *Name) []flow { return n.to }, func(n *Name, f flow) bool {
		before := f.other.holds
		if f.whole {
			f.other.holds |= n.holds
		} else {
			f.other.holds |= n.holds & (channels | values)
		}
		return f.other.holds != before
	})
	for _, n := range names {
		n.Typ = n.inferredType()
	}
	for _, n := range names {
		if n.memberOf != nil {
			n.Typ = n.memberOf.Typ.member()
		}
	}
}

// spread pushes facts along flows until push reports no change.
func spread(names []*Name, flows func(*Name) []flow, push func(*Name, flow) bool) {
	work := append([]*Name(nil), names...)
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
func (n *Name) ownContent() content {
	var c content
	switch {
	case n.declared && n.Typ.Channel, !n.declared && n.Uses&asChannel != 0:
		c = channels
	case len(n.from) == 0:
		c = values
	}
	getsWhole := n.holds&lists != 0
	for _, f := range n.from {
		getsWhole = getsWhole || f.whole
	}
	switch {
	case n.Uses&asList != 0 || n.Typ.List:
		c |= lists
	case !getsWhole:
		c |= singles
	}
	return c
}

func (n *Name) inferredType() holType {
	t := n.Typ
	t.Plain = t.Plain || n.Uses&unboxed != 0
	t.List = n.holds&lists != 0
	t.generic = t.List && n.holds&singles != 0
	if !n.declared {
		t.Channel = n.holds&values == 0 || n.Uses&(asChannel|AsData) == asChannel
	}
	return t
}

// IsName reports whether n is neither a process variable nor a predicate.
func (n *Name) IsName() bool { return n.Role != variableRole && n.Role != PredicateRole }
