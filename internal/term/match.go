package term

import "slices"

// Match returns a substitution that turns pattern into t, up to bound names.
// Every free name and process variable of the pattern is open, and two may get
// the same value. Both terms are expanded, and a process variable of the pattern
// is applied to distinct bound names only (Miller, JLC 1991).
//
// Matching is literal, as Isabelle's is: it knows neither order nor sugar. Only
// p ∥ q ∥ r is p ∥ (q ∥ r), and ν a b. p is ν a. ν b. p.
func Match(pattern, t *Term) (Substitution, bool) {
	m := &matcher{
		Substitution: Substitution{Names: map[*Name]Argument{}, Processes: map[*Name]Abstraction{}},
		keys:         NewKeys(),
	}
	if !m.term(pattern, t) {
		return Substitution{}, false
	}
	// The matcher only proposes, by the first occurrence of each name.
	return m.Substitution, m.keys.Literal(m.Apply(pattern)) == m.keys.Literal(t)
}

type matcher struct {
	Substitution
	keys *Keys
	// own and other are the binders that have been entered, in step.
	own, other []*Name
}

func (m *matcher) term(p, t *Term) bool {
	switch {
	case p.Op == Variable:
		return m.variable(p, t)
	case p.Op != t.Op:
		return false
	case p.Op == Parallel:
		p1, p2, _ := p.Halves()
		t1, t2, _ := t.Halves()
		return m.term(p1, t1) && m.term(p2, t2)
	case p.Op == Restriction:
		a, pBody := p.Peel(1)
		b, tBody := t.Peel(1)
		return m.under(a, b, pBody, tBody)
	case len(p.Parts) != len(t.Parts) || len(p.List.Items) > len(t.List.Items):
		return false
	}
	m.propose(p.A, Argument{Name: t.A})
	m.propose(p.B, Argument{Name: t.B})
	for i, item := range p.List.Items {
		m.propose(item, Argument{Name: t.List.Items[i]})
	}
	m.propose(p.List.Rest, Argument{List: List{Items: t.List.Items[len(p.List.Items):], Rest: t.List.Rest}})
	for i, part := range p.Parts {
		if !m.under(p.Binders, t.Binders, part, t.Parts[i]) {
			return false
		}
	}
	return true
}

func (m *matcher) under(own, other []*Name, p, t *Term) bool {
	depth := len(m.own)
	m.own, m.other = append(m.own, own...), append(m.other, other...)
	ok := m.term(p, t)
	m.own, m.other = m.own[:depth], m.other[:depth]
	return ok
}

func (m *matcher) propose(n *Name, value Argument) {
	if _, known := m.Names[n]; n != nil && !known && !slices.Contains(m.own, n) {
		m.Names[n] = value
	}
}

func (m *matcher) variable(p, t *Term) bool {
	if _, known := m.Processes[p.A]; known {
		return true
	}
	params := make([]*Name, len(p.Args))
	for i, arg := range p.Args {
		level := slices.Index(m.own, arg.Name)
		if level < 0 {
			return false
		}
		params[i] = m.other[level]
	}
	m.Processes[p.A] = Abstraction{Params: params, Body: t}
	return true
}
