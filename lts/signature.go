package lts

import (
	"context"
	"slices"

	"thornx/internal/base/budget"
)

// refineBySignatures refines p, which has one block, towards strong or
// branching bisimilarity, and reports whether it got there with the work allowed.
// For branching, every silent transition of g must lead to a lower state.
//
// It follows Blom and Orzan, "Distributed branching bisimulation reduction of
// state spaces" (2003), with inductive signatures. Only states that can see a
// change are signed again, and the largest part of a block keeps its number.
// That is fast and small on most systems, but quadratic at worst.
func refineBySignatures(ctx context.Context, g *graph, p *partition, e Equivalence, allowed int) (bool, error) {
	r := &signer{
		partition: p, graph: g, Share: budget.Meter(ctx),
		tau: Tau, group: make([]int32, g.states()),
	}
	if e == Strong {
		r.tau = none
	}
	r.silentTo = g.predecessors(func(t Transition) bool { return t.Label == r.tau })
	r.visibleTo = g.predecessors(func(t Transition) bool { return t.Label != r.tau })
	r.signatures.reserve(g.states(), len(g.transitions))
	for s := range State(g.states()) {
		p.mark(s)
	}
	var stale []int32
	for len(p.touched) > 0 {
		stale, p.touched = p.touched, stale[:0]
		for _, id := range stale {
			if r.Work > allowed {
				return false, nil
			}
			if err := r.refine(id); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// A signer marks the states whose signatures may have changed.
type signer struct {
	*partition
	budget.Share
	graph               *graph
	tau                 Label // none, if silent steps count like any other
	silentTo, visibleTo adjacency[State]
	// group holds the number of each stale state's signature. Group 0 is for
	// the other states of the block, whose signature no stale state can have.
	group      []int32
	signatures interner[uint64]
	signature  []uint64
	stale      []State
	ends       []int32
}

func (r *signer) refine(id int32) error {
	b := &r.blocks[id]
	for i := b.begin; i < b.marked && b.marked < b.end; i++ {
		before := r.silentTo.of(r.order[i])
		for _, s := range before {
			if r.at[s].block == id {
				r.mark(s)
			}
		}
		r.Work += len(before)
	}
	r.listStale(id)
	r.signatures.reset()
	for _, s := range r.stale {
		r.group[s] = r.sign(s, id)
		if err := r.Spend(1 + len(r.graph.from(s))); err != nil {
			return err
		}
	}
	old := len(r.blocks)
	r.splitGroups(id)
	// Marking rearranges the new blocks, so walk over a copy.
	r.stale = r.stale[:0]
	for _, part := range r.blocks[old:] {
		r.stale = append(r.stale, r.members(part)...)
	}
	for _, t := range r.stale {
		for _, s := range r.visibleTo.of(t) {
			r.mark(s)
		}
		for _, s := range r.silentTo.of(t) {
			if r.at[s].block != r.at[t].block {
				r.mark(s)
			}
		}
	}
	return nil
}

// listStale lists a block's marked states, each after its silent successors.
func (r *signer) listStale(id int32) {
	b := r.blocks[id]
	r.stale = slices.Grow(r.stale[:0], int(b.marked-b.begin))
	if int(b.marked-b.begin) < len(r.at)/32 {
		r.stale = append(r.stale, r.order[b.begin:b.marked]...)
		slices.Sort(r.stale)
		return
	}
	for s, at := range r.at {
		if at.block == id && at.index < b.marked {
			r.stale = append(r.stale, State(s))
		}
	}
}

// sign returns the group of s. A silent step within the block counts as a step
// to its target's group. If that group can do all else that s can, s joins it.
func (r *signer) sign(s State, id int32) int32 {
	signature, latest := r.signature[:0], int32(0)
	for _, t := range r.graph.from(s) {
		target := r.at[t.To].block
		if t.Label == r.tau && target == id {
			latest = max(latest, r.group[t.To])
			target = ^r.group[t.To]
		}
		signature = append(signature, pack(t.Label, target))
	}
	r.signature = signature
	if latest > 0 && covers(r.signatures.get(latest-1), signature, pack(Tau, ^latest)) {
		return latest
	}
	slices.Sort(signature)
	return r.signatures.intern(slices.Compact(signature)) + 1
}

// covers reports whether sorted holds all the keys, apart from one.
func covers(sorted, keys []uint64, apart uint64) bool {
	for _, key := range keys {
		if key == apart {
			continue
		}
		if _, found := slices.BinarySearch(sorted, key); !found {
			return false
		}
	}
	return true
}

// splitGroups makes a block of each group, and forgets the groups and marks.
func (r *signer) splitGroups(id int32) {
	b := r.blocks[id]
	groups := r.signatures.len()
	// The groups are laid out from 1 upwards, and group 0 stays at the end.
	r.ends = append(r.ends[:0], make([]int32, groups+2)...)
	bounds := r.ends
	for _, s := range r.stale {
		bounds[r.group[s]-1]++
	}
	bounds[0] += b.begin
	countsToEnds(bounds)
	bounds[groups+1] = b.end
	for _, s := range r.stale {
		bound := &bounds[r.group[s]-1]
		*bound--
		r.order[*bound], r.at[s].index, r.group[s] = s, *bound, 0
	}
	largest := 0
	for i := range groups + 1 {
		if bounds[i+1]-bounds[i] > bounds[largest+1]-bounds[largest] {
			largest = i
		}
	}
	for i := range groups + 1 {
		if i != largest && bounds[i] < bounds[i+1] {
			r.addBlock(id, bounds[i], bounds[i+1])
		}
	}
	r.blocks[id] = block{bounds[largest], bounds[largest], bounds[largest+1]}
}
