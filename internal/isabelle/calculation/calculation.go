// Package calculation writes a calculation by laws as an Isar proof, with the general
// lemmas that it needs.
package calculation

import (
	"errors"
	"slices"
	"strconv"
	"strings"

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
	claims map[*law.Law]*thy.Lemma
	// support holds the general lemmas by the names that they wished for.
	support map[string]*support
}

// New returns a calculator that knows only the laws of the libraries.
func New() *Calculator {
	return &Calculator{laws.New(), map[*law.Law]*thy.Lemma{}, map[string]*support{}}
}

// Apart returns a calculator that shares the general lemmas of c, but none that were offered.
func (c *Calculator) Apart() *Calculator {
	apart := New()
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
	w.chain(found, w.Doc(l.Terms[step]), w.Doc(l.Terms[step+1])).write(p)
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
	c.claims[c.prover.Assume(l.Ident, left, right, slices.ContainsFunc(l.Relations, model.Relation.IsWeak))] = l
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
}

func (c *Calculator) newWriter(l *thy.Lemma, weak bool, p *thy.Page) *writer {
	pr := l.NewPrinter()
	pr.Fills = true
	return &writer{Printer: pr, Calculator: c, lemma: l, weak: weak, keys: term.NewKeys(), page: p}
}

// A chain is the text of a calculation.
type chain struct {
	weak  bool
	first *doc
	links []link
	// unrolling, unless nil, makes the ends of the chain the sides of the lemma.
	unrolling *doc
}

type link struct {
	phase  string
	to     *doc
	method thy.Method
	// applies tells a step by laws from a rearrangement.
	applies bool
	// rest, unless nil, becomes the name of the right operand of to.
	rest *doc
}

// longRest is the number of parts from which a name is shorter than saying them again.
const longRest = 5

// chain lays out c between the sides of its lemma. Isar rejects a link that stands
// still, so an end that may only look different is unfolded at the finish.
func (w *writer) chain(c *law.Calculation, left, right *doc) chain {
	ch, at, phase, rests := chain{weak: c.Weak, first: left}, c.Left, "", 0
	phased := slices.ContainsFunc(c.Steps, func(s law.Step) bool { return s.Phase != c.Steps[0].Phase })
	for i, s := range c.Steps {
		from, to, start := s.From(), s.To(), len(ch.links)
		result := w.Doc(to)
		switch {
		case i == 0 && w.same(at, unrolled(from)):
			if w.rolled || isRolled(from) {
				ch.first, ch.unrolling = w.Doc(from), w.unfolding(thy.Unrolling)
			}
		case len(s.Rest) >= longRest && len(s.Private) == 0:
			// The parts that stay are written once, and then go by a name.
			changed, rest := law.Step{Uses: s.Uses}, term.Par(s.Rest...)
			from, to = term.Par(changed.From(), rest), term.Par(changed.To(), rest)
			result = w.Doc(to)
			if links := w.rearrangement(at, from, i == 0 && w.rolled); links != nil {
				rests++
				name := text("?rest" + strconv.Itoa(rests))
				links[len(links)-1].rest = name
				ch.links, result = append(ch.links, links...), thy.Filled([]thy.Phrase{w.Phrase(changed.To()), thy.Atom(name)}).Doc()
			}
		default:
			ch.links = append(ch.links, w.rearrangement(at, from, i == 0 && w.rolled)...)
		}
		at, ch.links = to, append(ch.links, link{to: result, method: w.application(s), applies: true})
		// A lemma has the name of its phase already.
		if phased && s.Phase != phase && s.Uses[0].Law.Proof == nil {
			ch.links[start].phase = s.Phase
		}
		phase = s.Phase
	}
	switch {
	case len(c.Steps) == 0 && w.same(at, c.Right):
		ch.links = []link{{method: w.parallelMethod(at, at, w.rolled)}}
	case len(c.Steps) == 0 || !w.same(unrolled(at), c.Right):
		ch.links = append(ch.links, w.rearrangement(at, c.Right, w.rolled)...)
	case w.rolled || isRolled(at):
		ch.unrolling = w.unfolding(thy.Unrolling)
		return ch
	}
	ch.links[len(ch.links)-1].to = right
	return ch
}

