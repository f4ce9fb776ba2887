package figure

import (
	"slices"

	"thornx/internal/figure/story"
	"thornx/verify"
)

// Sequence draws the witness of a step as charts of at most length steps, as in [Charts].
// Unless one side is asked for, it draws both, or the one that tells enough.
func Sequence(r verify.StepResult, only verify.Side, n Notation, length int) *Figure {
	w := r.Witness
	var charts []Chart
	var key []Line
	if r.Step.Relation.IsProperty() {
		run, end := story.OfProperty(r, true)
		c := Chart{Heading: []Line{n.Term(r.Step.Left)}, Run: run, Waits: end.Waits}
		if end.Cause == nil {
			c.Climax = lastVisible(run)
		}
		charts, key = []Chart{c}, []Line{n.PropertyKey(r, "This run")}
	} else {
		runs := story.OfWitness(r, true)
		if only == "" && story.IsOneSided(r, runs) {
			only = w.Side
		}
		for i, run := range runs {
			side := [...]verify.Side{verify.Left, verify.Right}[i]
			c := Chart{Heading: []Line{n.Term(r.Step.Left)}, Run: run}
			if side == verify.Right {
				c.Heading = []Line{n.Term(r.Step.Right)}
			}
			if last := len(w.Story) - 1; last >= 0 && w.Story[last].Stuck && w.Story[last].Side == side {
				c.Climax = lastVisible(run)
			} else if last >= 0 && w.Story[last].Stuck {
				c.Refused = &w.Story[last].Action
			}
			if only == "" || only == side {
				charts = append(charts, c)
			}
		}
		key = n.sequenceKey(r)
	}
	f := Charts(charts, n, length)
	f.Caption = slices.Concat(key, n.InstanceKey(r.Instance, w.Truths), f.Caption)
	return f
}

// lastVisible returns the last step of the last turn that the observer sees, or else its last step.
func lastVisible(run *story.Run) (last *story.Step) {
	for _, s := range run.Steps {
		if last == nil || s.Turn > last.Turn || s.Action.Kind != verify.Silent || last.Action.Kind == verify.Silent {
			last = s
		}
	}
	return last
}

func (n Notation) sequenceKey(r verify.StepResult) []Line {
	w := r.Witness
	if w.Trace == nil {
		return []Line{n.formulaKey(w), {prose("The runs are one play of that, up to a move in bold that the other side cannot match.")}}
	}
	has, lacks := r.Step.Left, r.Step.Right
	if w.Side == verify.Right {
		has, lacks = lacks, has
	}
	brief := func(l Line) Line { return fit(l, 2*boxWidth, 1)[0] }
	return []Line{slices.Concat(
		Line{prose("The observer can see a run of ")}, brief(n.Term(has)), Line{prose(" that ")}, brief(n.Term(lacks)),
		Line{prose(" can follow only until its last action, "), n.action(w.Trace[len(w.Trace)-1]), prose(".")})}
}
