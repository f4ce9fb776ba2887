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

// Inputs lists the known names of a level, and then the one that stands for all others.
func (k *Knowledge) Inputs(level int) []Name { return append(k.Known(level), k.Fresh(level)) }

// Fresh implements [Environment].
func (k *Knowledge) Fresh(level int) Name {
	for number := 0; ; number++ {
		if n := k.u.Generic(number, level); !k.spelt[k.u.Text(n)] {
			return n
		}
	}
}
