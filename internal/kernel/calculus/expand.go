package calculus

import "thornx/model"

// Expand unfolds the definitions and the sugar of t, which is valid in m and
// has the given sorts. It follows the paper's embedding of the communication
// language, and takes time linear in the result. Process variables stay opaque, and so
// do the list variables that lists gives no items.
func (u *Universe) Expand(m *model.Model, sorts *model.Sorts, lists map[string][]Name, t model.Term) (b Block) {
	e := expander{
		u: u, sorts: sorts, lists: lists, processes: make(map[string]*model.Process, len(m.Processes)), globals: scope{},
		groups: map[string]int{}, recursions: map[int]*recursion{}, room: maxParts,
	}
	for _, p := range m.Processes {
		e.processes[p.Name.Text] = p
	}
	for i, group := range sorts.Recursive {
		for _, p := range group {
			e.groups[p.Name.Text] = i
		}
	}
	u.model, u.data = m, u.data || sorts.Data || len(sorts.Recursive) > 0
	for _, name := range sorts.Free {
		u.SortOf(m, sorts, name)
		_, given := lists[name]
		u.variables = u.variables || sorts.Of[name].List && !given
	}
	for name := range sorts.Variables {
		u.variables = u.variables || m.Variable(name) != nil
	}
	e.term(&b, t, scope{})
	return b
}

type expander struct {
	u         *Universe
	sorts     *model.Sorts
	lists     map[string][]Name
	processes map[string]*model.Process
	globals   scope
	within    *Call
	// groups numbers the groups of recursive definitions, and recursions has those that are being expanded.
	groups     map[string]int
	recursions map[int]*recursion
	// room is how many more parts computed lists may unfold to.
	room int
}

// A scope says what names of the model stand for: values, whose leaves may be binders, or lists that end in a list variable.
type scope map[string]*Expr

// bind gives text a meaning until the returned function is called.
func (s scope) bind(text string, x *Expr) (undo func()) {
	old, had := s[text]
	s[text] = x
	return func() {
		if had {
			s[text] = old
		} else {
			delete(s, text)
		}
	}
}

func (e *expander) meaning(n model.Name, s scope) *Expr {
	if x, ok := s[n.Text]; ok {
		return x
	}
	return e.global(n)
}

func (e *expander) global(n model.Name) *Expr {
	x, ok := e.globals[n.Text]
	if ok {
		return x
	}
	if items, ok := e.lists[n.Text]; ok {
		leaves := make([]*Expr, len(items))
		for i, item := range items {
			leaves[i] = e.u.leaf(item)
		}
		x = list(leaves...)
	} else if e.sorts.Of[n.Text].List {
		x = node(Expr{Op: listVariable, Symbol: n.Text})
	} else {
		x = e.u.leaf(e.u.FreeName(n.Text, e.u.SortOf(e.u.model, e.sorts, n.Text)))
	}
	e.globals[n.Text] = x
	return x
}

func (e *expander) names(s scope, ns ...model.Name) []Name {
	names := make([]Name, len(ns))
	for i, n := range ns {
		names[i] = e.meaning(n, s).Name
	}
	return names
}

// expr translates x, and evaluates it as far as it is closed.
func (e *expander) expr(x model.Expr, s scope) *Expr {
	c := compiler{u: e.u, global: e.global, local: func(n model.Name) *Expr { return e.meaning(n, s) }}
	result := c.expr(x)
	if e.u.data {
		return e.u.simplify(result)
	} else if result.Op == cons {
		return prepend(result.items())
	}
	return result
}

func (e *expander) binder(text string) Name { return e.u.add(Info{Text: text, Class: Bound}) }

func (e *expander) restrict(b *Block, text string, sugar Sugar) Name {
	n := e.u.add(Info{Text: text, Class: Bound, Sugar: sugar, restricted: true})
	b.Private = append(b.Private, n)
	return n
}

func (e *expander) add(b *Block, p *Part) {
	p.Call = e.within
	e.room--
	b.add(p)
}

func (e *expander) send(b *Block, sugar Sugar, channel Name, x *Expr) {
	e.add(b, e.u.holding(&Part{Kind: Sender, Sugar: sugar, Names: append(make([]Name, 0, 2), channel)}, x))
}

