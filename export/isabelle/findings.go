package isabelle

import (
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/uniform"
	"thornx/model"
	"thornx/verify"
)

// findings are what thornx found about a claim.
type findings struct {
	of *model.Claim
	// result is nil if the claim was not checked.
	result *verify.Result
}

func (f findings) stepResult(step int) *verify.StepResult {
	if f.result == nil || step >= len(f.result.Steps) {
		return nil
	}
	return &f.result.Steps[step]
}

func (f findings) refuted() bool { return f.result != nil && f.result.Verdict == verify.Refuted }

func (f findings) proved(step int) bool {
	s := f.stepResult(step)
	return f.allProved() || s != nil && s.Verdict == verify.Proved
}

func (f findings) allProved() bool { return f.result != nil && f.result.Verdict == verify.Proved }

func (f findings) isRefinement() bool {
	return slices.ContainsFunc(f.of.Relations, model.Relation.IsRefinement)
}

// writeOpen states each step, and leaves it as one gap. The source, unless empty, is a lemma
// from which a lone step follows.
func (f findings) writeOpen(p *thy.Page, statement func(int) *doc, source string) {
	statements, proofs := make([]*doc, len(f.of.Relations)), make([]*thy.Page, len(f.of.Relations))
	for i := range statements {
		statements[i], proofs[i] = statement(i), &thy.Page{}
		f.tell(proofs[i], i, true)
		if source != "" {
			proofs[i].Say(1, "using "+source)
		}
		proofs[i].Close(1, thy.Sorry)
	}
	p.Line(1, text("shows"), thy.Propositions(statements...))
	if len(proofs) == 1 {
		p.Include(0, proofs[0])
	} else {
		writeEach(p, proofs, statement)
	}
}

// abandon ends a lemma so that nothing can be built on it.
func (f findings) abandon(p *thy.Page, obstacle uniform.Obstacle) {
	f.excuse(p, obstacle)
	p.Say(1, "oops")
}

// excuse says why a lemma is not asserted.
func (f findings) excuse(p *thy.Page, obstacle uniform.Obstacle) {
	for i := range f.of.Relations {
		f.tell(p, i, true)
	}
	switch {
	case f.result == nil:
		p.Comment(1, thy.Prose("Not asserted, since thornx has not checked it."))
	case f.allProved():
		p.Comment(1, thy.Prose("Not asserted, since the verdict may not carry over: %s.", obstacle))
	}
}
