package game

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
	"thornx/model"
)

// These let a search look at a game. No check calls them. At most they add states and nodes, which a check need never reach.

// States returns the number of states that have been met.
func (b *board) States() (states int) {
	for _, s := range b.systems {
		states += s.States()
	}
	return states
}

// Symmetric reports whether some system has components to permute.
func (b *board) Symmetric() bool { return slices.ContainsFunc(b.systems, reduced.System.Symmetric) }

// Spell is [calculus.Universe.SpellAction].
func (b *board) Spell(a calculus.Action) *model.Action { return b.u.SpellAction(a) }

// Outline is [calculus.Universe.Outline] for an atom of a token.
func (b *board) Outline(at calculus.Site) []string {
	return b.u.Outline(b.u.Molecule(at.Molecule).Atoms[at.Atom].Shape.Part)
}

// Visible appends the visible moves of a state, for an observer that knows some generic names.
func (b *board) Visible(moves []reduced.Move, side int, state reduced.State, known []calculus.Name) []reduced.Move {
	return b.systems[side].Visible(moves, state, b.observer(b.neededSight(), known))
}

// Board returns the board on which the game is played.
func (a *arena) Board() Board { return Board{a.board} }

// Resets returns how often the arena has been emptied.
func (a *arena) Resets() int { return a.resets }

// Nodes returns the number of nodes that have been met.
func (a *arena) Nodes() int { return len(a.nodes) }

// Option returns one of the options at n.
func (a *arena) Option(n Node, i int) Option { return a.edges[a.edge(n, i)].Option }

// Phase tells nodes apart that differ in more than their states and names.
func (a *arena) Phase(n Node) int { return int(a.nodes[n].phase) }

// State returns the state that a side has at n. The arena of a formula has just side 0.
func (a *arena) State(n Node, side int) reduced.State { return a.nodes[n].states[side] }

// At returns the node of a formula that is like n, but has another state.
func (a *arena) At(n Node, state reduced.State) Node {
	p := a.nodes[n].position
	if _, ok := a.rules.(*formulas); !ok || p.phase < 0 {
		return n
	}
	p.states[0] = state
	return a.node(p)
}

// From returns the node at which a formula's arena would start in another state, for an observer that has met some channels.
func (a *arena) From(state reduced.State, met []calculus.Name) Node {
	g := a.rules.(*formulas)
	met = slices.DeleteFunc(slices.Clone(met), func(n calculus.Name) bool {
		return a.u.Info(n).Class != calculus.Met || a.u.Info(n).Number >= g.channels
	})
	return a.node(g.enter(g.first, state, g.lists.number(met)))
}

// Like finds the move that is like an option of a formula's node, in a state that differs from the node's in its names.
func (a *arena) Like(n Node, i int, state reduced.State) (m reduced.Move, found bool) {
	p, chosen := a.nodes[n].position, a.Option(n, i)
	p.states[0] = state
	for _, o := range a.rules.options(nil, p, a.sight) {
		if o.Moves && o.detail == chosen.detail && a.node(a.rules.follow(p, o)) == a.Successor(n, i) {
			return o.Move, true
		}
	}
	return 0, false
}

// Subformula returns what the prover is to show at a formula's node, if one starts there: that it holds, or that it does not.
func (a *arena) Subformula(n Node) (f model.Formula, holds bool) {
	if p := a.nodes[n].position; p.phase >= 0 {
		start := a.rules.(*formulas).places[p.phase].starts
		return start.formula, start.holds
	}
	return nil, false
}

// Names reports whether a token is ready for an action on a channel that the formula names: anywhere or, if here is set, at n.
func (a *arena) Names(n Node, token int32, here bool) bool {
	g := a.rules.(*formulas)
	places := g.places
	if here {
		places = places[a.nodes[n].phase:][:1]
	}
	senders, receivers := a.u.Ports(token)
	return slices.ContainsFunc(places, func(p place) bool {
		return slices.ContainsFunc(p.steps, func(s step) bool {
			return slices.ContainsFunc(s.test.actions, func(action actionPattern) bool {
				ports := senders
				if action.input {
					ports = receivers
				}
				return slices.ContainsFunc(ports, func(port calculus.Port) bool { return action.channel.fitsName(a.u, port.Channel) })
			})
		})
	})
}

// Safety reports whether the prover never moves after a formula's node, so that lower bounds do not matter there.
func (a *arena) Safety(n Node) bool { return a.rules.(*formulas).places[a.nodes[n].phase].safety }

// Moving reports whether a formula's node lies within a modality.
func (a *arena) Moving(n Node) bool {
	p := a.rules.(*formulas).places[a.nodes[n].phase]
	return p.silent || len(p.steps) > 0
}

// Stays reports whether an option of a formula's node leads to the same place.
func (a *arena) Stays(n Node, i int) bool { return a.Option(n, i).detail == a.nodes[n].phase }
