package isabelle

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// tell says what was found about a step, if anything.
func (f findings) tell(p *thy.Page, step int, withRelation bool) {
	s, subject := f.stepResult(step), "thornx: "
	if len(f.of.Relations) > 1 && f.refuted() {
		subject += "step " + strconv.Itoa(step+1) + " is "
	}
	if s != nil {
		p.Comment(1, evidence(subject, s, withRelation)...)
	}
}

// evidence tells a result in paragraphs, in the notation of the paper.
func evidence(subject string, s *verify.StepResult, withRelation bool) []*doc {
	summary, isProperty := subject+string(s.Verdict), s.Step.Relation.IsProperty()
	switch {
	case s.Verdict == verify.Bounded && isProperty:
		summary += ", with no violation up to depth " + strconv.Itoa(s.Depth) + ", which is no proof"
	case s.Verdict == verify.Refuted && s.Witness == nil && isProperty:
		summary += ", as the formula holds (" + string(s.Method) + ")"
	case s.Verdict == verify.Bounded:
		summary += ", with no difference up to depth " + strconv.Itoa(s.Depth) + ", which is no proof"
	case s.Verdict == verify.Unknown && s.Reason != "":
		summary += " (" + clip(s.Reason) + ")"
	case s.Verdict == verify.Refuted && s.Witness == nil:
		summary += ", as the sides are related (" + string(s.Method) + ")"
	case s.Witness == nil && s.Method != "":
		summary += " (" + string(s.Method) + ")"
	}
	notes := []*doc{thy.Prose("%s.", summary)}
	if len(s.Instance) > 0 {
		notes = append(notes, thy.Prose("Instance: %s.", clip(strings.Join(s.Instance, ", "))))
	}
	for _, note := range s.Notes {
		notes = append(notes, thy.Prose("Note: %s", clip(note)))
	}
	if s.Witness != nil && isProperty {
		notes = append(notes, violation(s.Witness))
	} else if s.Witness != nil {
		notes = append(notes, witness(s.Witness)...)
	}
	if s.Proof != nil && withRelation {
		notes = append(notes, relation(s.Proof, s.Method)...)
	}
	return notes
}

// violation tells the run that breaks a property.
func violation(w *verify.Witness) *doc {
	run := "with no move"
	if len(w.Story) > 0 {
		run = "after " + clip(coinduction.Series(w.Story, func(t verify.Turn) string { return t.Action.String() }))
	}
	if w.Fails == nil {
		return thy.Prose("Witness: the formula is broken %s.", run)
	}
	return thy.Prose("Witness: %s, %s may not hold.", run, clip(model.FormatFormula(w.Fails, model.ASCII)))
}

func witness(w *verify.Witness) []*doc {
	var notes []*doc
	if len(w.Trace) > 0 {
		notes = append(notes, thy.Prose("Witness: only the %s side has the trace %s.", w.Side, coinduction.Series(w.Trace, verify.Action.String)))
	} else if budget := coinduction.MaxPhrase; w.Formula != nil && fits(w.Formula, &budget) {
		formula := w.Formula.Format(func(label string) string { return w.Action(label).String() })
		notes = append(notes, thy.Prose("Witness: only the %s side satisfies %s.", w.Side, formula))
	} else {
		notes = append(notes, thy.Prose("Witness: only the %s side satisfies a long formula; see thornx check.", w.Side))
	}
	for _, turn := range w.Story[:min(len(w.Story), coinduction.MaxTurns)] {
		reply := "cannot follow"
		if !turn.Stuck {
			reply = "can follow" + reaching(turn.Reply)
		}
		notes = append(notes, item(thy.Prose("The %s side does %s%s; the other %s.",
			turn.Side, turn.Action, reaching(turn.Path), reply)))
	}
	return notes
}

func reaching(path []verify.Move) string {
	if len(path) == 0 {
		return ""
	}
	return ", reaching " + format(path[len(path)-1].Target)
}

// fits reports whether f, whose subformulas may be shared, is short in writing.
func fits(f *lts.Formula, budget *int) bool {
	*budget--
	return *budget >= 0 && !slices.ContainsFunc(f.Args, func(arg *lts.Formula) bool { return !fits(arg, budget) })
}

func relation(proof *verify.Proof, method verify.Method) []*doc {
	var notes []*doc
	for _, note := range proof.Notes[:min(len(proof.Notes), coinduction.MaxTurns)] {
		notes = append(notes, thy.Prose("%s", clip(note)))
	}
	for _, p := range proof.Premises[:min(len(proof.Premises), coinduction.MaxTurns)] {
		notes = append(notes, item(thy.Prose("%s %s %s (%s)", format(p.Step.Left), p.Step.Relation.Format(model.Unicode), format(p.Step.Right), p.Method)))
	}
	if len(proof.Relation) == 0 {
		return notes
	}
	withSums := method == verify.UpToSums || method == verify.ControlAndSums
	switch method {
	case verify.UpToExpansion:
		notes = append(notes, thy.Prose("The relation, up to context and expansion, for which upstream has no rule. "+
			"An inert move is a silent transfer on a private channel that nothing competes with."))
	case verify.UpToSums, verify.ControlAndSums:
		notes = append(notes, thy.Prose("Upstream has no rule for this method. The relation holds sums "+
			"of the pairs below, each side in parallel with its repeating receivers."))
		for i, side := range []verify.Side{verify.Left, verify.Right} {
			if proof.Fixed[i] != nil {
				notes = append(notes, thy.Prose("On the %s these are %s.", side, format(proof.Fixed[i])))
			}
		}
	case verify.UpToContext, verify.OpenTerms:
		notes = append(notes, thy.Prose("The relation, up to strong bisimilarity and context:"))
	default:
		// What the pairs of another method mean cannot be told here.
		return notes
	}
	for i, pair := range proof.Relation[:min(len(proof.Relation), coinduction.MaxPairs)] {
		notes = append(notes, thy.Prose("Pair %d: (%s, %s)", i+1, format(pair.Left), format(pair.Right)))
		if !withSums && len(proof.Relation) <= coinduction.MaxTurns {
			for _, c := range pair.Cases[:min(len(pair.Cases), coinduction.MaxTurns)] {
				notes = append(notes, item(coinduction.ProofCase(c, func(pair int) int { return pair })))
			}
		}
	}
	if more := len(proof.Relation) - coinduction.MaxPairs; more > 0 {
		notes = append(notes, thy.Prose("There are %d more pairs.", more))
	}
	return notes
}

func item(d *doc) *doc { return pretty.Cat(text("- "), nest(d)) }

func format(t model.Term) string {
	if t == nil {
		return "0"
	}
	return clip(model.Format(t, model.Unicode))
}

func clip(s string) string {
	if len(s) <= coinduction.MaxPhrase {
		return s
	}
	return strings.ToValidUTF8(s[:coinduction.MaxPhrase], "") + " ..."
}

type doc = pretty.Doc

var (
	text = pretty.Text
	nest = thy.Nest
)
