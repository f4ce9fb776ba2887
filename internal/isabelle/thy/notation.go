package thy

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
	PrefixPriority   = 52
	AdaptedPriority  = 55
	atomPriority     = 1000
)

// A Phrase is a printed process.
type Phrase struct {
	Bare     *doc
	Priority int
	// Operands are those of a parallel composition.
	Operands []Phrase
}

// Within prints f where the given priority is needed.
func (f Phrase) Within(priority int) *doc {
	if f.Priority >= priority {
		return f.Bare
	}
	return Parenthesised(f.Bare)
}

// Doc prints f as an operand of a relation.
func (f Phrase) Doc() *doc { return f.Within(parallelPriority) }

// Atom is a phrase that never needs parentheses.
func Atom(d *doc) Phrase { return Phrase{Bare: d, Priority: atomPriority} }

// Composed prints the parallel composition of two or more operands.
func Composed(operands ...Phrase) Phrase {
	parts := make([]*doc, len(operands))
	for i, operand := range operands {
		parts[i] = operand.Within(PrefixPriority)
	}
	return Phrase{group(join(parts, parallelSign, space)), parallelPriority, operands}
}

// Filled is like composed, with as many operands on a line as fit. One in
// parentheses, such as the instance of a law, has its lines to itself.
func Filled(operands []Phrase) Phrase {
	var rows, row []*doc
	for i, operand := range operands {
		d := operand.Within(PrefixPriority)
		if operand.Operands != nil {
			d = cat(text("("), pretty.Nest(1, operand.Bare), text(")"))
		}
		if i < len(operands)-1 {
			d = cat(d, parallelSign)
		}
		if row = append(row, d); operand.Operands != nil || i == len(operands)-1 || operands[i+1].Operands != nil {
			rows, row = append(rows, pretty.Fill(row)), nil
		}
	}
	return Phrase{Bare: group(join(rows, space)), Priority: parallelPriority, Operands: operands}
}

// Prefixed puts a body after its binder or guard.
func Prefixed(head *doc, body Phrase) Phrase {
	return Phrase{Bare: cat(head, Gap, body.Within(PrefixPriority)), Priority: PrefixPriority}
}

// Parenthesised indents d within its parentheses if it is long.
func Parenthesised(d *doc) *doc { return group(text("("), Nest(soft, d), soft, text(")")) }

// Signs and terms that never change.
var (
	parallelSign = text(` \<parallel>`)
	Comma        = text(",")
	cons         = text(" #")
	Zero         = Atom(text(`\<zero>`))
)

// signs spells the constructs that start with a channel.
var signs = map[term.Op]string{
	term.Send: `\<triangleleft>`, term.Receive: `\<triangleright>`, term.Repeat: `\<triangleright>\<^sup>\<infinity>`,
	term.Distributor: `\<Rightarrow>`, term.Bridge: `\<rightarrow>`, term.TwoWay: `\<leftrightarrow>`,
	term.Loser: `\<currency>\<^sup>?`, term.Duplicator: `\<currency>\<^sup>+`, term.Duploser: `\<currency>\<^sup>*`,
}

// Doc prints t as an operand of a relation.
func (pr *Printer) Doc(t *term.Term) *doc { return pr.Phrase(t).Doc() }

