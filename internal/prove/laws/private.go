package laws

import (
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A block is all the parts that use one private channel.
type block struct {
	channel *term.Name
	atoms   []term.Atom
	// servers and receivers receive on the channel, feeds distribute to it once, and packets wait on it.
	servers, receivers, feeds, packets []*term.Term
	// tangled says that some part does anything else with it, or several of these things.
	tangled bool
}

func (s *soup) block(t *term.Name) block {
	b := block{channel: t, atoms: s.users[t]}
	for _, a := range b.atoms {
		l, distributes := targets(a.Term)
		at := slices.Index(l.Items, t)
		switch {
		case a.IsServer() && a.A == t:
			b.servers = append(b.servers, a.Term)
		case a.Op == term.Receive && a.A == t:
			b.receivers = append(b.receivers, a.Term)
		case a.Op == term.Send && a.A == t && a.B != t:
			b.packets = append(b.packets, a.Term)
		case distributes && at >= 0 && !slices.Contains(l.Items[at+1:], t):
			b.feeds = append(b.feeds, a.Term)
		default:
			b.tangled = true
		}
	}
	return b
}

// around returns the sources of the feeds, and the targets of each before and
// after the channel, with between inserted after the first feed's.
func (b block) around(feeds []*term.Term, between ...term.List) arguments {
	var args arguments
	for i, feed := range feeds {
		l, _ := targets(feed)
		at := slices.Index(l.Items, b.channel)
		args.channels = append(args.channels, feed.A)
		args.lists = append(args.lists, items(l.Items[:at]...), term.List{Items: l.Items[at+1:], Rest: l.Rest})
		if i == 0 {
			args.lists = append(args.lists, between...)
		}
	}
	return args
}

// relay returns the targets of the one server, if it passes packets on to others.
func (b block) relay() (term.List, bool) {
	if b.tangled || len(b.servers) != 1 || b.receivers != nil {
		return term.List{}, false
	}
	l, ok := targets(b.servers[0])
	return l, ok && l.Rest == nil && !slices.Contains(l.Items, b.channel)
}

// closeAll applies a law to each block that shares no part with an earlier one.
func (d *side) closeAll(phase string, blocks []block, rule func(block) (law.Use, bool)) bool {
	var uses []law.Use
	taken := map[term.Key]bool{}
	for _, b := range blocks {
		if b.tangled || slices.ContainsFunc(b.atoms, func(a term.Atom) bool { return taken[a.Key] }) {
			continue
		}
		if u, ok := rule(b); ok {
			uses = append(uses, u)
			for _, a := range b.atoms {
				taken[a.Key] = true
			}
		}
	}
	return d.step(phase, uses)
}

func (s *soup) blocks() []block {
	blocks := make([]block, len(s.private))
	for i, t := range s.private {
		blocks[i] = s.block(t)
	}
	return blocks
}

// dropDead removes private channels on which nothing is sent, or nothing received.
func (d *side) dropDead() bool {
	return d.closeAll(deadChannels, d.now().blocks(), func(b block) (law.Use, bool) {
		args := arguments{private: b.channel}
		switch n := len(b.atoms); {
		case n == 0:
			args.processes = []term.Abstraction{{Body: term.Par()}}
			return use(law.UnusedScope, args), true
		case n == len(b.servers) && n <= len(law.Dead):
			for _, server := range b.servers {
				args.processes = append(args.processes, body(server, b.channel))
			}
			return use(law.Dead[n-1], args), true
		case n == 1 && len(b.receivers) == 1:
			args.processes = []term.Abstraction{body(b.receivers[0], b.channel)}
			return use(law.DeadReceiver, args), true
		case n == 1 && len(b.feeds) == 1:
			return use(law.Unread, b.around(b.feeds).hiding(b.channel)), true
		case n == 1 && len(b.packets) == 1:
			args.value = b.packets[0].B
			return use(law.UnreadPacket, args), true
		}
		return law.Use{}, false
	})
}

// bypassRelays removes private channels whose one server passes each packet on.
func (d *side) bypassRelays() bool {
	s := d.now()
	relays := map[*term.Name]bool{}
	blocks := slices.DeleteFunc(s.blocks(), func(b block) bool {
		l, ok := b.relay()
		// Upstream has a law for the two halves of a ↔ t.
		detour := len(l.Items) == 1 && d.has(bridge(l.Items[0], b.channel))
		relays[b.channel] = ok && !detour && (len(b.packets) == 0 || len(b.atoms) == 2)
		return !relays[b.channel] || slices.Contains(s.private, d.after[b.channel])
	})
	// To bypass a relay with several feeds hands them all on, so the last such relay goes first.
	handsOn := func(b block) bool {
		l, _ := b.relay()
		return len(b.feeds) > 1 && slices.ContainsFunc(l.Items, func(n *term.Name) bool { return relays[n] })
	}
	if first := slices.DeleteFunc(slices.Clone(blocks), handsOn); len(first) > 0 {
		blocks = first
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return fanOut(b, relays) - fanOut(a, relays) })
	return d.gatherFeeds(blocks) || d.closeAll(relayRemoval, blocks, func(b block) (law.Use, bool) {
		l, _ := b.relay()
		switch {
		case len(b.packets) == 1:
			return use(law.Delivery, arguments{value: b.packets[0].B, private: b.channel}.and(l)), true
		case len(b.feeds) == 1:
			return use(law.Relay, b.around(b.feeds, l).hiding(b.channel)), true
		case len(b.feeds) == 2:
			return use(law.SharedRelay, b.around(b.feeds, l).hiding(b.channel)), true
		}
		return law.Use{}, false
	})
}

