package theory

import (
	"cmp"
	"fmt"
	"slices"

	"thornx/model"
)

// An entry is a [Lemma] in the making. It is skipped once it meets an obstacle.
type entry struct {
	*reading
	met         *obstacle
	name        string
	pos         model.Pos
	sorry, oops bool
	steps       []*entry
	// chain is the claim of which thornx made this lemma and its calculation.
	chain *entry
}

// entries translates the lemmas, and then their steps, which choose names last.
func (b *builder) entries(t *theory) []*entry {
	var all, last []*entry
	for _, l := range t.lemmas {
		for _, e := range b.statements(l) {
			e.sorry, e.oops = l.proof.sorry, l.proof.oops
			all = append(all, e)
		}
		last = append(last, all[len(all)-1])
	}
	for i, e := range last {
		l := t.lemmas[i]
		for j, s := range l.proof.orderedSteps() {
			r, met := b.read(s)
			step := b.entry(fmt.Sprintf("%s_step_%d", e.name, j+1), s.pos, r, met)
			step.sorry, e.steps = s.sorry, append(e.steps, step)
		}
		if e.met == nil && t.isChain(l) {
			e.chain = b.exportedChain(e, l.goals[0], l.proof.outermost)
		}
	}
	return all
}

// statements gives one entry for a lemma, or one for each of its statements.
func (b *builder) statements(l *lemma) []*entry {
	labelled := slices.ContainsFunc(l.goals, func(s *statement) bool { return s.label != "" })
	if !labelled && linked(l.goals) {
		if r, met := b.read(l.goals...); met == nil {
			return []*entry{b.entry(spell(l.name), l.pos, r, nil)}
		}
	}
	entries := make([]*entry, len(l.goals))
	for i, goal := range l.goals {
		name, pos := fmt.Sprintf("%s_%d", l.name, i+1), goal.pos
		if len(l.goals) == 1 {
			name, pos = l.name, l.pos
		}
		r, met := b.read(goal)
		if met != nil && !goal.mentions() && !r.found {
			met = &obstacle{reason: "it states no bisimilarity"}
		}
		entries[i] = b.entry(spell(cmp.Or(goal.label, name)), pos, r, met)
	}
	return entries
}

func (b *builder) entry(name string, pos model.Pos, r *reading, met *obstacle) *entry {
	name = primed(name, b.claimPrimes, func(s string) bool { return !b.claimNames[s] })
	b.claimNames[name] = true
	r.claim.Name = model.Name{Text: name, Pos: pos}
	return &entry{reading: r, met: met, name: name, pos: pos}
}

// exportedChain returns the calculation as a chain if it leads from one side of
// the lemma to the other. Each step is stated for the lemma's relation, and shown
// for its own if that is finer.
func (b *builder) exportedChain(e *entry, goal *statement, calculation []*statement) *entry {
	links := make([]*statement, len(calculation))
	for i, step := range calculation {
		if links[i] = step; step.shown != nil && step.shown.sides() != nil && step.shown.isFinerThan(step) {
			links[i] = step.shown
		}
	}
	ends := goal.sides()
	if ends == nil || !linked(links) ||
		!alike(links[0].sides()[0], ends[0]) || !alike(links[len(links)-1].sides()[1], ends[1]) {
		return nil
	}
	r, met := b.read(links...)
	if met != nil || r.isNegated() || e.isNegated() || coarsest(r.claim.Relations) != e.claim.Relations[0] {
		return nil
	}
	return b.entry(e.name+"_chain", e.pos, r, nil)
}

func coarsest(relations []model.Relation) model.Relation {
	for _, r := range []model.Relation{model.Refines, model.Weak} {
		if slices.Contains(relations, r) {
			return r
		}
	}
	return model.Strong
}

// appendRead appends those of e and its parts that have met no obstacle.
func (e *entry) appendRead(entries []*entry) []*entry {
	if e.met == nil {
		entries = append(entries, e)
	}
	if e.chain != nil {
		entries = append(entries, e.chain)
	}
	for _, step := range e.steps {
		entries = step.appendRead(entries)
	}
	return entries
}

func (e *entry) lemma() Lemma {
	l := Lemma{Name: e.name, Pos: e.pos, Sorry: e.sorry, Oops: e.oops}
	if e.met == nil {
		l.Claim, l.Caveat = e.claim, e.caveat()
	} else {
		l.Skipped = e.met.explain(e.pos)
	}
	for _, step := range e.steps {
		l.Steps = append(l.Steps, step.lemma())
	}
	return l
}

// caveat warns of conditions that can make a family's shape vary with the
// environment. Upstream such a family has no transitions.
func (e *entry) caveat() string {
	switch {
	case e.tests&testsPrivate != 0:
		return "it tests a restricted channel, and upstream such a process can lose its transitions"
	case e.tests&(testsInput|judgesInput) != 0:
		return "it tests a received value, and upstream an input can also be a family that varies, which is not considered"
	}
	return ""
}

// modelClaim returns the claim that stands for e in the model, or nil.
func (e *entry) modelClaim() *model.Claim {
	switch {
	case e.met != nil:
		return nil
	case e.chain != nil && e.chain.met == nil:
		e.chain.claim.Name = e.claim.Name
		return e.chain.claim
	}
	return e.claim
}
