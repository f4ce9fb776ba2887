package load

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"thornx/internal/lang/read"
	"thornx/internal/lang/syntax"
	"thornx/internal/lang/yamlform"
	"thornx/model"
)

// Writers holds a writer for each format that models can be written in.
var Writers = map[Format]func(io.Writer, *syntax.Listing) error{Thorn: syntax.Write, YAML: yamlform.Write, JSON: yamlform.WriteJSON}

// A HiddenGraphError says that a replaced graph is declared by an import, so the
// compact form cannot show the replacement.
type HiddenGraphError struct{ Graph string }

func (e *HiddenGraphError) Error() string {
	return fmt.Sprintf("an import declares the graph %s, so the compact form cannot replace it", e.Graph)
}

// Expanded lists the selection with imports, graphs and indices written out.
func (in *Input) Expanded(s model.Spelling) (*syntax.Listing, error) {
	return syntax.ListModel(in.Selection(), s)
}

// Compact lists the selection as it was written. Paths are made to lead from the
// file output or, if that is "", from the model's own.
func (in *Input) Compact(s model.Spelling, output string) (*syntax.Listing, error) {
	if in.given != nil || in.written == nil {
		return in.Expanded(s)
	}
	f := &syntax.File{}
	for _, part := range in.written {
		f.Imports, f.Graphs = append(f.Imports, part.Imports...), append(f.Graphs, part.Graphs...)
		f.Values, f.Variables = append(f.Values, part.Values...), append(f.Variables, part.Variables...)
		f.Processes, f.Claims = append(f.Processes, part.Processes...), append(f.Claims, part.Claims...)
		f.Types, f.Channels = append(f.Types, part.Types...), append(f.Channels, part.Channels...)
		f.Functions, f.Data = append(f.Functions, part.Functions...), f.Data || part.Data
	}
	if in.narrowed {
		in.prune(f)
	}
	if output == "" {
		output = in.path
	}
	for i, path := range f.Imports {
		f.Imports[i] = read.Rebase(path, output)
	}
	hidden := maps.Clone(in.replaced)
	for i, g := range f.Graphs {
		shown := *g
		if other, ok := hidden[g.Name.Text]; ok {
			shown, shown.Name = *other, g.Name
			delete(hidden, g.Name.Text)
		}
		if f.Graphs[i] = &shown; shown.File != nil {
			shown.File = new(read.Rebase(*shown.File, output))
		}
	}
	if len(hidden) > 0 {
		return nil, &HiddenGraphError{slices.Min(slices.Collect(maps.Keys(hidden)))}
	}
	return f.List(in.Selection(), s), nil
}

// prune keeps the selected claims, and the definitions that the selection uses.
func (in *Input) prune(f *syntax.File) {
	claims := map[string]bool{}
	for _, c := range in.Claims {
		claims[c.Name.Text] = true
	}
	f.Claims = keep(f.Claims, func(c *syntax.Claim) string { return c.Name.Text }, claims)
	// Another graph may take another branch, so calls count as they are written.
	// An instance has the place of its definition.
	selected := map[model.Pos]bool{}
	for _, p := range in.Selection().Processes {
		selected[p.Name.Pos] = true
	}
	used, bodies := map[string]bool{}, map[string]syntax.Term{}
	var pending []syntax.Term
	for _, p := range f.Processes {
		if bodies[p.Name.Text] = p.Body; selected[p.Name.Pos] {
			pending = append(pending, &syntax.Call{Name: syntax.Name{Name: p.Name}})
		}
	}
	for _, c := range f.Claims {
		pending = append(pending, c.Terms...)
	}
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], syntax.Subterms(t)...)
		if call, ok := t.(*syntax.Call); ok && !used[call.Name.Text] {
			used[call.Name.Text] = true
			pending = append(pending, bodies[call.Name.Text])
		}
	}
	f.Processes = keep(f.Processes, func(p *syntax.Process) string { return p.Name.Text }, used)
}
