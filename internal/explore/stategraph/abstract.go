package stategraph

import (
	"cmp"

	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// Abstract returns the graph of s at a depth, for a search for differences. Its
// caps are generous, and chosen by default where chosenCap is 0.
func Abstract(s *system.System, depth, chosenCap int) *Graph {
	a := *s
	a.Observer.Depth, a.Tight, a.Generous = depth, true, true
	limit := cmp.Or(int32(chosenCap), s.DefaultCap(depth))
	switch {
	case !s.Observer.Weak:
	case s.Net != nil:
		a.Cap = limit
	default:
		// Only where a process seems to grow for ever is it worth capping the copies of its molecules.
		room := s.Roomy(depth)
		if a.Atoms = 4*room + chosenCap; reach(&a, a.Atoms*16) == Reached {
			a.Cap, a.Atoms = limit, room+chosenCap
		}
	}
	return NewGraph(&a)
}

// Possible reports whether the system may ever do the action with this label,
// going by its text alone. It says what an open state cannot do.
func (g *Graph) Possible(label string) bool {
	a, known := g.Alphabet[label]
	if g.Net != nil || !known {
		return true
	}
	if g.subjects == nil {
		g.subjects = g.findSubjects()
	}
	return g.subjects.anyChannel[a.Direction] || g.subjects.free[calculus.Action{Direction: a.Direction, Channel: a.Channel}] ||
		g.subjects.private[a.Direction] && g.U.Info(a.Channel).Class != calculus.Free
}

// subjects are the channels on which a process may send or receive: free ones,
// private ones that may be opened, or any because it uses a received name.
type subjects struct {
	free                map[calculus.Action]bool
	private, anyChannel [calculus.In + 1]bool
}

func (g *Graph) findSubjects() *subjects {
	s := &subjects{free: map[calculus.Action]bool{}}
	note := func(p *calculus.Part) {
		direction := calculus.Out
		if p.Receives() {
			direction = calculus.In
		}
		switch {
		case p.Kind == calculus.Test || p.Kind == calculus.Match || p.Kind == calculus.Spread:
		case p.Kind != calculus.Sender && !p.Receives():
			s.anyChannel[calculus.Out], s.anyChannel[calculus.In] = true, true
		case g.U.Received(p.Names[0]):
			s.anyChannel[direction] = true
		case g.U.Visible(p.Names[0]):
			s.free[calculus.Action{Direction: direction, Channel: p.Names[0]}] = true
		default:
			s.private[direction] = true
		}
	}
	for _, e := range g.Start {
		for _, a := range g.U.Molecule(e.ID).Atoms {
			a.Shape.Walk(note)
		}
	}
	return s
}
