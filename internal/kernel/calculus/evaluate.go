package calculus

import (
	"errors"
	"slices"

	"thornx/model"
)

// The limits of one evaluation. Past them it gives no value, so nothing ever wraps.
const (
	maxNodes = 100_000
	maxSteps = 2_000_000
	maxCalls = 10_000
)

var (
	errLargeNumber = errors.New("a number grows past the limit of 10^18")
	errLargeValue  = errors.New("a value grows past the limit of 100,000 items")
	errLongRun     = errors.New("an expression takes more than the limit of 2,000,000 steps")
	errDeepCalls   = errors.New("calls of functions nest deeper than the limit of 10,000")
	errUndecided   = errors.New("a predicate is not decided")
)

// An evaluator computes the value of one closed expression. It gives up by a panic with itself.
type evaluator struct {
	u            *Universe
	steps, calls int
	err          error
}

func (u *Universe) evaluate(e *Expr) (value *Expr, err error) {
	v := &evaluator{u: u}
	defer func() {
		if err = v.err; err != nil {
			_ = recover()
		}
	}()
	return v.eval(e, nil), nil
}

func (v *evaluator) require(ok bool, otherwise error) {
	if !ok {
		v.err = otherwise
		panic(v)
	}
}

func (v *evaluator) spend(steps int) {
	v.steps += steps
	v.u.Budget.Spend(2 * steps)
	v.require(v.steps <= maxSteps, errLongRun)
}

// built accounts for a value that was just put together.
func (v *evaluator) built(e *Expr) *Expr {
	v.spend(len(e.Args) / 8)
	v.require(!e.computed, errLargeValue)
	return e
}

func (v *evaluator) all(es, env []*Expr) []*Expr {
	values := make([]*Expr, len(es))
	for i, e := range es {
		values[i] = v.eval(e, env)
	}
	return values
}

// eval finds the values of the variables in env, innermost last.
func (v *evaluator) eval(e *Expr, env []*Expr) *Expr {
	if !e.computed {
		return e
	}
	v.spend(1)
	switch e.Op {
	case Constructor, Tuple, List:
		return v.built(node(*e, v.all(e.Args, env)...))
	case cons:
		args := v.all(e.Args, env)
		return v.built(prepend(args[:len(args)-1], args[len(args)-1]))
	case interval:
		from, to := v.eval(e.Args[0], env).Number, v.eval(e.Args[1], env).Number
		v.require(to-from < maxNodes, errLargeValue)
		v.spend(int(max(to-from, 0)))
		var items []*Expr
		for n := from; n <= to; n++ {
			items = append(items, number(n))
		}
		return v.built(list(items...))
	case operation:
		return v.operate(model.Operator(e.Number), e.Args, env)
	case application:
		args := v.all(e.Args, env)
		v.calls++
		v.require(v.calls <= maxCalls, errDeepCalls)
		result := v.eval(v.u.functions[e.Symbol].body, args)
		v.calls--
		return result
	case predicate:
		x := v.eval(e.Args[0], env).Name
		v.require(x >= 0 && v.u.names[x].Decided, errUndecided)
		return boolean(v.u.Holds(e.Symbol, x))
	case conditional:
		return v.eval(e.Args[2-v.eval(e.Args[0], env).Number], env)
	case selection:
		subject := v.eval(e.Args[0], env)
		for arms := e.Args[1:]; len(arms) > 0; arms = arms[2:] {
			if inner, result := fit(arms[0], subject, slices.Clip(env)); result == fits {
				return v.eval(arms[1], inner)
			}
		}
	case variable:
		return env[len(env)-1-int(e.Number)]
	case Leaf, Number, Bool, listVariable, binding, wildcard:
	default:
		panic(Unknown(e.Op))
	}
	panic("calculus: an expression of a valid model has no value")
}

