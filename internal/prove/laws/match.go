package laws

import (
	"iter"
	"maps"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/term"
)

// alike finds a renaming of the private channels that turns one soup into the other.
func (p *Prover) alike(from, to *soup) (renaming, bool) {
	if len(from.private) != len(to.private) || len(from.atoms) != len(to.atoms) {
		return nil, false
	}
	p.Budget.Spend(len(from.atoms))
	names := renaming{}
	fits := func() bool {
		return !slices.ContainsFunc(from.atoms, func(a term.Atom) bool {
			return to.counts[p.keys.Normal(names.term(a.Term))] != from.counts[a.Key]
		})
	}
	for i, n := range from.private {
		names[n] = to.private[i]
	}
	if ok := fits(); ok || len(names) < 2 {
		return names, ok
	}
	for with := range p.embeddings(from, to, true) {
		var taken []*term.Name
		for _, n := range from.private {
			taken = append(taken, with.Names[n].Name)
		}
		unused := without(to.private, taken)
		for i, n := range from.private {
			if names[n] = taken[i]; taken[i] == nil {
				names[n], unused = unused[0], unused[1:]
			}
		}
		if fits() {
			return names, true
		}
	}
	return nil, false
}

// embeddings proposes substitutions that map the atoms of a pattern to atoms of
// s, and its private channels one to one to those of s. The free names stay if it
// is fixed. It backtracks, for at most matchWork comparisons.
func (p *Prover) embeddings(pattern, s *soup, fixed bool) iter.Seq[term.Substitution] {
	return func(yield func(term.Substitution) bool) {
		if len(pattern.atoms) > len(s.atoms) || len(pattern.private) > len(s.private) {
			return
		}
		m := &matcher{soup: s, fixed: fixed, work: p.Budget.Share(matchWork), hidden: map[*term.Name]bool{}, available: map[*term.Name]bool{}}
		m.Names, m.Processes = map[*term.Name]term.Argument{}, map[*term.Name]term.Abstraction{}
		for _, n := range pattern.private {
			m.hidden[n] = true
		}
		for _, n := range s.private {
			m.available[n] = true
		}
		m.extend(pattern.connected(), yield)
		p.Budget.Spend(m.work.Work)
	}
}

// connected orders the atoms so that each shares a name with an earlier one if it can.
func (s *soup) connected() []*term.Term {
	if s.order != nil {
		return s.order
	}
	var order []*term.Term
	seen, met := map[*term.Term]bool{}, map[*term.Name]bool{}
	add := func(a term.Atom) {
		if !seen[a.Term] {
			seen[a.Term], order = true, append(order, a.Term)
		}
	}
	// Long lists rule out the most.
	starts := slices.Clone(s.atoms)
	slices.SortStableFunc(starts, func(a, b term.Atom) int { return len(b.List.Items) - len(a.List.Items) })
	next := 0
	for _, start := range starts {
		for add(start); next < len(order); next++ {
			for _, n := range term.Free(order[next]) {
				if !met[n] {
					met[n] = true
					for _, a := range s.users[n] {
						add(a)
					}
				}
			}
		}
	}
	s.order = order
	return order
}

type matcher struct {
	term.Substitution
	*soup
	fixed bool
	work  *budget.Share
	// hidden has the private channels of the pattern, and available those that they may still stand for.
	hidden, available map[*term.Name]bool
	// trail lists what has been bound, to undo it.
	trail []*term.Name
}

// extend matches the atoms that are left, and returns false to stop the search.
func (m *matcher) extend(atoms []*term.Term, yield func(term.Substitution) bool) bool {
	if len(atoms) == 0 {
		return yield(term.Substitution{Names: maps.Clone(m.Names), Processes: maps.Clone(m.Processes)})
	}
	candidates := []term.Atom(m.atoms)
	atoms[0].EachName(func(n *term.Name) {
		image := m.Names[n].Name
		if m.fixed && !m.hidden[n] {
			image = n
		}
		if image != nil && len(m.users[image]) < len(candidates) {
			candidates = m.users[image]
		}
	})
	// A claim is most often cited with the names that it has.
	if i := slices.IndexFunc(candidates, func(a term.Atom) bool { return speltAlike(atoms[0], a.Term) }); i > 0 {
		candidates = slices.Concat(candidates[i:i+1], candidates[:i], candidates[i+1:])
	}
	for _, a := range candidates {
		if !m.work.Take(1) {
			return false
		}
		mark := len(m.trail)
		if m.unify(atoms[0], a.Term) && !m.extend(atoms[1:], yield) {
			return false
		}
		for _, n := range m.trail[mark:] {
			if m.hidden[n] {
				m.available[m.Names[n].Name] = true
			}
			delete(m.Names, n)
			delete(m.Processes, n)
		}
		m.trail = m.trail[:mark]
	}
	return true
}

func speltAlike(s, t *term.Term) bool {
	alike := func(a, b *term.Name) bool { return a == b || a != nil && b != nil && a.Text == b.Text }
	return alike(s.A, t.A) && alike(s.B, t.B) && slices.EqualFunc(s.List.Items, t.List.Items, alike)
}

func (m *matcher) unify(p, t *term.Term) bool {
	if l, ok := p.Targets(); ok {
		other, ok := targets(t)
		if !ok || len(other.Items) < len(l.Items) || !m.bind(p.A, term.Argument{Name: t.A}) || !m.bindAll(l.Items, other.Items[:len(l.Items)]) {
			return false
		}
		other.Items = other.Items[len(l.Items):]
		if l.Rest == nil || m.fixed {
			return len(other.Items) == 0 && other.Rest == l.Rest
		}
		return m.bind(l.Rest, term.Argument{List: other})
	}
	if m.fixed {
		return p.Op == t.Op && m.bindAll(term.Free(p), term.Free(t))
	}
	if p.Op == term.Repeat {
		t = t.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "c"})
	}
	if p.Op != t.Op {
		return false
	}
	with, ok := term.Match(p, t)
	for n, process := range with.Processes {
		if _, known := m.Processes[n]; !known {
			m.Processes[n], m.trail = process, append(m.trail, n)
		}
	}
	for n, arg := range with.Names {
		ok = ok && m.bind(n, arg)
	}
	return ok
}

func (m *matcher) bindAll(names, images []*term.Name) bool {
	return slices.EqualFunc(names, images, func(n, image *term.Name) bool { return m.bind(n, term.Argument{Name: image}) })
}

func (m *matcher) bind(n *term.Name, arg term.Argument) bool {
	if old, ok := m.Names[n]; ok {
		return old.Name == arg.Name && old.List.Rest == arg.List.Rest && slices.Equal(old.List.Items, arg.List.Items)
	}
	switch {
	case m.hidden[n] && !m.available[arg.Name]:
		return false
	case m.hidden[n]:
		m.available[arg.Name] = false
	case m.fixed:
		return arg.Name == n
	}
	m.Names[n], m.trail = arg, append(m.trail, n)
	return true
}
