package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"thornx/internal/base/pretty"
)

// A Block is a paragraph of an explanation, with those that stand under it.
type Block struct {
	Kind BlockKind `json:"kind"`
	// Mark is a number or the like, which stands before the text.
	Mark   string   `json:"mark"`
	Text   string   `json:"text"`
	Blocks []*Block `json:"blocks,omitempty"`
}

// A BlockKind says how a block is to be set.
type BlockKind string

// Only a page shows the text of a section, as its heading. There a case opens on demand.
const (
	Section     BlockKind = "section"
	Calculation BlockKind = "calculation"
	Prose       BlockKind = "prose"
	Term        BlockKind = "term"
	Case        BlockKind = "case"
)

func (b *Block) add(kind BlockKind, mark, text string) *Block {
	b.Blocks = append(b.Blocks, &Block{Kind: kind, Mark: mark, Text: text})
	return b.Blocks[len(b.Blocks)-1]
}

func (b *Block) say(format string, args ...any) *Block {
	return b.add(Prose, "", fmt.Sprintf(format, args...))
}

// Style says how much an explanation tells, and how wide it is.
type Style struct {
	// Full asks for every case of a proof, and for every move of a run with its term.
	Full bool
	// Width is in characters. Zero, or more than suits prose, is [widest].
	Width int
}

const widest, narrowest = 100, 40

func (s Style) width() int { return max(narrowest, min(cmp.Or(s.Width, widest), widest)) }

// write prints b as indented text.
func (b *Block) write(w io.Writer, indent string, width int) {
	if b.Kind != Section && b.Kind != Calculation {
		first, rest := indent+b.Mark, indent+strings.Repeat(" ", len([]rune(b.Mark)))
		if indent = rest + "  "; b.Kind == Term || first == "" {
			rest += "    "
		}
		pretty.Wrap(w, width, first, rest, b.words(width-len(rest)))
	}
	for _, inner := range b.Blocks {
		inner.write(w, indent, width)
	}
}

// plainWords splits text at blanks, but not within an action.
func plainWords(text string) (words []string) {
	for word := range strings.SplitSeq(text, " ") {
		if last := len(words) - 1; last >= 0 && (word == "◁" || word == "▷" || strings.HasSuffix(words[last], " ◁") || strings.HasSuffix(words[last], " ▷")) {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	return words
}

// words splits text where it may be broken. A term is broken between parallel parts if it can be.
func (b *Block) words(width int) (words []string) {
	for part := range strings.SplitAfterSeq(b.Text, "∥ ") {
		if b.Kind == Term && len([]rune(part)) <= width {
			words = append(words, strings.TrimSpace(part))
		} else {
			words = append(words, plainWords(strings.TrimSpace(part))...)
		}
	}
	return words
}

func (b *Block) text(width int) string {
	var text strings.Builder
	b.write(&text, "", width)
	return text.String()
}

// lines returns about how many b takes.
func (b *Block) lines() int {
	lines := 0
	if b.Kind != Section && b.Kind != Calculation {
		lines = 1 + len([]rune(b.Text))/(widest-12)
	}
	for _, inner := range b.Blocks {
		lines += inner.lines()
	}
	return lines
}
