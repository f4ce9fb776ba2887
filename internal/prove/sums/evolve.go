package sums

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A goal is something that one packet of the answering side must achieve: to
// become a partner of a place of the challenger, or to leave by an output.
type goal struct {
	place  int32
	output calculus.Action
}

// A hop is the next rule on a packet's way to a goal, and the packet that it
// leaves unless it is the output. A packet that has arrived needs none.
type hop struct {
	rule, next int32
	arrived    bool
}

type routes map[int32]hop

// routesTo finds the packets of the other side that can meet a goal with nothing left over.
func (s *search) routesTo(side int, g goal) routes {
	if r, ok := s.routes[side][g]; ok {
		return r
	}
	other, r := s.sides[1-side], routes{}
	var queue []int32
	reach := func(p int32, h hop) {
		if _, ok := r[p]; !ok {
			r[p], queue = h, append(queue, p)
		}
		s.Work++
	}
	if g.output.Direction == calculus.Out {
		for _, rule := range other.outputs[g.output] {
			reach(other.rules[rule].Needs[0].ID, hop{rule: rule})
		}
	} else {
		for _, q := range other.peers[s.sides[side].signature[g.place]] {
			if s.related(side, g.place, q) {
				reach(q, hop{arrived: true})
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, rule := range other.becomes[queue[0]] {
			reach(other.rules[rule].Needs[0].ID, hop{rule: rule, next: queue[0]})
		}
	}
	s.routes[side][g] = r
	return r
}

// Bounds on one answer: the markings tried, and the packets in one.
const (
	maxMarkings = 400
	maxTokens   = 5000
)

// evolve searches for a weak move of the other side from q to a sum of partners
// of target. It tries markings breadth first, because a packet may have to split
// before each of its parts can go its own way.
func (s *search) evolve(side int, action calculus.Action, target, q multiset.Multiset, steps []certificate.Step) (certificate.Answer, bool) {
	type marking struct {
		tokens multiset.Multiset
		steps  []certificate.Step
	}
	other := s.sides[1-side]
	queue, seen := []marking{{q, steps}}, map[string]bool{q.Key(): true}
	for ; len(queue) > 0 && !s.Spent(); queue = queue[1:] {
		m := queue[0]
		answer := certificate.Answer{Steps: slices.Clip(m.steps)}
		if s.withOrWithoutStart(side, target, m.tokens, &answer.Pairs, func(p, q multiset.Multiset) bool {
			return s.disperse(side, action, p, q, &answer)
		}) {
			return answer, true
		}
		for _, e := range m.tokens {
			for _, rule := range other.rulesOf[e.ID] {
				if other.rules[rule].Action.Direction != calculus.Silent || len(seen) >= maxMarkings {
					continue
				}
				next := other.fire(m.tokens, rule)
				s.Work += len(next)
				if !seen[next.Key()] && next.Size() <= maxTokens {
					seen[next.Key()] = true
					queue = append(queue, marking{next, append(slices.Clip(m.steps), certificate.Step{ID: other.origins[rule]})})
				}
			}
		}
	}
	return certificate.Answer{}, false
}

// disperse completes an answer if each packet of q can go its own way: to one
// goal, to several by doubling first, or to none by vanishing.
func (s *search) disperse(side int, action calculus.Action, target, q multiset.Multiset, answer *certificate.Answer) bool {
	if target.Size() > maxTokens || q.Size() > maxTokens {
		return false
	}
	other, tokens := s.sides[1-side], q.Elements()
	var goals []goal
	if action.Direction == calculus.Out {
		goals = append(goals, goal{output: action})
	}
	for _, p := range target.Elements() {
		goals = append(goals, goal{place: p})
	}
	ways := make([]routes, len(goals))
	for g := range goals {
		ways[g] = s.routesTo(side, goals[g])
	}
	capacities := make([]capacity, len(tokens))
	for t, p := range tokens {
		_, doubles := other.doubler[p]
		capacities[t] = capacity{none: other.vanishes[p], many: doubles}
	}
	owners, ok := s.match(len(goals), capacities, func(g, t int) bool {
		_, ok := ways[g][tokens[t]]
		return ok || s.maySimulate(goals[g], tokens[t])
	})
	for t, owned := range owners {
		p := tokens[t]
		if len(owned) == 0 {
			answer.Steps = append(answer.Steps, certificate.Step{ID: p, Vanish: true})
		}
		for i, g := range owned {
			if i < len(owned)-1 {
				answer.Steps = other.keepOnly(answer.Steps, other.doubler[p], multiset.Of(p, p))
			}
			s.follow(side, goals[g], p, answer)
		}
	}
	s.Work += len(answer.Steps)
	return ok
}

// maySimulate reports whether the right packet q may serve a simulation's goal
// as it stands, though it can lead to more outputs.
func (s *search) maySimulate(g goal, q int32) bool {
	return s.relation == certificate.Simulation && g.output.Direction != calculus.Out &&
		s.sides[0].summary[g.place]&^s.sides[1].summary[q] == 0 && !s.dropped[places{g.place, q}]
}

// follow takes the packet p along its route to g, if it has one.
func (s *search) follow(side int, g goal, p int32, answer *certificate.Answer) {
	other, way := s.sides[1-side], s.routesTo(side, g)
	for h, ok := way[p]; ok && !h.arrived; h = way[p] {
		if other.rules[h.rule].Action.Direction == calculus.Out {
			answer.Steps = other.keepOnly(answer.Steps, h.rule, nil)
			return
		}
		p, answer.Steps = h.next, other.keepOnly(answer.Steps, h.rule, multiset.Of(h.next))
	}
	answer.Pairs = append(answer.Pairs, s.use(pairKey(side, g.place, p)))
}
