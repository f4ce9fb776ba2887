package processtest

import "math/rand/v2"

// A FormulaSource writes random formulas over some actions.
type FormulaSource struct {
	*rand.Rand
	Actions []string
}

func (s FormulaSource) path(depth int) string {
	action := func() string { return s.Actions[s.IntN(len(s.Actions))] }
	switch s.IntN(min(4+4*depth, 9)) {
	case 0, 1:
		return action()
	case 2:
		return "any"
	case 3:
		return "(not (" + action() + " | " + action() + "))"
	case 4, 5:
		return "(" + s.path(depth-1) + ", " + s.path(depth-1) + ")"
	case 6:
		return "(" + s.path(depth-1) + " | " + s.path(depth-1) + ")"
	}
	return "(" + s.path(depth-1) + "*)"
}

// Formula returns one with so many operators above its simplest parts.
func (s FormulaSource) Formula(depth int) string {
	if depth == 0 {
		return []string{"<<" + s.path(1) + ">> true", "[[" + s.path(1) + "]] false", "deadlock_free", "(never " + s.path(1) + ")"}[s.IntN(4)]
	}
	switch body := s.Formula(depth - 1); s.IntN(6) {
	case 0:
		return "not " + body
	case 1:
		return "(" + body + []string{" and ", " or "}[s.IntN(2)] + s.Formula(depth-1) + ")"
	case 2:
		return "always " + body
	case 3:
		return "[[" + s.path(2) + "]] " + body
	default:
		return "<<" + s.path(2) + ">> " + body
	}
}
