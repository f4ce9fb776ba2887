package fit

import (
	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
	"thornx/model"
)

// A Subject is a process, or the sides of a step, with what is known of them.
type Subject struct {
	Family *space.Family
	// Relation means nothing for a process, and only a property has a Formula.
	Relation model.Relation
	Formula  model.Formula
	Evidence
}

// Process returns the subject for a lone term. Its observer counts silent moves, unless
// the term is recursive: the steps that recursion takes are not to be seen.
func Process(b *budget.Budget, m *model.Model, term model.Term) (Subject, error) {
	sorts, err := m.Sorts(term)
	if err != nil {
		return Subject{}, err
	}
	family, err := space.NewFamily(b, m, len(sorts.Recursive) > 0, term)
	return Subject{Family: family}, err
}

// Step returns the subject for a step.
func Step(b *budget.Budget, m *model.Model, step model.Step) (Subject, error) {
	family, err := space.StepFamily(b, m, step)
	return Subject{Family: family, Relation: step.Relation, Formula: step.Formula}, err
}

// HasData reports whether a problem of the subject takes a specification with data. So does
// any property, since only that form can mark where it is cut.
func (s Subject) HasData(p *space.Problem) bool { return p.U.HasData() || s.Formula != nil }
