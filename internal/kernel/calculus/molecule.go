package calculus

import (
	"cmp"
	"encoding/binary"
	"slices"

	"thornx/internal/base/multiset"
)

// A Molecule is a least group of atoms under the restriction of the private
// channels that they share. A process is a multiset of molecules: its restricted
// form in the sense of Meyer, "A theory of structural stationarity in the
// π-calculus" (Acta Informatica 46, 2009). Molecules are equal if they differ
// only in their private names.
type Molecule struct {
	Outcome
	// Constants lists the free names of the molecule.
	Constants []Name
	// Opaque says that a variable is active in it, or something waits for a value that
	// cannot be computed, so that its moves are not all known.
	Opaque bool
	// Server says that it is one repeating receiver with no private channel.
	Server bool

	id    int32
	moves *moves
	// unshared caches what [Universe.Unshare] makes of it.
	unshared *multiset.Multiset
}

// Molecule returns the molecule that an element of a process stands for.
func (u *Universe) Molecule(id int32) *Molecule {
	if u.molecules[id] == nil {
		u.molecules[id] = u.load(id)
	}
	return u.molecules[id]
}

// Locals lists the names by which the atoms of m know its private channels.
func (m *Molecule) Locals() []Name {
	names := make([]Name, len(m.Fresh))
	for i := range names {
		names[i] = local(i)
	}
	return names
}

// Parts returns the atoms of m as parts.
func (m *Molecule) Parts() []*Part {
	parts := make([]*Part, len(m.Atoms))
	for i, a := range m.Atoms {
		parts[i] = a.Part()
	}
	return parts
}

// atomWork is the work of handling one atom in a normal form.
const atomWork = 16

// Process returns the normal form of the closed block b.
func (u *Universe) Process(b Block) multiset.Multiset { return u.split(u.Spawn(b)) }

// Compose returns the normal form of p ∥ q.
func (u *Universe) Compose(p, q multiset.Multiset) multiset.Multiset {
	u.Budget.Pass(4 + len(p) + len(q))
	return u.onceEach(p.Plus(q))
}

// onceEach applies the idempotency of repeating receivers to p, in place.
func (u *Universe) onceEach(p multiset.Multiset) multiset.Multiset {
	for i, e := range p {
		if u.Molecule(e.ID).Server && !u.Literal {
			p[i].Count = 1
		}
	}
	return p
}

// Atoms returns the number of atoms in p.
func (u *Universe) Atoms(p multiset.Multiset) int {
	atoms := 0
	for _, e := range p {
		atoms += int(e.Count) * len(u.Molecule(e.ID).Atoms)
	}
	return atoms
}

// A splitter holds the storage that split reuses: it runs for every new move.
type splitter struct {
	work     Outcome
	args     []Name
	parent   []int32
	roles    []role
	colour   []uint64
	next     []uint64
	members  []int32
	position []int32
	key      []byte
}

// begin returns an empty outcome that is good until the next call.
func (s *splitter) begin() *Outcome {
	s.work.Atoms, s.work.Fresh, s.args = s.work.Atoms[:0], s.work.Fresh[:0], s.args[:0]
	return &s.work
}

// relocate returns a with each of its arguments, the local at i, replaced by to(i).
func (s *splitter) relocate(a Atom, to func(i int) Name) Atom {
	start := len(s.args)
	for _, arg := range a.Args {
		s.args = append(s.args, to(arg.position()))
	}
	return Atom{a.Shape, s.args[start:len(s.args):len(s.args)]}
}

