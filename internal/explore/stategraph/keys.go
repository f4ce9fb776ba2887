package stategraph

import (
	"bytes"
	"hash/maphash"
)

// A keyTable numbers byte strings in order of arrival. Unlike a map it holds no
// pointers, and takes a few bytes for each key beyond the key itself.
type keyTable struct {
	bytes  []byte
	ends   []uint32
	layers []layer
	seed   maphash.Seed
}

// A layer is the hash table of the states with one number of actions left. A
// search works on one or two at a time, and those fit the processor's cache.
type layer struct {
	slots []slot
	count int
}

// A slot keeps the hash, so that probing and growing need not fetch keys.
type slot struct{ hash, next uint32 }

func newKeyTable() keyTable { return keyTable{ends: []uint32{0}, seed: maphash.MakeSeed()} }

func (t *keyTable) key(id uint32) []byte { return t.bytes[t.ends[id]:t.ends[id+1]] }

// intern returns the number of a key, by linear probing. A key has one layer.
func (t *keyTable) intern(index int, key []byte) (id uint32, added bool) {
	for index >= len(t.layers) {
		t.layers = append(t.layers, layer{slots: make([]slot, 16)})
	}
	l := &t.layers[index]
	hash, mask := uint32(maphash.Bytes(t.seed, key)), uint32(len(l.slots)-1)
	i := hash & mask
	for ; l.slots[i].next != 0; i = (i + 1) & mask {
		if s := l.slots[i]; s.hash == hash && bytes.Equal(t.key(s.next-1), key) {
			return s.next - 1, false
		}
	}
	t.bytes = append(roomFor(t.bytes, len(key)), key...)
	t.ends = append(roomFor(t.ends, 1), uint32(len(t.bytes)))
	id = uint32(len(t.ends) - 2)
	l.fill(i, slot{hash, id + 1})
	return id, true
}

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

// roomFor makes room for more elements. Append grows a large slice by a quarter,
// and so copies it five times over, and it clears room that may never be used.
func roomFor[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	const large = 1 << 20
	return append(make([]T, 0, more+len(s)+max(len(s), min(3*len(s), large))), s...)
}
