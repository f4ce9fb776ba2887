// Package datatest supports tests of data and recursion: it makes random claims, and
// interprets a model's terms and expressions as they are written, with no help from the kernel.
package datatest

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"thornx/model"
)

// A value is a name, a number, or a head with parts: a constructor, a truth, a tuple or a list.
type value struct {
	name, head string
	number     int64
	parts      []value
}

const (
	tuple = "()"
	list  = "[]"
)

func truth(b bool) value { return value{head: strconv.FormatBool(b)} }

func (v value) holds() bool { return v.head == "true" }

// String spells v as a label does.
func (v value) String() string {
	var parts []string
	for _, part := range v.parts {
		text := part.String()
		if v.head != tuple && v.head != list && (part.number < 0 || len(part.parts) > 0 && part.head != tuple && part.head != list) {
			text = "(" + text + ")"
		}
		parts = append(parts, text)
	}
	switch {
	case v.name != "":
		return v.name
	case v.head == "":
		return strconv.FormatInt(v.number, 10)
	case v.head == tuple || v.head == list:
		return v.head[:1] + strings.Join(parts, ", ") + v.head[1:]
	}
	return strings.Join(append([]string{v.head}, parts...), " ")
}

func (v value) rename(f func(string) string) value {
	if v.name != "" {
		return value{name: f(v.name)}
	}
	v.parts = slices.Clone(v.parts)
	for i, part := range v.parts {
		v.parts[i] = part.rename(f)
	}
	return v
}

// An environment gives the values of bound names. Any other name stands for itself.
type environment map[string]value

// match returns env with what the pattern binds, or nil if v does not fit.
func (env environment) match(pattern model.Pattern, v value) environment {
	inner := environment{}
	maps.Copy(inner, env)
	if !inner.bind(pattern, v) {
		return nil
	}
	return inner
}

func (env environment) bind(pattern model.Pattern, v value) bool {
	patterns, parts := model.Subexpressions(pattern), v.parts
	switch p := pattern.(type) {
	case model.Name:
		env[p.Text] = v
		return true
	case *model.Number:
		return v.number == p.Value
	case *model.Bool:
		return v.holds() == p.Value
	case *model.Construct:
		if v.head != p.Name.Text {
			return false
		}
	case *model.ListExpr:
		if n := len(p.Items); p.Tail != nil && len(parts) >= n {
			parts = append(slices.Clone(parts[:n]), value{head: list, parts: parts[n:]})
		} else if p.Tail != nil {
			return false
		}
	default:
	}
	return slices.EqualFunc(patterns, parts, env.bind)
}

func (in *interpreter) eval(x model.Expr, env environment) value {
	var args []value
	if _, lazy := x.(*model.CaseExpr); !lazy {
		for _, part := range model.Subexpressions(x) {
			if _, branch := x.(*model.IfExpr); !branch || args == nil {
				args = append(args, in.eval(part, env))
			}
		}
	}
	switch x := x.(type) {
	case model.Name:
		if v, ok := env[x.Text]; ok {
			return v
		}
		return value{name: x.Text}
	case *model.Number:
		return value{number: x.Value}
	case *model.Bool:
		return truth(x.Value)
	case *model.Tuple:
		return value{head: tuple, parts: args}
	case *model.ListExpr:
		if n := len(x.Items); x.Tail != nil {
			args = append(args[:n], args[n].parts...)
		}
		return value{head: list, parts: args}
	case *model.Range:
		numbers := value{head: list}
		for n := args[0].number; n <= args[1].number; n++ {
			numbers.parts = append(numbers.parts, value{number: n})
		}
		return numbers
	case *model.Construct:
		return value{head: x.Name.Text, parts: args}
	case *model.Apply:
		f := in.model.Function(x.Name.Text)
		return in.eval(f.Body, parameters(f.Params, args))
	case *model.Operation:
		return operate(x.Operator, args[0], args[len(args)-1])
	case *model.IfExpr:
		if args[0].holds() {
			return in.eval(x.Then, env)
		}
		return in.eval(x.Else, env)
	case *model.CaseExpr:
		subject := in.eval(x.Subject, env)
		for _, arm := range x.Arms {
			if inner := env.match(arm.Pattern, subject); inner != nil {
				return in.eval(arm.Body, inner)
			}
		}
	case *model.Predicate:
	}
	panic("the reference has no value for " + model.FormatExpr(x, model.ASCII))
}

func parameters(names []model.Name, args []value) environment {
	env := environment{}
	for i, name := range names {
		env[name.Text] = args[i]
	}
	return env
}

func operate(op model.Operator, a, b value) value {
	m, n := a.number, b.number
	cut := min(max(m, 0), int64(len(b.parts)))
	remainder := m
	if n != 0 {
		if remainder = m % n; remainder != 0 && remainder < 0 != (n < 0) {
			remainder += n
		}
	}
	equal := func(v value) bool { return v.String() == a.String() }
	return map[model.Operator]value{
		model.Or: truth(a.holds() || b.holds()), model.And: truth(a.holds() && b.holds()), model.Not: truth(!a.holds()),
		model.Equal: truth(equal(b)), model.Unequal: truth(!equal(b)), model.Elem: truth(slices.ContainsFunc(b.parts, equal)),
		model.Less: truth(m < n), model.AtMost: truth(m <= n), model.Greater: truth(m > n), model.AtLeast: truth(m >= n),
		model.Add: {number: m + n}, model.Subtract: {number: m - n}, model.Multiply: {number: m * n}, model.Modulo: {number: remainder},
		model.Negate: {number: -m}, model.Min: {number: min(m, n)}, model.Max: {number: max(m, n)},
		model.Length: {number: int64(len(a.parts))}, model.Append: {head: list, parts: slices.Concat(a.parts, b.parts)},
		model.Take: {head: list, parts: b.parts[:cut]}, model.Drop: {head: list, parts: b.parts[cut:]},
	}[op]
}
