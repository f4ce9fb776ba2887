// Package reply proposes answers in the bisimulation game, likeliest first. It
// does not judge them: whoever asks proves the pair that an answer leads to.
package reply

import (
	"context"
	"iter"
	"math"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/weak"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// A Side is one system of a game. A net in a weak game is searched through its
// quotient, where a packet crosses a whole network in one move.
type Side struct {
	plain, searched *system.Stepper
	lifting         *reduce.Lifting
	numbers         map[*calculus.Rule]int
	// outputs lists, for each place, the outputs that it may lead to.
	outputs [][]calculus.Action
	// losers has a silent rule for each place whose tokens can simply vanish.
	losers map[int32]*calculus.Rule
}

// NewSide prepares a system with no bounds, in O(outputs × size) time.
func NewSide(ctx context.Context, plain *system.System) *Side {
	s, searched := &Side{plain: system.NewStepper(plain)}, *plain
	if plain.Net != nil && plain.Observer.Weak {
		s.lifting, s.numbers = plain.Net.Lifting(), map[*calculus.Rule]int{}
		searched.Net = s.lifting.Quotient
		for i := range searched.Net.Rules {
			s.numbers[&searched.Net.Rules[i]] = i
		}
	}
	s.searched = system.NewStepper(&searched)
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
	lostCost    = 64
)

// lacks counts the wanted outputs that p does not have.
func (p profile) lacks(wanted profile) (count int) {
	for output := range wanted {
		if p[output] == 0 {
			count++
		}
	}
	return count
}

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
type node = weak.Path[system.State]

// Limits on the nodes that are expanded before the action, and after it.
const (
	nodesBefore = 4000
	nodesAfter  = 2000
	// lookAhead nodes in a row may be expanded in vain, before any answer is tried.
	lookAhead = 16
)

// A search holds the nodes of one answer.
type search struct {
	*Side
	*weak.Search[system.State, string]
	wanted   profile
	nearness func(multiset.Multiset) int

	// before and after have the nodes to expand, on either side of the action, and answers those to try.
	before, after, answers stategraph.Queue
	// best is the least distance of an answer from the wanted profile.
	best int
}

// Answers yields ways for s to answer an action from a state, where the other side
// has reached target. The search is best first, by the distance between profiles.
func (s *Side) Answers(ctx context.Context, from system.State, action calculus.Action, other *Side, target multiset.Multiset) iter.Seq[[]*calculus.Rule] {
	return func(yield func([]*calculus.Rule) bool) {
		start := system.State{View: from.View, Tokens: s.project(from.Tokens)}
		q := &search{Side: s, wanted: other.profile(other.project(target)), nearness: s.nearness(action), best: math.MaxInt}
		q.Search = weak.New(start, action, s.plain.Observer.Weak, func(at system.State) string { return at.Tokens.Key() })
		q.enqueue(q.Paths[0])
		for before, tried := 0, 0; tried < nodesAfter && ctx.Err() == nil; tried++ {
			// Each answer tried buys a few more ways to reach the action.
			for ; q.before.Len() > 0 && before < nodesBefore && (before < 16+4*tried || q.answers.Len() == 0) && ctx.Err() == nil; before++ {
				q.expand(&q.before)
			}
			if tried == 0 {
				q.approach(ctx)
			}
			if q.answers.Len() == 0 || !yield(s.path(from.Tokens, q.Paths[q.answers.Take()])) {
				return
			}
			if q.after.Len() > 0 {
				q.expand(&q.after)
			}
		}
	}
}

// approach goes on for as long as it comes nearer to the wanted profile.
func (q *search) approach(ctx context.Context) {
	for idle := 0; idle < lookAhead && q.best > 0 && q.after.Len() > 0 && ctx.Err() == nil; idle++ {
		best := q.best
		if q.expand(&q.after); q.best < best {
			idle = 0
		}
	}
}

func (q *search) expand(queue *stategraph.Queue) {
	n := q.Paths[queue.Take()]
	q.searched.Successors(n.To, func(next *system.Successor) {
		if !q.Allows(n, next.Rule.Action) {
			return
		}
		if longer := q.Extend(n, weak.Edge[system.State]{Rules: []*calculus.Rule{next.Rule}, To: next.State}); longer != nil {
			q.add(longer)
		}
	})
}

func (q *search) add(n *node) {
	if n.To.Tokens = slices.Clone(n.To.Tokens); q.Add(n) {
		q.enqueue(n)
	}
}

// enqueue ranks the latest node.
func (q *search) enqueue(n *node) {
	id := lts.State(len(q.Paths) - 1)
	if !n.Answers {
		q.before.Add(id, q.steps(n)+2*q.nearness(n.To.Tokens))
		return
	}
	own := q.profile(n.To.Tokens)
	distance := own.distance(q.wanted, q.plain.Inclusion)
	q.best = min(q.best, distance)
	q.answers.Add(id, q.steps(n)+2*distance)
	// A node is as promising as what is left of it after shedding, unless it has lost an output.
	if shed := q.shed(n, q.wanted); shed != n && !q.plain.Inclusion {
		distance = min(distance, q.profile(shed.To.Tokens).distance(q.wanted, false))
		q.add(shed)
	}
	q.after.Add(id, q.steps(n)+2*(distance+lostCost*own.lacks(q.wanted)))
}

// steps counts the moves of a path, but for those that only lose a token.
func (q *search) steps(n *node) (count int) {
	for ; n.Before != nil; n = n.Before {
		if r := n.Rules[0]; len(r.Needs) != 1 || q.losers[r.Needs[0].ID] != r {
			count++
		}
	}
	return count
}

// shed loses the tokens that can vanish and lead to an output that is not wanted. A
// packet leaves copies behind on its way, and to lose them one by one the search
// would have to try all else that they can do.
func (s *Side) shed(n *node, wanted profile) *node {
	for _, place := range n.To.Tokens.Elements() {
		if r := s.losers[place]; r != nil && slices.ContainsFunc(s.outputs[place], func(a calculus.Action) bool { return wanted[a] == 0 }) {
			n = n.Then(weak.Edge[system.State]{Rules: []*calculus.Rule{r}, To: system.State{View: n.To.View, Tokens: n.To.Tokens.Minus(r.Taken())}})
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
	if rules = n.Steps(); s.lifting == nil {
		return rules
	}
	numbers := make([]int, len(rules))
	for i, r := range rules {
		numbers[i] = s.numbers[r]
	}
	return s.lifting.Lift(from, numbers)
}
