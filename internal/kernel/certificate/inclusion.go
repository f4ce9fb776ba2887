package certificate

import (
	"context"
	"errors"

	"thornx/internal/base/multiset"
	"thornx/lts"
)

// An Inclusion certificate says that a finite left side has only traces of the
// right. The check is the subset construction, so the certificate holds just its limits.
type Inclusion struct {
	// Unnamed is as in a [Partition]. States bounds the state space, and Work the construction.
	Unnamed, States, Work int
}

func (c *Inclusion) check(ctx context.Context, g *Goal) error {
	if g.Relation != Simulation {
		return errors.New("traces show no bisimilarity")
	}
	space, err := g.StateSpace(ctx, c.Unnamed, c.States)
	if err != nil {
		return err
	}
	moves := make([][]lts.Transition, space.States)
	for _, t := range space.Transitions {
		moves[t.From] = append(moves[t.From], t)
	}
	work := 0
	// after returns the states that a label and then silent moves lead to.
	after := func(states multiset.Multiset, label lts.Label) multiset.Multiset {
		var reached []int32
		seen := map[lts.State]bool{}
		follow := func(s int32, label lts.Label) {
			work += 1 + len(moves[s])
			for _, t := range moves[s] {
				if t.Label == label && !seen[t.To] {
					seen[t.To], reached = true, append(reached, int32(t.To))
				}
			}
		}
		for _, e := range states {
			follow(e.ID, label)
		}
		for i := 0; i < len(reached); i++ {
			follow(reached[i], lts.Tau)
		}
		return multiset.Of(reached...)
	}
	type pair struct {
		left  lts.State
		right string
	}
	right := multiset.Of(int32(space.Right))
	start := pair{0, right.Join(after(right, lts.Tau)).Key()}
	seen := map[pair]bool{start: true}
	for queue := []pair{start}; len(queue) > 0; queue = queue[1:] {
		for _, t := range moves[queue[0].left] {
			next := pair{t.To, queue[0].right}
			if t.Label != lts.Tau {
				next.right = after(multiset.Decode(nil, []byte(next.right)), t.Label).Key()
			}
			work++
			switch {
			case next.right == "":
				return errors.New("the right side lacks a trace")
			case work > c.Work || ctx.Err() != nil:
				return ErrNotFinite
			case !seen[next]:
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return nil
}
