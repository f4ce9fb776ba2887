package isabelle

import (
	"fmt"
	"slices"
	"strings"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

func (o *sketch) writeCaseHead(p *page, depth int, rule, params string) {
	var idents []*doc
	for wish := range strings.FieldsSeq(params) {
		idents = append(idents, text(o.local(wish).ident))
	}
	if idents == nil {
		p.say(depth, "case "+rule)
	} else {
		p.line(depth, text("case ("), apply(rule, idents...), text(")"))
	}
}

func (o *sketch) writeSimulation(p *page, direction string, challenger, other *side) {
	o.writeCaseHead(p, 1, direction, `\<alpha> S`)
	s := &simulation{sketch: o, page: p, challenger: challenger, other: other}
	head := head(challenger.term)
	cases := casesFor(head)
	switch {
	case head.Op == term.Stop:
		p.comment(1, prose("Cannot arise: the %s side has no transitions.", challenger.word))
		p.say(1, "then show ?case", "  by cases")
		return
	case cases == nil && challenger.Complete && len(challenger.Moves) > 0 && other.CatchUp == nil:
		s.writeMoves(1, "?case", challenger.Moves, true)
		return
	case other.CatchUp != nil:
		s.writeCatchUp(1)
		if cases == nil {
			p.say(1, "note "+direction)
			s.writeUnanswered(1, "?case")
			return
		}
		p.say(1, "from "+direction+" show ?case")
	case cases == nil:
		p.say(1, "then show ?case", "  sorry")
		return
	default:
		p.say(1, "then show ?case")
	}
	p.say(1, "proof cases")
	for i, c := range cases {
		if i > 0 {
			p.say(1, "next")
		}
		s.writeCase(c)
	}
	p.say(1, "qed")
}

// A simulation writes the answers to the moves of one side.
type simulation struct {
	*sketch
	*page
	challenger, other *side
}

func (s *simulation) writeCase(c transitionCase) {
	const depth, goal = 2, "?thesis"
	s.writeCaseHead(s.page, depth, c.rule, c.params)
	if c.impossible != "" {
		s.comment(depth, prose("Cannot arise: %s.", c.impossible))
		s.say(depth, "then have False", "  sorry", "then show ?thesis ..")
		return
	}
	if c.silent && !s.conditional && len(s.freeNames(true)) > 1 {
		s.comment(depth, prose("Free channels may be equal, so names that differ can meet too."))
	}
	moves := s.movesIn(c)
	switch {
	case c.rule == "receiving" && len(s.challenger.Moves) == 1:
		// The case itself gives the shape.
		s.writeAnswer(depth, goal, s.challenger.Moves[0])
	case len(moves) == 1 && len(moves[0].Path) == 1 && moves[0].Answer != nil && moves[0].Answer.Twin:
		s.writeTwin(depth, c, moves[0])
	case len(moves) > 0:
		s.writeMoves(depth, goal, moves, false)
	default:
		s.writeUnanswered(depth, goal)
	}
}

// movesIn returns all the moves that lead to a case, or nil if they are not known.
func (s *simulation) movesIn(c transitionCase) []*outline.Move {
	if !c.acts || s.challenger.Term == nil {
		return nil
	}
	left, operand, _ := s.challenger.Term.Halves()
	if c.onLeft {
		operand = left
	}
	if _, complete := outline.MovesOf(operand); !complete {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.challenger.Moves), func(m *outline.Move) bool {
		return m.Path[0].OnLeft != c.onLeft
	})
}

// writeMoves states that the transition is one of the moves, and answers each.
// If fresh, the parameters n and X of an input are not fixed yet.
func (s *simulation) writeMoves(depth int, goal string, moves []*outline.Move, fresh bool) {
	obtained := func(m *outline.Move) *doc {
		if !fresh || m.Actor.Op == term.Send {
			return cat()
		}
		return text(" " + s.local("n").ident + " and " + s.local("X").ident + " where")
	}
	var hints []fact
	if slices.ContainsFunc(moves, func(m *outline.Move) bool { return m.Actor.IsServer() }) {
		hints = []fact{serverInversion}
	}
	if m := moves[0]; len(moves) == 1 {
		command := "then obtain"
		if obtained(m).Empty() {
			command = "then have"
		}
		s.line(depth, text(command), obtained(m), s.shape(m))
		s.leave(s.page, depth+1, hints...)
		s.writeAnswer(depth, goal, m)
		return
	}
	label := func(i int) string { return fmt.Sprint("move_", i+1) }
	s.say(depth, "then consider")
	for i, m := range moves {
		bar := " |"
		if i == len(moves)-1 {
			bar = ""
		}
		s.line(depth+1, text("("+label(i)+")"), obtained(m), s.shape(m), text(bar))
	}
	s.leave(s.page, depth+1, hints...)
	s.say(depth, "then show "+goal, "proof cases")
	for i, m := range moves {
		if i > 0 {
			s.say(depth, "next")
		}
		params := "n X"
		if obtained(m).Empty() {
			params = ""
		}
		s.writeCaseHead(s.page, depth+1, label(i), params)
		s.writeAnswer(depth+1, "?thesis", m)
	}
	s.say(depth, "qed")
}
