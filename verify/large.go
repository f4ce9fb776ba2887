package verify

import (
	"cmp"

	"thornx/internal/explore/space"
	"thornx/model"
)

// large tries the one method that copies nothing of the terms, on a step that
// is too large for any other. Unless that proves it, it returns tooLarge.
func (c *checker) large(chain *model.Claim, tooLarge error) (first finding, err error) {
	if c.Brief || c.Engine != nil || c.step.Relation.IsNegated() || c.step.Relation.IsProperty() {
		return first, tooLarge
	}
	if c.family, err = space.LargeFamily(c.budget, c.model, c.step); err != nil {
		return first, err
	} else if typed, err := c.family.Within(chain); err != nil || typed.HasVariables() {
		return first, cmp.Or(err, tooLarge)
	}
	var cases []Instance
	for given := range c.family.Cases(false) {
		f, _, err := c.summed(given.Schema())
		switch {
		case err != nil || !f.settled() || len(cases) == mostCases:
			return finding{}, cmp.Or(err, tooLarge)
		case cases == nil:
			first = f
		}
		cases = append(cases, f.Instance)
	}
	if len(cases) > 1 {
		first.Instances = cases
	}
	return first, nil
}
