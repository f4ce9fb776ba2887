package theory

import (
	"slices"

	"thornx/model"
)

// A translator turns the terms of one claim or definition into those of the model.
type translator struct {
	*builder
	names    map[*variable]*name
	literals map[string]*name
	// free lists the free names, literals and process variables by first use.
	free []*name
	// taken holds the texts of the free names, and visible the innermost binder of each text.
	taken   map[string]bool
	visible map[string]*name
	// capturing holds the binders that need another name, and captured says
	// that some have been found in this run.
	capturing map[*variable]bool
	captured  bool
	primes    map[string]int
	calls     []*definition
	// assuming is set while an assumption is translated.
	assuming bool
	tests    tests
	// peers holds the groups of terms to which Isabelle gives one type.
	peers [][]closure
	// peerTypes has that type for each group.
	peerTypes []holType
	own       distance
}

// tests says which bound names the conditions of a term look at.
type tests uint8

const (
	testsInput tests = 1 << iota
	testsPrivate
	// judgesInput is a test by a predicate, which tells no two names apart for certain.
	judgesInput
)

func (t *translator) noteTest(binder *name, kind tests) {
	if binder.uses&compared != 0 {
		t.tests |= kind
	}
	if binder.uses&judged != 0 {
		t.tests |= judgesInput
	}
}

// translate runs f, and runs it again if binders had to be renamed.
func (b *builder) translate(pos model.Pos, f func(*translator)) (*translator, *obstacle) {
	capturing := map[*variable]bool{}
	for {
		b.place = pos
		t := &translator{
			builder: b, names: map[*variable]*name{}, literals: map[string]*name{}, taken: map[string]bool{},
			visible: map[string]*name{}, capturing: capturing, primes: map[string]int{},
		}
		b.distance = &t.own
		if met := attempt(func() { f(t); t.checkPeers() }); met != nil || !t.captured {
			// The result lives until the model is finished, and these are most of its memory.
			t.names, t.literals, t.taken, t.visible, t.capturing, t.primes, t.peers = nil, nil, nil, nil, nil, nil, nil
			return t, met
		}
	}
}

func (t *translator) process(c closure) model.Term {
	defer t.nest(c.pos)()
	c = t.reduce(c)
	switch args := c.args; {
	case c.kind == variableTerm:
		return t.processVariable(c)
	case c.kind == constantTerm:
		return t.call(c)
	case c.is("stop", 0):
		return &model.Stop{Pos: c.pos}
	case c.is("send", 2):
		_, channel := t.name(args[0], aChannel)
		_, value := t.name(args[1], aValue)
		return &model.Send{Channel: channel, Value: value}
	case c.is("receive", 2), c.is("repeated_receive", 2):
		_, channel := t.name(args[0], aChannel)
		binder, body := t.abstraction(args[1], plainVal)
		t.noteTest(binder, testsInput)
		return &model.Receive{Channel: channel, Binder: binder.binder(), Repeat: c.text != "receive", Body: body}
	case c.is("parallel", max(len(args), 2)):
		return t.parallel(args)
	case c.is("restriction", 1):
		if c.disguised {
			t.own.need(untagging)
		}
		return t.restriction(t.reduce(args[0]))
	case c.is("new_channel", 1), c.is("tagged_new_channel", 2):
		if len(args) == 2 {
			t.own.need(untagging)
		}
		binder, body := t.abstraction(args[len(args)-1], plainChan)
		t.noteTest(binder, testsPrivate)
		return &model.Restriction{Binders: []model.Name{binder.binder()}, Body: body}
	case c.is("general_parallel", 2):
		return t.generalParallel(args[0], args[1])
	case c.is("guard", 2):
		return orStop(t.condition(args[0], t.branch(args[1]), func() model.Term { return nil }))
	case c.is("If", 3):
		return t.condition(args[0], t.branch(args[1]), t.branch(args[2]))
	}
	return t.communication(c)
}

// communication translates the constructs of the communication language.
func (t *translator) communication(c closure) model.Term {
	switch args := c.args; {
	case c.is("distributor", 2):
		return &model.Distributor{Source: t.channel(args[0]), Targets: t.list(t.sequence(args[1]), args[1].pos, aTypedChannel)}
	case c.is("unidirectional_bridge", 2), c.is("bidirectional_bridge", 2):
		return &model.Bridge{Source: t.channel(args[0]), Target: t.channel(args[1]), TwoWay: c.text == "bidirectional_bridge"}
	case c.is("loss", 1):
		return &model.Loser{Channel: t.channel(args[0])}
	case c.is("duplication", 1):
		return &model.Duplicator{Channel: t.channel(args[0])}
	case !c.is("duploss", 1):
		mismatch(c, "a process")
	}
	return &model.Duploser{Channel: t.channel(c.args[0])}
}

