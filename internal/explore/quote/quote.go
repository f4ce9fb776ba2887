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
}

// New returns a quoter whose binders do not capture the given private channels.
func New(u *calculus.Universe, private []calculus.Name) *Quoter {
	return &Quoter{u: u, names: u.NewNamer(private), text: map[calculus.Name]string{}}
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
		q.text[n] = q.names.Take(q.u.Text(binders[i]))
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
	var moving, servers []model.Term
	for _, id := range p.Elements() {
		m := q.u.Molecule(id)
		q.bind(m.Locals(), m.Fresh, func(private []model.Name) {
			if t := Restrict(private, q.Parts(m.Parts())); m.Server {
				servers = append(servers, t)
			} else {
				moving = append(moving, t)
			}
		})
	}
	return model.Par(joinHalves(append(moving, servers...))...)
}

// Receiver quotes the receiver that moves in r, or returns nil.
func (q *Quoter) Receiver(r *calculus.Rule) model.Term {
	switch {
	case r.Receiver.Shape == nil:
		return nil
	case r.Move == calculus.Move{}:
		return q.Part(r.Receiver.Shape.Part)
	}
	return q.atom(r.Move.Receiver)
}

// Packet quotes the packet that is passed on in a silent move of molecules.
func (q *Quoter) Packet(r *calculus.Rule) *model.Send { return q.atom(r.Move.Sender).(*model.Send) }

func (q *Quoter) atom(at calculus.Site) (t model.Term) {
	m := q.u.Molecule(at.Molecule)
	q.bind(m.Locals(), m.Fresh, func([]model.Name) { t = q.Part(m.Atoms[at.Atom].Part()) })
	return t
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
	terms := make([]model.Term, len(parts))
	for i, p := range parts {
		terms[i] = q.Part(p)
	}
	return model.Par(joinHalves(terms)...)
}

func (q *Quoter) block(b calculus.Block) (t model.Term) {
	q.bind(b.Private, b.Private, func(private []model.Name) { t = Restrict(private, q.Parts(b.Parts)) })
	return t
}

// Part quotes p. A name that p captures from outside keeps its binder's spelling.
func (q *Quoter) Part(p *calculus.Part) model.Term {
	q.u.Budget.Poll()
	switch p.Kind {
	case calculus.Sender:
		return &model.Send{Channel: q.name(p.Names[0]), Value: q.name(p.Names[1])}
	case calculus.Test:
		return q.test(p)
	case calculus.Opaque:
		call := &model.Call{Name: model.N(p.Symbol)}
		for _, n := range p.Names {
			call.Args = append(call.Args, q.name(n))
		}
		return call
	case calculus.Receiver, calculus.Server, calculus.Each:
		return q.binding(p)
	default:
		panic(calculus.Unknown(p.Kind))
	}
}

func (q *Quoter) binding(p *calculus.Part) (t model.Term) {
	if targets, ok := q.targets(p); ok {
		return distributor(q.name(p.Names[0]), targets)
	}
	binder := []calculus.Name{p.Binder}
	q.bind(binder, binder, func(x []model.Name) {
		if p.Kind == calculus.Each {
			t = &model.GeneralParallel{Binder: x[0], List: model.List{Rest: &model.Name{Text: p.Symbol}}, Body: q.block(p.Body)}
		} else {
			t = &model.Receive{Channel: q.name(p.Names[0]), Binder: x[0], Repeat: p.Kind == calculus.Server, Body: q.block(p.Body)}
		}
	})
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
	case calculus.Alone, calculus.OfInequality:
		return q.Part(p)
	default:
		panic(calculus.Unknown(p.Sugar))
	}
}

// targets returns the targets of p, if it is a distributor.
func (q *Quoter) targets(p *calculus.Part) (list model.List, ok bool) {
	forwards := func(s *calculus.Part) bool {
		return s.Kind == calculus.Sender && s.Names[1] == p.Binder && s.Names[0] != p.Binder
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
	}
	return nil
}
