package lts

import (
	"context"
	"slices"
)

// Holds reports whether f holds of the start state of l, which must be valid.
func (f *Formula) Holds(l *LTS) bool {
	// Only a cancelled context could make this fail.
	holds, _ := newEvaluator(context.Background(), l.graph(), l.Labels).holds(f, l.Start)
	return holds[0]
}

// An evaluator first works downwards through a formula to find the states at
// which each subformula matters, and then upwards to decide it there. So it
// needs no recursion, and looks only at the states that the formula can reach.
type evaluator struct {
	meter
	graph            *graph
	labels           []string
	silentTo         adjacency // made on first use
	before, after    *stateSet // the states around a modality's step
	wanted, achieved *stateSet
}

// A question asks at which of some states a subformula holds.
type question struct {
	formula *Formula
	args    []*question
	waiting int // for how many of the formulas above it
	states  []State
	answer  []State
}

func newEvaluator(ctx context.Context, g *graph, labels []string) *evaluator {
	n := g.states()
	return &evaluator{
		meter: meter{ctx: ctx}, graph: g, labels: labels,
		before: newStateSet(n), after: newStateSet(n), wanted: newStateSet(n), achieved: newStateSet(n),
	}
}

// holds decides f at each of the states.
func (e *evaluator) holds(f *Formula, states ...State) ([]bool, error) {
	holds := make([]bool, len(states))
	if _, isTrace := f.Trace(); isTrace && len(states) == 1 {
		var err error
		holds[0], err = e.follow(f, states[0])
		return holds, err
	}
	root := questions(f)
	root.states = states
	order := []*question{root}
	for i := 0; i < len(order); i++ {
		q := order[i]
		e.explore(q.formula, q.states)
		q.states = append(q.states[:0:0], e.wanted.members...)
		for j, arg := range q.args {
			arg.states = append(arg.states, e.subjects(q.formula, j).members...)
			if arg.waiting--; arg.waiting == 0 {
				order = append(order, arg)
			}
		}
		if err := e.spend(8 + len(q.states)); err != nil {
			return nil, err
		}
	}
	for _, q := range slices.Backward(order) {
		e.answer(q)
		if err := e.spend(len(q.states)); err != nil {
			return nil, err
		}
	}
	e.achieved.reset(root.answer...)
	for i, s := range states {
		holds[i] = e.achieved.has[s]
	}
	return holds, nil
}

// subjects returns the states that an argument of f speaks of, once f is explored.
func (e *evaluator) subjects(f *Formula, arg int) *stateSet {
	if f.Op == And || f.Op == Not || arg > 0 {
		return e.before
	}
	return e.after
}

// follow decides a trace without remembering the states on the way.
func (e *evaluator) follow(f *Formula, start State) (bool, error) {
	e.after.reset(start)
	for ; !f.isTrue(); f = f.Args[0] {
		e.explore(f, e.after.members)
		if err := e.spend(1); err != nil {
			return false, err
		}
	}
	return len(e.after.members) > 0, nil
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

// explore sets wanted to the states, and before and after to the states around
// the step that f takes from them.
func (e *evaluator) explore(f *Formula, states []State) {
	e.wanted.reset(states...)
	e.before.reset(states...)
	e.after.clear()
	if f.Op == And || f.Op == Not {
		return
	}
	if f.Op != Diamond {
		e.work += e.before.closeSilently(e.graph)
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
		e.work += len(e.graph.from(s))
	}
	if f.Op == WeakDiamond {
		e.work += e.after.closeSilently(e.graph)
	}
}

func mayStay(modality *Formula) bool { return modality.Op != Diamond && modality.Label == tauText }

// answer decides a question whose arguments have been decided.
func (e *evaluator) answer(q *question) {
	f := q.formula
	if f.Op == And || f.Op == Not {
		q.answer = slices.Clone(q.states)
		for _, arg := range q.args {
			q.answer = e.filter(q.answer, arg.answer, f.Op == And)
		}
		return
	}
	e.explore(f, q.states)
	e.achieved.reset(q.args[0].answer...)
	if f.Op == WeakDiamond {
		e.spreadBack(e.after)
	}
	var sources []State
	for _, s := range e.before.members {
		if mayStay(f) && e.achieved.has[s] || slices.ContainsFunc(e.graph.from(s), func(t Transition) bool {
			return e.achieved.has[t.To] && e.labels[t.Label] == f.Label
		}) {
			sources = append(sources, s)
		}
	}
	if f.Op == BranchingDiamond {
		sources = e.filter(sources, q.args[1].answer, true)
	}
	e.achieved.reset(sources...)
	if f.Op != Diamond {
		e.spreadBack(e.before)
	}
	for _, s := range q.states {
		if e.achieved.has[s] {
			q.answer = append(q.answer, s)
		}
	}
}

// filter keeps the states that are among the others, or those that are not.
func (e *evaluator) filter(states, others []State, among bool) []State {
	e.achieved.reset(others...)
	e.work += len(others)
	return slices.DeleteFunc(states, func(s State) bool { return e.achieved.has[s] != among })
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
			e.work++
		}
	}
}
