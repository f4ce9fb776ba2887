package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/plan"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
	"thornx/model"
)

// Data is what a specification with data needs besides a plan. The systems of that plan
// are the terms as they stand, and [Result.Generate] gives the LTS.
type Data struct {
	Limits []Limits
	// Inputs, unless nil, has the only values that the observer sends, of those that hold no channel.
	Inputs map[string]bool
	// Chosen says that the user has left the depth open.
	Chosen bool
	// Confirmed says that the answer on these systems is the known one.
	Confirmed bool

	// named is the number of unnamed values that a formula tells apart.
	named int
}

// These are seconds that lps2lts takes on a specification with data, as for the others in cost.go:
// for each state and each part of it, for each transition likewise, and for each pair of parts in a state.
const (
	perStatePart      = 8e-6
	perDataMove       = 60e-6
	perTransitionPart = 10e-6
	perPair           = 0.6e-6
	// For the square of each number that a sum counts up to.
	perCounted = 1e-6
)

// dataPlan puts the terms beside an observer.
func (f *fitter) dataPlan(c plan.Choice, inputs map[string]bool) *Result {
	p := f.problem
	if len(c.Channels) == len(p.Channels) {
		c.Channels = nil
	}
	o := system.Observer{Depth: c.Depth, Weak: p.Weak(), Values: c.Values, Channels: p.Channels}
	if c.Channels != nil {
		o.Channels = c.Channels
	}
	o.Allow = func(a calculus.Action) bool {
		return (c.Channels == nil || slices.Contains(c.Channels, a.Channel) || !slices.Contains(p.Channels, a.Channel)) &&
			(inputs == nil || a.Direction == calculus.Out || p.U.HoldsChannels(p.U.Carries(a.Channel)) || inputs[p.U.Text(a.Value)])
	}
	r := &Result{Plan: &plan.Plan{Problem: p, Choice: c}, Evidence: f.Evidence, Questions: f.questions, Data: &Data{Inputs: inputs, Chosen: f.bounds.Depth == 0, named: f.named()}}
	for _, b := range p.Blocks {
		r.Systems = append(r.Systems, &system.System{U: p.U, Observer: o, Start: p.U.Process(b)})
		limits := Limits{}
		if p.Weak() && f.bounds.Depth != system.Unbounded {
			limits.Fuel = fullFuel
		}
		r.Data.Limits = append(r.Data.Limits, limits)
	}
	return r
}

// attemptData makes the plan for a choice. A side that grows silently gets the cap, and with no cap there is no trial.
func (f *fitter) attemptData(step rung, seconds float64) (*Result, error) {
	r, t := f.dataPlan(step.choice, step.inputs), &trial{}
	r.Origin = step.origin
	for i, s := range r.Systems {
		limits := &r.Data.Limits[i]
		attempt := func() (g stategraph.Generated, err error) {
			if step.guided && i == f.Side {
				trace, _ := f.Witness.Trace()
				if limits.Guide, err = newCondenser(s, *limits).hunt(trace); limits.Guide == nil {
					return g, cmp.Or(err, stategraph.ErrTooLarge)
				}
				r.Questions = []Question{[]Question{leftInRight, rightInLeft}[i]}
			}
			return tryData(f.ctx, s, limits, step.choice.Cap, &seconds)
		}
		g, err := attempt()
		if errors.Is(err, errEndless) {
			limits.Fuel = lowFuel
			g, err = attempt()
		}
		if errors.Is(err, stategraph.ErrTooLarge) {
			seconds = 0
		} else if err != nil {
			return nil, err
		}
		t.sides = append(t.sides, g)
	}
	if seconds <= 0 {
		return r, nil
	}
	if len(t.sides) == 2 && r.Weak() {
		if quick, err := t.comparesWithin(f.ctx, r.Questions, seconds); !quick || err != nil {
			return r, err
		}
	}
	r.trial = t
	return r, nil
}

// tryData generates one system while the seconds last, and leaves its limits as tight as they can be.
func tryData(ctx context.Context, s *system.System, limits *Limits, copies int, seconds *float64) (stategraph.Generated, error) {
	if s.Observer.Weak || s.Observer.Depth == system.Unbounded {
		grows, err := newCondenser(s, *limits).grows()
		switch {
		case err != nil:
			return stategraph.Generated{}, err
		case grows && copies == 0:
			return stategraph.Generated{}, stategraph.ErrTooLarge
		case grows:
			limits.Cap = copies
		}
	}
	c := newCondenser(s, *limits)
	lasting := c.privates(s.Start)
	g, err := c.generate(ctx, func(from system.State, moves []lts.Transition) error {
		parts := float64(c.size(from.Tokens))
		*seconds -= namings(c.privates(from.Tokens)-lasting) * (parts*(perStatePart+parts*perPair) +
			float64(len(moves))*(perDataMove+parts*perTransitionPart) + float64(c.settled)*perTransitionPart + c.counting(moves))
		if c.settled = 0; *seconds <= 0 {
			return stategraph.ErrTooLarge
		}
		return nil
	})
	if err == nil && limits.Fuel == fullFuel {
		// The specification finds some of these moves later than the kernel, so it gets some to spare.
		limits.Fuel = max(100, 2*c.longest)
	}
	return g, err
}

