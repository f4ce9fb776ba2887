package calculus

import (
	"cmp"
	"slices"

	"thornx/internal/base/budget"
)

// refinementWork bounds the atoms that canonicalOrder visits for one molecule.
const refinementWork = 1 << 18

// canonicalOrder lists the locals of connected atoms in an order that does not
// depend on their numbers, and records each one's place in s.position.
//
// It is colour refinement with individualisation (McKay and Piperno, "Practical
// graph isomorphism, II", 2014) without the backtracking, at O(n log n) a round.
// So it may order two isomorphic molecules differently if they are very regular
// or very large. It never identifies two that are not isomorphic.
func (s *splitter) canonicalOrder(b *budget.Budget, atoms []Atom) []int32 {
	s.members = s.members[:0]
	for _, a := range atoms {
		for _, arg := range a.Args {
			if i := arg.position(); s.colour[i] == 0 {
				s.colour[i] = 1
				s.members = append(s.members, int32(i))
			}
		}
	}
	colours := 1
	for work := 0; colours < len(s.members) && work < refinementWork; work += len(atoms) {
		b.Spend(atomWork * len(atoms))
		refined, tied := s.refine(atoms)
		if refined == colours {
			s.colour[tied] = Mix(s.colour[tied], 1)
			refined++
		}
		colours = refined
	}
	s.sortByColour()
	for place, i := range s.members {
		s.position[i] = int32(place)
	}
	return s.members
}

func (s *splitter) sortByColour() {
	slices.SortStableFunc(s.members, func(i, j int32) int { return cmp.Compare(s.colour[i], s.colour[j]) })
}

// refine colours each local by the atoms that hold it. It returns the number of
// colours and, unless all differ, a local that shares its colour.
func (s *splitter) refine(atoms []Atom) (colours int, tied int32) {
	for _, a := range atoms {
		hash := uint64(a.Shape.ID)
		for _, arg := range a.Args {
			hash = Mix(hash, s.colour[arg.position()])
		}
		for place, arg := range a.Args {
			s.next[arg.position()] += Mix(hash, uint64(place))
		}
	}
	for _, i := range s.members {
		s.colour[i], s.next[i] = Mix(s.colour[i], s.next[i]), 0
	}
	s.sortByColour()
	for k, i := range s.members {
		if k > 0 && s.colour[i] == s.colour[s.members[k-1]] {
			tied = i
		} else {
			colours++
		}
	}
	return colours, tied
}
