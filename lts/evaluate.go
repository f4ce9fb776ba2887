package lts

import (
	"context"
	"math"
	"slices"

	"thornx/internal/base/budget"
)

// Holds reports whether f holds of the start state of l, which must be valid.
func (f *Formula) Holds(l *LTS) bool {
	e := newEvaluator(context.Background(), l.graph(), l.Labels)
	// With no limit on time or memory, it cannot fail.
	e.maxBytes = math.MaxInt
	holds, _ := e.holds(f, l.Start)
	return holds[0]
}

// An evaluator first works downwards through a formula to find the states at
// which each subformula matters, and then upwards to decide it there. So it
// needs no recursion, and looks only at the states that the formula can reach.
type evaluator struct {
	budget.Share
	graph            *graph
	labels           []string
	silentTo         adjacency[State]    // made on first use
	incoming         adjacency[stepBack] // likewise
	before, after    *stateSet           // the states around a modality's step
	wanted, achieved *stateSet
	// maxBytes bounds the questions' states, and so their answers too.
	maxBytes int
}

// A question asks at which of some states a subformula holds.
type question struct {
	formula *Formula
	args    []*question
	waiting int         // for how many of the formulas above it
	asked   []frozenSet // by each of those formulas
	answer  frozenSet
}

func newEvaluator(ctx context.Context, g *graph, labels []string) *evaluator {
	n := g.states()
	return &evaluator{
		Share: budget.Meter(ctx), graph: g, labels: labels, maxBytes: 1 << 29,
		before: newStateSet(n), after: newStateSet(n), wanted: newStateSet(n), achieved: newStateSet(n),
	}
}

// holds decides f at each of the states.
func (e *evaluator) holds(f *Formula, states ...State) ([]bool, error) {
	if len(states) != 1 {
		return e.decide(f, states)
	}
	// Leading diamonds need no record of the states on the way.
	e.after.reset(states...)
	for ; f.Op == Diamond || f.Op == WeakDiamond; f = f.Args[0] {
		e.explore(f, e.after.members)
		if err := e.Spend(1); err != nil {
			return nil, err
		}
	}
	holds, err := e.decide(f, slices.Clone(e.after.members))
	return []bool{slices.Contains(holds, true)}, err
}

func (e *evaluator) decide(f *Formula, states []State) ([]bool, error) {
	root, err := e.ask(f, states)
	if err != nil {
		return nil, err
	}
	e.achieved.thaw(root.answer)
	holds := make([]bool, len(states))
	for i, s := range states {
		holds[i] = e.achieved.has[s]
	}
	return holds, nil
}

// ask answers the question of f at the states, and all below it.
func (e *evaluator) ask(f *Formula, states []State) (*question, error) {
	root := questions(f)
	root.asked = []frozenSet{{list: states}}
	order, bytes := []*question{root}, 0
	for i := 0; i < len(order); i++ {
		q := order[i]
		e.wanted.thaw(q.asked...)
		e.explore(q.formula, e.wanted.members)
		for j, arg := range q.args {
			asked := e.subjects(q.formula, j).freeze()
			arg.asked, bytes = append(arg.asked, asked), bytes+4*(len(asked.list)+len(asked.bits))
			if arg.waiting--; arg.waiting == 0 {
				order = append(order, arg)
			}
		}
		if bytes > e.maxBytes {
			return nil, ErrWitnessTooLarge
		}
		if err := e.Spend(8 + len(e.wanted.members)); err != nil {
			return nil, err
		}
	}
	for _, q := range slices.Backward(order) {
		e.answer(q)
		if err := e.Spend(1 + len(e.wanted.members)); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// subjects returns the states that an argument of f speaks of, once f is explored.
func (e *evaluator) subjects(f *Formula, arg int) *stateSet {
	if f.Op == And || f.Op == Not || arg > 0 {
		return e.before
	}
	return e.after
}

// questions makes one question of each distinct subformula.
func questions(f *Formula) *question {
	root := &question{formula: f}
	known := map[*Formula]*question{f: root}
	for stack := []*question{root}; len(stack) > 0; {
		q := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, sub := range q.formula.Args {
			arg := known[sub]
			if arg == nil {
				arg = &question{formula: sub}
				known[sub] = arg
				stack = append(stack, arg)
			}
			arg.waiting++
			q.args = append(q.args, arg)
		}
	}
	return root
}

// explore sets before and after to the states around the step that f takes from
// some states.
func (e *evaluator) explore(f *Formula, states []State) {
	e.before.reset(states...)
	e.after.clear()
	if f.Op == And || f.Op == Not {
		return
	}
	if f.Op == PathDiamond {
		e.explorePath(f.Path)
		return
	}
	if f.Op != Diamond {
		e.Work += e.before.closeSilently(e.graph)
	}
	for _, s := range e.before.members {
		if mayStay(f) {
			e.after.add(s)
		}
		for _, t := range e.graph.from(s) {
			if e.labels[t.Label] == f.Label {
				e.after.add(t.To)
			}
		}
		e.Work += len(e.graph.from(s))
	}
	if f.Op == WeakDiamond {
		e.Work += e.after.closeSilently(e.graph)
	}
}

func mayStay(modality *Formula) bool { return modality.Op != Diamond && modality.Label == tauText }

// answer decides a question whose arguments have been decided.
func (e *evaluator) answer(q *question) {
	e.wanted.thaw(q.asked...)
	if op := q.formula.Op; op == And || op == Not {
		for _, arg := range q.args {
			e.achieved.thaw(arg.answer)
			e.Work += len(e.achieved.members)
			e.wanted.keep(func(s State) bool { return e.achieved.has[s] == (op == And) })
		}
	} else {
		e.achieveModality(q)
		e.wanted.keep(func(s State) bool { return e.achieved.has[s] })
	}
	q.answer = e.wanted.freeze()
}

// achieveModality sets achieved to states of which a modality holds, among them
// all the wanted ones of which it does.
func (e *evaluator) achieveModality(q *question) {
	f := q.formula
	if e.achieved.thaw(q.args[0].answer); f.Op == PathDiamond {
		e.achievePath(f.Path)
		return
	}
	e.explore(f, e.wanted.members)
	if f.Op == WeakDiamond {
		e.spreadBack(e.after)
	}
	sources := e.after
	sources.clear()
	for _, s := range e.before.members {
		if mayStay(f) && e.achieved.has[s] || slices.ContainsFunc(e.graph.from(s), func(t Transition) bool {
			return e.achieved.has[t.To] && e.labels[t.Label] == f.Label
		}) {
			sources.add(s)
		}
	}
	if f.Op == BranchingDiamond {
		e.achieved.thaw(q.args[1].answer)
		sources.keep(func(s State) bool { return e.achieved.has[s] })
	}
	e.achieved.reset(sources.members...)
	if f.Op != Diamond {
		e.spreadBack(e.before)
	}
}

// spreadBack adds to achieved the states of a region that reach it silently.
func (e *evaluator) spreadBack(region *stateSet) {
	if e.silentTo.first == nil {
		e.silentTo = e.graph.predecessors(silent)
	}
	for i := 0; i < len(e.achieved.members); i++ {
		for _, s := range e.silentTo.of(e.achieved.members[i]) {
			if region.has[s] {
				e.achieved.add(s)
			}
			e.Work++
		}
	}
}
