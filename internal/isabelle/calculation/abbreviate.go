package calculation

import (
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws"
	"thornx/internal/term"
)

// An abbreviation is a name that a theory has for some terms. Isabelle does not tell
// it from them, so a proof may use it wherever it fits.
type abbreviation struct {
	definition *term.Definition
	// body is expanded, and has no free name but the parameters.
	body *term.Term
}

// abbreviate lets the next proof use an abbreviation, if it stands for several parts.
// Only a family takes any name as its argument.
func (c *Calculator) abbreviate(t *thy.Theory, d *term.Definition, as thy.Variable) {
	body, fits := term.Expand(d.Body, laws.MaxSize)
	if !fits || body.Op != term.Parallel && body.Op != term.Restriction ||
		slices.ContainsFunc(as.Params, func(t thy.Type) bool { return t.Plain }) || sendsChannels(body) {
		return
	}
	if free := term.Free(body); len(free) == len(d.Params) && !slices.ContainsFunc(free, func(n *term.Name) bool { return !slices.Contains(d.Params, n) }) {
		t.Abbreviate(d, as)
		c.abbreviations = append(c.abbreviations, abbreviation{d, body})
	}
}

// call returns t as the call of an abbreviation, or nil.
func (c *Calculator) call(t *term.Term) *term.Term {
	for _, a := range c.abbreviations {
		if a.body.Op != t.Op {
			continue
		}
		if with, ok := term.Match(a.body, t); ok {
			call := &term.Term{Op: term.Call, Definition: a.definition}
			for _, p := range a.definition.Params {
				call.Args = append(call.Args, with.Names[p])
			}
			return call
		}
	}
	return nil
}

// abbreviated puts calls in place of what they stand for, from the outside in. It tells
// found of each such subterm.
func (c *Calculator) abbreviated(t *term.Term, found func(*term.Term)) *term.Term {
	if c.abbreviations == nil {
		return t
	}
	if call := c.call(t); call != nil {
		found(t)
		return call
	}
	if t.Op != term.Parallel {
		return withParts(t, func(part *term.Term) *term.Term { return c.abbreviated(part, found) })
	}
	left, right, _ := t.Halves()
	left, right = c.abbreviated(left, found), c.abbreviated(right, found)
	if len(t.Parts) > 2 && right.Op == term.Parallel {
		return term.Par(append([]*term.Term{left}, right.Parts...)...)
	}
	return term.Par(left, right)
}

// Phrase prints a term with the abbreviations that fit it.
func (w *writer) Phrase(t *term.Term) thy.Phrase {
	return w.Printer.Phrase(w.abbreviated(t, func(*term.Term) {}))
}

// Doc prints a term as an operand of a relation.
func (w *writer) Doc(t *term.Term) *doc { return w.Phrase(t).Doc() }

// grouped puts together those of some parallel parts that are a group of the author's.
func (w *writer) grouped(parts []*term.Term) []*term.Term {
	var groups []*term.Term
	for _, group := range w.groups {
		left, whole := slices.Clone(parts), true
		for _, operand := range group.Operands() {
			i := slices.IndexFunc(left, func(part *term.Term) bool { return part.A == operand.A && w.same(part, operand) })
			if whole = i >= 0 && operand.Op != term.Restriction; !whole {
				break
			}
			left = slices.Delete(left, i, i+1)
		}
		if whole {
			groups, parts = append(groups, group), left
		}
	}
	return append(groups, parts...)
}

// regrouped is [writer.grouped] for the parts of one term.
func (w *writer) regrouped(t *term.Term) *term.Term {
	if w.groups == nil {
		return t
	}
	return term.Par(w.grouped(t.Operands())...)
}
