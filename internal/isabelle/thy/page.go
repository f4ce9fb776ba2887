package thy

import (
	"io"
	"slices"
	"strings"

	"thornx/internal/base/pretty"
)

const (
	// LineWidth bounds the lines of a theory.
	LineWidth = 100
	// shortWidth is the width up to which a phrase moves to the next line whole.
	shortWidth = 60
)

type doc = pretty.Doc

var (
	text, cat, group, join = pretty.Text, pretty.Cat, pretty.Group, pretty.Join
	space, soft            = pretty.Space, pretty.Soft
	// Gap may break a line, and then indents.
	Gap = pretty.Gap(2, shortWidth)
	// WordGap does not indent.
	WordGap = pretty.Gap(0, shortWidth)
)

// Nest indents the lines that its parts start.
func Nest(parts ...*doc) *doc { return pretty.Nest(2, parts...) }

// Words fills lines with the words of s.
func Words(s string, separator *doc) *doc { return pretty.Words(strings.Fields(s), separator) }

// A Standing says how well it is known that a method closes its goal.
type Standing uint8

const (
	// Unknown is the standing of a goal for which thornx has no method.
	Unknown Standing = iota
	// Inferred is that of a method which should work, judging by its sources.
	Inferred
	// Attested is that of a form which upstream uses on goals of the same shape.
	Attested
)

// A Method closes one goal.
type Method struct {
	Standing Standing
	// Clauses take a line each, as "unfolding …", "using …" and "by …" do.
	Clauses []*doc
}

// By returns a method of standing s. It leaves out clauses that are nil.
func (s Standing) By(clauses ...*doc) Method {
	return Method{s, slices.DeleteFunc(clauses, func(d *doc) bool { return d == nil })}
}

// Sorry leaves a goal open.
var Sorry = Method{}

// A Page is a piece of a theory. It keeps its methods apart from its other text,
// so that gaps can be counted before a proof is chosen, and made in one place.
// A proof is written as it stands directly below a lemma: a lone method at depth
// 1, and proof … qed at depth 0.
type Page struct {
	Lines []Line
	needs []*Helper
}

// A Line is a text or, if that is nil, a method.
type Line struct {
	Depth  int
	text   *doc
	method Method
}

// A Helper is a lemma that proofs cite. It is written once for its key, before the
// first lemma that needs it.
type Helper struct {
	Page
	Key string
	// General says that it speaks of no claim in particular, so that its gaps are
	// not held against a proof.
	General bool
}

// Line adds the parts, starting a line at the given depth.
func (p *Page) Line(depth int, parts ...*doc) {
	p.Lines = append(p.Lines, Line{Depth: depth, text: cat(parts...)})
}

// Say adds lines that hold nothing of the model.
func (p *Page) Say(depth int, lines ...string) {
	for _, s := range lines {
		p.Line(depth, text(s))
	}
}

// Close ends a goal.
func (p *Page) Close(depth int, m Method) { p.Lines = append(p.Lines, Line{Depth: depth, method: m}) }

// Need asks for a helper.
func (p *Page) Need(h *Helper) {
	if !slices.Contains(p.needs, h) {
		p.needs = append(p.needs, h)
	}
}

// Include adds another page, that much deeper.
func (p *Page) Include(depth int, other *Page) {
	for _, l := range other.Lines {
		l.Depth += depth
		p.Lines = append(p.Lines, l)
	}
	for _, h := range other.needs {
		p.Need(h)
	}
}

// Abandon makes a proof end in oops, so that it yields no fact.
func (p *Page) Abandon() {
	last := p.Lines[len(p.Lines)-1]
	p.Lines = p.Lines[:len(p.Lines)-1]
	p.Say(last.Depth, "oops")
}

// A Tally counts the methods of each standing.
type Tally [Attested + 1]int

// Tally counts the methods of p, and of its helpers that are not general.
func (p *Page) Tally() (t Tally) {
	for _, l := range p.Lines {
		if l.text == nil {
			t[l.method.Standing]++
		}
	}
	for _, h := range p.needs {
		if !h.General {
			for s, n := range h.Tally() {
				t[s] += n
			}
		}
	}
	return t
}

// A Typist writes pages out.
type Typist struct {
	pretty.Printer
	// least is the standing from which a method is written in place of sorry.
	least   Standing
	written map[string]bool
}

// NewTypist returns a typist that writes sorry for a method below the given standing.
func NewTypist(w io.Writer, least Standing) *Typist {
	return &Typist{pretty.Printer{Out: w, Width: LineWidth, Strict: true}, least, map[string]bool{}}
}

// Write writes a page after the helpers that it needs, each below an empty line.
func (t *Typist) Write(p *Page) {
	for _, h := range p.needs {
		if !t.written[h.Key] {
			t.written[h.Key] = true
			t.Write(&h.Page)
		}
	}
	t.Line(0)
	t.WriteLines(p)
}

func grouped(docs []*doc) []*doc {
	groups := make([]*doc, len(docs))
	for i, d := range docs {
		groups[i] = group(d)
	}
	return groups
}

// WriteLines writes a page without its helpers.
func (t *Typist) WriteLines(p *Page) {
	for _, l := range p.Lines {
		switch m := l.method; {
		case l.text != nil:
			t.Line(2*l.Depth, l.text)
		case m.Standing == Unknown:
			for _, clause := range m.Clauses {
				t.Line(2*l.Depth, clause)
			}
			t.Line(2*l.Depth, text("sorry"))
		case m.Standing < t.least:
			t.Line(2*l.Depth, text("sorry (*"), Nest(space, join(grouped(m.Clauses), space)), space, text("*)"))
		default:
			for _, clause := range m.Clauses {
				t.Line(2*l.Depth, clause)
			}
		}
	}
}

// State states facts, and proves them.
func (p *Page) State(depth int, command string, how Method, facts ...*doc) {
	p.Line(depth, text(command), Propositions(facts...))
	p.Close(depth+1, how)
}

// A Case is a rule with its parameters in Isabelle's order, and its proof.
type Case struct {
	Rule, Params string
	Write        func()
}

// WriteCases writes a proof by the method cases.
func (p *Page) WriteCases(depth int, cases ...Case) {
	p.Say(depth, "proof cases")
	for i, c := range cases {
		if i > 0 {
			p.Say(depth, "next")
		}
		p.CaseHead(depth+1, c.Rule, c.Params)
		c.Write()
	}
	p.Say(depth, "qed")
}

// CaseHead opens a case, whose parameters are given as words.
func (p *Page) CaseHead(depth int, rule, params string) {
	if params == "" {
		p.Say(depth, "case "+rule)
	} else {
		p.Line(depth, text("case ("+rule), Gap, Words(params, Gap), text(")"))
	}
}

// Saying returns a page of lines that hold nothing of the model.
func Saying(lines ...string) *Page {
	p := &Page{}
	p.Say(0, lines...)
	return p
}
