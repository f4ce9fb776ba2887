package isabelle

import (
	"slices"

	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/typed"
	"thornx/internal/isabelle/uniform"
	"thornx/model"
)

// A file holds what the claims of one theory share.
type file struct {
	model      *model.Model
	opts       Options
	calculator *calculation.Calculator
	// asserted lists the lemmas so far that hold of upstream's transitions, and uniformly the others.
	asserted  []*thy.Lemma
	uniformly []citable
	// These say which notions the lemmas use.
	refines, inspects, refinesUniformly bool
}

// A citable is a claim whose lemma is asserted.
type citable struct {
	claim *model.Claim
	ident string
}

// source returns an earlier bisimilarity over the uniform system from which a refinement follows, or "".
func (f *file) source(c *model.Claim) string {
	if !slices.Equal(c.Relations, []model.Relation{model.Refines}) {
		return ""
	}
	for _, earlier := range f.uniformly {
		if _, _, ok := relates(earlier.claim, c, 0); ok {
			return earlier.ident
		}
	}
	return ""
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
	if err := all.validate(m); err != nil {
		return nil, err
	}
	plain, withData := all.split(m)
	hasData := len(withData.claims)+len(withData.processes)+len(functions) > 0 || len(m.Types) > 0 && f.opts.Claims == nil
	var reserved []string
	if hasData {
		reserved = typed.Reserved(m)
	}
	families, err := thy.NewTheory(m, plain.claims, plain.processes, reserved...)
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
