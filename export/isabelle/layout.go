package isabelle

import (
	"bufio"
	"bytes"
	"strings"
)

const (
	lineWidth = 100
	// maxIndent keeps the output linear in the size of a deeply nested term.
	maxIndent = 40
	// shortWidth is the width up to which a phrase moves to the next line whole.
	shortWidth = 60
)

// A doc is text with optional line breaks, after Wadler, "A prettier printer"
// (2003). Widths are computed once, so laying it out takes linear time.
type doc struct {
	kind  docKind
	text  string
	parts []*doc
	// width is the width on one line, and lead that up to the first break.
	width, lead int
	breaks      bool
	hang        int
}

type docKind uint8

const (
	textDoc docKind = iota
	catDoc
	nestDoc
	groupDoc
	breakDoc
	gapDoc
)

var (
	// space and soft break if their group does not fit on the line.
	space = &doc{kind: breakDoc, text: " ", width: 1, breaks: true}
	soft  = &doc{kind: breakDoc, breaks: true}
	// gap and wordGap break if what follows them does not fit.
	gap     = &doc{kind: gapDoc, text: " ", width: 1, breaks: true, hang: 2}
	wordGap = &doc{kind: gapDoc, text: " ", width: 1, breaks: true}
)

// text holds whole tokens: an overlong line may be broken before any text.
func text(s string) *doc { return &doc{text: s, width: len(s), lead: len(s)} }

func cat(parts ...*doc) *doc   { return compose(catDoc, parts) }
func nest(parts ...*doc) *doc  { return compose(nestDoc, parts) }
func group(parts ...*doc) *doc { return compose(groupDoc, parts) }

func compose(kind docKind, parts []*doc) *doc {
	d := &doc{kind: kind, parts: parts}
	for _, p := range parts {
		d.width += p.width
		if !d.breaks {
			d.lead += p.lead
			d.breaks = p.breaks
		}
	}
	return d
}

func join(items []*doc, separator ...*doc) *doc {
	parts := make([]*doc, 0, len(items)*(1+len(separator)))
	for i, item := range items {
		if i > 0 {
			parts = append(parts, separator...)
		}
		parts = append(parts, item)
	}
	return cat(parts...)
}

// words fills lines with the words of s.
func words(s string, separator *doc) *doc {
	var items []*doc
	for word := range strings.FieldsSeq(s) {
		items = append(items, text(word))
	}
	return join(items, separator)
}

// A page receives lines. Errors in writing show when out is flushed.
type page struct {
	out     *bufio.Writer
	current []byte
}

// line lays out the parts, starting a line at the given depth.
func (p *page) line(depth int, parts ...*doc) {
	p.indent(2 * depth)
	p.render(group(parts...), 2*depth, 0, false)
	p.endLine()
}

// say writes lines that hold nothing of the model.
func (p *page) say(depth int, lines ...string) {
	for _, s := range lines {
		p.line(depth, text(s))
	}
}

func (p *page) endLine() {
	_, _ = p.out.Write(append(bytes.TrimRight(p.current, " "), '\n'))
	p.current = p.current[:0]
}

func (p *page) indent(columns int) {
	for range min(columns, maxIndent) {
		p.current = append(p.current, ' ')
	}
}

func (p *page) newline(columns int) {
	if len(bytes.TrimLeft(p.current, " ")) > 0 {
		p.endLine()
	}
	p.current = p.current[:0]
	p.indent(columns)
}

func (p *page) fits(width int) bool { return len(p.current)+width <= lineWidth }

// render writes d, after which trail columns follow before the next break.
func (p *page) render(d *doc, indent, trail int, flat bool) {
	switch d.kind {
	case textDoc:
		if !p.fits(d.width) {
			p.newline(min(indent, lineWidth-d.width))
		}
		p.current = append(p.current, d.text...)
	case breakDoc, gapDoc:
		if flat || d.kind == gapDoc && p.fits(d.width+trail) {
			p.current = append(p.current, d.text...)
		} else {
			p.newline(indent + d.hang)
		}
	case nestDoc:
		p.renderAll(d.parts, indent+2, trail, flat)
	case groupDoc:
		p.renderAll(d.parts, indent, trail, flat || p.fits(d.width+trail))
	case catDoc:
		p.renderAll(d.parts, indent, trail, flat)
	}
}

func (p *page) renderAll(parts []*doc, indent, trail int, flat bool) {
	if flat {
		for _, part := range parts {
			p.render(part, indent, 0, true)
		}
		return
	}
	trails := make([]int, len(parts))
	for i := len(parts) - 1; i >= 0; i-- {
		trails[i] = trail
		if parts[i].breaks {
			trail = 0
		}
		trail += parts[i].lead
	}
	for i, part := range parts {
		if part.kind == gapDoc && i+1 < len(parts) && parts[i+1].width <= shortWidth {
			trails[i] = parts[i+1].width + trails[i+1]
		}
		p.render(part, indent, trails[i], false)
	}
}
