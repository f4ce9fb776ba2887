package space

import (
	"cmp"
	"strings"

	"thornx/internal/kernel/calculus"
)

// Abstract returns the graph of s at a depth, for a search for differences. Its
// caps are generous, and chosen by default where chosenCap is 0.
func (s *System) Abstract(depth, chosenCap int) *Graph {
	a := *s
	a.Observer.Depth, a.Collapse, a.Tight, a.Generous = depth, true, true, true
	limit := cmp.Or(int32(chosenCap), s.defaultCap(depth))
	switch {
	case !s.Observer.Weak:
	case s.Net != nil:
		a.Cap = limit
	default:
		// Only where a process seems to grow for ever is it worth capping the copies of its molecules.
		room := s.roomy(depth)
		if a.Atoms = 4*room + chosenCap; a.reach(a.Atoms*16) == Reached {
			a.Cap, a.Atoms = limit, room+chosenCap
		}
	}
	return NewGraph(&a)
}

// Possible reports whether the system may ever do the action with this label,
// going by its text alone. It says what an open state cannot do.
func (g *Graph) Possible(label string) bool {
	if g.Net != nil || label == "tau" {
		return true
	}
	if g.subjects == nil {
		g.subjects = g.findSubjects()
	}
	subject, _, _ := strings.Cut(label, ",")
	verb, channel, _ := strings.Cut(subject, "(")
	return g.subjects[subject] || g.subjects[verb] || g.subjects[verb+"()"] && !g.U.Spells(channel)
}

// findSubjects collects "send(a" for a sender on the free channel a, "send()" for
// one on a private channel, which may be opened, and "send" for one on any
// channel. Receivers go likewise.
func (g *Graph) findSubjects() map[string]bool {
	subjects := map[string]bool{}
	note := func(p *calculus.Part) {
		verb := "send"
		if p.Receives() {
			verb = "receive"
		}
		switch {
		case p.Kind == calculus.Test:
		case p.Kind != calculus.Sender && !p.Receives():
			subjects["send"], subjects["receive"] = true, true
		case g.U.Received(p.Names[0]):
			subjects[verb] = true
		case g.U.Visible(p.Names[0]):
			subjects[verb+"("+g.U.Text(p.Names[0])] = true
		default:
			subjects[verb+"()"] = true
		}
	}
	for _, e := range g.Start {
		for _, a := range g.U.Molecule(e.ID).Atoms {
			a.Shape.Walk(note)
		}
	}
	return subjects
}
