package witness

import (
	"context"
	"errors"
	"slices"

	"thornx/internal/calculus"
	"thornx/internal/net"
	"thornx/internal/space"
	"thornx/lts"
)

// Bounds on the search in slices: the states of one, and the work on all,
// counted in rules and transitions.
const (
	sliceStates = 3000
	sliceWork   = 12_000_000
)

// Slices searches two nets that are too large to explore, with observers that
// take part in a few actions only. Such an observer is deterministic too, and
// lets the reductions drop most of a network. It tries first an input and an
// output that the first leads to on one side only, and then, unless brief, each
// output alone.
func (s *Search) Slices(ctx context.Context, depth int, brief bool) (*Witness, error) {
	if s.plain[0].Net == nil {
		return nil, nil
	}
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
	work := sliceWork
	for _, output := range outputs {
		if work -= size / 4; work < 0 || ctx.Err() != nil {
			break
		}
		if trace := s.suspect(output); trace != nil && len(trace) <= depth {
			work -= size + sliceStates
			if w, err := s.tryTrace(ctx, trace); w != nil || err != nil {
				return w, err
			}
		}
	}
	if work = sliceWork; brief {
		return nil, ctx.Err()
	}
	for _, output := range outputs {
		if work -= 8*size + 30*sliceStates; work < 0 {
			break
		}
		if w, err := s.searchSlice(ctx, output, depth); w != nil || err != nil {
			return w, err
		}
	}
	return nil, ctx.Err()
}

func (s *Search) slice(allow func(calculus.Action) bool) *Search {
	left, right := *s.plain[0], *s.plain[1]
	left.Observer.Allow, right.Observer.Allow = allow, allow
	slice := NewSearch([]*space.System{&left, &right})
	slice.Cap = s.Cap
	return slice
}

// suspect returns a trace to output that only one side seems to have, or nil.
func (s *Search) suspect(output calculus.Action) []calculus.Action {
	// The silent action stands for the start.
	var causes [2]map[calculus.Action]bool
	var all []calculus.Action
	for i, system := range s.reduced {
		n := system.Net
		distance := n.Distances(func(a calculus.Action) bool { return a == output })
		leads := func(p int32) bool { return distance[p] < net.Far }
		causes[i] = map[calculus.Action]bool{{}: len(n.Start.Filter(leads)) > 0}
		for _, r := range n.Rules {
			if r.Action.Direction == calculus.In && len(r.Put.Filter(leads)) > 0 {
				causes[i][r.Action], all = true, append(all, r.Action)
			}
		}
	}
	if causes[0][calculus.Action{}] != causes[1][calculus.Action{}] {
		return []calculus.Action{output}
	}
	for _, input := range all {
		if causes[0][input] != causes[1][input] {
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
	graphs := [2]*space.Graph{Graph(slice.reduced[0], len(trace), s.Cap), Graph(slice.reduced[1], len(trace), s.Cap)}
	judges, f := newJudges(ctx, graphs, sliceStates), traceFormula(s.plain[0].Observer.Weak, labels)
	return slice.confirm(ctx, &lts.Difference{Formula: f, Left: judges[0].holds(f, 0) == yes}, judges)
}

// searchSlice compares the sides on one output, with all inputs and then with
// just the first that leads to it.
func (s *Search) searchSlice(ctx context.Context, output calculus.Action, depth int) (*Witness, error) {
	allInputs := func(a calculus.Action) bool { return a.Direction == calculus.In || a == output }
	w, err := s.slice(allInputs).Deepen(ctx, depth, sliceStates)
	if !errors.Is(err, space.ErrTooLarge) {
		return w, err
	}
	n := s.reduced[0].Net
	distance := n.Distances(func(a calculus.Action) bool { return a == output })
	i := slices.IndexFunc(n.Rules, func(r calculus.Rule) bool {
		return r.Action.Direction == calculus.In && len(r.Put.Filter(func(p int32) bool { return distance[p] < net.Far })) > 0
	})
	if i < 0 {
		return nil, nil
	}
	w, err = s.slice(func(a calculus.Action) bool { return a == n.Rules[i].Action || a == output }).Deepen(ctx, depth, sliceStates)
	if errors.Is(err, space.ErrTooLarge) {
		return nil, nil
	}
	return w, err
}
