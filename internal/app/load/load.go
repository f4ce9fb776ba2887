// Package load reads the model that a command line names, and selects from it.
package load

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"thornx/import/isabelle"
	"thornx/import/thorn"
	"thornx/import/yaml"
	"thornx/internal/lang/source"
	"thornx/model"
)

// The names under which places refer to text that has no file.
const (
	stdinName      = "<stdin>"
	expressionName = "<expression>"
)

// A Request says what to read. It needs a path, an expression, or both.
type Request struct {
	Path       string // or "-" for Stdin, or "" for none
	Stdin      io.Reader
	Format     Format // "" goes by the ending, and failing that by the content
	Include    []string
	Expression string
	// Claims and Processes select by name. With neither, all is selected.
	Claims, Processes []string
}

// An Input is a valid model and what is selected from it, in the model's order.
type Input struct {
	Model *model.Model
	// Name is for output: the file's without its folder and ending, or "model".
	Name      string
	Claims    []*model.Claim
	Processes []*model.Process
	// Theory is nil unless the selection is from a .thy file. Lemmas then holds
	// the selected lemmas, skipped ones included.
	Theory *isabelle.Theory
	Lemmas []isabelle.Lemma

	narrowed bool // the selection is not simply the whole file
}

// A Failure holds the errors in a model's text.
type Failure struct {
	err  error
	data map[string][]byte
}

func (f *Failure) Error() string { return f.err.Error() }

// Show prints the errors, each with its line and a caret.
func (f *Failure) Show(w io.Writer) {
	source.Show(w, model.Errors(f.err), func(file string) string {
		data, ok := f.data[file]
		if !ok {
			data, _ = source.ReadFile(file) // an imported theory; the error stands without its line
		}
		return source.Salvage(data)
	})
}

// Load reads and selects. Errors in the text come as a *Failure.
func Load(r Request) (*Input, error) {
	in := &Input{Name: "model"}
	failure := &Failure{data: map[string][]byte{expressionName: []byte(r.Expression)}}
	name := expressionName
	if r.Path != "" {
		var data []byte
		var err error
		if name, data, err = r.read(); err != nil {
			return nil, err
		}
		failure.data[name] = data
		if failure.err = in.parse(r, name, data); failure.err != nil {
			return nil, failure
		}
	}
	if r.Expression != "" {
		if failure.err = in.addExpression(r.Expression); failure.err != nil {
			return nil, failure
		}
		name = expressionName
	}
	if in.Theory == nil && len(in.Claims)+len(in.Processes) == 0 {
		return nil, fmt.Errorf("%s has no process and no claim", name)
	}
	if err := in.narrow(r.Claims, r.Processes); err != nil {
		return nil, err
	}
	return in, nil
}

func (r Request) read() (name string, data []byte, err error) {
	name = r.Path
	if r.Path == "-" {
		name = stdinName
		data, err = source.ReadAll(r.Stdin)
	} else {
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

func (in *Input) parse(r Request, name string, data []byte) (err error) {
	format := cmp.Or(r.Format, FormatOf(name))
	if format == "" {
		format = sniff(data)
	}
	switch format {
	case Thorn:
		in.Model, err = thorn.Read(name, data)
	case YAML, JSON:
		in.Model, err = yaml.Read(name, data)
	case Theory:
		if in.Theory, err = isabelle.Read(name, data, isabelle.Options{Include: r.Include}); err == nil {
			in.Model, in.Lemmas, in.Name = in.Theory.Model, in.Theory.Lemmas, cmp.Or(in.Theory.Name, in.Name)
		}
	default:
		err = &model.Error{Pos: model.Pos{File: name}, Message: "this is a transition system, not a model; thornx lts and thornx draw read .aut files"}
	}
	if err != nil {
		return err
	}
	if r.Path != "-" {
		base := filepath.Base(name)
		in.Name = cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), in.Name)
	}
	in.Claims, in.Processes = in.Model.Claims, in.Model.Processes
	return nil
}

// addExpression selects what the expression declares, in place of the file.
func (in *Input) addExpression(text string) error {
	m, err := thorn.ReadExpression(expressionName, text, in.Model)
	if err != nil {
		return err
	}
	*in = Input{Model: m, Name: in.Name, Claims: m.Claims, Processes: m.Processes[len(in.Processes):], narrowed: in.Model != nil}
	return nil
}