// bypassDelays removes private channels with one feed whose packets may go round
// before they are passed on, or are only copied and lost, or go to a list variable.
func (d *side) bypassDelays() bool {
	return d.closeAll(relayRemoval, d.now().blocks(), func(b block) (law.Use, bool) {
		t := b.channel
		if len(b.atoms) == 2 && len(b.feeds) == 1 && len(b.servers) == 1 {
			args := b.around(b.feeds)
			l, _ := targets(b.servers[0])
			if after := args.lists[1]; l.Rest != nil && !slices.Contains(l.Items, t) && len(after.Items) == 0 && after.Rest == nil {
				return use(law.ListRelay, args.and(args.lists[0], l).hiding(t)), true
			}
		}
		if len(b.atoms) != 3 || len(b.feeds) != 1 || len(b.servers) != 2 {
			return law.Use{}, false
		}
		if d.has(loser(t)) && d.has(duplicator(t)) {
			return use(law.Sink, b.around(b.feeds).hiding(t)), true
		}
		loop := d.keys.Normal(bridge(t, t))
		b.servers = slices.DeleteFunc(b.servers, func(s *term.Term) bool { return d.keys.Normal(s) == loop })
		if l, ok := b.relay(); ok {
			return use(law.LoopingRelay, b.around(b.feeds, l).hiding(t)), true
		}
		return law.Use{}, false
	})
}

// fanOut is 1 for a relay that feeds no other. Taking these first treats like parts alike.
func fanOut(b block, relays map[*term.Name]bool) int {
	if l, _ := b.relay(); slices.ContainsFunc(l.Items, func(n *term.Name) bool { return relays[n] }) {
		return 0
	}
	return 1
}

// gatherFeeds halves the feeds of relays that have more than the laws allow, by
// sending each two through a new relay. That one is bypassed after the old one.
func (d *side) gatherFeeds(blocks []block) bool {
	var uses []law.Use
	taken := map[*term.Term]bool{}
	for _, b := range blocks {
		if len(b.feeds) <= 2 || slices.ContainsFunc(b.feeds, func(t *term.Term) bool { return taken[t] }) {
			continue
		}
		for pair := range slices.Chunk(b.feeds[:len(b.feeds)&^1], 2) {
			relay := b.channel.Copy()
			uses = append(uses, use(law.SharedRelay, b.around(pair, items(b.channel)).hiding(relay)).Reverse())
			d.after[relay] = b.channel
			for _, feed := range pair {
				if taken[feed] = true; d.after[feed.A] == b.channel {
					d.after[feed.A] = relay
				}
			}
		}
	}
	return d.step(gathering, uses)
}
