package witness

import (
	"context"
	"errors"

	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// A Witness is a formula that holds of one side and not of the other.
type Witness struct {
	Side    int
	Formula *lts.Formula
	// Actions has the action of each label of the formula.
	Actions map[string]calculus.Action
	// Story is played on Systems, which have no reductions or caps. It may end early.
	Story   []Turn
	Systems [2]*space.System

	// judged has the systems on which the formula was confirmed, and played those of the story.
	judged, played [2]*space.System
	judgeStates    int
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
	Target space.State
}

// Bounds on the states of the unreduced systems: for a second evaluation, and for the story.
const (
	recheckStates = 300
	storyStates   = 20_000
)

// storyTurns is more than anyone reads.
const storyTurns = 100

var errUnconfirmed = errors.New("internal error: a witness did not survive its check")

// confirm evaluates a formula on both sides, and returns nil unless it tells them
// apart. It also evaluates it without reductions or caps, as far as that ends.
func (s *Search) confirm(ctx context.Context, d *lts.Difference, judges [2]*evaluator) (*Witness, error) {
	w := &Witness{Formula: d.Formula, Actions: map[string]calculus.Action{}}
	if !d.Left {
		w.Side = 1
	}
	if _, isTrace := d.Formula.Trace(); s.plain[0].Inclusion && (!isTrace || !d.Left) {
		return nil, nil
	}
	want := [2]truth{no, no}
	want[w.Side] = yes
	if judges[0].holds(w.Formula, 0) != want[0] || judges[1].holds(w.Formula, 0) != want[1] {
		return nil, nil
	}
	// Beyond its depth the observer, not the process, would decide the formula.
	used := map[string]bool{}
	if depth := judges[0].graph.Observer.Depth; survey(w.Formula, used, map[*lts.Formula]int{}) > depth && depth != space.Unbounded {
		return nil, errUnconfirmed
	}
	t := narrator{judges: judges}
	for i, judge := range judges {
		for l, label := range judge.graph.Labels {
			if used[label] {
				w.Actions[label] = judge.graph.Actions[l]
			}
		}
		system := *s.plain[i]
		system.Observer = judge.graph.Observer
		system.Observer.Allow = allowing(system.U, used)
		w.Systems[i] = s.plain[i]
		free := system
		free.Observer.Depth, free.Observer.Ordered = space.Unbounded, false
		if newEvaluator(ctx, space.NewGraph(&free), recheckStates).holds(w.Formula, 0) == -want[i] {
			return nil, errUnconfirmed
		}
		w.judged[i], w.played[i], w.judgeStates = judge.graph.System, &system, judge.states
		t.players[i] = newEvaluator(ctx, space.NewGraph(&system), storyStates)
	}
	t.tell(w, w.Side, w.Formula)
	return w, nil
}

// survey collects the labels of f, and returns how many observed actions it nests.
func survey(f *lts.Formula, labels map[string]bool, depths map[*lts.Formula]int) int {
	depth, ok := depths[f]
	if !ok {
		for _, g := range f.Args {
			depth = max(depth, survey(g, labels, depths))
		}
		if f.Op == lts.Diamond || f.Op == lts.WeakDiamond && f.Label != "tau" {
			depth++
		}
		depths[f], labels[f.Label] = depth, true
	}
	return depth
}

func allowing(u *calculus.Universe, labels map[string]bool) func(calculus.Action) bool {
	known := map[calculus.Action]bool{}
	return func(a calculus.Action) bool {
		allowed, ok := known[a]
		if !ok {
			allowed = labels[u.Label(a)]
			known[a] = allowed
		}
		return allowed
	}
}

// A narrator moves real processes, and asks the judges what holds of them.
type narrator struct {
	players, judges [2]*evaluator
	at              [2]lts.State
}

func (t *narrator) holds(side int, f *lts.Formula, s lts.State) truth {
	state, graph := t.players[side].graph.State(s), t.judges[side].graph
	return t.judges[side].holds(f, graph.Intern(graph.Enter(state.View, state.Tokens)))
}

// tell plays f, which holds where side stands and not where the other does.
func (t *narrator) tell(w *Witness, side int, f *lts.Formula) {
	if side, f = t.modality(side, f); f == nil || len(w.Story) == storyTurns {
		return
	}
	turn, ok := t.challenge(w, side, f)
	if !ok {
		return
	}
	other, weak := 1-side, f.Op == lts.WeakDiamond
	if turn.Stuck {
		w.Story = append(w.Story, turn)
		return
	}
	// Against a trace, the best reply is the one that keeps up longest.
	if rest, isTrace := f.Args[0].Trace(); isTrace && len(rest) > 1 {
		almost := traceFormula(weak, rest[:len(rest)-1])
		if t.holds(other, diamond(weak, f.Label, almost), t.at[other]) == yes {
			turn.Reply, ok = t.walk(other, f, almost)
		}
	}
	if turn.Reply == nil {
		turn.Reply, ok = t.walk(other, f, top)
	}
	if ok {
		w.Story = append(w.Story, turn)
		t.tell(w, side, f.Args[0])
	}
}

// walk moves a side through a modality to where goal holds.
func (t *narrator) walk(side int, modality, goal *lts.Formula) ([]Move, bool) {
	player := t.players[side]
	found, path := player.search(t.at[side], modality, func(s lts.State) truth { return t.holds(side, goal, s) })
	var moves []Move
	for _, step := range path {
		graph := player.graph
		move := Move{Target: graph.State(step.To)}
		graph.Successors(graph.State(step.From), func(next *space.Successor) {
			if move.Rule == nil && graph.Label(next.Rule.Action) == step.Label && next.Tokens.Equal(move.Target.Tokens) {
				move.Rule = next.Rule
			}
		})
		moves, t.at[side] = append(moves, move), step.To
	}
	return moves, found == yes
}
