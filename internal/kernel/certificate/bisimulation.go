package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Bisimulation certificate is a bisimulation, or a simulation, up to strong
// bisimilarity, expansion and parallel context. It has two forms.
//
// Up to context, it lists pairs, the bases, and each answer leads to a common context beside
// any of them. With no bases it is a proof by normal form. The theorem is that of Sangiorgi ("On the
// bisimulation proof method", 1998) and, for weak goals, of Sangiorgi and Milner (CONCUR 1992): such
// a relation lies within bisimilarity. Its hypotheses are that every move has an answer, which
// closes tests; that the context is parallel, which composes tests; and that targets are rewritten
// by nothing weaker than expansion, which covers tests. Up to weak bisimilarity would be unsound.
// A lemma of a simulation may show only traces to be included. The goal then follows by induction on the
// length of the left side's run, for all contexts at once: take the lemma's left side as context, and exchange it last.
//
// With control and sums, the relation has each instance of one base beside any number of that
// base's periods, inside a [Frame] (after Jančar, "Undecidability of bisimilarity for Petri nets
// and some related problems", TCS 148, 1995). A move needs at most two molecules, so it is a move of
// a base with at most two periods, and [Bisimulation.Positions] lists those. Its answer there stays
// one beside the other periods if they may stand beside the new base, which carries tests. Pairs
// that share hidden channels cannot be composed, so covers allows one base and no hidden context.
type Bisimulation struct {
	// Control chooses the second form, and only that has Hidden, Parameters, Periods and Invariant.
	Control bool
	// Unshared, in the first form, says that every process is first rewritten by [calculus.Universe.Unshare].
	Unshared bool
	Hidden   []Hiding
	// Parameters lists names of the goal that the pairs treat like those that it does not hold.
	Parameters []calculus.Name
	Bases      []Base
	Periods    []Period
	// Invariant, unless empty, lists periods with no guards of which one is always
	// there, with any names: a credit, say, or what has become of one.
	Invariant []int
	Start     Sum
}

// A Base is a pair of the relation.
type Base struct {
	Pair Pair
	// Periods lists the periods that may stand beside the base.
	Periods []int
	// Answers has one for each of [Bisimulation.Challenges].
	Answers []Response
	// Lemma, in the first form, may prove the pair in place of answers.
	Lemma Certificate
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
	Inert Settling
	// Context is common to both, and has no hidden channel.
	Context        multiset.Multiset
	Bases, Periods []Instance
}

// A Response answers one challenge.
type Response struct {
	Steps []calculus.Move
	// Sweeps, in the first form, are further silent moves after the steps.
	Sweeps []Sweep
	Sum    Sum
}

// HasOne reports whether s has an instance of one of the periods with the given names.
func (s Sum) HasOne(periods []int, names []calculus.Name) bool {
	return slices.ContainsFunc(s.Periods, func(in Instance) bool { return slices.Contains(periods, in.Index) && slices.Equal(in.Names, names) })
}

