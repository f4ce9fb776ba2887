package witness

import (
	"context"
	"maps"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/solve"
	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/lts"
)

// A Stage is a board whose games are over, with its problem, on which runs are told in the true semantics.
type Stage struct {
	Problem *space.Problem
	Board   game.Board
}

// storyWork bounds the work on each question of a story.
const storyWork = 20_000_000

// Tell returns the witness for a formula, given the solver that has shown it to hold of a side.
func (s Stage) Tell(side int, f *lts.Formula, actions map[string]calculus.Action, winner *solve.Solver) *Witness {
	w := s.witness(side, f, actions)
	known := [2]map[solve.Step]bool{}
	known[side] = map[solve.Step]bool{}
	for n := game.Root; !winner.Arena.Universal(n); {
		i, _ := winner.Choice(n)
		if o := winner.Arena.Option(n, i); o.Moves {
			known[side][solve.Step{From: winner.Arena.State(n, 0), Move: o.Move}] = true
		}
		n = winner.Arena.Successor(n, i)
	}
	w.players = func(_ context.Context, tokens [2]multiset.Multiset, view system.View) (t narrator) {
		for i := range t {
			t[i] = &boardPlayer{runner: newRunner(s, i, tokens[i], view.Met), actions: w.Actions, known: known[i]}
		}
		return t
	}
	w.players(context.Background(), [2]multiset.Multiset{w.Systems[0].Start, w.Systems[1].Start}, w.view).tell(w, side, f)
	if _, isTrace := f.Trace(); isTrace && s.Board.Weak() {
		trim(s.Problem.U, w, side)
	}
	return w
}

// Violation returns the run that the solver starts with, as a witness against a property, and the node at its end.
func (s Stage) Violation(winner *solve.Solver) (*Witness, game.Node) {
	start, _ := s.Board.System(0).Process()
	r, turn := newRunner(s, 0, start, nil), Turn{}
	moves, end, _ := r.follow(winner, game.Root, false)
	var story []Turn
	var labels []string
	actions := map[string]calculus.Action{}
	for _, m := range moves {
		if turn.Path = append(turn.Path, m); m.Rule.Action.Direction != calculus.Silent {
			turn.Action, labels = m.Rule.Action, append(labels, s.Board.Label(m.Rule.Action))
			actions[labels[len(labels)-1]], story, turn = turn.Action, append(story, turn), Turn{}
		}
	}
	if len(turn.Path) > 0 && end != game.Won {
		story = append(story, turn)
	}
	w := s.witness(0, traceFormula(true, labels), actions)
	if w.Story = story; end == game.Won {
		trim(s.Problem.U, w, 0)
	}
	return w, end
}

func (s Stage) witness(side int, f *lts.Formula, actions map[string]calculus.Action) *Witness {
	p, used := s.Problem, labelsOf(f)
	w := &Witness{Side: side, Formula: f, Actions: maps.Clone(actions), view: system.View{Left: system.Unbounded}}
	maps.DeleteFunc(w.Actions, func(label string, _ calculus.Action) bool { return !used[label] })
	unnamed := max(2, Unnamed(p.U, f, actions))
	for i := range p.Blocks {
		start, hidden := s.Board.System(i).Process()
		w.Systems[i] = system.Opened(p, start, hidden, p.Sendable(0, unnamed))
	}
	return w
}

// A boardPlayer asks its questions in the arenas of a board, and so reaches states that no graph could hold.
type boardPlayer struct {
	*runner
	actions map[string]calculus.Action
	known   map[solve.Step]bool
}

func (p *boardPlayer) view() system.View { return p.at().View }

// show returns a solver that wins the arena of a formula from where the player stands, or nil, and that node.
func (p *boardPlayer) show(f *lts.Formula, holds bool, work int) (*solve.Solver, game.Node) {
	a, err := p.Board.Formula(p.side, Property(p.Board.Spell, f, p.actions), holds)
	if err != nil {
		return nil, game.Lost
	}
	from := func() game.Node { return a.From(p.state, p.met) }
	portfolio := solve.NewPortfolio(a, p.system, p.known)
	portfolio.Persist(from, work)
	return portfolio.Winner, from()
}

func (p *boardPlayer) holds(f *lts.Formula) truth {
	for work := solve.FirstWork; work <= storyWork; work *= 16 {
		if s, _ := p.show(f, true, work); s != nil {
			return yes
		} else if s, _ = p.show(f, false, work); s != nil {
			return no
		}
	}
	return maybe
}

func (p *boardPlayer) walk(modality, goal *lts.Formula) ([]Move, bool) {
	s, from := p.show(&lts.Formula{Op: modality.Op, Label: modality.Label, Args: []*lts.Formula{goal}}, true, storyWork)
	if s == nil {
		return nil, false
	}
	moves, _, ok := p.follow(s, from, true)
	return moves, ok
}

// trim leaves out the silent moves of a side that no later one of the story depends on.
func trim(u *calculus.Universe, w *Witness, side int) {
	before := []multiset.Multiset{w.Systems[side].Start}
	for _, turn := range w.Story {
		for _, m := range turn.Path {
			before = append(before, m.Target.Tokens)
		}
	}
	var needed multiset.Multiset
	for i := len(w.Story) - 1; i >= 0; i-- {
		turn := &w.Story[i]
		for k := len(turn.Path) - 1; k >= 0; k-- {
			r := turn.Path[k].Rule
			before = before[:len(before)-1]
			if r.Action.Direction == calculus.Silent && before[len(before)-1].Contains(needed) {
				turn.Path = slices.Delete(turn.Path, k, k+1)
			} else {
				needed = needed.Minus(r.Put).Plus(r.Taken())
			}
		}
	}
	at := w.Systems[side].Start
	for _, turn := range w.Story {
		for k, m := range turn.Path {
			at = u.After(at, m.Rule)
			turn.Path[k].Target.Tokens = at
		}
	}
}
