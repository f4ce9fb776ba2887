package figure

import (
	"maps"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure/story"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// RelatedKey explains the letters of states that no experiment of depth actions
// tells apart.
func (n Notation) RelatedKey(r verify.StepResult, depth int) Line {
	var line Line
	bisimilar := verify.Proved
	if r.Step.Relation.IsNegated() {
		bisimilar = verify.Refuted
	}
	if r.Verdict == bisimilar && len(r.Instance) == 0 {
		line = Line{prose("The sides are %s bisimilar. ", strength(r))}
		if r.Step.Relation.IsRefinement() {
			line = Line{prose("Every visible trace of the left side is one of the right. ")}
		}
	}
	if depth == 0 {
		return append(line, prose("Related states are not marked: they could not be determined."))
	}
	return append(line, prose("States with the same letter are %s bisimilar for %s.", strength(r), steps(depth, r.Step.Relation.IsWeak())))
}

func steps(depth int, weak bool) string {
	if weak {
		return "up to " + english.Count(depth, "visible action")
	}
	return "up to " + english.Count(depth, "action")
}

func strength(r verify.StepResult) string {
	if r.Step.Relation.IsWeak() {
		return "weakly"
	}
	return "strongly"
}

var asciiFormula = strings.NewReplacer("⟨", "<", "⟩", ">", "¬", "not ", "∧", "and", "⊤", "true", "∨", "or", "⊥", "false")

// WitnessKey tells the story of the bold moves.
func (n Notation) WitnessKey(r verify.StepResult) []Line {
	w := r.Witness
	if r.Step.Relation.IsRefinement() {
		return []Line{n.traceKey(w.Trace)}
	}
	story := Line{prose("The sides are not %s bisimilar. In bold, ", strength(r))}
	for i, turn := range w.Story {
		other := verify.Left
		if turn.Side == verify.Left {
			other = verify.Right
		}
		// Turns of one side that the other follows are told together.
		if before := i - 1; before < 0 || w.Story[before].Side != turn.Side || turn.Stuck {
			story = append(story, prose("the %s side does ", turn.Side))
		}
		story = append(story, n.action(turn.Action))
		switch next := i + 1; {
		case turn.Stuck:
			story = append(story, prose(", which the %s then cannot match.", other))
		case next < len(w.Story) && w.Story[next].Side == turn.Side && !w.Story[next].Stuck:
			story = append(story, prose(", "))
		default:
			story = append(story, prose(" and the %s follows; next ", other))
		}
	}
	lines := []Line{shorten(story)}
	if w.Trace == nil {
		// The story shows one way to follow, and the formula covers them all.
		lines = append(lines, n.formulaKey(w))
	}
	return lines
}

func (n Notation) formulaKey(w *verify.Witness) Line {
	formula := w.Formula.Format(func(label string) string { return n.action(w.Action(label)).Text })
	return shorten(Line{prose("Only the %s side satisfies ", w.Side), n.symbol(formula, asciiFormula.Replace(formula)), prose(".")})
}

// PropertyKey says why a run, which subject names, is one against a property.
func (n Notation) PropertyKey(r verify.StepResult, subject string) Line {
	formula := func(f model.Formula) Span { return n.math(model.FormatFormula(f, n.spelling())) }
	switch cause := r.Witness.Fails; {
	case story.IsDeadlock(cause):
		return Line{prose("%s ends in a deadlock.", subject)}
	case cause == nil:
		return shorten(Line{prose("%s violates ", subject), formula(r.Step.Formula), prose(".")})
	default:
		return shorten(Line{prose("%s ends where ", subject), formula(cause), prose(" does not hold.")})
	}
}

// InstanceKey names the instance shown, if any, and the values of which each predicate holds.
func (n Notation) InstanceKey(instance verify.Instance, truths []verify.Truth) (sentences []Line) {
	if len(instance) > 0 {
		sentences = append(sentences, n.instance(instance))
	}
	values := map[string]map[bool][]string{}
	for _, t := range truths {
		if values[t.Predicate] == nil {
			values[t.Predicate] = map[bool][]string{}
		}
		values[t.Predicate][t.Holds] = append(values[t.Predicate][t.Holds], t.Value)
	}
	list := func(names []string) Span {
		return n.math(strings.Join(slices.Compact(slices.SortedFunc(slices.Values(names), CompareNaturally)), ", "))
	}
	for _, predicate := range slices.Sorted(maps.Keys(values)) {
		line := Line{prose("Here "), n.math(predicate)}
		switch yes, no := values[predicate][true], values[predicate][false]; {
		case yes == nil:
			line = append(line, prose(" does not hold of "), list(no))
		case no == nil:
			line = append(line, prose(" holds of "), list(yes))
		default:
			line = append(line, prose(" holds of "), list(yes), prose(" but not of "), list(no))
		}
		sentences = append(sentences, shorten(append(line, prose("."))))
	}
	return sentences
}

func (n Notation) traceKey(trace []verify.Action) Line {
	line := Line{prose("The left side does not refine the right: only it has the trace in bold, ")}
	for i, action := range trace {
		if i > 0 {
			line = append(line, prose(", "))
		}
		line = append(line, n.action(action))
	}
	if line = append(line, prose(".")); len(trace) > 1 {
		line = append(line, prose(" Bold on the right is one attempt to follow."))
	}
	return shorten(line)
}

// ReducedKey says that windows were reduced. Undrawn moves were compared for
// depth actions, or kept states apart if depth is zero.
func ReducedKey(e lts.Equivalence, before, after, depth int, cut bool) Line {
	line := Line{reducedFrom(e, before, after)}
	if after < before {
		line = append(line, prose(" A merged state shows one of its terms."))
	}
	switch {
	case !cut:
	case depth == 0:
		line = append(line, prose(" States with undrawn moves are kept apart."))
	case e == lts.Branching:
		line = append(line, prose(" Undrawn moves were compared weakly, for %s.", steps(depth, true)))
	default:
		line = append(line, prose(" Undrawn moves were compared for %s.", steps(depth, e == lts.Weak)))
	}
	return line
}
