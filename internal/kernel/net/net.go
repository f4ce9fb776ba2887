// Package net grounds a network to a Petri net with one place for each packet that it can ever have.
package net

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Net is that of a process whose receivers all repeat, are there from the start, and start
// nothing but packets. It copies nothing of the process, which may have millions of parts.
type Net struct {
	Places []Packet
	Rules  []Rule
	Start  multiset.Multiset
	// Servers lists the receivers.
	Servers []*calculus.Part
	// Private lists the binders of the restrictions. Each is entered once, and so stands for its own channel.
	Private []calculus.Name
}

// A Packet is a value on its way on a channel.
type Packet struct{ Channel, Value calculus.Name }

// Sender returns the packet as a part.
func (p Packet) Sender(u *calculus.Universe) *calculus.Part { return u.Sender(p.Channel, p.Value) }

// A Rule takes one packet from a place or, if it is an input, none.
type Rule struct {
	Action calculus.Action
	From   int32
	Put    multiset.Multiset
	// Receiver is the one that moves, or nil.
	Receiver *calculus.Part
}

// Nowhere is the place from which an input takes its packet.
const Nowhere = -1

// A Plain net is a copy for a search, with rules like those of any other net, and nothing of the process.
type Plain struct {
	Places int
	Rules  []calculus.Rule
	Start  multiset.Multiset
}

// Plain returns a copy of n that shares no memory with it.
func (n *Net) Plain() Plain {
	rules, arcs := make([]calculus.Rule, len(n.Rules)), make([]calculus.Arc, len(n.Rules))
	for i, r := range n.Rules {
		if rules[i] = (calculus.Rule{Action: r.Action, Put: slices.Clone(r.Put)}); r.From != Nowhere {
			arcs[i].ID, rules[i].Needs = r.From, arcs[i:i+1:i+1]
		}
	}
	return Plain{len(n.Places), rules, slices.Clone(n.Start)}
}

// MostRules returns the most rules that are made for a term of so many parts. Past that, a net is likely to be infinite.
func MostRules(parts, values int) int { return 20_000 + 4*parts*min(values+1, 16) }

const (
	// PartsPerRule is the size at which running a receiver costs as much as another rule.
	PartsPerRule = 4
	// NodesPerRule is the same for the size of a value. So values that grow end a net soon.
	NodesPerRule = 4
	// mostInputs is how many messages on one channel a net has room for, beyond [MostRules].
	mostInputs = 256
)

// Ground returns the net of b for an observer that knows some values, or nil if it is
// huge, is of another kind, or has more inputs than can be listed. It takes time O(n log n) in the net.
func Ground(u *calculus.Universe, b calculus.Block, known *calculus.Knowledge) *Net {
	if u.HasData() {
		b = u.Run(b, 0)
	}
	size, outputs := 0, 0
	b.Walk(func(p *calculus.Part) {
		if size++; p.Kind == calculus.Sender && u.Visible(p.Names[0]) {
			outputs++
		}
	})
	n, values := &Net{}, len(known.Inputs(0))
	g := grounder{u: u, net: n, places: make(map[Packet]int32, len(b.Private)), binder: -1, room: MostRules(size, values)}
	n.Start = multiset.Collect(g.run(nil, b, true))
	if len(slices.Compact(slices.Sorted(slices.Values(n.Private)))) < len(n.Private) {
		return nil
	}
	open := slices.DeleteFunc(slices.Clone(n.Servers), func(s *calculus.Part) bool { return !g.isOpen(s.Names[0]) })
	n.Rules = make([]Rule, 0, min(len(n.Servers)+(len(open)+outputs)*values, g.room))
	widest := 0
	for _, s := range open {
		sort := u.Carries(s.Names[0])
		if g.failed || !u.Complete(sort) {
			return nil
		}
		values := known.Inputs(sort)
		if more := min(len(values), mostInputs) - widest; more > 0 && calculus.Structured(sort) {
			g.room, widest = g.room+4*size*more, widest+more
		}
		for i := 0; i < len(values) && !g.failed; i++ {
			n.Rules = append(n.Rules, Rule{calculus.Action{Direction: calculus.In, Channel: s.Names[0], Value: values[i]}, Nowhere, g.receive(s, values[i]), s})
		}
	}
	servers := make(map[calculus.Name][]*calculus.Part, len(n.Private))
	for _, s := range n.Servers {
		servers[s.Names[0]] = append(servers[s.Names[0]], s)
	}
	for id := 0; id < len(n.Places) && !g.failed; id++ {
		g.discover(int32(id), servers[n.Places[id].Channel])
	}
	if g.failed {
		return nil
	}
	return n
}