func resize[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func (s *splitter) root(i int32) int32 {
	for s.parent[i] != i {
		s.parent[i] = s.parent[s.parent[i]]
		i = s.parent[i]
	}
	return i
}

// split divides o into molecules. It reorders the atoms of o.
func (u *Universe) split(o *Outcome) multiset.Multiset {
	s, atoms := &u.scratch, o.Atoms
	u.Budget.Spend(atomWork * len(atoms))
	if !u.Literal && len(o.Fresh) > 0 {
		if u.data {
			// The servers of a recursion that has ended still send to one another.
			atoms = reachable(atoms, len(o.Fresh))
		}
		atoms = s.dropStuck(dropRepeatedServers(atoms), len(o.Fresh))
	}
	s.parent = resize(s.parent, len(o.Fresh))
	s.colour, s.next = resize(s.colour, len(o.Fresh)), resize(s.next, len(o.Fresh))
	s.position = resize(s.position, len(o.Fresh))
	for i := range s.parent {
		s.parent[i] = int32(i)
	}
	for _, a := range atoms {
		for _, arg := range a.Args {
			s.parent[s.root(int32(arg.position()))] = s.root(int32(a.Args[0].position()))
		}
	}
	group := func(a Atom) int32 {
		if len(a.Args) == 0 {
			return -1
		}
		return s.root(int32(a.Args[0].position()))
	}
	slices.SortStableFunc(atoms, func(a, b Atom) int { return cmp.Compare(group(a), group(b)) })
	var entries []multiset.Entry
	for len(atoms) > 0 {
		n := 1
		for g := group(atoms[0]); g >= 0 && n < len(atoms) && group(atoms[n]) == g; {
			n++
		}
		entries = append(entries, multiset.Entry{ID: u.intern(atoms[:n], o.Fresh), Count: 1})
		atoms = atoms[n:]
	}
	return u.onceEach(multiset.Collect(entries))
}

func compareAtoms(a, b Atom) int {
	if a.Shape != b.Shape {
		return cmp.Compare(a.Shape.ID, b.Shape.ID)
	}
	return slices.Compare(b.Args, a.Args)
}

func dropRepeatedServers(atoms []Atom) []Atom {
	slices.SortFunc(atoms, compareAtoms)
	return slices.CompactFunc(atoms, func(a, b Atom) bool { return a.Shape.Kind == Server && compareAtoms(a, b) == 0 })
}

// dropStuck removes the atoms on a private channel that is only ever sent on,
// or only received from. No move can involve them. Removing some can strand others,
// which the next move finds.
func (s *splitter) dropStuck(atoms []Atom, locals int) []Atom {
	s.roles = resize(s.roles, locals)
	for _, a := range atoms {
		for i, arg := range a.Args {
			s.roles[arg.position()] |= a.Shape.roles[i]
		}
	}
	return slices.DeleteFunc(atoms, func(a Atom) bool {
		return a.Shape.Communicates() && a.channel() < 0 && s.roles[a.channel().position()] != sends|receives
	})
}

// intern returns the molecule that the connected atoms form.
func (u *Universe) intern(atoms []Atom, binders []Name) int32 {
	s := &u.scratch
	order := s.canonicalOrder(u.Budget, atoms)
	for i, a := range atoms {
		atoms[i] = s.relocate(a, func(i int) Name { return local(int(s.position[i])) })
	}
	slices.SortFunc(atoms, compareAtoms)
	s.key = s.key[:0]
	for _, a := range atoms {
		s.key = binary.AppendUvarint(s.key, uint64(a.Shape.ID))
		for _, arg := range a.Args {
			s.key = binary.AppendUvarint(s.key, uint64(arg.position()))
		}
	}
	if id, ok := u.moleculeID[string(s.key)]; ok {
		return id
	}
	fresh := make([]Name, len(order))
	for place, i := range order {
		fresh[place] = binders[i]
	}
	m := newMolecule(int32(len(u.molecules)), atoms, fresh)
	u.stored += moleculeWeight + atomWeight*len(atoms)
	u.molecules = append(u.molecules, m)
	u.moleculeID[string(s.key)] = m.id
	return m.id
}

func newMolecule(id int32, atoms []Atom, fresh []Name) *Molecule {
	m := &Molecule{id: id, Outcome: Outcome{Fresh: fresh}, Server: atoms[0].Shape.Kind == Server && len(atoms[0].Args) == 0}
	size := 0
	for _, a := range atoms {
		size += len(a.Args)
	}
	args, constants := make([]Name, 0, size), make([]Name, 0, 32)
	m.Atoms = make([]Atom, len(atoms))
	for i, a := range atoms {
		args = append(args, a.Args...)
		m.Atoms[i] = Atom{a.Shape, args[len(args)-len(a.Args):]}
		if i == 0 || a.Shape != atoms[i-1].Shape {
			constants = append(constants, a.Shape.Constants...)
		}
		m.Opaque = m.Opaque || !a.Shape.Communicates()
	}
	slices.Sort(constants)
	m.Constants = append(m.Constants, slices.Compact(constants)...)
	return m
}
