package yamlform

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"
)

// parseYAML parses the document as YAML. Aliases are never expanded.
func (d *document) parseYAML() (*node, error) {
	// The parser refuses these without saying where.
	forbidden := func(r rune) bool {
		return r != '\n' && unicode.IsControl(r) || r == 0xfeff || r == 0xfffe || r == 0xffff
	}
	if i := strings.IndexFunc(d.text, forbidden); i >= 0 {
		return nil, d.errorAt(i, fmt.Sprintf("YAML does not allow the character %U", []rune(d.text[i:min(i+4, len(d.text))])[0]))
	}
	if mostNodes(d.text) > maxNodes {
		return nil, d.tooMany()
	}
	root, second, err := decode(d.text)
	switch {
	case err != nil:
		return nil, d.yamlError(err)
	case second != nil:
		return nil, d.errorAt(d.cursor.Seek(second.Line, 1), "a second YAML document starts here; a file holds one model")
	case root == nil:
		return d.newNode(scalar, 0), nil
	}
	c := &converter{document: d, anchors: map[*yaml.Node]*node{}}
	n := c.convert(root, 0)
	return n, c.err
}

// mostNodes bounds the number of nodes from above: each mark that can begin an
// entry stands for a key and a value.
func mostNodes(text string) int {
	n := 0
	for _, mark := range []string{",", ":", "? ", "?\n", "- ", "-\n", "[", "{"} {
		n += 2 * strings.Count(text, mark)
	}
	return n
}

// decode returns the content of the first document, and the next document that
// is not empty. Either may be nil.
func decode(text string) (root, second *yaml.Node, err error) {
	// The parser knows only the directive of YAML 1.1, and a model is the same in both.
	decoder := yaml.NewDecoder(strings.NewReader(directive.ReplaceAllString(text, "${1}%YAML 1.1")))
	for {
		var doc yaml.Node
		switch err := decoder.Decode(&doc); {
		case errors.Is(err, io.EOF):
			return root, nil, nil
		case err != nil:
			return nil, nil, err
		case len(doc.Content) == 0 || doc.Content[0].Kind == yaml.ScalarNode && doc.Content[0].Value == "":
		case root != nil:
			return root, &doc, nil
		default:
			root = doc.Content[0]
		}
	}
}

var (
	directive    = regexp.MustCompile(`\A((?:#.*\n|\n)*)%YAML 1\.2`)
	errorMessage = regexp.MustCompile(`(?s)\A(?:yaml: )?(?:line (\d+): )?(.*)`)
)

// yamlError gives a syntax error its place and a remedy.
func (d *document) yamlError(err error) error {
	match := errorMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(match[1])
	start := d.cursor.Seek(max(line, 1), 1)
	// The parser often names the line where the enclosing block starts. The fault
	// is on the first line with which the same error arises.
	const affordable = 1 << 20
	if len(d.text) <= affordable {
		from := start
		lines := strings.SplitAfter(d.text[from:], "\n")
		upTo := func(n int) int { return from + len(strings.Join(lines[:n], "")) }
		start = upTo(sort.Search(len(lines)-1, func(i int) bool {
			_, _, partial := decode(d.text[:upTo(i+1)])
			return partial != nil && partial.Error() == err.Error()
		}))
	}
	start = min(len(d.text)-len(strings.TrimLeft(d.text[start:], " \n")), len(strings.TrimRight(d.text, " \n")))
	remedy := `; check the indentation, and if a term holds : # , ? [ or ], or starts with a symbol, quote it ("…")`
	switch {
	case strings.Contains(match[2], "max depth"):
		remedy = "; the nesting is past the limit"
	case strings.Contains(match[2], "escape"):
		remedy = "; quote text that holds a backslash with ' instead"
	case strings.HasPrefix(d.text[start:], "```"):
		remedy = "; remove the Markdown fence around the model"
	case d.mixedIndent:
		remedy = "; the file is indented with both tabs and spaces, so use just one of them" + remedy
	}
	return d.errorAt(start, "not valid YAML: "+match[2]+remedy)
}

