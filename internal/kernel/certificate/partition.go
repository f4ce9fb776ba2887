package certificate

import (
	"context"
	"errors"

	"thornx/lts"
)

// A Partition certificate divides a finite state space into classes of bisimilar states.
type Partition struct {
	// Unnamed is the number of unnamed values that the state space needs.
	Unnamed int
	// Class has the class of each state of [Goal.StateSpace].
	Class []lts.State
}

func (c *Partition) check(ctx context.Context, g *Goal) error {
	space, err := g.StateSpace(ctx, c.Unnamed, len(c.Class))
	if err != nil {
		return err
	}
	if err := checkPartition(ctx, space.LTS, c.Class, g.Weak()); err != nil {
		return err
	}
	if c.Class[0] != c.Class[space.Right] {
		return errors.New("the two sides start in different classes")
	}
	return nil
}

// checkPartition returns nil only if being in one class is a bisimulation on l.
// The weak check takes O(m) for each class and label in the worst case.
func checkPartition(ctx context.Context, l *lts.LTS, class []lts.State, weak bool) error {
	if len(class) != l.States {
		return errors.New("the partition does not fit the states")
	}
	into := make([][]lts.Transition, l.States)
	for _, t := range l.Transitions {
		into[t.To] = append(into[t.To], t)
	}
	members := map[lts.State][]lts.State{}
	for s, c := range class {
		members[c] = append(members[c], lts.State(s))
	}
	seen, round := make([]int, l.States), 0
	// before returns the states and, if weak, all that silently lead to them, once each.
	before := func(states []lts.State) (all []lts.State) {
		round++
		for queue := states[:len(states):len(states)]; len(queue) > 0; queue = queue[1:] {
			if s := queue[0]; seen[s] != round {
				seen[s], all = round, append(all, s)
				for _, t := range into[s] {
					if weak && t.Label == lts.Tau {
						queue = append(queue, t.From)
					}
				}
			}
		}
		return all
	}
	sources := func(targets []lts.State) map[lts.Label][]lts.State {
		byLabel := map[lts.Label][]lts.State{}
		for _, s := range targets {
			for _, t := range into[s] {
				byLabel[t.Label] = append(byLabel[t.Label], t.From)
			}
		}
		return byLabel
	}
	for _, targets := range members {
		if err := ctx.Err(); err != nil {
			return err
		}
		answerers := sources(before(targets))
		if weak {
			answerers[lts.Tau] = targets
		}
		for label, challengers := range sources(targets) {
			able := map[lts.State]int{}
			for _, s := range before(answerers[label]) {
				able[class[s]]++
			}
			for _, s := range challengers {
				if able[class[s]] != len(members[class[s]]) {
					return errors.New("a move has no answer in the partition")
				}
			}
		}
	}
	return nil
}
