package syntax

import (
	"strings"

	"thornx/model"
)

// maxOpen is how many parentheses and prefixes may be open at once. It is above
// the limit on nesting because parentheses need not make a term deeper.
const maxOpen = 200_000

const barOrRelation = `"|" or a relation (~, ~~, <=, !~, !~~ or !<=)`

// chain = term relation term { relation term }
func (p *parser) chain(c *model.Claim) {
	if p.steps(c); len(c.Relations) == 0 {
		p.expected(barOrRelation)
	}
}

// steps = term { relation term }
func (p *parser) steps(c *model.Claim) {
	c.Terms = append(c.Terms, p.term())
	for p.kind.isRelation() {
		c.Relations = append(c.Relations, relations[p.kind])
		p.next()
		c.Terms = append(c.Terms, p.term())
	}
}

// term = operand { "|" operand }
func (p *parser) term() model.Term { return flatten(p.parallel()) }

// parallel reads a term whose last part may be a parallel composition itself.
func (p *parser) parallel() model.Term {
	t := p.operand()
	if p.kind != bar {
		return t
	}
	var parts []model.Term
	for p.accept(bar) {
		parts = append(parts, flatten(t))
		t = p.operand()
	}
	return &model.Parallel{Parts: append(parts, t)}
}

// flatten turns p ∥ (q ∥ r) into p ∥ q ∥ r, which is the same term.
func flatten(t model.Term) model.Term {
	outer, ok := t.(*model.Parallel)
	for ok {
		last := len(outer.Parts) - 1
		var inner *model.Parallel
		if inner, ok = outer.Parts[last].(*model.Parallel); ok {
			outer.Parts = append(outer.Parts[:last], inner.Parts...)
		}
	}
	return t
}

func (p *parser) body() model.Term { return flatten(p.operand()) }

// operand = "(" term ")" | restriction | general | condition | named | leaf
func (p *parser) operand() model.Term {
	if p.open++; p.open > maxOpen {
		p.fail(p.pos, "the term is nested too deeply: more than 200,000 parentheses and prefixes are open")
	}
	var t model.Term
	switch {
	case p.failed():
		t = &model.Stop{}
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

func (p *parser) group() model.Term {
	opening := p.pos
	p.next()
	t := p.parallel()
	if !p.accept(closeParen) {
		p.unclosed(`"|" or ")"`, opening)
	}
	return t
}

// leaf = "0" | ( "lose" | "dup" | "duplose" ) name
func (p *parser) leaf() model.Term {
	pos := p.pos
	switch {
	case p.accept(zero):
	case p.accept(keyLose):
		return &model.Loser{Channel: p.name("a channel")}
	case p.accept(keyDup):
		return &model.Duplicator{Channel: p.name("a channel")}
	case p.accept(keyDuplose):
		return &model.Duploser{Channel: p.name("a channel")}
	default:
		p.expected("a process")
	}
	return &model.Stop{Pos: pos}
}

// atJoinedNu reports whether a word such as νa begins a restriction. It does if
// names and a dot follow, as they never do after the name that begins a term.
func (p *parser) atJoinedNu() bool {
	if p.kind != name || !strings.HasPrefix(p.text, "ν") {
		return false
	}
	return p.afterNames(p.token).kind == dot
}

// afterNames returns the first token from t on that is not a name.
func (p *parser) afterNames(t token) token {
	for t.kind == name {
		t = scan(p.source.Content, t.end)
	}
	return t
}

// restriction = "new" name { name } "." operand
func (p *parser) restriction() model.Term {
	t := &model.Restriction{}
	joined := !p.accept(keyNew)
	for len(t.Binders) == 0 || p.kind == name {
		// Whoever writes νa means two binders by νa νb.
		if joined && p.kind == name && strings.HasPrefix(p.text, "ν") {
			p.skipRune()
		}
		t.Binders = append(t.Binders, p.name("a channel to restrict"))
		p.skipType("chan")
	}
	p.expect(dot, `another name or "."`)
	t.Body = p.body()
	return t
}

// general = "par" name "<-" list "." operand
func (p *parser) general() model.Term {
	p.next()
	t := &model.GeneralParallel{Binder: p.name("a name to bind")}
	p.expect(from, `"<-"`)
	t.List = p.list()
	p.expect(dot, `"."`)
	t.Body = p.body()
	return t
}

// condition = "if" name [ "=" | "!=" ] name "then" operand [ "else" operand ]
func (p *parser) condition() model.Term {
	p.next()
	t := &model.Condition{Left: p.name("a name")}
	if p.kind == name {
		predicate := t.Left
		t.Predicate, t.Left = &predicate, p.name("a name")
	} else {
		if t.Negated = p.accept(differs); !t.Negated {
			p.expect(equals, `"=", "!=" or the value that a predicate tests`)
		}
		t.Right = p.name("a name")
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
func (p *parser) named() model.Term {
	first := p.name("a name")
	switch operator := p.kind; operator {
	case send:
		p.next()
		return &model.Send{Channel: first, Value: p.name("a name to send")}
	case receive, repeat:
		p.next()
		t := &model.Receive{Channel: first, Binder: p.name("a name to bind"), Repeat: operator == repeat}
		p.skipType("val")
		p.expect(dot, `"."`)
		t.Body = p.body()
		return t
	case distribute:
		p.next()
		return &model.Distributor{Source: first, Targets: p.list()}
	case bridge, twoWay:
		p.next()
		return &model.Bridge{Source: first, Target: p.name("a channel"), TwoWay: operator == twoWay}
	}
	return p.call(first)
}

func (p *parser) call(callee model.Name) model.Term {
	t := &model.Call{Name: callee}
	p.calls = append(p.calls, t)
	for p.kind == openBracket || p.kind == name && p.misspeltDeclaration() == "" {
		if p.kind == name {
			t.Args = append(t.Args, p.name("a name"))
		} else {
			t.Args = append(t.Args, p.list())
		}
	}
	p.checkAfterCall(t)
	return t
}

// list = name | "[" [ name { "," name } [ "|" name ] ] "]"
func (p *parser) list() model.List {
	l := model.List{Pos: p.pos}
	if !p.accept(openBracket) {
		rest := p.name("a list such as [b, c]")
		l.Rest = &rest
		return l
	}
	if p.accept(closeBracket) {
		return l
	}
	for more := true; more; more = p.accept(comma) {
		l.Items = append(l.Items, p.name("a name"))
	}
	if p.accept(bar) {
		rest := p.name("the name of a list")
		l.Rest = &rest
	}
	if !p.accept(closeBracket) {
		p.unclosed(`"," or "]"`, l.Pos)
	}
	return l
}
