package theory

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"thornx/internal/lang/source"
	"thornx/model"
)

// A reader holds what is common to a theory and all that it imports.
type reader struct {
	include []string
	opened  func(path string)
	// index finds the files below the included folders by name. It is built on demand.
	index map[string]string
	// theories holds those that were begun, by the real path of their file.
	theories map[string]*theory
	// reading is the chain of imports that leads to the theory at hand.
	reading []*theory
	// definitions lists the constants that have a value, each after those that it uses.
	definitions []*constant
	// seen holds the model's spelling of every name, so that invented ones can differ.
	seen   map[string]bool
	tokens int
	// survey is nil unless the gaps of the theory are asked for.
	survey *survey
}

func newReader(opts Options) *reader {
	for _, dir := range opts.Include {
		if _, err := os.ReadDir(dir); err != nil {
			panic(refusal{fmt.Errorf("cannot search for theories: %w", err)})
		}
	}
	if opts.Opened == nil {
		opts.Opened = func(string) {}
	}
	return &reader{include: opts.Include, opened: opts.Opened, theories: map[string]*theory{}, seen: map[string]bool{}}
}

// count accounts for tokens, or for what takes as much memory as so many do.
func (r *reader) count(tokens int, pos model.Pos) {
	if r.tokens += tokens; r.tokens > maxTokens {
		refuse(pos, "this theory and its imports are too large: the limit is %d tokens, where a statement or declaration counts as %d more",
			maxTokens, statementTokens)
	}
}

func (r *reader) notice(name string) { r.seen[spell(name)] = true }

func (r *reader) read(path string, data []byte) *theory {
	text, err := source.Decode(path, data)
	if err != nil {
		panic(refusal{err})
	}
	t := newTheory(r, path)
	r.theories[realPath(path)] = t
	r.reading = append(r.reading, t)
	t.readCommands(cursor{text, model.Pos{File: path, Line: 1, Column: 1}})
	r.reading = r.reading[:len(r.reading)-1]
	return t
}

func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return path
}

// header reads name "imports" name {name}.
func (t *theory) header(c *command) {
	if c.keyword != "theory" || !c.atName() {
		refuse(c.pos, `expected the start of a theory, "theory NAME imports … begin"`)
	}
	t.name = c.take().name()
	if c.find("begin") < 0 {
		refuse(c.pos, `the header of this theory does not end in "begin"`)
	}
	for found := c.accept("imports"); found && c.atName(); {
		t.importTheory(c.take())
	}
}

func (t *theory) importTheory(w word) {
	name := w.name()
	if isDistribution(name) {
		return
	}
	base, qualified := name, false
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 && !strings.Contains(name, "/") {
		base, qualified = name[dot+1:], true
	}
	if t.survey != nil {
		t.survey.imports[filepath.Base(base)] = true
	}
	path := t.locate(base)
	switch {
	case path != "" && (!qualified || t.theories[realPath(path)] != t):
		t.inherit(t.load(path, w.span.pos))
	case isKnown(filepath.Base(base)):
	case qualified:
		t.absent.library = cmp.Or(t.absent.library, name)
	default:
		t.absent.own = cmp.Or(t.absent.own, name)
	}
}

// locate returns the path of a theory's file, or "" if there is none.
func (t *theory) locate(name string) string {
	for _, dir := range append([]string{filepath.Dir(t.path)}, t.include...) {
		for _, ending := range []string{".thy", ".THY"} {
			path := filepath.FromSlash(name) + ending
			if !filepath.IsAbs(path) {
				path = filepath.Join(dir, path)
			}
			path = source.Respell(path, t.path)
			if t.opened(path); isFile(path) {
				return path
			}
		}
	}
	if t.index == nil {
		t.index = indexTheories(t.include)
	}
	if t.index[name] != "" {
		t.opened(t.index[name])
	}
	return t.index[name]
}

// isFile is false of a device or a pipe, whose reading may never end.
func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func indexTheories(dirs []string) map[string]string {
	index := map[string]string{}
	for _, dir := range dirs {
		// A subfolder that cannot be listed holds no theory that could be read.
		_ = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, _ error) error {
			if entry == nil || path == "." {
				return nil
			}
			if entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
				return fs.SkipDir
			}
			path = filepath.Join(dir, filepath.FromSlash(path))
			if name, ok := strings.CutSuffix(entry.Name(), ".thy"); ok && index[name] == "" && isFile(path) {
				index[name] = path
			}
			return nil
		})
	}
	return index
}

// load returns the theory in a file that is imported at pos.
func (r *reader) load(path string, pos model.Pos) *theory {
	known := r.theories[realPath(path)]
	var cycle []string
	for _, t := range r.reading {
		if t == known || cycle != nil {
			cycle = append(cycle, t.name)
		}
	}
	switch {
	case cycle != nil:
		refuse(pos, "theories import each other: %s → %s", strings.Join(cycle, " → "), known.name)
	case known != nil:
		return known
	case len(r.reading) > maxDepth:
		refuse(pos, "imports are nested more than %d deep", maxDepth)
	}
	data, err := source.ReadFile(path)
	if err != nil {
		refuse(pos, "cannot read this import: %v", err)
	}
	return r.read(path, data)
}

func (t *theory) inherit(other *theory) {
	t.grammar.merge(other.grammar)
	maps.Copy(t.locales, other.locales)
	maps.Copy(t.synonyms, other.synonyms)
	t.absent = absence{cmp.Or(t.absent.own, other.absent.own), cmp.Or(t.absent.library, other.absent.library)}
	for name, c := range other.constants {
		switch mine := t.constants[name]; {
		case mine == nil || c.descendsFrom(mine):
			t.constants[name] = c
		case !mine.descendsFrom(c):
			t.constants[name] = unread(name, c.pos, "is declared by two imports; qualify it with the name of its theory")
		}
	}
}

// descendsFrom reports whether c is other, or was declared to hide it.
func (c *constant) descendsFrom(other *constant) bool {
	for c != nil && c != other {
		c = c.hides
	}
	return c != nil
}
