// Package load reads the model that a command line names, and selects from it.
package load

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thornx/import/isabelle"
	"thornx/internal/lang/flat"
	"thornx/internal/lang/graph"
	"thornx/internal/lang/read"
	"thornx/internal/lang/source"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// The names under which places refer to text that has no file.
const (
	stdinName      = "<stdin>"
	expressionName = "<expression>"
)

// A Format is a kind of model file.
type Format = read.Format

// The formats that can be read.
const (
	Thorn  = read.Thorn
	YAML   = read.YAML
	JSON   = read.JSON
	Theory = read.Theory
)

// ParseFormat returns the format of that name, in any case.
func ParseFormat(name string) (Format, error) { return read.ParseFormat(name) }

// FormatOf returns the format that the ending of path stands for, or "".
func FormatOf(path string) Format { return read.FormatOf(path) }

// A Request says what to read. It needs a path, an expression, or both.
type Request struct {
	Path       string // or "-" for Stdin, or "" for none
	Stdin      io.Reader
	Format     Format // "" goes by the ending, and failing that by the content
	Include    []string
	Expression string
	// Claims and Processes select by name. With neither, all is selected.
	Claims, Processes []string
	// Graphs replaces the model's graphs of those names, each by the path of a
	// file, or by a family or literal such as "ring 8".
	Graphs map[string]string
	// Opened, unless it is nil, is told each path that is read or cannot be,
	// whether or not the load succeeds.
	Opened func(path string)
}

// An Input is a valid model and what is selected from it, in the model's order.
type Input struct {
	Model *model.Model
	// Name is for output: the file's without its folder and ending, or "model".
	Name   string
	Claims []*model.Claim
	// Processes, unless some are selected by name, are the file's own that take no indices.
	Processes []*model.Process
	// Theory is nil unless the selection is from a .thy file. Lemmas then holds
	// the selected lemmas, skipped ones included.
	Theory *isabelle.Theory
	Lemmas []isabelle.Lemma
	// Graphs holds the model's graphs by their names.
	Graphs map[string]*graph.Graph
	// Notes say what was read from each graph's file, and where it may mean something else.
	Notes []model.Error

	narrowed bool // the selection is not simply the whole file
	// The compact form is the file and the expression, unless a theory is given.
	written  []*syntax.File
	given    *model.Model
	replaced map[string]*syntax.Graph
	path     string
}

// ShowNotes prints the notes, a line for each.
func (in *Input) ShowNotes(w io.Writer) {
	for _, note := range in.Notes {
		note.Message = "note: " + note.Message
		fmt.Fprintln(w, source.Printable(note.Error()))
	}
}

// A Failure holds the errors in a model's text.
type Failure struct {
	err  error
	data map[string][]byte
}

func (f *Failure) Error() string { return f.err.Error() }

// Unwrap returns the errors, for [model.Errors].
func (f *Failure) Unwrap() error { return f.err }

// Show prints the errors, each with its line and a caret.
func (f *Failure) Show(w io.Writer) {
	source.Show(w, model.Errors(f.err), func(file string) string {
		data, ok := f.data[file]
		if !ok {
			// It is an import or a graph. If it cannot be read again, the error stands without its line.
			if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() {
				data, _ = source.ReadFile(file)
			}
		}
		return source.Salvage(data)
	})
}

// A loader fills an Input.
type loader struct {
	Request
	*Input
	reader read.Reader
}

