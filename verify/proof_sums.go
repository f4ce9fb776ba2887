package verify

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

func sumsProof(g *certificate.Goal, cert *certificate.Sums) *Proof {
	u, nets := g.U, g.Nets(1)
	proof, budget := &Proof{Start: sum(cert.Start)}, spelling
	var quoters [2]*stateQuoter
	var images [2][]multiset.Multiset
	for side, n := range nets {
		quoters[side], images[side] = newStateQuoter(u, reduce.From(n)), cert.Quotients[side].Image(n, g.Relation)
		proof.Fixed[side] = model.Par(quoters[side].fixed...)
		proof.Notes = append(proof.Notes, quotientNotes(quoters[side], sides[side], cert.Quotients[side], images[side])...)
	}
	if g.Relation == certificate.Simulation {
		proof.Notes = slices.Insert(proof.Notes, 0, "More packets can do all that fewer can, so any packet may be left aside. That shows below as a silent move.")
	}
	play := func(side int, at multiset.Multiset, steps []certificate.Step) (moves []Move) {
		s, image := quoters[side], images[side]
		for _, step := range steps {
			r := &calculus.Rule{}
			if step.Vanish {
				at = at.Minus(multiset.Of(step.ID))
			} else {
				r = &s.net.Rules[step.ID]
				at = at.Minus(r.Taken().Map(image)).Plus(r.Put.Map(image))
			}
			if budget -= 1 + at.Size(); budget < 0 {
				return nil
			}
			moves = append(moves, s.move(r, s.pending(at)))
		}
		return moves
	}
	for i, pair := range cert.Pairs {
		p := Pair{Left: quoters[0].pending(pair[0]), Right: quoters[1].pending(pair[1])}
		for side, answers := range cert.Answers[i] {
			for _, rule := range slices.Sorted(maps.Keys(answers)) {
				challenge := play(side, pair[side], []certificate.Step{{ID: rule}})
				if answer := play(1-side, pair[1-side], answers[rule].Steps); budget >= 0 {
					p.Cases = append(p.Cases, Case{Side: sides[side], Challenge: challenge[0], Answer: answer, Closure: sum(answers[rule].Pairs)})
				}
			}
		}
		proof.Relation = append(proof.Relation, p)
	}
	if budget < 0 {
		proof.Notes = append(proof.Notes, tooLong)
	}
	return proof
}

// sum names the empty pair for an empty sum, since the fixed receivers still differ.
func sum(pairs []int) Closure {
	if len(pairs) == 0 {
		pairs = []int{0}
	}
	return Closure{Context: &model.Stop{}, Pairs: pairs}
}

func quotientNotes(s *stateQuoter, side Side, q certificate.Quotient, image []multiset.Multiset) (notes []string) {
	spell := func(tokens multiset.Multiset) string { return model.Format(s.pending(tokens), model.Unicode) }
	list := func(places []int32) string {
		const shown = 8
		var texts []string
		for _, p := range places[:min(len(places), shown)] {
			texts = append(texts, spell(multiset.Of(p)))
		}
		if len(places) > shown {
			texts = append(texts, fmt.Sprintf("%d more", len(places)-shown))
		}
		return strings.Join(texts, ", ")
	}
	if len(q.Dropped) > 0 {
		notes = append(notes, fmt.Sprintf("On the %s, no output can come of %s, so these count as 𝟎.", side, list(q.Dropped)))
	}
	for _, class := range q.Classes {
		notes = append(notes, fmt.Sprintf("On the %s, %s can silently become one another, so the first stands for all.", side, list(class)))
	}
	for _, p := range q.Inlined {
		notes = append(notes, fmt.Sprintf("On the %s, %s has one move, which is silent, so it is replaced by %s.", side, spell(multiset.Of(p)), spell(image[p])))
	}
	return notes
}
