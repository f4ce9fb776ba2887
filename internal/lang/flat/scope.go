package flat

import (
	"fmt"
	"slices"
	"strings"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

// A role is what kind of binder brought a name into scope.
type role uint8

const (
	index     role = iota // it stands for a node, a number or a graph
	single                // it stands for one name
	private               // a restriction binds it, and the whole family of that stem
	parameter             // it stands for what a call passes: a name, a list or a family
)

// A binding is a name in scope.
type binding struct {
	name   model.Name
	role   role
	hidden *binding
	serial int // greater for a binder further in

	value string // of an index

	plain   bool      // it is used without indices
	members []*member // that are used, in order
	used    map[*member]bool
}

// A listed restriction names the members that it binds.
type listed struct {
	at     model.Name
	serial int
	// links is the graph over whose links it ranges, or "". It then has to bind
	// each member that is used, or a link that the graph lacks would be public.
	links string
	arity int
}

// A scope writes out the body of one definition, or the terms of one claim.
type scope struct {
	*writer
	silent  bool
	bound   map[string]*binding
	indices []*binding
	serial  int
	// byMember and byStem hold the innermost listed restrictions.
	byMember map[*member]*listed
	byStem   map[string]*listed
	// globals holds a use of each family that is global here or in a callee.
	globals map[string]model.Name
	buffer  []byte
}

func (w *writer) newScope() *scope { return &scope{writer: w} }

// bind brings a name into scope until [scope.unbind].
func (s *scope) bind(name model.Name, r role) *binding {
	if s.bound == nil {
		s.bound = map[string]*binding{}
	}
	s.serial++
	b := &binding{name: name, role: r, hidden: s.bound[name.Text], serial: s.serial}
	if s.bound[name.Text] = b; r == index {
		s.indices = append(s.indices, b)
	}
	return b
}

func (s *scope) unbind(b *binding) {
	if s.bound[b.name.Text] = b.hidden; b.role == index {
		s.indices = s.indices[:len(s.indices)-1]
	}
}

// name returns the plain name of a use.
func (s *scope) name(n syntax.Name) model.Name {
	if !s.indexed {
		return n.Name
	}
	if len(n.Indices) > 0 {
		return s.use(n.Name, s.member(n, ""))
	}
	s.spend(1)
	if b := s.bound[n.Text]; b != nil {
		if b.plain = true; b.role == index {
			s.failf(n.Pos, "%s is an index, but here it must be a name; make one of it, as in v{%[1]s}, or pass it in braces, as in node{%[1]s}", n.Text)
		}
	}
	return n.Name
}

// member returns the member that n stands for, with more indices after its own.
func (s *scope) member(n syntax.Name, more string) *member {
	s.buffer = s.buffer[:0]
	for _, x := range n.Indices {
		s.buffer = append(append(s.buffer, ','), s.inName(x)...)
	}
	s.buffer = append(s.buffer, more...)
	s.spend(1 + (len(n.Text)+len(s.buffer))/bytesPerName)
	return s.names.member(n.Text, s.buffer)
}

// use finds the binder of a member that is used at a place.
func (s *scope) use(at model.Name, m *member) model.Name {
	b, l := s.bound[m.stem], s.byMember[m]
	inner := func(l *listed) bool { return l != nil && (b == nil || l.serial > b.serial) }
	switch near := s.byStem[m.stem]; {
	case inner(l):
	case inner(near) && near.links != "" && near.arity == strings.Count(m.indices, ","):
		s.fail(at.Pos, func() string {
			return fmt.Sprintf("%s would be public, as it is not among the channels that are restricted for the links of %s", m, near.links)
		}, note(near.at, "%s is restricted here"))
	case b == nil:
		if s.global(at); !m.free {
			m.free, s.free[m.stem] = true, append(s.free[m.stem], m)
		}
	case b.role == index || b.role == single:
		s.fail(at.Pos, func() string { return m.stem + " takes no indices, as it stands for a single name or index" }, note(b.name, "%s is bound here"))
	case !b.used[m]:
		if b.used == nil {
			b.used = map[*member]bool{}
		}
		b.used[m], b.members = true, append(b.members, m)
	}
	return model.Name{Text: m.text, Pos: at.Pos}
}

func (s *scope) global(family model.Name) {
	if _, known := s.globals[family.Text]; !known {
		if s.globals == nil {
			s.globals = map[string]model.Name{}
		}
		s.globals[family.Text] = family
	}
}

// expansion returns what a binder or parameter binds: itself, if it is used so
// or keep is set and nothing is used, and then its members.
func (b *binding) expansion(names []model.Name, keep bool) []model.Name {
	if b.plain = b.plain || keep && len(b.members) == 0; b.plain {
		names = append(names, b.name)
	}
	names = slices.Grow(names, len(b.members))
	for _, m := range b.members {
		names = append(names, model.Name{Text: m.text, Pos: b.name.Pos})
	}
	b.used = nil
	return names
}
