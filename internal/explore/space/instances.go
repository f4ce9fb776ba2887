package space

import (
	"iter"
	"slices"

	"thornx/internal/explore/instance"
	"thornx/internal/kernel/calculus"
)

// These are the types of package instance that problems speak of.
type (
	Instance = instance.Instance
	List     = instance.List
	Truth    = instance.Truth
)

// Chosen returns the typical problem for an instance that is given as a value or,
// if that is nil, by equations.
func (f *Family) Chosen(in *Instance, equations []string) (*Problem, error) {
	if in != nil {
		return f.Typical(*in)
	}
	read, err := instance.Read(f.Model, equations)
	if err != nil {
		return nil, err
	}
	return f.Typical(read)
}

// Typical returns the problem for an instance, which [instance.Schema.Typical] completes.
func (f *Family) Typical(partial Instance) (*Problem, error) {
	return f.Problem(f.variables.Typical(partial))
}

// Cases yields the family once for each of [instance.Schema.Cases].
func (f *Family) Cases(uniform bool) iter.Seq[*Family] {
	return func(yield func(*Family) bool) {
		for schema := range f.variables.Cases(uniform) {
			given := f
			if schema != f.variables {
				given = &Family{variables: schema, budget: f.budget, relation: f.relation, property: f.property}
			}
			if !yield(given) {
				return
			}
		}
	}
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
