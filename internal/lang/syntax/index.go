package syntax

import (
	"fmt"
	"slices"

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
func (p *parser) index() Expr {
	p.operators = 0
	return p.sum()
}

func (p *parser) sum() Expr { return p.operation(additive, p.product) }

// product = factor { ( "*" | "%" ) factor }
func (p *parser) product() Expr { return p.operation(multiplicative, p.factor) }

func (p *parser) operation(binds int, operand func() Expr) Expr {
	left := operand()
	for p.kind == arithmetic && infixes[p.text].binds == binds {
		at := model.Name{Text: p.text, Pos: p.pos}
		p.countOperator()
		left = p.node(at, Node{Form: Operation, Operator: infixes[at.Text].operator, Args: []Expr{left, operand()}})
	}
	return left
}

func (p *parser) countOperator() {
	if p.operators++; p.operators > maxOperators {
		p.fail(p.pos, fmt.Sprintf("the index has more than the limit of %d operators and parentheses", maxOperators))
	}
	p.next()
}

// factor = word | "(" index ")"
func (p *parser) factor() Expr {
	if p.kind != openParen {
		return Expr{Name: Name{Name: p.word("an index")}}
	}
	opening := p.pos
	p.countOperator()
	inner := p.sum()
	if !p.accept(closeParen) {
		p.unclosed(`")"`, opening)
	}
	return inner
}

// word = name | keyword | number
//
// A node takes its name from a label, which may be any word or start with a digit.
func (p *parser) word(what string) model.Name {
	n := model.Name{Text: p.text, Pos: p.pos}
	switch {
	case p.kind == zero:
		n.Text = "0"
	case p.kind != name && p.kind != number && (!p.atKeyword() || p.atDeclaration()):
		p.expected(what)
	}
	p.next()
	return n
}

func (p *parser) atWord(word string) bool { return p.kind == name && p.text == word }

// binders = name [ name ] ( "<-" | "in" )
func (p *parser) binders() []model.Name {
	binders := []model.Name{p.name("a name to bind")}
	if p.kind == name && !p.atWord("in") && (p.peek().kind == from || p.peek().text == "in") || p.atWord("in") && p.peek().kind == from {
		binders = append(binders, p.name("a name to bind"))
	}
	p.expectFrom()
	return binders
}

func (p *parser) expectFrom() {
	if p.atWord("in") {
		p.next()
	} else {
		p.expect(from, `"<-"`)
	}
}

// GraphDomains lists the domains that a graph gives.
var GraphDomains = []string{string(Nodes), string(Links), string(After), string(Before)}

// ranged = expr [ ".." expr ]
func (p *parser) ranged() Expr {
	e := p.expr()
	if at := (model.Name{Text: p.text, Pos: p.pos}); p.accept(dots) {
		return p.node(at, Node{Form: Span, Args: []Expr{e, p.expr()}})
	}
	return e
}

// generator = binders domain { "if" expr }
// domain    = ( "nodes" | "links" ) name | ( "after" | "before" ) name factor | expr ".." expr
//
// Where a list stands in place of the domain, it returns just that.
func (p *parser) generator(binders []model.Name) (g Generator, list *Expr) {
	g = Generator{Binders: binders, Domain: Range}
	if p.kind == name && p.peek().kind == name && slices.Contains(GraphDomains, p.text) {
		g.Domain = Domain(p.here().Text)
		g.Args = []Expr{{Name: Name{Name: p.name("the name of a graph")}}}
		if p.operators = 0; g.Domain == After || g.Domain == Before {
			g.Args = append(g.Args, p.factor())
		}
	} else if e := p.ranged(); e.Is(Span) {
		g.Args = e.Args
		p.sawData(!e.Args[0].isIndex() || !e.Args[1].isIndex())
	} else if list = &e; len(binders) == 1 {
		return g, list
	}
	p.file.Indexed = true
	switch {
	case g.Domain == Links && len(binders) == 1:
		p.fail(binders[0].Pos, "a link has two ends, so bind two indices, as in i j <- links "+g.Args[0].Text)
	case g.Domain != Links && len(binders) == 2:
		p.fail(binders[1].Pos, "only links binds two indices")
	case len(binders) == 2 && binders[0].Text == binders[1].Text && binders[0].Text != model.Wildcard:
		p.fail(binders[1].Pos, "the two ends of a link need different names")
	}
	for p.accept(keyIf) {
		g.Guards = append(g.Guards, p.test())
	}
	return g, nil
}

const domains = "nodes G, links G, after G NODE, before G NODE or a range such as 1..4"