// Phrase prints t.
func (pr *Printer) Phrase(t *term.Term) Phrase {
	pr.Budget.Poll()
	a := pr.Name(t.A)
	after := func(right *doc) Phrase {
		return Phrase{Bare: Infix(a.As(ChannelFamily), signs[t.Op], right), Priority: PrefixPriority}
	}
	switch t.Op {
	case term.Send:
		return after(pr.Name(t.B).As(ValueFamily))
	case term.Receive, term.Repeat:
		binders, body := pr.under(t)
		return Prefixed(after(binders[0].binding()).Bare, body)
	case term.Parallel:
		operands := make([]Phrase, len(t.Parts))
		for i, part := range t.Parts {
			operands[i] = pr.Phrase(part)
		}
		if pr.Fills {
			return Filled(operands)
		}
		return Composed(operands...)
	case term.Restriction:
		binders, body := pr.under(t)
		heads := make([]*doc, len(binders))
		for i, b := range binders {
			heads[i] = cat(text(`\<nu> `), b.binding())
		}
		return Prefixed(join(heads, Gap), body)
	case term.General:
		binders, body := pr.under(t)
		b := binders[0]
		head := cat(text(`\<Parallel>`), text(b.Ident), text(" :: "+b.Typ.String()))
		return Prefixed(cat(Infix(head, `\<leftarrow>`, pr.List(t.List).As(b.Typ)), text(".")), body)
	case term.Condition, term.Test:
		return pr.condition(t)
	case term.Distributor:
		return after(pr.List(t.List).As(ChannelFamily))
	case term.Bridge, term.TwoWay:
		return after(pr.Name(t.B).As(ChannelFamily))
	case term.Loser, term.Duplicator, term.Duploser:
		return Atom(Apply(signs[t.Op], a.argument(ChannelFamily)))
	case term.Call:
		d, args := pr.definitions[t.Definition], slices.Clip(t.Args)
		for _, global := range d.Free {
			args = append(args, term.Argument{Name: global.source})
		}
		return Atom(Apply(d.ident, pr.arguments(args, d.params)...))
	case term.Variable:
		return Atom(Apply(a.Ident, pr.arguments(t.Args, a.Params)...))
	default:
		return Zero
	}
}

// Infix may break after the sign.
func Infix(left *doc, sign string, right *doc) *doc {
	return cat(left, text(" "+sign), Gap, right)
}

// Apply applies a function to arguments that need no parentheses.
func Apply(function string, args ...*doc) *doc {
	return join(append([]*doc{text(function)}, args...), Gap)
}

func (n *Name) binding() *doc { return cat(text(n.Ident), text(" :: "+n.Typ.String()+".")) }

func (pr *Printer) test(t *term.Term) *doc {
	a, b := pr.Name(t.A), pr.Name(t.B)
	common := holType{Plain: true, Channel: a.Typ.Channel && b.Typ.Channel}
	switch {
	case t.Op == term.Test:
		return Apply(a.Ident, b.argument(plainValue))
	case pr.Decides && t.A == t.B && t.Negated:
		return text(`\<not> True`)
	case pr.Decides && t.A == t.B:
		return text("True")
	case t.Negated:
		return Infix(a.As(common), `\<noteq>`, b.As(common))
	default:
		return Infix(a.As(common), "=", b.As(common))
	}
}

func (pr *Printer) condition(t *term.Term) Phrase {
	test := pr.test(t)
	if len(t.Parts) == 1 {
		return Prefixed(cat(text("("), test, text(") ?")), pr.Phrase(t.Parts[0]))
	}
	return Phrase{Priority: anyPriority, Bare: group(
		text("if "), test, text(" then"), Nest(space, pr.Doc(t.Parts[0])),
		space, text("else"), Nest(space, pr.Doc(t.Parts[1])),
	)}
}

// Continuation prints the body of a receiver as a function.
func (pr *Printer) Continuation(receiver *term.Term) *doc {
	if t := receiver.Parts[0]; t.Op == term.Variable && len(t.Args) == 1 && t.Args[0].Name == receiver.Binders[0] &&
		pr.Name(t.A).Params[0].Typ == plainValue {
		return text(pr.Name(t.A).Ident)
	}
	binders, body := pr.under(receiver)
	return Parenthesised(cat(text(`\<lambda>`), binders[0].binding(), group(Nest(space, body.Doc()))))
}

