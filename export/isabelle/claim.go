package isabelle

import (
	"thornx/internal/isabelle/thy"
	"thornx/verify"
)

// A claim is a lemma of the model, with what is known of it.
type claim struct {
	*thy.Lemma
	*file
	result *verify.Result
}

// abandoned reports whether the lemma is false, or denies a relation that may hold.
func (l *claim) abandoned() bool {
	if l.result == nil {
		return false
	}
	for i, r := range l.Relations {
		if s := l.stepResult(i); r.IsNegated() && s != nil && s.Verdict != verify.Proved {
			return true
		}
	}
	return l.result.Verdict == verify.Refuted
}

func (l *claim) write(p *thy.Page) {
	l.WriteHead(p)
	switch {
	case l.abandoned():
		l.WriteSteps(p)
		for i := range l.Relations {
			if notes := l.evidence(i, true); len(notes) > 0 {
				p.Comment(1, notes...)
			}
		}
		p.Say(1, "oops")
	case len(l.Relations) == 1:
		l.WriteSteps(p)
		p.Include(0, l.proof(0))
	case l.Negated() || l.RepeatsATerm():
		l.WriteSteps(p)
		if !l.Negated() {
			p.Comment(1, thy.Prose("Step by step, as a calculation may not meet the same term twice."))
		}
		p.Say(0, "proof -")
		for i := range l.Relations {
			if i > 0 {
				p.Say(0, "next")
			}
			p.Line(1, text("show"), thy.Propositions(l.Step(i)))
			p.Include(1, l.proof(i))
		}
		p.Say(0, "qed")
	default:
		l.writeChain(p)
	}
}

// writeChain proves a chain by transitivity. No rule mixes relations, so each step
// is stated for the coarsest one in the chain and then shown for its own.
func (l *claim) writeChain(p *thy.Page) {
	whole, first, last := l.Conclusion(), l.Phrase(0).Doc(), l.Phrase(len(l.Relations)).Doc()
	p.Line(1, text("shows "), thy.Quoted(thy.Related(first, thy.Sign(whole), last)))
	p.Say(0, "proof -")
	for i, r := range l.Relations {
		command, left := "also have ", text(`\<dots>`)
		if i == 0 {
			command, left = "have ", first
		}
		p.Line(1, text(command), thy.Quoted(thy.Related(left, thy.Sign(whole), l.Phrase(i+1).Doc())))
		p.Include(1, l.weakened(i, r, whole, l.proof(i)))
	}
	p.Say(1, "finally show ?thesis .")
	p.Say(0, "qed")
}
