// Package witness searches by depth for a formula that tells two processes apart, and plays
// such a formula out as a story, be it found here or in a game.
package witness

import (
	"context"
	"errors"

	"thornx/internal/explore/reduce"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// A Search compares two systems at increasing depths.
type Search struct {
	// Depth is the greatest depth at which the systems were seen to agree.
	Depth int
	// Capped is the least depth at which an inexact cap or a limit on values was met, or 0.
	Capped int
	// Cap overrides the default cap unless it is 0.
	Cap int
	// Progress, unless nil, hears of the depth and the states.
	Progress func(depth, states int)

	plain, reduced [2]*system.System
	guides         [2]reduce.Guide
	inputs         [2][]calculus.Action
	// work is shared with the searches in slices.
	work *int
}

// NewSearch returns a search that has compared nothing yet. The systems have no
// reductions or caps.
func NewSearch(systems []*system.System) *Search {
	s := &Search{plain: [2]*system.System(systems), work: new(int)}
	for i, side := range systems {
		s.reduced[i] = side.Reduced(system.AllReductions)
	}
	return s
}

// gameWork is the work that a game may take for each state allowed.
const gameWork = 40

// Deepen goes on up to the given depth, and returns the first witness or nil.
// It fails with [stategraph.ErrTooLarge] if a side has more than so many states.
func (s *Search) Deepen(ctx context.Context, depth, states int) (*Witness, error) {
	for s.Depth < depth {
		d := s.Depth + 1
		var graphs [2]*stategraph.Graph
		for i := range graphs {
			graphs[i] = stategraph.Abstract(s.reduced[i], d, s.Cap)
			err := graphs[i].Explore(ctx, states, s.progress(d))
			if *s.work += 4 * len(graphs[i].LTS().Transitions); err != nil {
				return nil, err
			}
		}
		if w, err := s.compare(ctx, graphs, states); w != nil || err != nil {
			return w, err
		}
		if s.Depth = d; s.Capped == 0 && (graphs[0].Limited() || graphs[1].Limited()) {
			s.Capped = d
		}
	}
	return nil, nil
}

func (s *Search) progress(depth int) func(int) {
	if s.Progress == nil {
		return nil
	}
	return func(states int) { s.Progress(depth, states) }
}

// Equivalence returns weak or strong bisimilarity.
func Equivalence(weak bool) lts.Equivalence {
	if weak {
		return lts.Weak
	}
	return lts.Strong
}

func (s *Search) compare(ctx context.Context, graphs [2]*stategraph.Graph, states int) (*Witness, error) {
	weak, judges := graphs[0].Observer.Weak, newJudges(ctx, graphs, states)
	var difference *lts.Difference
	if graphs[0].Exact() && graphs[1].Exact() {
		var err error
		if difference, err = compareExactly(ctx, graphs); errors.Is(err, lts.ErrWitnessTooLarge) || errors.Is(err, lts.ErrMemoryLimit) {
			return nil, errors.Join(stategraph.ErrTooLarge, err)
		} else if err != nil {
			return nil, err
		}
	} else {
		work := gameWork * min(max(states, 5000), 50_000)
		if difference = newModalGame(judges, weak, work).trace(); difference == nil && !graphs[0].Inclusion {
			g := newModalGame(judges, weak, work)
			difference = g.play(2*graphs[0].Observer.Depth + 2)
			*s.work += 4 * (work - g.work)
		}
	}
	if difference == nil {
		return nil, ctx.Err()
	}
	return s.narrate(ctx, difference, judges)
}

func compareExactly(ctx context.Context, graphs [2]*stategraph.Graph) (*lts.Difference, error) {
	if graphs[0].Inclusion {
		return lts.ComparePreorder(ctx, graphs[0].LTS(), graphs[1].LTS(), lts.WeakTraceInclusion, lts.PreorderOptions{})
	}
	return lts.Compare(ctx, graphs[0].LTS(), graphs[1].LTS(), Equivalence(graphs[0].Observer.Weak))
}

func newJudges(ctx context.Context, graphs [2]*stategraph.Graph, states int) [2]*evaluator {
	return [2]*evaluator{newEvaluator(ctx, graphs[0], states+storyStates), newEvaluator(ctx, graphs[1], states+storyStates)}
}
