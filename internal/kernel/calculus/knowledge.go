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
	spelt map[string]bool
}

// Knowing returns the environment that knows the given names and those of the processes.
func (u *Universe) Knowing(names []Name, processes ...multiset.Multiset) *Knowledge {
	names = slices.Clone(names)
	for _, p := range processes {
		for _, e := range p {
			names = append(names, u.molecules[e.ID].Constants...)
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
	k := &Knowledge{u, map[int][]Name{}, map[string]bool{}}
	for _, n := range slices.Compact(names) {
		info := u.names[n]
		k.byLevel[info.Level] = append(k.byLevel[info.Level], n)
		if info.Class != Free {
			k.spelt[info.Text] = true
		}
	}
	return k
}

// Known lists the known names of a level.
func (k *Knowledge) Known(level int) []Name { return slices.Clip(k.byLevel[level]) }

// Offers implements [Environment].
func (k *Knowledge) Offers(channel Name) []Name { return k.Inputs(k.u.Carries(channel)) }

// Inputs lists the known names of a level, and then those that stand for all
// others: one channel, or one value of each [Combination].
func (k *Knowledge) Inputs(level int) []Name {
	if level != 0 {
		return append(k.Known(level), k.Fresh(level))
	}
	names, combinations := k.Known(0), len(k.u.combinations)
	for c := range combinations {
		names = append(names, k.unknown(0, c, combinations))
	}
	return names
}

// Meet returns a fresh name, which is known from then on.
func (k *Knowledge) Meet(level int) Name {
	n := k.Fresh(level)
	k.byLevel[level], k.spelt[k.u.Text(n)] = append(k.byLevel[level], n), true
	return n
}

// Fresh implements [Environment].
func (k *Knowledge) Fresh(level int) Name { return k.unknown(level, 0, 1) }

// unknown returns the first generic name that is not known, among those numbered first, first+stride, ….
func (k *Knowledge) unknown(level, first, stride int) Name {
	for number := first; ; number += stride {
		if n := k.u.Generic(number, level); !k.spelt[k.u.Text(n)] {
			return n
		}
	}
}
