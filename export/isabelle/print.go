package isabelle

import "strings"

// The priorities of upstream's notation.
const (
	anyPriority      = 0
	parallelPriority = 51
	prefixPriority   = 52
	adaptedPriority  = 55
	atomPriority     = 1000
)

func (t *term) priority() int {
	switch t.op {
	case parallel:
		return parallelPriority
	case condition:
		if len(t.parts) == 2 {
			return anyPriority
		}
		return prefixPriority
	case adapted:
		return adaptedPriority
	case stop, loser, duplicator, duploser, call, variable, received:
		return atomPriority
	default:
		return prefixPriority
	}
}

// doc prints t as an operand of a relation.
func (t *term) doc() *doc { return t.within(parallelPriority) }

func (t *term) within(priority int) *doc {
	if t.priority() >= priority {
		return t.bare()
	}
	return parenthesised(t.bare())
}

func parenthesised(d *doc) *doc { return group(text("("), nest(soft, d), soft, text(")")) }

var (
	parallelSign = text(` \<parallel>`)
	comma        = text(",")
	cons         = text(" #")
)

func (t *term) bare() *doc {
	switch t.op {
	case send:
		return infix(t.a.as(channelFamily), `\<triangleleft>`, t.b.as(valueFamily))
	case receive:
		return t.prefix(infix(t.a.as(channelFamily), `\<triangleright>`, t.binder.binding()))
	case repeat:
		return t.prefix(infix(t.a.as(channelFamily), `\<triangleright>\<^sup>\<infinity>`, t.binder.binding()))
	case parallel:
		parts := make([]*doc, len(t.parts))
		for i, part := range t.parts {
			parts[i] = part.within(prefixPriority)
		}
		return group(join(parts, parallelSign, space))
	case restriction:
		binders := make([]*doc, len(t.list.items))
		for i, b := range t.list.items {
			binders[i] = cat(text(`\<nu> `), b.binding())
		}
		return t.prefix(join(binders, gap))
	case general:
		binder := cat(text(`\<Parallel>`), text(t.binder.ident), text(" :: "+t.binder.typ.String()))
		return t.prefix(cat(infix(binder, `\<leftarrow>`, t.list.as(t.binder.typ)), text(".")))
	case condition:
		return t.condition()
	case distributor:
		return infix(t.a.as(channelFamily), `\<Rightarrow>`, t.list.as(channelFamily))
	case bridge:
		return infix(t.a.as(channelFamily), `\<rightarrow>`, t.b.as(channelFamily))
	case twoWay:
		return infix(t.a.as(channelFamily), `\<leftrightarrow>`, t.b.as(channelFamily))
	case loser:
		return apply(`\<currency>\<^sup>?`, t.a.argument(channelFamily))
	case duplicator:
		return apply(`\<currency>\<^sup>+`, t.a.argument(channelFamily))
	case duploser:
		return apply(`\<currency>\<^sup>*`, t.a.argument(channelFamily))
	case call:
		return apply(t.definition.ident, arguments(t.args, t.definition.params)...)
	case variable:
		return apply(t.a.ident, arguments(t.args, t.a.params)...)
	case adapted:
		return cat(t.parts[0].within(adaptedPriority), gap, text(`\<guillemotleft> suffix `+t.a.ident))
	case received:
		return apply("post_receive", text(t.a.ident), t.b.argument(valueFamily), t.continuation())
	default:
		return text(`\<zero>`)
	}
}

func infix(left *doc, sign string, right *doc) *doc {
	return cat(left, text(" "+sign), gap, right)
}

func apply(function string, args ...*doc) *doc {
	return join(append([]*doc{text(function)}, args...), gap)
}

// prefix puts the body of t after its binder or guard.
func (t *term) prefix(head *doc) *doc {
	return cat(head, gap, t.parts[0].within(prefixPriority))
}

func (n *name) binding() *doc { return cat(text(n.ident), text(" :: "+n.typ.String()+".")) }

func (t *term) condition() *doc {
	common := holType{plain: true, channel: t.a.typ.channel && t.b.typ.channel}
	test := infix(t.a.as(common), "=", t.b.as(common))
	if len(t.parts) == 1 {
		return t.prefix(cat(text("("), test, text(") ?")))
	}
	return group(
		text("if "), test, text(" then"), nest(space, t.parts[0].doc()),
		space, text("else"), nest(space, t.parts[1].doc()),
	)
}

