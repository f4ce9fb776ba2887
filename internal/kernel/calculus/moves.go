package calculus

import (
	"cmp"
	"iter"
	"slices"

	"thornx/internal/base/multiset"
)

// An Environment is what a process talks to.
type Environment interface {
	// Offers lists the names that may be received from a visible channel.
	Offers(channel Name) []Name
	// Fresh returns the name that a private channel takes when it is sent out,
	// after others in the same message have taken theirs.
	Fresh(level int, taken ...Name) Name
}

// moves caches what one molecule can do.
type moves struct {
	// inside lists the senders and receivers that can meet, and silent their rules.
	inside             [][2]int
	silent             []*Rule
	senders, receivers []int
	visible            map[port]*Rule
}

// A port is an atom of a molecule, with the name that passes through it.
type port struct {
	atom int
	name Name
}

func (m *Molecule) site(atom int) Site { return Site{m.id, int32(atom)} }

// Moves yields every move of p, apart from those of its opaque atoms.
func (u *Universe) Moves(p multiset.Multiset, env Environment) iter.Seq[*Rule] {
	return func(yield func(*Rule) bool) { u.moves(p, env, yield) }
}

// moves is a method of its own, since inside the iterator its listeners would escape to the heap.
func (u *Universe) moves(p multiset.Multiset, env Environment, yield func(*Rule) bool) {
	u.Budget.Poll()
	listeners := make([]listener, 0, 16)
	for _, e := range p {
		m := u.Molecule(e.ID)
		for _, i := range u.movesOf(m).receivers {
			listeners = append(listeners, listener{m.Atoms[i].channel(), e.ID, i})
		}
	}
	slices.SortStableFunc(listeners, func(a, b listener) int { return a.compare(b.channel) })
	for _, e := range p {
		if !u.movesFrom(e, listeners, env, yield) {
			return
		}
	}
}

// A listener is a receiver on a free channel.
type listener struct {
	channel  Name
	molecule int32
	atom     int
}

func (l listener) compare(channel Name) int { return cmp.Compare(l.channel, channel) }

// movesFrom yields the moves of one molecule, and those in which another takes one of its packets.
func (u *Universe) movesFrom(e multiset.Entry, listeners []listener, env Environment, yield func(*Rule) bool) bool {
	u.Budget.Poll()
	m := u.Molecule(e.ID)
	for i := range m.moves.inside {
		if !yield(u.inside(m, i)) {
			return false
		}
	}
	for _, i := range m.moves.receivers {
		for _, x := range env.Offers(m.Atoms[i].channel()) {
			if !yield(u.input(m, i, x)) {
				return false
			}
		}
	}
	for _, i := range m.moves.senders {
		if !yield(u.output(m, i, env)) {
			return false
		}
		channel := m.Atoms[i].channel()
		k, _ := slices.BinarySearchFunc(listeners, channel, listener.compare)
		for ; k < len(listeners) && listeners[k].channel == channel; k++ {
			if l := listeners[k]; (l.molecule != e.ID || e.Count != 1) && !yield(u.meet(m, i, u.Molecule(l.molecule), l.atom)) {
				return false
			}
		}
	}
	return true
}

func (u *Universe) movesOf(m *Molecule) *moves {
	if m.moves != nil {
		return m.moves
	}
	found := &moves{}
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
	byChannel := func(j int, channel Name) int { return cmp.Compare(m.Atoms[j].channel(), channel) }
	slices.SortStableFunc(receivers, func(i, j int) int { return byChannel(i, m.Atoms[j].channel()) })
	for _, i := range senders {
		u.Budget.Poll()
		k, _ := slices.BinarySearchFunc(receivers, m.Atoms[i].channel(), byChannel)
		for ; k < len(receivers) && byChannel(receivers[k], m.Atoms[i].channel()) == 0; k++ {
			found.inside = append(found.inside, [2]int{i, receivers[k]})
		}
	}
	found.silent = make([]*Rule, len(found.inside))
	private := func(i int) bool { return m.Atoms[i].channel() < 0 }
	found.senders, found.receivers = slices.DeleteFunc(senders, private), slices.DeleteFunc(receivers, private)
	m.moves = found
	return found
}

