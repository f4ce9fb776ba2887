package control

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/certificate"
)

// With n credits, workers or tokens that can each be in a few states, there are
// exponentially many bases. Often it matters only that one is left. A search that
// pools them has one base, of the repeating receivers, and makes periods of all else.
// Those that it starts with, and whatever they become, form the invariant.

// pool makes periods of all but the repeating receivers of the claimed pair. It reports whether there are any.
func (r *round) pool(d *decomposition, rest certificate.Pair) bool {
	var servers certificate.Pair
	for side, p := range rest {
		servers[side] = p.Filter(func(id int32) bool { return r.frame.U.Molecule(id).Server })
		for _, id := range p.Minus(servers[side]).Elements() {
			token := r.patterns.of(certificate.With(side, multiset.Of(id), nil))
			d.periods = append(d.periods, summand{period{own: token.pattern}, token.names})
			if !slices.Contains(r.invariant, token.pattern) {
				r.invariant = append(r.invariant, token.pattern)
			}
		}
	}
	d.base = r.patterns.of(servers)
	for _, p := range r.invariant {
		r.cert.Invariant = append(r.cert.Invariant, r.number(period{own: p}))
	}
	return len(d.periods) > 0
}

// pooled makes one period of all that rest has beyond the base.
func (s *splitter) pooled(d decomposition, rest certificate.Pair) (decomposition, bool) {
	d.base = instance{pattern: s.from.pattern}
	if surplus := minus(rest, d.base.pair); !isEmpty(surplus) {
		piece := s.patterns.of(surplus)
		d.periods = append(d.periods, summand{period{own: piece.pattern}, piece.names})
		if s.frame.U.Atoms(surplus[0].Plus(surplus[1])) > s.size {
			return d, false
		}
	}
	return d, len(d.periods) > 0
}

func (r *round) hasInvariant(d decomposition) bool {
	return !r.pools || slices.ContainsFunc(d.periods, func(in summand) bool { return slices.Contains(r.invariant, in.own) })
}

// keepInvariant adds the last period of a sum to the invariant, if the sum has none of it.
func (r *round) keepInvariant(sum certificate.Sum) {
	if r.pools && !slices.ContainsFunc(sum.Periods, func(in certificate.Instance) bool { return slices.Contains(r.cert.Invariant, in.Index) }) {
		heir := sum.Periods[len(sum.Periods)-1].Index
		r.cert.Invariant, r.invariant, r.stale = append(r.cert.Invariant, heir), append(r.invariant, r.periods[heir].own), true
	}
}
