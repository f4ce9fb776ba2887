// Package mcrl2 writes processes and claims as mCRL2 specifications, with a
// script that compares them.
package mcrl2

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"

	"thornx/internal/base/autfile"
	"thornx/internal/base/budget"
	"thornx/internal/explore/fit"
	"thornx/internal/explore/space"
	"thornx/model"
	"thornx/verify"
)

// A Specification is one process, or one side of a step, beside its observer.
type Specification struct {
	// name is the stem of the file names, and side is "left", "right" or empty.
	name, side string
	term       model.Term
	step       *model.Step
	plan       *fit.Result
	index      int
	names      *table
}

// A Comparison is the two sides of a step.
type Comparison struct{ Left, Right *Specification }

// Process returns the specification of a term that is valid in m. Its header
// expects it to be saved as name.mcrl2. Its LTS is strongly bisimilar to that of
// [verify.ProcessLTS] for the same bounds.
func Process(m *model.Model, name string, term model.Term, bounds verify.Bounds) (_ *Specification, err error) {
	b := budget.New(context.Background())
	defer b.End(&err)
	family, err := space.NewFamily(b, m, false, term)
	if err != nil {
		return nil, err
	}
	plan, err := planned(family, bounds)
	if err != nil {
		return nil, err
	}
	return process(&fit.Result{Plan: plan}, name, term), nil
}

// Step returns the specifications of a step that is valid in m. Their headers
// and the script expect them to be saved as name.left.mcrl2 and name.right.mcrl2.
// Their LTSs are strongly bisimilar to those of [verify.StepLTS] for the same bounds.
func Step(m *model.Model, name string, step model.Step, bounds verify.Bounds) (_ *Comparison, err error) {
	b := budget.New(context.Background())
	defer b.End(&err)
	family, err := space.StepFamily(b, m, step)
	if err != nil {
		return nil, err
	}
	plan, err := planned(family, bounds)
	if err != nil {
		return nil, err
	}
	return comparison(&fit.Result{Plan: plan, Questions: fit.Questions(step.Relation, fit.Evidence{})}, name, step), nil
}

func planned(family *space.Family, bounds verify.Bounds) (*space.Plan, error) {
	if err := bounds.Validate(); err != nil {
		return nil, err
	}
	return family.Plan(space.Bounds(bounds))
}

func process(plan *fit.Result, name string, term model.Term) *Specification {
	spec := specify(plan, name)[0]
	spec.term = term
	return spec
}

func comparison(plan *fit.Result, name string, step model.Step) *Comparison {
	specs := specify(plan, name)
	specs[0].side, specs[0].term, specs[0].step = "left", step.Left, &step
	specs[1].side, specs[1].term, specs[1].step = "right", step.Right, &step
	return &Comparison{specs[0], specs[1]}
}

func specify(plan *fit.Result, name string) (specs []*Specification) {
	names := newTable(plan.U.Spellings())
	for i := range plan.Systems {
		specs = append(specs, &Specification{name: name, plan: plan, index: i, names: names})
	}
	return specs
}

func (s *Specification) system() *space.System { return s.plan.Systems[s.index] }

func (s *Specification) reach() space.Reach { return s.plan.Reach(s.index) }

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

// WriteAut writes what lps2lts makes of the specification, up to strong bisimilarity and
// with the same labels, in the Aldebaran format. The silent label is spelt as given,
// which for mCRL2 is "tau". Of the options, only States and Progress count.
func (s *Specification) WriteAut(ctx context.Context, w io.Writer, silent string, opts verify.Options) error {
	limit := space.Limits{States: cmp.Or(opts.States, verify.DefaultLTSStates)}
	if opts.Progress != nil {
		limit.Progress = func(states int) { opts.Progress(verify.Progress{Depth: s.system().Observer.Depth, States: states}) }
	}
	stream, err := s.system().Stream(ctx, limit)
	if err != nil {
		return err
	}
	labels := []string{silent}
	for _, label := range stream.LTS.Labels[1:] {
		labels = append(labels, s.Label(label))
	}
	out := autfile.NewWriter(w, labels, 0, stream.Count, stream.LTS.States)
	for t := range stream.Transitions {
		if !out.Add(int32(t.From), int32(t.Label), int32(t.To)) {
			break
		}
	}
	return out.Flush()
}

// Observed lists the free channels that the observer uses, as the model spells them.
func (s *Specification) Observed() []string { return s.plan.U.Texts(s.system().Observer.Channels) }

// Label spells a label of [verify.Action] as mCRL2 does for this specification.
// The two differ where mCRL2 would reject a name.
func (s *Specification) Label(label string) string { return s.names.label(label) }

// Formula returns the witness of a result as a state formula of mCRL2, with the
// names that the specifications of its step have.
func Formula(m *model.Model, r verify.StepResult) (_ string, err error) {
	if r.Witness == nil {
		return "", errors.New("the result has no witness")
	}
	b := budget.New(context.Background())
	defer b.End(&err)
	family, err := space.StepFamily(b, m, r.Step)
	if err != nil {
		return "", err
	}
	p, err := family.Chosen(r.Assignment, r.Instance)
	if err != nil {
		return "", err
	}
	return r.Witness.Formula.MCF(newTable(p.U.Spellings()).label), nil
}
