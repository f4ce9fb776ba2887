package verify

import (
	"errors"
	"fmt"

	"thornx/internal/explore/space"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/sums"
	"thornx/internal/prove/upto"
)

// provers lists the searches for a proof, those with the plainest proofs first.
var provers = []prove.Prover{upto.NormalForm{}, upto.Context{}, sums.Prover{}, upto.Expansion{}}

var errRejected = errors.New("internal error: a certificate was rejected")

// proving returns the stage that tries some provers.
func (c *checker) proving(effort prove.Effort, some ...prove.Prover) stage {
	return func(p *space.Problem) (finding, error) {
		task := prove.Task{Goal: p.Goal, Size: p.Size, Effort: effort, Provers: provers}
		if c.Brief && effort > prove.Quick && p.Size > briefParts {
			return finding{}, nil
		}
		for _, prover := range some {
			if attempt := prover.Prove(c.ctx, task); attempt.Certificate != nil {
				return c.accept(p, attempt.Certificate)
			}
		}
		return finding{}, nil
	}
}

// briefParts is the size past which a brief check makes only quick searches.
const briefParts = 200

// accept is the one way to a proof: through the kernel.
func (c *checker) accept(p *space.Problem, cert certificate.Certificate) (finding, error) {
	if err := certificate.Check(c.ctx, p.Goal, cert); err != nil {
		return finding{}, fmt.Errorf("%w: %w", errRejected, err)
	}
	var f finding
	f.Method, f.Proof = describe(c.ctx, p.Goal, cert)
	return f, nil
}
