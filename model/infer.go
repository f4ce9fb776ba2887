package model

import (
	"maps"
	"slices"
)

// manyNames is the size from which a table is worth making at once.
const manyNames = 64

// A scope sorts the body of one definition, or the terms of one claim.
type scope struct {
	unifier
	bound     map[string]*binding
	globals   map[global]*binding
	mentions  []mention
	order     []*binding // of the globals among the mentions
	callees   map[*summary]bool
	variables map[*Variable]bool
}

// summarise sorts terms that have the given parameters.
func (in *inference) summarise(params []Name, terms ...Term) *summary {
	s := &scope{
		unifier: unifier{in: in},
		bound:   make(map[string]*binding, len(params)), globals: map[global]*binding{},
		callees: map[*summary]bool{}, variables: map[*Variable]bool{},
	}
	bindings := make([]binding, len(params))
	for i, param := range params {
		bindings[i] = binding{level: s.fresh(class{}), at: &params[i]}
		s.bound[param.Text] = &bindings[i]
	}
	for _, t := range terms {
		s.term(t)
	}

	result := &summary{params: bindings, mentions: s.mentions, callsOpen: len(s.callees) > 0}
	numbers := make([]int, len(s.nodes)) // of each root's class, plus 1
	export := func(b *binding) *summaryClass {
		l, c := s.find(b.level)
		if numbers[l.node] == 0 {
			result.classes = push(result.classes, summaryClass{class: *c})
			numbers[l.node] = len(result.classes)
		}
		b.level = level{numbers[l.node] - 1, l.offset}
		return &result.classes[b.level.node]
	}
	for i := range bindings {
		export(&bindings[i])
	}
	for i := range s.mentions {
		if m := &s.mentions[i]; m.callee == nil && m.variable == nil {
			m.binding, s.order = *s.order[0], s.order[1:]
			// A class with a value is fixed already, and needs no tie.
			if c := export(&m.binding); c.tied == nil && c.value == nil {
				c.tied = m
			}
		}
	}
	return result
}

