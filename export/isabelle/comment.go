package isabelle

import (
	"fmt"
	"strings"

	"thornx/internal/base/pretty"
)

// comment writes paragraphs in (* … *), which Isabelle discards unread.
func (p *page) comment(depth int, paragraphs ...*doc) {
	p.line(depth, text("(*"), nest(space, join(paragraphs, pretty.Newline)), space, text("*)"))
}

// prose makes any text fit for a comment.
func prose(format string, args ...any) *doc {
	var items []*doc
	for word := range strings.FieldsSeq(fmt.Sprintf(format, args...)) {
		items = append(items, inertWord(word))
	}
	return join(items, wordGap)
}

// inertWord spells a word that can neither open nor close a comment. If it is
// too long for a line, it breaks between symbols.
func inertWord(word string) *doc {
	var pieces []*doc
	var piece string
	var last rune
	for _, r := range word {
		spelt := inert(r)
		switch {
		case last == '(' && r == '*', last == '*' && r == ')':
			spelt = " " + spelt
		case last == '¤' && strings.ContainsRune("?+*", r):
			spelt = `\<^sup>` + spelt
		}
		if len(piece)+len(spelt) > shortWidth {
			pieces, piece = append(pieces, text(piece)), ""
		}
		piece, last = piece+spelt, r
	}
	return cat(append(pieces, text(piece))...)
}

// symbols spells the paper's notation so that Isabelle's editor shows it.
var symbols = map[rune]string{
	'◁': `\<triangleleft>`, '▷': `\<triangleright>`, '∞': `\<^sup>\<infinity>`, '𝟎': `\<zero>`,
	'∥': `\<parallel>`, '∏': `\<Parallel>`, '←': `\<leftarrow>`, '¤': `\<currency>`,
	'→': `\<rightarrow>`, '↔': `\<leftrightarrow>`, '⇒': `\<Rightarrow>`,
	'∼': `\<sim>`, '≈': `\<approx>`, '⊑': `\<sqsubseteq>`, '≠': `\<noteq>`, '…': `\<dots>`,
	'⟨': `\<langle>`, '⟩': `\<rangle>`, '⊤': `\<top>`, '¬': `\<not>`, '∧': `\<and>`,
}

// inert spells r in printable ASCII. It lets no backslash through, so that text
// cannot spell a symbol of its own.
func inert(r rune) string {
	sub, isSubscript := subscripts[r]
	switch {
	case symbols[r] != "":
		return symbols[r]
	case letters[r] != "":
		return `\<` + letters[r] + `>`
	case isSubscript:
		return `\<^sub>` + string(sub)
	case r < ' ' || r > '~' || r == '\\':
		return escape(r)
	default:
		return string(r)
	}
}