// inside returns one of the moves in which a receiver of m takes a packet of m.
func (u *Universe) inside(m *Molecule, i int) *Rule {
	if m.moves.silent[i] == nil {
		sender, receiver := m.moves.inside[i][0], m.moves.inside[i][1]
		o := u.scratch.begin()
		u.keep(o, m, sender, receiver)
		u.receive(o, m.Atoms[receiver], u.Message(m.Atoms[sender]))
		m.moves.silent[i] = u.rule(Move{Kind: Inside, Sender: m.site(sender), Receiver: m.site(receiver)}, Action{}, o, m.id)
	}
	return m.moves.silent[i]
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

func (u *Universe) rule(move Move, action Action, o *Outcome, needs ...int32) *Rule {
	r := &Rule{Move: move, Action: action, Put: u.split(o), Needs: make([]Arc, len(needs))}
	u.stored += ruleWeight
	for i, id := range needs {
		r.Needs[i].ID = id
	}
	if move.Kind != Output {
		r.Receiver = u.Molecule(move.Receiver.Molecule).Atoms[move.Receiver.Atom]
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
	move := Move{Kind: Input, Receiver: m.site(receiver), Value: x}
	return m.moves.remember(port{receiver, x}, u.rule(move, Action{In, m.Atoms[receiver].channel(), x}, o, m.id))
}

func (u *Universe) output(m *Molecule, sender int, env Environment) *Rule {
	a := m.Atoms[sender]
	seen := u.Message(a)
	var sent, opened []Name
	if seen < 0 || len(a.Args) > 0 && a.Shape.Form != nil {
		seen, sent, opened = u.reveal(seen, u.Carries(a.channel()), env)
	}
	if r := m.moves.visible[port{sender, seen}]; r != nil {
		return r
	}
	o := u.scratch.begin()
	u.keep(o, m, sender, -1)
	for k, n := range sent {
		for i, atom := range o.Atoms {
			o.Atoms[i] = u.open(atom, n, opened[k])
		}
	}
	move := Move{Kind: Output, Sender: m.site(sender), Value: seen}
	return m.moves.remember(port{sender, seen}, u.rule(move, Action{Out, a.channel(), seen}, o, m.id))
}

// reveal returns a message of a sort as the observer sees it, its locals, and the names that they take.
func (u *Universe) reveal(x Name, sort int, env Environment) (seen Name, sent, opened []Name) {
	sorts := u.LeafSorts(sort, x)
	seen = u.RenameValue(x, func(n Name) Name {
		if n < 0 && !slices.Contains(sent, n) {
			sent, opened = append(sent, n), append(opened, env.Fresh(sorts[0], opened...))
		}
		if sorts = sorts[1:]; n < 0 {
			return opened[slices.Index(sent, n)]
		}
		return n
	})
	return seen, sent, opened
}

// meet joins two molecules over a free channel. A private channel that is
// passed stays private to the two: the paper's scope closing.
func (u *Universe) meet(from *Molecule, sender int, to *Molecule, receiver int) *Rule {
	key := [2]Site{from.site(sender), to.site(receiver)}
	if r := u.meetings[key]; r != nil {
		return r
	}
	o := u.scratch.begin()
	u.keep(o, to, -1, receiver)
	u.keep(o, from, sender, -1)
	x := u.RenameValue(u.Message(from.Atoms[sender]), func(n Name) Name {
		if n < 0 {
			return local(len(to.Fresh) + n.position())
		}
		return n
	})
	u.receive(o, to.Atoms[receiver], x)
	r := u.rule(Move{Kind: Between, Sender: key[0], Receiver: key[1]}, Action{}, o, from.id, to.id)
	u.meetings[key] = r
	return r
}
