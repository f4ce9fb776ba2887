package calculus

import (
	"slices"

	"thornx/model"
)

// A function is a declared one. It takes the declared values that it needs as further
// arguments, so that every name that a part may ever use stands in its row.
type function struct {
	body     *Expr
	arity    int
	values   []string
	compares bool
}

// function returns a declared function, which it compiles the first time, with all that it calls.
func (u *Universe) function(name string) *function {
	if f := u.functions[name]; f != nil {
		return f
	}
	if u.groups == nil {
		u.groups = map[string][]*model.Function{}
		for _, g := range u.model.FunctionGroups() {
			for _, f := range g.Members {
				u.groups[f.Name.Text] = g.Members
			}
		}
	}
	group := u.groups[name]
	var values []string
	var scan func(x model.Expr)
	scan = func(x model.Expr) {
		if n, ok := x.(model.Name); ok && slices.ContainsFunc(u.model.Values, func(v model.Name) bool { return v.Text == n.Text }) {
			values = append(values, n.Text)
		} else if call, ok := x.(*model.Apply); ok && u.groups[call.Name.Text][0] != group[0] {
			values = append(values, u.function(call.Name.Text).values...)
		}
		for _, part := range model.Subexpressions(x) {
			scan(part)
		}
	}
	for _, f := range group {
		scan(f.Body)
	}
	slices.Sort(values)
	values, compares := slices.Compact(values), false
	for _, f := range group {
		u.functions[f.Name.Text] = &function{arity: len(f.Params), values: values}
	}
	for _, f := range group {
		c := compiler{u: u, variables: texts(f.Params)}
		for _, v := range values {
			c.variables = append(c.variables, declared+v)
		}
		c.global = func(n model.Name) *Expr { return c.variable(declared + n.Text) }
		c.local = c.global
		u.functions[f.Name.Text].body = c.expr(f.Body)
		compares = compares || u.mayCompare(u.functions[f.Name.Text].body)
	}
	for _, f := range group {
		u.functions[f.Name.Text].compares = compares
	}
	return u.functions[name]
}

// declared marks the variable for a declared value, so that no parameter hides it.
const declared = " "

func texts(names []model.Name) []string {
	all := make([]string, len(names))
	for i, n := range names {
		all[i] = n.Text
	}
	return all
}

// A compiler translates an expression or a pattern of the model.
type compiler struct {
	u *Universe
	// variables has those in scope, innermost last. Other names mean what local says, and declared values what global does.
	variables     []string
	local, global func(model.Name) *Expr
	inPattern     bool
}

func (c *compiler) variable(text string) *Expr {
	for i, v := range slices.Backward(c.variables) {
		if v == text {
			return node(Expr{Op: variable, Number: int64(len(c.variables) - 1 - i)})
		}
	}
	return nil
}

func (u *Universe) pattern(p model.Pattern) *Expr { return (&compiler{u: u, inPattern: true}).expr(p) }

func (c *compiler) expr(x model.Expr) *Expr {
	var head Expr
	switch x := x.(type) {
	case model.Name:
		return c.name(x)
	case *model.CaseExpr:
		args, outer := []*Expr{c.expr(x.Subject)}, c.variables
		for _, arm := range x.Arms {
			c.variables = append(slices.Clip(outer), texts(model.Binders(arm.Pattern))...)
			args = append(args, c.u.pattern(arm.Pattern), c.expr(arm.Body))
		}
		c.variables = outer
		return node(Expr{Op: selection}, args...)
	case *model.Number:
		c.u.Mention(x.Value)
		return number(x.Value)
	case *model.Bool:
		return boolean(x.Value)
	case *model.Tuple:
		head.Op = Tuple
	case *model.ListExpr:
		if head.Op = List; x.Tail != nil {
			head.Op = cons
		}
	case *model.Range:
		head.Op = interval
	case *model.Construct:
		head = Expr{Op: Constructor, Symbol: x.Name.Text}
	case *model.Apply:
		head = Expr{Op: application, Symbol: x.Name.Text}
	case *model.Predicate:
		head = Expr{Op: predicate, Symbol: x.Name.Text}
	case *model.Operation:
		head = Expr{Op: operation, Number: int64(x.Operator)}
	case *model.IfExpr:
		head.Op = conditional
	default:
		panic(Unknown(x))
	}
	var args []*Expr
	for _, part := range model.Subexpressions(x) {
		args = append(args, c.expr(part))
	}
	if head.Op == application {
		for _, v := range c.u.function(head.Symbol).values {
			args = append(args, c.global(model.N(v)))
		}
	}
	return node(head, args...)
}

func (c *compiler) name(n model.Name) *Expr {
	switch v := c.variable(n.Text); {
	case c.inPattern && n.Text == model.Wildcard:
		return ignored()
	case c.inPattern:
		return node(Expr{Op: binding, Symbol: n.Text})
	case v != nil:
		return v
	}
	return c.local(n)
}

// Evaluate returns the value of an expression of the model whose terms were expanded.
func (u *Universe) Evaluate(x model.Expr, meaning func(model.Name) Name) (Name, error) {
	name := func(n model.Name) *Expr { return u.Value(meaning(n)) }
	value, err := u.evaluate((&compiler{u: u, local: name, global: name}).expr(x))
	if err != nil {
		return 0, err
	}
	return u.pack(u.abstract(value, nil)), nil
}
