package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/model"
)

// maxHeight bounds how deep an expression, a type or a formula is.
const maxHeight = 10_000

// How tightly operators bind, from the weakest on.
const (
	disjunctive = iota + 1
	conjunctive
	negative
	comparative
	appending
	additive
	multiplicative
	atomic
)

type infix struct {
	operator model.Operator
	binds    int
}

var infixes = map[string]infix{
	"or": {model.Or, disjunctive}, "∨": {model.Or, disjunctive}, "and": {model.And, conjunctive}, "∧": {model.And, conjunctive},
	"=": {model.Equal, comparative}, "!=": {model.Unequal, comparative},
	"<": {model.Less, comparative}, "<=": {model.AtMost, comparative}, "≤": {model.AtMost, comparative},
	">": {model.Greater, comparative}, ">=": {model.AtLeast, comparative}, "≥": {model.AtLeast, comparative},
	"++": {model.Append, appending}, "+": {model.Add, additive}, "-": {model.Subtract, additive},
	"*": {model.Multiply, multiplicative}, "%": {model.Modulo, multiplicative},
}

// infix returns the operator that comes next. It binds by 0 if there is none.
func (p *parser) infix() infix {
	switch {
	case p.kind == differs:
		return infixes["!="]
	case p.kind == from && p.text == "<-": // as in n<-1
		p.kind, p.text, p.end = operator, "<", p.start+1
	case p.kind == name, p.kind == end:
		return infix{}
	}
	return infixes[p.text]
}

// node returns an expression with parts.
func (p *parser) node(at model.Name, n Node) Expr {
	for _, arg := range n.Args {
		if arg.Node != nil {
			n.height = max(n.height, arg.height)
		}
	}
	if n.height++; n.height > maxHeight {
		p.tooDeep(at.Pos)
	}
	return Expr{Name: Name{Name: at}, Node: &n}
}

func (p *parser) tooDeep(at model.Pos) {
	p.fail(at, "this is nested more than 10,000 deep, which is the limit")
}

// nest counts one more open expression, type or formula, until [parser.unnest].
func (p *parser) nest() {
	if p.nested++; p.nested > maxHeight {
		p.tooDeep(p.pos)
	}
}

func (p *parser) unnest() { p.nested-- }

// here returns the token as a name, and goes on to the next.
func (p *parser) here() model.Name {
	n := model.Name{Text: p.text, Pos: p.pos}
	p.next()
	return n
}

func (p *parser) expr() Expr { return p.binding(disjunctive) }

// binding reads an expression whose operators bind at least so tightly.
func (p *parser) binding(least int) Expr {
	p.nest()
	defer p.unnest()
	left := p.prefixed()
	for next := p.infix(); next.binds >= least; next = p.infix() {
		at, right := p.here(), next.binds+1
		if next.binds == appending {
			right = appending
		}
		left = p.node(at, Node{Form: Operation, Operator: next.operator, Args: []Expr{left, p.binding(right)}})
		if next.binds == comparative && p.infix().binds == comparative {
			p.fail(p.pos, "comparisons do not chain; join them with and")
		}
	}
	return left
}

// prefixed = "not" expr | "-" prefixed | "if" expr "then" expr "else" expr |
// "case" expr "of" "(" arm { ";" arm } ")" | atom { atom }
func (p *parser) prefixed() Expr {
	switch {
	case p.kind == keyNot:
		p.sawData(p.text != "not")
		return p.node(p.here(), Node{Form: Operation, Operator: model.Not, Args: []Expr{p.binding(negative)}})
	case p.kind == arithmetic && p.text == "-" && !p.atNegative():
		return p.node(p.here(), Node{Form: Operation, Operator: model.Negate, Args: []Expr{p.binding(atomic)}})
	case p.kind == keyIf && !p.atKeywordNode():
		at := p.here()
		first := p.token
		test := p.expr()
		p.expectThen(first)
		then := p.expr()
		p.expect(keyElse, `"else", which an if in an expression must have`)
		return p.node(at, Node{Form: If, Args: []Expr{test, then, p.expr()}})
	case p.kind == keyCase:
		var args []Expr
		at := model.Name{Text: p.text, Pos: p.pos}
		subject := p.arms(func(pattern Expr) { args = append(args, pattern, p.expr()) })
		return p.node(at, Node{Form: CaseOf, Args: slices.Insert(args, 0, subject)})
	case p.kind != name:
		return p.atom("an expression")
	}
	head := p.indexed("a name")
	var args []Expr
	for p.atAtom() && (!p.atWord("for") || p.peek().kind != name) {
		args = append(args, p.atom("an argument"))
	}
	if head.Text == "let" && args != nil && p.kind == equals && p.reserving {
		p.fail(head.Pos, noLet)
	}
	if args == nil {
		return Expr{Name: head}
	}
	e := p.node(head.Name, Node{Form: Application, Args: args})
	e.Indices = head.Indices
	return e
}

