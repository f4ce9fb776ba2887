package coinduction

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// This file takes the pairs of the relation that thornx found.

// These bound the expanded size of a pair, and of all together, since each is printed five times.
const (
	maxPairSize     = 4 * outline.MaxSize
	maxRelationSize = 2 * maxPairSize
)

// adopt adds the pairs of a proof to the sketch, and reports whether it then has
// them all. Each is general in all its names: the sides of a pair are bisimilar,
// and with no conditions in them they stay so under any substitution. With
// predicates, a pair is about values of which certain ones hold, and is not taken.
func (o *sketch) adopt(s *verify.StepResult) bool {
	if s == nil || s.Verdict != verify.Proved || s.Proof == nil || len(s.Instance) > 0 || slices.ContainsFunc(o.lemma.Free, isPredicate) ||
		len(s.Proof.Relation) == 0 || len(s.Proof.Relation) > MaxPairs {
		return false
	}
	a := &adoption{sketch: o, proof: s.Proof, adopted: slices.Clone(o.pairs), numbers: make([]int, len(s.Proof.Relation))}
	ok := false
	switch s.Method {
	case verify.UpToContext, verify.UpToExpansion, verify.OpenTerms:
		ok = a.addPairs()
	case verify.UpToSums:
		all := verify.Pair{Left: &model.Stop{}, Right: &model.Stop{}}
		for i := range s.Proof.Relation {
			all.Periods = append(all.Periods, i)
		}
		ok = a.addSum(all, true)
	case verify.ControlAndSums:
		ok = a.addControlStates()
	default:
		// What the pairs of another method mean is not known here.
	}
	if ok = ok && term.Fits(term.Par(a.terms...), maxRelationSize); ok {
		o.pairs = a.adopted
	}
	return ok
}

// An adoption turns the pairs of a proof into those of a sketch.
type adoption struct {
	*sketch
	proof   *verify.Proof
	adopted []*pair
	// numbers gives the place in adopted of each pair of the proof that has one.
	numbers []int
	terms   []*term.Term
}

// isClaimed reports whether a pair of the proof is the normal form of the claimed one.
func (a *adoption) isClaimed(i int) bool {
	start := a.proof.Start
	return slices.Equal(start.Pairs, []int{i}) && start.Inert == 0 && isStop(start.Context)
}

func (a *adoption) sides(p verify.Pair) [2]*term.Term {
	return [2]*term.Term{a.Resolver.Term(p.Left), a.Resolver.Term(p.Right)}
}

func (a *adoption) addPairs() bool {
	for i, found := range a.proof.Relation {
		if a.isClaimed(i) {
			continue
		}
		a.numbers[i] = len(a.adopted)
		if a.add(a.sides(found), found.Left, found.Right) == nil {
			return false
		}
	}
	for i, found := range a.proof.Relation {
		notes := &a.adopted[a.numbers[i]].notes
		if found.Lemma != nil {
			note := []*doc{thy.Prose("thornx proves this pair by other means (%s).", found.Lemma.Method)}
			*notes = [2][]*doc{note, note}
		}
		for _, c := range found.Cases[:min(len(found.Cases), MaxTurns)] {
			side := slices.Index(sideWords[:], string(c.Side))
			notes[side] = append(notes[side], ProofCase(c, func(pair int) int { return a.numbers[pair] }))
		}
	}
	return true
}

func (a *adoption) addControlStates() bool {
	for i, state := range a.proof.Relation[:a.proof.ControlStates] {
		if !a.addSum(state, a.isClaimed(i)) {
			return false
		}
	}
	return true
}

// The spellings of the values, and of the channels, that stand for any.
var anyValue, anyChannel = regexp.MustCompile(`^v\d+$`), regexp.MustCompile(`^f\d+$`)

