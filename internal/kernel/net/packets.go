package net

import (
	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A PacketNet is the net of a process whose receivers all repeat, are there from
// the start, and start nothing but packets. Each rule needs one packet or, if it is
// an input, none. It copies nothing of the process, which may have millions of parts.
type PacketNet struct {
	Places []Packet
	Rules  []calculus.Rule
	Start  multiset.Multiset
	// Servers lists the receivers, and Receivers has the one that moves in each rule, or nil.
	Servers, Receivers []*calculus.Part
	// Private has the channel that stands for each restricted name of those parts.
	Private map[calculus.Name]calculus.Name
}

// A Packet is a value on its way on a channel.
type Packet struct{ Channel, Value calculus.Name }

// mostInputs is how many messages on one channel a net has room for, beyond [mostRules].
const mostInputs = 256

// GroundPackets returns the net of b for an observer that knows some values, or nil if it is
// huge, is of another kind, or has more inputs than can be listed. It takes time linear in the net.
func GroundPackets(u *calculus.Universe, b calculus.Block, known *calculus.Knowledge) *PacketNet {
	if u.HasData() {
		b = u.Run(b, 0)
	}
	size, outputs := 0, 0
	b.Walk(func(p *calculus.Part) {
		if size++; p.Kind == calculus.Sender && u.Visible(p.Names[0]) {
			outputs++
		}
	})
	binders, once := b.Restrictions()
	n := &PacketNet{Private: u.PrivateFor(binders)}
	g := packetGrounder{u: u, net: n, places: make(map[Packet]int32, len(binders)), room: mostRules(size, len(known.Inputs(0)))}
	g.failed = len(n.Private) < len(binders)
	for binder, channel := range n.Private {
		g.bind(binder, channel)
	}
	if u.HasData() {
		// Expressions compare channels, so each must go by one name.
		b, g.failed = b.Substitute(n.Private), g.failed || !once
	}
	n.Start = multiset.Collect(g.run(nil, b, true))
	servers := make(map[calculus.Name][]*calculus.Part, len(binders))
	var open []*calculus.Part
	for _, s := range n.Servers {
		channel := g.name(s.Names[0])
		servers[channel] = append(servers[channel], s)
		if g.isOpen(channel) {
			open = append(open, s)
		}
	}
	expected := min(len(n.Servers)+(len(open)+outputs)*len(known.Inputs(0)), g.room)
	n.Rules, n.Receivers = make([]calculus.Rule, 0, expected), make([]*calculus.Part, 0, expected)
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
			g.add(calculus.Rule{Action: calculus.Action{Direction: calculus.In, Channel: s.Names[0], Value: values[i]}, Put: g.receive(s, values[i])}, s)
		}
	}
	for id := 0; id < len(n.Places) && !g.failed; id++ {
		g.discover(int32(id), servers[n.Places[id].Channel])
	}
	if g.failed {
		return nil
	}
	return n
}

type packetGrounder struct {
	u      *calculus.Universe
	net    *PacketNet
	places map[Packet]int32
	// with has one more than what each name stands for, or 0. That is the channel of
	// a restriction, or what the binder of the receiver that is running has taken.
	with   []calculus.Name
	room   int
	failed bool
}

func (g *packetGrounder) name(n calculus.Name) calculus.Name {
	if int(n) < len(g.with) && g.with[n] != 0 {
		return g.with[n] - 1
	}
	return n
}

func (g *packetGrounder) bind(n, to calculus.Name) {
	for len(g.with) <= int(n) {
		g.with = append(g.with, 0)
	}
	g.with[n] = to + 1
}

// isOpen reports whether the observer can use a channel. It must then carry no channels.
func (g *packetGrounder) isOpen(channel calculus.Name) bool {
	g.failed = g.failed || g.u.Visible(channel) && g.u.HoldsChannels(g.u.Carries(channel))
	return g.u.Visible(channel)
}

// run appends the packets of b. Only the start may have receivers and restrictions.
func (g *packetGrounder) run(packets []multiset.Entry, b calculus.Block, start bool) []multiset.Entry {
	g.failed = g.failed || !start && len(b.Private) > 0
	for _, p := range b.Parts {
		g.u.Budget.Poll()
		switch p.Kind {
		case calculus.Sender:
			packets = append(packets, multiset.Entry{ID: g.place(Packet{g.name(p.Names[0]), g.u.Sent(p, g.name)}), Count: 1})
			g.room -= p.Form.Size() / nodesPerRule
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

func (g *packetGrounder) place(p Packet) int32 {
	id, ok := g.places[p]
	if !ok {
		id = int32(len(g.net.Places))
		g.places[p], g.net.Places = id, append(g.net.Places, p)
	}
	return id
}

func (g *packetGrounder) receive(server *calculus.Part, x calculus.Name) multiset.Multiset {
	g.room -= 1 + len(server.Body.Parts)/partsPerRule
	g.failed = g.failed || g.room < 0
	if g.failed {
		return nil
	}
	if g.u.HasData() {
		return multiset.Collect(g.run(nil, g.u.Run(server.Body, server.Binder, x), false))
	}
	g.bind(server.Binder, x)
	return multiset.Collect(g.run(make([]multiset.Entry, 0, len(server.Body.Parts)), server.Body, false))
}

// discover adds the rules of a packet. Receivers that do the same with it make one rule.
func (g *packetGrounder) discover(id int32, servers []*calculus.Part) {
	packet, needs := g.net.Places[id], []calculus.Arc{{ID: id}}
	if g.isOpen(packet.Channel) {
		g.failed = g.failed || !g.u.Visible(packet.Value)
		g.add(calculus.Rule{Action: calculus.Action{Direction: calculus.Out, Channel: packet.Channel, Value: packet.Value}, Needs: needs}, nil)
	}
	seen, key := map[string]bool{}, make([]byte, 0, 32)
	for _, s := range servers {
		put := g.receive(s, packet.Value)
		if key = put.Append(key[:0]); !seen[string(key)] {
			seen[string(key)] = true
			g.add(calculus.Rule{Needs: needs, Put: put}, s)
		}
	}
}

func (g *packetGrounder) add(r calculus.Rule, receiver *calculus.Part) {
	if !g.failed {
		g.net.Rules, g.net.Receivers = append(g.net.Rules, r), append(g.net.Receivers, receiver)
	}
}

// Sender returns the packet as a part.
func (p Packet) Sender(u *calculus.Universe) *calculus.Part { return u.Sender(p.Channel, p.Value) }