// arms reads a case, and lets body read what follows each pattern.
func (p *parser) arms(body func(pattern Expr)) Expr {
	p.keyword()
	subject := p.expr()
	p.expect(keyOf, `"of"`)
	p.sawData(true)
	opening := p.pos
	p.expect(openParen, `"(" before the arms, as in case x of (A: …; B: …)`)
	for more := true; more; more = p.accept(semicolon) && p.kind != closeParen {
		pattern := p.expr()
		p.expect(colon, `":" after the pattern`)
		body(pattern)
	}
	if !p.accept(closeParen) {
		p.unclosed(`";" before the next arm, or ")"`, opening)
	}
	return subject
}

// atAtom reports whether an argument follows, as against the next declaration.
func (p *parser) atAtom() bool {
	if p.kind == name {
		return p.misspeltDeclaration() == "" && !p.atAddition()
	}
	return p.kind == openBracket || p.kind == openParen || p.kind == number || p.kind == zero
}

func (p *parser) atNegative() bool {
	if p.kind != arithmetic || p.text != "-" {
		return false
	}
	next := p.peek()
	return next.kind == number && next.start == p.end && isDigits(next.text)
}

// atKeywordNode reports whether a keyword is the name of a node, as in if i = (new).
func (p *parser) atKeywordNode() bool {
	if p.reserving || !model.IsKeyword(p.text) || p.atDeclaration() {
		return false
	}
	next := p.peek().kind
	return p.previous.kind == arithmetic || p.previous.kind == openParen && (next == closeParen || next == arithmetic)
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// Number returns the value of a word that is a number. It is clamped to 64 bits.
func Number(word string) (int64, bool) {
	if word == "" || word[0] > '9' || !isDigits(strings.TrimPrefix(word, "-")) {
		return 0, false
	}
	n, _ := strconv.ParseInt(word, 10, 64)
	return n, true
}

// atom = indexed | [ "-" ] number | "(" [ expr { "," expr } ] ")" | list
func (p *parser) atom(what string) Expr {
	switch {
	case p.kind == openBracket:
		return p.list()
	case p.atNegative():
		at := p.here()
		at.Text += p.here().Text
		return Expr{Name: Name{Name: at}}
	case p.kind == number, p.kind == zero, p.kind != name && p.atKeywordNode():
		return Expr{Name: Name{Name: p.word(what)}}
	case p.kind != openParen:
		return Expr{Name: p.indexed(what)}
	}
	at := p.here()
	var items []Expr
	for more := p.kind != closeParen; more; more = p.accept(comma) {
		items = append(items, p.expr())
	}
	if !p.accept(closeParen) {
		p.unclosed(`"," or ")"`, at.Pos)
	}
	if len(items) == 1 {
		return items[0]
	}
	return p.node(at, Node{Form: Tuple, Args: items})
}

// datum reads an atom where a model without data has a name or, with lists, a list of names.
func (p *parser) datum(what string, lists bool) Expr {
	plain := p.kind == name || lists && p.kind == openBracket
	e := p.atom(what)
	p.sawData(!plain || !e.isNames())
	return e
}

func (p *parser) sawData(saw bool) { p.file.Data = p.file.Data || saw && !p.failed() }

// list = "[" [ ( expr { "," expr } | expr "for" generator { "for" generator } ) [ "|" expr ] ] "]"
func (p *parser) list() Expr {
	const maxGenerators = 100
	at, n := p.here(), Node{Form: List}
	for more := p.kind != closeBracket; more; more = p.accept(comma) {
		n.Args = push(n.Args, p.expr())
	}
	if p.atWord("for") && len(n.Args) > 1 {
		p.fail(p.pos, "for repeats a single name; join lists as in [a | [b{i} for i <- 1..4]]")
	}
	for p.atWord("for") {
		if len(n.For) == maxGenerators {
			p.fail(p.pos, fmt.Sprintf("a list can have for at most %d times", maxGenerators))
		}
		p.next()
		binders := p.binders()
		g, list := p.generator(binders)
		if n.For = append(n.For, g); list != nil {
			p.fail(list.Pos, "expected "+domains+"; a function can go through any other list")
		}
	}
	switch {
	case !p.accept(bar):
	case p.kind == openBracket && !p.reserving:
		// Lists of names may be joined to a greater depth than expressions have.
		p.enter()
		n.Tail = new(p.list())
		p.open--
	default:
		n.Tail = new(p.expr())
	}
	if p.kind == dots {
		p.fail(p.pos, "a range stands without brackets, and only after <- in par or choose")
	}
	if !p.accept(closeBracket) {
		p.unclosed(`"," or "]"`, at.Pos)
	}
	return p.node(at, n)
}

// test reads the expression after the if of a term or a generator.
func (p *parser) test() Expr {
	e := p.expr()
	if e.Node == nil && p.kind == name && !p.reserving { // a predicate in parentheses
		p.file.Indexed = true
		applied := p.node(e.Name.Name, Node{Form: Application, Args: []Expr{{Name: p.indexed("a name")}}})
		applied.Indices = e.Indices
		e = applied
	}
	if left, right, ok := e.Comparison(); ok && left.isIndex() && right.isIndex() {
		p.file.Indexed = p.file.Indexed || !left.IsName() || !right.IsName()
	} else {
		p.sawData(!e.Is(Application) || len(e.Args) > 1 || !e.Args[0].IsName())
	}
	return e
}
