package calculation

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
)

// A model may come from one of upstream's own theories. Its claims are then facts of the
// libraries, and to cite such a fact for that claim or an earlier one would be circular.

// simpsMember matches the names of the facts in thorn_simps.
var simpsMember = regexp.MustCompile(`^(parallel_(left_|right_)?(commutativity|associativity|identity)|\w+_scope_extension|scope_redundancy|` +
	`(repeated_receive|distributor|loss|duplication|duploss|(uni|bi)directional_bridge)_((nested_)?idempotency|commutativity))$`)

// excludeRestated keeps the proof of l from citing the facts that are l or a later claim.
func (c *Calculator) excludeRestated(l *thy.Lemma) {
	if c.restated == nil {
		c.restated = map[thy.Fact]int{}
		for i, claim := range l.Claims() {
			switch name := thy.Fact(claim.Name.Text); {
			case !mayBeLemma(claim):
			case simpsMember.MatchString(string(name)):
				c.restated[name], c.restated[thy.StructuralLaws] = i, i
			case isTableLaw(l.Theory, claim):
				c.restated[name] = i
			}
		}
	}
	own := slices.Index(l.Claims(), l.Claim)
	c.obstacle, c.lacks = nil, func(f thy.Fact) bool {
		i, restated := c.restated[f]
		return restated && i >= own
	}
	c.prover.Lacks = func(l *law.Law) bool { return l.Standing != law.Own && c.lacks(thy.Fact(l.Name)) }
}

// mayBeLemma reports whether a claim comes from a theory, or from an input with no ending.
// In a model's own file, a claim that restates a law is a new lemma, which may cite it.
func mayBeLemma(claim *model.Claim) bool {
	ending := filepath.Ext(claim.Name.Pos.File)
	return claim.Name.Pos.File != "" && (ending == "" || strings.EqualFold(ending, ".thy"))
}

// isTableLaw reports whether a claim has the name of a law, and says at least as much.
func isTableLaw(t *thy.Theory, claim *model.Claim) bool {
	l := law.Named(claim.Name.Text)
	if l == nil || len(claim.Terms) != 2 {
		return false
	}
	sides, ok := term.Expand(term.Par(t.Resolver.Term(claim.Terms[0]), t.Resolver.Term(claim.Terms[1])), laws.MaxSize)
	if ok {
		_, ok = term.Match(sides, term.Par(l.Left, l.Right))
	}
	return ok
}