// continuation prints the body of a receiver as a function.
func (t *term) continuation() *doc {
	body := t.parts[0]
	if body.op == variable && len(body.args) == 1 && body.args[0].name == t.binder &&
		body.a.params[0].typ == t.binder.typ {
		return text(body.a.ident)
	}
	return parenthesised(cat(text(`\<lambda>`), t.binder.binding(), group(nest(space, body.doc()))))
}

func arguments(args []argument, params []*name) []*doc {
	docs := make([]*doc, len(args))
	for i, arg := range args {
		want := params[i].typ
		switch {
		case arg.name != nil && (want.generic || arg.name.role == variableRole):
			docs[i] = text(arg.name.ident)
		case arg.name != nil && want.list:
			docs[i] = list{rest: arg.name}.as(want.member())
		case arg.name != nil:
			docs[i] = arg.name.argument(want)
		case want.generic && len(arg.list.items) == 0 && arg.list.rest == nil:
			docs[i] = text("([] :: val family list)")
		default:
			docs[i] = arg.list.as(want.member())
		}
	}
	return docs
}

// as prints n at the wanted type, to stand beside an infix.
func (n *name) as(want holType) *doc {
	d := text(n.ident)
	switch {
	case n.typ.channel == want.channel:
	case n.typ.plain && want.channel:
		d = cat(text("(decode "), d, text(" :: chan)"))
	case n.typ.plain:
		d = cat(text("(encode "), d, text(")"))
	case want.channel:
		d = cat(text(`(decode \<circ> `), d, text(" :: chan family)"))
	default:
		d = cat(text(`(encode \<circ> `), d, text(")"))
	}
	if n.needsBox(want) {
		return cat(text(`\<box> `), d)
	}
	return d
}

func (n *name) needsBox(want holType) bool { return n.typ.plain && !want.plain }

// argument prints n at the wanted type, to follow a function.
func (n *name) argument(want holType) *doc {
	if n.needsBox(want) {
		return cat(text("("), n.as(want), text(")"))
	}
	return n.as(want)
}

// as prints l as an atom, with members of the wanted type.
func (l list) as(want holType) *doc {
	items := make([]*doc, len(l.items), len(l.items)+1)
	for i, item := range l.items {
		items[i] = item.as(want)
	}
	if l.rest == nil {
		return cat(text("["), join(items, comma, gap), text("]"))
	}
	rest := text(l.rest.ident)
	switch member := (&name{ident: "v", typ: l.rest.typ.member()}); {
	case member.typ.channel != want.channel:
		rest = apply("map", cat(text(`(\<lambda>`), member.binding(), gap, member.as(want), text(")")), rest)
	case member.needsBox(want):
		rest = apply("map", text(`\<box>`), rest)
	case len(items) == 0:
		return rest
	}
	return cat(text("("), join(append(items, rest), cons, gap), text(")"))
}

// quoted sets a proposition in quotes, on lines of its own if it is long.
func quoted(parts ...*doc) *doc {
	return group(text(`"`), nest(soft, cat(parts...)), text(`"`))
}

// propositions prints one or more, to follow a keyword, in upstream's layout.
func propositions(items ...*doc) *doc {
	if len(items) == 1 {
		return cat(text(" "), quoted(items[0]))
	}
	lines := make([]*doc, len(items))
	for i, item := range items {
		lines[i] = nest(space, group(text(`"`), item, text(`"`)))
	}
	return group(join(lines, space, text("and")))
}

// related prints a relation as upstream does, with the sign on its own line
// where the whole does not fit on one.
func related(left, sign, right *doc) *doc { return cat(left, space, sign, space, right) }

// quotedType may break a long function type after each arrow.
func quotedType(types ...string) *doc {
	parts := make([]*doc, len(types))
	for i, t := range types {
		if len(types) > 1 && strings.Contains(t, `\<Rightarrow>`) {
			t = "(" + t + ")"
		}
		parts[i] = words(t, wordGap)
	}
	return quoted(join(parts, text(` \<Rightarrow>`), wordGap))
}
