package isabelle

import (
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
// of .thorn files.
func (l *lemma) evidence(step int, withRelation bool) []*doc {
	s := l.stepResult(step)
	if s == nil {
		return nil
	}
	summary := "thornx: " + string(s.Verdict)
	if len(l.claim.Relations) > 1 && l.result.Verdict == verify.Refuted {
		summary = "thornx: step " + strconv.Itoa(step+1) + " is " + string(s.Verdict)
	}
	switch {
	case s.Verdict == verify.Bounded:
		summary += ", with no difference up to depth " + strconv.Itoa(s.Depth) + ", which is no proof"
	case s.Verdict == verify.Unknown && s.Reason != "":
		summary += " (" + clip(s.Reason) + ")"
	case s.Verdict == verify.Refuted && s.Witness == nil:
		summary += ", as the sides are bisimilar (" + string(s.Method) + ")"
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
	if s.Proof != nil && len(s.Proof.Relation) > 0 && withRelation {
		notes = append(notes, relation(s.Proof, s.Method)...)
	}
	return notes
}

func witness(w *verify.Witness) []*doc {
	var notes []*doc
	if len(w.Trace) > 0 {
		actions := make([]string, len(w.Trace))
		for i, a := range w.Trace {
			actions[i] = a.String()
		}
		notes = append(notes, prose("Witness: only the %s side has the trace %s.", w.Side, strings.Join(actions, ", ")))
	} else if w.Formula != nil {
		var b strings.Builder
		writeFormula(&b, w.Formula)
		notes = append(notes, prose("Witness: only the %s side satisfies %s.", w.Side, clip(b.String())))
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

// writeFormula stops soon after maxPhrase, as subformulas may be shared.
func writeFormula(b *strings.Builder, f *lts.Formula) {
	closing := ""
	switch {
	case b.Len() > maxPhrase:
		return
	case f.Op == lts.Not:
		b.WriteString("not ")
	case f.Op == lts.Diamond:
		b.WriteString("<" + f.Label + "> ")
	case f.Op == lts.WeakDiamond:
		b.WriteString("<<" + f.Label + ">> ")
	case len(f.Args) == 0:
		b.WriteString("true")
	case len(f.Args) > 1:
		b.WriteString("(")
		closing = ")"
	}
	for i, arg := range f.Args {
		if i > 0 {
			b.WriteString(" and ")
		}
		writeFormula(b, arg)
	}
	b.WriteString(closing)
}

func relation(proof *verify.Proof, method verify.Method) []*doc {
	var notes []*doc
	for _, note := range proof.Notes[:min(len(proof.Notes), maxTurns)] {
		notes = append(notes, prose("%s", clip(note)))
	}
	if method == verify.UpToSums {
		notes = append(notes, prose("Upstream has no rule for this method. The relation holds the sums "+
			"of the pairs below, each side in parallel with its repeating receivers."))
		for i, side := range []verify.Side{verify.Left, verify.Right} {
			if proof.Fixed[i] != nil {
				notes = append(notes, prose("On the %s these are %s.", side, format(proof.Fixed[i])))
			}
		}
	} else {
		notes = append(notes, prose("The relation, up to strong bisimilarity and context:"))
	}
	for _, pair := range proof.Relation[:min(len(proof.Relation), maxPairs)] {
		notes = append(notes, item(prose("(%s, %s)", format(pair.Left), format(pair.Right))))
	}
	if more := len(proof.Relation) - maxPairs; more > 0 {
		notes = append(notes, item(prose("and %d more, which thornx check --explain lists", more)))
	}
	return notes
}

func item(d *doc) *doc { return cat(text("- "), nest(d)) }

func format(t model.Term) string {
	if t == nil {
		return "0"
	}
	return clip(model.Format(t, model.ASCII))
}

func clip(s string) string {
	if len(s) <= maxPhrase {
		return s
	}
	return strings.ToValidUTF8(s[:maxPhrase], "") + " ..."
}
