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

// An Answer takes the same input, and then silently reaches what the challenger
// made of it, in parallel with the whole answering side.
type Answer struct {
	First *Move
	// Later are the servers that take packets in the silent steps.
	Later []*term.Term
	// Twin says that the first server is equal to the challenging one.
	Twin bool
}

// A defender answers by playing packets through its servers.
type defender struct {
	keys *term.Keys
	// input stands for whatever is received.
	input   *term.Name
	servers []*Move
	weak    bool
}

// A position is what a defender holds beside its servers, and how it got there.
type position struct {
	atoms term.Bag
	first *Move
	later []*term.Term
}

func (d *defender) residue(server *term.Term, value *term.Name) term.Bag {
	return d.keys.Bag(Residue(server, value))
}

// spelt identifies a server by the repeating receiver that it is defined as.
func (d *defender) spelt(server *term.Term) term.Key {
	return d.keys.Literal(server.AsRepeat(&term.Name{}, &term.Name{}))
}

// answer answers an input by a server of the other side.
func (d *defender) answer(challenger *term.Term) *Answer {
	var starts []position
	for _, s := range d.servers {
		if s.Actor.A != challenger.A {
			continue
		}
		if d.spelt(s.Actor) == d.spelt(challenger) {
			return &Answer{First: s, Twin: true}
		}
		starts = append(starts, position{atoms: d.residue(s.Actor, d.input), first: s})
	}
	if end, ok := d.search(starts, d.residue(challenger, d.input)); ok {
		return &Answer{First: end.first, Later: end.later}
	}
	return nil
}

// An outcome identifies the action and, up to the structural laws, the target of a move.
type outcome struct {
	channel, sent *term.Name
	target        term.Key
}

func (d *defender) outcome(m *Move) outcome {
	o := outcome{channel: m.Actor.A, target: d.keys.Normal(m.Target(d.input))}
	if m.Actor.Op == term.Send {
		o.sent = m.Actor.B
	}
	return o
}

// catchUp returns the servers through which own silently becomes other, up to
// the structural laws. It returns none if they are alike already.
func (d *defender) catchUp(own, other term.Bag) []*term.Term {
	servers := own.Servers()
	if !slices.Equal(servers.Keys(), other.Servers().Keys()) {
		return nil
	}
	end, _ := d.search([]position{{atoms: own.Without(servers)}}, other.Without(servers))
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
