package verify

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
	"thornx/internal/prove/derive"
	"thornx/model"
)

// briefClock bounds all the work of a brief check, of which the searches count only their own. It stands for about ten seconds.
const briefClock = 1 << 28

// Check gives a verdict on a claim about m. Reaching a limit is no error, and nor is
// a fault of this package: both show in the verdict. Check fails if ctx ends or the engine does.
func Check(ctx context.Context, m *model.Model, claim *model.Claim, opts Options) (*Result, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if opts.Brief {
		ctx = budget.LimitWork(ctx, briefClock)
		opts.States, opts.Timeout = cmp.Or(opts.States, briefStates), cmp.Or(opts.Timeout, -1)
	}
	opts.States, opts.Timeout = cmp.Or(opts.States, DefaultStates), cmp.Or(opts.Timeout, DefaultTimeout)
	opts.Memory = cmp.Or(opts.Memory, DefaultMemory)
	opts.Effort, opts.ListLength = cmp.Or(opts.Effort, DefaultEffort), cmp.Or(opts.ListLength, DefaultListLength)
	if report := opts.Progress; report != nil {
		var one sync.Mutex
		opts.Progress = func(p Progress) {
			one.Lock()
			defer one.Unlock()
			report(p)
		}
	}
	result := &Result{Verdict: Proved}
	for i, step := range claim.Steps() {
		r, err := checkStep(ctx, m, step, claim, i, opts)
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
	// ctx ends at the step's limits on time and memory, and the budget with it.
	ctx    context.Context
	budget *budget.Budget
	model  *model.Model
	step   model.Step
	family *space.Family
	// earlier lists the claims before the step's own, and lemmas the steps before it.
	earlier func() []*model.Claim
	lemmas  func() []derive.Lemma
	Options
	// goesDeeper says that the depth is the default, and may be passed where that is cheap.
	goesDeeper bool
	tally      *tally
	// mishap has the first overflow, limit on work or fault that ended a stage.
	mishap *error
}

func checkStep(ctx context.Context, m *model.Model, step model.Step, claim *model.Claim, position int, opts Options) (StepResult, error) {
	limited, cancel := budget.Limit(ctx, opts.Timeout, opts.Memory)
	defer cancel()
	c := &checker{ctx: limited, budget: budget.New(limited), model: m, step: step, Options: opts, goesDeeper: opts.Depth == 0, tally: &tally{}, mishap: new(error)}
	c.Depth, c.lemmas = cmp.Or(c.Depth, DefaultDepth), sync.OnceValue(func() []derive.Lemma { return lemmas(c.budget, m, claim, position) })
	c.earlier = func() []*model.Claim { return claimsBefore(m, claim) }
	f, err := c.run(step.Chain)
	if err != nil && c.survives(err) {
		f, err = finding{StepResult: StepResult{Method: Exploration}, doubtful: true}, nil
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return StepResult{}, err
	}
	r := c.verdict(f)
	r.Step = step
	return r, nil
}

func (c *checker) run(chain *model.Claim) (_ finding, err error) {
	defer c.budget.End(&err)
	c.step.Chain = nil // until inChain needs it
	c.family, err = space.StepFamily(c.budget, c.model, c.step)
	if _, large := errors.AsType[*space.SizeError](err); large {
		return c.large(chain, err)
	} else if err != nil {
		return finding{}, err
	}
	return c.inChain(chain)
}

// survives reports whether err leaves the step open and is no failure of the check. It notes a mishap.
func (c *checker) survives(err error) bool {
	_, fault := errors.AsType[*budget.Fault](err)
	if c.ctx.Err() != nil {
		return true
	} else if !fault && !errors.Is(err, budget.ErrOverflow) && !errors.Is(err, budget.ErrWork) {
		return false
	}
	if _, known := errors.AsType[*budget.Fault](*c.mishap); *c.mishap == nil || fault && !known {
		*c.mishap = err
	}
	return true
}

// ended says which limit has ended c.ctx, as in "the time limit of 1s was reached".
func (c *checker) ended() (string, Limit) {
	cause := context.Cause(c.ctx)
	if errors.Is(cause, budget.ErrMemory) {
		return cause.Error(), MemoryLimit
	}
	return cause.Error(), TimeLimit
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
	if len(g.Samples) > 0 {
		f.Samples = g.Samples
	}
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
	if fault, ok := errors.AsType[*budget.Fault](*c.mishap); ok {
		r.Fault = fault
	}
	switch {
	case f.settled() && (f.Witness != nil) == negated:
		r.Verdict = Proved
	case f.settled():
		r.Verdict = Refuted
	case *c.mishap != nil:
		r.Verdict, r.Reason, r.Limits = Unknown, (*c.mishap).Error(), nil
	case f.doubtful || f.Depth == 0 || negated:
		r.Verdict = Unknown
		if c.ctx.Err() != nil {
			reason, limit := c.ended()
			r.explain(reason, limit)
		}
		r.explain("found no difference up to this depth, and no proof that there is none", DepthLimit)
	default:
		r.Verdict = Bounded
	}
	return r
}
