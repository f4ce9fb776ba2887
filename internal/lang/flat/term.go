package flat

import (
	"slices"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

func (s *scope) terms(terms []syntax.Term) []model.Term {
	results := make([]model.Term, len(terms))
	for i, t := range terms {
		results[i] = s.term(t)
	}
	return results
}

func (s *scope) term(t syntax.Term) model.Term {
	if !s.enter() {
		return &model.Stop{}
	}
	defer s.leave()
	switch t := t.(type) {
	case *syntax.Stop:
		return &model.Stop{Pos: t.Pos}
	case *syntax.Send:
		send := &model.Send{Channel: s.name(t.Channel)}
		send.Value, send.Data = s.datum(t.Value)
		return send
	case *syntax.Receive:
		receive := &model.Receive{Channel: s.name(t.Channel), Repeat: t.Repeat}
		receive.Binder, receive.Pattern, receive.Body = s.under(t.Binder, t.Body)
		return receive
	case *syntax.Parallel:
		return s.parallel(s.terms(t.Parts))
	case *syntax.Restriction:
		return s.restriction(t)
	case *syntax.GeneralParallel:
		return s.general(t)
	case *syntax.Loop:
		return s.unroll(t)
	case *syntax.Condition:
		return s.condition(t)
	case *syntax.Distributor:
		d := &model.Distributor{Source: s.name(t.Source)}
		d.Targets, d.Data = s.list(t.Targets)
		return d
	case *syntax.Case:
		return s.cases(t)
	case *syntax.Choice:
		return &model.Choice{Left: s.term(t.Left), Right: s.term(t.Right), Pos: t.Pos}
	case *syntax.Choose:
		c := &model.Choose{List: s.expr(t.List), Pos: t.Pos}
		c.Pattern, c.Body = s.matched(t.Binder, t.Body)
		return c
	case *syntax.Bridge:
		return &model.Bridge{Source: s.name(t.Source), Target: s.name(t.Target), TwoWay: t.TwoWay}
	case *syntax.Unreliable:
		return t.On(s.name(t.Channel))
	case *syntax.Call:
		return s.call(t)
	}
	return &model.Stop{} // a missing else
}

// parallel composes parts as the parser would, which takes p ∥ (q ∥ r) for p ∥ q ∥ r.
func (s *scope) parallel(parts []model.Term) model.Term {
	// Deep in a term a long last part stays whole, or this would take quadratic time.
	const spliced, shallow = 1000, 32
	if n := len(parts) - 1; n > 0 {
		if last, ok := parts[n].(*model.Parallel); ok && (s.depth <= shallow || len(last.Parts) <= max(spliced, n)) {
			parts = append(parts[:n], last.Parts...)
		}
	}
	return model.Par(parts...)
}

// under returns a binder or else a pattern, and the body in its scope.
func (s *scope) under(binder syntax.Expr, body syntax.Term) (model.Name, model.Pattern, model.Term) {
	if !binder.IsName() || s.isConstant(binder.Text) {
		p, t := s.matched(binder, body)
		return model.Name{}, p, t
	}
	if s.indexed {
		defer s.unbind(s.bind(binder.Name.Name, single))
	}
	return binder.Name.Name, nil, s.term(body)
}

func (s *scope) matched(pattern syntax.Expr, body syntax.Term) (model.Pattern, model.Term) {
	p, bound := s.pattern(pattern)
	defer s.unbindAll(bound)
	return p, s.term(body)
}

func (s *scope) general(t *syntax.GeneralParallel) model.Term {
	if _, known := s.functions[t.List.Text]; t.List.Is(syntax.Application) && !known && s.Graphs[t.List.Args[0].Text] != nil {
		s.failf(t.List.Pos, "expected nodes G, links G, after G NODE or before G NODE, found %q", t.List.Text)
		return &model.Stop{}
	}
	g := &model.GeneralParallel{}
	g.List, g.Data = s.list(t.List)
	g.Binder, g.Pattern, g.Body = s.under(t.Binder, t.Body)
	return g
}

func (s *scope) cases(t *syntax.Case) model.Term {
	if body, decided := s.arm(t); decided {
		return s.term(body)
	}
	c := &model.Case{Subject: s.expr(t.Subject), Arms: make([]model.Arm[model.Term], len(t.Arms)), Pos: t.Pos}
	for i, arm := range t.Arms {
		c.Arms[i].Pattern, c.Arms[i].Body = s.matched(arm.Pattern, arm.Body)
	}
	return c
}

func (s *scope) unroll(t *syntax.Loop) model.Term {
	if !s.isUnrolled(t.Generator) {
		body := t.Body
		for _, guard := range slices.Backward(t.Guards) {
			body = &syntax.Condition{Test: guard, Then: body}
		}
		span := syntax.Expr{Node: &syntax.Node{Form: syntax.Span, Args: t.Args}}
		return s.general(&syntax.GeneralParallel{Binder: syntax.Expr{Name: syntax.Name{Name: t.Binders[0]}}, List: span, Body: body})
	}
	var parts []model.Term
	s.loop([]syntax.Generator{t.Generator}, func() {
		part := s.term(t.Body)
		if _, stop := part.(*model.Stop); !stop {
			parts = append(parts, part)
		}
	})
	return s.parallel(parts)
}

func (s *scope) condition(t *syntax.Condition) model.Term {
	c := &model.Condition{}
	holds, decided := s.decide(t.Test)
	switch left, right, compares := t.Test.Comparison(); {
	case decided && holds:
		return s.term(t.Then)
	case decided:
		return s.term(t.Else)
	case compares && s.isName(left) && s.isName(right):
		c.Left, c.Right, c.Negated = s.name(left.Name), s.name(right.Name), t.Test.Operator == model.Unequal
	case s.isPredicate(t.Test) && s.isName(t.Test.Args[0]):
		c.Predicate, c.Left = new(s.name(t.Test.Name)), s.name(t.Test.Args[0].Name)
	default:
		c.Data = s.test(t.Test)
	}
	if c.Then = s.term(t.Then); t.Else != nil {
		c.Else = s.term(t.Else)
	}
	return c
}

// A restricted name is a family, or else a single member.
type restricted struct {
	at     model.Name
	member *member
	list   *listed

	family *binding
	// What the member hides.
	byMember, byStem *listed
}

func (s *scope) restriction(t *syntax.Restriction) model.Term {
	if !s.indexed && !slices.ContainsFunc(t.Binders, func(e syntax.Expr) bool { return e.Node != nil }) {
		binders := make([]model.Name, len(t.Binders))
		for i, binder := range t.Binders {
			binders[i] = binder.Name.Name
		}
		return &model.Restriction{Binders: binders, Body: s.term(t.Body)}
	}
	all := s.restricted(t.Binders)
	if s.byMember == nil {
		s.byMember, s.byStem = map[*member]*listed{}, map[string]*listed{}
	}
	for i := range all {
		if r := &all[i]; r.member == nil {
			r.family = s.bind(r.at, private)
		} else {
			s.serial++
			r.list.serial = s.serial
			r.byMember, r.byStem = s.byMember[r.member], s.byStem[r.at.Text]
			s.byMember[r.member], s.byStem[r.at.Text] = r.list, r.list
		}
	}
	result := &model.Restriction{Body: s.term(t.Body)}
	for _, r := range slices.Backward(all) {
		if r.member == nil {
			s.unbind(r.family)
		} else {
			s.byMember[r.member], s.byStem[r.at.Text] = r.byMember, r.byStem
		}
	}
	for _, r := range all {
		if r.member == nil {
			result.Binders = r.family.expansion(result.Binders, true)
		} else if r.byMember != r.list { // or the list repeats it
			result.Binders = append(result.Binders, model.Name{Text: r.member.text, Pos: r.at.Pos})
		}
	}
	if len(result.Binders) == 0 {
		return result.Body
	}
	return result
}

// restricted lists what the binders of a restriction name.
func (s *scope) restricted(binders []syntax.Expr) (all []restricted) {
	var current *listed
	add := func(e syntax.Expr, generators []syntax.Generator) {
		n := e.Name
		if s.spend(1); len(n.Indices) == 0 {
			all = append(all, restricted{at: n.Name})
			return
		}
		if current == nil || current.at != n.Name {
			current = &listed{at: n.Name, arity: len(n.Indices)}
			if len(generators) == 1 && generators[0].Domain == syntax.Links && len(generators[0].Guards) == 0 {
				_, current.links = s.graph(generators[0].Args[0])
			}
		}
		all = append(all, restricted{at: n.Name, member: s.member(n, ""), list: current})
	}
	for _, binder := range binders {
		if binder.Node == nil {
			add(binder, nil)
		} else if rest := s.items(binder, add); rest != nil {
			s.failf(rest.Pos, "a restriction cannot bind the list %s, whose items are not known", rest)
		}
	}
	return all
}
