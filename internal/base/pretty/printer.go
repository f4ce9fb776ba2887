package pretty

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"
)

// MaxIndent keeps the output linear in the size of a deeply nested document.
const MaxIndent = 40

// A Printer lays documents out. No line that it writes ends in a blank.
type Printer struct {
	// Out has to remember its own errors, as a bufio.Writer does.
	Out   io.Writer
	Width int
	// Margin starts each line after a break, such as the mark of a comment.
	Margin string
	// Strict lets a line break before any text that would make it too long.
	Strict bool

	current []byte
	column  int
	used    bool // the current line holds more than its indentation
	lines   int  // how many were written
}

// Line writes the parts as a group that starts at the given column and ends its line.
func (p *Printer) Line(indent int, parts ...*Doc) {
	p.start("", indent)
	p.render(Group(parts...), indent, 0, false)
	p.end()
}

// Wrap writes words on lines of the given width. The first line starts with
// first, and the others with rest.
func Wrap(out io.Writer, width int, first, rest string, words []string) {
	p := Printer{Out: out, Width: width, Margin: rest}
	p.put(first)
	for i, word := range words {
		if i > 0 {
			p.render(WordGap, 0, utf8.RuneCountInString(word), false)
		}
		p.put(word)
	}
	p.end()
}

// Rows divides words into lines of the given width, for text that is more than a
// string. The text of a word ends with the blanks that follow it.
func Rows[Word any](words []Word, width int, text func(Word) string) [][]Word {
	p := Printer{Out: io.Discard, Width: width}
	rows := [][]Word{nil}
	for _, word := range words {
		s := text(word)
		p.render(&Doc{kind: gapDoc}, 0, utf8.RuneCountInString(strings.TrimRight(s, " ")), false)
		if p.put(s); p.lines == len(rows) {
			rows = append(rows, nil)
		}
		rows[p.lines] = append(rows[p.lines], word)
	}
	return rows
}

func (p *Printer) start(margin string, indent int) {
	p.current, p.column = p.current[:0], 0
	p.put(margin)
	for range min(indent, MaxIndent) {
		p.current = append(p.current, ' ')
		p.column++
	}
	p.used = false
}

func (p *Printer) end() {
	_, _ = p.Out.Write(append(bytes.TrimRight(p.current, " "), '\n'))
	p.lines++
}

func (p *Printer) newline(indent int) {
	if p.used {
		p.end()
	}
	p.start(p.Margin, indent)
}

func (p *Printer) put(text string) {
	p.current = append(p.current, text...)
	p.column += utf8.RuneCountInString(text)
	p.used = p.used || strings.TrimLeft(text, " ") != ""
}

func (p *Printer) fits(width int) bool { return p.column+width <= p.Width }

// render writes d, after which trail columns follow before the next break.
func (p *Printer) render(d *Doc, indent, trail int, flat bool) {
	switch d.kind {
	case textDoc:
		if p.Strict && !p.fits(d.width) {
			p.newline(min(indent, p.Width-d.width))
		}
		p.put(d.text)
	case breakDoc, gapDoc:
		if flat || d.kind == gapDoc && p.fits(d.width+trail) {
			p.put(d.text)
		} else {
			p.newline(indent + d.indent)
		}
	default:
		if flat || d.kind == groupDoc && !d.forced && p.fits(d.width+trail) {
			for _, part := range d.parts {
				p.render(part, indent+d.indent, 0, true)
			}
		} else {
			p.renderBroken(d, indent+d.indent, trail)
		}
	}
}

// renderBroken writes the parts of a document that may take several lines.
func (p *Printer) renderBroken(d *Doc, indent, trail int) {
	trails := make([]int, len(d.parts))
	for i := len(d.parts) - 1; i >= 0; i-- {
		trails[i] = trail
		if d.parts[i].breaks {
			trail = 0
		}
		trail += d.parts[i].lead
	}
	tall := false // the part before took several lines
	for i, part := range d.parts {
		between := d.kind == fillDoc && i%2 == 1
		if between || part.kind == gapDoc && i+1 < len(d.parts) && d.parts[i+1].width <= part.keep {
			trails[i] = d.parts[i+1].width + trails[i+1]
		}
		if between && tall {
			part = Newline
		}
		lines := p.lines
		p.render(part, indent, trails[i], false)
		tall = p.lines > lines
	}
}
