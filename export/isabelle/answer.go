package isabelle

import (
	"slices"
	"strings"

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
		served := s.served(m, atom(text(s.local("T"))))
		shape := equation(at.derivative, served.doc())
		s.from(t, action, at, text("obtain "+s.local("T")+" where"), propositions(shape))
		s.close(at.depth+1, s.inversion(t.Term, "by (fast elim: %s)"))
		s.line(at.depth, text("with "), s.given(t.Term, action, at), space,
			text("have"), propositions(transition(s.pr.phrase(t.Term), action, served)))
		s.close(at.depth+1, attested.by(text("by (simp only:)")))
		s.writeLifting(m.Answer.First, action, served, at)
		s.writeClosure(at.knowing(shape), s.writeRearrangements(m, at, true))
		return
	}
	direction, how := "Receiving", byEachCase
	shape := []*doc{nil, equation(s.local("A"), s.pr.name(m.Actor.A).as(channelFamily))}
	if m.Actor.Op == term.Send {
		direction = "Sending"
		shape = append(shape, text(s.local("n")+" = 0"), equation(s.local("X"), s.pr.name(m.Actor.B).as(valueFamily)))
	} else if m.Actor.IsServer() {
		how = s.inversion(t.Term, "by (fast elim: %s)+")
	}
	shape[0] = text(s.local(`\<eta>`) + " = " + direction)
	shape = append(shape, equation(at.derivative, s.derivative(m).doc()))
	s.from(t, action, at, text("have"), propositions(shape...))
	s.close(at.depth+1, how)
	s.writeAnswer(m, at.knowing(shape...))
}

// state states facts, and proves them.
func (p *page) state(depth int, command string, how method, facts ...*doc) {
	p.line(depth, text(command), propositions(facts...))
	p.close(depth+1, how)
}

// writeAnswer ends a case in which the shape of the move is known.
func (s *simulation) writeAnswer(m *outline.Move, at place) {
	a := m.Answer
	if a == nil {
		s.say(at.depth, "then show "+at.goal)
		s.close(at.depth+1, sorry)
		return
	}
	action, other := s.action(m), s.phrases[1-s.challenger]
	var common phrase
	if a.Kind != outline.Mirror {
		common = composed(s.residue(m.Actor), shifted(other, s.local("n")))
	}
	if a.Kind == outline.Delayed {
		end := atom(text(s.local("U")))
		s.comment(at.depth, cat(prose("The input goes to"), wordGap, s.pr.doc(a.First.Actor), text(","), wordGap,
			prose("and silent steps follow through"), wordGap, s.listed(a.Later), text(".")))
		s.state(at.depth, "obtain "+s.local("U")+" where", sorry,
			weakTransition(other, action, end), s.rearranged(1-s.challenger, end, common))
		s.writeClosure(at, s.writeRearrangement(m, s.challenger, at, false))
		return
	}
	own := s.derivative(a.First)
	s.state(at.depth, "have", s.firstStep(a.First.Actor), transition(s.pr.phrase(a.First.Actor), action, own))
	s.writeLifting(a.First, action, own, at)
	switch a.Kind {
	case outline.Mirror:
		s.state(at.depth, "moreover have", s.regrouping(a.Regrouping), s.rearranged(s.challenger, s.target(m), s.target(a.First)))
		s.writeLikeness(at)
	case outline.Alike:
		s.state(at.depth, "moreover have", s.regrouping(a.Regrouping), s.rearranged(1-s.challenger, s.target(a.First), common))
		s.writeRearrangement(m, s.challenger, at, false)
		s.writeConclusion(at, true, s.inContext(inferred))
	default:
		s.writeClosure(at, s.writeRearrangements(m, at, false))
	}
}

