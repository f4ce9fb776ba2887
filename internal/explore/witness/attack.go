package witness

import (
	"context"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/system"
	"thornx/lts"
)

// An Attack is the winning strategy that a witness gives in the bisimulation game
// (Stirling, "Modal and temporal properties of processes", 2001): it keeps a formula that
// holds where one side stands and not where the other does, and plays its first modality.
type Attack struct {
	witness *Witness
	side    int
	formula *lts.Formula
	view    system.View
}

// Attack returns the strategy at the start of the game.
func (w *Witness) Attack() Attack {
	return Attack{w, w.Side, w.Formula, w.view}
}

// Next returns the turn to play where the sides have these tokens, with no reply,
// and the strategy that follows any reply. It fails if the states are too many to search.
func (a Attack) Next(ctx context.Context, tokens [2]multiset.Multiset) (turn Turn, next Attack, ok bool) {
	w, n := a.witness, a.witness.players(ctx, tokens, a.view)
	side, f := n.modality(a.side, a.formula)
	if f == nil {
		return turn, next, false
	}
	turn, ok = n.challenge(w, side, f)
	return turn, Attack{w, side, f.Args[0], n[side].view()}, ok
}
