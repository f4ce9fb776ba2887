package certificate

import (
	"context"
	"errors"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/calculus"
)

// A Claim is a goal that no search can reach: the kernel's boundary. It is never
// changed, so goroutines may share it.
type Claim struct {
	u        *calculus.Universe
	blocks   []calculus.Block
	relation Relation
}

// NewClaim takes a copy of g. Call it before any search has seen g.
func NewClaim(g *Goal) *Claim {
	u, blocks := g.U.Apart(g.U.Budget, g.Blocks)
	u.Budget = budget.New(context.Background())
	return &Claim{u, blocks, g.Relation}
}

// Goal returns a copy of the claim in a new universe, whose budget lasts as long as ctx.
func (c *Claim) Goal(ctx context.Context) *Goal {
	u, blocks := c.u.Apart(budget.New(ctx), c.blocks)
	return &Goal{U: u, Blocks: blocks, Relation: c.relation}
}

// A Certificate is the evidence of one proof method. It is plain data, and only this package has such types.
type Certificate interface {
	check(ctx context.Context, g *Goal) error
}

// A Proof is all that passes from a search to the kernel.
type Proof struct {
	Certificate Certificate
	// Table says what the certificate means by its names and molecules.
	Table calculus.Table
}

// Check returns nil only if p shows the claim to hold. It works in a universe of
// its own, and keeps nothing. Any limit or panic on the way is an error.
func (c *Claim) Check(ctx context.Context, p Proof) (err error) {
	defer budget.Recover(&err)
	g := &Goal{U: c.u.Fork(), Blocks: c.blocks, Relation: c.relation}
	g.U.Budget = budget.New(ctx)
	if err := g.U.Load(p.Table); err != nil {
		return err
	}
	return g.check(ctx, p.Certificate)
}

// mostNested bounds the proofs within proofs, so that a certificate that holds itself is rejected.
const mostNested = 1000

func (g *Goal) check(ctx context.Context, c Certificate) error {
	if c == nil || g.depth > mostNested {
		return errors.New("there is no certificate")
	}
	return c.check(ctx, g)
}
