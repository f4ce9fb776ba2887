package control

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A decomposition writes a pair as a common context, a base and periods.
type decomposition struct {
	context multiset.Multiset
	base    instance
	periods []summand
	// growths is what the base gets for its own, if it is new.
	growths int
}

type summand struct {
	period
	names []calculus.Name
}

// A splitter decomposes the targets of one move of a base.
type splitter struct {
	*round
	from *base
	// unsuited is a period of that base which ruled out a decomposition, if one did.
	unsuited *period
}

func minus(a, b certificate.Pair) certificate.Pair {
	return certificate.Pair{a[0].Minus(b[0]), a[1].Minus(b[1])}
}

func contains(a, b certificate.Pair) bool { return a[0].Contains(b[0]) && a[1].Contains(b[1]) }

func isEmpty(pair certificate.Pair) bool { return len(pair[0])+len(pair[1]) == 0 }

func always(certificate.Pair) bool { return true }

func (s *searcher) opaque(pair certificate.Pair) bool {
	return slices.ContainsFunc(slices.Concat(pair[:]...), func(e multiset.Entry) bool { return s.frame.U.Molecule(e.ID).Opaque })
}

// viable reports whether nothing speaks against a pair.
func (s *searcher) viable(pair certificate.Pair) bool {
	return s.plausible(pair) && !s.failed[s.patterns.of(pair).pattern]
}

// known decomposes a pair into a base and periods that the relation has.
func (s *splitter) known(pair certificate.Pair) (decomposition, bool) {
	d, rest := s.strip(pair, always)
	d.base = s.patterns.of(rest)
	return d, s.baseOf[d.base.pattern] != nil && s.suits(d)
}

// split decomposes a pair, with new periods or a new base if need be.
func (s *splitter) split(pair certificate.Pair) (decomposition, bool) {
	// Taking out all that fits may take what the base needs.
	for _, leaves := range []func(certificate.Pair) bool{always, s.viable} {
		d, rest := s.strip(pair, leaves)
		if s.opaque(rest) || s.failed[s.patterns.of(minus(pair, certificate.Pair{d.context, d.context})).pattern] {
			break
		}
		if s.swollen(rest[0]) || s.swollen(rest[1]) {
			break
		}
		if s.pools {
			return s.pooled(d, rest)
		}
		d.base = s.patterns.of(rest)
		if s.baseOf[d.base.pattern] == nil && s.accelerate(&d, rest) {
			return d, true
		}
		if d.growths <= mostGrowths && s.viable(rest) && s.suits(d) {
			return d, true
		}
	}
	return decomposition{}, false
}

// suits reports whether the base of d can have the periods of d, and those that took no part in the move.
func (s *splitter) suits(d decomposition) bool {
	if len(s.barred) == 0 {
		return true
	}
	carried := slices.Clone(s.expected[s.from.pattern])
	for _, i := range s.from.Periods {
		carried = append(carried, s.periods[i])
	}
	for _, p := range carried {
		if s.barred[placement{d.base.pattern, p}] {
			s.unsuited = &p
			return false
		}
	}
	return !slices.ContainsFunc(d.periods, func(in summand) bool { return s.barred[placement{d.base.pattern, in.period}] })
}

// strip takes the common packets and variables, and then the known periods, out
// of a pair, as far as that leaves something acceptable.
func (s *splitter) strip(pair certificate.Pair, acceptable func(rest certificate.Pair) bool) (d decomposition, rest certificate.Pair) {
	s.Work += len(pair[0]) + len(pair[1]) + len(s.from.Periods)
	d.context = pair[0].Meet(pair[1]).Filter(func(id int32) bool {
		m := s.frame.U.Molecule(id)
		return (m.Opaque || len(m.Atoms) == 1 && m.Atoms[0].Shape.Kind == calculus.Sender) && !slices.ContainsFunc(m.Constants, s.frame.Hides)
	})
	rest = minus(pair, certificate.Pair{d.context, d.context})
	take := func(p period, names []calculus.Name) bool {
		part := s.frame.Rename(p.own.pair, p.own.parameters, names)
		if !contains(rest, part) || !acceptable(minus(rest, part)) {
			return false
		}
		rest, d.periods = minus(rest, part), append(d.periods, summand{p, names})
		return true
	}
	for _, p := range s.inOrder() {
		for more := true; more; {
			if p.guard != nil {
				more = slices.ContainsFunc(d.periods, func(g summand) bool {
					return g.guard == nil && slices.Contains(s.guards(p.guard), g.own) && take(p, g.names)
				})
			} else {
				more = s.patterns.embed(p.own, rest, func(names []calculus.Name) bool { return take(p, names) })
			}
		}
	}
	return d, rest
}

