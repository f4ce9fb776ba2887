package verify

import (
	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/internal/prove"
)

// A stage is one attempt to settle a step.
type stage func() (finding, error)

func (s stage) run() (_ finding, err error) {
	defer budget.Recover(&err)
	return s()
}

// firstOf runs stages until one settles the step or the budget is used up. After an
// overflow or a fault in one stage, the others still get their turn.
func (c *checker) firstOf(stages ...stage) (finding, error) {
	for _, attempt := range stages {
		f, err := attempt.run()
		switch {
		case err == nil && f.settled():
			return f, nil
		case err != nil && !c.survives(err):
			return finding{}, err
		case c.ctx.Err() != nil:
			return finding{}, nil
		}
	}
	return finding{}, nil
}

// A comparison holds what the stages have learnt of one problem.
type comparison struct {
	*checker
	problem *space.Problem
	// failure sums up the searches for a proof at the last effort.
	failure prove.Attempt

	// search is nil until a stage needs it.
	search *witness.Search
	plain  []*space.System
	// outgrown is the greatest limit on states that stopped the search, and
	// unexhausted the same for a finite problem as a whole.
	outgrown, unexhausted int
	// differs says that the sides were told apart, but by no formula of a usable size.
	differs bool
}

func (c *checker) newComparison(p *space.Problem) *comparison {
	return &comparison{checker: c, problem: p}
}

// An extent says how far a comparison goes.
type extent uint8

const (
	// briefly makes the quick searches for a proof, and explores small state spaces.
	briefly extent = iota
	// exploring goes on to the limit on states, and to thorough searches.
	exploring
	// fully also raises the effort to its limit.
	fully
)

// A problem of few parts gets a look for a witness among few states, before the search for a derivation.
const (
	glanceParts  = 32
	glanceStates = 300
)

// compare settles a problem with no variables. Cheap attempts of every kind come
// before costly ones, since most claims have a short proof or a short witness.
func (c *checker) compare(p *space.Problem, extent extent) (finding, error) {
	e := c.newComparison(p)
	if c.Engine != nil {
		return e.consult()
	}
	if f, err := c.firstOf(e.proving(prove.Quick)); f.settled() || err != nil {
		return f, err
	}
	p.Forget()
	if c.Brief && p.Size > largeProblem {
		return finding{StepResult: StepResult{Method: Exploration, Reason: "the terms are too large for a brief check"}}, nil
	}
	stages := []stage{e.deepen(briefStates), e.slices, e.exhaust(briefStates)}
	switch {
	case p.Stateless():
		// Sums of packets have failed on a plain network, so it is more likely false than in need of a derivation.
		stages = append(stages, e.deriving(prove.Quick))
	case p.Size <= glanceParts:
		stages = append([]stage{e.deepen(glanceStates), e.deriving(prove.Quick)}, stages...)
	default:
		stages = append([]stage{e.deriving(prove.Quick)}, stages...)
	}
	if extent >= exploring {
		stages = append(stages, e.goDeeper, e.proving(prove.Thorough), e.deriving(prove.Thorough), e.deepen(c.States), e.exhaust(c.States))
	}
	if extent == fully {
		stages = append(stages, e.provingHarder)
	}
	if f, err := c.firstOf(stages...); f.settled() || err != nil {
		return f, err
	}
	f := e.summary()
	if extent == fully {
		e.explainFailure(&f)
	}
	return f, nil
}
