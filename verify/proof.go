package verify

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/model"
)

// spelling bounds the moves and packets that a proof spells out. Nobody reads more.
const spelling = 50_000

const tooLong = "The answers to the later pairs are checked like the others, but too many to spell out."

func contextProof(u *calculus.Universe, cert *certificate.Context) *Proof {
	s := newSpeller(u, nil)
	closure := func(c certificate.Closure) Closure {
		return Closure{Context: s.term(c.Context), Pairs: c.Pairs, Inert: len(c.Inert[0]) + len(c.Inert[1])}
	}
	proof, room := &Proof{Start: closure(cert.Start)}, spelling
	for i, pair := range cert.Pairs {
		p := Pair{Left: s.term(pair[0]), Right: s.term(pair[1])}
		for side, replies := range cert.Replies[i] {
			for _, reply := range replies {
				if room -= (2 + len(reply.Steps)) * (u.Atoms(pair[0]) + u.Atoms(pair[1])); room < 0 {
					proof.Notes = []string{tooLong}
					break
				}
				c := Case{Side: sides[side], Closure: closure(reply.Closure)}
				c.Challenge = s.move(reply.Challenge, s.term(u.After(pair[side], reply.Challenge)))
				at := pair[1-side]
				for _, step := range reply.Steps {
					at = u.After(at, step)
					c.Answer = append(c.Answer, s.move(step, s.term(at)))
				}
				p.Cases = append(p.Cases, c)
			}
		}
		proof.Relation = append(proof.Relation, p)
	}
	return proof
}

func sumsProof(u *calculus.Universe, nets []*net.Net, cert *certificate.Sums) *Proof {
	proof, room := &Proof{Start: sum(cert.Start)}, spelling
	var spellers [2]*speller
	for side, n := range nets {
		spellers[side] = newSpeller(u, n)
		proof.Fixed[side] = model.Par(spellers[side].fixed...)
		proof.Notes = append(proof.Notes, quotientNotes(spellers[side], sides[side], cert.Quotients[side])...)
	}
	play := func(side int, at multiset.Multiset, steps []certificate.Step) (moves []Move) {
		s, image := spellers[side], cert.Quotients[side].Image
		for _, step := range steps {
			r := &calculus.Rule{}
			if step.Vanish {
				at = at.Minus(multiset.Of(step.ID))
			} else {
				r = &s.net.Rules[step.ID]
				at = at.Minus(r.Taken().Map(image)).Plus(r.Put.Map(image))
			}
			if room -= 1 + at.Size(); room < 0 {
				return nil
			}
			moves = append(moves, s.move(r, s.pending(at)))
		}
		return moves
	}
	for i, pair := range cert.Pairs {
		p := Pair{Left: spellers[0].pending(pair[0]), Right: spellers[1].pending(pair[1])}
		for side, answers := range cert.Answers[i] {
			for _, rule := range slices.Sorted(maps.Keys(answers)) {
				challenge := play(side, pair[side], []certificate.Step{{ID: rule}})
				if answer := play(1-side, pair[1-side], answers[rule].Steps); room >= 0 {
					p.Cases = append(p.Cases, Case{Side: sides[side], Challenge: challenge[0], Answer: answer, Closure: sum(answers[rule].Pairs)})
				}
			}
		}
		proof.Relation = append(proof.Relation, p)
	}
	if room < 0 {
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

func quotientNotes(s *speller, side Side, q net.Quotient) (notes []string) {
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
		notes = append(notes, fmt.Sprintf("On the %s, %s has one move, which is silent, so it is replaced by %s.", side, spell(multiset.Of(p)), spell(q.Image[p])))
	}
	return notes
}
