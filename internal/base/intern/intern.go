// Package intern numbers byte strings in order of arrival. Unlike a map, a table holds no
// pointers for the collector to follow, and takes a few bytes for each key beyond the key itself.
package intern

import (
	"bytes"
	"hash/maphash"

	"thornx/internal/base/budget"
)

// A Table is a hash table with linear probing. The zero table is empty.
type Table struct {
	bytes []byte
	ends  []int
	slots []slot
}

// A slot keeps the hash, so that probing and growing need not fetch keys. Next is the key's number plus one.
type slot struct{ hash, next uint32 }

var seed = maphash.MakeSeed()

// Len returns the number of keys.
func (t *Table) Len() int { return len(t.ends) }

// Key returns the key with a number. It must not be changed.
func (t *Table) Key(number int32) []byte {
	if number == 0 {
		return t.bytes[:t.ends[0]]
	}
	return t.bytes[t.ends[number-1]:t.ends[number]]
}

// Find returns the number of a key, if it has one.
func (t *Table) Find(key []byte) (number int32, found bool) {
	number, _, _ = t.probe(key)
	return number, number >= 0
}

// probe returns the number of a key or else -1, with its hash and the slot at which the search ended.
func (t *Table) probe(key []byte) (number int32, hash, i uint32) {
	if t.slots == nil {
		t.slots = make([]slot, 16)
	}
	hash, mask := uint32(maphash.Bytes(seed, key)), uint32(len(t.slots)-1)
	for i = hash & mask; t.slots[i].next != 0; i = (i + 1) & mask {
		if s := t.slots[i]; s.hash == hash && bytes.Equal(t.Key(int32(s.next-1)), key) {
			return int32(s.next - 1), hash, i
		}
	}
	return -1, hash, i
}

// Add returns the number of a key, which it adds if it is new.
func (t *Table) Add(key []byte) (number int32, added bool) {
	number, hash, i := t.probe(key)
	if number >= 0 {
		return number, false
	} else if len(t.ends) == 1<<30 {
		budget.Stop(budget.ErrOverflow)
	}
	t.bytes = append(Room(t.bytes, len(key)), key...)
	t.ends = append(Room(t.ends, 1), len(t.bytes))
	if t.slots[i] = (slot{hash, uint32(len(t.ends))}); 2*len(t.ends) > len(t.slots) {
		t.grow()
	}
	return int32(len(t.ends) - 1), true
}

func (t *Table) grow() {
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

// Room makes room for more elements by doubling. Append grows a large slice by a
// quarter, and so copies it five times over.
func Room[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make([]T, 0, more+2*len(s)), s...)
}
