// Package flat writes parsed files out as one model that has no index left. It
// unrolls what ranges over graphs and numbers, gives each indexed name such as
// l{i,j} a plain one, and makes a definition for each choice of a process's
// indices that is called. The time is linear in the result, whose size is
// counted before anything is built.
package flat

import (
	"fmt"
	"slices"
	"strings"

	"thornx/internal/lang/graph"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// An Input is all that goes into a model.
type Input struct {
	// Given has values, variables and processes that come first, as they are. It may be nil.
	Given  *model.Model
	Files  []*syntax.File
	Graphs map[string]*graph.Graph
	// Claims, if it names claims and the files have indices, spares the work on
	// all others and on the definitions that these do not use.
	Claims []string
}

// An Output is a valid model.
type Output struct {
	*model.Model
	// Plain gives the result of each definition that takes no indices.
	Plain map[*syntax.Process]*model.Process
}

// A writer writes one model out.
type writer struct {
	Input
	budget
	indexed     bool // some file has indices; if none has, terms are just copied
	definitions map[string]*definition
	unsure      map[string]bool
	names       names
	errors      []*model.Error
	reported    map[model.Pos]bool
}

// Write returns the model, or all errors, those of the files included.
func Write(in Input) (*Output, []*model.Error) {
	if in.Given == nil {
		in.Given = &model.Model{}
	}
	w := &writer{Input: in, definitions: map[string]*definition{}, unsure: map[string]bool{}, reported: map[model.Pos]bool{}}
	var errors []*model.Error
	for _, f := range in.Files {
		errors, w.indexed = append(errors, f.Errors...), w.indexed || f.Indexed
		for _, name := range f.Unsure {
			w.unsure[name] = true
		}
	}
	if slices.ContainsFunc(in.Files, func(f *syntax.File) bool { return f.Abandoned }) {
		return nil, errors
	}
	out := w.model()
	if len(w.errors) == 0 {
		w.validate(out.Model)
	}
	if errors = append(errors, w.errors...); len(errors) > 0 {
		return nil, errors
	}
	return out, nil
}

func (w *writer) model() *Output {
	m := &model.Model{Values: slices.Clone(w.Given.Values), Variables: slices.Clone(w.Given.Variables), Processes: slices.Clone(w.Given.Processes)}
	var (
		definitions []*definition
		claims      []*syntax.Claim
	)
	for _, f := range w.Files {
		m.Values, m.Variables, claims = append(m.Values, f.Values...), append(m.Variables, f.Variables...), append(claims, f.Claims...)
		for _, p := range f.Processes {
			definitions = append(definitions, &definition{Process: p})
		}
	}
	roots := definitions
	if w.indexed {
		w.declare(m, definitions)
		if selected := w.selected(claims); len(selected) > 0 {
			roots, claims = nil, selected
		}
		if w.measure(roots, claims); len(w.errors) > 0 {
			return nil
		}
		w.names = newNames(w.Input)
	}
	out := &Output{m, make(map[*syntax.Process]*model.Process, len(definitions))}
	for _, d := range roots {
		if w.subject = d.Name; len(d.Indices) == 0 {
			out.Plain[d.Process] = w.instantiate(d, nil, d.Name).process
		}
	}
	for _, c := range claims {
		w.subject = c.Name
		m.Claims = append(m.Claims, &model.Claim{Name: c.Name, Terms: w.newScope().terms(c.Terms), Relations: c.Relations})
	}
	for _, d := range definitions {
		for _, i := range d.instances {
			m.Processes = append(m.Processes, i.process)
		}
	}
	w.checkBudget()
	return out
}

// selected returns the claims that are asked for, or none if one of them is missing.
func (w *writer) selected(claims []*syntax.Claim) (selected []*syntax.Claim) {
	missing := map[string]bool{}
	for _, name := range w.Claims {
		missing[name] = true
	}
	for _, c := range claims {
		if _, wanted := missing[c.Name.Text]; wanted {
			selected, missing[c.Name.Text] = append(selected, c), false
		}
	}
	if slices.ContainsFunc(w.Claims, func(name string) bool { return missing[name] }) {
		return nil
	}
	return selected
}

func (w *writer) validate(m *model.Model) {
	for _, e := range model.Errors(m.Validate()) {
		// One place stands for many names, and the first says enough.
		if !w.indexed || !w.reported[e.Pos] {
			w.errors, w.reported[e.Pos] = append(w.errors, e), true
		}
	}
}

// report adds an error, unless its place has one.
func (w *writer) report(pos model.Pos, message string, notes ...model.Error) {
	if !w.reported[pos] && len(w.errors) < model.MaxErrors {
		w.errors, w.reported[pos] = append(w.errors, &model.Error{Pos: pos, Message: message, Notes: notes}), true
	}
}

// fail reports an error with the values that the indices in scope have.
func (s *scope) fail(pos model.Pos, message func() string, notes ...model.Error) {
	if s.silent || s.reported[pos] || len(s.errors) >= model.MaxErrors {
		return
	}
	const shown = 6
	var values []string
	for _, b := range s.indices[max(0, len(s.indices)-shown):] {
		if b.name.Text != model.Wildcard {
			values = append(values, b.name.Text+" is "+b.value)
		}
	}
	text := message()
	if len(values) > 0 {
		text += " (where " + strings.Join(values, ", ") + ")"
	}
	s.report(pos, text, notes...)
}

func (s *scope) failf(pos model.Pos, format string, args ...any) {
	s.fail(pos, func() string { return fmt.Sprintf(format, args...) })
}

func note(name model.Name, format string) model.Error {
	return model.Error{Pos: name.Pos, Message: fmt.Sprintf(format, name.Text)}
}
