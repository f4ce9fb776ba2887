package control

import (
	"slices"

	"thornx/internal/kernel/certificate"
)

// guards lists a period and all that answers have put in its place. It is empty for nil.
func (s *searcher) guards(first *pattern) (all []*pattern) {
	if first != nil {
		all = append(all, first)
	}
	for i := 0; i < len(all); i++ {
		for _, heir := range s.heirs[all[i]] {
			if !slices.Contains(all, heir) {
				all = append(all, heir)
			}
		}
	}
	return all
}

// lasts reports whether no answer so far has used up p, or what took its place.
func (s *searcher) lasts(p *pattern) bool {
	return !slices.ContainsFunc(s.guards(p), func(q *pattern) bool { return s.transient[q] })
}

// keepsGuards notes what an answer makes of the periods of a position. It reports
// whether the guards of this round are still all that they can become.
func (r *round) keepsGuards(at certificate.Position, sum certificate.Sum) bool {
	kept := true
	for _, in := range at.Periods {
		p := r.periods[in.Index]
		var heirs []*pattern
		for _, after := range sum.Periods {
			if q := r.periods[after.Index]; q.guard == nil && slices.Equal(after.Names, in.Names) && slices.Equal(q.own.parameters, p.own.parameters) {
				heirs = append(heirs, q.own)
			}
		}
		switch known := r.guards(p.own); {
		case p.guard != nil || slices.ContainsFunc(heirs, func(heir *pattern) bool { return slices.Contains(known, heir) }):
			continue
		case len(heirs) == 0:
			r.transient[p.own] = true
		default:
			r.heirs[p.own] = append(r.heirs[p.own], heirs[0])
		}
		kept = kept && !slices.ContainsFunc(r.cert.Periods, func(q certificate.Period) bool { return slices.Contains(q.Guards, in.Index) })
	}
	return kept
}
