package fit

import "thornx/model"

// A Question is one run of ltscompare on the two sides of a step.
type Question struct {
	// Name is fit for a function of the shell.
	Name, Option string
	// Swapped has the right side given first.
	Swapped bool
	// Decisive is the answer that settles the step. The last question settles it either way.
	Decisive bool
}

// Branching bisimilarity implies weak bisimilarity, which implies that each side has
// the traces of the other. Both are far cheaper for ltscompare, which closes the whole
// LTS under silent moves for the weak one.
var (
	strong       = Question{Name: "strong", Option: "-ebisim"}
	branching    = Question{Name: "branching", Option: "-ebranching-bisim", Decisive: true}
	leftInRight  = Question{Name: "left_in_right", Option: "-pweak-trace-ac"}
	rightInLeft  = Question{Name: "right_in_left", Option: "-pweak-trace-ac", Swapped: true}
	weak         = Question{Name: "weak", Option: "-eweak-bisim"}
	AllQuestions = []Question{strong, branching, leftInRight, rightInLeft, weak}
)

// Questions lists what to ask about a step, cheapest first. It leaves out the
// shortcuts that the evidence shows to lead nowhere, so it never changes the answer.
func Questions(r model.Relation, e Evidence) []Question {
	isTrace := false
	if e.Witness != nil {
		_, isTrace = e.Witness.Trace()
	}
	switch {
	case r.IsProperty():
		return nil
	case !r.IsWeak():
		return []Question{strong}
	case r.IsRefinement() && e.Witness != nil:
		return []Question{leftInRight}
	case r.IsRefinement():
		return []Question{branching, leftInRight}
	case e.Related:
		return []Question{branching, weak}
	case isTrace:
		return []Question{leftInRight, rightInLeft, weak}
	case e.Witness != nil:
		return []Question{weak}
	}
	return []Question{branching, leftInRight, rightInLeft, weak}
}

// Sides returns the sides in the order in which ltscompare takes them.
func (q Question) Sides(left, right string) (first, second string) {
	if q.Swapped {
		return right, left
	}
	return left, right
}
