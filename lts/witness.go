package lts

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/base/budget"
)

// A move is what a modality sees. It ends in its first state. A branching move
// takes its step from its second; other moves have none there.
type move struct {
	label  Label
	states [2]State
	blocks uint64 // of the states, in the round that a plan looks at
}

// A goal asks for a formula that holds of one state and not of another.
type goal struct{ yes, no State }

// A plan meets a goal by a move that the other state cannot match.
type plan struct {
	goal
	negated bool // the move is one of goal.no
	move    move
	// rivals holds the other state's moves with that label, as far as the
	// conjuncts do not yet rule them out.
	rivals    []rival
	conjuncts [2][]*Formula // for each state of the move
	extent
}

// An extent counts the modalities of a formula, written out in full and along
// its longest path.
type extent struct{ size, depth int }

// bushiness is the size beyond what a long but thin formula needs.
func (e extent) bushiness() int { return e.size - 8*e.depth }

const maxBushiness = 1 << 24

type measured struct {
	formula *Formula
	extent
}

// A rival differs from the plan's move soonest in the state at side.
type rival struct {
	move
	side    int
	parting int32
}

// An explainer reads a formula off the history of a partition, after
// Cleaveland, "On automatically explaining bisimulation inequivalence" (1990).
// States that round k parted get a formula of depth at most k, which is least
// if the rounds were full: see Martens and Groote, "Computing minimal
// distinguishing Hennessy-Milner formulas is NP-hard, but variants are
// tractable" (2023).
type explainer struct {
	*comparison
	*partition
	evaluator *evaluator
	effort    budget.Share
	modality  Op
	known     map[goal]measured
	set       *stateSet
}

func (c *comparison) explain(ctx context.Context, p *partition, modality Op) (*Difference, error) {
	x := &explainer{
		comparison: c, partition: p, modality: modality, effort: budget.Meter(ctx),
		evaluator: newEvaluator(ctx, c.graph, c.labels), known: map[goal]measured{}, set: newStateSet(c.graph.states()),
	}
	f, err := x.meet(goal{c.left, c.right})
	if err != nil {
		return nil, err
	}
	d := &Difference{Formula: f, Left: true}
	if f.Op == Not {
		d = &Difference{Formula: f.Args[0]}
	}
	return d, c.prune(ctx, d)
}

// meet keeps its own stack, since a formula can be as deep as a system is long.
func (x *explainer) meet(root goal) (*Formula, error) {
	stack := []*plan{x.plan(root)}
	for len(stack) > 0 {
		p := stack[len(stack)-1]
		if err := x.effort.Spend(1 + len(p.rivals)); err != nil {
			return nil, err
		}
		if x.tooLarge(root, p.extent) {
			return nil, ErrWitnessTooLarge
		}
		if len(p.rivals) == 0 {
			x.known[p.goal] = measured{x.formula(p), extent{p.size + 1, p.depth + 1}}
			stack[len(stack)-1] = nil
			stack = stack[:len(stack)-1]
			continue
		}
		side := p.rivals[0].side
		next := goal{p.move.states[side], p.rivals[0].states[side]}
		if f, known := x.known[next]; !known {
			stack = append(stack, x.plan(next))
		} else if err := x.addConjunct(p, f); err != nil {
			return nil, err
		}
	}
	return x.known[root].formula, nil
}

// tooLarge says when to give up. Without full rounds that is soon, since more
// of them or a trace would give a far smaller witness.
func (x *explainer) tooLarge(root goal, e extent) bool {
	if x.parting(root.yes, root.no)-1 <= x.history.full {
		return e.bushiness() > maxBushiness
	}
	return e.bushiness() > maxPruned+x.budget>>12 || x.effort.Work+x.evaluator.Work > 1<<20+16*x.budget
}

// addConjunct adds the formula for the first rival, and drops the rivals that
// it rules out.
func (x *explainer) addConjunct(p *plan, m measured) error {
	f := m.formula
	p.size, p.depth = p.size+m.size, max(p.depth, m.depth)
	first := p.rivals[0]
	side := first.side
	p.conjuncts[side] = append(p.conjuncts[side], f)
	block, full := x.blockAfter(first.parting, first.states[side]), first.parting <= x.history.full
	p.rivals = slices.DeleteFunc(p.rivals, func(r rival) bool {
		return r.states[side] == first.states[side] || full && x.blockAfter(first.parting, r.states[side]) == block
	})
	if len(p.rivals) == 0 || x.evaluator.Work > 16*x.budget {
		return nil
	}
	states := make([]State, len(p.rivals))
	for i, r := range p.rivals {
		states[i] = r.states[side]
	}
	holds, err := x.evaluator.holds(f, states...)
	if err != nil {
		return err
	}
	p.rivals = keepWhere(p.rivals, holds)
	return nil
}

