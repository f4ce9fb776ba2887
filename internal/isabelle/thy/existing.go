package thy

import (
	"thornx/internal/base/budget"
	"thornx/internal/term"
	"thornx/model"
)

// This file lets proofs be written into a theory that exists, in its own names.

// A Variable is a name as a theory has declared it.
type Variable struct {
	Ident string
	Type
	// Params are those of a process variable or an abbreviation.
	Params []Type
}

// A Type is that of a channel, a value or a list of them. Each is a family unless it is Plain.
type Type struct{ Channel, Plain, List bool }

func (t Type) hol() holType { return holType{Channel: t.Channel, Plain: t.Plain, List: t.List} }

func (v Variable) params() []*Name {
	params := make([]*Name, len(v.Params))
	for i, typ := range v.Params {
		params[i] = &Name{Typ: typ.hol()}
	}
	return params
}

// Existing returns a theory that has taken the names of some facts, and takes more there.
func Existing(b *budget.Budget, facts map[string]bool) *Theory {
	return &Theory{survey: newSurvey(b), Abbreviations: map[string]bool{}, facts: facts}
}

// Abbreviate lets calls of d be printed.
func (t *Theory) Abbreviate(d *term.Definition, as Variable) {
	t.definitions[d], t.Abbreviations[as.Ident] = &definition{source: d, ident: as.Ident, params: as.params()}, true
}

// Goal returns a lemma that relates two expanded terms, whose free names the theory has declared.
func (t *Theory) Goal(left, right *term.Term, r model.Relation, declared func(*term.Name) Variable) *Lemma {
	l := t.UnnamedLemma([]*term.Term{left, right}, r)
	for _, n := range l.Free {
		v := declared(n.source)
		n.Ident, n.Typ, n.Params = v.Ident, v.hol(), v.params()
	}
	l.TypeAs(l)
	return l
}

// Needs lists the helpers that the page itself asks for.
func (p *Page) Needs() []*Helper { return p.needs }

// Method returns the one with which the page ends, or else [Sorry].
func (p *Page) Method() Method {
	if len(p.Lines) == 0 {
		return Sorry
	}
	return p.Lines[len(p.Lines)-1].method
}

// Claims lists those of the whole model, selected or not.
func (t *Theory) Claims() []*model.Claim { return t.model.Claims }
