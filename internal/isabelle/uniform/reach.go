package uniform

import (
	"slices"

	"thornx/internal/term"
	"thornx/model"
)

// A Reach says for which of Isabelle's transition systems a verdict is known to hold.
type Reach struct {
	// Upstream is for ∼ₛ and ≈ₛ. Otherwise the verdict holds of the uniform system, unless
	// there is an Obstacle.
	Upstream bool
	Obstacle Obstacle
}

// An Obstacle says why a verdict may fail for the uniform system too. It is empty if there is none.
type Obstacle string

// The obstacles.
const (
	ComparesChannels Obstacle = "it compares channels that may be restricted. Upstream such a channel varies " +
		"with the environment, and a process that tests it has no transitions"
	Mobile   Obstacle = "channels pass between it and its observer, whose uniform inputs hold none"
	Open     Obstacle = "it has a process variable, which upstream may send a value that varies with the environment"
	Aliases  Obstacle = "it has a list of channels, which upstream may be the same as channels of another type"
	TooLarge Obstacle = "it is too large to tell what its conditions compare"
)

// maxSize bounds the expanded terms whose conditions are examined.
const maxSize = 1 << 16

// ReachOf examines the terms of a claim of m that has no data, and some condition.
//
// Without conditions a verdict holds upstream. A sender has no continuation, so a communication
// between two names that fall together is an output and an input in a row. What holds for
// inputs of new names therefore holds for any others, whatever they are. A condition on free
// names alone has one outcome in all environments, and so counts as none.
//
// In the uniform system, every value that reaches a condition is the same in all
// environments, provided that it is no channel and comes from no process variable.
func ReachOf(m *model.Model, terms []*term.Term) Reach {
	s := &survey{keys: term.NewKeys(), varies: map[*term.Name]bool{}, probe: &term.Name{Text: "probe", Origin: &term.Name{}}}
	var probed []*term.Term
	for _, t := range terms {
		expanded, ok := term.Expand(t, maxSize)
		if !ok {
			return Reach{Obstacle: TooLarge}
		}
		probed = append(probed, s.probed(expanded, true))
	}
	if !s.inspects {
		return Reach{Upstream: true}
	}
	whole := term.Par(probed...)
	spelling := term.NewSpelling(whole)
	sorts, err := m.Sorts(spelling.Syntax(whole))
	switch {
	case err != nil || sorts.Of[spelling.Name(s.probe).Text].Level != 1:
		return Reach{Obstacle: ComparesChannels}
	case len(sorts.Variables) > 0:
		return Reach{Obstacle: Open}
	case slices.ContainsFunc(sorts.Free, func(n string) bool { return sorts.Of[n].Level != 0 && sorts.Of[n].Level != 1 }):
		return Reach{Obstacle: Mobile}
	}
	return Reach{}
}

// A survey looks for the conditions whose outcome may vary with the environment.
type survey struct {
	keys *term.Keys
	// varies holds the names that are received or restricted.
	varies   map[*term.Name]bool
	inspects bool
	// probe is sent what those conditions test, so that its sort tells theirs.
	probe *term.Name
}

// probed returns t with a packet for the probe beside each such condition. Only the parts of
// t that count are searched for them, but all parts bear on the sorts.
func (s *survey) probed(t *term.Term, counts bool) *term.Term {
	if t.Op == term.Receive || t.Op == term.Repeat || t.Op == term.Restriction {
		for _, b := range t.Binders {
			s.varies[b] = true
		}
	}
	tests := counts && t.IsConditional() && (s.varies[t.A] || s.varies[t.B]) && t.A != t.B
	ignored := -1
	if tests && s.isVacuous(t) {
		tests, ignored = false, equalBranch(t)
	}
	result := *t
	result.Parts = make([]*term.Term, len(t.Parts))
	for i, part := range t.Parts {
		result.Parts[i] = s.probed(part, counts && i != ignored)
	}
	if !tests {
		return &result
	}
	s.inspects = true
	return term.Par(term.Link(term.Send, s.probe, t.B), &result)
}

// equalBranch returns the place of the branch that a condition takes for equal names.
func equalBranch(t *term.Term) int {
	if t.Negated {
		return 1
	}
	return 0
}

// isVacuous reports whether the branches of a condition agree where its names are equal.
// In HOL, it is then the very same process as its branch for unequal names.
func (s *survey) isVacuous(t *term.Term) bool {
	const maxBranch = 200 // or nested conditions would take quadratic time
	if t.Op != term.Condition || !term.Fits(t, 2*maxBranch) {
		return false
	}
	branches := append(slices.Clip(t.Parts), term.Par())
	return s.keys.Literal(term.Replace(branches[0], t.A, t.B)) == s.keys.Literal(term.Replace(branches[1], t.A, t.B))
}
