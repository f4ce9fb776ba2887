package isabelle

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/typed"
	"thornx/internal/isabelle/uniform"
	"thornx/model"
)

// A file holds what the claims of one theory share.
type file struct {
	budget     *budget.Budget
	model      *model.Model
	opts       Options
	calculator *calculation.Calculator
	// asserted holds the lemmas so far that are about upstream's transitions, and uniformly the others.
	asserted, uniformly bisimilarities
	// These say which notions the lemmas use.
	refines, inspects, refinesUniformly bool
}

// bisimilarities holds the lemmas that state one, by the text of their sides.
type bisimilarities map[[2]string]citation

// A citation is a fact that states a bisimilarity.
type citation struct {
	fact     string
	relation model.Relation
}

func sides(c *model.Claim) [2]string {
	return [2]string{model.Format(c.Terms[0], model.ASCII), model.Format(c.Terms[1], model.ASCII)}
}

func (b bisimilarities) add(c *model.Claim, ident string) {
	if r := c.Relations[0]; len(c.Relations) == 1 && (r == model.Strong || r == model.Weak) {
		key := sides(c)
		b[[2]string{key[1], key[0]}] = citation{ident + " [symmetric]", r}
		b[key] = citation{ident, r}
	}
}

// source returns the fact from which a claim follows if that is one refinement. Its fact is empty if there is none.
func (b bisimilarities) source(c *model.Claim) citation {
	if !slices.Equal(c.Relations, []model.Relation{model.Refines}) {
		return citation{}
	}
	return b[sides(c)]
}

// definitions returns what upstream lacks and the lemmas need.
func (f *file) definitions() (pages []*thy.Page) {
	if f.inspects {
		pages = append(pages, uniform.System())
	}
	if f.refines || f.refinesUniformly {
		pages = append(pages, coinduction.Traces())
	}
	if f.refines {
		pages = append(pages, coinduction.Refinement())
	}
	if f.refinesUniformly {
		pages = append(pages, uniform.Refinement())
	}
	return pages
}

// pages returns all that stands between the header of the theory and its end.
func (f *file) pages() ([]*thy.Page, error) {
	m, all := f.model, selection{f.opts.Claims, f.opts.Processes}
	var functions []*model.Function
	if all.claims == nil && all.processes == nil {
		all, functions = selection{m.Claims, m.Processes}, m.Functions
	}
	f.budget.Poll()
	if err := all.validate(m); err != nil {
		return nil, err
	}
	plain, withData, sorts := all.split(f.budget, m)
	hasData := len(withData.claims)+len(withData.processes)+len(functions) > 0 || len(m.Types) > 0 && f.opts.Claims == nil
	var reserved []string
	if hasData {
		reserved = typed.Reserved(m)
	}
	families, err := thy.NewTheory(f.budget, m, plain.claims, sorts, plain.processes, reserved...)
	if err != nil {
		return nil, err
	}
	lemmas := map[*model.Claim]*thy.Page{}
	var general, definitions []*thy.Page
	if len(families.Needed) > 0 {
		definitions = append(definitions, thy.Saying(`section \<open>Processes\<close>`))
	}
	for _, d := range families.Needed {
		definitions = append(definitions, families.Abbreviation(d))
	}
	if hasData {
		t := typed.New(m, families)
		if err := f.writeTyped(t, withData, functions, lemmas); err != nil {
			return nil, err
		}
		// These follow the abbreviations, whose variables they could capture.
		general, definitions = t.General(), append(definitions, t.Sections()...)
	}
	for _, l := range families.Lemmas {
		lemmas[l.Claim] = &thy.Page{}
		(&claim{l, f, f.findings(l.Claim)}).write(lemmas[l.Claim])
	}
	pages := slices.Concat(f.definitions(), general, definitions)
	if len(all.claims) > 0 {
		pages = append(pages, thy.Saying(`section \<open>Claims\<close>`))
	}
	for _, c := range all.claims {
		pages = append(pages, lemmas[c])
	}
	return pages, nil
}

func (f *file) findings(c *model.Claim) findings { return findings{c, f.opts.Results[c.Name.Text]} }
