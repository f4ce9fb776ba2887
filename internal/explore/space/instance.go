package space

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// An Instance picks a meaning for every variable of a family: each process
// variable sends its arguments on fresh channels, or stops, and each list
// variable is a list of fresh names.
type Instance struct {
	opaque, stopped bool
	lengths         []int
	// With repeated, a list has one item twice. With familiar, its items are free names of the terms.
	repeated, familiar bool
}

func (f *Family) lists() []string {
	return slices.DeleteFunc(slices.Clone(f.sorts.Free), func(text string) bool { return !f.sorts.Of[text].List })
}

// HasVariables reports whether the terms use process or list variables.
func (f *Family) HasVariables() bool { return HasVariables(f.sorts) }

// HasVariables is the same for terms with the given sorts, which need no expanding.
func HasVariables(sorts *model.Sorts) bool {
	return len(sorts.Variables) > 0 || slices.ContainsFunc(sorts.Free, func(text string) bool { return sorts.Of[text].List })
}

// Instances lists the instances that are worth trying, smallest first. Lists
// have lengths 0, 1 and 2, in all combinations for up to three of them, and
// then items that are not all fresh.
func (f *Family) Instances() []Instance {
	lists := len(f.lists())
	var instances []Instance
	for code, end := 0, []int{1, 3, 9, 27}[min(lists, 3)]; code < end; code++ {
		lengths := make([]int, lists)
		for i := range lengths {
			lengths[i] = code / []int{1, 3, 9}[i%3] % 3
		}
		instances = append(instances, Instance{lengths: lengths})
	}
	if twos := slices.Repeat([]int{2}, lists); lists > 0 {
		instances = append(instances, Instance{lengths: twos, repeated: true}, Instance{lengths: twos, familiar: true})
	}
	if len(f.sorts.Variables) > 0 {
		for _, instance := range slices.Clone(instances) {
			instance.stopped = true
			instances = append(instances, instance)
		}
	}
	return instances
}

// Typical returns the instance with the given equations or, if there is none,
// the one with senders and lists of two.
func (f *Family) Typical(equations []string) *Problem {
	if len(equations) > 0 {
		for _, instance := range f.Instances() {
			if p := f.Problem(instance); slices.Equal(p.Equations, equations) {
				return p
			}
		}
	}
	return f.Problem(Instance{lengths: slices.Repeat([]int{2}, len(f.lists()))})
}

func (f *Family) instantiate(p *Problem, instance Instance) calculus.Instance {
	meanings := calculus.Instance{Lists: map[string][]calculus.Name{}, Processes: map[string]calculus.Senders{}}
	if instance.opaque {
		return meanings
	}
	fresh := func(hint string, level int) calculus.Name { return p.know(p.U.Series(hint, 1)[0], level) }
	for _, variable := range slices.Sorted(maps.Keys(f.sorts.Variables)) {
		senders, head, parts := calculus.Senders{}, variable, []string{}
		send := func(value string, level int) {
			if level != model.Recursive {
				level++
			}
			channel := fresh(strings.ToLower(variable), level)
			senders.Channels, parts = append(senders.Channels, channel), append(parts, p.U.Text(channel)+" ◁ "+value)
		}
		params := f.sorts.Variables[variable]
		for i, sort := range params {
			param := "x"
			if len(params) > 1 {
				param += "_" + strconv.Itoa(i+1)
			}
			if head += " " + param; !instance.stopped {
				send(param, sort.Level)
			}
		}
		switch {
		case instance.stopped:
			parts = []string{"𝟎"}
		case len(params) == 0:
			if len(p.Values) == 0 {
				fresh("m", 0)
			}
			senders.Value = p.Values[0]
			send(p.U.Text(senders.Value), 0)
		}
		meanings.Processes[variable] = senders
		p.Equations = append(p.Equations, head+" = "+strings.Join(parts, " ∥ "))
	}
	for i, list := range f.lists() {
		hint := list
		if len(list) > 1 {
			hint = strings.TrimSuffix(list, "s")
		}
		level := f.sorts.Of[list].Level
		var items []calculus.Name
		for _, text := range f.sorts.Free {
			if instance.familiar && len(items) < instance.lengths[i] && f.sorts.Of[text] == (model.Sort{Level: level}) {
				items = append(items, p.U.FreeName(text, level))
			}
		}
		for len(items) < instance.lengths[i] {
			if items = append(items, fresh(hint, level)); instance.repeated {
				items = append(items, items[0])
			}
		}
		meanings.Lists[list] = items
		p.Equations = append(p.Equations, list+" = ["+strings.Join(p.U.Texts(items), ", ")+"]")
	}
	return meanings
}
