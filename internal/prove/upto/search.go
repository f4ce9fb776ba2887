package upto

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// Limits bound a search for a relation, and say what it may use.
type Limits struct {
	// Work is about the number of moves computed.
	Work int
	// Silent is the number of states tried on each run of silent moves.
	Silent int
	// Inert is the number of inert moves by which a target may be rewritten.
	Inert int
	// Copies, unless 0, ends a run of silent moves once it has made more copies of one molecule than that.
	Copies int
	// Open admits pairs in which a variable is active.
	Open bool
	// Whole keeps the permanent receivers of the claimed pair in the relation, for a caller that has tried without.
	Whole bool
	// Unshare gives each client of a private server a copy of its own.
	Unshare bool
	// Lemma, unless nil, may prove a pair whose variables are active on both sides.
	Lemma func(certificate.Pair) certificate.Certificate
}

// Search searches for a bisimulation or simulation up to bisimilarity and context.
// It is the local greatest-fixed-point algorithm of Liu and Smolka (ICALP 1998): a pair
// is assumed good until one of its moves runs out of candidate answers, and then those
// that relied on it try their next.
func Search(g *certificate.Goal, limits Limits) prove.Attempt {
	if g.Compositional() != nil {
		return prove.Attempt{}
	}
	s := &search{mover: newMover(g, limits), nodes: map[[2]string]*node{}}
	root := s.frame.Start
	start := &obligation{candidates: ranked(s.candidates(nil, root, path{}, nil))}
	if claimed := g.Start(); claimed[0].Equal(claimed[1]) {
		// The caller wants the moves spelt out, though the normal form settles it.
		start.candidates = []candidate{{residue: root}}
	}
	if limits.Whole {
		start.candidates = slices.DeleteFunc(start.candidates, func(c candidate) bool {
			return c.rank > needsNothing && slices.ContainsFunc(c.context, func(e multiset.Entry) bool { return g.U.Molecule(e.ID).Permanent() })
		})
	}
	s.advance(start)
	var last *node
	for len(s.queue) > 0 && !start.stuck() && !s.Spent() {
		n := s.queue[0]
		if s.queue = s.queue[1:]; s.needed(n) {
			last = n
			s.expand(n)
		} else {
			n.queued = false
		}
	}
	switch {
	case s.Spent():
		return prove.Attempt{Spent: true, Obstacle: s.obstacle(originOf(last))}
	case start.stuck():
		return prove.Attempt{Spent: s.cut, Obstacle: s.obstacle(cause(start))}
	}
	return prove.Attempt{Certificate: s.extract(start)}
}

type search struct {
	*mover
	nodes map[[2]string]*node
	// early has the first few nodes, which are the likeliest to be met again.
	early []*node
	queue []*node
	// found is storage for the candidates of the obligation at hand.
	found []candidate
}

const earlyNodes = 24

// A node is a pair that the search has tried to put into the relation.
type node struct {
	pair        certificate.Pair
	queued      bool
	failed      bool
	lemma       certificate.Certificate
	obligations [2][]*obligation
	dependants  []*obligation
	// origin first asked for the pair, and unanswered made it fail.
	origin, unanswered *obligation
}

// An obligation is a move that needs an answer. It relies on its first candidate.
// With no challenge it is the claimed pair or, if it has an owner, all moves of an open side.
type obligation struct {
	owner      *node
	side       int
	challenge  *calculus.Rule
	candidates []candidate
	// first is the first pair that it asked for.
	first *node
}

func (o *obligation) stuck() bool { return len(o.candidates) == 0 }

// needed reports whether something still relies on n.
func (s *search) needed(n *node) bool {
	return slices.ContainsFunc(n.dependants, func(o *obligation) bool { return o.reliesOn(n) })
}

func (o *obligation) reliesOn(n *node) bool {
	return (o.owner == nil || !o.owner.failed) && !o.stuck() && slices.Contains(o.candidates[0].uses, n)
}

