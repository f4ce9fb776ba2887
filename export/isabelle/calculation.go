package isabelle

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// A calculator writes the calculations of one theory.
type calculator struct {
	prover *laws.Prover
	// claims holds the lemmas that the prover may cite, and offered all that it was asked to.
	claims  map[*law.Law]*lemma
	offered map[*lemma]bool
	// support holds the general lemmas by the names that they wished for.
	support map[string]*support
}

func (t *theory) calculations() *calculator {
	if t.calculator == nil {
		t.calculator = &calculator{laws.New(), map[*law.Law]*lemma{}, map[*lemma]bool{}, map[string]*support{}}
	}
	return t.calculator
}

// calculation proves a step of l from laws. It returns nil if it finds no way, and
// a mere comment if the terms are too large.
func (l *lemma) calculation(step int) *page {
	// A calculation quotes its terms, so it needs them exactly as Isabelle has them.
	if l.converts() {
		return nil
	}
	c, p := l.calculations(), &page{}
	for _, other := range l.earlier() {
		c.offer(other)
	}
	found, err := (*law.Calculation)(nil), laws.ErrTooLarge
	if left, right := l.calculable(step), l.calculable(step+1); left != nil && right != nil {
		found, err = c.prover.Prove(left, right, l.relations[step].IsWeak())
	}
	switch {
	case errors.Is(err, laws.ErrNotFound):
		return nil
	case err != nil:
		p.comment(1, prose("An outline, as %v.", err))
		return p
	}
	if restates(found) {
		return nil
	}
	if note := standingNote(found); note != nil {
		p.comment(1, note)
	}
	w := c.newWriter(l, found.Weak, p)
	w.rolled = isRolled(l.terms[step]) || isRolled(l.terms[step+1])
	w.chain(found, w.doc(l.terms[step]), w.doc(l.terms[step+1])).write(p)
	return p
}

// calculable returns a term of l expanded, or nil if it is too large for a calculation.
func (l *lemma) calculable(i int) *term.Term {
	if t := l.expanded(i); t != nil && term.Fits(t, laws.MaxSize) {
		return t
	}
	return nil
}

// offer lets later calculations cite a lemma, if it is proved and states one bisimilarity.
func (c *calculator) offer(l *lemma) {
	if c.offered[l] {
		return
	}
	c.offered[l] = true
	left, right := l.calculable(0), l.calculable(len(l.relations))
	if l.result == nil || l.result.Verdict != verify.Proved || left == nil || right == nil || l.converts() ||
		slices.ContainsFunc(l.free, isEncoded) ||
		slices.ContainsFunc(l.relations, model.Relation.IsRefinement) || len(l.relations) > 1 && l.repeatsATerm() {
		return
	}
	c.claims[c.prover.Assume(l.ident, left, right, slices.ContainsFunc(l.relations, model.Relation.IsWeak))] = l
}

// isEncoded reports whether a channel serves as data through n, or a list of them may.
// Other lemmas may type or encode these in another way, and then have no instance of this one.
func isEncoded(n *name) bool {
	return n.typ.plain || n.typ.channel && n.uses&asData != 0 || n.typ.list && !n.typ.channel ||
		slices.ContainsFunc(n.params, func(p *name) bool { return p.typ.channel })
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
	return prose("%s", strings.Join(sentences, " "))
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
	*printer
	*calculator
	lemma *lemma
	weak  bool
	keys  *term.Keys
	// page collects the lemmas that the proof needs.
	page *page
	// rolled says that the sides are written with a ∏ that the calculation has written out.
	rolled bool
}

func (c *calculator) newWriter(l *lemma, weak bool, p *page) *writer {
	pr := l.newPrinter()
	pr.fills = true
	return &writer{printer: pr, calculator: c, lemma: l, weak: weak, keys: term.NewKeys(), page: p}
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
	method method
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
		result := w.doc(to)
		switch {
		case i == 0 && w.same(at, unrolled(from)):
			if w.rolled || isRolled(from) {
				ch.first, ch.unrolling = w.doc(from), w.unfolding(unrolling)
			}
		case len(s.Rest) >= longRest && len(s.Private) == 0:
			// The parts that stay are written once, and then go by a name.
			changed, rest := law.Step{Uses: s.Uses}, term.Par(s.Rest...)
			from, to = term.Par(changed.From(), rest), term.Par(changed.To(), rest)
			result = w.doc(to)
			if links := w.rearrangement(at, from, i == 0 && w.rolled); links != nil {
				rests++
				name := text("?rest" + strconv.Itoa(rests))
				links[len(links)-1].rest = name
				ch.links, result = append(ch.links, links...), filled([]phrase{w.phrase(changed.To()), atom(name)}).doc()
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
		ch.unrolling = w.unfolding(unrolling)
		return ch
	}
	ch.links[len(ch.links)-1].to = right
	return ch
}

func (w *writer) same(s, t *term.Term) bool { return w.keys.Literal(s) == w.keys.Literal(t) }

// isLone reports whether one method proves the lemma.
func (ch chain) isLone() bool { return len(ch.links) == 1 && ch.unrolling == nil }

func (ch chain) write(p *page) {
	if ch.isLone() {
		ch.links[0].close(p, 1)
		return
	}
	p.say(0, "proof -")
	command, left, finish := "have ", ch.first, "then"
	for i, l := range ch.links {
		if l.phase != "" {
			p.comment(1, prose("%s", strings.ToUpper(l.phase[:1])+l.phase[1:]))
		}
		if i > 0 {
			command, left, finish = "also have ", text(`\<dots>`), "finally"
		}
		if left == ch.first && left != leftSide {
			p.line(1, text(command), quoted(related(left, sign(bisimilarity(ch.weak)), l.to)))
		} else {
			p.line(1, text(command+`"`), left, text(" "), sign(bisimilarity(ch.weak)), group(nest(space, l.to)), text(`"`))
		}
		if l.rest != nil {
			p.line(2, text(`(is "_ `), sign(bisimilarity(ch.weak)), text(` _ \<parallel> `), l.rest, text(`")`))
		}
		l.close(p, 2)
	}
	if ch.unrolling != nil {
		p.line(1, text(finish+" show ?thesis "), ch.unrolling, text(" ."))
	} else {
		p.say(1, finish+" show ?thesis .")
	}
	p.say(0, "qed")
}

func (l link) close(p *page, depth int) {
	switch {
	case l.method.standing != unknown:
	case l.applies:
		p.comment(depth, prose("By the lemma on the first operand, but no rule takes these terms below ν."))
	default:
		p.comment(depth, prose("This rearranges below a receiver, where equivalence does not reach."))
	}
	p.close(depth, l.method)
}

// leftSide and rightSide abbreviate the sides of a lemma within its proof.
var leftSide, rightSide = text("?p"), text("?q")

func bisimilarity(weak bool) model.Relation {
	if weak {
		return model.Weak
	}
	return model.Strong
}
