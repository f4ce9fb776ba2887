package sums

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A side is one stateless net, simplified and indexed.
type side struct {
	quotient reduce.Quotient
	start    multiset.Multiset
	rules    []calculus.Rule
	// origins has the number of each rule in the original net.
	origins  []int32
	rulesOf  [][]int32
	inputs   []int32
	inputsBy map[calculus.Action][]int32
	outputs  map[calculus.Action][]int32

	vanishes []bool
	// doubler has, for a place that can become two of itself, the rule that does it.
	doubler map[int32]int32
	// becomes lists, for each place, the rules after which it can be all that is left.
	becomes [][]int32
	// signature hashes the outputs that a place can lead to, and peers inverts it.
	signature []uint64
	peers     map[uint64][]int32
	// summary has a bit for each of those outputs, as in a Bloom filter.
	summary []uint64
}

func newSide(n *reduce.Net, relation certificate.Relation, b *budget.Share) *side {
	places := len(n.Places)
	s := &side{
		rulesOf: make([][]int32, places), becomes: make([][]int32, places), doubler: map[int32]int32{},
		inputsBy: map[calculus.Action][]int32{}, outputs: map[calculus.Action][]int32{},
	}
	switch relation {
	case certificate.Strong:
		s.dropDead(n)
	case certificate.Weak:
		s.vanishes = s.apply(n, n.Quotient()).Vanishing(nil)
	case certificate.Simulation:
		s.apply(n, n.SimulationQuotient())
		s.vanishes = slices.Repeat([]bool{true}, places)
	}
	s.start = n.Start.Map(s.quotient.Image)
	for i := range s.rules {
		s.index(int32(i), relation != certificate.Strong)
	}
	s.sign(b)
	return s
}

func (s *side) apply(n *reduce.Net, q reduce.Quotient) *reduce.Net {
	reduced, origins := n.Apply(q)
	s.quotient, s.rules, s.origins = q, reduced.Rules, origins
	return reduced
}

// dropDead drops the places that no rule needs, which is all that ∼ allows.
func (s *side) dropDead(n *reduce.Net) {
	s.quotient = n.Identity()
	live := make([]bool, len(n.Places))
	for _, r := range n.Rules {
		for _, arc := range r.Needs {
			live[arc.ID] = true
		}
	}
	for p := range live {
		if !live[p] {
			s.quotient.Dropped, s.quotient.Image[p] = append(s.quotient.Dropped, int32(p)), nil
		}
	}
	for i, r := range n.Rules {
		r.Put = r.Put.Map(s.quotient.Image)
		s.rules, s.origins = append(s.rules, r), append(s.origins, int32(i))
	}
}

func (s *side) index(i int32, weak bool) {
	r := &s.rules[i]
	if r.Action.Direction == calculus.In {
		s.inputs, s.inputsBy[r.Action] = append(s.inputs, i), append(s.inputsBy[r.Action], i)
		return
	}
	p := r.Needs[0].ID
	s.rulesOf[p] = append(s.rulesOf[p], i)
	if r.Action.Direction == calculus.Out {
		s.outputs[r.Action] = append(s.outputs[r.Action], i)
	} else if weak {
		for _, e := range reduce.Survivors(r.Put, s.vanishes) {
			if e.ID != p {
				s.becomes[e.ID] = append(s.becomes[e.ID], i)
			}
		}
		if reduce.Doubles(r, s.vanishes) && (s.vanishes[p] || r.Put.Count(p) == 2) {
			if best, ok := s.doubler[p]; !ok || r.Put.Size() < s.rules[best].Put.Size() {
				s.doubler[p] = i
			}
		}
	}
}

// sign searches backwards from each output, in O(outputs × size) at worst.
func (s *side) sign(b *budget.Share) {
	fills := make([][]int32, len(s.rulesOf))
	for _, r := range s.rules {
		for _, e := range r.Put {
			if r.Action.Direction == calculus.Silent && e.ID != r.Needs[0].ID {
				fills[e.ID] = append(fills[e.ID], r.Needs[0].ID)
			}
		}
	}
	s.signature, s.summary, s.peers = make([]uint64, len(fills)), make([]uint64, len(fills)), map[uint64][]int32{}
	seen := make([]calculus.Action, len(fills))
	for action, rules := range s.outputs {
		hash := (uint64(action.Channel)<<32 | uint64(action.Value)) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>29) * 0xbf58476d1ce4e5b9
		var queue []int32
		for _, i := range rules {
			queue = append(queue, s.rules[i].Needs[0].ID)
		}
		for ; len(queue) > 0 && b.Work <= b.Limit; queue = queue[1:] {
			if p := queue[0]; seen[p] != action {
				seen[p], s.signature[p], queue = action, s.signature[p]+(hash^hash>>32), append(queue, fills[p]...)
				s.summary[p] |= 1 << (hash >> 58)
				b.Work++
			}
		}
	}
	for p, rules := range s.rulesOf {
		if len(rules) > 0 {
			s.peers[s.signature[p]] = append(s.peers[s.signature[p]], int32(p))
		}
	}
}

func (s *side) fire(from multiset.Multiset, rule int32) multiset.Multiset {
	return s.rules[rule].Fire(from)
}

// keepOnly appends the steps that fire a rule and let all but kept of its targets vanish.
func (s *side) keepOnly(steps []certificate.Step, rule int32, kept multiset.Multiset) []certificate.Step {
	steps = append(steps, certificate.Step{ID: s.origins[rule]})
	for _, p := range s.rules[rule].Put.Minus(kept).Elements() {
		steps = append(steps, certificate.Step{ID: p, Vanish: true})
	}
	return steps
}