func (w *writer) same(s, t *term.Term) bool { return w.keys.Literal(s) == w.keys.Literal(t) }

// isLone reports whether one method proves the lemma.
func (ch chain) isLone() bool { return len(ch.links) == 1 && ch.unrolling == nil }

func (ch chain) write(p *thy.Page) {
	if ch.isLone() {
		ch.links[0].close(p, 1)
		return
	}
	p.Say(0, "proof -")
	command, left, finish := "have ", ch.first, "then"
	for i, l := range ch.links {
		if l.phase != "" {
			p.Comment(1, thy.Prose("%s", strings.ToUpper(l.phase[:1])+l.phase[1:]))
		}
		if i > 0 {
			command, left, finish = "also have ", text(`\<dots>`), "finally"
		}
		if left == ch.first && left != leftSide {
			p.Line(1, text(command), thy.Quoted(thy.Related(left, thy.Sign(thy.Bisimilarity(ch.weak)), l.to)))
		} else {
			p.Line(1, text(command+`"`), left, text(" "), thy.Sign(thy.Bisimilarity(ch.weak)), group(nest(space, l.to)), text(`"`))
		}
		if l.rest != nil {
			p.Line(2, text(`(is "_ `), thy.Sign(thy.Bisimilarity(ch.weak)), text(` _ \<parallel> `), l.rest, text(`")`))
		}
		l.close(p, 2)
	}
	if ch.unrolling != nil {
		p.Line(1, text(finish+" show ?thesis "), ch.unrolling, text(" ."))
	} else {
		p.Say(1, finish+" show ?thesis .")
	}
	p.Say(0, "qed")
}

func (l link) close(p *thy.Page, depth int) {
	switch {
	case l.method.Standing != thy.Unknown:
	case l.applies:
		p.Comment(depth, thy.Prose("By the lemma on the first operand, but no rule takes these terms below ν."))
	default:
		p.Comment(depth, thy.Prose("This rearranges below a receiver, where equivalence does not reach."))
	}
	p.Close(depth, l.method)
}

// leftSide and rightSide abbreviate the sides of a lemma within its proof.
var leftSide, rightSide = text("?p"), text("?q")

// This file writes the lemmas into which a calculation is cut.

// derived writes a lemma of a calculation, and returns its name.
func (w *writer) derived(l *law.Law) string {
	stem := w.lemma.Ident
	if w.lemma.Claim == nil {
		stem = stem[:strings.LastIndex(stem, "_"+laws.Core)]
	}
	aux := w.lemma.OwnLemma(stem+"_"+strings.ReplaceAll(l.Name, " ", "_"), []*term.Term{l.Left, l.Right}, thy.Bisimilarity(l.Weak))
	if !isUncurriable(term.Par(l.Left, l.Right)) {
		aux.TypeAs(w.lemma)
	}
	h := &thy.Helper{Key: aux.Ident}
	inner := w.newWriter(aux, l.Weak, &h.Page)
	ch := inner.chain(l.Proof, leftSide, rightSide)
	h.Line(0, text("lemma "+aux.Ident+":"))
	aux.WriteFixes(&h.Page)
	h.Line(1, text("shows "), thy.Quoted(thy.Related(inner.Doc(l.Left), thy.Sign(thy.Bisimilarity(l.Weak)), inner.Doc(l.Right))))
	if !ch.isLone() {
		h.Line(2, text(`(is "?p `), thy.Sign(thy.Bisimilarity(l.Weak)), text(` ?q")`))
	}
	ch.write(&h.Page)
	w.page.Need(h)
	return aux.Ident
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
