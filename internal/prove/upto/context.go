package upto

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
)

// Limits bound a search for a relation.
type Limits struct {
	// Work is about the number of moves computed.
	Work int
	// Silent is the number of states tried on each run of silent moves.
	Silent int
	// Inert is the number of inert moves by which a target may be rewritten.
	Inert int
}

// Search searches for a bisimulation up to bisimilarity and context.
// It is the local greatest-fixed-point algorithm
// of Liu and Smolka (ICALP 1998): a pair is assumed good until one of its moves
// runs out of candidate answers, and then those that relied on it try their next.
func Search(ctx context.Context, g *certificate.Goal, limits Limits) prove.Attempt {
	s := &search{mover: newMover(ctx, g.U, g.Weak(), limits), nodes: map[[2]string]*node{}}
	s.root = g.Start()
	start := &obligation{candidates: s.candidates(s.root, nil, nil)}
	if s.root[0].Equal(s.root[1]) {
		// The caller wants the moves spelt out, though the normal form settles it.
		start.candidates = []candidate{{residue: s.root}}
	}
	s.advance(start)
	for len(s.queue) > 0 && !start.stuck() {
		if s.Spent() {
			break
		}
		n := s.queue[0]
		if s.queue = s.queue[1:]; s.needed(n) {
			s.expand(n)
		} else {
			n.queued = false
		}
	}
	if start.stuck() || s.Spent() {
		return prove.Attempt{Spent: s.Spent()}
	}
	return prove.Attempt{Certificate: extract(start)}
}

type search struct {
	*mover
	root  certificate.Pair
	nodes map[[2]string]*node
	// early has the first few nodes, which are the likeliest to be met again.
	early []*node
	queue []*node
}

const earlyNodes = 24

// A node is a pair that the search has tried to put into the relation.
type node struct {
	pair        certificate.Pair
	queued      bool
	failed      bool
	obligations [2][]*obligation
	dependants  []*obligation
}

// An obligation is a move that needs an answer. It relies on its first candidate.
type obligation struct {
	owner      *node
	challenge  *calculus.Rule
	candidates []candidate
}

func (o *obligation) stuck() bool { return len(o.candidates) == 0 }

// A candidate is an answer whose targets are a context, known pairs and a residue.
type candidate struct {
	steps   []*calculus.Rule
	inert   [2][]*calculus.Rule
	context multiset.Multiset
	uses    []*node
	residue certificate.Pair
	rank    int
}

// needed reports whether something still relies on n.
func (s *search) needed(n *node) bool {
	return slices.ContainsFunc(n.dependants, func(o *obligation) bool { return o.reliesOn(n) })
}

func (o *obligation) reliesOn(n *node) bool {
	return (o.owner == nil || !o.owner.failed) && !o.stuck() && slices.Contains(o.candidates[0].uses, n)
}

func (s *search) node(pair certificate.Pair) *node {
	key := [2]string{pair[0].Key(), pair[1].Key()}
	n := s.nodes[key]
	if n == nil {
		n = &node{pair: pair, failed: !s.plausible(pair)}
		s.nodes[key] = n
		if !n.failed && len(s.early) < earlyNodes {
			s.early = append(s.early, n)
		}
	}
	return n
}

// advance makes o rely on its first candidate that has not failed.
func (s *search) advance(o *obligation) {
	for ; !o.stuck() && !s.Spent(); o.candidates = o.candidates[1:] {
		c := &o.candidates[0]
		if len(c.residue[0])+len(c.residue[1]) > 0 {
			c.uses, c.residue = append(c.uses, s.node(c.residue)), certificate.Pair{}
		}
		if slices.ContainsFunc(c.uses, func(n *node) bool { return n.failed }) {
			continue
		}
		for _, n := range c.uses {
			if n.dependants = append(n.dependants, o); !n.queued {
				n.queued, s.queue = true, append(s.queue, n)
			}
		}
		return
	}
	o.candidates = nil
	if o.owner != nil {
		s.fail(o.owner)
	}
}

func (s *search) fail(n *node) {
	n.failed = true
	s.early = slices.DeleteFunc(s.early, func(m *node) bool { return m == n })
	for _, o := range n.dependants {
		if o.reliesOn(n) {
			s.advance(o)
		}
	}
}