// namings estimates how many states mCRL2 has for one with so many channels that moves have made. It
// keeps apart those that differ in the numbers of the channels.
func namings(channels int) float64 {
	const perChannel = 3
	return math.Pow(perChannel, float64(max(channels, 0)))
}

// privates counts the private channels that were written as such.
func (c *condenser) privates(p multiset.Multiset) (channels int) {
	for _, e := range p {
		for _, binder := range c.u.Molecule(e.ID).Fresh {
			if c.u.Info(binder).Sugar == calculus.Alone {
				channels += int(e.Count)
			}
		}
	}
	return channels
}

// counting estimates the time that mCRL2 takes to count up to the numbers that are input.
func (c *condenser) counting(moves []lts.Transition) (seconds float64) {
	var add func(e *calculus.Expr)
	add = func(e *calculus.Expr) {
		seconds += 2 * perCounted * min(max(float64(e.Number), -float64(e.Number)), LargestCounted)
		for _, arg := range e.Args {
			add(arg)
		}
	}
	for _, t := range moves {
		if a := c.graph.Actions[t.Label]; a.Direction == calculus.In {
			add(c.u.Value(a.Value))
		}
	}
	return seconds
}

// LargestCounted is the magnitude up to which a sum runs through numbers. mCRL2 counts up to them in unary.
const LargestCounted = 1000

// planData is [Plan] for a specification with data.
func (f *fitter) planData() (*Result, error) {
	for _, word := range slices.Concat(f.words(), f.Names) {
		if n, err := strconv.ParseInt(word, 10, 64); err == nil {
			f.problem.U.Mention(n)
		}
	}
	choice, origin := f.start()
	if f.Formula != nil {
		choice = f.forProperty(choice)
	}
	if f.bounds.Depth == system.Unbounded {
		r, err := f.attemptData(rung{choice: choice}, allowance)
		if err == nil {
			r.Infinite = r.trial == nil
		}
		return r, err
	}
	if origin == AsGiven || f.Formula != nil {
		whole := plan.Choose(f.problem, f.bounds)
		whole.Depth, whole.Cap, whole.Values = system.Unbounded, 0, choice.Values
		if r, err := f.attemptData(rung{choice: whole}, allowance); err != nil || r.trial != nil {
			return r, errors.Join(err, f.confirm(r))
		}
	}
	var best *Result
	for _, step := range f.ladder(choice, origin) {
		r, err := f.withCap(step)
		if err != nil {
			return nil, err
		}
		if best == nil || r.trial != nil {
			best = r
		}
		if r.trial != nil && (r.Data.Confirmed || f.Witness == nil || f.Formula != nil) {
			break
		}
	}
	return best, nil
}

// A rung is one observer to try.
type rung struct {
	choice plan.Choice
	inputs map[string]bool
	origin Origin
	// guided has the side with the witness follow one run.
	guided bool
}

// ladder lists the observers to try, from the one that sees most.
func (f *fitter) ladder(c plan.Choice, origin Origin) []rung {
	rungs := []rung{{choice: c, origin: origin}}
	switch {
	case f.bounds.Depth != 0:
	case origin == FromWitness:
		// A witness that random runs have found may have more values and actions than a difference needs.
		const spareActions = 2
		if few := f.problem.Sendable(0, 1); f.bounds.Values == 0 && f.Formula == nil && len(few) < len(c.Values) {
			for depth := c.Depth; depth >= max(c.Depth-spareActions, 1); depth-- {
				less := c
				less.Values, less.Depth = few, depth
				rungs = append(rungs, rung{choice: less, origin: Narrowed})
			}
		}
		rungs = append(rungs, rung{choice: c, inputs: f.Inputs, origin: origin})
		if _, isTrace := f.Witness.Trace(); isTrace && f.problem.Weak() && f.Formula == nil {
			rungs = append(rungs, rung{choice: c, inputs: f.Inputs, origin: origin, guided: true})
		}
	default:
		for depth := c.Depth; depth > 0; depth-- {
			b := f.bounds
			b.Depth = depth
			c := plan.Choose(f.problem, b)
			if f.Formula != nil {
				c.Values = rungs[0].choice.Values
			}
			if depth < rungs[0].choice.Depth {
				rungs = append(rungs, rung{choice: c, origin: Narrowed})
			}
			// Two values tell most things apart, and are worth a step of depth.
			if few := f.problem.Sendable(0, 2); b.Values == 0 && f.Formula == nil && len(few) < len(c.Values) {
				c.Values = few
				rungs = append(rungs, rung{choice: c, origin: Narrowed})
			}
		}
	}
	return rungs
}

