package syntax

import (
	"strings"
	"unicode/utf8"

	"thornx/internal/base/pretty"
)

// Width is the number of characters at which lines are wrapped.
const Width = 100

// Fits reports whether the pieces make a line that needs no wrapping.
func Fits(pieces ...string) bool {
	n := 0
	for _, piece := range pieces {
		n += utf8.RuneCountInString(piece)
	}
	return n <= Width
}

// hanging stands between the words of a phrase that is too long for a line.
var hanging = pretty.Gap(4, 0)

func render(indent int, d *pretty.Doc) string {
	var b strings.Builder
	(&pretty.Printer{Out: &b, Width: Width}).Line(indent, d)
	return strings.TrimSuffix(b.String(), "\n")
}

// wrapWords fills lines with words, and indents the lines after the first.
func wrapWords(words []string) string { return render(0, pretty.Words(words, hanging)) }

// Wrap prints each piece on lines of its own, which start with indent spaces or
// more. No line is indented less than the first, as YAML's block scalars require.
func (e Entry) Wrap(indent int) string {
	return render(indent, pretty.Join(each(e.Pieces, layOut), pretty.Newline))
}

// A layout finds where a printed term may break. It changes only white space,
// so it needs no more of the grammar than brackets, ∥ and the ; between arms.
type layout struct {
	text    string
	closing map[int]int // for the offset of each opening bracket
}

func layOut(text string) *pretty.Doc {
	l := layout{text, map[int]int{}}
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
	return l.arms(0, len(text))
}

// arms lays out text[from:to]. If it is the arms of a case, all of them share a line or none does.
func (l layout) arms(from, to int) *pretty.Doc {
	var arms []*pretty.Doc
	for i := from; i < to; i++ {
		switch l.text[i] {
		case '(', '[':
			i = l.closing[i]
		case ';':
			arms, from = append(arms, l.parallel(from, i+1)), i+2
		}
	}
	if arms == nil {
		return l.parallel(from, to)
	}
	return pretty.Nest(2, pretty.Join(append(arms, l.parallel(from, to)), pretty.Space))
}

// parallel lays out text[from:to]. Its parts share a line while they fit, and a
// line that goes on starts with the ∥.
func (l layout) parallel(from, to int) *pretty.Doc {
	var parts []*pretty.Doc
	for i := from; i < to; i++ {
		switch rest := l.text[i:to]; {
		case rest[0] == '(' || rest[0] == '[':
			i = l.closing[i]
		case strings.HasPrefix(rest, " | "), strings.HasPrefix(rest, " ∥ "):
			parts, from = append(parts, l.part(from, i)), i+1
		}
	}
	return pretty.Fill(append(parts, l.part(from, to)))
}

// part lays out one part with the ∥ before it. A group in it that is too long
// becomes an indented block.
func (l layout) part(from, to int) *pretty.Doc {
	if to-from <= Width-pretty.MaxIndent { // it fits on any line of its own
		return pretty.Text(l.text[from:to])
	}
	operator := ""
	if first, _, _ := strings.Cut(l.text[from:to], " "); first == "|" || first == "∥" {
		operator = first + " "
		from += len(operator)
	}
	var words []*pretty.Doc
	for from < to {
		// Parentheses that are only part of a word belong to an index.
		if end := l.closing[from] + 1; l.text[from] == '(' && end-from > len("(+)") && (end == to || l.text[end] == ' ' || l.text[end:to] == ";") {
			inside := pretty.Nest(2, pretty.Nest(2, pretty.Soft), l.arms(from+1, end-1))
			closing, _, _ := strings.Cut(l.text[end-1:to], " ")
			words = append(words, pretty.Group(pretty.Text("("), inside, pretty.Soft, pretty.Text(closing)))
			from = end + len(closing)
			continue
		}
		word, _, _ := strings.Cut(l.text[from:to], " ")
		words, from = push(words, pretty.Text(word)), from+len(word)+1
	}
	return pretty.Group(pretty.Text(operator), pretty.Join(words, hanging))
}
