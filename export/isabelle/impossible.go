package isabelle

import (
	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

// This file rules out the silent transitions that cannot arise.

var tau = text(`\<tau>`)

// silentCases are those of a silent transition of a composition.
func (s *simulation) silentCases(t *outline.Tree, at place) []transitionCase {
	left, right := s.inside(at, true), s.inside(at, false)
	if at.level > 0 {
		right.derivative = s.local(right.derivative + "'")
	}
	both := s.locals(`\<eta> \<mu> A n X`) + " " + left.derivative + " " + right.derivative
	return []transitionCase{
		{"communication", both, func() { s.writeCommunication(t, left, right) }},
		{"parallel_left_communication", left.derivative, func() { s.writeSilent(t.Left, left, "the left operand") }},
		{"parallel_right_communication", right.derivative, func() { s.writeSilent(t.Right, right, "the right operand") }},
	}
}

func (s *simulation) writeImpossible(at place, why string) {
	if why != "" && at.level <= 1 {
		s.comment(at.depth, prose("Cannot arise: %s.", why))
	}
}

// writeOpen leaves a communication open.
func (s *simulation) writeOpen(at place, impossible string) {
	if impossible == "" && !s.lemma.conditional && len(s.lemma.freeNames(true)) > 1 {
		s.comment(at.depth, prose("Free channels may be equal, so names that differ can meet too."))
	}
	s.writeGap(at, impossible)
}

func (s *simulation) writeSilent(t *outline.Tree, at place, subject string) {
	why := whyNoTalk(t.Powers, subject)
	if why == "" || !t.Plain() {
		s.writeOpen(at, why)
		return
	}
	s.writeImpossible(at, why)
	switch {
	case t.Move != nil && t.Term.IsServer():
		s.say(at.depth, "then show ?thesis")
		s.close(at.depth+1, s.inversion(t.Term, "by (blast elim: %s)"))
	case t.Left == nil:
		s.writeByInversion(t, tau, at, text("show ?thesis"))
	case ofRepeats(t):
		s.from(t, tau, at, text("show ?thesis"))
		s.close(at.depth+1, s.inversion(t.Left.Term, "by cases (blast elim: %s)+"))
	default:
		s.from(t, tau, at, text("show ?thesis"))
		s.writeCases(at.depth, s.silentCases(t, at)...)
	}
}

// ofRepeats reports whether t composes two receivers that are written with ▷∞.
func ofRepeats(t *outline.Tree) bool {
	return t.Left.Term.Op == term.Repeat && t.Right.Term.Op == term.Repeat
}

func (s *simulation) writeCommunication(t *outline.Tree, left, right place) {
	why := whyApart(t.Left.Powers, t.Right.Powers)
	if why == "" || !t.Plain() {
		s.writeOpen(left, why)
		return
	}
	s.writeImpossible(left, why)
	direction := " = Receiving"
	if t.Sends {
		direction = " = Sending"
	}
	eta, mu := s.local(`\<eta>`), s.local(`\<mu>`)
	switch {
	case t.Left.Idle():
		s.writeByInversion(t.Left, s.anyAction(`\<eta>`), left, text("show ?thesis"))
	case t.Right.Idle():
		s.writeByInversion(t.Right, s.anyAction(`\<mu>`), right, text("show ?thesis"))
	case t.Left.Term.IsServer() && t.Right.Term.IsServer():
		s.say(left.depth, "then show ?thesis")
		s.close(left.depth+1, s.inversion(t.Term, "by (blast elim: %s)"))
	default:
		s.writeByInversion(t.Left, s.anyAction(`\<eta>`), left, text(`have "`+eta+direction+`"`))
		s.say(left.depth, "moreover")
		s.writeByInversion(t.Right, s.anyAction(`\<mu>`), right, text(`have "`+mu+direction+`"`))
		s.say(left.depth, "ultimately show ?thesis")
		s.close(left.depth+1, attested.by(text(`using \<open>`+eta+` \<noteq> `+mu+`\<close>`), text("by simp")))
	}
}

// writeByInversion proves a statement that holds of the transition of each leaf.
func (s *simulation) writeByInversion(t *outline.Tree, action *doc, at place, statement *doc) {
	s.from(t, action, at, statement)
	switch {
	case t.Left == nil && t.Term.IsServer():
		s.close(at.depth+1, s.inversion(t.Term, "by (fast elim: %s)"))
	case t.Left == nil && t.Term.Op == term.Send:
		s.close(at.depth+1, inferred.by(text("by cases")))
	case t.Left == nil:
		s.close(at.depth+1, attested.by(text("by cases")))
	case ofRepeats(t):
		s.close(at.depth+1, s.inversion(t.Term, "by cases (fast elim: %s)+"))
	default:
		s.writeCases(at.depth, s.visibleCases(t, at, func(operand *outline.Tree, in place) {
			s.writeByInversion(operand, action, in, text("show ?thesis"))
		})...)
	}
}

func whyIdle(p outline.Powers, subject string) string {
	if !p.Idle() {
		return ""
	}
	return subject + " has no transitions"
}

func whyNoTalk(p outline.Powers, subject string) string {
	switch {
	case p.Talks():
		return ""
	case p.Sends:
		return subject + " can only send"
	case p.Receives:
		return subject + " can only receive"
	default:
		return whyIdle(p, subject)
	}
}

func whyApart(l, r outline.Powers) string {
	switch {
	case l.Meets(r):
		return ""
	case !l.Sends && !r.Sends:
		return "neither operand can send"
	case !l.Receives && !r.Receives:
		return "neither operand can receive"
	default:
		return "one operand has no transitions"
	}
}
