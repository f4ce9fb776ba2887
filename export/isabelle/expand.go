package isabelle

import (
	"slices"
	"strconv"
)

// An expander unfolds calls, and ∏ over the items of its list. Upstream, the
// result is equal to the original, not just bisimilar.
type expander struct {
	budget int
	// bindings needs no stack, as no definition is recursive.
	bindings map[*name]argument
	// free and bound hold the identifiers that are visible.
	free, bound map[string]bool
}

// expand returns nil if t, a term of the claim, grows beyond limit.
func (l *lemma) expand(t *term, limit int) *term {
	e := &expander{budget: limit, bindings: map[*name]argument{}, free: l.fixed, bound: map[string]bool{}}
	if t = e.term(t); e.budget < 0 {
		return nil
	}
	return t
}

func (e *expander) term(t *term) *term {
	if e.budget--; e.budget < 0 {
		return par()
	}
	switch t.op {
	case call:
		for i, arg := range e.arguments(t.args) {
			e.bindings[t.definition.params[i]] = arg
		}
		return e.term(t.definition.body)
	case general:
		return e.unroll(t)
	case restriction:
		binders, body := e.under(t.list.items, t.parts[0])
		return &term{op: restriction, list: list{items: binders}, parts: body}
	case receive, repeat:
		channel := e.name(t.a)
		binders, body := e.under([]*name{t.binder}, t.parts[0])
		return &term{op: t.op, a: channel, binder: binders[0], parts: body}
	default:
		result := &term{op: t.op, a: e.name(t.a), b: e.name(t.b), list: e.list(t.list), args: e.arguments(t.args)}
		for _, part := range t.parts {
			result.parts = append(result.parts, e.term(part))
		}
		return result
	}
}

func (e *expander) unroll(t *term) *term {
	members, last := e.list(t.list), par()
	var parts []*term
	for _, item := range members.items {
		e.bindings[t.binder] = argument{name: item}
		parts = append(parts, e.term(t.parts[0]))
	}
	if members.rest != nil {
		binders, body := e.under([]*name{t.binder}, t.parts[0])
		last = &term{op: general, binder: binders[0], list: list{rest: members.rest}, parts: body}
	}
	return par(append(parts, last)...)
}

// under expands a body below copies of its binders that hide no visible name.
func (e *expander) under(binders []*name, body *term) ([]*name, []*term) {
	e.budget -= len(binders)
	copies := make([]*name, len(binders))
	for i, b := range binders {
		ident := b.ident
		if !e.unused(ident) {
			ident += "'"
		}
		if !e.unused(ident) {
			ident = primed(ident+strconv.Itoa(len(e.bound)), e.unused)
		}
		copies[i] = &name{ident: ident, typ: b.typ}
		e.bindings[b], e.bound[ident] = argument{name: copies[i]}, true
	}
	body = e.term(body)
	for _, c := range copies {
		delete(e.bound, c.ident)
	}
	return copies, []*term{body}
}

func (e *expander) unused(ident string) bool { return !e.free[ident] && !e.bound[ident] }

func (e *expander) argument(n *name) argument {
	if arg, ok := e.bindings[n]; ok {
		return arg
	}
	return argument{name: n}
}

func (e *expander) name(n *name) *name { return e.argument(n).name }

func (e *expander) list(l list) list {
	var result list
	for _, item := range l.items {
		result.items = append(result.items, e.name(item))
	}
	if rest := e.argument(l.rest); rest.name != nil {
		result.rest = rest.name
	} else {
		result = list{items: slices.Concat(result.items, rest.list.items), rest: rest.list.rest}
	}
	e.budget -= len(result.items)
	return result
}

func (e *expander) arguments(args []argument) []argument {
	e.budget -= len(args)
	result := make([]argument, len(args))
	for i, arg := range args {
		if arg.name != nil {
			result[i] = e.argument(arg.name)
		} else {
			result[i].list = e.list(arg.list)
		}
	}
	return result
}

// forEach composes f of each member of l, as an unrolled ∏ would.
func (l list) forEach(member string, f func(*name) *term) *term {
	parts, last := make([]*term, len(l.items)), par()
	for i, item := range l.items {
		parts[i] = f(item)
	}
	if l.rest != nil {
		binder := &name{ident: member, typ: channelFamily}
		last = &term{op: general, binder: binder, list: list{rest: l.rest}, parts: []*term{f(binder)}}
	}
	return par(append(parts, last)...)
}

// asRepeat spells a server as the repeating receiver that upstream defines it
// to be, with the given identifiers for its binders.
func (t *term) asRepeat(value, member string) *term {
	targets, distributes := t.targets()
	if !distributes {
		return t
	}
	x := &name{ident: value, typ: holType{plain: true}}
	body := targets.forEach(member, func(b *name) *term { return &term{op: send, a: b, b: x} })
	return &term{op: repeat, a: t.a, binder: x, parts: []*term{body}}
}
