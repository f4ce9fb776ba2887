// Package report presents verdicts: as a table, as JSON, and in words.
package report

import (
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/prove/laws/law"
	"thornx/model"
	"thornx/verify"
)

// Skipped is the verdict on a lemma that cannot be read as a claim.
const Skipped verify.Verdict = "skipped"

// An Entry is a claim, a lemma, or a step in the proof of a lemma.
type Entry struct {
	Name string
	Pos  model.Pos
	// Claim is nil if the entry is skipped, and Reason then says why.
	Claim  *model.Claim
	Reason string
	Result *verify.Result
	// Lemma says that the entry comes from a theory, and Sorry that its proof has a gap.
	Lemma, Sorry bool
	// Caveat says why sides that are bisimilar here may not be so in Isabelle.
	Caveat string
	Steps  []*Entry
	// model, unless nil, gives a run the names of parameters.
	model *model.Model
	// calculations has one or nil for each step of the claim, after [Calculate].
	calculations []*law.Calculation
}

// Verdict returns the verdict on the entry itself.
func (e *Entry) Verdict() verify.Verdict {
	if e.Result == nil {
		return Skipped
	}
	return e.Result.Verdict
}

// caveat returns the entry's caveat, unless a witness shows the sides to differ anyway.
func (e *Entry) caveat() string {
	if e.Result == nil || e.Result.Steps[e.Result.Decisive()].Witness != nil {
		return ""
	}
	return e.Caveat
}

// Notes returns the warnings about parts of a property that can never match.
func (e *Entry) Notes() []string {
	if e.Result == nil {
		return nil
	}
	return e.Result.Steps[0].Notes
}

// Flatten lists entries, each followed by the steps of its proof.
func Flatten(entries []*Entry) (all []*Entry) {
	for _, e := range entries {
		all = append(append(all, e), Flatten(e.Steps)...)
	}
	return all
}

// Any reports whether an entry, or a step of one, has the verdict.
func Any(entries []*Entry, v verify.Verdict) bool {
	return slices.ContainsFunc(Flatten(entries), func(e *Entry) bool { return e.Verdict() == v })
}

// Grounds says in one line what a verdict rests on.
func Grounds(r verify.StepResult) string {
	var text string
	switch {
	case r.Witness != nil && r.Step.Relation.IsProperty():
		text = violation(r) + where(r.Witness.Truths)
	case r.Proof != nil && r.Verdict == verify.Refuted && r.Step.Relation.IsProperty():
		text = "the formula holds, " + method(r.Method)
	case r.Witness != nil:
		text = "only the " + string(r.Witness.Side) + " side " + shorten(ability(r.Witness), 80) + where(r.Witness.Truths)
	case r.Proof != nil && r.Verdict == verify.Refuted && r.Step.Relation.IsRefinement():
		text = "the right side has every trace of the left, " + method(r.Method)
	case r.Proof != nil && r.Verdict == verify.Refuted:
		text = "the sides are bisimilar, " + method(r.Method)
	case r.Proof != nil:
		text = method(r.Method)
	case r.Verdict == verify.Bounded && r.InstancesProved:
		text = fmt.Sprintf("each of the %d instances tried is proved", len(r.Instances))
		if r.Reason != "" {
			text += "; " + Reason(r)
		}
	case r.Verdict == verify.Bounded:
		text = fmt.Sprintf("no difference to depth %d", r.Depth)
		if r.Step.Relation.IsProperty() {
			text = fmt.Sprintf("no violation to depth %d", r.Depth)
		}
		if len(r.Values) > 0 {
			text += " with " + shorten(strings.Join(r.Values, ", "), 40)
		} else if slices.Contains(r.Limits, verify.ValuesLimit) {
			text += " with no values to send"
		}
		text += samples(r.Samples)
		if len(r.Instances) > 0 {
			text += fmt.Sprintf(" in %d instances", len(r.Instances))
		}
		if r.Reason != "" {
			text += "; " + Reason(r)
		}
	default:
		text = Reason(r)
	}
	text += statesSeen(r)
	if r.Verdict == verify.Proved && len(r.Instances) > 1 {
		return text + fmt.Sprintf(", in the first of the %d cases of the predicates; each has its proof", len(r.Instances))
	}
	if len(r.Instance) > 0 {
		text += ", for " + strings.Join(r.Instance, " and ")
	}
	return text
}

// samples says what the observer sent, where that was not all.
func samples(all []verify.Sample) (text string) {
	for _, s := range all[:min(len(all), 2)] {
		on := "on "
		if s.Traded {
			on = "on channels from "
		}
		text += ", " + on + s.Channel + " only " + shorten(strings.Join(s.Values, ", "), 60)
	}
	if len(all) > 2 {
		text += ", and likewise on others"
	}
	return text
}

// statesSeen says how far the search behind an open verdict got.
func statesSeen(r verify.StepResult) string {
	switch {
	case r.States == 0 || r.Proof != nil || r.Witness != nil:
		return ""
	case r.Growing:
		return " (" + english.Count(r.States, "state") + " seen, and still growing)"
	}
	return " (" + english.Count(r.States, "state") + " seen)"
}

// where says which predicates hold of the values in a witness.
func where(truths []verify.Truth) string {
	var facts []string
	for _, t := range truths {
		verb := " holds"
		if !t.Holds {
			verb = " does not hold"
		}
		facts = append(facts, t.Predicate+" "+t.Value+verb)
	}
	if facts == nil {
		return ""
	}
	return ", where " + strings.Join(facts, " and ")
}

// flags has the flag that sets each limit.
var flags = map[verify.Limit]string{
	verify.DepthLimit: "--depth", verify.ValuesLimit: "--values", verify.CapLimit: "--cap",
	verify.StatesLimit: "--max-states", verify.TimeLimit: "--timeout", verify.EffortLimit: "--effort", verify.ListLimit: "--list-length",
	verify.MemoryLimit: "--max-memory",
}

// Reason says why a step is open, and which flags may help.
func Reason(r verify.StepResult) string {
	if len(r.Limits) == 0 {
		return r.Reason
	}
	advised := make([]string, len(r.Limits))
	for i, limit := range r.Limits {
		advised[i] = flags[limit]
	}
	return r.Reason + "; raise " + strings.Join(advised, " or ")
}

func method(m verify.Method) string {
	if strings.HasPrefix(string(m), "up to ") {
		return string(m)
	}
	return "by " + string(m)
}

func ability(w *verify.Witness) string {
	if w.Trace != nil {
		return "can do " + strings.Join(trace(w), ", ")
	}
	return "satisfies " + formula(w)
}

func trace(w *verify.Witness) (actions []string) {
	for _, a := range w.Trace {
		actions = append(actions, a.String())
	}
	return actions
}

func formula(w *verify.Witness) string {
	return w.Formula.Format(func(label string) string { return w.Action(label).String() })
}

func shorten(text string, most int) string { return english.Excerpt(text, most, "…") }

// spell writes a term, cut short if it is a whole large network.
func spell(t model.Term) string { return shorten(model.Format(t, model.Unicode), 400) }
