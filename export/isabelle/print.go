package isabelle

import (
	"slices"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/term"
)

// The priorities of upstream's notation.
const (
	anyPriority      = 0
	parallelPriority = 51
	prefixPriority   = 52
	adaptedPriority  = 55
	atomPriority     = 1000
)

// A phrase is a printed process.
type phrase struct {
	bare     *doc
	priority int
	// operands are those of a parallel composition.
	operands []phrase
}

func (f phrase) within(priority int) *doc {
	if f.priority >= priority {
		return f.bare
	}
	return parenthesised(f.bare)
}

// doc prints f as an operand of a relation.
func (f phrase) doc() *doc { return f.within(parallelPriority) }

func atom(d *doc) phrase { return phrase{bare: d, priority: atomPriority} }

// composed prints the parallel composition of two or more operands.
func composed(operands ...phrase) phrase {
	parts := make([]*doc, len(operands))
	for i, operand := range operands {
		parts[i] = operand.within(prefixPriority)
	}
	return phrase{group(join(parts, parallelSign, space)), parallelPriority, operands}
}

// filled is like composed, with as many operands on a line as fit. One in
// parentheses, such as the instance of a law, has its lines to itself.
func filled(operands []phrase) phrase {
	var rows, row []*doc
	for i, operand := range operands {
		d := operand.within(prefixPriority)
		if operand.operands != nil {
			d = cat(text("("), pretty.Nest(1, operand.bare), text(")"))
		}
		if i < len(operands)-1 {
			d = cat(d, parallelSign)
		}
		if row = append(row, d); operand.operands != nil || i == len(operands)-1 || operands[i+1].operands != nil {
			rows, row = append(rows, pretty.Fill(row)), nil
		}
	}
	return phrase{bare: group(join(rows, space)), priority: parallelPriority, operands: operands}
}

// prefixed puts a body after its binder or guard.
func prefixed(head *doc, body phrase) phrase {
	return phrase{bare: cat(head, gap, body.within(prefixPriority)), priority: prefixPriority}
}

func parenthesised(d *doc) *doc { return group(text("("), nest(soft, d), soft, text(")")) }

var (
	parallelSign = text(` \<parallel>`)
	comma        = text(",")
	cons         = text(" #")
	zero         = atom(text(`\<zero>`))
)

// signs spells the constructs that start with a channel.
var signs = map[term.Op]string{
	term.Send: `\<triangleleft>`, term.Receive: `\<triangleright>`, term.Repeat: `\<triangleright>\<^sup>\<infinity>`,
	term.Distributor: `\<Rightarrow>`, term.Bridge: `\<rightarrow>`, term.TwoWay: `\<leftrightarrow>`,
	term.Loser: `\<currency>\<^sup>?`, term.Duplicator: `\<currency>\<^sup>+`, term.Duploser: `\<currency>\<^sup>*`,
}

// doc prints t as an operand of a relation.
func (pr *printer) doc(t *term.Term) *doc { return pr.phrase(t).doc() }