func keepWhere[T any](items []T, wanted []bool) []T {
	kept := items[:0]
	for i, item := range items {
		if wanted[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func (x *explainer) formula(p *plan) *Formula {
	f := &Formula{Op: x.modality, Label: x.labels[p.move.label], Args: []*Formula{conjunction(p.conjuncts[0])}}
	if x.modality == BranchingDiamond {
		f.Args = append(f.Args, conjunction(p.conjuncts[1]))
	}
	if p.negated {
		return &Formula{Op: Not, Args: []*Formula{f}}
	}
	return f
}

func conjunction(conjuncts []*Formula) *Formula {
	if len(conjuncts) == 1 {
		return conjuncts[0]
	}
	return &Formula{Op: And, Args: conjuncts}
}

// plan picks the unmatched move that has the fewest rivals.
func (x *explainer) plan(g goal) *plan {
	round := x.parting(g.yes, g.no) - 1
	sides := [2][]move{x.sortedMoves(g.yes, round), x.sortedMoves(g.no, round)}
	var best *plan
	var rivals []move
	for i, moves := range sides {
		others := sides[1-i]
		for _, m := range moves {
			if _, matched := slices.BinarySearchFunc(others, m, compareMoves); matched {
				continue
			}
			if same := withLabel(others, m.label); best == nil || len(same) < len(rivals) {
				best, rivals = &plan{goal: g, negated: i == 1, move: m}, same
			}
		}
	}
	for _, m := range rivals {
		r := rival{move: m, parting: x.parting(best.move.states[0], m.states[0])}
		if m.states[1] != none {
			if before := x.parting(best.move.states[1], m.states[1]); before < r.parting {
				r.side, r.parting = 1, before
			}
		}
		best.rivals = append(best.rivals, r)
	}
	// The formula for the closest rival tends to rule out others as well.
	slices.SortStableFunc(best.rivals, func(a, b rival) int { return cmp.Compare(b.parting, a.parting) })
	return best
}

func compareMoves(a, b move) int {
	if a.label != b.label {
		return cmp.Compare(a.label, b.label)
	}
	return cmp.Compare(a.blocks, b.blocks)
}

// sortedMoves returns the moves of s. If the round was full, one stands for all
// that it left alike.
func (x *explainer) sortedMoves(s State, round int32) []move {
	moves := x.moves(s)
	for i := range moves {
		m := &moves[i]
		m.blocks = uint64(x.blockAfter(round, m.states[0])) << 32
		if m.states[1] != none {
			m.blocks |= uint64(x.blockAfter(round, m.states[1]))
		}
	}
	slices.SortFunc(moves, compareMoves)
	if round > x.history.full {
		return moves
	}
	return slices.CompactFunc(moves, func(a, b move) bool { return compareMoves(a, b) == 0 })
}

func withLabel(sorted []move, label Label) []move {
	order := func(m move, l Label) int { return cmp.Compare(m.label, l) }
	begin, _ := slices.BinarySearchFunc(sorted, label, order)
	end, _ := slices.BinarySearchFunc(sorted, label+1, order)
	return sorted[begin:end]
}

func (x *explainer) moves(s State) []move {
	var moves []move
	x.set.reset(s)
	if x.modality != Diamond {
		x.effort.Work += x.set.closeSilently(x.graph)
	}
	var unfinished []Transition
	for _, from := range x.set.members {
		before := State(none)
		if x.modality == BranchingDiamond {
			before = from
		}
		if x.modality != Diamond {
			moves = append(moves, move{label: Tau, states: [2]State{from, before}})
		}
		for _, t := range x.graph.from(from) {
			if x.modality != WeakDiamond {
				moves = append(moves, move{label: t.Label, states: [2]State{t.To, before}})
			} else if t.Label != Tau {
				unfinished = append(unfinished, t)
			}
		}
	}
	slices.SortFunc(unfinished, byLabel)
	for len(unfinished) > 0 {
		n := firstRun(unfinished)
		x.set.clear()
		for _, t := range unfinished[:n] {
			x.set.add(t.To)
		}
		x.effort.Work += x.set.closeSilently(x.graph)
		for _, to := range x.set.members {
			moves = append(moves, move{label: unfinished[0].Label, states: [2]State{to, none}})
		}
		unfinished = unfinished[n:]
	}
	return moves
}
