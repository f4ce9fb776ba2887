package witness

import (
	"context"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// A Witness is a formula that seems to hold of one side and not of the other. It counts once the kernel has checked that.
type Witness struct {
	Side    int
	Formula *lts.Formula
	// Actions has the action of each label of the formula.
	Actions map[string]calculus.Action
	// Story is played on Systems, which have no reductions or caps. It may end early.
	Story   []Turn
	Systems [2]*system.System

	// players returns those who stand at some tokens of the systems, and view is that of their observer at the start.
	players func(ctx context.Context, tokens [2]multiset.Multiset, view system.View) narrator
	view    system.View
}

// A Turn is one modality, played by the side that satisfies it.
type Turn struct {
	Side        int
	Action      calculus.Action
	Path, Reply []Move
	Stuck       bool
}

// A Move is a rule with the state that it leads to.
type Move struct {
	Rule   *calculus.Rule
	Target system.State
}

// storyTurns is more than anyone reads.
const storyTurns = 100

// A player moves one side in the true semantics, and knows what holds of it.
type player interface {
	holds(f *lts.Formula) truth
	// walk moves through a modality to where goal holds.
	walk(modality, goal *lts.Formula) ([]Move, bool)
	view() system.View
}

// A narrator plays a formula out on the two sides.
type narrator [2]player

// tell plays f, which holds where side stands and not where the other does.
func (t narrator) tell(w *Witness, side int, f *lts.Formula) {
	if side, f = t.modality(side, f); f == nil || len(w.Story) == storyTurns {
		return
	}
	turn, ok := t.challenge(w, side, f)
	if !ok {
		return
	}
	other, weak := t[1-side], f.Op == lts.WeakDiamond
	if turn.Stuck {
		w.Story = append(w.Story, turn)
		return
	}
	// Against a trace, the best reply is the one that keeps up longest.
	if rest, isTrace := f.Args[0].Trace(); isTrace && len(rest) > 1 {
		almost := traceFormula(weak, rest[:len(rest)-1])
		if other.holds(diamond(weak, f.Label, almost)) == yes {
			turn.Reply, ok = other.walk(f, almost)
		}
	}
	if turn.Reply == nil {
		turn.Reply, ok = other.walk(f, top)
	}
	if ok {
		w.Story = append(w.Story, turn)
		t.tell(w, side, f.Args[0])
	}
}

// modality finds the modality in f that tells the sides apart, and the side of which it holds.
func (t narrator) modality(side int, f *lts.Formula) (int, *lts.Formula) {
	if f.Op == lts.Not {
		return t.modality(1-side, f.Args[0])
	} else if f.Op != lts.And {
		return side, f
	}
	i := slices.IndexFunc(f.Args, func(g *lts.Formula) bool { return t[1-side].holds(g) == no })
	if i < 0 {
		return side, nil
	}
	return t.modality(side, f.Args[i])
}

// challenge moves a side through a modality, and sees whether the other is stuck.
func (t narrator) challenge(w *Witness, side int, f *lts.Formula) (Turn, bool) {
	path, ok := t[side].walk(f, f.Args[0])
	stuck := t[1-side].holds(diamond(f.Op == lts.WeakDiamond, f.Label, top)) == no
	return Turn{Side: side, Action: w.Actions[f.Label], Path: path, Stuck: stuck}, ok
}
