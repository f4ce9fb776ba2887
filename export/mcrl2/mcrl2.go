// Package mcrl2 writes processes and claims as mCRL2 specifications, with a
// script that compares them.
package mcrl2

import (
	"bufio"
	"errors"
	"io"

	"thornx/internal/explore/space"
	"thornx/model"
	"thornx/verify"
)

// A Specification is one process, or one side of a step, beside its observer.
// Its LTS is strongly bisimilar to that of [verify.ProcessLTS] or [verify.StepLTS].
type Specification struct {
	// name is the stem of the file names, and side is "left", "right" or empty.
	name, side string
	term       model.Term
	step       *model.Step
	plan       *space.Plan
	index      int
	reach      space.Reach
	names      *table
}

// A Comparison is the two sides of a step.
type Comparison struct{ Left, Right *Specification }

// Process returns the specification of a term that is valid in m. Its header
// expects it to be saved as name.mcrl2.
func Process(m *model.Model, name string, term model.Term, bounds verify.Bounds) (*Specification, error) {
	family, err := space.NewFamily(m, false, term)
	if err != nil {
		return nil, err
	}
	specs, err := specify(family, name, bounds)
	if err != nil {
		return nil, err
	}
	specs[0].term = term
	return specs[0], nil
}

// Step returns the specifications of a step that is valid in m. Their headers
// and the script expect them to be saved as name.left.mcrl2 and name.right.mcrl2.
func Step(m *model.Model, name string, step model.Step, bounds verify.Bounds) (*Comparison, error) {
	family, err := space.StepFamily(m, step)
	if err != nil {
		return nil, err
	}
	specs, err := specify(family, name, bounds)
	if err != nil {
		return nil, err
	}
	specs[0].side, specs[0].term, specs[0].step = "left", step.Left, &step
	specs[1].side, specs[1].term, specs[1].step = "right", step.Right, &step
	return &Comparison{specs[0], specs[1]}, nil
}

func specify(family *space.Family, name string, bounds verify.Bounds) ([]*Specification, error) {
	if err := bounds.Validate(); err != nil {
		return nil, err
	}
	plan, err := family.Plan(space.Bounds(bounds))
	if err != nil {
		return nil, err
	}
	names := newTable(plan.U.Spellings())
	var specs []*Specification
	for i, s := range plan.Systems {
		specs = append(specs, &Specification{name: name, plan: plan, index: i, reach: s.Reach(), names: names})
	}
	return specs, nil
}

func (s *Specification) system() *space.System { return s.plan.Systems[s.index] }

func (s *Specification) stem() string {
	if s.side == "" {
		return s.name
	}
	return s.name + "." + s.side
}

// FileName returns the name under which the specification expects to be saved.
func (s *Specification) FileName() string { return s.stem() + ".mcrl2" }

// Write writes the specification.
func (s *Specification) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	ids := s.names.scope()
	if s.system().Net != nil {
		newCounterWriter(out, s, ids).write()
	} else {
		newMobileWriter(out, s, ids).write()
	}
	return out.Flush()
}

// Label spells a label of [verify.Action] as mCRL2 does for this specification.
// The two differ where mCRL2 would reject a name.
func (s *Specification) Label(label string) string { return s.names.label(label) }

// Formula returns the witness of a result as a state formula of mCRL2, with the
// names that the specifications of its step have.
func Formula(m *model.Model, r verify.StepResult) (string, error) {
	if r.Witness == nil {
		return "", errors.New("the result has no witness")
	}
	family, err := space.StepFamily(m, r.Step)
	if err != nil {
		return "", err
	}
	p, err := family.Chosen(r.Assignment, r.Instance)
	if err != nil {
		return "", err
	}
	return r.Witness.Formula.MCF(newTable(p.U.Spellings()).label), nil
}
