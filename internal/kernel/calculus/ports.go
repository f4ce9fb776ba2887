package calculus

// These give the rules of [Universe.Moves] one at a time, to a caller that indexes them itself.

// A Port is a sender or a receiver on a channel that is not private to its molecule.
type Port struct {
	Site
	Channel Name
}

// Ports lists the senders and the receivers of a molecule that others can talk to.
func (u *Universe) Ports(id int32) (senders, receivers []Port) {
	m := u.Molecule(id)
	for _, i := range u.movesOf(m).senders {
		senders = append(senders, Port{m.site(i), m.Atoms[i].channel()})
	}
	for _, i := range m.moves.receivers {
		receivers = append(receivers, Port{m.site(i), m.Atoms[i].channel()})
	}
	return senders, receivers
}

// Silent lists the moves that a molecule makes by itself.
func (u *Universe) Silent(id int32) (rules []*Rule) {
	m := u.Molecule(id)
	for i := range u.movesOf(m).inside {
		rules = append(rules, u.inside(m, i))
	}
	return rules
}

// Meet returns the move in which a receiver takes the packet of another molecule on its channel.
func (u *Universe) Meet(sender, receiver Site) *Rule {
	return u.meet(u.Molecule(sender.Molecule), int(sender.Atom), u.Molecule(receiver.Molecule), int(receiver.Atom))
}

// Receive returns the move in which a receiver takes x from the observer.
func (u *Universe) Receive(receiver Port, x Name) *Rule {
	return u.input(u.Molecule(receiver.Molecule), int(receiver.Atom), x)
}

// Send returns the move in which a packet leaves.
func (u *Universe) Send(sender Port, env Environment) *Rule {
	return u.output(u.Molecule(sender.Molecule), int(sender.Atom), env)
}
