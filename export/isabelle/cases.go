package isabelle

import (
	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

// A transitionCase is a rule of the transition system that the method cases
// leaves for some shape of process, with its parameters in Isabelle's order.
type transitionCase struct {
	rule, params string
	// impossible says why the case cannot arise, if it cannot.
	impossible string
	// acts says that the moves of the operand on the left, or on the right, lead here.
	acts, onLeft bool
	// silent says that the case is a communication.
	silent bool
}

// casesFor returns nil for the shapes on which the method cases prunes nothing.
func casesFor(t *term.Term) []transitionCase {
	switch t.Op {
	case term.Parallel:
		left, right, _ := t.Halves()
		l, r := powersOf(left), powersOf(right)
		return []transitionCase{
			{rule: "communication", params: `\<eta> \<mu> A n X P' Q'`, impossible: whyApart(l, r), silent: true},
			{rule: "parallel_left_io", params: `\<eta> A n X P'`, impossible: l.whyIdle("the left operand"), acts: true, onLeft: true},
			{rule: "parallel_left_communication", params: "P'", impossible: l.whyNoTalk("the left operand"), silent: true},
			{rule: "parallel_right_io", params: `\<eta> A n X Q'`, impossible: r.whyIdle("the right operand"), acts: true},
			{rule: "parallel_right_communication", params: "Q'", impossible: r.whyNoTalk("the right operand"), silent: true},
		}
	case term.Restriction:
		body, opening := powersOf(t), ""
		if !body.Sends {
			opening = "the body has no sender yet"
		}
		return []transitionCase{
			{rule: "scope_opening", params: "i n X A", impossible: opening},
			{rule: "new_channel_io", params: `\<eta> A n X \<Q>`, impossible: body.whyIdle("the body")},
			{rule: "new_channel_communication", params: `\<Q>`, impossible: body.whyNoTalk("the body")},
		}
	case term.Receive:
		return []transitionCase{{rule: "receiving", params: "n X"}}
	default:
		return nil
	}
}

type powers outline.Powers

func powersOf(t *term.Term) powers { return powers(outline.PowersOf(t)) }

func (p powers) whyIdle(subject string) string {
	if p.Sends || p.Receives {
		return ""
	}
	return subject + " has no transitions"
}

func (p powers) whyNoTalk(subject string) string {
	switch {
	case p.Sends && p.Receives:
		return ""
	case p.Sends:
		return subject + " can only send"
	case p.Receives:
		return subject + " can only receive"
	default:
		return p.whyIdle(subject)
	}
}

func whyApart(l, r powers) string {
	switch {
	case l.Sends && r.Receives || l.Receives && r.Sends:
		return ""
	case !l.Sends && !r.Sends:
		return "neither operand can send"
	case !l.Receives && !r.Receives:
		return "neither operand can receive"
	default:
		return "one operand has no transitions"
	}
}
