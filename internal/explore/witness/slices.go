package witness

import (
	"context"
	"errors"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// Bounds on the search in slices: the states of one, and the work on all,
// counted in rules and transitions.
const (
	sliceStates = 3000
	sliceWork   = 100_000_000
)

// Slices searches two nets that are too large to explore, with observers that
// take part in a few actions only. Such an observer is deterministic too, and
// lets the reductions drop most of a network. It tries first an input and an
// output that the first leads to on one side only, then each output alone, and
// then pairs of outputs. A brief search does a fiftieth of the work.
func (s *Search) Slices(ctx context.Context, depth int, brief bool) (*Witness, error) {
	if s.plain[0].Net == nil {
		return nil, nil
	}
	s.guides = [2]reduce.Guide{s.reduced[0].Net.Guide(), s.reduced[1].Net.Guide()}
	var outputs []calculus.Action
	seen := map[calculus.Action]bool{}
	for _, system := range s.plain {
		for _, r := range system.Net.Rules {
			if r.Action.Direction == calculus.Out && !seen[r.Action] {
				seen[r.Action], outputs = true, append(outputs, r.Action)
			}
		}
	}
	size := len(s.plain[0].Net.Rules) + len(s.plain[1].Net.Rules) + 1
	if s.work = new(int); brief {
		*s.work = sliceWork - sliceWork/50
	}
	for _, output := range outputs {
		if *s.work += size / 4; *s.work > sliceWork || ctx.Err() != nil {
			break
		}
		if trace := s.suspect(output); trace != nil && len(trace) <= depth {
			if w, err := s.tryTrace(ctx, trace); w != nil || err != nil {
				return w, err
			}
		}
	}
	// Outputs that stand close together in the source are the likeliest to be related.
	for gap := 0; gap < len(outputs) && *s.work <= sliceWork; gap++ {
		for i := 0; i+gap < len(outputs) && *s.work <= sliceWork; i++ {
			if w, err := s.searchSlice(ctx, outputs[i], outputs[i+gap], depth); w != nil || err != nil {
				return w, err
			}
		}
	}
	return nil, ctx.Err()
}

func (s *Search) slice(allow func(calculus.Action) bool) *Search {
	left, right := *s.plain[0], *s.plain[1]
	left.Observer.Allow, right.Observer.Allow = allow, allow
	slice := NewSearch([]*system.System{&left, &right})
	slice.Cap, slice.work = s.Cap, s.work
	*s.work += 8 * (len(left.Net.Rules) + len(right.Net.Rules))
	return slice
}

// causes lists the inputs that may lead to output on one side, and says whether the start may. The next call reuses the list.
func (s *Search) causes(side int, output calculus.Action) (inputs []calculus.Action, start bool) {
	n, inputs := s.reduced[side].Net, s.inputs[side][:0]
	distance := s.guides[side].Distances(func(a calculus.Action) bool { return a == output })
	leads := func(e multiset.Entry) bool { return distance[e.ID] < reduce.Far }
	for i := range n.Rules {
		if r := &n.Rules[i]; r.Action.Direction == calculus.In && slices.ContainsFunc(r.Put, leads) {
			inputs = append(inputs, r.Action)
		}
	}
	s.inputs[side] = inputs
	return inputs, slices.ContainsFunc(n.Start, leads)
}

// suspect returns a trace to output that only one side seems to have, or nil.
func (s *Search) suspect(output calculus.Action) []calculus.Action {
	left, leftStarts := s.causes(0, output)
	right, rightStarts := s.causes(1, output)
	if leftStarts != rightStarts && (leftStarts || !s.plain[0].Inclusion) {
		return []calculus.Action{output}
	}
	if slices.Equal(left, right) {
		return nil
	}
	sides := make(map[calculus.Action]int, len(left))
	for side, inputs := range [...][]calculus.Action{left, right} {
		for _, input := range inputs {
			sides[input] |= 1 << side
		}
	}
	for _, input := range slices.Concat(left, right) {
		if sides[input] == 0b01 || sides[input] == 0b10 && !s.plain[0].Inclusion {
			return []calculus.Action{input, output}
		}
	}
	return nil
}

func (s *Search) tryTrace(ctx context.Context, trace []calculus.Action) (*Witness, error) {
	slice := s.slice(func(a calculus.Action) bool { return slices.Contains(trace, a) })
	var labels []string
	for _, a := range trace {
		labels = append(labels, s.plain[0].U.Label(a))
	}
	graphs := [2]*stategraph.Graph{stategraph.Abstract(slice.reduced[0], len(trace), s.Cap), stategraph.Abstract(slice.reduced[1], len(trace), s.Cap)}
	*s.work += 10 * sliceStates
	judges, f := newJudges(ctx, graphs, sliceStates), traceFormula(s.plain[0].Observer.Weak, labels)
	left := judges[0].holds(f, 0)
	if left == maybe || left == no && s.plain[0].Inclusion || judges[1].holds(f, 0) != -left {
		return nil, nil
	}
	return slice.narrate(ctx, &lts.Difference{Formula: f, Left: left == yes}, judges)
}

// searchSlice compares the sides on two outputs, which may be the same, with all
// inputs and then with just one that leads to the first.
func (s *Search) searchSlice(ctx context.Context, output, second calculus.Action, depth int) (*Witness, error) {
	allInputs := func(a calculus.Action) bool { return a.Direction == calculus.In || a == output || a == second }
	w, err := s.slice(allInputs).Deepen(ctx, depth, sliceStates)
	if !errors.Is(err, stategraph.ErrTooLarge) {
		return w, err
	}
	inputs, _ := s.causes(0, output)
	if len(inputs) == 0 {
		return nil, nil
	}
	w, err = s.slice(func(a calculus.Action) bool { return a == inputs[0] || a == output || a == second }).Deepen(ctx, depth, sliceStates)
	if errors.Is(err, stategraph.ErrTooLarge) {
		return nil, nil
	}
	return w, err
}
