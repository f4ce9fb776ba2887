package account

import (
	"context"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

// A contextAccount puts a proof up to context into the terms of the model.
type contextAccount struct {
	*StateQuoter
	after func(multiset.Multiset, *calculus.Rule) multiset.Multiset
	// terms has those that are spelt already, since most targets recur.
	terms map[string]model.Term
	// room counts down the atoms that may still be spelt out.
	room int
	// These say which means the proof has used.
	expands, unshares, sweeps, permanent, open bool
}

func contextProof(ctx context.Context, g *certificate.Goal, cert *certificate.Bisimulation) (Method, *Proof) {
	a := &contextAccount{StateQuoter: NewStateQuoter(g.U, nil), terms: map[string]model.Term{}, room: spelling}
	frame := certificate.PlainFrame(g, cert.Unshared)
	a.unshares = !frame.Start.Equal(g.Start())
	a.after = func(p multiset.Multiset, r *calculus.Rule) multiset.Multiset {
		a.unshares = a.unshares || cert.Unshared && !g.U.Unshare(r.Put).Equal(r.Put)
		return frame.After(p, r)
	}
	proof := &Proof{Start: a.closure(cert.Start)}
	for _, base := range cert.Bases {
		pair := base.Pair
		p := Pair{Left: a.term(pair[0]), Right: a.term(pair[1])}
		if lemma := base.Lemma; lemma != nil {
			p.Lemma = newDerivationAccount(ctx).premise(g.Subgoal(pair), lemma)
		} else {
			a.cases(&p, cert.Challenges(frame, base), base.Answers)
		}
		for _, e := range pair[0].Plus(pair[1]) {
			m := g.U.Molecule(e.ID)
			a.open, a.permanent = a.open || m.Opaque, a.permanent || m.Opaque && m.Permanent()
		}
		proof.Relation = append(proof.Relation, p)
	}
	start := g.Start()
	if len(cert.Bases) == 0 && start[0].Equal(start[1]) {
		return NormalForm, proof
	}
	for _, note := range []struct {
		applies bool
		text    string
	}{
		{g.Relation == certificate.Simulation, "The right side may have more than it needs, since it can leave the rest idle."},
		{a.unshares, "By the replication theorem, each client that only sends to a private server gets a copy of its own."},
		{a.permanent, "A ∏ of repeating receivers that both sides have answers for itself."},
		{a.sweeps, "A silent move that changes a ∏ stands for one run of silent moves for each item of the list."},
		{a.room < 0, tooLong},
	} {
		if note.applies {
			proof.Notes = append(proof.Notes, note.text)
		}
	}
	switch {
	case len(cert.Bases) == 0 && !a.expands:
		proof.Notes = append(proof.Notes, "By the structural laws, nothing remains to show.")
		return Simplification, proof
	case a.open:
		return OpenTerms, proof
	case a.expands:
		return UpToExpansion, proof
	default:
		return UpToContext, proof
	}
}

func (a *contextAccount) term(p multiset.Multiset) model.Term {
	key := p.Key()
	if a.terms[key] == nil {
		a.terms[key] = a.Term(p)
	}
	return a.terms[key]
}

func (a *contextAccount) closure(s certificate.Sum) Closure {
	c := Closure{Context: a.term(s.Context), Inert: len(s.Inert[0]) + len(s.Inert[1])}
	for _, in := range s.Bases {
		c.Pairs = append(c.Pairs, in.Index)
	}
	a.expands = a.expands || c.Inert > 0
	return c
}

func (a *contextAccount) cases(p *Pair, challenges []certificate.Challenge, replies []certificate.Response) {
	for i, challenge := range challenges {
		pair, side, reply := challenge.At.Pair, challenge.Side, replies[i]
		if a.room -= (2 + len(reply.Steps)) * (a.U.Atoms(pair[0]) + a.U.Atoms(pair[1])); a.room < 0 {
			a.expands = a.expands || len(reply.Sum.Inert[0])+len(reply.Sum.Inert[1]) > 0
			continue
		}
		c := Case{Side: Sides[side], Answer: a.answer(pair[1-side], reply), Closure: a.closure(reply.Sum)}
		if challenge.Rule == nil {
			p.Unknown = append(p.Unknown, c)
			continue
		}
		c.Challenge = a.Move(challenge.Rule, a.term(a.after(pair[side], challenge.Rule)))
		p.Cases = append(p.Cases, c)
	}
}

func (a *contextAccount) answer(at multiset.Multiset, reply certificate.Response) (moves []Move) {
	for _, move := range reply.Steps {
		step := a.U.Rule(move)
		at = a.after(at, step)
		moves = append(moves, a.Move(step, a.term(at)))
	}
	for _, sweep := range reply.Sweeps {
		at, a.sweeps = a.U.Compose(at.Minus(sweep.From), sweep.To), true
		moves = append(moves, Move{Target: a.term(at)})
	}
	return moves
}
