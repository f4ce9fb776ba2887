package window

import (
	"context"
	"errors"
	"slices"

	"thornx/internal/explore/plan"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// classStates limits the states that classify explores on each side.
const classStates = 30_000

// classify finds the classes of the states of two windows by ever longer
// experiments, until these grow too large or inexact.
func classify(ctx context.Context, builders []*builder) error {
	for depth := 1; depth <= plan.DefaultDepth && builders[0].window.ClassDepth == depth-1; depth++ {
		if err := partition(ctx, builders, depth); err != nil {
			return err
		}
	}
	return nil
}

// partition puts each state beside an observer, and partitions the results. It
// leaves the classes as they are if the results are too large or inexact.
func partition(ctx context.Context, builders []*builder, depth int) error {
	view := system.View{Left: int32(depth), Met: metChannels(builders)}
	var graphs [2]*stategraph.Graph
	var roots [2][]lts.State
	for side, f := range builders {
		g := stategraph.Abstract(f.stepper.Reduced(system.AllReductions), depth, 0)
		for _, state := range f.places {
			roots[side] = append(roots[side], g.Intern(g.Enter(view, state.tokens)))
		}
		if err := g.Explore(ctx, classStates, nil); errors.Is(err, stategraph.ErrTooLarge) || !g.Exact() {
			return nil
		} else if err != nil {
			return err
		}
		graphs[side] = g
	}
	both, offset := union(graphs[0].LTS(), graphs[1].LTS())
	class, err := lts.Partition(ctx, both, witness.Equivalence(graphs[0].Observer.Weak))
	if err != nil {
		return err
	}
	numbers := map[lts.State]int{}
	for side, f := range builders {
		f.window.ClassDepth = depth
		for i, root := range roots[side] {
			c := class[root+offset*lts.State(side)]
			if _, ok := numbers[c]; !ok {
				numbers[c] = len(numbers)
			}
			f.window.States[i].Class = numbers[c]
		}
	}
	return nil
}

// metChannels lists the channels f1, f2, … up to the last that a state holds.
func metChannels(builders []*builder) (met []calculus.Name) {
	for _, f := range builders {
		u := f.stepper.U
		for _, state := range f.places {
			for _, e := range state.tokens {
				if f.stepper.Net != nil {
					return nil
				}
				for _, n := range u.Molecule(e.ID).Constants {
					for info := u.Info(n); info.Class == calculus.Met && len(met) <= info.Number; {
						met = append(met, u.Generic(len(met), info.Level))
					}
				}
			}
		}
	}
	return met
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
