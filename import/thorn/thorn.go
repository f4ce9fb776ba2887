// Package thorn reads and writes models in the .thorn language, which
// docs/language.md describes.
package thorn

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"thornx/internal/lang/source"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// Read returns the valid model in data, or all of its errors; see
// [model.Errors]. The name is the file's, for places.
func Read(name string, data []byte) (*model.Model, error) {
	text, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	var b syntax.Builder
	b.File(text)
	return b.Finish()
}

// ReadExpression is like [Read], but also takes a bare term, which becomes the
// process "term", or a bare chain, which becomes the claim "claim1".
//
// The text may use the declarations of context, which may be nil. The result
// has the values, variables and processes of context before those of the text,
// and only the claims of the text. If context has a "term", the new process is
// "term2".
func ReadExpression(name, text string, context *model.Model) (*model.Model, error) {
	expression, err := decode(name, []byte(text))
	if err != nil {
		return nil, err
	}
	var b syntax.Builder
	if context != nil {
		b.Include(context)
	}
	b.Expression(expression)
	return b.Finish()
}

func decode(name string, data []byte) (syntax.Text, error) {
	text, err := source.Decode(name, data)
	return syntax.Text{Content: text, Place: source.NewCursor(name, text).At}, err
}

// Write prints a model in its canonical form, with long lines wrapped. It
// writes nothing if the model is not valid.
func Write(w io.Writer, m *model.Model, s model.Spelling) error {
	if err := m.Validate(); err != nil {
		return err
	}
	out := &writer{Writer: bufio.NewWriter(w)}
	var values, variables []string
	for _, v := range m.Values {
		values = append(values, v.Text)
	}
	for _, v := range m.Variables {
		variables = append(variables, syntax.Head(v.Name, v.Params))
	}
	out.list("values", values)
	out.list("variable", variables)
	out.gap = true
	for _, p := range m.Processes {
		out.declaration("process "+syntax.Head(p.Name, p.Params)+" =", model.Format(p.Body, s),
			func() string { return syntax.WrapTerm(p.Body, s, 2) })
	}
	out.gap = true
	for _, c := range m.Claims {
		out.declaration("claim "+c.Name.Text+":", c.Format(s), func() string { return syntax.WrapClaim(c, s, 2) })
	}
	return out.Flush()
}

// A writer puts empty lines between kinds of declarations, and around long ones.
type writer struct {
	*bufio.Writer
	started, gap bool
}

func (w *writer) line(text string) {
	if w.started && w.gap {
		fmt.Fprintln(w)
	}
	w.started, w.gap = true, false
	fmt.Fprintln(w, text)
}

func (w *writer) list(keyword string, items []string) {
	if len(items) == 0 {
		return
	}
	for i := range items[1:] {
		items[i] += ","
	}
	w.line(syntax.WrapWords(append([]string{keyword}, items...)))
}

func (w *writer) declaration(head, body string, wrapped func() string) {
	if syntax.Fits(head, " ", body) {
		w.line(head + " " + body)
		return
	}
	w.gap = true
	w.line(syntax.WrapWords(strings.Fields(head)) + "\n" + wrapped())
	w.gap = true
}
