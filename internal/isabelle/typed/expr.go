package typed

import (
	"fmt"
	"slices"
	"strconv"

	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// The priorities of HOL's notation.
const (
	open        = 0
	comparison  = 50
	cons        = 65
	application = 999
	atomic      = 1000
)

// infixes gives the sign of an operator, its priority, and those that its operands need.
var infixes = map[model.Operator]struct {
	sign                  string
	priority, left, right int
}{
	model.Or: {`\<or>`, 30, 31, 30}, model.And: {`\<and>`, 35, 36, 35},
	model.Equal: {"=", comparison, 51, 51}, model.Unequal: {`\<noteq>`, comparison, 51, 51},
	model.Less: {"<", comparison, 51, 51}, model.AtMost: {`\<le>`, comparison, 51, 51},
	model.Greater: {">", comparison, 51, 51}, model.AtLeast: {`\<ge>`, comparison, 51, 51},
	model.Append: {"@", cons, 66, 65}, model.Add: {"+", 65, 65, 66}, model.Subtract: {"-", 65, 65, 66},
	model.Multiply: {"*", 70, 70, 71}, model.Modulo: {"mod", 70, 70, 71},
}

// expr prints an expression whose type is settled by its place.
func (pr *printer) expr(e model.Expr, here at) phrase {
	pr.budget.Poll()
	switch e := e.(type) {
	case model.Name:
		return thy.Atom(text(pr.name(e, here)))
	case *model.Number:
		return numeral(e.Value)
	case *model.Bool:
		return truth(e.Value)
	case *model.Tuple:
		return thy.Atom(tuple(bare(pr.exprs(e.Items, here))))
	case *model.ListExpr:
		return list(pr.exprs(model.Subexpressions(e), here), e.Tail != nil)
	case *model.Range:
		return thy.Atom(cat(text("["), pr.expr(e.From, here).Within(cons), text(".."), pr.expr(e.To, here).Within(cons), text("]")))
	case *model.Construct:
		return applied(pr.idents[request{constructorKind, e.Name.Text}], pr.atoms(e.Args, here)...)
	case *model.Apply:
		return pr.call(here.Apply(e), e.Args, here)
	case *model.Predicate:
		return applied(pr.use(global{request{predicateKind, e.Name.Text}, `val \<Rightarrow> bool`}), pr.expr(e.Arg, here).Within(atomic))
	case *model.Operation:
		return pr.operation(e, here)
	case *model.IfExpr:
		return conditional(pr.expr(e.Test, here), pr.expr(e.Then, here), pr.expr(e.Else, here))
	case *model.CaseExpr:
		return cases(pr, e.Subject, e.Arms, pr.expr, here, nil)
	}
	panic(fmt.Sprintf("isabelle: an expression of type %T", e))
}

// settled prints an expression so that it has its type wherever it stands.
func (pr *printer) settled(e model.Expr, here at) phrase {
	if isSettled(e) {
		return pr.expr(e, here)
	}
	if t, ok := e.(*model.Tuple); ok {
		items := make([]*doc, len(t.Items))
		for i, item := range t.Items {
			items[i] = pr.settled(item, here).Bare
		}
		return thy.Atom(tuple(items))
	}
	return thy.Atom(cat(text("("), pr.expr(e, here).Within(comparison), gap, thy.Words(":: "+pr.spell(here.Type(e)), thy.WordGap), text(")")))
}

// isSettled reports whether HOL can tell the type of e from e alone, as it cannot for 1 or [].
func isSettled(e model.Expr) bool {
	switch e := e.(type) {
	case model.Name, *model.Bool, *model.Range, *model.Construct, *model.Apply, *model.Predicate:
		return true
	case *model.Tuple:
		return !slices.ContainsFunc(e.Items, func(item model.Expr) bool { return !isSettled(item) })
	case *model.ListExpr:
		return slices.ContainsFunc(model.Subexpressions(e), isSettled)
	case *model.IfExpr:
		return isSettled(e.Then) || isSettled(e.Else)
	case *model.CaseExpr:
		return isSettled(e.Arms[0].Body)
	case *model.Operation:
		switch e.Operator {
		case model.Take, model.Drop:
			return isSettled(e.Args[1])
		case model.Append, model.Add, model.Subtract, model.Multiply, model.Modulo, model.Negate, model.Min, model.Max:
			return slices.ContainsFunc(e.Args, isSettled)
		case model.Or, model.And, model.Not, model.Equal, model.Unequal, model.Less, model.AtMost, model.Greater, model.AtLeast,
			model.Length, model.Elem:
			return true
		}
	case *model.Number:
	}
	return false
}

func (pr *printer) operation(e *model.Operation, here at) phrase {
	// The type of the result does not tell that of the operands of a test, or of length.
	first := pr.expr
	if infixes[e.Operator].priority == comparison || e.Operator == model.Elem || e.Operator == model.Length {
		if !slices.ContainsFunc(e.Args, isSettled) {
			first = pr.settled
		}
		if e.Operator != model.Length && pr.content(here.Type(e.Args[0])).channels {
			pr.usage.comparesChannels = true
		}
	}
	args := append([]phrase{first(e.Args[0], here)}, pr.exprs(e.Args[1:], here)...)
	x, y := args[0], args[len(args)-1]
	switch e.Operator {
	case model.Not:
		return phrase{Bare: cat(text(`\<not> `), x.Within(application)), Priority: 40}
	case model.Negate:
		return phrase{Bare: cat(text("- "), x.Within(application)), Priority: comparison + 1}
	case model.Length:
		return applied("int", applied("length", x.Within(atomic)).Within(atomic))
	case model.Take, model.Drop:
		return applied(e.Operator.Format(model.ASCII), applied("nat", x.Within(atomic)).Within(atomic), y.Within(atomic))
	case model.Min, model.Max:
		return applied(e.Operator.Format(model.ASCII), x.Within(atomic), y.Within(atomic))
	case model.Elem:
		return phrase{Bare: thy.Infix(x.Within(comparison+1), `\<in>`, thy.Apply("List.set", y.Within(atomic))), Priority: comparison}
	case model.Or, model.And, model.Equal, model.Unequal, model.Less, model.AtMost, model.Greater, model.AtLeast,
		model.Append, model.Add, model.Subtract, model.Multiply, model.Modulo:
		op := infixes[e.Operator]
		return phrase{Bare: thy.Infix(x.Within(op.left), op.sign, y.Within(op.right)), Priority: op.priority}
	}
	panic(fmt.Sprintf("isabelle: the operator %d", e.Operator))
}

func (pr *printer) exprs(es []model.Expr, here at) []phrase {
	printed := make([]phrase, len(es))
	for i, e := range es {
		printed[i] = pr.expr(e, here)
	}
	return printed
}

func (pr *printer) atoms(es []model.Expr, here at) []*doc { return within(pr.exprs(es, here), atomic) }

func within(phrases []phrase, priority int) []*doc {
	docs := make([]*doc, len(phrases))
	for i, f := range phrases {
		docs[i] = f.Within(priority)
	}
	return docs
}

func bare(phrases []phrase) []*doc { return within(phrases, open) }

func applied(function string, args ...*doc) phrase {
	if len(args) == 0 {
		return thy.Atom(text(function))
	}
	return phrase{Bare: thy.Apply(function, args...), Priority: application}
}

func numeral(n int64) phrase {
	digits := strconv.FormatInt(n, 10)
	if n < 0 {
		return phrase{Bare: text("- " + digits[1:]), Priority: comparison + 1}
	}
	return thy.Atom(text(digits))
}

func truth(b bool) phrase {
	if b {
		return thy.Atom(text("True"))
	}
	return thy.Atom(text("False"))
}

// tuple leaves a lone item as it is.
func tuple(items []*doc) *doc {
	if len(items) == 1 {
		return items[0]
	}
	return cat(text("("), join(items, thy.Comma, gap), text(")"))
}

// list prints some items, of which the last may be the tail.
func list(items []phrase, hasTail bool) phrase {
	if hasTail {
		return phrase{Bare: join(within(items, cons+1), text(" #"), gap), Priority: cons}
	}
	return thy.Atom(cat(text("["), join(bare(items), thy.Comma, gap), text("]")))
}

func conditional(test, then, otherwise phrase) phrase {
	return thy.Atom(thy.Parenthesised(group(
		text("if "), test.Bare, text(" then"), nest(space, then.Bare), space, text("else"), nest(space, otherwise.Bare),
	)))
}
