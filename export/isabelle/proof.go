package isabelle

import (
	"slices"

	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// This file chooses the proof of each step.

// proof returns the proof of one step, below what thornx found about it.
func (l *claim) proof(step int) *thy.Page {
	chosen, withRelation := &thy.Page{}, true
	if r := l.Relations[step]; r.IsNegated() {
		chosen.Close(1, thy.Sorry)
	} else {
		chosen, withRelation = l.choose(step)
	}
	p := &thy.Page{}
	if notes := l.evidence(step, withRelation); len(notes) > 0 {
		p.Comment(1, notes...)
	}
	p.Include(0, chosen)
	return p
}

// choose takes the proof with fewer gaps, and the outline on a tie. A gap with no
// method counts for more than any with one, since it may be as hard as the claim.
// It also says whether the relation that thornx found is still worth telling.
func (l *claim) choose(step int) (proof *thy.Page, withRelation bool) {
	var calculated *thy.Page
	if !l.opts.Outline && !l.Relations[step].IsRefinement() {
		calculated = l.calculator.Prove(l.Lemma, step)
	}
	if calculated == nil {
		return coinduction.Prove(l.Lemma, step, l.stepResult(step))
	}
	gaps := calculated.Tally()
	if gaps != (thy.Tally{}) && l.opts.Laws {
		return marked(calculated), false
	}
	outlined, withRelation := coinduction.Prove(l.Lemma, step, l.stepResult(step))
	if gaps == (thy.Tally{}) { // it only says why there is no calculation
		calculated.Include(0, outlined)
		return calculated, withRelation
	}
	if others := outlined.Tally(); slices.Compare(gaps[:thy.Attested], others[:thy.Attested]) < 0 {
		return marked(calculated), false
	}
	return outlined, withRelation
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

// weakened proves a step for the coarser relation of its chain.
func (l *claim) weakened(step int, proved, wanted model.Relation, proof *thy.Page) *thy.Page {
	if proved == wanted {
		return proof
	}
	rule := thy.StrongAsWeak
	if wanted == model.Refines {
		rule = map[model.Relation]string{model.Strong: thy.StrongAsRefinement, model.Weak: thy.WeakAsRefinement}[proved]
	}
	p := thy.Saying("proof (rule " + rule + ")")
	p.Line(1, text("show"), thy.Propositions(l.StepAs(step, proved)))
	p.Include(1, proof)
	p.Say(0, "qed")
	return p
}
