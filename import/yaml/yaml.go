// Package yaml reads and writes models in YAML and JSON. Terms are strings in
// the notation of .thorn files. docs/guide/language.md describes the form, and
// docs/thornx.schema.json is its JSON Schema.
package yaml

import (
	"io"

	"thornx/internal/lang/read"
	"thornx/internal/lang/syntax"
	"thornx/internal/lang/yamlform"
	"thornx/model"
)

// Read returns the valid model in data, which is YAML or JSON, or all of its
// errors; see [model.Errors]. The name is the file's, for places. If it ends in
// .json, the data must be JSON.
//
// Imports and graphs are written out, and their files are opened relative to
// the name. An import of an Isabelle theory is an error.
func Read(name string, data []byte) (*model.Model, error) { return read.Model(name, data, read.YAML) }

// Write prints a model as YAML, with long terms as wrapped blocks. It writes
// nothing if the model is not valid.
func Write(w io.Writer, m *model.Model, s model.Spelling) error {
	l, err := syntax.ListModel(m, s)
	if err != nil {
		return err
	}
	return yamlform.Write(w, l)
}

// WriteJSON is like [Write], but prints JSON, where each term takes one line.
func WriteJSON(w io.Writer, m *model.Model, s model.Spelling) error {
	l, err := syntax.ListModel(m, s)
	if err != nil {
		return err
	}
	return yamlform.WriteJSON(w, l)
}
