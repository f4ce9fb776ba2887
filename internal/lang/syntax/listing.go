package syntax

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/model"
)

// A Listing is declarations as text, for a writer to put into its format.
type Listing struct {
	Spelling                                      model.Spelling
	Imports                                       []Path
	Graphs                                        []*Graph
	Values, Variables                             []string
	Types, Channels, Functions, Processes, Claims []Entry
}

// An Entry is a declaration with a body. The Pieces of a claim have its relations between them.
type Entry struct {
	Head   string
	Pieces []string
}

// Line returns the pieces on one line.
func (e Entry) Line() string { return strings.Join(e.Pieces, " ") }

// ListModel lists a model, or returns its errors if it is not valid.
func ListModel(m *model.Model, s model.Spelling) (*Listing, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	l := list(m, s)
	l.keepTruth(m)
	return l, nil
}

// keepTruth declares a type if the listing of m has true, false or not, but nothing
// else of data. A reader would take these words for names.
func (l *Listing) keepTruth(m *model.Model) {
	entries := slices.Concat(l.Processes, l.Claims)
	if len(l.Imports)+len(m.Types)+len(m.Channels)+len(m.Functions) > 0 || !slices.ContainsFunc(entries, func(e Entry) bool {
		return slices.ContainsFunc(e.Pieces, func(text string) bool {
			return strings.Contains(text, "true") || strings.Contains(text, "false") || strings.Contains(text, "not")
		})
	}) {
		return
	}
	truth := slices.ContainsFunc(m.Processes, func(p *model.Process) bool { return hasTruth(p.Body) }) ||
		slices.ContainsFunc(m.Claims, func(c *model.Claim) bool { return slices.ContainsFunc(c.Terms, hasTruth) })
	if !truth || slices.ContainsFunc(m.ProcessGroups(), func(g model.Group[*model.Process]) bool { return g.Recursive }) {
		return
	}
	if f := Read(func(b *Builder) {
		for _, e := range entries {
			b.Expression(Text{e.Line(), func(int) model.Pos { return model.Pos{} }}, func(string) bool { return false })
		}
	}); !f.Data {
		l.Types = []Entry{{"Truth", []string{"bool"}}}
	}
}

func hasTruth(t model.Term) bool {
	return slices.ContainsFunc(model.Expressions(t), isTruth) || slices.ContainsFunc(model.Subterms(t), hasTruth)
}

func isTruth(e model.Expr) bool {
	_, literal := e.(*model.Bool)
	operation, _ := e.(*model.Operation)
	return literal || operation != nil && operation.Operator == model.Not || slices.ContainsFunc(model.Subexpressions(e), isTruth)
}

func list(m *model.Model, s model.Spelling) *Listing {
	l := &Listing{Spelling: s}
	for _, v := range m.Values {
		l.Values = append(l.Values, v.Text)
	}
	for _, v := range m.Variables {
		l.Variables = append(l.Variables, head(v.Name, v.Params))
	}
	for _, d := range m.Types {
		l.Types = append(l.Types, Entry{d.Name.Text, []string{d.Definition()}})
	}
	for _, d := range m.Channels {
		l.Channels = append(l.Channels, Entry{joined(d.Names, ", "), []string{d.Carries.String()}})
	}
	for _, f := range m.Functions {
		l.Functions = append(l.Functions, Entry{head(f.Name, f.Params), []string{model.FormatExpr(f.Body, s)}})
	}
	for _, p := range m.Processes {
		l.Processes = append(l.Processes, Entry{head(p.Name, p.Params), []string{model.Format(p.Body, s)}})
	}
	for _, c := range m.Claims {
		pieces := []string{model.Format(c.Terms[0], s)}
		for _, step := range c.Steps() {
			if pieces = append(pieces, step.Relation.Format(s)); step.Formula != nil {
				pieces = append(pieces, model.FormatFormula(step.Formula, s))
			} else {
				pieces = append(pieces, model.Format(step.Right, s))
			}
		}
		l.Claims = append(l.Claims, Entry{c.Name.Text, pieces})
	}
	return l
}

func head(name model.Name, params []model.Name) string {
	return joined(append([]model.Name{name}, params...), " ")
}

func joined(names []model.Name, separator string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = name.Text
	}
	return strings.Join(texts, separator)
}

// Write prints a listing as a .thorn file.
func Write(w io.Writer, l *Listing) error {
	paths := slices.Clone(l.Imports)
	for _, g := range l.Graphs {
		if g.File != nil {
			paths = append(paths, *g.File)
		}
	}
	if i := slices.IndexFunc(paths, func(p Path) bool { return strings.ContainsAny(p.Text, "\"\n") }); i >= 0 {
		return fmt.Errorf("a .thorn file cannot name %q, which holds a quote or a line break; rename it", paths[i].Text)
	}
	out := &writer{Writer: bufio.NewWriter(w)}
	for _, path := range l.Imports {
		out.line(`import "` + path.Text + `"`)
	}
	for _, g := range l.Graphs {
		out.graph(g, l.Spelling)
	}
	out.gap = true
	out.list("values ", l.Values, "")
	out.list("variable ", l.Variables, "")
	out.section("type ", l.Types, " =")
	out.section("channel ", l.Channels, " :")
	out.section("function ", l.Functions, " =")
	out.section("process ", l.Processes, " =")
	out.section("claim ", l.Claims, ":")
	return out.Flush()
}

// A writer puts empty lines between kinds of declarations, and around long ones.
type writer struct {
	*bufio.Writer
	started, gap bool
}

func (w *writer) line(text string) {
	if w.started && w.gap {
		fmt.Fprintln(w)
	}
	w.started, w.gap = true, false
	fmt.Fprintln(w, text)
}

func (w *writer) list(before string, items []string, after string) {
	if len(items) == 0 {
		return
	}
	words := make([]string, len(items))
	for i, item := range items {
		if words[i] = item + ","; i == len(items)-1 {
			words[i] = item + after
		}
	}
	words[0] = before + words[0]
	w.line(wrapWords(words))
}

func (w *writer) graph(g *Graph, s model.Spelling) {
	switch start := "graph " + g.Name.Text + " = "; {
	case g.Undirected:
		w.line(start + `undirected "` + g.File.Text + `"`)
	case g.File != nil:
		w.line(start + `"` + g.File.Text + `"`)
	case g.Family != nil:
		w.line(start + g.Family.Format())
	default:
		walks := make([]string, len(g.Walks))
		for i, walk := range g.Walks {
			walks[i] = walk.Format(s)
		}
		w.list(start+"{", walks, "}")
	}
}

func (w *writer) section(keyword string, entries []Entry, sign string) {
	w.gap = true
	for _, e := range entries {
		w.declaration(keyword+e.Head+sign, e)
	}
}

func (w *writer) declaration(head string, e Entry) {
	if body := e.Line(); Fits(head, " ", body) {
		w.line(head + " " + body)
		return
	}
	w.gap = true
	w.line(wrapWords(strings.Fields(head)) + "\n" + e.Wrap(2))
	w.gap = true
}
