package isabelle

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
)

// This file spells actions and targets exactly as the transition rules give them.

// shifted adapts a process to the channels that an action has opened.
func shifted(f phrase, opened string) phrase {
	return phrase{
		bare:     cat(f.within(adaptedPriority), gap, text(`\<guillemotleft> suffix `+opened)),
		priority: adaptedPriority,
	}
}

// opened returns how many channels the action of m opens.
func (s *simulation) opened(m *outline.Move) string {
	if m.Actor.Op == term.Send {
		return "0"
	}
	return s.local("n")
}

func (s *simulation) action(m *outline.Move) *doc {
	channel, count := s.pr.name(m.Actor.A).as(channelFamily), `\<^bsub>`+s.opened(m)+`\<^esub>`
	if m.Actor.Op == term.Send {
		return infix(channel, `\<triangleleft>`+count, s.pr.name(m.Actor.B).as(valueFamily))
	}
	return infix(channel, `\<triangleright>`+count, text(s.local("X")))
}

// anyAction is the visible action that a case has fixed, of the given direction.
func (o *sketch) anyAction(direction string) *doc {
	return text("IO " + o.locals(direction+" A n X"))
}

// residue is what a receiver makes of the input.
func (s *simulation) residue(receiver *term.Term) phrase {
	r := receiver.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "B"})
	return atom(apply("post_receive", text(s.locals("n X")), s.pr.continuation(r)))
}

// derivative is what the actor of m becomes.
func (s *simulation) derivative(m *outline.Move) phrase {
	switch m.Actor.Op {
	case term.Send:
		return zero
	case term.Receive:
		return s.residue(m.Actor)
	default:
		return s.served(m, s.residue(m.Actor))
	}
}

// served is what a server becomes that leaves the given residue.
func (s *simulation) served(m *outline.Move, residue phrase) phrase {
	return composed(residue, shifted(s.pr.phrase(m.Actor), s.local("n")))
}

// beside puts core beside the sibling of a fork. If the fork is not the innermost,
// core is a composition that needs no parentheses on the right.
func beside(fork outline.Fork, core, sibling phrase, innermost bool) phrase {
	switch {
	case fork.OnLeft:
		return composed(core, sibling)
	case innermost:
		return composed(sibling, core)
	default:
		return composed(append([]phrase{sibling}, core.operands...)...)
	}
}

// around puts core at the end of a path, and each sibling through f.
func around(path []outline.Fork, core phrase, f func(*term.Term) phrase) phrase {
	for i, fork := range slices.Backward(path) {
		core = beside(fork, core, f(fork.Sibling), i == len(path)-1)
	}
	return core
}

// lifted is what the composition at the start of a path becomes, if the actor at
// its end becomes core.
func (s *simulation) lifted(path []outline.Fork, core phrase, opened string) phrase {
	return around(path, core, func(t *term.Term) phrase { return shifted(s.pr.phrase(t), opened) })
}

func (s *simulation) target(m *outline.Move) phrase {
	return s.lifted(m.Path, s.derivative(m), s.opened(m))
}

func equation(local string, value *doc) *doc { return cat(text(local+" ="), gap, value) }

func transition(source phrase, action *doc, target phrase) *doc {
	return arrow(`\<rightarrow>`, source, action, target)
}

func weakTransition(source phrase, action *doc, target phrase) *doc {
	return arrow(`\<Rightarrow>`, source, action, target)
}

func arrow(sign string, source phrase, action *doc, target phrase) *doc {
	return related(source.doc(), cat(text(sign+`\<^sub>s\<lparr>`), action, text(`\<rparr>`)), target.doc())
}

func strongly(left, right phrase) *doc { return related(left.doc(), sign(model.Strong), right.doc()) }

// literal refers to a known fact by its statement.
func literal(statement *doc) *doc {
	return group(text(`\<open>`), nest(soft, statement), text(`\<close>`))
}

// subscript is empty for 0.
func subscript(n int) string {
	if n == 0 {
		return ""
	}
	var s strings.Builder
	for _, digit := range strconv.Itoa(n) {
		s.WriteString(`\<^sub>` + string(digit))
	}
	return s.String()
}
