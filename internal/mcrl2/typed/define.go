package typed

import (
	"slices"
	"strconv"

	"thornx/model"
)

// A definition is the block of one instance, or of the term itself, with the maps that it needs besides.
type definition struct {
	*block
	// stem begins the names of those maps, and of the bodies of its receivers.
	stem   string
	bodies int
	// pending has what is yet to be written. A part may be met twice, as the last arm of a case is.
	pending []func()
	parts   map[model.Term]string
	options map[*model.Choice][2]string
	cases   map[*model.CaseExpr]string
}

func (g *generator) newDefinition(stem, remark string) *definition {
	return &definition{
		block: g.newBlock(&g.definitions, remark), stem: stem,
		parts: map[model.Term]string{}, options: map[*model.Choice][2]string{}, cases: map[*model.CaseExpr]string{},
	}
}

func (d *definition) finish() {
	for ; len(d.pending) > 0; d.pending = d.pending[1:] {
		d.pending[0]()
	}
}

// A scope is a place within an equation.
type scope struct {
	*definition
	types model.Scope
	bound *binding
	// place tells the channels that are made here from all others, if any are.
	place *shape
}

// An equation is one that is yet to be split by the patterns on its arguments.
type equation struct {
	args []*shape
	// left writes the left side, once the shapes have variables.
	left func() text
}

func texts(shapes []*shape) []text {
	all := make([]text, len(shapes))
	for i, s := range shapes {
		all[i] = s.text()
	}
	return all
}

func sortsOf(shapes []*shape) []*sort {
	all := make([]*sort, len(shapes))
	for i, s := range shapes {
		all[i] = s.sort
	}
	return all
}

// mapping declares a map, and returns its equation.
func (s scope) mapping(id string, args []*shape, result *sort) equation {
	if s.place != nil {
		args = append(slices.Clip(args), s.place)
	}
	s.declare(id, sortsOf(args), result)
	return equation{args, func() text { return apply(id, texts(args)...) }}
}

func (g *generator) write(e equation, s scope, right func() text) {
	conditions := g.name(s.block, e.args, s.bound)
	s.equate(e.left(), right(), conditions...)
}

// capture returns the values of those names that are bound here, and a scope in which they are arguments.
func (s scope) capture(names []string) (values []text, args []*shape, inner scope) {
	inner = scope{definition: s.definition, types: s.types}
	wanted, captured := map[string]bool{}, []*binding(nil)
	for _, name := range names {
		wanted[name] = true
	}
	for b := s.bound; b != nil; b = b.outer {
		if wanted[b.name] {
			wanted[b.name], captured = false, append(captured, b)
		}
	}
	for _, b := range slices.Backward(captured) {
		arg := &shape{sort: b.shape.sort}
		values, args, inner.bound = append(values, b.shape.text()), append(args, arg), &binding{b.name, arg, inner.bound}
	}
	return values, args, inner
}

func (g *generator) newPlace(wanted bool) *shape {
	if !wanted {
		return nil
	}
	return &shape{sort: g.natural.list(), hint: "place"}
}

// deeper appends a place within that of s, which nothing else has.
func (g *generator) deeper(args []text, s scope, wanted bool) []text {
	if !wanted {
		return args
	}
	g.places++
	return append(args, infix(longerList, prepending, word(strconv.Itoa(g.places)), s.place.text()))
}

// instance returns the map of an instance, and sees to it that it is written.
func (g *generator) instance(in *model.Instance) string {
	if !g.wanted[in] {
		g.wanted[in], g.queue = true, append(g.queue, in)
	}
	return g.instanceIDs[in]
}

func (g *generator) writeInstances() {
	for ; len(g.queue) > 0; g.queue = g.queue[1:] {
		in := g.queue[0]
		id, args := g.instanceIDs[in], g.shapes(g.sortsOfAll(in.Params))
		bind := func(keyword string, name model.Name, params []model.Name, body string) scope {
			remark, s := keyword+" "+name.Text, scope{types: in.Scope}
			for i, param := range params {
				remark, s.bound = remark+" "+param.Text, &binding{param.Text, args[i], s.bound}
			}
			s.definition = g.newDefinition(id, remark+" = "+brief(body))
			return s
		}
		if f := in.Function; f != nil {
			s := bind("function", f.Name, f.Params, model.FormatExpr(f.Body, model.ASCII))
			g.expressions().define(s.mapping(id, args, g.sortOf(in.Result)), s, f.Body)
			s.finish()
			continue
		}
		p := in.Process
		s := bind("process", p.Name, p.Params, model.Format(p.Body, model.ASCII))
		s.place = g.newPlace(g.usage.makes(p.Body))
		g.terms().define(s.mapping(id, args, g.process), s, p.Body)
		s.finish()
	}
}

