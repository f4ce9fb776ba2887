package graph

import (
	"cmp"
	"html"
	"regexp"
	"strings"
	"unicode"
)

// A gmlParser reads the Graph Modelling Language (Himsolt, 1997):
//
//	list = { key ( number | string | "[" list "]" ) }
type gmlParser struct {
	*reader
	start, end int  // of the token that was read last
	upwards    bool // y grows upwards in a drawing, as only Gephi has it
}

// A gmlEntry is a key, with its value unless that is a list.
type gmlEntry struct {
	offset     int
	key, value string
	isList     bool
}

// A gmlLink waits for the graph's "directed", which may come last.
type gmlLink struct {
	declaredLink
	directed           string
	atSource, atTarget bool
}

func (r *reader) gml() {
	p := &gmlParser{reader: r}
	found := false
	p.list(0, func(e gmlEntry) bool {
		if p.upwards = p.upwards || e.key == "creator" && strings.Contains(e.value, "Gephi"); e.key != "graph" || !e.isList {
			return false
		}
		if found {
			p.secondGraph(e.offset)
		}
		found = true
		p.graph()
		return true
	})
	if !found {
		p.fail(0, "not valid GML: there is no graph [ … ]")
	}
}

func (p *gmlParser) graph() {
	var (
		nodes    []declaredNode
		pending  []gmlLink
		directed string
	)
	p.list(1, func(e gmlEntry) bool {
		switch {
		case e.key == "directed":
			directed = e.value
		case e.key == "node" && e.isList:
			nodes = append(nodes, p.node(e.offset))
			return true
		case e.key == "edge" && e.isList:
			pending = append(pending, p.edge(e.offset))
			return true
		}
		return false
	})
	links := make([]declaredLink, len(pending))
	for i, l := range pending {
		// Gephi says of each link whether it is directed.
		if links[i] = l.declaredLink; !isTrue(cmp.Or(l.directed, directed)) {
			links[i].direction = both
		} else if l.atSource {
			links[i].direction = p.drawn(l.offset, l.atSource, l.atTarget)
		}
	}
	p.assemble(nodes, links)
}

func isTrue(value string) bool { return value == "1" || strings.EqualFold(value, "true") }

func (p *gmlParser) node(offset int) declaredNode {
	values := p.values(2)
	id, ok := values["id"]
	if !ok {
		p.fail(offset, "this node has no id")
	}
	label := cmp.Or(values["label"], values["name"], values["text"])
	return declaredNode{offset: offset, id: id, label: label, place: placeOf(values, p.upwards), group: isTrue(values["isgroup"])}
}

func (p *gmlParser) edge(offset int) gmlLink {
	values := p.values(2)
	for _, key := range [...]string{"source", "target"} {
		if _, ok := values[key]; !ok {
			p.fail(offset, "this link has no %s", key)
		}
	}
	has := func(arrow string) bool { return values[arrow] != "" && values[arrow] != "none" }
	return gmlLink{declaredLink{offset: offset, source: values["source"], target: values["target"]}, values["directed"], has("sourcearrow"), has("targetarrow")}
}

// values reads a list, and returns the first value of each key in it. What a
// drawing adds counts as the list's own.
func (p *gmlParser) values(depth int) map[string]string {
	values := map[string]string{}
	add := func(e gmlEntry) {
		if _, ok := values[e.key]; !ok && !e.isList {
			values[e.key] = e.value
		}
	}
	p.list(depth, func(e gmlEntry) bool {
		if add(e); !e.isList || e.key != "graphics" && e.key != "labelgraphics" {
			return false
		}
		label := e.key == "labelgraphics"
		p.list(depth+1, func(e gmlEntry) bool {
			if e.key == "text" || !label && (e.key == "x" || e.key == "y") || strings.HasSuffix(e.key, "arrow") {
				add(e)
			}
			return false
		})
		return true
	})
	return values
}

// list reads entries up to the closing bracket. The function visit reports
// whether it has read the list that an entry opens.
func (p *gmlParser) list(depth int, visit func(gmlEntry) bool) {
	opening := p.start
	if depth > maxNesting {
		p.tooDeep(opening)
	}
	for p.err == nil {
		key := p.next()
		switch {
		case key == "" && depth == 0, key == "]" && depth > 0:
			return
		case key == "":
			p.fail(opening, "not valid GML: this bracket is not closed")
			return
		case key == "[", key == "]", key[0] == '"':
			p.fail(p.start, "not valid GML: expected a key, found %s", quote(key))
			return
		}
		e := gmlEntry{offset: p.start, key: strings.ToLower(key)}
		e.value = p.next()
		switch e.isList = e.value == "["; {
		case e.value == "" || e.value == "]":
			p.fail(e.offset, "not valid GML: the key %s has no value", quote(key))
		case e.value[0] == '"':
			e.value = html.UnescapeString(e.value[1 : len(e.value)-1])
		case e.key == "id", e.key == "source", e.key == "target", e.key == "directed":
			e.value = integer(e.value)
		}
		if !visit(e) && e.isList {
			p.list(depth+1, func(gmlEntry) bool { return false })
		}
	}
}

var paddedInteger = regexp.MustCompile(`\A(?:[+-]?0*(0)|(?:\+|(-))?0*([1-9][0-9]*))(?:\.0*)?\z`)

// integer spells a whole number in one way, so that 01, +1 and 1.0 are 1.
func integer(text string) string {
	if text == "" || text[0] > '0' && !strings.Contains(text, ".") {
		return text
	}
	return paddedInteger.ReplaceAllString(text, "$1$2$3")
}

// next returns the next token, or "" at the end.
func (p *gmlParser) next() string {
	rest := strings.TrimLeftFunc(p.text[p.end:], unicode.IsSpace)
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	p.start = len(p.text) - len(rest)
	size := strings.IndexFunc(rest, func(r rune) bool { return r == '[' || r == ']' || r == '"' || unicode.IsSpace(r) })
	switch {
	case size < 0:
		size = len(rest)
	case rest[0] == '"':
		if size = strings.IndexByte(rest[1:], '"') + 2; size == 1 {
			p.fail(p.start, "not valid GML: this quote is not closed")
			return ""
		}
	case size == 0:
		size = 1
	}
	p.end = p.start + size
	return rest[:size]
}