// addSum adds a base with its periods. With no list, a claimed base adds nothing.
func (a *adoption) addSum(base verify.Pair, claimed bool) bool {
	unnamed := func(n *term.Name) bool { return a.lemma.Names[n] == nil && anyValue.MatchString(n.Text) }
	mobile := false
	sum := outline.Sum{Base: a.sides(base), Unnamed: unnamed, Private: func(n *term.Name) bool {
		mobile = mobile || a.lemma.Names[n] == nil && anyChannel.MatchString(n.Text)
		return a.lemma.Names[n] == nil && !unnamed(n)
	}}
	for side, fixed := range a.proof.Fixed {
		sum.Base[side] = term.Par(a.Resolver.Term(fixed), sum.Base[side])
	}
	for _, i := range base.Periods {
		period := outline.Period{Sides: a.sides(a.proof.Relation[i])}
		for _, guard := range a.proof.Relation[i].Guards {
			if at := slices.Index(base.Periods, guard); at >= 0 {
				period.Guards = append(period.Guards, at)
			}
		}
		if len(period.Guards) == 0 && len(a.proof.Relation[i].Guards) > 0 {
			return false
		}
		sum.Periods = append(sum.Periods, period)
	}
	family, ok := sum.Family()
	if !ok || mobile || a.lemma.Conditional {
		return false
	} else if claimed && len(family.Lists) == 0 {
		return true
	}
	p := a.add(family.Sides)
	if p != nil {
		p.conditions = p.inclusions(family.Lists)
	}
	return p != nil
}

// add returns nil if a side is too large. A pair with a condition is typed by the
// sorts of its source, and has distinct names, as a claim is and has.
func (a *adoption) add(sides [2]*term.Term, source ...model.Term) *pair {
	for i, side := range sides {
		expanded, ok := term.Expand(side, maxPairSize)
		if !ok {
			return nil
		}
		sides[i] = outline.Unfold(expanded)
	}
	l := a.UnnamedLemma(sides[:], a.relation)
	if l.Conditional && l.DeclareFree(source...) != nil {
		return nil
	}
	p := newPair(l, 0, a.relation)
	a.adopted, a.terms = append(a.adopted, p), append(a.terms, sides[:]...)
	return p
}

// inclusions states which lists may only hold members of others.
func (p *pair) inclusions(lists []outline.List) (conditions []*doc) {
	members := func(list *term.Name) *doc { return text("List.set " + p.pr.Name(list).Ident) }
	for _, list := range lists {
		var within []*doc
		for _, other := range list.Within {
			within = append(within, members(other))
		}
		if within != nil {
			conditions = append(conditions, thy.Infix(members(list.Name), `\<subseteq>`, join(within, text(` \<union>`), gap)))
		}
	}
	return conditions
}

func isPredicate(n *thy.Name) bool { return n.Role == thy.PredicateRole }

func isStop(t model.Term) bool {
	_, stop := t.(*model.Stop)
	return stop || t == nil
}

// members says that the named processes are one of the pairs.
func (o *sketch) members(names [2]string) *doc {
	members := make([]*doc, len(o.pairs))
	for i, member := range o.pairs {
		var binders []*doc
		for _, g := range member.pr.Scope.Groups() {
			binders = append(binders, g.Existential())
		}
		equations := []*doc{equation(names[0], member.phrases[0].Doc()), equation(names[1], member.phrases[1].Doc())}
		body := join(append(equations, member.conditions...), text(` \<and>`), space)
		members[i] = thy.Parenthesised(join(append(binders, body), space))
	}
	return join(members, text(` \<or>`), pretty.Newline)
}

// summary names the rule of coinduction with the relation, and leaves the rest open.
func (o *sketch) summary() *thy.Page {
	p, names := &thy.Page{}, [2]string{o.local("P"), o.local("Q")}
	unfolding, rule := o.rule(o.pairs[0].definitions,
		cat(text(`K = "\<lambda>`+names[0]+" "+names[1]+"."), nest(space, o.members(names)), text(`"`)))
	p.Close(1, thy.Unknown.By(unfolding, cat(text("using "), rule)))
	return p
}

