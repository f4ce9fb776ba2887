package lts

import (
	"cmp"
	"slices"
	"sort"

	"thornx/internal/base/scc"
)

// A graph gives each state its outgoing transitions. It never changes them,
// so it can share them with an LTS.
type graph struct {
	first       []int32 // of each state's transitions, and one past the last
	transitions []Transition
	labels      int
}

func newGraph(states, labels int, transitions []Transition) *graph {
	g := &graph{first: make([]int32, states+1), transitions: transitions, labels: labels}
	sorted, previous := true, State(0)
	for _, t := range transitions {
		g.first[t.From]++
		sorted, previous = sorted && previous <= t.From, t.From
	}
	if sorted {
		countsToStarts(g.first)
		return g
	}
	countsToEnds(g.first)
	g.transitions = make([]Transition, len(transitions))
	for _, t := range slices.Backward(transitions) {
		g.first[t.From]--
		g.transitions[g.first[t.From]] = t
	}
	return g
}

func (l *LTS) graph() *graph { return newGraph(l.States, len(l.Labels), l.Transitions) }

func countsToStarts(counts []int32) {
	var sum int32
	for i, c := range counts {
		counts[i], sum = sum, sum+c
	}
}

// countsToEnds prepares a counting sort that fills each run from its end, and
// so leaves the starts behind.
func countsToEnds(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

func (g *graph) states() int { return len(g.first) - 1 }

func (g *graph) size() int { return g.states() + len(g.transitions) }

func (g *graph) from(s State) []Transition { return g.transitions[g.first[s]:g.first[s+1]] }

// labelled returns the transitions of s with one label. The graph must be tidy.
func (g *graph) labelled(s State, label Label) []Transition {
	out := g.from(s)
	begin := sort.Search(len(out), func(i int) bool { return out[i].Label >= label })
	end := begin
	for end < len(out) && out[end].Label == label {
		end++
	}
	return out[begin:end]
}

func (g *graph) hasSilent() bool { return slices.ContainsFunc(g.transitions, silent) }

func silent(t Transition) bool { return t.Label == Tau }

func every(Transition) bool { return true }

// An adjacency lists for each state something about the transitions to it.
type adjacency[T any] struct {
	first []int32
	items []T
}

func (a adjacency[T]) of(s State) []T { return a.items[a.first[s]:a.first[s+1]] }

// byTarget lists an item for each chosen transition, made from its index.
func byTarget[T any](g *graph, chosen func(Transition) bool, item func(int) T) adjacency[T] {
	a := adjacency[T]{first: make([]int32, len(g.first))}
	for _, t := range g.transitions {
		if chosen(t) {
			a.first[t.To]++
		}
	}
	countsToEnds(a.first)
	a.items = make([]T, a.first[g.states()])
	for i, t := range slices.Backward(g.transitions) {
		if chosen(t) {
			a.first[t.To]--
			a.items[a.first[t.To]] = item(i)
		}
	}
	return a
}

func (g *graph) predecessors(chosen func(Transition) bool) adjacency[State] {
	return byTarget(g, chosen, func(i int) State { return g.transitions[i].From })
}

// reachable returns the part of g that start reaches, with the states in their
// old order, and the new number of start.
func (g *graph) reachable(start State) (*graph, State) {
	seen := newStateSet(g.states())
	seen.add(start)
	transitions := 0
	for i := 0; i < len(seen.members); i++ {
		for _, t := range g.from(seen.members[i]) {
			seen.add(t.To)
			transitions++
		}
	}
	if len(seen.members) == g.states() {
		return g, start
	}
	slices.Sort(seen.members)
	number := make([]State, g.states())
	for i, s := range seen.members {
		number[s] = State(i)
	}
	kept := make([]Transition, 0, transitions)
	for _, s := range seen.members {
		for _, t := range g.from(s) {
			kept = append(kept, Transition{number[s], t.Label, number[t.To]})
		}
	}
	return newGraph(len(seen.members), g.labels, kept), number[start]
}

// quotient merges the states of each class. It takes the transitions of the
// states in donors, or of all if that is nil. Unless e is Strong, it drops the
// silent ones within a class.
func (g *graph) quotient(class []State, classes int, donors []State, e Equivalence) *graph {
	each := func(visit func(Transition)) {
		give := func(transitions []Transition) {
			for _, t := range transitions {
				t.From, t.To = class[t.From], class[t.To]
				if e == Strong || t.Label != Tau || t.From != t.To {
					visit(t)
				}
			}
		}
		if donors == nil {
			give(g.transitions)
		}
		for _, s := range donors {
			give(g.from(s))
		}
	}
	q := &graph{first: make([]int32, classes+1), labels: g.labels}
	each(func(t Transition) { q.first[t.From]++ })
	countsToEnds(q.first)
	q.transitions = make([]Transition, q.first[classes])
	each(func(t Transition) {
		q.first[t.From]--
		q.transitions[q.first[t.From]] = t
	})
	return q
}

// tidy sorts each state's transitions and drops the repeated ones. The graph
// must not share them.
func (g *graph) tidy() *graph {
	kept := g.transitions[:0]
	for s := range State(g.states()) {
		run := g.from(s)
		slices.SortFunc(run, byLabelAndTarget)
		g.first[s] = int32(len(kept))
		kept = append(kept, slices.Compact(run)...)
	}
	g.first[g.states()] = int32(len(kept))
	g.transitions = kept
	return g
}

func byLabelAndTarget(a, b Transition) int {
	return cmp.Compare(pack(a.Label, int32(a.To)), pack(b.Label, int32(b.To)))
}

// pack makes one key of a label and a state or block.
func pack(label Label, target int32) uint64 { return uint64(label)<<32 | uint64(uint32(target)) }

// components numbers the strongly connected components of the chosen
// transitions, so that none of those leads to a higher number.
func (g *graph) components(chosen func(Transition) bool) (component []State, count int) {
	return scc.Components(g.first[:g.states()+1], func(i int32) (State, bool) { return g.transitions[i].To, chosen(g.transitions[i]) })
}

func byLabel(a, b Transition) int { return cmp.Compare(a.Label, b.Label) }
