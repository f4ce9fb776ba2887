// Package reply proposes answers in the bisimulation game, likeliest first. It
// does not judge them: whoever asks proves the pair that an answer leads to.
package reply

import (
	"context"
	"iter"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// A Side is one system of a game. A net in a weak game is searched through its
// quotient, where a packet crosses a whole network in one move.
type Side struct {
	plain, searched *space.Stepper
	lifting         *reduce.Lifting
	numbers         map[*calculus.Rule]int
	// outputs lists, for each place, the outputs that it may lead to.
	outputs [][]calculus.Action
	// losers has a silent rule for each place whose tokens can simply vanish.
	losers map[int32]*calculus.Rule
}

// NewSide prepares a system with no bounds, in O(outputs × size) time.
func NewSide(ctx context.Context, plain *space.System) *Side {
	s, searched := &Side{plain: space.NewStepper(plain)}, *plain
	if plain.Net != nil && plain.Observer.Weak {
		s.lifting, s.numbers = plain.Net.Lifting(), map[*calculus.Rule]int{}
		searched.Net = s.lifting.Quotient
		for i := range searched.Net.Rules {
			s.numbers[&searched.Net.Rules[i]] = i
		}
	}
	s.searched = space.NewStepper(&searched)
	if n := searched.Net; n != nil {
		s.outputs = make([][]calculus.Action, len(n.Places))
		s.losers = map[int32]*calculus.Rule{}
		guide, seen := n.Guide(), map[calculus.Action]bool{}
		for i, r := range n.Rules {
			if r.Action.Direction == calculus.Silent && len(r.Put) == 0 && len(r.Needs) == 1 && !r.Needs[0].Keep {
				s.losers[r.Needs[0].ID] = &n.Rules[i]
			}
			if r.Action.Direction != calculus.Out || seen[r.Action] || ctx.Err() != nil {
				continue
			}
			seen[r.Action] = true
			for p, distance := range guide.Distances(func(a calculus.Action) bool { return a == r.Action }) {
				if distance < reduce.Far {
					s.outputs[p] = append(s.outputs[p], r.Action)
				}
			}
		}
	}
	return s
}

// A profile counts the tokens that may lead to each output or, without a net,
// the atoms that hold each name. States that are related tend to have like profiles.
type profile map[calculus.Action]int

func (s *Side) profile(tokens multiset.Multiset) profile {
	p := profile{}
	for _, e := range tokens {
		if s.outputs != nil {
			for _, output := range s.outputs[e.ID] {
				p[output] += int(e.Count)
			}
			continue
		}
		for _, atom := range s.plain.U.Molecule(e.ID).Atoms {
			for _, n := range atom.Shape.Constants {
				p[calculus.Action{Value: n}] += int(e.Count)
			}
		}
	}
	return p
}

// Having an output or not matters more than how often, and one that is lost never comes back.
const (
	surplusCost = 4
	lackCost    = 16
)

// distance says how far p is from the wanted profile. In a simulation a surplus is free.
func (p profile) distance(wanted profile, simulation bool) (d int) {
	for output, count := range wanted {
		if d += max(count-p[output], 0); p[output] == 0 {
			d += lackCost
		}
	}
	for output, count := range p {
		if simulation {
			break
		}
		if d += max(count-wanted[output], 0); wanted[output] == 0 {
			d += surplusCost
		}
	}
	return d
}

// A node is a state on the way through an answer, before or after its action.
type node struct {
	state  space.State
	past   bool
	parent *node
	rule   *calculus.Rule
	steps  int
}

// Limits on the nodes that are expanded before the action, and after it.
const (
	nodesBefore = 4000
	nodesAfter  = 2000
	// lookAhead nodes may be expanded in search of the wanted profile, before any answer is tried.
	lookAhead = 16
)

// Answers yields ways for s to answer an action from a state, where the other side
// has reached target. The search is best first, by the distance between profiles.
func (s *Side) Answers(ctx context.Context, from space.State, action calculus.Action, other *Side, target multiset.Multiset) iter.Seq[[]*calculus.Rule] {
	return func(yield func([]*calculus.Rule) bool) {
		weak, wanted := s.plain.Observer.Weak, other.profile(other.project(target))
		nearness := s.nearness(action)
		var nodes []*node
		var queues [2]space.Queue
		var answers space.Queue
		matched := false
		seen := [2]map[string]bool{{}, {}}
		var add func(*node)
		add = func(n *node) {
			phase, priority := 0, n.steps
			if n.past {
				distance := s.profile(n.state.Tokens).distance(wanted, s.plain.Inclusion)
				phase, priority, matched = 1, priority+2*distance, matched || distance == 0
			} else {
				priority += 2 * nearness(n.state.Tokens)
			}
			if key := n.state.Tokens.Key(); !seen[phase][key] {
				seen[phase][key], n.state.Tokens = true, slices.Clone(n.state.Tokens)
				if queues[phase].Add(lts.State(len(nodes)), priority); n.past {
					answers.Add(lts.State(len(nodes)), priority)
				}
				if nodes = append(nodes, n); n.past && weak && !s.plain.Inclusion {
					add(s.shed(n, wanted))
				}
			}
		}
		expand := func(n *node) {
			s.searched.Successors(n.state, func(next *space.Successor) {
				if acts := !n.past && next.Rule.Action == action; acts || weak && next.Rule.Action.Direction == calculus.Silent {
					add(&node{next.State, n.past || acts, n, next.Rule, n.steps + 1})
				}
			})
		}
		add(&node{state: space.State{View: from.View, Tokens: s.project(from.Tokens)}, past: weak && action.Direction == calculus.Silent})
		for before, after := 0, 0; after < nodesAfter && ctx.Err() == nil; after++ {
			// Each answer tried buys a few more ways to reach the action.
			for ; queues[0].Len() > 0 && before < nodesBefore && (before < 16+4*after || answers.Len() == 0) && ctx.Err() == nil; before++ {
				expand(nodes[queues[0].Take()])
			}
			for ahead := 0; after == 0 && ahead < lookAhead && !matched && queues[1].Len() > 0; ahead++ {
				expand(nodes[queues[1].Take()])
			}
			if answers.Len() == 0 || !yield(s.path(from.Tokens, nodes[answers.Take()])) {
				return
			}
			if queues[1].Len() > 0 {
				expand(nodes[queues[1].Take()])
			}
		}
	}
}

// shed loses the tokens that can vanish and lead to an output that is not wanted. A
// packet leaves copies behind on its way, and to lose them one by one the search
// would have to try all else that they can do.
func (s *Side) shed(n *node, wanted profile) *node {
	for _, place := range n.state.Tokens.Elements() {
		if r := s.losers[place]; r != nil && slices.ContainsFunc(s.outputs[place], func(a calculus.Action) bool { return wanted[a] == 0 }) {
			n = &node{space.State{View: n.state.View, Tokens: n.state.Tokens.Minus(r.Taken())}, true, n, r, n.steps}
		}
	}
	return n
}

func (s *Side) project(tokens multiset.Multiset) multiset.Multiset {
	if s.lifting == nil {
		return tokens
	}
	return s.lifting.Quotient.Project(tokens)
}

// nearness returns the number of moves that some token needs at least to take part in the action.
func (s *Side) nearness(action calculus.Action) func(multiset.Multiset) int {
	if s.searched.Net == nil || action.Direction == calculus.Silent {
		return func(multiset.Multiset) int { return 0 }
	}
	distances := s.searched.Net.Guide().Distances(func(a calculus.Action) bool { return a == action })
	return func(tokens multiset.Multiset) int {
		nearest := len(distances)
		for _, e := range tokens {
			nearest = min(nearest, int(distances[e.ID]))
		}
		return nearest
	}
}

// path returns the rules of the plain system that lead to a node.
func (s *Side) path(from multiset.Multiset, n *node) (rules []*calculus.Rule) {
	for ; n.parent != nil; n = n.parent {
		rules = append(rules, n.rule)
	}
	if slices.Reverse(rules); s.lifting == nil {
		return rules
	}
	numbers := make([]int, len(rules))
	for i, r := range rules {
		numbers[i] = s.numbers[r]
	}
	return s.lifting.Lift(from, numbers)
}
