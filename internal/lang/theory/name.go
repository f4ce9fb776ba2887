package theory

import (
	"cmp"
	"strings"

	"thornx/model"
)

// A name is a channel, a value, a list, a process variable or a predicate of the model.
type name struct {
	text   string
	origin origin
	shape  shape
	// typ is its type in Isabelle or, for a list, that of its members.
	typ  holType
	uses usage
	// source is the variable as it stands in the theory.
	source *variable
	// hidden is the bound name of the same text that this one hides.
	hidden *name
	// arity is the number of arguments of a process variable, and firstPeers
	// the index of the translator's group for the first of them.
	arity, firstPeers int
	listed            bool
}

type origin uint8

const (
	free origin = iota
	literal
	bound
)

// A shape is what a name has been used as.
type shape uint8

const (
	unused shape = iota
	// passed is a single name or a list: it was only given to a process.
	passed
	single
	list
	process
	predicate
)

// A usage records what is done with a name, here and in the definitions that get it.
type usage uint8

const (
	sent usage = 1 << iota
	compared
	encoded
	decoded
	// judged is being given to a predicate.
	judged
	// typed is a place whose type is fixed, unlike those of the overloaded operators.
	typed
)

// An expectation is what a place in a term asks of the name in it.
type expectation struct {
	typ   holType
	shape shape
	uses  usage
}

var (
	aChannel = expectation{typ: chanFamily, shape: single}
	// aTypedChannel is an operand of the communication language.
	aTypedChannel = expectation{typ: chanFamily, shape: single, uses: typed}
	aValue        = expectation{typ: valFamily, shape: single, uses: sent}
)

// expectation returns what must hold of a name that is put in place of n.
func (n *name) expectation() expectation {
	typ := n.typ
	typ.list = false
	return expectation{typ, max(n.shape, passed), n.uses}
}

// name translates a channel or a value. Boxes, encode and decode change only
// its type. Upstream's operators are overloaded, so Isabelle accepts a name of
// the wrong type, and the result is not the process that it looks like.
func (t *translator) name(c closure, want expectation) (*name, model.Name) {
	for {
		c = t.reduce(c)
		if c.annotation != nil && c.kind != literalTerm && (!c.annotation.isName() || !want.typ.unify(*c.annotation)) {
			fail(c.pos, "the type given to this is not that of %s", describe(want.typ))
		}
		if c.annotation != nil {
			want.uses |= typed
		}
		// conversion is encode or decode, applied at the given lift.
		conversion, lift := c, plain
		switch {
		case c.kind == variableTerm && len(c.args) == 0:
			n := t.variable(c.variable)
			t.use(n, c.pos, want)
			return n, t.occurrence(n, c.pos)
		case c.is("constant_family", 1):
			if !want.typ.unify(holType{lift: family}) {
				fail(c.pos, "expected %s, found a family", describe(want.typ))
			}
			c, want.typ.lift, want.shape = c.args[0], plain, single
			continue
		case c.is("comp", 2):
			conversion, lift = t.reduce(c.args[0]).applied(c.args[1]), family
			if t.own.converts = true; t.reduce(c.args[1]).kind != variableTerm {
				t.own.depart("∘ before other than a variable")
			}
		}
		from, to := chanBase, valBase
		switch {
		case conversion.is("decode", 1):
			if want.uses&encoded != 0 {
				fail(c.pos, "this is decoded and encoded again, which changes a value that encodes no channel")
			}
			from, to = to, from
			want.uses |= typed | decoded
		case conversion.is("encode", 1):
			want.uses = want.uses&^typed | encoded
		default:
			mismatch(c, describe(want.typ))
		}
		if !want.typ.unify(holType{base: to, lift: lift}) {
			fail(c.pos, "expected %s, found %s", describe(want.typ), describe(holType{base: to, lift: lift}))
		}
		if inner := t.reduce(conversion.args[0]); inner.kind == literalTerm && to == valBase && lift == plain {
			n := t.literal(inner, want)
			return n, model.Name{Text: n.text, Pos: c.pos}
		}
		c, want.typ.base, want.shape = conversion.args[0], from, single
	}
}

// checkPeers fails if the operands of a comparison, or the arguments that a
// process variable gets in one place, were read at different types. Isabelle
// may then encode a value as a value, which does not leave it as it is.
func (t *translator) checkPeers() {
	for _, group := range t.peers {
		var common holType
		for _, c := range group {
			if typ := t.typeOf(c); !common.unify(typ) {
				fail(c.pos, "this is %s, but Isabelle gives it the type of %s", describe(typ), describe(common))
			}
		}
		t.peerTypes = append(t.peerTypes, common)
	}
}

// typeOf returns the type at which a channel or a value has been translated.
func (t *translator) typeOf(c closure) holType {
	switch c = t.reduce(c); {
	case c.kind == variableTerm:
		return t.names[c.variable].typ
	case c.is("constant_family", 1):
		return holType{base: t.typeOf(c.args[0]).base, lift: family}
	case c.is("comp", 2):
		return holType{base: t.typeOf(c.args[0].applied(c.args[1])).base, lift: family}
	case c.is("encode", 1):
		return plainVal
	case c.is("decode", 1):
		return plainChan
	}
	return holType{}
}

func describe(t holType) string {
	what := map[base]string{chanBase: "a channel", valBase: "a value"}[t.base]
	if what = cmp.Or(what, "a channel or a value"); t.lift == plain {
		return what + " without □"
	}
	return what
}

// variable returns the name of a variable, which is free unless a binder made it.
func (t *translator) variable(v *variable) *name {
	n := t.names[v]
	if n == nil {
		n = &name{source: v, typ: v.typ}
		t.names[v] = n
	}
	t.mention(n)
	return n
}

