package lts

import (
	"math/bits"
	"slices"
)

// An interner numbers sequences of keys from 0, in the order of their first
// appearance. Unlike a map, it is cheap to reset and allocates nothing then.
type interner[K State | uint64] struct {
	keys   []K
	bounds []int32 // sequence i is keys[bounds[i]:bounds[i+1]]
	table  []int32 // a sequence's number plus one, or 0; probed linearly
}

// reserve spares the garbage of growing. Pages that stay unused cost nothing.
func (in *interner[K]) reserve(sequences, keys int) {
	in.keys, in.bounds = make([]K, 0, keys), make([]int32, 0, sequences+1)
}

func (in *interner[K]) reset() {
	in.keys, in.bounds = in.keys[:0], append(in.bounds[:0], 0)
	in.resize(8)
}

func (in *interner[K]) resize(slots int) {
	in.table = append(in.table[:0], make([]int32, slots)...)
	for i := range int32(in.len()) {
		*in.slot(in.get(i)) = i + 1
	}
}

func (in *interner[K]) len() int { return len(in.bounds) - 1 }

func (in *interner[K]) get(i int32) []K { return in.keys[in.bounds[i]:in.bounds[i+1]] }

func (in *interner[K]) intern(keys []K) int32 {
	if 2*in.len() > len(in.table) {
		in.resize(4 * len(in.table))
	}
	slot := in.slot(keys)
	if *slot == 0 {
		in.keys = append(in.keys, keys...)
		in.bounds = append(in.bounds, int32(len(in.keys)))
		*slot = int32(in.len())
	}
	return *slot - 1
}

// slot returns where in the table a sequence is, or else belongs.
func (in *interner[K]) slot(keys []K) *int32 {
	var hash uint64
	for _, key := range keys {
		hash = mix(hash + uint64(key))
	}
	for ; ; hash++ {
		if slot := &in.table[hash&uint64(len(in.table)-1)]; *slot == 0 || slices.Equal(in.get(*slot-1), keys) {
			return slot
		}
	}
}

// mix scatters the bits of x, by multiplying with the golden ratio.
func mix(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(x+golden, golden)
	return high ^ low
}
