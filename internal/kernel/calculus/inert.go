package calculus

import (
	"iter"
	"slices"

	"thornx/internal/base/multiset"
)

// Inert yields the inert moves of p: a packet on a private channel meets the only
// receiver that the channel can ever have, and that receiver repeats or can get no
// other packet. So is a move of a molecule whose moves are all silent and have one
// target. Nothing can prevent such a move and it prevents nothing. So p
// expands its target (Arun-Kumar and Hennessy, Acta Informatica 29, 1992): the two
// are weakly bisimilar, and the target needs no more silent moves for anything.
func (u *Universe) Inert(p multiset.Multiset) iter.Seq[*Rule] {
	return func(yield func(*Rule) bool) {
		for _, e := range p {
			m := u.Molecule(e.ID)
			for i, pair := range u.movesOf(m).inside {
				if u.Budget.Poll(); (m.inert(pair[0], pair[1]) || i == 0 && u.forced(m)) && !yield(u.inside(m, i)) {
					return
				}
			}
		}
	}
}

func (u *Universe) forced(m *Molecule) bool {
	if m.Opaque || len(m.moves.senders)+len(m.moves.receivers) > 0 {
		return false
	}
	for i := 1; i < len(m.moves.inside); i++ {
		if !u.inside(m, i).Put.Equal(u.inside(m, 0).Put) {
			return false
		}
	}
	return true
}

func (m *Molecule) inert(sender, receiver int) bool {
	channel, repeats := m.Atoms[receiver].channel(), m.Atoms[receiver].Shape.Kind == Server
	if channel >= 0 {
		return false
	}
	for i, a := range m.Atoms {
		k := slices.Index(a.Args, channel)
		switch {
		case k < 0:
		case !repeats:
			if i != sender && i != receiver {
				return false
			}
		case i == receiver && a.Shape.inner[k]&receives != 0, i != receiver && a.Shape.roles[k]&receives != 0:
			return false
		}
	}
	return true
}
