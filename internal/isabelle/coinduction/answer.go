package coinduction

import (
	"slices"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
)

// This file proves a case as upstream proves the idempotency of ▷∞: the shape of
// the transition, the answering transition, and the rearrangements that expose
// the common context.

// writeMove answers the visible transition of an operand that is one actor.
func (s *simulation) writeMove(t *outline.Tree, at place) {
	m, action := t.Move, s.anyAction(`\<eta>`)
	if m.Answer != nil && m.Answer.Kind == outline.Twin {
		// Action and residue can stay abstract.
		served := s.served(m, thy.Atom(text(s.local("T"))))
		shape := equation(at.derivative, served.Doc())
		s.from(t, action, at, text("obtain "+s.local("T")+" where"), thy.Propositions(shape))
		s.Close(at.depth+1, s.inversion(t.Term, "by (fast elim: %s)"))
		s.Line(at.depth, text("with "), s.given(t.Term, action, at), space,
			text("have"), thy.Propositions(transition(s.pr.Phrase(t.Term), action, served)))
		s.Close(at.depth+1, thy.Attested.By(text("by (simp only:)")))
		s.writeLifting(m.Answer.First, action, served, at)
		s.writeClosure(at.knowing(shape), s.writeRearrangements(m, at, true))
		return
	}
	direction, how := "Receiving", byEachCase
	shape := []*doc{nil, equation(s.local("A"), s.pr.Name(m.Actor.A).As(thy.ChannelFamily))}
	if m.Actor.Op == term.Send {
		direction = "Sending"
		shape = append(shape, text(s.local("n")+" = 0"), equation(s.local("X"), s.pr.Name(m.Actor.B).As(thy.ValueFamily)))
	} else if m.Actor.IsServer() {
		how = s.inversion(t.Term, "by (fast elim: %s)+")
	}
	shape[0] = text(s.local(`\<eta>`) + " = " + direction)
	shape = append(shape, equation(at.derivative, s.derivative(m).Doc()))
	s.from(t, action, at, text("have"), thy.Propositions(shape...))
	s.Close(at.depth+1, how)
	s.writeAnswer(m, at.knowing(shape...))
}

// writeAnswer ends a case in which the shape of the move is known.
func (s *simulation) writeAnswer(m *outline.Move, at place) {
	a := m.Answer
	if a == nil {
		s.Say(at.depth, "then show "+at.goal)
		s.Close(at.depth+1, thy.Sorry)
		return
	}
	action, other := s.action(m), s.phrases[1-s.challenger]
	var common thy.Phrase
	if a.Kind != outline.Mirror {
		common = thy.Composed(s.residue(m.Actor), shifted(other, s.local("n")))
	}
	if a.Kind == outline.Delayed {
		end := thy.Atom(text(s.local("U")))
		s.Comment(at.depth, cat(thy.Prose("The input goes to"), wordGap, s.pr.Doc(a.First.Actor), text(","), wordGap,
			thy.Prose("and silent steps follow through"), wordGap, s.listed(a.Later), text(".")))
		s.State(at.depth, "obtain "+s.local("U")+" where", thy.Sorry,
			weakTransition(other, action, end), s.rearranged(1-s.challenger, end, common))
		s.writeClosure(at, s.writeRearrangement(m, s.challenger, at, false))
		return
	}
	own := s.derivative(a.First)
	s.State(at.depth, "have", s.firstStep(a.First.Actor), transition(s.pr.Phrase(a.First.Actor), action, own))
	s.writeLifting(a.First, action, own, at)
	switch a.Kind {
	case outline.Mirror:
		s.State(at.depth, "moreover have", s.regrouping(a.Regrouping), s.rearranged(s.challenger, s.target(m), s.target(a.First)))
		s.writeLikeness(at)
	case outline.Alike:
		s.State(at.depth, "moreover have", s.regrouping(a.Regrouping), s.rearranged(1-s.challenger, s.target(a.First), common))
		s.writeRearrangement(m, s.challenger, at, false)
		s.writeConclusion(at, true, s.inContext(thy.Inferred))
	default:
		s.writeClosure(at, s.writeRearrangements(m, at, false))
	}
}

