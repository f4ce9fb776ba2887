package coinduction

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

// This file proves the general laws that upstream lacks.

// Law returns a lemma that states such a law, with its proof.
func Law(l *thy.Lemma) *thy.Page {
	p, o := &thy.Page{}, &sketch{Theory: l.Theory, lemma: l, relation: l.Relations[0]}
	o.pairs = []*pair{statedPair(l)}
	l.WriteHead(p)
	l.WriteSteps(p)
	if actors := deadActors(l.Terms[0], l.Terms[1]); actors != nil {
		o.writeDead(p, actors)
		return p
	}
	if sides, ok := outline.WithPending(l.Terms[0], l.Terms[1]); ok {
		pending := l.UnnamedLemma(sides[:], o.relation)
		for source, n := range pending.Names {
			if stated := l.Names[source]; stated != nil {
				n.Typ = stated.Typ
			}
		}
		o.pairs = append(o.pairs, statedPair(pending))
	}
	p.Include(0, o.summary())
	return p
}

// statedPair is the pair that a lemma states, with no moves worked out.
func statedPair(l *thy.Lemma) *pair {
	return &pair{pr: l.NewPrinter(), phrases: [2]thy.Phrase{l.Phrase(0), l.Phrase(1)}}
}

// deadActors returns the parts of ν t. p ∼ 𝟎, if p is one sender or receiver on t, or
// several repeating receivers on t.
func deadActors(left, right *term.Term) []*term.Term {
	if right.Op != term.Stop || left.Op != term.Restriction || len(left.Binders) != 1 {
		return nil
	}
	actors := left.Parts[0].Operands()
	if slices.ContainsFunc(actors, func(t *term.Term) bool {
		alone := len(actors) == 1 && (t.Op == term.Send || t.Op == term.Receive)
		return t.A != left.Binders[0] || t.Op != term.Repeat && !alone
	}) {
		return nil
	}
	return actors
}

// writeDead shows that neither side has a transition, as upstream's stop_scope_redundancy
// does. Below the ν, the method cases writes the channel as shd. Every action there is on
// that channel, and each rule for ν needs one that is not.
func (o *sketch) writeDead(p *thy.Page, actors []*term.Term) {
	p.Spelt(`proof (coinduction rule: ` + thy.StrongRule + ` [where \<F> = \<bottom>])`)
	p.CaseHead(1, "forward_simulation", o.locals(`\<alpha> S`))
	direction, action := "Receiving", o.local(`\<beta>`)
	if actors[0].Op == term.Send {
		direction = "Sending"
	}
	var operands []thy.Phrase
	var fixed []string
	own := ""
	for i, actor := range actors {
		operand, variable := o.onPrivateChannel(actor.Op, i)
		operands, fixed = append(operands, operand), append(fixed, variable)
		source, how := operand, thy.Inferred.By(text("using that"), text("by cases blast"))
		switch {
		case i > 0:
			// The operands are general, so the fact for i of them fits the last i here.
			source = thy.Composed(operands...)
			facts := slices.Compact([]string{"own_1", own})
			how = thy.Inferred.By(text("using that"), text("by cases (blast dest: "+strings.Join(facts, " ")+")+"))
		case actor.Op == term.Repeat:
			how = thy.Attested.By(text("using that"), cat(text("by (blast elim: "), o.Cite([]thy.Fact{thy.ServerInversion}), text(")")))
		}
		own = "own_" + strconv.Itoa(i+1)
		p.Line(1, text("have "+own+":"), thy.Propositions(
			text(`\<exists>`+o.locals("n X")+". "+action+" = IO "+direction+" shd "+o.locals("n X"))))
		p.Line(2, text("if"), thy.Propositions(transition(source, text(action), thy.Atom(text(o.local("T"))))))
		p.Line(2, words("for "+strings.Join(fixed, " and ")+" and "+o.locals(`\<beta> T`), gap))
		p.Close(2, how)
	}
	impossible := func(rule string, premise int) thy.Case {
		return thy.Case{Rule: rule, Write: func() {
			p.Say(2, "from "+own+" [OF "+rule+"("+strconv.Itoa(premise)+")] show ?thesis")
			p.Close(3, thy.Inferred.By(o.Citing("using", thy.PrivateIsDistinct), text("by blast")))
		}}
	}
	p.Say(1, "from forward_simulation show ?case")
	p.WriteCases(1, impossible("scope_opening", 4), impossible("new_channel_io", 3), impossible("new_channel_communication", 3))
	p.Say(0, "next")
	p.CaseHead(1, "backward_simulation", o.locals(`\<alpha> S`))
	p.Say(1, "then show ?case")
	p.Close(2, thy.Attested.By(text("by cases")))
	p.Say(0, "qed respectful")
}

// onPrivateChannel prints any sender or receiver on the innermost private channel, and
// declares the variable that stands for its value or its body.
func (o *sketch) onPrivateChannel(op term.Op, i int) (actor thy.Phrase, declaration string) {
	const channel = "(shd :: chan family) "
	if op == term.Send {
		value := o.local("Y")
		return thy.Atom(text(channel + `\<triangleleft> ` + value)), value + ` :: "val family"`
	}
	body, x, sign := o.local(`\<R>`+thy.Subscript(i+1)), o.local("x"), `\<triangleright>`
	if op == term.Repeat {
		sign += `\<^sup>\<infinity>`
	}
	return thy.Atom(words(channel+sign+" "+x+" :: val. "+body+" "+x, gap)), body + ` :: "val \<Rightarrow> process family"`
}
