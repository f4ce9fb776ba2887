package isabelle

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// This file puts the relation that thornx found into the coinduction.

// adopt adds the pairs of a proof to the sketch, and reports whether it then has
// them all. Each is general in all its names: the sides of a pair are bisimilar,
// and with no conditions in them they stay so under any substitution.
func (o *sketch) adopt(s *verify.StepResult) bool {
	if s == nil || s.Verdict != verify.Proved || s.Proof == nil || len(s.Instance) > 0 || o.lemma.conditional ||
		len(s.Proof.Relation) > maxPairs {
		return false
	}
	switch s.Method {
	case verify.UpToContext, verify.UpToExpansion:
		return o.adoptPairs(s.Proof)
	case verify.UpToSums:
		return o.adoptSum(s.Proof)
	default:
		return false
	}
}

func (o *sketch) adoptPairs(proof *verify.Proof) bool {
	// The claimed pair stands for its normal form, if that is in the relation.
	numbers, pairs := make([]int, len(proof.Relation)), slices.Clone(o.pairs)
	for i, found := range proof.Relation {
		if start := proof.Start; slices.Equal(start.Pairs, []int{i}) && start.Inert == 0 && isStop(start.Context) {
			continue
		}
		p := o.generalPair(o.resolver.Term(found.Left), o.resolver.Term(found.Right))
		if p == nil {
			return false
		}
		numbers[i], pairs = len(pairs), append(pairs, p)
	}
	for i, found := range proof.Relation {
		for _, c := range found.Cases[:min(len(found.Cases), maxTurns)] {
			notes := &pairs[numbers[i]].notes[0]
			if c.Side == verify.Right {
				notes = &pairs[numbers[i]].notes[1]
			}
			*notes = append(*notes, proofCase(c, func(pair int) int { return numbers[pair] }))
		}
	}
	o.pairs = pairs
	return true
}

func (o *sketch) adoptSum(proof *verify.Proof) bool {
	sum := outline.Sum{Free: func(n *term.Name) bool { return o.lemma.names[n] != nil }}
	for i, fixed := range proof.Fixed {
		sum.Fixed[i] = o.resolver.Term(fixed)
	}
	for _, found := range proof.Relation {
		sum.Pairs = append(sum.Pairs, [2]*term.Term{o.resolver.Term(found.Left), o.resolver.Term(found.Right)})
	}
	sides, ok := sum.Pair()
	if !ok || sides[0] == nil {
		return ok
	}
	p := o.generalPair(sides[:]...)
	if p == nil {
		return false
	}
	o.pairs = append(o.pairs, p)
	return true
}

func isStop(t model.Term) bool {
	_, stop := t.(*model.Stop)
	return stop || t == nil
}

// generalPair returns nil if a side is too large to print several times.
func (o *sketch) generalPair(sides ...*term.Term) *pair {
	for i, side := range sides {
		expanded, ok := term.Expand(side, maxPairSize)
		if !ok {
			return nil
		}
		sides[i] = outline.Unfold(expanded)
	}
	return o.unnamedLemma(sides, o.relation).newPair(0, o.relation)
}

const maxPairSize = 4 * outline.MaxSize

// severalPairs proves that all pairs are related, and so the first.
func (o *sketch) severalPairs() *page {
	p, names := &page{}, [2]string{o.local("P"), o.local("Q")}
	members := make([]*doc, len(o.pairs))
	for i, member := range o.pairs {
		member.chained = false
		body := cat(equation(names[0], member.phrases[0].doc()), text(` \<and>`), space, equation(names[1], member.phrases[1].doc()))
		for _, g := range slices.Backward(member.pr.scope.groups()) {
			body = cat(text(`\<exists>`), pretty.Words(g.names, wordGap), text(" ::"), gap, words(g.typ+".", wordGap), wordGap, body)
		}
		members[i] = parenthesised(body)
	}
	p.say(0, "proof -")
	p.line(1, text("have"), propositions(related(text(names[0]), sign(o.relation), text(names[1]))))
	p.line(2, text("if"), propositions(join(members, text(` \<or>`), pretty.Newline)))
	p.say(2, "for "+names[0]+" and "+names[1])
	p.say(1, "using that")
	o.writeRule(p, 1, "arbitrary: "+o.locals("P Q")+" ", nil)
	o.writeDirections(p, 1, `\<alpha> S P Q`, func(challenger int) { o.writePairs(p, challenger, names[1-challenger]) })
	p.say(1, "then show ?thesis")
	p.close(2, inferred.by(o.citing("unfolding", o.pairs[0].definitions...), text("by blast")))
	p.say(0, "qed")
	return p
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
		p.line(depth+1, head, propositions(
			transition(member.phrases[challenger], text(o.local(`\<alpha>`)), atom(text(at.derivative))), other), text(bar))
		cases[i] = transitionCase{label, strings.Join(params, " "), func() {
			(&simulation{o, member, p, challenger}).write(at.knowing(other))
		}}
	}
	p.close(depth+1, inferred.by(text("by blast")))
	p.say(depth, "then show ?case")
	p.writeCases(depth, cases...)
}
