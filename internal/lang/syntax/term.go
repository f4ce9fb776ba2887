package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// maxOpen is how many parentheses and prefixes may be open at once. It is above
// the limit on nesting because parentheses need not make a term deeper.
const maxOpen = 200_000

const barOrRelation = `"|" or a relation (~, ~~, <=, !~, !~~ or !<=)`

// chain = term relation term { relation term }
func (p *parser) chain(c *Claim) {
	if p.steps(c); len(c.Relations) == 0 {
		p.expected(barOrRelation)
	}
}

// steps = term { relation term }
func (p *parser) steps(c *Claim) {
	c.Terms = append(c.Terms, p.term())
	for p.kind.isRelation() {
		c.Relations = append(c.Relations, relations[p.kind])
		p.next()
		c.Terms = append(c.Terms, p.term())
	}
}

// term = operand { "|" operand }
func (p *parser) term() Term { return flatten(p.parallel()) }

// parallel reads a term whose last part may be a parallel composition itself.
func (p *parser) parallel() Term {
	t := p.operand()
	if p.kind != bar {
		return t
	}
	var parts []Term
	for p.accept(bar) {
		parts = push(parts, flatten(t))
		t = p.operand()
	}
	return &Parallel{Parts: append(parts, t)}
}

// push is append, but doubles a long slice too, which saves most of the copying.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}

// flatten turns p ∥ (q ∥ r) into p ∥ q ∥ r, which is the same term.
func flatten(t Term) Term {
	outer, ok := t.(*Parallel)
	for ok {
		last := len(outer.Parts) - 1
		var inner *Parallel
		if inner, ok = outer.Parts[last].(*Parallel); ok {
			outer.Parts = append(outer.Parts[:last], inner.Parts...)
		}
	}
	return t
}

func (p *parser) body() Term { return flatten(p.operand()) }

func (p *parser) enter() {
	if p.open++; p.open > maxOpen {
		p.fail(p.pos, "the term is nested too deeply: more than 200,000 parentheses and prefixes are open")
	}
}

// operand = "(" term ")" | restriction | general | condition | named | leaf
func (p *parser) operand() Term {
	p.enter()
	var t Term
	switch {
	case p.failed():
		t = &Stop{}
	case p.kind == openParen:
		t = p.group()
	case p.kind == keyNew, p.atJoinedNu():
		t = p.restriction()
	// Isabelle's editor shows ∏ as ‖, which between operands is ∥.
	case p.kind == keyPar, p.kind == bar && p.text == "‖":
		t = p.general()
	case p.kind == keyIf:
		t = p.condition()
	case p.kind == name:
		t = p.named()
	default:
		t = p.leaf()
	}
	p.open--
	return t
}

func (p *parser) group() Term {
	opening := p.pos
	p.next()
	t := p.parallel()
	if !p.accept(closeParen) {
		p.unclosed(`"|" or ")"`, opening)
	}
	return t
}

// leaf = "0" | ( "lose" | "dup" | "duplose" ) name
func (p *parser) leaf() Term {
	pos := p.pos
	switch {
	case p.accept(zero):
	case p.accept(keyLose):
		return &Unreliable{Loses: true, Channel: p.indexed("a channel")}
	case p.accept(keyDup):
		return &Unreliable{Duplicates: true, Channel: p.indexed("a channel")}
	case p.accept(keyDuplose):
		return &Unreliable{Loses: true, Duplicates: true, Channel: p.indexed("a channel")}
	default:
		p.expected("a process")
	}
	return &Stop{Pos: pos}
}

// atJoinedNu reports whether a word such as νa begins a restriction. It does if
// names and a dot follow, as they never do after the name that begins a term.
func (p *parser) atJoinedNu() bool {
	if p.kind != name || !strings.HasPrefix(p.text, "ν") {
		return false
	}
	return p.afterNames(p.token).kind == dot
}

// afterNames returns the first token from t on that is not part of a name.
func (p *parser) afterNames(t token) token {
	for inBraces := false; t.kind == name || t.kind == openBrace || inBraces && t.kind != end; t = scan(p.source.Content, t.end) {
		inBraces = t.kind == openBrace || inBraces && t.kind != closeBrace
	}
	return t
}

