package thy

import (
	"strconv"

	"thornx/internal/term"
)

// A Printer spells the terms of one scope, and any terms made from them.
type Printer struct {
	*Theory
	Scope *scope
	// own holds the names that the scope lacks: those of a proof, and the copies
	// of binders that the printer is below.
	own map[*term.Name]*Name
	// visible holds the identifiers of those names.
	visible map[string]bool
	// Fills lets the operands of a long ∥ share lines.
	Fills bool
	// Decides writes True for x = x.
	Decides bool
}

func (t *Theory) newPrinterOf(s *scope) *Printer {
	return &Printer{Theory: t, Scope: s, own: map[*term.Name]*Name{}, visible: map[string]bool{}}
}

// Name returns what is known of n here.
func (pr *Printer) Name(n *term.Name) *Name {
	if own := pr.own[n]; own != nil {
		return own
	}
	return pr.Scope.Names[n]
}

// List returns l with what is known of its names.
func (pr *Printer) List(l term.List) List {
	result := List{items: make([]*Name, len(l.Items)), rest: pr.Name(l.Rest)}
	for i, item := range l.Items {
		result.items[i] = pr.Name(item)
	}
	return result
}

// Unused reports whether a new variable may have that identifier.
func (pr *Printer) Unused(ident string) bool {
	return !pr.visible[ident] && !pr.Scope.fixes(ident) && !pr.Abbreviations[ident] && Usable(ident)
}

// fix gives a name that is free in a proof its type, and an identifier of its own.
func (pr *Printer) fix(n *term.Name, typ holType) *Name {
	ident, _ := Spell(n.Text)
	if origin := pr.binders[n.Source()]; origin != nil && origin.Ident != "" {
		ident = origin.Ident
	}
	if !pr.Unused(ident) {
		ident += "'"
	}
	if !pr.Unused(ident) {
		// Counting from 2 would take quadratic time in a deep term.
		ident = Primed(ident+strconv.Itoa(len(pr.own)), pr.Unused)
	}
	pr.own[n], pr.visible[ident] = &Name{source: n, Ident: ident, Typ: typ}, true
	return pr.own[n]
}

// under prints the body of t, and returns its binders too. Those that the user
// did not write there get identifiers that hide nothing.
func (pr *Printer) under(t *term.Term) ([]*Name, Phrase) {
	binders, hidden := make([]*Name, len(t.Binders)), make([]*Name, len(t.Binders))
	for i, b := range t.Binders {
		if binders[i] = pr.Scope.Names[b]; binders[i] == nil || binders[i].Ident == "" {
			hidden[i] = pr.own[b]
			binders[i] = pr.fix(b, pr.binderType(t))
		}
	}
	body := pr.Phrase(t.Parts[0])
	for i, b := range t.Binders {
		if pr.own[b] == binders[i] {
			delete(pr.visible, binders[i].Ident)
			if delete(pr.own, b); hidden[i] != nil {
				pr.own[b] = hidden[i]
			}
		}
	}
	return binders, body
}

func (pr *Printer) binderType(t *term.Term) holType {
	switch b := t.Binders[0]; {
	case t.Op == term.Restriction:
		return plainChannel
	case t.Op != term.General:
		return plainValue
	case pr.Scope.Names[b] != nil:
		return pr.Scope.Names[b].Typ
	case pr.binders[b.Source()] != nil:
		return pr.binders[b.Source()].Typ
	default:
		return ChannelFamily
	}
}
