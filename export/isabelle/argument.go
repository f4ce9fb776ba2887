package isabelle

import "fmt"

// This file states the facts of a case: the shape of the transition, the
// answering transition, and the rearrangements that expose the common context.

// shifted adapts t to the channels that an input has opened.
func (o *outline) shifted(t *term) *term {
	return &term{op: adapted, a: o.local("n"), parts: []*term{t}}
}

// residue is what a receiver makes of the input.
func (o *outline) residue(receiver *term) *term {
	r := receiver.asRepeat(o.local("x").ident, o.local("B").ident)
	return &term{op: received, a: o.local("n"), b: o.local("X"), binder: r.binder, parts: r.parts}
}

// served is the target of a move in which a server leaves the given residue.
func (o *outline) served(m *move, residue *term) *term {
	return m.around(par(residue, o.shifted(m.actor)), o.shifted)
}

// target is the exact target of a move, grouped as the transition rules group it.
func (o *outline) target(m *move) *term {
	switch m.actor.op {
	case send:
		return m.around(par(), unchanged) // suffix 0 changes nothing
	case receive:
		return m.around(o.residue(m.actor), o.shifted)
	default:
		return o.served(m, o.residue(m.actor))
	}
}

func (o *outline) action(m *move) *doc {
	channel := m.actor.a.as(channelFamily)
	if m.actor.op == send {
		return infix(channel, `\<triangleleft>\<^bsub>0\<^esub>`, m.actor.b.as(valueFamily))
	}
	return infix(channel, `\<triangleright>\<^bsub>`+o.local("n").ident+`\<^esub>`, text(o.local("X").ident))
}

func (o *outline) shape(m *move) *doc {
	return propositions(o.equation(`\<alpha>`, o.action(m)), o.equation("S", o.target(m).doc()))
}

func (o *outline) equation(local string, value *doc) *doc {
	return cat(text(o.local(local).ident+" ="), nest(space, value))
}

func transition(source *term, weak bool, action *doc, target *term) *doc {
	arrow := `\<rightarrow>`
	if weak {
		arrow = `\<Rightarrow>`
	}
	return related(source.doc(), cat(text(arrow+`\<^sub>s\<lparr>`), action, text(`\<rparr>`)), target.doc())
}

func strongly(left, right *term) *doc { return related(left.doc(), sign(false), right.doc()) }

