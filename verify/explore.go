package verify

import (
	"errors"
	"fmt"
	"slices"

	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/internal/prove"
	"thornx/internal/prove/exhaust"
	"thornx/lts"
)

// briefStates is the limit on states in the first pass of each exploration.
const briefStates = 4000

// largeProblem is the number of parts past which each further value costs too much memory.
const largeProblem = 50_000

// An explorer looks for a difference by exploring states.
type explorer struct {
	*checker
	problem *space.Problem
	plain   []*space.System
	search  *witness.Search
	// outgrown is the greatest limit on states that stopped the search, and
	// unexhausted the same for a finite problem as a whole.
	outgrown, unexhausted int
	// differs says that the sides were told apart, but by no formula of a usable size.
	differs bool
}

func (c *checker) newExplorer(p *space.Problem) *explorer {
	e := &explorer{checker: c, problem: p}
	// With a new value for each input, an observer sees all that any could.
	systems := e.systems(max(min(c.Depth, DefaultDepth), p.EnoughValues(c.Depth)))
	e.plain, e.search = systems, witness.NewSearch(systems)
	e.search.Cap, e.search.Progress = c.Cap, c.progress
	return e
}

func (e *explorer) systems(unnamed int) []*space.System {
	forwarding := e.problem.Forwarding()
	if forwarding {
		unnamed = 1
	} else if e.problem.Size > largeProblem {
		unnamed = min(unnamed, 2)
	}
	systems := e.problem.Systems(e.problem.Sendable(e.Values, unnamed), space.Unbounded)
	for _, s := range systems {
		s.Observer.Ordered = !forwarding
	}
	return systems
}

func (e *explorer) found(w *witness.Witness, err error) (finding, error) {
	if e.differs = e.differs || errors.Is(err, lts.ErrWitnessTooLarge); errors.Is(err, space.ErrTooLarge) {
		return finding{}, nil
	} else if w == nil || err != nil {
		return finding{}, err
	}
	return finding{StepResult: StepResult{Method: Exploration, Witness: tell(e.problem, w)}}, nil
}

func (e *explorer) deepen(states int) stage {
	states = min(states, e.States)
	return func(*space.Problem) (finding, error) {
		if states <= e.outgrown {
			return finding{}, nil
		}
		w, err := e.search.Deepen(e.ctx, e.Depth, states)
		if errors.Is(err, space.ErrTooLarge) {
			e.outgrown = states
		}
		return e.found(w, err)
	}
}

func (e *explorer) slices(*space.Problem) (finding, error) {
	if e.search.Depth == e.Depth {
		return finding{}, nil
	}
	return e.found(e.search.Slices(e.ctx, e.Depth, e.Brief))
}

// exhaust compares two finite state spaces as wholes, with no observer's bound
// and no reduction.
func (e *explorer) exhaust(states int) stage {
	states = min(states, e.States)
	return func(p *space.Problem) (finding, error) {
		if states <= e.unexhausted || slices.ContainsFunc(e.plain, func(s *space.System) bool { return !s.Finite() }) {
			return finding{}, nil
		}
		systems := e.plain
		if p.Size <= largeProblem {
			systems = e.systems(min(max(p.Receivers(), 1), 16))
		}
		graphs := [2]*space.Graph{space.NewGraph(systems[0]), space.NewGraph(systems[1])}
		for _, g := range graphs {
			err := g.Explore(e.ctx, states, func(states int) { e.progress(space.Unbounded, states) })
			if errors.Is(err, space.ErrTooLarge) {
				e.unexhausted = states
				return finding{}, nil
			} else if err != nil {
				return finding{}, err
			}
		}
		e.unexhausted = e.States
		if !graphs[0].Exact() || !graphs[1].Exact() {
			return finding{}, nil
		}
		if w, err := witness.Compare(e.ctx, graphs); w != nil || err != nil {
			return e.found(w, err)
		}
		defer p.Forget()
		return e.proving(prove.Quick, exhaust.Prover{States: 4 * states})(p)
	}
}

// summary says how far the sides were seen to agree, and what stopped the search.
func (e *explorer) summary() finding {
	f := finding{StepResult: StepResult{Method: Exploration, Depth: e.search.Depth, Values: e.problem.U.Texts(e.plain[0].Observer.Values)}}
	switch {
	case e.differs:
		f.doubtful, f.Reason = true, "the state spaces differ, but every witness found is too large to check; try a smaller depth"
	case e.search.Capped > 0:
		f.doubtful = true
		f.explain(fmt.Sprintf("at depth %d packets pile up silently past a cap that is not known to be exact, and no witness was found", e.search.Capped), CapLimit, DepthLimit)
	case f.Depth == e.Depth && e.Values == NoValues:
		f.explain("no unnamed value could be sent", ValuesLimit)
	case f.Depth == e.Depth:
	case e.ctx.Err() != nil:
		f.explain(fmt.Sprintf("the time limit of %v was reached at depth %d", e.Timeout, f.Depth+1), TimeLimit)
	default:
		f.explain(fmt.Sprintf("depth %d outgrows the limit of %d states, or the memory for them", f.Depth+1, e.States), StatesLimit)
	}
	return f
}