// Load reads and selects. Errors in the text come as a *Failure.
func Load(r Request) (*Input, error) {
	if r.Opened == nil {
		r.Opened = func(string) {}
	}
	in := &Input{Name: "model", path: r.Path, replaced: map[string]*syntax.Graph{}}
	l := &loader{Request: r, Input: in, reader: read.Reader{Opened: r.Opened, Replaced: in.replaced}}
	l.reader.Theory = l.definitions
	if len(r.Processes) == 0 && r.Expression == "" {
		l.reader.Claims = r.Claims
	}
	failure := &Failure{data: map[string][]byte{expressionName: []byte(r.Expression)}}
	for _, name := range slices.Sorted(maps.Keys(r.Graphs)) {
		origin := "<graph " + name + ">"
		failure.data[origin] = []byte(r.Graphs[name])
		if in.replaced[name], failure.err = read.ParseGraph(origin, r.Graphs[name]); failure.err != nil {
			return nil, failure
		}
	}
	name := expressionName
	if r.Path != "" {
		var data []byte
		var err error
		if name, data, err = r.read(); err != nil {
			return nil, err
		}
		failure.data[name] = data
		if failure.err = l.file(name, data); failure.err != nil {
			return nil, failure
		}
	}
	if r.Expression != "" {
		in.narrowed, in.Theory, in.Lemmas, name = r.Path != "", nil, nil, expressionName
		if failure.err = l.writeOut(l.reader.Expression(name, r.Expression)); failure.err != nil {
			return nil, failure
		}
	}
	if err := l.checkReplaced(); err != nil {
		return nil, err
	}
	if in.Theory == nil && len(in.Claims)+len(in.Processes) == 0 && !slices.ContainsFunc(in.written, (*syntax.File).Compact) {
		return nil, fmt.Errorf("%s has no process and no claim", name)
	}
	if err := in.narrow(r.Claims, r.Processes); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(in.written, (*syntax.File).Compact) {
		in.written = nil // the model says it all, and a large one need not be held twice
	}
	return in, nil
}

func (l *loader) checkReplaced() error {
	declared := choice{"graph", l.reader.Graphs()}
	_, err := choose(slices.Sorted(maps.Keys(l.Request.Graphs)), declared, choice{})
	return err
}

func (r Request) read() (name string, data []byte, err error) {
	name = r.Path
	if r.Path == "-" {
		name = stdinName
		data, err = source.ReadAll(r.Stdin)
	} else {
		r.Opened(r.Path)
		data, err = source.ReadFile(r.Path)
	}
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err
	}
	if err == nil {
		return name, data, nil
	}
	if errors.Is(err, fs.ErrNotExist) && strings.ContainsAny(name, "|~!?>∥∼≈→◁▷") && FormatOf(name) == "" {
		return "", nil, fmt.Errorf("cannot read %s: %w; to give a term or claim, use -e", name, err)
	}
	return "", nil, fmt.Errorf("cannot read %s: %w", name, err)
}

func (l *loader) file(name string, data []byte) (err error) {
	format := cmp.Or(l.Format, FormatOf(name))
	if format == "" {
		format = read.Sniff(data)
	}
	switch format {
	case read.Aut:
		return &model.Error{Pos: model.Pos{File: name}, Message: "this is a transition system, not a model; thornx lts and thornx draw read .aut files"}
	case Theory:
		if l.Theory, err = l.theory(name, data); err != nil {
			return err
		}
		l.Model, l.Lemmas, l.Name = l.Theory.Model, l.Theory.Lemmas, cmp.Or(l.Theory.Name, l.Name)
		l.Input.Claims, l.Input.Processes, l.given = l.Model.Claims, l.Model.Processes, l.Model
		l.reader.Give(l.Model)
		l.reader.Encoded(model.Pos{File: name}, l.Model.Values, l.Theory.Literals)
	default:
		err = l.writeOut(l.reader.File(name, data, format))
	}
	if l.Path != "-" {
		base := filepath.Base(name)
		l.Name = cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), l.Name)
	}
	return err
}

func (l *loader) theory(path string, data []byte) (*isabelle.Theory, error) {
	return isabelle.Read(path, data, isabelle.Options{Include: l.Include, Opened: l.Opened})
}

func (l *loader) definitions(path string, data []byte) (*model.Model, map[string]string, error) {
	theory, err := l.theory(path, data)
	if err != nil {
		return nil, nil, err
	}
	return theory.Model, theory.Literals, nil
}

// writeOut makes the model, and selects what f declares.
func (l *loader) writeOut(f *syntax.File) error {
	out, err := l.reader.WriteOut()
	if err != nil {
		return err
	}
	l.Model, l.Input.Claims, l.Input.Processes = out.Model, out.Claims, plain(out, f)
	l.written, l.Notes = append(l.written, f), l.reader.Notes
	l.Input.Graphs = map[string]*graph.Graph{}
	for _, name := range l.reader.Graphs() {
		l.Input.Graphs[name] = l.reader.Graph(name)
	}
	return nil
}

func plain(out *flat.Output, f *syntax.File) (processes []*model.Process) {
	for _, p := range f.Processes {
		if written := out.Plain[p]; written != nil {
			processes = append(processes, written)
		}
	}
	return processes
}
