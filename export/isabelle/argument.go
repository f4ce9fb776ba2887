package isabelle

import (
	"fmt"
	"slices"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

// shifted adapts a process to the channels that an input has opened.
func (o *sketch) shifted(f phrase) phrase {
	return phrase{bare: cat(f.within(adaptedPriority), gap, text(`\<guillemotleft> suffix `+o.local("n").ident)), priority: adaptedPriority}
}

func (o *sketch) shiftedTerm(t *term.Term) phrase { return o.shifted(o.pr.phrase(t)) }

// residue is what a receiver makes of the input.
func (o *sketch) residue(receiver *term.Term) phrase {
	r := receiver.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "B"})
	return atom(apply("post_receive", text(o.local("n").ident), text(o.local("X").ident), o.pr.continuation(r)))
}

// around puts core in the actor's place, and each sibling through f.
func around(m *outline.Move, core phrase, f func(*term.Term) phrase) phrase {
	for i, step := range slices.Backward(m.Path) {
		switch {
		case step.OnLeft:
			core = composed(core, f(step.Sibling))
		case i == len(m.Path)-1:
			core = composed(f(step.Sibling), core)
		default: // the same term, with fewer parentheses
			core = composed(append([]phrase{f(step.Sibling)}, core.operands...)...)
		}
	}
	return core
}

// served is the target of a move in which a server leaves the given residue.
func (o *sketch) served(m *outline.Move, residue phrase) phrase {
	return around(m, composed(residue, o.shiftedTerm(m.Actor)), o.shiftedTerm)
}

// target is the exact target of a move, grouped as the transition rules group it.
func (o *sketch) target(m *outline.Move) phrase {
	switch m.Actor.Op {
	case term.Send:
		return around(m, zero, o.pr.phrase) // suffix 0 changes nothing
	case term.Receive:
		return around(m, o.residue(m.Actor), o.shiftedTerm)
	default:
		return o.served(m, o.residue(m.Actor))
	}
}

func (o *sketch) action(m *outline.Move) *doc {
	channel := o.pr.name(m.Actor.A).as(channelFamily)
	if m.Actor.Op == term.Send {
		return infix(channel, `\<triangleleft>\<^bsub>0\<^esub>`, o.pr.name(m.Actor.B).as(valueFamily))
	}
	return infix(channel, `\<triangleright>\<^bsub>`+o.local("n").ident+`\<^esub>`, text(o.local("X").ident))
}

func (o *sketch) shape(m *outline.Move) *doc {
	return propositions(o.equation(`\<alpha>`, o.action(m)), o.equation("S", o.target(m).doc()))
}

func (o *sketch) equation(local string, value *doc) *doc {
	return cat(text(o.local(local).ident+" ="), nest(space, value))
}

func transition(source phrase, weak bool, action *doc, target phrase) *doc {
	arrow := `\<rightarrow>`
	if weak {
		arrow = `\<Rightarrow>`
	}
	return related(source.doc(), cat(text(arrow+`\<^sub>s\<lparr>`), action, text(`\<rparr>`)), target.doc())
}

func strongly(left, right phrase) *doc { return related(left.doc(), sign(false), right.doc()) }

// rearrangement pulls a residue T out of the target of m. It holds of any
// processes in place of the server and its siblings, which are returned too.
func (o *sketch) rearrangement(m *outline.Move) (left, right phrase, variables []phrase, shape string) {
	numbers := map[term.Key]int{o.keys.Literal(m.Actor): 1}
	for _, step := range m.Path {
		k := o.keys.Literal(step.Sibling)
		if numbers[k] == 0 {
			numbers[k] = len(numbers) + 1
		}
		shape += fmt.Sprint(step.OnLeft, numbers[k])
	}
	variables = []phrase{o.process("R")}
	for i := 1; i < len(numbers); i++ {
		variables = append(variables, o.process("R"+subscript(i)))
	}
	general := func(t *term.Term) phrase { return variables[numbers[o.keys.Literal(t)]-1] }
	residue, server := o.process("T"), general(m.Actor)
	left = around(m, composed(residue, o.shifted(server)), func(t *term.Term) phrase { return o.shifted(general(t)) })
	return left, composed(residue, o.shifted(around(m, server, general))), variables, shape
}

func subscript(n int) string {
	var s string
	for _, digit := range fmt.Sprint(n) {
		s += `\<^sub>` + string(digit)
	}
	return s
}

// writeRearrangements ends a case whose answering transition was just stated.
// The residue T is general too, unless the case has fixed it.
func (s *simulation) writeRearrangements(depth int, goal string, fixed bool, moves ...*outline.Move) {
	stated := map[string]bool{}
	for _, m := range moves {
		left, right, variables, shape := s.rearrangement(m)
		if len(m.Path) == 0 || stated[shape] {
			continue
		}
		stated[shape] = true
		var names []*doc
		if !fixed {
			names = append(names, s.process("T").doc())
		}
		for _, v := range variables {
			names = append(names, v.doc())
		}
		s.line(depth, text("moreover have"), propositions(strongly(left, right)), gap, apply("for", names...))
		s.leave(s.page, depth+1, structuralLaws)
	}
	s.writeConclusion(depth, goal, len(stated) > 0)
}

