package isabelle

import (
	"fmt"
	"slices"

	"thornx/model"
)

// A theory is the selected part of a model, typed and named.
type theory struct {
	definitions []*definition
	lemmas      []*lemma
	// abbreviations and facts hold the identifiers that the theory declares.
	abbreviations, facts map[string]bool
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
	t, low := &theory{abbreviations: map[string]bool{}}, newLowering(m)
	var roots []*definition
	for _, p := range processes {
		d := low.definitions[p.Name.Text]
		if d == nil {
			return nil, fmt.Errorf("the model has no process %s", p.Name.Text)
		}
		roots = append(roots, d)
	}
	for _, c := range claims {
		l := &lemma{theory: t, claim: c, result: opts.Results[c.Name.Text]}
		l.terms = low.claim(&l.scope, c)
		if err := l.declareFree(m); err != nil {
			return nil, err
		}
		roots = append(roots, l.calls...)
		t.lemmas = append(t.lemmas, l)
	}
	if low.extra > maxExtra {
		return nil, fmt.Errorf("an Isabelle abbreviation takes the global names that it uses as "+
			"arguments, and this model needs over %d of these; nest its definitions less deeply", maxExtra)
	}
	t.definitions = needed(low.order, roots)
	inferTypes(low.names)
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
	terms, facts := newNameTable(reservedInTerms), newNameTable(reservedForFacts)
	var names []*name
	for _, d := range t.definitions {
		terms.request(request{processRole, d.text})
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
	for _, d := range t.definitions {
		d.ident = terms.idents[request{processRole, d.text}]
		t.abbreviations[d.ident] = true
	}
	for _, l := range t.lemmas {
		l.ident = facts.idents[request{claimRole, l.claim.Name.Text}]
		l.fixed = map[string]bool{}
		for _, n := range l.free {
			l.fixed[n.ident] = true
		}
	}
	t.facts = facts.taken
}

// write writes d as an abbreviation.
func (d *definition) write(p *page) {
	types := make([]string, len(d.params), len(d.params)+1)
	params := make([]*doc, len(d.params))
	var hiding []*doc
	// Isabelle folds abbreviations when it prints. That would invent an unused
	// argument, and would never end on a body that matches every process.
	inputOnly := d.body.head().op == variable || d.body.head().op == stop
	for i, n := range d.params {
		types[i], params[i] = n.typeName(), text(n.ident)
		if n.typ.generic {
			types[i] = fmt.Sprintf("'a%d", i+1)
		}
		if mayBeConstant(n.ident) {
			hiding = append(hiding, params[i])
		}
		inputOnly = inputOnly || n.uses == 0 && n.role != variableRole
	}
	command := "abbreviation"
	if inputOnly {
		command += " (input)"
	}
	declaration := group(text(d.ident), text(" :: "), quotedType(append(types, "process family")...))
	p.line(0, text(command), nest(space, declaration), space, text("where"))
	p.line(1, text(`"`), apply(d.ident, params...), text(` \<equiv>`), nest(space, d.body.doc()), text(`"`))
	if len(hiding) > 0 {
		p.line(1, apply("for", hiding...))
	}
}
