// Package ground grounds a process to a Petri net with one place for each packet
// and waiting receiver that it can ever have.
// The places are atoms, and the rules are the moves of package calculus.
package ground

import (
	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
)

// A Net is a process with a fixed set of channels and values.
type Net struct {
	// Places has the atom whose copies each place counts.
	Places []*calculus.Shape
	Rules  []calculus.Rule
	Start  multiset.Multiset
	// Servers are the repeating receivers that are there from the start. They
	// never change, so they have no places and rules need no arcs to them.
	Servers []*calculus.Shape
	Private []calculus.Name
}

// New returns the net of b for an observer that sends the given values, alone or as leaves. It
// returns nil if the net is huge, or if b makes channels repeatedly, trades channels
// with the observer or has variables. It takes time linear in the net.
func New(u *calculus.Universe, b calculus.Block, values []calculus.Name) *Net {
	hoisted, ok := Hoist(u, b)
	if !ok {
		return nil
	}
	size := 0
	hoisted.Walk(func(*calculus.Part) { size++ })
	g := grounder{
		u: u, values: values, net: &Net{Private: hoisted.Private}, room: net.MostRules(size, len(values)),
		places: map[*calculus.Shape]int32{}, servers: map[*calculus.Shape]bool{}, channels: map[calculus.Name]*channel{},
	}
	start := u.Spawn(hoisted)
	for _, a := range start.Atoms {
		if a.Shape.Kind == calculus.Server && !g.servers[a.Shape] {
			g.servers[a.Shape] = true
			g.net.Servers = append(g.net.Servers, a.Shape)
		}
	}
	g.net.Start = g.tokens(start)
	for _, s := range g.net.Servers {
		g.discover(s)
	}
	for i := 0; i < len(g.net.Places) && !g.failed(); i++ {
		g.discover(g.net.Places[i])
	}
	if g.failed() {
		return nil
	}
	return g.net
}

// All grounds several blocks, or returns nil if one of them has no net.
func All(u *calculus.Universe, blocks []calculus.Block, values []calculus.Name) []*Net {
	nets := make([]*Net, len(blocks))
	for i, b := range blocks {
		nets[i] = New(u, b, values)
		if nets[i] == nil {
			return nil
		}
	}
	return nets
}

type grounder struct {
	u        *calculus.Universe
	values   []calculus.Name
	net      *Net
	servers  map[*calculus.Shape]bool
	places   map[*calculus.Shape]int32
	channels map[calculus.Name]*channel
	// size counts the rules made, and mobile says that an atom was met that no net can hold.
	size, room int
	mobile     bool
}

func (g *grounder) failed() bool { return g.mobile || g.size > g.room }

type channel struct{ packets, receivers []*calculus.Shape }

func (g *grounder) tokens(o *calculus.Outcome) multiset.Multiset {
	var ids []int32
	for _, a := range o.Atoms {
		if g.servers[a.Shape] {
			continue
		}
		id, ok := g.places[a.Shape]
		if !ok {
			id = int32(len(g.net.Places))
			g.places[a.Shape] = id
			g.net.Places = append(g.net.Places, a.Shape)
		}
		ids = append(ids, id)
	}
	return g.net.onceEach(multiset.Of(ids...))
}

// onceEach applies the idempotency of repeating receivers to m, in place.
func (n *Net) onceEach(m multiset.Multiset) multiset.Multiset {
	for i, e := range m {
		if n.Places[e.ID].Kind == calculus.Server {
			m[i].Count = 1
		}
	}
	return m
}

// discover adds the rules of a new atom, alone and with those found before it.
func (g *grounder) discover(s *calculus.Shape) {
	if !s.Communicates() || g.u.Visible(s.Names[0]) && g.u.HoldsChannels(g.u.Carries(s.Names[0])) {
		g.mobile = true
		return
	}
	name := s.Names[0]
	s.Walk(func(p *calculus.Part) { g.size += p.Form.Size() / net.NodesPerRule })
	c := g.channels[name]
	if c == nil {
		c = &channel{}
		g.channels[name] = c
	}
	if s.Kind == calculus.Sender {
		c.packets = append(c.packets, s)
		if g.u.Visible(name) {
			g.add(calculus.Action{Direction: calculus.Out, Channel: name, Value: g.u.Message(calculus.Atom{Shape: s})}, s, nil)
		}
		for _, r := range c.receivers {
			g.add(calculus.Action{}, s, r)
		}
		return
	}
	c.receivers = append(c.receivers, s)
	if g.u.Visible(name) {
		for _, v := range g.u.ValuesOver(g.u.Carries(name), g.values) {
			g.add(calculus.Action{Direction: calculus.In, Channel: name, Value: v}, nil, s)
		}
	}
	for _, p := range c.packets {
		g.add(calculus.Action{}, p, s)
	}
}

func (g *grounder) add(action calculus.Action, packet, receiver *calculus.Shape) {
	g.u.Budget.Poll()
	g.size++
	if g.failed() {
		return
	}
	r, x := calculus.Rule{Action: action, Receiver: calculus.Atom{Shape: receiver}}, action.Value
	if packet != nil {
		r.Needs, x = append(r.Needs, calculus.Arc{ID: g.places[packet]}), g.u.Message(calculus.Atom{Shape: packet})
	}
	if receiver != nil {
		if !g.servers[receiver] {
			r.Needs = append(r.Needs, calculus.Arc{ID: g.places[receiver], Keep: receiver.Kind == calculus.Server})
		}
		g.size += receiver.Size / net.PartsPerRule
		r.Put = g.tokens(g.u.Continue(receiver, x))
	}
	g.net.Rules = append(g.net.Rules, r)
}

// Hoist moves all restrictions of b to the top, by scope extension, and gives
// their channels distinct names. It fails if one stands where it can be
// entered twice, since each entry makes a new channel.
func Hoist(u *calculus.Universe, b calculus.Block) (hoisted calculus.Block, ok bool) {
	binders, once := Restrictions(b)
	channels := u.PrivateFor(binders)
	hoisted = b.Substitute(channels)
	for _, n := range binders {
		hoisted.Private = append(hoisted.Private, channels[n])
	}
	return hoisted, once && len(channels) == len(binders)
}

// Restrictions lists the binders of all restrictions in b, and reports whether none can be entered twice.
func Restrictions(b calculus.Block) (binders []calculus.Name, once bool) {
	once = true
	var visit func(b calculus.Block, repeated bool)
	visit = func(b calculus.Block, repeated bool) {
		binders, once = append(binders, b.Private...), once && (!repeated || len(b.Private) == 0)
		for _, p := range b.Parts {
			visit(p.Body, repeated || p.Binds() && p.Kind != calculus.Receiver && p.Kind != calculus.Match)
			visit(p.Else, repeated)
		}
	}
	visit(b, false)
	return binders, once
}
