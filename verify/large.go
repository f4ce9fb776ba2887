package verify

import (
	"context"
	"fmt"

	"thornx/internal/explore/space"
	"thornx/internal/prove"
	"thornx/internal/prove/sums"
	"thornx/model"
)

// checkLarge tries the one method that copies nothing of the terms, on a step that
// is too large for any other. Unless that proves it, it returns tooLarge.
func checkLarge(ctx context.Context, m *model.Model, step model.Step, opts Options, tooLarge error) (StepResult, error) {
	if opts.Brief || opts.Engine != nil || step.Relation.IsNegated() {
		return StepResult{}, tooLarge
	}
	family, err := space.LargeFamily(m, step)
	if err != nil {
		return StepResult{}, err
	}
	if family.HasVariables() {
		return StepResult{}, tooLarge
	}
	c := &checker{ctx: ctx, model: m, step: step, family: family, Options: opts}
	defer c.startClock()()
	var first finding
	var cases []Instance
	for given := range family.Cases(false) {
		e := c.newComparison(given.Schema())
		task := e.task(prove.Quick)
		task.Provers = []prove.Prover{sums.Prover{Early: true}, sums.Prover{}}
		f, err := e.accept(task.Any(c.ctx).Certificate)
		switch {
		case ctx.Err() != nil:
			return StepResult{}, ctx.Err()
		case !f.settled() && c.ctx.Err() != nil:
			f = finding{StepResult: StepResult{Method: Exploration}, doubtful: true}
			f.explain(fmt.Sprintf("the time limit of %v was reached", opts.Timeout), TimeLimit)
			return c.verdict(f), nil
		case err != nil:
			return StepResult{}, err
		case !f.settled() || len(cases) == mostCases:
			return StepResult{}, tooLarge
		case cases == nil:
			first = f
		}
		cases = append(cases, f.Instance)
	}
	if len(cases) > 1 {
		first.Instances = cases
	}
	return c.verdict(first), nil
}
