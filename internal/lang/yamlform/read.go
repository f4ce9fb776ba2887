// Package yamlform parses and prints declarations in YAML and JSON, where terms
// are strings in the notation of package syntax.
package yamlform

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"thornx/internal/lang/source"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// version is that of the form which this package reads and writes.
const version = 1

// Parse returns the declarations in data, or an error if it is no document at all.
// If the name ends in .json, the data must be JSON.
func Parse(name string, data []byte) (*syntax.File, error) {
	text, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	doc := newDocument(name, strings.Map(plainSpace, text))
	doc.mixedIndent = strings.Contains(text, "\n\t") && strings.Contains(text, "\n ") || strings.Contains(text, "\n  \t")
	root, err := doc.parseJSON()
	if err != nil && !strings.EqualFold(filepath.Ext(name), ".json") {
		root, err = doc.parseYAML()
	}
	if err != nil {
		return nil, err
	}
	f := syntax.Read(func(b *syntax.Builder) {
		r := &reader{Builder: b, document: doc}
		if err = r.checkVersion(root); err == nil {
			r.model(root)
		}
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

// plainSpace lets tabs and no-break spaces indent, which YAML forbids. One
// character stays one, so columns are kept.
func plainSpace(r rune) rune {
	if r != '\n' && unicode.IsSpace(r) {
		return ' '
	}
	return r
}

// A reader turns the nodes of a document into a model.
type reader struct {
	*syntax.Builder
	*document
	parsed int // bytes of notation, which aliases can multiply
}

func (r *reader) errorf(n *node, format string, args ...any) {
	r.Report(n.errorf(format, args...))
}

// checkVersion comes first, since nothing else can be said of a newer form.
func (r *reader) checkVersion(root *node) error {
	for key, value := range root.pairs() {
		if key.value != "version" {
			continue
		}
		switch n, err := strconv.ParseFloat(value.value, 64); {
		case err == nil && n > version:
			return value.errorf("this model has version %s, but this thornx reads only version %d; get a newer thornx", value.value, version)
		case n != version:
			r.errorf(value, "the version must be %d", version)
		}
	}
	return nil
}

var keys = []string{"version", "imports", "graphs", "values", "variables", "types", "channels", "functions", "processes", "claims", "$schema"}

const keyList = "version, imports, graphs, values, variables, types, channels, functions, processes and claims"

func (r *reader) model(root *node) {
	if !r.is(root, mapping, "a mapping with the keys "+keyList) {
		return
	}
	seen := map[string]*node{}
	for key, value := range root.pairs() {
		if first := seen[key.value]; first != nil {
			e := key.errorf("the key %q is repeated", key.value)
			e.Notes = []model.Error{*first.errorf("it first stands here")}
			r.Report(e)
		}
		seen[key.value] = key
		if !r.section(key.value, value) {
			r.unknown(key, value)
		}
	}
}

// section reads the value of a key, and reports whether there is such a key.
func (r *reader) section(key string, value *node) bool {
	switch key {
	case "version", "$schema":
	case "imports":
		r.list(value, "the path of a file", r.Import)
	case "graphs":
		r.graphs(value)
	case "values":
		r.list(value, "a value", r.Values)
	case "variables":
		r.list(value, "a process variable", r.Variables)
	case "types":
		r.entries(value, "name: constructors or type", "a type's name", "a type", r.Type)
	case "channels":
		r.entries(value, "names: type", "the names of channels", "a type", r.Channels)
	case "functions":
		r.entries(value, "name parameters: expression", "a function's name", "an expression", r.Function)
	case "processes":
		r.processes(value)
	case "claims":
		r.entries(value, "name: left ~ right", "a claim's name", "a claim", r.Claim)
	default:
		return false
	}
	return true
}

func (r *reader) unknown(key, value *node) {
	meant := model.Suggest(key.value, keys)
	if meant == "" {
		r.errorf(key, "unknown key %q; the keys are %s", key.value, keyList)
		return
	}
	r.errorf(key, "unknown key %q; did you mean %s?", key.value, meant)
	// Read on, or each call of what is declared here would be an error too.
	if meant != "claims" && meant != "values" {
		r.section(meant, value)
	}
}

// is reports whether n is of the kind. If it is neither that nor empty, that is
// an error.
func (r *reader) is(n *node, k kind, what string) bool {
	if n.kind != k && !n.isNull() {
		r.errorf(n, "expected %s, found %s", what, n.kind)
	}
	return n.kind == k
}

func (r *reader) list(n *node, what string, read func(syntax.Text)) {
	items := n.children
	if n.kind == scalar && !n.isNull() {
		items = []*node{n}
	} else if !r.is(n, sequence, "a list") {
		return
	}
	for _, item := range items {
		if text := r.notation(item, what); text != nil {
			read(*text)
		}
	}
}

func (r *reader) graphs(n *node) {
	if !r.is(n, mapping, `a mapping with entries "name: file, family or links"`) {
		return
	}
	for key, value := range n.pairs() {
		name := r.notation(key, "a graph's name")
		switch {
		case name == nil:
		case value.kind != scalar:
			r.Walks(*name, r.walks(value))
		default:
			if text := r.notation(value, "a graph"); text != nil {
				r.Graph(*name, *text)
			}
		}
	}
}

// walks reads [a -> b, c], or {a -> b, c}, which YAML takes for keys with no values.
func (r *reader) walks(n *node) (walks []syntax.Text) {
	for i, item := range n.children {
		if n.kind == mapping && i%2 == 1 {
			if !item.isNull() {
				r.errorf(item, "expected a list of links, such as [a -> b, b <-> c]")
			}
		} else if text := r.notation(item, "a link such as a -> b"); text != nil {
			walks = append(walks, *text)
		}
	}
	return walks
}

func (r *reader) processes(n *node) {
	if !r.is(n, mapping, `a mapping with entries "name parameters: term"`) {
		return
	}
	for key, value := range n.pairs() {
		if head := r.notation(key, "a process's name"); head != nil {
			r.Process(*head, r.notation(value, "a term"))
		}
	}
}

func (r *reader) entries(n *node, form, keyIs, valueIs string, read func(key, value syntax.Text)) {
	if !r.is(n, mapping, `a mapping with entries "`+form+`"`) {
		return
	}
	for key, value := range n.pairs() {
		if head, body := r.notation(key, keyIs), r.notation(value, valueIs); head != nil && body != nil {
			read(*head, *body)
		}
	}
}

// notation returns the text of a scalar as it was written, whatever type YAML
// would give it. It returns nil after an error.
func (r *reader) notation(n *node, what string) *syntax.Text {
	switch {
	case r.parsed > source.MaxBytes:
		return nil
	case n.kind != scalar:
		r.errorf(n, "expected %s, but this is read as %s; if it is meant as text, quote it", what, n.kind)
		return nil
	case n.misread != "":
		r.errorf(n, "%s", n.misread)
		return nil
	case n.value == "" && n.inFlow:
		r.errorf(n, "expected %s, found nothing; within { }, a term that holds a comma is cut short unless you quote it", what)
		return nil
	case n.value == "":
		r.errorf(n, "expected %s, found nothing", what)
		return nil
	}
	if r.parsed += len(n.value); r.parsed > source.MaxBytes {
		r.errorf(n, "with its aliases expanded, the file is larger than the limit of %d MiB", source.MaxBytes>>20)
		return nil
	}
	text, hidden := r.align(n)
	if hidden >= 0 {
		r.Report(&model.Error{Pos: text.Place(hidden), Message: fmt.Sprintf(
			"YAML joins these lines, so this comment would cut %s short; quote it as a block that starts with |, or remove the comment", what)})
		return nil
	}
	return &text
}
