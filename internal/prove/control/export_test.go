package control

import (
	"context"
	"slices"

	"thornx/internal/prove"
)

// Pooling searches with an invariant at once. The prover does so only on claims
// that are too large for the reference interpreter.
type Pooling struct{}

func (Pooling) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if s := newSearcher(t, slices.Concat(t.Blocks[0].Private, t.Blocks[1].Private), nil); s != nil {
		s.pools = true
		if cert := s.rounds(quickWork); cert != nil {
			return prove.Attempt{Certificate: cert}
		}
	}
	return prove.Attempt{}
}