func (e *expander) term(b *Block, t model.Term, s scope) {
	e.u.Budget.Poll()
	serve := func(sugar Sugar, source model.Name, targets ...model.Name) {
		channel, items := e.meaning(source, s).Name, make([]*Expr, len(targets))
		for i, target := range targets {
			items[i] = e.meaning(target, s)
		}
		e.distributor(b, sugar, channel, list(items...))
	}
	switch t := t.(type) {
	case *model.Stop, nil:
	case *model.Send:
		e.send(b, Alone, e.meaning(t.Channel, s).Name, e.expr(t.Sent(), s))
	case *model.Receive:
		p := &Part{Kind: Receiver, Names: e.names(s, t.Channel)}
		if t.Repeat {
			p.Kind = Server
		}
		e.receive(b, p, t.Bound(), t.Body, s)
	case *model.Parallel:
		for _, part := range t.Parts {
			e.term(b, part, s)
		}
	case *model.Restriction:
		for _, name := range t.Binders {
			defer s.bind(name.Text, e.u.leaf(e.restrict(b, name.Text, Alone)))()
		}
		e.term(b, t.Body, s)
	case *model.GeneralParallel:
		e.each(b, e.expr(t.Over(), s), hint(t.Bound()), func(b *Block, item *Expr) { e.take(b, item, t.Bound(), t.Body, s) })
	case *model.Condition:
		e.condition(b, t, s)
	case *model.Case:
		e.arms(b, e.expr(t.Subject, s), t.Arms, s)
	case *model.Choice:
		c := e.restrict(b, "c", OfChoice)
		e.send(b, OfChoice, c, tuple())
		for _, branch := range [...]model.Term{t.Left, t.Right} {
			e.receive(b, &Part{Kind: Receiver, Sugar: OfChoice, Names: []Name{c}}, model.N(model.Wildcard), branch, s)
		}
	case *model.Choose:
		c := e.restrict(b, "c", OfChoice)
		e.each(b, e.expr(t.List, s), "y", func(b *Block, item *Expr) { e.send(b, OfChoice, c, item) })
		e.receive(b, &Part{Kind: Receiver, Sugar: OfChoice, Names: []Name{c}}, t.Pattern, t.Body, s)
	case *model.Call:
		e.call(b, t, s)
	case *model.Distributor:
		e.distributor(b, Alone, e.meaning(t.Source, s).Name, e.expr(t.Over(), s))
	case *model.Bridge:
		if t.TwoWay {
			serve(OfTwoWay, t.Source, t.Target)
			serve(OfTwoWayBack, t.Target, t.Source)
		} else {
			serve(Alone, t.Source, t.Target)
		}
	case *model.Loser:
		serve(Alone, t.Channel)
	case *model.Duplicator:
		serve(Alone, t.Channel, t.Channel, t.Channel)
	case *model.Duploser:
		serve(OfDuploser, t.Channel)
		serve(OfDuploser, t.Channel, t.Channel, t.Channel)
	default:
		panic(Unknown(t))
	}
}

// hint spells the binder for what a pattern takes.
func hint(p model.Pattern) string {
	if n, ok := p.(model.Name); ok {
		return n.Text
	}
	return "x"
}

// receive completes a receiver, and adds it.
func (e *expander) receive(b *Block, p *Part, pattern model.Pattern, body model.Term, s scope) {
	p.Binder = e.binder(hint(pattern))
	e.take(&p.Body, e.u.leaf(p.Binder), pattern, body, s)
	e.add(b, p)
}

// take expands a body under a pattern that x is sure to fit.
func (e *expander) take(b *Block, x *Expr, pattern model.Pattern, body model.Term, s scope) {
	if n, ok := pattern.(model.Name); ok && !x.computed {
		defer s.bind(n.Text, x)()
	} else if len(model.Binders(pattern)) > 0 {
		e.arms(b, x, []model.Arm[model.Term]{{Pattern: pattern, Body: body}}, s)
		return
	}
	e.term(b, body, s)
}

