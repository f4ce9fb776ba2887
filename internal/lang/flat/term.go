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
		return &model.Send{Channel: s.name(t.Channel), Value: s.name(t.Value)}
	case *syntax.Receive:
		return &model.Receive{Channel: s.name(t.Channel), Binder: t.Binder, Repeat: t.Repeat, Body: s.under(t.Binder, t.Body)}
	case *syntax.Parallel:
		return parallel(s.terms(t.Parts))
	case *syntax.Restriction:
		return s.restriction(t)
	case *syntax.GeneralParallel:
		return &model.GeneralParallel{Binder: t.Binder, List: s.list(&t.List), Body: s.under(t.Binder, t.Body)}
	case *syntax.Loop:
		return s.unroll(t)
	case *syntax.Condition:
		return s.condition(t)
	case *syntax.Distributor:
		return &model.Distributor{Source: s.name(t.Source), Targets: s.list(&t.Targets)}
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
func parallel(parts []model.Term) model.Term {
	// A long last part stays whole, or a deep term would take quadratic time.
	const spliced = 1000
	if n := len(parts) - 1; n > 0 {
		if last, ok := parts[n].(*model.Parallel); ok && len(last.Parts) <= max(spliced, n) {
			parts = append(parts[:n], last.Parts...)
		}
	}
	return model.Par(parts...)
}

func (s *scope) under(binder model.Name, body syntax.Term) model.Term {
	if s.indexed {
		defer s.unbind(s.bind(binder, single))
	}
	return s.term(body)
}

func (s *scope) unroll(t *syntax.Loop) model.Term {
	var parts []model.Term
	s.loop([]syntax.Generator{t.Generator}, func() {
		part := s.term(t.Body)
		if _, stop := part.(*model.Stop); !stop {
			parts = append(parts, part)
		}
	})
	return parallel(parts)
}

func (s *scope) condition(t *syntax.Condition) model.Term {
	c := &model.Condition{Negated: t.Negated}
	switch {
	case t.Predicate != nil:
		c.Predicate, c.Left = new(s.name(*t.Predicate)), s.name(t.Left.Name)
	case !s.isStatic(t.Test):
		c.Left, c.Right = s.name(t.Left.Name), s.name(t.Right.Name)
	case s.comparesNameWithNumber(t.Left, t.Right), s.comparesNameWithNumber(t.Right, t.Left):
		return &model.Stop{}
	case s.holds(t.Test):
		return s.term(t.Then)
	default:
		return s.term(t.Else)
	}
	if c.Then = s.term(t.Then); t.Else != nil {
		c.Else = s.term(t.Else)
	}
	return c
}

// comparesNameWithNumber reports the error in a test such as x = 1.
func (s *scope) comparesNameWithNumber(name, number syntax.Index) bool {
	if _, ok := parseNumber(number.Text); !ok || name.Operands != nil {
		return false
	}
	if b := s.bound[name.Text]; b != nil && b.role == index || b == nil && s.isLiteral(name.Text) {
		return false
	}
	s.failf(number.Pos, "%s is not an index, so it cannot be a number; values are names, so write v%s", name, number.Text)
	return true
}

func (s *scope) list(l *syntax.List) model.List {
	result := model.List{Pos: l.Pos, Items: slices.Grow([]model.Name(nil), len(l.Items))}
	if rest := s.items(l, func(item syntax.Name, _ []syntax.Generator) { result.Items = append(result.Items, s.name(item)) }); rest != nil {
		result.Rest = new(s.name(*rest))
	}
	return result
}

// items visits each item of a list with its indices in scope, and returns the
// name of the list that follows the items, if there is one.
func (s *scope) items(l *syntax.List, visit func(item syntax.Name, generators []syntax.Generator)) *syntax.Name {
	for ; ; l = l.Tail {
		s.spend(1)
		for _, item := range l.Items {
			s.loop(l.For, func() { visit(item, l.For) })
		}
		if l.Tail == nil {
			return l.Rest
		}
	}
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
	if !s.indexed && !slices.ContainsFunc(t.Binders, func(a syntax.Argument) bool { return a.List != nil }) {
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
func (s *scope) restricted(binders []syntax.Argument) (all []restricted) {
	var current *listed
	add := func(n syntax.Name, generators []syntax.Generator) {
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
		if binder.List == nil {
			add(binder.Name, nil)
		} else if rest := s.items(binder.List, add); rest != nil {
			s.failf(rest.Pos, "a restriction cannot bind the list %s, whose items are not known", rest)
		}
	}
	return all
}
