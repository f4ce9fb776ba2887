package verify

import (
	"cmp"
	"context"

	"thornx/internal/base/budget"
	fitting "thornx/internal/explore/fit"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/stategraph"
	"thornx/lts"
	"thornx/model"
)

// DefaultLTSStates is the default limit on states in [ProcessLTS] and [StepLTS].
const DefaultLTSStates = 5_000_000

// ErrTooLarge says that an LTS has outgrown [Options.States]. A smaller depth or fewer values make it smaller.
var ErrTooLarge = stategraph.ErrTooLarge

// ProcessLTS returns the LTS of a term beside an observer that counts all
// actions, or with no observer if the term is finite. Its mCRL2 specification
// for the same bounds has a strongly bisimilar LTS. If the term is recursive,
// only visible actions count, and the two are weakly bisimilar.
func ProcessLTS(ctx context.Context, m *model.Model, term model.Term, opts Options) (_ *lts.LTS, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	subject, err := fitting.Process(b, m, term)
	if err != nil {
		return nil, err
	}
	all, err := generate(ctx, subject, opts)
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// StepLTS is like [ProcessLTS] for the sides of a step, which share an observer.
// For a weak step they may be reduced and capped, as their specifications are.
// A property has no right side.
func StepLTS(ctx context.Context, m *model.Model, step model.Step, opts Options) (left, right *lts.LTS, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	subject, err := fitting.Step(b, m, step)
	if err != nil {
		return nil, nil, err
	}
	all, err := generate(ctx, subject, opts)
	if err != nil {
		return nil, nil, err
	}
	all = append(all, nil)
	return all[0], all[1], nil
}

func generate(ctx context.Context, subject fitting.Subject, opts Options) ([]*lts.LTS, error) {
	if err := opts.Bounds.Validate(); err != nil {
		return nil, err
	}
	var all []*lts.LTS
	limit := cmp.Or(opts.States, DefaultLTSStates)
	plan, err := fitting.Given(ctx, subject, plan.Bounds(opts.Bounds))
	if err != nil {
		return nil, err
	}
	for i, s := range plan.Systems {
		g, err := plan.Generate(ctx, i, stategraph.Limits{States: limit, Progress: func(states int) { opts.progress(s.Observer.Depth, states) }})
		if err != nil {
			return nil, err
		}
		all = append(all, g.LTS)
	}
	return all, nil
}
