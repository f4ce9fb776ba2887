// Package thy spells the text of an Isabelle theory: names and their types, terms in
// upstream's notation, statements, and pages of proof whose gaps can be counted. It
// knows no way to prove anything.
package thy

import (
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/term"
	"thornx/model"
)

// A Theory holds the abbreviations and statements of one file, typed and named.
type Theory struct {
	*survey
	model    *model.Model
	Resolver *term.Resolver
	// Needed lists the definitions that the selection reaches, callees first.
	Needed []*definition
	// Lemmas state the claims, in their order.
	Lemmas []*Lemma
	// Abbreviations and facts hold the identifiers that the theory declares.
	Abbreviations, facts map[string]bool
	// made lists the lemmas from [Lemma.Generalised].
	made []string
}

// NewTheory states some claims and processes of a valid model, which have no data. Each
// claim comes with its sorts. It keeps clear of the reserved identifiers.
func NewTheory(b *budget.Budget, m *model.Model, claims []*model.Claim, sorts []*model.Sorts, processes []*model.Process, reserved ...string) (*Theory, error) {
	resolver := term.NewResolver(m)
	t := &Theory{survey: newSurvey(b), model: m, Resolver: resolver, Abbreviations: map[string]bool{}}
	reached := Reached{}
	for _, p := range processes {
		reached.Add(m, &model.Call{Name: p.Name})
	}
	for _, c := range claims {
		b.Poll()
		reached.Add(m, c.Terms...)
	}
	for _, p := range m.Processes {
		if reached[p] {
			t.define(resolver.Definition(p.Name.Text))
		}
	}
	for i, c := range claims {
		l := &Lemma{Theory: t, Claim: c, Relations: c.Relations}
		for _, side := range c.Terms {
			l.Terms = append(l.Terms, resolver.Term(side))
		}
		t.statement(&l.scope, l.Terms)
		l.declare(sorts[i])
		t.Lemmas = append(t.Lemmas, l)
	}
	if t.extra > maxExtra {
		return nil, fmt.Errorf("an Isabelle abbreviation takes the global names that it uses as "+
			"arguments, and this model needs over %d of these; nest its definitions less deeply", maxExtra)
	}
	t.Needed = t.order
	inferTypes(t.all)
	t.assignIdentifiers(reserved)
	return t, nil
}

// Reached is a set of definitions that holds all that they call.
type Reached map[*model.Process]bool

// Add adds the definitions that some terms call, in time linear in those that are new.
func (r Reached) Add(m *model.Model, terms ...model.Term) {
	for work := slices.Clone(terms); len(work) > 0; {
		t := work[len(work)-1]
		work = append(work[:len(work)-1], model.Subterms(t)...)
		if call, ok := t.(*model.Call); ok {
			if p := m.Process(call.Name.Text); p != nil && !r[p] {
				r[p], work = true, append(work, p.Body)
			}
		}
	}
}

func (t *Theory) assignIdentifiers(reserved []string) {
	terms, facts := newNameTable(Usable), newNameTable(usableForFacts)
	for _, ident := range reserved {
		terms.taken[ident] = true
	}
	var names []*Name
	for _, d := range t.Needed {
		terms.request(request{processRole, d.source.Name})
		names = append(append(names, d.Free...), d.bound...)
	}
	for _, l := range t.Lemmas {
		facts.request(request{claimRole, l.Claim.Name.Text})
		names = append(append(names, l.Free...), l.bound...)
	}
	for _, n := range names {
		terms.request(n.request)
	}
	terms.settle()
	facts.settle()
	for _, n := range names {
		n.Ident = terms.idents[n.request]
	}
	for _, d := range t.Needed {
		d.ident = terms.idents[request{processRole, d.source.Name}]
		t.Abbreviations[d.ident] = true
	}
	for _, l := range t.Lemmas {
		l.Ident = facts.idents[request{claimRole, l.Claim.Name.Text}]
	}
	t.facts = facts.taken
}

// Abbreviation declares a process.
func (t *Theory) Abbreviation(d *definition) *Page {
	p, top := &Page{}, head(d.source.Body).Op
	types := make([]string, len(d.params), len(d.params)+1)
	params := make([]*doc, len(d.params))
	var hiding []*doc
	// Isabelle folds abbreviations when it prints. That would invent an unused
	// argument, and would never end on a body that matches every process.
	inputOnly := top == term.Variable || top == term.Stop
	for i, n := range d.params {
		types[i], params[i] = n.typeName(), text(n.Ident)
		if n.Typ.generic {
			types[i] = fmt.Sprintf("'a%d", i+1)
		}
		if MayBeConstant(n.Ident) {
			hiding = append(hiding, params[i])
		}
		inputOnly = inputOnly || n.Uses == 0 && n.Role != variableRole && n.Role != PredicateRole
	}
	command := "abbreviation"
	if inputOnly {
		command += " (input)"
	}
	declaration := group(text(d.ident), text(" :: "), QuotedType(append(types, "process family")...))
	p.Line(0, text(command), Nest(space, declaration), space, text("where"))
	p.Line(1, text(`"`), Apply(d.ident, params...), text(` \<equiv>`), Nest(space, t.newPrinterOf(&d.scope).Doc(d.source.Body)), text(`"`))
	if len(hiding) > 0 {
		p.Line(1, Apply("for", hiding...))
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

// OwnLemma returns a lemma of the theory's own making that relates expanded terms,
// for all values of their free names. A name is a channel if it is used as one.
func (t *Theory) OwnLemma(wish string, terms []*term.Term, relations ...model.Relation) *Lemma {
	l := t.UnnamedLemma(terms, relations...)
	l.Ident = t.NewFact(wish)
	return l
}

// UnnamedLemma is [Theory.OwnLemma] for a statement that is never cited.
func (t *Theory) UnnamedLemma(terms []*term.Term, relations ...model.Relation) *Lemma {
	l, s := &Lemma{Theory: t, Terms: terms, expansions: terms, Relations: relations}, newSurvey(t.Budget)
	s.statement(&l.scope, terms)
	inferTypes(s.all)
	pr := t.newPrinterOf(&scope{})
	for _, n := range l.Free {
		n.Ident = pr.fix(n.source, n.Typ).Ident
	}
	return l
}

// NewFact returns a name for a fact of the theory's own making.
func (t *Theory) NewFact(wish string) string {
	ident := Primed(wish, func(s string) bool { return !t.facts[s] && usableForFacts(s) })
	t.facts[ident] = true
	return ident
}
