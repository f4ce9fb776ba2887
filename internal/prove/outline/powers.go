package outline

import "thornx/internal/term"

// Powers says which visible actions a term may start with.
type Powers struct{ Sends, Receives bool }

// PowersOf errs on the side of more powers. The term need not be expanded, and the
// time is linear in it and in the definitions that it reaches.
func PowersOf(t *term.Term) Powers { return powersOf(t, map[*term.Definition]Powers{}) }

func powersOf(t *term.Term, known map[*term.Definition]Powers) Powers {
	switch t.Op {
	case term.Send:
		return Powers{Sends: true}
	case term.Variable:
		return Powers{Sends: true, Receives: true}
	case term.Call:
		if _, ok := known[t.Definition]; !ok {
			known[t.Definition] = powersOf(t.Definition.Body, known)
		}
		return known[t.Definition]
	case term.Stop, term.Parallel, term.Restriction, term.General, term.Condition, term.Test:
		var all Powers
		for _, part := range t.Parts {
			p := powersOf(part, known)
			all = Powers{all.Sends || p.Sends, all.Receives || p.Receives}
		}
		return all
	default:
		return Powers{Receives: true}
	}
}
