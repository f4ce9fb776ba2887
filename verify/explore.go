package verify

import (
	"errors"
	"fmt"
	"slices"

	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/certificate"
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
		// A proof is about every value, so each input must have had a new one on offer.
		if e.Values == NoValues || !p.Forwarding() && (graphs[0].OutOfValues || graphs[1].OutOfValues) {
			return finding{}, nil
		}
		return e.certify(graphs)
	}
}

func (e *explorer) certify(graphs [2]*space.Graph) (finding, error) {
	both, offset := union(graphs[0].LTS(), graphs[1].LTS())
	class, err := lts.Partition(e.ctx, both, witness.Equivalence(e.problem.Weak))
	if err != nil {
		return finding{}, err
	}
	if class[0] != class[offset] {
		return finding{}, fmt.Errorf("%w: the partition parts the two sides", errRejected)
	}
	if err := certificate.CheckPartition(e.ctx, both, class, e.problem.Weak); err != nil {
		return finding{}, fmt.Errorf("%w: %w", errRejected, err)
	}
	note := fmt.Sprintf("The sides are finite, with %d and %d states. They fall into %d classes of bisimilar states, and the two sides start in the same one.",
		graphs[0].States(), graphs[1].States(), slices.Max(class)+1)
	return finding{StepResult: StepResult{Method: Exhaustion, Proof: &Proof{Notes: []string{note}}}}, nil
}

// union returns the disjoint union of a and b, and the number that b's first state has in it.
func union(a, b *lts.LTS) (*lts.LTS, lts.State) {
	both := &lts.LTS{States: a.States + b.States, Labels: slices.Clone(a.Labels), Transitions: slices.Concat(a.Transitions, b.Transitions)}
	index := map[string]lts.Label{}
	for _, text := range slices.Concat(a.Labels, b.Labels) {
		if _, ok := index[text]; !ok {
			if index[text] = lts.Label(len(index)); len(index) > len(both.Labels) {
				both.Labels = append(both.Labels, text)
			}
		}
	}
	offset := lts.State(a.States)
	for i, t := range b.Transitions {
		both.Transitions[len(a.Transitions)+i] = lts.Transition{From: t.From + offset, Label: index[b.Labels[t.Label]], To: t.To + offset}
	}
	return both, offset
}

// summary says how far the sides were seen to agree, and what stopped the search.
func (e *explorer) summary() finding {
	f := finding{StepResult: StepResult{Method: Exploration, Depth: e.search.Depth, Values: e.problem.U.Texts(e.plain[0].Observer.Values)}}
	switch {
	case e.differs:
		f.doubtful, f.Reason = true, "the state spaces differ, but every witness found is too large to check; try a smaller --depth"
	case e.search.Capped > 0:
		f.doubtful = true
		f.Reason = fmt.Sprintf("at depth %d packets pile up silently past a cap that is not known to be exact, and no witness was found; a larger --cap or --depth may find one", e.search.Capped)
	case f.Depth == e.Depth && e.Values == NoValues:
		f.Reason = "no unnamed value could be sent; raise --values"
	case f.Depth == e.Depth:
	case e.ctx.Err() != nil:
		f.Reason = fmt.Sprintf("the time limit of %v was reached at depth %d; raise --timeout", e.Timeout, f.Depth+1)
	default:
		f.Reason = fmt.Sprintf("depth %d outgrows the limit of %d states, or the memory for them; raise --max-states", f.Depth+1, e.States)
	}
	return f
}
