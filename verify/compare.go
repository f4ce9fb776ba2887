package verify

import (
	"thornx/internal/explore/space"
	"thornx/internal/prove"
)

// A stage is one attempt to settle a problem.
type stage func(*space.Problem) (finding, error)

// firstOf runs stages until one settles the problem or the time is up.
func (c *checker) firstOf(p *space.Problem, stages ...stage) (finding, error) {
	for _, attempt := range stages {
		f, err := attempt(p)
		switch {
		case err == nil && f.settled():
			f.setInstance(p.Instance)
			return f, nil
		case c.ctx.Err() != nil:
			return finding{}, nil //nolint:nilerr // Running out of time is a verdict, not a failure.
		case err != nil:
			return finding{}, err
		}
	}
	return finding{}, nil
}

// compare settles a problem with no variables. Cheap attempts of every kind come
// before costly ones, since most claims have a short proof or a short witness.
func (c *checker) compare(p *space.Problem) (finding, error) {
	if c.Engine != nil {
		return c.consult(p)
	}
	if f, err := c.firstOf(p, c.proving(prove.Quick, provers...)); f.settled() || err != nil {
		return f, err
	}
	if c.Brief && p.Size > largeProblem {
		return finding{StepResult: StepResult{Method: Exploration, Reason: "the terms are too large for a brief check"}}, nil
	}
	p.Forget()
	e := c.newExplorer(p)
	f, err := c.firstOf(p, e.deepen(briefStates), e.slices, e.exhaust(briefStates), c.proving(prove.Thorough, provers...),
		e.deepen(c.States), e.exhaust(c.States))
	if f.settled() || err != nil {
		return f, err
	}
	return e.summary(), nil
}
