package typed

import (
	"slices"

	"thornx/model"
)

// A nameSet lists names by first use.
type nameSet struct {
	texts []string
	has   map[string]bool
}

func (s *nameSet) add(texts []string, binders ...model.Name) {
	for _, text := range texts {
		if !s.has[text] && !slices.ContainsFunc(binders, func(b model.Name) bool { return b.Text == text }) {
			if s.has == nil {
				s.has = map[string]bool{}
			}
			s.texts, s.has[text] = append(s.texts, text), true
		}
	}
}

// freeInExpr lists the names that e does not bind.
func freeInExpr(e model.Expr) []string {
	if name, ok := e.(model.Name); ok {
		return []string{name.Text}
	}
	var free nameSet
	if c, ok := e.(*model.CaseExpr); ok {
		free.add(freeInExpr(c.Subject))
		free.add(freeInArms(c.Arms, freeInExpr))
		return free.texts
	}
	for _, part := range model.Subexpressions(e) {
		free.add(freeInExpr(part))
	}
	return free.texts
}

func freeInArms[Body any](arms []model.Arm[Body], freeIn func(Body) []string) []string {
	var free nameSet
	for _, arm := range arms {
		free.add(freeIn(arm.Body), model.Binders(arm.Pattern)...)
	}
	return free.texts
}

// freeIn lists the names that t uses as it is written, and does not bind.
func (g *generator) freeIn(t model.Term) []string {
	if texts, known := g.frees[t]; known {
		return texts
	}
	var free nameSet
	for _, e := range model.Expressions(t) {
		free.add(freeInExpr(e))
	}
	free.add(g.freeWithin(t))
	g.frees[t] = free.texts
	return free.texts
}

// freeWithin is [generator.freeIn] for the terms within t, less what t binds in them.
func (g *generator) freeWithin(t model.Term) []string {
	var binders []model.Name
	switch t := t.(type) {
	case *model.Case:
		return freeInArms(t.Arms, g.freeIn)
	case *model.Receive:
		binders = model.Binders(t.Bound())
	case *model.GeneralParallel:
		binders = model.Binders(t.Bound())
	case *model.Choose:
		binders = model.Binders(t.Pattern)
	case *model.Restriction:
		binders = t.Binders
	default:
	}
	var free nameSet
	for _, part := range model.Subterms(t) {
		free.add(g.freeIn(part), binders...)
	}
	return free.texts
}

// reserveVariables keeps the names that a term binds from being given to anything that a specification adds.
func (g *generator) reserveVariables(t model.Term) {
	for _, e := range model.Expressions(t) {
		g.reserveInExpr(e)
	}
	for _, part := range model.Subterms(t) {
		g.reserveVariables(part)
	}
}

func (g *generator) reserveInExpr(e model.Expr) {
	if name, ok := e.(model.Name); ok {
		g.variable(name.Text, nil)
	}
	for _, part := range model.Subexpressions(e) {
		g.reserveInExpr(part)
	}
}
