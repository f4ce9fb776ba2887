package graph

import (
	"fmt"
	"slices"

	"thornx/internal/lang/source"
	"thornx/model"
)

// maxNesting bounds how deep the lists, elements or subgraphs of a file are.
const maxNesting = 100

// A reader reads one file, up to its first error.
type reader struct {
	Builder
	name, text string
	cursor     *source.Cursor
	// columns says where in the file the ends of links were taken from, if there was a choice.
	columns string
	notes   []model.Error
	err     *model.Error
}

// Read reads a graph file. The ending of its name gives the format, or else its
// content does. With undirected, every link goes both ways. The first note says
// what was read, and the others where the file may mean something else. An error
// is a *model.Error.
func Read(name string, data []byte, undirected bool) (g *Graph, notes []model.Error, err error) {
	f, r := formatOf(name, data), &reader{name: name, Builder: Builder{undirected: undirected}}
	if f.read == nil {
		r.failWhole("%s", foreign(f.name))
	}
	if data = r.recode(data, f.charset); r.err != nil {
		return nil, nil, r.err
	}
	if r.text, err = source.Decode(name, data); err != nil {
		return nil, nil, err
	}
	r.cursor = source.NewCursor(name, r.text)
	if f.read(r); r.err != nil {
		return nil, nil, r.err
	}
	whole := model.Pos{File: name}
	if g, err = r.Graph(); err != nil {
		return nil, nil, &model.Error{Pos: whole, Message: err.Error()}
	}
	return g, slices.Insert(r.notes, 0, model.Error{Pos: whole, Message: r.summary(f.name, g)}), nil
}

// foreign refuses a format by its name.
func foreign(format string) string {
	return "this seems to be " + format + ", which thornx does not read; save the graph as GraphML, GML or DOT, or as a list of links under the header source,target"
}

// stopped reports whether there is no point in reading on.
func (r *reader) stopped() bool { return r.err != nil || r.tooLarge }

func (r *reader) errorAt(offset int, format string, args ...any) *model.Error {
	return &model.Error{Pos: r.cursor.At(offset), Message: fmt.Sprintf(format, args...)}
}

func (r *reader) fail(offset int, format string, args ...any) {
	if !r.stopped() {
		r.err = r.errorAt(offset, format, args...)
	}
}

// failWhole is for a fault that has no line.
func (r *reader) failWhole(format string, args ...any) {
	if !r.stopped() {
		r.err = &model.Error{Pos: model.Pos{File: r.name}, Message: fmt.Sprintf(format, args...)}
	}
}

// noteOnce adds a note, unless an earlier place has the same.
func (r *reader) noteOnce(offset int, message string) {
	if !slices.ContainsFunc(r.notes, func(note model.Error) bool { return note.Message == message }) {
		r.notes = append(r.notes, *r.errorAt(offset, "%s", message))
	}
}

func (r *reader) tooDeep(offset int) {
	r.fail(offset, "the file is nested more than %d deep, which is the limit", maxNesting)
}

func (r *reader) secondGraph(offset int) {
	r.fail(offset, "a second graph starts here; a file holds one")
}

// A declaredNode and a declaredLink are as GML and GraphML give them, in any order.
type declaredNode struct {
	offset    int
	id, label string
	place     *Place
	group     bool // it holds other nodes in a drawing, and is one itself only if it has links
}

type declaredLink struct {
	offset         int
	source, target string
	direction      direction
}

// assemble adds nodes, and links that may join only those.
func (r *reader) assemble(nodes []declaredNode, links []declaredLink) {
	if r.stopped() {
		return
	}
	linked := map[string]bool{}
	if slices.ContainsFunc(nodes, func(n declaredNode) bool { return n.group }) {
		for _, l := range links {
			linked[l.source], linked[l.target] = true, true
		}
	}
	for _, n := range nodes {
		if _, repeated := r.byID[n.id]; repeated {
			first := nodes[slices.IndexFunc(nodes, func(other declaredNode) bool { return other.id == n.id })]
			r.err = r.errorAt(n.offset, "two nodes have the id %s", quote(n.id))
			r.err.Notes = []model.Error{*r.errorAt(first.offset, "the other is here")}
			return
		}
		if !n.group || linked[n.id] {
			node := r.Node(n.id)
			r.labels[node] = n.label
			r.place(node, n.place)
		}
	}
	for _, l := range links {
		var ends [2]Node
		for i, id := range [...]string{l.source, l.target} {
			var ok bool
			if ends[i], ok = r.byID[id]; !ok {
				r.fail(l.offset, "this link ends at %s, but no node has that id", quote(id))
				return
			}
		}
		r.connect(ends[0], ends[1], l.direction)
	}
}

// drawn returns the direction of a directed link as yEd shows it, which saves
// every graph as directed.
func (r *reader) drawn(offset int, atSource, atTarget bool) direction {
	if atTarget && !atSource {
		return forward
	}
	r.noteOnce(offset, "links are read as they are drawn: one with two arrowheads or none goes both ways")
	if atSource && !atTarget {
		return backward
	}
	return both
}