func (s *scope) term(t Term) {
	switch t := t.(type) {
	case *Send:
		carried := s.carried(&t.Channel)
		s.unify(&t.Value, s.single(&t.Value), carried)
	case *Receive:
		s.under(&t.Binder, s.carried(&t.Channel), t.Body)
	case *Parallel:
		for _, part := range t.Parts {
			s.term(part)
		}
	case *Restriction:
		s.restriction(t)
	case *GeneralParallel:
		item := s.fresh(class{})
		s.list(&t.List, item)
		s.under(&t.Binder, item, t.Body)
	case *Condition:
		if left := s.single(&t.Left); t.Predicate == nil {
			s.unify(&t.Right, s.single(&t.Right), left)
		} else {
			s.predicate(t.Predicate)
			s.unify(&t.Left, left, s.fresh(class{value: &t.Left}))
		}
		s.term(t.Then)
		s.term(t.Else)
	case *Distributor:
		s.list(&t.Targets, s.like(&t.Source))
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

// predicate records the use of a predicate, which only a global name can be.
func (s *scope) predicate(name *Name) {
	if b := s.bound[name.Text]; b != nil {
		s.in.notPredicate(name, "a bound name or parameter", b.at.Pos)
	} else if declared, ok := s.in.values[name.Text]; ok {
		s.in.notPredicate(name, "a value", declared)
	} else {
		s.global(global{name: name.Text, predicate: true}, name)
	}
}

// lookup returns the binding of a name that is in use here.
func (s *scope) lookup(name *Name) *binding {
	if b := s.bound[name.Text]; b != nil {
		return b
	}
	b := s.global(global{name: name.Text}, name)
	declared, ok := s.in.values[name.Text]
	if !ok {
		return b
	}
	// Each use of a value is a class of its own, so that a conflict points at
	// the use that has a part in it.
	_, c := s.find(b.level)
	if c.value == nil {
		c.value, b.use = name, &Name{Text: name.Text, Pos: declared}
	}
	return &binding{level: s.fresh(class{value: name}), use: b.use}
}

func (s *scope) global(g global, at *Name) *binding {
	b := s.globals[g]
	if b == nil {
		b = &binding{level: s.fresh(class{}), at: at}
		s.in.introduce(s.globals, g, b)
		s.mentions = push(s.mentions, mention{global: g})
		s.order = push(s.order, b)
	}
	return b
}

// use returns the sort of a name that must be a list, or must not be one.
func (s *scope) use(name *Name, list bool) level {
	if b := s.lookup(name); s.in.settle(b, name, list) {
		return b.level
	}
	return s.fresh(class{})
}

func (s *scope) single(name *Name) level { return s.use(name, false) }

// carried returns the sort that the channel carries.
func (s *scope) carried(channel *Name) level { return s.channel(channel, s.single(channel)) }

// like returns the sort of channels that carry what this one does.
func (s *scope) like(channel *Name) level {
	l := s.carried(channel)
	l.offset++
	if root, c := s.find(l); root.offset == c.floor+1 && c.channel == nil {
		c.channel = channel
	}
	return l
}

func (s *scope) list(l *List, item level) {
	for i := range l.Items {
		s.unify(&l.Items[i], s.single(&l.Items[i]), item)
	}
	if l.Rest != nil {
		s.unify(l.Rest, s.use(l.Rest, true), item)
	}
}

// bind brings a binder into scope and returns the binding that it hides.
func (s *scope) bind(binder *Name, l level) *binding {
	hidden := s.bound[binder.Text]
	s.bound[binder.Text] = &binding{level: l, use: binder, at: binder}
	return hidden
}

func (s *scope) under(binder *Name, l level, body Term) {
	hidden := s.bind(binder, l)
	s.term(body)
	s.bound[binder.Text] = hidden
}

func (s *scope) restriction(t *Restriction) {
	hidden := make([]*binding, len(t.Binders))
	// Making room at once spares a wide network most of the copying.
	if s.nodes = slices.Grow(s.nodes, len(t.Binders)); len(t.Binders) > max(len(s.bound), manyNames) {
		roomy := make(map[string]*binding, len(s.bound)+len(t.Binders))
		maps.Copy(roomy, s.bound)
		s.bound = roomy
	}
	for i := range t.Binders {
		hidden[i] = s.bind(&t.Binders[i], s.fresh(class{floor: -1, channel: &t.Binders[i]}))
	}
	s.term(t.Body)
	for i := len(hidden) - 1; i >= 0; i-- {
		s.bound[t.Binders[i].Text] = hidden[i]
	}
}

// call sorts a call. One that is wrong in other ways has been reported already,
// and says nothing about sorts.
func (s *scope) call(call *Call) {
	switch p, v := s.in.model.target(call, s.in.index); {
	case p != nil:
		s.callDefinition(call, p)
	case v != nil:
		if !s.variables[v] {
			s.variables[v] = true
			s.mentions = append(s.mentions, mention{variable: v})
		}
		for i, arg := range call.Args {
			if name, ok := arg.(Name); ok {
				s.unify(&name, s.single(&name), s.global(global{name: v.Name.Text, param: i + 1}, &name).level)
			}
		}
	}
}

func (s *scope) callDefinition(call *Call, p *Process) {
	callee := s.in.summaries[p.Name.Text]
	if callee == nil {
		callee = s.in.summarise(p.Params, p.Body)
		s.in.summaries[p.Name.Text] = callee
	}
	// The classes of the parameters are numbered first, and in their order.
	base, used := len(s.nodes), 0
	for _, param := range callee.params {
		if param.level.node == used {
			s.fresh(callee.classes[used].class)
			used++
		}
	}
	for i, arg := range call.Args {
		param := callee.params[i]
		param.level.node += base
		s.argument(arg, param)
	}
	if len(callee.mentions) > 0 && !s.callees[callee] {
		s.callees[callee] = true
		s.mentions = append(s.mentions, mention{callee: callee})
	}
	for i, c := range callee.classes[:used] {
		if m := c.tied; m != nil {
			s.unify(m.binding.at, s.global(m.global, m.binding.at).level, level{base + i, m.binding.level.offset})
		}
	}
}

func (s *scope) argument(arg Argument, param binding) {
	switch arg := arg.(type) {
	case Name:
		if param.use == nil {
			s.lookup(&arg)
			return
		}
		s.unify(&arg, s.use(&arg, param.list), param.level)
	case List:
		if param.use != nil && !param.list {
			s.in.add(arg.Pos, "this is a list, but here it must be a single name").
				note(param.use.Pos, "%s is a single name here", param.use.Text)
			return
		}
		s.list(&arg, param.level)
	}
}
