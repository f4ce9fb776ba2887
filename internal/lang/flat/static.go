package flat

import (
	"slices"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

// What indices decide is decided here, so that a definition with indices can call
// itself with others until a test ends that.

// isIndex reports whether e is a number or an index in scope, or arithmetic.
func (s *scope) isIndex(e syntax.Expr) bool {
	if e.Node != nil {
		return e.IsArithmetic()
	}
	b := s.bound[e.Text]
	return !e.IsName() || b != nil && b.role == index && len(e.Indices) == 0
}

// isStatic reports whether e can be nothing but an index: it has no name that is bound
// when the process runs. A word that is not bound at all may be a node.
func (s *scope) isStatic(e syntax.Expr) bool {
	if e.Node != nil {
		return e.IsArithmetic() && s.isStatic(e.Args[0]) && s.isStatic(e.Args[1])
	}
	return s.isIndex(e) || s.bound[e.Text] == nil && len(e.Indices) == 0 && !s.isConstant(e.Text)
}

// mentionsIndex reports whether e has an index that is in scope.
func (s *scope) mentionsIndex(e syntax.Expr) bool {
	if e.Node != nil {
		return slices.ContainsFunc(e.Args, s.mentionsIndex)
	}
	return e.IsName() && s.isIndex(e)
}

// isNumeric reports whether e is arithmetic on numbers alone.
func (s *scope) isNumeric(e syntax.Expr) bool {
	if e.Node != nil {
		return e.IsArithmetic() && s.isNumeric(e.Args[0]) && s.isNumeric(e.Args[1])
	}
	_, number := syntax.Number(e.Text)
	return number || s.isNumericIndex(e)
}

// quietly returns the number that e is as an index. Data has larger numbers and more
// remainders than indices, so where this fails, e may still be an expression.
func (s *scope) quietly(e syntax.Expr) (int64, bool) {
	if !s.isNumeric(e) {
		return 0, false
	}
	defer func(silent bool) { s.silent = silent }(s.silent)
	s.silent = true
	return parseNumber(s.value(e))
}

// decide reports whether a test holds, if indices decide it.
func (s *scope) decide(e syntax.Expr) (holds, decided bool) {
	if !s.indexed || !e.Is(syntax.Operation) {
		return false, false
	}
	s.spend(1)
	if left, right, ok := e.Comparison(); ok {
		same, decided := s.same(left, right)
		return same == (e.Operator == model.Equal), decided
	}
	if e.Operator == model.Not {
		holds, decided = s.decide(e.Args[0])
		return !holds, decided
	}
	if e.Operator == model.And || e.Operator == model.Or {
		// An operand that indices do not decide is left out only if they decide the whole.
		enough := e.Operator == model.Or
		left, leftDecided := s.decide(e.Args[0])
		if leftDecided && left == enough && s.mentionsIndex(e.Args[0]) {
			return enough, true
		}
		right, rightDecided := s.decide(e.Args[1])
		if rightDecided && right == enough && s.mentionsIndex(e.Args[1]) {
			return enough, true
		}
		return enough == (left == enough || right == enough), leftDecided && rightDecided && s.mentionsIndex(e)
	}
	order, ok := orders[e.Operator]
	if !ok || !s.mentionsIndex(e) {
		return false, false
	}
	left, isLeft := s.quietly(e.Args[0])
	right, isRight := s.quietly(e.Args[1])
	return order(left, right), isLeft && isRight
}

var orders = map[model.Operator]func(a, b int64) bool{
	model.Less: func(a, b int64) bool { return a < b }, model.AtMost: func(a, b int64) bool { return a <= b },
	model.Greater: func(a, b int64) bool { return a > b }, model.AtLeast: func(a, b int64) bool { return a >= b },
}

func (s *scope) same(left, right syntax.Expr) (same, decided bool) {
	if s.isNumeric(left) && s.isNumeric(right) {
		a, isLeft := s.quietly(left)
		b, isRight := s.quietly(right)
		// A node may be named 007.
		if isLeft && isRight || left.Node != nil && !isLeft || right.Node != nil && !isRight || !isLeft && !s.isLiteral(left.Text) || !isRight && !s.isLiteral(right.Text) {
			return a == b, isLeft && isRight
		}
	}
	if !s.isIndex(left) && !s.isIndex(right) || !s.isStatic(left) || !s.isStatic(right) {
		return false, false
	}
	// A free name beside a plain number is a fault of types, which has the better message.
	for _, side := range [][2]syntax.Expr{{left, right}, {right, left}} {
		if side[0].IsName() && !s.isIndex(side[0]) && !s.isLiteral(side[0].Text) && s.isNumeric(side[1]) && !s.mentionsIndex(side[1]) {
			return false, false
		}
	}
	return s.value(left) == s.value(right), true
}

// isUnrolled reports whether a generator binds indices, as against numbers that are known only when the process runs.
func (s *scope) isUnrolled(g syntax.Generator) bool {
	return g.Domain != syntax.Range || !slices.ContainsFunc(g.Args, func(end syntax.Expr) bool { return !s.isStatic(end) })
}

// arm returns the body of the first arm that fits, if the subject is an index, and the arms up to it are numbers and _.
func (s *scope) arm(t *syntax.Case) (body syntax.Term, decided bool) {
	if !s.indexed || !s.mentionsIndex(t.Subject) {
		return nil, false
	}
	subject, ok := s.quietly(t.Subject)
	for _, arm := range t.Arms {
		n, number := syntax.Number(arm.Pattern.Text)
		switch {
		case !ok || arm.Pattern.Node != nil || !number && arm.Pattern.Text != model.Wildcard:
			return nil, false
		case !number || n == subject:
			return arm.Body, true
		}
	}
	return nil, ok
}
