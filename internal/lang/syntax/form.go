package syntax

import (
	"slices"

	"thornx/model"
)

// An Expr is an expression, a pattern or an index. Without a Node it is a name or
// a number. With one, its Name is what is applied, or else just its place.
type Expr struct {
	Name
	*Node
}

// A Node is the parts of an [Expr].
type Node struct {
	Form     Form
	Operator model.Operator
	Args     []Expr
	// With generators, the one item of a list stands for each choice of their indices.
	For    []Generator
	Tail   *Expr
	height int
}

// A Form is a kind of [Node].
type Form uint8

// The forms, with their Args.
const (
	Application Form = iota // the arguments
	Operation               // the operands
	Tuple                   // the items
	List                    // the items
	Span                    // the ends of a range
	If                      // the test and the two branches
	CaseOf                  // the subject, and then each pattern and its body
)

// Is reports whether e has parts, and that form.
func (e Expr) Is(f Form) bool { return e.Node != nil && e.Form == f }

// IsName reports whether e is a name, which may have indices.
func (e Expr) IsName() bool { return e.Node == nil && e.Text != "" && e.Text[0] > '9' }

// IsArithmetic reports whether e is a sum, a difference, a product or a remainder.
func (e Expr) IsArithmetic() bool {
	return e.Is(Operation) && slices.Contains([]model.Operator{model.Add, model.Subtract, model.Multiply, model.Modulo}, e.Operator)
}

// Comparison returns the sides of x = y or x ≠ y.
func (e Expr) Comparison() (left, right Expr, ok bool) {
	if !e.Is(Operation) || e.Operator != model.Equal && e.Operator != model.Unequal {
		return left, right, false
	}
	return e.Args[0], e.Args[1], true
}

// isIndex reports whether e could stand between braces.
func (e Expr) isIndex() bool {
	if e.Node == nil {
		return e.Text != "" && e.Text[0] != '-'
	}
	return e.IsArithmetic() && e.Args[0].isIndex() && e.Args[1].isIndex()
}

// isNames reports whether e is a name or a list of names.
func (e Expr) isNames() bool {
	for ; e.Is(List); e = *e.Tail {
		if slices.ContainsFunc(e.Args, func(item Expr) bool { return !item.IsName() }) {
			return false
		}
		if e.Tail == nil {
			return true
		}
	}
	return e.IsName()
}

// With returns the model's expression for e, given those for its parts. An
// application is taken to be of a function.
func (e Expr) With(args []model.Expr, tail model.Expr) model.Expr {
	switch e.Form {
	case Application:
		return &model.Apply{Name: e.Name.Name, Args: args}
	case Operation:
		if len(args) == 2 {
			return &model.Operation{Operator: e.Operator, Args: args, Pos: args[0].Place()}
		}
		return &model.Operation{Operator: e.Operator, Args: args, Pos: e.Pos}
	case Tuple:
		return &model.Tuple{Items: args, Pos: e.Pos}
	case List:
		return &model.ListExpr{Items: args, Tail: tail, Pos: e.Pos}
	case Span:
		return &model.Range{From: args[0], To: args[1]}
	case If:
		return &model.IfExpr{Test: args[0], Then: args[1], Else: args[2], Pos: e.Pos}
	case CaseOf:
	}
	c := &model.CaseExpr{Subject: args[0], Pos: e.Pos}
	for arm := range slices.Chunk(args[1:], 2) {
		c.Arms = append(c.Arms, model.Arm[model.Expr]{Pattern: arm[0], Body: arm[1]})
	}
	return c
}
