package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure/cast"
	"thornx/model"
	"thornx/verify"
)

// spell writes a term, more briefly where a proof has no room for its cases.
func (d detail) spell(t model.Term) string {
	if d.cases {
		return spell(t)
	}
	const room = 160
	text := model.Format(t, model.Unicode)
	if len([]rune(text)) > room/2 {
		text = model.Format(cast.Outline(t), model.Unicode)
	}
	return shorten(text, room)
}

func (d detail) proof(b *Block, r verify.StepResult) {
	idea := b.add(Section, "", "The idea")
	d.idea(idea, r)
	for _, note := range r.Proof.Notes {
		idea.say("%s", note)
	}
	if len(r.Proof.Premises) > 0 {
		d.premises(b.add(Section, "", "The premises"), r.Proof.Premises)
	}
	if len(r.Proof.Relation) > 0 {
		d.relation(b, r.Proof)
	} else if r.Method == verify.UpToContext || r.Method == verify.UpToExpansion {
		idea.say("The two sides %s.", closure(r.Proof.Start))
	}
}

func (d detail) idea(b *Block, r verify.StepResult) {
	shown := "bisimilarity by bisimulation"
	if r.Step.Relation.IsRefinement() {
		shown = "that the right side has every trace of the left, by weak simulation"
	}
	fixed := func(under *Block) {
		under.add(Term, "left:   ", d.spell(r.Proof.Fixed[0]))
		under.add(Term, "right:  ", d.spell(r.Proof.Fixed[1]))
	}
	switch r.Method { //nolint:exhaustive // The other methods tell their idea in their notes.
	case verify.NormalForm:
		b.say("By the structural laws and the idempotency of repeating receivers, both sides are strongly bisimilar to").add(Term, "", d.spell(r.Proof.Start.Context))
	case verify.UpToContext, verify.UpToExpansion, verify.OpenTerms:
		b.say("We show %s up to strong bisimilarity and context.", shown)
		if r.Method == verify.UpToExpansion {
			b.say("We also work up to expansion: a term may first make inert moves, which are silent transfers on a private channel that nothing competes with.")
		}
		b.say("An input of v1, v2, … or f1, f2, … that a pair does not hold stands for any other name.")
	case verify.UpToSums:
		fixed(b.say("We show %s up to sums of packets. These receivers never change, so the pairs leave them out, and v1 stands for any value that is not named.", shown))
	case verify.ControlAndSums:
		b.say("We show %s inside the outermost restrictions, up to context.", shown)
		fixed(b.say("The relation has each pair of control states beside any number of pairs of packets. A move needs at most two of those. " +
			"An inert move is a silent one that nothing competes with, and v1, v2, … and f1, f2, … stand for any names. The pairs leave out these receivers:"))
	}
}

// premises tells those of a derivation. A lone one goes on at the same margin, so
// that a long chain of rules does not drift to the right.
func (d detail) premises(b *Block, premises []verify.Premise) {
	statement := func(p verify.Premise) string {
		if d.cases {
			return shorten(p.Step.Format(model.Unicode), 400)
		}
		return d.spell(p.Step.Left) + " " + p.Step.Relation.Format(model.Unicode) + " " + d.spell(p.Step.Right)
	}
	if len(premises) == 1 && premises[0].Case == "" {
		b.say("It remains to show").add(Term, "", statement(premises[0]))
		d.premise(b, premises[0])
		return
	}
	for i, p := range premises {
		if !d.cases && i > d.pairs {
			b.say("%s more follow.", english.Grouped(len(premises)-i))
			break
		}
		text := "We show"
		if p.Case != "" {
			text = "If " + p.Case + ", we show"
		}
		shown := b.add(Case, strconv.Itoa(i+1)+". ", text+" "+statement(p))
		d.premise(shown, p)
	}
}

func (d detail) premise(b *Block, p verify.Premise) {
	switch {
	case p.Proof == nil:
		b.say("This was checked like the others.")
	case !d.cases && d.depth == 0:
		b.say("This holds %s.", method(p.Method))
	default:
		d.depth--
		d.proof(b, verify.StepResult{Step: p.Step, Method: p.Method, Proof: p.Proof})
	}
}

