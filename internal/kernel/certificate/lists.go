package certificate

import (
	"errors"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// Heads lists the cases for an item of a list variable. It may be any name, so they are
// the names that the goal holds, and those that stand for the others. There are none if the goal has no such list,
// or has data: an expression may tell the order of a list.
func (g *Goal) Heads(list string) (heads []calculus.Name) {
	if g.U.HasData() {
		return nil
	}
	claimed := g.Start()
	g.Has(func(p *calculus.Part) bool {
		if heads == nil && p.Kind == calculus.Each && p.Symbol == list {
			heads = g.U.Knowing(nil, claimed[0], claimed[1]).Inputs(g.U.Info(p.Binder).Level)
		}
		return heads != nil
	})
	return heads
}

var errNoList = errors.New("the goal has no such list, or differs in more than compositions over it")

// Itemwise is congruence under ∏. The sides are a common context beside compositions
// over a list, whose items are exchanged one by one. The order of a list does not matter
// to a ∏, so in the premise for an item the list is that item and then the list variable.
// The theorem is transitivity, with one exchange for each item. It needs all that differs to be a lone
// ∏ over the list, which [calculus.Universe.Items] tests, and a case for each item, which [Goal.Heads] lists.
type Itemwise struct {
	List    string
	Context multiset.Multiset
}

func (r Itemwise) premises(g *Goal, claimed Pair) (pairs []Pair, err error) {
	heads := g.Heads(r.List)
	if heads == nil || !within(r.Context, claimed[0]) || !within(r.Context, claimed[1]) {
		return nil, errNoList
	}
	for _, head := range heads {
		var pair Pair
		for side, p := range claimed {
			bodies, ok := g.U.Items(p.Minus(r.Context), r.List, head)
			if !ok {
				return nil, errNoList
			}
			pair[side] = g.U.Unfold(g.U.Compose(r.Context, bodies), r.List, head)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// Induction is on the length of a list variable. The first premise is for the empty list.
// The others put one of the [Goal.Heads] before the list, and may assume the goal. Only
// [Goal.Premises] adds that hypothesis, and not for the empty list. It is about the same
// names and the shorter list, so [Hypothesis] tests for the very same pair. A second induction on the
// list keeps that hypothesis, now for a list that is shorter still, which makes it strong induction.
type Induction struct{ List string }

func (in Induction) premises(g *Goal, claimed Pair) ([]Pair, error) {
	unfold := func(head ...calculus.Name) Pair {
		return Pair{g.U.Unfold(claimed[0], in.List, head...), g.U.Unfold(claimed[1], in.List, head...)}
	}
	heads := g.Heads(in.List)
	if heads == nil {
		return nil, errNoList
	}
	pairs := []Pair{unfold()}
	for _, head := range heads {
		pairs = append(pairs, unfold(head))
	}
	return pairs, nil
}

// Hypothesis closes a goal that an induction assumes. Bisimilarity is symmetric, and simulation is not.
type Hypothesis struct{}

func (Hypothesis) premises(g *Goal, claimed Pair) ([]Pair, error) { //nolint:unparam // The rule is an axiom.
	for _, h := range g.hypotheses {
		if h.Equal(claimed) || g.Relation != Simulation && h.Equal(Pair{claimed[1], claimed[0]}) {
			return nil, nil
		}
	}
	return nil, errors.New("the goal is no hypothesis")
}
