package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"thornx/model"
)

func (p *parser) unclosed(what string, opening model.Pos) {
	p.expected(what, model.Error{Pos: opening, Message: "the bracket is opened here"})
}

func (p *parser) expected(what string, notes ...model.Error) {
	switch {
	case p.failed():
	case p.kind != end && garbled(p.source.Content, p.start) != "":
		p.fail(p.pos, fmt.Sprintf("this seems to be %q, garbled by reading UTF-8 as Windows-1252; open the original as UTF-8",
			garbled(p.source.Content, p.start)))
	case (p.atWord("import") || p.atWord("graph")) && strings.Contains(what, "declaration") && !p.atAddition():
		p.file.Abandoned = true
		p.fail(p.pos, `expected import "FILE", with the file in plain double quotes, or graph NAME = …`)
	case p.atTuple(what):
		p.fail(p.pos, noTuples)
	case p.kind == illegal || p.kind == number || p.kind == arithmetic:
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

const noTuples = "a channel carries one name, and there are no tuples; give the tuple a name, as in a ! x_y, " +
	"or send a private channel that hands out the parts in turn, as in new t. (a ! t | t ? k. (k ! x | t ? k. k ! y))"

// atTuple reports whether several names seem to be sent or received at once.
func (p *parser) atTuple(expected string) bool {
	opens := p.kind == openParen || p.kind == openBracket || p.kind == openBrace || p.text == "<" || p.text == "⟨"
	switch p.previous.kind {
	case send, receive, repeat:
		first := p.peek()
		return opens && (first.kind == closeParen || scan(p.source.Content, first.end).kind == comma)
	case name:
		return p.kind == comma && (p.earlier == send || p.earlier == receive || p.earlier == repeat) ||
			p.kind == name && expected == `"."` && (p.earlier == receive || p.earlier == repeat) && p.peek().kind == dot
	}
	return false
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
		return "; a claim relates its sides by ~, ~~ or <="
	case p.kind.isRelation() && afterTerm:
		return "; a relation belongs in a claim, outside all parentheses"
	case p.kind == openBracket && p.previous.kind == bridge:
		return "; a distributor is written with =>"
	case p.kind == zero && (p.previous.kind == name || p.previous.kind == send || p.previous.kind == comma || strings.HasPrefix(expected, "a name") || strings.HasPrefix(expected, "a channel")):
		return "; values are names, such as v0"
	case p.kind == quoted && strings.HasPrefix(expected, "a name"):
		return "; values are names, so leave out the quotes"
	case p.kind == openBrace && expected == `"."` && p.previous.kind == name:
		return "; a received name takes no index"
	}
	return ""
}

// checkAfterCall explains a token that cannot follow a call, where the call was
// probably meant as something else.
func (p *parser) checkAfterCall(call *Call) {
	var keyword, forms string
	switch p.kind {
	case dot:
		keyword, forms = "new", `a restriction is written "new a. p" and a receiver "a ? x. p"`
	case from:
		keyword, forms = "par", `a general parallel composition is written "par x <- xs. p"`
	case equals, differs:
		keyword = "if"
	case openParen:
		p.fail(p.pos, fmt.Sprintf(`unexpected "(": arguments follow %s with spaces between them, and parallel parts have "|" between them`, call.Name.Text))
	}
	if keyword == "" || len(call.Args) == 0 {
		return
	}
	if meant := model.Suggest(call.Name.Text, []string{keyword}); meant != "" {
		p.fail(call.Name.Pos, unknownKeyword(call.Name.Text, meant))
	} else if forms != "" {
		p.fail(p.pos, fmt.Sprintf(`unexpected "%s" after a call; %s`, p.text, forms))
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
		return fmt.Sprintf("%s is not a name: a name starts with a letter, and values are names, so write v%[1]s", text)
	case r == '-' && len(rest) > 1 && unicode.IsDigit(rune(rest[1])):
		digits := rest[1 : len(rest)-len(strings.TrimLeft(rest[1:], "0123456789"))]
		return fmt.Sprintf("-%s is not a name: values are names, and a name may hold _ but not -, so write minus_%[1]s", digits)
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
		return message + "; a box can stand only before a name, so leave out encode and decode, or give thornx the .thy file"
	case r == '“', r == '”', r == '\'':
		return message + `; the name of a file stands between plain double quotes, "`
	case r == ';':
		return message + "; declarations need nothing between them"
	}
	return message
}

// garbled returns the text around offset as it was meant, if it is UTF-8 that
// was once read as Windows-1252, and otherwise "".
func garbled(text string, offset int) string {
	const reach = 32
	from, to := offset, offset
	for from > 0 && offset-from < reach && text[from-1] >= utf8.RuneSelf {
		from--
	}
	for to < len(text) && to-offset < reach && text[to] >= utf8.RuneSelf {
		to++
	}
	meant, err := charmap.Windows1252.NewEncoder().String(text[from:to])
	if err != nil || to == offset || !utf8.ValidString(meant) {
		return ""
	}
	return meant
}
