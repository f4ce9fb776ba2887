package lts

import (
	"cmp"
	"slices"
)

// A Summary holds the basic facts about an LTS.
type Summary struct {
	Start             State `json:"start"`
	States            int   `json:"states"`
	Transitions       int   `json:"transitions"`
	SilentTransitions int   `json:"silent_transitions"`
	// VisibleLabels counts the labels that some transition has, apart from Tau.
	VisibleLabels   int `json:"visible_labels"`
	ReachableStates int `json:"reachable_states"`

	// The rest is about the reachable part.

	// Deadlocks counts the states that have no transition.
	Deadlocks int `json:"deadlocks"`
	// Deterministic says that no label, Tau included, leads from one state to two.
	Deterministic bool `json:"deterministic"`
	// Divergent says that there is a cycle of silent steps.
	Divergent bool `json:"divergent"`
}

// Summarize describes l in linear time.
func Summarize(l *LTS) (Summary, error) {
	if err := l.Validate(); err != nil {
		return Summary{}, err
	}
	g, _ := l.graph().reachable(l.Start)
	sum := Summary{
		Start: l.Start, States: l.States, Transitions: len(l.Transitions),
		ReachableStates: g.states(), Deterministic: true,
	}
	used := make([]bool, len(l.Labels))
	for _, t := range l.Transitions {
		if t.Label == Tau {
			sum.SilentTransitions++
		} else if !used[t.Label] {
			used[t.Label] = true
			sum.VisibleLabels++
		}
	}
	for s := range State(g.states()) {
		if len(g.from(s)) == 0 {
			sum.Deadlocks++
		}
	}
	component, _ := g.components(silent)
	latest := slices.Repeat([]Transition{{From: none}}, len(l.Labels))
	for _, t := range g.transitions {
		if before := latest[t.Label]; before.From == t.From && before.To != t.To {
			sum.Deterministic = false
		}
		latest[t.Label] = t
		sum.Divergent = sum.Divergent || t.Label == Tau && component[t.From] == component[t.To]
	}
	return sum, nil
}

// A LabelCount says how many transitions have a label.
type LabelCount struct {
	Label       string `json:"label"`
	Transitions int    `json:"transitions"`
}

// CountLabels lists the labels that some transition has, sorted by their text.
func CountLabels(l *LTS) ([]LabelCount, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	counts := make([]LabelCount, len(l.Labels))
	for i, text := range l.Labels {
		counts[i].Label = text
	}
	for _, t := range l.Transitions {
		counts[t.Label].Transitions++
	}
	counts = slices.DeleteFunc(counts, func(c LabelCount) bool { return c.Transitions == 0 })
	slices.SortFunc(counts, func(a, b LabelCount) int { return cmp.Compare(a.Label, b.Label) })
	return counts, nil
}

// A Deadlock is a state with no transition, and the labels on a path to it.
type Deadlock struct {
	State State    `json:"state"`
	Trace []string `json:"trace"`
}

// NearestDeadlock returns a deadlock that the start reaches in the fewest steps,
// silent ones included, or nil if it reaches none. It takes linear time.
func NearestDeadlock(l *LTS) (*Deadlock, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	g, seen, arrival := l.graph(), newStateSet(l.States), make([]stepBack, l.States)
	seen.add(l.Start)
	for i := 0; i < len(seen.members); i++ {
		s := seen.members[i]
		if len(g.from(s)) == 0 {
			d := &Deadlock{State: s, Trace: []string{}}
			for ; s != l.Start; s = arrival[s].from {
				d.Trace = append(d.Trace, l.Labels[arrival[s].label])
			}
			slices.Reverse(d.Trace)
			return d, nil
		}
		for _, t := range g.from(s) {
			if !seen.has[t.To] {
				seen.add(t.To)
				arrival[t.To] = stepBack{s, t.Label}
			}
		}
	}
	return nil, nil
}
