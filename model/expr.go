package model

import "fmt"

// An Expr computes a value. It is a [Name], or a pointer to one of the struct
// types of this file. Evaluating one of a valid model always ends with a value.
//
//sumtype:decl
//sumtype:decl
type Expr interface {
	Argument
	// Place returns where the expression is written.
	Place() Pos
	expr()
}

// A Pattern is an expression that is made of [Construct], [Tuple], [ListExpr],
// [Number], [Bool] and [Name] alone. Each name in it is a binder, or [Wildcard].
type Pattern = Expr

// MaxNumber is the greatest magnitude of a number that a model may write.
const MaxNumber = 1_000_000_000_000_000_000

// Number is a whole number, which may be negative.
type Number struct {
	Value int64
	Pos   Pos
}

// Bool is true or false.
type Bool struct {
	Value bool
	Pos   Pos
}

// Tuple is (e₁, …, eₙ). It has no items, or two or more.
type Tuple struct {
	Items []Expr
	Pos   Pos
}

// ListExpr is [e₁, …, eₙ] or, if Tail is not nil, [e₁, …, eₙ | tail] with n > 0.
type ListExpr struct {
	Items []Expr
	Tail  Expr
	Pos   Pos
}

// Range is from..to, the list of those numbers with both ends. It stands only
// as what a [GeneralParallel] or a [Choose] ranges over.
type Range struct{ From, To Expr }

// Construct applies a declared constructor to all its fields, if it has any.
type Construct struct {
	Name Name
	Args []Expr
}

// Apply applies a declared function to all its arguments, if it has any.
type Apply struct {
	Name Name
	Args []Expr
}

// Predicate tests an opaque value by a predicate that is not interpreted.
type Predicate struct {
	Name Name
	Arg  Expr
}

// Operation applies an operator or a built-in function to [Operator.Arity] arguments.
type Operation struct {
	Operator Operator
	Args     []Expr
	Pos      Pos
}

// IfExpr is if test then e₁ else e₂.
type IfExpr struct {
	Test, Then, Else Expr
	Pos              Pos
}

// CaseExpr is case e of (pattern: e; …). The first arm that fits counts, and one does.
type CaseExpr struct {
	Subject Expr
	Arms    []Arm[Expr]
	Pos     Pos
}

// An Arm is one alternative of a [CaseExpr] or a [Case].
type Arm[Body any] struct {
	Pattern Pattern
	Body    Body
}

// An Operator is an operator or a built-in function.
type Operator uint8

// The operators and built-in functions.
const (
	Or       Operator = iota // a or b
	And                      // a and b
	Not                      // not a
	Equal                    // a = b, of any one type
	Unequal                  // a != b
	Less                     // m < n
	AtMost                   // m <= n
	Greater                  // m > n
	AtLeast                  // m >= n
	Append                   // xs ++ ys
	Add                      // m + n
	Subtract                 // m - n
	Multiply                 // m * n
	Modulo                   // m % n, which is 0 or has the sign of n; m % 0 is m
	Negate                   // -n
	Length                   // length xs
	Take                     // take n xs; a negative n counts as 0
	Drop                     // drop n xs; likewise
	Elem                     // elem x xs
	Min                      // min m n
	Max                      // max m n
)

// How tightly an expression binds, from the weakest on.
const (
	bindsOpen = iota // if and case
	bindsOr
	bindsAnd
	bindsNot
	bindsComparison
	bindsAppend
	bindsSum
	bindsProduct
	bindsSign
	bindsApplication
	bindsAtom
)

var operators = [...]struct {
	ascii, unicode string
	arity, binds   int
}{
	Or: {"or", "or", 2, bindsOr}, And: {"and", "and", 2, bindsAnd}, Not: {"not", "not", 1, bindsNot},
	Equal: {"=", "=", 2, bindsComparison}, Unequal: {"!=", "≠", 2, bindsComparison},
	Less: {"<", "<", 2, bindsComparison}, AtMost: {"<=", "≤", 2, bindsComparison},
	Greater: {">", ">", 2, bindsComparison}, AtLeast: {">=", "≥", 2, bindsComparison},
	Append: {"++", "++", 2, bindsAppend}, Add: {"+", "+", 2, bindsSum}, Subtract: {"-", "-", 2, bindsSum},
	Multiply: {"*", "*", 2, bindsProduct}, Modulo: {"%", "%", 2, bindsProduct}, Negate: {"-", "-", 1, bindsSign},
	Length: {"length", "length", 1, bindsApplication}, Take: {"take", "take", 2, bindsApplication},
	Drop: {"drop", "drop", 2, bindsApplication}, Elem: {"elem", "elem", 2, bindsApplication},
	Min: {"min", "min", 2, bindsApplication}, Max: {"max", "max", 2, bindsApplication},
}

// Arity returns how many arguments o takes.
func (o Operator) Arity() int { return operators[o].arity }

// Format returns the operator's symbol or name.
func (o Operator) Format(s Spelling) string {
	if int(o) >= len(operators) {
		return fmt.Sprintf("Operator(%d)", o)
	}
	return s.pick(operators[o].unicode, operators[o].ascii)
}

// Place implements [Expr].
func (e Name) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *Number) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *Bool) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *Tuple) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *ListExpr) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *Range) Place() Pos { return e.From.Place() }

// Place implements [Expr].
func (e *Construct) Place() Pos { return e.Name.Pos }

// Place implements [Expr].
func (e *Apply) Place() Pos { return e.Name.Pos }

// Place implements [Expr].
func (e *Predicate) Place() Pos { return e.Name.Pos }

// Place implements [Expr].
func (e *Operation) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *IfExpr) Place() Pos { return e.Pos }

// Place implements [Expr].
func (e *CaseExpr) Place() Pos { return e.Pos }

func (Name) expr()       {}
func (*Number) expr()    {}
func (*Bool) expr()      {}
func (*Tuple) expr()     {}
func (*ListExpr) expr()  {}
func (*Range) expr()     {}
func (*Construct) expr() {}
func (*Apply) expr()     {}
func (*Predicate) expr() {}
func (*Operation) expr() {}
func (*IfExpr) expr()    {}
func (*CaseExpr) expr()  {}

func (*Number) argument()    {}
func (*Bool) argument()      {}
func (*Tuple) argument()     {}
func (*ListExpr) argument()  {}
func (*Range) argument()     {}
func (*Construct) argument() {}
func (*Apply) argument()     {}
func (*Predicate) argument() {}
func (*Operation) argument() {}
func (*IfExpr) argument()    {}
func (*CaseExpr) argument()  {}
