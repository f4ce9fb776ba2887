package isabelle

import (
	"encoding/binary"
	"slices"
)

// A key identifies an expanded term up to some equivalence.
type key int

// A keyer hands out keys by hash-consing, with de Bruijn indices for bound names.
type keyer struct {
	keys  map[string]key
	free  map[*name]key
	bound map[*name]int
	depth int
	// aliases says which names stand for others.
	aliases map[*name]*name
}

func newKeyer() *keyer {
	return &keyer{
		keys: map[string]key{}, free: map[*name]key{}, bound: map[*name]int{}, aliases: map[*name]*name{},
	}
}

// literal is equal for terms that differ only in their bound names.
func (k *keyer) literal(t *term) key {
	if t.op != parallel {
		return k.node(t, k.literal)
	}
	result := k.literal(t.parts[len(t.parts)-1])
	for _, part := range slices.Backward(t.parts[:len(t.parts)-1]) {
		result = k.intern(parallel, k.literal(part), result)
	}
	return result
}

// normal also ignores sugar, order, grouping, 𝟎 and repeated servers. Terms
// with the same normal key are strongly bisimilar upstream, whatever is received.
func (k *keyer) normal(t *term) key {
	keys := k.bag(t).keys()
	if len(keys) == 1 {
		return keys[0]
	}
	return k.intern(parallel, keys...)
}

// atom is normal for a term that has no halves.
func (k *keyer) atom(t *term) key {
	if t.op == condition {
		// Reordering one branch may change whether the family varies in shape.
		return k.literal(t)
	}
	return k.node(t.asRepeat("", ""), k.normal)
}

func (k *keyer) node(t *term, part func(*term) key) key {
	if t.op == restriction {
		result := k.under(t.list.items, t.parts[0], part)
		for range t.list.items {
			result = k.intern(restriction, result)
		}
		return result
	}
	fields := k.appendList([]key{k.name(t.a), k.name(t.b)}, t.list)
	for _, arg := range t.args {
		fields = k.appendList(append(fields, k.name(arg.name)), arg.list)
	}
	for _, p := range t.parts {
		if t.binder != nil {
			fields = append(fields, k.under([]*name{t.binder}, p, part))
		} else {
			fields = append(fields, part(p))
		}
	}
	return k.intern(t.op, fields...)
}

func (k *keyer) under(binders []*name, body *term, part func(*term) key) key {
	// A law may put a term inside itself, and so meet a binder twice.
	hidden := make([]int, len(binders))
	for i, b := range binders {
		k.depth++
		hidden[i], k.bound[b] = k.bound[b], k.depth
	}
	result := part(body)
	for i, b := range binders {
		k.depth--
		k.bound[b] = hidden[i]
	}
	return result
}

func (k *keyer) appendList(fields []key, l list) []key {
	fields = append(fields, key(len(l.items)), k.name(l.rest))
	for _, item := range l.items {
		fields = append(fields, k.name(item))
	}
	return fields
}

func (k *keyer) resolve(n *name) *name {
	if other := k.aliases[n]; other != nil {
		return other
	}
	return n
}

func (k *keyer) name(n *name) key {
	if level := k.bound[n]; level > 0 {
		return key(level - k.depth - 1)
	}
	n = k.resolve(n)
	if _, ok := k.free[n]; !ok {
		k.free[n] = key(len(k.free))
	}
	return k.free[n]
}

func (k *keyer) intern(o op, fields ...key) key {
	code := append(make([]byte, 0, 32), byte(o))
	for _, f := range fields {
		code = binary.AppendVarint(code, int64(f))
	}
	result, ok := k.keys[string(code)]
	if !ok {
		result = key(len(k.keys))
		k.keys[string(code)] = result
	}
	return result
}

// An atom is a parallel part that has no parts of its own.
type atom struct {
	*term
	key key
}

// A bag lists the atoms of a term in their order, each server once.
type bag []atom

func (k *keyer) bag(t *term) bag {
	var atoms bag
	servers := map[key]bool{}
	var add func(t *term)
	add = func(t *term) {
		switch t.op {
		case stop:
		case parallel:
			for _, part := range t.parts {
				add(part)
			}
		case twoWay, duploser:
			left, right, _ := t.halves()
			add(left)
			add(right)
		default:
			if a := (atom{t, k.atom(t)}); !servers[a.key] {
				atoms = append(atoms, a)
				servers[a.key] = t.isServer()
			}
		}
	}
	add(t)
	return atoms
}

func (b bag) keys() []key {
	keys := make([]key, len(b))
	for i, a := range b {
		keys[i] = a.key
	}
	slices.Sort(keys)
	return keys
}

func (b bag) counts() map[key]int {
	counts := map[key]int{}
	for _, a := range b {
		counts[a.key]++
	}
	return counts
}

// without is the difference of multisets.
func (b bag) without(other bag) bag {
	counts := other.counts()
	return slices.DeleteFunc(slices.Clone(b), func(a atom) bool {
		counts[a.key]--
		return counts[a.key] >= 0
	})
}

func (b bag) servers() bag {
	return slices.DeleteFunc(slices.Clone(b), func(a atom) bool { return !a.isServer() })
}

func (b bag) term() *term {
	parts := make([]*term, len(b))
	for i, a := range b {
		parts[i] = a.term
	}
	return par(parts...)
}
