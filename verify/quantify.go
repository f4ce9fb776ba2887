package verify

import (
	"cmp"
	"fmt"
	"slices"

	"thornx/internal/prove"
	"thornx/model"
)

// mostCases bounds the ways for predicates to hold of named values that are tried.
const mostCases = 1024

// A tally counts the problems of one step. Cases and instances multiply, and a brief
// check has no time limit, so it ends after so many, or after fewer that stay open.
type tally struct{ tried, open int }

const (
	briefProblems     = 300
	briefOpenProblems = 16
)

func (t *tally) add(f finding) {
	t.tried++
	if !f.settled() {
		t.open++
	}
}

// cutShort returns the finding of a brief check that has tried enough.
func (c *checker) cutShort() (f finding, ok bool) {
	f.Method, f.Reason, f.doubtful = Exploration, "there are too many instances and cases for a brief check", true
	return f, c.Brief && (c.tally.tried >= briefProblems || c.tally.open >= briefOpenProblems)
}

// forAllPredicates checks the step in each case of its predicates. One case
// refutes it, and only all together prove it.
func (c *checker) forAllPredicates() (finding, error) {
	negated := c.step.Relation.IsNegated()
	var first, open *finding
	var cases []Instance
	var notes []string
	for family := range c.family.Cases(negated && !c.step.Relation.IsProperty()) {
		if f, ok := c.cutShort(); ok {
			return f, nil
		}
		given := *c
		given.family = family
		f, err := given.forAllInstances()
		c.tally.add(f)
		if err != nil || f.settled() && (f.Witness != nil) != negated {
			return f, err
		}
		// An action can never match only if it cannot in any case.
		if cases == nil {
			notes = f.Notes
		}
		notes = slices.DeleteFunc(slices.Clone(notes), func(note string) bool { return !slices.Contains(f.Notes, note) })
		switch {
		case f.settled():
			first = cmp.Or(first, &f)
		case open == nil:
			open = &f
		default:
			open.include(f)
		}
		if cases = append(cases, f.Instance); len(cases) > mostCases {
			f = finding{StepResult: StepResult{Method: Exploration}, doubtful: true}
			f.explain(fmt.Sprintf("the predicates can hold of the named values in more than %d ways; name fewer values", mostCases))
			return f, nil
		} else if open != nil && c.ctx.Err() != nil {
			open.doubtful = open.doubtful || c.family.HasPredicates()
			break
		}
	}
	if open != nil {
		open.Notes = notes
		return c.refuteUniformly(*open)
	}
	if first.Notes = notes; len(cases) > 1 {
		first.Instances = cases
	}
	return *first, nil
}

// refuteUniformly tries an open property under predicates that treat all unnamed values alike.
// A formula that asks for some value of a kind fails only where there is none.
func (c *checker) refuteUniformly(open finding) (finding, error) {
	if c.step.Relation != model.Satisfies || !c.family.HasPredicates() || len(open.Limits) > 0 {
		return open, nil
	}
	given, tried := *c, 0
	for given.family = range c.family.Cases(true) {
		if _, short := c.cutShort(); short || c.ctx.Err() != nil || tried == mostCases {
			break
		}
		f, err := given.forAllInstances()
		if err != nil || f.Witness != nil {
			return f, err
		}
		c.tally.add(f)
		tried++
	}
	return open, nil
}

func (c *checker) forAllInstances() (finding, error) {
	switch {
	case !c.family.HasVariables():
		return c.compare(c.family.Schema(), fully)
	case c.step.Relation.IsNegated():
		return c.differInAllInstances()
	}
	return c.agreeInAllInstances()
}

// tryInstances compares the sides in some instances, until one has the evidence
// that refutes the step. It also returns the instances that stay open, and sums up their findings.
func (c *checker) tryInstances(instances []Assignment, extent extent) (f finding, open []Assignment, err error) {
	all := finding{StepResult: StepResult{Method: Exploration, Depth: c.Depth}}
	for _, instance := range instances {
		if f, ok := c.cutShort(); ok {
			open = append(open, instance)
			all.include(f)
			continue
		}
		p, err := c.family.Problem(instance)
		if err != nil {
			return finding{}, nil, err
		}
		f, err := c.compare(p, extent)
		c.tally.add(f)
		if err != nil || f.settled() && (f.Witness != nil) != c.step.Relation.IsNegated() {
			return f, nil, err
		}
		if !f.settled() {
			open = append(open, instance)
			all.include(f)
		}
	}
	return all, open, nil
}

func equations(instances []Assignment) []Instance {
	all := make([]Instance, len(instances))
	for i, instance := range instances {
		all[i] = instance.Equations()
	}
	return all
}

// agreeInAllInstances seeks a proof in which the variables are opaque, or else
// an instance with a witness.
func (c *checker) agreeInAllInstances() (finding, error) {
	schema := c.newComparison(c.family.Schema())
	var all finding
	var instances, open []Assignment
	try := func(extent extent) stage {
		return func() (f finding, err error) {
			// Most true claims are proved before any instance is needed.
			if instances == nil {
				instances = c.family.Instances(c.ListLength)
				open = instances
			}
			all, open, err = c.tryInstances(open, extent)
			return all, err
		}
	}
	stages := []stage{
		schema.proving(prove.Quick), schema.deriving(prove.Quick), try(briefly),
		schema.proving(prove.Thorough), schema.deriving(prove.Thorough), try(exploring), schema.provingHarder,
	}
	if c.step.Relation.IsProperty() {
		stages = []stage{schema.modelChecking(glanceWork), try(exploring), schema.modelChecking(briefWork)}
	}
	if c.Engine != nil {
		stages = []stage{try(fully)}
	}
	f, err := c.firstOf(stages...)
	if f.settled() || err != nil {
		return f, err
	}
	all.Method, all.Instances, all.InstancesProved = Exploration, equations(instances), len(open) == 0 && all.Depth > 0
	schema.explainFailure(&all)
	if all.InstancesProved && c.family.HasLists() {
		all.explain("no proof for all lists was found")
		all.Limits = append(all.Limits, ListLimit)
	}
	return all, nil
}

// differInAllInstances seeks an instance with a proof, or else a witness that
// does not depend on the variables.
func (c *checker) differInAllInstances() (finding, error) {
	schema, instances := c.newComparison(c.family.Schema()), c.family.Instances(c.ListLength)
	var all finding
	var open []Assignment
	try := func() (f finding, err error) {
		all, open, err = c.tryInstances(instances, fully)
		return all, err
	}
	stages := []stage{schema.proving(prove.Quick), try, schema.deepen(briefStates)}
	if c.step.Relation.IsProperty() {
		stages = []stage{try, schema.modelChecking(briefWork)}
	}
	f, err := c.firstOf(stages...)
	if f.settled() || err != nil {
		return f, err
	}
	all.Method, all.Instances, all.Depth, all.Values, all.doubtful = Exploration, equations(instances), 0, nil, true
	if len(open) > 0 {
		all.explain("one instance shows no difference", DepthLimit)
	} else if c.ctx.Err() == nil {
		all.explain("the sides differ in each instance tried, but no one witness serves for all; state the claim for an instance")
	}
	return all, nil
}
