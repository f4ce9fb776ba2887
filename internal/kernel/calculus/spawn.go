package calculus

import "slices"

// An Outcome is the atoms that a block comes to once its restrictions are
// entered and its conditions decided.
type Outcome struct {
	Atoms []Atom
	// Fresh has the binder of each channel that was made. These are the locals
	// that follow those already in use.
	Fresh []Name
}

// Spawn starts the closed block b.
func (u *Universe) Spawn(b Block) *Outcome {
	if u.data {
		b = u.Run(b, 0)
	}
	o := &Outcome{}
	u.spawn(o, b, map[Name]Name{}, 0)
	return o
}

func (u *Universe) spawn(o *Outcome, b Block, with map[Name]Name, inUse int) {
	u.Budget.Poll()
	for _, n := range b.Private {
		if u.names[n].Class == Bound {
			with[n] = local(inUse + len(o.Fresh))
			o.Fresh = append(o.Fresh, n)
		}
	}
	for _, p := range b.Parts {
		switch p.Kind {
		case Sender:
			o.Atoms = append(o.Atoms, u.packet(lookup(with, p.Names[0]), u.Sent(p, func(n Name) Name { return lookup(with, n) })))
		case Test:
			if taken, decided := u.Branch(p, func(n Name) Name { return lookup(with, n) }); decided {
				u.spawn(o, taken, with, inUse)
				continue
			}
			fallthrough
		case Receiver, Server, Opaque, Each, Match, Spread:
			if len(with) > 0 {
				p = p.Substitute(with)
			}
			o.Atoms = append(o.Atoms, u.atom(p))
		default:
			panic(Unknown(p.Kind))
		}
	}
}

// Branch returns the block that a test takes under a substitution, if that is decided.
func (u *Universe) Branch(test *Part, with func(Name) Name) (taken Block, decided bool) {
	x := with(test.Names[0])
	if test.Symbol != "" && !u.names[x].Decided {
		return Block{}, false
	}
	if test.Symbol != "" && u.Holds(test.Symbol, x) || test.Symbol == "" && u.same(x, with(test.Names[1])) {
		return test.Body, true
	}
	return test.Else, true
}

// Continue returns what the receiver s starts when it takes x: the paper's rule
// for receiving. A server also stays, which the outcome leaves to the caller.
// A local in x is one of the shape's own or of those after them, for which at least one place is kept.
func (u *Universe) Continue(s *Shape, x Name) *Outcome {
	o := s.outcomes[x]
	if o == nil {
		o = &Outcome{}
		if u.data {
			inUse := s.locals + 1
			for _, leaf := range u.Leaves(x) {
				inUse = max(inUse, leaf.position()+1)
			}
			u.spawn(o, u.Run(s.Body, s.Binder, x), map[Name]Name{}, inUse)
		} else {
			u.spawn(o, s.Body, map[Name]Name{s.Binder: x}, s.locals+1)
		}
		if s.outcomes == nil {
			s.outcomes = map[Name]*Outcome{}
		}
		s.outcomes[x] = o
	}
	return o
}

// receive appends the outcome of the receiver r taking x to a, in the locals of a.
func (u *Universe) receive(a *Outcome, r Atom, x Name) {
	// passed has the locals of x that r does not hold.
	passed := make([]Name, 0, 4)
	o := u.Continue(r.Shape, u.RenameValue(x, func(n Name) Name {
		if n >= 0 {
			return n
		} else if i := slices.Index(r.Args, n); i >= 0 {
			return local(i)
		} else if !slices.Contains(passed, n) {
			passed = append(passed, n)
		}
		return local(len(r.Args) + slices.Index(passed, n))
	}))
	inUse := len(r.Args) + max(len(passed), 1)
	for _, atom := range o.Atoms {
		a.Atoms = append(a.Atoms, u.scratch.relocate(atom, func(i int) Name {
			switch {
			case i < len(r.Args):
				return r.Args[i]
			case i < inUse:
				return passed[i-len(r.Args)]
			}
			return local(len(a.Fresh) + i - inUse)
		}))
	}
	a.Fresh = append(a.Fresh, o.Fresh...)
}

// open replaces the local n in a by the constant c: the paper's scope opening.
func (u *Universe) open(a Atom, n, c Name) Atom {
	for i, arg := range a.Args {
		if arg != n {
			continue
		}
		s, key := a.Shape, [2]Name{local(i), c}
		opened, ok := s.opened[key]
		if !ok {
			opened = u.atom(s.Substitute(map[Name]Name{key[0]: c}))
			if s.opened == nil {
				s.opened = map[[2]Name]Atom{}
			}
			s.opened[key] = opened
		}
		return u.scratch.relocate(opened, func(i int) Name { return a.Args[i] })
	}
	return a
}
