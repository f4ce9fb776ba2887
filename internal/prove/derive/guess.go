package derive

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// byGuess stands in for a lemma that nobody has stated. A repeating receiver that runs a
// private protocol for each value most often just passes that value on to the channels it sends on.
func byGuess(g *certificate.Goal, on branch) (steps []*step) {
	if !g.Weak() {
		return nil
	}
	for side, p := range g.Start() {
		if g.U.Atoms(p) < 2 {
			continue
		}
		at := newSite(g, side)
		for _, part := range at.block.Parts {
			distributor := distributorFor(g.U, part)
			if distributor == nil {
				continue
			}
			if rule, ok := at.rule(calculus.Block{Parts: []*calculus.Part{part}}, calculus.Block{Parts: []*calculus.Part{distributor}}, ""); ok {
				// Each such step leaves one protocol fewer, so the rest needs no further guess.
				st := on.by(rule)
				st.rest.guesses++
				steps = append(steps, st)
				break
			}
		}
	}
	return steps
}

// distributorFor returns the distributor that a repeating receiver may amount to, or nil.
func distributorFor(u *calculus.Universe, server *calculus.Part) *calculus.Part {
	if server.Kind != calculus.Server || len(server.Body.Private) == 0 {
		return nil
	}
	outer := u.Captured(server)
	inside := func(n calculus.Name) bool { return !u.Visible(n) && !slices.Contains(outer, n) }
	distributor := &calculus.Part{Kind: calculus.Server, Names: server.Names, Binder: server.Binder}
	others := server.Body.Count(func(p *calculus.Part) bool {
		if p.Kind == calculus.Sender && !inside(p.Names[0]) && !distributor.Body.Uses(p.Names[:1]) {
			distributor.Body.Parts = append(distributor.Body.Parts, &calculus.Part{Kind: calculus.Sender, Names: []calculus.Name{p.Names[0], server.Binder}})
		}
		return !p.Communicates() || p.Receives() && !inside(p.Names[0])
	})
	if others > 0 {
		return nil
	}
	return distributor
}
