package yamlform

import (
	"sort"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

// A mark says where a byte of a scalar's value stands in the file. The bytes
// after it follow one for one, up to the next mark.
type mark struct{ value, file int }

// align returns a scalar's value with the places of its bytes. Every style of
// scalar keeps the characters that are not blank, in their order, so it pairs
// those off and needs no rules for folding or indentation.
//
// If YAML has folded a line break that ended a comment, so that the comment now
// hides notation, hidden is the comment's offset in the value. Otherwise it is -1.
func (d *document) align(n *node) (text syntax.Text, hidden int) {
	at := n.offset
	switch n.quote {
	case '"', '\'':
		at++
	case '|', '>':
		header, _, _ := strings.Cut(d.text[at:], "\n")
		at += len(header)
	}
	marks := []mark{{0, at}}
	note := func(value, file int) {
		if last := marks[len(marks)-1]; file-last.file != value-last.value {
			marks = append(marks, mark{value, file})
		}
	}
	hidden = -1
	comment := -1
	for i, r := range n.value {
		if r == '\n' {
			comment = -1
		}
		if isBlank(r) {
			continue
		}
		size, blank := d.character(at, n.quote)
		for ; blank; size, blank = d.character(at, n.quote) {
			if d.text[at] == '\n' && comment >= 0 && hidden < 0 && r != '#' {
				hidden = comment
			}
			at += size
		}
		if r == '#' && comment < 0 {
			comment = i
		}
		note(i, at)
		at += size
		note(i+utf8.RuneLen(r), at)
	}
	cursor := n.cursor
	place := func(offset int) model.Pos {
		m := marks[sort.Search(len(marks), func(i int) bool { return marks[i].value > offset })-1]
		return cursor.At(min(m.file+offset-m.value, len(d.text)))
	}
	return syntax.Text{Content: n.value, Place: place}, hidden
}

func isBlank(r rune) bool { return r == ' ' || r == '\t' || r == '\n' }

// character returns how many bytes of the file, at an offset within a scalar,
// stand for one character, and whether that is a blank.
func (d *document) character(at int, quote byte) (size int, blank bool) {
	rest := d.text[min(at, len(d.text)):]
	switch {
	case quote == '\'' && strings.HasPrefix(rest, "''"):
		return 2, false
	case quote == '"' && len(rest) > 1 && rest[0] == '\\':
		return escape(rest)
	}
	r, size := utf8.DecodeRuneInString(rest)
	return size, isBlank(r)
}

// escape is like character, for text that starts with a backslash.
func escape(text string) (size int, blank bool) {
	r, size := numericEscape(text)
	if size == 0 {
		return 2, strings.IndexByte("nt \n", text[1]) >= 0
	}
	if low, more := numericEscape(text[size:]); utf16.DecodeRune(r, low) != utf8.RuneError {
		size += more
	}
	return size, isBlank(r)
}

// numericEscape reads \xNN, \uNNNN or \UNNNNNNNN. The size is 0 for other text.
func numericEscape(text string) (r rune, size int) {
	if len(text) < 2 || text[0] != '\\' {
		return 0, 0
	}
	style := strings.IndexByte("xuU", text[1])
	if style < 0 || len(text) < 2+2<<style {
		return 0, 0
	}
	size = 2 + 2<<style
	code, _ := strconv.ParseInt(text[2:size], 16, 32) // the parser has checked the digits
	return rune(code), size
}
