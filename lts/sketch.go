package lts

import (
	"cmp"
	"math"
	"slices"
)

// A sketch holds the least few ranks of a set of blocks, in order. The sketch of
// a union follows from those of its parts, so one pass along the silent steps
// gives every state the sketch of all that it can reach, however much that is.
// See Cohen, "Size-estimation framework with applications to transitive closure
// and reachability" (1997).
type sketch [sketchSize]int32

const (
	sketchSize = 4
	maxGroups  = 8
	noRank     = math.MaxInt32
)

var emptySketch = sketch{noRank, noRank, noRank, noRank}

func (s *sketch) add(rank int32) {
	for i, old := range s {
		if rank == old {
			return
		}
		s[i], rank = min(old, rank), max(old, rank)
	}
}

func (s *sketch) merge(other *sketch) {
	for _, rank := range other {
		if rank >= s[sketchSize-1] {
			return
		}
		s.add(rank)
	}
}

// A sketcher splits blocks by the sketches of their states' weak moves. Weakly
// bisimilar states have the same moves into blocks, and so the same sketches.
// The blocks with the longest silent paths ahead rank first: those are the ones
// close to a state, in which it differs from its neighbours.
type sketcher struct {
	*weakRefiner
	// A place is a component of the silent steps, which lead only to lower ones.
	place          []State
	places         *graph
	groups         int // of visible labels; a group shares one sketch
	silent, moving []sketch
	signature      []uint64 // by place
}

func newSketcher(r *weakRefiner) *sketcher {
	place, count := r.graph.components(silent)
	return &sketcher{
		weakRefiner: r, place: place, places: r.graph.quotient(place, count, nil, Weak), groups: min(r.graph.labels-1, maxGroups),
		silent: make([]sketch, count), moving: make([]sketch, count), signature: make([]uint64, count),
	}
}

// sketches takes rounds of linear time, for as long as each adds a share to the
// blocks or parts a share of the states that are still together. So there are
// O(log n) rounds, and they need no budget.
func (r *weakRefiner) sketches(int) error {
	const share = 8
	if r.sketcher == nil {
		r.sketcher = newSketcher(r)
	}
	k := r.sketcher
	for !k.finished() {
		before := len(k.blocks)
		k.sign()
		k.nextRound()
		k.split()
		if err := k.Spend((1 + k.groups) * k.places.size()); err != nil {
			return err
		}
		if gain := len(k.blocks) - before; gain == 0 || share*gain < min(before, len(k.order)-before) {
			break
		}
	}
	return nil
}

// ranks orders the blocks by their lowest places, from the top.
func (k *sketcher) ranks() []int32 {
	rank := make([]int32, len(k.blocks))
	for s, place := range k.place {
		id := k.at[s].block
		rank[id] = max(rank[id], int32(len(k.silent))-int32(place))
	}
	return rank
}

func (k *sketcher) sign() {
	rank := k.ranks()
	for s, place := range k.place {
		k.silent[place] = emptySketch
		k.silent[place][0] = rank[k.at[s].block]
	}
	clear(k.signature)
	for place := range State(len(k.silent)) {
		own := k.silent[place]
		for _, t := range k.places.from(place) {
			if t.Label == Tau {
				own.merge(&k.silent[t.To])
			}
		}
		k.silent[place] = own
		k.note(place, own)
	}
	for group := range k.groups {
		for place := range State(len(k.silent)) {
			own := emptySketch
			for _, t := range k.places.from(place) {
				if t.Label == Tau {
					own.merge(&k.moving[t.To])
				} else if int(t.Label-1)%maxGroups == group {
					own.merge(&k.silent[t.To])
				}
			}
			k.moving[place] = own
			k.note(place, own)
		}
	}
}

// note hashes a sketch into a signature. A collision only leaves states together.
func (k *sketcher) note(place State, s sketch) {
	hash := k.signature[place]
	for _, rank := range s {
		hash = mix(hash + uint64(rank))
	}
	k.signature[place] = hash
}

func (k *sketcher) split() {
	type signed struct {
		signature uint64
		state     State
	}
	var members []signed
	for id := range len(k.blocks) {
		if k.blocks[id].size() == 1 {
			continue
		}
		members = members[:0]
		for _, s := range k.members(k.blocks[id]) {
			members = append(members, signed{k.signature[k.place[s]], s})
		}
		slices.SortFunc(members, func(a, b signed) int { return cmp.Compare(a.signature, b.signature) })
		for i, m := range members {
			if k.mark(m.state); i+1 == len(members) || members[i+1].signature != m.signature {
				k.splitMarkedStale()
			}
		}
	}
}
