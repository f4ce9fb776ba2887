package calculus

import (
	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
)

// A Local is a private channel of a molecule, by its position.
type Local struct {
	Molecule int32
	Position int
}

// holds reports whether l is a private channel of p.
func (u *Universe) holds(p multiset.Multiset, l Local) bool {
	return p.Count(l.Molecule) > 0 && l.Position >= 0 && l.Position < len(u.Molecule(l.Molecule).Fresh)
}

// unpack appends the molecules of p to a block, by a copier. In the first copy of a
// molecule, a local that has one of the given names is left unrestricted.
func (u *Universe) unpack(c *Substitution, into *Block, p multiset.Multiset, given map[Local]Name) {
	if u.Atoms(p) > multiset.MostElements {
		budget.Stop(budget.ErrOverflow)
	}
	for _, e := range p {
		m := u.Molecule(e.ID)
		for nth := range e.Count {
			u.Budget.Poll()
			names := make([]Name, len(m.Fresh))
			for i, binder := range m.Fresh {
				n, ok := given[Local{e.ID, i}]
				if !ok || nth > 0 {
					u.Restrict(c, into, local(i), binder)
					n = c.With[local(i)]
				}
				names[i] = n
			}
			for _, a := range m.Atoms {
				for i, arg := range a.Args {
					c.With[local(i)] = names[arg.position()]
				}
				c.Block(into, Block{Parts: []*Part{a.Shape.Part}})
			}
		}
	}
}

// Block returns a block of which p is a normal form.
func (u *Universe) Block(p multiset.Multiset) (b Block) {
	u.unpack(u.Copier(), &b, p, nil)
	return b
}

// Open returns names that neither process holds, one for each channel, and two
// processes that give the original two when those names are restricted. A channel
// is a local of each process. Open fails if a process lacks such a local, or the two
// uses of a channel differ in sort.
//
// The new names get the lowest sorts that the two processes allow, though a context that was
// cancelled may have forced higher ones, or tied two sorts together. A proof at the lowest sorts
// is one at any others, because the processes cannot tell the difference. What is a value at the
// lowest sorts they never use as a channel, and if they test it by a predicate it is a value under
// all sorts. Names of two sorts they never compare. So tag each name of a run under the other sorts
// with the lowest sort at which it enters, and read one that enters as a value as a new value: that
// gives a run under the lowest sorts, and erasing the tags turns its answer back. [Universe.Levels]
// tests the hypotheses: it ties all that is sent, compared or passed to one variable, on both sides.
func (u *Universe) Open(ps [2]multiset.Multiset, channels [][2]Local) (opened [2]multiset.Multiset, names []Name, ok bool) {
	shared, given := make([]Name, len(channels)), [2]map[Local]Name{{}, {}}
	for i, channel := range channels {
		shared[i] = u.add(Info{Class: Bound, restricted: true})
		for side, at := range channel {
			if !u.holds(ps[side], at) {
				return opened, nil, false
			}
			given[side][at] = shared[i]
		}
	}
	var blocks [2]Block
	for side, p := range ps {
		u.unpack(u.Copier(), &blocks[side], p, given[side])
	}
	levels, ok := u.Levels(Block{Private: shared}.Beside(blocks[0]).Beside(blocks[1]))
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
		m, o := u.Molecule(id), u.scratch.begin()
		for _, a := range m.Atoms {
			o.Atoms = append(o.Atoms, u.scratch.relocate(u.atom(a.Shape.Substitute(with)), func(i int) Name { return a.Args[i] }))
		}
		o.Fresh = append(o.Fresh, m.Fresh...)
		return u.split(o)
	}))
}
