package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"thornx/internal/explore/space"
	"thornx/internal/prove/derive"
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
	opts.States, opts.Timeout = cmp.Or(opts.States, DefaultStates), cmp.Or(opts.Timeout, DefaultTimeout)
	opts.Effort, opts.ListLength = cmp.Or(opts.Effort, DefaultEffort), cmp.Or(opts.ListLength, DefaultListLength)
	result := &Result{Verdict: Proved}
	for i, step := range claim.Steps() {
		earlier := sync.OnceValue(func() []derive.Lemma { return lemmas(m, claim, i) })
		r, err := checkStep(ctx, m, step, earlier, opts)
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
	// lemmas lists the claims before the step.
	lemmas func() []derive.Lemma
	Options
	// goesDeeper says that the depth is the default, and may be passed where that is cheap.
	goesDeeper bool
	tally      *tally
}

func checkStep(ctx context.Context, m *model.Model, step model.Step, lemmas func() []derive.Lemma, opts Options) (StepResult, error) {
	family, err := space.SharedFamily(ctx, m, step)
	if _, large := errors.AsType[*space.SizeError](err); large {
		return checkLarge(ctx, m, step, opts, err)
	}
	if err != nil {
		return StepResult{}, err
	}
	c := &checker{ctx: ctx, model: m, step: step, family: family, lemmas: lemmas, Options: opts, goesDeeper: opts.Depth == 0, tally: &tally{}}
	c.Depth = cmp.Or(c.Depth, DefaultDepth)
	defer c.startClock()()
	f, err := c.forAllPredicates()
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return StepResult{}, err
	}
	return c.verdict(f), nil
}

// startClock makes c.ctx end at the time limit, if there is one.
func (c *checker) startClock() context.CancelFunc {
	stop := func() {}
	if c.Timeout > 0 {
		c.ctx, stop = context.WithTimeout(c.ctx, c.Timeout)
	}
	return stop
}

// A finding is what is known of whether two terms are related, before any
// negation. Without a proof or a witness, they agree up to Depth unless it is doubtful.
type finding struct {
	StepResult
	doubtful bool
}

func (f finding) settled() bool { return f.Proof != nil || f.Witness != nil }

// include lowers the bounds of f to those of another open finding.
func (f *finding) include(g finding) {
	f.Depth, f.doubtful, f.Values = min(f.Depth, g.Depth), f.doubtful || g.doubtful, g.Values
	f.explain(g.Reason, g.Limits...)
}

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
	case f.doubtful || f.Depth == 0 || negated:
		r.Verdict = Unknown
		if c.ctx.Err() != nil {
			r.explain(fmt.Sprintf("the time limit of %v was reached", c.Timeout), TimeLimit)
		}
		r.explain("found no difference up to this depth, and no proof that there is none", DepthLimit)
	default:
		r.Verdict = Bounded
	}
	return r
}
