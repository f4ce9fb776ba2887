package theory

import "thornx/model"

// A binding is the variables of a λ, with the names by which its body knows
// them or their components.
type binding struct {
	params []*variable
	names  []boundName
}

type boundName struct {
	text  string
	value *term
}

func (b *binding) add(other binding) {
	b.params, b.names = append(b.params, other.params...), append(b.names, other.names...)
}

// binders parses binder {binder}.
func (p *parser) binders() binding {
	b := p.binder()
	for !p.at(".") {
		b.add(p.binder())
	}
	return b
}

// binder parses
//
//	binder = (name | "_" | "(" binder {"," binder} ")") ["::" type]
func (p *parser) binder() binding {
	defer p.nest()()
	v := &variable{pos: p.token.pos}
	b := binding{params: []*variable{v}}
	switch {
	case p.accept("_"):
		v.name = model.Wildcard
	case p.accept("("):
		b = p.components(v)
	default:
		v.name = p.identifier("a name to bind").text
		p.theory.notice(v.name)
		b.names = []boundName{{v.name, v.at(model.Pos{})}}
	}
	if p.accept("::") {
		b.params[0].typ = p.holType()
	}
	return b
}

// components parses the rest of a binder in parentheses. The names of a tuple
// stand for projections of the one variable v.
func (p *parser) components(v *variable) binding {
	defer p.nest()()
	first := p.binder()
	if p.accept(")") {
		return first
	}
	p.expect(",")
	b := binding{params: []*variable{v}}
	for i, part := range []binding{first, p.components(&variable{pos: v.pos})} {
		projection := builtin([]string{"fst", "snd"}[i], v.pos, v.at(v.pos))
		projection.parts[0].disguised = true
		for _, n := range part.names {
			b.names = append(b.names, boundName{n.text, apply(lambda(part.params, n.value), projection)})
		}
	}
	return b
}

// abstraction parses a separator, unless that is empty, and the body of a binding.
func (p *parser) abstraction(b binding, separator string, priority int) *term {
	if separator != "" {
		p.expect(separator)
	}
	defer p.enter(b)()
	return lambda(b.params, p.term(priority))
}

// enter puts the names of b in scope until its result is called.
func (p *parser) enter(b binding) func() {
	for _, n := range b.names {
		p.bound[n.text] = append(p.bound[n.text], n.value)
	}
	return func() {
		for _, n := range b.names {
			p.bound[n.text] = p.bound[n.text][:len(p.bound[n.text])-1]
		}
	}
}

// resolve finds what a name means: a bound variable, a fixed one, a constant,
// or else a free variable.
func (p *parser) resolve(name token) *term {
	var t term
	if values := p.bound[name.text]; len(values) > 0 {
		t = *values[len(values)-1]
	} else {
		t = *p.theory.resolve(p.scope, name.text, name.pos)
	}
	t.pos = name.pos
	p.open = p.open || t.variable != nil && t.variable.ofContext || t.constant != nil && t.constant.open
	return &t
}
