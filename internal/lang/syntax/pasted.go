package syntax

import (
	"regexp"
	"strings"

	"thornx/model"
)

// A term pasted from Isabelle's editor has boxes, tags and types, which say
// nothing that a model does not infer. This file reads past them.

var tag = regexp.MustCompile(`\A(⟨|\\<langle>) *[0-9]+ *(⟩|\\<rangle>)\s*(ν|\\<nu>)`)

// taggedNu returns the size of the ⟨n⟩ ν at the start of text, or 0.
func taggedNu(text string) int {
	if !strings.HasPrefix(text, "⟨") && !strings.HasPrefix(text, `\<langle>`) {
		return 0
	}
	return len(tag.FindString(text))
}

// boxedName reads □ x or (□ x) at the start of text. The size is 0 if it has neither.
func boxedName(text string) (word string, size int) {
	rest, inParens := strings.CutPrefix(text, "(")
	rest, ok := strings.CutPrefix(rest, "□")
	if !ok {
		if rest, ok = strings.CutPrefix(rest, `\<box>`); !ok {
			return "", 0
		}
	}
	rest = strings.TrimLeftFunc(rest, isBlank)
	if word, size = model.ScanWord(rest); size == 0 || model.IsKeyword(word) {
		return "", 0
	}
	if rest = rest[size:]; inParens {
		if rest, ok = strings.CutPrefix(rest, ")"); !ok {
			return "", 0
		}
	}
	return word, len(text) - len(rest)
}

// skipType reads past ":: usual" after a binder. Any other type would have to
// change the binder's sort, so it is an error.
func (p *parser) skipType(usual string) {
	if p.kind != colon || !strings.HasPrefix(p.source.Content[p.start:], "::") {
		return
	}
	p.next()
	if p.next(); p.kind != name || p.text != usual {
		p.fail(p.pos, "only the type "+usual+" can stand here, since sorts are inferred; leave it out, or give thornx the .thy file")
	}
	p.next()
}