func (s *search) expand(n *node) {
	env := s.u.Knowing(nil, n.pair[0], n.pair[1])
	for side, p := range n.pair {
		answers := map[calculus.Action][]path{}
		for _, challenge := range s.moves(p, env) {
			if _, ok := answers[challenge.Action]; !ok {
				answers[challenge.Action] = s.answers(n.pair[1-side], challenge.Action, env)
			}
			o := &obligation{owner: n, challenge: challenge}
			target := s.u.After(p, challenge)
			for _, answer := range answers[challenge.Action] {
				found := s.candidates(certificate.With(side, target, answer.end), answer.steps, n)
				// An answer that needs no new pair is as good as any.
				if o.candidates = append(o.candidates, found...); len(found) > 0 && found[0].rank == 0 {
					break
				}
			}
			slices.SortStableFunc(o.candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
			n.obligations[side] = append(n.obligations[side], o)
			if s.advance(o); n.failed {
				return
			}
		}
	}
}

// candidates lists the ways to bring targets into the closure, best first.
func (s *search) candidates(targets certificate.Pair, steps []*calculus.Rule, from *node) []candidate {
	found := s.splits(targets, steps, from)
	if left, right := s.settle(targets[0]), s.settle(targets[1]); len(left.steps)+len(right.steps) > 0 {
		for _, c := range s.splits(certificate.Pair{left.end, right.end}, steps, from) {
			c.inert = [2][]*calculus.Rule{left.steps, right.steps}
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	return found
}

// splits lists the ways to split targets into a context and pairs.
func (s *search) splits(targets certificate.Pair, steps []*calculus.Rule, from *node) []candidate {
	if targets[0].Equal(targets[1]) {
		return []candidate{{steps: steps, context: targets[0]}}
	}
	s.Work += 2 + len(s.early)/2
	var found []candidate
	for _, n := range s.early {
		if context, ok := s.contextOf(targets, n.pair); ok {
			// Of the known pairs only the one that moves is certain to be needed anyway.
			c := candidate{steps: steps, context: context, uses: []*node{n}, rank: 1}
			if n == from {
				c.rank = 0
			}
			found = append(found, c)
		}
	}
	add := func(uses []*node, pair certificate.Pair, context multiset.Multiset) {
		c := candidate{steps: steps, context: context, uses: uses, residue: certificate.Pair{pair[0].Minus(context), pair[1].Minus(context)}}
		c.rank = 2 + s.u.Atoms(c.residue[0]) + s.u.Atoms(c.residue[1])
		found = append(found, c)
	}
	common := targets[0].Meet(targets[1])
	var last multiset.Multiset
	for i, strip := range []func(*calculus.Molecule) bool{
		func(*calculus.Molecule) bool { return true },
		func(m *calculus.Molecule) bool { return !m.Server },
		func(m *calculus.Molecule) bool {
			return m.Opaque || len(m.Atoms) == 1 && m.Atoms[0].Shape.Kind == calculus.Sender
		},
		func(m *calculus.Molecule) bool { return m.Opaque },
	} {
		context := common.Filter(func(id int32) bool { return strip(s.u.Molecule(id)) })
		if i == 0 || !context.Equal(last) {
			add(nil, targets, context)
		}
		last = context
	}
	// A server that has started a session is itself in parallel with that session.
	if from != nil && targets[0].Contains(from.pair[0]) && targets[1].Contains(from.pair[1]) {
		rest := certificate.Pair{targets[0].Minus(from.pair[0]), targets[1].Minus(from.pair[1])}
		add([]*node{from}, rest, rest[0].Meet(rest[1]))
	}
	return found
}

// contextOf finds the context that makes targets of pair. It may repeat a server of the pair.
func (s *search) contextOf(targets, pair certificate.Pair) (multiset.Multiset, bool) {
	if !targets[0].Contains(pair[0]) || !targets[1].Contains(pair[1]) {
		return nil, false
	}
	context := targets[0].Minus(pair[0]).Join(targets[1].Minus(pair[1]))
	return context, s.u.Compose(context, pair[0]).Equal(targets[0]) && s.u.Compose(context, pair[1]).Equal(targets[1])
}

// extract collects the pairs on which the start relies.
func extract(start *obligation) *certificate.Context {
	index := map[*node]int{}
	var nodes []*node
	closure := func(o *obligation) certificate.Closure {
		c := certificate.Closure{Context: o.candidates[0].context, Inert: o.candidates[0].inert}
		for _, n := range o.candidates[0].uses {
			if _, ok := index[n]; !ok {
				index[n], nodes = len(nodes), append(nodes, n)
			}
			c.Pairs = append(c.Pairs, index[n])
		}
		return c
	}
	cert := &certificate.Context{Start: closure(start)}
	for i := 0; i < len(nodes); i++ {
		var replies [2][]certificate.Reply
		for side, obligations := range nodes[i].obligations {
			for _, o := range obligations {
				replies[side] = append(replies[side], certificate.Reply{Challenge: o.challenge, Steps: o.candidates[0].steps, Closure: closure(o)})
			}
		}
		cert.Pairs, cert.Replies = append(cert.Pairs, nodes[i].pair), append(cert.Replies, replies)
	}
	return cert
}
