package aut

import (
	"bytes"
	"fmt"
	"math"
	"unicode"
	"unicode/utf8"
)

// A cursor reads the tokens of one line. It keeps the first error, so that a
// production can be written straight through.
type cursor struct {
	file   string
	number int // of the line
	line   []byte
	at     int
	err    error
}

// A numeral is a number with its place. A huge one has the value MaxInt32.
type numeral struct{ value, begin, end int }

func (c *cursor) nextLine(line []byte) { c.line, c.at, c.number = line, 0, c.number+1 }

func (c *cursor) atEnd() bool { return c.at == len(c.line) }

func (c *cursor) errorAt(offset int, message string) *Error {
	return &Error{c.file, c.number, 1 + utf8.RuneCount(c.line[:offset]), message}
}

func (c *cursor) fail(offset int, format string, args ...any) {
	if c.err == nil {
		c.err = c.errorAt(offset, fmt.Sprintf(format, args...))
	}
}

func (c *cursor) expected(what string) {
	switch r, size := utf8.DecodeRune(c.line[c.at:]); {
	case size == 0:
		c.fail(c.at, "expected %s, found the end of the line", what)
	case r == 0 || r == utf8.RuneError && size == 1:
		c.fail(c.at, "expected %s, found the byte 0x%02X; %v", what, c.line[c.at], errEncoding)
	default:
		c.fail(c.at, "expected %s, found %q", what, string(r))
	}
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

func (c *cursor) skipBlanks() {
	if c.at < len(c.line) && c.line[c.at]-'!' > '~'-'!' {
		c.skipSomeBlanks()
	}
}

// skipSomeBlanks stands apart so that the common case is inlined.
func (c *cursor) skipSomeBlanks() {
	for c.at < len(c.line) && c.line[c.at] == ' ' {
		c.at++
	}
	c.at = len(c.line) - len(bytes.TrimLeftFunc(c.line[c.at:], isBlank))
}

func (c *cursor) keyword(word string) bool {
	end := c.at + len(word)
	if end > len(c.line) || !bytes.EqualFold(c.line[c.at:end], []byte(word)) {
		return false
	}
	c.at = end
	return true
}

func (c *cursor) expect(mark byte) {
	if c.skipBlanks(); c.at < len(c.line) && c.line[c.at] == mark {
		c.at++
		return
	}
	c.expected(`"` + string(mark) + `"`)
}

func (c *cursor) expectEnd() {
	if c.skipBlanks(); !c.atEnd() {
		c.expected("the end of the line")
	}
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func (c *cursor) numeral(what string) numeral {
	c.skipBlanks()
	begin, end, value := c.at, c.at, int64(0)
	for line := c.line; end < len(line) && isDigit(line[end]); end++ {
		value = min(10*value+int64(line[end]-'0'), math.MaxInt32)
	}
	if c.at = end; end == begin {
		c.expected(what)
	}
	return numeral{int(value), begin, end}
}

// text returns a numeral as it was written, cut to a length fit for a message.
func (c *cursor) text(n numeral) string {
	const longest = 30
	if n.end-n.begin > longest {
		return string(c.line[n.begin:n.begin+longest]) + "…"
	}
	return string(c.line[n.begin:n.end])
}

func (c *cursor) atFraction() bool {
	end := c.at
	for end < len(c.line) && isDigit(c.line[end]) {
		end++
	}
	return end > c.at && bytes.HasPrefix(bytes.TrimLeftFunc(c.line[end:], isBlank), []byte("/"))
}

// labelText reads a quoted label up to the line's last quotation mark, or a
// bare one up to its last comma.
func (c *cursor) labelText() (text []byte, bare bool) {
	rest := c.line[c.at:]
	if len(rest) > 0 && rest[0] == '"' {
		length := bytes.LastIndexByte(rest[1:], '"')
		if length < 0 {
			c.fail(c.at, "the label has no closing quotation mark")
			return nil, false
		}
		c.at += length + 2
		return rest[1 : 1+length], false
	}
	if comma := bytes.LastIndexByte(rest, ','); comma >= 0 {
		rest = rest[:comma]
	}
	text = bytes.TrimRightFunc(rest, isBlank)
	stray := bytes.IndexAny(text, `“”„`)
	if bytes.Count(text, []byte(`"`))%2 != 0 {
		stray = bytes.LastIndexByte(text, '"')
	}
	if len(text) == 0 {
		c.expected("a label")
	} else if stray >= 0 {
		c.fail(c.at+stray, `a label is either bare or stands between two plain quotation marks (")`)
	}
	c.at += len(text)
	return text, true
}
