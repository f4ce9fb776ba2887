package certificate

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
)

// These serve the searches and the accounts of proofs. No check calls them.

// Proof adds its table to a certificate that was found in u, a universe of the claim's goal.
func (c *Claim) Proof(u *calculus.Universe, cert Certificate) Proof {
	return Proof{cert, u.Table(c.u)}
}

// Implies reports whether processes that are related by r are related by s.
func (r Relation) Implies(s Relation) bool {
	return r == s || r == Strong || r == Weak && s == Simulation
}

// Size returns the number of parts in the goal.
func (g *Goal) Size() (parts int) {
	for _, b := range g.Blocks {
		b.Walk(func(*calculus.Part) { parts++ })
	}
	return parts
}

// Sizes returns the number of parts on each side.
func (g *Goal) Sizes() (left, right int) {
	all := func(*calculus.Part) bool { return true }
	return g.Blocks[0].Count(all), g.Blocks[1].Count(all)
}

// Hypotheses lists what the inductions around g assume, outermost first.
func (g *Goal) Hypotheses() []Pair { return slices.Clone(g.hypotheses) }

// Compares reports whether a condition may compare two values that were received.
func (f *Frame) Compares() bool { return f.compares }

// Image returns the tokens that replace a token of each place, in a quotient that has been checked.
func (claimed Quotient) Image(n *net.Net, relation Relation) []multiset.Multiset {
	q, _ := newQuotient(n, claimed, relation)
	return q.image
}

// Stateless reports whether all receivers repeat and start nothing but packets.
func (g *Goal) Stateless() bool {
	return g.serversOnly(func(_, inner *calculus.Part) bool {
		return inner.Kind == calculus.Sender || inner.Kind == calculus.Match || inner.Kind == calculus.Spread
	})
}
