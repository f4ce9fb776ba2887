package space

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

// AnyValue stands for the unnamed values in an equation.
const AnyValue = "*"

func (t Truth) equation() string {
	return fmt.Sprintf("%s %s = %t", t.Predicate, cmp.Or(t.Value, AnyValue), t.Holds)
}

// HasPredicates reports whether the terms test by a predicate.
func (f *Family) HasPredicates() bool { return len(f.sorts.Predicates) > 0 }

func values(sorts *model.Sorts) []string {
	return slices.DeleteFunc(slices.Clone(sorts.Free), func(text string) bool { return sorts.Of[text] != model.Sort{} })
}

// Cases yields the family once for each way in which its predicates may hold of its
// named values. With uniform, each case also has unnamed values of just one
// combination: under any predicates, some combination has infinitely many values.
func (f *Family) Cases(uniform bool) iter.Seq[*Family] {
	return func(yield func(*Family) bool) {
		if !f.HasPredicates() {
			yield(f)
			return
		}
		values := values(f.sorts)
		if uniform {
			values = append(values, "")
		}
		for combinations := range calculus.Cases(len(f.sorts.Predicates), len(values)) {
			given := new(*f)
			given.truths, given.schema = nil, nil
			for i, value := range values {
				for bit, predicate := range f.sorts.Predicates {
					given.truths = append(given.truths, Truth{predicate, value, combinations[i]>>bit&1 == 1})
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
func (f *Family) decided(in Instance) Instance {
	sorts, err := f.sortsUnder(in)
	if err != nil || len(sorts.Predicates) == 0 {
		return in
	}
	in.Truths = slices.Clone(in.Truths)
	decide := func(value string, holds bool) {
		for _, predicate := range sorts.Predicates {
			same := func(t Truth) bool { return t.Predicate == predicate && t.Value == value }
			if !slices.ContainsFunc(f.truths, same) && !slices.ContainsFunc(in.Truths, same) {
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

// interpret tells the universe the truths of the problem's instance.
func (p *Problem) interpret(predicates []string) {
	unnamed := calculus.Combinations(len(predicates))
	named, told := map[string]calculus.Combination{}, map[string]int{}
	for _, t := range p.Instance.Truths {
		bit := calculus.Combination(1) << slices.Index(predicates, t.Predicate)
		if t.Value == "" {
			unnamed = slices.DeleteFunc(unnamed, func(c calculus.Combination) bool { return (c&bit != 0) != t.Holds })
		} else if told[t.Value]++; t.Holds {
			named[t.Value] |= bit
		}
	}
	p.U.Interpret(predicates, unnamed)
	for _, n := range p.Values {
		if text := p.U.Text(n); told[text] == len(predicates) {
			p.U.Decide(n, named[text])
		}
	}
}
