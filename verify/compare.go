package verify

import (
	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/sums"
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
			return finding{}, nil //nolint:nilerr // Running out of time is a verdict, not a failure.
		}
	}
	return finding{}, nil
}

// A comparison holds what the stages have learnt of one problem.
type comparison struct {
	*checker
	problem *space.Problem
	// claim is the problem's goal, out of the reach of any search.
	claim   *certificate.Claim
	provers []prove.Prover
	// failure sums up the searches for a proof at the last effort.
	failure prove.Attempt

	// search is nil until a stage needs it.
	search *witness.Search
	plain  []*system.System
	// outgrown is the greatest limit on states that stopped the search.
	outgrown int
	// differs says that the sides were told apart, but by no formula of a usable size.
	differs bool

	// laid is nil until a stage needs the table. A property has positions in place of contests.
	laid *table
	games
	positions []*position
	swelling  swelling
	safeDepth int
}

// newComparison takes a problem that no search has seen.
func (c *checker) newComparison(p *space.Problem) *comparison {
	return &comparison{checker: c, problem: p, claim: certificate.NewClaim(p.Goal), provers: provers}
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
	var blame *sums.Blame
	early := c.Engine == nil && !c.step.Relation.IsProperty() && sums.IsEarly(p.Sizes())
	if early {
		summing := func() (f finding, err error) {
			f, blame, err = c.summed(p)
			return f, err
		}
		if f, err := c.firstOf(summing); f.settled() || err != nil {
			return f, err
		}
	}
	e := c.newComparison(p)
	if early {
		e.provers, e.failure.Obstacle = laterProvers, blame.Obstacle(p.Goal)
	}
	if c.Engine != nil {
		defer e.release()
		return e.consult()
	}
	if c.step.Relation.IsProperty() {
		return e.decide(extent)
	}
	if c.Brief && p.Size > largeProblem {
		f, err := c.firstOf(e.proving(prove.Quick))
		if f.Method == "" {
			f.Method, f.Reason = Exploration, "the terms are too large for a brief check"
		}
		return f, err
	}
	// The player has no goal but that of its table.
	player := &comparison{checker: c, problem: p.On(&certificate.Goal{Relation: p.Relation}), claim: e.claim}
	if f, err := e.race(e.stages(extent), player, player.playing([...]int{glanceWork, huntWork, c.mostWork()}[extent])); f.settled() || err != nil {
		return f, err
	}
	e.differs = e.differs || player.differs
	f := e.summary()
	if player.laid != nil {
		f.States, f.Growing = player.laid.board.States(), player.grown > 0
	}
	if extent == fully {
		e.explainFailure(&f)
	}
	return f, nil
}

// stages lists the searches on terms and by depth, whose proofs and witnesses are the plainest.
func (e *comparison) stages(extent extent) []stage {
	p := e.problem
	forget := func() (finding, error) {
		p.Forget()
		return finding{}, nil
	}
	stages := []stage{e.deepen(briefStates), e.slices, e.exhaust(briefStates)}
	switch {
	case p.Stateless():
		// Sums of packets have failed on a plain network, so it is more likely false than in need of a derivation.
		stages = append(stages, e.deriving(prove.Quick))
	case p.Size <= glanceParts:
		stages = append([]stage{e.glance, e.deriving(prove.Quick)}, stages...)
	default:
		stages = append([]stage{e.deriving(prove.Quick)}, stages...)
	}
	stages = append([]stage{e.proving(prove.Quick), forget}, stages...)
	if extent >= exploring {
		stages = append(stages, e.goDeeper, e.proving(prove.Thorough), e.deriving(prove.Thorough), e.deepen(e.States))
	}
	if extent == fully {
		stages = append(stages, e.provingHarder)
	}
	return stages
}