func (t *translator) channel(c closure) model.Name {
	_, n := t.name(c, aTypedChannel)
	return n
}

func (t *translator) parallel(args []closure) model.Term {
	parts := make([]model.Term, len(args))
	for i, arg := range args {
		parts[i] = t.process(arg)
	}
	if last, ok := parts[len(parts)-1].(*model.Parallel); ok {
		t.spend(len(last.Parts)/8, t.place)
		parts = append(parts[:len(parts)-1], last.Parts...)
	}
	return model.Par(parts...)
}

// abstraction translates the body of a function from a name to a process.
func (t *translator) abstraction(f closure, typ holType) (*name, model.Term) {
	v := &variable{pos: f.pos}
	if f = t.reduce(f); f.kind == lambdaTerm {
		v = f.params[len(f.args)]
	}
	f.annotation = nil
	binder, arg := t.bind(v, typ)
	defer t.unbind(binder)
	binder.shape = single
	return binder, t.process(f.applied(arg))
}

// restriction translates a run of ν, whose binders are the parameters of f.
func (t *translator) restriction(f closure) model.Term {
	binders, args := make([]*name, len(f.params)), make([]closure, len(f.params))
	r := &model.Restriction{}
	inRun := map[*name]bool{}
	for i, v := range f.params {
		binders[i], args[i] = t.bind(v, plainChan)
		if inRun[binders[i].hidden] {
			t.capturing[v], t.captured = true, true
		}
		binders[i].shape, inRun[binders[i]] = single, true
		r.Binders = append(r.Binders, binders[i].binder())
	}
	r.Body = t.process(f.applied(args...))
	for _, binder := range slices.Backward(binders) {
		t.noteTest(binder, testsPrivate)
		t.unbind(binder)
	}
	return r
}

// generalParallel keeps ‖ over a list of names, and unfolds it over any other.
func (t *translator) generalParallel(f, over closure) model.Term {
	s := t.sequence(over)
	t.own.need(unrolling)
	if s.rest == nil && slices.ContainsFunc(s.items, func(item closure) bool { return !t.isName(item) }) {
		parts := make([]closure, len(s.items), len(s.items)+1)
		for i, item := range s.items {
			parts[i] = f.applied(item)
		}
		return t.parallel(append(parts, closure{term: builtin("stop", over.pos)}))
	}
	binder, body := t.abstraction(f, holType{})
	if s.rest != nil && (binder.typ.base != chanBase || binder.typ.lift != family) {
		t.own.depart("a list variable of other than channel families")
	}
	return &model.GeneralParallel{Binder: binder.binder(), List: t.list(s, over.pos, binder.expectation()), Body: body}
}

// isName reports whether c looks like a channel, a value or a list variable.
func (t *translator) isName(c closure) bool {
	if c = t.reduce(c); c.kind == variableTerm {
		return len(c.args) == 0 && c.variable.typ.isName()
	}
	return c.is("constant_family", 1) || c.is("encode", 1) || c.is("decode", 1) || c.is("comp", 2)
}

// A branch translates a process when it is called. It gives nil for a missing else.
type branch func() model.Term

func (t *translator) branch(c closure) branch { return func() model.Term { return t.process(c) } }

func orStop(p model.Term) model.Term {
	if p == nil {
		return &model.Stop{}
	}
	return p
}

// condition turns ¬, ∧ and ∨ over equations and predicates into nested conditions.
func (t *translator) condition(c closure, then, otherwise branch) model.Term {
	defer t.nest(c.pos)()
	if c = t.reduce(c); c.kind != variableTerm && !c.is("eq", 2) && !c.is("not_equal", 2) {
		t.own.depart("a compound condition")
	}
	switch args := c.args; {
	case c.is("True", 0):
		return then()
	case c.is("False", 0):
		return otherwise()
	case c.is("Not", 1):
		return t.condition(args[0], otherwise, then)
	case c.is("conj", max(len(args), 2)):
		rest := args[1]
		if len(args) > 2 {
			rest = closure{term: c.term, args: args[1:]}
		}
		return t.condition(args[0], func() model.Term { return t.condition(rest, then, otherwise) }, otherwise)
	case c.is("disj", 2):
		return t.condition(args[0], then, func() model.Term { return t.condition(args[1], then, otherwise) })
	case c.kind == variableTerm && len(args) == 1:
		test := t.predicate(c)
		_, value := t.name(args[0], expectation{typ: plainVal, shape: single, uses: judged | typed})
		return &model.Condition{Predicate: &test, Left: value, Then: orStop(then()), Else: otherwise()}
	case !c.is("eq", 2) && !c.is("not_equal", 2):
		mismatch(c, "a comparison of two names, or a predicate on a value")
	}
	operand := expectation{shape: single, uses: compared}
	_, left := t.name(c.args[0], operand)
	_, right := t.name(c.args[1], operand)
	if t.reduce(c.args[0]).is("decode", 1) && t.reduce(c.args[1]).is("decode", 1) {
		fail(c.pos, "this compares two decoded values, and different values can decode alike")
	}
	if t.typeOf(c.args[0]).lift != plain || t.typeOf(c.args[1]).lift != plain {
		t.own.depart("a comparison of families")
	}
	t.peers = append(t.peers, c.args)
	return &model.Condition{Left: left, Right: right, Negated: c.text == "not_equal", Then: orStop(then()), Else: otherwise()}
}

