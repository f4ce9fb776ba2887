package graph

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"thornx/internal/lang/source"
)

// maxLabels bounds the size of all labels, once defaults and \N are written out.
const maxLabels = 2 * source.MaxBytes

// A dotParser reads DOT (https://graphviz.org/doc/info/lang.html) in one pass and
// builds no tree, so it stops as soon as the graph is too large.
type dotParser struct {
	dotScanner
	strict bool
	arrow  string
	// mentions holds a node for each time that it is named. A subgraph is spans of it.
	mentions  []Node
	subgraphs map[subgraphName]*subgraph
	edges     []dotEdge
	// known gives the edges that a later statement can name again.
	known    map[edgeName]int
	repeats  int // edges that were named again
	gathered []bool
}

// A span is a range of [dotParser.mentions].
type span struct{ start, end int32 }

// A subgraph is also the graph itself, or the list of nodes at the end of an edge.
type subgraph struct {
	parent   *subgraph
	defaults dotAttributes
	// Its nodes are those of members and of spans.
	members []Node
	spans   []span
}

// A subgraphName holds only within the parent.
type subgraphName struct {
	parent *subgraph
	name   string
}

// dotAttributes holds the attributes that matter. Those that are not given are nil.
type dotAttributes struct{ label, pos, dir, key *string }

type dotEdge struct {
	tail, head Node
	direction  direction
}

type edgeName struct {
	tail, head Node
	key        string
	keyed      bool
}

// dot = [ "strict" ] ( "graph" | "digraph" ) [ name ] body
func (r *reader) dot() {
	p := &dotParser{dotScanner: dotScanner{reader: r}, arrow: "--", subgraphs: map[subgraphName]*subgraph{}, known: map[edgeName]int{}}
	p.next()
	if p.strict = p.accept("strict"); p.accept("digraph") {
		p.arrow = "->"
	} else if !p.accept("graph") {
		p.expected("graph or digraph")
	}
	name := ""
	if p.atName() {
		name = p.name()
	}
	switch p.body(&subgraph{}, 1); {
	case p.at("strict"), p.at("graph"), p.at("digraph"):
		p.secondGraph(p.token.offset)
	case p.token.kind != dotEnd:
		p.expected("the end of the file")
	}
	for _, e := range p.edges {
		p.connect(e.tail, e.head, e.direction)
	}
	p.writeLabelsOut(name)
}

// body = "{" { statement [ ";" ] } "}"
func (p *dotParser) body(g *subgraph, depth int) {
	if depth > maxNesting {
		p.tooDeep(p.token.offset)
	}
	start := len(p.mentions)
	for p.expect("{"); p.token.kind != dotEnd && !p.at("}"); p.accept(";") {
		p.statement(g, depth)
	}
	if p.expect("}"); start < len(p.mentions) {
		g.spans = append(g.spans, span{int32(start), int32(len(p.mentions))})
	}
}

// statement = ( "graph" | "node" | "edge" ) attributes | name "=" name | end { arrow end } [ attributes ]
func (p *dotParser) statement(g *subgraph, depth int) {
	if kind := p.token.text; p.accept("graph") || p.accept("node") || p.accept("edge") {
		if !p.at("[") {
			p.expected(`"["`)
		}
		if given := p.attributes(); kind == "node" && given.label != nil {
			g.defaults.label = given.label
		} else if kind == "edge" && given.dir != nil {
			g.defaults.dir = given.dir
		}
		return
	}
	if start := p.dotScanner; p.atName() {
		if p.name(); p.accept("=") {
			p.name()
			return
		}
		p.dotScanner = start
	}
	ends := []dotEndpoint{p.endpoint(g, depth)}
	for p.accept(p.arrow) {
		ends = append(ends, p.endpoint(g, depth))
		p.tooLarge = p.tooLarge || len(ends) > maxLinks+1
	}
	if p.at("->") || p.at("--") {
		p.fail(p.token.offset, "not valid DOT: a digraph has -> and a graph has --")
	}
	switch given := p.attributes(); {
	case p.stopped():
	case len(ends) > 1:
		p.join(g, ends, given)
	case ends[0].subgraph == nil:
		p.describe(p.nodes(ends[0]), given)
	}
}

// A dotEndpoint is a subgraph, or else a list of nodes.
type dotEndpoint struct {
	subgraph *subgraph
	list     span
}

func (e dotEndpoint) isEmpty() bool {
	return e.subgraph != nil && len(e.subgraph.members)+len(e.subgraph.spans) == 0
}

// end  = node { "," node } | [ "subgraph" [ name ] ] body
// node = name [ ":" name [ ":" name ] ]
func (p *dotParser) endpoint(g *subgraph, depth int) dotEndpoint {
	if p.at("subgraph") || p.at("{") {
		inner := &subgraph{parent: g}
		if p.accept("subgraph") && p.atName() {
			name := subgraphName{g, p.name()}
			if earlier := p.subgraphs[name]; earlier != nil {
				inner = earlier
			}
			p.subgraphs[name] = inner
			p.tooLarge = p.tooLarge || len(p.subgraphs) > maxNodes
		}
		p.body(inner, depth+1)
		return dotEndpoint{subgraph: inner}
	}
	start := len(p.mentions)
	for more := true; more; more = p.accept(",") {
		count := len(p.ids)
		n := p.Node(p.name())
		if p.mentions = append(p.mentions, n); count < len(p.ids) {
			p.labels[n] = g.inherited(func(a dotAttributes) *string { return a.label })
		}
		for ports := 0; ports < 2 && p.accept(":"); ports++ {
			p.name()
		}
	}
	return dotEndpoint{list: span{int32(start), int32(len(p.mentions))}}
}

