package isabelle

import (
	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/uniform"
)

// This file decides what the lemma of a claim without data asserts.

// A claim is a lemma of the model, with what is known of it.
type claim struct {
	*thy.Lemma
	*file
	findings
}

// write states the claim over upstream's transitions if it is known to hold of them: by
// thornx's verdict, or by a proof that owes nothing to that. Failing that, it states it over
// the uniform system if the verdict holds there. Any other lemma is abandoned.
func (c *claim) write(p *thy.Page) {
	reach := uniform.Reach{Upstream: true}
	if c.Conditional {
		reach = uniform.ReachOf(c.model, c.Terms)
	}
	var proofs []*thy.Page
	for step := 0; step < len(c.Relations) && !c.refuted(); step++ {
		proof := c.proof(step, reach.Upstream && c.proved(step))
		if proof == nil {
			break
		}
		proofs = append(proofs, proof)
	}
	switch {
	case len(proofs) == len(c.Relations):
		c.writeAsserted(p, proofs)
		if c.calculator.Offer(c.Lemma); !c.Conditional { // or it has assumptions
			c.asserted.add(c.Claim, c.Ident)
		}
	case c.allProved() && reach.Obstacle == "":
		c.writeUniform(p)
		return
	default:
		c.writeAbandoned(p, reach.Obstacle)
	}
	c.refines = c.refines || c.isRefinement()
}

func (c *claim) writeAsserted(p *thy.Page, proofs []*thy.Page) {
	c.WriteHead(p)
	switch {
	case len(proofs) == 1:
		c.WriteSteps(p)
		p.Include(0, proofs[0])
	case c.Negated() || c.RepeatsATerm():
		c.WriteSteps(p)
		if !c.Negated() {
			p.Comment(1, thy.Prose("Step by step, as a calculation may not meet the same term twice."))
		}
		writeEach(p, proofs, c.Step)
	default:
		c.writeChain(p, proofs)
	}
}

// writeEach shows the statements of a lemma one by one.
func writeEach(p *thy.Page, proofs []*thy.Page, statement func(int) *doc) {
	p.Say(0, "proof -")
	for i, proof := range proofs {
		if i > 0 {
			p.Say(0, "next")
		}
		p.Line(1, text("show"), thy.Propositions(statement(i)))
		p.Include(1, proof)
	}
	p.Say(0, "qed")
}

// writeChain proves a chain by transitivity. No rule mixes relations, so each step
// is stated for the coarsest one in the chain and then shown for its own.
func (c *claim) writeChain(p *thy.Page, proofs []*thy.Page) {
	whole, first, last := c.Conclusion(), c.Phrase(0).Doc(), c.Phrase(len(c.Relations)).Doc()
	p.Line(1, text("shows "), thy.Quoted(thy.Related(first, thy.Sign(whole), last)))
	p.Say(0, "proof -")
	for i, r := range c.Relations {
		command, left := "also have ", text(`\<dots>`)
		if i == 0 {
			command, left = "have ", first
		}
		p.Line(1, text(command), thy.Quoted(thy.Related(left, thy.Sign(whole), c.Phrase(i+1).Doc())))
		if r == whole {
			p.Include(1, proofs[i])
			continue
		}
		p.Say(1, "proof (rule "+weakening(r, whole)+")")
		p.Line(2, text("show"), thy.Propositions(c.StepAs(i, r)))
		p.Include(2, proofs[i])
		p.Say(1, "qed")
	}
	p.Say(1, "finally show ?thesis .")
	p.Say(0, "qed")
}

func (c *claim) writeUniform(p *thy.Page) {
	c.inspects, c.refinesUniformly = true, c.refinesUniformly || c.isRefinement()
	p.Comment(0, thy.Prose("Stated for uniform inputs, since it tests what it receives. For upstream's own it may be false."))
	c.WriteHead(p)
	statement := func(i int) *doc {
		return uniform.Statement(c.Phrase(i).Doc(), c.Relations[i], uniform.AnyValue, c.Phrase(i+1).Doc())
	}
	c.writeOpen(p, statement, c.uniformly.source(c.Claim).fact)
	c.uniformly.add(c.Claim, c.Ident)
}

func (c *claim) writeAbandoned(p *thy.Page, obstacle uniform.Obstacle) {
	c.WriteHead(p)
	c.WriteSteps(p)
	if !c.opts.Outline || len(c.Relations) > 1 || c.Negated() || c.refuted() {
		c.abandon(p, obstacle)
		return
	}
	outline, _ := coinduction.Open(c.Lemma, 0, nil, true)
	outline.Abandon()
	c.excuse(p, obstacle)
	p.Include(0, outline)
}