// writeLifting turns the transition of the answering actor into one of its side.
func (s *simulation) writeLifting(m *outline.Move, action *doc, core phrase, at place) {
	for i, fork := range slices.Backward(m.Path) {
		rule := "parallel_right_io"
		if fork.OnLeft {
			rule = "parallel_left_io"
		}
		s.state(at.depth, "then have", attested.by(text("by (fact synchronous_transition."+rule+")")),
			transition(s.pr.phrase(fork.Whole), action, s.lifted(m.Path[i:], core, s.opened(m))))
	}
	if s.relation != model.Strong {
		s.state(at.depth, "then have", attested.by(text("by (fact "+strongStepAsWeak+")")),
			weakTransition(s.phrases[1-s.challenger], action, s.lifted(m.Path, core, s.opened(m))))
	}
}

// rearranged relates the target of a side to a term that is further from that side.
func (s *simulation) rearranged(side int, target, further phrase) *doc {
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
	general := func(t *term.Term) phrase {
		key := keys.Literal(t)
		if names[key] == "" {
			names[key] = s.local("R" + subscript(len(names)))
			variables = append(variables, names[key])
		}
		return atom(text(names[key]))
	}
	n, residue, server := s.local("n"), atom(text(s.local("T"))), general(m.Actor)
	target := around(m.Path, composed(residue, shifted(server, n)), func(t *term.Term) phrase { return shifted(general(t), n) })
	pulled := composed(residue, shifted(around(m.Path, server, general), n))
	s.line(at.depth, text("moreover have"), propositions(s.rearranged(side, target, pulled)),
		gap, words("for "+strings.Join(variables, " "), wordGap))
	s.close(at.depth+1, s.pulling(m.Path, side == 1))
	return true
}

// writeClosure ends a case whose targets are the pair itself in a common context.
func (s *simulation) writeClosure(at place, collected bool) {
	// Upstream's master has this step for ∼ only, and with no choice among pairs.
	standing := attested
	if s.relation != model.Strong || len(s.pairs) > 1 {
		standing = inferred
	}
	s.writeConclusion(at, collected, s.inContext(standing))
}

// writeLikeness ends a case whose targets are strongly bisimilar.
func (s *simulation) writeLikeness(at place) { s.writeConclusion(at, true, s.alike()) }

func (s *simulation) writeConclusion(at place, collected bool, how method) {
	command := "then show "
	if collected {
		command = "ultimately show "
	}
	s.say(at.depth, command+at.goal)
	var equations []*doc
	for _, e := range at.equations {
		equations = append(equations, literal(e))
	}
	s.close(at.depth+1, how.standing.by(append([]*doc{clause("unfolding", equations...)}, how.clauses...)...))
}

func (s *simulation) listed(servers []*term.Term) *doc {
	docs := make([]*doc, len(servers))
	for i, server := range servers {
		docs[i] = s.pr.doc(server)
	}
	return join(docs, text(", then"), wordGap)
}

// writeCatchUp answers any move: the other side silently becomes the challenger
// first, and then does the same.
func (s *simulation) writeCatchUp(at place) {
	other, own := s.phrases[1-s.challenger], s.phrases[s.challenger]
	alpha, derivative := text(s.local(`\<alpha>`)), atom(text(at.derivative))
	caught, end := atom(text(s.local("W"))), atom(text(s.local("U")))
	s.comment(at.depth, cat(prose("The %s side catches up silently, through", sideWords[1-s.challenger]), wordGap,
		s.listed(s.sides[1-s.challenger].CatchUp), text(".")))
	s.state(at.depth, "obtain "+s.local("W")+" where", sorry, weakTransition(other, tau, caught), strongly(own, caught))
	s.line(at.depth, text("with "), literal(transition(own, alpha, derivative)), space, text("obtain "+s.local("U")+" where"),
		propositions(weakTransition(other, alpha, end), s.rearranged(s.challenger, derivative, end)))
	s.close(at.depth+1, sorry)
	s.writeConclusion(at, false, s.alike())
}

var sideWords = [2]string{"left", "right"}
