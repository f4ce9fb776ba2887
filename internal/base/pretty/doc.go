// Package pretty breaks text into lines, after Wadler, "A prettier printer"
// (2003). A [Doc] is text with the places where it may break, and a [Printer]
// chooses among them. Widths count characters and are computed once, so laying
// out takes linear time.
package pretty

import "unicode/utf8"

// A Doc is text with optional line breaks. It never changes, and may be shared.
type Doc struct {
	kind   kind
	breaks bool // it holds a place to break
	forced bool // it holds a Newline
	text   string
	parts  []*Doc
	// width is the width on one line, and lead that up to the first break.
	width, lead  int
	indent, keep int
}

type kind uint8

const (
	textDoc kind = iota
	nestDoc
	groupDoc
	fillDoc
	breakDoc
	gapDoc
)

var (
	// Space is a blank, or a line break if its group does not fit on the line.
	Space = &Doc{kind: breakDoc, text: " ", width: 1, breaks: true}
	// Soft is nothing, or a line break if its group does not fit on the line.
	Soft = &Doc{kind: breakDoc, breaks: true}
	// Newline is a line break. No group around it fits on a line.
	Newline = &Doc{kind: breakDoc, breaks: true, forced: true}
	// WordGap is a blank, or a line break if the next word does not fit.
	WordGap = Gap(0, 0)
)

// Gap is a blank, or a line break if what follows it does not fit up to the next
// place to break. The new line is indented by hang more columns. If the next
// part is at most keep wide, it has to fit whole.
func Gap(hang, keep int) *Doc {
	return &Doc{kind: gapDoc, text: " ", width: 1, breaks: true, indent: hang, keep: keep}
}

// Text is never broken.
func Text(s string) *Doc {
	n := utf8.RuneCountInString(s)
	return &Doc{text: s, width: n, lead: n}
}

// Cat puts parts one after the other.
func Cat(parts ...*Doc) *Doc { return Nest(0, parts...) }

// Nest indents the lines that begin within the parts by more columns.
func Nest(columns int, parts ...*Doc) *Doc {
	d := &Doc{kind: nestDoc, parts: parts, indent: columns}
	for _, p := range parts {
		d.width += p.width
		d.forced = d.forced || p.forced
		if !d.breaks {
			d.lead += p.lead
			d.breaks = p.breaks
		}
	}
	return d
}

// Group puts the parts on one line if they fit there.
func Group(parts ...*Doc) *Doc {
	d := Cat(parts...)
	d.kind = groupDoc
	return d
}

// Join puts the separator between each two items.
func Join(items []*Doc, separator ...*Doc) *Doc {
	parts := make([]*Doc, 0, len(items)*(1+len(separator)))
	for i, item := range items {
		if i > 0 {
			parts = append(parts, separator...)
		}
		parts = append(parts, item)
	}
	return Cat(parts...)
}

// Fill lets items share a line while they fit whole. An item that takes several
// lines shares none of them.
func Fill(items []*Doc) *Doc {
	d := Join(items, WordGap)
	d.kind = fillDoc
	return d
}

// Words puts the separator between each two words.
func Words(words []string, separator *Doc) *Doc {
	items := make([]*Doc, len(words))
	for i, word := range words {
		items[i] = Text(word)
	}
	return Join(items, separator)
}
