package lts

import (
	"math/rand/v2"
	"slices"
)

// This file holds the short cuts of a weakRefiner. They split only by sets that
// weak bisimilarity respects, so they can change the time but not the result.

// sweeps splits by all blocks at once, in several orders. This soon parts most
// states that differ, but cannot tell when it has parted all.
func (r *weakRefiner) sweeps(budget int) error {
	limit := r.Work + budget
	if err := r.splitByDistance(r.blocks[r.stale[0].id]); err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(uint64(budget), 0))
	var blocks []block
	for turn := 0; !r.finished() && (turn < 2 || r.Work < limit); turn++ {
		// Along a chain, the blocks are numbered in order.
		blocks = append(blocks[:0], r.blocks...)
		if turn == 1 {
			slices.Reverse(blocks)
		} else if turn > 1 {
			random.Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
		}
		r.nextRound()
		if err := r.sweep(blocks...); err != nil || turn > 1 && len(r.blocks) == len(blocks) {
			return err
		}
	}
	return nil
}

// splitByDistance splits by the least number of visible steps to a block.
func (r *weakRefiner) splitByDistance(target block) error {
	r.found.reset(r.members(target)...)
	for old := 0; old < len(r.found.members); {
		r.nextRound()
		if err := r.splitByFound(old); err != nil {
			return err
		}
		layer := r.found.members[old:]
		old = len(r.found.members)
		for _, s := range layer {
			for _, t := range r.incoming.of(s) {
				r.found.add(t.from)
			}
		}
	}
	return nil
}

// confirm checks that the states of each block can answer one another's steps,
// and splits where they cannot. If they all can, no block is stale any more.
// This is cheap once the partition is nearly right: blocks of one state cost
// nothing, and most answers are found close by.
func (r *weakRefiner) confirm(budget int) error {
	limit := r.Work + budget
	after := newStateSet(r.graph.states())
	var steps []uint64
	for blocks := 0; blocks < len(r.blocks); {
		blocks = len(r.blocks)
		for id := 0; id < len(r.blocks); id++ {
			members := r.members(r.blocks[id])
			if err := r.Spend(1); err != nil || r.Work > limit || r.finished() {
				return err
			}
			if len(members) == 1 {
				continue
			}
			steps = r.stepsOf(members, steps[:0])
			for i := 0; i < len(members)*len(steps); i++ {
				s, step := members[i/len(steps)], steps[i%len(steps)]
				if target := int32(uint32(step)); !r.canMove(s, Label(step>>32), target, after) {
					r.nextRound()
					if err := r.splitByMove(members, Label(step>>32), target, after); err != nil {
						return err
					}
					break
				}
				if err := r.Spend(1); err != nil || r.Work > limit {
					return err
				}
			}
		}
	}
	r.stale = nil
	return nil
}

// splitByMove splits a block whose members differ in a weak move. It asks each
// of a few members, which costs far less than finding all states with that move.
func (r *weakRefiner) splitByMove(members []State, label Label, target int32, after *stateSet) error {
	const few = 16
	if len(members) > few {
		return r.splitBy(r.blocks[target])
	}
	able := slices.DeleteFunc(slices.Clone(members), func(s State) bool { return !r.canMove(s, label, target, after) })
	for _, s := range able {
		r.mark(s)
	}
	r.splitMarkedStale()
	return nil
}

// stepsOf appends the distinct labels and target blocks of some states' steps.
func (r *weakRefiner) stepsOf(states []State, steps []uint64) []uint64 {
	for _, s := range states {
		for _, t := range r.graph.from(s) {
			steps = append(steps, pack(t.Label, r.at[t.To].block))
		}
	}
	r.Work += len(steps)
	slices.Sort(steps)
	return slices.Compact(steps)
}

// canMove reports whether s has a weak move with a label into a block. It
// searches before and after the label in turn, so that it finds short ones soon.
func (r *weakRefiner) canMove(s State, label Label, target int32, after *stateSet) bool {
	before := r.found
	before.clear()
	after.clear()
	arrive := func(u State) bool {
		after.add(u)
		return r.at[u].block == target
	}
	if label != Tau {
		before.add(s)
	} else if arrive(s) {
		return true
	}
	for i, j := 0, 0; i < len(before.members) || j < len(after.members); {
		var out []Transition
		isBefore := j == len(after.members) || i < len(before.members) && i <= j
		if isBefore {
			out, i = r.graph.from(before.members[i]), i+1
		} else {
			out, j = r.graph.from(after.members[j]), j+1
		}
		r.Work += 1 + len(out)
		for _, t := range out {
			switch {
			case isBefore && t.Label == Tau:
				before.add(t.To)
			case (isBefore && t.Label == label || !isBefore && t.Label == Tau) && arrive(t.To):
				return true
			}
		}
	}
	return false
}
