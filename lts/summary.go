package lts

import "slices"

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
