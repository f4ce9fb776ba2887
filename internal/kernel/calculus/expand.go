package calculus

import (
	"strings"

	"thornx/model"
)

// Expand unfolds the definitions and the sugar of t, which is valid in m and
// has the given sorts. It follows the paper's embedding of the communication
// language, and takes time linear in the result. Process variables stay opaque, and so
// do the list variables that lists gives no items.
func (u *Universe) Expand(m *model.Model, sorts *model.Sorts, lists map[string][]Name, t model.Term) Block {
	e := expander{u: u, sorts: sorts, lists: lists, processes: make(map[string]*model.Process, len(m.Processes))}
	for _, p := range m.Processes {
		e.processes[p.Name.Text] = p
	}
	return e.block(t, scope{})
}

type expander struct {
	u         *Universe
	sorts     *model.Sorts
	lists     map[string][]Name
	processes map[string]*model.Process
	within    *Call
}

// A meaning is what a name of the model stands for: a name, or a list that may
// end in a list variable.
type meaning struct {
	name   Name
	isList bool
	items  []Name
	rest   string
}

type scope map[string]meaning

// bind gives text a meaning until the returned function is called.
func (s scope) bind(text string, n Name) (undo func()) {
	old, had := s[text]
	s[text] = meaning{name: n}
	return func() {
		if had {
			s[text] = old
		} else {
			delete(s, text)
		}
	}
}

func (e *expander) meaning(n model.Name, s scope) meaning {
	if m, ok := s[n.Text]; ok {
		return m
	}
	if items, ok := e.lists[n.Text]; ok {
		return meaning{isList: true, items: items}
	}
	sort := e.sorts.Of[n.Text]
	if sort.List {
		return meaning{isList: true, rest: n.Text}
	}
	return meaning{name: e.u.FreeName(n.Text, sort.Level)}
}

func (e *expander) names(s scope, ns ...model.Name) []Name {
	names := make([]Name, len(ns))
	for i, n := range ns {
		names[i] = e.meaning(n, s).name
	}
	return names
}

func (e *expander) list(l model.List, s scope) meaning {
	m := meaning{isList: true, items: e.names(s, l.Items...)}
	if l.Rest != nil {
		rest := e.meaning(*l.Rest, s)
		m.items, m.rest = append(m.items, rest.items...), rest.rest
	}
	return m
}

func (e *expander) binder(text string) Name { return e.u.add(Info{Text: text, Class: Bound}) }

// item is binder for a ∏ over a list variable, whose level it keeps.
func (e *expander) item(text, list string) Name {
	return e.u.add(Info{Text: text, Class: Bound, Level: e.sorts.Of[list].Level})
}

func (e *expander) block(t model.Term, s scope) Block {
	var b Block
	if t != nil {
		e.term(&b, t, s)
	}
	return b
}

