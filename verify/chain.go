package verify

import "thornx/model"

// inChain checks the step under the types of its chain.
//
// It is first checked at its own simplest types, since a proof for opaque values is one for any
// data in their place. A witness is not: it may need three values where the chain has just a bool.
func (c *checker) inChain(chain *model.Claim) (finding, error) {
	alone, err := c.forAllPredicates()
	if err != nil || alone.Witness == nil {
		return alone, err
	}
	typed, err := c.family.Within(chain)
	if err != nil || typed == c.family {
		return alone, err
	}
	c.family, c.step.Chain, c.tally = typed, chain, &tally{}
	return c.forAllPredicates()
}
