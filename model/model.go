// Package model holds processes of the Þ-calculus (Jeltsch and Díaz, ICE 2023)
// and claims about them: their syntax, types, validation and printing.
package model

import "sync/atomic"

// A Model is the content of one file.
type Model struct {
	Values    []Name
	Variables []Variable
	Processes []*Process
	Claims    []*Claim
	Types     []*TypeDeclaration
	Channels  []*ChannelDeclaration
	Functions []*Function

	places atomic.Value // of *index, which speeds up finding by name
}

// A Variable stands for any process. Only the number of its parameters matters.
type Variable struct {
	Name   Name
	Params []Name
}

// A Process is a definition. Names that are free in its body are the model's
// own: a binder around a call does not capture them.
//
// A definition may lead back to itself. A call of it is then a packet with the
// arguments, sent to a private repeating receiver that runs the body.
type Process struct {
	Name   Name
	Params []Name
	Body   Term
}

// A Function computes a value. Its body names nothing but its parameters,
// declared values and predicates, and each recursive call is on a proper part of
// an argument.
type Function struct {
	Name   Name
	Params []Name
	Body   Expr
}

// A Claim is a chain t₀ R₀ t₁ … tₙ, so it has one relation fewer than terms.
// Most claims have one step.
//
// A claim with a Formula is a property instead. It has one term, and one
// relation, which is [Satisfies] or [NotSatisfies].
type Claim struct {
	Name      Name
	Terms     []Term
	Relations []Relation
	Formula   Formula
	// Chain is nil in a model. In a claim that is a part of another, it is that
	// one, and the terms have the data types that they have there.
	Chain *Claim
}

// A Step relates two terms or, with no Right, a term and a formula.
type Step struct {
	Left     Term
	Relation Relation
	Right    Term
	Formula  Formula
	// Chain, unless nil, is a claim with further terms. It settles the types: see [Claim].
	Chain *Claim
}

// Claim returns the step as a claim without a name.
func (s Step) Claim() *Claim {
	c := &Claim{Terms: []Term{s.Left}, Relations: []Relation{s.Relation}, Formula: s.Formula, Chain: s.Chain}
	if s.Right != nil {
		c.Terms = append(c.Terms, s.Right)
	}
	return c
}

// Steps returns the steps of the chain in order.
func (c *Claim) Steps() []Step {
	if c.Formula != nil {
		return []Step{{Left: c.Terms[0], Relation: c.Relations[0], Formula: c.Formula}}
	}
	steps, chain := make([]Step, len(c.Relations)), c.Chain
	if chain == nil && len(steps) > 1 {
		chain = c
	}
	for i, r := range c.Relations {
		steps[i] = Step{Left: c.Terms[i], Relation: r, Right: c.Terms[i+1], Chain: chain}
	}
	return steps
}

// A Relation is strong or weak bisimilarity, refinement, satisfaction, or the negation of one.
type Relation uint8

// The relations ∼, ≈, ≁, ≉, ⊑, ⋢, ⊨ and ⊭.
const (
	Strong Relation = iota
	Weak
	NotStrong
	NotWeak
	// Refines says that every visible trace of the left side is one of the right.
	Refines
	NotRefines
	// Satisfies says that a formula holds of a term.
	Satisfies
	NotSatisfies
)

// IsWeak reports whether r ignores silent moves, as all but ∼ and ≁ do.
func (r Relation) IsWeak() bool {
	return r == Weak || r == NotWeak || r.IsRefinement() || r.IsProperty()
}

// IsProperty reports whether r is ⊨ or ⊭.
func (r Relation) IsProperty() bool { return r == Satisfies || r == NotSatisfies }

// IsRefinement reports whether r is ⊑ or ⋢.
func (r Relation) IsRefinement() bool { return r == Refines || r == NotRefines }

// IsNegated reports whether r is ≁, ≉, ⋢ or ⊭.
func (r Relation) IsNegated() bool {
	return r == NotStrong || r == NotWeak || r == NotRefines || r == NotSatisfies
}