// Frame returns the frame of c, once it has found the bases and periods well formed.
func (c *Bisimulation) Frame(g *Goal) (*Frame, error) {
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
	if slices.ContainsFunc(pairs, func(p Pair) bool { return !g.U.IsProcess(p[0]) || !g.U.IsProcess(p[1]) }) {
		return nil, errors.New("a pair is malformed")
	}
	if !c.Control {
		if len(c.Hidden)+len(c.Parameters)+len(c.Periods)+len(c.Invariant) > 0 {
			return nil, errors.New("a relation up to context has nothing hidden, and no periods")
		}
		if err := g.Compositional(); err != nil && len(c.Bases) > 0 {
			return nil, err
		}
		return PlainFrame(g, c.Unshared), nil
	}
	if c.Unshared || slices.ContainsFunc(c.Bases, func(b Base) bool { return b.Lemma != nil }) {
		return nil, errors.New("control states are neither unshared nor proved by lemmas")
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

func (c *Bisimulation) check(ctx context.Context, g *Goal) error {
	f, err := c.Frame(g)
	if err != nil {
		return err
	}
	if err := c.covers(f, c.Start, f.Start); err != nil {
		return fmt.Errorf("the claimed pair: %w", err)
	}
	for i, base := range c.Bases {
		if base.Lemma != nil {
			err = g.Subgoal(base.Pair).check(ctx, base.Lemma)
		} else {
			err = c.closes(f, base)
		}
		if err != nil {
			return fmt.Errorf("base %d: %w", i, err)
		}
	}
	return nil
}

// closes checks the answer to each move of a base and its periods.
func (c *Bisimulation) closes(f *Frame, base Base) error {
	challenges := c.Challenges(f, base)
	if len(challenges) != len(base.Answers) {
		return errors.New("the answers do not match the moves")
	}
	for i, challenge := range challenges {
		err := c.responds(f, challenge, base.Answers[i])
		if err == nil {
			err = c.carries(base, challenge.At, base.Answers[i].Sum)
		}
		if err != nil {
			return fmt.Errorf("move %d: %w", i, err)
		}
	}
	return nil
}

// responds checks one answer. A side with an active variable has all its moves answered at
// once: the other side moves silently until the variables are common context. What remains
// are pairs whose moves have answers of their own, so the argument is not circular.
func (c *Bisimulation) responds(f *Frame, to Challenge, r Response) error {
	side, target, action := to.Side, to.At.Pair[to.Side], calculus.Action{}
	if to.Rule != nil {
		target, action = f.After(target, to.Rule), to.Rule.Action
	} else if !f.goal.Weak() {
		return errors.New("a variable is active, so the moves are not known")
	}
	if action.Direction == calculus.Out && f.Hides(action.Value) {
		return errors.New("a hidden channel is sent out")
	}
	q, actions, err := f.play(to.At.Pair[1-side], r.Steps, to.At.Held)
	for i := 0; i < len(r.Sweeps) && err == nil; i++ {
		q, err = r.Sweeps[i].apply(f, q)
	}
	if err != nil {
		return err
	} else if !answers(actions, action, f.goal.Weak()) {
		return errors.New("an answer has the wrong actions")
	} else if err := c.covers(f, r.Sum, With(side, target, q)); err != nil {
		return err
	}
	open := func(in Instance) bool {
		return c.Bases[in.Index].Lemma == nil && c.Bases[in.Index].Pair.Open(f.U, side)
	}
	if to.Rule == nil && slices.ContainsFunc(r.Sum.Bases, open) {
		return errors.New("a variable is still active once the other side has caught up")
	}
	return nil
}

// carries checks that the periods that took no part in a move may stay beside its targets.
func (c *Bisimulation) carries(base Base, at *Position, to Sum) error {
	for _, i := range base.Periods {
		if !slices.Contains(c.Bases[to.Bases[0].Index].Periods, i) {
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
func (c *Bisimulation) covers(f *Frame, s Sum, targets Pair) error {
	targets, err := f.settle(targets, s.Inert)
	if err != nil {
		return err
	}
	if c.Control && len(s.Bases) != 1 || !c.Control && len(s.Periods) > 0 || !f.U.IsProcess(s.Context) ||
		slices.ContainsFunc(s.Context, func(e multiset.Entry) bool { return slices.ContainsFunc(f.U.Molecule(e.ID).Constants, f.Hides) }) {
		return errNotInClosure
	}
	if len(c.Invariant) > 0 && !anyOf(s.Periods, c.Invariant) {
		return errors.New("the invariant is broken")
	}
	parts := []Pair{{s.Context, s.Context}}
	for _, in := range s.Bases {
		if in.Index < 0 || in.Index >= len(c.Bases) || !f.fits(c.Bases[in.Index].Pair, in.Names) {
			return errNotInClosure
		}
		parts = append(parts, f.Instantiate(c.Bases[in.Index].Pair, in.Names))
	}
	for _, in := range s.Periods {
		if !slices.Contains(c.Bases[s.Bases[0].Index].Periods, in.Index) || !f.fits(c.Periods[in.Index].Pair, in.Names) {
			return errNotInClosure
		}
		period := c.Periods[in.Index]
		if len(period.Guards) > 0 && !s.HasOne(period.Guards, in.Names) {
			return errors.New("a period lacks its guard")
		}
		parts = append(parts, f.Instantiate(period.Pair, in.Names))
	}
	if !f.goal.composes(parts, targets) {
		return errNotInClosure
	}
	return nil
}
