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

// Idle reports whether there is no transition at all.
func (p Powers) Idle() bool { return !p.Sends && !p.Receives }

// Talks reports whether there may be a silent transition. Any two free channels
// may be equal, so this does not look at names.
func (p Powers) Talks() bool { return p.Meets(p) }

// Meets reports whether p and q may communicate with each other.
func (p Powers) Meets(q Powers) bool { return p.Sends && q.Receives || p.Receives && q.Sends }
