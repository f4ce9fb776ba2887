package isabelle

import (
	"slices"

	"thornx/model"
)

// A lowering resolves the names of a valid model, and records how each is used
// and where it is passed.
type lowering struct {
	sources     map[string]*model.Process
	definitions map[string]*definition
	// order lists the definitions, callees first.
	order []*definition
	// shared holds the parameters of the process variables that definitions
	// use. They must have one type throughout the theory.
	shared map[string][]*name
	names  []*name
	// extra counts the arguments that pass global names on.
	extra int
}

// maxExtra stops a tower of definitions, each with global names of its own, from
// filling the memory: its arguments grow with the square of its height.
const maxExtra = 500_000

// A resolver lowers the terms of one scope.
type resolver struct {
	*lowering
	*scope
	locals    map[string]*name
	globals   map[request]*name
	inherited map[string]bool
	inClaim   bool
}

func newLowering(m *model.Model) *lowering {
	l := &lowering{
		sources:     map[string]*model.Process{},
		definitions: map[string]*definition{},
		shared:      map[string][]*name{},
	}
	for _, p := range m.Processes {
		l.sources[p.Name.Text] = p
	}
	for _, p := range m.Processes {
		l.define(p)
	}
	return l
}

func (l *lowering) resolver(s *scope) *resolver {
	return &resolver{
		lowering: l, scope: s,
		locals: map[string]*name{}, globals: map[request]*name{}, inherited: map[string]bool{},
	}
}

func (l *lowering) define(p *model.Process) *definition {
	if d := l.definitions[p.Name.Text]; d != nil {
		return d
	}
	d := &definition{text: p.Name.Text}
	r := l.resolver(&d.scope)
	params, body := r.bind(p.Params, p.Body)
	r.avoidCapture()
	d.params, d.body, d.powers = slices.Concat(params, d.free), body, body.powers()
	l.definitions[d.text] = d
	l.order = append(l.order, d)
	return d
}

// claim lowers the terms of a claim into s.
func (l *lowering) claim(s *scope, c *model.Claim) []*term {
	r := l.resolver(s)
	r.inClaim = true
	terms := r.terms(c.Terms...)
	r.avoidCapture()
	return terms
}

// avoidCapture renames the bound names that a callee uses as globals, since
// those become arguments.
func (r *resolver) avoidCapture() {
	for _, n := range r.bound {
		if r.inherited[n.text] {
			n.role = shadowRole
		}
	}
}

func (l *lowering) newName(id request) *name {
	n := &name{request: id}
	l.names = append(l.names, n)
	return n
}

func (r *resolver) bind(binders []model.Name, body model.Term) ([]*name, *term) {
	bound, hidden := make([]*name, len(binders)), make([]*name, len(binders))
	for i, b := range binders {
		bound[i], hidden[i] = r.newName(request{nameRole, b.Text}), r.locals[b.Text]
		r.locals[b.Text] = bound[i]
	}
	r.bound = append(r.bound, bound...)
	t := r.term(body)
	for i, b := range slices.Backward(binders) {
		r.locals[b.Text] = hidden[i]
	}
	return bound, t
}

func (r *resolver) global(id request) *name {
	n := r.globals[id]
	if n == nil {
		n = r.newName(id)
		r.globals[id] = n
		r.free = append(r.free, n)
	}
	return n
}

func (r *resolver) use(occurrence model.Name, how usage) *name {
	n := r.locals[occurrence.Text]
	if n == nil {
		n = r.global(request{nameRole, occurrence.Text})
	}
	n.uses |= how
	return n
}

func (r *resolver) list(l model.List, how usage) list {
	var lowered list
	for _, item := range l.Items {
		lowered.items = append(lowered.items, r.use(item, how))
	}
	if l.Rest != nil {
		lowered.rest = r.use(*l.Rest, how|asList)
	}
	return lowered
}

func (r *resolver) terms(terms ...model.Term) []*term {
	lowered := make([]*term, 0, len(terms))
	for _, t := range terms {
		if t != nil {
			lowered = append(lowered, r.term(t))
		}
	}
	return lowered
}

