package model

import (
	"maps"
	"slices"
)

// manyNames is the size from which a table is worth making at once.
const manyNames = 64

// A scope types the bodies of one unit, or the terms of one claim.
type scope struct {
	unifier
	current   *unit
	heads     [][]level
	function  *Function // whose body is at hand
	bound     map[string]*binding
	hidden    []hiding
	globals   map[global]*binding
	mentions  []mention
	order     []*binding // of the globals among the mentions
	callees   map[*summary]bool
	variables map[*Variable]bool
	data      bool

	// given holds the globals whose types are settled already.
	given map[global]typed
	// record, unless it is nil, takes the level of each place.
	record *record
}

// A hiding is a name that was bound, with the binding that it hides.
type hiding struct {
	name    string
	binding *binding
}

type typed struct {
	at  *Name
	typ *Type
}

func (in *inference) newScope() *scope {
	return &scope{
		unifier: unifier{in: in},
		bound:   map[string]*binding{}, globals: map[global]*binding{},
		callees: map[*summary]bool{}, variables: map[*Variable]bool{},
	}
}

func (d *definition) name() *Name {
	if d.function != nil {
		return &d.function.Name
	}
	return &d.process.Name
}

func (d *definition) params() []Name {
	if d.function != nil {
		return d.function.Params
	}
	return d.process.Params
}

func (s *scope) unit(u *unit) {
	s.current, s.heads = u, make([][]level, len(u.members))
	for i, d := range u.members {
		if s.heads[i] = make([]level, len(d.params())); d.function != nil {
			s.heads[i] = append(s.heads[i], level{})
		}
		for j := range s.heads[i] {
			s.heads[i][j] = s.fresh(class{})
		}
	}
	for i, d := range u.members {
		params := d.params()
		for j := range params {
			s.bind(&params[j], s.heads[i][j])
		}
		if s.function = d.function; d.function != nil {
			s.check(d.function.Body, s.heads[i][len(params)])
		} else {
			s.term(d.process.Body)
		}
		s.unbind(0)
	}
}

func (s *scope) term(t Term) {
	outer := len(s.hidden)
	switch t := t.(type) {
	case *Stop:
	case *Send:
		if carried := s.carried(&t.Channel); t.Data != nil {
			s.check(t.Data, carried)
		} else {
			s.unify(&t.Value, s.single(&t.Value), carried)
		}
	case *Receive:
		s.binder(&t.Binder, t.Pattern, s.carried(&t.Channel))
		s.body(t, t.Body, outer)
	case *Parallel:
		for _, part := range t.Parts {
			s.term(part)
		}
	case *Restriction:
		s.restrict(t.Binders)
		s.body(t, t.Body, outer)
	case *GeneralParallel:
		item := s.fresh(class{single: true})
		s.items(&t.List, t.Data, item)
		s.binder(&t.Binder, t.Pattern, item)
		s.body(t, t.Body, outer)
	case *Condition:
		s.test(t)
		s.term(t.Then)
		s.term(t.Else)
	case *Case:
		subject := s.expr(t.Subject)
		for _, arm := range t.Arms {
			s.arm(arm.Pattern, subject)
			s.term(arm.Body)
			s.unbind(outer)
		}
	case *Choice:
		s.data = true
		s.term(t.Left)
		s.term(t.Right)
	case *Choose:
		item := s.fresh(class{})
		s.items(nil, t.List, item)
		s.pattern(t.Pattern, item)
		s.body(t, t.Body, outer)
	case *Distributor:
		s.items(&t.Targets, t.Data, s.like(&t.Source))
	case *Bridge:
		source := s.like(&t.Source)
		s.unify(&t.Target, s.like(&t.Target), source)
	case *Loser:
		s.carried(&t.Channel)
	case *Duplicator:
		s.carried(&t.Channel)
	case *Duploser:
		s.carried(&t.Channel)
	case *Call:
		s.call(t)
	}
}

// body types the body of t, and ends the scope of t's binders.
func (s *scope) body(t, body Term, outer int) {
	if s.record != nil {
		s.record.entered[t] = s.binders(outer)
	}
	s.term(body)
	s.unbind(outer)
}

