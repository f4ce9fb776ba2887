// Package fit chooses the bounds that a user has left open, so that the tools of
// mCRL2 answer in seconds and their answer means something.
//
// A known witness gives the depth, values and channels. Without one, the observer
// gives up channels and then depth until the estimated time is within a budget.
// The estimate comes from generating the LTS, which takes a fortieth of that time.
// Last, a cap is chosen that does not turn a known answer round. No choice depends
// on the speed of the machine.
package fit

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"thornx/internal/explore/assign"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
	"thornx/model"
)

// Evidence is what a check has shown of two terms, before any negation.
type Evidence struct {
	// Related says that there is a proof.
	Related bool
	// Differ says that there is a witness, even if the bounds hide it.
	Differ bool
	// Witness, unless nil, holds of one side only, and Names has the names in its actions.
	Witness *lts.Formula
	Names   []string
	// Side is the one of which it holds.
	Side int
	// Inputs has the values that it takes in, as they are written.
	Inputs map[string]bool
	// Rest is the part of a property that fails at the end of the witness, unless the run itself is at fault.
	Rest model.Formula
}

// An Origin says where the bounds of a plan come from.
type Origin uint8

const (
	// AsGiven bounds are the user's, or the defaults.
	AsGiven Origin = iota
	// FromWitness bounds are just enough to show a difference.
	FromWitness
	// Narrowed bounds are below the defaults, which the tools would take too long on.
	Narrowed
)

// A Result is a plan with the reason for its bounds.
type Result struct {
	*plan.Plan
	Origin Origin
	// Evidence lacks a witness that the given bounds hide.
	Evidence Evidence
	// Questions settle the step, if the plan is of one.
	Questions []Question
	// Unsure says that the user has not chosen these bounds, and that they may take the tools too long all the same.
	Unsure bool
	// Data is nil unless the specification has data.
	Data *Data

	// trial is nil unless the plan is known to be within the budget.
	trial *trial
	// Without a trial, reach takes a search, which is made once.
	searched [2]sync.Once
	reach    [2]stategraph.Reach
}

// Reach says whether a system of the plan meets an inexact limit.
func (r *Result) Reach(side int) stategraph.Reach {
	switch {
	case r.trial == nil && r.Data != nil && r.Data.Limits[side].Cap > 0:
		return stategraph.Reached
	case r.trial == nil && r.Data != nil:
		return stategraph.NeverReached
	case r.trial == nil:
		r.searched[side].Do(func() { r.reach[side] = stategraph.Probe(r.Systems[side]) })
		return r.reach[side]
	case r.trial.sides[side].Capped:
		return stategraph.Reached
	}
	return stategraph.NeverReached
}

// hopeless is the estimate, in seconds, past which a user deserves a warning.
const hopeless = 10 * allowance

// Hopeless reports whether the tools are likely to need minutes, or more.
func (r *Result) Hopeless(ctx context.Context) (bool, error) {
	if r.trial != nil || r.Infinite {
		return false, nil
	}
	if r.Data != nil {
		f := &fitter{ctx: ctx, problem: r.Problem, planner: plan.Planner{Problem: r.Problem}, questions: r.Questions}
		longer, err := f.attemptData(rung{choice: r.Choice, inputs: r.Data.Inputs}, hopeless)
		return err == nil && longer.trial == nil, err
	}
	t, err := try(ctx, r.Plan, r.Questions, hopeless)
	return t == nil, err
}

// A fitter tries choices for one problem.
type fitter struct {
	Subject
	ctx       context.Context
	problem   *space.Problem
	planner   plan.Planner
	bounds    plan.Bounds
	questions []Question
}

// Given takes the bounds as they are, with the defaults for those that b leaves open.
func Given(ctx context.Context, s Subject, b plan.Bounds) (*Result, error) {
	p, err := assign.Chosen(s.Family, b.Assignment, b.Instance)
	if err == nil {
		err = p.CheckObserved(b.Observe)
	}
	if err != nil {
		return nil, err
	}
	f := &fitter{Subject: s, ctx: ctx, problem: p, planner: plan.Planner{Problem: p}, bounds: b, questions: Questions(s.Relation, Evidence{})}
	if !s.HasData(p) {
		return f.result(plan.Choose(p, b)), nil
	}
	f.bounds.Depth = cmp.Or(b.Depth, plan.DefaultDepth)
	return f.planData()
}

