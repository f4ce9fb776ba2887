package calculus

import (
	"slices"

	"thornx/internal/multiset"
)

// An Environment is what a process talks to.
type Environment interface {
	// Offers lists the names that may be received from a visible channel.
	Offers(channel Name) []Name
	// Fresh returns the name that a private channel takes when it is sent out.
	Fresh(level int) Name
}

// moves caches what one molecule can do.
type moves struct {
	silent             []*Rule
	senders, receivers []int
	visible            map[port]*Rule
}

// A port is an atom of a molecule, with the name that passes through it.
type port struct {
	atom int
	name Name
}

// A meeting is a sender in one molecule and a receiver in another.
type meeting struct{ from, sender, to, receiver int32 }

// Moves yields every move of p, apart from those of its opaque atoms. An entry
// with a negative count stands for any number of copies.
func (u *Universe) Moves(p multiset.Multiset, env Environment, yield func(*Rule)) {
	for _, e := range p {
		m := u.molecules[e.ID]
		moves := u.movesOf(m)
		for _, r := range moves.silent {
			yield(r)
		}
		for _, i := range moves.receivers {
			for _, x := range env.Offers(m.Atoms[i].channel()) {
				yield(u.input(m, i, x))
			}
		}
		for _, i := range moves.senders {
			yield(u.output(m, i, env))
			u.deliveries(p, e, i, yield)
		}
	}
}

// deliveries yields the moves in which another molecule of p takes a packet of from.
func (u *Universe) deliveries(p multiset.Multiset, from multiset.Entry, sender int, yield func(*Rule)) {
	m := u.molecules[from.ID]
	for _, e := range p {
		if e.ID == from.ID && e.Count == 1 {
			continue
		}
		n := u.molecules[e.ID]
		for _, j := range u.movesOf(n).receivers {
			if n.Atoms[j].channel() == m.Atoms[sender].channel() {
				yield(u.meet(m, sender, n, j))
			}
		}
	}
}

func (u *Universe) movesOf(m *Molecule) *moves {
	if m.moves != nil {
		return m.moves
	}
	m.moves = &moves{}
	var senders, receivers []int
	for i, a := range m.Atoms {
		switch {
		case i > 0 && compareAtoms(a, m.Atoms[i-1]) == 0:
			// Equal atoms have equal moves.
		case a.Shape.Kind == Sender:
			senders = append(senders, i)
		case a.Shape.Receives():
			receivers = append(receivers, i)
		}
	}
	for _, i := range senders {
		for _, j := range receivers {
			if m.Atoms[i].channel() == m.Atoms[j].channel() {
				o := u.scratch.begin()
				u.keep(o, m, i, j)
				u.receive(o, m.Atoms[j], m.Atoms[i].name(m.Atoms[i].Shape.Names[1]))
				m.moves.silent = append(m.moves.silent, u.rule(Action{}, o, m, j, m.id))
			}
		}
	}
	private := func(i int) bool { return m.Atoms[i].channel() < 0 }
	m.moves.senders, m.moves.receivers = slices.DeleteFunc(senders, private), slices.DeleteFunc(receivers, private)
	return m.moves
}

// keep adds to o the atoms of m that outlast a move of the given sender and
// receiver, with their locals after those of o.
func (u *Universe) keep(o *Outcome, m *Molecule, sender, receiver int) {
	for i, a := range m.Atoms {
		if i != sender && (i != receiver || a.Shape.Kind == Server) {
			o.Atoms = append(o.Atoms, u.scratch.relocate(a, func(i int) Name { return local(len(o.Fresh) + i) }))
		}
	}
	o.Fresh = append(o.Fresh, m.Fresh...)
}

func (u *Universe) rule(action Action, o *Outcome, m *Molecule, receiver int, needs ...int32) *Rule {
	r := &Rule{Action: action, Put: u.split(o), Needs: make([]Arc, len(needs))}
	for i, id := range needs {
		r.Needs[i].ID = id
	}
	if receiver >= 0 {
		r.Receiver, r.Binders = m.Atoms[receiver], m.Fresh
	}
	return r
}

func (m *moves) remember(p port, r *Rule) *Rule {
	if m.visible == nil {
		m.visible = map[port]*Rule{}
	}
	m.visible[p] = r
	return r
}

func (u *Universe) input(m *Molecule, receiver int, x Name) *Rule {
	if r := m.moves.visible[port{receiver, x}]; r != nil {
		return r
	}
	o := u.scratch.begin()
	u.keep(o, m, -1, receiver)
	u.receive(o, m.Atoms[receiver], x)
	return m.moves.remember(port{receiver, x}, u.rule(Action{In, m.Atoms[receiver].channel(), x}, o, m, receiver, m.id))
}

func (u *Universe) output(m *Molecule, sender int, env Environment) *Rule {
	a := m.Atoms[sender]
	sent := a.name(a.Shape.Names[1])
	seen := sent
	if sent < 0 {
		seen = env.Fresh(u.Carries(a.channel()))
	}
	if r := m.moves.visible[port{sender, seen}]; r != nil {
		return r
	}
	o := u.scratch.begin()
	u.keep(o, m, sender, -1)
	if sent < 0 {
		for i, atom := range o.Atoms {
			o.Atoms[i] = u.open(atom, sent, seen)
		}
	}
	return m.moves.remember(port{sender, seen}, u.rule(Action{Out, a.channel(), seen}, o, m, -1, m.id))
}

// meet joins two molecules over a free channel. A private channel that is
// passed stays private to the two: the paper's scope closing.
func (u *Universe) meet(from *Molecule, sender int, to *Molecule, receiver int) *Rule {
	key := meeting{from.id, int32(sender), to.id, int32(receiver)}
	if r := u.meetings[key]; r != nil {
		return r
	}
	o := u.scratch.begin()
	u.keep(o, to, -1, receiver)
	u.keep(o, from, sender, -1)
	x := from.Atoms[sender].name(from.Atoms[sender].Shape.Names[1])
	if x < 0 {
		x = local(len(to.Fresh) + x.position())
	}
	u.receive(o, to.Atoms[receiver], x)
	r := u.rule(Action{}, o, to, receiver, from.id, to.id)
	u.meetings[key] = r
	return r
}

// A Knowledge is the environment that knows just some names. It offers those
// of the right sort and one more, which stands for all others: moves are the
// same up to renaming for all names that a process does not hold.
type Knowledge struct {
	u     *Universe
	names []Name
}

// Knowing returns the environment that knows the given names and those of the processes.
func (u *Universe) Knowing(names []Name, processes ...multiset.Multiset) *Knowledge {
	k := &Knowledge{u, slices.Clone(names)}
	for _, p := range processes {
		for _, e := range p {
			k.names = append(k.names, u.molecules[e.ID].Constants...)
		}
	}
	slices.Sort(k.names)
	k.names = slices.Compact(k.names)
	return k
}

// Offers implements [Environment].
func (k *Knowledge) Offers(channel Name) []Name {
	level := k.u.Carries(channel)
	var offers []Name
	for _, n := range k.names {
		if k.u.names[n].Level == level {
			offers = append(offers, n)
		}
	}
	return append(offers, k.Fresh(level))
}

// Fresh implements [Environment].
func (k *Knowledge) Fresh(level int) Name {
	for number := 0; ; number++ {
		n := k.u.Generic(number, level)
		if !slices.ContainsFunc(k.names, func(m Name) bool { return k.u.Text(m) == k.u.Text(n) }) {
			return n
		}
	}
}
