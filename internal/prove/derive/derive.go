// Package derive searches for derivations. It simplifies a goal by laws, takes it
// apart by congruence, replaces a part by way of a lemma, or starts an induction on a
// list, and hands what remains to the other provers. Most rules lose information, so a
// premise may be false where the goal is true. The search then backtracks. It
// deepens iteratively in the number of guesses on a branch, and remembers each goal.
package derive

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// Prover searches for a derivation of a goal on which the task's provers have failed. It is not one of them.
type Prover struct {
	// Lemmas, unless nil, lists earlier claims, oldest first. They are hints: each
	// instance that a derivation uses gets a proof of its own.
	Lemmas func() []Lemma
}

// The allowance of a search at the first two efforts. It is counted in goals on which
// the other provers fail, and what goes into a premise that is then proved is given back.
const (
	quickFailures    = 150
	thoroughFailures = 600
	// goalsPerFailure limits the goals in all, proved or not.
	goalsPerFailure = 40
	// mostGuesses and maxDepth bound the guesses and all rules on one branch.
	mostGuesses = 8
	maxDepth    = 64
)

// Prove implements [prove.Prover]. Lemmas widen the search, so they get a second one, if any applies.
func (p Prover) Prove(ctx context.Context, t prove.Task) prove.Attempt {
	s := &search{ctx: ctx, task: t, known: map[string]*record{}}
	s.about(t.Goal).triedDirectly = true
	plain := s.run()
	if plain.Certificate != nil || p.Lemmas == nil || t.U.HasData() {
		return plain
	}
	if s.lemmas = p.Lemmas(); len(s.byLemma(t.Goal, branch{})) == 0 {
		return plain
	}
	for _, r := range s.known {
		r.rounds = 0
	}
	if a := s.run(); a.Certificate != nil {
		return a
	}
	return plain
}

type search struct {
	ctx    context.Context
	task   prove.Task
	lemmas []Lemma
	known  map[string]*record
	// failed sums up the attempts of other provers.
	failed prove.Attempt
	// failures is the allowance, and goals counts each goal that is tried.
	failures, goals *budget.Share
	costly          int
	// declined says that some rule was passed over for want of guesses.
	declined bool
}

func (s *search) run() prove.Attempt {
	s.allow(s.task.Effort.Scale(quickFailures, thoroughFailures))
	s.costly, s.declined = costlyFailures, true
	for guesses := 0; guesses <= mostGuesses && s.declined && !s.spent(); guesses++ {
		s.declined = false
		if cert := s.solve(s.task.Goal, branch{guesses: guesses}); cert != nil {
			return prove.Attempt{Certificate: cert}
		}
	}
	s.failed.Spent = s.failed.Spent || s.spent()
	return s.failed
}

// allow lets the search go on until so many goals have failed.
func (s *search) allow(failures int) {
	b := budget.New(s.ctx)
	s.failures, s.goals = b.Share(failures-1), b.Share(goalsPerFailure*failures-1)
}

func (s *search) spent() bool { return s.failures.Spent() || s.goals.Spent() || s.task.U.Full() }

// A record is what the search has found out about one goal.
type record struct {
	proof certificate.Certificate
	// triedDirectly says that the other provers have seen it, and differs that its sides plainly differ.
	triedDirectly, differs bool
	// triedExtended says that a further search up to context has failed, and not for want of a lemma.
	triedExtended bool
	// rounds is one more than the most guesses with which the rules have been tried, or are being tried.
	rounds int
}

func (s *search) about(g *certificate.Goal) *record {
	key := ""
	for _, pair := range append(g.Hypotheses(), g.Start()) {
		for _, p := range pair {
			key += strconv.Itoa(len(p)) + ":" + p.Key()
		}
	}
	if s.known[key] == nil {
		s.known[key] = &record{}
	}
	return s.known[key]
}

// A branch says what may still be done, after the rules on the way to a goal.
type branch struct {
	depth, guesses int
	// lists have had an induction, and the first few hypotheses their use.
	lists      []string
	hypotheses int
	// withheld is the number of latest lemmas that are out of bounds, because one of them is being proved.
	withheld int
}

// guess returns the branch after a rule that may well lead nowhere.
func (b branch) guess() branch {
	b.guesses--
	return b
}

// A step is a rule that may apply, with the branch of its first premise and of the others.
type step struct {
	rule        certificate.Inference
	first, rest branch
	premises    []*certificate.Goal
	// eager says that the rule is so seldom wrong that its premises are solved before the next is tried.
	eager bool
}

func (st *step) eagerly() *step {
	st.eager = true
	return st
}

func (b branch) by(rule certificate.Inference) *step { return &step{rule: rule, first: b, rest: b} }

// solve proves g directly or by rules, or returns nil.
func (s *search) solve(g *certificate.Goal, b branch) certificate.Certificate {
	r, failures := s.about(g), s.failures.Work
	if s.directly(g, b) != nil || r.differs || r.rounds > b.guesses || b.depth > maxDepth || s.spent() {
		return r.proof
	}
	r.rounds = b.guesses + 1
	b.depth++
	if proof := s.byRules(g, b); proof != nil {
		r.proof, s.failures.Work = proof, failures
	}
	return r.proof
}

// byRules first looks for a rule whose premises all have direct proofs, so that a false premise costs little.
func (s *search) byRules(g *certificate.Goal, b branch) certificate.Certificate {
	if rule := safe(g); rule != nil {
		return s.apply(g, b.by(rule), s.solve)
	}
	var steps []*step
	for st := range s.steps(g, b) {
		means := s.directly
		if _, opens := st.rule.(certificate.Restriction); opens {
			means = s.cancelling
		}
		if st.eager {
			means = s.solve
		} else {
			steps = append(steps, st)
		}
		if cert := s.apply(g, st, means); cert != nil || s.spent() {
			return cert
		}
	}
	if cert := s.byBisimulation(g, b); cert != nil {
		return cert
	}
	// The steps that need no guess have had earlier rounds.
	slices.SortStableFunc(steps, func(x, y *step) int { return cmp.Compare(x.rest.guesses, y.rest.guesses) })
	for _, st := range steps {
		if cert := s.apply(g, st, s.solve); cert != nil || s.spent() {
			return cert
		}
	}
	if b.guesses == 0 {
		s.declined = true
		return nil
	}
	return s.piecewise(g, b.guess())
}

// cancelling proves g directly once a common part is gone, which is what restrictions are opened for.
func (s *search) cancelling(g *certificate.Goal, b branch) certificate.Certificate {
	steps := cancellations(g, b)
	if start := g.Start(); len(steps) == 0 || start[0].Equal(start[1]) {
		return s.directly(g, b)
	}
	return s.apply(g, steps[0], s.directly)
}

// apply proves each premise of a step by the given means.
func (s *search) apply(g *certificate.Goal, st *step, means func(*certificate.Goal, branch) certificate.Certificate) certificate.Certificate {
	if st.premises == nil {
		var err error
		if st.premises, err = g.Premises(st.rule); err != nil {
			return nil
		}
	}
	d, b := &certificate.Derivation{Rule: st.rule}, st.first
	for _, premise := range st.premises {
		proof := means(premise, b)
		if proof == nil {
			return nil
		}
		d.Proofs, b = append(d.Proofs, proof), st.rest
	}
	return d
}
