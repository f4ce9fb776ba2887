package syntax

import (
	"slices"
	"strings"
)

// maxOpen is how many parentheses and prefixes may be open at once. It is above
// the limit on nesting because parentheses need not make a term deeper.
const maxOpen = 200_000

const barOrRelation = `"|" or a relation (~, ~~, <=, |=, !~, !~~, !<= or !|=)`

// chain = term relation term { relation term } | term ( "|=" | "!|=" ) formula
func (p *parser) chain(c *Claim) {
	if p.steps(c); len(c.Relations) == 0 {
		p.expected(barOrRelation)
	}
}

// steps = term { relation term }
func (p *parser) steps(c *Claim) {
	c.Terms = append(c.Terms, p.term())
	for p.atRelation() {
		r := relations[p.kind]
		if c.Relations = append(c.Relations, r); r.IsProperty() && len(c.Terms) > 1 {
			p.fail(p.pos, "a property is a claim of its own, and no step of a chain")
		}
		p.sawData(r.IsProperty())
		if p.next(); r.IsProperty() {
			c.Formula = p.formula()
			p.afterFormula()
			return
		}
		c.Terms = append(c.Terms, p.term())
	}
}

func (p *parser) atRelation() bool {
	_, ok := relations[p.kind]
	return ok
}

// term = choice { "|" choice }
func (p *parser) term() Term { return flatten(p.parallel()) }

// parallel reads a term whose last part may be a parallel composition itself.
func (p *parser) parallel() Term {
	t := p.choice()
	if p.kind != bar {
		return t
	}
	var parts []Term
	for p.accept(bar) {
		parts = push(parts, flatten(t))
		t = p.choice()
	}
	return &Parallel{Parts: append(parts, t)}
}

// choice = operand [ "(+)" choice ]
func (p *parser) choice() Term {
	t := p.operand()
	if p.kind != choice {
		return t
	}
	p.sawData(true)
	p.enter()
	t = &Choice{Pos: p.here().Pos, Left: flatten(t), Right: flatten(p.choice())}
	p.open--
	return t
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

// operand = "(" term ")" | restriction | general | condition | case | choose | named | leaf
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
	case p.kind == keyCase:
		t = p.cases()
	case p.kind == keyChoose:
		t = p.choose()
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

// restriction = "new" restricted { restricted } "." operand
func (p *parser) restriction() Term {
	t := &Restriction{}
	joined := !p.accept(keyNew)
	for len(t.Binders) == 0 || p.kind == name || p.kind == openBracket {
		// Whoever writes νa means two binders by νa νb.
		if joined && p.kind == name && strings.HasPrefix(p.text, "ν") {
			p.skipRune()
		}
		t.Binders = push(t.Binders, p.restricted())
		p.skipType("chan")
	}
	p.expect(dot, `another name or "."`)
	t.Body = p.body()
	return t
}

// restricted = indexed | list
func (p *parser) restricted() Expr {
	if p.kind != openBracket {
		return Expr{Name: p.indexed("a channel to restrict")}
	}
	e := p.list()
	if !p.failed() && !e.isNames() {
		p.fail(e.Pos, "a restriction binds names, so its list can hold nothing else")
	}
	return e
}

// general = "par" ( atom "<-" ranged | generator ) "." operand
func (p *parser) general() Term {
	p.next()
	t := &GeneralParallel{}
	if p.kind == openParen || p.kind == openBracket {
		t.Binder = p.datum("a name to bind", false)
		p.expectFrom()
		t.List = p.ranged()
	} else {
		binders := p.binders()
		plain := p.kind == name || p.kind == openBracket
		g, list := p.generator(binders)
		if list == nil {
			p.expect(dot, `"."`)
			return &Loop{Generator: g, Body: p.body()}
		}
		t.Binder, t.List = Expr{Name: Name{Name: binders[0]}}, *list
		p.sawData(!plain || !list.isNames())
	}
	p.expect(dot, `"."`)
	t.Body = p.body()
	return t
}

// choose = "choose" atom "<-" ranged "." operand
func (p *parser) choose() Term {
	t := &Choose{Pos: p.pos}
	p.keyword()
	t.Binder = p.atom("a name to bind")
	p.expectFrom()
	p.sawData(true)
	t.List = p.ranged()
	p.expect(dot, `"."`)
	t.Body = p.body()
	return t
}

// case = "case" expr "of" "(" expr ":" term { ";" expr ":" term } ")"
func (p *parser) cases() Term {
	t := &Case{Pos: p.pos}
	t.Subject = p.arms(func(pattern Expr) { t.Arms = append(t.Arms, Arm{pattern, p.term()}) })
	return t
}

// condition = "if" expr "then" operand [ "else" operand ]
func (p *parser) condition() Term {
	p.next()
	first := p.token
	t := &Condition{Test: p.test()}
	p.expectThen(first)
	t.Then = p.body()
	if p.accept(keyElse) {
		t.Else = p.body()
	}
	return t
}

// named = indexed ( "!" atom | ( "?" | "?*" ) atom "." operand | "=>" atom |
// ( "->" | "<->" ) indexed | { atom } )
func (p *parser) named() Term {
	first := p.indexed("a name")
	switch operator := p.kind; operator {
	case send:
		p.next()
		t := &Send{Channel: first, Value: p.datum("a value to send", false)}
		p.checkAfterSend(t)
		return t
	case receive, repeat:
		p.next()
		t := &Receive{Channel: first, Binder: p.datum("a name to bind", false), Repeat: operator == repeat}
		p.skipType("val")
		p.checkAfterBinder(t)
		p.expect(dot, `"."`)
		t.Body = p.body()
		return t
	case distribute:
		p.next()
		return &Distributor{Source: first, Targets: p.datum("a list such as [b, c]", true)}
	case bridge, twoWay:
		p.next()
		return &Bridge{Source: first, Target: p.indexed("a channel"), TwoWay: operator == twoWay}
	default:
		return p.call(first)
	}
}

func (p *parser) call(callee Name) Term {
	t := &Call{Name: callee}
	for p.atAtom() || p.atNegative() {
		t.Args = append(t.Args, p.datum("an argument", true))
	}
	p.checkAfterCall(t)
	return t
}
