package upto

import (
	"cmp"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A candidate is an answer whose targets are a context, known pairs and a residue.
type candidate struct {
	answer  path
	inert   certificate.Settling
	context multiset.Multiset
	uses    []*node
	residue certificate.Pair
	// rank orders the candidates, and grows with the size of the residue.
	rank int
}

// The ranks of the candidates that leave no residue, and the least of the others.
const (
	needsNothing = iota
	needsKnownPair
	needsNewPair
)

// ranked returns a copy of some candidates, best first. They are large, so it sorts their positions.
func ranked(found []candidate) []candidate {
	order := make([]int, len(found))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(found[i].rank, found[j].rank) })
	best := make([]candidate, len(found))
	for i, from := range order {
		best[i] = found[from]
	}
	return best
}

// oblige gives o its candidates, for the target of its move and the answers to it.
func (s *search) oblige(o *obligation, target multiset.Multiset, answers []path) {
	s.found = s.found[:0]
	for _, answer := range answers {
		before := len(s.found)
		s.found = s.candidates(s.found, certificate.With(o.side, target, answer.end), answer, o.owner)
		s.found = append(s.found, s.swept(o, target, answer)...)
		if o.challenge == nil {
			s.found = s.found[:before+len(slices.DeleteFunc(s.found[before:], func(c candidate) bool { return slices.Contains(c.uses, o.owner) }))]
		}
		// An answer that needs no new pair is as good as any.
		if slices.ContainsFunc(s.found[before:], func(c candidate) bool { return c.rank == needsNothing }) {
			break
		}
	}
	o.candidates = ranked(s.found)
	o.owner.obligations[o.side] = append(o.owner.obligations[o.side], o)
	s.advance(o)
}

// candidates appends the ways to bring targets into the closure.
func (s *search) candidates(found []candidate, targets certificate.Pair, answer path, from *node) []candidate {
	before := len(found)
	found = s.splits(found, targets, from)
	if left, right := s.settle(targets[0]), s.settle(targets[1]); len(left.steps)+len(right.steps) > 0 {
		plain, inert := len(found), certificate.Settling{calculus.MovesOf(left.steps), calculus.MovesOf(right.steps)}
		found = s.splits(found, certificate.Pair{left.end, right.end}, from)
		for i := plain; i < len(found); i++ {
			found[i].inert = inert
		}
	}
	for i := before; i < len(found); i++ {
		found[i].answer = answer
	}
	return found
}

// strippings say which of the common molecules become context. Those that stay may help with later answers.
var strippings = []func(*calculus.Molecule) bool{
	func(*calculus.Molecule) bool { return true },
	func(m *calculus.Molecule) bool { return !m.Server },
	func(m *calculus.Molecule) bool { return m.Opaque || isPacket(m) },
	func(m *calculus.Molecule) bool { return m.Opaque },
	func(m *calculus.Molecule) bool { return !m.Permanent() },
}

func isPacket(m *calculus.Molecule) bool {
	return len(m.Atoms) == 1 && m.Atoms[0].Shape.Kind == calculus.Sender
}

// splits appends the ways to split targets into a context and pairs.
func (s *search) splits(found []candidate, targets certificate.Pair, from *node) []candidate {
	if s.yields(targets[0], targets[1]) {
		return append(found, candidate{context: targets[0]})
	}
	s.Work += 2 + len(s.early)/2
	for _, n := range s.early {
		if context, ok := s.contextOf(targets, n.pair); ok {
			// Of the known pairs only the one that moves is certain to be needed anyway.
			c := candidate{context: context, uses: []*node{n}, rank: needsKnownPair}
			if n == from {
				c.rank = needsNothing
			}
			found = append(found, c)
		}
	}
	add := func(uses []*node, pair certificate.Pair, context multiset.Multiset) {
		c := candidate{context: context, uses: uses, residue: certificate.Pair{pair[0].Minus(context), pair[1].Minus(context)}}
		c.rank = needsNewPair + s.u.Atoms(c.residue[0]) + s.u.Atoms(c.residue[1])
		found = append(found, c)
	}
	common := targets[0].Meet(targets[1])
	contexts := make([]multiset.Multiset, 0, 8)
	for _, strip := range strippings {
		context := common.Filter(func(id int32) bool { return strip(s.u.Molecule(id)) })
		if !slices.ContainsFunc(contexts, context.Equal) {
			contexts = append(contexts, context)
			add(nil, targets, context)
		}
	}
	// A server that has started a session is itself in parallel with that session.
	if from != nil && targets[0].Contains(from.pair[0]) && targets[1].Contains(from.pair[1]) {
		rest := certificate.Pair{targets[0].Minus(from.pair[0]), targets[1].Minus(from.pair[1])}
		add([]*node{from}, rest, rest[0].Meet(rest[1]))
	}
	return found
}

// yields reports whether the closure may take a right target for p. A side that only simulates may have more.
func (s *search) yields(p, target multiset.Multiset) bool {
	return p.Equal(target) || s.goal.Relation == certificate.Simulation && target.Contains(p)
}

// contextOf finds the context that makes targets of pair. It may repeat a server of the pair.
func (s *search) contextOf(targets, pair certificate.Pair) (multiset.Multiset, bool) {
	if !targets[0].Contains(pair[0]) || !targets[1].Contains(pair[1]) {
		return nil, false
	}
	context := targets[0].Minus(pair[0])
	if s.goal.Relation != certificate.Simulation {
		context = context.Join(targets[1].Minus(pair[1]))
	}
	return context, s.u.Compose(context, pair[0]).Equal(targets[0]) && s.yields(s.u.Compose(context, pair[1]), targets[1])
}