// arms expands a case, of which it leaves out what is decided.
func (e *expander) arms(b *Block, subject *Expr, arms []model.Arm[model.Term], s scope) {
	for _, arm := range arms {
		pattern, binders, body := e.u.pattern(arm.Pattern), model.Binders(arm.Pattern), b
		bound, result := fit(pattern, subject, nil)
		if result == misfits {
			continue
		}
		if result == mayFit {
			p := e.u.match(subject, pattern, Name(len(e.u.names)))
			e.add(b, p)
			body, b, bound = &p.Body, &p.Else, nil
			for _, n := range binders {
				bound = append(bound, e.u.leaf(e.binder(n.Text)))
			}
		}
		func() {
			for i, n := range binders {
				defer s.bind(n.Text, bound[i])()
			}
			e.term(body, arm.Body, s)
		}()
		if result == fits {
			return
		}
	}
}

// let returns what stands for x in the block that it returns: a binder, if x is yet to be computed.
func (e *expander) let(b *Block, x *Expr, text string) (*Block, *Expr) {
	if _, rest := x.items(); !x.computed || !e.u.data || rest != nil && rest.Op == listVariable {
		return b, x
	}
	p := e.u.match(x, anyName(), e.binder(text))
	e.add(b, p)
	return &p.Body, e.u.leaf(p.Binder)
}

func (e *expander) condition(b *Block, t *model.Condition, s scope) {
	if e.u.data {
		e.arms(b, e.expr(t.Test(), s), []model.Arm[model.Term]{
			{Pattern: &model.Bool{Value: true}, Body: t.Then}, {Pattern: model.N(model.Wildcard), Body: t.Else},
		}, s)
		return
	}
	p := &Part{Kind: Test}
	e.term(&p.Body, t.Then, s)
	e.term(&p.Else, t.Else, s)
	if t.Predicate != nil {
		p.Symbol, p.Names = t.Predicate.Text, e.names(s, t.Left)
	} else {
		p.Names = e.names(s, t.Left, t.Right)
	}
	if t.Negated {
		p.Sugar, p.Body, p.Else = OfInequality, p.Else, p.Body
	}
	e.add(b, p)
}

// each expands a body for each item of a list, as far as those are known.
func (e *expander) each(b *Block, over *Expr, text string, body func(b *Block, item *Expr)) {
	items, rest := over.items()
	if e.u.data && len(items) > e.room {
		e.room, items, rest = leave(e.room, len(items)), nil, over
	}
	e.room -= len(items)
	for _, item := range items {
		body(e.let(b, item, text))
	}
	if rest == nil {
		return
	}
	p := &Part{Kind: Spread, Binder: e.binder(text)}
	if rest.Op == listVariable {
		p.Kind, p.Symbol, e.u.names[p.Binder].Level = Each, rest.Symbol, e.u.SortOf(e.u.model, e.sorts, rest.Symbol)
	} else {
		e.u.holding(p, tuple(rest))
	}
	body(&p.Body, e.u.leaf(p.Binder))
	e.add(b, p)
}

func (e *expander) distributor(b *Block, sugar Sugar, source Name, targets *Expr) {
	p := &Part{Kind: Server, Sugar: sugar, Names: []Name{source}, Binder: e.binder("x")}
	e.each(&p.Body, targets, "b", func(b *Block, target *Expr) {
		b.add(&Part{Kind: Sender, Names: []Name{target.Name, p.Binder}})
	})
	e.add(b, p)
}

func (e *expander) call(b *Block, t *model.Call, s scope) {
	args := make([]*Expr, len(t.Args))
	for i, arg := range t.Arguments() {
		args[i] = e.expr(arg, s)
	}
	p := e.processes[t.Name.Text]
	if p == nil {
		e.add(b, e.u.holding(&Part{Kind: Opaque, Symbol: t.Name.Text}, tuple(args...)))
		return
	}
	call := &Call{Name: t.Name.Text, Outer: e.within}
	for _, arg := range args {
		call.Args = append(call.Args, e.u.spellAtom(arg))
	}
	e.within = call
	if group, recursive := e.groups[t.Name.Text]; recursive {
		e.recur(b, p, group, args)
	} else {
		inner := make(scope, len(args))
		for i, param := range p.Params {
			b, inner[param.Text] = e.let(b, args[i], param.Text)
		}
		e.term(b, p.Body, inner)
	}
	e.within = call.Outer
}
