package processtest

import (
	"fmt"
	"slices"
	"strings"

	"thornx/lts"
	"thornx/model"
)

// Actions writes the visible labels of an LTS as actions of a formula, each also with its value left open.
func Actions(l *lts.LTS) (actions []string) {
	for _, label := range l.Labels[1:] {
		direction, channel, value := split(label)
		actions = append(actions, channel+direction+"("+value+")", channel+direction+model.Wildcard)
	}
	return actions
}

func split(label string) (direction, channel, value string) {
	kind, rest, _ := strings.Cut(strings.TrimSuffix(label, ")"), "(")
	channel, value, _ = strings.Cut(rest, ", ")
	return map[string]string{"send": " ! ", "receive": " ? "}[kind], channel, value
}

// Satisfies evaluates a formula on an LTS that a weak observer has cut at a depth, or not if that is negative.
// It is not sure if the answer depends on what lies beyond. A wildcard must be the whole value of its action.
func Satisfies(l *lts.LTS, depth int, f model.Formula) (holds, sure bool) {
	e := evaluator{l, make([]bool, l.States)}
	e.cut[l.Start] = depth >= 0
	for range depth {
		reached, next := e.closure(e.cut, false), make([]bool, l.States)
		for _, t := range l.Transitions {
			next[t.To] = next[t.To] || t.Label != lts.Tau && reached[t.From]
		}
		e.cut = next
	}
	must, may := e.states(f, false)[l.Start], e.states(f, true)[l.Start]
	return must, must == may
}

type evaluator struct {
	*lts.LTS
	// cut has the states in which the observer has stopped.
	cut []bool
}

func (e evaluator) each(test func(s int) bool) []bool {
	set := make([]bool, e.States)
	for s := range set {
		set[s] = test(s)
	}
	return set
}

func (e evaluator) not(set []bool) []bool    { return e.each(func(s int) bool { return !set[s] }) }
func (e evaluator) union(a, b []bool) []bool { return e.each(func(s int) bool { return a[s] || b[s] }) }

// closure adds what silent moves lead to or, backwards, from.
func (e evaluator) closure(set []bool, backwards bool) []bool {
	set = slices.Clone(set)
	for changed := true; changed; {
		changed = false
		for _, t := range e.Transitions {
			if backwards {
				t.From, t.To = t.To, t.From
			}
			if t.Label == lts.Tau && set[t.From] && !set[t.To] {
				set[t.To], changed = true, true
			}
		}
	}
	return set
}

// states returns where f is sure to hold or, with may, where it is not sure to fail.
func (e evaluator) states(f model.Formula, may bool) []bool {
	some := make([]bool, e.States)
	switch f := f.(type) {
	case *model.Truth:
		return e.each(func(int) bool { return f.Value })
	case *model.Negation:
		return e.not(e.states(f.Body, !may))
	case *model.Conjunction:
		for _, part := range f.Parts {
			some = e.union(some, e.not(e.states(part, may)))
		}
		return e.not(some)
	case *model.Disjunction:
		for _, part := range f.Parts {
			some = e.union(some, e.states(part, may))
		}
		return some
	case *model.Diamond:
		return e.before(f.Path, e.closure(e.states(f.Body, may), true), may)
	case *model.Box:
		return e.not(e.before(f.Path, e.closure(e.not(e.states(f.Body, may)), true), !may))
	case *model.Always, *model.Never, *model.DeadlockFree:
		return e.states(model.Unabbreviated(f), may)
	default:
		panic(fmt.Sprintf("a formula has a %T", f))
	}
}

// before returns the states from which a path leads into a set.
func (e evaluator) before(path model.Path, set []bool, may bool) []bool {
	switch path := path.(type) {
	case *model.Action:
		return e.step([]*model.Action{path}, true, set, may)
	case *model.AnyAction:
		return e.step(path.Except, false, set, may)
	case *model.Sequence:
		for _, part := range slices.Backward(path.Parts) {
			set = e.before(part, set, may)
		}
		return set
	case *model.Alternative:
		some := make([]bool, e.States)
		for _, part := range path.Parts {
			some = e.union(some, e.before(part, set, may))
		}
		return some
	case *model.Repetition:
		for last := []bool(nil); !slices.Equal(last, set); {
			last, set = set, e.union(set, e.before(path.Body, set, may))
		}
		return set
	default:
		panic(fmt.Sprintf("a path has a %T", path))
	}
}

// step is [evaluator.before] for one action, which fits one of the given ones or none.
func (e evaluator) step(actions []*model.Action, fitting bool, set []bool, may bool) []bool {
	passes := make([]bool, len(e.Labels))
	for i, label := range e.Labels {
		direction, channel, value := split(label)
		passes[i] = lts.Label(i) != lts.Tau && fitting == slices.ContainsFunc(actions, func(a *model.Action) bool {
			text := model.FormatExpr(a.Value, model.Unicode)
			return a.Input == (direction == " ? ") && a.Channel.Text == channel && (text == model.Wildcard || text == value)
		})
	}
	sources := e.each(func(s int) bool { return may && e.cut[s] })
	for _, t := range e.Transitions {
		sources[t.From] = sources[t.From] || passes[t.Label] && set[t.To]
	}
	return e.closure(sources, true)
}
