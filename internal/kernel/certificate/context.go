package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Closure stands for a common context in parallel with pairs of a relation.
type Closure struct {
	Context multiset.Multiset
	Pairs   []int
	// Inert lists the inert moves that each side makes first, in a weak proof.
	Inert [2][]*calculus.Rule
}

// A Reply answers one move.
type Reply struct {
	Challenge *calculus.Rule
	Steps     []*calculus.Rule
	Closure   Closure
}

// A Context certificate is a bisimulation up to strong bisimilarity and
// parallel composition (Sangiorgi, "On the bisimulation proof method", 1998).
// With no pairs it is a proof by normal form.
type Context struct {
	Start Closure
	Pairs []Pair
	// Replies has, for each pair and side, one reply for each move in order.
	Replies [][2][]Reply
}

// Expands reports whether c rewrites a target by inert moves.
func (c *Context) Expands() bool {
	inert := func(r Reply) bool { return len(r.Closure.Inert[0])+len(r.Closure.Inert[1]) > 0 }
	return inert(Reply{Closure: c.Start}) ||
		slices.ContainsFunc(c.Replies, func(sides [2][]Reply) bool { return slices.ContainsFunc(slices.Concat(sides[:]...), inert) })
}

func (c *Context) check(_ context.Context, g *Goal) error {
	u, weak := g.U, g.Weak()
	if err := c.covers(u, c.Start, g.Start(), weak); err != nil {
		return fmt.Errorf("the claimed pair: %w", err)
	}
	if len(c.Replies) != len(c.Pairs) {
		return errors.New("some pairs have no replies")
	}
	for i, pair := range c.Pairs {
		for _, side := range g.Challengers() {
			if err := c.simulates(u, pair, side, c.Replies[i][side], weak); err != nil {
				return fmt.Errorf("pair %d, side %d: %w", i, side, err)
			}
		}
	}
	return nil
}

func (c *Context) simulates(u *calculus.Universe, pair Pair, side int, replies []Reply, weak bool) error {
	if slices.ContainsFunc(pair[side], func(e multiset.Entry) bool { return u.Molecule(e.ID).Opaque }) {
		return errors.New("a variable is active, so the moves are not known")
	}
	env := u.Knowing(nil, pair[0], pair[1])
	challenges := slices.Collect(u.Moves(pair[side], env))
	if len(challenges) != len(replies) {
		return errors.New("the replies do not match the moves")
	}
	for i, challenge := range challenges {
		q := pair[1-side]
		var actions []calculus.Action
		for _, step := range replies[i].Steps {
			if !slices.Contains(slices.Collect(u.Moves(q, env)), step) {
				return fmt.Errorf("move %d: the reply has an impossible step", i)
			}
			q, actions = u.After(q, step), append(actions, step.Action)
		}
		if !answers(actions, challenge.Action, weak) {
			return fmt.Errorf("move %d: the reply has the wrong actions", i)
		}
		if err := c.covers(u, replies[i].Closure, With(side, u.After(pair[side], challenge), q), weak); err != nil {
			return fmt.Errorf("move %d: %w", i, err)
		}
	}
	return nil
}

// covers rewrites the targets by strong laws and by inert moves, and by nothing
// weaker: up to expansion is sound, where up to weak bisimilarity is not
// (Sangiorgi and Milner, CONCUR 1992).
func (c *Context) covers(u *calculus.Universe, closure Closure, targets Pair, weak bool) error {
	for side, target := range targets {
		for _, r := range closure.Inert[side] {
			if !weak || !slices.Contains(slices.Collect(u.Inert(target)), r) {
				return errors.New("a target is rewritten by a move that is not inert")
			}
			target = u.After(target, r)
		}
		p := closure.Context
		for _, i := range closure.Pairs {
			if i < 0 || i >= len(c.Pairs) {
				return errNotInClosure
			}
			p = u.Compose(p, c.Pairs[i][side])
		}
		if !p.Equal(target) {
			return errNotInClosure
		}
	}
	return nil
}
