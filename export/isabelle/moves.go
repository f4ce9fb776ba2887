package isabelle

import (
	"fmt"
	"slices"
)

// These bound the search for an answer. Past them the outline states less.
const (
	maxStates = 400
	maxSpare  = 3
)

// A move is the first action of one sender or receiver in a parallel composition.
type move struct {
	actor *term
	// path leads from the whole composition down to the actor.
	path []fork
	// answer is nil unless the actor is a server whose input the other side can
	// answer within the claimed pair.
	answer *answer
	// mirror, unless nil, is a move of the other side with the same action, whose
	// target differs only by the structural laws.
	mirror *move
}

// A fork is a parallel composition, seen from one of its operands.
type fork struct {
	sibling *term
	onLeft  bool
}

// An answer takes the same input, and then silently reaches what the challenger
// made of it, in parallel with the whole answering side.
type answer struct {
	first *move
	// later are the servers that take packets in the silent steps.
	later []*term
	// twin says that the first server is equal to the challenging one.
	twin bool
}

// movesOf lists the moves of an expanded term. The list is complete unless a
// part is a restriction, a condition or depends on a variable.
func movesOf(t *term, path ...fork) (moves []*move, complete bool) {
	if left, right, ok := t.halves(); ok {
		l, leftComplete := movesOf(left, slices.Concat(path, []fork{{right, true}})...)
		r, rightComplete := movesOf(right, slices.Concat(path, []fork{{left, false}})...)
		return append(l, r...), leftComplete && rightComplete
	}
	if t.isServer() || t.op == send || t.op == receive {
		return []*move{{actor: t, path: path}}, true
	}
	return nil, t.op == stop
}

// around puts core in the actor's place, and each sibling through f.
func (m *move) around(core *term, f func(*term) *term) *term {
	for i, step := range slices.Backward(m.path) {
		switch {
		case step.onLeft:
			core = par(core, f(step.sibling))
		case i == len(m.path)-1:
			core = par(f(step.sibling), core)
		default: // the same term, with fewer parentheses
			core = par(append([]*term{f(step.sibling)}, core.parts...)...)
		}
	}
	return core
}

// A defender answers by playing packets through its servers. Only channels of
// the same name meet and no other part moves, so an answer stays valid upstream
// however the free names and variables are instantiated.
type defender struct {
	*keyer
	servers []*move
	weak    bool
}

// A position is what a defender holds beside its servers, and how it got there.
type position struct {
	atoms bag
	first *move
	later []*term
}

// residue returns what a server makes of a value.
func (k *keyer) residue(server *term, value *name) bag {
	server = server.asRepeat("", "")
	k.aliases[server.binder] = value
	defer delete(k.aliases, server.binder)
	atoms := k.bag(server.parts[0])
	for i, a := range atoms {
		if a.op == send {
			atoms[i].term = link(send, k.resolve(a.a), k.resolve(a.b))
		}
	}
	return atoms
}

// answer answers the input of a value by a server of the other side.
func (d *defender) answer(challenger *term, value *name) *answer {
	shape := d.literal(challenger.asRepeat("", ""))
	var starts []position
	for _, s := range d.servers {
		if s.actor.a != challenger.a {
			continue
		}
		if d.literal(s.actor.asRepeat("", "")) == shape {
			return &answer{first: s, twin: true}
		}
		starts = append(starts, position{atoms: d.residue(s.actor, value), first: s})
	}
	if end, ok := d.search(starts, d.residue(challenger, value)); ok {
		return &answer{first: end.first, later: end.later}
	}
	return nil
}

// outcome identifies the action and, up to the structural laws, the target of a move.
func (k *keyer) outcome(m *move, input *name) key {
	action, core := k.intern(send, k.name(m.actor.a), k.name(m.actor.b)), par()
	if m.actor.op != send {
		receiver := m.actor.asRepeat("", "")
		k.aliases[receiver.binder] = input
		defer delete(k.aliases, receiver.binder)
		if action, core = k.intern(receive, k.name(m.actor.a)), receiver.parts[0]; m.actor.isServer() {
			core = par(core, m.actor)
		}
	}
	return k.intern(received, action, k.normal(m.around(core, unchanged)))
}

func unchanged(t *term) *term { return t }

// catchUp returns the servers through which own silently becomes other, up to
// the structural laws. It returns none if they are alike already.
func (d *defender) catchUp(own, other bag) []*term {
	servers := own.servers()
	if !slices.Equal(servers.keys(), other.servers().keys()) {
		return nil
	}
	end, _ := d.search([]position{{atoms: own.without(servers)}}, other.without(servers))
	return end.later
}

// search is breadth-first, so it finds a shortest way to the goal.
func (d *defender) search(queue []position, goal bag) (position, bool) {
	want, seen := goal.keys(), map[string]bool{}
	for ; len(queue) > 0 && len(seen) < maxStates; queue = queue[1:] {
		here := queue[0]
		keys := here.atoms.keys()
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
				if packet.op == send && packet.a == s.actor.a {
					queue = append(queue, position{
						atoms: slices.Concat(here.atoms[:i], here.atoms[i+1:], d.residue(s.actor, packet.b)),
						first: here.first,
						later: slices.Concat(here.later, []*term{s.actor}),
					})
				}
			}
		}
	}
	return position{}, false
}
