package verify

import "thornx/model"

// inChain checks the step under the types of its chain.
//
// It is first checked at its own simplest types, since a proof for opaque values is one for any
// data in their place. A witness is not: it may need three values where the chain has just a bool. Nor is the
// proof for one instance, which may name such values, or one for two free values that the chain makes lists, which may be equal.
func (c *checker) inChain(chain *model.Claim) (finding, error) {
	alone, err := c.forAllPredicates()
	byInstance := c.step.Relation.IsNegated() && c.family.HasVariables()
	general := alone.Witness == nil && !byInstance
	// Only within data can a list stand where a value can.
	if err != nil || general && !c.family.HasData() {
		return alone, err
	}
	typed, err := c.family.Within(chain)
	if err != nil || typed == c.family || general && len(typed.Lists()) == len(c.family.Lists()) {
		return alone, err
	}
	c.family, c.step.Chain, c.tally = typed, chain, &tally{}
	return c.forAllPredicates()
}
