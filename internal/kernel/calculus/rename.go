package calculus

import "thornx/internal/base/multiset"

// Rename returns the normal form of p with its free names replaced as given.
func (u *Universe) Rename(p multiset.Multiset, with map[Name]Name) multiset.Multiset {
	var entries []multiset.Entry
	for _, e := range p {
		m, o := u.molecules[e.ID], u.scratch.begin()
		for _, a := range m.Atoms {
			renamed := u.atom(a.Shape.rename(func(n Name) Name { return lookup(with, n) }))
			o.Atoms = append(o.Atoms, u.scratch.relocate(renamed, func(i int) Name { return a.Args[i] }))
		}
		o.Fresh = append(o.Fresh, m.Fresh...)
		for _, f := range u.split(o) {
			entries = append(entries, multiset.Entry{ID: f.ID, Count: f.Count * e.Count})
		}
	}
	return u.onceEach(multiset.Collect(entries))
}

// PrivateFor returns a new private channel for each of the binders, spelt like it.
func (u *Universe) PrivateFor(binders []Name) map[Name]Name {
	names, channels := u.newNamer(nil), map[Name]Name{}
	for _, n := range binders {
		channels[n] = u.add(Info{Text: names.take(u.Text(n)), Class: Private})
	}
	return channels
}

// Unrestrict returns b without those of its own restrictions that channels has a channel for.
func (b Block) Unrestrict(channels map[Name]Name) Block {
	with, opened := map[Name]Name{}, Block{Parts: b.Parts}
	for _, n := range b.Private {
		if channel, ok := channels[n]; ok {
			with[n] = channel
		} else {
			opened.Private = append(opened.Private, n)
		}
	}
	return opened.rename(func(n Name) Name { return lookup(with, n) })
}

// Knows reports whether n is a name of the universe.
func (u *Universe) Knows(n Name) bool { return n >= 0 && int(n) < len(u.names) }

// IsProcess reports whether p is a multiset of the universe's molecules.
func (u *Universe) IsProcess(p multiset.Multiset) bool { return p.Within(len(u.molecules)) }

// Substitute returns p with its free names replaced as given.
func (p *Part) Substitute(with map[Name]Name) *Part {
	return p.rename(func(n Name) Name { return lookup(with, n) })
}

// Branch returns the block that a test takes under a substitution, if that is decided.
func (u *Universe) Branch(test *Part, with map[Name]Name) (taken Block, decided bool) {
	return u.branch(test, with), test.Symbol == "" || u.names[lookup(with, test.Names[0])].Decided
}
