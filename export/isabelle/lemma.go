package isabelle

import (
	"slices"

	"thornx/internal/base/pretty"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// chainLimit bounds the expanded size of the terms of a chain, which are compared.
const chainLimit = 1 << 20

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
	// printed serves [lemma.phrase].
	printed []phrase
}

// expanded returns a term of the lemma with calls and lists written out, or nil
// if that is too large.
func (l *lemma) expanded(i int) *term.Term {
	if l.expansions == nil {
		l.expansions = make([]*term.Term, len(l.terms))
		limit := max(laws.MaxSize, outline.MaxSize)
		if len(l.terms) > 2 {
			limit = chainLimit
		}
		for i, t := range l.terms {
			l.expansions[i], _ = term.Expand(t, limit)
		}
	}
	return l.expansions[i]
}

// phrase prints a term of the lemma as it is written.
func (l *lemma) phrase(i int) phrase {
	if l.printed == nil {
		pr := l.newPrinter()
		for _, t := range l.terms {
			l.printed = append(l.printed, pr.phrase(t))
		}
	}
	return l.printed[i]
}

// newPrinter returns a printer that knows the names of the lemma.
func (l *lemma) newPrinter() *printer { return l.printer(&l.scope) }

// declareFree types the free names by their sorts.
func (l *lemma) declareFree(terms ...model.Term) error {
	sorts, err := l.model.Sorts(terms...)
	if err != nil {
		return err
	}
	for _, n := range l.free {
		if n.role == nameRole {
			sort := sorts.Of[n.text]
			// A value that varied with the environment would make a condition on it
			// vary too, even one that it reaches only by being sent.
			n.declare(holType{channel: sort.Level != 0, plain: n.typ.plain || l.conditional && sort.Level == 0, list: sort.List})
		}
	}
	return nil
}

// abandoned reports whether the lemma is false, or denies a relation that may hold.
func (l *lemma) abandoned() bool {
	if l.result == nil {
		return false
	}
	for i, r := range l.relations {
		if s := l.stepResult(i); r.IsNegated() && s != nil && s.Verdict != verify.Proved {
			return true
		}
	}
	return l.result.Verdict == verify.Refuted
}

func (l *lemma) negated() bool { return slices.ContainsFunc(l.relations, model.Relation.IsNegated) }

// earlier lists the lemmas before l that can be cited as they stand.
func (l *lemma) earlier() []*lemma {
	var citable []*lemma
	for _, other := range l.lemmas[:max(slices.Index(l.lemmas, l), 0)] {
		if !other.abandoned() && !other.negated() && !other.conditional {
			citable = append(citable, other)
		}
	}
	return citable
}

func (l *lemma) writeHead(p *page) {
	if l.conditional {
		p.comment(0, prose("Upstream, a condition on a received value or on a restricted channel can "+
			"give a family whose shape varies with the environment. Such a family has no transitions, so "+
			"what thornx finds for concrete values may not carry over to this lemma."))
	}
	p.line(0, text("lemma "), text(l.ident+":"))
	l.writeFixes(p)
	if l.negated() || l.conditional {
		l.writeDistinctness(p)
	}
}

func (l *lemma) write(p *page) {
	l.writeHead(p)
	switch {
	case l.abandoned():
		l.writeSteps(p)
		for i := range l.relations {
			if notes := l.evidence(i, true); len(notes) > 0 {
				p.comment(1, notes...)
			}
		}
		p.say(1, "oops")
	case len(l.relations) == 1:
		l.writeSteps(p)
		p.include(0, l.proof(0))
	case l.negated() || l.repeatsATerm():
		l.writeSteps(p)
		if !l.negated() {
			p.comment(1, prose("Step by step, as a calculation may not meet the same term twice."))
		}
		p.say(0, "proof -")
		for i := range l.relations {
			if i > 0 {
				p.say(0, "next")
			}
			p.line(1, text("show"), propositions(l.step(i)))
			p.include(1, l.proof(i))
		}
		p.say(0, "qed")
	default:
		l.writeChain(p)
	}
}

// A typeGroup holds the free names of one type.
type typeGroup struct {
	typ   string
	names []string
}

func (s *scope) groups() []*typeGroup {
	var groups []*typeGroup
	byType := map[string]*typeGroup{}
	for _, n := range s.free {
		t := n.typeName()
		if byType[t] == nil {
			byType[t] = &typeGroup{typ: t}
			groups = append(groups, byType[t])
		}
		byType[t].names = append(byType[t].names, n.ident)
	}
	return groups
}

func (g *typeGroup) declaration() *doc {
	return cat(pretty.Words(g.names, gap), text(" ::"), gap, quotedType(g.typ))
}

func (l *lemma) writeFixes(p *page) {
	var declarations []*doc
	for _, g := range l.groups() {
		declarations = append(declarations, g.declaration())
	}
	writeClause(p, "fixes", declarations)
}

// writeDistinctness assumes what a model takes for granted. Without conditions
// a bisimilarity does not need it, being closed under substitution.
func (l *lemma) writeDistinctness(p *page) {
	assumptions := l.distinctness()
	for i, assumption := range assumptions {
		assumptions[i] = quoted(assumption)
	}
	writeClause(p, "assumes", assumptions)
}

func (l *lemma) distinctness() (assumptions []*doc) {
	for _, channel := range []bool{true, false} {
		if names := l.freeNames(channel); len(names) > 1 {
			plain := !slices.ContainsFunc(names, func(n *name) bool { return !n.typ.plain })
			members := list{items: names}.as(holType{channel: channel, plain: plain})
			assumptions = append(assumptions, cat(text("distinct "), members))
		}
	}
	return assumptions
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

func (l *lemma) step(i int) *doc { return l.stepAs(i, l.relations[i]) }

func (l *lemma) stepAs(i int, r model.Relation) *doc {
	statement := related(l.phrase(i).doc(), sign(r), l.phrase(i+1).doc())
	if r.IsNegated() {
		return cat(text(`\<not> `), parenthesised(statement))
	}
	return statement
}

// sign spells a relation, or the one that it denies.
func sign(r model.Relation) *doc {
	switch {
	case r.IsRefinement():
		return text(`\<sqsubseteq>\<^sub>s`)
	case r.IsWeak():
		return text(`\<approx>\<^sub>s`)
	default:
		return text(`\<sim>\<^sub>s`)
	}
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

// writeChain proves a chain by transitivity. No rule mixes relations, so each step
// is stated for the coarsest one in the chain and then shown for its own.
func (l *lemma) writeChain(p *page) {
	whole, first, last := l.conclusion(), l.phrase(0).doc(), l.phrase(len(l.relations)).doc()
	p.line(1, text("shows "), quoted(related(first, sign(whole), last)))
	p.say(0, "proof -")
	for i, r := range l.relations {
		command, left := "also have ", text(`\<dots>`)
		if i == 0 {
			command, left = "have ", first
		}
		p.line(1, text(command), quoted(related(left, sign(whole), l.phrase(i+1).doc())))
		p.include(1, l.weakened(i, r, whole, l.proof(i)))
	}
	p.say(1, "finally show ?thesis .")
	p.say(0, "qed")
}

// conclusion returns the relation between the ends of a chain with no negation.
func (l *lemma) conclusion() model.Relation {
	for _, r := range []model.Relation{model.Refines, model.Weak} {
		if slices.Contains(l.relations, r) {
			return r
		}
	}
	return model.Strong
}