func (v *evaluator) operate(op model.Operator, args, env []*Expr) *Expr {
	a := v.eval(args[0], env)
	if op == model.Or && a.Number == 1 || op == model.And && a.Number == 0 {
		return a
	}
	b := a
	if len(args) > 1 {
		b = v.eval(args[1], env)
	}
	m, n := a.Number, b.Number
	switch op {
	case model.Or, model.And:
		return b
	case model.Not:
		return boolean(m == 0)
	case model.Equal, model.Unequal:
		return boolean(v.equal(a, b) == (op == model.Equal))
	case model.Less:
		return boolean(m < n)
	case model.AtMost:
		return boolean(m <= n)
	case model.Greater:
		return boolean(m > n)
	case model.AtLeast:
		return boolean(m >= n)
	case model.Append:
		return v.built(prepend(a.Args, b))
	case model.Add:
		return v.number(m + n)
	case model.Subtract:
		return v.number(m - n)
	case model.Multiply:
		v.require(m == 0 || max(n, -n) <= model.MaxNumber/max(m, -m), errLargeNumber)
		return number(m * n)
	case model.Modulo:
		if n == 0 {
			return a
		}
		return number((m%n + n) % n)
	case model.Negate:
		return number(-m)
	case model.Length:
		return number(int64(len(a.Args)))
	case model.Take, model.Drop:
		count := int(min(max(m, 0), int64(len(b.Args))))
		if v.spend(count / 8); op == model.Drop {
			return b.drop(count)
		}
		return list(b.Args[:count]...)
	case model.Elem:
		return boolean(slices.ContainsFunc(b.Args, func(item *Expr) bool { return v.equal(a, item) }))
	case model.Min:
		return number(min(m, n))
	case model.Max:
		return number(max(m, n))
	}
	panic("calculus: unknown operator")
}

func (v *evaluator) number(n int64) *Expr {
	v.require(max(n, -n) <= model.MaxNumber, errLargeNumber)
	return number(n)
}

// equal looks at the leaves only if nothing else tells the values apart.
func (v *evaluator) equal(a, b *Expr) bool {
	v.spend(1 + int(min(a.size, b.size))/4)
	return sameForm(a, b) && v.u.sameLeaves(a, b)
}

func sameForm(a, b *Expr) bool {
	return a.Op == b.Op && a.Number == b.Number && a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, sameForm)
}

func (u *Universe) sameLeaves(a, b *Expr) bool {
	same := a.Op != Leaf || u.same(a.Name, b.Name)
	for i, arg := range a.Args {
		same = u.sameLeaves(arg, b.Args[i]) && same
	}
	return same
}

// same is the one place where a process compares two names.
func (u *Universe) same(a, b Name) bool {
	if pair := [2]Name{min(a, b), max(a, b)}; u.Visible(a) && u.names[a].Level == 0 && u.Visible(b) && !u.comparedSet[pair] {
		u.comparedSet[pair], u.compared = true, append(u.compared, pair)
	}
	return a == b
}

// Compared lists the pairs of opaque values, equal or not, that have been compared
// so far, in order. No move that has been worked out depends on whether two others are equal.
func (u *Universe) Compared() [][2]Name { return slices.Clip(u.compared) }

// simplify evaluates what is closed in e, and drops the branches that it rules out.
// What has no value within the limits stays, since it may never be needed.
func (u *Universe) simplify(e *Expr) *Expr {
	if !e.computed {
		return e
	}
	if !e.open && e.loose == 0 {
		if value, err := u.evaluate(e); err == nil {
			return value
		}
		return e
	}
	args := slices.Clone(e.Args)
	for i, arg := range args {
		if e.Op != selection || i%2 == 0 {
			args[i] = u.simplify(arg)
		}
		if e.Op == conditional && args[0].Op == Bool {
			return u.simplify(args[2-args[0].Number])
		}
	}
	switch op := model.Operator(e.Number); {
	case e.Op == cons:
		return prepend(args[:len(args)-1], args[len(args)-1])
	case e.Op != operation:
	case op == model.Append && args[0].Op == List:
		return prepend(args[0].Args, args[1])
	case op == model.And || op == model.Or:
		for i, arg := range args {
			if arg.Op == Bool && (arg.Number == 1) == (op == model.Or) {
				return arg
			} else if arg.Op == Bool {
				return args[1-i]
			}
		}
	}
	// Dropping a branch may have closed the rest.
	if e = node(*e, args...); !e.open && e.loose == 0 {
		return u.simplify(e)
	}
	return e
}

// MayCompare reports whether p itself, apart from its bodies, may compare two names.
func (u *Universe) MayCompare(p *Part) bool {
	return p.Kind == Test && p.Symbol == "" || p.Form != nil && u.mayCompare(p.Form.tree)
}

func (u *Universe) mayCompare(e *Expr) bool {
	op := model.Operator(e.Number)
	return e.Op == operation && (op == model.Equal || op == model.Unequal || op == model.Elem) && !slices.ContainsFunc(e.Args, leafless) ||
		e.Op == application && u.functions[e.Symbol].compares || slices.ContainsFunc(e.Args, u.mayCompare)
}

// leafless reports whether the value of e plainly holds no name.
func leafless(e *Expr) bool {
	switch op := model.Operator(e.Number); {
	case e.Op == Leaf || e.Op == variable || e.Op == listVariable:
		return false
	case e.Op == operation && op != model.Append && op != model.Take && op != model.Drop:
		return true
	}
	return !slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !leafless(arg) })
}
