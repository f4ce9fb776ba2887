package reduced

import (
	"slices"

	"thornx/internal/base/multiset"
)

// A silent move is confluent if it stays possible until it is made, and commutes with
// every other move until then (Groote and Sellink, TCS 170, 1996). Its source then expands
// its target: the two are weakly bisimilar, and the target needs no more moves for anything.
// Weak bisimulation up to expansion is sound (Sangiorgi and Milner, CONCUR 1992), so a state
// may be replaced by what some confluent moves make of it. All moves of the result are
// kept, so a cycle of confluent moves hides nothing.
//
// Where confluent moves return to their source and leave tokens behind, they can
// do so whenever one is needed. The source then expands a state with Omega of those.

// A served token has a move that is confluent in every marking, and what that comes to.
type served struct {
	move          Move
	image         []Token
	busy, reached bool
}

// longestChain bounds the confluent moves that are made in a row, as they may never end. The rest
// remain ordinary moves. One inside a molecule counts as several, since that may grow with each.
const (
	longestChain = 256
	insideStep   = 32
)

// examine returns a token, once it has found whether it is served or abundant.
//
// A packet is abundant if permanent receivers can lose it, and can make several of it.
// One copy and many then silently become each other, and are weakly bisimilar. So a
// count of 1 stands for any, which every move but the loss leaves as it is.
func (s *system) examine(id int32) *token {
	t := s.tokens[id]
	if t.examined || !s.weak {
		return t
	}
	if t.single && len(t.senders) == 1 && t.senders[0].channel.sole {
		t.served = &served{move: s.meet(t.senders[0], t.senders[0].channel.servers[0])}
	}
	for r := range s.u.Inert(multiset.Of(id)) {
		t.served = &served{move: s.number(r)}
		break
	}
	t.abundant = s.becomes(t, func(put []Token) bool { return len(put) == 0 }) &&
		s.becomes(t, func(put []Token) bool { return len(put) == 1 && put[0].ID == id && put[0].Count > 1 })
	t.examined = true
	return t
}

// becomes reports whether t is a packet, and some permanent receiver makes of it what passes the test.
func (s *system) becomes(t *token, test func([]Token) bool) bool {
	return s.weak && t.lone && len(t.senders) == 1 && slices.ContainsFunc(t.senders[0].channel.servers, func(q port) bool {
		return test(s.raw(s.meet(t.senders[0], q)))
	})
}

// expand replaces each served token by what it comes to.
func (s *system) expand(tokens []Token, depth int) []Token {
	var all []Token
	for _, e := range tokens {
		t := s.examine(e.ID)
		if t.served != nil && !t.served.reached && depth >= longestChain {
			t.served, t.endless = nil, true
		}
		switch {
		case t.served == nil || t.served.busy:
			all = append(all, e)
		case t.single:
			all = plus(all, nil, s.image(t, depth+1), e.Count)
		default:
			all = plus(all, nil, s.image(t, depth+insideStep), e.Count)
		}
	}
	s.u.Budget.Spend(len(all))
	return sum(all)
}

// image returns what a served token t comes to. If that is Δ + t, then t can make Δ as often as it is
// needed, and the image is ωΔ. A packet has no other move, so it is left out. A larger molecule
// may have, so it stays: once, or ω times if it multiplies.
//
// A token that is busy, since its own image is being worked out, is left as it is. An image that is
// kept with such a token in it is unfinished but right, as confluent moves lead to it. The next call goes on from there.
func (s *system) image(t *token, depth int) []Token {
	v := t.served
	if !v.reached {
		v.image, v.reached = s.raw(v.move), true
	}
	v.busy = true
	image := s.expand(v.image, depth)
	v.busy = false
	if own := find(image, t.id); own != nil {
		grows := own.Count != 1
		image = plus(nil, nil, image, Omega)
		if !t.single && !grows {
			find(image, t.id).Count = 1
		} else if t.single {
			image = slices.DeleteFunc(image, func(e Token) bool { return e.ID == t.id })
		}
	}
	v.image = image
	return image
}

// settle drops dead tokens and makes confluent moves, until it meets a known state or finds none.
func (s *system) settle(marking []Token, log *[]Shortcut) State {
	for range longestChain {
		if state, known := s.states.Find(s.encode(marking)); known {
			return State(state)
		}
		s.analyse(marking, nil)
		live := slices.DeleteFunc(marking, s.dead)
		if len(live) < len(marking) {
			marking = live
			continue
		}
		m, copies, found := s.confluent(marking)
		if !found {
			break
		}
		if marking = s.fire(marking, m, copies); log != nil {
			*log = append(*log, Shortcut{m, copies == Omega})
		}
	}
	return s.intern(marking)
}

// confluent finds a confluent move of a marking that has just been analysed. A move on a
// hidden channel is one if no other receiver can take its packet before it, and its receiver
// repeats or can get no other packet. Receivers that never look see no difference between packets.
func (s *system) confluent(marking []Token) (m Move, copies int32, found bool) {
	if !s.weak {
		return 0, 0, false
	}
	s.indexReceivers(marking)
	type meeting struct {
		packet           Token
		sender, receiver port
	}
	var once []meeting
	for _, e := range marking {
		t := s.tokens[e.ID]
		for _, m := range t.within {
			if e.Count == Omega && s.supplies(marking, m) {
				return m, Omega, true
			}
		}
		if !t.single || len(t.senders) == 0 || e.Count == 0 || t.served != nil || t.endless {
			continue
		}
		p := t.senders[0]
		for _, receivers := range [...][]port{p.channel.servers, p.channel.waiting} {
			for _, q := range receivers {
				r, count := s.tokens[q.Molecule], int32(1)
				if !r.permanent {
					count = find(marking, q.Molecule).Count
				}
				switch {
				case count == 0:
					// The receiver may not be there.
				case e.Count == Omega && (r.server || count == Omega):
					// The move uses nothing up, so it can be made for ever.
					if m := s.meet(p, q); s.supplies(marking, m) {
						return m, Omega, true
					}
				case !p.channel.hidden:
					// The observer competes for the packet and for the receiver.
				case r.server && p.channel.receivers == 1:
					// The only receiver that the channel can still have repeats.
					return s.meet(p, q), 1, true
				case !r.server && (r.lone || count == 1 && !find(marking, q.Molecule).More) &&
					(e.Count == Omega || len(p.channel.servers)+len(p.channel.waiting) == 1 && !rivalled(&r.sites[q.Atom])):
					// A receiver that moves once needs a second analysis, of the runs in which it waits.
					once = append(once, meeting{e, p, q})
				}
			}
		}
	}
	for _, c := range once {
		r := s.tokens[c.receiver.Molecule]
		s.analyse(marking, &r.sites[c.receiver.Atom])
		channel := c.sender.channel
		if (channel.receivers == 0 || c.packet.Count == Omega) && s.tokens[c.packet.ID].lone && (channel.blind || channel.carries != anything) {
			return s.meet(c.sender, c.receiver), 1, true
		}
	}
	return 0, 0, false
}

// supplies reports whether a move that needs only endless tokens makes a further one endless.
func (s *system) supplies(marking []Token, m Move) bool {
	return slices.ContainsFunc(s.put(m), func(e Token) bool {
		had := find(marking, e.ID)
		return (had == nil || had.Count != Omega && (had.Count == 0 || !s.tokens[e.ID].server)) && !s.dead(e)
	})
}
