package space

import (
	"bytes"
	"hash/maphash"
)

// A keyTable numbers byte strings in order of arrival. Unlike a map it holds no
// pointers, and takes a few bytes for each key beyond the key itself.
type keyTable struct {
	bytes []byte
	ends  []uint32
	slots []slot
	seed  maphash.Seed
}

// A slot keeps the hash, so that probing and growing need not fetch keys.
type slot struct{ hash, next uint32 }

func newKeyTable() keyTable {
	return keyTable{ends: []uint32{0}, slots: make([]slot, 64), seed: maphash.MakeSeed()}
}

func (t *keyTable) key(id uint32) []byte { return t.bytes[t.ends[id]:t.ends[id+1]] }

// intern returns the number of a key, by linear probing.
func (t *keyTable) intern(key []byte) (id uint32, added bool) {
	hash, mask := uint32(maphash.Bytes(t.seed, key)), uint32(len(t.slots)-1)
	i := hash & mask
	for ; t.slots[i].next != 0; i = (i + 1) & mask {
		if s := t.slots[i]; s.hash == hash && bytes.Equal(t.key(s.next-1), key) {
			return s.next - 1, false
		}
	}
	t.bytes = append(roomFor(t.bytes, len(key)), key...)
	t.ends = append(roomFor(t.ends, 1), uint32(len(t.bytes)))
	count := uint32(len(t.ends) - 1)
	if t.slots[i] = (slot{hash, count}); 2*count > mask {
		t.grow()
	}
	return count - 1, true
}

func (t *keyTable) grow() {
	old := t.slots
	t.slots = make([]slot, 2*len(old))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.next != 0 {
			i := s.hash & mask
			for t.slots[i].next != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = s
		}
	}
}

// roomFor makes room for more elements. Append grows a large slice by a quarter,
// and so copies it five times over, and it clears room that may never be used.
func roomFor[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	const large = 1 << 22
	return append(make([]T, 0, more+len(s)+max(len(s), min(7*len(s), large))), s...)
}
