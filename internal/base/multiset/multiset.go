// Package multiset implements finite multisets of small integers, as sorted slices.
// No count wraps: an operation whose result is too large stops with [budget.ErrOverflow].
package multiset

import (
	"cmp"
	"encoding/binary"
	"slices"

	"thornx/internal/base/budget"
)

// An Entry is an element with its multiplicity.
type Entry struct{ ID, Count int32 }

// A Multiset has its entries in ascending order, and none with count 0. No
// operation changes its operands.
type Multiset []Entry

// Add returns the sum of two counts.
func Add(a, b int32) int32 { return narrow(int64(a) + int64(b)) }

// Times returns the product of two counts.
func Times(a, b int32) int32 { return narrow(int64(a) * int64(b)) }

func narrow(count int64) int32 {
	if count != int64(int32(count)) {
		budget.Stop(budget.ErrOverflow)
	}
	return int32(count)
}

// Of returns the multiset of the given elements.
func Of(ids ...int32) Multiset {
	entries := make([]Entry, len(ids))
	for i, id := range ids {
		entries[i] = Entry{id, 1}
	}
	return Collect(entries)
}

// Collect adds up entries that come in any order. It reuses their storage.
func Collect(entries []Entry) Multiset {
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.ID, b.ID) })
	m := entries[:0]
	for _, e := range entries {
		if last := len(m) - 1; last >= 0 && m[last].ID == e.ID {
			m[last].Count = Add(m[last].Count, e.Count)
		} else {
			m = append(m, e)
		}
	}
	return m
}

// Index returns the position of id's entry, or -1.
func (m Multiset) Index(id int32) int {
	low, high := 0, len(m)
	for low < high {
		if middle := (low + high) / 2; m[middle].ID < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(m) && m[low].ID == id {
		return low
	}
	return -1
}

// Count returns the multiplicity of id.
func (m Multiset) Count(id int32) int32 {
	if i := m.Index(id); i >= 0 {
		return m[i].Count
	}
	return 0
}

// Size returns the sum of the multiplicities.
func (m Multiset) Size() int {
	size := 0
	for _, e := range m {
		size += int(e.Count)
	}
	return size
}

// MostElements is the size of the largest multiset that is written out.
const MostElements = 1 << 24

// Elements lists each element as often as it occurs.
func (m Multiset) Elements() []int32 {
	if m.Size() > MostElements {
		budget.Stop(budget.ErrOverflow)
	}
	ids := make([]int32, 0, m.Size())
	for _, e := range m {
		for range e.Count {
			ids = append(ids, e.ID)
		}
	}
	return ids
}

// Plus returns the sum of m and n.
func (m Multiset) Plus(n Multiset) Multiset {
	return m.combine(n, len(m)+len(n), Add)
}

// Minus returns what is left of m without n.
func (m Multiset) Minus(n Multiset) Multiset {
	return m.combine(n, len(m), func(a, b int32) int32 { return a - b })
}

// Meet returns what m and n have in common.
func (m Multiset) Meet(n Multiset) Multiset {
	return m.combine(n, min(len(m), len(n)), func(a, b int32) int32 { return min(a, b) })
}

// Join returns the least multiset that contains m and n.
func (m Multiset) Join(n Multiset) Multiset {
	return m.combine(n, len(m)+len(n), func(a, b int32) int32 { return max(a, b) })
}

func (m Multiset) combine(n Multiset, room int, count func(a, b int32) int32) Multiset {
	result := make(Multiset, 0, room)
	for len(m) > 0 || len(n) > 0 {
		var e Entry
		switch {
		case len(n) == 0 || len(m) > 0 && m[0].ID < n[0].ID:
			e, m = Entry{m[0].ID, count(m[0].Count, 0)}, m[1:]
		case len(m) == 0 || n[0].ID < m[0].ID:
			e, n = Entry{n[0].ID, count(0, n[0].Count)}, n[1:]
		default:
			e, m, n = Entry{m[0].ID, count(m[0].Count, n[0].Count)}, m[1:], n[1:]
		}
		if e.Count > 0 {
			result = append(result, e)
		}
	}
	return result
}

// Contains reports whether m has at least as many of each element as n.
func (m Multiset) Contains(n Multiset) bool {
	return !slices.ContainsFunc(n, func(e Entry) bool { return m.Count(e.ID) < e.Count })
}

// Equal reports whether m and n are the same multiset.
func (m Multiset) Equal(n Multiset) bool { return slices.Equal(m, n) }

// Filter returns the entries of the elements that keep accepts.
func (m Multiset) Filter(keep func(id int32) bool) Multiset {
	return slices.DeleteFunc(slices.Clone(m), func(e Entry) bool { return !keep(e.ID) })
}

// Map replaces each element by its image.
func (m Multiset) Map(image []Multiset) Multiset {
	return m.MapFunc(func(id int32) Multiset { return image[id] })
}

// MapFunc is like [Multiset.Map], for images that a function gives.
func (m Multiset) MapFunc(image func(id int32) Multiset) Multiset {
	entries := make([]Entry, 0, len(m))
	for _, e := range m {
		for _, f := range image(e.ID) {
			entries = append(entries, Entry{f.ID, Times(f.Count, e.Count)})
		}
	}
	return Collect(entries)
}

// Append appends a compact encoding of m that [Decode] reads.
func (m Multiset) Append(key []byte) []byte {
	previous := int32(0)
	for _, e := range m {
		// The low bit says that a count other than 1 follows.
		gap := uint64(e.ID-previous) << 1
		if e.Count == 1 {
			key = binary.AppendUvarint(key, gap)
		} else {
			key = binary.AppendVarint(binary.AppendUvarint(key, gap|1), int64(e.Count))
		}
		previous = e.ID
	}
	return key
}

// Key returns the encoding of m as a map key.
func (m Multiset) Key() string { return string(m.Append(make([]byte, 0, 64))) }

// Decode appends the entries that key encodes to m.
func Decode(m Multiset, key []byte) Multiset {
	id := int32(0)
	for len(key) > 0 {
		gap, n := binary.Uvarint(key)
		key = key[n:]
		id += int32(gap >> 1)
		count := int64(1)
		if gap&1 == 1 {
			count, n = binary.Varint(key)
			key = key[n:]
		}
		m = append(m, Entry{id, int32(count)})
	}
	return m
}
