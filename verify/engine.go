package verify

import (
	"fmt"
	"slices"

	fitting "thornx/internal/explore/fit"
	"thornx/internal/explore/space"
)

// consult has the engine compare the sides, at increasing depths from the
// greatest that is cheap. Its answer is about finite systems, so it becomes a
// verdict under the same conditions as one of our own: a difference needs a
// checked witness, and agreement must not rest on a cap.
func (e *comparison) consult() (finding, error) {
	ask := e.Engine.Bisimilar
	agreed := finding{StepResult: StepResult{Method: Exploration}}
	if engine, ok := e.Engine.(RefinementEngine); ok && e.step.Relation.IsRefinement() {
		ask = engine.Refines
	} else if e.step.Relation.IsRefinement() {
		agreed.explain("this engine cannot be asked about refinement")
		return agreed, nil
	}
	bounds, p := e.Bounds, e.problem.Fork()
	bounds.Instance, bounds.Assignment, bounds.Observe = p.Instance.Equations(), &p.Instance, nil
	planned := func() *space.Plan { return p.Plan(p.Choose(space.Bounds(bounds))) }
	plan := planned()
	for bounds.Depth > 1 && plan.Stops() && !fitting.Quick(e.ctx, plan, e.step.Relation) {
		bounds.Depth = min(bounds.Depth-1, 2*DefaultDepth)
		plan = planned()
	}
	for {
		related, err := ask(e.ctx, e.model, e.step, bounds)
		if e.ctx.Err() != nil {
			agreed.explain(fmt.Sprintf("the tools were ended at depth %d, at the time limit of %v", bounds.Depth, e.Timeout), TimeLimit)
			return agreed, nil //nolint:nilerr // Running out of time is a verdict, not a failure.
		} else if err != nil {
			return finding{}, err
		}
		if capped := e.restsOnCap(plan, related); capped || !related {
			return e.seekWitness(capped)
		}
		agreed.Depth, agreed.Values = bounds.Depth, plan.U.Texts(plan.Choice.Values)
		if bounds.Depth++; bounds.Depth > e.Depth || !plan.Stops() {
			break
		}
		plan = planned()
	}
	if f, err := e.firstOf(e.exhaust(e.States)); f.settled() || err != nil {
		return f, err
	}
	return agreed, nil
}

func (e *comparison) seekWitness(capped bool) (finding, error) {
	if f, err := e.firstOf(e.deepen(briefStates), e.slices, e.deepen(e.States), e.exhaust(e.States)); f.Witness != nil || err != nil {
		return f, err
	}
	f := finding{StepResult: StepResult{Method: Exploration}, doubtful: true}
	if capped {
		f.explain("the answer of the tools rests on a cap that is not known to be exact, and no witness was found; the built-in engine may find a proof", CapLimit)
	}
	f.explain("the tools found a difference, but no witness was found within the limits", StatesLimit, TimeLimit)
	return f, nil
}

// restsOnCap reports whether an inexact limit may be the cause of an answer.
func (c *checker) restsOnCap(plan *space.Plan, related bool) bool {
	return slices.ContainsFunc(plan.Blamable(related), func(side int) bool {
		s := plan.Systems[side]
		if reach := s.Reach(); reach != space.MayBeReached {
			return reach == space.Reached
		}
		g, err := s.Generate(c.ctx, space.Limits{States: c.States})
		return err != nil || g.Capped
	})
}
