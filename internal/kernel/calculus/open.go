package calculus

import "thornx/internal/base/multiset"

// A copier turns molecules back into blocks. It substitutes names, gives each
// copy binders of its own, and unfolds every ∏ over one list.
type copier struct {
	u    *Universe
	with map[Name]Name
	list string
	// head holds the first item of that list, or nothing if the list is empty.
	head []Name
	// inlined has the servers whose bodies replace the senders to them, until room parts are copied.
	inlined map[Name]*Part
	room    int
}

func (u *Universe) newCopier() *copier { return &copier{u: u, with: map[Name]Name{}} }

// restriction returns a new name for a ν to bind, spelt like n.
func (u *Universe) restriction(n Name) Name {
	return u.add(Info{Text: u.Text(n), Class: Bound, restricted: true})
}

func (c *copier) restrict(into *Block, n, spelling Name) {
	c.with[n] = c.u.restriction(spelling)
	into.Private = append(into.Private, c.with[n])
}

func (c *copier) block(into *Block, b Block) {
	for _, n := range b.Private {
		c.restrict(into, n, n)
	}
	for _, p := range b.Parts {
		c.part(into, p)
	}
}

func (c *copier) part(into *Block, p *Part) {
	if p.Kind == Each && p.Symbol == c.list {
		if len(c.head) == 0 {
			return
		}
		c.with[p.Binder] = c.head[0]
		c.block(into, p.Body)
	}
	c.room--
	if server := c.serverFor(p); server != nil {
		c.inline(into, p, server)
		return
	}
	q := *p
	q.Names, q.Body, q.Else = make([]Name, len(p.Names)), Block{}, Block{}
	for i, n := range p.Names {
		q.Names[i] = lookup(c.with, n)
	}
	if p.binds() {
		q.Binder = c.u.add(c.u.names[p.Binder])
		c.with[p.Binder] = q.Binder
	}
	c.block(&q.Body, p.Body)
	c.block(&q.Else, p.Else)
	into.add(&q)
}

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

// Bind returns a new name for a binder like the described one, which may be from another universe.
func (u *Universe) Bind(like Info) Name {
	like.Class = Bound
	return u.add(like)
}

// Binder returns the name with which the restriction of l was written.
func (u *Universe) Binder(l Local) Name { return u.molecules[l.Molecule].Fresh[l.Position] }

// holds reports whether l is a private channel of p.
func (u *Universe) holds(p multiset.Multiset, l Local) bool {
	return p.Count(l.Molecule) > 0 && l.Position >= 0 && l.Position < len(u.molecules[l.Molecule].Fresh)
}

// process copies p. In the first copy of a molecule, a local that has one of the
// given names is left unrestricted.
func (c *copier) process(into *Block, p multiset.Multiset, given map[Local]Name) {
	for _, e := range p {
		m := c.u.molecules[e.ID]
		for nth := range e.Count {
			for i, binder := range m.Fresh {
				if n, ok := given[Local{e.ID, i}]; ok && nth == 0 {
					c.with[local(i)] = n
				} else {
					c.restrict(into, local(i), binder)
				}
			}
			for _, a := range m.Atoms {
				c.part(into, a.Shape.rename(a.name))
			}
		}
	}
}

// Block returns a block of which p is a normal form.
func (u *Universe) Block(p multiset.Multiset) (b Block) {
	u.newCopier().process(&b, p, nil)
	return b
}

// Close returns ν names. p, with the binders spelt like those of the given locals.
func (u *Universe) Close(names []Name, like []Local, p multiset.Multiset) multiset.Multiset {
	var b Block
	c := u.newCopier()
	for i, n := range names {
		c.restrict(&b, n, u.Binder(like[i]))
	}
	c.process(&b, p, nil)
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
		u.newCopier().process(&blocks[side], p, given[side])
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
