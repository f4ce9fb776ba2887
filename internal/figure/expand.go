package figure

import (
	"fmt"
	"strconv"
	"strings"

	"thornx/model"
)

// maxExpansion bounds the terms and list items that expansion may produce.
const maxExpansion = 2_000_000

var errTooLarge = fmt.Errorf("the network is too large to draw: it expands to more than %d parts", maxExpansion)

// An expander replaces calls by their bodies and ∏ over a known list by its
// instances. It renames binders so that no name is captured, and so that the
// private channels of the network all differ.
type expander struct {
	processes map[string]*model.Process
	// taken holds the free names and the binders in scope.
	taken map[string]bool
	// local holds every binder that stays in the term. Private channels keep
	// clear of these too, since a reader sees no scopes.
	local  map[string]bool
	copies map[string]int
	// private holds the channels restricted outside every receiver.
	private map[string]bool
	budget  int
}

// A scope is a linked list of bindings. Nil is the scope of global names.
type scope struct {
	name  string
	value model.Argument
	outer *scope
}

func (s *scope) lookup(n model.Name) model.Argument {
	for ; s != nil; s = s.outer {
		if s.name == n.Text {
			return s.value
		}
	}
	return n
}

func (s *scope) resolve(n model.Name) model.Name {
	if bound, ok := s.lookup(n).(model.Name); ok {
		return bound
	}
	return n
}

// expand returns the expanded term and its private channels, whose
// restrictions it drops.
func expand(m *model.Model, t model.Term, free []string) (model.Term, map[string]bool, error) {
	e := &expander{
		processes: map[string]*model.Process{}, taken: map[string]bool{}, copies: map[string]int{},
		local: map[string]bool{}, private: map[string]bool{}, budget: maxExpansion,
	}
	for _, p := range m.Processes {
		e.processes[p.Name.Text] = p
	}
	for _, name := range free {
		e.taken[name] = true
	}
	for _, v := range m.Values {
		e.taken[v.Text] = true
	}
	t = e.term(t, nil, true)
	if e.budget < 0 {
		return nil, nil, errTooLarge
	}
	return t, e.private, nil
}

// term expands t. Active says that no receiver or open ∏ stands above it.
func (e *expander) term(t model.Term, s *scope, active bool) model.Term {
	if e.budget--; e.budget < 0 {
		return &model.Stop{}
	}
	switch t := t.(type) {
	case *model.Send:
		return &model.Send{Channel: s.resolve(t.Channel), Value: s.resolve(t.Value)}
	case *model.Receive:
		binders, body := e.under([]model.Name{t.Binder}, t.Body, s)
		return &model.Receive{Channel: s.resolve(t.Channel), Binder: binders[0], Repeat: t.Repeat, Body: body}
	case *model.Parallel:
		parts := make([]model.Term, len(t.Parts))
		for i, part := range t.Parts {
			parts[i] = e.term(part, s, active)
		}
		return model.Par(parts...)
	case *model.Restriction:
		return e.restriction(t, s, active)
	case *model.GeneralParallel:
		return e.generalParallel(t, s, active)
	case *model.Condition:
		return e.condition(t, s, active)
	case *model.Distributor:
		return &model.Distributor{Source: s.resolve(t.Source), Targets: e.list(t.Targets, s)}
	case *model.Bridge:
		return &model.Bridge{Source: s.resolve(t.Source), Target: s.resolve(t.Target), TwoWay: t.TwoWay}
	case *model.Loser:
		return &model.Loser{Channel: s.resolve(t.Channel)}
	case *model.Duplicator:
		return &model.Duplicator{Channel: s.resolve(t.Channel)}
	case *model.Duploser:
		return &model.Duploser{Channel: s.resolve(t.Channel)}
	case *model.Call:
		return e.call(t, s, active)
	}
	return t
}

// bind extends s by a new name for each binder: one prime, two, and then a number.
func (e *expander) bind(binders []model.Name, s *scope, private bool) ([]model.Name, *scope) {
	fresh := make([]model.Name, len(binders))
	for i, b := range binders {
		name := b.Text
		for e.taken[name] || (private && e.local[name]) {
			e.copies[b.Text]++
			if n := e.copies[b.Text]; n < 3 {
				name = b.Text + strings.Repeat("'", n)
			} else {
				name = b.Text + "'" + strconv.Itoa(n)
			}
		}
		e.taken[name] = true
		fresh[i] = model.N(name)
		s = &scope{b.Text, fresh[i], s}
	}
	return fresh, s
}

// under expands the body of binders that stay in the term.
func (e *expander) under(binders []model.Name, body model.Term, s *scope) ([]model.Name, model.Term) {
	fresh, s := e.bind(binders, s, false)
	body = e.term(body, s, false)
	for _, name := range fresh {
		delete(e.taken, name.Text)
		e.local[name.Text] = true
	}
	return fresh, body
}

func (e *expander) restriction(t *model.Restriction, s *scope, active bool) model.Term {
	if !active {
		binders, body := e.under(t.Binders, t.Body, s)
		return &model.Restriction{Binders: binders, Body: body}
	}
	binders, s := e.bind(t.Binders, s, true)
	for _, b := range binders {
		e.private[b.Text] = true
	}
	return e.term(t.Body, s, true)
}

func (e *expander) generalParallel(t *model.GeneralParallel, s *scope, active bool) model.Term {
	list := e.list(t.List, s)
	var parts []model.Term
	for _, item := range list.Items {
		parts = append(parts, e.term(t.Body, &scope{t.Binder.Text, item, s}, active))
	}
	if list.Rest != nil {
		binders, body := e.under([]model.Name{t.Binder}, t.Body, s)
		parts = append(parts, &model.GeneralParallel{Binder: binders[0], List: model.List{Rest: list.Rest}, Body: body})
	}
	return model.Par(parts...)
}

// condition decides an active condition, since distinct names are distinct there.
func (e *expander) condition(t *model.Condition, s *scope, active bool) model.Term {
	left, right := s.resolve(t.Left), s.resolve(t.Right)
	switch {
	case !active:
		c := &model.Condition{Left: left, Right: right, Then: e.term(t.Then, s, false)}
		if t.Else != nil {
			c.Else = e.term(t.Else, s, false)
		}
		return c
	case left.Text == right.Text:
		return e.term(t.Then, s, true)
	case t.Else != nil:
		return e.term(t.Else, s, true)
	}
	return &model.Stop{}
}

func (e *expander) call(t *model.Call, s *scope, active bool) model.Term {
	args := make([]model.Argument, len(t.Args))
	for i, arg := range t.Args {
		switch arg := arg.(type) {
		case model.Name:
			args[i] = s.lookup(arg)
		case model.List:
			args[i] = e.list(arg, s)
		}
	}
	p := e.processes[t.Name.Text]
	if p == nil {
		return &model.Call{Name: t.Name, Args: args}
	}
	var inner *scope
	for i, param := range p.Params {
		inner = &scope{param.Text, args[i], inner}
	}
	return e.term(p.Body, inner, active)
}

func (e *expander) list(l model.List, s *scope) model.List {
	var result model.List
	for _, item := range l.Items {
		result.Items = append(result.Items, s.resolve(item))
	}
	if l.Rest != nil {
		switch rest := s.lookup(*l.Rest).(type) {
		case model.Name:
			result.Rest = &rest
		case model.List:
			result.Items, result.Rest = append(result.Items, rest.Items...), rest.Rest
		}
	}
	e.budget -= len(result.Items)
	return result
}
