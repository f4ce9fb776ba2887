package typed

import (
	"fmt"
	"slices"
	"strconv"

	"thornx/model"
)

// term returns the list of the parts that t starts.
func (g *generator) term(t model.Term, s scope) text {
	var parts, lists []text
	g.gather(t, s, &parts, &lists)
	if len(parts) > 0 || len(lists) == 0 {
		lists = slices.Insert(lists, 0, list(parts...))
	}
	// mCRL2 is slow to parse a long chain of operators.
	const longestChain = 4
	if len(lists) > longestChain {
		return apply(g.need("$par"), list(lists...))
	}
	return infix("++", concatenation, lists...)
}

// gather appends what t starts, as single parts and as lists of them.
func (g *generator) gather(t model.Term, s scope, parts, lists *[]text) {
	part := func(symbol string, args ...text) { *parts = append(*parts, apply(g.need(symbol), args...)) }
	name := func(n model.Name) text { return g.expr(n, s) }
	switch t := t.(type) {
	case *model.Stop:
	case *model.Send:
		part("$packet", name(t.Channel), g.wrapper(g.carried(t.Channel, s)).of(g.expr(t.Sent(), s)))
	case *model.Receive:
		if t.Repeat {
			part("$server", name(t.Channel), g.receiverBody(t, s))
		} else {
			part("$receiver", name(t.Channel), g.receiverBody(t, s))
		}
	case *model.Parallel:
		for _, p := range t.Parts {
			g.gather(p, s, parts, lists)
		}
	case *model.Restriction:
		g.gather(t.Body, g.restrict(t, s), parts, lists)
	case *model.GeneralParallel:
		*lists = append(*lists, g.parallelOver(t, s))
	case *model.Condition:
		otherwise := list()
		test, then := g.expr(t.Test(), s), g.term(t.Then, s)
		if t.Else != nil {
			otherwise = g.term(t.Else, s)
		}
		*lists = append(*lists, conditional(test, then, otherwise))
	case *model.Case:
		id, call := g.terms().caseMap(s.parts[t], t, s, g.process, g.usage.makes(t))
		s.parts[t], *lists = id, append(*lists, call)
	case *model.Choice:
		part("$choice", g.alternatives(t, s))
	case *model.Choose:
		part("$choice", g.optionsOver(t, s))
	case *model.Distributor:
		part("$distributor", name(t.Source), g.expr(t.Over(), s))
	case *model.Bridge:
		if part("$bridge", name(t.Source), name(t.Target)); t.TwoWay {
			part("$bridge", name(t.Target), name(t.Source))
		}
	case *model.Loser:
		part("$loser", name(t.Channel))
	case *model.Duplicator:
		part("$duplicator", name(t.Channel))
	case *model.Duploser:
		part("$loser", name(t.Channel))
		part("$duplicator", name(t.Channel))
	case *model.Call:
		if g.usage.deferred[t] {
			id, option := g.option(s.parts[t], g.freeIn(t), s, func(inner scope) text { return g.call(t, inner) })
			s.parts[t], g.uses["deferred"] = id, true
			part("$choice", list(option))
		} else {
			*lists = append(*lists, g.call(t, s))
		}
	default:
		panic(fmt.Sprintf("typed: unknown term %T", t))
	}
}

func (g *generator) carried(channel model.Name, s scope) *sort {
	return g.sortOf(s.types.Type(channel).Parts[0])
}

// wrapper returns the constructor that makes a payload of a sort.
func (g *generator) wrapper(s *sort) *form {
	for _, f := range g.payload.forms {
		if f.fields[0] == s {
			return f
		}
	}
	f := g.payload.add(g.symbol("of_"+s.hint), s)
	f.selectors = []string{g.symbol("to_" + s.hint)}
	return f
}

func (g *generator) call(t *model.Call, s scope) text {
	in := s.types.Call(t)
	return apply(g.instance(in), g.deeper(g.exprs(t.Arguments(), s), s, g.usage.makes(in.Process.Body))...)
}

// restrict binds private channels. One that is made only once is a constant.
func (g *generator) restrict(t *model.Restriction, s scope) scope {
	once := g.usage.restrictions[t] == 1
	if g.privates[t] == nil {
		for i, binder := range t.Binders {
			id := g.symbol("new_" + binder.Text)
			g.privates[t] = append(g.privates[t], id)
			origin := &g.made
			if once {
				origin = &g.constants
			}
			*origin = append(*origin, private{id, g.usage.private[t][i]})
		}
	}
	for i, binder := range t.Binders {
		channel := &shape{sort: g.channel, variable: word(g.privates[t][i])}
		if !once {
			channel.variable = apply(g.need("$made"), channel.variable, s.place.text())
		}
		s.bound = &binding{binder.Text, channel, s.bound}
	}
	s.types = s.types.Enter(t)
	return s
}

