package derive

import (
	"maps"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/calculus"
)

// A matcher finds an instance of a pattern, from the universe of a lemma, among the
// parts of a block. It backtracks, so each method takes the rest of the match as a function.
type matcher struct {
	from, to *calculus.Universe
	// names has the image of each name of the pattern, and sources the first name with each image.
	names, sources map[calculus.Name]calculus.Name
	// private has, for the restricted names of the pattern, those that they may stand for.
	private   map[calculus.Name][]calculus.Name
	variables map[string]*calculus.Part
	// bodies has the meaning of a process variable that is the whole body of a receiver.
	bodies map[string]abstraction
	lists  map[string]*calculus.Part
	// literal says that free names and variables stand only for themselves.
	literal bool
	work    *budget.Share
}

type abstraction struct {
	parameter calculus.Name
	body      calculus.Block
}

func newMatcher(from, to *calculus.Universe, work *budget.Share) *matcher {
	return &matcher{
		from: from, to: to, work: work,
		names: map[calculus.Name]calculus.Name{}, sources: map[calculus.Name]calculus.Name{}, private: map[calculus.Name][]calculus.Name{},
		variables: map[string]*calculus.Part{}, bodies: map[string]abstraction{}, lists: map[string]*calculus.Part{},
	}
}

// assume holds an entry in a map for as long as the rest of the match takes, and keeps it if that succeeds.
func assume[K comparable, V any](m map[K]V, key K, value V, rest func() bool) bool {
	if _, known := m[key]; known {
		return rest()
	}
	if m[key] = value; rest() {
		return true
	}
	delete(m, key)
	return false
}

// name matches two names. Free names of the pattern may share an image, and bound ones may not.
func (m *matcher) name(pattern, target calculus.Name, rest func() bool) bool {
	if image, known := m.names[pattern]; known {
		return image == target && rest()
	}
	if m.literal && m.from.Visible(pattern) && (!m.to.Visible(target) || m.from.Text(pattern) != m.to.Text(target)) {
		return false
	}
	source, taken := m.sources[target]
	allowed, restricted := m.private[pattern]
	if taken && (!m.from.Visible(pattern) || !m.from.Visible(source)) || restricted && !slices.Contains(allowed, target) {
		return false
	}
	return assume(m.names, pattern, target, func() bool { return assume(m.sources, target, pattern, rest) })
}

func (m *matcher) allNames(patterns, targets []calculus.Name, rest func() bool) bool {
	if len(patterns) == 0 {
		return rest()
	}
	return m.name(patterns[0], targets[0], func() bool { return m.allNames(patterns[1:], targets[1:], rest) })
}

// among matches the pattern with some parts of target, and passes on which those are.
func (m *matcher) among(pattern, target calculus.Block, rest func(used []bool) bool) bool {
	for _, n := range pattern.Private {
		m.private[n] = target.Private
	}
	used := make([]bool, len(target.Parts))
	var from func(i int) bool
	from = func(i int) bool {
		if i == len(pattern.Parts) {
			return rest(used)
		}
		for k, part := range target.Parts {
			if !used[k] {
				if used[k] = true; m.part(pattern.Parts[i], part, func() bool { return from(i + 1) }) {
					return true
				}
				used[k] = false
			}
		}
		return false
	}
	return from(0)
}

func (m *matcher) block(pattern, target calculus.Block, rest func() bool) bool {
	return len(pattern.Parts) == len(target.Parts) && m.among(pattern, target, func([]bool) bool { return rest() })
}

func (m *matcher) part(p, t *calculus.Part, rest func() bool) bool {
	if m.work.Work++; m.work.Spent() || p.Kind != t.Kind || len(p.Names) != len(t.Names) || m.literal && p.Symbol != t.Symbol {
		return false
	}
	return m.allNames(p.Names, t.Names, func() bool {
		switch p.Kind {
		case calculus.Sender:
			return rest()
		case calculus.Opaque:
			return assume(m.variables, p.Symbol, t, func() bool { return m.variables[p.Symbol].Symbol == t.Symbol && rest() })
		case calculus.Test:
			return p.Symbol == t.Symbol && m.block(p.Body, t.Body, func() bool { return m.block(p.Else, t.Else, rest) })
		case calculus.Each:
			return assume(m.lists, p.Symbol, t, func() bool { return m.lists[p.Symbol].Symbol == t.Symbol && m.scope(p, t, rest) })
		default:
			return m.scope(p, t, rest)
		}
	})
}

// scope matches the binders and the bodies of two parts.
func (m *matcher) scope(p, t *calculus.Part, rest func() bool) bool {
	return m.name(p.Binder, t.Binder, func() bool {
		if m.literal || len(p.Body.Parts) != 1 || p.Body.Parts[0].Kind != calculus.Opaque || !slices.Equal(p.Body.Parts[0].Names, []calculus.Name{p.Binder}) {
			return m.block(p.Body, t.Body, rest)
		}
		variable := p.Body.Parts[0].Symbol
		if meaning, known := m.bodies[variable]; known {
			again := newMatcher(m.to, m.to, m.work)
			again.literal = true
			return again.name(meaning.parameter, t.Binder, func() bool { return again.block(meaning.body, t.Body, func() bool { return true }) }) && rest()
		}
		return assume(m.bodies, variable, abstraction{t.Binder, t.Body}, rest)
	})
}

// instance appends the instance of a block of the lemma, and reports whether the match has given a meaning to all that it uses.
func (m *matcher) instance(into *calculus.Block, b calculus.Block, free map[string]calculus.Name) bool {
	ok, c := true, &calculus.Substitution{With: maps.Clone(m.names)}
	// Names that only the lemma's other side has are those of the goal with the same spelling.
	c.Other = func(n calculus.Name) calculus.Name {
		image, known := free[m.from.Text(n)]
		ok = ok && known
		return image
	}
	lists := map[calculus.Name]*calculus.Part{}
	c.Bind = func(n calculus.Name) calculus.Name {
		if list := lists[n]; list != nil {
			return m.to.Bind(m.to.Info(list.Binder))
		}
		return m.to.Bind(m.from.Info(n))
	}
	c.Instead = func(into *calculus.Block, p *calculus.Part) bool {
		q := *p
		q.Sugar = calculus.Alone
		switch meaning, abstracted := m.bodies[p.Symbol]; {
		case p.Kind == calculus.Opaque && abstracted:
			substitute(m.to, into, meaning.body, map[calculus.Name]calculus.Name{meaning.parameter: c.Name(p.Names[0])})
			return true
		case p.Kind == calculus.Opaque && m.variables[p.Symbol] != nil:
			q.Symbol = m.variables[p.Symbol].Symbol
		case p.Kind == calculus.Each && m.lists[p.Symbol] != nil:
			q.Symbol, lists[p.Binder] = m.lists[p.Symbol].Symbol, m.lists[p.Symbol]
		}
		into.Parts = append(into.Parts, c.Part(&q))
		return true
	}
	c.Block(into, b)
	return ok
}

// substitute appends a copy of a block of u, with binders of its own.
func substitute(u *calculus.Universe, into *calculus.Block, b calculus.Block, with map[calculus.Name]calculus.Name) {
	c := u.Copier()
	c.With = with
	c.Block(into, b)
}
