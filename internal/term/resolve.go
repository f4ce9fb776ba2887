package term

import (
	"slices"

	"thornx/model"
)

// A Resolver makes terms from those of one valid model. All that it makes share
// their global names and their definitions.
type Resolver struct {
	model       *model.Model
	definitions map[string]*Definition
	// Process variables and predicates may be spelt like channels.
	globals, variables, predicates map[string]*Name
}

// NewResolver returns a resolver for m.
func NewResolver(m *model.Model) *Resolver {
	return &Resolver{
		model: m, definitions: map[string]*Definition{},
		globals: map[string]*Name{}, variables: map[string]*Name{}, predicates: map[string]*Name{},
	}
}

// Term resolves t in time linear in it and in the definitions that it reaches first.
func (r *Resolver) Term(t model.Term) *Term { return scope{r, map[string]*Name{}}.term(t) }

// Definition returns the process of that name, or nil.
func (r *Resolver) Definition(name string) *Definition {
	d := r.definitions[name]
	if p := r.model.Process(name); d == nil && p != nil {
		params, body := scope{r, map[string]*Name{}}.bind(p.Params, p.Body)
		d = &Definition{Name: name, Params: params, Body: body[0]}
		r.definitions[name] = d
	}
	return d
}

func intern(names map[string]*Name, text string) *Name {
	if names[text] == nil {
		names[text] = &Name{Text: text}
	}
	return names[text]
}

// A scope holds the binders around a term.
type scope struct {
	*Resolver
	locals map[string]*Name
}

func (s scope) bind(binders []model.Name, body model.Term) ([]*Name, []*Term) {
	bound, hidden := make([]*Name, len(binders)), make([]*Name, len(binders))
	for i, b := range binders {
		bound[i], hidden[i] = &Name{Text: b.Text}, s.locals[b.Text]
		s.locals[b.Text] = bound[i]
	}
	parts := s.terms(body)
	for i, b := range slices.Backward(binders) {
		s.locals[b.Text] = hidden[i]
	}
	return bound, parts
}

func (s scope) name(n model.Name) *Name {
	if local := s.locals[n.Text]; local != nil {
		return local
	}
	return intern(s.globals, n.Text)
}

func (s scope) list(l model.List) List {
	result := List{Items: make([]*Name, len(l.Items))}
	for i, item := range l.Items {
		result.Items[i] = s.name(item)
	}
	if l.Rest != nil {
		result.Rest = s.name(*l.Rest)
	}
	return result
}

func (s scope) terms(terms ...model.Term) []*Term {
	result := make([]*Term, 0, len(terms))
	for _, t := range terms {
		if t != nil {
			result = append(result, s.term(t))
		}
	}
	return result
}

func (s scope) term(t model.Term) *Term {
	switch t := t.(type) {
	case *model.Send:
		return Link(Send, s.name(t.Channel), s.name(t.Value))
	case *model.Receive:
		result := &Term{Op: Receive, A: s.name(t.Channel)}
		if t.Repeat {
			result.Op = Repeat
		}
		result.Binders, result.Parts = s.bind([]model.Name{t.Binder}, t.Body)
		return result
	case *model.Parallel:
		return Par(s.terms(t.Parts...)...)
	case *model.Restriction:
		binders, parts := s.bind(t.Binders, t.Body)
		return &Term{Op: Restriction, Binders: binders, Parts: parts}
	case *model.GeneralParallel:
		binders, parts := s.bind([]model.Name{t.Binder}, t.Body)
		return &Term{Op: General, Binders: binders, List: s.list(t.List), Parts: parts}
	case *model.Condition:
		return s.condition(t)
	case *model.Distributor:
		return &Term{Op: Distributor, A: s.name(t.Source), List: s.list(t.Targets)}
	case *model.Bridge:
		if t.TwoWay {
			return Link(TwoWay, s.name(t.Source), s.name(t.Target))
		}
		return Link(Bridge, s.name(t.Source), s.name(t.Target))
	case *model.Loser:
		return On(Loser, s.name(t.Channel))
	case *model.Duplicator:
		return On(Duplicator, s.name(t.Channel))
	case *model.Duploser:
		return On(Duploser, s.name(t.Channel))
	case *model.Call:
		return s.call(t)
	default:
		return Par()
	}
}

func (s scope) condition(t *model.Condition) *Term {
	parts := s.terms(t.Then, t.Else)
	if t.Predicate != nil {
		return &Term{Op: Test, A: intern(s.predicates, t.Predicate.Text), B: s.name(t.Left), Parts: parts}
	}
	return &Term{Op: Condition, Negated: t.Negated, A: s.name(t.Left), B: s.name(t.Right), Parts: parts}
}

func (s scope) call(t *model.Call) *Term {
	args := make([]Argument, len(t.Args))
	for i, arg := range t.Args {
		switch arg := arg.(type) {
		case model.Name:
			args[i].Name = s.name(arg)
		case model.List:
			args[i].List = s.list(arg)
		}
	}
	if d := s.Definition(t.Name.Text); d != nil {
		return &Term{Op: Call, Definition: d, Args: args}
	}
	return &Term{Op: Variable, A: intern(s.variables, t.Name.Text), Args: args}
}
