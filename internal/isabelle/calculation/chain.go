package calculation

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A chain is the text of a calculation.
type chain struct {
	weak  bool
	first *doc
	links []link
	// unfolds has the equations that make the ends of the chain the sides of the lemma.
	unfolds []thy.Fact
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
	if c.InPlace {
		return chain{weak: c.Weak, first: left, links: []link{{to: right, method: w.inPlace(c), applies: true}}}
	}
	ch, at, phase, rests := chain{weak: c.Weak, first: left}, c.Left, "", 0
	phased := slices.ContainsFunc(c.Steps, func(s law.Step) bool { return s.Phase != c.Steps[0].Phase })
	for i, s := range c.Steps {
		s.Rest = w.grouped(s.Rest)
		from, to, start := s.From(), s.To(), len(ch.links)
		result := w.Doc(to)
		switch {
		case i == 0 && w.same(at, unrolled(from)):
			if w.rolled || isRolled(from) {
				ch.first, ch.unfolds = w.Doc(from), []thy.Fact{thy.Unrolling}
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
		at, ch.links = to, append(ch.links, link{to: result, method: w.application(s, goal{s.From(), s.To()}), applies: true})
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
		ch.unfolds = []thy.Fact{thy.Unrolling}
		return ch
	}
	ch.links[len(ch.links)-1].to = right
	return ch
}

func (w *writer) same(s, t *term.Term) bool { return w.keys.Literal(s) == w.keys.Literal(t) }

// isLone reports whether one method proves the lemma.
func (ch chain) isLone() bool { return len(ch.links) == 1 && ch.unfolds == nil }

func (w *writer) write(ch chain, p *thy.Page) {
	if ch.isLone() {
		ch.links[0].close(p, 1)
		return
	}
	p.Say(0, "proof -")
	w.writeLinks(ch, p)
	p.Say(0, "qed")
}

// writeLinks writes the commands of a proof that end in showing ?thesis.
func (w *writer) writeLinks(ch chain, p *thy.Page) {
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
	if ch.unfolds != nil {
		p.Line(1, text(finish+" show ?thesis "), w.unfolding(ch.unfolds...), text(" ."))
	} else {
		p.Say(1, finish+" show ?thesis .")
	}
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

// derived writes a lemma of a calculation, and returns its name.
func (w *writer) derived(l *law.Law) string {
	stem := w.lemma.Ident + "_"
	if w.local != nil {
		stem = ""
	} else if w.lemma.Claim == nil {
		stem = stem[:strings.LastIndex(stem, laws.Core)]
	}
	aux := w.lemma.OwnLemma(stem+strings.ReplaceAll(l.Name, " ", "_"), []*term.Term{l.Left, l.Right}, thy.Bisimilarity(l.Weak))
	if !isUncurriable(term.Par(l.Left, l.Right)) {
		aux.TypeAs(w.lemma)
	}
	h := &thy.Helper{Key: aux.Ident}
	inner := w.newWriter(aux, l.Weak, &h.Page)
	inner.local, inner.general = w.local, true
	ch := inner.chain(l.Proof, leftSide, rightSide)
	if w.local == nil {
		h.Line(0, text("lemma "+aux.Ident+":"))
		aux.WriteFixes(&h.Page)
		inner.state(&h.Page, 1, "shows ", l.Left, l.Right, ch)
		inner.write(ch, &h.Page)
		w.page.Need(h)
		return aux.Ident
	}
	inner.state(&h.Page, 0, "have "+aux.Ident+": ", l.Left, l.Right, ch)
	writeVariables(&h.Page, 1, "for ", aux)
	inner.write(ch, &h.Page)
	w.local.Include(1, &h.Page)
	return aux.Ident
}

// state states what a chain between ?p and ?q proves.
func (w *writer) state(p *thy.Page, depth int, command string, left, right *term.Term, ch chain) {
	sign := thy.Sign(thy.Bisimilarity(w.weak))
	p.Line(depth, text(command), thy.Quoted(thy.Related(w.Doc(left), sign, w.Doc(right))))
	if !ch.isLone() {
		p.Line(depth+1, text(`(is "?p `), sign, text(` ?q")`))
	}
}

// writeVariables declares the free names of a lemma.
func writeVariables(p *thy.Page, depth int, keyword string, l *thy.Lemma) {
	var declarations []*doc
	for _, g := range l.Groups() {
		declarations = append(declarations, g.Declaration())
	}
	if declarations != nil {
		p.Line(depth, text(keyword), join(declarations, space, text("and ")))
	}
}
