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
	"thornx/internal/explore/assign"
	"thornx/internal/explore/fit"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/mcrl2/typed"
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
	// typed is nil unless the plan has data.
	typed *typed.Specification
}

// A Comparison is the two sides of a step. A property has no Right.
type Comparison struct{ Left, Right *Specification }

// Process returns the specification of a term that is valid in m. Its header
// expects it to be saved as name.mcrl2. Its LTS is strongly bisimilar to that of
// [verify.ProcessLTS] for the same bounds, or weakly if the term is recursive.
func Process(m *model.Model, name string, term model.Term, bounds verify.Bounds) (*Specification, error) {
	return process(context.Background(), m, name, term, bounds, fit.Given)
}

// Step returns the specifications of a step that is valid in m. Their headers
// and the script expect them to be saved as name.left.mcrl2 and name.right.mcrl2.
// Their LTSs are strongly bisimilar to those of [verify.StepLTS] for the same bounds.
// With data and a weak relation they are weakly bisimilar, as long as no cap is reached.
func Step(m *model.Model, name string, step model.Step, bounds verify.Bounds) (*Comparison, error) {
	return comparison(context.Background(), m, name, step, fit.Evidence{}, bounds, fit.Given)
}

// A planner is [fit.Given] or [fit.Plan].
type planner func(context.Context, fit.Subject, plan.Bounds) (*fit.Result, error)

func process(ctx context.Context, m *model.Model, name string, term model.Term, bounds verify.Bounds, plan planner) (_ *Specification, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	s := &subject{claim: &model.Claim{Terms: []model.Term{term}}}
	if s.Subject, err = fit.Process(b, m, term); err != nil {
		return nil, err
	}
	specs, err := s.specify(ctx, name, nil, bounds, plan)
	if err != nil {
		return nil, err
	}
	return specs[0], nil
}

func comparison(ctx context.Context, m *model.Model, name string, step model.Step, evidence fit.Evidence, bounds verify.Bounds, plan planner) (_ *Comparison, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	s, err := stepSubject(b, m, step)
	if err != nil {
		return nil, err
	}
	s.Evidence = evidence
	specs, err := s.specify(ctx, name, &step, bounds, plan)
	if err != nil {
		return nil, err
	}
	specs = append(specs, nil)
	return &Comparison{specs[0], specs[1]}, nil
}

func (s *subject) specify(ctx context.Context, name string, step *model.Step, bounds verify.Bounds, planner planner) (specs []*Specification, err error) {
	if err := bounds.Validate(); err != nil {
		return nil, err
	}
	plan, err := planner(ctx, s.Subject, plan.Bounds(bounds))
	if err != nil {
		return nil, err
	}
	names := newTable(plan.U.Spellings())
	for i, term := range s.claim.Terms {
		spec := &Specification{name: name, term: term, step: step, plan: plan, index: i, names: names}
		if specs = append(specs, spec); step != nil {
			spec.side = []string{"left", "right"}[i]
		}
		if plan.Data != nil {
			err = errors.Join(err, spec.addData(s))
		}
	}
	return specs, err
}

func (s *Specification) system() *system.System { return s.plan.Systems[s.index] }

func (s *Specification) reach() stategraph.Reach { return s.plan.Reach(s.index) }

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
	switch {
	case s.typed != nil:
		s.writeData(out)
	case s.system().Net != nil:
		newCounterWriter(out, s, s.names.scope()).write()
	default:
		newMobileWriter(out, s, s.names.scope()).write()
	}
	return out.Flush()
}

// WriteAut writes what lps2lts makes of the specification, up to strong bisimilarity and
// with the same labels, in the Aldebaran format. The silent label is spelt as given,
// which for mCRL2 is "tau". Of the options, only States and Progress count.
//
// With data, values are spelt as in the model, and [Specification.WriteRespeltAut] has the spelling
// of mCRL2. Where silent moves are not counted, the two are then only weakly bisimilar.
func (s *Specification) WriteAut(ctx context.Context, w io.Writer, silent string, opts verify.Options) error {
	return s.writeAut(ctx, w, silent, opts, s.typed == nil)
}

// WriteRespeltAut is [Specification.WriteAut] with each label as [Specification.Label] spells it.
func (s *Specification) WriteRespeltAut(ctx context.Context, w io.Writer, silent string, opts verify.Options) error {
	return s.writeAut(ctx, w, silent, opts, true)
}

func (s *Specification) writeAut(ctx context.Context, w io.Writer, silent string, opts verify.Options, respelt bool) (err error) {
	defer budget.New(ctx).End(&err)
	limit := stategraph.Limits{States: cmp.Or(opts.States, verify.DefaultLTSStates)}
	if opts.Progress != nil {
		limit.Progress = func(states int) { opts.Progress(verify.Progress{Depth: s.system().Observer.Depth, States: states}) }
	}
	stream, err := s.plan.Stream(ctx, s.index, limit)
	if err != nil {
		return err
	}
	labels := []string{silent}
	for _, label := range stream.LTS.Labels[1:] {
		if respelt {
			label = s.Label(label)
		}
		labels = append(labels, label)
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
// The two differ where mCRL2 would reject a name, and in how data is written.
func (s *Specification) Label(label string) string {
	if s.typed != nil {
		return s.typed.Label(label)
	}
	return s.names.label(label)
}

// Formula returns the witness of a result as a state formula of mCRL2, with the
// names that the specifications of its step have.
func Formula(m *model.Model, r verify.StepResult) (_ string, err error) {
	if r.Witness == nil {
		return "", errors.New("the result has no witness")
	}
	b := budget.New(context.Background())
	defer b.End(&err)
	s, err := stepSubject(b, m, r.Step)
	if err != nil {
		return "", err
	}
	p, err := assign.Chosen(s.Family, r.Assignment, r.Instance)
	if err != nil {
		return "", err
	}
	action := newTable(p.U.Spellings()).label
	if s.HasData(p) {
		if action, err = typed.Actions(s.source(p, nil)); err != nil {
			return "", err
		}
	}
	return r.Witness.Formula.MCF(action), nil
}
