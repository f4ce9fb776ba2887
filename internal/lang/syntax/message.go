package syntax

import (
	"fmt"
	"slices"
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
	case p.atKeyword() && !model.IsKeyword(p.text) && !strings.HasPrefix(what, `"`):
		p.sawReserved = true
		p.fail(p.pos, fmt.Sprintf(isReserved, p.text))
	case (p.text == "⟨" || p.text == "<" || p.kind == openBrace) && (p.previous.kind == send || p.previous.kind == receive || p.previous.kind == repeat):
		p.fail(p.pos, "a channel carries one value, and a tuple stands in parentheses, as in (x, y)")
	case p.text == "+" && strings.HasPrefix(what, `"|"`):
		p.fail(p.pos, noSum)
	case p.kind == number && strings.HasPrefix(what, "a") && what != "a process":
		p.fail(p.pos, fmt.Sprintf("expected %s, but %s is not a name: a name starts with a letter", what, p.text))
	case p.kind == illegal || p.kind == arithmetic || p.kind == semicolon && strings.Contains(what, "declaration"):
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

const (
	noSum = "the calculus has no +; write p (+) q for a choice that the process makes by itself, " +
		"and for a choice between inputs receive on one channel and tell the messages apart with case"
	noLet      = "there is no let; to name a value, write case x + 1 of (y: …)"
	isReserved = "%s is reserved in a file that uses data or properties; choose another name"
)

// keyword reads case or choose, which may have been meant as a name.
func (p *parser) keyword() {
	at := p.here()
	if p.sawReserved = true; p.kind != keyIf && p.kind != keyCase && p.kind != keyNot && p.text != "-" && !p.atAtom() {
		p.fail(at.Pos, fmt.Sprintf(isReserved, at.Text))
	}
}

// expectThen ends the test that began with first. A misspelt then was read as a part of it.
func (p *parser) expectThen(first token) {
	for t := first; p.kind != keyThen && !p.failed() && t.start < p.start; t = scan(p.source.Content, t.end) {
		if t.kind == name && t != first && model.Suggest(t.text, []string{"then"}) != "" {
			p.fail(p.source.Place(t.start), fmt.Sprintf(`expected "then", found "%s"; did you mean then?`, t.text))
		}
	}
	p.expect(keyThen, `"then"`)
}

// checkAfterSend explains what seems to belong to the value of a sender.
func (p *parser) checkAfterSend(t *Send) {
	sent := func(value string) string { return t.Channel.String() + " ! (" + value + ")" }
	switch {
	case p.failed():
	case p.kind == comma:
		p.fail(p.pos, "a channel carries one value; send several as a tuple, as in "+sent("x, y"))
	case p.text == "+" && p.termFollows():
		p.fail(p.pos, noSum)
	case p.kind == arithmetic || p.kind == operator:
		p.fail(p.pos, "put what is sent in parentheses, as in "+sent(t.Value.String()+" "+p.text+" …"))
	case t.Value.IsName() && p.atAtom() && !p.leading && model.Suggest(p.text, []string{"else"}) == "" && !p.termAt(p.token):
		p.fail(p.pos, "put what is sent in parentheses, as in "+sent(t.Value.String()+" …"))
	}
}

// termFollows reports whether a term, and no expression, seems to begin after this token.
func (p *parser) termFollows() bool { return p.termAt(p.peek()) }

func (p *parser) termAt(t token) bool {
	for t.kind == openParen {
		t = scan(p.source.Content, t.end)
	}
	if t.kind != name {
		return t.kind != number
	}
	next := p.afterNames(t).kind
	return slices.Contains([]kind{send, receive, repeat, bridge, twoWay, distribute}, next)
}

// checkAfterBinder explains a receiver that binds several names.
func (p *parser) checkAfterBinder(t *Receive) {
	switch {
	case p.failed():
	case t.Binder.Node == nil && len(t.Binder.Indices) > 0:
		p.fail(t.Binder.Pos, "a received name takes no index")
	case p.kind == comma || p.kind == name && p.peek().kind == dot:
		p.fail(p.pos, "a channel carries one value; receive several as a tuple, as in "+t.Channel.String()+" ? (x, y). p, or take it apart with case")
	}
}

func (p *parser) afterFormula() {
	if p.kind != end && !p.kind.beginsDeclaration() && !p.nearDeclaration() {
		p.expected(`"and", "or" or the end of the formula`)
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
		return "; a claim relates its sides by ~, ~~ or <="
	case p.atRelation() && afterTerm:
		return "; a relation belongs in a claim, outside all parentheses"
	case p.kind == openBracket && p.previous.kind == bridge:
		return "; a distributor is written with =>"
	case p.kind == quoted && strings.HasPrefix(expected, "a "):
		return "; there are no strings, so leave out the quotes"
	case p.kind == equals && p.previous.kind == equals:
		return "; compare with a single ="
	case (p.kind == openParen || p.kind == openBracket) && strings.HasPrefix(expected, "a parameter"):
		return "; parameters are names with spaces between them, as in f x y, and case takes a value apart"
	case (p.kind == bridge || p.kind == distribute) && strings.HasPrefix(expected, `":" after the pattern`):
		return "; an arm is written pattern: result"
	case p.kind == colon && strings.HasPrefix(expected, `";"`):
		return `; arms have ";" between them`
	case slices.Contains([]kind{send, receive, repeat, bridge, twoWay, distribute}, p.kind) && expected == `"," or ")"`:
		return `; a process is no value, and parallel parts have "|" between them`
	case p.kind == colon && expected == `"," or ")"`:
		return "; an item before a list is written [x | xs]"
	case (p.kind == distribute || p.kind == bridge) && strings.HasPrefix(expected, `"and"`):
		return "; for an implication, write not f or g"
	case p.kind == bar && expected == `"then"`:
		return "; write or"
	case p.kind == send && expected == "an expression":
		return "; write not"
	}
	return ""
}

// checkAfterCall explains a token that cannot follow a call, where the call was
// probably meant as something else.
func (p *parser) checkAfterCall(call *Call) {
	var keyword, forms string
	if p.kind == dot && len(call.Args) == 0 && (call.Name.Text == "tau" || call.Name.Text == "τ") {
		p.fail(call.Name.Pos, "there is no silent prefix; leave it out, as ~~ does not see it, or write new c. (c ! () | c ? _. p); for tau. p + tau. q write p (+) q")
	}
	if p.kind == equals && call.Name.Text == "let" {
		p.fail(call.Name.Pos, noLet)
	}
	if p.kind == arithmetic && len(call.Args) > 0 && (p.text != "+" || p.peek().kind == number) {
		p.fail(p.pos, fmt.Sprintf("put an argument with an operator in parentheses, as in %s (n %s 1)", call.Name.Text, p.text))
	}
	switch p.kind {
	case dot:
		keyword, forms = "new", `a restriction is written "new a. p" and a receiver "a ? x. p"`
	case from:
		keyword, forms = "par", `a general parallel composition is written "par x <- xs. p"`
	case equals, differs:
		keyword = "if"
	default:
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
	case starts("//", "--", "/*", "%"):
		return message + "; a comment starts with #"
	case r == utf8.RuneError:
		return message + "; an earlier change of encoding lost what stood here"
	case r == '¤':
		return message + "; write ¤?, ¤+ or ¤*"
	case r == '&':
		return message + "; write and"
	case r == '/':
		return message + "; there is no division, but % gives the remainder"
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
