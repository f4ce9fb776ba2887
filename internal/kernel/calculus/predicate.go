package calculus

import (
	"iter"
	"slices"
)

// A Combination is the set of predicates that a value satisfies, with one bit for
// each of [Universe.Predicates]. Values that a process does not hold, and that
// have one combination, are alike to it.
type Combination uint8

// MostPredicates is the number of predicates that a combination has room for.
const MostPredicates = 8

// Combinations lists all combinations of so many predicates, from all down to none.
func Combinations(predicates int) []Combination {
	all := make([]Combination, 1<<predicates)
	for i := range all {
		all[i] = Combination(len(all) - 1 - i)
	}
	return all
}

// Cases yields each way to give a combination to so many named values. A claim
// holds for all predicates if it holds in each case, where the observer has values
// of every combination: predicates that leave a combination out only give it less to send.
func Cases(predicates, values int) iter.Seq[[]Combination] {
	return func(yield func([]Combination) bool) {
		if values == 0 {
			yield(nil)
			return
		}
		for rest := range Cases(predicates, values-1) {
			for _, c := range Combinations(predicates) {
				if !yield(append(slices.Clip(rest), c)) {
					return
				}
			}
		}
	}
}

// Interpret names the predicates, and the combinations that the unnamed values
// take in turn. Call it before the first unnamed value is made.
func (u *Universe) Interpret(predicates []string, unnamed []Combination) {
	u.predicates, u.combinations = predicates, unnamed
}

// Predicates lists the predicates that the terms test by.
func (u *Universe) Predicates() []string { return u.predicates }

// Combinations lists those of the unnamed values. With no predicates there is one.
func (u *Universe) Combinations() []Combination { return u.combinations }

// Decide gives a named value its combination, before any term that holds it runs.
// A test of a value that has none stays opaque.
func (u *Universe) Decide(n Name, c Combination) {
	u.names[n].Combination, u.names[n].Decided = c, true
}

// Holds reports whether a value that is decided satisfies a predicate.
func (u *Universe) Holds(predicate string, n Name) bool {
	return u.names[n].Combination>>slices.Index(u.predicates, predicate)&1 == 1
}
