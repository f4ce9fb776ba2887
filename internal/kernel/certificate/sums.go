package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
)

// A Sums certificate is a bisimulation up to sums of pairs, for nets in which a
// move consumes at most one packet. Then a move of a sum is a move of one of its
// summands, or an input, which is a move of the empty pair. The idea is that of
// bisimulation bases (Hirshfeld, Jerrum and Moller, MSCS 6, 1996).
//
// The theorem is that the sums of the pairs then form a bisimulation. Its hypotheses are that
// each rule needs at most one packet, which [net.Ground] tests; that each packet is bisimilar to
// its image, which newQuotient tests; that the empty pair is there, which check tests; and that each
// move of a pair has an answer whose targets are a sum, which simulates tests. Sums are not
// closed under transitivity, which would be unsound for a weak goal.
type Sums struct {
	// Quotients simplify the two nets first.
	Quotients [2]Quotient
	// Start lists the pairs that add up to the claimed pair.
	Start []int
	// Pairs[0] is the empty pair.
	Pairs []Pair
	// Answers has, for each pair and side, the answers in the order of their challenges.
	Answers [][2][]Answer
}

// An Answer leads to the sum of some pairs.
type Answer struct {
	// Challenge is the rule that is answered.
	Challenge int32
	Steps     []Step
	Pairs     []int
}

// A Step fires a rule of the original net or, if Vanish is set, lets a packet
// in a place silently disappear.
type Step struct {
	ID     int32
	Vanish bool
}

// Nets grounds the sides, or returns nil if one of them has no such net. No receiver
// of such a net holds two messages, so it is enough to send each one, up to the naming of unnamed values.
func (g *Goal) Nets() []*net.Net {
	if g.nets == nil {
		known := g.U.Knowing(g.Values())
		var nets []*net.Net
		for _, b := range g.Blocks {
			n := net.Ground(g.U, b, known)
			if n == nil {
				return nil
			}
			nets = append(nets, n)
		}
		g.nets = nets
	}
	return g.nets
}

// BySums has a search look for a certificate, and returns it only if it shows g to hold. The search sees
// nothing but copies of the nets. So a goal that no other search has seen needs no [Claim], which would double its size.
func (g *Goal) BySums(search func(left, right net.Plain) *Sums) (*Sums, error) {
	nets := g.Nets()
	if nets == nil {
		return nil, nil
	}
	c := search(nets[0].Plain(), nets[1].Plain())
	if c == nil {
		return nil, nil
	}
	if err := c.check(g.U.Budget.Context(), g); err != nil {
		return nil, err
	}
	return c, nil
}

// Forget frees the nets, which are made again when needed.
func (g *Goal) Forget() { g.nets = nil }

func (c *Sums) check(_ context.Context, g *Goal) error {
	nets, weak := g.Nets(), g.Weak()
	if nets == nil {
		return errors.New("a receiver does not repeat, or is not there from the start")
	}
	var sides [2]*quotient
	for side, n := range nets {
		q, err := newQuotient(n, c.Quotients[side], g.Relation)
		if err != nil {
			return fmt.Errorf("net %d: %w", side, err)
		}
		sides[side] = q
	}
	if len(c.Pairs) == 0 || len(c.Pairs[0][0])+len(c.Pairs[0][1]) > 0 || len(c.Answers) != len(c.Pairs) {
		return errors.New("the empty pair or some answers are missing")
	}
	for _, pair := range c.Pairs {
		if !pair[0].Within(len(nets[0].Places)) || !pair[1].Within(len(nets[1].Places)) {
			return errors.New("a pair is malformed")
		}
	}
	if !c.addsUp(c.Start, Pair{nets[0].Start.Map(sides[0].image), nets[1].Start.Map(sides[1].image)}) {
		return fmt.Errorf("the claimed pair: %w", errNotInClosure)
	}
	for i := range c.Pairs {
		for _, side := range g.Challengers() {
			if err := c.simulates(i, side, sides, weak); err != nil {
				return fmt.Errorf("pair %d, side %d: %w", i, side, err)
			}
		}
	}
	return nil
}

func (c *Sums) simulates(i, side int, sides [2]*quotient, weak bool) error {
	pair, own, other := c.Pairs[i], sides[side], sides[1-side]
	var challenges []int32
	if i == 0 {
		challenges = slices.Clip(own.inputs)
	}
	for _, e := range pair[side] {
		challenges = append(challenges, own.rules[e.ID]...)
	}
	type outcome struct {
		action calculus.Action
		target string
	}
	answered := map[outcome]bool{}
	for _, rule := range challenges {
		target, actions, err := own.run(pair[side], []Step{{ID: rule}}, weak)
		if err != nil {
			return err
		}
		o := outcome{actions[0], target.Key()}
		if answered[o] || weak && o.action.Direction == calculus.Silent && target.Equal(pair[side]) {
			continue
		}
		k, ok := slices.BinarySearchFunc(c.Answers[i][side], rule, func(a Answer, rule int32) int { return cmp.Compare(a.Challenge, rule) })
		if !ok {
			return fmt.Errorf("rule %d has no answer", rule)
		}
		answer := c.Answers[i][side][k]
		reached, actions, err := other.run(pair[1-side], answer.Steps, weak)
		switch {
		case err != nil:
			return fmt.Errorf("rule %d: %w", rule, err)
		case !answers(actions, o.action, weak):
			return fmt.Errorf("rule %d has no answer with its action", rule)
		case !c.addsUp(answer.Pairs, With(side, target, reached)):
			return fmt.Errorf("rule %d: %w", rule, errNotInClosure)
		}
		answered[o] = true
	}
	return nil
}

func (c *Sums) addsUp(pairs []int, targets Pair) bool {
	for side, target := range targets {
		var entries []multiset.Entry
		for _, i := range pairs {
			if i < 0 || i >= len(c.Pairs) {
				return false
			}
			entries = append(entries, c.Pairs[i][side]...)
		}
		if !multiset.Collect(entries).Equal(target) {
			return false
		}
	}
	return true
}

var errImpossible = errors.New("a step is impossible")

// run replays steps from a marking.
func (q *quotient) run(from multiset.Multiset, steps []Step, weak bool) (multiset.Multiset, []calculus.Action, error) {
	counts := map[int32]int32{}
	for _, e := range from {
		counts[e.ID] = e.Count
	}
	var actions []calculus.Action
	for _, step := range steps {
		if step.Vanish {
			if !weak || counts[step.ID] <= 0 || !q.vanishes[step.ID] {
				return nil, nil, errImpossible
			}
			counts[step.ID]--
			continue
		}
		if step.ID < 0 || int(step.ID) >= len(q.net.Rules) {
			return nil, nil, errImpossible
		}
		r := &q.net.Rules[step.ID]
		if r.From != net.Nowhere {
			if !q.counted[r.From] || counts[q.image[r.From][0].ID] <= 0 {
				return nil, nil, errImpossible
			}
			counts[q.image[r.From][0].ID]--
		}
		for _, put := range r.Put {
			for _, e := range q.image[put.ID] {
				counts[e.ID] = multiset.Add(counts[e.ID], multiset.Times(e.Count, put.Count))
			}
		}
		actions = append(actions, r.Action)
	}
	var entries []multiset.Entry
	for id, count := range counts {
		if count > 0 {
			entries = append(entries, multiset.Entry{ID: id, Count: count})
		}
	}
	return multiset.Collect(entries), actions, nil
}
