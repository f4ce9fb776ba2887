// Package plan chooses the systems that an export stands for: their form, their observer,
// their reductions and their caps.
package plan

import (
	"cmp"
	"slices"

	"thornx/internal/explore/ground"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// DefaultDepth is the observer's depth unless the user gives one.
const DefaultDepth = 4

// Bounds are the user's choices. A zero is the default.
type Bounds struct {
	Depth, Values, Cap int
	// Assignment, unless nil, is the instance to take. Else Instance holds its equations.
	Instance   []string
	Assignment *space.Instance
	// Observe, unless empty, names the only channels that the observer uses.
	Observe []string
}

// A Choice is all that a plan of a problem depends on.
type Choice struct {
	// Depth is Unbounded for the processes themselves, with no reduction or cap.
	Depth int
	Stop  Stop
	// Values are those that the observer sends. Channels, unless nil, are the only
	// ones of the terms that it uses.
	Values, Channels []calculus.Name
	// Cap, unless 0, replaces the default of each inexact limit.
	Cap int
	// Reduce has even a small net reduced.
	Reduce bool
}

// A Stop says when the observer stops at its depth.
type Stop uint8

// The sides share their observer, so one side that is infinite or large decides for both.
const (
	IfInfinite Stop = iota
	IfLarge
	Always
)

// A Plan is the systems that an export stands for. The explorer and the mCRL2
// printer both read it, so they describe one LTS. Either all have nets, or none.
type Plan struct {
	*space.Problem
	Choice  Choice
	Systems []*system.System
	// Infinite says that there is no observer, although a system may need one to be finite.
	Infinite bool
}

// smallNet is the number of counters up to which a specification stays close to
// its source, and is not reduced needlessly.
const smallNet = 12

// Choose fills in the defaults of the bounds.
func Choose(p *space.Problem, b Bounds) Choice {
	c := Choice{Depth: cmp.Or(b.Depth, DefaultDepth), Cap: b.Cap}
	if b.Depth != 0 {
		c.Stop = IfLarge
	}
	inputs := c.Depth
	if inputs == system.Unbounded {
		inputs = DefaultDepth
	}
	c.Values = p.Sendable(b.Values, stategraph.EnoughValues(p, inputs))
	if len(b.Observe) > 0 {
		c.Channels = p.ChannelsNamed(b.Observe)
	}
	return c
}

// SendableWith is [space.Problem.Sendable] with as many unnamed values as it takes to have the given names.
func SendableWith(p *space.Problem, names []string) []calculus.Name {
	// An observer that takes the unnamed values in order skips at most one round for each.
	combinations, rounds := len(p.U.Combinations()), 1
	for i, text := range p.U.Series("v", (len(names)+DefaultDepth)*combinations) {
		if slices.Contains(names, text) {
			rounds = i/combinations + 1
		}
	}
	return p.Sendable(0, rounds)
}

// A Planner makes the plans of one problem.
type Planner struct {
	*space.Problem
	// grounded has the nets for the last list of values, since a fit tries several plans.
	values   []calculus.Name
	grounded []*ground.Net
}

// Plan chooses the form of the systems, their reductions and their caps.
func (p *Planner) Plan(c Choice) *Plan {
	if len(c.Channels) == len(p.Channels) {
		c.Channels = nil
	}
	plan, o := &Plan{Problem: p.Problem, Choice: c}, p.observer(c)
	if plan.Systems = p.nets(o, 0); plan.Systems == nil {
		plan.useData(o)
	}
	infinite := c.Stop == Always || slices.ContainsFunc(plan.Systems, func(s *system.System) bool { return !stategraph.Finite(s) })
	if c.Depth == system.Unbounded || !infinite && (c.Stop == IfInfinite || plan.small()) {
		plan.Infinite = infinite
		return plan
	}
	o.Depth = c.Depth
	if p.Weak() && plan.Systems[0].Net == nil {
		if systems := p.nets(o, cmp.Or(c.Cap, c.Depth+1)); systems != nil {
			plan.Problem, plan.Systems = p.Problem, systems
		}
	}
	for i, s := range plan.Systems {
		s.Observer.Depth = c.Depth
		switch {
		case !p.Weak():
		case s.Net == nil:
			limitAtoms(s, c.Cap)
		case c.Reduce || s.Contents != nil || len(s.Net.Places) > smallNet || s.Net.GrowsSilently():
			plan.Systems[i] = reducedWithCap(s, c.Cap)
		}
	}
	return plan
}

func (p *Planner) observer(c Choice) system.Observer {
	o := system.Observer{Depth: system.Unbounded, Weak: p.Weak(), Values: c.Values, Channels: p.Channels}
	if c.Channels == nil {
		return o
	}
	ignored := map[calculus.Name]bool{}
	for _, channel := range p.Channels {
		ignored[channel] = true
	}
	for _, channel := range c.Channels {
		delete(ignored, channel)
	}
	o.Channels = c.Channels
	o.Allow = func(a calculus.Action) bool { return !ignored[a.Channel] }
	return o
}

// nets returns each term as a net of atoms or else of molecules, or nil if one is
// neither. Unless copies is 0, molecules may be kept finite by that limit.
func (p *Planner) nets(o system.Observer, copies int) (systems []*system.System) {
	if p.grounded == nil || !slices.Equal(p.values, o.Values) {
		p.values, p.grounded = o.Values, nil
		for _, b := range p.Blocks {
			p.grounded = append(p.grounded, ground.New(p.U, b, o.Values))
		}
	}
	for i, b := range p.Blocks {
		var s *system.System
		if n := p.grounded[i]; n != nil {
			s = &system.System{U: p.U, Observer: o, Net: reduce.From(n), Start: n.Start}
		} else if s = groundMolecules(p.U, b, o, 0); s == nil && copies > 0 {
			s = groundMolecules(p.U, b, o, copies)
		}
		if s == nil {
			return nil
		}
		if o.Allow != nil || s.Contents != nil {
			s = trimmed(s)
		}
		systems = append(systems, s)
	}
	return systems
}

// useData gives the plan the systems of a specification with data. That has no cheap
// way to discard atoms, and the two must agree on when there are too many.
func (plan *Plan) useData(o system.Observer) {
	p := plan.Fork()
	p.U.Literal, plan.Problem = !p.U.HasData(), p
	for _, b := range p.Blocks {
		plan.Systems = append(plan.Systems, &system.System{U: p.U, Observer: o, Start: p.U.Process(b)})
	}
}

// Stops reports whether the observer has a depth.
func (plan *Plan) Stops() bool { return plan.Systems[0].Observer.Depth != system.Unbounded }

// small reports whether each system of the plan has only a few thousand states.
func (plan *Plan) small() bool {
	return !slices.ContainsFunc(plan.Systems, func(s *system.System) bool { return !stategraph.Small(s) })
}
