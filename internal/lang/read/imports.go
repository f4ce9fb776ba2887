package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/lang/flat"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// imports is the state of the search through imported files.
type imports struct {
	// chain holds the files that are being read, each imported by the one before.
	chain []link
	// done holds the real paths of the files that were begun.
	done map[string]bool
	// fromTheories holds what theories have declared, with their real paths.
	fromTheories map[model.Name]bool
	// byValue and byLiteral hold the values that theories have given.
	byValue, byLiteral map[string]encoding
}

// An encoding is a value of a theory, with its literal and the import that brought it.
type encoding struct {
	value, literal string
	importedAt     model.Pos
}

type link struct {
	name, real string
	importedAt model.Pos
}

// add adds a file after those that it imports.
func (r *Reader) add(name string, importedAt model.Pos, f *syntax.File) *syntax.File {
	if len(f.Imports) > 0 {
		r.chain = append(r.chain, link{name, realPath(name), importedAt})
		for _, path := range f.Imports {
			r.importFile(path)
		}
		r.chain = r.chain[:len(r.chain)-1]
	}
	r.files = append(r.files, f)
	return f
}

func (r *Reader) importFile(path syntax.Path) {
	name := Resolve(path)
	resolved := realPath(name)
	if start := slices.IndexFunc(r.chain, func(l link) bool { return l.real == resolved }); start >= 0 {
		r.cycle(path.Pos, r.chain[start:])
		return
	}
	if r.done == nil {
		r.done, r.fromTheories = map[string]bool{realPath(r.chain[0].name): true}, map[model.Name]bool{}
	}
	if r.done[resolved] {
		return
	}
	r.done[resolved] = true
	data, err := r.open(name, true)
	if err != nil {
		r.fail(path.Pos, fmt.Sprintf("cannot import %s: %v", name, err), trail(r.chain[1:])...)
		return
	}
	switch format := cmp.Or(FormatOf(name), Sniff(data)); format {
	case Theory:
		r.importTheory(path.Pos, name, data)
	case Aut:
		r.fail(path.Pos, fmt.Sprintf("cannot import %s: it is a transition system, not a model", name))
	default:
		f := parse(name, data, format)
		f.Claims = nil
		r.add(name, path.Pos, f)
	}
}

// trail shows the last imports that lead to a file.
func trail(chain []link) (notes []model.Error) {
	const shown = 8
	for _, l := range slices.Backward(chain[max(0, len(chain)-shown):]) {
		notes = append(notes, model.Error{Pos: l.importedAt, Message: l.name + " is imported here"})
	}
	return notes
}

func (r *Reader) cycle(pos model.Pos, chain []link) {
	if len(chain) == 1 {
		r.fail(pos, chain[0].name+" imports itself")
		return
	}
	var names []string
	for _, l := range chain {
		names = append(names, l.name)
	}
	r.fail(pos, "files import each other: "+strings.Join(append(names, names[0]), " → "), trail(chain[1:])...)
}

// importTheory adds the definitions of a theory, with the values and variables
// that they use. The others belong to its lemmas.
func (r *Reader) importTheory(pos model.Pos, name string, data []byte) {
	if r.Theory == nil {
		r.fail(pos, fmt.Sprintf("cannot import %s: this reader takes no Isabelle theories; convert it to a .thorn file", name))
		return
	}
	m, literals, err := r.Theory(name, data)
	for _, e := range model.Errors(err) {
		r.fail(e.Pos, e.Message, append(e.Notes, model.Error{Pos: pos, Message: name + " is imported here"})...)
	}
	if err != nil {
		return
	}
	// Two theories both hold what they use of a third.
	paths := map[string]string{}
	repeated := func(name model.Name) bool {
		if paths[name.Pos.File] == "" {
			paths[name.Pos.File] = realPath(name.Pos.File)
		}
		name.Pos.File = paths[name.Pos.File]
		known := r.fromTheories[name]
		r.fromTheories[name] = true
		return known
	}
	used := flat.Words(&model.Model{Processes: m.Processes})
	m.Values = slices.DeleteFunc(m.Values, func(v model.Name) bool { return !used[v.Text] })
	r.Encoded(pos, m.Values, literals)
	r.Give(&model.Model{
		Values:    slices.DeleteFunc(m.Values, repeated),
		Variables: slices.DeleteFunc(m.Variables, func(v model.Variable) bool { return !used[v.Name.Text] || repeated(v.Name) }),
		Processes: slices.DeleteFunc(m.Processes, func(p *model.Process) bool { return repeated(p.Name) }),
	})
}

// Encoded notes which literals the values of the theory that is read at pos stand for.
func (r *Reader) Encoded(pos model.Pos, values []model.Name, literals map[string]string) {
	for _, v := range values {
		r.agree(encoding{v.Text, literals[v.Text], pos})
	}
}

// agree refuses a value that another theory has named otherwise, or whose name it has
// given to another. Each theory chooses its names alone, and a model goes by names.
func (r *Reader) agree(e encoding) {
	for _, other := range []encoding{r.byValue[e.value], r.byLiteral[e.literal]} {
		if other.value != "" && (other.value != e.value || other.literal != e.literal) {
			r.fail(e.importedAt, fmt.Sprintf("this theory has the value %s for %s, which clashes with another; import one theory that imports both", e.value, e.literal),
				model.Error{Pos: other.importedAt, Message: fmt.Sprintf("this one has %s for %s", other.value, other.literal)})
			return
		}
	}
	if r.byValue == nil {
		r.byValue, r.byLiteral = map[string]encoding{}, map[string]encoding{}
	}
	r.byValue[e.value], r.byLiteral[e.literal] = e, e
}
