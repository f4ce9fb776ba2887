// Package draw makes the figure that a user asks for, and renders it.
package draw

import (
	"context"
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/figure"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// Options say what an LTS figure of a model shows.
type Options struct {
	figure.Notation
	Labels figure.Labels
	Limits
	// Reduce is nil for no reduction.
	Reduce *lts.Equivalence
}

// Network draws the topology of the subject.
func Network(ctx context.Context, m *model.Model, s Subject, opts figure.NetworkOptions) (*figure.Figure, error) {
	terms, err := s.terms(m)
	if err != nil {
		return nil, err
	}
	f, err := figure.Network(ctx, m, terms, opts)
	if err != nil {
		return nil, err
	}
	s.noteStep(f, 0)
	return f, nil
}

// Transitions draws a window on the LTS of the subject, or of both its sides.
func Transitions(ctx context.Context, m *model.Model, s Subject, opts Options) (*figure.Figure, error) {
	terms, err := s.terms(m)
	if err != nil {
		return nil, err
	}
	if err := opts.checkChannels(m, terms); err != nil {
		return nil, err
	}
	if s.Claim != nil && s.Claim.Formula != nil {
		return opts.property(ctx, m, s)
	}
	if len(terms) == 2 {
		return opts.sides(ctx, m, s)
	}
	f, err := opts.single(ctx, m, terms[0], s.Claim)
	if err != nil {
		return nil, err
	}
	s.noteStep(f, 0)
	return f, nil
}

func (s Subject) noteStep(f *figure.Figure, index int) {
	if s.Claim != nil && s.Step == 0 && len(s.Claim.Relations) > 1 {
		f.Notes = append(f.Notes, figure.Note{Omission: figure.OtherSteps, Text: fmt.Sprintf("this is step %d of %d", index+1, len(s.Claim.Relations))})
	}
}

// single draws one term, with the types of the claim that it is a side of, if any.
func (o Options) single(ctx context.Context, m *model.Model, t model.Term, of *model.Claim) (*figure.Figure, error) {
	step := model.Step{Left: t, Relation: model.Strong, Chain: of}
	if o.Reduce != nil {
		// Set against itself, the term gets the classes that reduction needs.
		if step.Right = t; *o.Reduce != lts.Strong {
			step.Relation = model.Weak
		}
	}
	w, _, err := verify.StepWindows(ctx, m, step, o.window(1))
	if err != nil {
		return nil, err
	}
	return o.compose(ctx, []figure.View{{Window: w, Heading: []figure.Line{o.Term(t)}}}, step.Relation, false)
}

// property draws the process of a property, with any run against it in bold.
func (o Options) property(ctx context.Context, m *model.Model, s Subject) (*figure.Figure, error) {
	result, _, err := judge(ctx, m, s, checkWork)
	if err != nil {
		return nil, err
	}
	if result.Witness == nil {
		return o.single(ctx, m, result.Step.Left, nil)
	}
	window := o.window(1)
	if window.Witness = result.Witness; window.Fit {
		window.Inputs = 1
	}
	w, _, err := verify.StepWindows(ctx, m, result.Step, window)
	if err != nil {
		return nil, err
	}
	f, err := o.compose(ctx, []figure.View{{Window: w, Heading: []figure.Line{o.Term(result.Step.Left)}}}, model.Weak, false)
	if err == nil {
		f.Caption = append([]figure.Line{o.PropertyKey(result, "The run in bold")}, f.Caption...)
	}
	return f, err
}

func (o Options) sides(ctx context.Context, m *model.Model, s Subject) (*figure.Figure, error) {
	result, index, err := judge(ctx, m, s, checkWork)
	if err != nil {
		return nil, err
	}
	step := result.Step
	window := o.window(2)
	window.Witness, window.NoClasses = result.Witness, result.Witness != nil && o.Reduce == nil
	if window.Fit && window.Witness != nil {
		// The story brings its own states, and more would only hide it.
		window.Inputs = 1
	}
	left, right, err := verify.StepWindows(ctx, m, step, window)
	if err != nil {
		return nil, err
	}
	views := []figure.View{
		{Window: left, Heading: []figure.Line{o.Term(step.Left)}},
		{Window: right, Heading: []figure.Line{o.Term(step.Right)}},
	}
	f, err := o.compose(ctx, views, step.Relation, result.Witness == nil)
	if err != nil {
		return nil, err
	}
	if result.Witness != nil {
		f.Caption = append(o.WitnessKey(result), f.Caption...)
	} else {
		f.Caption = append([]figure.Line{o.RelatedKey(result, left.ClassDepth)}, f.Caption...)
	}
	s.noteStep(f, index)
	return f, nil
}

// checkWork limits the search for a witness that a brief check did not find to a few
// seconds. It is on the clock of a budget, so that a figure is the same on every machine.
const checkWork = 1 << 26

// judge checks the open steps of a claim, and returns the first that has a
// witness, or else the first. A limit of 0 on work is none.
func judge(ctx context.Context, m *model.Model, s Subject, work int) (verify.StepResult, int, error) {
	claim := *s.Claim
	if s.Step > 0 && claim.Formula == nil {
		claim = *s.Claim.Steps()[s.Step-1].Claim()
		claim.Name = s.Claim.Name
	}
	result, err := verify.Check(ctx, m, &claim, verify.Options{Brief: true})
	if err == nil && result.Verdict != verify.Proved && result.Verdict != verify.Refuted {
		result, err = verify.Check(budget.LimitWork(ctx, work), m, &claim, verify.Options{})
	}
	if err != nil {
		return verify.StepResult{}, 0, err
	}
	index := max(0, slices.IndexFunc(result.Steps, func(r verify.StepResult) bool { return r.Witness != nil }))
	return result.Steps[index], index, nil
}

// compose reduces the views if asked to, and draws them. Their classes are
// those of the given relation.
func (o Options) compose(ctx context.Context, views []figure.View, classes model.Relation, related bool) (*figure.Figure, error) {
	opts := figure.WindowOptions{Notation: o.Notation, Labels: o.Labels, Related: related}
	if o.Reduce == nil {
		return figure.Windows(views, opts), nil
	}
	// Weak classes are too coarse to vouch for a strong reduction.
	depth := views[0].ClassDepth
	if classes.IsWeak() && *o.Reduce == lts.Strong {
		depth = 0
	}
	before, after, cut := 0, 0, false
	for i, v := range views {
		reduced, err := reduce(ctx, v.Window, *o.Reduce, depth > 0)
		if err != nil {
			return nil, err
		}
		before, after = before+len(v.States), after+len(reduced.States)
		cut = cut || slices.ContainsFunc(v.States, func(s verify.WindowState) bool { return s.Cut })
		views[i].Window = reduced
	}
	f := figure.Windows(views, opts)
	f.Caption = append(f.Caption, figure.ReducedKey(*o.Reduce, before, after, depth, cut))
	return f, nil
}
