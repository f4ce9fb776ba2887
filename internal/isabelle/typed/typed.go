// Package typed writes the part of a theory that has data, recursion or properties.
//
// It prints straight from the model, in upstream's plain processes with typed channels, as
// the authors of the calculus write their own protocols. A claim is about the constant
// family of such a process, in the system of package uniform.
//
// Upstream's constructs are overloaded, and do not tie the type of a channel to that of its
// values. A type that is left open would give a term about nothing. So each definition is
// written once for each choice of types at which it is used, and every binder has its type.
package typed

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// Plain returns the sorts of a claim of a valid model, or nil if it is one for this package.
func Plain(m *model.Model, c *model.Claim) *model.Sorts {
	if c.Formula != nil {
		return nil
	}
	// A process alone has no sorts if one of its parameters is data.
	sorts, err := m.Sorts(c.Terms...)
	if err != nil || sorts.Data || len(sorts.Recursive) > 0 ||
		slices.ContainsFunc(sorts.Free, func(name string) bool { return sorts.Of[name].Data }) {
		return nil
	}
	return sorts
}

// A Theory collects the declarations that some claims and processes need.
type Theory struct {
	model  *model.Model
	budget *budget.Budget
	*names
	// groups gives each recursive definition and function the members of its group.
	groups map[string][]string
	// units holds what is defined, by its name and types.
	units map[string]*unit
	// defined holds the functions and processes that have a unit.
	defined   map[request]bool
	datatypes map[string]*datatype
	// The sections, each with what is needed first.
	types, functions, processes []*thy.Page
	// These say which of the general definitions are used.
	chooses, observes, formulates bool
}

// New returns an empty theory beside the abbreviations and facts of base.
func New(m *model.Model, base *thy.Theory) *Theory {
	t := &Theory{
		model: m, budget: base.Budget, names: newNames(m, base), groups: map[string][]string{},
		units: map[string]*unit{}, defined: map[request]bool{}, datatypes: map[string]*datatype{},
	}
	for _, g := range m.ProcessGroups() {
		addGroup(t.groups, g, func(p *model.Process) string { return request{processKind, p.Name.Text}.String() })
	}
	for _, g := range m.FunctionGroups() {
		addGroup(t.groups, g, func(f *model.Function) string { return request{functionKind, f.Name.Text}.String() })
	}
	t.declareTypes()
	return t
}

func addGroup[D any](groups map[string][]string, g model.Group[D], key func(D) string) {
	if !g.Recursive {
		return
	}
	members := make([]string, len(g.Members))
	for i, d := range g.Members {
		members[i] = key(d)
		groups[members[i]] = members
	}
}

// Process defines p, unless something has needed it. It takes value for a type that is open.
func (t *Theory) Process(p *model.Process) error {
	if t.defined[request{processKind, p.Name.Text}] {
		return nil
	}
	instance, err := t.model.GenericProcess(p)
	if err == nil {
		t.alone(instance, &t.processes)
	}
	return err
}

// Function is [Theory.Process] for a function.
func (t *Theory) Function(f *model.Function) error {
	if t.defined[request{functionKind, f.Name.Text}] {
		return nil
	}
	instance, err := t.model.GenericFunction(f)
	if err == nil {
		t.alone(instance, &t.functions)
	}
	return err
}

func (t *Theory) alone(instance *model.Instance, section *[]*thy.Page) {
	if u := t.newSession().unit(instance); u.problem != "" {
		*section = append(*section, omission(requestOf(instance).text, u.problem))
	}
}

// A problem keeps something from being stated at all, unless it is empty.
type problem string

const (
	endless problem = "a type leads back to itself through a channel, which no type of HOL does"
	huge    problem = "one of its types is too large to write out"
)

// omission is the comment that stands in place of something that cannot be stated.
func omission(name string, why problem) *thy.Page {
	p := &thy.Page{}
	p.Comment(0, thy.Prose("%s is left out, since %v.", name, why))
	return p
}

// General returns the definitions that stand once in a theory. They need uniform.System if
// any claim is stated, and come before the user's, which could capture their variables.
func (t *Theory) General() (pages []*thy.Page) {
	if t.observes {
		pages = append(pages, inputs())
	}
	if t.formulates {
		pages = append(pages, formulas())
	}
	if t.chooses {
		pages = append(pages, choices())
	}
	return pages
}

// Sections returns the user's types, functions and processes.
func (t *Theory) Sections() (pages []*thy.Page) {
	for i, section := range [][]*thy.Page{t.types, t.functions, t.processes} {
		if len(section) > 0 {
			title := []string{"Types", "Functions", "Typed Processes"}[i]
			pages = append(append(pages, thy.Saying(`section \<open>`+title+`\<close>`)), section...)
		}
	}
	return pages
}

type (
	doc    = pretty.Doc
	phrase = thy.Phrase
)

var (
	text, cat, group, join = pretty.Text, pretty.Cat, pretty.Group, pretty.Join
	space, gap, nest       = pretty.Space, thy.Gap, thy.Nest
)
