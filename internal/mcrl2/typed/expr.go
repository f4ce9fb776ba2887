package typed

import (
	"fmt"
	"strconv"

	"thornx/model"
)

func number(n int64) text {
	if n < 0 {
		return text{word(strconv.FormatInt(n, 10)).Doc, sum}
	}
	return word(strconv.FormatInt(n, 10))
}

func (g *generator) exprs(es []model.Expr, s scope) []text {
	all := make([]text, len(es))
	for i, e := range es {
		all[i] = g.expr(e, s)
	}
	return all
}

func (g *generator) expr(e model.Expr, s scope) text {
	switch e := e.(type) {
	case model.Name:
		if bound := s.bound.find(e.Text); bound != nil {
			return bound.text()
		}
		return g.freeName(e.Text)
	case *model.Number:
		return number(e.Value)
	case *model.Bool:
		return word(strconv.FormatBool(e.Value))
	case *model.Tuple:
		return g.sortOf(s.types.Type(e)).forms[0].of(g.exprs(e.Items, s)...)
	case *model.ListExpr:
		if e.Tail == nil {
			return list(g.exprs(e.Items, s)...)
		}
		return infix(longerList, prepending, append(g.exprs(e.Items, s), g.expr(e.Tail, s))...)
	case *model.Range:
		return apply(g.need("$range"), g.expr(e.From, s), g.expr(e.To, s))
	case *model.Construct:
		d, i := g.Model.Constructor(e.Name.Text)
		return g.declared(d).forms[i].of(g.exprs(e.Args, s)...)
	case *model.Apply:
		return apply(g.instance(s.types.Apply(e)), g.exprs(e.Args, s)...)
	case *model.Predicate:
		return apply(g.predicate(e.Name.Text), g.expr(e.Arg, s))
	case *model.Operation:
		return g.operation(e, s)
	case *model.IfExpr:
		return conditional(g.expr(e.Test, s), g.expr(e.Then, s), g.expr(e.Else, s))
	case *model.CaseExpr:
		id, call := g.expressions().caseMap(s.cases[e], e, s, g.sortOf(s.types.Type(e)), false)
		s.cases[e] = id
		return call
	}
	panic(fmt.Sprintf("typed: unknown expression %T", e))
}

func (g *generator) operation(e *model.Operation, s scope) text {
	args := g.exprs(e.Args, s)
	exactly := func(i int) text { return g.exactly(e.Args[i], args[i], s) }
	switch symbol := e.Operator.Format(model.ASCII); e.Operator {
	case model.Or:
		return infix("||", disjunction, args...)
	case model.And:
		return all(args...)
	case model.Not:
		return prefixed("!", args[0])
	case model.Equal:
		return infix("==", comparison, exactly(0), exactly(1))
	case model.Unequal:
		return infix("!=", comparison, exactly(0), exactly(1))
	case model.Less, model.AtMost, model.Greater, model.AtLeast:
		return infix(symbol, comparison, args...)
	case model.Elem:
		return infix("in", comparison, exactly(0), exactly(1))
	case model.Append:
		return infix(symbol, concatenation, args...)
	case model.Add, model.Subtract:
		return infix(symbol, sum, args...)
	case model.Multiply:
		return infix(symbol, product, args...)
	case model.Modulo:
		if n, ok := e.Args[1].(*model.Number); ok && n.Value > 0 {
			return infix("mod", remainder, args...)
		}
		return apply(g.need("$modulo"), args...)
	case model.Negate:
		return text{prefixed("-", args[0]).Doc, sum}
	case model.Length:
		return prefixed("#", exactly(0))
	case model.Take, model.Drop:
		return apply(g.cutter(e.Operator, g.sortOf(s.types.Type(e))), args...)
	case model.Min, model.Max:
		return apply(symbol, args...)
	}
	panic(fmt.Sprintf("typed: unknown operator %d", e.Operator))
}

// exactly states the sort of a list where mCRL2 has nothing to infer it from. Left alone, it
// takes [1] for a list of positive numbers, and that is of no use as a list of integers.
func (g *generator) exactly(e model.Expr, t text, s scope) text {
	if plain, ok := e.(*model.ListExpr); ok && len(plain.Items) == 0 || evident(e) {
		return t
	}
	if of := g.sortOf(s.types.Type(e)); of.item != nil {
		return apply(g.identity(of), t)
	}
	return t
}

// evident reports whether the sort of e, if it is a list, can be read off a declaration.
func evident(e model.Expr) bool {
	switch e := e.(type) {
	case model.Name, *model.Apply, *model.CaseExpr:
		return true
	case *model.Operation:
		return e.Operator != model.Append
	default:
		return false
	}
}
