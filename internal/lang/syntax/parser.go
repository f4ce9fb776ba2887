package syntax

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"thornx/model"
)

// maxTokens bounds the memory that a model takes before it can be measured.
const maxTokens = 10_000_000

// A parser reads one text. After an error it sees only the end of the text, so
// that every rule returns, until resume takes it to the next declaration.
type parser struct {
	*Builder
	token
	source    Text
	pos       model.Pos // of the token
	previous  token
	open      int    // parentheses and prefixes
	nested    int    // expressions, types and formulas
	labels    bool   // an action may be any label
	operators int    // in the index at hand
	stuck     *token // where the error was found
}

func (b *Builder) parse(text Text) *parser {
	p := &parser{Builder: b, source: text}
	p.moveTo(0)
	return p
}

func (p *parser) moveTo(offset int) {
	p.token = scan(p.source.Content, offset)
	if p.reserving && p.kind == name {
		p.kind = cmp.Or(dataKeywords[p.text], name)
	}
	if p.kind == end {
		p.start = offset // just after the last token, where something is missing
	}
	p.pos = p.source.Place(p.start)
	if p.tokens++; p.tokens == maxTokens {
		p.fail(p.pos, "the model is too large: it has more than the limit of 10,000,000 words and symbols")
	}
	if p.full() {
		p.halt()
	}
}

func (p *parser) next() {
	if !p.failed() {
		p.previous = p.token
		p.moveTo(p.end)
	}
}

func (p *parser) peek() token { return scan(p.source.Content, p.end) }

// skipRune reads the token again without its first character.
func (p *parser) skipRune() {
	_, size := utf8.DecodeRuneInString(p.source.Content[p.start:])
	p.moveTo(p.start + size)
}

func (p *parser) accept(k kind) bool {
	if p.kind != k {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(k kind, what string) {
	if !p.accept(k) {
		p.expected(what)
	}
}

func (p *parser) name(what string) model.Name {
	n := model.Name{Text: p.text, Pos: p.pos}
	if p.kind != name && model.IsKeyword(p.text) && !p.atDeclaration() {
		p.fail(p.pos, fmt.Sprintf("expected %s, but %s is a keyword and cannot be a name", what, p.text))
	}
	if strings.Contains(p.text, "_") {
		p.file.Underscored = append(p.file.Underscored, p.text)
	}
	p.expect(name, what)
	return n
}

// atDeclaration reports whether a declaration seems to begin here, as against a
// keyword that was meant as a name.
func (p *parser) atDeclaration() bool {
	return p.kind.beginsDeclaration() && (p.leading || p.looksDeclared(p.token, p.kind)) || p.atAddition()
}

// looksDeclared reports whether what follows t fits the declaration keyword k.
func (p *parser) looksDeclared(t token, k kind) bool {
	first := scan(p.source.Content, t.end)
	if first.kind != name {
		return false
	}
	switch k {
	case keyClaim:
		return scan(p.source.Content, first.end).kind == colon
	case keyProcess:
		return p.afterLine(first).kind == equals
	default:
		return p.afterLine(first).kind == comma
	}
}

// afterLine returns the token after t and the names that follow it on its line.
func (p *parser) afterLine(t token) token {
	for {
		if t = scan(p.source.Content, t.end); t.kind != name || t.leading {
			return t
		}
	}
}

var declarationKeywords = []string{"process", "claim", "values", "variable"}

// misspeltDeclaration returns the keyword that the current name must have been
// meant as, or "". It is sure enough to end a list of arguments.
func (p *parser) misspeltDeclaration() string {
	if p.kind != name || !p.leading {
		return ""
	}
	if meant := model.Suggest(p.text, declarationKeywords); meant != "" && p.looksDeclared(p.token, keywords[meant]) {
		return meant
	}
	return ""
}

func (p *parser) failed() bool { return p.stuck != nil }

func (p *parser) halt() {
	if !p.failed() {
		stuck := p.token
		p.stuck, p.kind = &stuck, end
	}
}

// fail reports an error, unless this declaration has one already.
func (p *parser) fail(pos model.Pos, message string, notes ...model.Error) {
	if !p.failed() {
		p.Report(&model.Error{Pos: pos, Message: message, Notes: notes})
		p.halt()
	}
}

// resume goes on at the next declaration after an error.
func (p *parser) resume() {
	if !p.failed() || p.full() {
		return
	}
	p.token, p.stuck, p.nested = *p.stuck, nil, 0
	for p.kind != end && !p.atDeclaration() && p.misspeltDeclaration() == "" {
		p.token = scan(p.source.Content, p.end)
	}
	p.pos = p.source.Place(p.start)
}

// atKeyword reports whether a word that is no name comes next.
func (p *parser) atKeyword() bool {
	return p.kind != name && !p.failed() && (model.IsKeyword(p.text) || dataKeywords[p.text] != end)
}
