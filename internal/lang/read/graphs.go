package read

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"thornx/internal/lang/graph"
	"thornx/internal/lang/source"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// ParseGraph reads the path of a graph's file, or a family or literal as a model
// has them. The origin is the name that places give the text.
func ParseGraph(origin, text string) (*syntax.Graph, error) {
	if isRegular(text) || !syntax.IsGraphNotation(text) {
		return &syntax.Graph{File: &syntax.Path{Text: text}}, nil
	}
	place := source.NewCursor(origin, text).At
	f := syntax.Read(func(b *syntax.Builder) {
		b.Graph(syntax.Text{Content: "_", Place: place}, syntax.Text{Content: text, Place: place})
	})
	if g := f.Graphs[0]; g.File != nil {
		g.File.Pos, g.Verbatim = model.Pos{}, nil // the path is relative to no file
	}
	return f.Graphs[0], model.JoinErrors(f.Errors)
}

// Graphs returns the names of the graphs that were declared, in order.
func (r *Reader) Graphs() []string { return slices.Sorted(maps.Keys(r.graphs)) }

// Graph returns the graph of that name, once the model is written out.
func (r *Reader) Graph(name string) *graph.Graph { return r.graphs[name] }

// buildGraphs makes the graphs that are not made yet.
func (r *Reader) buildGraphs() {
	if r.graphs == nil {
		r.graphs = map[string]*graph.Graph{}
	}
	declared := map[string]model.Pos{}
	for _, f := range r.files {
		for _, g := range f.Graphs {
			name := g.Name.Text
			if first, clash := declared[name]; clash {
				r.fail(g.Name.Pos, "graph "+name+": the name is declared twice", model.Error{Pos: first, Message: name + " is also declared here"})
				continue
			}
			declared[name] = g.Name.Pos
			switch _, built := r.graphs[name]; {
			case built:
			case g.Faulty:
				r.graphs[name], f.Abandoned = nil, true
			default:
				r.graphs[name] = r.build(g)
			}
		}
	}
}

// build returns nil after an error.
func (r *Reader) build(declared *syntax.Graph) *graph.Graph {
	g, replaced := r.Replaced[declared.Name.Text]
	if !replaced {
		g = declared
	}
	if g.Verbatim != nil && isRegular(Resolve(*g.Verbatim)) {
		g.File, g.Undirected = g.Verbatim, false
	}
	var (
		built *graph.Graph
		err   error
		pos   = g.Name.Pos
	)
	switch {
	case g.File != nil:
		built, err = r.readGraph(*g.File, g.Undirected, replaced)
		pos = g.File.Pos
	case g.Family != nil:
		built, err = graph.Family(g.Family.Name.Text, g.Family.Sizes)
		pos = g.Family.Name.Pos
	default:
		built, err = literal(g.Walks)
	}
	if e, inFile := errors.AsType[*model.Error](err); inFile {
		if !replaced {
			e.Notes = append(e.Notes, model.Error{Pos: pos, Message: "the graph " + declared.Name.Text + " is read from that file here"})
		}
		r.errors = append(r.errors, e)
	} else if err != nil {
		r.fail(pos, err.Error())
	}
	return built
}

func (r *Reader) readGraph(path syntax.Path, undirected, replaced bool) (*graph.Graph, error) {
	name := source.Respell(path.Text, "")
	if !replaced {
		name = Resolve(path)
	}
	data, err := r.open(name, !replaced)
	if err != nil {
		return nil, fmt.Errorf("cannot read the graph %s: %w", name, err)
	}
	g, notes, err := graph.Read(name, data, undirected)
	r.Notes = append(r.Notes, notes...)
	return g, err
}

func literal(walks []syntax.Walk) (*graph.Graph, error) {
	var b graph.Builder
	for _, w := range walks {
		from := b.Node(w.Nodes[0])
		for i, twoWay := range w.TwoWay {
			to := b.Node(w.Nodes[i+1])
			b.Link(from, to, twoWay)
			from = to
		}
	}
	return b.Graph()
}