// mention lists n among the free names, unless it only stands in an assumption.
func (t *translator) mention(n *name) {
	if n.origin != bound && !n.listed && !t.assuming {
		t.free, n.listed = append(t.free, n), true
	}
}

// use checks an occurrence of n, which is no process, against its other uses.
func (t *translator) use(n *name, pos model.Pos, want expectation) {
	text := brief(n.source.name)
	if n.typ.list {
		n.shape = list
	} else if n.source.typ.base != anyBase && n.source.typ.isName() {
		n.shape = single
	}
	switch {
	case !n.typ.isName() || n.shape == process || n.shape == predicate:
		fail(pos, "%s stands for a channel, a value or a list of them, but has another type", text)
	case want.shape > passed && n.shape > passed && n.shape != want.shape:
		fail(pos, "%s is used both as a list and as a single name", text)
	case n.typ.unify(want.typ):
	case n.typ.lift == plain && want.typ.lift == family:
		fail(pos, "%s is no family, so it needs a □ here; without it Isabelle reads an undefined operator", text)
	case n.typ.lift == family && want.typ.lift == plain:
		fail(pos, "%s is a family, and is used as if it were none", text)
	default:
		fail(pos, "%s is used both as a channel and as a value, without encode or decode", text)
	}
	n.shape, n.uses = max(n.shape, want.shape), n.uses|want.uses
	n.source.typed = n.source.typed || n.uses&typed != 0
	if n.origin == free {
		n.source.checkDeclared(pos, n.shape != list)
	}
}

// literal returns the value that encodes a number or a string. It is named
// after the constant that stands for it, if there is one.
func (t *translator) literal(c closure, want expectation) *name {
	typ, text := "string", c.text
	if isDigit(text) {
		if c.annotation == nil || c.annotation.name != "nat" && c.annotation.name != "int" || strings.Trim(text, "0123456789") != "" {
			fail(c.pos, "a number is read as a value only if it is decimal and has the type nat or int")
		}
		typ, text = c.annotation.name, cmp.Or(strings.TrimLeft(text, "0"), "0")
	} else if strings.ContainsFunc(text, func(r rune) bool { return r == '\\' || r > '~' }) {
		fail(c.pos, "a string is read as a value only if it is ASCII")
	}
	key := literalKey{typ, text}
	if t.values[key] == "" {
		wish := t.valueNames[c.term]
		if wish == "" {
			wish = t.inventGlobal(spell(typ + "_" + strings.Trim(text, "'")))
		}
		t.values[key] = wish
	}
	return t.value(t.values[key], typ, want.uses)
}

// value notes a use of a declared value, whose literal has the given type.
func (t *translator) value(text, typ string, uses usage) *name {
	n := t.literals[text]
	if n == nil {
		n = &name{text: text, origin: literal, shape: single, typ: holType{base: valBase, name: typ}}
		t.literals[text] = n
	}
	t.mention(n)
	n.uses |= uses
	return n
}

// occurrence returns n for the model, and notes the binders that would capture it.
func (t *translator) occurrence(n *name, pos model.Pos) model.Name {
	if n.text == "" {
		if n.text = spell(n.source.name); t.taken[n.text] || t.reserved[n.text] {
			n.text = t.invent(n.text)
		}
		t.taken[n.text] = true
	}
	for binder := t.visible[n.text]; binder != nil && binder != n; binder = binder.hidden {
		t.capturing[binder.source], t.captured = true, true
	}
	return model.Name{Text: n.text, Pos: pos}
}

// bind introduces a name for v, and returns a closure that stands for it.
func (t *translator) bind(v *variable, typ holType) (*name, closure) {
	own := &variable{name: v.name, typ: v.typ}
	n := &name{text: spell(v.name), origin: bound, source: v, typ: v.typ}
	if !n.typ.isName() || !n.typ.unify(typ) {
		fail(v.pos, "the type of %s is not that of %s", brief(n.text), describe(typ))
	}
	if v.typ.base != anyBase {
		n.uses |= typed
	}
	if typ.base != anyBase {
		t.own.binders = append(t.own.binders, v)
	}
	if v.name == "" || t.capturing[v] || t.reserved[n.text] {
		n.text = t.invent(n.text)
	}
	if t.names[own] = n; v.name == model.Wildcard {
		n.text = model.Wildcard
	} else {
		n.hidden, t.visible[n.text] = t.visible[n.text], n
	}
	return n, closure{term: own.at(model.Pos{})}
}

func (t *translator) unbind(n *name) { t.visible[n.text] = n.hidden }

func (n *name) binder() model.Name { return model.Name{Text: n.text, Pos: n.source.pos} }

// list translates a list whose members must meet an expectation.
func (t *translator) list(s sequence, pos model.Pos, want expectation) model.List {
	l := model.List{Pos: pos}
	want.shape = single
	for _, item := range s.items {
		_, n := t.name(item, want)
		l.Items = append(l.Items, n)
	}
	if s.rest == nil {
		return l
	}
	if len(s.through) > 0 {
		t.own.depart("a map over a list variable")
		// A mapped list is the list itself if the functions only convert its members.
		member, c := t.bind(&variable{name: "x", pos: pos}, holType{})
		t.unbind(member)
		for _, f := range s.through {
			c = f.applied(c)
		}
		if result, _ := t.name(c, want); result != member {
			fail(pos, "a map over a list variable is read only if it boxes, encodes or decodes")
		}
		want = member.expectation()
	}
	want.shape = list
	_, rest := t.name(*s.rest, want)
	l.Rest = &rest
	return l
}
