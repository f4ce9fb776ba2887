package calculus

import (
	"slices"
	"strconv"

	"thornx/internal/base/multiset"
	"thornx/model"
)

// A namer hands out spellings that no name in scope has.
type namer struct {
	u     *Universe
	taken map[string]bool
	tried map[string]int
}

func (u *Universe) newNamer(inScope []Name) *namer {
	n := &namer{u: u, taken: map[string]bool{}, tried: map[string]int{}}
	for _, name := range inScope {
		n.taken[u.Text(name)] = true
	}
	return n
}

func (n *namer) take(hint string) string {
	text := hint
	for n.taken[text] || n.u.reserved[text] || looksGeneric(text) && n.u.isGeneric(text) {
		n.tried[hint]++
		text = hint + "'"
		if n.tried[hint] > 1 {
			text = hint + "_" + strconv.Itoa(n.tried[hint]+1)
		}
	}
	n.taken[text] = true
	return text
}

func looksGeneric(text string) bool {
	_, err := strconv.Atoi(text[1:])
	return (text[0] == 'v' || text[0] == 'f') && err == nil
}

func (u *Universe) isGeneric(text string) bool {
	for _, n := range u.numbered {
		if u.Text(n) == text {
			return true
		}
	}
	return false
}

// A Quoter turns parts back into terms of the model, with the sugar restored.
type Quoter struct {
	u     *Universe
	names *namer
	text  map[Name]string
}

// NewQuoter returns a quoter whose binders do not capture the given private channels.
func (u *Universe) NewQuoter(private []Name) *Quoter {
	return &Quoter{u: u, names: u.newNamer(private), text: map[Name]string{}}
}

func (q *Quoter) name(n Name) model.Name {
	if text, ok := q.text[n]; ok {
		return model.N(text)
	}
	return model.N(q.u.Text(n))
}

// bind names each of names after its binder, for as long as within runs.
func (q *Quoter) bind(names, binders []Name, within func(spelt []model.Name)) {
	spelt := make([]model.Name, len(names))
	for i, n := range names {
		q.text[n] = q.names.take(q.u.Text(binders[i]))
		spelt[i] = q.name(n)
	}
	within(spelt)
	for i, n := range names {
		delete(q.names.taken, q.text[n])
		delete(q.names.tried, q.u.Text(binders[i]))
		delete(q.text, n)
	}
}

func locals(n int) []Name {
	names := make([]Name, n)
	for i := range names {
		names[i] = local(i)
	}
	return names
}

// Process quotes a multiset of molecules.
func (q *Quoter) Process(p multiset.Multiset) model.Term {
	var moving, servers []model.Term
	for _, id := range p.Elements() {
		m := q.u.molecules[id]
		q.bind(locals(len(m.Fresh)), m.Fresh, func(private []model.Name) {
			var parts []*Part
			for _, a := range m.Atoms {
				parts = append(parts, a.Shape.rename(a.name))
			}
			if t := Restrict(private, q.Parts(parts)); m.Server {
				servers = append(servers, t)
			} else {
				moving = append(moving, t)
			}
		})
	}
	return model.Par(joinHalves(append(moving, servers...))...)
}

// Receiver quotes the receiver that moves in r, or returns nil.
func (q *Quoter) Receiver(r *Rule) (t model.Term) {
	if r.Receiver.Shape != nil {
		q.bind(locals(len(r.Binders)), r.Binders, func([]model.Name) {
			t = q.Part(r.Receiver.Shape.rename(r.Receiver.name))
		})
	}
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
func (q *Quoter) Parts(parts []*Part) model.Term {
	terms := make([]model.Term, len(parts))
	for i, p := range parts {
		terms[i] = q.Part(p)
	}
	return model.Par(joinHalves(terms)...)
}

func (q *Quoter) block(b Block) (t model.Term) {
	q.bind(b.Private, b.Private, func(private []model.Name) { t = Restrict(private, q.Parts(b.Parts)) })
	return t
}

// Part quotes p. A name that p captures from outside keeps its binder's spelling.
func (q *Quoter) Part(p *Part) (t model.Term) {
	switch p.Kind {
	case Sender:
		return &model.Send{Channel: q.name(p.Names[0]), Value: q.name(p.Names[1])}
	case Test:
		return q.test(p)
	case Opaque:
		call := &model.Call{Name: model.N(p.Symbol)}
		for _, n := range p.Names {
			call.Args = append(call.Args, q.name(n))
		}
		return call
	}
	if targets, ok := q.targets(p); ok {
		return distributor(q.name(p.Names[0]), targets)
	}
	binder := []Name{p.Binder}
	q.bind(binder, binder, func(x []model.Name) {
		if p.Kind == Each {
			t = &model.GeneralParallel{Binder: x[0], List: model.List{Rest: &model.Name{Text: p.Symbol}}, Body: q.block(p.Body)}
		} else {
			t = &model.Receive{Channel: q.name(p.Names[0]), Binder: x[0], Repeat: p.Kind == Server, Body: q.block(p.Body)}
		}
	})
	return t
}

func (q *Quoter) test(p *Part) model.Term {
	c, then, otherwise := &model.Condition{Left: q.name(p.Names[0])}, p.Body, p.Else
	if p.Symbol != "" {
		c.Predicate = &model.Name{Text: p.Symbol}
	} else {
		c.Right = q.name(p.Names[1])
	}
	if p.Sugar == OfInequality {
		c.Negated, then, otherwise = true, otherwise, then
	}
	c.Then = q.block(then)
	if len(otherwise.Parts) > 0 {
		c.Else = q.block(otherwise)
	}
	return c
}

// Source quotes the construct that p was written as, of which it may be half.
func (q *Quoter) Source(p *Part) model.Term {
	switch p.Sugar {
	case OfDuploser:
		return &model.Duploser{Channel: q.name(p.Names[0])}
	case OfTwoWay:
		return &model.Bridge{Source: q.name(p.Names[0]), Target: q.name(p.Body.Parts[0].Names[0]), TwoWay: true}
	case OfTwoWayBack:
		return &model.Bridge{Source: q.name(p.Body.Parts[0].Names[0]), Target: q.name(p.Names[0]), TwoWay: true}
	default:
		return q.Part(p)
	}
}

// targets returns the targets of p, if it is a distributor.
func (q *Quoter) targets(p *Part) (list model.List, ok bool) {
	forwards := func(s *Part) bool { return s.Kind == Sender && s.Names[1] == p.Binder && s.Names[0] != p.Binder }
	if p.Kind != Server || len(p.Body.Private) > 0 {
		return list, false
	}
	for _, s := range p.Body.Parts {
		switch inner := s.Body.Parts; {
		case forwards(s):
			list.Items = append(list.Items, q.name(s.Names[0]))
		case s.Kind == Each && list.Rest == nil && len(inner) == 1 && forwards(inner[0]) && inner[0].Names[0] == s.Binder:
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
