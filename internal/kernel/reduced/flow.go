package reduced

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// The analysis says which receivers a hidden channel can ever have, and what it can
// ever carry, from a marking on. It is the control flow analysis of Bodei, Degano, Nielson
// and Nielson (CONCUR 1998), with one message or else anything for each channel. It
// takes both branches of each test, and takes any other channel to carry anything. A
// hidden channel is never passed on, so each use of it names it. The time is the size of
// the marking and the servers, times at worst the depth of their receivers.

// A content is a message, nothing or anything.
type content calculus.Name

const (
	nothing content = -1 - iota
	anything
)

// A site is a sender or receiver in the text of a token, or another part with those inside it.
type site struct {
	// channel is nil unless it is hidden.
	channel *channel
	sends   bool
	// A sender sends its message or, if that is nothing, what from carries.
	message content
	from    *channel
	body    []site
	parent  *site
	round   int
}

type channelFlow struct {
	// blind says that no receiver looks at what it takes.
	blind bool
	// These hold in the round of the last analysis. Permanent receivers count, but are not listed.
	round     int
	carries   content
	receivers int
	listening []*site
	// source is the first sender that was found.
	source *site
}

type flow struct {
	round   int
	changed []*channel
	// open has the permanent receivers that the observer can set off.
	open []*site
	// idle is a receiver that is taken never to move.
	idle *site
	work int
}

// A binding says from which hidden channel a name was received.
type binding struct {
	name  calculus.Name
	from  *channel
	outer *binding
}

func (s *system) compile(p *calculus.Part, bound *binding) site {
	var at site
	if (p.Kind == calculus.Sender || p.Receives()) && s.uses.hides(p.Names[0]) {
		at.channel = s.channel(p.Names[0])
	}
	if p.Kind == calculus.Sender {
		at.sends, at.message = true, anything
		if x, ok := s.plainMessage(p); ok && x >= 0 && s.u.Info(x).Class != calculus.Bound {
			at.message = content(x)
		} else if ok {
			for b := bound; b != nil; b = b.outer {
				if b.name == x && b.from != nil {
					at.message, at.from = nothing, b.from
				}
			}
		}
	}
	if p.Receives() {
		bound = &binding{p.Binder, at.channel, bound}
	}
	for _, b := range [...]calculus.Block{p.Body, p.Else} {
		for _, q := range b.Parts {
			if inner := s.compile(q, bound); inner.channel != nil || len(inner.body) > 0 {
				at.body = append(at.body, inner)
			}
		}
	}
	return at
}

func link(sites []site, parent *site) {
	for i := range sites {
		sites[i].parent = parent
		link(sites[i].body, &sites[i])
	}
}

// rivalled reports whether another receiver on the channel of r can start while r still waits, as far as a short look
// back through the last analysis shows. The move of r is then not confluent. Soundness does not rest on
// this: it saves the analysis in which r waits, which would find the same rival.
func rivalled(r *site) bool {
	fuel := 0
	var avoids func(at *site) bool
	avoids = func(at *site) bool {
		for at = at.parent; at != nil; at = at.parent {
			if fuel--; at == r || fuel < 0 || at.channel != nil && !avoids(at.channel.source) {
				return false
			}
		}
		return true
	}
	return slices.ContainsFunc(r.channel.listening, func(other *site) bool {
		fuel = 16
		return other != r && avoids(other)
	})
}

// plainMessage returns what a sender sends, if one name stands for that.
func (s *system) plainMessage(p *calculus.Part) (calculus.Name, bool) {
	if p.Form != nil && slices.ContainsFunc(p.Names[1:], func(n calculus.Name) bool { return !s.u.Visible(n) }) {
		return 0, false
	}
	// Senders with one form and one row of constants send one value, even if it is yet to be computed.
	return s.u.Sent(p, func(n calculus.Name) calculus.Name { return n }), true
}

// analyse runs the analysis, for the runs in which the receiver idle, unless nil, takes nothing.
func (s *system) analyse(marking []Token, idle *site) {
	f := &s.flow
	f.round, f.idle, f.changed, f.work = f.round+1, idle, f.changed[:0], 0
	for _, at := range f.open {
		f.start(at.body)
	}
	for _, e := range marking {
		f.start(s.tokens[e.ID].sites)
	}
	for len(f.changed) > 0 {
		c := f.changed[len(f.changed)-1]
		f.changed = f.changed[:len(f.changed)-1]
		for _, q := range c.servers {
			f.start(s.tokens[q.Molecule].sites[0].body)
		}
		for _, at := range c.listening {
			f.start(at.body)
		}
	}
	s.u.Budget.Spend(f.work)
}

// current returns c, with what earlier rounds found forgotten.
func (f *flow) current(c *channel) *channel {
	if c.round != f.round {
		c.round, c.carries, c.receivers, c.listening = f.round, nothing, len(c.servers), c.listening[:0]
	}
	return c
}

func (f *flow) start(sites []site) {
	f.work += len(sites)
	for i := range sites {
		at := &sites[i]
		if at.channel == nil {
			f.start(at.body)
			continue
		}
		switch c := f.current(at.channel); {
		case at == f.idle:
		case at.sends:
			x := at.message
			if at.from != nil {
				x = f.current(at.from).carries
			}
			if c.carries == nothing {
				c.source = at
			} else if c.carries != x {
				x = anything
			}
			if c.carries != x {
				c.carries, f.changed = x, append(f.changed, c)
			}
		default:
			if at.round != f.round {
				at.round, c.receivers, c.listening = f.round, c.receivers+1, append(c.listening, at)
			}
			if c.carries != nothing {
				f.start(at.body)
			}
		}
	}
}

// dead reports whether the last analysis shows a token never to move: a packet
// that no receiver can take, or a receiver that no packet can reach.
func (s *system) dead(e Token) bool {
	t := s.tokens[e.ID]
	if !t.single || t.sites[0].channel == nil {
		return false
	}
	c := s.flow.current(t.sites[0].channel)
	if t.sites[0].sends {
		return c.receivers == 0
	}
	return c.carries == nothing
}

// findSoleServers analyses the start, which covers every state.
func (s *system) findSoleServers(start []Token) {
	for _, t := range s.servers {
		if at := &t.sites[0]; at.channel == nil {
			s.flow.open = append(s.flow.open, at)
		}
	}
	s.analyse(start, nil)
	for _, c := range s.channels {
		c.sole = c.hidden && len(c.servers) == 1 && s.flow.current(c).receivers == 1
	}
}
