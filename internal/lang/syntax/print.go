package syntax

import (
	"strings"

	"thornx/model"
)

// List lists a file that has no errors, with its indices as they are written.
func (f *File) List(s model.Spelling) *Listing {
	p := printer{s}
	m := &model.Model{Values: f.Values, Variables: f.Variables}
	for _, d := range f.Processes {
		name := d.Name
		if len(d.Indices) > 0 {
			name.Text += "{" + joined(d.Indices, ",") + "}"
		}
		m.Processes = append(m.Processes, &model.Process{Name: name, Params: d.Params, Body: p.term(d.Body)})
	}
	for _, c := range f.Claims {
		m.Claims = append(m.Claims, &model.Claim{Name: c.Name, Terms: each(c.Terms, p.term), Relations: c.Relations})
	}
	l := list(m, s)
	l.Imports, l.Graphs = f.Imports, f.Graphs
	return l
}

func each[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// A printer spells indices and generators, and hands them to [model.Format] in
// the places of names. So parentheses are decided in one place.
type printer struct{ spelling model.Spelling }

func (p printer) pick(unicode, ascii string) string {
	if p.spelling == model.ASCII {
		return ascii
	}
	return unicode
}

func (p printer) term(t Term) model.Term {
	switch t := t.(type) {
	case *Stop:
		return &model.Stop{}
	case *Send:
		return &model.Send{Channel: spell(t.Channel), Value: spell(t.Value)}
	case *Receive:
		return &model.Receive{Channel: spell(t.Channel), Binder: t.Binder, Repeat: t.Repeat, Body: p.term(t.Body)}
	case *Parallel:
		return &model.Parallel{Parts: each(t.Parts, p.term)}
	case *Restriction:
		return &model.Restriction{Binders: each(t.Binders, p.argument), Body: p.term(t.Body)}
	case *GeneralParallel:
		return &model.GeneralParallel{Binder: t.Binder, List: named(p.list(&t.List)), Body: p.term(t.Body)}
	case *Loop:
		return &model.GeneralParallel{Binder: model.N(joined(t.Binders, " ")), List: named(p.domain(t.Generator)), Body: p.term(t.Body)}
	case *Condition:
		c := &model.Condition{Left: model.N(t.Left.String()), Right: model.N(t.Right.String()), Negated: t.Negated, Then: p.term(t.Then), Else: p.term(t.Else)}
		if t.Predicate != nil {
			c.Predicate = new(spell(*t.Predicate))
		}
		return c
	case *Distributor:
		return &model.Distributor{Source: spell(t.Source), Targets: named(p.list(&t.Targets))}
	case *Bridge:
		return &model.Bridge{Source: spell(t.Source), Target: spell(t.Target), TwoWay: t.TwoWay}
	case *Unreliable:
		return t.On(spell(t.Channel))
	case *Call:
		return &model.Call{Name: spell(t.Name), Args: each(t.Args, func(a Argument) model.Argument { return p.argument(a) })}
	}
	return nil
}

func named(text string) model.List { return model.List{Rest: new(model.N(text))} }

func spell(n Name) model.Name { return model.N(n.String()) }

func (p printer) argument(a Argument) model.Name {
	if a.List != nil {
		return model.N(p.list(a.List))
	}
	return spell(a.Name)
}

func (p printer) list(l *List) string {
	if len(l.Items) == 0 && l.Rest != nil {
		return l.Rest.String()
	}
	var b strings.Builder
	depth := 0
	for ; l != nil; l = l.Tail {
		if depth++; depth > 1 {
			b.WriteString(" | ")
		}
		b.WriteString("[" + strings.Join(each(l.Items, Name.String), ", "))
		for _, g := range l.For {
			b.WriteString(" for " + joined(g.Binders, " ") + p.pick(" ← ", " <- ") + p.domain(g))
		}
		if l.Rest != nil {
			b.WriteString(" | " + l.Rest.String())
		}
	}
	return b.String() + strings.Repeat("]", depth)
}

func (p printer) domain(g Generator) string {
	var b strings.Builder
	if g.Domain == Range {
		b.WriteString(g.Args[0].String() + ".." + g.Args[1].String())
	} else {
		b.WriteString(string(g.Domain))
		for _, arg := range g.Args {
			b.WriteString(" " + arg.within(atomic))
		}
	}
	for _, guard := range g.Guards {
		operator := " = "
		if guard.Negated {
			operator = p.pick(" ≠ ", " != ")
		}
		b.WriteString(" if " + guard.Left.String() + operator + guard.Right.String())
	}
	return b.String()
}

// String returns the name with its indices.
func (n Name) String() string {
	if len(n.Indices) == 0 {
		return n.Text
	}
	return n.Text + "{" + strings.Join(each(n.Indices, Index.String), ",") + "}"
}

// How tightly indices bind.
const (
	additive = iota
	multiplicative
	atomic
)

// String returns the index with the fewest parentheses.
func (x Index) String() string { return x.within(additive) }

func (x Index) within(context int) string {
	if x.Operands == nil {
		return x.Name.String()
	}
	own := multiplicative
	if x.Text == "+" || x.Text == "-" {
		own = additive
	}
	text := x.Operands[0].within(own) + x.Text + x.Operands[1].within(own+1)
	if own < context {
		return "(" + text + ")"
	}
	return text
}
