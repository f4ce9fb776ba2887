package syntax

import (
	"fmt"
	"strings"
	"unicode"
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
	source   Text
	pos      model.Pos // of the token
	previous token
	open     int    // parentheses and prefixes
	stuck    *token // where the error was found
}

func (b *Builder) parse(text Text) *parser {
	p := &parser{Builder: b, source: text}
	p.moveTo(0)
	return p
}

func (p *parser) moveTo(offset int) {
	p.token = scan(p.source.Content, offset)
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
	if p.kind >= keyNew && model.IsKeyword(p.text) && !p.atDeclaration() {
		p.fail(p.pos, fmt.Sprintf("expected %s, but %s is a keyword and cannot be a name", what, p.text))
	}
	p.expect(name, what)
	return n
}

// atDeclaration reports whether a declaration seems to begin here, as against a
// keyword that was meant as a name.
func (p *parser) atDeclaration() bool {
	return p.kind.beginsDeclaration() && (p.leading || p.looksDeclared(p.token, p.kind))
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
	}
	return p.afterLine(first).kind == comma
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
	p.token, p.stuck = *p.stuck, nil
	for p.kind != end && !p.atDeclaration() && p.misspeltDeclaration() == "" {
		p.token = scan(p.source.Content, p.end)
	}
	p.pos = p.source.Place(p.start)
}

func (p *parser) unclosed(what string, opening model.Pos) {
	p.expected(what, model.Error{Pos: opening, Message: "the bracket is opened here"})
}

func (p *parser) expected(what string, notes ...model.Error) {
	switch {
	case p.failed():
	case p.kind == illegal:
		p.fail(p.pos, describeIllegal(p.text, p.source.Content[p.start:]))
	case p.kind == end:
		p.fail(p.pos, "expected "+what+", but the text ends", notes...)
	case p.atDeclaration() && p.leading && p.previous.end > 0:
		// What is missing belongs to the line before.
		p.fail(p.source.Place(p.previous.end), "expected "+what+" before the next declaration", notes...)
	default:
		p.fail(p.pos, fmt.Sprintf(`expected %s, found "%s"%s`, what, p.text, p.hint(what)), notes...)
	}
}

// hint guesses why the current token is not the one expected.
func (p *parser) hint(expected string) string {
	afterTerm := strings.HasPrefix(expected, `"|"`)
	switch {
	case p.kind == name && (afterTerm || expected == `"then"`):
		if meant := model.Suggest(p.text, []string{"then", "else"}); meant != "" {
			return "; did you mean " + meant + "?"
		}
	case p.kind == keyElse && afterTerm:
		return `; a parallel composition after "then" needs parentheses`
	case p.kind == dot && afterTerm:
		return `; nothing follows a sender, so put what comes next in parallel`
	case p.kind == equals && strings.Contains(expected, "relation"):
		return "; a claim relates its sides by ~ or ~~"
	case p.kind.isRelation() && afterTerm:
		return "; a relation belongs in a claim, outside all parentheses"
	case p.kind == openBracket && p.previous.kind == bridge:
		return "; a distributor is written with =>"
	case p.kind == zero && expected == "a name to send":
		return "; values are names, such as v0"
	}
	return ""
}

// checkAfterCall explains a token that cannot follow a call, where the call was
// probably meant as something else.
func (p *parser) checkAfterCall(call *model.Call) {
	var candidates []string
	switch p.kind {
	case dot:
		candidates = []string{"new"}
	case from:
		candidates = []string{"par"}
	case equals:
		candidates = []string{"if"}
	case openParen:
		p.fail(p.pos, fmt.Sprintf(`unexpected "(": arguments follow %s with spaces between them, and parallel parts have "|" between them`, call.Name.Text))
	}
	if len(candidates) == 0 || len(call.Args) == 0 {
		return
	}
	if meant := model.Suggest(call.Name.Text, candidates); meant != "" {
		p.fail(call.Name.Pos, unknownKeyword(call.Name.Text, meant))
	} else if p.kind == dot {
		p.fail(p.pos, `unexpected "." after a call; a restriction is written "new a. p" and a receiver "a ? x. p"`)
	}
}

func unknownKeyword(word, meant string) string {
	return fmt.Sprintf("unknown keyword %s; did you mean %s?", word, meant)
}

// describeIllegal explains a token that the language lacks, at the start of rest.
func describeIllegal(text, rest string) string {
	r, _ := utf8.DecodeRuneInString(text)
	starts := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(rest, prefix) {
				return true
			}
		}
		return false
	}
	message := fmt.Sprintf("unexpected character %q", r)
	if r >= utf8.RuneSelf && unicode.IsPrint(r) {
		message += fmt.Sprintf(" (%U)", r)
	}
	switch {
	case '0' <= r && r <= '9':
		return fmt.Sprintf("%s is not a name: a name starts with a letter, as in v%[1]s", text)
	case starts("//", "--", "/*", "%"):
		return message + "; a comment starts with #"
	case r == utf8.RuneError:
		return message + "; an earlier change of encoding lost what stood here"
	case r == '¤':
		return message + "; write ¤?, ¤+ or ¤*"
	case r == '+':
		return message + "; the calculus has no choice operator"
	case r == '-':
		return message + "; a bridge is written ->, and a name may hold _ but not -"
	case r == '□':
		return message + "; leave out Isabelle's boxes"
	case r == ';':
		return message + "; declarations need nothing between them"
	}
	return message
}
