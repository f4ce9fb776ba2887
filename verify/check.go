package verify

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/explore/space"
	"thornx/internal/prove"
	"thornx/model"
)

// Check gives a verdict on a claim about m. Reaching a limit is no error: it
// shows in the verdict. Check fails if ctx ends or the engine does.
func Check(ctx context.Context, m *model.Model, claim *model.Claim, opts Options) (*Result, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if opts.Brief {
		opts.States, opts.Timeout = cmp.Or(opts.States, briefStates), cmp.Or(opts.Timeout, -1)
	}
	opts.Depth, opts.States = cmp.Or(opts.Depth, DefaultDepth), cmp.Or(opts.States, DefaultStates)
	opts.Timeout = cmp.Or(opts.Timeout, DefaultTimeout)
	result := &Result{Verdict: Proved}
	for _, step := range claim.Steps() {
		r, err := checkStep(ctx, m, step, opts)
		if err != nil {
			return nil, err
		}
		result.Steps = append(result.Steps, r)
		if severity(r.Verdict) > severity(result.Verdict) {
			result.Verdict = r.Verdict
		}
	}
	return result, nil
}

func severity(v Verdict) int { return slices.Index([]Verdict{Proved, Bounded, Unknown, Refuted}, v) }

// Decisive returns the position of the first step that has the claim's verdict.
func (r *Result) Decisive() int {
	return slices.IndexFunc(r.Steps, func(s StepResult) bool { return s.Verdict == r.Verdict })
}

// A checker works on one step.
type checker struct {
	// ctx ends at the step's time limit.
	ctx    context.Context
	model  *model.Model
	step   model.Step
	family *space.Family
	Options
}

func checkStep(ctx context.Context, m *model.Model, step model.Step, opts Options) (StepResult, error) {
	family, err := space.StepFamily(m, step)
	if err != nil {
		return StepResult{}, err
	}
	c := &checker{ctx: ctx, model: m, step: step, family: family, Options: opts}
	if opts.Timeout > 0 {
		var cancel context.CancelFunc
		c.ctx, cancel = context.WithTimeout(ctx, opts.Timeout)
		defer cancel()
	}
	var f finding
	switch {
	case !family.HasVariables():
		f, err = c.compare(family.Schema())
	case step.Relation.IsNegated():
		f, err = c.differInAllInstances()
	default:
		f, err = c.agreeInAllInstances()
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return StepResult{}, err
	}
	return c.verdict(f), nil
}

// A finding is what is known of whether two terms are bisimilar, before any
// negation. Without a proof or a witness, they agree up to Depth unless it is doubtful.
type finding struct {
	StepResult
	doubtful bool
}

func (f finding) settled() bool { return f.Proof != nil || f.Witness != nil }

// explain gives the reason for an open verdict, unless there is one already.
func (r *StepResult) explain(reason string, limits ...Limit) {
	if r.Reason == "" {
		r.Reason, r.Limits = reason, limits
	}
}

func (r *StepResult) setInstance(in Assignment) {
	if r.Instance = in.Equations(); r.Instance != nil {
		r.Assignment = &in
	}
}

func (c *checker) verdict(f finding) StepResult {
	r, negated := f.StepResult, c.step.Relation.IsNegated()
	r.Step = c.step
	switch {
	case f.settled() && (f.Witness != nil) == negated:
		r.Verdict = Proved
	case f.settled():
		r.Verdict = Refuted
	case f.doubtful || f.Depth == 0:
		r.Verdict = Unknown
	case negated:
		r.Verdict = Unknown
		r.explain("found no difference up to this depth, and no proof that there is none", DepthLimit)
	default:
		r.Verdict = Bounded
	}
	return r
}

// agreeInAllInstances seeks a proof in which the variables are opaque, or else
// an instance with a witness.
func (c *checker) agreeInAllInstances() (finding, error) {
	schema := c.family.Schema()
	if c.Engine == nil {
		if f, err := c.firstOf(schema, c.proving(prove.Quick, provers...)); f.settled() || err != nil {
			return f, err
		}
	}
	all := finding{StepResult: StepResult{Method: Exploration, Depth: c.Depth}}
	for _, instance := range c.family.Instances() {
		p, err := c.family.Problem(instance)
		if err != nil {
			return finding{}, err
		}
		f, err := c.compare(p)
		if f.Witness != nil || err != nil {
			return f, err
		}
		all.Instances = append(all.Instances, p.Instance.Equations())
		if f.Proof == nil {
			all.Depth, all.doubtful = min(all.Depth, f.Depth), all.doubtful || f.doubtful
			all.Values = f.Values
			all.explain(f.Reason, f.Limits...)
		}
	}
	if c.Engine == nil {
		if f, err := c.firstOf(schema, c.proving(prove.Thorough, provers...)); f.settled() || err != nil {
			return f, err
		}
	}
	return all, nil
}

// differInAllInstances seeks an instance with a proof, or else a witness that
// does not depend on the variables.
func (c *checker) differInAllInstances() (finding, error) {
	schema := c.family.Schema()
	if f, err := c.firstOf(schema, c.proving(prove.Quick, provers...)); f.settled() || err != nil {
		return f, err
	}
	all := finding{StepResult: StepResult{Method: Exploration}, doubtful: true}
	for _, instance := range c.family.Instances() {
		p, err := c.family.Problem(instance)
		if err != nil {
			return finding{}, err
		}
		f, err := c.compare(p)
		if f.Proof != nil || err != nil {
			return f, err
		}
		all.Instances = append(all.Instances, p.Instance.Equations())
		if f.Witness == nil {
			all.explain(f.Reason, f.Limits...)
			all.explain("one instance shows no difference", DepthLimit)
		}
	}
	e := c.newExplorer(schema)
	if f, err := c.firstOf(schema, e.deepen(briefStates)); f.settled() || err != nil {
		return f, err
	}
	all.Reason = cmp.Or(all.Reason, "the sides differ in each instance tried, but no one witness serves for all; state the claim for an instance")
	return all, nil
}
