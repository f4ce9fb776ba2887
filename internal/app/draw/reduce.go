package draw

import (
	"context"
	"fmt"
	"slices"

	"thornx/lts"
	"thornx/verify"
)

// reduce returns the quotient of a window. The drawn moves alone would make
// all states at the window's edge look alike, so each state with undrawn moves
// first gets a loop that names its class, or itself where classes are of no use.
func reduce(ctx context.Context, w *verify.Window, e lts.Equivalence, byClass bool) (*verify.Window, error) {
	blocks, err := lts.Partition(ctx, markUndrawn(w, byClass), e)
	if err != nil {
		return nil, err
	}
	q := *w
	q.States = nil
	// Blocks are numbered by their first states, so breadth-first order is kept.
	for i, s := range w.States {
		if int(blocks[i]) == len(q.States) {
			q.States = append(q.States, s)
		}
		merged := &q.States[blocks[i]]
		merged.Cut = merged.Cut || s.Cut
		if merged.Class != s.Class {
			merged.Class = -1
		}
	}
	image := func(transitions []lts.Transition) []lts.Transition {
		var images []lts.Transition
		seen := map[lts.Transition]bool{}
		for _, t := range transitions {
			t.From, t.To = blocks[t.From], blocks[t.To]
			if inert := e != lts.Strong && t.Label == lts.Tau && t.From == t.To; !inert && !seen[t] {
				seen[t] = true
				images = append(images, t)
			}
		}
		return images
	}
	q.LTS = &lts.LTS{Start: blocks[w.LTS.Start], States: len(q.States), Labels: w.LTS.Labels, Transitions: image(w.LTS.Transitions)}
	q.Path = image(w.Path)
	return &q, nil
}

func markUndrawn(w *verify.Window, byClass bool) *lts.LTS {
	marked := *w.LTS
	marked.Labels, marked.Transitions = slices.Clone(marked.Labels), slices.Clone(marked.Transitions)
	labels := map[string]lts.Label{}
	for i, s := range w.States {
		if !s.Cut {
			continue
		}
		mark := fmt.Sprint("state ", i)
		if byClass && s.Class >= 0 {
			mark = fmt.Sprint("class ", s.Class)
		}
		if _, ok := labels[mark]; !ok {
			labels[mark] = lts.Label(len(marked.Labels))
			marked.Labels = append(marked.Labels, mark)
		}
		marked.Transitions = append(marked.Transitions, lts.Transition{From: lts.State(i), Label: labels[mark], To: lts.State(i)})
	}
	return &marked
}
