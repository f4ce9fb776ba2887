package outline

import (
	"fmt"
	"slices"

	"thornx/internal/term"
)

// These bound the search for an answer. Past them the outline states less.
const (
	maxStates = 400
	maxSpare  = 3
)

// An Answer is a move of the other side with the same action.
type Answer struct {
	Kind  Kind
	First *Move
	// Later are the servers that take packets in the silent steps that follow.
	Later []*term.Term
	// Regrouping tells how the defender's target becomes the challenger's (for
	// [Mirror]) or the challenger's residue beside the defender (for [Alike]).
	Regrouping Regrouping
}

// A Kind says how the targets of a move and its answer are related. In all kinds
// but the last, both are the challenger's residue beside the side itself.
type Kind uint8

const (
	// Twin answers a server by the very same one.
	Twin Kind = iota
	// Respelt answers it by one that has the same definition.
	Respelt
	// Alike answers it by one whose residue differs by the structural laws.
	Alike
	// Delayed needs silent steps.
	Delayed
	// Mirror has targets that differ only by the structural laws.
	Mirror
)

// A defender answers by playing packets through its servers.
type defender struct {
	*Tree
	keys *term.Keys
	// input stands for whatever is received.
	input   *term.Name
	servers []*Move
	held    map[term.Key]int
	weak    bool
}

func newDefender(t *Tree, weak bool) *defender {
	d := &defender{Tree: t, keys: term.NewKeys(), input: &term.Name{Text: "X"}, weak: weak}
	d.servers = slices.DeleteFunc(t.Moves(), func(m *Move) bool { return !m.Actor.IsServer() })
	d.held = d.keys.Bag(t.Term).Servers().Counts()
	return d
}

// A position is what a defender holds beside its servers, and how it got there.
type position struct {
	atoms term.Bag
	first *Move
	later []*term.Term
}

// residue leaves out the servers that the defender has anyway.
func (d *defender) residue(server *term.Term, value *term.Name) term.Bag {
	return slices.DeleteFunc(d.keys.Bag(Residue(server, value)), func(a term.Atom) bool { return d.held[a.Key] > 0 })
}

func (d *defender) answer(m *Move) *Answer {
	if m.Actor.IsServer() {
		if a := d.serve(m.Actor); a != nil {
			return a
		}
	}
	target := m.Target(d.input)
	for _, own := range d.Moves() {
		if reached := own.Target(d.input); sameAction(m.Actor, own.Actor) && d.keys.Normal(reached) == d.keys.Normal(target) {
			return &Answer{Kind: Mirror, First: own, Regrouping: d.regrouping(reached, target)}
		}
	}
	return nil
}

func sameAction(s, t *term.Term) bool {
	if s.Op == term.Send || t.Op == term.Send {
		return s.Op == t.Op && s.A == t.A && s.B == t.B
	}
	return s.A == t.A
}

// serve answers the input of a server by a server.
func (d *defender) serve(challenger *term.Term) *Answer {
	spelt := func(t *term.Term) term.Key { return d.keys.Literal(t.AsRepeat(&term.Name{}, &term.Name{})) }
	for kind, key := range []func(*term.Term) term.Key{Twin: d.keys.Literal, Respelt: spelt} {
		for _, s := range d.servers {
			if key(s.Actor) == key(challenger) {
				return &Answer{Kind: Kind(kind), First: s}
			}
		}
	}
	var starts []position
	for _, s := range d.servers {
		if s.Actor.A == challenger.A {
			starts = append(starts, position{atoms: d.residue(s.Actor, d.input), first: s})
		}
	}
	switch end, ok := d.search(starts, d.residue(challenger, d.input)); {
	case !ok:
		return nil
	case end.later != nil:
		return &Answer{Kind: Delayed, First: end.first, Later: end.later}
	default:
		goal := term.Par(Residue(challenger, d.input), d.Term)
		return &Answer{Kind: Alike, First: end.first, Regrouping: d.regrouping(end.first.Target(d.input), goal)}
	}
}

// catchUp returns the servers through which the defender silently becomes other,
// up to the structural laws. It returns none if they are alike already.
func (d *defender) catchUp(other *term.Term) []*term.Term {
	own, goal := d.keys.Bag(d.Term), d.keys.Bag(other)
	servers := own.Servers()
	if !slices.Equal(servers.Keys(), goal.Servers().Keys()) {
		return nil
	}
	end, _ := d.search([]position{{atoms: own.Without(servers)}}, goal.Without(servers))
	return end.later
}

// search is breadth-first, so it finds a shortest way to the goal.
func (d *defender) search(queue []position, goal term.Bag) (position, bool) {
	want, seen := goal.Keys(), map[string]bool{}
	for ; len(queue) > 0 && len(seen) < maxStates; queue = queue[1:] {
		here := queue[0]
		keys := here.atoms.Keys()
		if slices.Equal(keys, want) {
			return here, true
		}
		code := fmt.Sprint(keys)
		if !d.weak || seen[code] || len(keys) > len(want)+maxSpare {
			continue
		}
		seen[code] = true
		for i, packet := range here.atoms {
			for _, s := range d.servers {
				if packet.Op == term.Send && packet.A == s.Actor.A {
					queue = append(queue, position{
						atoms: slices.Concat(here.atoms[:i], here.atoms[i+1:], d.residue(s.Actor, packet.B)),
						first: here.first,
						later: slices.Concat(here.later, []*term.Term{s.Actor}),
					})
				}
			}
		}
	}
	return position{}, false
}
