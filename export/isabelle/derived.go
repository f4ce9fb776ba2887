package isabelle

import (
	"slices"
	"strings"

	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// This file writes the lemmas into which a calculation is cut.

// derived writes a lemma of a calculation, and returns its name.
func (w *writer) derived(l *law.Law) string {
	stem := w.lemma.ident
	if w.lemma.claim == nil {
		stem = stem[:strings.LastIndex(stem, "_"+laws.Core)]
	}
	aux := w.lemma.ownLemma(stem+"_"+strings.ReplaceAll(l.Name, " ", "_"), []*term.Term{l.Left, l.Right}, bisimilarity(l.Weak))
	if !isUncurriable(term.Par(l.Left, l.Right)) {
		aux.typeAs(w.lemma)
	}
	h := &helper{key: aux.ident}
	inner := w.newWriter(aux, l.Weak, &h.page)
	ch := inner.chain(l.Proof, leftSide, rightSide)
	h.line(0, text("lemma "+aux.ident+":"))
	aux.writeFixes(&h.page)
	h.line(1, text("shows "), quoted(related(inner.doc(l.Left), sign(bisimilarity(l.Weak)), inner.doc(l.Right))))
	if !ch.isLone() {
		h.line(2, text(`(is "?p `), sign(bisimilarity(l.Weak)), text(` ?q")`))
	}
	ch.write(&h.page)
	w.page.need(h)
	return aux.ident
}

// typeAs gives the names of l the types that they have in the lemma that cites it.
// Use alone may not tell that a name is a channel, and no instantiation would turn
// a list of values into one of channels, or □ (encode a) into encode ∘ A.
func (l *lemma) typeAs(citing *lemma) {
	for _, n := range l.free {
		if outer := citing.names[n.source]; slices.Contains(citing.free, outer) {
			n.typ, n.params = outer.typ, outer.params
		} else {
			n.typ.channel = true // it is restricted there
		}
	}
	// The printer then types a binder of ∏ as it types the copies within the proof.
	for _, n := range l.bound {
		delete(l.names, n.source)
	}
}
