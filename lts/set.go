package lts

import (
	"math/bits"
	"slices"
)

// A stateSet keeps its members in the order of their arrival, and is cleared
// in time that depends only on their number.
type stateSet struct {
	has     []bool
	members []State
}

func newStateSet(states int) *stateSet { return &stateSet{has: make([]bool, states)} }

func (set *stateSet) add(s State) {
	if !set.has[s] {
		set.has[s] = true
		set.members = append(set.members, s)
	}
}

func (set *stateSet) clear() {
	for _, s := range set.members {
		set.has[s] = false
	}
	set.members = set.members[:0]
}

// reset makes states the only members. They must not be the set's own slice.
func (set *stateSet) reset(states ...State) {
	set.clear()
	for _, s := range states {
		set.add(s)
	}
}

// closeSilently adds all that the members reach by silent steps, and returns
// the work done.
func (set *stateSet) closeSilently(g *graph) (work int) {
	for i := 0; i < len(set.members); i++ {
		out := g.from(set.members[i])
		for _, t := range out {
			if t.Label == Tau {
				set.add(t.To)
			}
		}
		work += 1 + len(out)
	}
	return work
}

// sort orders the members. Where they are many, reading them off is quicker.
func (set *stateSet) sort() {
	if len(set.members) < len(set.has)/32 {
		slices.Sort(set.members)
		return
	}
	set.members = set.members[:0]
	for s, has := range set.has {
		if has {
			set.members = append(set.members, State(s))
		}
	}
}

func (set *stateSet) keep(wanted func(State) bool) {
	set.members = slices.DeleteFunc(set.members, func(s State) bool {
		set.has[s] = wanted(s)
		return !set.has[s]
	})
}

// A frozenSet stores states as a list or as bits, whichever is smaller.
type frozenSet struct {
	list []State
	bits []uint32
}

func (set *stateSet) freeze() frozenSet {
	words := len(set.has)/32 + 1
	if len(set.members) <= words {
		return frozenSet{list: slices.Clone(set.members)}
	}
	frozen := frozenSet{bits: make([]uint32, words)}
	for _, s := range set.members {
		frozen.bits[s/32] |= 1 << (s % 32)
	}
	return frozen
}

// thaw makes the set the union of some frozen ones.
func (set *stateSet) thaw(sets ...frozenSet) {
	set.clear()
	for _, frozen := range sets {
		for _, s := range frozen.list {
			set.add(s)
		}
		for i, word := range frozen.bits {
			for ; word != 0; word &= word - 1 {
				set.add(State(32*i + bits.TrailingZeros32(word)))
			}
		}
	}
}