func (s *scope) test(t *Condition) {
	switch {
	case t.Data != nil:
		s.want(t.Data, BoolType)
	case t.Predicate != nil:
		left := s.single(&t.Left)
		s.unify(&t.Left, left, s.predicate(t.Predicate))
	default:
		left := s.single(&t.Left)
		s.unify(&t.Right, s.single(&t.Right), left)
	}
}

// predicate records the use of a predicate, which only a global name can be, and
// returns the type that it tests.
func (s *scope) predicate(name *Name) level {
	if b := s.bound[name.Text]; b != nil {
		s.in.notPredicate(name, "a bound name or parameter", b.at.Pos)
	} else if declared, ok := s.in.values[name.Text]; ok {
		s.in.notPredicate(name, "a value", declared)
	} else {
		s.global(global{name: name.Text, predicate: true}, name)
	}
	return s.fresh(class{shape: &shape{kind: ValueType, origin: tested, at: name}})
}

// lookup returns the type of a name that is in use here.
func (s *scope) lookup(name *Name) level {
	if b := s.bound[name.Text]; b != nil {
		return b.level
	}
	_, isValue := s.in.values[name.Text]
	switch f := s.in.functions[name.Text]; {
	case f != nil:
		s.in.add(name.Pos, "%s is a function and takes %s; put it in parentheses with them", name.Text, count(len(f.params()), "argument")).
			note(f.name().Pos, "%s is declared here", name.Text)
		return s.fresh(class{})
	case s.function != nil && !isValue:
		s.in.add(name.Pos, "unknown name %s; a function can use only its parameters and declared values%s", name.Text, s.suggestBound(name.Text))
		return s.fresh(class{})
	}
	b := s.global(global{name: name.Text}, name)
	if !isValue {
		return b.level
	}
	// Each use of a value is a class of its own, so that a conflict points at
	// the use that has a part in it.
	own := class{shape: &shape{kind: ValueType, at: name}}
	if _, c := s.find(b.level); c.shape == nil {
		c.shape = own.shape
	}
	return s.fresh(own)
}

func (s *scope) suggestBound(name string) string {
	names := s.in.model.dataNames()
	for _, h := range s.hidden[max(0, len(s.hidden)-manyNames):] {
		names = append(names, h.name)
	}
	return s.in.meant(name, names)
}

func (s *scope) global(g global, at *Name) *binding {
	b := s.globals[g]
	if b != nil {
		return b
	}
	b = &binding{at: at}
	if d := s.in.channels[g.name]; d.name != nil && g == (global{name: g.name}) {
		b.level = s.known(d.channel, d.name, declared)
	} else if given, ok := s.given[g]; ok {
		b.level = s.known(given.typ, given.at, settled)
	} else {
		b.level = s.fresh(class{})
	}
	s.in.introduce(s.globals, g, b)
	s.mentions, s.order = push(s.mentions, mention{global: g}), push(s.order, b)
	return b
}

// single returns the type of a name that stands where no list variable can.
func (s *scope) single(name *Name) level {
	l, c := s.find(s.lookup(name))
	c.single = true
	return l
}

// carried returns the type that the channel carries.
func (s *scope) carried(channel *Name) level { return s.channel(channel, s.single(channel)) }

// like returns the type of channels that carry what this one does.
func (s *scope) like(channel *Name) level {
	l := s.carried(channel)
	l.offset++
	if root, c := s.find(l); root.offset == c.floor+1 && c.channel == nil {
		c.channel = channel
	}
	return l
}

// items types a list of names, or the data that replaces it.
func (s *scope) items(l *List, data Expr, item level) {
	if data != nil {
		s.check(data, s.shaped(data, ListType, item))
		return
	}
	for i := range l.Items {
		s.unify(&l.Items[i], s.single(&l.Items[i]), item)
	}
	if l.Rest != nil {
		s.unify(l.Rest, s.lookup(l.Rest), s.shaped(l.Rest, ListType, item))
	} else if s.record != nil && len(l.Items) == 0 {
		s.record.empty[l.Pos] = s.shaped(l.Expr(), ListType, item)
	}
}

// binder binds a name, or the pattern that replaces it.
func (s *scope) binder(name *Name, p Pattern, l level) {
	if p != nil {
		s.data = true
		s.pattern(p, l)
	} else {
		s.bind(name, l)
	}
}

