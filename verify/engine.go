package verify

import (
	"fmt"
	"slices"

	"thornx/internal/explore/space"
)

// consult has the engine compare the sides, at increasing depths from the
// greatest that is cheap. Its answer is about finite systems, so it becomes a
// verdict under the same conditions as one of our own: a difference needs a
// checked witness, and agreement must not rest on a cap.
func (e *comparison) consult() (finding, error) {
	c, p := e.checker, e.problem
	bounds := c.Bounds
	bounds.Instance, bounds.Assignment = p.Instance.Equations(), &p.Instance
	for bounds.Depth > 1 {
		if plan, err := c.family.Plan(space.Bounds(bounds)); err != nil {
			return finding{}, err
		} else if plan.Small() {
			break
		}
		bounds.Depth = min(bounds.Depth-1, 2*DefaultDepth)
	}
	agreed := finding{StepResult: StepResult{Method: Exploration}}
	for ; bounds.Depth <= c.Depth; bounds.Depth++ {
		same, err := c.Engine.Bisimilar(c.ctx, c.model, c.step, bounds)
		if c.ctx.Err() != nil {
			agreed.explain(fmt.Sprintf("the tools were ended at depth %d, at the time limit of %v", bounds.Depth, c.Timeout), TimeLimit)
			return agreed, nil //nolint:nilerr // Running out of time is a verdict, not a failure.
		} else if err != nil {
			return finding{}, err
		}
		plan, err := c.family.Plan(space.Bounds(bounds))
		if err != nil {
			return finding{}, err
		}
		if capped := c.meetsCap(plan); capped || !same {
			return e.seekWitness(capped)
		}
		agreed.Depth, agreed.Values = bounds.Depth, plan.U.Texts(plan.Systems[0].Observer.Values)
	}
	if f, err := c.firstOf(e.exhaust(c.States)); f.settled() || err != nil {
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

// meetsCap reports whether a system of the plan meets an inexact limit, or may.
func (c *checker) meetsCap(plan *space.Plan) bool {
	return slices.ContainsFunc(plan.Systems, func(s *space.System) bool {
		if reach := s.Reach(); reach != space.MayBeReached {
			return reach == space.Reached
		}
		g := space.NewGraph(s)
		return g.Explore(c.ctx, c.States, nil) != nil || g.Capped
	})
}
