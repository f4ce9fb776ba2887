package syntax

import (
	"fmt"
	"slices"
	"strings"

	"thornx/model"
)

// maxOperators bounds the arithmetic of one index, and with it the time to work it out.
const maxOperators = 100

// indexed = name [ "{" index { "," index } "}" ]
func (p *parser) indexed(what string) Name {
	n := Name{Name: p.name(what)}
	p.braces(func() { n.Indices = append(n.Indices, p.index()) })
	return n
}

// braces reads the items between braces, if a brace comes next.
func (p *parser) braces(item func()) {
	opening := p.pos
	if !p.accept(openBrace) {
		return
	}
	p.file.Indexed = true
	for more := true; more; more = p.accept(comma) {
		item()
	}
	if !p.accept(closeBrace) {
		p.unclosed(`"," or "}"`, opening)
	}
}

// index = product { ( "+" | "-" ) product }
func (p *parser) index() Index {
	p.operators = 0
	return p.sum()
}

func (p *parser) sum() Index { return p.operation("+-", p.product) }

// product = atom { ( "*" | "%" ) atom }
func (p *parser) product() Index { return p.operation("*%", p.atom) }

func (p *parser) operation(operators string, operand func() Index) Index {
	left := operand()
	for p.kind == arithmetic && strings.Contains(operators, p.text) {
		operator := Name{Name: model.Name{Text: p.text, Pos: p.pos}}
		p.countOperator()
		left = Index{Name: operator, Operands: &[2]Index{left, operand()}}
	}
	return left
}

func (p *parser) countOperator() {
	if p.operators++; p.operators > maxOperators {
		p.fail(p.pos, fmt.Sprintf("the index has more than the limit of %d operators and parentheses", maxOperators))
	}
	p.next()
}

// atom = node | "(" index ")"
func (p *parser) atom() Index {
	if p.kind != openParen {
		return Index{Name: Name{Name: p.node("an index")}}
	}
	opening := p.pos
	p.countOperator()
	inner := p.sum()
	if !p.accept(closeParen) {
		p.unclosed(`")"`, opening)
	}
	return inner
}

// node = name | keyword | number
//
// A node takes its name from a label, which may be any word or start with a digit.
func (p *parser) node(what string) model.Name {
	n := model.Name{Text: p.text, Pos: p.pos}
	switch {
	case p.kind == zero:
		n.Text = "0"
	case p.kind != name && p.kind != number && (p.kind < keyNew || !model.IsKeyword(p.text) || p.atDeclaration()):
		p.expected(what)
	}
	p.next()
	return n
}

// side = indexed | index
func (p *parser) side() Index {
	if p.kind == number || p.kind == zero || p.kind == openParen || p.kind == name && p.peek().kind == arithmetic {
		p.file.Indexed = true
		return p.index()
	}
	return Index{Name: p.indexed("a name")}
}

// test = side ( "=" | "!=" ) side
func (p *parser) test(left Index, expected string) Test {
	t := Test{Left: left, Negated: p.accept(differs)}
	if !t.Negated {
		p.expect(equals, expected)
	}
	t.Right = p.side()
	return t
}

func (p *parser) atWord(word string) bool { return p.kind == name && p.text == word }

// binders = name [ name ] ( "<-" | "in" )
func (p *parser) binders() []model.Name {
	binders := []model.Name{p.name("a name to bind")}
	if p.kind == name && !p.atWord("in") && (p.peek().kind == from || p.peek().text == "in") || p.atWord("in") && p.peek().kind == from {
		binders = append(binders, p.name("a name to bind"))
	}
	if p.atWord("in") {
		p.next()
	} else {
		p.expect(from, `"<-"`)
	}
	return binders
}

var graphDomains = []string{string(Nodes), string(Links), string(After), string(Before)}

// atDomain tells a domain from a list, which is a bracket or a single name.
func (p *parser) atDomain() bool {
	if p.kind != name {
		return p.kind == number || p.kind == zero || p.kind == openParen
	}
	next := p.peek().kind
	return next == dots || next == arithmetic || next == name && model.Suggest(p.text, graphDomains) != ""
}

// generator = binders domain { "if" test }
// domain    = ( "nodes" | "links" ) name | ( "after" | "before" ) name atom | index ".." index
func (p *parser) generator(binders []model.Name) Generator {
	p.file.Indexed = true
	g, pos := Generator{Binders: binders, Domain: Range}, p.pos
	if p.kind == name && p.peek().kind == name {
		if g.Domain = Domain(p.text); !slices.Contains(graphDomains, p.text) {
			p.fail(pos, "expected "+domains+`, found "`+p.text+`"`)
		}
		p.next()
		g.Args = []Index{{Name: Name{Name: p.name("the name of a graph")}}}
		if p.operators = 0; g.Domain == After || g.Domain == Before {
			g.Args = append(g.Args, p.atom())
		}
	} else {
		if p.kind == openBracket || p.kind == name && !p.atDomain() {
			p.expected(domains)
		}
		g.Args = []Index{p.index()}
		p.expect(dots, `".." as in 1..4`)
		g.Args = append(g.Args, p.index())
	}
	switch {
	case g.Domain == Links && len(binders) == 1:
		p.fail(binders[0].Pos, "a link has two ends, so bind two indices, as in i j <- links "+g.Args[0].Text)
	case g.Domain != Links && len(binders) == 2:
		p.fail(binders[1].Pos, "only links binds two indices")
	case len(binders) == 2 && binders[0].Text == binders[1].Text && binders[0].Text != model.Wildcard:
		p.fail(binders[1].Pos, "the two ends of a link need different names")
	}
	for p.accept(keyIf) {
		g.Guards = append(g.Guards, p.test(p.side(), `"=" or "!="`))
	}
	return g
}

const domains = "nodes G, links G, after G NODE, before G NODE or a range such as 1..4"
