package isabelle

import (
	"cmp"
	"slices"

	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/model"
	"thornx/verify"
)

// This file chooses the proof of each step.

// proof returns the proof of one step, below what thornx found about it. Unless the step
// is known to hold, that must be one whose gaps are true anyway, or else it returns nil.
func (c *claim) proof(step int, holds bool) *thy.Page {
	c.budget.Poll()
	chosen, withRelation, pv := &thy.Page{}, false, prover{file: c.file, calculator: c.calculator, laws: c.opts.Laws}
	switch {
	case c.Relations[step].IsNegated() && holds:
		chosen.Close(1, thy.Sorry)
		withRelation = true
	case c.Relations[step].IsNegated():
		return nil
	case holds:
		chosen, withRelation = pv.prove(c.Lemma, step, c.stepResult(step))
	default:
		if chosen = pv.certain(c.Lemma, step); chosen == nil {
			return nil
		}
	}
	p := &thy.Page{}
	c.tell(p, step, withRelation)
	p.Include(0, chosen)
	return p
}

// A prover writes proofs that cite what its calculator may.
type prover struct {
	*file
	calculator *calculation.Calculator
	// laws takes a calculation wherever there is one.
	laws bool
	// rules counts the rules of derivation around the present goal.
	rules int
}

// prove returns the best proof of a step that holds, given what thornx found, which may be
// nil. It also says whether the relation that thornx found is still worth telling.
func (pv prover) prove(l *thy.Lemma, step int, found *verify.StepResult) (proof *thy.Page, withRelation bool) {
	proof, remark := pv.direct(l, step)
	if proof != nil {
		return proof, false
	}
	if l.Relations[step] == model.Refines && found != nil && found.Method == verify.NormalForm && !pv.opts.Outline {
		proof, _ = pv.prove(l.As(step, model.Strong), step, found)
		return fromBisimilarity(l, step, model.Strong, proof), false
	}
	if p := pv.derive(l, step, found, true); p != nil {
		return p, false
	}
	proof, withRelation = coinduction.Open(l, step, found, pv.opts.Outline)
	remark.Include(0, proof)
	return remark, withRelation
}

// certain returns a proof whose gaps are true whether or not thornx has proved the step, or nil.
func (pv prover) certain(l *thy.Lemma, step int) *thy.Page {
	if proof, _ := pv.direct(l, step); proof != nil {
		return proof
	}
	return pv.derive(l, step, nil, false)
}

// direct returns a proof that rests on no verdict or, if that is nil, a remark on why. Of a
// calculation and a closed outline it takes the one with fewer gaps, and the outline on a tie.
// A gap with no method counts for more than any with one, since it may be as hard as the claim.
func (pv prover) direct(l *thy.Lemma, step int) (proof, remark *thy.Page) {
	if pv.opts.Outline {
		return coinduction.Closed(l, step), &thy.Page{}
	}
	if l.Relations[step] == model.Refines {
		return pv.refinement(l, step), &thy.Page{}
	}
	calculated, remark := pv.calculation(l, step)
	if calculated != nil && pv.laws {
		return marked(calculated), remark
	}
	outlined := coinduction.Closed(l, step)
	if calculated == nil {
		return outlined, remark
	}
	if outlined != nil {
		if gaps, others := calculated.Tally(), outlined.Tally(); slices.Compare(gaps[:thy.Attested], others[:thy.Attested]) >= 0 {
			return outlined, remark
		}
	}
	return marked(calculated), remark
}

// calculation returns a calculation or, if that is nil, a remark on why, which may be empty.
func (pv prover) calculation(l *thy.Lemma, step int) (proof, remark *thy.Page) {
	p := pv.calculator.Prove(l, step)
	if p != nil && p.Tally() != (thy.Tally{}) {
		return p, &thy.Page{}
	}
	return nil, cmp.Or(p, &thy.Page{})
}

// marked tells a calculation of several steps from a chain of the model, for the
// reader of theories too.
func marked(calculation *thy.Page) *thy.Page {
	if !slices.ContainsFunc(calculation.Lines, func(l thy.Line) bool { return l.Depth == 0 }) {
		return calculation
	}
	p := &thy.Page{}
	p.Comment(1, thy.Prose("By calculation."))
	p.Include(0, calculation)
	return p
}

// refinement is [prover.direct] for ⊑. It prefers to show that the sides are bisimilar.
func (pv prover) refinement(l *thy.Lemma, step int) *thy.Page {
	if earlier := pv.asserted.source(l.Claim); earlier.fact != "" {
		p := &thy.Page{}
		p.Close(1, thy.Attested.By(text("using "+earlier.fact), text("by (rule "+weakening(earlier.relation, model.Refines)+")")))
		return p
	}
	pv.laws = true
	for _, r := range []model.Relation{model.Strong, model.Weak} {
		if proof := pv.certain(l.As(step, r), step); proof != nil {
			return fromBisimilarity(l, step, r, proof)
		}
	}
	return coinduction.Closed(l, step)
}

// fromBisimilarity proves a refinement. It shows no bisimilarity, since the reader of
// theories would take that for the step of a chain.
func fromBisimilarity(l *thy.Lemma, step int, r model.Relation, proof *thy.Page) *thy.Page {
	p := thy.Saying("proof -")
	p.Line(1, text("have"), thy.Propositions(l.StepAs(step, r)))
	p.Include(1, proof)
	p.Say(1, "then show ?thesis")
	p.Close(2, thy.Attested.By(text("by (rule "+weakening(r, model.Refines)+")")))
	p.Say(0, "qed")
	return p
}

// weakening names the rule by which a bisimilarity gives a coarser relation.
func weakening(proved, wanted model.Relation) string {
	switch {
	case wanted != model.Refines:
		return thy.StrongAsWeak
	case proved == model.Strong:
		return thy.StrongAsRefinement
	default:
		return thy.WeakAsRefinement
	}
}
