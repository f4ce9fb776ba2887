package verify

import (
	"context"
	"fmt"
	"slices"

	fitting "thornx/internal/explore/fit"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/stategraph"
	"thornx/model"
)

// A question asks an engine whether a step holds, before any negation, and whether the bounds leave that open.
type question func(context.Context, *model.Model, model.Step, Bounds) (holds, sure bool, err error)

// question returns how to ask the engine about the step, or nil if there is no way.
func (c *checker) question() question {
	related := c.Engine.Bisimilar
	switch relation := c.step.Relation; {
	case relation.IsProperty():
		if engine, ok := c.Engine.(PropertyEngine); ok {
			return engine.Satisfies
		}
		return nil
	case relation.IsRefinement():
		engine, ok := c.Engine.(RefinementEngine)
		if !ok {
			return nil
		}
		related = engine.Refines
	}
	return func(ctx context.Context, m *model.Model, step model.Step, bounds Bounds) (holds, sure bool, err error) {
		holds, err = related(ctx, m, step, bounds)
		return holds, !holds, err
	}
}

// consult asks the engine at increasing depths from the greatest that is cheap. Its answer
// is about finite systems, so it becomes a verdict under the same conditions as one of
// our own: a difference needs a checked witness, and agreement must not rest on a cap.
func (e *comparison) consult() (finding, error) {
	ask, property := e.question(), e.step.Relation.IsProperty()
	agreed := finding{StepResult: StepResult{Method: Exploration}}
	if ask == nil {
		agreed.explain("this engine cannot be asked about " + map[bool]string{false: "refinement", true: "properties"}[property])
		return agreed, nil
	}
	bounds, subject := e.Bounds, fitting.Subject{Family: e.family, Relation: e.step.Relation, Formula: e.step.Formula}
	bounds.Instance, bounds.Assignment, bounds.Observe = e.problem.Instance.Equations(), &e.problem.Instance, nil
	if e.goesDeeper && subject.HasData(e.problem) {
		// A protocol with data takes several actions for one round.
		bounds.Depth = 2 * DefaultDepth
	}
	fitted, err := fitting.Given(e.ctx, subject, plan.Bounds(bounds))
	for err == nil && bounds.Depth > 1 && fitted.Stops() && !fitted.Quick(e.ctx) {
		bounds.Depth = min(bounds.Depth-1, 2*DefaultDepth)
		fitted, err = fitting.Given(e.ctx, subject, plan.Bounds(bounds))
	}
	for holds, sure := false, false; ; fitted, err = fitting.Given(e.ctx, subject, plan.Bounds(bounds)) {
		if err == nil {
			holds, sure, err = ask(e.ctx, e.model, e.step, bounds)
		}
		if e.ctx.Err() != nil {
			agreed.explain(fmt.Sprintf("the tools were ended at depth %d, at the time limit of %v", bounds.Depth, e.Timeout), TimeLimit)
			return agreed, nil //nolint:nilerr // Running out of time is a verdict, not a failure.
		} else if err != nil {
			return finding{}, err
		}
		if property && sure {
			return e.confirmProperty(holds)
		}
		if capped := e.restsOnCap(fitted, holds); property && capped {
			agreed.doubtful = true
			agreed.explain("the formula holds as far as the tools looked, but they met a cap", CapLimit)
		} else if capped || sure {
			e.Depth = max(e.Depth, bounds.Depth)
			return e.seekWitness(capped)
		}
		agreed.Depth, agreed.Values, agreed.Samples = bounds.Depth, fitted.U.Texts(fitted.Choice.Values), fitted.Samples()
		if bounds.Depth++; bounds.Depth > e.Depth || !fitted.Stops() {
			break
		}
	}
	if property {
		// A depth supports only a formula about all runs. Any other has merely had the benefit of the doubt.
		if _, box := model.Unabbreviated(e.step.Formula).(*model.Box); !box {
			agreed.doubtful = true
			agreed.explain("the formula is still open where the observer stops", DepthLimit)
		}
		return agreed, nil
	}
	if f, err := e.firstOf(e.exhaust(e.States)); f.settled() || err != nil {
		return f, err
	}
	return agreed, nil
}

// confirmProperty has the kernel check what the engine is sure of.
func (e *comparison) confirmProperty(holds bool) (finding, error) {
	f, err := e.decide(exploring)
	if !f.settled() {
		f.doubtful, f.Reason = true, fmt.Sprintf("the tools answer %t, but that was not confirmed within the limits", holds)
	}
	return f, err
}

func (e *comparison) seekWitness(capped bool) (finding, error) {
	if f, err := e.firstOf(e.deepen(briefStates), e.slices, e.playing(huntWork), e.deepen(e.States), e.exhaust(e.States)); f.Witness != nil || err != nil {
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
func (c *checker) restsOnCap(fitted *fitting.Result, related bool) bool {
	return slices.ContainsFunc(fitted.Blamable(related), func(side int) bool {
		if reach := fitted.Reach(side); reach != stategraph.MayBeReached {
			return reach == stategraph.Reached
		}
		g, err := fitted.Generate(c.ctx, side, stategraph.Limits{States: c.States})
		return err != nil || g.Capped
	})
}
