package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Semilinear certificate is a bisimulation, up to expansion and context, whose
// pairs are one base plus any number of that base's periods, inside a [Frame]
// (after Jančar, "Undecidability of bisimilarity for Petri nets and some related
// problems", TCS 148, 1995). A move needs at most two molecules, so it is a move
// of a base with at most two periods, and its answer there stays one beside the rest.
type Semilinear struct {
	// Hidden has a channel for each restriction that the frame opens.
	Hidden map[calculus.Name]calculus.Name
	// Parameters lists names of the goal that the pairs treat like those that it does not hold.
	Parameters []calculus.Name
	Bases      []Base
	Periods    []Period
	// Invariant, unless empty, lists periods with no guards of which one is always
	// there, with any names: a credit, say, or what has become of one.
	Invariant []int
	Start     Sum
}

// A Base is a pair of control states.
type Base struct {
	Pair Pair
	// Periods lists the periods that may stand beside the base.
	Periods []int
	// Answers has one for each of [Semilinear.Challenges].
	Answers []Response
}

// A Period is a pair of which there may be any number of instances.
type Period struct {
	Pair Pair
	// Guards, if there are any, are periods with no guards. One of them is there,
	// with the same names, whenever this one is, so no answer may use them up.
	Guards []int
}

// An Instance is a base or a period, with a name for each of its parameters.
type Instance struct {
	Index int
	Names []calculus.Name
}

// A Sum is what two processes are after some inert moves.
type Sum struct {
	Inert [2][]*calculus.Rule
	// Context is common to both, and has no hidden channel.
	Context multiset.Multiset
	Base    Instance
	Periods []Instance
}

// A Response answers one move.
type Response struct {
	Steps []*calculus.Rule
	Sum   Sum
}

// HasOne reports whether s has an instance of one of the periods with the given names.
func (s Sum) HasOne(periods []int, names []calculus.Name) bool {
	return slices.ContainsFunc(s.Periods, func(in Instance) bool { return slices.Contains(periods, in.Index) && slices.Equal(in.Names, names) })
}

// Frame returns the frame of c, once it has found the bases and periods well formed.
func (c *Semilinear) Frame(g *Goal) (*Frame, error) {
	var pairs []Pair
	for _, b := range c.Bases {
		pairs = append(pairs, b.Pair)
		if slices.ContainsFunc(b.Periods, func(i int) bool { return i < 0 || i >= len(c.Periods) }) {
			return nil, errors.New("a base has an unknown period")
		}
	}
	for _, p := range c.Periods {
		pairs = append(pairs, p.Pair)
	}
	if slices.ContainsFunc(c.Invariant, func(i int) bool { return i < 0 || i >= len(c.Periods) || len(c.Periods[i].Guards) > 0 }) {
		return nil, errors.New("a period of the invariant is unknown or guarded")
	}
	f, err := NewFrame(g, c.Hidden, c.Parameters, pairs)
	if err != nil {
		return nil, err
	}
	for _, pair := range pairs {
		if slices.ContainsFunc(slices.Concat(pair[:]...), func(e multiset.Entry) bool { return g.U.Molecule(e.ID).Opaque }) {
			return nil, errors.New("a variable is active, so the moves are not known")
		}
		// With no new name to choose, a pair would have no instance, and no move to answer.
		parameters := f.Parameters(pair)
		for _, n := range parameters {
			if choices := f.Choices(n, parameters); len(choices) == 0 || slices.Contains(parameters, choices[len(choices)-1]) {
				return nil, errors.New("no new name is like a parameter")
			}
		}
	}
	for _, p := range c.Periods {
		for _, i := range p.Guards {
			if i < 0 || i >= len(c.Periods) || len(c.Periods[i].Guards) > 0 || !slices.Equal(f.Parameters(p.Pair), f.Parameters(c.Periods[i].Pair)) {
				return nil, errors.New("a guard is unknown, is guarded, or has other parameters")
			}
		}
	}
	return f, nil
}

func (c *Semilinear) check(ctx context.Context, g *Goal) error {
	f, err := c.Frame(g)
	if err != nil {
		return err
	}
	if err := c.covers(g, f, c.Start, f.Start); err != nil {
		return fmt.Errorf("the claimed pair: %w", err)
	}
	for i := range c.Bases {
		if err := errors.Join(ctx.Err(), c.closes(g, f, &c.Bases[i])); err != nil {
			return fmt.Errorf("base %d: %w", i, err)
		}
	}
	return nil
}

// A Challenge is a move of one side of a position.
type Challenge struct {
	At   *Position
	Side int
	Rule *calculus.Rule
}

