package lts

import (
	"context"
	"encoding/binary"
	"slices"

	"thornx/internal/base/budget"
)

// A traceNode holds the states that each side can be in after a trace.
type traceNode struct {
	parent int32
	label  Label
	// The left side's are pool[begin:middle], the right side's pool[middle:end].
	begin, middle, end int32
}

type traceSearch struct {
	*comparison
	budget.Share
	modality Op
	nodes    []traceNode
	pool     []State
	seen     map[string]struct{}
	key      []byte
	set      *stateSet
}

// trace looks for a shortest trace that only one side has, by a breadth-first
// subset construction. That can take exponential time, so it returns nil also
// when the budget is spent.
func (c *comparison) trace(ctx context.Context, modality Op) (*Difference, error) {
	s := &traceSearch{
		comparison: c, Share: budget.Meter(ctx), modality: modality,
		seen: map[string]struct{}{}, set: newStateSet(c.graph.states()),
	}
	s.visit(none, Tau, []Transition{{To: c.left}}, []Transition{{To: c.right}})
	var leftSteps, rightSteps []Transition
	for i := int32(0); int(i) < len(s.nodes) && s.Work < c.budget; i++ {
		n := s.nodes[i]
		leftSteps = s.steps(leftSteps[:0], s.pool[n.begin:n.middle])
		rightSteps = s.steps(rightSteps[:0], s.pool[n.middle:n.end])
		if err := s.Spend(len(leftSteps) + len(rightSteps)); err != nil {
			return nil, err
		}
		for left, right := leftSteps, rightSteps; len(left)+len(right) > 0; {
			switch {
			case len(right) == 0 || len(left) > 0 && left[0].Label < right[0].Label:
				return &Difference{s.formula(i, left[0].Label), true}, nil
			case len(left) == 0 || right[0].Label < left[0].Label:
				return &Difference{s.formula(i, right[0].Label), false}, nil
			}
			l, r := firstRun(left), firstRun(right)
			if s.Work < c.budget {
				s.visit(i, left[0].Label, left[:l], right[:r])
			}
			left, right = left[l:], right[r:]
		}
	}
	return nil, nil
}

// firstRun counts the transitions that have the label of the first.
func firstRun(steps []Transition) int {
	n := 1
	for n < len(steps) && steps[n].Label == steps[0].Label {
		n++
	}
	return n
}

// steps collects the transitions of some states that a trace shows, by label.
func (s *traceSearch) steps(steps []Transition, states []State) []Transition {
	for _, state := range states {
		for _, t := range s.graph.from(state) {
			if t.Label != Tau || s.modality == Diamond {
				steps = append(steps, t)
			}
		}
	}
	slices.SortFunc(steps, byLabel)
	return steps
}

// visit adds the node for the targets of some steps, unless it offers nothing new.
func (s *traceSearch) visit(parent int32, label Label, left, right []Transition) {
	n := traceNode{parent: parent, label: label, begin: int32(len(s.pool))}
	n.middle = s.addTargets(left)
	n.end = s.addTargets(right)
	s.key = binary.AppendUvarint(s.key[:0], uint64(n.middle-n.begin))
	for _, state := range s.pool[n.begin:] {
		s.key = binary.AppendUvarint(s.key, uint64(state))
	}
	if _, seen := s.seen[string(s.key)]; seen || slices.Equal(s.pool[n.begin:n.middle], s.pool[n.middle:]) {
		s.pool = s.pool[:n.begin]
		return
	}
	s.seen[string(s.key)] = struct{}{}
	s.nodes = append(s.nodes, n)
}

func (s *traceSearch) addTargets(steps []Transition) (end int32) {
	s.set.clear()
	for _, t := range steps {
		s.set.add(t.To)
	}
	if s.modality != Diamond {
		s.Work += s.set.closeSilently(s.graph)
	}
	slices.Sort(s.set.members)
	s.pool = append(s.pool, s.set.members...)
	return int32(len(s.pool))
}

// formula says that the trace to a node can be followed by one more label.
func (s *traceSearch) formula(node int32, label Label) *Formula {
	f := &Formula{Op: And}
	for ; node != none; node, label = s.nodes[node].parent, s.nodes[node].label {
		f = &Formula{Op: s.modality, Label: s.labels[label], Args: []*Formula{f}}
	}
	return f
}
