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
	Hidden  map[calculus.Name]calculus.Name
	Bases   []Base
	Periods []Period
	Start   Sum
}

// A Base is a pair of control states.
type Base struct {
	Pair Pair
	// Periods lists the periods that may stand beside the base.
	Periods []int
	// Answers follows the order of [Frame.Positions], over each prefix of Periods.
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

// A Position is a base with up to two periods and their guards.
type Position struct {
	Pair    Pair
	Periods []Instance
	// Held lists the parameters of the pair.
	Held []calculus.Name
	// Challenges has, for each side, the moves that fewer periods do not have.
	Challenges [2][]*calculus.Rule
}

// Positions lists the positions of a base in which the last of the listed periods
// moves, with the base or with one of the list. For an empty list it is the base alone.
func (f *Frame) Positions(base Pair, periods []Period, list []int) (positions []Position) {
	alone := Position{Pair: base, Held: f.Parameters(base)}
	if len(list) == 0 {
		alone.Challenges = f.challenges(base, alone.Held)
		return []Position{alone}
	}
	for _, first := range f.instances(periods, list[len(list)-1], alone.Held) {
		p := f.Instantiate(periods[first.Index].Pair, first.Names)
		one := f.beside(alone, periods, first)
		one.Challenges = f.challenges(one.Pair, one.Held, base)
		positions = append(positions, f.guarded(one, periods)...)
		for _, i := range list {
			for _, second := range f.instances(periods, i, one.Held) {
				q := f.Instantiate(periods[i].Pair, second.Names)
				// A move that needs both is silent, so the observer does not matter.
				if meetings := f.challenges(f.Compose(p, q), nil, p, q); len(meetings[0])+len(meetings[1]) > 0 {
					two := f.beside(one, periods, second)
					two.Challenges = meetings
					positions = append(positions, f.guarded(two, periods)...)
				}
			}
		}
	}
	return positions
}

// Compose returns the parallel composition of two pairs.
func (f *Frame) Compose(a, b Pair) Pair { return Pair{f.U.Compose(a[0], b[0]), f.U.Compose(a[1], b[1])} }

// Instantiate replaces the parameters of a pair by names.
func (f *Frame) Instantiate(pair Pair, names []calculus.Name) Pair {
	return f.Rename(pair, f.Parameters(pair), names)
}

// instances lists the instances of a period, up to the naming of the parameters not held.
func (f *Frame) instances(periods []Period, index int, held []calculus.Name) []Instance {
	all := []Instance{{Index: index}}
	for _, parameter := range f.Parameters(periods[index].Pair) {
		var longer []Instance
		for _, in := range all {
			for _, n := range f.Choices(parameter, slices.Concat(held, in.Names)) {
				if !slices.Contains(in.Names, n) {
					longer = append(longer, Instance{index, append(slices.Clip(in.Names), n)})
				}
			}
		}
		all = longer
	}
	return all
}

func (f *Frame) beside(at Position, periods []Period, in Instance) Position {
	at.Pair = f.Compose(at.Pair, f.Instantiate(periods[in.Index].Pair, in.Names))
	at.Periods, at.Held = append(slices.Clip(at.Periods), in), f.Parameters(at.Pair)
	return at
}

// guarded adds a guard in every way, for each period whose guard is sure not to be in the position already.
func (f *Frame) guarded(at Position, periods []Period) (positions []Position) {
	for _, in := range at.Periods {
		guards := periods[in.Index].Guards
		if len(guards) > 0 && !slices.ContainsFunc(at.Periods, func(other Instance) bool { return slices.Contains(guards, other.Index) }) {
			for _, guard := range guards {
				positions = append(positions, f.guarded(f.beside(at, periods, Instance{guard, in.Names}), periods)...)
			}
			return positions
		}
	}
	return []Position{at}
}

// challenges lists the moves of each side that none of the smaller pairs has the molecules for.
func (f *Frame) challenges(pair Pair, held []calculus.Name, smaller ...Pair) (moves [2][]*calculus.Rule) {
	for side, p := range pair {
		moves[side] = slices.DeleteFunc(f.Moves(p, held), func(r *calculus.Rule) bool {
			taken := r.Taken()
			return slices.ContainsFunc(smaller, func(s Pair) bool { return s[side].Contains(taken) })
		})
	}
	return moves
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
	f, err := NewFrame(g, c.Hidden, pairs)
	if err != nil {
		return nil, err
	}
	for _, pair := range pairs {
		if slices.ContainsFunc(slices.Concat(pair[:]...), func(e multiset.Entry) bool { return g.U.Molecule(e.ID).Opaque }) {
			return nil, errors.New("a variable is active, so the moves are not known")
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

// closes checks the answer to each move of a base and its periods.
func (c *Semilinear) closes(g *Goal, f *Frame, base *Base) error {
	responses := base.Answers
	for n := range len(base.Periods) + 1 {
		for _, at := range f.Positions(base.Pair, c.Periods, base.Periods[:n]) {
			for _, side := range g.Challengers() {
				for _, challenge := range at.Challenges[side] {
					if len(responses) == 0 {
						return errors.New("a move has no answer")
					}
					if err := c.responds(g, f, at, side, challenge, responses[0]); err != nil {
						return err
					}
					if err := c.carries(base, at, responses[0].Sum); err != nil {
						return err
					}
					responses = responses[1:]
				}
			}
		}
	}
	return nil
}

func (c *Semilinear) responds(g *Goal, f *Frame, at Position, side int, challenge *calculus.Rule, r Response) error {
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
func (c *Semilinear) carries(base *Base, at Position, to Sum) error {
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
