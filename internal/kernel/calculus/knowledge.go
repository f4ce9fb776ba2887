package calculus

import (
	"slices"

	"thornx/internal/base/multiset"
)

// A Knowledge is the environment that knows just some names. It offers those
// of the right sort and one more, which stands for all others: moves are the
// same up to renaming for all names that a process does not hold.
type Knowledge struct {
	u       *Universe
	byLevel map[int][]Name
	// spelt has the generic names by spelling, since f1 may come at any level.
	spelt  map[string]bool
	inputs map[int][]Name
}

// Knowing returns the environment that knows the given plain names and those of the processes.
func (u *Universe) Knowing(names []Name, processes ...multiset.Multiset) *Knowledge {
	names = slices.Clone(names)
	for _, p := range processes {
		for _, e := range p {
			names = append(names, u.Molecule(e.ID).Constants...)
		}
	}
	if len(u.combinations) < 1<<len(u.predicates) {
		// No unnamed value stands for a named one of another combination, and a context may hold that.
		for _, n := range u.free {
			if info := u.names[n]; info.Decided && !slices.Contains(u.combinations, info.Combination) {
				names = append(names, n)
			}
		}
	}
	slices.Sort(names)
	k := &Knowledge{u: u, byLevel: map[int][]Name{}, spelt: map[string]bool{}}
	for _, n := range slices.Compact(names) {
		info := u.names[n]
		k.byLevel[u.Erased(info.Level)] = append(k.byLevel[u.Erased(info.Level)], n)
		if info.Class != Free {
			k.spelt[info.Text] = true
		}
	}
	return k
}

// Known lists the known names that may stand where one of a sort does.
func (k *Knowledge) Known(level int) []Name { return slices.Clip(k.byLevel[k.u.Erased(level)]) }

// Offers implements [Environment].
func (k *Knowledge) Offers(channel Name) []Name { return k.Inputs(k.u.Carries(channel)) }

// Inputs lists the [Universe.Values] of a sort, with known and new leaves in each pattern of equality.
func (k *Knowledge) Inputs(level int) []Name {
	if !Structured(level) {
		return k.Leaves(level, nil)
	}
	if k.inputs == nil {
		k.inputs = map[int][]Name{}
	}
	if k.inputs[level] == nil {
		k.inputs[level] = slices.Clip(k.u.Values(level, k.Leaves))
	}
	return k.inputs[level]
}

// Leaves lists the names of a sort that are known or among the earlier ones, and then those
// that stand for all others: one channel, or one value of each [Combination].
func (k *Knowledge) Leaves(level int, earlier []Name) []Name {
	names, combinations := k.Known(level), len(k.u.combinations)
	for _, n := range earlier {
		if k.u.Erased(k.u.names[n].Level) == k.u.Erased(level) && !slices.Contains(names, n) {
			names = append(names, n)
		}
	}
	if level != 0 {
		return append(names, k.Fresh(level, earlier...))
	}
	for c := range combinations {
		names = append(names, k.unknown(0, c, combinations, earlier))
	}
	return names
}

// Meet returns a fresh name, which is known from then on.
func (k *Knowledge) Meet(level int) Name {
	n := k.Fresh(level)
	k.byLevel[k.u.Erased(level)], k.spelt[k.u.Text(n)], k.inputs = append(k.Known(level), n), true, nil
	return n
}

// Fresh implements [Environment].
func (k *Knowledge) Fresh(level int, taken ...Name) Name { return k.unknown(level, 0, 1, taken) }

// unknown returns the first generic name that is neither known nor taken, among those numbered first, first+stride, ….
func (k *Knowledge) unknown(level, first, stride int, taken []Name) Name {
	for number := first; ; number += stride {
		n := k.u.Generic(number, level)
		if text := k.u.Text(n); !k.spelt[text] && !slices.ContainsFunc(taken, func(m Name) bool { return k.u.Text(m) == text }) {
			return n
		}
	}
}
