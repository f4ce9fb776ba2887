package graph

import (
	"html"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"thornx/model"
)

var (
	dotError = regexp.MustCompile(`(?s)\A(\d+):(\d+): error: (.*)`)
	// dotMarkup matches the tags and ports of a label, and its line breaks.
	dotMarkup = regexp.MustCompile(`<[^>]*>|\\[nlr]`)
)

func (r *reader) dot() *model.Error {
	text, e := r.plainDOT()
	if e != nil {
		return e
	}
	file, err := dot.ParseString(text)
	if err != nil {
		if match := dotError.FindStringSubmatch(err.Error()); match != nil {
			line, _ := strconv.Atoi(match[1])
			column, _ := strconv.Atoi(match[2])
			return r.errorAt(r.cursor.Seek(line, column), "not valid DOT: %s", strings.Replace(match[3], "graphx", "graph", 1))
		}
		return &model.Error{Pos: model.Pos{File: r.name}, Message: "not valid DOT: " + err.Error()}
	}
	if len(file.Graphs) > 1 {
		return &model.Error{Pos: model.Pos{File: r.name}, Message: "the file has " + strconv.Itoa(len(file.Graphs)) + " graphs; a file holds one"}
	}
	usual := both
	if file.Graphs[0].Directed {
		usual = forward
	}
	r.statements(file.Graphs[0].Stmts, usual)
	return nil
}

// statements adds what a graph or subgraph says, and returns its nodes.
func (r *reader) statements(list []ast.Stmt, usual direction) (nodes []Node) {
	for _, s := range list {
		switch s := s.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				usual = dotDirection(s.Attrs, usual)
			}
		case *ast.NodeStmt:
			n := r.Node(dotText(s.Node.ID))
			for _, a := range s.Attrs {
				if dotText(a.Key) == "label" {
					label := strings.ReplaceAll(dotText(a.Val), `\N`, r.ids[n])
					r.labels[n] = html.UnescapeString(dotMarkup.ReplaceAllString(label, " "))
				}
			}
			nodes = append(nodes, n)
		case *ast.EdgeStmt:
			sources, d := r.vertex(s.From, usual), dotDirection(s.Attrs, usual)
			for edge := s.To; edge != nil; edge = edge.To {
				targets := r.vertex(edge.Vertex, usual)
				r.connectAll(sources, targets, d)
				nodes, sources = append(nodes, sources...), targets
			}
			nodes = append(nodes, sources...)
		case *ast.Subgraph:
			nodes = append(nodes, r.vertex(s, usual)...)
		}
	}
	return nodes
}

func (r *reader) connectAll(sources, targets []Node, d direction) {
	for i := 0; i < len(sources) && !r.tooLarge; i++ {
		for _, target := range targets {
			r.connect(sources[i], target, d)
		}
	}
}

func (r *reader) vertex(v ast.Vertex, usual direction) []Node {
	switch v := v.(type) {
	case *ast.Node:
		return []Node{r.Node(dotText(v.ID))}
	case *ast.Subgraph:
		return r.statements(v.Stmts, usual)
	}
	return nil
}

// dotDirection returns the direction in which Graphviz draws a link.
func dotDirection(attributes []*ast.Attr, d direction) direction {
	for _, a := range attributes {
		if dotText(a.Key) != "dir" {
			continue
		}
		switch dotText(a.Val) {
		case "forward":
			d = forward
		case "back":
			d = backward
		case "both", "none":
			d = both
		}
	}
	return d
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "")

// dotText takes the quotes or angle brackets off an identifier.
func dotText(id string) string {
	if len(id) < 2 || id[0] != '"' && id[0] != '<' {
		return id
	}
	return dotEscapes.Replace(id[1 : len(id)-1])
}
