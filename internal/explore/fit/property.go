package fit

import (
	"thornx/internal/base/label"
	"thornx/internal/explore/space"
	"thornx/model"
)

// forProperty adapts the first choice. The observer keeps its channels, since any action may matter.
// It has the values that the formula names, and the depth to look past the end of a run that violates it.
func (f *fitter) forProperty(c space.Choice) space.Choice {
	given, names := f.problem.Choose(f.bounds), f.Names
	for _, a := range model.Actions(f.Formula) {
		names = append(names, label.Parse(model.FormatExpr(a.Value, model.ASCII)).Words()...)
	}
	c.Channels, c.Values = given.Channels, given.Values
	if values := f.problem.SendableWith(names); f.bounds.Values == 0 && len(values) > len(c.Values) {
		c.Values = values
	}
	switch {
	case f.bounds.Depth != 0:
	case f.Witness != nil:
		c.Depth += span(f.Rest)
	default:
		c.Depth = max(c.Depth, span(f.Formula))
	}
	return c
}

// span counts the nested actions of a formula, with each repetition taken once.
func span(f model.Formula) (actions int) {
	widest := func(parts []model.Formula) (most int) {
		for _, part := range parts {
			most = max(most, span(part))
		}
		return most
	}
	switch f := model.Unabbreviated(f).(type) {
	case *model.Negation:
		return span(f.Body)
	case *model.Conjunction:
		return widest(f.Parts)
	case *model.Disjunction:
		return widest(f.Parts)
	case *model.Diamond:
		return length(f.Path) + span(f.Body)
	case *model.Box:
		return length(f.Path) + span(f.Body)
	case nil, *model.Truth, *model.Always, *model.Never, *model.DeadlockFree:
	}
	return 0
}

func length(r model.Path) (actions int) {
	switch r := r.(type) {
	case *model.Action, *model.AnyAction:
		return 1
	case *model.Sequence:
		for _, part := range r.Parts {
			actions += length(part)
		}
	case *model.Alternative:
		for _, part := range r.Parts {
			actions = max(actions, length(part))
		}
	case *model.Repetition:
		return length(r.Body)
	}
	return actions
}
