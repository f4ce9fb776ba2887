// Package read gathers the files of a model: its own, those that it imports, and
// its graphs. Package flat then makes one model of them.
package read

import (
	"errors"
	"io/fs"
	"os"
	"slices"

	"thornx/internal/lang/flat"
	"thornx/internal/lang/graph"
	"thornx/internal/lang/source"
	"thornx/internal/lang/syntax"
	"thornx/internal/lang/yamlform"
	"thornx/model"
)

// A Reader reads one model. The zero Reader is ready for use.
type Reader struct {
	// Theory reads the definitions of a .thy file, with the literal that each value
	// encodes. If it is nil, none can be imported.
	Theory func(path string, data []byte) (m *model.Model, literals map[string]string, err error)
	// Replaced holds graphs that take the place of those of the same name. The
	// path of one is relative to the working folder.
	Replaced map[string]*syntax.Graph
	// Claims is as for [flat.Input].
	Claims []string
	// Opened, unless it is nil, is told each path that is read or cannot be.
	Opened func(path string)

	// Notes say what was read from each graph's file, and where it may mean something else.
	Notes []model.Error

	given  model.Model
	files  []*syntax.File // imported ones before those that import them
	graphs map[string]*graph.Graph
	errors []*model.Error
	imports
}

// Model returns the valid model in data, or all of its errors.
func Model(name string, data []byte, format Format) (*model.Model, error) {
	var r Reader
	r.File(name, data, format)
	out, err := r.WriteOut()
	if err != nil {
		return nil, err
	}
	return out.Model, nil
}

// Give adds the declarations of a valid model, without its claims.
func (r *Reader) Give(m *model.Model) {
	r.given.Values = append(r.given.Values, m.Values...)
	r.given.Variables = append(r.given.Variables, m.Variables...)
	r.given.Processes = append(r.given.Processes, m.Processes...)
	r.given.Types = append(r.given.Types, m.Types...)
	r.given.Channels = append(r.given.Channels, m.Channels...)
	r.given.Functions = append(r.given.Functions, m.Functions...)
}

// File adds a .thorn, YAML or JSON file, with its imports.
func (r *Reader) File(name string, data []byte, format Format) *syntax.File {
	return r.add(name, model.Pos{}, parse(name, data, format))
}

// Expression adds a term, a claim or declarations. The claims that were added
// before it are dropped.
func (r *Reader) Expression(name, text string) *syntax.File {
	taken := func(name string) bool {
		return r.given.Process(name) != nil || r.given.Variable(name) != nil || slices.ContainsFunc(r.files, func(f *syntax.File) bool {
			return slices.ContainsFunc(f.Processes, func(p *syntax.Process) bool { return p.Name.Text == name }) ||
				slices.ContainsFunc(f.Variables, func(v model.Variable) bool { return v.Name.Text == name })
		})
	}
	for _, f := range r.files {
		f.Claims = nil
	}
	return r.add(name, model.Pos{}, parseText(name, []byte(text), func(b *syntax.Builder, text syntax.Text) { b.Expression(text, taken) }))
}

func parse(name string, data []byte, format Format) *syntax.File {
	if format == Thorn {
		return parseText(name, data, (*syntax.Builder).File)
	}
	f, err := yamlform.Parse(name, data)
	if err != nil {
		return unreadable(err)
	}
	return f
}

func parseText(name string, data []byte, rule func(*syntax.Builder, syntax.Text)) *syntax.File {
	text, err := source.Decode(name, data)
	if err != nil {
		return unreadable(err)
	}
	return syntax.Read(func(b *syntax.Builder) {
		rule(b, syntax.Text{Content: text, Place: source.NewCursor(name, text).At})
	})
}

// LabelFormula reads a formula as [syntax.LabelFormula] does. The name is the file's, for places.
func LabelFormula(name string, data []byte) (model.Formula, error) {
	text, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return syntax.LabelFormula(syntax.Text{Content: text, Place: source.NewCursor(name, text).At})
}

func unreadable(err error) *syntax.File {
	return &syntax.File{Errors: model.Errors(err), Abandoned: true}
}

// WriteOut returns the valid model of what was added, or all of its errors.
func (r *Reader) WriteOut() (*flat.Output, error) {
	r.buildGraphs()
	errors := r.errors
	if len(errors) > 0 {
		// Without an import or a graph, each use of it would be an error too.
		for _, f := range r.files {
			errors = append(errors, f.Errors...)
		}
	} else {
		var out *flat.Output
		if out, errors = flat.Write(flat.Input{Given: &r.given, Files: r.files, Graphs: r.graphs, Claims: r.Claims}); out != nil {
			return out, nil
		}
	}
	return nil, model.JoinErrors(errors[:min(len(errors), model.MaxErrors)])
}

func (r *Reader) fail(pos model.Pos, message string, notes ...model.Error) {
	r.errors = append(r.errors, &model.Error{Pos: pos, Message: message, Notes: notes})
}

// open reads a file. One that a model names must not be a device or a pipe,
// whose reading may never end.
func (r *Reader) open(path string, namedByModel bool) ([]byte, error) {
	if r.Opened != nil {
		r.Opened(path)
	}
	if _, err := os.Stat(path); err == nil && namedByModel && !isRegular(path) {
		return nil, errors.New("it is not a regular file")
	}
	data, err := source.ReadFile(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return data, err
}