// rearrangement pulls a residue T out of the target of m. It holds of any
// processes in place of the server and its siblings, which are returned too.
func (o *outline) rearrangement(m *move) (left, right *term, variables []*term) {
	numbers := map[key]int{o.keys.literal(m.actor): 1}
	for _, step := range m.path {
		if k := o.keys.literal(step.sibling); numbers[k] == 0 {
			numbers[k] = len(numbers) + 1
		}
	}
	variables = []*term{o.process("R")}
	for i := 1; i < len(numbers); i++ {
		variables = append(variables, o.process("R"+subscript(i)))
	}
	general := func(t *term) *term { return variables[numbers[o.keys.literal(t)]-1] }
	residue, server := o.process("T"), general(m.actor)
	left = m.around(par(residue, o.shifted(server)), func(t *term) *term { return o.shifted(general(t)) })
	return left, par(residue, o.shifted(m.around(server, general))), variables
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
func (s *simulation) writeRearrangements(depth int, goal string, fixed bool, moves ...*move) {
	stated := map[key]bool{}
	for _, m := range moves {
		left, right, variables := s.rearrangement(m)
		if len(m.path) == 0 || stated[s.keys.literal(left)] {
			continue
		}
		stated[s.keys.literal(left)] = true
		var names []*doc
		if !fixed {
			names = append(names, s.process("T").doc())
		}
		for _, v := range variables {
			names = append(names, v.doc())
		}
		s.line(depth, text("moreover have"), propositions(strongly(left, right)), gap, apply("for", names...))
		s.sorry(s.page, depth+1, structuralLaws)
	}
	s.writeConclusion(depth, goal, len(stated) > 0)
}

// state states facts, and leaves them to be proved with the help of the hints.
func (s *simulation) state(depth int, command string, facts []*doc, hints ...fact) {
	s.line(depth, text(command), propositions(facts...))
	s.sorry(s.page, depth+1, hints...)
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
func (s *simulation) writeTwin(depth int, c transitionCase, m *move) {
	residue, derivative := s.process("T"), "Q'"
	if c.onLeft {
		derivative = "P'"
	}
	shape := s.equation(derivative, par(residue, s.shifted(m.actor)).doc())
	s.state(depth, "then obtain "+residue.a.ident+" where", []*doc{shape}, serverInversion)
	action := apply("IO", s.process(`\<eta>`).doc(), s.process("A").doc(), s.process("n").doc(), s.process("X").doc())
	s.state(depth, "with "+c.rule+" have", []*doc{
		transition(s.other.term, s.weak, action, s.served(m.answer.first, residue)),
	})
	s.writeRearrangements(depth, "?thesis", true, m, m.answer.first)
}

// writeAnswer ends a case in which the shape of the move was just stated.
func (s *simulation) writeAnswer(depth int, goal string, m *move) {
	switch {
	case m.mirror != nil:
		target := s.target(m.mirror)
		s.state(depth, "have", []*doc{transition(s.other.term, s.weak, s.action(m), target)})
		s.state(depth, "moreover have", []*doc{strongly(s.process("S"), target)}, structuralLaws)
		s.writeConclusion(depth, goal, true)
		return
	case m.answer == nil:
		s.writeUnanswered(depth, goal)
		return
	}
	first, action, residue := m.answer.first, s.action(m), s.residue(m.actor)
	if later := m.answer.later; len(later) > 0 {
		end := s.process("U")
		s.comment(depth, cat(prose("The input goes to"), wordGap, first.actor.doc(), text(","), wordGap,
			prose("and silent steps follow through"), wordGap, listed(later), text(".")))
		s.state(depth, "obtain "+end.a.ident+" where", []*doc{
			transition(s.other.term, true, action, end), strongly(end, par(residue, s.shifted(s.other.term))),
		})
		s.writeRearrangements(depth, goal, false, m)
		return
	}
	own, command := s.residue(first.actor), "have"
	switch {
	case !m.answer.twin:
		s.state(depth, "have", []*doc{strongly(own, residue)}, structuralLaws)
		command = "moreover have"
	case len(first.path) > 0:
		alone := s.served(&move{actor: first.actor}, own)
		s.state(depth, "have", []*doc{transition(first.actor, false, action, alone)}, serverTransition)
		command = "then have"
	}
	s.state(depth, command, []*doc{transition(s.other.term, s.weak, action, s.served(first, own))})
	if !m.answer.twin && len(m.path)+len(first.path) == 0 {
		s.writeConclusion(depth, goal, true)
		return
	}
	s.writeRearrangements(depth, goal, false, m, first)
}

func listed(servers []*term) *doc {
	docs := make([]*doc, len(servers))
	for i, server := range servers {
		docs[i] = server.doc()
	}
	return join(docs, text(", then"), wordGap)
}

// writeCatchUp states that the other side can silently become the challenger.
func (s *simulation) writeCatchUp(depth int) {
	end := s.process("W")
	s.comment(depth, cat(prose("The %s side catches up silently, through", s.other.word), wordGap,
		listed(s.other.catchUp), text(".")))
	s.state(depth, "obtain "+end.a.ident+" where", []*doc{
		transition(s.other.term, true, text(`\<tau>`), end), strongly(end, s.challenger.term),
	})
	s.say(depth, "note catch_up = this")
}

// writeUnanswered ends a case whose move has no answer of its own.
func (s *simulation) writeUnanswered(depth int, goal string) {
	if s.other.catchUp != nil {
		end := s.process("U")
		s.state(depth, "with catch_up obtain "+end.a.ident+" where", []*doc{
			transition(s.other.term, true, s.process(`\<alpha>`).doc(), end), strongly(s.process("S"), end),
		})
	}
	s.writeConclusion(depth, goal, false)
}
