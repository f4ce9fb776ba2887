// Package quote turns the parts and molecules of package calculus back into terms of the model.
package quote

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A Quoter turns parts back into terms of the model, with the sugar restored.
type Quoter struct {
	u     *calculus.Universe
	names *calculus.Namer
	text  map[calculus.Name]string
	// calls has the channels of recursions, and folded those of choices.
	calls  map[calculus.Name]recursion
	folded map[calculus.Name]bool
	// molecule is the one whose locals are in scope.
	molecule *calculus.Molecule
}

// New returns a quoter whose binders do not capture the given private channels.
func New(u *calculus.Universe, private []calculus.Name) *Quoter {
	return &Quoter{u: u, names: u.NewNamer(private), text: map[calculus.Name]string{}, calls: map[calculus.Name]recursion{}, folded: map[calculus.Name]bool{}}
}

func (q *Quoter) name(n calculus.Name) model.Name {
	if text, ok := q.text[n]; ok {
		return model.N(text)
	}
	return model.N(q.u.Text(n))
}

// bind names each of names after its binder, for as long as within runs.
func (q *Quoter) bind(names, binders []calculus.Name, within func(spelt []model.Name)) {
	spelt := make([]model.Name, len(names))
	for i, n := range names {
		if q.text[n] = q.u.Text(binders[i]); q.text[n] != model.Wildcard {
			q.text[n] = q.names.Take(q.text[n])
		}
		spelt[i] = q.name(n)
	}
	within(spelt)
	for i, n := range names {
		q.names.Release(q.text[n], q.u.Text(binders[i]))
		delete(q.text, n)
	}
}

// Process quotes a multiset of molecules.
func (q *Quoter) Process(p multiset.Multiset) model.Term {
	for _, e := range p {
		if m := q.u.Molecule(e.ID); q.u.HasData() {
			q.molecule = m
			q.Recursions(slices.DeleteFunc(m.Parts(), func(p *calculus.Part) bool { return !p.Communicates() || p.Names[0] < 0 }))
		}
	}
	var moving, servers []model.Term
	for _, id := range p.Elements() {
		q.molecule = q.u.Molecule(id)
		if terms := q.scope(q.molecule.Locals(), q.molecule.Parts()); q.molecule.Server {
			servers = append(servers, terms...)
		} else {
			moving = append(moving, terms...)
		}
	}
	return model.Par(joinHalves(append(moving, servers...))...)
}

// Receiver quotes the receiver that moves in r, or returns nil.
func (q *Quoter) Receiver(r *calculus.Rule) (t model.Term) {
	switch {
	case r.Receiver.Shape == nil:
		return nil
	case r.Move == calculus.Move{}:
		return q.Part(r.Receiver.Shape.Part)
	}
	q.at(r.Move.Receiver, func(p *calculus.Part) { t = q.Part(p) })
	return t
}

// Packet quotes the packet that is passed on in a silent move of molecules.
func (q *Quoter) Packet(r *calculus.Rule) (t *model.Send) {
	q.at(r.Move.Sender, func(p *calculus.Part) { t = q.Send(p) })
	return t
}

// at calls quote with an atom, while the private channels of its molecule are in scope.
func (q *Quoter) at(site calculus.Site, quote func(*calculus.Part)) {
	m := q.u.Molecule(site.Molecule)
	q.molecule = m
	if q.u.HasData() {
		q.Recursions(m.Parts())
	}
	q.bind(m.Locals(), m.Fresh, func([]model.Name) { quote(m.Atoms[site.Atom].Part()) })
	for _, n := range m.Locals() {
		delete(q.calls, n)
	}
}

// Restrict returns ν private. t, or t if there are no private names.
func Restrict(private []model.Name, t model.Term) model.Term {
	if len(private) == 0 {
		return t
	}
	return &model.Restriction{Binders: private, Body: t}
}

// Parts quotes the parallel composition of parts.
func (q *Quoter) Parts(parts []*calculus.Part) model.Term {
	return q.block(calculus.Block{Parts: parts})
}

func (q *Quoter) block(b calculus.Block) model.Term { return model.Par(q.scope(b.Private, b.Parts)...) }

// scope quotes ν private. parts, as one term or none. Calls and choices stand for their channels.
func (q *Quoter) scope(private []calculus.Name, parts []*calculus.Part) (quoted []model.Term) {
	q.Recursions(parts)
	choices := q.choices(parts)
	var names, binders []calculus.Name
	for i, n := range private {
		if _, called := q.calls[n]; called {
			defer delete(q.calls, n)
		} else if choices[n] == nil {
			if names = append(names, n); n < 0 {
				n = q.molecule.Fresh[i]
			}
			binders = append(binders, n)
		}
	}
	chosen := map[*calculus.Part]*choice{}
	for _, c := range choices {
		for _, p := range slices.Concat(c.packets, c.receivers) {
			chosen[p] = c
		}
	}
	q.bind(names, binders, func(spelt []model.Name) {
		terms := make([]model.Term, 0, len(parts))
		for _, p := range parts {
			if c := chosen[p]; c != nil && !c.made() && p == c.receivers[0] {
				terms = append(terms, q.choice(c))
			} else if c == nil && (p.Kind != calculus.Server || !q.isCalled(p.Names[0])) {
				terms = append(terms, q.Part(p))
			}
		}
		if len(terms)+len(spelt) > 0 {
			quoted = []model.Term{Restrict(spelt, model.Par(joinHalves(terms)...))}
		}
	})
	return quoted
}

