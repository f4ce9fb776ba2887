package isabelle

import (
	"slices"
	"strconv"
	"strings"

	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// A comment is read, not loaded, so these keep it short.
const (
	maxPairs  = 64
	maxTurns  = 16
	maxPhrase = 600
)

func (l *lemma) stepResult(step int) *verify.StepResult {
	if l.result == nil || step >= len(l.result.Steps) {
		return nil
	}
	return &l.result.Steps[step]
}

// evidence tells what was found about a step, in paragraphs and in the notation
// of the paper.
func (l *lemma) evidence(step int, withRelation bool) []*doc {
	s := l.stepResult(step)
	if s == nil {
		return nil
	}
	summary := "thornx: " + string(s.Verdict)
	if len(l.relations) > 1 && l.result.Verdict == verify.Refuted {
		summary = "thornx: step " + strconv.Itoa(step+1) + " is " + string(s.Verdict)
	}
	switch {
	case s.Verdict == verify.Bounded:
		summary += ", with no difference up to depth " + strconv.Itoa(s.Depth) + ", which is no proof"
	case s.Verdict == verify.Unknown && s.Reason != "":
		summary += " (" + clip(s.Reason) + ")"
	case s.Verdict == verify.Refuted && s.Witness == nil:
		summary += ", as the sides are related (" + string(s.Method) + ")"
	case s.Witness == nil && s.Method != "":
		summary += " (" + string(s.Method) + ")"
	}
	notes := []*doc{prose("%s.", summary)}
	if len(s.Instance) > 0 {
		notes = append(notes, prose("Instance: %s.", clip(strings.Join(s.Instance, ", "))))
	}
	if s.Witness != nil {
		notes = append(notes, witness(s.Witness)...)
	}
	if s.Proof != nil && withRelation {
		notes = append(notes, relation(s.Proof, s.Method)...)
	}
	return notes
}

func witness(w *verify.Witness) []*doc {
	var notes []*doc
	if len(w.Trace) > 0 {
		notes = append(notes, prose("Witness: only the %s side has the trace %s.", w.Side, series(w.Trace, verify.Action.String)))
	} else if budget := maxPhrase; w.Formula != nil && fits(w.Formula, &budget) {
		formula := w.Formula.Format(func(label string) string { return w.Action(label).String() })
		notes = append(notes, prose("Witness: only the %s side satisfies %s.", w.Side, formula))
	} else {
		notes = append(notes, prose("Witness: only the %s side satisfies a long formula; see thornx check.", w.Side))
	}
	for _, turn := range w.Story[:min(len(w.Story), maxTurns)] {
		reply := "cannot follow"
		if !turn.Stuck {
			reply = "can follow" + reaching(turn.Reply)
		}
		notes = append(notes, item(prose("The %s side does %s%s; the other %s.",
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
	for _, note := range proof.Notes[:min(len(proof.Notes), maxTurns)] {
		notes = append(notes, prose("%s", clip(note)))
	}
	for _, p := range proof.Premises[:min(len(proof.Premises), maxTurns)] {
		notes = append(notes, item(prose("%s %s %s (%s)", format(p.Step.Left), p.Step.Relation.Format(model.Unicode), format(p.Step.Right), p.Method)))
	}
	if len(proof.Relation) == 0 {
		return notes
	}
	withSums := method == verify.UpToSums || method == verify.ControlAndSums
	switch method {
	case verify.UpToExpansion:
		notes = append(notes, prose("The relation, up to context and expansion, for which upstream has no rule. "+
			"An inert move is a silent transfer on a private channel that nothing competes with."))
	case verify.UpToSums, verify.ControlAndSums:
		notes = append(notes, prose("Upstream has no rule for this method. The relation holds sums "+
			"of the pairs below, each side in parallel with its repeating receivers."))
		for i, side := range []verify.Side{verify.Left, verify.Right} {
			if proof.Fixed[i] != nil {
				notes = append(notes, prose("On the %s these are %s.", side, format(proof.Fixed[i])))
			}
		}
	case verify.UpToContext, verify.OpenTerms:
		notes = append(notes, prose("The relation, up to strong bisimilarity and context:"))
	default:
		// What the pairs of another method mean cannot be told here.
		return notes
	}
	for i, pair := range proof.Relation[:min(len(proof.Relation), maxPairs)] {
		notes = append(notes, prose("Pair %d: (%s, %s)", i+1, format(pair.Left), format(pair.Right)))
		if !withSums && len(proof.Relation) <= maxTurns {
			for _, c := range pair.Cases[:min(len(pair.Cases), maxTurns)] {
				notes = append(notes, item(proofCase(c, func(pair int) int { return pair })))
			}
		}
	}
	if more := len(proof.Relation) - maxPairs; more > 0 {
		notes = append(notes, prose("There are %d more pairs.", more))
	}
	return notes
}

// proofCase numbers each pair that is left by its place in the text.
func proofCase(c verify.Case, place func(pair int) int) *doc {
	answer, rest := "no move", "the targets are alike"
	if len(c.Answer) > 0 {
		answer = series(c.Answer, func(m verify.Move) string { return m.Action.String() })
	}
	if pairs := c.Closure.Pairs; len(pairs) > 0 {
		rest = "beside a common context that leaves " + series(pairs, func(i int) string { return "pair " + strconv.Itoa(place(i)+1) })
	}
	if c.Closure.Inert > 0 {
		rest = "after inert moves, " + rest
	}
	return prose("%s on the %s is answered by %s; %s.", c.Challenge.Action, c.Side, answer, rest)
}

func series[T any](items []T, spell func(T) string) string {
	spelt := make([]string, len(items))
	for i, item := range items {
		spelt[i] = spell(item)
	}
	return strings.Join(spelt, ", ")
}

func item(d *doc) *doc { return cat(text("- "), nest(d)) }

func format(t model.Term) string {
	if t == nil {
		return "0"
	}
	return clip(model.Format(t, model.Unicode))
}

func clip(s string) string {
	if len(s) <= maxPhrase {
		return s
	}
	return strings.ToValidUTF8(s[:maxPhrase], "") + " ..."
}
