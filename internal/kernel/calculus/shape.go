package calculus

import (
	"cmp"
	"encoding/binary"
	"slices"

	"thornx/model"
)

// A Shape is a part up to the structural laws inside it and the naming of its
// binders. Its locals are numbered by first use. Equal shapes are one pointer.
type Shape struct {
	*Part
	ID     int32
	locals int
	// Size is the number of parts in the shape.
	Size int
	// Constants lists the names in the shape that are neither locals nor bound.
	Constants []Name
	// roles says, for each local, what the shape may ever do with it, and inner
	// what it may do apart from its own first move.
	roles, inner []role
	outcomes     map[Name]*Outcome
	opened       map[[2]Name]Atom
}

// A role is a set of uses of a channel. One that is passed on may be put to any.
type role uint8

const (
	sends role = 1 << iota
	receives
)

// An Atom is a shape with a local of its surroundings for each of its own.
type Atom struct {
	Shape *Shape
	Args  []Name
}

// name translates one of the shape's names to the atom's surroundings.
func (a Atom) name(n Name) Name {
	if n < 0 {
		return a.Args[n.position()]
	}
	return n
}

// Part returns the atom as a part.
func (a Atom) Part() *Part {
	for i, arg := range a.Args {
		if arg != local(i) {
			return a.Shape.rename(a.name)
		}
	}
	return new(*a.Shape.Part)
}

// channel returns the channel of a sender or receiver.
func (a Atom) channel() Name { return a.name(a.Shape.Names[0]) }

// atom interns p. Different shapes may still be congruent, where private
// channels under a prefix are symmetric. That costs states, never soundness.
func (u *Universe) atom(p *Part) Atom {
	k := keyer{u: u}
	sorted, _ := k.sort(p, 1)
	k.part(sorted)
	u.Budget.Spend(atomWork * (len(k.key) / 2))
	shape := u.shapes[string(k.key)]
	if shape == nil {
		shape = &Shape{Part: p, ID: int32(len(u.shapes)), locals: len(k.locals)}
		if len(k.locals) > 0 {
			shape.Part = p.rename(func(n Name) Name {
				if n < 0 {
					return local(int(k.numbers[n]))
				}
				return n
			})
		}
		u.describe(shape)
		u.shapes[string(k.key)] = shape
	}
	return Atom{shape, k.locals}
}

// packet is atom for a sender. Most atoms are packets, and most recur.
func (u *Universe) packet(channel, value Name) Atom {
	a, ok := u.packets[[2]Name{channel, value}]
	if !ok {
		a = u.atom(u.Sender(channel, value))
		u.packets[[2]Name{channel, value}] = a
	}
	return a
}

func (u *Universe) describe(s *Shape) {
	s.roles, s.inner = make([]role, s.locals), make([]role, s.locals)
	s.Walk(func(p *Part) {
		s.Size++
		u.stored += 4 * len(p.Names)
		for i, n := range p.Names {
			if n >= 0 {
				if u.names[n].Class != Bound {
					s.Constants = append(s.Constants, n)
				}
				continue
			}
			if i > 0 && p.Receives() {
				continue
			}
			use := receives
			if i > 0 || !p.Communicates() {
				use = sends | receives
			} else if p.Kind == Sender {
				use = sends
			}
			s.roles[n.position()] |= use
			if p != s.Part || i > 0 {
				s.inner[n.position()] |= use
			}
		}
	})
	u.stored += s.Size * partWeight
	slices.Sort(s.Constants)
	s.Constants = slices.Compact(s.Constants)
}

// A keyer encodes a part so that equal keys mean congruent parts.
type keyer struct {
	u       *Universe
	key     []byte
	depth   map[Name]int
	numbers map[Name]uint64
	locals  []Name
	fresh   uint64
}

// sort orders the parts inside p by a hash that ignores how private channels are named.
func (k *keyer) sort(p *Part, depth int) (*Part, uint64) {
	hash := uint64(p.Kind)
	if p.Form != nil {
		hash = Mix(hash, p.Form.id)
	}
	for _, c := range []byte(p.Symbol) {
		hash = Mix(hash, uint64(c))
	}
	for _, n := range p.Names {
		switch {
		case n < 0:
			hash = Mix(hash, 0)
		case k.u.names[n].Class == Bound:
			hash = Mix(hash, uint64(k.depth[n])<<1)
		default:
			hash = Mix(hash, uint64(n)<<1|1)
		}
	}
	if len(p.Body.Parts)+len(p.Else.Parts) == 0 {
		return p, hash
	}
	if k.depth == nil {
		k.depth = map[Name]int{}
	}
	for i := range p.binders() {
		depth += min(i, 1)
		k.depth[p.Binder+Name(i)] = 2 * depth
	}
	q := *p
	q.Body, hash = k.sortBlock(p.Body, depth, hash)
	q.Else, hash = k.sortBlock(p.Else, depth, Mix(hash, 1))
	return &q, hash
}

func (k *keyer) sortBlock(b Block, depth int, hash uint64) (Block, uint64) {
	type hashed struct {
		part *Part
		hash uint64
	}
	for _, n := range b.Private {
		k.depth[n] = 2*depth + 1
	}
	parts := make([]hashed, len(b.Parts))
	for i, p := range b.Parts {
		if i%1024 == 1023 {
			k.u.Budget.Poll()
		}
		parts[i].part, parts[i].hash = k.sort(p, depth+1)
	}
	slices.SortStableFunc(parts, func(a, b hashed) int { return cmp.Compare(a.hash, b.hash) })
	sorted := Block{Parts: make([]*Part, len(parts))}
	for i, p := range parts {
		sorted.Parts[i], hash = p.part, Mix(hash, p.hash)
	}
	return sorted, hash
}

func (k *keyer) put(x uint64) { k.key = binary.AppendUvarint(k.key, x) }

func (k *keyer) part(p *Part) {
	if p.Form == nil {
		k.put(uint64(p.Kind))
	} else {
		k.put(uint64(p.Kind) | (p.Form.id+1)<<8)
	}
	k.put(uint64(len(p.Symbol)))
	k.key = append(k.key, p.Symbol...)
	if p.Kind == Each {
		k.put(uint64(k.u.names[p.Binder].Level - model.Recursive))
	}
	k.put(uint64(len(p.Names)))
	for _, n := range p.Names {
		k.name(n)
	}
	for _, b := range [...]Block{p.Body, p.Else} {
		k.put(uint64(len(b.Parts)))
		for _, q := range b.Parts {
			k.part(q)
		}
	}
}

// name encodes a bound name by the depth of its binder, and a restricted one
// by its order of appearance too. So unused restrictions leave no mark.
func (k *keyer) name(n Name) {
	if n >= 0 && k.u.names[n].Class != Bound {
		k.put(uint64(n) << 2)
		return
	}
	if n >= 0 {
		k.put(uint64(k.depth[n])<<2 | 1)
		if k.depth[n]%2 == 0 {
			return
		}
	}
	number, seen := k.numbers[n]
	if !seen {
		if k.numbers == nil {
			k.numbers = map[Name]uint64{}
		}
		if n < 0 {
			number, k.locals = uint64(len(k.locals)), append(k.locals, n)
		} else {
			number, k.fresh = k.fresh, k.fresh+1
		}
		k.numbers[n] = number
	}
	k.put(number<<2 | 2)
}

// Mix combines hashes, with the finaliser of SplitMix64.
func Mix(hash, x uint64) uint64 {
	z := hash*0x9e3779b97f4a7c15 + x + 0x632be59bd9b4e019
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
