package lts

import "slices"

// witness makes a formula of the refutation of pair 0.
func (g *simulationGame) witness() (*Difference, error) {
	root := g.pairs[0].goal
	g.Work = 0
	for depth := int32(1); depth < g.pairs[0].depth && g.Work < g.budget; depth++ {
		g.refutable(root, depth)
	}
	f, err := g.formula(root)
	if err != nil {
		return nil, err
	}
	d := &Difference{Formula: f, Left: root.yes == g.left}
	return d, g.prune(g.Context(), d)
}

// refutable looks for a refutation of at most some depth, and records it. Once
// the budget is spent it finds no more.
func (g *simulationGame) refutable(p goal, depth int32) bool {
	g.Work++
	if depth == 0 || p.yes == p.no {
		return false
	}
	if g.lackedStep(p) != none {
		return true
	}
	if depth == 1 || g.Work >= g.budget || g.full() {
		return false
	}
	id := g.number(p)
	if g.refuted(id) && g.pairs[id].depth <= depth {
		return true
	}
	if g.pairs[id].safe >= depth {
		return false
	}
	for i, step := range g.graph.from(p.yes) {
		stands := func(t Transition) bool { return !g.refutable(goal{step.To, t.To}, depth-1) }
		if !slices.ContainsFunc(g.graph.labelled(p.no, step.Label), stands) {
			// The search below may have come back here, and done better.
			if !g.refuted(id) || g.pairs[id].depth > depth {
				g.pairs[id].unanswered, g.pairs[id].depth = int32(i), depth
			}
			return true
		}
	}
	g.pairs[id].safe = depth
	return false
}

// A refutation is a step, with the targets of the answers to it that its
// conjuncts do not yet rule out.
type refutation struct {
	goal
	step      Transition
	rivals    []State
	conjuncts []*Formula
	extent
}

func (g *simulationGame) refutation(p goal) *refutation {
	i := g.lackedStep(p)
	if i == none {
		i = g.pairs[g.numbers[p]].unanswered
	}
	r := &refutation{goal: p, step: g.graph.from(p.yes)[i]}
	for _, t := range g.graph.labelled(p.no, r.step.Label) {
		r.rivals = append(r.rivals, t.To)
	}
	return r
}

// formula keeps its own stack, since it can be as deep as a system is long.
func (g *simulationGame) formula(root goal) (*Formula, error) {
	e, known := newEvaluator(g.Context(), g.graph, g.labels), map[goal]measured{}
	for stack := []*refutation{g.refutation(root)}; len(stack) > 0; {
		r := stack[len(stack)-1]
		if err := g.Spend(1); err != nil {
			return nil, err
		}
		if r.bushiness() > maxBushiness {
			return nil, ErrWitnessTooLarge
		}
		if len(r.rivals) == 0 {
			f := &Formula{Op: Diamond, Label: g.labels[r.step.Label], Args: []*Formula{conjunction(r.conjuncts)}}
			known[r.goal], stack = measured{f, extent{r.size + 1, r.depth + 1}}, stack[:len(stack)-1]
			continue
		}
		next := goal{r.step.To, r.rivals[0]}
		m, done := known[next]
		if !done {
			stack = append(stack, g.refutation(next))
			continue
		}
		r.conjuncts, r.rivals = append(r.conjuncts, m.formula), r.rivals[1:]
		r.size, r.depth = r.size+m.size, max(r.depth, m.depth)
		if len(r.rivals) == 0 || e.Work > 16*g.budget {
			continue
		}
		holds, err := e.holds(m.formula, r.rivals...)
		if err != nil {
			return nil, err
		}
		r.rivals = keepWhere(r.rivals, holds)
	}
	return known[root].formula, nil
}
