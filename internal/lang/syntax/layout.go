package syntax

import (
	"strings"
	"unicode/utf8"

	"thornx/model"
)

const (
	// Width is the number of characters at which lines are wrapped.
	Width = 100
	// maxIndent keeps the output linear in the input, however deep it is.
	maxIndent = 40
)

// Head prints a name with its parameters.
func Head(name model.Name, params []model.Name) string {
	var b strings.Builder
	b.WriteString(name.Text)
	for _, param := range params {
		b.WriteString(" " + param.Text)
	}
	return b.String()
}

// Fits reports whether the pieces make a line that needs no wrapping.
func Fits(pieces ...string) bool {
	n := 0
	for _, piece := range pieces {
		n += utf8.RuneCountInString(piece)
	}
	return n <= Width
}

// WrapWords fills lines with words, and indents the lines after the first.
func WrapWords(words []string) string {
	l := &layout{}
	for _, word := range words {
		l.word(word, 4)
	}
	return l.String()
}

// WrapTerm prints a term on lines that start with indent spaces or more.
func WrapTerm(t model.Term, s model.Spelling, indent int) string {
	l := &layout{}
	l.start(indent, "")
	l.term(model.Format(t, s), indent)
	return l.String()
}

// WrapClaim prints each term of a chain, and each relation, on lines of its own.
// No line is indented less than the first, as YAML's block scalars require.
func WrapClaim(c *model.Claim, s model.Spelling, indent int) string {
	l := &layout{}
	for i, t := range c.Terms {
		if i > 0 {
			l.start(indent, c.Relations[i-1].Format(s))
		}
		l.start(indent, "")
		l.term(model.Format(t, s), indent)
	}
	return l.String()
}

// A layout wraps terms that model.Format has printed. It changes only white
// space, so it needs no more of the grammar than brackets and ∥.
type layout struct {
	strings.Builder
	column int
	fresh  bool // the next word needs no space before it

	text    string
	closing map[int]int // for the offset of each opening bracket
}

// start begins a line.
func (l *layout) start(indent int, lead string) {
	if l.Len() > 0 {
		l.WriteByte('\n')
	}
	indent = min(indent, maxIndent)
	l.WriteString(strings.Repeat(" ", indent) + lead)
	l.column, l.fresh = indent+utf8.RuneCountInString(lead), lead == ""
}

// fits reports whether text has room on this line, in time bounded by Width.
func (l *layout) fits(text string) bool {
	return len(text) <= utf8.UTFMax*Width && l.column+1+utf8.RuneCountInString(text) <= Width
}

// word adds text, on a new line if this one is full.
func (l *layout) word(text string, indent int) {
	if !l.fresh && l.column > indent && !l.fits(text) {
		l.start(indent, "")
	}
	if !l.fresh && l.column > 0 {
		l.WriteByte(' ')
		l.column++
	}
	l.WriteString(text)
	l.column += utf8.RuneCountInString(text)
	l.fresh = false
}

func (l *layout) term(text string, indent int) {
	l.text, l.closing = text, map[int]int{}
	var open []int
	for i := range len(text) {
		switch text[i] {
		case '(', '[':
			open = append(open, i)
		case ')', ']':
			l.closing[open[len(open)-1]] = i
			open = open[:len(open)-1]
		}
	}
	l.parallel(0, len(text), indent)
}

// parallel lays out text[from:to]. Its parts share a line while they fit, and a
// line that goes on starts with the ∥.
func (l *layout) parallel(from, to, indent int) {
	operator, broken := "", false
	for from < to {
		end, next := l.partEnd(from, to)
		part := l.text[from:end]
		if operator != "" {
			if broken || len(part) > utf8.UTFMax*Width || !l.fits(operator+" "+part) {
				l.start(indent, operator)
			} else {
				l.word(operator, indent)
			}
		}
		if broken = !l.fits(part); broken {
			l.part(from, end, indent)
		} else {
			l.word(part, indent)
		}
		operator, from = next, end+len(next)+2
	}
}

// partEnd finds the next ∥ outside brackets, and returns the offset of the
// space before it and its spelling.
func (l *layout) partEnd(from, to int) (end int, operator string) {
	for i := from; i < to; i++ {
		switch rest := l.text[i:to]; {
		case rest[0] == '(' || rest[0] == '[':
			i = l.closing[i]
		case strings.HasPrefix(rest, " | "):
			return i, "|"
		case strings.HasPrefix(rest, " ∥ "):
			return i, "∥"
		}
	}
	return to, ""
}

// part lays out a part that is too long for a line. A group in it that is too
// long becomes an indented block.
func (l *layout) part(from, to, indent int) {
	for from < to {
		end := to
		if l.text[from] == '(' {
			end = l.closing[from] + 1
		} else if i := strings.IndexByte(l.text[from:to], ' '); i >= 0 {
			end = from + i
		}
		if l.text[from] == '(' && !l.fits(l.text[from:end]) {
			l.word("(", indent+4)
			l.start(indent+4, "")
			l.parallel(from+1, end-1, indent+2)
			l.start(indent, ")")
		} else {
			l.word(l.text[from:end], indent+4)
		}
		from = end + 1
	}
}