func (s *search) node(pair certificate.Pair, origin *obligation) *node {
	key := [2]string{pair[0].Key(), pair[1].Key()}
	n := s.nodes[key]
	if n == nil {
		n = &node{pair: pair, origin: origin}
		if s.limits.Lemma != nil && pair.Open(s.u, 0) && pair.Open(s.u, 1) {
			n.lemma = s.limits.Lemma(pair)
		}
		n.failed = n.lemma == nil && (!s.answerable(pair) || !s.plausible(pair))
		s.nodes[key] = n
		if !n.failed && len(s.early) < earlyNodes {
			s.early = append(s.early, n)
		}
	}
	return n
}

// answerable reports whether the search has the means to answer all moves of a pair.
func (s *search) answerable(pair certificate.Pair) bool {
	if !s.limits.Open {
		return !opaque(s.u, pair)
	}
	return s.goal.Weak() || !pair.Open(s.u, 0) && !pair.Open(s.u, 1)
}

// advance makes o rely on its first candidate that has not failed.
func (s *search) advance(o *obligation) {
	useless := func(n *node) bool {
		return n.failed || o.owner != nil && o.challenge == nil && n.lemma == nil && n.pair.Open(s.u, o.side)
	}
	for ; !o.stuck() && !s.Spent(); o.candidates = o.candidates[1:] {
		c := &o.candidates[0]
		if len(c.residue[0])+len(c.residue[1]) > 0 {
			n := s.node(c.residue, o)
			if c.uses, c.residue = append(c.uses, n), (certificate.Pair{}); o.first == nil {
				o.first = n
			}
		}
		if slices.ContainsFunc(c.uses, useless) {
			continue
		}
		for _, n := range c.uses {
			if n.dependants = append(n.dependants, o); !n.queued && n.lemma == nil {
				n.queued, s.queue = true, append(s.queue, n)
			}
		}
		return
	}
	o.candidates = nil
	if o.owner != nil {
		s.fail(o.owner, o)
	}
}

func (s *search) fail(n *node, unanswered *obligation) {
	n.failed, n.unanswered = true, unanswered
	s.early = slices.DeleteFunc(s.early, func(m *node) bool { return m == n })
	for _, o := range n.dependants {
		if o.reliesOn(n) {
			s.advance(o)
		}
	}
}

func (s *search) expand(n *node) {
	env := s.u.Knowing(nil, n.pair[0], n.pair[1])
	for _, side := range s.goal.Challengers() {
		p, q := n.pair[side], n.pair[1-side]
		if n.pair.Open(s.u, side) {
			if s.oblige(&obligation{owner: n, side: side}, p, s.closure(q).paths); n.failed {
				return
			}
			continue
		}
		answers := map[calculus.Action][]path{}
		for _, challenge := range s.moves(p, env) {
			if _, ok := answers[challenge.Action]; !ok {
				answers[challenge.Action] = s.answers(q, challenge.Action, env)
			}
			if s.oblige(&obligation{owner: n, side: side, challenge: challenge}, s.after(p, challenge), answers[challenge.Action]); n.failed {
				return
			}
		}
	}
}

// extract collects the pairs on which the start relies.
func (s *search) extract(start *obligation) *certificate.Bisimulation {
	index := map[*node]int{}
	var nodes []*node
	sum := func(c candidate) certificate.Sum {
		sum := certificate.Sum{Context: c.context, Inert: c.inert}
		for _, n := range c.uses {
			if _, ok := index[n]; !ok {
				index[n], nodes = len(nodes), append(nodes, n)
			}
			sum.Bases = append(sum.Bases, certificate.Instance{Index: index[n]})
		}
		return sum
	}
	cert := &certificate.Bisimulation{Unshared: s.limits.Unshare, Start: sum(start.candidates[0])}
	for i := 0; i < len(nodes); i++ {
		base := certificate.Base{Pair: nodes[i].pair, Lemma: nodes[i].lemma}
		for _, o := range slices.Concat(nodes[i].obligations[:]...) {
			c := o.candidates[0]
			base.Answers = append(base.Answers, certificate.Response{Steps: calculus.MovesOf(c.answer.steps), Sweeps: c.answer.sweeps, Sum: sum(c)})
		}
		cert.Bases = append(cert.Bases, base)
	}
	return cert
}
