package fit

import (
	"context"
	"errors"
	"slices"

	"thornx/internal/explore/plan"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/lts"
)

// allowance is the estimate, in seconds, that the tools may take on one step.
const allowance = 3.0

// These are seconds that mCRL2 202507.0 takes on the machine of docs/internals/performance.md.
// BenchmarkScripts in internal/app/bundle shows what they come to.
const (
	// mcrl22lps, for each summand and for each pair of a summand and a counter.
	perSummand = 1e-3
	perCell    = 30e-6
	// lps2lts on a net, for each summand in each state, and for each transition and its counters.
	perGuard      = 0.3e-6
	perTransition = 6e-6
	perCounter    = 0.1e-6
	// lps2lts on a specification with data. It does not identify states that differ
	// in their private names, which perDataTransition allows for.
	perDataTransition = 300e-6
	// ltscompare, for each step of closing an LTS under silent moves.
	perClosureStep = 0.1e-6
)

// A trial holds the LTS of each system of a plan.
type trial struct{ sides []stategraph.Generated }

func size(s *system.System) (counters, summands float64) {
	if s.Net == nil {
		return 0, 0
	}
	for _, place := range s.Net.Places {
		if place.Fate == reduce.Kept {
			counters++
		}
	}
	return counters, float64(len(s.Net.Rules))
}

// linearising estimates the time of mcrl22lps.
func linearising(plan *plan.Plan) (seconds float64) {
	for _, s := range plan.Systems {
		counters, summands := size(s)
		seconds += summands * (perSummand + counters*perCell)
	}
	return seconds
}

// Quick reports whether the tools can be expected to answer in seconds.
func (r *Result) Quick(ctx context.Context) bool {
	t := r.trial
	if r.Data == nil {
		t, _ = try(ctx, r.Plan, r.Questions, allowance)
	}
	return t != nil
}

// try generates the systems of a plan, and returns nil if the tools would take longer than given.
func try(ctx context.Context, plan *plan.Plan, questions []Question, seconds float64) (*trial, error) {
	t := &trial{}
	seconds -= linearising(plan)
	for _, s := range plan.Systems {
		counters, summands := size(s)
		state, transition := (summands+1)*perGuard, perTransition+counters*perCounter
		if s.Net == nil {
			state, transition = perDataTransition, perDataTransition
		}
		if seconds < transition {
			return nil, nil
		}
		g, err := stategraph.Generate(ctx, s, stategraph.Limits{States: int(seconds / (state + transition)), Transitions: int(seconds / transition)})
		if errors.Is(err, stategraph.ErrTooLarge) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		t.sides = append(t.sides, g)
		seconds -= float64(g.LTS.States)*state + float64(len(g.LTS.Transitions))*transition
	}
	if seconds < 0 {
		return nil, nil
	}
	if len(t.sides) == 2 && plan.Weak() {
		if quick, err := t.comparesWithin(ctx, questions, seconds); !quick || err != nil {
			return nil, err
		}
	}
	return t, nil
}

// comparesWithin reports whether ltscompare answers questions about silent moves in time.
// It starts each by reducing both sides under branching bisimilarity.
func (t *trial) comparesWithin(ctx context.Context, questions []Question, seconds float64) (bool, error) {
	var reduced [2]*lts.LTS
	steps := seconds / perClosureStep
	for i, side := range t.sides {
		var err error
		if reduced[i], err = lts.Reduce(ctx, side.LTS, lts.Branching); err != nil {
			return false, err
		}
		steps -= closureSteps(reduced[i], steps)
	}
	if steps >= 0 || !slices.Contains(questions, branching) {
		return steps >= 0, nil
	}
	return equivalent(ctx, reduced[0], reduced[1], lts.Branching)
}

// closureSteps counts the weak transitions that ltscompare derives, with repetition:
// each transition between all that silently reach its source and all that its target
// silently reaches. It stops counting soon after the limit.
func closureSteps(l *lts.LTS, limit float64) (steps float64) {
	silent := make([][]lts.State, l.States)
	for _, t := range l.Transitions {
		if t.Label == lts.Tau {
			silent[t.From] = append(silent[t.From], t.To)
		}
	}
	before, after, seenFrom := make([]float64, l.States), make([]float64, l.States), make([]int, l.States)
	var queue []lts.State
	for s := 0; s < l.States && steps <= limit; s++ {
		queue, seenFrom[s] = append(queue[:0], lts.State(s)), s+1
		for i := 0; i < len(queue); i++ {
			before[queue[i]]++
			steps += float64(len(silent[queue[i]]))
			for _, t := range silent[queue[i]] {
				if seenFrom[t] != s+1 {
					seenFrom[t], queue = s+1, append(queue, t)
				}
			}
		}
		after[s] = float64(len(queue))
	}
	for _, t := range l.Transitions {
		steps += before[t.From] * after[t.To]
	}
	return steps
}

func equivalent(ctx context.Context, a, b *lts.LTS, e lts.Equivalence) (bool, error) {
	d, err := lts.Compare(ctx, a, b, e)
	if errors.Is(err, lts.ErrWitnessTooLarge) {
		return false, nil
	}
	return d == nil, err
}