func (r *resolver) term(t model.Term) *term {
	switch t := t.(type) {
	case *model.Send:
		return &term{op: send, a: r.use(t.Channel, asChannel), b: r.use(t.Value, asData)}
	case *model.Receive:
		return r.receive(t)
	case *model.Parallel:
		return par(r.terms(t.Parts...)...)
	case *model.Restriction:
		binders, body := r.bind(t.Binders, t.Body)
		for _, b := range binders {
			b.declare(holType{channel: true, plain: true})
		}
		return &term{op: restriction, list: list{items: binders}, parts: []*term{body}}
	case *model.GeneralParallel:
		return r.general(t)
	case *model.Condition:
		r.conditional = true
		a, b := r.use(t.Left, asData|unboxed), r.use(t.Right, asData|unboxed)
		return &term{op: condition, a: a, b: b, parts: r.terms(t.Then, t.Else)}
	case *model.Distributor:
		return &term{op: distributor, a: r.use(t.Source, asChannel), list: r.list(t.Targets, asChannel)}
	case *model.Bridge:
		lowered := &term{op: bridge, a: r.use(t.Source, asChannel), b: r.use(t.Target, asChannel)}
		if t.TwoWay {
			lowered.op = twoWay
		}
		return lowered
	case *model.Loser:
		return &term{op: loser, a: r.use(t.Channel, asChannel)}
	case *model.Duplicator:
		return &term{op: duplicator, a: r.use(t.Channel, asChannel)}
	case *model.Duploser:
		return &term{op: duploser, a: r.use(t.Channel, asChannel)}
	case *model.Call:
		return r.call(t)
	default:
		return &term{op: stop}
	}
}

func (r *resolver) receive(t *model.Receive) *term {
	lowered := &term{op: receive, a: r.use(t.Channel, asChannel)}
	if t.Repeat {
		lowered.op = repeat
	}
	binders, body := r.bind([]model.Name{t.Binder}, t.Body)
	lowered.binder, lowered.parts = binders[0], []*term{body}
	lowered.binder.declare(holType{plain: true})
	return lowered
}

func (r *resolver) general(t *model.GeneralParallel) *term {
	members := r.list(t.List, 0)
	binders, body := r.bind([]model.Name{t.Binder}, t.Body)
	binder := binders[0]
	members.passMembers(binder)
	if len(members.items) == 0 {
		binder.memberOf = members.rest
	}
	return &term{op: general, binder: binder, list: members, parts: []*term{body}}
}

func (r *resolver) call(t *model.Call) *term {
	source := r.sources[t.Name.Text]
	if source == nil {
		v := r.variable(t.Name.Text, len(t.Args))
		return &term{op: variable, a: v, args: r.pass(t.Args, v.params)}
	}
	d := r.define(source)
	r.calls = append(r.calls, d)
	r.conditional = r.conditional || d.conditional
	args := r.pass(t.Args, d.params)
	if r.extra += len(d.free); r.extra > maxExtra {
		return par()
	}
	for _, param := range d.free {
		var n *name
		if param.role == variableRole {
			n = r.variable(param.text, len(param.params))
		} else {
			n = r.global(param.request)
			r.inherited[n.text] = true
			n.pass(param, true)
		}
		args = append(args, argument{name: n})
	}
	return &term{op: call, definition: d, args: args}
}

func (r *resolver) variable(text string, arity int) *name {
	v := r.global(request{variableRole, text})
	if v.params == nil {
		v.params = r.shared[text]
	}
	for len(v.params) < arity {
		param := r.newName(request{})
		param.uses = asData | unboxed
		v.params = append(v.params, param)
	}
	if !r.inClaim {
		r.shared[text] = v.params
	}
	return v
}

func (r *resolver) pass(args []model.Argument, params []*name) []argument {
	lowered := make([]argument, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case model.Name:
			lowered[i].name = r.use(arg, 0)
			lowered[i].name.pass(params[i], true)
		case model.List:
			lowered[i].list = r.list(arg, 0)
			lowered[i].list.passMembers(params[i])
			params[i].holds |= lists
		}
	}
	return lowered
}
