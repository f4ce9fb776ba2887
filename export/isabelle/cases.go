package isabelle

import (
	"slices"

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
	*page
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
		wish = "S" + subscript(at.level+1)
	} else if onLeft {
		wish = "P'"
	}
	return place{at.depth + 1, "?thesis", s.local(wish), at.level + 1, at.equations}
}

// A transitionCase is a rule with its parameters in Isabelle's order, and its proof.
type transitionCase struct {
	rule, params string
	write        func()
}

func (p *page) writeCases(depth int, cases ...transitionCase) {
	p.say(depth, "proof cases")
	for i, c := range cases {
		if i > 0 {
			p.say(depth, "next")
		}
		p.caseHead(depth+1, c.rule, c.params)
		c.write()
	}
	p.say(depth, "qed")
}

func (p *page) caseHead(depth int, rule, params string) {
	if params == "" {
		p.say(depth, "case "+rule)
	} else {
		p.line(depth, text("case ("+rule), gap, words(params, gap), text(")"))
	}
}

// from starts a line with the transition of t to the derivative.
func (s *simulation) from(t *outline.Tree, action *doc, at place, rest ...*doc) {
	s.line(at.depth, text("from "), s.given(t.Term, action, at), space, cat(rest...))
}

func (s *simulation) given(t *term.Term, action *doc, at place) *doc {
	return literal(transition(s.pr.phrase(t), action, atom(text(at.derivative))))
}

// write answers the transition by α, which is the last fact, or with several pairs
// one of them.
func (s *simulation) write(at place) {
	t, alpha := s.sides[s.challenger].Tree, text(s.local(`\<alpha>`))
	show := func() {
		if s.chained {
			s.say(at.depth, "then show "+at.goal)
		} else {
			s.line(at.depth, text("from "), literal(transition(s.phrases[s.challenger], alpha, atom(text(at.derivative)))),
				space, text("show "+at.goal))
		}
	}
	if notes := s.notes[s.challenger]; notes != nil {
		s.comment(at.depth, notes...)
	}
	switch {
	case s.sides[1-s.challenger].CatchUp != nil:
		s.writeCatchUp(at)
	case t.Move != nil && t.Term.IsServer():
		s.from(t, alpha, at, text("obtain "+s.local("n")+" and "+s.local("X")+" where"), propositions(s.shape(t.Move, at)...))
		s.close(at.depth+1, s.inversion(t.Term, "by (erule %s)"))
		s.writeAnswer(t.Move, at.knowing(s.shape(t.Move, at)...))
	case t.Move != nil && t.Term.Op == term.Send:
		s.from(t, alpha, at, text("have"), propositions(s.shape(t.Move, at)...))
		s.close(at.depth+1, byEachCase)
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
		s.close(at.depth+1, attested.by(text("by cases")))
	default:
		// On other shapes the method cases rules nothing out.
		show()
		s.close(at.depth+1, sorry)
	}
}

// shape says what α and the derivative are, if the whole side is the actor of m.
func (s *simulation) shape(m *outline.Move, at place) []*doc {
	return []*doc{equation(s.local(`\<alpha>`), s.action(m)), equation(at.derivative, s.derivative(m).doc())}
}

func (s *simulation) writeReceiver(t *outline.Tree, at place) {
	in := at
	in.depth, in.goal = at.depth+1, "?thesis"
	s.writeCases(at.depth, transitionCase{"receiving", s.locals("n X"), func() {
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
	s.writeCases(at.depth,
		transitionCase{"scope_opening", s.locals("i n X A"), func() { s.writeGap(in, opening) }},
		transitionCase{"new_channel_io", s.locals(`\<eta> A n X \<Q>`), func() { s.writeGap(in, whyIdle(body, "the body")) }},
		transitionCase{"new_channel_communication", s.locals(`\<Q>`), func() { s.writeGap(in, whyNoTalk(body, "the body")) }},
	)
}

// writeGap leaves a case open, saying why it cannot arise if there is a reason.
func (s *simulation) writeGap(at place, impossible string) {
	s.writeImpossible(at, impossible)
	s.say(at.depth, "then show "+at.goal)
	s.close(at.depth+1, sorry)
}

// writeParallel splits the transition of a whole side that is a composition.
func (s *simulation) writeParallel(t *outline.Tree, at place) {
	silent := s.silentCases(t, at)
	visible := s.visibleCases(t, at.knowing(equation(s.local(`\<alpha>`), s.anyAction(`\<eta>`))), s.writeVisible)
	for i := range visible {
		visible[i].params = s.locals(`\<eta> A n X`) + " " + visible[i].params
	}
	s.writeCases(at.depth, silent[0], visible[0], silent[1], visible[1], silent[2])
}

// visibleCases are those of a visible transition of a composition.
func (s *simulation) visibleCases(t *outline.Tree, at place, write func(*outline.Tree, place)) []transitionCase {
	operand := func(rule string, own, sibling *outline.Tree, onLeft bool) transitionCase {
		in := s.inside(at, onLeft)
		if sibling.Term != nil {
			fork := []outline.Fork{{Sibling: sibling.Term, OnLeft: onLeft}}
			in = in.knowing(equation(at.derivative, s.lifted(fork, atom(text(in.derivative)), s.local("n")).doc()))
		}
		return transitionCase{rule, in.derivative, func() { write(own, in) }}
	}
	return []transitionCase{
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
		s.writeCases(at.depth, s.visibleCases(t, at, s.writeVisible)...)
	}
}
