package isabelle

import (
	"regexp"
	"slices"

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
	if s == nil || s.Verdict != verify.Proved || s.Proof == nil || len(s.Instance) > 0 || slices.ContainsFunc(o.lemma.free, isPredicate) ||
		len(s.Proof.Relation) == 0 || len(s.Proof.Relation) > maxPairs {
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
	return [2]*term.Term{a.resolver.Term(p.Left), a.resolver.Term(p.Right)}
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
			note := []*doc{prose("thornx proves this pair by other means (%s).", found.Lemma.Method)}
			*notes = [2][]*doc{note, note}
		}
		for _, c := range found.Cases[:min(len(found.Cases), maxTurns)] {
			side := slices.Index(sideWords[:], string(c.Side))
			notes[side] = append(notes[side], proofCase(c, func(pair int) int { return a.numbers[pair] }))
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
	unnamed := func(n *term.Name) bool { return a.lemma.names[n] == nil && anyValue.MatchString(n.Text) }
	mobile := false
	sum := outline.Sum{Base: a.sides(base), Unnamed: unnamed, Private: func(n *term.Name) bool {
		mobile = mobile || a.lemma.names[n] == nil && anyChannel.MatchString(n.Text)
		return a.lemma.names[n] == nil && !unnamed(n)
	}}
	for side, fixed := range a.proof.Fixed {
		sum.Base[side] = term.Par(a.resolver.Term(fixed), sum.Base[side])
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
	if !ok || mobile || a.lemma.conditional {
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
	l := a.unnamedLemma(sides[:], a.relation)
	if l.conditional && l.declareFree(source...) != nil {
		return nil
	}
	p := l.newPair(0, a.relation)
	a.adopted, a.terms = append(a.adopted, p), append(a.terms, sides[:]...)
	return p
}

// inclusions states which lists may only hold members of others.
func (p *pair) inclusions(lists []outline.List) (conditions []*doc) {
	members := func(list *term.Name) *doc { return text("List.set " + p.pr.name(list).ident) }
	for _, list := range lists {
		var within []*doc
		for _, other := range list.Within {
			within = append(within, members(other))
		}
		if within != nil {
			conditions = append(conditions, infix(members(list.Name), `\<subseteq>`, join(within, text(` \<union>`), gap)))
		}
	}
	return conditions
}

func isPredicate(n *name) bool { return n.role == predicateRole }

func isStop(t model.Term) bool {
	_, stop := t.(*model.Stop)
	return stop || t == nil
}
