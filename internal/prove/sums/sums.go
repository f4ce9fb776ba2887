// Package sums searches for bisimulations and simulations up to sums of packets.
package sums

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/internal/prove"
)

// sumsWork is the work allowed to a search up to sums between nets with so many
// rules. It may be quadratic for a few thousand, and is linear beyond.
func sumsWork(rules int) int { return 300_000 + 4000*min(rules, 4000) + 50*rules }

// Prover searches for a [certificate.Sums].
type Prover struct {
	// Early says that it stands before the normal form, and takes just the goals that
	// are spared one: so large that it is costly, with sides of different sizes.
	Early bool
}

// largeGoal is the number of parts from which a normal form is costly.
const largeGoal = 20_000

// IsEarly reports whether a goal whose sides have the given sizes is one for the early prover.
func IsEarly(left, right int) bool { return left+right >= largeGoal && left != right }

// Prove implements [prove.Prover].
func (p Prover) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if t.Effort > prove.Quick || p.Early != IsEarly(t.Sizes()) || !t.Stateless() || t.Nets() == nil {
		return prove.Attempt{}
	}
	cert, blame := Search(t.U.Budget, t.Relation, t.Nets()[0].Plain(), t.Nets()[1].Plain())
	if cert == nil {
		return prove.Attempt{Obstacle: blame.Obstacle(t.Goal)}
	}
	return prove.Attempt{Certificate: cert}
}

// Search returns a certificate, or else the first move that found no answer, if there is one.
//
// Packets are candidates for a pair if they can lead to the same outputs. A round
// answers the moves of each pair that the claim needs, and drops those with a
// move that it cannot answer. A round that drops nothing is the proof.
func Search(b *budget.Budget, relation certificate.Relation, left, right net.Plain) (*certificate.Sums, *Blame) {
	s := &search{relation: relation, dropped: map[places]bool{}}
	s.Share = b.Share(sumsWork(len(left.Rules) + len(right.Rules)))
	for i, n := range [...]net.Plain{left, right} {
		s.sides[i] = newSide(&reduce.Net{Places: make([]reduce.Place, n.Places), Rules: n.Rules, Start: n.Start}, relation, s.Share)
		s.start[i] = s.sides[i].start
	}
	for !s.Spent() && max(s.start[0].Size(), s.start[1].Size()) <= maxTokens {
		if cert, hopeless := s.round(); cert != nil {
			return cert, nil
		} else if hopeless {
			break
		}
	}
	return nil, s.blame
}

type search struct {
	*budget.Share
	relation certificate.Relation
	sides    [2]*side
	start    certificate.Pair
	// dropped has the pairs of places that failed, and startDropped says that the claimed pair did.
	dropped      map[places]bool
	startDropped bool
	blame        *Blame

	cert  *certificate.Sums
	index map[places]int
	// startPair is the claimed pair in the relation, once an answer needs it.
	startPair []int
	// routes caches, for a round, how each side's packets can meet a goal.
	routes [2]map[goal]routes
}

// places are those of a left and a right packet.
type places [2]int32

func (s *search) round() (cert *certificate.Sums, hopeless bool) {
	s.cert = &certificate.Sums{Quotients: [2]certificate.Quotient{s.sides[0].quotient.Quotient, s.sides[1].quotient.Quotient}, Pairs: []certificate.Pair{{}}}
	s.index, s.startPair, s.routes = map[places]int{}, nil, [2]map[goal]routes{{}, {}}
	start, ok := s.pairOff(0, s.start[0], s.start[1])
	if !ok {
		return nil, true
	}
	s.cert.Start = start
	clean := true
	for i := 0; i < len(s.cert.Pairs); i++ {
		answers, ok := s.answerAll(i)
		s.cert.Answers = append(s.cert.Answers, answers)
		if ok {
			continue
		}
		if i == 0 || s.Spent() {
			return nil, true
		}
		clean = false
		pair := s.cert.Pairs[i]
		if s.isStart(pair) {
			s.startDropped = true
		}
		if pair[0].Size() == 1 && pair[1].Size() == 1 {
			s.dropped[places{pair[0][0].ID, pair[1][0].ID}] = true
		}
	}
	if clean {
		return s.cert, false
	}
	return nil, false
}

func (s *search) isStart(pair certificate.Pair) bool {
	return pair[0].Equal(s.start[0]) && pair[1].Equal(s.start[1])
}

