package graph

import (
	"cmp"
	"strings"
)

// A graphMLParser reads GraphML. The nodes and links of nested graphs belong to
// the outermost one.
type graphMLParser struct {
	xmlParser
	// keys gives the attribute that each key stands for, in lower case.
	keys map[string]string
	// defaults gives the attributes of a node that has none of its own.
	defaults map[string]string
	// shared gives the arrowheads of the styles that yEd Live refers to by number.
	shared map[string]arrowheads
	nodes  []declaredNode
	links  []declaredLink
	graphs int
}

// otherXML names formats by their outermost element.
var otherXML = map[string]string{"gexf": "GEXF", "graph": "XGMML", "gxl": "GXL", "mxfile": "a draw.io diagram"}

func (r *reader) graphML() {
	p := &graphMLParser{xmlParser: newXMLParser(r), keys: map[string]string{}, defaults: map[string]string{}, shared: map[string]arrowheads{}}
	p.content(&element{}, func(root *element) {
		if name, ok := otherXML[root.Name.Local]; ok {
			p.fail(root.offset, "%s", foreign(name))
		} else if root.Name.Local != "graphml" {
			p.fail(root.offset, "not valid GraphML: expected <graphml>, found <%.60s>", root.Name.Local)
		}
		p.content(root, p.topLevel)
	})
	p.assemble(p.nodes, p.links)
}

func (p *graphMLParser) topLevel(e *element) {
	switch e.Name.Local {
	case "key":
		name := strings.ToLower(cmp.Or(e.attribute("attr.name"), e.attribute("id")))
		p.keys[e.attribute("id")] = name
		if value, owner := p.tree(e).named("default"), e.attribute("for"); value != nil && (owner == "node" || owner == "all" || owner == "") {
			p.defaults[name] = value.text
		}
	case "graph":
		if p.graphs++; p.graphs > 1 {
			p.secondGraph(e.offset)
		}
		p.graph(e, "directed")
	default:
		p.share(p.tree(e).named("SharedData"))
	}
}

func (p *graphMLParser) graph(g *element, edgeDefault string) {
	edgeDefault = cmp.Or(strings.ToLower(strings.TrimSpace(g.attribute("edgedefault"))), edgeDefault)
	if edgeDefault != "directed" && edgeDefault != "undirected" && edgeDefault != "mixed" {
		p.fail(g.offset, "not valid GraphML: edgedefault is directed or undirected, not %s", quote(edgeDefault))
	}
	p.content(g, func(e *element) {
		switch e.Name.Local {
		case "node":
			p.node(e, edgeDefault)
		case "edge":
			p.edge(e, edgeDefault)
		case "hyperedge":
			p.fail(e.offset, "a hyperedge cannot be read; write it as links between two nodes")
		case "locator":
			p.fail(e.offset, "this graph is in another file, which is not opened; put its nodes and links here")
		default:
			p.skip(e)
		}
	})
}

func (p *graphMLParser) node(n *element, edgeDefault string) {
	i := len(p.nodes)
	if p.nodes = append(p.nodes, declaredNode{offset: n.offset, id: n.attribute("id")}); p.nodes[i].id == "" {
		p.fail(n.offset, "this node has no id")
	}
	var (
		values = map[string]string{}
		drawn  string
		box    *Place
	)
	p.content(n, func(e *element) {
		switch key := e.attribute("key"); e.Name.Local {
		case "graph":
			p.nodes[i].group = true
			p.graph(e, edgeDefault)
		case "data":
			values[cmp.Or(p.keys[key], key)] = p.tree(e).text
			drawn, box = cmp.Or(drawn, yEdLabel(e)), cmp.Or(box, yEdPlace(e))
		default:
			p.skip(e)
		}
	})
	usual := func(name string) string {
		if _, given := values[name]; given {
			return ""
		}
		return p.defaults[name]
	}
	p.nodes[i].label = cmp.Or(values["label"], drawn, values["name"], usual("label"), usual("name"))
	p.nodes[i].place = cmp.Or(placeOf(values, true), box)
}

func (p *graphMLParser) edge(e *element, edgeDefault string) {
	l := declaredLink{offset: e.offset, source: e.attribute("source"), target: e.attribute("target")}
	if l.source == "" || l.target == "" {
		p.fail(e.offset, "this link needs a source and a target")
	}
	// Gephi has a type in the place of GraphML's own attribute.
	if directed := strings.TrimSpace(e.attribute("directed")); directed == "" && (edgeDefault == "undirected" || twoWayWords[title(e.attribute("type"))]) || directed != "" && !isTrue(directed) {
		l.direction = both
	}
	p.content(e, func(child *element) {
		if child.Name.Local == "graph" {
			p.graph(child, edgeDefault)
		} else if heads := p.arrowheads(p.tree(child)); heads.known && l.direction != both {
			l.direction = p.drawn(e.offset, heads.atSource, heads.atTarget)
		}
	})
	p.links = append(p.links, l)
}
