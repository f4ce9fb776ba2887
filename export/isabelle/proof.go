package isabelle

import (
	"slices"

	"thornx/model"
)

// This file chooses the proof of each step.

// proof returns the proof of one step, below what thornx found about it.
func (l *lemma) proof(step int) *page {
	chosen, withRelation := &page{}, true
	if r := l.relations[step]; r.IsNegated() {
		chosen.close(1, sorry)
	} else {
		chosen, withRelation = l.choose(step)
	}
	p := &page{}
	if notes := l.evidence(step, withRelation); len(notes) > 0 {
		p.comment(1, notes...)
	}
	p.include(0, chosen)
	return p
}

// choose takes the proof with fewer gaps, and the outline on a tie. A gap with no
// method counts for more than any with one, since it may be as hard as the claim.
// It also says whether the relation that thornx found is still worth telling.
func (l *lemma) choose(step int) (proof *page, withRelation bool) {
	var calculated *page
	if !l.opts.Outline && !l.relations[step].IsRefinement() {
		calculated = l.calculation(step)
	}
	if calculated == nil {
		return l.outline(step)
	}
	gaps := calculated.tally()
	if gaps != (tally{}) && l.opts.Laws {
		return marked(calculated), false
	}
	outlined, withRelation := l.outline(step)
	if gaps == (tally{}) { // it only says why there is no calculation
		calculated.include(0, outlined)
		return calculated, withRelation
	}
	if others := outlined.tally(); slices.Compare(gaps[:attested], others[:attested]) < 0 {
		return marked(calculated), false
	}
	return outlined, withRelation
}

// marked tells a calculation of several steps from a chain of the model, for the
// reader of theories too.
func marked(calculation *page) *page {
	if !slices.ContainsFunc(calculation.lines, func(l line) bool { return l.depth == 0 }) {
		return calculation
	}
	p := &page{}
	p.comment(1, prose("By calculation."))
	p.include(0, calculation)
	return p
}

func (l *lemma) outline(step int) (proof *page, withRelation bool) {
	r := l.relations[step]
	if r == model.Weak {
		// The last step of each case is attested for ∼ only.
		if strong := l.newSketch(step, model.Strong); strong.closed() {
			if p := strong.proof(); p.tally()[unknown]+p.tally()[inferred] == 0 {
				return l.byStrong(step, p), false
			}
		}
	}
	o := l.newSketch(step, r)
	switch {
	case o.closed():
		return o.proof(), false
	case r == model.Refines && !simulates(l.stepResult(step)):
		// Traces may be included with no simulation, and then a leaf would be false.
		p := &page{}
		p.close(1, sorry)
		return p, true
	}
	adopted := o.adopt(l.stepResult(step))
	return o.proof(), !adopted
}

// byStrong proves a weak step from a proof that its sides are strongly bisimilar. It
// shows no ∼, since the reader of theories would take that for the step of a chain.
func (l *lemma) byStrong(step int, proof *page) *page {
	p := saying("proof -")
	p.line(1, text("have"), propositions(l.stepAs(step, model.Strong)))
	p.include(1, proof)
	p.say(1, "then show ?thesis")
	p.close(2, attested.by(text("by (rule "+strongAsWeak+")")))
	p.say(0, "qed")
	return p
}

// weakened proves a step for the coarser relation of its chain.
func (l *lemma) weakened(step int, proved, wanted model.Relation, proof *page) *page {
	if proved == wanted {
		return proof
	}
	rule := strongAsWeak
	if wanted == model.Refines {
		rule = map[model.Relation]string{model.Strong: strongAsRefinement, model.Weak: weakAsRefinement}[proved]
	}
	p := saying("proof (rule " + rule + ")")
	p.line(1, text("show"), propositions(l.stepAs(step, proved)))
	p.include(1, proof)
	p.say(0, "qed")
	return p
}

// outlined returns a lemma of one step with its outline.
func (l *lemma) outlined() *page {
	p := &page{}
	l.writeHead(p)
	l.writeSteps(p)
	proof, _ := l.outline(0)
	p.include(0, proof)
	return p
}
