package witness

import (
	"context"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/space"
	"thornx/lts"
)

// An Attack is the winning strategy that a witness gives in the bisimulation game
// (Stirling, "Modal and temporal properties of processes", 2001): it keeps a formula that
// holds where one side stands and not where the other does, and plays its first modality.
type Attack struct {
	witness *Witness
	side    int
	formula *lts.Formula
	view    space.View
}

// Attack returns the strategy at the start of the game.
func (w *Witness) Attack() Attack {
	return Attack{w, w.Side, w.Formula, space.View{Left: int32(w.played[0].Observer.Depth)}}
}

// Next returns the turn to play where the sides have these tokens, with no reply,
// and the strategy that follows any reply. It fails if the states are too many to search.
func (a Attack) Next(ctx context.Context, tokens [2]multiset.Multiset) (turn Turn, next Attack, ok bool) {
	w, n := a.witness, narrator{}
	for side := range tokens {
		n.judges[side] = newEvaluator(ctx, space.NewGraph(w.judged[side]), w.judgeStates)
		n.players[side] = newEvaluator(ctx, space.NewGraph(w.played[side]), storyStates)
		n.at[side] = n.players[side].graph.Intern(space.State{View: a.view, Tokens: tokens[side]})
	}
	side, f := n.modality(a.side, a.formula)
	if f == nil {
		return turn, next, false
	}
	turn, ok = n.challenge(w, side, f)
	return turn, Attack{w, side, f.Args[0], n.players[side].graph.State(n.at[side]).View}, ok
}

// modality finds the modality in f that tells the sides apart, and the side of which it holds.
func (t *narrator) modality(side int, f *lts.Formula) (int, *lts.Formula) {
	switch other := 1 - side; f.Op {
	case lts.Not:
		return t.modality(other, f.Args[0])
	case lts.And:
		i := slices.IndexFunc(f.Args, func(g *lts.Formula) bool { return t.holds(other, g, t.at[other]) == no })
		if i < 0 {
			return side, nil
		}
		return t.modality(side, f.Args[i])
	}
	return side, f
}

// challenge moves a side through a modality, and sees whether the other is stuck.
func (t *narrator) challenge(w *Witness, side int, f *lts.Formula) (Turn, bool) {
	path, ok := t.walk(side, f, f.Args[0])
	stuck := t.holds(1-side, diamond(f.Op == lts.WeakDiamond, f.Label, top), t.at[1-side]) == no
	return Turn{Side: side, Action: w.Actions[f.Label], Path: path, Stuck: stuck}, ok
}
