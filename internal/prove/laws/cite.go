package laws

import (
	"iter"
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A pattern is one side of a law, to be looked for among the parts of a soup.
type pattern struct {
	*soup
	law      *law.Law
	reversed bool
	// shrinks says that the other side is the smaller one.
	shrinks bool
}

func (p *Prover) newPattern(l *law.Law, reversed bool) *pattern {
	from, to := newSoup(p.flatten(l.Left)), newSoup(p.flatten(l.Right))
	if reversed {
		from, to = to, from
	}
	size := func(s *soup) int { return len(s.private) + len(s.atoms) }
	return &pattern{from, l, reversed, size(to) < size(from) && len(to.private) <= len(from.private)}
}

// instanceOf finds a law of which the claim is an instance as it is written.
func (p *Prover) instanceOf(left, right *term.Term, weak bool) (law.Use, bool) {
	for _, l := range slices.Concat(law.Table, p.earlier) {
		if l.Weak && !weak || l.Standing == law.Own || l.IsFixed() {
			continue
		}
		for _, sides := range [][2]*term.Term{{left, right}, {right, left}} {
			if l.Left.Op != sides[0].Op {
				continue
			}
			if with, ok := term.Match(term.Par(l.Left, l.Right), term.Par(sides[0], sides[1])); ok {
				if _, err := l.At(with); err == nil {
					return law.Use{Law: l, With: with, Reversed: sides[0] != left, From: left, To: right}, true
				}
			}
		}
	}
	return law.Use{}, false
}

// oneStep looks for one use of a law that makes the sides meet.
func (p *Prover) oneStep(l, r *side) *law.Calculation {
	// Each try costs a pass over the soup.
	tries := matchWork / (1 + len(l.now().atoms) + len(r.now().atoms))
	patterns := p.cited
	// No law of the table changes more than this.
	if s, t := l.now(), r.now(); distance(len(s.private), len(t.private)) <= 1 && distance(len(s.atoms), len(t.atoms)) <= 4 {
		patterns = slices.Concat(p.table, p.cited)
	}
	for _, pat := range patterns {
		for _, d := range []*side{l, r} {
			for u := range d.uses(pat) {
				if tries--; tries < 0 {
					return nil
				}
				sides := map[*side]*side{l: l, r: r}
				sides[d] = d.fork()
				if sides[d].step(rewriting, []law.Use{u}) {
					if c := join(sides[l], sides[r]); c != nil {
						return c
					}
				}
			}
		}
	}
	return nil
}

func distance(m, n int) int { return max(m-n, n-m) }

// cite applies the latest claim that makes the side smaller, wherever it fits.
func (d *side) cite() bool {
	for _, pat := range slices.Backward(d.cited) {
		if !pat.shrinks {
			continue
		}
		var uses []law.Use
		taken := map[term.Key]bool{}
		for u := range d.uses(pat) {
			_, from := d.flatten(u.From)
			_, to := d.flatten(u.To)
			// What the claim keeps may be shared, if it is a server.
			spent := from.Without(to.Servers())
			if !slices.ContainsFunc(from, func(a term.Atom) bool { return taken[a.Key] }) {
				uses = append(uses, u)
				for _, a := range spent {
					taken[a.Key] = true
				}
			}
		}
		if d.step(citation, uses) {
			return true
		}
	}
	return false
}

// uses yields the places of a pattern in the present soup.
func (d *side) uses(pat *pattern) iter.Seq[law.Use] {
	return func(yield func(law.Use) bool) {
		s, l := d.now(), pat.law
		if l.Weak && !d.weak || len(pat.atoms) == 0 {
			return
		}
		for with := range embeddings(pat.soup, s, l.IsFixed()) {
			if u, ok := d.place(pat, with); ok && !yield(u) {
				return
			}
		}
	}
}

// place turns an embedding into a use, if it is one.
func (d *side) place(pat *pattern, with term.Substitution) (law.Use, bool) {
	hidden := mapped(pat.private, func(n *term.Name) *term.Name { return with.Names[n].Name })
	for _, n := range pat.private {
		delete(with.Names, n)
	}
	if pat.law.IsFixed() {
		with = term.Substitution{}
	}
	u, err := pat.law.At(with)
	if err != nil {
		return u, false
	}
	if pat.reversed {
		u = u.Reverse()
	}
	visible := term.Free(u.From)
	if len(without(hidden, visible)) < len(hidden) || len(without(term.Free(u.To), visible)) > 0 {
		return u, false
	}
	binders, _ := law.Prenex(u.From)
	if len(binders) != len(hidden) {
		return u, false
	}
	names := renaming{}
	for i, n := range binders {
		names[n] = hidden[i]
	}
	u.From = names.term(u.From)
	s := d.now()
	_, atoms := d.flatten(u.From)
	// Nothing outside the law's restrictions may use their channels.
	shared := func(n *term.Name) bool { return n == nil || len(term.Bag(s.users[n]).Without(atoms)) > 0 }
	return u, len(atoms.Without(s.atoms)) == 0 && !slices.ContainsFunc(hidden, shared)
}
