package witness

import (
	"context"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// storyStates bounds the states of the unreduced systems that are searched for a story.
const storyStates = 20_000

// narrate returns the witness for a difference, with its story. That the formula tells the sides apart is for the kernel to check.
func (s *Search) narrate(ctx context.Context, d *lts.Difference, judges [2]*evaluator) (*Witness, error) {
	w := &Witness{Formula: d.Formula, Actions: map[string]calculus.Action{}}
	if !d.Left {
		w.Side = 1
	}
	used := labelsOf(d.Formula)
	var judged, played [2]*system.System
	var t narrator
	for i, judge := range judges {
		for l, label := range judge.graph.Labels {
			if used[label] {
				w.Actions[label] = judge.graph.Actions[l]
			}
		}
		system := *s.plain[i]
		system.Observer = judge.graph.Observer
		system.Observer.Allow = allowing(system.U, used)
		w.Systems[i], judged[i], played[i] = s.plain[i], judge.graph.System, &system
		t[i] = &graphPlayer{own: newEvaluator(ctx, stategraph.NewGraph(&system), storyStates), judge: judge}
	}
	states := judges[0].states
	w.view = system.View{Left: int32(played[0].Observer.Depth)}
	w.players = func(ctx context.Context, tokens [2]multiset.Multiset, view system.View) (t narrator) {
		for side := range t {
			p := &graphPlayer{own: newEvaluator(ctx, stategraph.NewGraph(played[side]), storyStates), judge: newEvaluator(ctx, stategraph.NewGraph(judged[side]), states)}
			p.at, t[side] = p.own.graph.Intern(system.State{View: view, Tokens: tokens[side]}), p
		}
		return t
	}
	t.tell(w, w.Side, w.Formula)
	return w, ctx.Err()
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

// A graphPlayer moves on the graph of the process itself, and asks a judge on its reduced graph what holds.
// Unlike a [boardPlayer] it makes no silent move before that is needed, so it tells whatever a [Search] finds.
type graphPlayer struct {
	own, judge *evaluator
	at         lts.State
}

func (p *graphPlayer) view() system.View { return p.own.graph.State(p.at).View }

func (p *graphPlayer) holds(f *lts.Formula) truth { return p.holdsAt(f, p.at) }

func (p *graphPlayer) holdsAt(f *lts.Formula, s lts.State) truth {
	state, graph := p.own.graph.State(s), p.judge.graph
	return p.judge.holds(f, graph.Intern(graph.Enter(state.View, state.Tokens)))
}

func (p *graphPlayer) walk(modality, goal *lts.Formula) ([]Move, bool) {
	found, path := p.own.search(p.at, modality, func(s lts.State) truth { return p.holdsAt(goal, s) })
	var moves []Move
	for _, step := range path {
		graph := p.own.graph
		move := Move{Target: graph.State(step.To)}
		graph.Successors(graph.State(step.From), func(next *system.Successor) {
			if move.Rule == nil && graph.Label(next.Rule.Action) == step.Label && next.Tokens.Equal(move.Target.Tokens) {
				move.Rule = next.Rule
			}
		})
		moves, p.at = append(moves, move), step.To
	}
	return moves, found == yes
}
