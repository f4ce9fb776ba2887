package isabelle

import (
	"strconv"

	"thornx/internal/term"
)

// A printer spells the terms of one scope, and any terms made from them.
type printer struct {
	*theory
	scope *scope
	// own holds the names that the scope lacks: those of a proof, and the copies
	// of binders that the printer is below.
	own map[*term.Name]*name
	// visible holds the identifiers of those names.
	visible map[string]bool
	// fills lets the operands of a long ∥ share lines.
	fills bool
}

func (t *theory) printer(s *scope) *printer {
	return &printer{theory: t, scope: s, own: map[*term.Name]*name{}, visible: map[string]bool{}}
}

func (pr *printer) name(n *term.Name) *name {
	if own := pr.own[n]; own != nil {
		return own
	}
	return pr.scope.names[n]
}

func (pr *printer) list(l term.List) list {
	result := list{items: make([]*name, len(l.Items)), rest: pr.name(l.Rest)}
	for i, item := range l.Items {
		result.items[i] = pr.name(item)
	}
	return result
}

func (pr *printer) unused(ident string) bool {
	return !pr.visible[ident] && !pr.scope.fixes(ident) && !pr.abbreviations[ident] && usableInTerms(ident)
}

// fix gives a name that is free in a proof its type, and an identifier of its own.
func (pr *printer) fix(n *term.Name, typ holType) *name {
	ident, _ := spell(n.Text)
	if origin := pr.binders[n.Source()]; origin != nil && origin.ident != "" {
		ident = origin.ident
	}
	if !pr.unused(ident) {
		ident += "'"
	}
	if !pr.unused(ident) {
		// Counting from 2 would take quadratic time in a deep term.
		ident = primed(ident+strconv.Itoa(len(pr.own)), pr.unused)
	}
	pr.own[n], pr.visible[ident] = &name{source: n, ident: ident, typ: typ}, true
	return pr.own[n]
}

// under prints the body of t, and returns its binders too. Those that the user
// did not write there get identifiers that hide nothing.
func (pr *printer) under(t *term.Term) ([]*name, phrase) {
	binders, hidden := make([]*name, len(t.Binders)), make([]*name, len(t.Binders))
	for i, b := range t.Binders {
		if binders[i] = pr.scope.names[b]; binders[i] == nil || binders[i].ident == "" {
			hidden[i] = pr.own[b]
			binders[i] = pr.fix(b, pr.binderType(t))
		}
	}
	body := pr.phrase(t.Parts[0])
	for i, b := range t.Binders {
		if pr.own[b] == binders[i] {
			delete(pr.visible, binders[i].ident)
			if delete(pr.own, b); hidden[i] != nil {
				pr.own[b] = hidden[i]
			}
		}
	}
	return binders, body
}

func (pr *printer) binderType(t *term.Term) holType {
	switch b := t.Binders[0]; {
	case t.Op == term.Restriction:
		return plainChannel
	case t.Op != term.General:
		return plainValue
	case pr.scope.names[b] != nil:
		return pr.scope.names[b].typ
	case pr.binders[b.Source()] != nil:
		return pr.binders[b.Source()].typ
	default:
		return channelFamily
	}
}
