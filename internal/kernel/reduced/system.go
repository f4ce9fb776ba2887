// Package reduced gives a process a smaller transition system, whose states are
// bisimilar to those that they stand for. It is made as far as it is asked for.
//
// The outermost restrictions are opened to hidden channels, so that the process
// falls into many small molecules. These are the tokens of a Petri net, and a state
// counts them. For strong bisimilarity only dead tokens are dropped (flow.go) and
// private names permuted (symmetry.go). For weak bisimilarity, confluent silent moves
// are also made at once, and endless supplies are not counted (settle.go).
//
// A [System] hands out numbers and copies alone, so its user cannot alter it.
package reduced

import (
	"slices"

	"thornx/internal/base/intern"
	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A State is a marking of one system, by its number.
type State int32

// A Move is a rule of one system, by its number.
type Move int32

// A System is the reduced transition system of one process. It is a handle, so not even an assignment reaches its content.
type System struct{ *system }

type system struct {
	u    *calculus.Universe
	weak bool
	uses uses
	// start is the process with its hidden channels open, and first its state.
	start multiset.Multiset
	first State

	tokens   []*token
	rules    []rule
	numbers  map[*calculus.Rule]Move
	meetings map[[2]calculus.Site]Move
	channels map[calculus.Name]*channel
	// servers has the repeating receivers that are there from the start. They are in no marking.
	servers []*token
	inputs  []calculus.Port

	states intern.Table
	recent []transition

	// generic says that some token holds a generic name.
	generic  bool
	flow     flow
	symmetry symmetry
	renamed  map[string]int32
	// waiting lists the channels whose receivers are indexed, for the marking at hand.
	waiting []*channel
	scratch [2][]Token
	key     []byte
}

// A token is a molecule.
type token struct {
	id                 int32
	senders, receivers []port
	within             []Move
	// single says that it is one atom, and lone that it has no private channel either.
	single, lone      bool
	server, permanent bool
	opaque            bool
	sites             []site
	generic           []calculus.Name
	served            *served
	// outgoing says that it is a packet which can do nothing but leave.
	outgoing bool
	// endless says that it would be served, but ends a chain that is too long.
	endless            bool
	abundant, examined bool
	// vanishes says that it is known to: see [System.Drained].
	vanishes bool
	skeleton int32
}

type port struct {
	calculus.Port
	channel *channel
}

// A channel is one that molecules share: free, met or hidden.
type channel struct {
	hidden bool
	// servers has its permanent receivers, and waiting the others of the marking at hand.
	servers, waiting []port
	// sole says that one permanent receiver is the only one that it can ever have.
	sole bool
	channelFlow
}

// A rule is a move of molecules, without the permanent ones.
type rule struct {
	name   calculus.Move
	action calculus.Action
	needs  []int32
	// What a receiver starts is worked out when the rule first fires: raw as it is, and put once served tokens have moved.
	raw, put []Token
}

// New returns the system of a closed block. Each group of rows is checked as in [System.Canonical].
// The universe must be one that nobody else changes.
func New(u *calculus.Universe, b calculus.Block, weak bool, groups []Rows) System {
	s := &system{
		u: u, weak: weak, numbers: map[*calculus.Rule]Move{}, meetings: map[[2]calculus.Site]Move{},
		channels: map[calculus.Name]*channel{}, renamed: map[string]int32{},
	}
	b, s.uses = hide(u, b)
	s.start = u.Process(b)
	s.interchange(groups)
	for _, e := range s.start {
		if t := s.token(e.ID); t.server {
			t.permanent, s.servers = true, append(s.servers, t)
			p := t.receivers[0]
			if p.channel.servers = append(p.channel.servers, p); !p.channel.hidden {
				s.inputs = append(s.inputs, p.Port)
			}
		}
	}
	s.findSoleServers(s.counted(s.start))
	s.first, _ = s.Reduce(s.start)
	return System{s}
}

// Start returns the first state.
func (s *system) Start() State { return s.first }

func (s *system) channel(n calculus.Name) *channel {
	c := s.channels[n]
	if c == nil {
		if c = (&channel{hidden: s.uses.hides(n)}); !c.hidden && !s.u.Visible(n) {
			panic("a process has a private channel that it does not restrict")
		}
		c.blind = s.Ignores(n)
		s.channels[n] = c
	}
	return c
}

// tokenWork is that of a new token, with the memory that its molecule and rules keep.
const tokenWork = 400

func (s *system) token(id int32) *token {
	if int(id) < len(s.tokens) && s.tokens[id] != nil {
		return s.tokens[id]
	}
	s.u.Budget.Spend(tokenWork)
	m := s.u.Molecule(id)
	t := &token{id: id, single: len(m.Atoms) == 1, lone: m.Lone() != nil, server: m.Server, opaque: m.Opaque, skeleton: -1}
	senders, receivers := s.u.Ports(id)
	for _, p := range senders {
		t.senders = append(t.senders, port{p, s.channel(p.Channel)})
	}
	for _, p := range receivers {
		t.receivers = append(t.receivers, port{p, s.channel(p.Channel)})
	}
	t.outgoing = t.lone && len(senders) == 1 && !t.senders[0].channel.hidden && !s.May(calculus.In, senders[0].Channel)
	for _, r := range s.u.Silent(id) {
		t.within = append(t.within, s.number(r))
	}
	for _, a := range m.Atoms {
		t.sites = append(t.sites, s.compile(a.Shape.Part, nil))
		a.Shape.Walk(func(p *calculus.Part) {
			for _, n := range p.Names {
				if IsGeneric(s.u, n) && !slices.Contains(t.generic, n) {
					t.generic, s.generic = append(t.generic, n), true
				}
			}
		})
	}
	link(t.sites, nil)
	if grow := int(id) + 1 - len(s.tokens); grow > 0 {
		s.tokens = append(s.tokens, make([]*token, grow)...)
	}
	s.tokens[id] = t
	return t
}

// IsGeneric reports whether n is an unnamed value or a met channel.
func IsGeneric(u *calculus.Universe, n calculus.Name) bool {
	return u.Visible(n) && u.Info(n).Class != calculus.Free
}

// counted returns molecules as tokens, without the permanent ones, which a process has once.
func (s *system) counted(m multiset.Multiset) []Token {
	tokens := make([]Token, 0, len(m))
	for _, e := range m {
		if !s.token(e.ID).permanent {
			tokens = append(tokens, Token{ID: e.ID, Count: e.Count})
		}
	}
	return tokens
}

func (s *system) number(r *calculus.Rule) Move {
	m, ok := s.numbers[r]
	if !ok {
		m = s.add(rule{name: r.Move, action: r.Action}, r.Needs[0].ID)
		s.numbers[r] = m
	}
	return m
}

func (s *system) add(r rule, needs ...int32) Move {
	r.needs = slices.DeleteFunc(needs, func(id int32) bool { return int(id) < len(s.tokens) && s.tokens[id] != nil && s.tokens[id].permanent })
	s.rules = append(s.rules, r)
	return Move(len(s.rules) - 1)
}

func (s *system) raw(m Move) []Token {
	if name := s.rules[m].name; s.rules[m].raw == nil {
		if name.Kind == calculus.Between {
			s.u.Meet(name.Sender, name.Receiver)
		}
		raw := s.counted(s.u.Rule(name).Put)
		s.rules[m].raw = raw
	}
	return s.rules[m].raw
}

func (s *system) meet(sender, receiver port) Move {
	key := [2]calculus.Site{sender.Site, receiver.Site}
	m, ok := s.meetings[key]
	if !ok {
		m = s.add(rule{name: calculus.Move{Kind: calculus.Between, Sender: key[0], Receiver: key[1]}}, sender.Molecule, receiver.Molecule)
		s.meetings[key] = m
	}
	return m
}