func (pr *Printer) arguments(args []term.Argument, params []*Name) []*doc {
	docs := make([]*doc, len(args))
	for i, arg := range args {
		switch n, want := pr.Name(arg.Name), params[i].Typ; {
		case n != nil && (want.generic || n.Role == variableRole || n.Role == PredicateRole):
			docs[i] = text(n.Ident)
		case n != nil && want.List:
			docs[i] = List{rest: n}.As(want.member())
		case n != nil:
			docs[i] = n.argument(want)
		case want.generic && len(arg.List.Items) == 0 && arg.List.Rest == nil:
			docs[i] = text("([] :: val family list)")
		default:
			docs[i] = pr.List(arg.List).As(want.member())
		}
	}
	return docs
}

// As prints n at the wanted type, to stand beside an infix.
func (n *Name) As(want holType) *doc {
	d := text(n.Ident)
	switch {
	case n.Typ.Channel == want.Channel:
	case n.Typ.Plain && want.Channel:
		d = cat(text("(decode "), d, text(" :: chan)"))
	case n.Typ.Plain:
		d = cat(text("(encode "), d, text(")"))
	case want.Channel:
		d = cat(text(`(decode \<circ> `), d, text(" :: chan family)"))
	default:
		d = cat(text(`(encode \<circ> `), d, text(")"))
	}
	if n.needsBox(want) {
		return cat(text(`\<box> `), d)
	}
	return d
}

func (n *Name) needsBox(want holType) bool { return n.Typ.Plain && !want.Plain }

// argument prints n at the wanted type, to follow a function.
func (n *Name) argument(want holType) *doc {
	if n.needsBox(want) {
		return cat(text("("), n.As(want), text(")"))
	}
	return n.As(want)
}

// As prints l as an atom, with members of the wanted type.
func (l List) As(want holType) *doc {
	items := make([]*doc, len(l.items), len(l.items)+1)
	for i, item := range l.items {
		items[i] = item.As(want)
	}
	if l.rest == nil && !slices.ContainsFunc(l.items, func(n *Name) bool { return n.Typ.List }) {
		return cat(text("["), join(items, Comma, Gap), text("]"))
	}
	for i, item := range l.items {
		// Only a law of our own has a list among the items.
		if items[i] = cat(items[i], cons); item.Typ.List {
			items[i] = text(item.Ident + " @")
		}
	}
	if l.rest == nil {
		return cat(text("("), join(items, Gap), text(" [])"))
	}
	rest := text(l.rest.Ident)
	switch member := (&Name{Ident: "v", Typ: l.rest.Typ.member()}); {
	case member.Typ.Channel != want.Channel:
		rest = Apply("map", cat(text(`(\<lambda>`), member.binding(), Gap, member.As(want), text(")")), rest)
	case member.needsBox(want):
		rest = Apply("map", text(`\<box>`), rest)
	case len(items) == 0:
		return rest
	}
	return cat(text("("), join(append(items, rest), Gap), text(")"))
}

// Quoted sets a proposition in quotes, on lines of its own if it is long.
func Quoted(parts ...*doc) *doc {
	return group(text(`"`), Nest(soft, cat(parts...)), text(`"`))
}

// Propositions prints one or more, to follow a keyword, in upstream's layout.
func Propositions(items ...*doc) *doc {
	if len(items) == 1 {
		return cat(text(" "), Quoted(items[0]))
	}
	lines := make([]*doc, len(items))
	for i, item := range items {
		lines[i] = Nest(space, group(text(`"`), item, text(`"`)))
	}
	return group(join(lines, space, text("and")))
}

// Related prints a relation as upstream does, with the sign on its own line
// where the whole does not fit on one.
func Related(left, sign, right *doc) *doc { return cat(left, space, sign, space, right) }

// QuotedType may break a long function type after each arrow.
func QuotedType(types ...string) *doc {
	parts := make([]*doc, len(types))
	for i, t := range types {
		if len(types) > 1 && strings.Contains(t, `\<Rightarrow>`) {
			t = "(" + t + ")"
		}
		parts[i] = Words(t, WordGap)
	}
	return Quoted(join(parts, text(` \<Rightarrow>`), WordGap))
}