func brief(source string) string {
	const longest = 6 * width
	if runes := []rune(source); len(runes) > longest {
		return string(runes[:longest]) + " ..."
	}
	return source
}

// A language is that of terms or of expressions. A case means the same in both.
type language[Body any] struct {
	*generator
	asCase func(Body) (subject model.Expr, arms []model.Arm[Body])
	text   func(Body, scope) text
	free   func(Body) []string
}

func (g *generator) terms() language[model.Term] {
	return language[model.Term]{g, func(t model.Term) (model.Expr, []model.Arm[model.Term]) {
		if c, ok := t.(*model.Case); ok {
			return c.Subject, c.Arms
		}
		return nil, nil
	}, g.term, g.freeIn}
}

func (g *generator) expressions() language[model.Expr] {
	return language[model.Expr]{g, func(e model.Expr) (model.Expr, []model.Arm[model.Expr]) {
		if c, ok := e.(*model.CaseExpr); ok {
			return c.Subject, c.Arms
		}
		return nil, nil
	}, g.expr, freeInExpr}
}

// subject returns the shape of what a case looks at, taking a tuple item by item. An item
// that is not a bound name is left to other.
func (g *generator) subject(e model.Expr, s scope, other func(model.Expr) *shape) *shape {
	if name, ok := e.(model.Name); ok && s.bound.find(name.Text) != nil {
		return s.bound.find(name.Text)
	}
	tuple, ok := e.(*model.Tuple)
	if !ok {
		return other(e)
	}
	whole := &shape{sort: g.sortOf(s.types.Type(e))}
	whole.form = whole.sort.forms[0]
	for _, item := range tuple.Items {
		whole.fields = append(whole.fields, g.subject(item, s, other))
	}
	return whole
}

// define writes the equations for a body. A case on the arguments becomes one for each arm.
func (l language[Body]) define(e equation, s scope, body Body) {
	subject, arms := l.asCase(body)
	if subject != nil {
		computed := false
		if whole := l.subject(subject, s, func(model.Expr) *shape { computed = true; return nil }); !computed {
			l.defineArms(e, s, whole, s.types.Type(subject), arms)
			return
		}
	}
	l.write(e, s, func() text { return l.text(body, s) })
}

func (l language[Body]) defineArms(e equation, s scope, subject *shape, t *model.Type, arms []model.Arm[Body]) {
	patterns := make([]model.Pattern, len(arms))
	for i, arm := range arms {
		patterns[i] = arm.Pattern
	}
	l.split(patterns, subject, s.bound, func(i int, bound *binding) {
		inner := s
		if inner.bound = bound; i < 0 {
			// Only a case among terms can lack an arm.
			l.write(e, inner, func() text { return list() })
			return
		}
		inner.types = s.types.Bind(patterns[i], t)
		l.write(e, inner, func() text { return l.text(arms[i].Body, inner) })
	})
}

// caseMap applies a map of its own to the subject and the names that the arms use. If id is empty, it also defines that.
func (l language[Body]) caseMap(id string, body Body, s scope, result *sort, makes bool) (string, text) {
	subject, arms := l.asCase(body)
	var names nameSet
	names.add(freeInArms(arms, l.free))
	var computed []model.Expr
	l.subject(subject, s, func(e model.Expr) *shape { computed = append(computed, e); return nil })
	names.add(itemNames(subject))
	values, args, inner := s.capture(names.texts)
	for _, e := range computed {
		values = append(values, l.expr(e, s))
	}
	if id == "" {
		id, inner.place = l.symbol(s.stem+"_case"), l.newPlace(makes)
		whole := l.subject(subject, inner, func(e model.Expr) *shape {
			args = append(args, l.shapes([]*sort{l.sortOf(s.types.Type(e))})...)
			return args[len(args)-1]
		})
		e := inner.mapping(id, args, result)
		s.pending = append(s.pending, func() { l.defineArms(e, inner, whole, s.types.Type(subject), arms) })
	}
	return id, apply(id, l.deeper(values, s, makes)...)
}

// itemNames lists e if it is a name, and likewise the items of a tuple.
func itemNames(e model.Expr) (names []string) {
	if name, ok := e.(model.Name); ok {
		return []string{name.Text}
	}
	if tuple, ok := e.(*model.Tuple); ok {
		for _, item := range tuple.Items {
			names = append(names, itemNames(item)...)
		}
	}
	return names
}
