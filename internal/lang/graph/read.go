package graph

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"thornx/internal/lang/source"
	"thornx/model"
)

// maxNesting bounds how deep the lists, elements or subgraphs of a file are.
const maxNesting = 100

// A format is a kind of graph file.
type format struct {
	endings []string
	// opening matches the start of a file, after blanks and comments.
	opening *regexp.Regexp
	// latin matches a file that may be in Latin-1, by its own word or the format's.
	latin *regexp.Regexp
	read  func(*reader) *model.Error
}

var formats = []format{
	{[]string{".graphml", ".xml"}, opening(`<[?!a-z]`), regexp.MustCompile(`(?i)\A<\?xml[^>]*encoding *= *["'](iso[-_]?8859-1|latin-?1|windows-1252|cp1252)["']`), (*reader).graphML},
	{[]string{".gml"}, opening(`((creator|version)\s+("[^"]*"|\S+)\s+)*graph\s*\[`), regexp.MustCompile(``), (*reader).gml},
	{[]string{".dot", ".gv"}, opening(`(strict\s+)?(di)?graph\s*("[^"]*"|[^\s{]*)\s*\{`), regexp.MustCompile(`(?i)charset *= *"?(latin-?1|l1|iso[-_]?8859-1)\b`), (*reader).dot},
	{[]string{".csv", ".tsv", ".txt", ".edgelist", ".edges"}, opening(``), nil, (*reader).table},
}

func opening(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)\A(\s|#.*\n|//.*\n|(?s:/\*.*?\*/))*` + pattern)
}

// A reader reads one file.
type reader struct {
	Builder
	name, text string
	cursor     *source.Cursor
	notes      []model.Error
}

// Read reads a graph file. The ending of its name gives the format, or else its
// content does. The notes say where the file may mean something else. An error
// is a *model.Error.
func Read(name string, data []byte, undirected bool) (g *Graph, notes []model.Error, err error) {
	f := formatOf(name, data)
	if f.latin != nil && len(data) <= source.MaxBytes && !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 && f.latin.Match(data) && isText(data) {
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // it takes every byte
	}
	text, err := source.Decode(name, data)
	if err != nil {
		return nil, nil, err
	}
	r := &reader{name: name, text: text, cursor: source.NewCursor(name, text)}
	r.undirected = undirected
	if e := f.read(r); e != nil && !r.tooLarge {
		return nil, nil, e
	}
	if g, err = r.Graph(); err != nil {
		return nil, nil, &model.Error{Pos: model.Pos{File: name}, Message: err.Error()}
	}
	return g, r.notes, nil
}

// isText reports whether data starts in ASCII, unlike an archive or a file with a byte-order mark.
func isText(data []byte) bool { return utf8.Valid(data[:min(len(data), 2)]) }

func formatOf(name string, data []byte) format {
	// Anything may be saved as .txt, and a list of links is what is left.
	ending := strings.ToLower(filepath.Ext(name))
	i := slices.IndexFunc(formats, func(f format) bool { return slices.Contains(f.endings, ending) })
	if i < 0 || i == len(formats)-1 {
		const sample = 1 << 14
		start := source.Salvage(data[:min(len(data), sample)])
		i = slices.IndexFunc(formats, func(f format) bool { return f.opening.MatchString(start) })
	}
	return formats[i]
}

func (r *reader) errorAt(offset int, format string, args ...any) *model.Error {
	return &model.Error{Pos: r.cursor.At(offset), Message: fmt.Sprintf(format, args...)}
}

func (r *reader) note(offset int, format string, args ...any) {
	r.notes = append(r.notes, *r.errorAt(offset, format, args...))
}

func (r *reader) tooDeep(offset int) *model.Error {
	return r.errorAt(offset, "the file is nested more than %d deep, which is the limit", maxNesting)
}

// A declaredNode and a declaredLink are as GML and GraphML give them, in any order.
type declaredNode struct {
	offset    int
	id, label string
	group     bool // it holds other nodes in a drawing, and is one itself only if it has links
}

type declaredLink struct {
	offset         int
	source, target string
	direction      direction
}

// assemble adds nodes, and links that may join only those.
func (r *reader) assemble(nodes []declaredNode, links []declaredLink) *model.Error {
	linked := map[string]bool{}
	if slices.ContainsFunc(nodes, func(n declaredNode) bool { return n.group }) {
		for _, l := range links {
			linked[l.source], linked[l.target] = true, true
		}
	}
	for _, n := range nodes {
		if _, repeated := r.byID[n.id]; repeated {
			first := nodes[slices.IndexFunc(nodes, func(other declaredNode) bool { return other.id == n.id })]
			e := r.errorAt(n.offset, "two nodes have the id %s", quote(n.id))
			e.Notes = []model.Error{*r.errorAt(first.offset, "the other is here")}
			return e
		}
		if !n.group || linked[n.id] {
			node := r.Node(n.id)
			r.labels[node] = n.label
		}
	}
	for _, l := range links {
		var ends [2]Node
		for i, id := range [...]string{l.source, l.target} {
			var ok bool
			if ends[i], ok = r.byID[id]; !ok {
				return r.errorAt(l.offset, "this link ends at %s, but no node has that id", quote(id))
			}
		}
		r.connect(ends[0], ends[1], l.direction)
	}
	return nil
}

// drawn returns the direction of a directed link as yEd shows it, which saves
// every graph as directed.
func (r *reader) drawn(offset int, atSource, atTarget bool) direction {
	if atTarget && !atSource {
		return forward
	}
	if len(r.notes) == 0 {
		r.note(offset, "links are read as they are drawn: one with two arrowheads or none goes both ways")
	}
	if atSource && !atTarget {
		return backward
	}
	return both
}
