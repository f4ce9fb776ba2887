package isabelle

import (
	"fmt"
	"strings"
)

// comment writes paragraphs in (* … *), which Isabelle discards unread.
func (p *page) comment(depth int, paragraphs ...*doc) {
	body := join(paragraphs, space)
	if len(paragraphs) > 1 {
		body.width = lineWidth // never run paragraphs together
	}
	p.line(depth, text("(*"), nest(space, body), space, text("*)"))
}

// prose makes any text fit for a comment.
func prose(format string, args ...any) *doc {
	var items []*doc
	for word := range strings.FieldsSeq(inert(fmt.Sprintf(format, args...))) {
		for len(word) > shortWidth {
			items = append(items, text(word[:shortWidth]))
			word = word[shortWidth:]
		}
		items = append(items, text(word))
	}
	return join(items, wordGap)
}

// spellings gives the .thorn ASCII for the symbols that evidence is told in.
var spellings = strings.NewReplacer(
	"◁", "!", "▷", "?", "τ", "tau", "⟨", "<", "⟩", ">", "∧", "and", "⊤", "true", "¬", "not ",
	"∥", "|", "𝟎", "0", "→", "->", "↔", "<->", "⇒", "=>", "∞", "*", "ν ", "new ",
)

// inert reduces s to printable ASCII that can neither open nor close a comment,
// nor spell an Isabelle symbol.
func inert(s string) string {
	var b strings.Builder
	var last rune
	for _, r := range spellings.Replace(s) {
		switch {
		case r == '\n' || r == '\t':
			b.WriteByte(' ')
		case r < ' ' || r > '~' || r == '\\':
			b.WriteString(escape(r))
		case last == '(' && r == '*', last == '*' && r == ')':
			b.WriteByte(' ')
			b.WriteRune(r)
		default:
			b.WriteRune(r)
		}
		last = r
	}
	return b.String()
}
