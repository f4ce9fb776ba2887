package figure

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"thornx/internal/base/pretty"
)

// A Line is a run of text in mixed styles.
type Line []Span

// A Span is text in one style.
type Span struct {
	Style Style
	Text  string
}

// A Style says how text is to be set, in formats that can tell.
type Style uint8

// The styles.
const (
	Prose Style = iota
	// Math is the notation of the calculus, in Unicode.
	Math
	// Literal is text of which every character matters.
	Literal
	// Tag is the letter that related states share.
	Tag
)

// String returns the line as plain text.
func (l Line) String() string {
	var b strings.Builder
	for _, s := range l {
		switch s.Style {
		case Tag:
			b.WriteString("[" + s.Text + "] ")
		case Math:
			// The bold zero lies outside the fonts that most viewers have.
			b.WriteString(strings.ReplaceAll(s.Text, "𝟎", "0"))
		default:
			b.WriteString(s.Text)
		}
	}
	return b.String()
}

func prose(format string, args ...any) Span { return Span{Prose, fmt.Sprintf(format, args...)} }

// Title returns a heading that consists of the given text, or none for no text.
func Title(text string) []Line {
	if text == "" {
		return nil
	}
	return []Line{{{Prose, Printable(text)}}}
}

// Printable spells out control characters and bytes that are not UTF-8, which
// no format can show.
func Printable(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1, r < utf8.RuneSelf && !unicode.IsGraphic(r):
			fmt.Fprintf(&b, `\x%02X`, text[0])
		case unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
		text = text[size:]
	}
	return b.String()
}

// breaks lists where a term may be broken, the best places first.
var breaks = []string{" ∥ ", " | ", " ∧ ", ". ", ", ", " "}

// longestWord is the length beyond which even a name is broken.
const longestWord = 64

// Wrap breaks each line into lines of about width characters at most.
func Wrap(lines []Line, width int) []Line {
	var wrapped []Line
	for _, line := range lines {
		for _, row := range pretty.Rows(words(line, width), width, Line.String) {
			wrapped = append(wrapped, trim(join(nil, slices.Concat(row...))))
		}
	}
	return wrapped
}

// words splits a line at the places where it may be broken. Punctuation stays
// with the term before it, and a tag with the term after it.
func words(line Line, width int) []Line {
	var all []Line
	for i, span := range line {
		separators := breaks
		if span.Style == Prose {
			separators = breaks[len(breaks)-1:]
		}
		for j, piece := range split(span.Text, separators, width, span.Style == Prose || length(span.Text) > width/2) {
			if j == 0 && i > 0 && len(all) > 0 && !strings.HasSuffix(line[i-1].Text, " ") {
				all[len(all)-1] = append(all[len(all)-1], Span{span.Style, piece})
			} else {
				all = append(all, Line{{span.Style, piece}})
			}
		}
	}
	return all
}

// split cuts text after the first separator, and pieces that are still too
// wide after the next. Text that fits is left whole, unless eager is set.
func split(text string, separators []string, width int, eager bool) []string {
	if !eager && length(text) <= width {
		return []string{text}
	}
	var pieces []string
	if len(separators) == 0 {
		for chunk := range slices.Chunk([]rune(text), longestWord) {
			pieces = append(pieces, string(chunk))
		}
		return pieces
	}
	for _, piece := range strings.SplitAfter(text, separators[0]) {
		if piece != "" {
			pieces = append(pieces, split(piece, separators[1:], width, false)...)
		}
	}
	return pieces
}

func length(text string) int { return utf8.RuneCountInString(strings.TrimRight(text, " ")) }

func join(line, more Line) Line {
	for _, span := range more {
		if last := len(line) - 1; last >= 0 && line[last].Style == span.Style {
			line[last].Text += span.Text
		} else {
			line = append(line, span)
		}
	}
	return line
}

func trim(line Line) Line {
	if last := len(line) - 1; last >= 0 {
		line[last].Text = strings.TrimRight(line[last].Text, " ")
	}
	return line
}

// fit wraps a line, and ends it with an ellipsis if it takes too many rows.
func fit(line Line, width, rows int) []Line {
	// A state may hold a million packets, and this much of them overflows the rows.
	enough := utf8.UTFMax * (rows + 2) * (width + longestWord)
	line = slices.Clone(line)
	for i, span := range line {
		if len(span.Text) > enough {
			line[i].Text = strings.ToValidUTF8(span.Text[:enough], "")
		}
	}
	lines := Wrap([]Line{line}, width)
	if len(lines) > rows {
		lines = lines[:rows]
		lines[rows-1] = append(lines[rows-1], prose(" ..."))
	}
	return lines
}

// shorten ends a line with an ellipsis where it gets too long to read.
func shorten(line Line) Line { return fit(line, longestHeading, 1)[0] }