func (d detail) relation(b *Block, proof *verify.Proof) {
	section := b.add(Section, "", "The relation")
	pair := func(list *Block, i int) {
		mark, left, right := fmt.Sprintf("(%d)  ", i+1), d.spell(proof.Relation[i].Left), d.spell(proof.Relation[i].Right)
		if len([]rune(left+right)) < 76 {
			list.add(Term, mark, left+"   and   "+right)
			return
		}
		list.add(Term, mark, left)
		list.add(Term, fmt.Sprintf("%*s", len(mark), "and  "), right)
	}
	if !d.cases {
		count := 0
		for _, p := range proof.Relation {
			count += len(p.Cases) + len(p.Unknown)
		}
		list := section.say("The relation has %s, and the proof answers %s. Typical pairs:", english.Count(len(proof.Relation), "pair"), english.Count(count, "move"))
		for _, i := range typical(proof.Relation, d.pairs) {
			pair(list, i)
		}
		return
	}
	list := section.say("The relation has these pairs:")
	if len(proof.Relation) > screenful/4 {
		list.Kind, list.Text = Case, fmt.Sprintf("The relation has these %s:", english.Count(len(proof.Relation), "pair"))
	}
	for i := range proof.Relation {
		pair(list, i)
	}
	section.say("The two sides %s.", closure(proof.Start))
	cases := b.add(Section, "", "The cases")
	for i, pair := range proof.Relation {
		d.pair(cases, i+1, pair)
	}
	cases.say("No other move needs an answer. ∎")
}

// typical picks so many pairs, spread over the relation. It prefers those that differ in more than indices.
func typical(relation []verify.Pair, count int) (picked []int) {
	seen := map[string]bool{}
	for i, p := range relation {
		pattern := strings.Map(func(r rune) rune {
			if '0' <= r && r <= '9' {
				return -1
			}
			return r
		}, spell(p.Left)+spell(p.Right))
		if !seen[pattern] {
			seen[pattern], picked = true, append(picked, i)
		}
	}
	if len(picked) <= count {
		return picked
	}
	for i := range count {
		picked[i] = picked[i*len(picked)/count]
	}
	return slices.Clip(picked[:count])
}

func (d detail) pair(b *Block, number int, pair verify.Pair) {
	if pair.Lemma != nil {
		d.premise(b.add(Case, "", fmt.Sprintf("Pair (%d) has a proof of its own.", number)), *pair.Lemma)
	}
	for _, c := range pair.Unknown {
		open := b.add(Case, "", fmt.Sprintf("Pair (%d), any move of the %s side, whose variables are active.", number, c.Side))
		if len(c.Answer) > 0 {
			tellMoves(open.say("The %s side first catches up:", other(c.Side)), c.Answer...)
		}
		open.say("Then the sides %s, which answers the move.", closure(c.Closure))
	}
	for i, side := range []verify.Side{verify.Left, verify.Right} {
		var simulation *Block
		for _, c := range pair.Cases {
			if c.Side != side {
				continue
			}
			if simulation == nil {
				simulation = b.add(Case, "", fmt.Sprintf("Pair (%d), %s simulation.", number, [...]string{"forward", "backward"}[i]))
			}
			tellCase(simulation, c)
		}
	}
}

func tellCase(b *Block, c verify.Case) {
	by := ""
	if c.Challenge.Receiver != nil {
		by = " by " + spell(c.Challenge.Receiver)
	}
	if len(c.Beside) > 0 {
		by += ", beside " + numbers(c.Beside)
	}
	b = b.say("Assume that the %s side moves%s:", c.Side, by)
	tellMoves(b, c.Challenge)
	if len(c.Answer) == 0 {
		b.say("The %s side stays where it is.", other(c.Side))
	} else {
		tellMoves(b.say("The %s side simulates this:", other(c.Side)), c.Answer...)
	}
	b.say("The targets %s.", closure(c.Closure))
}

func arrow(a verify.Action) string { return "—[" + a.String() + "]→  " }

func tellMoves(b *Block, moves ...verify.Move) {
	// A long silent run is told by its ends.
	const shown = 6
	for i, m := range moves {
		switch hidden := i >= shown && i < len(moves)-shown && m.Action.Kind == verify.Silent; {
		case !hidden:
			b.add(Term, arrow(m.Action), spell(m.Target))
		case i == shown:
			b.say("⋮")
		}
	}
}

func closure(c verify.Closure) string {
	if c.Inert > 0 {
		return closure(verify.Closure{Context: c.Context, Pairs: c.Pairs}) + ", after inert moves"
	}
	if len(c.Pairs) == 0 {
		return "are the same"
	}
	text := "are " + numbers(c.Pairs)
	if _, empty := c.Context.(*model.Stop); !empty {
		text += " in the common context " + spell(c.Context) + " ∥ [·]"
	}
	return text
}

func numbers(pairs []int) string {
	texts := make([]string, len(pairs))
	for i, p := range pairs {
		texts[i] = "(" + strconv.Itoa(p+1) + ")"
	}
	return "pair " + shorten(strings.Join(texts, " ∥ "), 200)
}
