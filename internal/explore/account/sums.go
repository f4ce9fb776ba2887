package account

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/model"
)

// A packetQuoter writes the packets and receivers of one net as terms.
type packetQuoter struct {
	*net.Net
	u      *calculus.Universe
	quoter *quote.Quoter
	// private has a channel with a spelling of its own for each binder.
	private map[calculus.Name]calculus.Name
	// image has the packets that stand for one in each place.
	image []multiset.Multiset
}

func (s *packetQuoter) pending(tokens multiset.Multiset) model.Term {
	var parts []*calculus.Part
	for _, p := range tokens.Elements() {
		parts = append(parts, s.Places[p].Sender(s.u).Substitute(s.private))
	}
	return s.quoter.Parts(parts)
}

// mostServers bounds the receivers that are spelt out for one side.
const mostServers = 10_000

// fixed spells the receivers. A huge net shows only its first.
func (s *packetQuoter) fixed() (t model.Term, more int) {
	shown := s.Servers[:min(len(s.Servers), mostServers)]
	parts := make([]*calculus.Part, len(shown))
	for i, server := range shown {
		parts[i] = server.Substitute(s.private)
	}
	return s.quoter.Parts(parts), len(s.Servers) - len(shown)
}

// step returns the move of a step, and the packets after it.
func (s *packetQuoter) step(at multiset.Multiset, step certificate.Step) (m Move, after multiset.Multiset) {
	r := net.Rule{From: step.ID}
	if !step.Vanish {
		r = s.Rules[step.ID]
	}
	if r.From != net.Nowhere {
		at = at.Minus(s.image[r.From])
	}
	if after = at.Plus(r.Put.Map(s.image)); r.Receiver != nil {
		m.Receiver = s.quoter.Part(r.Receiver.Substitute(s.private))
	}
	m.Action, m.Target = Spell(s.u, r.Action), s.pending(after)
	return m, after
}

func sumsProof(g *certificate.Goal, cert *certificate.Sums) *Proof {
	proof, room := &Proof{Start: sum(cert.Start)}, spelling
	var quoters [2]*packetQuoter
	for side, n := range g.Nets() {
		private := g.U.PrivateFor(n.Private)
		s := &packetQuoter{n, g.U, quote.New(g.U, slices.Collect(maps.Values(private))), private, cert.Quotients[side].Image(n, g.Relation)}
		var more int
		proof.Fixed[side], more = s.fixed()
		if more > 0 {
			proof.Notes = append(proof.Notes, fmt.Sprintf("The %s has %d more receivers, which are too many to spell out.", Sides[side], more))
		}
		quoters[side], proof.Notes = s, append(proof.Notes, quotientNotes(s, Sides[side], cert.Quotients[side])...)
	}
	if g.Relation == certificate.Simulation {
		proof.Notes = slices.Insert(proof.Notes, 0, "More packets can do all that fewer can, so any packet may be left aside. That shows below as a silent move.")
	}
	play := func(side int, at multiset.Multiset, steps []certificate.Step) (moves []Move) {
		for _, step := range steps {
			room -= 1 + at.Size()
			if room < 0 {
				return nil
			}
			var m Move
			m, at = quoters[side].step(at, step)
			moves = append(moves, m)
		}
		return moves
	}
	for i, pair := range cert.Pairs {
		p := Pair{Left: quoters[0].pending(pair[0]), Right: quoters[1].pending(pair[1])}
		for side, answers := range cert.Answers[i] {
			for _, a := range answers {
				if room < 0 {
					break
				}
				challenge := play(side, pair[side], []certificate.Step{{ID: a.Challenge}})
				if answer := play(1-side, pair[1-side], a.Steps); room >= 0 {
					p.Cases = append(p.Cases, Case{Side: Sides[side], Challenge: challenge[0], Answer: answer, Closure: sum(a.Pairs)})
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

// mostNotes bounds the classes and the inlined places that are told one by one.
const mostNotes = 100

func quotientNotes(s *packetQuoter, side Side, q certificate.Quotient) (notes []string) {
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
	for _, class := range q.Classes[:min(len(q.Classes), mostNotes)] {
		notes = append(notes, fmt.Sprintf("On the %s, %s can silently become one another, so the first stands for all.", side, list(class)))
	}
	for _, p := range q.Inlined[:min(len(q.Inlined), mostNotes)] {
		notes = append(notes, fmt.Sprintf("On the %s, %s has one move, which is silent, so it is replaced by %s.", side, spell(multiset.Of(p)), spell(s.image[p])))
	}
	if more := max(len(q.Classes)-mostNotes, 0) + max(len(q.Inlined)-mostNotes, 0); more > 0 {
		notes = append(notes, fmt.Sprintf("On the %s, there are %d more such steps.", side, more))
	}
	return notes
}
