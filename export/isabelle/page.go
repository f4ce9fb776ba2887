package isabelle

import (
	"io"
	"slices"
	"strings"

	"thornx/internal/base/pretty"
)

const (
	lineWidth = 100
	// shortWidth is the width up to which a phrase moves to the next line whole.
	shortWidth = 60
)

type doc = pretty.Doc

var (
	text, cat, group, join = pretty.Text, pretty.Cat, pretty.Group, pretty.Join
	space, soft            = pretty.Space, pretty.Soft
	gap, wordGap           = pretty.Gap(2, shortWidth), pretty.Gap(0, shortWidth)
)

func nest(parts ...*doc) *doc { return pretty.Nest(2, parts...) }

// words fills lines with the words of s.
func words(s string, separator *doc) *doc { return pretty.Words(strings.Fields(s), separator) }

// A standing says how well it is known that a method closes its goal.
type standing uint8

const (
	// unknown is the standing of a goal for which thornx has no method.
	unknown standing = iota
	// inferred is that of a method which should work, judging by its sources.
	inferred
	// attested is that of a form which upstream uses on goals of the same shape.
	attested
)

// A method closes one goal.
type method struct {
	standing standing
	// clauses take a line each, as "unfolding …", "using …" and "by …" do.
	clauses []*doc
}

// by returns a method of standing s. It leaves out clauses that are nil.
func (s standing) by(clauses ...*doc) method {
	return method{s, slices.DeleteFunc(clauses, func(d *doc) bool { return d == nil })}
}

// sorry leaves a goal open.
var sorry = method{}

// A page is a piece of a theory. It keeps its methods apart from its other text,
// so that gaps can be counted before a proof is chosen, and made in one place.
// A proof is written as it stands directly below a lemma: a lone method at depth
// 1, and proof … qed at depth 0.
type page struct {
	lines []line
	needs []*helper
}

// A line is a text or, if that is nil, a method.
type line struct {
	depth  int
	text   *doc
	method method
}

// A helper is a lemma that proofs cite. It is written once for its key, before the
// first lemma that needs it.
type helper struct {
	page
	key string
	// general says that it speaks of no claim in particular, so that its gaps are
	// not held against a proof.
	general bool
}

// line adds the parts, starting a line at the given depth.
func (p *page) line(depth int, parts ...*doc) {
	p.lines = append(p.lines, line{depth: depth, text: cat(parts...)})
}

// say adds lines that hold nothing of the model.
func (p *page) say(depth int, lines ...string) {
	for _, s := range lines {
		p.line(depth, text(s))
	}
}

// close ends a goal.
func (p *page) close(depth int, m method) { p.lines = append(p.lines, line{depth: depth, method: m}) }

// need asks for a helper.
func (p *page) need(h *helper) {
	if !slices.Contains(p.needs, h) {
		p.needs = append(p.needs, h)
	}
}

// include adds another page, that much deeper.
func (p *page) include(depth int, other *page) {
	for _, l := range other.lines {
		l.depth += depth
		p.lines = append(p.lines, l)
	}
	for _, h := range other.needs {
		p.need(h)
	}
}

// A tally counts the methods of each standing.
type tally [attested + 1]int

func (p *page) tally() (t tally) {
	for _, l := range p.lines {
		if l.text == nil {
			t[l.method.standing]++
		}
	}
	for _, h := range p.needs {
		if !h.general {
			for s, n := range h.tally() {
				t[s] += n
			}
		}
	}
	return t
}

// A typist writes pages out.
type typist struct {
	pretty.Printer
	// least is the standing from which a method is written in place of sorry.
	least   standing
	written map[string]bool
}

func newTypist(w io.Writer, least standing) *typist {
	return &typist{pretty.Printer{Out: w, Width: lineWidth, Strict: true}, least, map[string]bool{}}
}

// write writes a page after the helpers that it needs, each below an empty line.
func (t *typist) write(p *page) {
	for _, h := range p.needs {
		if !t.written[h.key] {
			t.written[h.key] = true
			t.write(&h.page)
		}
	}
	t.Line(0)
	t.writeLines(p)
}

func grouped(docs []*doc) []*doc {
	groups := make([]*doc, len(docs))
	for i, d := range docs {
		groups[i] = group(d)
	}
	return groups
}

func (t *typist) writeLines(p *page) {
	for _, l := range p.lines {
		switch m := l.method; {
		case l.text != nil:
			t.Line(2*l.depth, l.text)
		case m.standing == unknown:
			t.Line(2*l.depth, text("sorry"))
		case m.standing < t.least:
			t.Line(2*l.depth, text("sorry (*"), nest(space, join(grouped(m.clauses), space)), space, text("*)"))
		default:
			for _, clause := range m.clauses {
				t.Line(2*l.depth, clause)
			}
		}
	}
}
