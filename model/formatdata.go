package model

import (
	"slices"
	"strconv"
)

// FormatExpr prints an expression or a pattern on one line, with the fewest parentheses.
func FormatExpr(e Expr, s Spelling) string {
	p := printer{spelling: s}
	p.expr(e, bindsOpen)
	return p.String()
}

// FormatFormula prints a formula on one line.
func FormatFormula(f Formula, s Spelling) string {
	p := printer{spelling: s}
	p.formula(f, bindsOr)
	return p.String()
}

// FormatPath prints a path on one line.
func FormatPath(r Path, s Spelling) string {
	p := printer{spelling: s}
	p.path(r, bindsOr)
	return p.String()
}

// String returns the type as a model writes it. Where it leads back to itself, or
// is very long, it has … for the rest.
func (t *Type) String() string {
	var p printer
	p.typ(t, nil, false)
	return p.String()
}

// Definition returns what follows the = of the declaration.
func (d *TypeDeclaration) Definition() string {
	var p printer
	if d.Alias != nil {
		p.typ(d.Alias, nil, false)
	}
	separated(&p, d.Constructors, " | ", func(c Constructor) {
		p.write(c.Name.Text)
		for _, field := range c.Fields {
			p.write(" ")
			p.typ(field, nil, true)
		}
	})
	return p.String()
}

func separated[T any](p *printer, items []T, separator string, write func(T)) {
	for i, item := range items {
		if i > 0 {
			p.write(separator)
		}
		write(item)
	}
}

// parenthesise opens a parenthesis if one is needed, and returns what closes it.
func (p *printer) parenthesise(needed bool) string {
	if !needed {
		return ""
	}
	p.write("(")
	return ")"
}

func tightness(e Expr) int {
	switch e := e.(type) {
	case *IfExpr, *CaseExpr, *Range:
		return bindsOpen
	case *Operation:
		return operators[e.Operator].binds
	case *Number:
		if e.Value < 0 {
			return bindsSign
		}
	case *Construct, *Apply, *Predicate:
		if len(Subexpressions(e)) > 0 {
			return bindsApplication
		}
	case Name, *Bool, *Tuple, *ListExpr:
	}
	return bindsAtom
}

// expr prints e so that it binds at least so tightly.
func (p *printer) expr(e Expr, binds int) {
	closing := p.parenthesise(tightness(e) < binds)
	open := func(e Expr) { p.expr(e, bindsOpen) }
	switch e := e.(type) {
	case Name:
		p.write(e.Text)
	case *Number:
		p.write(strconv.FormatInt(e.Value, 10))
	case *Bool:
		p.write(strconv.FormatBool(e.Value))
	case *Tuple:
		p.write("(")
		separated(p, e.Items, ", ", open)
		p.write(")")
	case *ListExpr:
		p.write("[")
		if separated(p, e.Items, ", ", open); e.Tail != nil {
			p.write(" | ")
			open(e.Tail)
		}
		p.write("]")
	case *Range:
		p.expr(e.From, bindsSum)
		p.write("..")
		p.expr(e.To, bindsSum)
	case *Construct:
		p.application(e.Name.Text, e.Args)
	case *Apply:
		p.application(e.Name.Text, e.Args)
	case *Predicate:
		p.application(e.Name.Text, []Expr{e.Arg})
	case *Operation:
		p.operation(e)
	case *IfExpr:
		p.write("if ")
		p.expr(e.Test, bindsOr)
		p.write(" then ")
		open(e.Then)
		p.write(" else ")
		open(e.Else)
	case *CaseExpr:
		printCase(p, e.Subject, e.Arms, open)
	}
	p.write(closing)
}

func (p *printer) application(head string, args []Expr) {
	p.write(head)
	for _, arg := range args {
		p.write(" ")
		p.expr(arg, bindsAtom)
	}
}

// operation prints e. Comparisons do not group, ++ groups to the right, and the rest to the left.
func (p *printer) operation(e *Operation) {
	symbol, binds := e.Operator.Format(p.spelling), operators[e.Operator].binds
	left, right := binds, binds+1
	switch binds {
	case bindsApplication:
		p.application(symbol, e.Args)
		return
	case bindsNot:
		p.write(symbol, " ")
		p.expr(e.Args[0], binds)
		return
	case bindsSign:
		if _, number := e.Args[0].(*Number); number {
			right = bindsAtom + 1 // since -1 is a number itself
		}
		p.write(symbol)
		p.expr(e.Args[0], right)
		return
	case bindsComparison:
		left = right
	case bindsAppend:
		left, right = right, left
	}
	p.expr(e.Args[0], left)
	p.write(" ", symbol, " ")
	p.expr(e.Args[1], right)
}