// bind brings a name into scope until [scope.unbind].
func (s *scope) bind(binder *Name, l level) {
	s.hidden = push(s.hidden, hiding{binder.Text, s.bound[binder.Text]})
	s.bound[binder.Text] = &binding{level: l, at: binder}
}

// unbind leaves only so many binders in scope.
func (s *scope) unbind(outer int) {
	for _, h := range slices.Backward(s.hidden[outer:]) {
		s.bound[h.name] = h.binding
	}
	s.hidden = s.hidden[:outer]
}

// binders returns the types of all binders in scope but the outer ones.
func (s *scope) binders(outer int) map[string]level {
	levels := make(map[string]level, len(s.hidden)-outer)
	for _, h := range s.hidden[outer:] {
		levels[h.name] = s.bound[h.name].level
	}
	return levels
}

func (s *scope) restrict(binders []Name) {
	// Making room at once spares a wide network most of the copying.
	s.nodes, s.hidden = slices.Grow(s.nodes, len(binders)), slices.Grow(s.hidden, len(binders))
	if len(binders) > max(len(s.bound), manyNames) {
		roomy := make(map[string]*binding, len(s.bound)+len(binders))
		maps.Copy(roomy, s.bound)
		s.bound = roomy
	}
	for i := range binders {
		s.bind(&binders[i], s.fresh(class{floor: -1, channel: &binders[i]}))
	}
}

// call types a call. One that is wrong in other ways has been reported already,
// and says nothing about types.
func (s *scope) call(call *Call) {
	switch p, v := s.in.model.target(call, s.in.index); {
	case p != nil:
		use := s.instantiate(s.in.definition(p), &call.Name, func(head []level) {
			for i, arg := range call.Args {
				s.argument(arg, head[i])
			}
		})
		if s.record != nil {
			s.record.calls[&call.Name] = use
		}
	case v != nil:
		if !s.variables[v] {
			s.variables[v] = true
			s.mentions = append(s.mentions, mention{variable: v})
		}
		for i, arg := range call.Arguments() {
			at := &Name{Text: quote(arg), Pos: arg.Place()}
			has, c := s.find(s.operand(arg))
			c.single = true
			s.unify(at, has, s.global(global{name: v.Name.Text, param: i + 1}, at).level)
		}
	}
}

// A use is a definition with the types of one call. These are the heads of its
// summary, moved by base, unless the call is within the unit.
type use struct {
	*definition
	base int
}

// instantiate gives a definition new types for one call, and lets pass type the arguments.
func (s *scope) instantiate(d *definition, at *Name, pass func(head []level)) use {
	if d.unit == s.current {
		pass(s.heads[d.place])
		return use{definition: d}
	}
	callee := s.in.summary(d.unit)
	head := slices.Clone(callee.heads[d.place])
	if extra := max(0, callee.perCall-2*len(head)); s.in.copied+extra <= maxCopiedParts {
		s.in.copied += extra
	} else {
		s.in.typesTooLarge(at)
		for i := range head {
			head[i] = s.fresh(class{})
		}
		pass(head)
		return use{definition: d}
	}
	base := s.copy(callee.classes[:callee.perCall])
	for i := range head {
		head[i].node += base
	}
	pass(head)
	if s.data = s.data || callee.data; len(callee.mentions) > 0 && !s.callees[callee] {
		s.callees[callee] = true
		s.mentions = append(s.mentions, mention{callee: callee})
	}
	for _, m := range callee.ties {
		s.unify(m.binding.at, s.global(m.global, m.binding.at).level, level{base + m.binding.level.node, m.binding.level.offset})
	}
	return use{d, base}
}

func (s *scope) argument(arg Argument, param level) {
	switch arg := arg.(type) {
	case List:
		item := s.fresh(class{single: true})
		at := &Name{Text: "this", Pos: arg.Pos}
		s.unify(at, s.shaped(at, ListType, item), param)
		s.items(&arg, nil, item)
	case Expr:
		s.unify(arg, s.operand(arg), param)
	}
}

// operand returns the type of an expression, which counts as data unless it is a name.
func (s *scope) operand(e Expr) level {
	if name, ok := e.(Name); ok {
		return s.lookup(&name)
	}
	return s.expr(e)
}