// severalPairs proves that all pairs are related, and so the first. Its methods take one
// step for each connective, since blast gives up at a depth of 20.
func (o *sketch) severalPairs() *thy.Page {
	p, names := &thy.Page{}, [2]string{o.local("P"), o.local("Q")}
	for _, member := range o.pairs {
		member.chained = false
	}
	p.Say(0, "proof -")
	p.Line(1, text("have related:"), thy.Propositions(thy.Related(text(names[0]), thy.Sign(o.relation), text(names[1]))))
	p.Line(2, text("if"), thy.Propositions(o.members(names)))
	p.Say(2, "for "+names[0]+" and "+names[1])
	p.Say(1, "using that")
	o.writeRule(p, 1, "arbitrary: "+o.locals("P Q")+" ", nil)
	o.writeDirections(p, 1, `\<alpha> S P Q`, func(challenger int) { o.writePairs(p, challenger, names) })
	p.Say(1, "show ?thesis")
	closing := "(rule refl)+"
	if o.pairs[0].conditions != nil {
		closing = "(rule refl | fact assms)+"
	}
	p.Close(2, thy.Inferred.By(o.Citing("unfolding", o.pairs[0].definitions...),
		thy.Terminal(text("(rule related, intro disjI1 exI conjI)"), text(closing))))
	p.Say(0, "qed")
	return p
}

// writePairs answers a transition of the challenger, whichever pair it is in.
func (o *sketch) writePairs(p *thy.Page, challenger int, names [2]string) {
	const depth = 2
	cases := make([]thy.Case, len(o.pairs))
	moveOf := func(source thy.Phrase) *doc {
		return transition(source, text(o.local(`\<alpha>`)), thy.Atom(text(o.local("S"))))
	}
	side := o.local("R")
	p.Line(depth, text("have moves:"), thy.Propositions(moveOf(thy.Atom(text(side)))), text(` if "`+names[challenger]+" = "+side+`" for `+side))
	p.Close(depth+1, thy.Attested.By(cat(text("using "), thy.Literal(moveOf(thy.Atom(text(names[challenger]))))), text("unfolding that .")))
	p.Say(depth, "from "+o.directions()[challenger]+" consider")
	for i, member := range o.pairs {
		var fixed []*doc
		var params []string
		for _, g := range member.pr.Scope.Groups() {
			fixed, params = append(fixed, g.Declaration()), append(params, g.Names...)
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
		other := equation(names[1-challenger], member.phrases[1-challenger].Doc())
		p.Line(depth+1, head, thy.Propositions(append([]*doc{moveOf(member.phrases[challenger]), other}, member.conditions...)...), text(bar))
		cases[i] = thy.Case{Rule: label, Params: strings.Join(params, " "), Write: func() {
			(&simulation{o, member, p, challenger}).write(at.knowing(other))
		}}
	}
	p.Close(depth+1, thy.Inferred.By(text("by (elim disjE exE conjE) (erule that [OF moves]; assumption)+")))
	p.Say(depth, "then show ?case")
	p.WriteCases(depth, cases...)
}

// A comment is read, not loaded, so these keep it short.
const (
	MaxPairs  = 64
	MaxTurns  = 16
	MaxPhrase = 600
)

// ProofCase numbers each pair that is left by its place in the text.
func ProofCase(c verify.Case, place func(pair int) int) *doc {
	answer, rest := "no move", "the targets are alike"
	if len(c.Answer) > 0 {
		answer = Series(c.Answer, func(m verify.Move) string { return m.Action.String() })
	}
	if pairs := c.Closure.Pairs; len(pairs) > 0 {
		rest = "beside a common context that leaves " + Series(pairs, func(i int) string { return "pair " + strconv.Itoa(place(i)+1) })
	}
	if c.Closure.Inert > 0 {
		rest = "after inert moves, " + rest
	}
	return thy.Prose("%s on the %s is answered by %s; %s.", c.Challenge.Action, c.Side, answer, rest)
}

// Series spells items with commas between them.
func Series[T any](items []T, spell func(T) string) string {
	spelt := make([]string, len(items))
	for i, item := range items {
		spelt[i] = spell(item)
	}
	return strings.Join(spelt, ", ")
}
