package stategraph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"thornx/internal/explore/system"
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

// A Stream is an LTS whose transitions are not held as a slice.
type Stream struct {
	// Generated may lack the transitions.
	Generated
	Count       int
	Transitions iter.Seq[lts.Transition]
}

// Generate returns the whole LTS of a system. Past a limit it fails with [ErrTooLarge].
func Generate(ctx context.Context, s *system.System, limit Limits) (Generated, error) {
	stream, err := NewStream(ctx, s, limit)
	if err == nil && stream.LTS.Transitions == nil {
		stream.LTS.Transitions = slices.AppendSeq(make([]lts.Transition, 0, stream.Count), stream.Transitions)
	}
	return stream.Generated, err
}

// NewStream is [Generate] for one who reads the transitions in order. For a net it takes far less memory.
func NewStream(ctx context.Context, s *system.System, limit Limits) (Stream, error) {
	stream, err := streamOf(ctx, s, limit)
	if errors.Is(err, ErrTooLarge) {
		err = fmt.Errorf("%w: stopped at %d states and %d transitions", err, stream.LTS.States, stream.Count)
	}
	stream.Capped = stream.Capped || s.Copies > 0
	return stream, err
}

func streamOf(ctx context.Context, s *system.System, limit Limits) (Stream, error) {
	if s.Net != nil {
		for p := newPacker(s, leastWidth(s)); p != nil; p = newPacker(s, 2*p.width) {
			if err := p.explore(ctx, limit); !errors.Is(err, errOverflow) {
				moves := p.moves
				return Stream{p.Generated, moves.count, moves.all}, err
			}
		}
	}
	g := NewGraph(s)
	err := g.explore(ctx, limit)
	return Stream{Generated{g.LTS(), g.Capped}, len(g.transitions), slices.Values(g.transitions)}, err
}
