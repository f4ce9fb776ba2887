// Package label reads the text of a label as a tree, so that it can be matched against a
// pattern or spelt anew. Any text has a tree, whichever tool wrote it.
package label

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Tree is a label or a part of one.
type Tree struct {
	Kind Kind
	// Text is that of a Word.
	Text  string
	Items []Tree
}

// A Kind is the outermost form of a tree.
type Kind uint8

const (
	// Word is a name, a number, a string or any other single sign.
	Word Kind = iota
	// Tuple is what stands in parentheses, unless that is one item.
	Tuple
	// List is what stands in square brackets.
	List
	// Row is several trees side by side, as in f(x, y), f x y and G !1.
	Row
)

// Parse returns the tree of a text. A bracket that is not closed ends with the text.
func Parse(text string) Tree {
	p := parser{text}
	return p.row("")
}

type parser struct{ rest string }

// row reads up to one of the signs that end it.
func (p *parser) row(ends string) Tree {
	var items []Tree
	for {
		if p.rest = strings.TrimSpace(p.rest); p.rest == "" || strings.Contains(ends, p.rest[:1]) {
			break
		}
		items = append(items, p.atom())
	}
	if len(items) == 1 {
		return items[0]
	}
	return Tree{Kind: Row, Items: items}
}

func (p *parser) skip(sign string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimSpace(p.rest), sign)
	return found
}

func (p *parser) items(closing string) (items []Tree) {
	for !p.skip(closing) && p.rest != "" {
		items = append(items, p.row(","+closing))
		p.skip(",")
	}
	return items
}

func (p *parser) atom() Tree {
	if p.skip("[") {
		return Tree{Kind: List, Items: p.items("]")}
	}
	if p.skip("(") {
		items := p.items(")")
		if len(items) == 1 {
			return items[0]
		}
		return Tree{Kind: Tuple, Items: items}
	}
	first, end := utf8.DecodeRuneInString(p.rest)
	switch rest := p.rest[end:]; {
	case first == '"':
		end += strings.IndexByte(rest, '"') + 1
	case first == '-' || inWord(first):
		end = len(p.rest) - len(strings.TrimLeftFunc(rest, inWord))
	}
	word := Tree{Text: p.rest[:end]}
	p.rest = p.rest[end:]
	return word
}

func inWord(r rune) bool {
	return r == '_' || r == '\'' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
}

func (t Tree) is(word string) bool { return t.Kind == Word && t.Text == word }

// Matches reports whether t fits the pattern. There _ fits anything, and the last item of a
// list may be followed by | and a pattern for the rest. f(x, y) and f x y count as the same.
func (t Tree) Matches(pattern Tree) bool {
	if pattern.is("_") {
		return true
	}
	if t.Kind != pattern.Kind || t.Text != pattern.Text {
		return false
	}
	items, wanted := t.Items, pattern.Items
	if t.Kind == Row && len(items) != len(wanted) {
		items, wanted = t.spread(), pattern.spread()
	}
	if last := len(wanted) - 1; t.Kind == List && last >= 0 && len(items) > last {
		if parts := wanted[last].split("|"); len(parts) == 2 {
			items = append(slices.Clip(items[:last+1]), Tree{Kind: List, Items: items[last+1:]})
			wanted = append(slices.Clip(wanted[:last]), parts...)
		}
	}
	return slices.EqualFunc(items, wanted, Tree.Matches)
}

// spread returns the items of a row, with f(x, y) as f x y.
func (t Tree) spread() []Tree {
	if len(t.Items) == 2 && t.Items[1].Kind == Tuple {
		return slices.Concat(t.Items[:1], t.Items[1].Items)
	}
	return t.Items
}

// split returns the parts of a row that a sign separates.
func (t Tree) split(sign string) []Tree {
	at := slices.IndexFunc(t.Items, func(item Tree) bool { return item.is(sign) })
	if t.Kind != Row || at < 0 {
		return []Tree{t}
	}
	row := func(items []Tree) Tree {
		if len(items) == 1 {
			return items[0]
		}
		return Tree{Kind: Row, Items: items}
	}
	return append([]Tree{row(t.Items[:at])}, row(t.Items[at+1:]).split(sign)...)
}

// Named reports whether t is an action or gate of that name, whatever follows it, or a
// multi-action with one such.
func (t Tree) Named(name string) bool {
	return slices.ContainsFunc(t.split("|"), func(part Tree) bool {
		return part.is(name) || part.Kind == Row && len(part.Items) > 0 && part.Items[0].is(name)
	})
}

// Words lists the words of t from left to right.
func (t Tree) Words() (words []string) {
	if t.Kind == Word {
		return []string{t.Text}
	}
	for _, item := range t.Items {
		words = append(words, item.Words()...)
	}
	return words
}
