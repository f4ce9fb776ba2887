package coinduction

import (
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

// This file splits a transition into the cases that the method cases leaves, down
// to single senders and receivers. These are the rules of the transition system,
// so no move can be missed.

// A simulation writes the answers to the moves of one side of one pair.
type simulation struct {
	*sketch
	*pair
	*thy.Page
	// challenger is 0 for the left side and 1 for the right.
	challenger int
}

// A place is where a case analysis stands.
type place struct {
	depth int
	// goal is ?case or ?thesis, and derivative the name of the target.
	goal, derivative string
	// level counts the compositions that were entered.
	level int
	// equations turn the goal into one about the derivative.
	equations []*doc
}

func (at place) knowing(equations ...*doc) place {
	at.equations = slices.Concat(at.equations, equations)
	return at
}

// inside is the place within a case, whose target gets the next free name.
func (s *simulation) inside(at place, onLeft bool) place {
	wish := "Q'"
	if at.level > 0 {
		wish = "S" + thy.Subscript(at.level+1)
	} else if onLeft {
		wish = "P'"
	}
	return place{at.depth + 1, "?thesis", s.local(wish), at.level + 1, at.equations}
}

// from starts a line with the transition of t to the derivative.
func (s *simulation) from(t *outline.Tree, action *doc, at place, rest ...*doc) {
	s.Line(at.depth, text("from "), s.given(t.Term, action, at), space, cat(rest...))
}

func (s *simulation) given(t *term.Term, action *doc, at place) *doc {
	return thy.Literal(transition(s.pr.Phrase(t), action, thy.Atom(text(at.derivative))))
}

// write answers the transition by α, which is the last fact, or with several pairs
// one of them.
func (s *simulation) write(at place) {
	t, alpha := s.sides[s.challenger].Tree, text(s.local(`\<alpha>`))
	show := func() {
		if s.chained {
			s.Say(at.depth, "then show "+at.goal)
		} else {
			s.Line(at.depth, text("from "), thy.Literal(transition(s.phrases[s.challenger], alpha, thy.Atom(text(at.derivative)))),
				space, text("show "+at.goal))
		}
	}
	if notes := s.notes[s.challenger]; notes != nil {
		s.Comment(at.depth, notes...)
	}
	switch {
	case s.sides[1-s.challenger].CatchUp != nil:
		s.writeCatchUp(at)
	case t.Move != nil && t.Term.IsServer():
		s.from(t, alpha, at, text("obtain "+s.local("n")+" and "+s.local("X")+" where"), thy.Propositions(s.shape(t.Move, at)...))
		s.Close(at.depth+1, s.inversion(t.Term, "by (erule %s)"))
		s.writeAnswer(t.Move, at.knowing(s.shape(t.Move, at)...))
	case t.Move != nil && t.Term.Op == term.Send:
		s.from(t, alpha, at, text("have"), thy.Propositions(s.shape(t.Move, at)...))
		s.Close(at.depth+1, byEachCase)
		s.writeAnswer(t.Move, at.knowing(s.shape(t.Move, at)...))
	case t.Term.Op == term.Receive:
		show()
		s.writeReceiver(t, at)
	case t.Left != nil:
		show()
		s.writeParallel(t, at)
	case t.Term.Op == term.Restriction:
		show()
		s.writeRestriction(t.Powers, at)
	case t.Term.Op == term.Stop:
		show()
		s.Close(at.depth+1, thy.Attested.By(text("by cases")))
	default:
		// On other shapes the method cases rules nothing out.
		show()
		s.Close(at.depth+1, thy.Sorry)
	}
}

// shape says what α and the derivative are, if the whole side is the actor of m.
func (s *simulation) shape(m *outline.Move, at place) []*doc {
	return []*doc{equation(s.local(`\<alpha>`), s.action(m)), equation(at.derivative, s.derivative(m).Doc())}
}

func (s *simulation) writeReceiver(t *outline.Tree, at place) {
	in := at
	in.depth, in.goal = at.depth+1, "?thesis"
	s.WriteCases(at.depth, thy.Case{Rule: "receiving", Params: s.locals("n X"), Write: func() {
		if t.Move == nil {
			s.writeGap(in, "")
		} else {
			s.writeAnswer(t.Move, in.knowing(s.shape(t.Move, at)...))
		}
	}})
}

func (s *simulation) writeRestriction(body outline.Powers, at place) {
	in, opening := s.inside(at, true), ""
	if !body.Sends {
		opening = "the body has no sender yet"
	}
	s.WriteCases(at.depth,
		thy.Case{Rule: "scope_opening", Params: s.locals("i n X A"), Write: func() { s.writeGap(in, opening) }},
		thy.Case{Rule: "new_channel_io", Params: s.locals(`\<eta> A n X \<Q>`), Write: func() { s.writeGap(in, whyIdle(body, "the body")) }},
		thy.Case{Rule: "new_channel_communication", Params: s.locals(`\<Q>`), Write: func() { s.writeGap(in, whyNoTalk(body, "the body")) }},
	)
}

// writeGap leaves a case open, saying why it cannot arise if there is a reason.
func (s *simulation) writeGap(at place, impossible string) {
	s.writeImpossible(at, impossible)
	s.Say(at.depth, "then show "+at.goal)
	s.Close(at.depth+1, thy.Sorry)
}

// writeParallel splits the transition of a whole side that is a composition.
func (s *simulation) writeParallel(t *outline.Tree, at place) {
	silent := s.silentCases(t, at)
	visible := s.visibleCases(t, at.knowing(equation(s.local(`\<alpha>`), s.anyAction(`\<eta>`))), s.writeVisible)
	for i := range visible {
		visible[i].Params = s.locals(`\<eta> A n X`) + " " + visible[i].Params
	}
	s.WriteCases(at.depth, silent[0], visible[0], silent[1], visible[1], silent[2])
}

// visibleCases are those of a visible transition of a composition.
func (s *simulation) visibleCases(t *outline.Tree, at place, write func(*outline.Tree, place)) []thy.Case {
	operand := func(rule string, own, sibling *outline.Tree, onLeft bool) thy.Case {
		in := s.inside(at, onLeft)
		if sibling.Term != nil {
			fork := []outline.Fork{{Sibling: sibling.Term, OnLeft: onLeft}}
			in = in.knowing(equation(at.derivative, s.lifted(fork, thy.Atom(text(in.derivative)), s.local("n")).Doc()))
		}
		return thy.Case{Rule: rule, Params: in.derivative, Write: func() { write(own, in) }}
	}
	return []thy.Case{
		operand("parallel_left_io", t.Left, t.Right, true), operand("parallel_right_io", t.Right, t.Left, false),
	}
}

// writeVisible answers the visible transition of an operand.
func (s *simulation) writeVisible(t *outline.Tree, at place) {
	switch action := s.anyAction(`\<eta>`); {
	case t.Move != nil:
		s.writeMove(t, at)
	case t.Idle() && t.Plain():
		s.writeImpossible(at, whyIdle(t.Powers, "this operand"))
		s.writeByInversion(t, action, at, text("show ?thesis"))
	case len(t.Moves()) == 0:
		s.writeGap(at, whyIdle(t.Powers, "this operand"))
	default:
		s.from(t, action, at, text("show ?thesis"))
		s.WriteCases(at.depth, s.visibleCases(t, at, s.writeVisible)...)
	}
}

// This file rules out the silent transitions that cannot arise.

var tau = text(`\<tau>`)

// silentCases are those of a silent transition of a composition.
func (s *simulation) silentCases(t *outline.Tree, at place) []thy.Case {
	left, right := s.inside(at, true), s.inside(at, false)
	if at.level > 0 {
		right.derivative = s.local(right.derivative + "'")
	}
	both := s.locals(`\<eta> \<mu> A n X`) + " " + left.derivative + " " + right.derivative
	return []thy.Case{
		{Rule: "communication", Params: both, Write: func() { s.writeCommunication(t, left, right) }},
		{Rule: "parallel_left_communication", Params: left.derivative, Write: func() { s.writeSilent(t.Left, left, "the left operand") }},
		{Rule: "parallel_right_communication", Params: right.derivative, Write: func() { s.writeSilent(t.Right, right, "the right operand") }},
	}
}

func (s *simulation) writeImpossible(at place, why string) {
	if why != "" && at.level <= 1 {
		s.Comment(at.depth, thy.Prose("Cannot arise: %s.", why))
	}
}

// writeOpen leaves a communication open.
func (s *simulation) writeOpen(at place, impossible string) {
	if impossible == "" && !s.lemma.Conditional && len(s.lemma.FreeNames(true)) > 1 {
		s.Comment(at.depth, thy.Prose("Free channels may be equal, so names that differ can meet too."))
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
		s.Say(at.depth, "then show ?thesis")
		s.Close(at.depth+1, s.inversion(t.Term, "by (blast elim: %s)"))
	case t.Left == nil:
		s.writeByInversion(t, tau, at, text("show ?thesis"))
	case ofRepeats(t):
		s.from(t, tau, at, text("show ?thesis"))
		s.Close(at.depth+1, s.inversion(t.Left.Term, "by cases (blast elim: %s)+"))
	default:
		s.from(t, tau, at, text("show ?thesis"))
		s.WriteCases(at.depth, s.silentCases(t, at)...)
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
		s.Say(left.depth, "then show ?thesis")
		s.Close(left.depth+1, s.inversion(t.Term, "by (blast elim: %s)"))
	default:
		s.writeByInversion(t.Left, s.anyAction(`\<eta>`), left, text(`have "`+eta+direction+`"`))
		s.Say(left.depth, "moreover")
		s.writeByInversion(t.Right, s.anyAction(`\<mu>`), right, text(`have "`+mu+direction+`"`))
		s.Say(left.depth, "ultimately show ?thesis")
		s.Close(left.depth+1, thy.Attested.By(text(`using \<open>`+eta+` \<noteq> `+mu+`\<close>`), text("by simp")))
	}
}

// writeByInversion proves a statement that holds of the transition of each leaf.
func (s *simulation) writeByInversion(t *outline.Tree, action *doc, at place, statement *doc) {
	s.from(t, action, at, statement)
	switch {
	case t.Left == nil && t.Term.IsServer():
		s.Close(at.depth+1, s.inversion(t.Term, "by (fast elim: %s)"))
	case t.Left == nil && t.Term.Op == term.Send:
		s.Close(at.depth+1, thy.Inferred.By(text("by cases")))
	case t.Left == nil:
		s.Close(at.depth+1, thy.Attested.By(text("by cases")))
	case ofRepeats(t):
		s.Close(at.depth+1, s.inversion(t.Term, "by cases (fast elim: %s)+"))
	default:
		s.WriteCases(at.depth, s.visibleCases(t, at, func(operand *outline.Tree, in place) {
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
