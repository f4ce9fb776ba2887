package graph

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// maxYAMLEntries bounds the memory that the parsed document takes, and the work on its aliases.
const maxYAMLEntries = 2_500_000

// A leiosParser reads a topology of the Ouroboros Leios simulators, in YAML or
// JSON. A node receives from its producers, so each link leads from one to it.
type leiosParser struct {
	*reader
	visited    int        // entries, each time that an alias repeats them
	last       *yaml.Node // the furthest whose offset was asked for
	lastOffset int
}

var yamlError = regexp.MustCompile(`(?s)\A(?:yaml: )?(?:line (\d+): )?(.*)`)

func (r *reader) leios() {
	p := &leiosParser{reader: r, last: &yaml.Node{}}
	root := p.document()
	if root == nil {
		return
	}
	var (
		nodes []declaredNode
		links []declaredLink
		sure  bool // a node has producers, so the file is no other format with nodes
	)
	top := p.fields(root)
	for _, entry := range p.entries(cmp.Or(top["nodes"], top["coreNodes"]), 0) {
		fields := p.fields(entry.value)
		// The benchmark cluster lists its nodes, each with a name.
		name := cmp.Or(entry.key, fields["name"], entry.value)
		n := declaredNode{offset: p.offset(name), id: name.Value}
		if at := fields["location"]; at != nil && at.Kind == yaml.SequenceNode && len(at.Content) == 2 {
			n.place = placeAt(at.Content[0].Value, at.Content[1].Value)
		}
		nodes, sure = append(nodes, n), sure || fields["producers"] != nil
		for _, producer := range p.producers(fields["producers"]) {
			links = append(links, declaredLink{offset: p.offset(producer), source: producer.Value, target: n.id})
		}
	}
	switch {
	case top["elements"] != nil:
		p.failWhole("%s", foreign("Cytoscape JSON"))
	case top["links"] != nil, top["edges"] != nil, top["adjacency"] != nil:
		p.failWhole("%s", foreign("YAML or JSON in node-link form"))
	case !sure:
		p.failWhole("%s", foreign("YAML or JSON other than a Leios topology (nodes, each with its producers)"))
	}
	p.columns = "from each producer to the node that lists it"
	p.assemble(nodes, links)
}

// document returns nil after an error.
func (p *leiosParser) document() *yaml.Node {
	// A mapping's entry has a colon, and also a comma if it is in braces.
	count := func(mark string) int { return strings.Count(p.text, mark) }
	if max(count(":"), count(",")+count("[")+count("{"))+count("- ")+count("-\n")+count("?") > maxYAMLEntries {
		p.tooManyEntries()
		return nil
	}
	// The parser knows only the directive of YAML 1.1, and not JSON's \/.
	decoder := yaml.NewDecoder(strings.NewReader(strings.NewReplacer("%YAML 1.2", "%YAML 1.1", `\\`, `\\`, `\/`, "/").Replace(p.text)))
	var root *yaml.Node
	for !p.stopped() {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root
		case err != nil:
			match := yamlError.FindStringSubmatch(err.Error())
			line, _ := strconv.Atoi(match[1]) // without a line, the first will do
			p.fail(p.cursor.Seek(max(line, 1), 1), "not valid YAML or JSON: %s", match[2])
		case len(document.Content) == 0 || document.Content[0].Tag == "!!null":
		case root != nil:
			p.secondGraph(p.offset(document.Content[0]))
		default:
			root = document.Content[0]
		}
	}
	return nil
}

func (p *leiosParser) tooManyEntries() {
	p.failWhole("the file has too many keys and items: the limit is about 2,500,000; write the graph as a list of links")
}

// offset never moves back, which for aliases would take quadratic time. So a
// fault in what an alias repeats is placed near the alias.
func (p *leiosParser) offset(n *yaml.Node) int {
	if n.Line > p.last.Line || n.Line == p.last.Line && n.Column > p.last.Column {
		p.last, p.lastOffset = n, p.cursor.Seek(n.Line, n.Column)
	}
	return p.lastOffset
}

// A yamlEntry of a list has no key.
type yamlEntry struct{ key, value *yaml.Node }

func unalias(n *yaml.Node) *yaml.Node { return cmp.Or(n.Alias, n) }

// entries returns those of a mapping or a list. What a merge key adds comes last,
// and does not replace a mapping's own.
func (p *leiosParser) entries(n *yaml.Node, depth int) (entries []yamlEntry) {
	if n == nil || p.stopped() {
		return nil
	}
	if p.visited += 1 + len(n.Content); p.visited > 2*maxYAMLEntries {
		p.tooManyEntries()
	} else if depth > maxNesting {
		p.tooDeep(p.offset(n))
	}
	var merged []*yaml.Node
	for i := 0; i < len(n.Content); i++ {
		if n.Kind != yaml.MappingNode {
			entries = append(entries, yamlEntry{nil, unalias(n.Content[i])})
			continue
		}
		switch key, value := unalias(n.Content[i]), unalias(n.Content[i+1]); {
		case key.Tag != "!!merge":
			entries = append(entries, yamlEntry{key, value})
		case value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		default:
			merged = append(merged, value)
		}
		i++
	}
	if len(merged) == 0 {
		return entries
	}
	taken := map[string]bool{}
	for _, e := range entries {
		taken[e.key.Value] = true
	}
	for _, other := range merged {
		for _, e := range p.entries(unalias(other), depth+1) {
			if e.key != nil && !taken[e.key.Value] {
				taken[e.key.Value], entries = true, append(entries, e)
			}
		}
	}
	return entries
}

func (p *leiosParser) fields(n *yaml.Node) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	for _, e := range p.entries(n, 0) {
		if e.key == nil {
			break
		}
		if fields[e.key.Value] != nil {
			p.fail(p.offset(e.key), "the key %s is repeated", quote(e.key.Value))
		}
		fields[e.key.Value] = e.value
	}
	return fields
}

// producers returns the keys of a mapping, or the items of a list.
func (p *leiosParser) producers(n *yaml.Node) (names []*yaml.Node) {
	if n != nil && n.Kind == yaml.ScalarNode && n.Tag != "!!null" {
		p.fail(p.offset(n), "expected a mapping or a list of producers, found %s", quote(n.Value))
	}
	for _, e := range p.entries(n, 0) {
		name := cmp.Or(e.key, e.value)
		if names = append(names, name); name.Kind != yaml.ScalarNode {
			p.fail(p.offset(name), "expected the name of a producer")
		}
	}
	return names
}
