package thy

import (
	"maps"
	"slices"

	"thornx/internal/term"
	"thornx/model"
)

// This file makes the statements into which a proof is cut.

// Within returns a statement for use in the proof of l, where the names of l are fixed, and
// so is a member of one of its lists, unless that is nil. Its terms are expanded.
func (l *Lemma) Within(terms []*term.Term, relations []model.Relation, member, list *term.Name) *Lemma {
	inner := &Lemma{Theory: l.Theory, scope: l.scope, Claim: l.Claim, Ident: l.Ident, Terms: terms, expansions: terms, Relations: relations}
	inner.Names, inner.Free, inner.idents = maps.Clone(l.Names), slices.Clip(l.Free), nil
	if member != nil {
		n := l.NewPrinter().fix(member, l.Names[list].Typ.member())
		n.Role = nameRole
		inner.Names[member], inner.Free = n, append(inner.Free, n)
	}
	return inner
}

// Generalised returns a lemma of the theory's own making that serves the proof of l, and holds
// for all values of its names. Those of l keep their types.
func (l *Lemma) Generalised(wish string, terms []*term.Term, relation model.Relation) *Lemma {
	general := l.OwnLemma(l.Ident+"_"+wish, terms, relation)
	general.Claim, l.made = l.Claim, append(l.made, general.Ident)
	for _, n := range general.Free {
		if outer := l.Names[n.source]; outer != nil {
			n.Typ, n.Params = outer.Typ, outer.Params
		}
	}
	for _, n := range general.bound {
		delete(general.Names, n.source)
	}
	return general
}

// Adapted prints a term of l as it stands after an input that opens n channels: value is
// written as given, and every other name is adapted. All names must be families.
func (l *Lemma) Adapted(t *term.Term, value *term.Name, input, n string) Phrase {
	pr := l.NewPrinter()
	for _, free := range l.Free {
		pr.own[free.source] = &Name{Ident: "(" + free.Ident + ` \<guillemotleft> suffix ` + n + ")", Typ: free.Typ}
	}
	pr.own[value], pr.visible[input], pr.visible[n] = &Name{Ident: input, Typ: ValueFamily}, true, true
	return pr.Phrase(t)
}

// Tentatively returns a function that frees the names of all lemmas that are generalised from now on.
func (t *Theory) Tentatively() (undo func()) {
	before := len(t.made)
	return func() {
		for _, ident := range t.made[before:] {
			delete(t.facts, ident)
		}
		t.made = t.made[:before]
	}
}

// As returns l with another relation for one step.
func (l *Lemma) As(step int, r model.Relation) *Lemma {
	other := *l
	other.Relations = slices.Clone(l.Relations)
	other.Relations[step] = r
	return &other
}

// LocalFact returns a name for a fact within a proof, which hides no lemma of the theory.
func (t *Theory) LocalFact(wish string) string {
	return Primed(wish, func(s string) bool { return !t.facts[s] })
}
