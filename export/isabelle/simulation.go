package isabelle

import (
	"fmt"
	"slices"
	"strings"
)

func (o *outline) writeCaseHead(p *page, depth int, rule, params string) {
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

func (o *outline) writeSimulation(p *page, direction string, challenger, other *side) {
	o.writeCaseHead(p, 1, direction, `\<alpha> S`)
	s := &simulation{outline: o, page: p, challenger: challenger, other: other}
	head := challenger.term.head()
	cases := casesFor(head)
	switch {
	case head.op == stop:
		p.comment(1, prose("Cannot arise: the %s side has no transitions.", challenger.word))
		p.say(1, "then show ?case", "  by cases")
		return
	case cases == nil && challenger.complete && len(challenger.moves) > 0 && other.catchUp == nil:
		s.writeMoves(1, "?case", challenger.moves, true)
		return
	case other.catchUp != nil:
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
	*outline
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
	case c.rule == "receiving" && len(s.challenger.moves) == 1:
		// The case itself gives the shape.
		s.writeAnswer(depth, goal, s.challenger.moves[0])
	case len(moves) == 1 && len(moves[0].path) == 1 && moves[0].answer != nil && moves[0].answer.twin:
		s.writeTwin(depth, c, moves[0])
	case len(moves) > 0:
		s.writeMoves(depth, goal, moves, false)
	default:
		s.writeUnanswered(depth, goal)
	}
}

// movesIn returns all the moves that lead to a case, or nil if they are not known.
func (s *simulation) movesIn(c transitionCase) []*move {
	if !c.acts || s.challenger.expanded == nil {
		return nil
	}
	left, operand, _ := s.challenger.expanded.halves()
	if c.onLeft {
		operand = left
	}
	if _, complete := movesOf(operand); !complete {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.challenger.moves), func(m *move) bool {
		return m.path[0].onLeft != c.onLeft
	})
}

// writeMoves states that the transition is one of the moves, and answers each.
// If fresh, the parameters n and X of an input are not fixed yet.
func (s *simulation) writeMoves(depth int, goal string, moves []*move, fresh bool) {
	obtained := func(m *move) *doc {
		if !fresh || m.actor.op == send {
			return cat()
		}
		return text(" " + s.local("n").ident + " and " + s.local("X").ident + " where")
	}
	var hints []fact
	if slices.ContainsFunc(moves, func(m *move) bool { return m.actor.isServer() }) {
		hints = []fact{serverInversion}
	}
	if m := moves[0]; len(moves) == 1 {
		command := "then obtain"
		if obtained(m).width == 0 {
			command = "then have"
		}
		s.line(depth, text(command), obtained(m), s.shape(m))
		s.sorry(s.page, depth+1, hints...)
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
	s.sorry(s.page, depth+1, hints...)
	s.say(depth, "then show "+goal, "proof cases")
	for i, m := range moves {
		if i > 0 {
			s.say(depth, "next")
		}
		params := "n X"
		if obtained(m).width == 0 {
			params = ""
		}
		s.writeCaseHead(s.page, depth+1, label(i), params)
		s.writeAnswer(depth+1, "?thesis", m)
	}
	s.say(depth, "qed")
}
