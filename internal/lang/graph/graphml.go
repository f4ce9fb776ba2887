package graph

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"thornx/model"
)

// A graphMLParser reads GraphML. The nodes and links of nested graphs belong to
// the outermost one.
type graphMLParser struct {
	*reader
	decoder *xml.Decoder
	// keys gives the attribute that each key of nodes stands for, in lower case.
	keys   map[string]string
	nodes  []declaredNode
	links  []declaredLink
	graphs int
	err    *model.Error
}

// An element is the start of an XML element.
type element struct {
	xml.StartElement
	offset, depth int
}

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *reader) graphML() *model.Error {
	p := &graphMLParser{reader: r, decoder: xml.NewDecoder(strings.NewReader(r.text)), keys: map[string]string{}}
	p.decoder.Entity = xml.HTMLEntity
	p.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	p.content(element{}, func(root element) {
		if root.Name.Local != "graphml" {
			p.fail(root.offset, "not valid GraphML: expected <graphml>, found <%.60s>", root.Name.Local)
		}
		p.content(root, p.topLevel)
	})
	if p.err != nil {
		return p.err
	}
	return p.assemble(p.nodes, p.links)
}

func (p *graphMLParser) fail(offset int, format string, args ...any) {
	if p.err == nil {
		p.err = p.errorAt(offset, format, args...)
	}
}

// content reads to the end of an element, and returns the text that stands
// directly in it. The function visit has to read each child to its end.
func (p *graphMLParser) content(parent element, visit func(element)) string {
	if parent.depth > maxNesting && p.err == nil {
		p.err = p.tooDeep(parent.offset)
	}
	var text strings.Builder
	for p.err == nil {
		offset := int(p.decoder.InputOffset())
		token, err := p.decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			p.fail(offset, "not valid XML: %s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			p.fail(offset, "not valid XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			visit(element{token, offset, parent.depth + 1})
		case xml.CharData:
			text.Write(token)
		case xml.EndElement:
			return strings.TrimSpace(text.String())
		}
	}
	return ""
}

func (p *graphMLParser) skip(e element) { p.content(e, p.skip) }

// search reads an element, and visits those of a name at any depth in it.
func (p *graphMLParser) search(e element, name string, visit func(e element, text string)) string {
	text := p.content(e, func(child element) { p.search(child, name, visit) })
	if e.Name.Local == name {
		visit(e, text)
	}
	return text
}

func (p *graphMLParser) topLevel(e element) {
	switch e.Name.Local {
	case "key":
		p.keys[e.attribute("id")] = strings.ToLower(e.attribute("attr.name"))
	case "graph":
		if p.graphs++; p.graphs > 1 {
			p.fail(e.offset, "a second graph starts here; a file holds one")
		}
		p.graph(e, "directed")
		return
	}
	p.skip(e)
}

func (p *graphMLParser) graph(g element, edgeDefault string) {
	edgeDefault = cmp.Or(strings.ToLower(g.attribute("edgedefault")), edgeDefault)
	p.content(g, func(e element) {
		switch e.Name.Local {
		case "node":
			p.node(e, edgeDefault)
		case "edge":
			p.edge(e, edgeDefault)
		case "hyperedge":
			p.fail(e.offset, "a hyperedge cannot be read; write it as links between two nodes")
		default:
			p.skip(e)
		}
	})
}

func (p *graphMLParser) node(n element, edgeDefault string) {
	place := len(p.nodes)
	if p.nodes = append(p.nodes, declaredNode{offset: n.offset, id: n.attribute("id")}); p.nodes[place].id == "" {
		p.fail(n.offset, "this node has no id")
	}
	var label, name, drawn string
	p.content(n, func(e element) {
		if e.Name.Local == "graph" {
			p.nodes[place].group = true
			p.graph(e, edgeDefault)
			return
		}
		text := p.search(e, "NodeLabel", func(_ element, text string) { drawn = cmp.Or(drawn, text) })
		switch key := e.attribute("key"); cmp.Or(p.keys[key], key) {
		case "label":
			label = text
		case "name":
			name = text
		}
	})
	p.nodes[place].label = cmp.Or(label, drawn, name)
}

func (p *graphMLParser) edge(e element, edgeDefault string) {
	l := declaredLink{offset: e.offset, source: e.attribute("source"), target: e.attribute("target")}
	if l.source == "" || l.target == "" {
		p.fail(e.offset, "this link needs a source and a target")
	}
	if directed := e.attribute("directed"); directed == "" && edgeDefault == "undirected" || directed != "" && !isTrue(directed) {
		l.direction = both
	}
	p.search(e, "Arrows", func(arrows element, _ string) {
		if l.direction != both {
			l.direction = p.drawn(e.offset, cmp.Or(arrows.attribute("source"), "none") != "none", arrows.attribute("target") != "none")
		}
	})
	p.links = append(p.links, l)
}
