package instance

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A Truth says whether a predicate holds of a value or, if Value is empty, of
// every value that the terms do not name.
type Truth struct {
	Predicate, Value string
	Holds            bool
}

// anyValue stands for the unnamed values in an equation.
const anyValue = "*"

func (t Truth) equation() string {
	return fmt.Sprintf("%s %s = %t", t.Predicate, cmp.Or(t.Value, anyValue), t.Holds)
}

// HasPredicates reports whether the terms test by a predicate.
func (s *Schema) HasPredicates() bool { return len(s.Sorts.Predicates) > 0 }

func values(sorts *model.Sorts) []string {
	return slices.DeleteFunc(slices.Clone(sorts.Free), func(text string) bool { return sorts.Of[text] != model.Sort{} })
}

// Cases yields the schema once for each way in which its predicates may hold of its
// named values. With uniform, each case also has unnamed values of just one
// combination: under any predicates, some combination has infinitely many values.
func (s *Schema) Cases(uniform bool) iter.Seq[*Schema] {
	return func(yield func(*Schema) bool) {
		if !s.HasPredicates() {
			yield(s)
			return
		}
		values := values(s.Sorts)
		if uniform {
			values = append(values, "")
		}
		for combinations := range calculus.Cases(len(s.Sorts.Predicates), len(values)) {
			given := &Schema{Model: s.Model, Terms: s.Terms, Sorts: s.Sorts}
			for i, value := range values {
				for bit, predicate := range s.Sorts.Predicates {
					given.Truths = append(given.Truths, Truth{predicate, value, combinations[i]>>bit&1 == 1})
				}
			}
			if !yield(given) {
				return
			}
		}
	}
}

// decided adds a truth for each value that lacks one. Predicates hold of the
// named values, and of the items of a list in turn.
func (s *Schema) decided(in Instance) Instance {
	sorts, err := s.SortsUnder(in)
	if err != nil || len(sorts.Predicates) == 0 {
		return in
	}
	in.Truths = slices.Clone(in.Truths)
	decide := func(value string, holds bool) {
		for _, predicate := range sorts.Predicates {
			same := func(t Truth) bool { return t.Predicate == predicate && t.Value == value }
			if !slices.ContainsFunc(s.Truths, same) && !slices.ContainsFunc(in.Truths, same) {
				in.Truths = append(in.Truths, Truth{predicate, value, holds})
			}
		}
	}
	for _, value := range values(sorts) {
		decide(value, true)
	}
	for _, l := range in.Lists {
		for i, item := range l.Items {
			if sorts.Of[l.Name].Level == 0 {
				decide(item, i%2 == 0)
			}
		}
	}
	return in
}