// restriction = "new" argument { argument } "." operand
func (p *parser) restriction() Term {
	t := &Restriction{}
	joined := !p.accept(keyNew)
	for len(t.Binders) == 0 || p.kind == name || p.kind == openBracket {
		// Whoever writes νa means two binders by νa νb.
		if joined && p.kind == name && strings.HasPrefix(p.text, "ν") {
			p.skipRune()
		}
		t.Binders = push(t.Binders, p.argument("a channel to restrict"))
		p.skipType("chan")
	}
	p.expect(dot, `another name or "."`)
	t.Body = p.body()
	return t
}

// general = "par" ( name "<-" list | generator ) "." operand
func (p *parser) general() Term {
	p.next()
	binders := p.binders()
	if len(binders) > 1 || p.atDomain() {
		t := &Loop{Generator: p.generator(binders)}
		p.expect(dot, `"."`)
		t.Body = p.body()
		return t
	}
	t := &GeneralParallel{Binder: binders[0], List: p.list()}
	p.expect(dot, `"."`)
	t.Body = p.body()
	return t
}

// condition = "if" ( test | indexed indexed ) "then" operand [ "else" operand ]
func (p *parser) condition() Term {
	p.next()
	t := &Condition{}
	if first := p.side(); p.kind == name && first.Operands == nil {
		t.Predicate, t.Left.Name = &first.Name, p.indexed("a name")
	} else {
		t.Test = p.test(first, `"=", "!=" or the value that a predicate tests`)
	}
	p.expect(keyThen, `"then"`)
	t.Then = p.body()
	if p.accept(keyElse) {
		t.Else = p.body()
	}
	return t
}

// named = name ( "!" name | ( "?" | "?*" ) name "." operand | "=>" list |
// ( "->" | "<->" ) name | { name | list } )
func (p *parser) named() Term {
	first := p.indexed("a name")
	switch operator := p.kind; operator {
	case send:
		p.next()
		return &Send{Channel: first, Value: p.indexed("a name to send")}
	case receive, repeat:
		p.next()
		t := &Receive{Channel: first, Binder: p.name("a name to bind"), Repeat: operator == repeat}
		p.skipType("val")
		p.expect(dot, `"."`)
		t.Body = p.body()
		return t
	case distribute:
		p.next()
		return &Distributor{Source: first, Targets: p.list()}
	case bridge, twoWay:
		p.next()
		return &Bridge{Source: first, Target: p.indexed("a channel"), TwoWay: operator == twoWay}
	}
	return p.call(first)
}

func (p *parser) call(callee Name) Term {
	t := &Call{Name: callee}
	for p.kind == openBracket || p.kind == name && p.misspeltDeclaration() == "" && !p.atAddition() {
		t.Args = append(t.Args, p.argument("a name"))
	}
	p.checkAfterCall(t)
	return t
}

// argument = indexed | list
func (p *parser) argument(what string) Argument {
	if p.kind == openBracket {
		return Argument{List: new(p.list())}
	}
	return Argument{Name: p.indexed(what)}
}

// list = indexed | "[" [ items [ "|" list ] ] "]"
func (p *parser) list() List {
	l := List{Pos: p.pos}
	if !p.accept(openBracket) {
		l.Rest = new(p.indexed("a list such as [b, c]"))
		return l
	}
	if p.accept(closeBracket) {
		return l
	}
	p.items(&l)
	switch {
	case !p.accept(bar):
	case p.kind == openBracket:
		p.enter()
		l.Tail = new(p.list())
		p.open--
	default:
		l.Rest = new(p.indexed("the name of a list"))
	}
	if !p.accept(closeBracket) {
		p.unclosed(`"," or "]"`, l.Pos)
	}
	return l
}

// items = indexed { "," indexed } | indexed "for" generator { "for" generator }
func (p *parser) items(l *List) {
	const maxGenerators = 100
	for more := true; more; more = p.accept(comma) {
		l.Items = append(l.Items, p.indexed("a name"))
	}
	if p.atWord("for") && len(l.Items) > 1 {
		p.fail(p.pos, "for repeats a single name; join lists as in [a | [b{i} for i <- 1..4]]")
	}
	for p.atWord("for") {
		if len(l.For) == maxGenerators {
			p.fail(p.pos, fmt.Sprintf("a list can have for at most %d times", maxGenerators))
		}
		p.next()
		l.For = append(l.For, p.generator(p.binders()))
	}
}
