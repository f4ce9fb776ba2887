package verify

import (
	"errors"
	"fmt"

	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/lts"
)

// briefStates is the limit on states in the first pass of each exploration.
const briefStates = 4000

// largeProblem is the number of parts past which each further value costs too much memory.
const largeProblem = 50_000

// searching returns the search for a witness, which it starts the first time.
func (e *comparison) searching() *witness.Search {
	if e.search == nil {
		// With a new value for each input, an observer sees all that any could.
		e.plain = e.systems(max(min(e.Depth, DefaultDepth), stategraph.EnoughValues(e.problem, e.Depth)))
		e.search = e.newSearch(e.plain)
	}
	return e.search
}

func (e *comparison) newSearch(systems []*system.System) *witness.Search {
	s := witness.NewSearch(systems)
	s.Cap, s.Progress = e.Cap, e.progress
	return s
}

func (e *comparison) systems(unnamed int) []*system.System {
	forwarding := e.problem.Forwarding() || e.problem.IgnoresValues()
	if forwarding {
		unnamed = 1
	} else if e.problem.Size > largeProblem {
		unnamed = min(unnamed, 2)
	}
	systems := system.Of(e.problem, e.problem.Sendable(e.Values, unnamed), system.Unbounded)
	for _, s := range systems {
		s.Observer.Ordered = !forwarding
	}
	return systems
}

func (e *comparison) found(w *witness.Witness, err error) (finding, error) {
	if e.differs = e.differs || errors.Is(err, lts.ErrWitnessTooLarge); errors.Is(err, stategraph.ErrTooLarge) {
		return finding{}, nil
	} else if w == nil || err != nil {
		return finding{}, err
	}
	if winner, err := e.confirm(w.Side, witness.Property(e.problem.U.SpellAction, w.Formula, w.Actions), w.Hints(e.table().board), e.mostWork()); winner == nil {
		e.differs = true
		return finding{}, err
	}
	f := finding{StepResult: StepResult{Method: Exploration, Witness: tell(e.problem, w)}}
	f.setInstance(e.problem.Instance)
	return f, nil
}

func (e *comparison) deepen(states int) stage {
	return func() (finding, error) { return e.deepenTo(e.Depth, states) }
}

func (e *comparison) deepenTo(depth, states int) (finding, error) {
	if states = min(states, e.States); states <= e.outgrown {
		return finding{}, nil
	}
	w, err := e.searching().Deepen(e.ctx, depth, states)
	if errors.Is(err, stategraph.ErrTooLarge) {
		e.outgrown = states
	}
	return e.found(w, err)
}

// glance looks for a witness among few states, and goes no deeper once that has become costly.
func (e *comparison) glance() (f finding, err error) {
	b := e.problem.U.Budget
	for depth, before := 1, b.Work(); depth <= e.Depth && b.Work()-before < glanceWork/4 && !f.settled() && err == nil; depth++ {
		f, err = e.deepenTo(depth, glanceStates)
	}
	return f, err
}

func (e *comparison) slices() (finding, error) {
	if e.searching().Depth >= e.Depth {
		return finding{}, nil
	}
	return e.found(e.searching().Slices(e.ctx, e.Depth, e.Brief))
}

// deepest bounds going past the default depth.
const deepest = 16

// goDeeper goes past the default depth while that is cheap.
func (e *comparison) goDeeper() (finding, error) {
	s := e.searching()
	var w *witness.Witness
	var err error
	for e.goesDeeper && e.problem.Size <= briefParts && e.outgrown == 0 && s.Depth < deepest && s.Capped == 0 && w == nil && err == nil {
		w, err = s.Deepen(e.ctx, s.Depth+1, min(briefStates, e.States))
	}
	return e.found(w, err)
}

// summary says how far the sides were seen to agree, and what stopped the search.
func (e *comparison) summary() finding {
	search := e.searching()
	f := finding{StepResult: StepResult{Method: Exploration, Depth: search.Depth, Values: e.problem.U.Texts(e.plain[0].Observer.Values)}}
	if f.Samples = e.problem.Samples(); !e.problem.TakesValues() {
		f.Values = nil
	}
	if search.Capped > e.Depth {
		f.Depth = search.Capped - 1
	}
	switch {
	case e.differs:
		f.doubtful, f.Reason = true, "the state spaces differ, but every witness found is too large to check; try a smaller depth"
	case search.Capped > 0 && e.problem.U.Overflow() != nil:
		f.Depth, f.doubtful = search.Capped-1, search.Capped <= e.Depth
		f.explain(e.problem.U.Overflow().Error())
	case search.Capped > 0 && search.Capped <= e.Depth:
		f.doubtful = true
		f.explain(fmt.Sprintf("at depth %d packets pile up silently past a cap that is not known to be exact, and no witness was found", search.Capped), CapLimit, DepthLimit)
	case f.Depth >= e.Depth && len(f.Samples) > 0:
		f.explain(fmt.Sprintf("a sample of values proves nothing; declare a small finite type for %s", f.Samples[0].Channel))
	case f.Depth >= e.Depth && e.Values == NoValues:
		f.explain("no unnamed value could be sent", ValuesLimit)
	case f.Depth >= e.Depth:
	case e.ctx.Err() != nil:
		reason, limit := e.ended()
		f.explain(fmt.Sprintf("%s at depth %d", reason, f.Depth+1), limit)
	default:
		f.explain(fmt.Sprintf("depth %d outgrows the limit of %d states, or the memory for them", f.Depth+1, e.States), StatesLimit)
	}
	return f
}