// Challenges lists the moves that a base must answer, in the order of its answers.
func (c *Semilinear) Challenges(g *Goal, f *Frame, base *Base) (all []Challenge) {
	for n := range len(base.Periods) + 1 {
		for _, at := range c.Positions(f, base.Pair, base.Periods[:n]) {
			for _, side := range g.Challengers() {
				for _, r := range at.Challenges[side] {
					all = append(all, Challenge{&at, side, r})
				}
			}
		}
	}
	return all
}

// closes checks the answer to each move of a base and its periods.
func (c *Semilinear) closes(g *Goal, f *Frame, base *Base) error {
	challenges := c.Challenges(g, f, base)
	if len(challenges) != len(base.Answers) {
		return errors.New("the answers do not match the moves")
	}
	for i, challenge := range challenges {
		err := c.responds(g, f, challenge, base.Answers[i])
		if err == nil {
			err = c.carries(base, challenge.At, base.Answers[i].Sum)
		}
		if err != nil {
			return fmt.Errorf("move %d: %w", i, err)
		}
	}
	return nil
}

func (c *Semilinear) responds(g *Goal, f *Frame, to Challenge, r Response) error {
	at, side, challenge := to.At, to.Side, to.Rule
	if challenge.Action.Direction == calculus.Out && f.Hides(challenge.Action.Value) {
		return errors.New("a hidden channel is sent out")
	}
	q := at.Pair[1-side]
	var actions []calculus.Action
	for _, step := range r.Steps {
		if !slices.Contains(f.Moves(q, at.Held), step) {
			return errors.New("an answer has an impossible step")
		}
		q, actions = g.U.After(q, step), append(actions, step.Action)
	}
	if !answers(actions, challenge.Action, g.Weak()) {
		return errors.New("an answer has the wrong actions")
	}
	return c.covers(g, f, r.Sum, With(side, g.U.After(at.Pair[side], challenge), q))
}

// carries checks that the periods that took no part in a move may stay beside its targets.
func (c *Semilinear) carries(base *Base, at *Position, to Sum) error {
	for _, i := range base.Periods {
		if !slices.Contains(c.Bases[to.Base.Index].Periods, i) {
			return errors.New("an answer leads to a base with fewer periods")
		}
		for _, in := range at.Periods {
			if guards := c.Periods[i].Guards; slices.Contains(guards, in.Index) && !to.HasOne(guards, in.Names) {
				return errors.New("an answer uses up a guard")
			}
		}
	}
	return nil
}

// covers checks that the targets come to the sum by inert moves, and by nothing weaker.
func (c *Semilinear) covers(g *Goal, f *Frame, s Sum, targets Pair) error {
	for side := range targets {
		for _, r := range s.Inert[side] {
			if !g.Weak() || !f.isInert(targets[side], r) {
				return errors.New("a target is rewritten by a move that is not inert")
			}
			targets[side] = g.U.After(targets[side], r)
		}
	}
	if s.Base.Index < 0 || s.Base.Index >= len(c.Bases) || !g.U.IsProcess(s.Context) ||
		slices.ContainsFunc(s.Context, func(e multiset.Entry) bool { return slices.ContainsFunc(g.U.Molecule(e.ID).Constants, f.Hides) }) {
		return errNotInClosure
	}
	if len(c.Invariant) > 0 && !anyOf(s.Periods, c.Invariant) {
		return errors.New("the invariant is broken")
	}
	base := &c.Bases[s.Base.Index]
	sum, ok := f.add(Pair{s.Context, s.Context}, base.Pair, s.Base.Names)
	for _, in := range s.Periods {
		if !ok || !slices.Contains(base.Periods, in.Index) {
			return errNotInClosure
		}
		period := c.Periods[in.Index]
		if len(period.Guards) > 0 && !s.HasOne(period.Guards, in.Names) {
			return errors.New("a period lacks its guard")
		}
		sum, ok = f.add(sum, period.Pair, in.Names)
	}
	if !ok || !sum[0].Equal(targets[0]) || !sum[1].Equal(targets[1]) {
		return errNotInClosure
	}
	return nil
}

// add adds an instance of a pair to a sum, if the names are distinct parameters like the pair's own.
func (f *Frame) add(sum, pair Pair, names []calculus.Name) (Pair, bool) {
	parameters := f.Parameters(pair)
	if len(names) != len(parameters) {
		return sum, false
	}
	for i, n := range names {
		if !f.U.Knows(n) || !f.IsParameter(n) || !f.Alike(n, parameters[i]) || slices.Contains(names[:i], n) {
			return sum, false
		}
	}
	return f.Compose(sum, f.Rename(pair, parameters, names)), true
}
