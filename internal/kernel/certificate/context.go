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
	Inert Settling
}

// A Reply answers one move or, if it has no challenge, all moves of a side whose
// variables are active. The checker lists the challenges itself.
type Reply struct {
	Challenge *calculus.Rule
	Steps     []*calculus.Rule
	// Sweeps are further silent moves, after the steps.
	Sweeps  []Sweep
	Closure Closure
}

// A Context certificate is a bisimulation or simulation up to strong bisimilarity
// and parallel composition (Sangiorgi, "On the bisimulation proof method", 1998).
// With no pairs it is a proof by normal form.
type Context struct {
	// Unshared says that every process is first rewritten by [calculus.Universe.Unshare].
	Unshared bool
	Start    Closure
	Pairs    []Pair
	// Replies has, for each pair and side, one reply for each move in order.
	Replies [][2][]Reply
	// Lemmas has a proof of their own for some pairs, which then need no replies.
	Lemmas map[int]Certificate
}

// A Transition gives the process that p becomes by r.
type Transition func(p multiset.Multiset, r *calculus.Rule) multiset.Multiset

// Begin returns the claimed pair as c sees it.
func (c *Context) Begin(g *Goal) Pair {
	start := g.Start()
	if c.Unshared {
		return Pair{g.U.Unshare(start[0]), g.U.Unshare(start[1])}
	}
	return start
}

// After returns the transitions as c sees them.
func (c *Context) After(u *calculus.Universe) Transition {
	if !c.Unshared {
		return u.After
	}
	return func(p multiset.Multiset, r *calculus.Rule) multiset.Multiset {
		return u.Compose(p.Minus(r.Taken()), u.Unshare(r.Put))
	}
}

// Open reports whether a side has moves that are not known and need an answer.
// Permanent receivers that the other side has too answer for themselves: their inputs
// add the same to both sides, and so does their taking a packet, whose sending has an answer.
func (p Pair) Open(u *calculus.Universe, side int) bool {
	return slices.ContainsFunc(p[side], func(e multiset.Entry) bool {
		m := u.Molecule(e.ID)
		return m.Opaque && (!m.Permanent() || p[1-side].Count(e.ID) == 0)
	})
}

func (c *Context) check(ctx context.Context, g *Goal) error {
	if len(c.Replies) != len(c.Pairs) {
		return errors.New("some pairs have no replies")
	}
	if slices.ContainsFunc(c.Pairs, func(p Pair) bool { return !g.U.IsProcess(p[0]) || !g.U.IsProcess(p[1]) }) {
		return errors.New("a pair is not one of processes")
	}
	if err := g.Compositional(); err != nil && len(c.Pairs) > 0 {
		return err
	}
	if err := c.covers(g, c.Start, c.Begin(g)); err != nil {
		return fmt.Errorf("the claimed pair: %w", err)
	}
	for i, pair := range c.Pairs {
		if err := c.checkPair(ctx, g, pair, c.Replies[i], c.Lemmas[i]); err != nil {
			return fmt.Errorf("pair %d: %w", i, err)
		}
	}
	return nil
}

func (c *Context) checkPair(ctx context.Context, g *Goal, pair Pair, replies [2][]Reply, lemma Certificate) error {
	if lemma != nil {
		return Check(ctx, g.Subgoal(pair), lemma)
	}
	for _, side := range g.Challengers() {
		check := c.simulates
		if pair.Open(g.U, side) {
			check = c.catchesUp
		}
		if err := check(g, pair, side, replies[side]); err != nil {
			return fmt.Errorf("side %d: %w", side, err)
		}
	}
	return nil
}

func (c *Context) simulates(g *Goal, pair Pair, side int, replies []Reply) error {
	env := g.U.Knowing(nil, pair[0], pair[1])
	challenges := slices.Collect(g.U.Moves(pair[side], env))
	if len(challenges) != len(replies) {
		return errors.New("the replies do not match the moves")
	}
	for i, challenge := range challenges {
		q, actions, err := c.play(g, pair[1-side], replies[i], env)
		switch {
		case err != nil:
		case !answers(actions, challenge.Action, g.Weak()):
			err = errors.New("the reply has the wrong actions")
		default:
			err = c.covers(g, replies[i].Closure, With(side, c.After(g.U)(pair[side], challenge), q))
		}
		if err != nil {
			return fmt.Errorf("move %d: %w", i, err)
		}
	}
	return nil
}

// catchesUp answers every move of an open side at once. The other side moves silently
// until the variables are common context. What remains are pairs whose moves have answers
// of their own, so the argument is not circular.
func (c *Context) catchesUp(g *Goal, pair Pair, side int, replies []Reply) error {
	if len(replies) != 1 || !g.Weak() {
		return errors.New("a variable is active, so the moves are not known")
	}
	q, actions, err := c.play(g, pair[1-side], replies[0], g.U.Knowing(nil, pair[0], pair[1]))
	if err != nil || !answers(actions, calculus.Action{}, true) {
		return errors.New("the other side does not catch up silently")
	}
	if err := c.covers(g, replies[0].Closure, With(side, pair[side], q)); err != nil {
		return err
	}
	if slices.ContainsFunc(replies[0].Closure.Pairs, func(i int) bool { return c.Lemmas[i] == nil && c.Pairs[i].Open(g.U, side) }) {
		return errors.New("a variable is still active once the other side has caught up")
	}
	return nil
}

// play makes the moves of a reply.
func (c *Context) play(g *Goal, p multiset.Multiset, reply Reply, env calculus.Environment) (_ multiset.Multiset, actions []calculus.Action, err error) {
	for _, step := range reply.Steps {
		if !canMove(g.U, p, step, env) {
			return nil, nil, errors.New("the reply has an impossible step")
		}
		p, actions = c.After(g.U)(p, step), append(actions, step.Action)
	}
	for _, sweep := range reply.Sweeps {
		p, err = sweep.apply(g, p, c.After(g.U))
		if err != nil {
			return nil, nil, err
		}
	}
	return p, actions, nil
}

func canMove(u *calculus.Universe, p multiset.Multiset, step *calculus.Rule, env calculus.Environment) bool {
	for r := range u.Moves(p, env) {
		if r == step {
			return true
		}
	}
	return false
}

// covers rewrites the targets by strong laws and by inert moves, and by nothing
// weaker: up to expansion is sound, where up to weak bisimilarity is not
// (Sangiorgi and Milner, CONCUR 1992).
func (c *Context) covers(g *Goal, closure Closure, targets Pair) error {
	targets, err := closure.Inert.apply(g, targets, c.After(g.U))
	if err != nil {
		return err
	}
	for side, target := range targets {
		parts := []multiset.Multiset{closure.Context}
		for _, i := range closure.Pairs {
			if i < 0 || i >= len(c.Pairs) {
				return errNotInClosure
			}
			parts = append(parts, c.Pairs[i][side])
		}
		if !composes(g, side, parts, target) {
			return errNotInClosure
		}
	}
	return nil
}
