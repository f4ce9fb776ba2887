package verify

import (
	"context"
	"fmt"
	"slices"

	"thornx/internal/kernel/certificate"
)

// spelling bounds the moves and packets that a proof spells out. Nobody reads more.
const spelling = 50_000

const tooLong = "The answers to the later pairs are checked like the others, but too many to spell out."

// describe puts a certificate that the kernel has accepted into the terms of the model.
func describe(ctx context.Context, g *certificate.Goal, cert certificate.Certificate) (Method, *Proof) {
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
	case *certificate.Partition:
		return Exhaustion, partitionProof(ctx, g, cert)
	case *certificate.Inclusion:
		return Exhaustion, &Proof{Notes: []string{"The sides are finite. After each trace of the left, some state of the right is left that has followed it."}}
	}
	panic(fmt.Sprintf("no account of a %T", cert))
}

func partitionProof(ctx context.Context, g *certificate.Goal, cert *certificate.Partition) *Proof {
	sizes := fmt.Sprintf("%d states in all", len(cert.Class))
	if space, err := g.StateSpace(ctx, cert.Unnamed, len(cert.Class)); err == nil {
		sizes = fmt.Sprintf("%d and %d states", space.Right, space.States-int(space.Right))
	}
	return &Proof{Notes: []string{fmt.Sprintf(
		"The sides are finite, with %s. They fall into %d classes of bisimilar states, and the two sides start in the same one.",
		sizes, slices.Max(cert.Class)+1)}}
}
