package account

import (
	"context"
	"fmt"

	"thornx/internal/kernel/certificate"
)

// spelling bounds the moves and packets that a proof spells out. Nobody reads more.
const spelling = 50_000

const tooLong = "The answers to the later pairs are checked like the others, but too many to spell out."

// Describe puts a certificate that the kernel has accepted into the terms of the model.
func Describe(ctx context.Context, g *certificate.Goal, cert certificate.Certificate) (Method, *Proof) {
	switch cert := cert.(type) {
	case *certificate.Derivation:
		return newDerivationAccount(ctx).proof(g, cert)
	case *certificate.Sums:
		return UpToSums, sumsProof(g, cert)
	case *certificate.Bisimulation:
		if !cert.Control {
			return contextProof(ctx, g, cert)
		}
		return ControlAndSums, controlProof(g, cert)
	case *certificate.Exhaustion:
		sizes, _ := cert.Sizes(&certificate.Goal{U: g.U.Fork(), Blocks: g.Blocks, Relation: g.Relation}) // The kernel has accepted it.
		return Exhaustion, ExhaustionProof(sizes)
	}
	panic(fmt.Sprintf("no account of a %T", cert))
}
