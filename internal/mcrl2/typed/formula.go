package typed

import (
	"fmt"
	"slices"
	"strings"

	"thornx/model"
)

// Formula returns the claim's formula for mCRL2. Where the specification is cut, the answer of the
// process itself is not known at some states. Then the formula takes each such doubt in the claim's
// favour, so that false can be trusted, or with sure against it, so that true can. These are the two
// halves of three-valued model checking (Bruns and Godefroid, CONCUR 2000).
func (s *Specification) Formula(sure bool) string {
	if sure {
		return s.formulas[1]
	}
	return s.formulas[0]
}

type formulaWriter struct {
	*generator
	// cut is empty if there is no such action.
	cut     string
	actions map[*model.Action]string
}

func (g *generator) formulas(f model.Formula, cut bool) [2]string {
	w := formulaWriter{generator: g, actions: map[*model.Action]string{}}
	if cut {
		w.cut = g.expand("$cut")
	}
	s := scope{definition: g.newDefinition("formula", ""), types: g.types}
	for _, a := range model.Actions(f) {
		w.actions[a] = g.actionFormula(a, s)
	}
	if s.finish(); len(s.maps) == 0 {
		g.definitions = slices.DeleteFunc(g.definitions, func(b *block) bool { return b == s.block })
	}
	return [2]string{w.formula(f, false), w.formula(f, true)}
}

func (w formulaWriter) formula(f model.Formula, sure bool) string {
	junction := func(parts []model.Formula, operator string) string {
		texts := make([]string, len(parts))
		for i, part := range parts {
			texts[i] = w.formula(part, sure)
		}
		return "(" + strings.Join(texts, operator) + ")"
	}
	switch f := model.Unabbreviated(f).(type) {
	case *model.Truth:
		return fmt.Sprint(f.Value)
	case *model.Negation:
		return "!(" + w.formula(f.Body, !sure) + ")"
	case *model.Conjunction:
		return junction(f.Parts, " && ")
	case *model.Disjunction:
		return junction(f.Parts, " || ")
	case *model.Diamond:
		if w.cut == "" || sure {
			return "<" + w.weakPath(f.Path, false) + ">" + w.formula(f.Body, sure)
		}
		return "<" + w.weakPath(f.Path, true) + ">" + either(w.formula(f.Body, sure), "true", " || <"+w.cut+">true")
	case *model.Box:
		if w.cut == "" || !sure {
			return "[" + w.weakPath(f.Path, false) + "]" + w.formula(f.Body, sure)
		}
		return "[" + w.weakPath(f.Path, true) + "]" + either(w.formula(f.Body, sure), "false", " && ["+w.cut+"]false")
	case *model.Always, *model.Never, *model.DeadlockFree:
	}
	panic(fmt.Sprintf("typed: unknown formula %T", f))
}

// either adds an operator and an operand to a formula, unless that is the one that absorbs them.
func either(formula, absorbing, more string) string {
	if formula == absorbing {
		return formula
	}
	return "(" + formula + more + ")"
}

// repeatsAny reports whether r is a repetition that takes in silent moves as it stands.
func repeatsAny(r model.Path) (*model.AnyAction, bool) {
	if repetition, ok := r.(*model.Repetition); ok {
		step, ok := repetition.Body.(*model.AnyAction)
		return step, ok
	}
	return nil, false
}

func (w formulaWriter) weakPath(r model.Path, doubting bool) string {
	first := r
	if sequence, ok := r.(*model.Sequence); ok && len(sequence.Parts) > 0 {
		first = sequence.Parts[0]
	}
	if _, ok := repeatsAny(first); ok {
		return w.path(r, doubting)
	}
	return "tau* . " + w.path(r, doubting)
}

// path has silent moves follow each action. The action cut is a loop, and with doubting it stands in for any other.
func (w formulaWriter) path(r model.Path, doubting bool) string {
	joined := func(parts []model.Path, operator string) string {
		texts := make([]string, len(parts))
		for i, part := range parts {
			texts[i] = w.path(part, doubting)
		}
		return strings.Join(texts, operator)
	}
	except := func(step *model.AnyAction, others ...string) string {
		for _, a := range step.Except {
			others = append(others, "!"+w.actions[a])
		}
		if len(others) == 0 {
			return "true"
		}
		return "(" + strings.Join(others, " && ") + ")"
	}
	switch r := r.(type) {
	case *model.Action:
		if doubting {
			return "(" + w.actions[r] + " || " + w.cut + ") . tau*"
		}
		return w.actions[r] + " . tau*"
	case *model.AnyAction:
		if w.cut != "" && !doubting {
			return except(r, "!tau", "!"+w.cut) + " . tau*"
		}
		return except(r, "!tau") + " . tau*"
	case *model.Sequence:
		if len(r.Parts) == 0 {
			return "tau*"
		}
		return joined(r.Parts, " . ")
	case *model.Alternative:
		return "((" + joined(r.Parts, ") + (") + "))"
	case *model.Repetition:
		if step, ok := repeatsAny(r); ok {
			return except(step) + "*"
		}
		return "(" + w.path(r.Body, doubting) + ")*"
	}
	panic(fmt.Sprintf("typed: unknown path %T", r))
}

func hasWildcard(e model.Expr) bool {
	if _, binds := e.(*model.CaseExpr); binds {
		return false
	}
	name, ok := e.(model.Name)
	return ok && name.Text == model.Wildcard || slices.ContainsFunc(model.Subexpressions(e), hasWildcard)
}

// actionFormula quantifies over the whole value where it has a wildcard, since the tools then need not search for it.
func (g *generator) actionFormula(a *model.Action, s scope) string {
	name, of := "send", g.sortOf(g.Model.Resolve(g.free.Types[a.Channel.Text]).Parts[0])
	if a.Input {
		name = "receive"
	}
	channel := g.freeName(a.Channel.Text)
	if !hasWildcard(a.Value) {
		value := g.expr(a.Value, s)
		if of.item != nil {
			value = apply(g.identity(of), value)
		}
		return apply(name, channel, value).line()
	}
	x := g.fixed("@x")
	formula := apply(name, channel, x).line()
	if conditions := g.fits(a.Value, of, x, s); len(conditions) > 0 {
		formula += " && " + apply("val", all(conditions...)).line()
	}
	return "(exists " + x.line() + ": " + of.name + " . " + formula + ")"
}

// fits returns the conditions under which a value fits a pattern of a formula.
func (g *generator) fits(pattern model.Expr, of *sort, value text, s scope) []text {
	if !hasWildcard(pattern) {
		wanted := g.expr(pattern, s)
		if of.item != nil {
			wanted = apply(g.identity(of), wanted)
		}
		return []text{infix("==", comparison, value, wanted)}
	}
	if _, wildcard := pattern.(model.Name); wildcard {
		return nil
	}
	id, b := g.symbol("fits"), g.newBlock(&g.helpers, "Whether a value fits "+model.FormatExpr(pattern, model.ASCII)+".")
	wanted, parts := g.takeApart(pattern, of)
	b.declare(id, []*sort{of}, g.boolean)
	g.eachForm(b, id, of, nil, func(i int, fields, _ []text) text {
		if of.forms[i] != wanted {
			return word("false")
		}
		var conditions []text
		for j, part := range parts {
			conditions = append(conditions, g.fits(part, wanted.fields[j], fields[j], s)...)
		}
		return all(conditions...)
	})
	return []text{apply(id, value)}
}