// withCap tries caps from the least on, until the answer is the known one or the plan is too large.
func (f *fitter) withCap(step rung) (best *Result, err error) {
	const leastCap = 2
	c := &step.choice
	for c.Cap = cmp.Or(f.bounds.Cap, leastCap); c.Cap <= largestCap; c.Cap *= 2 {
		r, err := f.attemptData(step, allowance)
		if err = errors.Join(err, f.confirm(r)); err != nil {
			return nil, err
		}
		if best == nil || r.trial != nil {
			best = r
		}
		capped := slices.ContainsFunc(r.Data.Limits, func(l Limits) bool { return l.Cap > 0 })
		if r.trial == nil || !capped || f.bounds.Cap != 0 || r.Data.Confirmed || (!f.known() || f.Formula != nil) && c.Cap > c.Depth {
			break
		}
	}
	return best, nil
}

func (e Evidence) known() bool { return e.Related || e.Witness != nil }

func (f *fitter) confirm(r *Result) (err error) {
	if r != nil && r.trial != nil && f.known() && f.Formula == nil {
		r.Data.Confirmed, err = f.agrees(r.trial)
		if err == nil && !r.Data.Confirmed && f.Witness != nil && r.Origin == Narrowed {
			// The witness itself is out of bounds, and any other difference will do.
			plain, related := *f, false
			plain.Witness = nil
			related, err = plain.agrees(r.trial)
			r.Data.Confirmed = !related
		}
	}
	return err
}

// Generate returns the LTS of one side.
func (r *Result) Generate(ctx context.Context, side int, limit stategraph.Limits) (stategraph.Generated, error) {
	if r.Data == nil {
		return stategraph.Generate(ctx, r.Systems[side], limit)
	}
	states := 0
	return newCondenser(r.Systems[side], r.Data.Limits[side]).generate(ctx, func(system.State, []lts.Transition) error {
		if states++; states > limit.States {
			return fmt.Errorf("%w: stopped at %d states", stategraph.ErrTooLarge, limit.States)
		} else if limit.Progress != nil && states%256 == 0 {
			limit.Progress(states)
		}
		return nil
	})
}

// Stream is [Result.Generate] for one who reads the transitions in order.
func (r *Result) Stream(ctx context.Context, side int, limit stategraph.Limits) (stategraph.Stream, error) {
	if r.Data == nil {
		return stategraph.NewStream(ctx, r.Systems[side], limit)
	}
	g, err := r.Generate(ctx, side, limit)
	if err != nil {
		return stategraph.Stream{}, err
	}
	return stategraph.Stream{Generated: g, Count: len(g.LTS.Transitions), Transitions: slices.Values(g.LTS.Transitions)}, nil
}

// Whole reports whether the observer of a plan with data sees all that the terms can do, but for a cap.
func (r *Result) Whole() bool {
	return !r.Stops() && r.Choice.Channels == nil && r.Data.Inputs == nil && len(r.Samples()) == 0 && r.HasEnoughValues() && len(r.Instance.Equations()) == 0
}

// HasEnoughValues reports whether an export would take no more unnamed values at any depth.
func (r *Result) HasEnoughValues() bool {
	const anyDepth = 1 << 10
	return !r.TakesValues() || len(r.Sendable(0, r.Data.named+stategraph.EnoughValues(r.Problem, anyDepth))) <= len(r.Choice.Values)
}

// Sent lists the values of a type that the observer of a plan with data sends, as they
// are written and with _ for each channel. It also says whether those are all.
func (r *Result) Sent(t *model.Type) (values []string, complete bool) {
	u := r.U
	sort, leaves := u.Sort(t), r.Choice.Values
	spelling := func(n calculus.Name) model.Name {
		if u.Info(n).Level != 0 {
			return model.N(model.Wildcard)
		}
		return model.N(u.Text(n))
	}
	complete = u.Complete(sort)
	for _, n := range u.Values(sort, func(leaf int, _ []calculus.Name) []calculus.Name {
		if leaf != 0 {
			return []calculus.Name{u.Generic(0, leaf)}
		}
		return leaves
	}) {
		if text := model.FormatExpr(u.Spell(u.Value(n), spelling), model.ASCII); r.Data.Inputs == nil || u.HoldsChannels(sort) || r.Data.Inputs[text] {
			values = append(values, text)
		} else {
			complete = false
		}
	}
	return values, complete
}
