package fit

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/label"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/stategraph"
	"thornx/model"
)

// words lists the names and numbers in the values of the formula, if there is one.
func (s Subject) words() (words []string) {
	if s.Formula == nil {
		return nil
	}
	for _, a := range model.Actions(s.Formula) {
		words = append(words, label.Parse(model.FormatExpr(a.Value, model.ASCII)).Words()...)
	}
	return words
}

// named counts the unnamed values, of each combination of predicates, up to the last that the formula names.
func (f *fitter) named() (rounds int) {
	u := f.problem.U
	for _, word := range f.words() {
		if n, err := strconv.Atoi(strings.TrimPrefix(word, "v")); err == nil && word[0] == 'v' && n <= mostNamed {
			if i := slices.Index(u.Series("v", n), word); i >= 0 {
				rounds = max(rounds, i/len(u.Combinations())+1)
			}
		}
	}
	return rounds
}

// mostNamed is the highest number of an unnamed value that a specification makes room for.
const mostNamed = 1000

// forProperty adapts the first choice. The observer keeps its channels, since any action may matter. It has
// the values that the formula names and others besides, and the depth to look past the end of a run that violates it.
func (f *fitter) forProperty(c plan.Choice) plan.Choice {
	given := plan.Choose(f.problem, f.bounds)
	if c.Channels = given.Channels; f.bounds.Values == 0 {
		if values := f.problem.Sendable(0, f.named()+stategraph.EnoughValues(f.problem, plan.DefaultDepth)); len(values) > len(c.Values) {
			c.Values = values
		}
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
