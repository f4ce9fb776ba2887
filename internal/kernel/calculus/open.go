package calculus

import "thornx/internal/base/multiset"

// A Local is a private channel of a molecule, by its position.
type Local struct {
	Molecule int32
	Position int
}

// Locals lists the private channels of a, which is an atom of the given molecule.
func (a Atom) Locals(molecule int32) []Local {
	found := make([]Local, len(a.Args))
	for i, arg := range a.Args {
		found[i] = Local{molecule, arg.position()}
	}
	return found
}

// Binder returns the name with which the restriction of l was written.
func (u *Universe) Binder(l Local) Name { return u.molecules[l.Molecule].Fresh[l.Position] }

// holds reports whether l is a private channel of p.
func (u *Universe) holds(p multiset.Multiset, l Local) bool {
	return p.Count(l.Molecule) > 0 && l.Position >= 0 && l.Position < len(u.molecules[l.Molecule].Fresh)
}

// unpack appends the molecules of p to a block, by a copier. In the first copy of a
// molecule, a local that has one of the given names is left unrestricted.
func (u *Universe) unpack(c *Substitution, into *Block, p multiset.Multiset, given map[Local]Name) {
	for _, e := range p {
		m := u.molecules[e.ID]
		for nth := range e.Count {
			u.Budget.Poll()
			for i, binder := range m.Fresh {
				if n, ok := given[Local{e.ID, i}]; ok && nth == 0 {
					c.With[local(i)] = n
				} else {
					u.Restrict(c, into, local(i), binder)
				}
			}
			c.Block(into, Block{Parts: m.Parts()})
		}
	}
}

// Block returns a block of which p is a normal form.
func (u *Universe) Block(p multiset.Multiset) (b Block) {
	u.unpack(u.Copier(), &b, p, nil)
	return b
}

// Close returns ν names. p, with the binders spelt like those of the given locals.
func (u *Universe) Close(names []Name, like []Local, p multiset.Multiset) multiset.Multiset {
	var b Block
	c := u.Copier()
	for i, n := range names {
		u.Restrict(c, &b, n, u.Binder(like[i]))
	}
	u.unpack(c, &b, p, nil)
	return u.Process(b)
}

// Open returns names that neither process holds, one for each channel, and two
// processes that give the original two when those names are restricted. A channel
// is a local of each process, or nil in one that does not use it. Open fails if
// a process lacks such a local, or the two uses of a channel differ in sort.
func (u *Universe) Open(ps [2]multiset.Multiset, channels [][2]*Local) (opened [2]multiset.Multiset, names []Name, ok bool) {
	shared, given := make([]Name, len(channels)), [2]map[Local]Name{{}, {}}
	for i, channel := range channels {
		shared[i] = u.add(Info{Class: Bound, restricted: true})
		for side, at := range channel {
			if at == nil {
				continue
			}
			if !u.holds(ps[side], *at) {
				return opened, nil, false
			}
			given[side][*at] = shared[i]
		}
	}
	var blocks [2]Block
	for side, p := range ps {
		u.unpack(u.Copier(), &blocks[side], p, given[side])
	}
	levels, ok := u.Levels(Block{Private: shared}.beside(blocks[0]).beside(blocks[1]))
	if !ok {
		return opened, nil, false
	}
	with, known := map[Name]Name{}, u.Knowing(nil, ps[0], ps[1])
	for _, n := range shared {
		level, used := levels[n]
		if !used {
			level = 1
		}
		with[n] = known.Meet(level)
		names = append(names, with[n])
	}
	for side, b := range blocks {
		o := &Outcome{}
		u.spawn(o, b, with, 0)
		opened[side] = u.split(o)
	}
	return opened, names, true
}

// Lone returns the shape of m if m is one atom with no private channel, or else nil.
func (m *Molecule) Lone() *Shape {
	if len(m.Fresh) > 0 {
		return nil
	}
	return m.Atoms[0].Shape
}

// Body returns the body of a lone receiver or ∏, with x for its binder.
func (u *Universe) Body(s *Shape, x Name) multiset.Multiset {
	o := u.scratch.begin()
	u.receive(o, Atom{Shape: s}, x)
	return u.split(o)
}

// Rename returns the normal form of p with its free names replaced as given.
func (u *Universe) Rename(p multiset.Multiset, with map[Name]Name) multiset.Multiset {
	return u.onceEach(p.MapFunc(func(id int32) multiset.Multiset {
		m, o := u.molecules[id], u.scratch.begin()
		for _, a := range m.Atoms {
			o.Atoms = append(o.Atoms, u.scratch.relocate(u.atom(a.Shape.Substitute(with)), func(i int) Name { return a.Args[i] }))
		}
		o.Fresh = append(o.Fresh, m.Fresh...)
		return u.split(o)
	}))
}
