package processtest

import (
	"context"

	"thornx/internal/kernel/certificate"
)

// Check gives the kernel a certificate that was found for g, by a search that is trusted to have left g alone.
func Check(ctx context.Context, g *certificate.Goal, c certificate.Certificate) error {
	claim := certificate.NewClaim(g)
	return claim.Check(ctx, claim.Proof(g.U, c))
}
