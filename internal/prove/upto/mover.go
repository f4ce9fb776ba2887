package upto

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/weak"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A mover finds the weak moves of processes.
type mover struct {
	*budget.Share
	goal     *certificate.Goal
	u        *calculus.Universe
	limits   Limits
	frame    *certificate.Frame
	closures map[string]*closure
	// cut says that some run of silent moves went past the limit.
	cut bool
}

func newMover(g *certificate.Goal, limits Limits) *mover {
	return &mover{
		Share: g.U.Budget.Share(limits.Work), goal: g, u: g.U, limits: limits,
		frame: certificate.PlainFrame(g, limits.Unshare), closures: map[string]*closure{},
	}
}

func (m *mover) after(p multiset.Multiset, r *calculus.Rule) multiset.Multiset {
	before := m.u.Budget.Work()
	p = m.frame.After(p, r)
	m.Work += (m.u.Budget.Work() - before) / workPerMove
	return p
}

type path struct {
	steps  []*calculus.Rule
	sweeps []certificate.Sweep
	end    multiset.Multiset
}

// A closure is the processes that one reaches silently, nearest first.
type closure struct {
	paths    []path
	complete bool
	// barbs has the visible actions on the way, without their values.
	barbs map[calculus.Action]bool
}

// workPerMove is how much of the universe's work counts as one move.
const workPerMove = 256

// stepsPerMove is how many steps of a path may be copied for the work of one move.
const stepsPerMove = 8

// moves lists the moves of p, or some of them if the budget ends. A search that
// has spent its budget yields nothing, so no certificate rests on such a list.
func (m *mover) moves(p multiset.Multiset, env calculus.Environment) (rules []*calculus.Rule) {
	cost, before := 1+len(p)/8, m.u.Budget.Work()
	rules = make([]*calculus.Rule, 0, 8)
	m.Work += cost
	for r := range m.u.Moves(p, env) {
		if m.Work, before = m.Work+cost+(m.u.Budget.Work()-before)/workPerMove, m.u.Budget.Work(); m.u.Full() {
			m.Work += m.Limit
		}
		if rules = append(rules, r); m.Work > m.Limit {
			break
		}
	}
	return rules
}

func (m *mover) closure(p multiset.Multiset) *closure {
	key := p.Key()
	if c := m.closures[key]; c != nil {
		return c
	}
	c := &closure{complete: true, barbs: map[calculus.Action]bool{}}
	m.closures[key] = c
	env, s := m.u.Knowing(nil, p), weak.New(p, calculus.Action{}, true, multiset.Multiset.Key)
	for from := range s.BreadthFirst() {
		if c.paths = append(c.paths, path{steps: from.Steps(), end: from.To}); m.Spent() {
			c.complete = false
			continue
		}
		for _, r := range m.moves(from.To, env) {
			if !m.goal.Weak() || !s.Allows(from, r.Action) {
				c.barbs[calculus.Action{Direction: r.Action.Direction, Channel: r.Action.Channel}] = true
				continue
			}
			switch next := s.Extend(from, weak.Edge[multiset.Multiset]{Rules: []*calculus.Rule{r}, To: m.after(from.To, r)}); {
			case next == nil:
			case len(s.Paths) < m.limits.Silent && !m.multiplies(p, next.To):
				m.Work += from.Length / stepsPerMove
				s.Add(next)
			default:
				c.complete, m.cut = false, true
			}
		}
	}
	return c
}

func (m *mover) multiplies(from, to multiset.Multiset) bool {
	return m.limits.Copies > 0 && slices.ContainsFunc(to, func(e multiset.Entry) bool { return int(e.Count-from.Count(e.ID)) > m.limits.Copies })
}

// settle makes inert moves until there are none. If that takes too many, it makes none.
func (m *mover) settle(p multiset.Multiset) path {
	at := path{end: p}
	for m.goal.Weak() && len(at.steps) < m.limits.Inert && !m.Spent() {
		var next *calculus.Rule
		before := m.u.Budget.Work()
		for next = range m.u.Inert(at.end) {
			break
		}
		if m.Work += (m.u.Budget.Work() - before) / workPerMove; next == nil {
			return at
		}
		m.Work += 1 + m.u.Atoms(at.end)/8
		at = path{steps: append(at.steps, next), end: m.after(at.end, next)}
	}
	return path{end: p}
}

// answers lists ways for p to answer an action, short ones first.
func (m *mover) answers(p multiset.Multiset, action calculus.Action, env calculus.Environment) []path {
	if m.goal.Weak() && action.Direction == calculus.Silent {
		return m.closure(p).paths
	}
	var found []path
	seen := map[string]bool{}
	for _, before := range m.closure(p).paths {
		for _, r := range m.moves(before.end, env) {
			if r.Action != action || len(found) > 2*m.limits.Silent && m.goal.Weak() {
				continue
			}
			for _, after := range m.closure(m.after(before.end, r)).paths {
				if key := after.end.Key(); !seen[key] {
					seen[key] = true
					m.Work += 1 + (len(before.steps)+len(after.steps))/stepsPerMove
					found = append(found, path{steps: slices.Concat(before.steps, []*calculus.Rule{r}, after.steps), end: after.end})
				}
			}
		}
	}
	slices.SortStableFunc(found, func(a, b path) int { return len(a.steps) - len(b.steps) })
	return found
}

// plausible reports whether the known moves of a pair are not plainly different.
func (m *mover) plausible(pair certificate.Pair) bool {
	for _, side := range m.goal.Challengers() {
		other := m.closure(pair[1-side])
		for barb := range m.closure(pair[side]).barbs {
			if other.complete && !other.barbs[barb] {
				return false
			}
		}
	}
	return true
}

func opaque(u *calculus.Universe, pair certificate.Pair) bool {
	active := func(e multiset.Entry) bool { return u.Molecule(e.ID).Opaque }
	return slices.ContainsFunc(pair[0], active) || slices.ContainsFunc(pair[1], active)
}
