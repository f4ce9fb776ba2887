// Package net grounds a process to a Petri net with one place for each packet
// and waiting receiver that it can ever have, and reduces such nets.
package net

import (
	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Net is a process with a fixed set of channels and values.
type Net struct {
	Places []Place
	Rules  []calculus.Rule
	Start  multiset.Multiset
	// Servers are the repeating receivers that are there from the start. They
	// never change, so they have no places and rules need no arcs to them.
	Servers []*calculus.Shape
	Private []calculus.Name
	// Image gives, in a reduced net, the tokens that stand for one token of the
	// original net. The two nets number their places alike.
	Image []multiset.Multiset
}

// A Place counts the copies of one atom.
type Place struct {
	Atom  *calculus.Shape
	Limit Limit
	Fate  Fate
}

// A Limit says how far a place is counted.
type Limit uint8

const (
	// Unlimited places are counted exactly.
	Unlimited Limit = iota
	// Idempotent places hold a repeating receiver, of which one is as good as many.
	Idempotent
	// Abundant places hold a packet that can silently vanish and double, so that
	// one is as good as many up to weak bisimilarity.
	Abundant
	// Observed places can only be used up by visible actions, so they are counted
	// up to the number of those that are left.
	Observed
	// Capped places may grow without bound, and no exact limit is known.
	Capped
)

// A Fate says what a reduction did with a place.
type Fate uint8

const (
	// Kept places are counted.
	Kept Fate = iota
	// Dropped places cannot affect anything visible.
	Dropped
	// Merged places share the counter of another.
	Merged
	// Inlined places are replaced by what their only consumer makes of them.
	Inlined
)

// spareRules is how many more rules a net may have than its size accounts for.
// Receivers that remember k of v values make v^k places.
const spareRules = 20_000

// partsPerRule is the size at which running a receiver costs as much as another rule.
const partsPerRule = 4

// Ground returns the net of b for an observer that sends the given values. It
// returns nil if the net is huge, or if b makes channels repeatedly, trades channels
// with the observer or has variables. It takes time linear in the net.
func Ground(u *calculus.Universe, b calculus.Block, values []calculus.Name) *Net {
	hoisted, ok := u.Hoist(b)
	if !ok {
		return nil
	}
	size := 0
	hoisted.Walk(func(*calculus.Part) { size++ })
	g := grounder{
		u: u, values: values, net: &Net{Private: hoisted.Private}, room: spareRules + 4*size*min(len(values)+1, 16),
		places: map[*calculus.Shape]int32{}, channels: map[calculus.Name]*channel{},
	}
	start := u.Spawn(hoisted)
	for _, a := range start.Atoms {
		if _, seen := g.places[a.Shape]; a.Shape.Kind == calculus.Server && !seen {
			g.places[a.Shape] = permanent
			g.net.Servers = append(g.net.Servers, a.Shape)
		}
	}
	g.net.Start = g.tokens(start)
	for _, s := range g.net.Servers {
		g.discover(s)
	}
	for i := 0; i < len(g.net.Places) && g.room >= 0; i++ {
		g.discover(g.net.Places[i].Atom)
	}
	if g.room < 0 {
		return nil
	}
	return g.net
}

const permanent = -1

type grounder struct {
	u        *calculus.Universe
	values   []calculus.Name
	net      *Net
	room     int
	places   map[*calculus.Shape]int32
	channels map[calculus.Name]*channel
}

type channel struct{ packets, receivers []*calculus.Shape }

func (g *grounder) tokens(o *calculus.Outcome) multiset.Multiset {
	var ids []int32
	for _, a := range o.Atoms {
		id, ok := g.places[a.Shape]
		if !ok {
			id = int32(len(g.net.Places))
			g.places[a.Shape] = id
			place := Place{Atom: a.Shape}
			if a.Shape.Kind == calculus.Server {
				place.Limit = Idempotent
			}
			g.net.Places = append(g.net.Places, place)
		}
		if id != permanent {
			ids = append(ids, id)
		}
	}
	return g.net.clamp(multiset.Of(ids...))
}

// clamp counts places to 1 where one is as good as many, in place.
func (n *Net) clamp(m multiset.Multiset) multiset.Multiset {
	for i, e := range m {
		if limit := n.Places[e.ID].Limit; limit == Idempotent || limit == Abundant {
			m[i].Count = 1
		}
	}
	return m
}

// discover adds the rules of a new atom, alone and with those found before it.
func (g *grounder) discover(s *calculus.Shape) {
	if s.Kind != calculus.Sender && !s.Receives() || g.u.Visible(s.Names[0]) && g.u.Carries(s.Names[0]) != 0 {
		g.room = -1
		return
	}
	name := s.Names[0]
	c := g.channels[name]
	if c == nil {
		c = &channel{}
		g.channels[name] = c
	}
	if s.Kind == calculus.Sender {
		c.packets = append(c.packets, s)
		if g.u.Visible(name) {
			g.add(calculus.Action{Direction: calculus.Out, Channel: name, Value: s.Names[1]}, s, nil)
		}
		for _, r := range c.receivers {
			g.add(calculus.Action{}, s, r)
		}
		return
	}
	c.receivers = append(c.receivers, s)
	if g.u.Visible(name) {
		for _, v := range g.values {
			g.add(calculus.Action{Direction: calculus.In, Channel: name, Value: v}, nil, s)
		}
	}
	for _, p := range c.packets {
		g.add(calculus.Action{}, p, s)
	}
}

func (g *grounder) add(action calculus.Action, packet, receiver *calculus.Shape) {
	if g.room--; g.room < 0 {
		return
	}
	r, x := calculus.Rule{Action: action, Receiver: calculus.Atom{Shape: receiver}}, action.Value
	if packet != nil {
		r.Needs, x = append(r.Needs, calculus.Arc{ID: g.places[packet]}), packet.Names[1]
	}
	if receiver != nil {
		if id := g.places[receiver]; id != permanent {
			r.Needs = append(r.Needs, calculus.Arc{ID: id, Keep: receiver.Kind == calculus.Server})
		}
		g.room -= receiver.Size / partsPerRule
		r.Put = g.tokens(g.u.Continue(receiver, x))
	}
	g.net.Rules = append(g.net.Rules, r)
}

// Stateless reports whether all receivers are there from the start and repeat.
// Then each move consumes at most one packet, and packets never meet.
func (n *Net) Stateless() bool {
	for _, p := range n.Places {
		if p.Atom.Kind != calculus.Sender {
			return false
		}
	}
	return true
}

// Restrict returns the net without the visible rules that allow rejects.
func (n *Net) Restrict(allow func(calculus.Action) bool) *Net {
	restricted := *n
	restricted.Rules = nil
	for _, r := range n.Rules {
		if r.Action.Direction == calculus.Silent || allow(r.Action) {
			restricted.Rules = append(restricted.Rules, r)
		}
	}
	return &restricted
}

// index lists, for each place, the rules that need it and those that fill it.
func (n *Net) index() (consumers, producers [][]int32) {
	consumers, producers = make([][]int32, len(n.Places)), make([][]int32, len(n.Places))
	for i, r := range n.Rules {
		for _, arc := range r.Needs {
			consumers[arc.ID] = append(consumers[arc.ID], int32(i))
		}
		for _, e := range r.Put {
			producers[e.ID] = append(producers[e.ID], int32(i))
		}
	}
	return consumers, producers
}

// Far is the distance of a place that cannot contribute.
const Far = 1 << 30

// A Guide finds the way to visible actions in a net.
type Guide struct {
	net       *Net
	producers [][]int32
}

// Guide returns a guide to n.
func (n *Net) Guide() Guide {
	_, producers := n.index()
	return Guide{n, producers}
}

// Distances returns, for each place, the least number of silent rules through
// which a token there can contribute to a rule that goal accepts.
func (g Guide) Distances(goal func(calculus.Action) bool) []int32 {
	n, producers := g.net, g.producers
	distance := make([]int32, len(n.Places))
	for p := range distance {
		distance[p] = Far
	}
	var queue []int32
	reach := func(r *calculus.Rule, d int32) {
		for _, arc := range r.Needs {
			if distance[arc.ID] == Far {
				distance[arc.ID], queue = d, append(queue, arc.ID)
			}
		}
	}
	for i := range n.Rules {
		if goal(n.Rules[i].Action) {
			reach(&n.Rules[i], 0)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range producers[queue[0]] {
			if n.Rules[i].Action.Direction == calculus.Silent {
				reach(&n.Rules[i], distance[queue[0]]+1)
			}
		}
	}
	return distance
}
