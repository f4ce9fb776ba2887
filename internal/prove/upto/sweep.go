package upto

import (
	"maps"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// swept lists the candidates that go on from an answer until it has the same compositions
// over list variables as the target. The permanent ones may help, as losers do with a
// multicast. Finding the steps is costly, so the result must need no new pair.
func (s *search) swept(o *obligation, target multiset.Multiset, answer path) []candidate {
	if !s.limits.Open || !s.goal.Weak() || !opaque(s.u, certificate.Pair{answer.end, target}) {
		return nil
	}
	have, permanent := s.compositions(answer.end)
	want, _ := s.compositions(target)
	var starts []multiset.Multiset
	for _, list := range slices.Sorted(maps.Keys(permanent)) {
		if from, to := have[list].Minus(want[list]), want[list].Minus(have[list]); len(from)+len(to) > 0 {
			starts, answer.end = append(starts, answer.end), answer.end.Minus(from).Plus(to)
			answer.sweeps = append(answer.sweeps, certificate.Sweep{From: from.Plus(permanent[list]), To: to.Plus(permanent[list])})
		}
	}
	if starts == nil {
		return nil
	}
	found := s.candidates(nil, certificate.With(o.side, target, answer.end), answer, o.owner)
	found = slices.DeleteFunc(found, func(c candidate) bool { return c.rank >= needsNewPair })
	for i, start := range starts {
		if len(found) == 0 || !s.findSteps(&answer.sweeps[i], start) {
			return nil
		}
	}
	return found
}

func (m *mover) findSteps(sweep *certificate.Sweep, from multiset.Multiset) bool {
	ends, ok := sweep.Ends(m.u, from)
	if !ok {
		return false
	}
	for _, p := range m.closure(ends[0]).paths {
		if p.end.Equal(ends[1]) {
			sweep.Steps = calculus.MovesOf(p.steps)
			return true
		}
	}
	return false
}

// compositions sorts the molecules of p that are a ∏ by their list. Every such list is a key of permanent.
func (m *mover) compositions(p multiset.Multiset) (passing, permanent map[string]multiset.Multiset) {
	passing, permanent = map[string]multiset.Multiset{}, map[string]multiset.Multiset{}
	for _, e := range p {
		molecule := m.u.Molecule(e.ID)
		switch each := molecule.Lone(); {
		case each == nil || each.Kind != calculus.Each:
		case molecule.Permanent():
			permanent[each.Symbol] = append(permanent[each.Symbol], e)
		default:
			passing[each.Symbol], permanent[each.Symbol] = append(passing[each.Symbol], e), slices.Clip(permanent[each.Symbol])
		}
	}
	return passing, permanent
}
