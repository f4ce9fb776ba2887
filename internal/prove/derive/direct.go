package derive

import (
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/exhaust"
	"thornx/internal/prove/upto"
)

const (
	// A failure counts once more for so many parts, and spentCost times more if a prover ran out of work.
	partsPerFailure = 400
	spentCost       = 5
	// fewestFailures is about how many goals may fail, however large they are.
	fewestFailures = 6
	// costlyFailures is the number of goals on which provers may run out of work at more than a quick effort.
	costlyFailures = 3
	// finiteStates is the size up to which such a goal is searched whole.
	finiteStates = 20_000
)

// directly proves g by a hypothesis or by another prover, or returns nil.
func (s *search) directly(g *certificate.Goal, _ branch) certificate.Certificate {
	r := s.about(g)
	if r.triedDirectly || s.spent() {
		return r.proof
	}
	r.triedDirectly = true
	s.goals.Work++
	t := s.task.Subgoal(g)
	defer g.Forget()
	if _, err := g.Premises(certificate.Hypothesis{}); err == nil {
		r.proof = &certificate.Derivation{Rule: certificate.Hypothesis{}}
	} else if r.proof = (upto.NormalForm{}).Prove(s.ctx, t).Certificate; r.proof != nil || safe(g) != nil {
		return r.proof
	} else if r.differs = !upto.Plausible(g); r.differs {
		s.failures.Work += failureCost(t)
	} else {
		r.proof = s.escalate(t, s.anyProver)
	}
	return r.proof
}

func failureCost(t prove.Task) int {
	return 1 + min(t.Size/partsPerFailure, t.Effort.Scale(quickFailures, thoroughFailures)/fewestFailures)
}

func (s *search) anyProver(t prove.Task) prove.Attempt {
	if t.Effort > prove.Quick {
		t.Provers = append([]prove.Prover{exhaust.Prover{States: finiteStates}}, t.Provers...)
	}
	return t.Any(s.ctx)
}

// escalate makes a quick attempt and, if that was not enough, one with the task's effort.
func (s *search) escalate(t prove.Task, attempt func(prove.Task) prove.Attempt) certificate.Certificate {
	quick := t
	quick.Effort = prove.Quick
	a := attempt(quick)
	if a.Certificate == nil && a.Spent && t.Effort > prove.Quick && s.costly > 0 {
		if a = attempt(t); a.Certificate == nil && a.Spent {
			s.costly--
		}
	}
	if a.Certificate == nil {
		cost := failureCost(t)
		if a.Spent {
			cost += spentCost
		}
		s.failures.Work, s.failed = s.failures.Work+cost, s.failed.Or(a)
	}
	return a.Certificate
}

// byBisimulation searches up to context with all its means: private servers are
// unshared, and a pair whose variables are active may have a derivation.
func (s *search) byBisimulation(g *certificate.Goal, b branch) certificate.Certificate {
	r := s.about(g)
	if r.triedExtended || !g.Has(func(p *calculus.Part) bool {
		return p.Kind == calculus.Opaque || p.Kind == calculus.Each || p.Kind == calculus.Server && !g.U.Visible(p.Names[0])
	}) {
		return nil
	}
	r.triedExtended = true
	return s.escalate(s.task.Subgoal(g), func(t prove.Task) prove.Attempt {
		asked := 0
		return upto.Extended(t, func(pair certificate.Pair) certificate.Certificate {
			// A pair that still holds a part of the goal is no easier than the goal.
			if len(pair[0].Meet(g.Start()[0]))*len(pair[1].Meet(g.Start()[1])) > 0 || asked == mostLemmaPairs {
				return nil
			}
			asked++
			if r.triedExtended = false; b.guesses == 0 {
				return nil
			}
			return s.solve(g.Subgoal(pair), b.guess())
		})
	})
}

// mostLemmaPairs bounds the pairs of one relation for which a derivation is sought.
const mostLemmaPairs = 32
