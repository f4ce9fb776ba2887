// Package thorn reads and writes models in the .thorn language, which
// docs/guide/language.md describes.
package thorn

import (
	"io"

	"thornx/internal/lang/read"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// Read returns the valid model in data, or all of its errors; see
// [model.Errors]. The name is the file's, for places.
//
// Imports and graphs are written out, and their files are opened relative to
// the name. An import of an Isabelle theory is an error.
func Read(name string, data []byte) (*model.Model, error) { return read.Model(name, data, read.Thorn) }

// ReadExpression is like [Read], but also takes a bare term, which becomes the
// process "term", or a bare chain, which becomes the claim "claim1".
//
// The text may use the declarations of context, which may be nil. The result
// has the other declarations of context before those of the text,
// and only the claims of the text. If context has a "term", the new process is
// "term2".
func ReadExpression(name, text string, context *model.Model) (*model.Model, error) {
	var r read.Reader
	if context != nil {
		r.Give(context)
	}
	r.Expression(name, text)
	out, err := r.WriteOut()
	if err != nil {
		return nil, err
	}
	return out.Model, nil
}

// Write prints a model in its canonical form, with long lines wrapped. It
// writes nothing if the model is not valid.
func Write(w io.Writer, m *model.Model, s model.Spelling) error {
	l, err := syntax.ListModel(m, s)
	if err != nil {
		return err
	}
	return syntax.Write(w, l)
}
