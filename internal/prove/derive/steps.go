package derive

import (
	"iter"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// safe returns a rule that takes nothing of use from g, or nil. The search does not go back on it.
func safe(g *certificate.Goal) certificate.Inference {
	if changes(g, g.U.Prune) {
		return certificate.Pruning
	}
	start := g.Start()
	if count := compositions(g.U, start); count > 0 && count != compositions(g.U, certificate.Pair{g.U.Distribute(start[0]), g.U.Distribute(start[1])}) {
		return certificate.Distribution
	}
	variables := start[0].Meet(start[1]).Filter(func(id int32) bool {
		lone := g.U.Molecule(id).Lone()
		return lone != nil && lone.Kind == calculus.Opaque
	})
	if len(variables) > 0 {
		return cancel(start, variables)
	}
	return nil
}

func compositions(u *calculus.Universe, pair certificate.Pair) (count int) {
	for _, e := range pair[0].Plus(pair[1]) {
		for _, a := range u.Molecule(e.ID).Atoms {
			count += int(e.Count) * calculus.Block{Parts: []*calculus.Part{a.Shape.Part}}.Count(isComposition)
		}
	}
	return count
}

func isComposition(p *calculus.Part) bool { return p.Kind == calculus.Each }

// steps yields the rules that are worth trying on g, likeliest first.
func (s *search) steps(g *certificate.Goal, on branch) iter.Seq[*step] {
	type source func(*certificate.Goal, branch) []*step
	only := func(rule certificate.Inference) source {
		return func(_ *certificate.Goal, on branch) []*step { return []*step{on.by(rule)} }
	}
	likely := []source{byHypothesis, cancellations, only(certificate.Prefix{}), sessions, inlining, splits, itemwise, inductions}
	guesses := []source{s.byLemma, byGuess, restrictions, simplifications, only(certificate.Triggering{})}
	return func(yield func(*step) bool) {
		offer := func(sources []source, on branch) bool {
			for _, from := range sources {
				for _, st := range from(g, on) {
					if !yield(st) {
						return false
					}
				}
			}
			return true
		}
		if offer(likely, on) && on.guesses > 0 {
			offer(guesses, on.guess())
		}
	}
}

func changes(g *certificate.Goal, law func(multiset.Multiset) multiset.Multiset) bool {
	start := g.Start()
	return privateAndAtoms(g.U, certificate.Pair{law(start[0]), law(start[1])}) != privateAndAtoms(g.U, start)
}

// A measure tells whether a law has done more than to rename private channels.
type measure struct{ private, atoms int }

func privateAndAtoms(u *calculus.Universe, pair certificate.Pair) (m measure) {
	for _, e := range pair[0].Plus(pair[1]) {
		m.private += int(e.Count) * len(u.Molecule(e.ID).Fresh)
		m.atoms += int(e.Count) * len(u.Molecule(e.ID).Atoms)
	}
	return m
}

// The most atoms for which servers are copied, which may square their number, and the most inert moves in a row.
const (
	mostUnshared = 600
	mostInert    = 400
)

func inlining(g *certificate.Goal, on branch) []*step {
	u, start := g.U, g.Start()
	if !g.Weak() || privateAndAtoms(u, certificate.Pair{u.Inline(start[0]), u.Inline(start[1])}).private == privateAndAtoms(u, start).private {
		return nil
	}
	return []*step{on.by(certificate.Inlining)}
}

// simplifications make the inert moves, or unshare servers if that brings out a common part or a hypothesis.
func simplifications(g *certificate.Goal, on branch) (steps []*step) {
	u, start := g.U, g.Start()
	if g.Weak() {
		if inert := (certificate.Settling{calculus.MovesOf(settle(u, start[0])), calculus.MovesOf(settle(u, start[1]))}); len(inert[0])+len(inert[1]) > 0 {
			steps = append(steps, on.by(inert))
		}
	}
	if privateAndAtoms(u, start).atoms <= mostUnshared && changes(g, u.Unshare) {
		common := u.Unshare(start[0]).Meet(u.Unshare(start[1]))
		if len(g.Hypotheses()) > 0 || !start[0].Meet(start[1]).Contains(common) {
			steps = append(steps, on.by(certificate.Unsharing))
		}
	}
	return steps
}

// settle lists inert moves that leave p with none, or nothing if they do not end.
func settle(u *calculus.Universe, p multiset.Multiset) (moves []*calculus.Rule) {
	const mostWork = 1 << 21
	for work := u.Budget.Work(); len(moves) < mostInert && u.Budget.Work()-work < mostWork; {
		var next *calculus.Rule
		for next = range u.Inert(p) {
			break
		}
		if next == nil {
			return moves
		}
		if slices.Contains(moves, next) && u.After(p, next).Contains(p) {
			break
		}
		moves, p = append(moves, next), u.After(p, next)
	}
	return nil
}

// itemwise applies where the sides differ only in compositions over one list. It keeps all that is common.
func itemwise(g *certificate.Goal, on branch) []*step {
	start := g.Start()
	common := start[0].Meet(start[1])
	for _, e := range start[0].Plus(start[1]).Minus(common).Minus(common) {
		if each := g.U.Molecule(e.ID).Lone(); each != nil && each.Kind == calculus.Each && !slices.Contains(on.lists, each.Symbol) {
			on.lists = append(slices.Clip(on.lists), each.Symbol)
			return []*step{on.by(certificate.Itemwise{List: each.Symbol, Context: common})}
		}
	}
	return nil
}

// mostLists bounds the lists that are tried for an induction on one goal.
const mostLists = 3

// inductions offers one on each list. Any but the first on a list is a guess.
func inductions(g *certificate.Goal, on branch) (steps []*step) {
	var lists []string
	g.Has(func(p *calculus.Part) bool {
		if p.Kind == calculus.Each && !slices.Contains(lists, p.Symbol) {
			lists = append(lists, p.Symbol)
		}
		return false
	})
	for _, list := range lists[:min(len(lists), mostLists)] {
		inner := on
		inner.lists = append(slices.Clip(on.lists), list)
		if slices.Contains(on.lists, list) {
			inner = inner.guess()
		}
		// With a hypothesis unused, a further induction would only unfold the list again.
		if inner.guesses >= 0 && on.hypotheses == len(g.Hypotheses()) {
			steps = append(steps, inner.by(certificate.Induction{List: list}))
		}
	}
	return steps
}

// byHypothesis replaces one side of a hypothesis by the other, where it stands in parallel with the rest.
func byHypothesis(g *certificate.Goal, on branch) (steps []*step) {
	hypotheses := g.Hypotheses()
	if on.hypotheses == len(hypotheses) {
		return nil
	}
	latest := hypotheses[len(hypotheses)-1]
	on.hypotheses = len(hypotheses)
	for side, p := range g.Start() {
		if len(latest[side]) > 0 && p.Contains(latest[side]) {
			steps = append(steps, on.by(certificate.Replacement{Side: side, From: selectMolecules(g.U, p, latest[side]), To: latest[1-side]}))
		}
	}
	return steps
}

// selectMolecules finds a part of p in the block of p.
func selectMolecules(u *calculus.Universe, p, part multiset.Multiset) (s certificate.Selection) {
	private, parts := 0, 0
	for _, e := range p {
		m, copies := u.Molecule(e.ID), int(part.Count(e.ID))
		for i := range copies * len(m.Fresh) {
			s.Private = append(s.Private, private+i)
		}
		for i := range copies * len(m.Atoms) {
			s.Parts = append(s.Parts, parts+i)
		}
		private, parts = private+int(e.Count)*len(m.Fresh), parts+int(e.Count)*len(m.Atoms)
	}
	return s
}