// Plan fits the bounds that b leaves open. With a depth in b, the observer keeps
// that depth and all its channels.
func Plan(ctx context.Context, s Subject, b plan.Bounds) (*Result, error) {
	p, err := assign.Chosen(s.Family, b.Assignment, b.Instance)
	if err != nil {
		return nil, err
	}
	if !s.showsWithin(p, b) {
		s.Witness = nil
	}
	f := &fitter{Subject: s, ctx: ctx, problem: p, planner: plan.Planner{Problem: p}, bounds: b, questions: Questions(s.Relation, s.Evidence)}
	if s.HasData(p) {
		r, err := f.planData()
		if err == nil {
			r.Unsure = b.Depth == 0 || !r.Stops()
		}
		return r, err
	}
	choice, origin := f.start()
	if b.Depth == system.Unbounded || b.Depth != 0 && !p.Weak() {
		return f.result(choice), nil
	}
	r, err := f.attempt(choice)
	if err == nil && r.trial == nil && origin == AsGiven && b.Depth == 0 {
		r, err = f.narrow(r)
	} else if err == nil {
		r.Origin = origin
	}
	if err != nil {
		return nil, err
	}
	if r.Unsure = r.trial == nil && b.Depth == 0; r.trial == nil || b.Cap != 0 {
		return r, nil
	}
	return f.chooseCap(r)
}

// showsWithin reports whether there is a witness that the given bounds leave room for.
func (e Evidence) showsWithin(p *space.Problem, b plan.Bounds) bool {
	unobserved := func(c calculus.Name) bool { return len(b.Observe) > 0 && !slices.Contains(b.Observe, p.U.Text(c)) }
	return e.Witness != nil && !slices.ContainsFunc(p.ChannelsNamed(e.Names), unobserved) &&
		(b.Depth <= 0 || modalDepth(e.Witness, p.Weak(), map[*lts.Formula]int{}) <= b.Depth)
}

// start returns the first choice to try: the user's, with what a witness needs.
func (f *fitter) start() (plan.Choice, Origin) {
	p, b := f.problem, f.bounds
	choice := plan.Choose(p, b)
	if f.Witness == nil {
		return choice, AsGiven
	}
	if values := plan.SendableWith(p, f.Names); b.Values == 0 && (b.Depth == 0 || len(values) > len(choice.Values)) {
		choice.Values = values
	}
	if b.Depth != 0 {
		return choice, AsGiven
	}
	choice.Depth, choice.Stop = max(modalDepth(f.Witness, p.Weak(), map[*lts.Formula]int{}), 1), plan.Always
	if choice.Channels == nil {
		choice.Channels = p.ChannelsNamed(f.Names)
	}
	return choice, FromWitness
}

// modalDepth counts the nested actions of a formula that an observer would count.
func modalDepth(f *lts.Formula, weak bool, known map[*lts.Formula]int) int {
	depth, ok := known[f]
	if ok {
		return depth
	}
	for _, arg := range f.Args {
		depth = max(depth, modalDepth(arg, weak, known))
	}
	if f.Op != lts.And && f.Op != lts.Not && (!weak || f.Label != "tau") {
		depth++
	}
	known[f] = depth
	return depth
}

func (f *fitter) result(choice plan.Choice) *Result {
	return &Result{Plan: f.planner.Plan(choice), Evidence: f.Evidence, Questions: f.questions}
}

// attempt makes the plan for a choice, and reduces it if it is over the budget as it stands.
func (f *fitter) attempt(choice plan.Choice) (*Result, error) {
	r := f.result(choice)
	var err error
	if r.trial, err = try(f.ctx, r.Plan, f.questions, allowance); r.trial != nil || err != nil {
		return r, err
	}
	unreduced := func(s *system.System) bool { return s.Net != nil && s.Net.Image == nil }
	if choice.Reduce || !f.problem.Weak() || !r.Stops() || !slices.ContainsFunc(r.Systems, unreduced) {
		return r, nil
	}
	choice.Reduce = true
	return f.attempt(choice)
}

// chooseCap looks for a cap with which the answer is the known one. If there is none, r stays.
func (f *fitter) chooseCap(r *Result) (*Result, error) {
	if !f.Related && f.Witness == nil || !slices.ContainsFunc(r.trial.sides, func(g stategraph.Generated) bool { return g.Capped }) {
		return r, nil
	}
	candidate, choice := r, r.Choice
	for choice.Cap = choice.Depth + 1; candidate.trial != nil; {
		if agrees, err := f.agrees(candidate.trial); agrees || err != nil {
			candidate.Origin = r.Origin
			return candidate, err
		}
		if choice.Cap *= 2; choice.Cap > largestCap {
			break
		}
		var err error
		if candidate, err = f.attempt(choice); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// largestCap ends the search for a cap where none will do.
const largestCap = 128

func (f *fitter) agrees(t *trial) (bool, error) {
	left, right := t.sides[0].LTS, t.sides[1].LTS
	switch {
	case f.Witness != nil && f.Relation.IsRefinement():
		return f.Witness.Holds(left) && !f.Witness.Holds(right), nil
	case f.Witness != nil:
		return f.Witness.Holds(left) != f.Witness.Holds(right), nil
	case f.Relation.IsRefinement():
		d, err := lts.ComparePreorder(f.ctx, left, right, lts.WeakTraceInclusion, lts.PreorderOptions{})
		return d == nil && err == nil, f.ctx.Err()
	}
	return equivalent(f.ctx, left, right, lts.Weak)
}
