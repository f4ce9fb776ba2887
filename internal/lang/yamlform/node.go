package yamlform

import (
	"fmt"
	"iter"

	"thornx/internal/lang/source"
	"thornx/model"
)

const (
	// maxNodes bounds the memory that the parsed document takes.
	maxNodes = 2_000_000
	// maxLevel is how far below the root a model has nodes.
	maxLevel = 3
)

// A document is a decoded file.
type document struct {
	name, text string
	cursor     *source.Cursor
	// mixedIndent says that both tabs and spaces indent its lines.
	mixedIndent bool
}

func newDocument(name, text string) *document {
	return &document{name: name, text: text, cursor: source.NewCursor(name, text)}
}

func (d *document) errorAt(offset int, message string) *model.Error {
	return &model.Error{Pos: d.cursor.At(offset), Message: message}
}

func (d *document) tooMany() *model.Error {
	return &model.Error{Pos: model.Pos{File: d.name}, Message: "the file has too many keys and items: the limit is about 1,000,000 entries; write it as a .thorn file"}
}

type kind uint8

const (
	scalar kind = iota
	sequence
	mapping
)

func (k kind) String() string { return [...]string{"a string", "a list", "a mapping"}[k] }

// A node is a YAML or JSON value with its place.
type node struct {
	kind     kind
	children []*node // of a mapping, keys and values in turn

	value   string
	quote   byte   // the quote or block indicator that the scalar starts with, or 0
	inFlow  bool   // it is a value within { }
	misread string // why the value is not what its author wrote

	offset int           // of the node in the text, after its anchor and tag
	cursor source.Cursor // at the offset
}

func (d *document) newNode(k kind, offset int) *node {
	d.cursor.At(offset)
	return &node{kind: k, offset: offset, cursor: *d.cursor}
}

func (n *node) errorf(format string, args ...any) *model.Error {
	return &model.Error{Pos: n.cursor.At(n.offset), Message: fmt.Sprintf(format, args...)}
}

// isNull reports whether n leaves a section empty. Within a section, null is a name.
func (n *node) isNull() bool {
	return n.kind == scalar && n.quote == 0 && (n.value == "" || n.value == "~" || n.value == "null")
}

// pairs yields the keys and values of a mapping, repeats included.
func (n *node) pairs() iter.Seq2[*node, *node] {
	return func(yield func(key, value *node) bool) {
		for i := 0; n.kind == mapping && i+1 < len(n.children); i += 2 {
			if !yield(n.children[i], n.children[i+1]) {
				return
			}
		}
	}
}
