package space

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"thornx/lts"
)

// Limits bound the making of a whole LTS.
type Limits struct {
	States int
	// Transitions, unless 0, is a limit beside the one that follows from States.
	Transitions int
	// Progress, unless nil, is called now and then with the number of states.
	Progress func(states int)
}

func (l Limits) transitions() int {
	return min(cmp.Or(l.Transitions, transitionsPerState*l.States), maxTransitions)
}

// Generated is the LTS of a system.
type Generated struct {
	LTS *lts.LTS
	// Capped says that a move met an inexact limit.
	Capped bool
}

// Generate returns the whole LTS of a system of a plan. Past a limit it fails with [ErrTooLarge].
func (s *System) Generate(ctx context.Context, limit Limits) (Generated, error) {
	if s.Net != nil {
		for p := newPacker(s, s.leastWidth()); p != nil; p = newPacker(s, 2*p.width) {
			if err := p.explore(ctx, limit); !errors.Is(err, errOverflow) {
				return s.generated(p.Generated, p.moves.count, err)
			}
		}
	}
	g := NewGraph(s)
	err := g.explore(ctx, limit)
	return s.generated(Generated{g.LTS(), g.Capped}, len(g.transitions), err)
}

func (s *System) generated(g Generated, transitions int, err error) (Generated, error) {
	if errors.Is(err, ErrTooLarge) {
		err = fmt.Errorf("%w: stopped at %d states and %d transitions", err, g.LTS.States, transitions)
	}
	g.Capped = g.Capped || s.Copies > 0
	return g, err
}