// predicate translates a variable that is applied to a value in a condition.
func (t *translator) predicate(c closure) model.Name {
	n, text := t.variable(c.variable), brief(c.variable.name)
	switch {
	case n.origin != free || n.shape != unused && n.shape != predicate:
		fail(c.pos, "%s is used as a predicate, but stands for a channel, a value, a list or a process", text)
	case !n.typ.isPredicate():
		fail(c.pos, "%s is used as a predicate, but its type is not val ⇒ bool", text)
	}
	n.source.checkDeclared(c.pos, false)
	n.shape = predicate
	return t.occurrence(n, c.pos)
}

func (t *translator) processVariable(c closure) model.Term {
	n, text := t.variable(c.variable), brief(c.variable.name)
	switch {
	case n.origin != free || n.shape != unused && n.shape != process:
		fail(c.pos, "%s is used as a process, but stands for a channel, a value or a list", text)
	case !n.typ.isProcess(len(c.args)):
		fail(c.pos, "%s is used as a process, but its type is not that of a process family", text)
	case n.shape == process && n.arity != len(c.args):
		fail(c.pos, "%s is used with %d arguments and with %d", text, n.arity, len(c.args))
	case n.shape == unused:
		n.source.checkDeclared(c.pos, false)
		n.shape, n.arity = process, len(c.args)
		n.text = t.variableName(spell(c.variable.name), n.arity, t.taken)
		t.taken[n.text] = true
		n.firstPeers, t.peers = len(t.peers), append(t.peers, make([][]closure, n.arity)...)
	}
	call := &model.Call{Name: model.Name{Text: n.text, Pos: c.pos}}
	for i, arg := range c.args {
		want := expectation{shape: passed, uses: sent}
		if i < len(n.typ.params) {
			want.uses |= typed
			if want.typ = n.typ.params[i]; !want.typ.isName() {
				fail(arg.pos, "%s takes an argument that is no channel, value or list of them", text)
			}
		}
		call.Args = append(call.Args, t.argument(arg, want))
		t.peers[n.firstPeers+i] = append(t.peers[n.firstPeers+i], arg)
	}
	return call
}

// call keeps the call of a definition if the arguments are names and lists of
// names, and otherwise unfolds it.
func (t *translator) call(c closure) model.Term {
	d := t.definitions[c.constant]
	if len(c.args) != len(d.params) || slices.ContainsFunc(c.args, func(arg closure) bool { return !t.isArgument(arg) }) {
		return t.process(t.unfold(c))
	}
	t.own.pass(c.constant, d)
	call := &model.Call{Name: model.Name{Text: d.process.Name.Text, Pos: c.pos}}
	for i, arg := range c.args {
		call.Args = append(call.Args, t.argument(arg, d.params[i].expectation()))
	}
	t.spend(len(d.values), t.place)
	for _, v := range d.values {
		t.value(v.text, v.typ.name, v.uses)
	}
	t.calls, t.tests = append(t.calls, d), t.tests|d.tests
	return call
}

func (t *translator) isArgument(c closure) bool {
	if c = t.reduce(c); c.isList() {
		return !slices.ContainsFunc(t.sequence(c).items, func(item closure) bool { return !t.isName(item) })
	}
	return t.isName(c)
}

func (t *translator) argument(c closure, want expectation) model.Argument {
	if c = t.reduce(c); !c.isList() {
		_, n := t.name(c, want)
		return n
	}
	if want.shape == single {
		mismatch(c, describe(want.typ))
	}
	l := t.list(t.sequence(c), c.pos, want)
	if len(l.Items) == 0 && l.Rest != nil {
		return *l.Rest
	}
	return l
}
