package isabelle

import (
	"fmt"
	"slices"

	"thornx/internal/term"
	"thornx/model"
)

// A theory is the selected part of a model, typed and named.
type theory struct {
	*survey
	opts     Options
	model    *model.Model
	resolver *term.Resolver
	needed   []*definition
	lemmas   []*lemma
	// abbreviations and facts hold the identifiers that the theory declares.
	abbreviations, facts map[string]bool
	// calculator serves [theory.calculations].
	calculator *calculator
}

func newTheory(m *model.Model, opts Options) (*theory, error) {
	claims, processes := opts.Claims, opts.Processes
	if claims == nil && processes == nil {
		claims, processes = m.Claims, m.Processes
	}
	selected := *m
	selected.Claims = claims
	if err := selected.Validate(); err != nil {
		return nil, err
	}
	resolver := term.NewResolver(m)
	t := &theory{survey: newSurvey(), opts: opts, model: m, resolver: resolver, abbreviations: map[string]bool{}}
	for _, p := range m.Processes {
		t.define(resolver.Definition(p.Name.Text))
	}
	var roots []*definition
	for _, p := range processes {
		d := t.definitions[resolver.Definition(p.Name.Text)]
		if d == nil {
			return nil, fmt.Errorf("the model has no process %s", p.Name.Text)
		}
		roots = append(roots, d)
	}
	for _, c := range claims {
		l := &lemma{theory: t, claim: c, relations: c.Relations, result: opts.Results[c.Name.Text]}
		for _, side := range c.Terms {
			l.terms = append(l.terms, resolver.Term(side))
		}
		t.statement(&l.scope, l.terms)
		if err := l.declareFree(c.Terms...); err != nil {
			return nil, err
		}
		roots = append(roots, l.calls...)
		t.lemmas = append(t.lemmas, l)
	}
	if t.extra > maxExtra {
		return nil, fmt.Errorf("an Isabelle abbreviation takes the global names that it uses as "+
			"arguments, and this model needs over %d of these; nest its definitions less deeply", maxExtra)
	}
	t.needed = needed(t.order, roots)
	inferTypes(t.all)
	t.assignIdentifiers()
	return t, nil
}

// needed keeps those definitions of order, which has callees first, that the
// roots reach.
func needed(order, roots []*definition) []*definition {
	reached := map[*definition]bool{}
	for _, d := range roots {
		reached[d] = true
	}
	for _, d := range slices.Backward(order) {
		if reached[d] {
			for _, callee := range d.calls {
				reached[callee] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(order), func(d *definition) bool { return !reached[d] })
}

func (t *theory) assignIdentifiers() {
	terms, facts := newNameTable(usableInTerms), newNameTable(usableForFacts)
	var names []*name
	for _, d := range t.needed {
		terms.request(request{processRole, d.source.Name})
		names = append(append(names, d.free...), d.bound...)
	}
	for _, l := range t.lemmas {
		facts.request(request{claimRole, l.claim.Name.Text})
		names = append(append(names, l.free...), l.bound...)
	}
	for _, n := range names {
		terms.request(n.request)
	}
	terms.settle()
	facts.settle()
	for _, n := range names {
		n.ident = terms.idents[n.request]
	}
	for _, d := range t.needed {
		d.ident = terms.idents[request{processRole, d.source.Name}]
		t.abbreviations[d.ident] = true
	}
	for _, l := range t.lemmas {
		l.ident = facts.idents[request{claimRole, l.claim.Name.Text}]
	}
	t.facts = facts.taken
}

func (t *theory) abbreviation(d *definition) *page {
	p, top := &page{}, head(d.source.Body).Op
	types := make([]string, len(d.params), len(d.params)+1)
	params := make([]*doc, len(d.params))
	var hiding []*doc
	// Isabelle folds abbreviations when it prints. That would invent an unused
	// argument, and would never end on a body that matches every process.
	inputOnly := top == term.Variable || top == term.Stop
	for i, n := range d.params {
		types[i], params[i] = n.typeName(), text(n.ident)
		if n.typ.generic {
			types[i] = fmt.Sprintf("'a%d", i+1)
		}
		if mayBeConstant(n.ident) {
			hiding = append(hiding, params[i])
		}
		inputOnly = inputOnly || n.uses == 0 && n.role != variableRole && n.role != predicateRole
	}
	command := "abbreviation"
	if inputOnly {
		command += " (input)"
	}
	declaration := group(text(d.ident), text(" :: "), quotedType(append(types, "process family")...))
	p.line(0, text(command), nest(space, declaration), space, text("where"))
	p.line(1, text(`"`), apply(d.ident, params...), text(` \<equiv>`), nest(space, t.printer(&d.scope).doc(d.source.Body)), text(`"`))
	if len(hiding) > 0 {
		p.line(1, apply("for", hiding...))
	}
	return p
}

// head returns the term that Isabelle sees at the top of t, abbreviations being
// transparent. Its names may be those of a definition.
func head(t *term.Term) *term.Term {
	for t.Op == term.Call {
		t = t.Definition.Body
	}
	return t
}

// ownLemma returns a lemma of the theory's own making that relates expanded terms,
// for all values of their free names. A name is a channel if it is used as one.
func (t *theory) ownLemma(wish string, terms []*term.Term, relations ...model.Relation) *lemma {
	l := t.unnamedLemma(terms, relations...)
	l.ident = t.newFact(wish)
	return l
}

func (t *theory) unnamedLemma(terms []*term.Term, relations ...model.Relation) *lemma {
	l, s := &lemma{theory: t, terms: terms, expansions: terms, relations: relations}, newSurvey()
	s.statement(&l.scope, terms)
	inferTypes(s.all)
	pr := t.printer(&scope{})
	for _, n := range l.free {
		n.ident = pr.fix(n.source, n.typ).ident
	}
	return l
}

// newFact returns a name for a fact of the theory's own making.
func (t *theory) newFact(wish string) string {
	ident := primed(wish, func(s string) bool { return !t.facts[s] && usableForFacts(s) })
	t.facts[ident] = true
	return ident
}