// state states facts, and leaves them to be proved with the help of the hints.
func (s *simulation) state(depth int, command string, facts []*doc, hints ...fact) {
	s.line(depth, text(command), propositions(facts...))
	s.leave(s.page, depth+1, hints...)
}

func (s *simulation) writeConclusion(depth int, goal string, collected bool) {
	command := "then show "
	if collected {
		command = "ultimately show "
	}
	s.say(depth, command+goal, "  sorry")
}

// writeTwin answers a server that is a whole operand by its twin on the other
// side. As in the paper's formal proof, action and residue can stay abstract.
func (s *simulation) writeTwin(depth int, c transitionCase, m *outline.Move) {
	residue, derivative := s.process("T"), "Q'"
	if c.onLeft {
		derivative = "P'"
	}
	shape := s.equation(derivative, composed(residue, s.shiftedTerm(m.Actor)).doc())
	s.state(depth, "then obtain "+s.local("T").ident+" where", []*doc{shape}, serverInversion)
	action := apply("IO", s.process(`\<eta>`).doc(), s.process("A").doc(), s.process("n").doc(), s.process("X").doc())
	s.state(depth, "with "+c.rule+" have", []*doc{
		transition(s.other.phrase, s.weak, action, s.served(m.Answer.First, residue)),
	})
	s.writeRearrangements(depth, "?thesis", true, m, m.Answer.First)
}

// writeAnswer ends a case in which the shape of the move was just stated.
func (s *simulation) writeAnswer(depth int, goal string, m *outline.Move) {
	switch {
	case m.Mirror != nil:
		target := s.target(m.Mirror)
		s.state(depth, "have", []*doc{transition(s.other.phrase, s.weak, s.action(m), target)})
		s.state(depth, "moreover have", []*doc{strongly(s.process("S"), target)}, structuralLaws)
		s.writeConclusion(depth, goal, true)
		return
	case m.Answer == nil:
		s.writeUnanswered(depth, goal)
		return
	}
	first, action, residue := m.Answer.First, s.action(m), s.residue(m.Actor)
	if later := m.Answer.Later; len(later) > 0 {
		end := s.process("U")
		s.comment(depth, cat(prose("The input goes to"), wordGap, s.pr.doc(first.Actor), text(","), wordGap,
			prose("and silent steps follow through"), wordGap, s.listed(later), text(".")))
		s.state(depth, "obtain "+s.local("U").ident+" where", []*doc{
			transition(s.other.phrase, true, action, end), strongly(end, composed(residue, s.shifted(s.other.phrase))),
		})
		s.writeRearrangements(depth, goal, false, m)
		return
	}
	own, command := s.residue(first.Actor), "have"
	switch {
	case !m.Answer.Twin:
		s.state(depth, "have", []*doc{strongly(own, residue)}, structuralLaws)
		command = "moreover have"
	case len(first.Path) > 0:
		alone := s.served(&outline.Move{Actor: first.Actor}, own)
		s.state(depth, "have", []*doc{transition(s.pr.phrase(first.Actor), false, action, alone)}, serverTransition)
		command = "then have"
	}
	s.state(depth, command, []*doc{transition(s.other.phrase, s.weak, action, s.served(first, own))})
	if !m.Answer.Twin && len(m.Path)+len(first.Path) == 0 {
		s.writeConclusion(depth, goal, true)
		return
	}
	s.writeRearrangements(depth, goal, false, m, first)
}

func (o *sketch) listed(servers []*term.Term) *doc {
	docs := make([]*doc, len(servers))
	for i, server := range servers {
		docs[i] = o.pr.doc(server)
	}
	return join(docs, text(", then"), wordGap)
}

// writeCatchUp states that the other side can silently become the challenger.
func (s *simulation) writeCatchUp(depth int) {
	end := s.process("W")
	s.comment(depth, cat(prose("The %s side catches up silently, through", s.other.word), wordGap,
		s.listed(s.other.CatchUp), text(".")))
	s.state(depth, "obtain "+s.local("W").ident+" where", []*doc{
		transition(s.other.phrase, true, text(`\<tau>`), end), strongly(end, s.challenger.phrase),
	})
	s.say(depth, "note catch_up = this")
}

// writeUnanswered ends a case whose move has no answer of its own.
func (s *simulation) writeUnanswered(depth int, goal string) {
	if s.other.CatchUp != nil {
		end := s.process("U")
		s.state(depth, "with catch_up obtain "+s.local("U").ident+" where", []*doc{
			transition(s.other.phrase, true, s.process(`\<alpha>`).doc(), end), strongly(s.process("S"), end),
		})
	}
	s.writeConclusion(depth, goal, false)
}