// writeLifting turns the transition of the answering actor into one of its side.
func (s *simulation) writeLifting(m *outline.Move, action *doc, core thy.Phrase, at place) {
	for i, fork := range slices.Backward(m.Path) {
		rule := "parallel_right_io"
		if fork.OnLeft {
			rule = "parallel_left_io"
		}
		s.State(at.depth, "then have", thy.Attested.By(text("by (fact synchronous_transition."+rule+")")),
			transition(s.pr.Phrase(fork.Whole), action, s.lifted(m.Path[i:], core, s.opened(m))))
	}
	if s.relation != model.Strong {
		s.State(at.depth, "then have", thy.Attested.By(text("by (fact "+thy.StrongStepAsWeak+")")),
			weakTransition(s.phrases[1-s.challenger], action, s.lifted(m.Path, core, s.opened(m))))
	}
}

// rearranged relates the target of a side to a term that is further from that side.
func (s *simulation) rearranged(side int, target, further thy.Phrase) *doc {
	if side == 0 {
		return strongly(target, further)
	}
	return strongly(further, target)
}

// writeRearrangements reports whether it had anything to state.
func (s *simulation) writeRearrangements(m *outline.Move, at place, fixed bool) bool {
	own := s.writeRearrangement(m, s.challenger, at, fixed)
	return s.writeRearrangement(m.Answer.First, 1-s.challenger, at, fixed) || own
}

// writeRearrangement pulls the residue T out of the target of a server. That holds
// of any processes in place of the server and its siblings, and of any T unless
// the case has fixed it.
func (s *simulation) writeRearrangement(m *outline.Move, side int, at place, fixed bool) bool {
	if len(m.Path) == 0 {
		return false
	}
	var variables []string
	if !fixed {
		variables = append(variables, s.local("T"))
	}
	keys, names := term.NewKeys(), map[term.Key]string{}
	general := func(t *term.Term) thy.Phrase {
		key := keys.Literal(t)
		if names[key] == "" {
			names[key] = s.local("R" + thy.Subscript(len(names)))
			variables = append(variables, names[key])
		}
		return thy.Atom(text(names[key]))
	}
	n, residue, server := s.local("n"), thy.Atom(text(s.local("T"))), general(m.Actor)
	target := around(m.Path, thy.Composed(residue, shifted(server, n)), func(t *term.Term) thy.Phrase { return shifted(general(t), n) })
	pulled := thy.Composed(residue, shifted(around(m.Path, server, general), n))
	s.Line(at.depth, text("moreover have"), thy.Propositions(s.rearranged(side, target, pulled)),
		gap, words("for "+strings.Join(variables, " "), wordGap))
	s.Close(at.depth+1, s.pulling(m.Path, side == 1))
	return true
}

// writeClosure ends a case whose targets are the pair itself in a common context.
func (s *simulation) writeClosure(at place, collected bool) {
	// Upstream's master has this step for ∼ only, and with no choice among pairs.
	standing := thy.Attested
	if s.relation != model.Strong || len(s.pairs) > 1 {
		standing = thy.Inferred
	}
	s.writeConclusion(at, collected, s.inContext(standing))
}

// writeLikeness ends a case whose targets are strongly bisimilar.
func (s *simulation) writeLikeness(at place) { s.writeConclusion(at, true, s.alike()) }

func (s *simulation) writeConclusion(at place, collected bool, how thy.Method) {
	command := "then show "
	if collected {
		command = "ultimately show "
	}
	s.Say(at.depth, command+at.goal)
	var equations []*doc
	for _, e := range at.equations {
		equations = append(equations, thy.Literal(e))
	}
	s.Close(at.depth+1, how.Standing.By(append([]*doc{thy.Clause("unfolding", equations...)}, how.Clauses...)...))
}

func (s *simulation) listed(servers []*term.Term) *doc {
	docs := make([]*doc, len(servers))
	for i, server := range servers {
		docs[i] = s.pr.Doc(server)
	}
	return join(docs, text(", then"), wordGap)
}

// writeCatchUp answers any move: the other side silently becomes the challenger
// first, and then does the same.
func (s *simulation) writeCatchUp(at place) {
	other, own := s.phrases[1-s.challenger], s.phrases[s.challenger]
	alpha, derivative := text(s.local(`\<alpha>`)), thy.Atom(text(at.derivative))
	caught, end := thy.Atom(text(s.local("W"))), thy.Atom(text(s.local("U")))
	s.Comment(at.depth, cat(thy.Prose("The %s side catches up silently, through", sideWords[1-s.challenger]), wordGap,
		s.listed(s.sides[1-s.challenger].CatchUp), text(".")))
	s.State(at.depth, "obtain "+s.local("W")+" where", thy.Sorry, weakTransition(other, tau, caught), strongly(own, caught))
	s.Line(at.depth, text("with "), thy.Literal(transition(own, alpha, derivative)), space, text("obtain "+s.local("U")+" where"),
		thy.Propositions(weakTransition(other, alpha, end), s.rearranged(s.challenger, derivative, end)))
	s.Close(at.depth+1, thy.Sorry)
	s.writeConclusion(at, false, s.alike())
}

