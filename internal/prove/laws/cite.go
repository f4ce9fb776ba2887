package laws

import (
	"iter"
	"slices"

	"thornx/internal/base/budget"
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

// sides returns the patterns of a law from left to right, and back.
func (p *Prover) sides(l *law.Law) [2]*pattern {
	if _, known := p.patterns[l]; !known {
		p.patterns[l] = [2]*pattern{p.newPattern(l, false), p.newPattern(l, true)}
	}
	return p.patterns[l]
}

func (p *Prover) mayCite(l *law.Law, weak bool) bool {
	return (weak || !l.Weak) && (l.Standing == law.Earlier || l.Standing == law.Stated || !p.Lacks(l))
}

// tries returns a share of uses to try, of which each costs a pass over the soups.
func (p *Prover) tries(l, r *side) *budget.Share {
	return p.Budget.Share(matchWork / (1 + len(l.now().atoms) + len(r.now().atoms)))
}

// oneStep looks for one use of a law that makes the sides meet.
func (p *Prover) oneStep(l, r *side) *law.Calculation {
	tries := p.tries(l, r)
	patterns := p.cited
	// No law of the table changes more than this.
	if s, t := l.now(), r.now(); distance(len(s.private), len(t.private)) <= 1 && distance(len(s.atoms), len(t.atoms)) <= 4 {
		patterns = slices.Concat(p.table, p.cited)
	}
	for _, pat := range patterns {
		for _, d := range []*side{l, r} {
			for u := range d.uses(pat) {
				if !tries.Take(1) {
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

// maxReached bounds the terms that [Prover.fewSteps] reaches from one side.
const maxReached = 48

// fewSteps searches breadth first from both sides, by any law in either direction.
func (p *Prover) fewSteps(l, r *side) *law.Calculation {
	patterns := slices.Clone(p.cited)
	slices.Reverse(patterns)
	for _, pat := range p.table {
		sides := p.sides(pat.law)
		patterns = append(patterns, sides[:]...)
	}
	tries := p.tries(l, r)
	reached := [2][]*side{{l}, {r}}
	for next := 0; next < maxReached; next++ {
		for i := range reached {
			if next >= len(reached[i]) {
				continue
			}
			for d := range reached[i][next].successors(patterns, tries) {
				if len(reached[i]) == maxReached {
					break
				}
				meets := func(other *side) bool {
					_, alike := p.alike(other.now(), d.now())
					return alike
				}
				if j := slices.IndexFunc(reached[1-i], meets); j >= 0 {
					ends := [2]*side{}
					ends[i], ends[1-i] = d, reached[1-i][j]
					return join(ends[0], ends[1])
				}
				if !slices.ContainsFunc(reached[i], meets) {
					reached[i] = append(reached[i], d)
				}
			}
		}
	}
	return nil
}

// successors yields the side after each single use, as long as tries are left.
func (d *side) successors(patterns []*pattern, tries *budget.Share) iter.Seq[*side] {
	return func(yield func(*side) bool) {
		for _, pat := range patterns {
			for u := range d.uses(pat) {
				next := *d
				next.soups, next.steps = slices.Clip(d.soups), slices.Clip(d.steps)
				if !tries.Take(1) || next.step(rewriting, []law.Use{u}) && !yield(&next) {
					return
				}
			}
		}
	}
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
		if !d.mayCite(l, d.weak) || len(pat.atoms) == 0 {
			return
		}
		tried := 0
		for with := range d.embeddings(pat.soup, s, l.IsFixed()) {
			if u, ok := d.place(pat, with); ok && !yield(u) {
				return
			}
			// A theory has many facts, and one about a network fits in many ways in which its names coincide.
			if tried++; l.Standing == law.Stated && tried > len(s.atoms)+maxReached {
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
	if len(without(hidden, visible)) < len(hidden) || len(without(term.Free(u.To), append(visible, pat.law.Fixed...))) > 0 {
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
