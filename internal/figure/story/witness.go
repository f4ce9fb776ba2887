package story

import (
	"cmp"
	"slices"
	"strings"

	"thornx/internal/figure/cast"
	"thornx/model"
	"thornx/verify"
)

// Moves returns the first states of a witness, and the moves of each side in each turn of its
// story. A property has a left side only.
func Moves(w *verify.Witness) (starts [2]*verify.State, turns [][2][]verify.Transition) {
	starts[0], starts[1] = w.Start()
	turns, err := w.Replay(starts[0], starts[1])
	if err != nil {
		panic("a witness does not start where it says: " + err.Error())
	}
	for i, paths := range turns {
		if w.Story[i].Side == verify.Right {
			turns[i] = [2][]verify.Transition{paths[1], paths[0]}
		}
	}
	return starts, turns
}

// FoldingFor returns the most that may be folded in a run that bears on a step.
func FoldingFor(r verify.StepResult) Folding {
	switch relation := r.Step.Relation; {
	case !relation.IsWeak():
		return NoFolding
	case relation.IsProperty() || r.Witness != nil && r.Witness.Trace != nil:
		return AcrossTurns
	}
	return WithinTurns
}

// OfWitness returns the runs of the two sides in the witness of a step, with a turn for each of its story.
func OfWitness(r verify.StepResult, fold bool) (runs [2]*Run) {
	folding := NoFolding
	if fold {
		folding = FoldingFor(r)
	}
	starts, turns := Moves(r.Witness)
	for side, start := range starts {
		if start != nil {
			runs[side] = New(start, folding)
			for _, paths := range turns {
				runs[side].Extend(paths[side]...)
			}
			if w := r.Witness; folding == AcrossTurns && w.Fails == nil && (side == 0) == (w.Side == verify.Left) {
				runs[side].dropSpareCopies()
			}
		}
	}
	return runs
}

// dropSpareCopies leaves out each duplication of which a copy is never taken. The trace stays the same.
func (r *Run) dropSpareCopies() {
	for i, s := range slices.Backward(r.Steps) {
		if s.Who == nil || s.Who.Kind != cast.Fault || !s.Duplicates() || s.Took.Input || s.Sent[0].To != nil && s.Sent[1].To != nil {
			continue
		}
		if s.Took.To = cmp.Or(s.Sent[0].To, s.Sent[1].To); s.Took.To != nil {
			s.Took.To.Took = s.Took
		}
		r.Steps = slices.Delete(r.Steps, i, i+1)
	}
}

// IsOneSided reports whether the run of the side that has a witness tells enough. That is so
// for a trace, unless the other side has as many components, and so may be the one at fault.
func IsOneSided(r verify.StepResult, runs [2]*Run) bool {
	has, lacks := runs[0], runs[1]
	if r.Witness.Side == verify.Right {
		has, lacks = lacks, has
	}
	return r.Witness.Trace != nil && (r.Step.Relation.IsRefinement() || len(lacks.Cast.All) < len(has.Cast.All))
}

// An End says why a run is one against a property.
type End struct {
	// Cause is the Fails of the witness.
	Cause model.Formula
	// Restless says that a deadlocked process still moves silently.
	Restless bool
	// Waits and Unread are what is left in a deadlock.
	Waits  []Wait
	Unread []string
}

// OfProperty returns the run against a property. One that ends in a deadlock goes on until all is still.
func OfProperty(r verify.StepResult, fold bool) (*Run, End) {
	run, end := OfWitness(r, fold)[0], End{Cause: r.Witness.Fails}
	if IsDeadlock(end.Cause) {
		path, still := Settling(run.At)
		run.Extend(path...)
		end.Restless = !still
		if end.Waits = run.Waits(); !end.Restless {
			end.Unread = run.Unread()
		}
	}
	return run, end
}

// Sentence says what is wrong. For a deadlock it leads up to the waits.
func (e End) Sentence() string {
	switch {
	case e.Cause == nil:
		return "The property forbids that."
	case !IsDeadlock(e.Cause):
		return "There " + model.FormatFormula(e.Cause, model.Unicode) + " does not hold."
	case e.Restless:
		return "That is a deadlock: from there it only ever moves silently."
	case len(e.Waits)+len(e.Unread) == 0:
		return "That is a deadlock: the process has ended."
	}
	return "That is a deadlock, in which nothing can move:"
}

// Visible lists the visible actions of a story.
func Visible(w *verify.Witness) string {
	var actions []string
	for _, turn := range w.Story {
		for _, move := range turn.Path {
			if move.Action.Kind != verify.Silent {
				actions = append(actions, move.Action.String())
			}
		}
	}
	return strings.Join(actions, ", ")
}

// IsDeadlock reports whether a cause is that nothing visible can happen.
func IsDeadlock(cause model.Formula) bool {
	if d, ok := cause.(*model.Diamond); ok {
		step, isAny := d.Path.(*model.AnyAction)
		truth, isTruth := d.Body.(*model.Truth)
		return isAny && len(step.Except) == 0 && isTruth && truth.Value
	}
	_, ok := cause.(*model.DeadlockFree)
	return ok
}