func printCase[Body any](p *printer, subject Expr, arms []Arm[Body], body func(Body)) {
	p.write("case ")
	p.expr(subject, bindsOr)
	p.write(" of (")
	separated(p, arms, "; ", func(arm Arm[Body]) {
		p.expr(arm.Pattern, bindsOpen)
		p.write(": ")
		body(arm.Body)
	})
	p.write(")")
}

// typ prints t, which is within the given types, and perhaps a constructor's field.
func (p *printer) typ(t *Type, within []*Type, field bool) {
	// An inferred type, which has no place, can be exponentially longer than its model.
	const longest = 2000
	if slices.Contains(within, t) || t.Pos == (Pos{}) && p.Len() > longest {
		p.write("…")
		return
	}
	part := func(part *Type) { p.typ(part, append(within, t), false) }
	switch t.Kind {
	case ValueType:
		p.write("value")
	case BoolType:
		p.write("bool")
	case IntType:
		if t.Bounded {
			p.write(strconv.FormatInt(t.Min, 10), "..", strconv.FormatInt(t.Max, 10))
		} else {
			p.write("int")
		}
	case ChannelType:
		closing := p.parenthesise(field)
		p.write("channel ")
		part(t.Parts[0])
		p.write(closing)
	case TupleType:
		p.write("(")
		separated(p, t.Parts, ", ", part)
		p.write(")")
	case ListType:
		p.write("[")
		if part(t.Parts[0]); t.Bounded {
			p.write("; ", strconv.FormatInt(t.Max, 10))
		}
		p.write("]")
	case NamedType, VariableType:
		p.write(t.Name.Text)
	}
}

// formula prints f so that it binds at least as tightly as or, and, or not.
func (p *printer) formula(f Formula, binds int) {
	pick := p.spelling.pick
	modal := func(opening string, r Path, closing string, body Formula) {
		p.write(opening)
		p.path(r, bindsOr)
		p.write(closing)
		p.formula(body, bindsNot)
	}
	junction := func(parts []Formula, symbol string, own int) {
		closing := p.parenthesise(own < binds)
		separated(p, parts, symbol, func(f Formula) { p.formula(f, own+1) })
		p.write(closing)
	}
	switch f := f.(type) {
	case *Truth:
		p.write(strconv.FormatBool(f.Value))
	case *Negation:
		p.write(pick("¬", "not "))
		p.formula(f.Body, bindsNot)
	case *Conjunction:
		junction(f.Parts, pick(" ∧ ", " and "), bindsAnd)
	case *Disjunction:
		junction(f.Parts, pick(" ∨ ", " or "), bindsOr)
	case *Diamond:
		modal(pick("⟪", "<<"), f.Path, pick("⟫ ", ">> "), f.Body)
	case *Box:
		modal(pick("⟦", "[["), f.Path, pick("⟧ ", "]] "), f.Body)
	case *Always:
		p.write("always ")
		p.formula(f.Body, bindsNot)
	case *Never:
		p.write("never ")
		p.path(f.Path, bindsOr)
	case *DeadlockFree:
		p.write("deadlock_free")
	}
}

// path prints r. An alternative binds as or does, and a sequence as and.
func (p *printer) path(r Path, binds int) {
	closing := ""
	switch r := r.(type) {
	case *Action:
		if r.Value == nil {
			p.write(r.Channel.Text)
			break
		}
		closing = p.parenthesise(binds == bindsAtom)
		operator := p.spelling.pick(" ◁ ", " ! ")
		if r.Input {
			operator = p.spelling.pick(" ▷ ", " ? ")
		}
		p.write(r.Channel.Text, operator)
		p.expr(r.Value, bindsAtom)
	case *AnyAction:
		if len(r.Except) == 0 {
			p.write("any")
			break
		}
		closing = p.parenthesise(binds == bindsAtom)
		p.write("not ")
		closing += p.parenthesise(len(r.Except) > 1)
		separated(p, r.Except, " | ", func(a *Action) { p.path(a, bindsNot) })
	case *Sequence:
		if len(r.Parts) == 0 {
			p.write(p.spelling.pick("τ", "tau"))
			break
		}
		closing = p.parenthesise(binds > bindsAnd)
		separated(p, r.Parts, ", ", func(r Path) { p.path(r, bindsNot) })
	case *Alternative:
		closing = p.parenthesise(binds > bindsOr)
		separated(p, r.Parts, " | ", func(r Path) { p.path(r, bindsAnd) })
	case *Repetition:
		p.path(r.Body, bindsAtom)
		p.write("*")
	}
	p.write(closing)
}