// newBody adds a constructor for a term that waits, with the values that it has captured.
func (g *generator) newBody(s scope, args []*shape) *form {
	s.bodies++
	return g.body.add(g.symbol(s.stem+"_"+strconv.Itoa(s.bodies)), sortsOf(args)...)
}

// starting returns the equation of what a body starts. The scope gets the place that goes with it.
func (g *generator) starting(symbol string, s *scope, args ...*shape) equation {
	if s.place = g.newPlace(g.usage.mobile); s.place != nil {
		args = append(args, s.place)
	}
	return equation{args, func() text { return apply(g.need(symbol), texts(args)...) }}
}

func (g *generator) receiverBody(t *model.Receive, s scope) text {
	values, args, inner := s.capture(g.freeWithin(t))
	if s.parts[t] == "" {
		body := &shape{sort: g.body, form: g.newBody(s, args), fields: args}
		payload := &shape{sort: g.payload, form: g.wrapper(g.carried(t.Channel, s))}
		payload.fields = g.shapes(payload.form.fields)
		e := g.starting("$after", &inner, body, payload)
		s.parts[t], inner.types = body.form.id, s.types.Enter(t)
		s.pending = append(s.pending, func() {
			g.split([]model.Pattern{t.Bound()}, payload.fields[0], inner.bound, func(_ int, bound *binding) {
				inner.bound = bound
				g.terms().define(e, inner, t.Body)
			})
		})
	}
	return apply(s.parts[t], values...)
}

// option returns a body that a choice may start. If id is empty, it also defines that.
func (g *generator) option(id string, names []string, s scope, start func(scope) text) (string, text) {
	values, args, inner := s.capture(names)
	if id == "" {
		body := &shape{sort: g.body, form: g.newBody(s, args), fields: args}
		e := g.starting("$run", &inner, body)
		id, s.pending = body.form.id, append(s.pending, func() { g.write(e, inner, func() text { return start(inner) }) })
	}
	return id, apply(id, values...)
}

func (g *generator) alternatives(t *model.Choice, s scope) text {
	ids, options := s.options[t], make([]text, 2)
	for i, side := range model.Subterms(t) {
		ids[i], options[i] = g.option(ids[i], g.freeIn(side), s, func(inner scope) text { return g.term(side, inner) })
	}
	s.options[t] = ids
	return list(options...)
}

// A loop is a map that runs through a list.
type loop struct {
	hint    string
	pattern model.Pattern
	over    model.Expr
	result  *sort
	makes   bool
	// step gives the result for the first item, given that for the others.
	step func(s scope, others text) text
}

func (g *generator) loopOver(t model.Term, l loop, s scope) text {
	values, args, inner := s.capture(g.freeWithin(t))
	if s.parts[t] == "" {
		id, items := g.symbol(s.stem+l.hint), g.shapes([]*sort{g.sortOf(s.types.Type(l.over))})[0]
		s.parts[t], inner.place, inner.types = id, g.newPlace(l.makes), s.types.Enter(t)
		e := inner.mapping(id, append(slices.Clip(args), items), l.result)
		longer := &model.ListExpr{Items: []model.Expr{l.pattern}, Tail: model.N(model.Wildcard)}
		s.pending = append(s.pending, func() {
			g.split([]model.Pattern{longer}, items, inner.bound, func(arm int, bound *binding) {
				each := inner
				each.bound = bound
				g.write(e, each, func() text {
					if arm < 0 {
						return list()
					}
					return l.step(each, apply(id, g.deeper(append(texts(args), items.fields[1].text()), each, l.makes)...))
				})
			})
		})
	}
	return apply(s.parts[t], g.deeper(append(values, g.expr(l.over, s)), s, l.makes)...)
}

func (g *generator) parallelOver(t *model.GeneralParallel, s scope) text {
	return g.loopOver(t, loop{"_par", t.Bound(), t.Over(), g.process, g.usage.makes(t), func(each scope, others text) text {
		return infix("++", concatenation, g.term(t.Body, each), others)
	}}, s)
}

func (g *generator) optionsOver(t *model.Choose, s scope) text {
	return g.loopOver(t, loop{"_choose", t.Pattern, t.List, g.body.list(), false, func(each scope, others text) text {
		_, option := g.option("", g.freeIn(t.Body), each, func(inner scope) text { return g.term(t.Body, inner) })
		return infix(longerList, prepending, option, others)
	}}, s)
}