func (e *expander) term(b *Block, t model.Term, s scope) {
	e.u.Budget.Poll()
	serve := func(sugar Sugar, source model.Name, targets ...model.Name) {
		e.distributor(b, sugar, e.meaning(source, s).name, meaning{items: e.names(s, targets...)})
	}
	switch t := t.(type) {
	case *model.Stop:
	case *model.Send:
		plain(t.Data)
		e.add(b, &Part{Kind: Sender, Names: e.names(s, t.Channel, t.Value)})
	case *model.Receive:
		plain(t.Pattern)
		p := &Part{Kind: Receiver, Names: e.names(s, t.Channel), Binder: e.binder(t.Binder.Text)}
		if t.Repeat {
			p.Kind = Server
		}
		defer s.bind(t.Binder.Text, p.Binder)()
		p.Body = e.block(t.Body, s)
		e.add(b, p)
	case *model.Parallel:
		for _, part := range t.Parts {
			e.term(b, part, s)
		}
	case *model.Restriction:
		for _, name := range t.Binders {
			n := e.u.add(Info{Text: name.Text, Class: Bound, restricted: true})
			b.Private = append(b.Private, n)
			defer s.bind(name.Text, n)()
		}
		e.term(b, t.Body, s)
	case *model.GeneralParallel:
		plain(t.Pattern, t.Data)
		e.generalParallel(b, t, s)
	case *model.Condition:
		plain(t.Data)
		e.add(b, e.test(t, s))
	case *model.Call:
		e.call(b, t, s)
	case *model.Distributor:
		plain(t.Data)
		e.distributor(b, Alone, e.meaning(t.Source, s).name, e.list(t.Targets, s))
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

// plain fails if a term has data in place of a name.
func plain(data ...model.Expr) {
	for _, x := range data {
		if x != nil {
			panic(Unknown(x))
		}
	}
}

func (e *expander) add(b *Block, p *Part) {
	p.Call = e.within
	b.add(p)
}

func (e *expander) test(t *model.Condition, s scope) *Part {
	p := &Part{Kind: Test, Body: e.block(t.Then, s), Else: e.block(t.Else, s)}
	if t.Predicate != nil {
		p.Symbol, p.Names = t.Predicate.Text, e.names(s, t.Left)
	} else {
		p.Names = e.names(s, t.Left, t.Right)
	}
	if t.Negated {
		p.Sugar, p.Body, p.Else = OfInequality, p.Else, p.Body
	}
	return p
}

func (e *expander) generalParallel(b *Block, t *model.GeneralParallel, s scope) {
	list := e.list(t.List, s)
	for _, item := range list.items {
		undo := s.bind(t.Binder.Text, item)
		e.term(b, t.Body, s)
		undo()
	}
	if list.rest != "" {
		p := &Part{Kind: Each, Symbol: list.rest, Binder: e.item(t.Binder.Text, list.rest)}
		defer s.bind(t.Binder.Text, p.Binder)()
		p.Body = e.block(t.Body, s)
		e.add(b, p)
	}
}

func (e *expander) call(b *Block, t *model.Call, s scope) {
	args := make([]meaning, len(t.Args))
	for i, arg := range t.Args {
		switch arg := arg.(type) {
		case model.Name:
			args[i] = e.meaning(arg, s)
		case model.List:
			args[i] = e.list(arg, s)
		default:
			panic(Unknown(arg))
		}
	}
	if p := e.processes[t.Name.Text]; p != nil {
		inner := make(scope, len(args))
		call := &Call{Name: t.Name.Text, Outer: e.within}
		for i, param := range p.Params {
			inner[param.Text], call.Args = args[i], append(call.Args, e.spell(args[i]))
		}
		e.within = call
		e.term(b, p.Body, inner)
		e.within = call.Outer
		return
	}
	var names []Name
	for _, arg := range args {
		names = append(names, arg.name)
	}
	e.add(b, &Part{Kind: Opaque, Symbol: t.Name.Text, Names: names})
}

func (e *expander) spell(m meaning) string {
	if !m.isList {
		return e.u.Text(m.name)
	}
	if len(m.items) == 0 && m.rest != "" {
		return m.rest
	}
	text := "[" + strings.Join(e.u.Texts(m.items), ", ")
	if m.rest != "" {
		text += " | " + m.rest
	}
	return text + "]"
}

func (e *expander) distributor(b *Block, sugar Sugar, source Name, targets meaning) {
	x := e.binder("x")
	p := &Part{Kind: Server, Sugar: sugar, Names: []Name{source}, Binder: x}
	for _, target := range targets.items {
		p.Body.add(&Part{Kind: Sender, Names: []Name{target, x}})
	}
	if targets.rest != "" {
		each := &Part{Kind: Each, Symbol: targets.rest, Binder: e.item("b", targets.rest)}
		each.Body.add(&Part{Kind: Sender, Names: []Name{each.Binder, x}})
		p.Body.add(each)
	}
	e.add(b, p)
}