// inOrder lists the periods of the base that moves: those that are harder to fit first, and the guarded last.
func (s *splitter) inOrder() []period {
	if len(s.from.ordered) != len(s.from.Periods) {
		rank := func(p period) int {
			if p.guard != nil {
				return 0
			}
			return 1 + p.own.pair[0].Size()*p.own.pair[1].Size()
		}
		s.from.ordered = nil
		for _, i := range s.from.Periods {
			s.from.ordered = append(s.from.ordered, s.periods[i])
		}
		slices.SortStableFunc(s.from.ordered, func(p, q period) int { return rank(q) - rank(p) })
	}
	return s.from.ordered
}

// mostGrowths is the number of growths past which a new base is refused.
const mostGrowths = 2

// basesPerWork is how many bases can be tried for one unit of work. A counter makes the way to a base long.
const basesPerWork = 16

// accelerate looks for a base on the way here that rest covers, and makes periods
// of what is over. If that fails, that counts as a growth.
func (s *splitter) accelerate(d *decomposition, rest certificate.Pair) bool {
	d.growths = s.from.growths
	covers := func(b *base) bool {
		return s.patterns.embed(b.pattern, rest, func(names []calculus.Name) bool { return s.cover(d, rest, instance{b.pattern, names}) })
	}
	for on, depth := s.from, 1; on != nil; on, depth = on.parent, depth+1 {
		if depth%basesPerWork == 0 {
			s.Work++
		}
		// What is left of a base once its periods are taken out is as good as that base.
		if covers(on) || slices.ContainsFunc(on.successors, func(b *base) bool { return b != on && contains(on.pair, b.pair) && covers(b) }) {
			return true
		}
	}
	return false
}

func (s *splitter) cover(d *decomposition, rest certificate.Pair, b instance) bool {
	control := s.frame.Rename(b.pair, b.parameters, b.names)
	if !contains(rest, control) {
		return false
	}
	d.growths = s.from.growths + 1
	found := decomposition{context: d.context, base: b, periods: slices.Clip(d.periods)}
	for _, piece := range s.pieces(control, minus(rest, control)) {
		in, ok := s.periodFor(found, control, piece)
		if !ok {
			return false
		}
		found.periods = append(found.periods, in)
	}
	if !s.suits(found) {
		return false
	}
	*d = found
	return true
}

// pieces divides a surplus into pairs of single molecules that hold the same
// parameters, as far as each looks right by itself and both sides have more.
func (s *splitter) pieces(control, surplus certificate.Pair) []certificate.Pair {
	if isEmpty(surplus) {
		return nil
	}
	for _, p := range surplus[0] {
		for _, q := range surplus[1] {
			piece := certificate.Pair{multiset.Of(p.ID), multiset.Of(q.ID)}
			rest := minus(surplus, piece)
			if len(rest[0]) > 0 && len(rest[1]) > 0 && s.imbalance(piece) == 0 &&
				s.viable(s.frame.Compose(control, piece)) && s.viable(s.frame.Compose(control, rest)) {
				return append(s.pieces(control, rest), piece)
			}
		}
	}
	return []certificate.Pair{surplus}
}

// imbalance counts the parameters that only one side holds.
func (s *searcher) imbalance(pair certificate.Pair) int {
	left, right := s.frame.Parameters(certificate.Pair{pair[0]}), s.frame.Parameters(certificate.Pair{pair[1]})
	return 2*len(s.frame.Parameters(pair)) - len(left) - len(right)
}

// periodFor makes a period of a piece. If it looks wrong beside the control
// alone, one of the other periods may be what makes it right.
func (s *splitter) periodFor(d decomposition, control, piece certificate.Pair) (summand, bool) {
	own, beside := s.patterns.of(piece), s.frame.Compose(control, piece)
	if p := (period{own: own.pattern}); !s.barred[placement{d.base.pattern, p}] && s.viable(beside) {
		return summand{p, own.names}, true
	}
	for _, g := range d.periods {
		p := period{own.pattern, g.own}
		if g.guard == nil && s.lasts(g.own) && slices.Equal(g.names, own.names) && slices.Equal(g.own.parameters, own.parameters) &&
			!s.barred[placement{d.base.pattern, p}] && s.viable(s.frame.Compose(beside, s.frame.Rename(g.own.pair, g.own.parameters, g.names))) {
			return summand{p, own.names}, true
		}
	}
	return summand{}, false
}