// Part quotes p. A name that p captures from outside keeps its binder's spelling.
func (q *Quoter) Part(p *calculus.Part) model.Term {
	q.u.Budget.Poll()
	switch p.Kind {
	case calculus.Sender:
		if r, ok := q.calls[p.Names[0]]; ok {
			return q.call(r, p)
		}
		return q.Send(p)
	case calculus.Match:
		return q.match(p)
	case calculus.Test:
		return q.test(p)
	case calculus.Opaque:
		call := &model.Call{Name: model.N(p.Symbol)}
		for _, arg := range q.u.Expr(p).Args {
			call.Args = append(call.Args, q.expr(arg))
		}
		return call
	case calculus.Receiver, calculus.Server, calculus.Each, calculus.Spread:
		return q.binding(p)
	default:
		panic(calculus.Unknown(p.Kind))
	}
}

func (q *Quoter) binding(p *calculus.Part) model.Term {
	if targets, ok := q.targets(p); ok {
		return distributor(q.name(p.Names[0]), targets)
	}
	pattern, body := q.under(p)
	binder, plain := pattern.(model.Name)
	if plain {
		pattern = nil
	}
	if p.Receives() {
		return &model.Receive{Channel: q.name(p.Names[0]), Binder: binder, Pattern: pattern, Repeat: p.Kind == calculus.Server, Body: body}
	}
	t := &model.GeneralParallel{Binder: binder, Pattern: pattern, Data: q.over(p), Body: body}
	if rest, ok := t.Data.(model.Name); ok {
		t.List.Rest, t.Data = &rest, nil
	}
	return t
}

func (q *Quoter) test(p *calculus.Part) model.Term {
	c, then, otherwise := &model.Condition{Left: q.name(p.Names[0])}, p.Body, p.Else
	if p.Symbol != "" {
		c.Predicate = &model.Name{Text: p.Symbol}
	} else {
		c.Right = q.name(p.Names[1])
	}
	if p.Sugar == calculus.OfInequality {
		c.Negated, then, otherwise = true, otherwise, then
	}
	c.Then = q.block(then)
	if len(otherwise.Parts) > 0 {
		c.Else = q.block(otherwise)
	}
	return c
}

// Source quotes the construct that p was written as, of which it may be half.
func (q *Quoter) Source(p *calculus.Part) model.Term {
	switch p.Sugar {
	case calculus.OfDuploser:
		return &model.Duploser{Channel: q.name(p.Names[0])}
	case calculus.OfTwoWay:
		return &model.Bridge{Source: q.name(p.Names[0]), Target: q.name(p.Body.Parts[0].Names[0]), TwoWay: true}
	case calculus.OfTwoWayBack:
		return &model.Bridge{Source: q.name(p.Body.Parts[0].Names[0]), Target: q.name(p.Names[0]), TwoWay: true}
	case calculus.Alone, calculus.OfInequality, calculus.OfChoice, calculus.OfRecursion:
		return q.Part(p)
	default:
		panic(calculus.Unknown(p.Sugar))
	}
}

// targets returns the targets of p, if it is a distributor.
func (q *Quoter) targets(p *calculus.Part) (list model.List, ok bool) {
	forwards := func(s *calculus.Part) bool {
		return s.Kind == calculus.Sender && s.Form == nil && s.Names[1] == p.Binder && s.Names[0] != p.Binder && !q.isCalled(s.Names[0])
	}
	if p.Kind != calculus.Server || len(p.Body.Private) > 0 {
		return list, false
	}
	for _, s := range p.Body.Parts {
		switch inner := s.Body.Parts; {
		case forwards(s):
			list.Items = append(list.Items, q.name(s.Names[0]))
		case s.Kind == calculus.Each && list.Rest == nil && len(inner) == 1 && forwards(inner[0]) && inner[0].Names[0] == s.Binder:
			list.Rest = &model.Name{Text: s.Symbol}
		default:
			return list, false
		}
	}
	return list, true
}

func distributor(source model.Name, targets model.List) model.Term {
	switch items := targets.Items; {
	case targets.Rest != nil:
	case len(items) == 0:
		return &model.Loser{Channel: source}
	case len(items) == 1:
		return &model.Bridge{Source: source, Target: items[0]}
	case slices.Equal(items, []model.Name{source, source}):
		return &model.Duplicator{Channel: source}
	}
	return &model.Distributor{Source: source, Targets: targets}
}

// joinHalves writes ¤? a ∥ ¤+ a as ¤* a, and a → b ∥ b → a as a ↔ b.
func joinHalves(terms []model.Term) []model.Term {
	var joined []model.Term
	for _, t := range terms {
		if last := len(joined) - 1; last >= 0 {
			if w := whole(joined[last], t); w != nil {
				joined[last] = w
				continue
			}
		}
		joined = append(joined, t)
	}
	return joined
}

func whole(first, second model.Term) model.Term {
	switch first := first.(type) {
	case *model.Loser:
		if d, ok := second.(*model.Duplicator); ok && d.Channel == first.Channel {
			return &model.Duploser{Channel: d.Channel}
		}
	case *model.Bridge:
		if b, ok := second.(*model.Bridge); ok && !first.TwoWay && *b == (model.Bridge{Source: first.Target, Target: first.Source}) {
			return &model.Bridge{Source: first.Source, Target: first.Target, TwoWay: true}
		}
	default:
	}
	return nil
}
