package mcrl2

import (
	"context"
	"fmt"
	"strings"

	"thornx/internal/base/budget"
	"thornx/internal/base/english"
	"thornx/internal/base/label"
	"thornx/internal/explore/fit"
	"thornx/internal/explore/system"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// FitProcess is like [Process], but unless bounds has a depth, the observer gives up
// channels and then depth until mCRL2 can be expected to finish in seconds.
// [Specification.Notes] tells of that. Channels to observe that the term lacks are passed over.
func FitProcess(ctx context.Context, m *model.Model, name string, term model.Term, bounds verify.Bounds) (*Specification, error) {
	return process(ctx, m, name, term, bounds, fit.Plan)
}

// FitStep is like [FitProcess] for the step of a result of [verify.Check], which
// may have no evidence. The result gives the instance, and a witness gives the
// bounds that are left at zero. A cap is chosen to agree with the evidence.
func FitStep(ctx context.Context, m *model.Model, name string, checked verify.StepResult, bounds verify.Bounds) (*Comparison, error) {
	if bounds.Assignment == nil && len(bounds.Instance) == 0 {
		bounds.Assignment = checked.Assignment
	}
	evidence := fit.Evidence{Related: checked.Proof != nil}
	if w := checked.Witness; w != nil {
		evidence.Witness, evidence.Differ, evidence.Inputs = w.Formula, true, map[string]bool{}
		if evidence.Rest = w.Fails; w.Side == verify.Right {
			evidence.Side = 1
		}
		for _, text := range labels(w.Formula, map[*lts.Formula]bool{}, nil) {
			if a := w.Action(text); a.Kind != verify.Silent {
				evidence.Names = append(append(evidence.Names, a.Channel), label.Parse(a.Value).Words()...)
				evidence.Inputs[a.Value] = evidence.Inputs[a.Value] || a.Kind == verify.Receiving
			}
		}
	}
	return comparison(ctx, m, name, checked.Step, evidence, bounds, fit.Plan)
}

// labels appends the labels of a formula, whose parts may be shared.
func labels(f *lts.Formula, seen map[*lts.Formula]bool, found []string) []string {
	if seen[f] {
		return found
	}
	if seen[f] = true; f.Op != lts.And && f.Op != lts.Not {
		found = append(found, f.Label)
	}
	for _, arg := range f.Args {
		found = labels(arg, seen, found)
	}
	return found
}

// Notes returns what a user should be told: that the observer differs from the
// default or, for one who means to run the tools, that they may never finish.
// The two sides of a step have the same notes.
func (s *Specification) Notes(ctx context.Context, forTools bool) (notes []string, err error) {
	defer budget.New(ctx).End(&err)
	if s.plan.Origin != fit.AsGiven {
		notes = append(notes, s.scope()+": "+origins[s.plan.Origin])
	}
	if s.plan.Origin == fit.AsGiven && s.plan.Choice.Channels != nil && len(s.plan.Choice.Channels) == 0 {
		notes = append(notes, "it has none of the channels to observe, so nothing but silent moves can happen")
	}
	if !forTools {
		return notes, nil
	}
	hopeless, err := s.plan.Hopeless(ctx)
	if hopeless {
		notes = append(notes, s.scope()+": mCRL2 will probably need minutes for this, or far longer")
	}
	return notes, err
}

// Cut says why the LTS may lack moves that the process has. It is empty if there is no such reason.
func (s *Specification) Cut() string {
	var reasons []string
	if depth := s.system().Observer.Depth; depth != system.Unbounded {
		reasons = append(reasons, "the observer stops after "+english.Count(depth, "action"))
	}
	if s.plan.Choice.Channels != nil {
		reasons = append(reasons, "the observer leaves out some channels")
	}
	if s.typed != nil && s.plan.Data.Inputs != nil {
		reasons = append(reasons, "it follows a witness")
	}
	if s.capped() {
		reasons = append(reasons, "a cap is in use")
	}
	return strings.Join(reasons, ", and ")
}

var origins = map[fit.Origin]string{
	fit.FromWitness: "taken from the witness of a difference",
	fit.Narrowed:    "narrowed so that mCRL2 finishes in seconds",
}

// scope says in one line what the observer does.
func (s *Specification) scope() string {
	o, depth := s.system().Observer, "every depth"
	if o.Depth != system.Unbounded {
		depth = fmt.Sprintf("depth %d", o.Depth)
	}
	parts := []string{depth, "all channels", "no values"}
	if s.plan.Choice.Channels != nil {
		parts[1] = "channels " + s.channels()
	}
	if len(o.Values) > 0 {
		parts[2] = "values " + listing(s.identifiers(o.Values))
	}
	parts = append(parts, s.inputs()...)
	if equations := s.instance(); equations != "" {
		parts = append(parts, "where "+brief(equations))
	}
	return strings.Join(parts, "; ")
}

// channels lists the channels of an observer that does not use all.
func (s *Specification) channels() string {
	names := s.identifiers(s.plan.Choice.Channels)
	if len(names) == 0 {
		return "none"
	}
	return fmt.Sprintf("%s (%d of %d)", strings.Join(names, ", "), len(names), len(s.plan.Channels))
}

// listing joins as many items as fill about three lines, and counts the others.
func listing(items []string) string {
	length := 0
	for i, item := range items {
		if length += len(item) + len(", "); length > 3*width && i > 0 && i < len(items)-1 {
			return strings.Join(items[:i], ", ") + " and " + english.Count(len(items)-i, "other")
		}
	}
	return strings.Join(items, ", ")
}
