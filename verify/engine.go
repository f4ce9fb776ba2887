package verify

import (
	"fmt"
	"slices"

	"thornx/internal/space"
)

// consult has the engine compare the sides. Its answer is about finite systems,
// so it becomes a verdict under the same conditions as one of our own: a
// difference needs a checked witness, and agreement must not rest on a cap.
func (c *checker) consult(p *space.Problem) (finding, error) {
	bounds := c.Bounds
	bounds.Instance = p.Equations
	same, err := c.Engine.Bisimilar(c.ctx, c.model, c.step, bounds)
	doubt := finding{StepResult: StepResult{Method: Exploration}, doubtful: true}
	if c.ctx.Err() != nil {
		doubt.Reason = fmt.Sprintf("the tools were ended at the time limit of %v; raise --timeout, or lower --depth", c.Timeout)
		return doubt, nil //nolint:nilerr // Running out of time is a verdict, not a failure.
	} else if err != nil {
		return finding{}, err
	}
	plan, e := c.family.Plan(space.Bounds(bounds)), c.newExplorer(p)
	capped := c.meetsCap(plan)
	if same && !capped {
		if f, err := c.firstOf(p, e.exhaust(c.States)); f.settled() || err != nil {
			return f, err
		}
		return finding{StepResult: StepResult{Method: Exploration, Depth: c.Depth, Values: plan.U.Texts(plan.Systems[0].Observer.Values)}}, nil
	}
	if f, err := c.firstOf(p, e.deepen(briefStates), e.slices, e.deepen(c.States), e.exhaust(c.States)); f.Witness != nil || err != nil {
		return f, err
	}
	doubt.Reason = "the tools found a difference, but no witness was found within the limits; raise --max-states or --timeout"
	if capped {
		doubt.Reason = "the answer of the tools rests on a cap that is not known to be exact, and no witness was found; try a larger --cap, or --engine builtin for a proof"
	}
	return doubt, nil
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
