package isabelle

import (
	"strconv"
	"strings"

	"thornx/internal/base/pretty"
)

// This file writes a coinduction over several pairs.

// severalPairs proves that all pairs are related, and so the first.
func (o *sketch) severalPairs() *page {
	p, names := &page{}, [2]string{o.local("P"), o.local("Q")}
	members := make([]*doc, len(o.pairs))
	for i, member := range o.pairs {
		member.chained = false
		var lines []*doc
		for _, g := range member.pr.scope.groups() {
			lines = append(lines, g.existential())
		}
		equations := []*doc{equation(names[0], member.phrases[0].doc()), equation(names[1], member.phrases[1].doc())}
		lines = append(lines, join(append(equations, member.conditions...), text(` \<and>`), space))
		members[i] = parenthesised(join(lines, space))
	}
	p.say(0, "proof -")
	p.line(1, text("have"), propositions(related(text(names[0]), sign(o.relation), text(names[1]))))
	p.line(2, text("if"), propositions(join(members, text(` \<or>`), pretty.Newline)))
	p.say(2, "for "+names[0]+" and "+names[1])
	p.say(1, "using that")
	o.writeRule(p, 1, "arbitrary: "+o.locals("P Q")+" ", nil)
	o.writeDirections(p, 1, `\<alpha> S P Q`, func(challenger int) { o.writePairs(p, challenger, names[1-challenger]) })
	if o.pairs[0].conditions != nil {
		p.say(1, "with assms show ?thesis")
	} else {
		p.say(1, "then show ?thesis")
	}
	p.close(2, inferred.by(o.citing("unfolding", o.pairs[0].definitions...), text("by blast")))
	p.say(0, "qed")
	return p
}

// existential binds the names one by one: within a term, "a b :: T" types only b.
func (g *typeGroup) existential() *doc {
	binders := make([]*doc, len(g.names))
	for i, ident := range g.names {
		binders[i] = group(text(`\<exists>`+ident+" ::"), gap, words(g.typ+".", gap))
	}
	return pretty.Fill(binders)
}

// writePairs answers a transition of the challenger, whichever pair it is in.
func (o *sketch) writePairs(p *page, challenger int, defender string) {
	const depth = 2
	cases := make([]transitionCase, len(o.pairs))
	p.say(depth, "then consider")
	for i, member := range o.pairs {
		var fixed []*doc
		var params []string
		for _, g := range member.pr.scope.groups() {
			fixed, params = append(fixed, g.declaration()), append(params, g.names...)
		}
		label, bar := "pair_"+strconv.Itoa(i+1), " |"
		head := text("(" + label + ")")
		if fixed != nil {
			head = cat(head, gap, join(fixed, gap, text("and ")), gap, text("where"))
		}
		if i == len(o.pairs)-1 {
			bar = ""
		}
		at := place{depth: depth + 1, goal: "?thesis", derivative: o.local("S")}
		other := equation(defender, member.phrases[1-challenger].doc())
		move := transition(member.phrases[challenger], text(o.local(`\<alpha>`)), atom(text(at.derivative)))
		p.line(depth+1, head, propositions(append([]*doc{move, other}, member.conditions...)...), text(bar))
		cases[i] = transitionCase{label, strings.Join(params, " "), func() {
			(&simulation{o, member, p, challenger}).write(at.knowing(other))
		}}
	}
	p.close(depth+1, inferred.by(text("by blast")))
	p.say(depth, "then show ?case")
	p.writeCases(depth, cases...)
}
