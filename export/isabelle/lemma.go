package isabelle

import (
	"slices"

	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// expansionLimit bounds the expanded size of a term.
const expansionLimit = 1 << 20

// A lemma is a claim with what is known of it.
type lemma struct {
	*theory
	scope
	claim     *model.Claim
	result    *verify.Result
	ident     string
	terms     []*term.Term
	relations []model.Relation
	// expansions serves [lemma.expanded].
	expansions []*term.Term
}

// expanded returns a term of the lemma with calls and lists written out, or nil
// if that is too large.
func (l *lemma) expanded(i int) *term.Term {
	if l.expansions == nil {
		l.expansions = make([]*term.Term, len(l.terms))
		for i, t := range l.terms {
			l.expansions[i], _ = term.Expand(t, expansionLimit)
		}
	}
	return l.expansions[i]
}

// within is like expanded, with a lower limit.
func (l *lemma) within(limit, i int) *term.Term {
	if t := l.expanded(i); t != nil && term.Fits(t, limit) {
		return t
	}
	return nil
}

// newPrinter returns a printer that knows the names of the lemma.
func (l *lemma) newPrinter() *printer { return l.printer(&l.scope) }

// declareFree types the free names by their sorts.
func (l *lemma) declareFree(m *model.Model) error {
	sorts, err := m.Sorts(l.claim.Terms...)
	if err != nil {
		return err
	}
	for _, n := range l.free {
		if n.role == nameRole {
			sort := sorts.Of[n.text]
			// A value that varied with the environment would make a condition on it
			// vary too, even one that it reaches only by being sent.
			n.declare(holType{channel: sort.Level != 0, plain: l.conditional && sort.Level == 0, list: sort.List})
		}
	}
	return nil
}

func (l *lemma) write(p *page) {
	relations := l.relations
	negated := slices.ContainsFunc(relations, model.Relation.IsNegated)
	refuted := l.result != nil && l.result.Verdict == verify.Refuted
	if l.conditional {
		p.comment(0, prose("Upstream, a condition on a received value or on a restricted channel can "+
			"give a family whose shape varies with the environment. Such a family has no transitions, so "+
			"what thornx finds for concrete values may not carry over to this lemma."))
	}
	p.line(0, text("lemma "), text(l.ident+":"))
	l.writeFixes(p)
	if negated || l.conditional {
		l.writeDistinctness(p)
	}
	switch {
	case refuted:
		l.writeSteps(p)
		for i := range relations {
			l.writeEvidence(p, 1, i)
		}
		p.say(1, "oops")
	case len(relations) == 1:
		l.writeSteps(p)
		l.writeProof(p)
	case negated || l.repeatsATerm():
		l.writeSteps(p)
		if !negated {
			p.comment(1, prose("Step by step, as a calculation may not meet the same term twice."))
		}
		p.say(0, "proof -")
		for i := range relations {
			if i > 0 {
				p.say(0, "next")
			}
			p.line(1, text("show"), propositions(l.step(i)))
			l.writeLeaf(p, 2, i)
		}
		p.say(0, "qed")
	default:
		l.writeCalculation(p)
	}
}

func (l *lemma) writeFixes(p *page) {
	var types []string
	names := map[string][]*doc{}
	for _, n := range l.free {
		t := n.typeName()
		if names[t] == nil {
			types = append(types, t)
		}
		names[t] = append(names[t], text(n.ident))
	}
	groups := make([]*doc, len(types))
	for i, t := range types {
		groups[i] = cat(join(names[t], gap), text(" ::"), gap, quotedType(t))
	}
	writeClause(p, "fixes", groups)
}

// writeDistinctness assumes what a model takes for granted. Without conditions
// a bisimilarity does not need it, being closed under substitution.
func (l *lemma) writeDistinctness(p *page) {
	var assumptions []*doc
	for _, channel := range []bool{true, false} {
		if names := l.freeNames(channel); len(names) > 1 {
			plain := !slices.ContainsFunc(names, func(n *name) bool { return !n.typ.plain })
			members := list{items: names}.as(holType{channel: channel, plain: plain})
			assumptions = append(assumptions, quoted(text("distinct "), members))
		}
	}
	writeClause(p, "assumes", assumptions)
}

// freeNames lists the free channels, or else the free values.
func (l *lemma) freeNames(channels bool) []*name {
	return slices.DeleteFunc(slices.Clone(l.free), func(n *name) bool {
		return n.role != nameRole || n.typ.list || n.typ.channel != channels
	})
}

func writeClause(p *page, keyword string, items []*doc) {
	if len(items) > 0 {
		p.line(1, text(keyword+" "), join(items, space, text("and ")))
	}
}

// writeSteps states each step on its own.
func (l *lemma) writeSteps(p *page) {
	steps := make([]*doc, len(l.relations))
	for i := range steps {
		steps[i] = l.step(i)
	}
	p.line(1, text("shows"), propositions(steps...))
}

func (l *lemma) step(i int) *doc {
	r, pr := l.relations[i], l.newPrinter()
	bisimilar := related(pr.doc(l.terms[i]), sign(r.IsWeak()), pr.doc(l.terms[i+1]))
	if r.IsNegated() {
		return cat(text(`\<not> `), parenthesised(bisimilar))
	}
	return bisimilar
}

func sign(weak bool) *doc {
	if weak {
		return text(`\<approx>\<^sub>s`)
	}
	return text(`\<sim>\<^sub>s`)
}

// writeProof proves a lemma of one step.
func (l *lemma) writeProof(p *page) {
	if l.relations[0].IsNegated() {
		l.writeLeaf(p, 1, 0)
		return
	}
	laws := l.laws(0)
	if laws != nil && l.opts.Laws {
		p.comment(1, prose("Try the method equivalence. It does not enter receivers or restrictions."))
		l.leave(p, 1, laws...)
		return
	}
	o := newOutline(l)
	notes := l.evidence(0, !o.Closed)
	if laws != nil {
		notes = append(notes, cat(prose("Follows from"), wordGap, l.cite(laws), text(".")))
	}
	if len(notes) > 0 {
		p.comment(1, notes...)
	}
	o.write(p)
}

func (l *lemma) writeLeaf(p *page, depth, step int) {
	l.writeEvidence(p, depth, step)
	l.leave(p, depth, l.laws(step)...)
}

func (l *lemma) writeEvidence(p *page, depth, step int) {
	if notes := l.evidence(step, true); len(notes) > 0 {
		p.comment(depth, notes...)
	}
}

// laws returns the upstream facts from which a step follows, or nil.
func (l *lemma) laws(step int) []fact {
	r := l.relations[step]
	if r.IsNegated() {
		return nil
	}
	left, right := l.within(lawLimit, step), l.within(lawLimit, step+1)
	if left == nil || right == nil {
		return nil
	}
	if laws := lawsFor(left, right, r.IsWeak()); laws != nil {
		return laws
	}
	// The checker's normal form also drops parts that can never act, which no upstream law does.
	if s := l.stepResult(step); s != nil && s.Verdict == verify.Proved && s.Method == verify.NormalForm &&
		!l.conditional && alikeButForScopes(left, right) {
		return []fact{structuralLaws}
	}
	return nil
}

// repeatsATerm reports whether two terms of the chain may be the same once
// abbreviations are unfolded. Isar rejects a calculation that stands still.
func (l *lemma) repeatsATerm() bool {
	k, seen := term.NewKeys(), map[term.Key]bool{}
	for i := range l.terms {
		t := l.expanded(i)
		if t == nil {
			return true
		}
		literal := k.Literal(t)
		if seen[literal] {
			return true
		}
		seen[literal] = true
	}
	return false
}

// writeCalculation proves a chain by transitivity. No rule mixes ∼ and ≈, so in
// a weak chain a strong step is stated as weak and then shown as strong.
func (l *lemma) writeCalculation(p *page) {
	weak := slices.ContainsFunc(l.relations, model.Relation.IsWeak)
	pr := l.newPrinter()
	first, last := pr.doc(l.terms[0]), pr.doc(l.terms[len(l.terms)-1])
	p.line(1, text("shows "), quoted(related(first, sign(weak), last)))
	p.say(0, "proof -")
	for i, r := range l.relations {
		command, left := "also have ", text(`\<dots>`)
		if i == 0 {
			command, left = "have ", first
		}
		p.line(1, text(command), quoted(related(left, sign(weak), pr.doc(l.terms[i+1]))))
		if r.IsWeak() == weak {
			l.writeLeaf(p, 2, i)
			continue
		}
		p.say(1, "proof (rule "+strongAsWeak+")")
		p.line(2, text("show"), propositions(l.step(i)))
		l.writeLeaf(p, 3, i)
		p.say(1, "qed")
	}
	p.say(1, "finally show ?thesis .")
	p.say(0, "qed")
}
