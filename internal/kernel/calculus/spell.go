package calculus

import (
	"cmp"
	"slices"

	"thornx/model"
)

// Spell returns e as the model would write it. The names that it binds as a pattern
// are spelt as given. Nothing that is proved rests on this, but that distinct values are spelt apart.
func (u *Universe) Spell(e *Expr, leaf func(Name) model.Name, binders ...model.Name) model.Expr {
	s := speller{u: u, leaf: leaf, binders: binders, taken: map[string]bool{}}
	if e.computed {
		e.mapLeaves(func(l *Expr) *Expr {
			s.taken[leaf(l.Name).Text] = true
			return l
		})
	}
	return s.expr(e)
}

// SpellValue returns a message, or a plain name, as the model would write it.
func (u *Universe) SpellValue(n Name) model.Expr { return u.Spell(u.Value(n), u.spelling) }

// SpellAction returns a visible action as a formula would write it.
func (u *Universe) SpellAction(a Action) *model.Action {
	return &model.Action{Channel: u.spelling(a.Channel), Input: a.Direction == In, Value: u.SpellValue(a.Value)}
}

func (u *Universe) spelling(n Name) model.Name { return model.N(u.Text(n)) }

// spellAtom spells e, with parentheses unless it is an atom.
func (u *Universe) spellAtom(e *Expr) string {
	if e.Op == Leaf {
		return u.Text(e.Name)
	}
	return model.FormatExpr(&model.Apply{Args: []model.Expr{u.Spell(e, u.spelling)}}, model.Unicode)[1:]
}

type speller struct {
	u                  *Universe
	leaf               func(Name) model.Name
	binders, variables []model.Name
	taken              map[string]bool
}

func (s *speller) all(es []*Expr) []model.Expr {
	spelt := make([]model.Expr, len(es))
	for i, e := range es {
		spelt[i] = s.expr(e)
	}
	return spelt
}

func (s *speller) expr(e *Expr) model.Expr {
	symbol := model.N(e.Symbol)
	switch e.Op {
	case Leaf:
		return s.leaf(e.Name)
	case Number:
		return &model.Number{Value: e.Number}
	case Bool:
		return &model.Bool{Value: e.Number == 1}
	case Constructor:
		return &model.Construct{Name: symbol, Args: s.all(e.Args)}
	case Tuple:
		return &model.Tuple{Items: s.all(e.Args)}
	case List:
		return &model.ListExpr{Items: s.all(e.Args)}
	case cons:
		items, rest := e.items()
		return &model.ListExpr{Items: s.all(items), Tail: s.expr(rest)}
	case interval:
		return &model.Range{From: s.expr(e.Args[0]), To: s.expr(e.Args[1])}
	case operation:
		return &model.Operation{Operator: model.Operator(e.Number), Args: s.all(e.Args)}
	case application:
		return &model.Apply{Name: symbol, Args: s.all(e.Args[:s.u.functions[e.Symbol].arity])}
	case predicate:
		return &model.Predicate{Name: symbol, Arg: s.expr(e.Args[0])}
	case conditional:
		return &model.IfExpr{Test: s.expr(e.Args[0]), Then: s.expr(e.Args[1]), Else: s.expr(e.Args[2])}
	case selection:
		c, outer := &model.CaseExpr{Subject: s.expr(e.Args[0])}, s.variables
		for arms := e.Args[1:]; len(arms) > 0; arms = arms[2:] {
			c.Arms = append(c.Arms, model.Arm[model.Expr]{Pattern: s.expr(arms[0]), Body: s.expr(arms[1])})
			s.variables = slices.Clip(outer)
		}
		return c
	case variable:
		return s.variables[len(s.variables)-1-int(e.Number)]
	case listVariable:
		return symbol
	case binding:
		return s.bind(cmp.Or(e.Symbol, "x"))
	case wildcard:
		return model.N(model.Wildcard)
	default:
		panic(Unknown(e.Op))
	}
}

func (s *speller) bind(text string) (n model.Name) {
	if len(s.binders) > 0 {
		n, s.binders = s.binders[0], s.binders[1:]
		return n
	}
	for s.taken[text] || slices.Contains(s.variables, model.N(text)) {
		text += "'"
	}
	s.variables = append(s.variables, model.N(text))
	return model.N(text)
}
