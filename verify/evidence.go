package verify

import (
	"slices"

	"thornx/internal/explore/account"
	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
)

// storyParts bounds the parts in all terms of a story, which ends early past it.
const storyParts = 1_000_000

// tell puts a witness into the terms of the model.
func tell(p *space.Problem, found *witness.Witness) *Witness {
	w := &Witness{Side: sides[found.Side], Formula: found.Formula, found: found, problem: p}
	if labels, ok := found.Formula.Trace(); ok {
		for _, label := range labels {
			w.Trace = append(w.Trace, action(p.U, found.Actions[label]))
		}
	}
	var values []calculus.Name
	for _, a := range found.Actions {
		if a.Direction != calculus.Silent {
			values = append(values, p.U.Leaves(a.Value)...)
		}
	}
	slices.Sort(values)
	w.Truths = account.Truths(p.U, slices.Compact(values))
	quoters := [2]*account.StateQuoter{account.SystemQuoter(found.Systems[0]), account.SystemQuoter(found.Systems[1])}
	budget := storyParts
	moves := func(side int, path []witness.Move) (moves []Move) {
		for _, m := range path {
			budget -= m.Target.Tokens.Size() + len(quoters[side].Fixed)
			moves = append(moves, moveOf(quoters[side].Move(m.Rule, quoters[side].Term(m.Target.Tokens))))
		}
		return moves
	}
	for i, t := range found.Story {
		if budget < 0 {
			found.Story = found.Story[:i]
			break
		}
		w.Story = append(w.Story, Turn{
			Side: sides[t.Side], Action: action(p.U, t.Action),
			Path: moves(t.Side, t.Path), Reply: moves(1-t.Side, t.Reply), Stuck: t.Stuck,
		})
	}
	return w
}

// Action returns the action that a label of the witness's formula stands for.
func (w *Witness) Action(label string) Action {
	return action(w.problem.U, w.found.Actions[label])
}
