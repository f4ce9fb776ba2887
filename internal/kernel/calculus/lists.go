package calculus

import (
	"slices"

	"thornx/internal/base/multiset"
)

// Unfold returns p for a list that starts with head and goes on as the list
// variable or, if there is no head, for the empty list.
func (u *Universe) Unfold(p multiset.Multiset, list string, head ...Name) multiset.Multiset {
	var b Block
	c := u.Copier()
	c.Instead = func(into *Block, p *Part) bool {
		if p.Kind != Each || p.Symbol != list {
			return false
		}
		if len(head) > 0 {
			c.With[p.Binder] = head[0]
			c.Block(into, p.Body)
			into.add(c.Part(p))
		}
		return true
	}
	u.unpack(c, &b, p, nil)
	return u.Process(b)
}

// Distribute applies the laws ∏ x ← xs. (p ∥ q) ∼ ∏ x ← xs. p ∥ ∏ x ← xs. q and
// ∏ x ← xs. 𝟎 ∼ 𝟎, under prefixes too. The parts that use a body's restrictions stay together.
func (u *Universe) Distribute(p multiset.Multiset) multiset.Multiset {
	var b Block
	u.Copier().Block(&b, distribute(u.Block(p)))
	return u.Process(b)
}

// distribute lets the pieces of a ∏ share its binder.
func distribute(b Block) Block {
	result := Block{Private: b.Private}
	for _, p := range b.Parts {
		q := *p
		q.Body, q.Else = distribute(p.Body), distribute(p.Else)
		if p.Kind != Each {
			result.add(&q)
			continue
		}
		tied := Block{Private: q.Body.Private}
		for _, part := range q.Body.Parts {
			if piece := (Block{Parts: []*Part{part}}); piece.Uses(tied.Private) {
				tied.add(part)
			} else {
				result.add(&Part{Kind: Each, Symbol: p.Symbol, Binder: p.Binder, Body: piece})
			}
		}
		q.Body = tied
		if len(tied.Parts) > 0 {
			result.add(&q)
		}
	}
	return result
}

// Items returns the bodies of p, with x for their binders. It fails unless each molecule of p is a lone ∏ over the list.
func (u *Universe) Items(p multiset.Multiset, list string, x Name) (bodies multiset.Multiset, ok bool) {
	for _, id := range p.Elements() {
		each := u.Molecule(id).Lone()
		if each == nil || each.Kind != Each || each.Symbol != list {
			return nil, false
		}
		bodies = u.Compose(bodies, u.Body(each, x))
	}
	return bodies, true
}

// Permanent reports whether m is a lone repeating receiver, or a ∏ of nothing else.
// It has no move but an input, and stays as it is.
func (m *Molecule) Permanent() bool {
	var permanent func(p *Part) bool
	permanent = func(p *Part) bool {
		return p.Kind == Server || p.Kind == Each && len(p.Body.Private) == 0 &&
			!slices.ContainsFunc(p.Body.Parts, func(q *Part) bool { return !permanent(q) })
	}
	return m.Lone() != nil && permanent(m.Lone().Part)
}
