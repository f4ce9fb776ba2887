package typed

import (
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// This file prints case. That of HOL takes no numbers as patterns, and rejects an arm that
// is never reached.

// cases prints the arms for a subject. A value that fits none gives otherwise, which is nil
// if the arms cover all.
func cases[Body any](pr *printer, subject model.Expr, arms []model.Arm[Body], body func(Body, at) phrase, here at, otherwise *phrase) phrase {
	x, typ := pr.settled(subject, here), here.Type(subject)
	c := &coverage{model: pr.model, work: pr.budget.Share(maxWork)}
	var rows [][]model.Pattern
	var reached []model.Arm[Body]
	for _, a := range arms {
		if row := []model.Pattern{a.Pattern}; c.useful(rows, row) {
			rows, reached = append(rows, row), append(reached, a)
		}
	}
	covers := otherwise == nil || !c.useful(rows, []model.Pattern{wildcard})
	bodyOf := func(a model.Arm[Body], numbers *[]*doc) (pattern, result phrase) {
		pattern, inside := pr.pattern(a.Pattern, at{here.Bind(a.Pattern, typ), here.bound}, numbers)
		return pattern, body(a.Body, inside)
	}
	if !c.work.Spent() && !slices.ContainsFunc(reached, func(a model.Arm[Body]) bool { return hasNumber(a.Pattern) }) {
		var printed []*doc
		for _, a := range reached {
			pattern, result := bodyOf(a, nil)
			printed = append(printed, arm(pattern.Bare, result.Bare))
		}
		if !covers {
			printed = append(printed, arm(text("_"), otherwise.Bare))
		}
		return caseOf(x.Bare, printed)
	}
	// Each arm is then a condition, with the later ones in its other branch.
	var chain func([]model.Arm[Body]) phrase
	chain = func(arms []model.Arm[Body]) phrase {
		if len(arms) == 0 {
			return *otherwise
		}
		pattern, result := bodyOf(arms[0], nil)
		if len(model.Binders(arms[0].Pattern)) > 0 {
			result = caseOf(x.Bare, []*doc{arm(pattern.Bare, result.Bare)})
		}
		if len(arms) == 1 && covers {
			return result
		}
		return conditional(pr.fitting(x, arms[0].Pattern, here), result, chain(arms[1:]))
	}
	return chain(reached)
}

// fitting tests whether x fits a pattern.
func (pr *printer) fitting(x phrase, p model.Pattern, here at) phrase {
	if n, ok := p.(*model.Number); ok {
		return phrase{Bare: thy.Infix(x.Within(comparison+1), "=", numeral(n.Value).Bare), Priority: comparison}
	}
	var equations []*doc
	pattern, _ := pr.pattern(p, here, &equations)
	arms := []*doc{arm(pattern.Bare, conjunction(equations))}
	if pr.mayFail(p) {
		arms = append(arms, arm(text("_"), text("False")))
	}
	return caseOf(x.Bare, arms)
}

// mayFail reports whether some value does not fit a pattern, whatever its numbers.
func (pr *printer) mayFail(p model.Pattern) bool {
	f, parts := (&coverage{model: pr.model}).form(p)
	return f.siblings > 1 || slices.ContainsFunc(parts, pr.mayFail)
}

func hasNumber(p model.Pattern) bool {
	_, is := p.(*model.Number)
	return is || slices.ContainsFunc(model.Subexpressions(p), hasNumber)
}

// pattern prints a pattern, with _ for each number. Given a list of equations, it has _ for each
// name instead, and for each number a variable, whose equation it adds.
func (pr *printer) pattern(p model.Pattern, here at, equations *[]*doc) (phrase, at) {
	parts := make([]phrase, len(model.Subexpressions(p)))
	for i, part := range model.Subexpressions(p) {
		parts[i], here = pr.pattern(part, here, equations)
	}
	ident := model.Wildcard
	switch p := p.(type) {
	case model.Name:
		if equations == nil && p.Text != model.Wildcard {
			here, ident = here.bind(pr, p.Text, p.Text, true)
		}
	case *model.Number:
		if equations != nil {
			here, ident = here.bind(pr, "", "n", true)
			*equations = append(*equations, thy.Infix(text(ident), "=", numeral(p.Value).Bare))
		}
	case *model.Bool:
		return truth(p.Value), here
	case *model.Tuple:
		if len(parts) > 0 {
			return thy.Atom(tuple(bare(parts))), here
		}
	case *model.ListExpr:
		return list(parts, p.Tail != nil), here
	case *model.Construct:
		return applied(pr.idents[request{constructorKind, p.Name.Text}], within(parts, atomic)...), here
	case *model.Range, *model.Apply, *model.Predicate, *model.Operation, *model.IfExpr, *model.CaseExpr:
		panic(fmt.Sprintf("isabelle: a pattern of type %T", p))
	}
	return thy.Atom(text(ident)), here
}

// arm has the arrow in ASCII, since ⇒ is upstream's distributor too, and would be ambiguous.
func arm(pattern, body *doc) *doc { return group(pattern, text(" =>"), nest(space, body)) }

func caseOf(subject *doc, arms []*doc) phrase {
	return thy.Atom(thy.Parenthesised(group(text("case "), subject, text(" of"), nest(space, join(arms, text(" |"), space)))))
}

// maxWork bounds the search for arms that are never reached, which can take exponential time.
const maxWork = 100_000

// A coverage tells which patterns fit values that earlier ones do not (Maranget, JFP 2007).
type coverage struct {
	model *model.Model
	// Once work is spent, every pattern is taken to be useful.
	work *budget.Share
}

var wildcard = model.N(model.Wildcard)

// A form is the outermost constructor of a pattern. A name has none, and so no text.
type form struct {
	text string
	// siblings counts the constructors of its type. It is 0 if they are infinitely many.
	siblings int
}

func (c *coverage) form(p model.Pattern) (form, []model.Pattern) {
	switch p := p.(type) {
	case *model.Number, *model.Bool:
		f := form{text: model.FormatExpr(p, model.ASCII)}
		if _, ok := p.(*model.Bool); ok {
			f.siblings = 2
		}
		return f, nil
	case *model.Tuple:
		return form{"()", 1}, p.Items
	case *model.Construct:
		d, _ := c.model.Constructor(p.Name.Text)
		return form{p.Name.Text, len(d.Constructors)}, p.Args
	case *model.ListExpr:
		if len(p.Items) == 0 {
			return form{"[]", 2}, nil
		}
		if len(p.Items) == 1 && p.Tail != nil {
			return form{"#", 2}, []model.Pattern{p.Items[0], p.Tail}
		}
		return form{"#", 2}, []model.Pattern{p.Items[0], &model.ListExpr{Items: p.Items[1:], Tail: p.Tail}}
	case model.Name, *model.Range, *model.Apply, *model.Predicate, *model.Operation, *model.IfExpr, *model.CaseExpr:
	}
	return form{}, nil
}

// useful reports whether some values fit the row and none of the rows.
func (c *coverage) useful(rows [][]model.Pattern, row []model.Pattern) bool {
	if !c.work.Take(len(rows)) || len(rows) == 0 {
		return true
	} else if len(row) == 0 {
		return false
	}
	if f, parts := c.form(row[0]); f.text != "" {
		return c.useful(c.specialised(rows, f, len(parts)), slices.Concat(parts, row[1:]))
	}
	var forms []form
	arities := map[form]int{}
	for _, other := range rows {
		if f, parts := c.form(other[0]); f.text != "" && !slices.Contains(forms, f) {
			forms, arities[f] = append(forms, f), len(parts)
		}
	}
	if len(forms) == 0 || len(forms) != forms[0].siblings {
		return c.useful(c.specialised(rows, form{}, 0), row[1:])
	}
	return slices.ContainsFunc(forms, func(f form) bool {
		return c.useful(c.specialised(rows, f, arities[f]), slices.Concat(wildcards(arities[f]), row[1:]))
	})
}

// specialised keeps the rows whose first pattern admits a form, with its parts in its place.
func (c *coverage) specialised(rows [][]model.Pattern, f form, arity int) (kept [][]model.Pattern) {
	for _, row := range rows {
		switch own, parts := c.form(row[0]); own {
		case form{}:
			kept = append(kept, slices.Concat(wildcards(arity), row[1:]))
		case f:
			kept = append(kept, slices.Concat(parts, row[1:]))
		}
	}
	return kept
}

func wildcards(n int) []model.Pattern { return slices.Repeat([]model.Pattern{wildcard}, n) }
