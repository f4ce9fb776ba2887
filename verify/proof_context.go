package verify

import (
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

func contextProof(u *calculus.Universe, cert *certificate.Context) *Proof {
	s := newStateQuoter(u, nil)
	closure := func(c certificate.Closure) Closure {
		return Closure{Context: s.term(c.Context), Pairs: c.Pairs, Inert: len(c.Inert[0]) + len(c.Inert[1])}
	}
	proof, budget := &Proof{Start: closure(cert.Start)}, spelling
	for i, pair := range cert.Pairs {
		p := Pair{Left: s.term(pair[0]), Right: s.term(pair[1])}
		for side, replies := range cert.Replies[i] {
			for _, reply := range replies {
				if budget -= (2 + len(reply.Steps)) * (u.Atoms(pair[0]) + u.Atoms(pair[1])); budget < 0 {
					proof.Notes = []string{tooLong}
					break
				}
				c := Case{Side: sides[side], Closure: closure(reply.Closure)}
				c.Challenge = s.move(reply.Challenge, s.term(u.After(pair[side], reply.Challenge)))
				at := pair[1-side]
				for _, step := range reply.Steps {
					at = u.After(at, step)
					c.Answer = append(c.Answer, s.move(step, s.term(at)))
				}
				p.Cases = append(p.Cases, c)
			}
		}
		proof.Relation = append(proof.Relation, p)
	}
	return proof
}
