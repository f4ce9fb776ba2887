package term

import (
	"encoding/binary"
	"slices"
)

// A Key identifies an expanded term up to some equivalence.
type Key int

// Keys hands out keys by hash-consing, with de Bruijn indices for bound names.
// A key costs time about linear in the term.
type Keys struct {
	keys  map[string]Key
	free  map[*Name]Key
	bound map[*Name]int
	depth int
	// value and member are the binders of a distributor that is spelt out.
	value, member Name
}

// NewKeys returns a table whose keys can be compared with each other.
func NewKeys() *Keys {
	return &Keys{keys: map[string]Key{}, free: map[*Name]Key{}, bound: map[*Name]int{}}
}

// Literal is equal for terms that differ only in their bound names.
func (k *Keys) Literal(t *Term) Key {
	if t.Op != Parallel {
		return k.node(t, k.Literal)
	}
	result := k.Literal(t.Parts[len(t.Parts)-1])
	for _, part := range slices.Backward(t.Parts[:len(t.Parts)-1]) {
		result = k.intern(Parallel, k.Literal(part), result)
	}
	return result
}

// Normal also ignores sugar, order, grouping, 𝟎 and repeated servers. Terms
// with the same normal key are strongly bisimilar, whatever their names stand for.
func (k *Keys) Normal(t *Term) Key {
	keys := k.Bag(t).Keys()
	if len(keys) == 1 {
		return keys[0]
	}
	return k.intern(Parallel, keys...)
}

// atom is Normal for a term that has no halves.
func (k *Keys) atom(t *Term) Key {
	if t.IsConditional() {
		// Upstream, reordering one branch may change whether the family varies in shape.
		return k.Literal(t)
	}
	return k.node(t.AsRepeat(&k.value, &k.member), k.Normal)
}

func (k *Keys) node(t *Term, part func(*Term) Key) Key {
	if t.Op == Restriction {
		result := k.under(t.Binders, t.Parts[0], part)
		for range t.Binders {
			result = k.intern(Restriction, result)
		}
		return result
	}
	fields := k.appendList(append(make([]Key, 0, 8), k.name(t.A), k.name(t.B)), t.List)
	for _, arg := range t.Args {
		fields = k.appendList(append(fields, k.name(arg.Name)), arg.List)
	}
	for _, p := range t.Parts {
		fields = append(fields, k.under(t.Binders, p, part))
	}
	if t.Negated {
		return k.intern(Stop, k.intern(t.Op, fields...)) // 𝟎 itself has more fields
	}
	return k.intern(t.Op, fields...)
}

func (k *Keys) under(binders []*Name, body *Term, part func(*Term) Key) Key {
	// A law may put a term inside itself, and so meet a binder twice.
	hidden := make([]int, len(binders))
	for i, b := range binders {
		k.depth++
		hidden[i], k.bound[b] = k.bound[b], k.depth
	}
	result := part(body)
	for i, b := range slices.Backward(binders) {
		k.depth--
		k.bound[b] = hidden[i]
	}
	return result
}

func (k *Keys) appendList(fields []Key, l List) []Key {
	fields = append(fields, Key(len(l.Items)), k.name(l.Rest))
	for _, item := range l.Items {
		fields = append(fields, k.name(item))
	}
	return fields
}

// name numbers free names from 0 upwards, and bound ones from -1 downwards.
func (k *Keys) name(n *Name) Key {
	if level := k.bound[n]; level > 0 {
		return Key(level - k.depth - 1)
	}
	if _, ok := k.free[n]; !ok {
		k.free[n] = Key(len(k.free))
	}
	return k.free[n]
}

func (k *Keys) intern(op Op, fields ...Key) Key {
	code := append(make([]byte, 0, 32), byte(op))
	for _, f := range fields {
		code = binary.AppendVarint(code, int64(f))
	}
	result, ok := k.keys[string(code)]
	if !ok {
		result = Key(len(k.keys))
		k.keys[string(code)] = result
	}
	return result
}

// An Atom is a parallel part that has no halves, with its normal key.
type Atom struct {
	*Term
	Key Key
}

// A Bag is a multiset of atoms, in the order in which they were met.
type Bag []Atom

// Bag lists the atoms of an expanded term, each server once.
func (k *Keys) Bag(t *Term) Bag {
	var atoms Bag
	servers := map[Key]bool{}
	add := func(t *Term) {
		if a := (Atom{t, k.atom(t)}); !servers[a.Key] {
			atoms = append(atoms, a)
			servers[a.Key] = t.IsServer()
		}
	}
	for _, operand := range t.Operands() {
		if left, right, ok := operand.Halves(); ok {
			add(left)
			add(right)
		} else {
			add(operand)
		}
	}
	return atoms
}

// Keys returns the keys of the atoms, sorted.
func (b Bag) Keys() []Key {
	keys := make([]Key, len(b))
	for i, a := range b {
		keys[i] = a.Key
	}
	slices.Sort(keys)
	return keys
}

// Counts says how often each key occurs.
func (b Bag) Counts() map[Key]int {
	counts := map[Key]int{}
	for _, a := range b {
		counts[a.Key]++
	}
	return counts
}

// Without is the difference of multisets.
func (b Bag) Without(other Bag) Bag {
	counts := other.Counts()
	return slices.DeleteFunc(slices.Clone(b), func(a Atom) bool {
		counts[a.Key]--
		return counts[a.Key] >= 0
	})
}

// Servers keeps the repeating receivers.
func (b Bag) Servers() Bag {
	return slices.DeleteFunc(slices.Clone(b), func(a Atom) bool { return !a.IsServer() })
}

// Term composes the atoms in parallel.
func (b Bag) Term() *Term {
	parts := make([]*Term, len(b))
	for i, a := range b {
		parts[i] = a.Term
	}
	return Par(parts...)
}
