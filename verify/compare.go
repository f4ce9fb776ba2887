package verify

import (
	"errors"
	"fmt"

	"thornx/internal/explore/space"
	"thornx/internal/kernel/certificate"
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
			f.Instance = p.Equations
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
// before dear ones, since most claims have a short proof or a short witness.
func (c *checker) compare(p *space.Problem) (finding, error) {
	if c.Engine != nil {
		return c.consult(p)
	}
	if f, err := c.firstOf(p, c.byNormalForm, c.inContext(quick), c.bySums, c.inContext(settling)); f.settled() || err != nil {
		return f, err
	}
	if c.Brief && p.Size > largeProblem {
		return finding{StepResult: StepResult{Method: Exploration, Reason: "the terms are too large for a brief check"}}, nil
	}
	e := c.newExplorer(p)
	f, err := c.firstOf(p, e.deepen(briefStates), e.slices, e.exhaust(briefStates), c.inContext(thorough),
		e.deepen(c.States), e.exhaust(c.States))
	if f.settled() || err != nil {
		return f, err
	}
	return e.summary(), nil
}

// An effort is a search for a relation, on terms of up to so many parts.
type effort struct {
	prove.Effort
	parts int
}

var (
	// quick is the paper's method as it stands, which gives the plainest proofs.
	quick    = effort{prove.Effort{Work: 4000, Silent: 16}, 200}
	settling = effort{prove.Effort{Work: 4000, Silent: 16, Inert: 32}, 200}
	thorough = effort{prove.Effort{Work: 400_000, Silent: 64, Inert: 64}, 5000}
)

func (c *checker) byNormalForm(p *space.Problem) (finding, error) {
	return accept(p, prove.NormalForm(p.U, p.Blocks), NormalForm)
}

func (c *checker) inContext(e effort) stage {
	return func(p *space.Problem) (finding, error) {
		if p.Size > e.parts || e == settling && !p.Weak || c.Brief && p.Size > quick.parts {
			return finding{}, nil
		}
		return accept(p, prove.UpToContext(c.ctx, p.U, p.Blocks, p.Weak, e.Effort), UpToContext)
	}
}

var errRejected = errors.New("internal error: a certificate was rejected")

// accept turns a certificate into a proof, once the checker has accepted it.
func accept(p *space.Problem, cert *certificate.Context, method Method) (finding, error) {
	if cert == nil {
		return finding{}, nil
	}
	if err := cert.Check(p.U, p.Blocks, p.Weak); err != nil {
		return finding{}, fmt.Errorf("%w: %w", errRejected, err)
	}
	if cert.Expands() {
		method = UpToExpansion
	}
	return finding{StepResult: StepResult{Method: method, Proof: contextProof(p.U, cert)}}, nil
}

func (c *checker) bySums(p *space.Problem) (finding, error) {
	if !p.Stateless() {
		return finding{}, nil
	}
	nets := p.Nets(p.Sendable(0, 1))
	if nets == nil {
		return finding{}, nil
	}
	cert := prove.UpToSums(c.ctx, nets, p.Weak)
	if cert == nil {
		return finding{}, nil
	}
	if err := cert.Check(nets, p.Weak); err != nil {
		return finding{}, fmt.Errorf("%w: %w", errRejected, err)
	}
	return finding{StepResult: StepResult{Method: UpToSums, Proof: sumsProof(p.U, nets, cert)}}, nil
}
