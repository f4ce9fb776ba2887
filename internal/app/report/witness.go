package report

import (
	"fmt"
	"slices"
	"strconv"

	"thornx/internal/base/english"
	"thornx/internal/figure/story"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

func sideIndex(s verify.Side) int { return slices.Index([]verify.Side{verify.Left, verify.Right}, s) }

func (d detail) witness(b *Block, r verify.StepResult) {
	w := r.Witness
	difference := b.add(Section, "", "The difference")
	difference.say("Only the %s side %s%s.", w.Side, ability(w), where(w.Truths))
	if t := w.Trace; len(t) == 2 && t[0].Kind == verify.Receiving && t[1].Kind == verify.Sending && t[0].Value == t[1].Value &&
		t[0].Channel != t[1].Channel && len(w.Story) == 2 && w.Formula.Op == lts.WeakDiamond {
		difference.say("That is, on the %s side %s does not hear from %s.", other(w.Side), t[1].Channel, t[0].Channel)
	}
	b = b.add(Section, "", "The run")
	runs := story.OfWitness(r, !d.terms)
	d.noteChanges(runs[:]...)
	for i, turn := range w.Story {
		leader := sideIndex(turn.Side)
		does := "does " + turn.Action.String() + ":"
		if len(turn.Path) == 0 {
			does = "stays where it is."
		} else if turn.Action.Kind == verify.Silent {
			does = "moves silently:"
		}
		mark := strconv.Itoa(i+1) + ". "
		d.run(b.add(Prose, mark, fmt.Sprintf("The %s side %s", turn.Side, does)), runs[leader].Turn(i), turn.Path, false)
		follow := func(text string) *Block {
			return b.add(Prose, fmt.Sprintf("%*s", len(mark), ""), fmt.Sprintf("The %s side %s", other(turn.Side), text))
		}
		switch {
		case turn.Stuck:
			follow("cannot follow.")
		case story.IsOneSided(r, runs) && !d.terms:
			// How the other side keeps up does not matter.
		case len(turn.Reply) == 0:
			follow("may stay where it is; no other reply does better.")
		case w.Trace != nil:
			d.run(follow("follows:"), runs[1-leader].Turn(i), turn.Reply, false)
		default:
			d.run(follow("may follow like this; no other reply saves it:"), runs[1-leader].Turn(i), turn.Reply, false)
		}
	}
	if n := len(w.Story); n == 0 || !w.Story[n-1].Stuck {
		b.say("The rest was checked on both sides, but is too large to play out.")
	}
}

func (d detail) noteChanges(runs ...*story.Run) {
	for _, run := range runs {
		if d.model != nil {
			run.NoteChanges(d.model)
		}
	}
}

// A list of more than twice keptAtEachEnd lines is told by its ends.
const keptAtEachEnd = 10

// shortened calls tell for each of count items, or for the first and last of them.
func (d detail) shortened(b *Block, count int, noun string, tell func(i int)) {
	for i := 0; i < count; i++ {
		if hidden := count - 2*keptAtEachEnd; !d.uncut && i == keptAtEachEnd && hidden > 2 {
			b.say("⋮  %s; --full gives all", english.Count(hidden, "more "+noun))
			i += hidden
		}
		tell(i)
	}
}

// run tells steps. With terms, they are the moves one by one.
func (d detail) run(b *Block, steps []*story.Step, moves []verify.Move, numbered bool) {
	if !d.terms {
		steps = slices.DeleteFunc(slices.Clone(steps), (*story.Step).IsIdle)
	}
	d.shortened(b, len(steps), "step", func(i int) {
		line := b.add(Prose, "", steps[i].String())
		if numbered {
			line.Mark = fmt.Sprintf("%*d. ", len(strconv.Itoa(len(steps))), i+1)
		}
		if d.terms && i < len(moves) {
			line.add(Term, arrow(moves[i].Action), model.Format(moves[i].Target, model.Unicode))
		}
	})
}

// counterexample tells the run against a property, and why its end is bad.
func (d detail) counterexample(b *Block, r verify.StepResult) {
	run, end := story.OfProperty(r, !d.terms)
	d.noteChanges(run)
	var moves []verify.Move
	for _, turn := range r.Witness.Story {
		moves = append(moves, turn.Path...)
	}
	if slices.ContainsFunc(run.Steps, func(s *story.Step) bool { return !s.IsIdle() }) {
		d.run(b.add(Section, "", "The run").say("The process can run like this:"), run.Steps, moves, true)
	}
	b = b.add(Section, "", "Why its end is bad").say("%s", end.Sentence())
	d.shortened(b, len(end.Waits), "component", func(i int) { b.say("%s", end.Waits[i]) })
	if len(end.Unread) > 0 {
		b.say("nobody takes %s", story.List(end.Unread))
	}
}

// violation says in one line what is wrong with a property.
func violation(r verify.StepResult) string {
	actions := shorten(story.Visible(r.Witness), 80)
	cause, after := r.Witness.Fails, ""
	if actions != "" {
		after = " after " + actions
	}
	switch {
	case cause == nil && actions == "":
		return "the formula is false at the start"
	case cause == nil:
		return "it can do " + actions
	case story.IsDeadlock(cause) && after == "":
		return "it can deadlock before any visible action"
	case story.IsDeadlock(cause):
		return "it can deadlock" + after
	case after == "":
		after = " before any visible action"
	}
	return shorten(model.FormatFormula(cause, model.Unicode), 60) + " can fail" + after
}