func (pr *printer) phrase(t *term.Term) phrase {
	a := pr.name(t.A)
	after := func(right *doc) phrase {
		return phrase{bare: infix(a.as(channelFamily), signs[t.Op], right), priority: prefixPriority}
	}
	switch t.Op {
	case term.Send:
		return after(pr.name(t.B).as(valueFamily))
	case term.Receive, term.Repeat:
		binders, body := pr.under(t)
		return prefixed(after(binders[0].binding()).bare, body)
	case term.Parallel:
		operands := make([]phrase, len(t.Parts))
		for i, part := range t.Parts {
			operands[i] = pr.phrase(part)
		}
		if pr.fills {
			return filled(operands)
		}
		return composed(operands...)
	case term.Restriction:
		binders, body := pr.under(t)
		heads := make([]*doc, len(binders))
		for i, b := range binders {
			heads[i] = cat(text(`\<nu> `), b.binding())
		}
		return prefixed(join(heads, gap), body)
	case term.General:
		binders, body := pr.under(t)
		b := binders[0]
		head := cat(text(`\<Parallel>`), text(b.ident), text(" :: "+b.typ.String()))
		return prefixed(cat(infix(head, `\<leftarrow>`, pr.list(t.List).as(b.typ)), text(".")), body)
	case term.Condition, term.Test:
		return pr.condition(t)
	case term.Distributor:
		return after(pr.list(t.List).as(channelFamily))
	case term.Bridge, term.TwoWay:
		return after(pr.name(t.B).as(channelFamily))
	case term.Loser, term.Duplicator, term.Duploser:
		return atom(apply(signs[t.Op], a.argument(channelFamily)))
	case term.Call:
		d, args := pr.definitions[t.Definition], slices.Clip(t.Args)
		for _, global := range d.free {
			args = append(args, term.Argument{Name: global.source})
		}
		return atom(apply(d.ident, pr.arguments(args, d.params)...))
	case term.Variable:
		return atom(apply(a.ident, pr.arguments(t.Args, a.params)...))
	default:
		return zero
	}
}

func infix(left *doc, sign string, right *doc) *doc {
	return cat(left, text(" "+sign), gap, right)
}

func apply(function string, args ...*doc) *doc {
	return join(append([]*doc{text(function)}, args...), gap)
}

func (n *name) binding() *doc { return cat(text(n.ident), text(" :: "+n.typ.String()+".")) }

func (pr *printer) test(t *term.Term) *doc {
	a, b := pr.name(t.A), pr.name(t.B)
	common := holType{plain: true, channel: a.typ.channel && b.typ.channel}
	switch {
	case t.Op == term.Test:
		return apply(a.ident, b.argument(plainValue))
	case t.Negated:
		return infix(a.as(common), `\<noteq>`, b.as(common))
	default:
		return infix(a.as(common), "=", b.as(common))
	}
}

func (pr *printer) condition(t *term.Term) phrase {
	test := pr.test(t)
	if len(t.Parts) == 1 {
		return prefixed(cat(text("("), test, text(") ?")), pr.phrase(t.Parts[0]))
	}
	return phrase{priority: anyPriority, bare: group(
		text("if "), test, text(" then"), nest(space, pr.doc(t.Parts[0])),
		space, text("else"), nest(space, pr.doc(t.Parts[1])),
	)}
}

// continuation prints the body of a receiver as a function.
func (pr *printer) continuation(receiver *term.Term) *doc {
	if t := receiver.Parts[0]; t.Op == term.Variable && len(t.Args) == 1 && t.Args[0].Name == receiver.Binders[0] &&
		pr.name(t.A).params[0].typ == plainValue {
		return text(pr.name(t.A).ident)
	}
	binders, body := pr.under(receiver)
	return parenthesised(cat(text(`\<lambda>`), binders[0].binding(), group(nest(space, body.doc()))))
}

func (pr *printer) arguments(args []term.Argument, params []*name) []*doc {
	docs := make([]*doc, len(args))
	for i, arg := range args {
		switch n, want := pr.name(arg.Name), params[i].typ; {
		case n != nil && (want.generic || n.role == variableRole || n.role == predicateRole):
			docs[i] = text(n.ident)
		case n != nil && want.list:
			docs[i] = list{rest: n}.as(want.member())
		case n != nil:
			docs[i] = n.argument(want)
		case want.generic && len(arg.List.Items) == 0 && arg.List.Rest == nil:
			docs[i] = text("([] :: val family list)")
		default:
			docs[i] = pr.list(arg.List).as(want.member())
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
	for i, item := range l.items {
		// Only a law of our own has a list among the items.
		if items[i] = cat(items[i], cons); item.typ.list {
			items[i] = text(item.ident + " @")
		}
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
	return cat(text("("), join(append(items, rest), gap), text(")"))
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
