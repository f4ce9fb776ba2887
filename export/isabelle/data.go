package isabelle

import (
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/typed"
	"thornx/model"
)

// A selection is some claims and processes.
type selection struct {
	claims    []*model.Claim
	processes []*model.Process
}

func (s selection) validate(m *model.Model) error {
	selected := *m
	selected.Claims = s.claims
	if err := selected.Validate(); err != nil {
		return err
	}
	for _, p := range s.processes {
		if m.Process(p.Name.Text) == nil {
			return fmt.Errorf("the model has no process %s", p.Name.Text)
		}
	}
	return nil
}

// split parts what is written with families from what needs typed processes. A process that
// something else in the selection calls is written as its callers need it. The sorts are those of the plain claims.
func (s selection) split(b *budget.Budget, m *model.Model) (plain, withData selection, sorts []*model.Sorts) {
	called, selected := thy.Reached{}, map[*model.Process]bool{}
	for _, c := range s.claims {
		b.Poll()
		called.Add(m, c.Terms...)
		if of := typed.Plain(m, c); of == nil {
			withData.claims = append(withData.claims, c)
		} else {
			plain.claims, sorts = append(plain.claims, c), append(sorts, of)
		}
	}
	for _, p := range s.processes {
		selected[m.Process(p.Name.Text)] = true
	}
	for _, g := range slices.Backward(m.ProcessGroups()) {
		for _, p := range g.Members {
			if !selected[p] || called[p] {
				continue
			}
			b.Poll()
			call := m.Call(p)
			if called.Add(m, call); typed.Plain(m, &model.Claim{Terms: []model.Term{call}}) == nil {
				withData.processes = append(withData.processes, p)
			} else {
				plain.processes = append(plain.processes, p)
			}
		}
	}
	slices.Reverse(withData.processes)
	return plain, withData, sorts
}

// writeTyped adds the lemma of each claim, and defines the processes and functions.
func (f *file) writeTyped(t *typed.Theory, s selection, functions []*model.Function, lemmas map[*model.Claim]*thy.Page) (err error) {
	for _, c := range s.claims {
		if lemmas[c], err = f.typedLemma(t, f.findings(c)); err != nil {
			return err
		}
	}
	for _, p := range s.processes {
		if err := t.Process(p); err != nil {
			return err
		}
	}
	for _, function := range functions {
		if err := t.Function(function); err != nil {
			return err
		}
	}
	// A lemma without data has no set of inputs in common with these, and may stand before them.
	clear(f.uniformly)
	return nil
}

// typedLemma states a claim with data or a property. No law of upstream is about the uniform
// system, so the proof of one that holds is a gap.
func (f *file) typedLemma(t *typed.Theory, c findings) (*thy.Page, error) {
	f.budget.Poll()
	s, err := t.State(c.of)
	if err != nil {
		return nil, err
	}
	if s.Omission != nil {
		return s.Omission, nil
	}
	f.inspects, f.refinesUniformly = true, f.refinesUniformly || c.isRefinement()
	p := &thy.Page{}
	p.Comment(0, thy.Prose("Stated for uniform inputs of the right types."))
	p.Include(0, s.Head)
	if c.allProved() && s.Obstacle == "" {
		c.writeOpen(p, func(i int) *doc { return s.Steps[i] }, f.uniformly.source(c.of).fact)
		f.uniformly.add(c.of, s.Ident)
	} else {
		p.Line(1, text("shows"), thy.Propositions(s.Steps...))
		c.abandon(p, s.Obstacle)
	}
	return p, nil
}
