package hunt

import (
	"context"
	"fmt"
	"regexp"

	"thornx/internal/explore/solve"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/lts"
)

// Unfold turns a lost game into a difference. The game's positions are renamed and have packets
// cancelled, so its plays are not yet runs. But they say which actions matter. Beside an observer
// that takes part in those alone the sides are finite and small, and can be compared as wholes.
// It returns nil if they then have too many states for the work, or do not differ within a depth.
func Unfold(ctx context.Context, s *solve.Solver, inclusion bool, depth, work int) *Difference {
	o := &observer{board: s.Arena.Board(), blanks: map[calculus.Action]string{}, actions: map[string]calculus.Action{}, allowed: map[allowance]bool{}}
	o.depth, o.limit = depth, s.Arena.Work()+work
	o.learn(s)
	var sides [2]*lts.LTS
	for side := range sides {
		if sides[side] = o.beside(side); sides[side] == nil {
			return nil
		}
	}
	d, _ := compare(ctx, sides, o.actions, o.board.Weak(), inclusion)
	return d
}

// Whole compares the two finite systems of a board, if the work is enough to list them as [game.Board.Space] does.
func Whole(ctx context.Context, b game.Board, inclusion, forgets bool, work int) (*Difference, error) {
	space, err := b.Space(forgets, work)
	if err != nil {
		return nil, err
	}
	right := *space.LTS
	right.Start = space.Right
	return compare(ctx, [2]*lts.LTS{space.LTS, &right}, space.Actions, b.Weak(), inclusion)
}

func compare(ctx context.Context, sides [2]*lts.LTS, actions map[string]calculus.Action, weak, inclusion bool) (d *Difference, err error) {
	var found *lts.Difference
	switch {
	case inclusion:
		found, err = lts.ComparePreorder(ctx, sides[0], sides[1], lts.WeakTraceInclusion, lts.PreorderOptions{})
	case weak:
		found, err = lts.Compare(ctx, sides[0], sides[1], lts.Weak)
	default:
		found, err = lts.Compare(ctx, sides[0], sides[1], lts.Strong)
	}
	if found == nil {
		return nil, err
	}
	if d = (&Difference{Formula: found.Formula, Actions: actions}); !found.Left {
		d.Side = 1
	}
	return d, nil
}

// An observer takes part in the actions of the refuter's plays, whatever their generic names.
// Its state depends on the trace alone, so a difference beside it is a real one.
type observer struct {
	board   game.Board
	blanks  map[calculus.Action]string
	actions map[string]calculus.Action
	allowed map[allowance]bool
	// outputs bounds the other actions, which may come at any time: some were cancelled in the game.
	outputs int
	// depth bounds all actions, and limit the work of the board.
	depth, limit int
}

// An allowance is for an action after so many inputs.
type allowance struct {
	action string
	inputs int
}

const anyTime = -1

var generic = regexp.MustCompile(`\b[vf]\d+\b`)

func (o *observer) allowance(a calculus.Action, inputs int) allowance {
	if _, ok := o.blanks[a]; !ok {
		label := o.board.Label(a)
		o.blanks[a], o.actions[label] = generic.ReplaceAllString(label, "_"), a
	}
	if a.Direction != calculus.In {
		inputs = anyTime
	}
	return allowance{o.blanks[a], inputs}
}

// learn goes through the refuter's winning strategy.
func (o *observer) learn(s *solve.Solver) {
	type visit struct {
		node           game.Node
		inputs, others int
	}
	a, seen := s.Arena, map[[2]int]bool{}
	for queue := []visit{{node: game.Root}}; len(queue) > 0 && a.Work() <= o.limit; queue = queue[1:] {
		at := queue[0]
		if key := [2]int{int(at.node), at.inputs}; seen[key] {
			continue
		} else if seen[key] = true; !a.Universal(at.node) {
			for i := range a.Degree(at.node) {
				queue = append(queue, visit{a.Successor(at.node, i), at.inputs, at.others})
			}
			continue
		}
		i, lost := s.Choice(at.node)
		if !lost || !a.Option(at.node, i).Moves {
			continue
		}
		option := a.Option(at.node, i)
		action := a.System(int(option.Side)).Action(option.Move)
		o.allowed[o.allowance(action, at.inputs)] = true
		if action.Direction == calculus.In {
			at.inputs++
		} else if action.Direction == calculus.Out || !a.Weak() {
			at.others++
		}
		o.outputs = max(o.outputs, 2*(at.inputs+at.others)+4)
		queue = append(queue, visit{a.Successor(at.node, i), at.inputs, at.others})
	}
}

// beside returns the LTS of a side beside the observer, or nil if the work runs out.
func (o *observer) beside(side int) *lts.LTS {
	type state struct {
		tokens                reduced.State
		inputs, others, known int
	}
	b, system := o.board, o.board.System(side)
	l, labels := &lts.LTS{Labels: []string{"tau"}}, map[string]lts.Label{"tau": lts.Tau}
	views, viewNumbers := [][]calculus.Name{nil}, map[string]int{}
	states := []state{{tokens: system.Canonical(system.Start())}}
	index := map[state]lts.State{states[0]: 0}
	var moves []reduced.Move
	for from := 0; from < len(states); from++ {
		at := states[from]
		if b.Work() > o.limit {
			return nil
		}
		moves = b.Visible(system.Silent(moves[:0], at.tokens), side, at.tokens, views[at.known])
		for _, m := range moves {
			a, next, label := system.Action(m), at, lts.Tau
			if a.Direction != calculus.Silent || !b.Weak() {
				if a.Direction == calculus.In {
					next.inputs++
				} else {
					next.others++
				}
				if !o.allowed[o.allowance(a, at.inputs)] || next.others > o.outputs || next.inputs+next.others > o.depth {
					continue
				}
				if known := b.Learn(views[at.known], a); len(known) > len(views[at.known]) {
					key := fmt.Sprint(known)
					if viewNumbers[key] == 0 {
						viewNumbers[key], views = len(views), append(views, known)
					}
					next.known = viewNumbers[key]
				}
				text, ok := b.Label(a), false
				if label, ok = labels[text]; !ok {
					label, l.Labels = lts.Label(len(l.Labels)), append(l.Labels, text)
					labels[text] = label
				}
			}
			next.tokens = system.Canonical(system.After(at.tokens, m))
			to, ok := index[next]
			if !ok {
				to, states = lts.State(len(states)), append(states, next)
				index[next] = to
			}
			l.Transitions = append(l.Transitions, lts.Transition{From: lts.State(from), Label: label, To: to})
		}
	}
	l.States = len(states)
	return l
}