// attributes = { "[" { name "=" name [ "," | ";" ] } "]" }
func (p *dotParser) attributes() (given dotAttributes) {
	for p.accept("[") {
		for p.atName() {
			key := p.name()
			p.expect("=")
			switch value := p.name(); key {
			case "label":
				given.label = new(value)
			case "pos":
				given.pos = new(value)
			case "dir":
				given.dir = new(value)
			case "key":
				given.key = new(value)
			}
			if !p.accept(",") {
				p.accept(";")
			}
		}
		p.expect("]")
	}
	return given
}

// inherited returns the default of an attribute, which only what is new takes.
func (g *subgraph) inherited(attribute func(dotAttributes) *string) string {
	for ; g != nil; g = g.parent {
		if value := attribute(g.defaults); value != nil {
			return *value
		}
	}
	return ""
}

func (p *dotParser) describe(nodes []Node, given dotAttributes) {
	var at *Place
	if given.pos != nil {
		x, rest, _ := strings.Cut(strings.TrimSuffix(*given.pos, "!"), ",")
		y, _, _ := strings.Cut(rest, ",")
		at = placeAt(x, y)
	}
	for _, n := range nodes {
		if p.place(n, at); given.label != nil {
			p.labels[n] = *given.label
		}
	}
}

// nodes returns those of a list as they stand, and those of a subgraph once each, oldest first.
func (p *dotParser) nodes(e dotEndpoint) []Node {
	g := e.subgraph
	if g == nil {
		return p.mentions[e.list.start:e.list.end]
	}
	p.gathered = append(p.gathered, make([]bool, len(p.ids)-len(p.gathered))...)
	for _, s := range g.spans {
		for _, n := range p.mentions[s.start:s.end] {
			if !p.gathered[n] {
				p.gathered[n], g.members = true, append(g.members, n)
			}
		}
	}
	for _, n := range g.members {
		p.gathered[n] = false
	}
	slices.Sort(g.members)
	g.members, g.spans = slices.Compact(g.members), nil
	return g.members
}

// join adds the edges of a statement. A subgraph counts as it is at the statement's end.
func (p *dotParser) join(g *subgraph, ends []dotEndpoint, given dotAttributes) {
	usual := p.direction(g.inherited(func(a dotAttributes) *string { return a.dir }))
	for i, end := range ends[1:] {
		if ends[i].isEmpty() || end.isEmpty() {
			continue
		}
		tails, heads := p.nodes(ends[i]), p.nodes(end)
		if p.tooLarge = int64(len(tails))*int64(len(heads)) > int64(maxLinks-len(p.edges)-p.repeats); p.tooLarge {
			return
		}
		for _, tail := range tails {
			for _, head := range heads {
				if e := p.edge(dotEdge{tail, head, usual}, given.key); e != nil && given.dir != nil {
					e.direction = p.direction(*given.dir)
				}
			}
		}
	}
}

// edge returns the edge that a statement speaks of. That is an earlier one with
// the same key or, in a strict graph, with the same ends; there, another key names none.
func (p *dotParser) edge(e dotEdge, key *string) *dotEdge {
	ends := edgeName{tail: e.tail, head: e.head}
	if p.arrow == "--" {
		ends.tail, ends.head = min(e.tail, e.head), max(e.tail, e.head)
	}
	name := ends
	if key != nil {
		name.key, name.keyed = *key, true
	}
	if i, ok := p.known[name]; ok {
		p.repeats++
		return &p.edges[i]
	}
	if _, ok := p.known[ends]; ok {
		p.repeats++
		return nil
	}
	if p.strict {
		p.known[ends] = len(p.edges)
	}
	if name.keyed {
		p.known[name] = len(p.edges)
	}
	p.edges = append(p.edges, e)
	return &p.edges[len(p.edges)-1]
}

// direction returns how Graphviz draws an edge with that dir.
func (p *dotParser) direction(dir string) direction {
	switch {
	case dir == "back":
		return backward
	case dir == "both", dir == "none", dir != "forward" && p.arrow == "--":
		return both
	}
	return forward
}

// dotMarkup matches the tags and ports of a label, and its escapes.
var dotMarkup = regexp.MustCompile(`<[^>]*>|\\.`)

// writeLabelsOut turns each label into the text that Graphviz shows.
func (p *dotParser) writeLabelsOut(graphName string) {
	room := int64(maxLabels)
	for n, label := range p.labels {
		room -= int64(len(label)) + int64(strings.Count(label, `\N`))*int64(len(p.ids[n])) + int64(strings.Count(label, `\G`))*int64(len(graphName))
		if room < 0 {
			p.failWhole("the labels are too large: with defaults and \\N written out, the limit is %d MiB in all", maxLabels>>20)
		}
		if p.stopped() {
			return
		}
	}
	for n, label := range p.labels {
		if !strings.ContainsAny(label, `<\&`) {
			continue
		}
		p.labels[n] = html.UnescapeString(dotMarkup.ReplaceAllStringFunc(label, func(markup string) string {
			switch {
			case markup == `\N`:
				return p.ids[n]
			case markup == `\G`:
				return graphName
			case markup[0] == '<', markup == `\n`, markup == `\l`, markup == `\r`:
				return " "
			}
			return markup
		}))
	}
}
