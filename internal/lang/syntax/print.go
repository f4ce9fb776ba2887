package syntax

import (
	"strconv"
	"strings"

	"thornx/model"
)

// List lists a file that has no errors, with its indices as they are written. It
// is given the file written out.
func (f *File) List(out *model.Model, s model.Spelling) *Listing {
	p := printer{spelling: s, data: f.Data}
	m := &model.Model{Values: f.Values, Variables: f.Variables, Types: f.Types, Channels: f.Channels}
	for _, d := range f.Functions {
		m.Functions = append(m.Functions, &model.Function{Name: d.Name, Params: d.Params, Body: p.expr(d.Body)})
	}
	for _, d := range f.Processes {
		name := d.Name
		if len(d.Indices) > 0 {
			name.Text += "{" + joined(d.Indices, ",") + "}"
		}
		m.Processes = append(m.Processes, &model.Process{Name: name, Params: d.Params, Body: p.term(d.Body)})
	}
	for _, c := range f.Claims {
		claim := &model.Claim{Name: c.Name, Terms: each(c.Terms, p.term), Relations: c.Relations}
		if m.Claims = append(m.Claims, claim); c.Formula != nil {
			claim.Formula = c.Formula(p.action)
		}
	}
	l := list(m, s)
	l.Imports, l.Graphs = f.Imports, f.Graphs
	l.keepTruth(out)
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
type printer struct {
	spelling model.Spelling
	// data sets the sides of a test as any other expression, and not as indices.
	data bool
	// literal makes numbers, truth values and constructors of what looks like them.
	literal bool
}

func (p printer) term(t Term) model.Term {
	switch t := t.(type) {
	case *Stop:
		return &model.Stop{}
	case *Send:
		return &model.Send{Channel: spell(t.Channel), Data: p.expr(t.Value)}
	case *Receive:
		return &model.Receive{Channel: spell(t.Channel), Pattern: p.expr(t.Binder), Repeat: t.Repeat, Body: p.term(t.Body)}
	case *Parallel:
		return &model.Parallel{Parts: each(t.Parts, p.term)}
	case *Restriction:
		return &model.Restriction{Binders: each(t.Binders, func(e Expr) model.Name { return model.N(p.text(e)) }), Body: p.term(t.Body)}
	case *GeneralParallel:
		return &model.GeneralParallel{Pattern: p.expr(t.Binder), Data: p.expr(t.List), Body: p.term(t.Body)}
	case *Loop:
		return &model.GeneralParallel{Binder: model.N(joined(t.Binders, " ")), Data: model.N(p.domain(t.Generator)), Body: p.term(t.Body)}
	case *Condition:
		return &model.Condition{Data: p.test(t.Test), Then: p.term(t.Then), Else: p.term(t.Else)}
	case *Case:
		arm := func(a Arm) model.Arm[model.Term] {
			return model.Arm[model.Term]{Pattern: p.expr(a.Pattern), Body: p.term(a.Body)}
		}
		return &model.Case{Subject: p.expr(t.Subject), Arms: each(t.Arms, arm)}
	case *Choice:
		return &model.Choice{Left: p.term(t.Left), Right: p.term(t.Right)}
	case *Choose:
		return &model.Choose{Pattern: p.expr(t.Binder), List: p.expr(t.List), Body: p.term(t.Body)}
	case *Distributor:
		return &model.Distributor{Source: spell(t.Source), Data: p.expr(t.Targets)}
	case *Bridge:
		return &model.Bridge{Source: spell(t.Source), Target: spell(t.Target), TwoWay: t.TwoWay}
	case *Unreliable:
		return t.On(spell(t.Channel))
	case *Call:
		return &model.Call{Name: spell(t.Name), Args: each(t.Args, func(e Expr) model.Argument { return p.expr(e) })}
	}
	return nil
}

func spell(n Name) model.Name { return model.Name{Text: n.String(), Pos: n.Pos} }

func (p printer) action(a Action) *model.Action {
	action := &model.Action{Channel: spell(a.Channel), Input: a.Input}
	if a.Value != nil {
		action.Value = p.expr(*a.Value)
	}
	return action
}

func (p printer) text(e Expr) string { return model.FormatExpr(p.expr(e), p.spelling) }

func (p printer) test(e Expr) model.Expr {
	if left, right, ok := e.Comparison(); ok && !p.data && left.isIndex() && right.isIndex() {
		return &model.Operation{Operator: e.Operator, Args: []model.Expr{model.N(left.String()), model.N(right.String())}}
	}
	return p.expr(e)
}

func (p printer) expr(e Expr) model.Expr {
	if e.Node == nil {
		if n, ok := Number(e.Text); ok && (n < 0 || p.literal || strconv.FormatInt(n, 10) == e.Text) {
			return &model.Number{Value: n, Pos: e.Pos}
		}
		if p.literal && (e.Text == "true" || e.Text == "false") {
			return &model.Bool{Value: e.Text == "true", Pos: e.Pos}
		}
		return spell(e.Name)
	}
	args := each(e.Args, p.expr)
	if e.Form == Application {
		return &model.Construct{Name: spell(e.Name), Args: args}
	}
	if len(e.For) > 0 {
		text := model.FormatExpr(args[0], p.spelling)
		for _, g := range e.For {
			text += " for " + joined(g.Binders, " ") + p.pick(" ← ", " <- ") + p.domain(g)
		}
		args[0] = model.N(text)
	}
	var tail model.Expr
	if e.Tail != nil {
		tail = p.expr(*e.Tail)
	}
	return e.With(args, tail)
}

func (p printer) pick(unicode, ascii string) string {
	if p.spelling == model.ASCII {
		return ascii
	}
	return unicode
}

func (p printer) domain(g Generator) string {
	var b strings.Builder
	switch {
	case g.Domain != Range:
		b.WriteString(string(g.Domain))
		for _, arg := range g.Args {
			b.WriteString(" " + arg.within(atomic))
		}
	case g.Args[0].isIndex() && g.Args[1].isIndex():
		b.WriteString(g.Args[0].String() + ".." + g.Args[1].String())
	default:
		b.WriteString(model.FormatExpr(&model.Range{From: p.expr(g.Args[0]), To: p.expr(g.Args[1])}, p.spelling))
	}
	for _, guard := range g.Guards {
		b.WriteString(" if " + model.FormatExpr(p.test(guard), p.spelling))
	}
	return b.String()
}

// String returns the name with its indices.
func (n Name) String() string {
	if len(n.Indices) == 0 {
		return n.Text
	}
	return n.Text + "{" + strings.Join(each(n.Indices, Expr.String), ",") + "}"
}

// String returns the expression with the fewest parentheses, and an index without spaces.
func (e Expr) String() string {
	if !e.isIndex() {
		return printer{spelling: model.ASCII}.text(e)
	}
	return e.within(additive)
}

func (e Expr) within(context int) string {
	if e.Node == nil {
		return e.Name.String()
	}
	own := infixes[e.Text].binds
	text := e.Args[0].within(own) + e.Text + e.Args[1].within(own+1)
	if own < context {
		return "(" + text + ")"
	}
	return text
}