type grounder struct {
	u      *calculus.Universe
	net    *Net
	places map[Packet]int32
	// binder is that of the receiver that is running, and value what it has taken.
	binder, value calculus.Name
	room          int
	failed        bool
}

func (g *grounder) name(n calculus.Name) calculus.Name {
	if n == g.binder {
		return g.value
	}
	return n
}

// isOpen reports whether the observer can use a channel. It must then carry no channels.
func (g *grounder) isOpen(channel calculus.Name) bool {
	g.failed = g.failed || g.u.Visible(channel) && g.u.HoldsChannels(g.u.Carries(channel))
	return g.u.Visible(channel)
}

// run appends the packets of b. Only the start may have receivers and restrictions.
func (g *grounder) run(packets []multiset.Entry, b calculus.Block, start bool) []multiset.Entry {
	g.net.Private, g.failed = append(g.net.Private, b.Private...), g.failed || !start && len(b.Private) > 0
	for _, p := range b.Parts {
		g.u.Budget.Poll()
		switch p.Kind {
		case calculus.Sender:
			packets = append(packets, multiset.Entry{ID: g.place(Packet{g.name(p.Names[0]), g.u.Sent(p, g.name)}), Count: 1})
			g.room -= p.Form.Size() / NodesPerRule
		case calculus.Test:
			taken, decided := g.u.Branch(p, g.name)
			packets = g.run(packets, taken, start)
			g.failed = g.failed || !decided
		case calculus.Server:
			g.net.Servers, g.failed = append(g.net.Servers, p), g.failed || !start
		case calculus.Receiver, calculus.Opaque, calculus.Each, calculus.Match, calculus.Spread:
			g.failed = true
		default:
			panic(calculus.Unknown(p.Kind))
		}
	}
	return packets
}

func (g *grounder) place(p Packet) int32 {
	id, ok := g.places[p]
	if !ok {
		id = int32(len(g.net.Places))
		g.places[p], g.net.Places = id, append(g.net.Places, p)
	}
	return id
}

func (g *grounder) receive(server *calculus.Part, x calculus.Name) multiset.Multiset {
	g.room -= 1 + len(server.Body.Parts)/PartsPerRule
	if g.failed = g.failed || g.room < 0; g.failed {
		return nil
	}
	body := server.Body
	if g.binder, g.value = server.Binder, x; g.u.HasData() {
		body = g.u.Run(body, server.Binder, x)
	}
	return multiset.Collect(g.run(make([]multiset.Entry, 0, len(body.Parts)), body, false))
}

// discover adds the rules of a packet. Receivers that do the same with it make one rule.
func (g *grounder) discover(id int32, servers []*calculus.Part) {
	packet := g.net.Places[id]
	if g.isOpen(packet.Channel) {
		g.failed = g.failed || !g.u.Visible(packet.Value)
		g.net.Rules = append(g.net.Rules, Rule{Action: calculus.Action{Direction: calculus.Out, Channel: packet.Channel, Value: packet.Value}, From: id})
	}
	seen, key := map[string]bool{}, make([]byte, 0, 32)
	for _, s := range servers {
		put := g.receive(s, packet.Value)
		if key = put.Append(key[:0]); !seen[string(key)] {
			seen[string(key)] = true
			g.net.Rules = append(g.net.Rules, Rule{From: id, Put: put, Receiver: s})
		}
	}
}
