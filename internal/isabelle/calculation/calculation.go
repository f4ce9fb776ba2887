// Package calculation writes a calculation by laws as an Isar proof, with the general
// lemmas that it needs.
package calculation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/budget"
	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
)

// A Calculator writes the calculations of one theory.
type Calculator struct {
	prover *laws.Prover
	// claims holds the lemmas that the prover may cite.
	claims map[*law.Law]Citation
	// lacks tells the facts of the libraries that may not be cited in the proof at hand.
	lacks func(thy.Fact) bool
	// restated gives, for the facts of the libraries that the model has as claims, the last such claim's index.
	restated map[thy.Fact]int
	// obstacle is the first reason why that proof cannot be written.
	obstacle error
	// abbreviations are printed in place of their bodies.
	// groups are the subterms of the goal that have such a name.
	abbreviations []abbreviation
	groups        []*term.Term
	// support holds the general lemmas by the names that they wished for.
	support map[string]*support
}

// New returns a calculator that knows only the laws of the libraries.
func New(b *budget.Budget) *Calculator {
	return &Calculator{prover: laws.New(b), claims: map[*law.Law]Citation{}, support: map[string]*support{}}
}

// A Citation names a fact, which some equations turn into a law.
type Citation struct {
	Reference string
	Equations []thy.Fact
}

// fail notes why the proof at hand cannot be written.
func (c *Calculator) fail(format string, args ...any) {
	c.obstacle = cmp.Or(c.obstacle, fmt.Errorf(format, args...))
}

// Apart returns a calculator that shares the general lemmas of c, but none that were offered.
func (c *Calculator) Apart() *Calculator {
	apart := New(c.prover.Budget)
	apart.support = c.support
	return apart
}

// Prove proves a step of l from laws. It returns nil if it finds no way, and
// a mere comment if the terms are too large.
func (c *Calculator) Prove(l *thy.Lemma, step int) *thy.Page {
	// A calculation quotes its terms, so it needs them exactly as Isabelle has them.
	if l.Converts() {
		return nil
	}
	c.excludeRestated(l)
	p := &thy.Page{}
	found, err := (*law.Calculation)(nil), laws.ErrTooLarge
	if left, right := calculable(l, step), calculable(l, step+1); left != nil && right != nil {
		found, err = c.prover.Prove(left, right, l.Relations[step].IsWeak())
	}
	switch {
	case errors.Is(err, laws.ErrNotFound):
		return nil
	case err != nil:
		p.Comment(1, thy.Prose("No proof by laws, as %v.", err))
		return p
	}
	if restates(found) {
		return nil
	}
	if note := standingNote(found); note != nil {
		p.Comment(1, note)
	}
	w := c.newWriter(l, found.Weak, p)
	w.rolled = isRolled(l.Terms[step]) || isRolled(l.Terms[step+1])
	w.write(w.chain(found, w.Doc(l.Terms[step]), w.Doc(l.Terms[step+1])), p)
	if c.obstacle != nil {
		return nil
	}
	return p
}

// calculable returns a term of l expanded, or nil if it is too large for a calculation.
func calculable(l *thy.Lemma, i int) *term.Term {
	if t := l.Expanded(i); t != nil && term.Fits(t, laws.MaxSize) {
		return t
	}
	return nil
}

// Offer lets later calculations cite a lemma that is known to hold, if it states one bisimilarity.
func (c *Calculator) Offer(l *thy.Lemma) {
	left, right := calculable(l, 0), calculable(l, len(l.Relations))
	if l.Negated() || l.Conditional || left == nil || right == nil || l.Converts() ||
		slices.ContainsFunc(l.Free, isEncoded) ||
		slices.ContainsFunc(l.Relations, model.Relation.IsRefinement) || len(l.Relations) > 1 && l.RepeatsATerm() {
		return
	}
	citation := Citation{Reference: l.Ident}
	if slices.ContainsFunc(l.Terms, isRolled) {
		citation.Equations = []thy.Fact{thy.Unrolling}
	}
	c.claims[c.prover.Assume(l.Ident, left, right, slices.ContainsFunc(l.Relations, model.Relation.IsWeak))] = citation
}

// isEncoded reports whether a channel serves as data through n, or a list of them may.
// Other lemmas may type or encode these in another way, and then have no instance of this one.
func isEncoded(n *thy.Name) bool {
	return n.Typ.Plain || n.Typ.Channel && n.Uses&thy.AsData != 0 || n.Typ.List && !n.Typ.Channel ||
		slices.ContainsFunc(n.Params, func(p *thy.Name) bool { return p.Typ.Channel })
}

// restates reports whether c cites a law of our own that says no more than c itself.
func restates(c *law.Calculation) bool {
	return slices.ContainsFunc(laws.Cited(c), func(l *law.Law) bool {
		if l.Standing != law.Own || l.Segments() != nil {
			return false
		}
		_, forward := term.Match(term.Par(c.Left, c.Right), term.Par(l.Left, l.Right))
		_, backward := term.Match(term.Par(c.Right, c.Left), term.Par(l.Left, l.Right))
		return forward || backward
	})
}

// standingNote says which of the laws that a calculation cites lack a proof upstream.
func standingNote(c *law.Calculation) *doc {
	named := map[law.Standing][]string{}
	for _, l := range laws.Cited(c) {
		named[l.Standing] = append(named[l.Standing], l.Name)
	}
	var sentences []string
	if names := named[law.Sorry]; names != nil {
		sentences = append(sentences, "Upstream uses sorry for "+listed(names)+".")
	}
	if names := named[law.RestsOnSorry]; names != nil {
		sentences = append(sentences, "Upstream proves "+listed(names)+" from laws that are sorry.")
	}
	if sentences == nil {
		return nil
	}
	return thy.Prose("%s", strings.Join(sentences, " "))
}

func listed(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// A writer turns one calculation into the proof of one lemma.
type writer struct {
	*thy.Printer
	*Calculator
	lemma *thy.Lemma
	weak  bool
	keys  *term.Keys
	// page collects the lemmas that the proof needs.
	page *thy.Page
	// rolled says that the sides are written with a ∏ that the calculation has written out.
	rolled bool
	// local, unless nil, takes the lemmas of the calculation as facts within the proof.
	local *thy.Page
	// general says that the lemma is one of these, and speaks of any names.
	general bool
}

func (c *Calculator) newWriter(l *thy.Lemma, weak bool, p *thy.Page) *writer {
	pr := l.NewPrinter()
	pr.Fills = true
	return &writer{Printer: pr, Calculator: c, lemma: l, weak: weak, keys: term.NewKeys(), page: p}
}

type doc = pretty.Doc

var (
	text    = pretty.Text
	cat     = pretty.Cat
	group   = pretty.Group
	join    = pretty.Join
	space   = pretty.Space
	gap     = thy.Gap
	wordGap = thy.WordGap
	nest    = thy.Nest
)