// A converter turns the parser's nodes into ours, in the order of the text.
type converter struct {
	*document
	anchors map[*yaml.Node]*node
	merged  int // nodes that merge keys have copied
	err     error
}

func (c *converter) convert(from *yaml.Node, level int) *node {
	offset := c.cursor.Seek(from.Line, from.Column)
	if from.Kind == yaml.AliasNode {
		if n := c.anchors[from.Alias]; n != nil {
			return n
		}
		n := c.newNode(scalar, offset)
		n.misread = "this alias refers to something that cannot stand here"
		return n
	}
	if from.Kind == yaml.ScalarNode {
		return c.remember(from, c.scalar(from, offset))
	}
	n := c.newNode(sequence, offset)
	if from.Kind == yaml.MappingNode {
		n.kind = mapping
	}
	var merged []*node
	for i := 0; level < maxLevel && i < len(from.Content); i++ {
		child := from.Content[i]
		if n.kind == mapping && i%2 == 0 && child.Tag == "!!merge" {
			i++
			merged = append(merged, c.mergeSources(from.Content[i], level)...)
			continue
		}
		if n.kind == mapping && i%2 == 1 && child.Kind == yaml.ScalarNode && child.Value == "" && child.Style == 0 {
			// A missing value has no place of its own.
			missing := *n.children[len(n.children)-1]
			missing.kind, missing.value, missing.quote, missing.inFlow = scalar, "", 0, from.Style&yaml.FlowStyle != 0
			n.children = append(n.children, &missing)
			continue
		}
		n.children = append(n.children, c.convert(child, level+1))
	}
	c.merge(n, merged)
	return c.remember(from, n)
}

// mergeSources returns the mappings that follow a merge key, <<.
func (c *converter) mergeSources(from *yaml.Node, level int) (sources []*node) {
	items := []*yaml.Node{from}
	if from.Kind == yaml.SequenceNode {
		items = from.Content
	}
	for _, item := range items {
		if n := c.convert(item, level); n.kind == mapping {
			sources = append(sources, n)
		} else if c.err == nil {
			c.err = c.errorAt(c.cursor.Seek(item.Line, item.Column), "the merge key << takes a mapping or a list of mappings that are complete before it")
		}
	}
	return sources
}

// merge puts the entries of the sources before those of n. As YAML has it, a key
// of n or of an earlier source wins.
func (c *converter) merge(n *node, sources []*node) {
	if len(sources) == 0 {
		return
	}
	var entries []*node
	taken := map[string]bool{}
	for key := range n.pairs() {
		taken[key.value] = true
	}
	for _, source := range sources {
		if c.merged += len(source.children); c.merged > maxNodes {
			c.err = c.tooMany()
			return
		}
		for key, value := range source.pairs() {
			if !taken[key.value] {
				entries = append(entries, key, value)
			}
		}
		for key := range source.pairs() {
			taken[key.value] = true
		}
	}
	n.children = append(entries, n.children...)
}

func (c *converter) remember(from *yaml.Node, n *node) *node {
	if from.Anchor != "" {
		c.anchors[from] = n
	}
	return n
}

// property matches an anchor or tag, with the blanks and comments after it.
var property = regexp.MustCompile(`\A(&[\w-]*|![^ \n]*)(?:[ \n]|#.*)*`)

func (c *converter) scalar(from *yaml.Node, offset int) *node {
	for offset < len(c.text) && (c.text[offset] == '&' || c.text[offset] == '!') {
		match := property.FindStringSubmatch(c.text[offset:])
		if tag := match[1]; tag[0] == '!' && tag != "!!str" && tag != "!!int" {
			n := c.newNode(scalar, offset)
			n.misread = fmt.Sprintf("YAML reads %q as a tag, not as text; quote the whole term", tag)
			return n
		}
		if from.Value == "" {
			break
		}
		offset += len(match[0])
	}
	n := c.newNode(scalar, offset)
	n.value = from.Value
	if from.Style&^yaml.TaggedStyle != 0 && offset < len(c.text) {
		n.quote = c.text[offset]
	}
	return n
}