var sideWords = [2]string{"left", "right"}

// This file spells actions and targets exactly as the transition rules give them.

// shifted adapts a process to the channels that an action has opened.
func shifted(f thy.Phrase, opened string) thy.Phrase {
	return thy.Phrase{
		Bare:     cat(f.Within(thy.AdaptedPriority), gap, text(`\<guillemotleft> suffix `+opened)),
		Priority: thy.AdaptedPriority,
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
	channel, count := s.pr.Name(m.Actor.A).As(thy.ChannelFamily), `\<^bsub>`+s.opened(m)+`\<^esub>`
	if m.Actor.Op == term.Send {
		return thy.Infix(channel, `\<triangleleft>`+count, s.pr.Name(m.Actor.B).As(thy.ValueFamily))
	}
	return thy.Infix(channel, `\<triangleright>`+count, text(s.local("X")))
}

// anyAction is the visible action that a case has fixed, of the given direction.
func (o *sketch) anyAction(direction string) *doc {
	return text("IO " + o.locals(direction+" A n X"))
}

// residue is what a receiver makes of the input.
func (s *simulation) residue(receiver *term.Term) thy.Phrase {
	r := receiver.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "B"})
	return thy.Atom(thy.Apply("post_receive", text(s.locals("n X")), s.pr.Continuation(r)))
}

// derivative is what the actor of m becomes.
func (s *simulation) derivative(m *outline.Move) thy.Phrase {
	switch m.Actor.Op {
	case term.Send:
		return thy.Zero
	case term.Receive:
		return s.residue(m.Actor)
	default:
		return s.served(m, s.residue(m.Actor))
	}
}

// served is what a server becomes that leaves the given residue.
func (s *simulation) served(m *outline.Move, residue thy.Phrase) thy.Phrase {
	return thy.Composed(residue, shifted(s.pr.Phrase(m.Actor), s.local("n")))
}

// beside puts core beside the sibling of a fork. If the fork is not the innermost,
// core is a composition that needs no parentheses on the right.
func beside(fork outline.Fork, core, sibling thy.Phrase, innermost bool) thy.Phrase {
	switch {
	case fork.OnLeft:
		return thy.Composed(core, sibling)
	case innermost:
		return thy.Composed(sibling, core)
	default:
		return thy.Composed(append([]thy.Phrase{sibling}, core.Operands...)...)
	}
}

// around puts core at the end of a path, and each sibling through f.
func around(path []outline.Fork, core thy.Phrase, f func(*term.Term) thy.Phrase) thy.Phrase {
	for i, fork := range slices.Backward(path) {
		core = beside(fork, core, f(fork.Sibling), i == len(path)-1)
	}
	return core
}

// lifted is what the composition at the start of a path becomes, if the actor at
// its end becomes core.
func (s *simulation) lifted(path []outline.Fork, core thy.Phrase, opened string) thy.Phrase {
	return around(path, core, func(t *term.Term) thy.Phrase { return shifted(s.pr.Phrase(t), opened) })
}

func (s *simulation) target(m *outline.Move) thy.Phrase {
	return s.lifted(m.Path, s.derivative(m), s.opened(m))
}

func equation(local string, value *doc) *doc { return cat(text(local+" ="), gap, value) }

func transition(source thy.Phrase, action *doc, target thy.Phrase) *doc {
	return arrow(`\<rightarrow>`, source, action, target)
}

func weakTransition(source thy.Phrase, action *doc, target thy.Phrase) *doc {
	return arrow(`\<Rightarrow>`, source, action, target)
}

func arrow(sign string, source thy.Phrase, action *doc, target thy.Phrase) *doc {
	return thy.Related(source.Doc(), cat(text(sign+`\<^sub>s\<lparr>`), action, text(`\<rparr>`)), target.Doc())
}

func strongly(left, right thy.Phrase) *doc {
	return thy.Related(left.Doc(), thy.Sign(model.Strong), right.Doc())
}
