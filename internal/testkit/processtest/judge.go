package processtest

import (
	"testing"

	"thornx/lts"
	"thornx/model"
)

// Differ reports whether the reference interpreter tells the sides of a step apart
// within a depth, ignoring any negation. It is not sure if a side has over so many
// states. The terms have no calls, and at most one predicate, which holds of v1 and
// not of v2, and of the named values in one run and not in another.
func Differ(tb testing.TB, step model.Step, depth, states int) (differ, sure bool) {
	tb.Helper()
	return DifferWhere(tb, step, depth, states, true, false)
}

// DifferWhere is like [Differ], for the given answers of the predicate on the named values.
func DifferWhere(tb testing.TB, step model.Step, depth, states int, answers ...bool) (differ, sure bool) {
	tb.Helper()
	sorts, err := (&model.Model{}).Sorts(step.Left, step.Right)
	if err != nil {
		tb.Fatal(err)
	}
	o := Observer{Depth: depth, Weak: step.Relation.IsWeak(), Levels: map[string]int{"v1": 0, "v2": 0}}
	for name, sort := range sorts.Of {
		o.Levels[name] = sort.Level
	}
	for _, named := range answers[:min(len(answers), 1+len(sorts.Predicates))] {
		o.Holds = func(_, value string) bool { return value == "v1" || value != "v2" && named }
		left, right := o.LTS(step.Left, states), o.LTS(step.Right, states)
		if left == nil || right == nil {
			return false, false
		}
		var d *lts.Difference
		switch {
		case step.Relation.IsRefinement():
			d, err = lts.ComparePreorder(tb.Context(), left, right, lts.WeakTraceInclusion, lts.PreorderOptions{})
		case o.Weak:
			d, err = lts.Compare(tb.Context(), left, right, lts.Weak)
		default:
			d, err = lts.Compare(tb.Context(), left, right, lts.Strong)
		}
		if d != nil || err != nil {
			return d != nil, err == nil
		}
	}
	return false, true
}
