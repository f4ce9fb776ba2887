package syntax

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"thornx/model"
)

// atAddition reports whether an import, a graph or data is declared here. Their words
// are not reserved, but no name in a term is ever followed as they are.
func (p *parser) atAddition() bool {
	if p.atWord("import") {
		return p.peek().kind == quoted
	}
	return p.atData() || p.atWord("graph") && p.peek().kind == name && scan(p.source.Content, p.peek().end).kind == equals
}

// addition = "import" path | "graph" name "=" graph
func (p *parser) addition() {
	isImport := p.atWord("import")
	if p.next(); isImport {
		if path := p.path(); !p.failed() {
			p.file.Imports = append(p.file.Imports, path)
		} else {
			p.file.Abandoned = true
		}
	} else {
		g := &Graph{Name: p.name("the graph's name")}
		p.expect(equals, `"="`)
		p.graph(g)
		g.Faulty, p.file.Graphs = p.failed(), append(p.file.Graphs, g)
	}
	if p.kind != end && !p.kind.beginsDeclaration() && !p.nearDeclaration() {
		p.expected("the next declaration")
	}
}

// path = '"' { character } '"'
func (p *parser) path() Path {
	text, closed := strings.CutSuffix(p.text[1:], `"`)
	path := Path{Text: text, Pos: p.pos}
	switch {
	case !closed:
		p.fail(p.pos, "the quote is not closed on its line")
	case text == "":
		p.fail(p.pos, "expected the name of a file between the quotes")
	}
	p.next()
	return path
}

// graph = [ "undirected" ] path | name { number } | "{" [ walk { "," walk } [ "," ] ] "}"
func (p *parser) graph(g *Graph) {
	if g.Undirected = p.atWord("undirected"); g.Undirected {
		if p.next(); p.kind != quoted {
			p.expected("the name of a file in double quotes")
			return
		}
	}
	switch opening := p.pos; {
	case p.kind == quoted:
		path := p.path()
		g.File = &path
	case p.accept(openBrace):
		for more := true; more && p.kind != closeBrace; more = p.accept(comma) {
			g.Walks = append(g.Walks, p.walk())
		}
		if !p.accept(closeBrace) {
			p.unclosed(`"->", "<->", "," or "}"`, opening)
		}
	default:
		g.Family = &Family{Name: p.name(`a file in quotes, a family such as ring 4, or links such as {a -> b}`)}
		for p.kind == number || p.kind == zero {
			size := p.word("a size")
			if strings.Trim(size.Text, "0123456789") != "" {
				p.fail(size.Pos, "expected a size, found "+size.Text)
			}
			n, err := strconv.Atoi(size.Text)
			if err != nil {
				n = math.MaxInt // too large in any case
			}
			g.Family.Sizes = append(g.Family.Sizes, n)
		}
		if len(g.Family.Sizes) == 0 && (p.kind == dot || p.text == "/") {
			p.fail(g.Family.Name.Pos, "put the name of the file in double quotes")
		}
	}
}

// walk = node { ( "->" | "<->" ) node }
func (p *parser) walk() Walk {
	w := Walk{Nodes: []string{p.word("a node").Text}}
	for p.kind == bridge || p.kind == twoWay {
		w.TwoWay = append(w.TwoWay, p.kind == twoWay)
		p.next()
		w.Nodes = append(w.Nodes, p.word("a node").Text)
	}
	return w
}

// Import adds an import.
func (b *Builder) Import(path Text) {
	b.file.Imports = append(b.file.Imports, Path{Text: path.Content, Pos: path.Place(0)})
}

var (
	notation       = regexp.MustCompile(`\A\s*(["{]|undirected(\s+\S|")|\pL+(\s+[0-9]+)+\s*\z)`)
	bareUndirected = regexp.MustCompile(`\A\s*undirected\s+([^"\s].*?)\s*\z`)
)

// IsGraphNotation tells a family, a literal, or a quoted or undirected path from a bare path.
func IsGraphNotation(text string) bool { return notation.MatchString(text) }

// Graph reads a graph that is given in one text, where a path needs no quotes.
func (b *Builder) Graph(name, text Text) {
	g := b.declareGraph(name)
	if !IsGraphNotation(text.Content) {
		g.File = &Path{Text: text.Content, Pos: text.Place(0)}
		return
	}
	if match := bareUndirected.FindStringSubmatchIndex(text.Content); match != nil {
		g.Undirected, g.Verbatim = true, &Path{Text: text.Content, Pos: text.Place(0)}
		g.File = &Path{Text: text.Content[match[2]:match[3]], Pos: text.Place(match[2])}
		return
	}
	p := b.parse(text)
	if p.graph(g); p.kind != end {
		p.expected("nothing more")
	}
	g.Faulty = p.failed()
}

// Walks reads a graph that is given as a text for each walk.
func (b *Builder) Walks(name Text, walks []Text) {
	g := b.declareGraph(name)
	for _, text := range walks {
		p := b.parse(text)
		g.Walks = append(g.Walks, p.walk())
		p.endText(`"->", "<->"`)
		g.Faulty = g.Faulty || p.failed()
	}
}

func (b *Builder) declareGraph(name Text) *Graph {
	p := b.parse(name)
	g := &Graph{Name: p.name("the graph's name")}
	if p.kind != end {
		p.expected("a single name for the graph")
	}
	b.file.Graphs = append(b.file.Graphs, g)
	return g
}

// Format prints the family with its sizes.
func (f *Family) Format() string {
	text := f.Name.Text
	for _, size := range f.Sizes {
		text += " " + strconv.Itoa(size)
	}
	return text
}

// Format prints the walk.
func (w Walk) Format(s model.Spelling) string {
	var b strings.Builder
	for i, twoWay := range w.TwoWay {
		b.WriteString(model.Format(&model.Bridge{Source: model.N(w.Nodes[i]), TwoWay: twoWay}, s))
	}
	return b.String() + w.Nodes[len(w.TwoWay)]
}
