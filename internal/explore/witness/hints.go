package witness

import (
	"slices"

	"thornx/internal/explore/solve"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// Hints follows on a board the run with which a story on a net starts, so that the kernel's
// search for that run need not try each other one first. It returns nil if there is no such run.
func (w *Witness) Hints(b game.Board) map[solve.Step]bool {
	net, system := w.Systems[w.Side], b.System(w.Side)
	if net.Net == nil || system.Symmetric() {
		return nil
	}
	steps, state := map[solve.Step]bool{}, system.Start()
	var known []calculus.Name
	// take makes the first move that passes the test, if there is one.
	take := func(moves []reduced.Move, test func(reduced.Move) bool) {
		if i := slices.IndexFunc(moves, test); i >= 0 {
			steps[solve.Step{From: state, Move: moves[i]}], state, known = true, system.After(state, moves[i]), b.Learn(known, system.Action(moves[i]))
		}
	}
	for _, turn := range w.Story {
		if turn.Side != w.Side {
			break
		}
		for _, m := range turn.Path {
			takes := func(move reduced.Move) bool {
				return slices.Equal(b.Outline(system.Name(move).Sender), net.U.Outline(net.Net.Places[m.Rule.Needs[0].ID].Atom.Part))
			}
			like := func(move reduced.Move) bool {
				return m.Rule.Receiver.Shape == nil || slices.Equal(b.Outline(system.Name(move).Receiver), net.U.Outline(m.Rule.Receiver.Shape.Part))
			}
			if a := m.Rule.Action; a.Direction != calculus.Silent {
				take(b.Visible(nil, w.Side, state, known), func(move reduced.Move) bool { return b.Label(system.Action(move)) == net.U.Label(a) && like(move) })
			} else if len(m.Rule.Put) > 0 || m.Target.Tokens.Count(m.Rule.Needs[0].ID) == 0 {
				take(system.Silent(nil, state), func(move reduced.Move) bool { return takes(move) && like(move) })
			}
			// A packet that stands for many stays on the board until it is lost.
			if m.Rule.Action.Direction != calculus.In && m.Target.Tokens.Count(m.Rule.Needs[0].ID) == 0 {
				take(system.Silent(nil, state), func(move reduced.Move) bool {
					return takes(move) && system.Abundant(system.Name(move).Sender.Molecule) && len(system.Products(move)) == 0
				})
			}
		}
	}
	return steps
}
