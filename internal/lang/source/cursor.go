package source

import (
	"strings"
	"unicode/utf8"

	"thornx/model"
)

// A Cursor turns byte offsets into places. It moves from the last offset that
// it was asked for, so a pass through the text takes linear time.
type Cursor struct {
	text   string
	offset int
	pos    model.Pos
}

// NewCursor returns a cursor at the start of the named text.
func NewCursor(name, text string) *Cursor {
	return &Cursor{text: text, pos: model.Pos{File: name, Line: 1, Column: 1}}
}

// At returns the place of a byte offset.
func (c *Cursor) At(offset int) model.Pos {
	if offset < c.offset {
		c.back(offset)
	}
	for ; c.offset < offset; c.offset++ {
		switch b := c.text[c.offset]; {
		case b == '\n':
			c.pos.Line++
			c.pos.Column = 1
		case utf8.RuneStart(b):
			c.pos.Column++
		}
	}
	return c.pos
}

// back moves to an earlier offset, or to the start of its line.
func (c *Cursor) back(offset int) {
	passed := c.text[offset:c.offset]
	if lines := strings.Count(passed, "\n"); lines > 0 {
		c.pos.Line -= lines
		c.offset, c.pos.Column = strings.LastIndexByte(c.text[:offset], '\n')+1, 1
		return
	}
	c.offset, c.pos.Column = offset, c.pos.Column-utf8.RuneCountInString(passed)
}

// Seek moves forward to a line and column, or to the end of a line that is too
// short, and returns the byte offset. It starts again for an earlier place.
func (c *Cursor) Seek(line, column int) int {
	if line < c.pos.Line || line == c.pos.Line && column < c.pos.Column {
		*c = *NewCursor(c.pos.File, c.text)
	}
	for c.offset < len(c.text) && (c.pos.Line < line || c.pos.Column < column && c.text[c.offset] != '\n') {
		_, size := utf8.DecodeRuneInString(c.text[c.offset:])
		c.At(c.offset + size)
	}
	return c.offset
}