// use returns the index of a pair, which it adds to the relation if it is new.
func (s *search) use(key places) int {
	i, ok := s.index[key]
	if !ok {
		i = s.add(certificate.Pair{multiset.Of(key[0]), multiset.Of(key[1])})
		s.index[key] = i
	}
	return i
}

func (s *search) add(pair certificate.Pair) int {
	s.cert.Pairs = append(s.cert.Pairs, pair)
	return len(s.cert.Pairs) - 1
}

func pairKey(side int, p, q int32) (key places) {
	key[side], key[1-side] = p, q
	return key
}

func (s *search) related(side int, p, q int32) bool {
	return s.sides[side].signature[p] == s.sides[1-side].signature[q] && !s.dropped[pairKey(side, p, q)]
}

func (s *search) answerAll(i int) (answers [2][]certificate.Answer, ok bool) {
	pair := s.cert.Pairs[i]
	for _, side := range s.relation.Challengers() {
		own := s.sides[side]
		var challenges []int32
		if i == 0 {
			challenges = slices.Clip(own.inputs)
		}
		for _, e := range pair[side] {
			challenges = append(challenges, own.rulesOf[e.ID]...)
		}
		answers[side] = make([]certificate.Answer, 0, len(challenges))
		for _, rule := range challenges {
			answer, ok := s.answer(side, own.rules[rule].Action, own.fire(pair[side], rule), pair[1-side])
			if !ok || s.Spent() {
				s.blame = cmp.Or(s.blame, &Blame{pair, side, own.rules[rule].Action})
				return answers, false
			}
			answer.Challenge = own.origins[rule]
			answers[side] = append(answers[side], answer)
		}
		slices.SortFunc(answers[side], func(a, b certificate.Answer) int { return cmp.Compare(a.Challenge, b.Challenge) })
	}
	return answers, true
}

// answer finds a way for the other side to follow from q, when side has reached
// target by the given action.
func (s *search) answer(side int, action calculus.Action, target, q multiset.Multiset) (certificate.Answer, bool) {
	other := s.sides[1-side]
	if s.relation.Weak() && action.Direction != calculus.In {
		return s.evolve(side, action, target, q, nil)
	}
	rules := other.inputsBy[action]
	for _, e := range q {
		rules = append(slices.Clip(rules), other.rulesOf[e.ID]...)
	}
	for _, rule := range rules {
		s.Work++
		if other.rules[rule].Action != action {
			continue
		}
		reached, steps := other.fire(q, rule), []certificate.Step{{ID: other.origins[rule]}}
		if s.relation.Weak() {
			if answer, ok := s.evolve(side, calculus.Action{}, target, reached, steps); ok {
				return answer, true
			}
		} else if pairs, ok := s.pairOff(side, target, reached); ok {
			return certificate.Answer{Steps: steps, Pairs: pairs}, true
		}
	}
	return certificate.Answer{}, false
}

// pairOff writes p and q, as they stand, as a sum of pairs.
func (s *search) pairOff(side int, p, q multiset.Multiset) ([]int, bool) {
	var pairs []int
	ok := s.withOrWithoutStart(side, p, q, &pairs, func(p, q multiset.Multiset) bool {
		if p.Size() != q.Size() || p.Size() > maxTokens {
			return false
		}
		goals, tokens := p.Elements(), q.Elements()
		owners, ok := s.match(len(goals), make([]capacity, len(tokens)), func(g, t int) bool { return s.related(side, goals[g], tokens[t]) })
		for t, owned := range owners {
			pairs = append(pairs, s.use(pairKey(side, goals[owned[0]], tokens[t])))
		}
		return ok
	})
	return pairs, ok
}

// withOrWithoutStart tries p and q whole, and then what is left of them beside the claimed pair.
func (s *search) withOrWithoutStart(side int, p, q multiset.Multiset, pairs *[]int, try func(p, q multiset.Multiset) bool) bool {
	if try(p, q) {
		return true
	}
	if s.startDropped || len(s.start[0])+len(s.start[1]) == 0 || !p.Contains(s.start[side]) || !q.Contains(s.start[1-side]) ||
		!try(p.Minus(s.start[side]), q.Minus(s.start[1-side])) {
		return false
	}
	if s.startPair == nil {
		s.startPair = []int{s.add(s.start)}
	}
	*pairs = append(*pairs, s.startPair...)
	return true
}
