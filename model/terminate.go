package model

import "slices"

// A descent finds what the recursive calls of a group of functions pass. It numbers
// expressions so that equal ones have one number, and knows which of them are parts
// of a parameter.
type descent struct {
	members map[string]int
	caller  int
	calls   []*recursiveCall
	bound   map[string]int
	numbers map[cell]int
	count   int
	parts   map[int][]part
}

// A cell is a head, or an expression with one more part.
type cell struct {
	head        head
	start, last int
}

// A part says that a value lies within a parameter or, unless it is proper, is all of it.
type part struct {
	param  int
	proper bool
}

type recursiveCall struct {
	at             *Apply
	caller, callee int
	args           [][]part
}

// termination reports the recursive calls that may not end. It looks for a
// lexicographic order on the arguments, as Isabelle's fun does (Bulwahn, Krauss and
// Nipkow, TPHOLs 2007).
func (v *validator) termination(functions []*Function) {
	d := &descent{members: indexOf(functions, functionName), bound: map[string]int{}, numbers: map[cell]int{}, parts: map[int][]part{}}
	for i, f := range functions {
		d.caller = i
		clear(d.bound)
		for j, param := range f.Params {
			d.count++
			d.bound[param.Text], d.parts[d.count] = d.count, []part{{param: j}}
		}
		d.expr(f.Body)
	}
	o := ordering{functions: functions}
	stuck := o.stuck(d.calls)
	if len(stuck) == 0 {
		return
	}
	// The call to blame is one that makes nothing smaller, if there is one.
	call, why := stuck[0], "no argument gets smaller in some of the recursive calls and stays as it is in the others"
	if i := slices.IndexFunc(stuck, func(c *recursiveCall) bool {
		return !slices.ContainsFunc(slices.Concat(c.args...), func(p part) bool { return p.proper })
	}); i >= 0 {
		call, why = stuck[i], "a recursive call must pass a proper part of an argument, as a case binds it; a smaller number is no part, so count in a process or over a list"
	}
	v.add(call.at.Name.Pos, "the call %s may not end: %s", quote(call.at), why)
}

func (d *descent) expr(e Expr) {
	if c, ok := e.(*CaseExpr); ok {
		d.expr(c.Subject)
		for _, arm := range c.Arms {
			d.arm(c.Subject, arm)
		}
		return
	}
	if call, ok := e.(*Apply); ok {
		if callee, ok := d.members[call.Name.Text]; ok {
			c := &recursiveCall{at: call, caller: d.caller, callee: callee}
			for _, arg := range call.Args {
				c.args = append(c.args, slices.Clone(d.parts[d.number(arg, nil)]))
			}
			d.calls = append(d.calls, c)
		}
	}
	for _, sub := range Subexpressions(e) {
		d.expr(sub)
	}
}

func (d *descent) arm(subject Expr, arm Arm[Expr]) {
	var (
		patterns []Pattern
		wholes   [][]part
		pair     func(Expr, Pattern)
	)
	pair = func(subject Expr, p Pattern) {
		s, several := subject.(*Tuple)
		if t, ok := p.(*Tuple); ok && several && len(s.Items) == len(t.Items) {
			for i, item := range s.Items {
				pair(item, t.Items[i])
			}
			return
		}
		patterns, wholes = append(patterns, p), append(wholes, d.parts[d.number(subject, nil)])
	}
	pair(subject, arm.Pattern)
	for _, name := range Binders(arm.Pattern) {
		defer func(hidden int) { d.bound[name.Text] = hidden }(d.bound[name.Text])
		d.count++
		d.bound[name.Text] = d.count
	}
	var noted []int
	for i, p := range patterns {
		note := func(n int, proper bool) {
			for _, whole := range wholes[i] {
				if found := (part{whole.param, whole.proper || proper}); !slices.Contains(d.parts[n], found) {
					d.parts[n], noted = append(d.parts[n], found), append(noted, n)
				}
			}
		}
		note(d.number(p, func(n int) { note(n, true) }), false)
	}
	d.expr(arm.Body)
	for _, n := range noted {
		d.parts[n] = d.parts[n][:len(d.parts[n])-1]
	}
}

// number returns the number of e, and tells inner, unless it is nil, those of its proper parts.
func (d *descent) number(e Expr, inner func(int)) int {
	if name, ok := e.(Name); ok && name.Text != Wildcard && d.bound[name.Text] > 0 {
		return d.bound[name.Text]
	}
	h, parts, ok := split(e)
	if !ok {
		d.count++
		return d.count
	}
	n := d.cell(cell{head: h})
	for _, p := range parts {
		last := d.number(p, inner)
		if n = d.cell(cell{start: n, last: last}); inner != nil {
			inner(last)
		}
	}
	return n
}

func (d *descent) cell(c cell) int {
	if d.numbers[c] == 0 {
		d.count++
		d.numbers[c] = d.count
	}
	return d.numbers[c]
}

// maxOrderSteps bounds the search for an order, which is exponential in the size of a group.
const maxOrderSteps = 1_000_000

// An ordering chooses an argument of each function as its measure.
type ordering struct {
	functions []*Function
	steps     int
}

// stuck returns calls that form a cycle and that no order makes smaller, or nil.
func (o *ordering) stuck(calls []*recursiveCall) []*recursiveCall {
	from := map[int][]*recursiveCall{}
	places := map[int]int{}
	var nodes []int
	for _, c := range calls {
		for _, f := range []int{c.caller, c.callee} {
			if _, ok := places[f]; !ok {
				places[f], nodes = len(nodes), append(nodes, f)
			}
		}
		from[c.caller] = append(from[c.caller], c)
	}
	for _, g := range groups(nodes, func(i int) (next []int) {
		for _, c := range from[nodes[i]] {
			next = append(next, places[c.callee])
		}
		return next
	}) {
		if !g.Recursive {
			continue
		}
		measure := map[int]int{}
		for _, f := range g.Members {
			measure[f] = -1
		}
		var cycle []*recursiveCall
		touching := map[int][]*recursiveCall{}
		for _, f := range g.Members {
			for _, c := range from[f] {
				if _, within := measure[c.callee]; within {
					cycle, touching[f], touching[c.callee] = append(cycle, c), append(touching[f], c), append(touching[c.callee], c)
				}
			}
		}
		smaller := func(c *recursiveCall) bool {
			return slices.Contains(c.args[measure[c.callee]], part{measure[c.caller], true})
		}
		if !o.choose(g.Members, measure, touching, func() bool { o.steps += len(cycle); return slices.ContainsFunc(cycle, smaller) }) {
			return cycle
		}
		if stuck := o.stuck(slices.DeleteFunc(cycle, smaller)); stuck != nil {
			return stuck
		}
	}
	return nil
}

// choose gives each function a measure that no call increases, until good accepts them.
func (o *ordering) choose(functions []int, measure map[int]int, touching map[int][]*recursiveCall, good func() bool) bool {
	if len(functions) == 0 {
		return good()
	}
	f := functions[0]
	grows := func(c *recursiveCall) bool {
		from, to := measure[c.caller], measure[c.callee]
		return from >= 0 && to >= 0 && !slices.ContainsFunc(c.args[to], func(p part) bool { return p.param == from })
	}
	for i := range o.functions[f].Params {
		if o.steps += len(touching[f]); o.steps > maxOrderSteps {
			break
		}
		if measure[f] = i; !slices.ContainsFunc(touching[f], grows) && o.choose(functions[1:], measure, touching, good) {
			return true
		}
	}
	measure[f] = -1
	return false
}
