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
	// Given has declarations that come first, as they are. It may be nil.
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
	vocabulary
	indexed     bool // some file has indices; if none has, terms are just copied
	definitions map[string]*definition
	unsure      map[string]bool
	names       names
	free        map[string][]*member // of each stem

	// What a recursive definition uses of its parameters' families is found in rounds.
	recursive   []*instance          // those that were called while they were being written
	earlier     map[string]*instance // the same, of the rounds before
	keepsUnused bool                 // a definition without indices keeps the parameters that it does not use

	errors   []*model.Error
	reported map[model.Pos]bool
}

// Write returns the model, or all errors, those of the files included.
func Write(in Input) (*Output, []*model.Error) {
	if in.Given == nil {
		in.Given = &model.Model{}
	}
	var errors []*model.Error
	data := len(in.Given.Types)+len(in.Given.Channels)+len(in.Given.Functions) > 0
	for _, f := range in.Files {
		errors, data = append(errors, f.Errors...), data || f.Data
	}
	if slices.ContainsFunc(in.Files, func(f *syntax.File) bool { return f.Abandoned }) {
		return nil, errors
	}
	w, out := validated(in, data)
	if len(w.errors) > 0 && data && in.Claims != nil {
		// A property may take its channels from a claim that was not asked for.
		if other, all := validated(Input{Given: in.Given, Files: in.Files, Graphs: in.Graphs}, data); len(other.errors) == 0 {
			w, out = other, all
		}
	}
	if !data && w.ambiguous {
		// Whether true is a name turns on the whole model.
		if in.Claims != nil {
			in.Claims = nil
			w, out = validated(in, false)
		}
		if len(w.errors) > 0 || usesData(out.Model) {
			if other, with := validated(in, true); len(w.errors) == 0 || len(other.errors) <= len(w.errors) {
				w, out = other, with
			}
		}
	}
	if errors = append(errors, w.errors...); len(errors) > 0 {
		return nil, errors
	}
	return out, nil
}

func validated(in Input, data bool) (*writer, *Output) {
	w, out := write(in, data)
	if len(w.errors) == 0 {
		w.validate(out.Model)
	}
	return w, out
}

// usesData reports whether a valid model that looks plain has recursion, or sends lists.
func usesData(m *model.Model) bool {
	return slices.ContainsFunc(m.ProcessGroups(), func(g model.Group[*model.Process]) bool { return g.Recursive }) ||
		slices.ContainsFunc(m.Claims, func(c *model.Claim) bool {
			sorts, err := m.ClaimSorts(c)
			return err == nil && sorts.Data
		})
}

func write(in Input, data bool) (*writer, *Output) {
	w := &writer{
		Input: in, definitions: map[string]*definition{}, unsure: map[string]bool{}, reported: map[model.Pos]bool{},
		free: map[string][]*member{}, keepsUnused: true, vocabulary: vocabulary{data: data},
	}
	m := &model.Model{Values: slices.Clone(in.Given.Values), Variables: slices.Clone(in.Given.Variables), Processes: slices.Clone(in.Given.Processes)}
	var (
		definitions []*definition
		claims      []*syntax.Claim
	)
	for _, f := range in.Files {
		m.Values, m.Variables, claims = append(m.Values, f.Values...), append(m.Variables, f.Variables...), append(claims, f.Claims...)
		for _, p := range f.Processes {
			definitions = append(definitions, &definition{Process: p})
		}
		for _, name := range f.Unsure {
			w.unsure[name] = true
		}
		w.indexed = w.indexed || f.Indexed
	}
	w.declareData(m)
	roots := definitions
	if w.indexed {
		w.declare(m, definitions)
		if selected := w.selected(claims); len(selected) > 0 {
			roots, claims = nil, selected
		}
		if w.measure(roots, claims); len(w.errors) > 0 {
			return w, nil
		}
		w.names = newNames(w.Input)
	}
	out := &Output{m, make(map[*syntax.Process]*model.Process, len(definitions))}
	w.rounds(func() {
		for _, d := range definitions {
			d.instances, d.byName = nil, nil
		}
		for _, d := range roots {
			if w.subject = d.Name; len(d.Indices) == 0 {
				out.Plain[d.Process] = w.instantiate(d, nil, d.Name).process
			}
		}
		m.Claims = nil
		for _, c := range claims {
			m.Claims = append(m.Claims, w.claim(c))
		}
	})
	for _, d := range definitions {
		for _, i := range d.instances {
			m.Processes = append(m.Processes, i.process)
		}
	}
	w.defineData(m)
	w.checkBudget()
	return w, out
}

func (w *writer) claim(c *syntax.Claim) *model.Claim {
	w.subject = c.Name
	s := w.newScope()
	claim := &model.Claim{Name: c.Name, Terms: s.terms(c.Terms), Relations: c.Relations}
	if c.Formula != nil {
		claim.Formula = c.Formula(s.action)
	}
	return claim
}

// rounds writes the model out until each recursive call has passed all that its
// callee uses. Which parameters are unused can be told only after that.
func (w *writer) rounds(round func()) {
	const maxRounds = 1000
	if round(); len(w.recursive) == 0 {
		return
	}
	w.earlier = map[string]*instance{}
	for _, w.keepsUnused = range []bool{false, true} {
		for n, grown := 0, true; grown && len(w.errors) == 0 && !w.exhausted(); n++ {
			w.recursive, grown = nil, false
			round()
			for _, i := range w.recursive {
				if i.uses() > i.assumed.uses() {
					if grown = true; n == maxRounds {
						w.report(i.process.Name.Pos, i.process.Name.Text+" uses more members of a family at each call of itself, and still after 1,000 calls, which is the limit")
					}
				}
				w.earlier[i.process.Name.Text], i.assumed = i, nil
			}
		}
	}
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
