package verify

import (
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/english"
	"thornx/internal/explore/account"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/prove/derive"
	"thornx/internal/prove/sums"
	"thornx/internal/prove/upto"
	"thornx/model"
)

// provers lists the searches for a proof, those with the plainest proofs first.
var (
	provers      = append([]prove.Prover{sums.Prover{Early: true}}, laterProvers...)
	laterProvers = []prove.Prover{upto.NormalForm{}, upto.Context{}, sums.Prover{}, upto.Expansion{}, control.Prover{}}
)

// briefParts is the size past which a brief check makes only quick searches.
const briefParts = 200

// proving returns the stage that tries every prover with some effort.
func (e *comparison) proving(effort prove.Effort) stage {
	return func() (finding, error) {
		if e.Brief && effort > prove.Quick && e.problem.Size > briefParts {
			return finding{}, nil
		}
		attempt := e.task(effort, e.provers).Any(e.ctx)
		e.failure = attempt.Or(prove.Attempt{Obstacle: e.failure.Obstacle})
		return e.accept(attempt.Certificate)
	}
}

// deriving returns the stage that takes the problem apart, and tries every prover on the parts.
func (e *comparison) deriving(effort prove.Effort) stage {
	return func() (finding, error) {
		if e.Brief && effort > prove.Quick {
			return finding{}, nil
		}
		attempt := derive.Prover{Lemmas: e.lemmas}.Prove(e.ctx, e.task(effort, provers))
		e.failure = e.failure.Or(attempt)
		return e.accept(attempt.Certificate)
	}
}

// provingHarder raises the effort for as long as some search runs out of work.
func (e *comparison) provingHarder() (f finding, err error) {
	for effort := prove.Thorough + 1; effort <= prove.Effort(e.Effort) && e.failure.Spent && !e.Brief && !f.settled() && err == nil; effort++ {
		f, err = e.firstOf(e.proving(effort), e.deriving(effort))
	}
	return f, err
}

func (e *comparison) task(effort prove.Effort, provers []prove.Prover) prove.Task {
	return prove.Task{Goal: e.problem.Goal, Size: e.problem.Size, Effort: effort, Provers: provers}
}

// accept has the kernel check a certificate against the claim.
func (e *comparison) accept(cert certificate.Certificate) (f finding, err error) {
	if cert == nil {
		return f, nil
	}
	return e.checked(e.problem, cert, e.claim.Check(e.ctx, e.claim.Proof(e.problem.U, cert)))
}

// bySums tries sums of packets on a goal that no search has seen, and leaves it so.
// The kernel has accepted the certificate. The error says why it has rejected one.
func bySums(g *certificate.Goal) (cert *certificate.Sums, blame *sums.Blame, err error) {
	cert, err = g.BySums(func(left, right net.Plain) (found *certificate.Sums) {
		found, blame = sums.Search(g.U.Budget, g.Relation, left, right)
		return found
	})
	return cert, blame, err
}

// summed is [bySums] for a problem.
func (c *checker) summed(p *space.Problem) (f finding, blame *sums.Blame, err error) {
	cert, blame, err := bySums(p.Goal)
	if cert != nil || err != nil {
		f, err = c.checked(p, cert, err)
	}
	return f, blame, err
}

// checked is the one way from a certificate to a proof. It takes the kernel's answer.
func (c *checker) checked(p *space.Problem, cert certificate.Certificate, answer error) (f finding, err error) {
	if errors.Is(answer, budget.ErrOverflow) || errors.Is(answer, budget.ErrWork) {
		return f, answer
	} else if answer != nil {
		return f, &budget.Fault{Err: fmt.Errorf("a certificate was rejected: %w", answer)}
	}
	method, proof := account.Describe(c.ctx, p.Goal, cert)
	f.Method, f.Proof = Method(method), proofOf(proof)
	f.setInstance(p.Instance)
	return f, nil
}

// explainFailure adds to an open finding what kept the proof from closing.
func (e *comparison) explainFailure(f *finding) {
	if e.Engine != nil || e.step.Relation.IsProperty() || e.step.Relation.IsNegated() && f.Reason == "" {
		return
	}
	reason := "no method of proof fits these terms"
	switch o := e.failure.Obstacle; {
	case o != nil:
		spell := func(t model.Term) string { return english.Excerpt(model.Format(t, model.Unicode), 160, "…") }
		f.Obstacle = &Obstacle{Left: o.Pair[0], Right: o.Pair[1], Side: sides[o.Side], Action: action(e.problem.U, o.Action)}
		reason = fmt.Sprintf("no proof closed: in the pair %s and %s, the %s side's move %s found no answer",
			spell(o.Pair[0]), spell(o.Pair[1]), f.Obstacle.Side, f.Obstacle.Action)
	case e.ctx.Err() != nil:
		reason, _ = e.ended()
	case e.failure.Spent:
		reason = "the search for a proof ran out of work"
	}
	f.explain(reason)
	if e.ctx.Err() != nil {
		if _, limit := e.ended(); !slices.Contains(f.Limits, limit) {
			f.Limits = append(f.Limits, limit)
		}
	} else if e.failure.Spent && e.Effort < maxEffort {
		f.Limits = append(f.Limits, EffortLimit)
	}
}
