package stategraph

import (
	"math/bits"
	"slices"

	"thornx/internal/base/intern"
	"thornx/lts"
)

// A layer is the hash table of the states with one number of actions left. A
// search works on one or two at a time, and those fit the processor's cache. So a
// packer is much faster with these than with one [intern.Table].
type layer struct {
	slots []slot
	count int
}

// A slot keeps the hash, so that probing and growing need not fetch keys.
type slot struct{ hash, next uint32 }

// fill puts s into an empty slot.
func (l *layer) fill(i uint32, s slot) {
	l.slots[i] = s
	if l.count++; 2*l.count > len(l.slots) {
		l.grow()
	}
}

func (l *layer) emptied() layer {
	clear(l.slots)
	return layer{slots: l.slots}
}

func (l *layer) grow() {
	old := l.slots
	l.slots = make([]slot, 2*len(old))
	mask := uint32(len(l.slots) - 1)
	for _, s := range old {
		if s.next != 0 {
			i := s.hash & mask
			for l.slots[i].next != 0 {
				i = (i + 1) & mask
			}
			l.slots[i] = s
		}
	}
}

// intern returns the number of a state, by linear probing, unless a counter does not fit.
func (p *packer) intern(key []uint64) (s lts.State, fits bool) {
	var sum, all uint64
	for _, word := range key {
		high, low := bits.Mul64(sum^word^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
		sum, all = high^low, all|word
	}
	if all&p.topBits != 0 {
		return 0, false
	}
	left := int(key[0] & p.mask)
	for left >= len(p.layers) {
		p.layers = append(p.layers, layer{slots: make([]slot, 16)})
	}
	l := &p.layers[left]
	hash, mask := uint32(sum^sum>>32), uint32(len(l.slots)-1)
	i := hash & mask
	for ; l.slots[i].next != 0; i = (i + 1) & mask {
		if found := l.slots[i]; found.hash == hash && slices.Equal(p.keys[int(found.next-1)*len(key):][:len(key)], key) {
			return lts.State(found.next - 1), true
		}
	}
	p.keys = append(intern.Room(p.keys, len(key)), key...)
	p.LTS.States++
	l.fill(i, slot{hash, uint32(p.LTS.States)})
	return lts.State(p.LTS.States - 1), true
}
