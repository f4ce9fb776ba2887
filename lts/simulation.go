package lts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"thornx/internal/base/budget"
)

// A simulationGame decides simulation locally, as Liu and Smolka do for fixed
// points in "Simple linear-time algorithms for minimal fixed points" (1998). It
// takes each pair to be related until it is refuted, gives each step one answer,
// and tries the next answer only when that one falls. So it visits few pairs
// where first answers are good, and takes O(m²) time and O(nm) space at worst.
type simulationGame struct {
	inclusion
	budget.Share
	// likeness records for how many steps any two states look the same.
	likeness *partition
	numbers  map[goal]int32
	pairs    []simulationPair
	next     int32 // the pair whose steps are to be answered
	answers  []answer
	fallen   []int32 // refuted pairs that answers still rest on
}

// A simulationPair asks whether no can answer the steps of yes.
type simulationPair struct {
	goal
	// unanswered is the step of yes that refutes the pair, among its own, or none.
	unanswered int32
	// depth is that of the refutation. None has a depth of safe or less.
	depth, safe int32
	relied      int32 // the first answer that leads here, or none
}

// An answer is a pair's present choice, among the steps with the right label,
// for one step.
type answer struct {
	pair, step int32
	// The choices go round from the one whose target is most like the step's.
	first, tried int32
	depth        int32 // of the deepest refutation of an earlier choice
	next         int32 // that leads to the same pair, or none
}

// missingSimulation returns a formula that refutes a goal, or nil if there is
// none. The graph must be tidy.
func (q inclusion) missingSimulation(ctx context.Context) (*Difference, error) {
	likeness, err := q.likeness(ctx)
	if err != nil {
		return nil, err
	}
	for _, root := range q.goals() {
		g := q.newGame(ctx, likeness, root)
		refuted, err := g.play(math.MaxInt)
		if !refuted && err == nil {
			continue
		}
		if err != nil && !errors.Is(err, ErrMemoryLimit) {
			return nil, err
		}
		// A trace is the plainer witness, and may be found where the game was too large.
		if d, _ := q.missingTrace(ctx, q.budget); d != nil {
			return d, nil
		}
		if err != nil {
			return nil, err
		}
		return g.witness()
	}
	return nil, nil
}

func (q inclusion) likeness(ctx context.Context) (*partition, error) {
	// No state is ever apart from itself, so the refinement runs to its end.
	p := newRecordedPartition(q.graph.states(), 0, 0)
	return p, refineStrong(ctx, q.graph, p)
}

// newGame starts a game in which the root is pair 0.
func (q inclusion) newGame(ctx context.Context, likeness *partition, root goal) *simulationGame {
	g := &simulationGame{inclusion: q, Share: budget.Meter(ctx), likeness: likeness, numbers: map[goal]int32{}}
	g.number(root)
	return g
}

// play reports whether the root is refuted. It goes on until the work of all
// plays together passes the budget.
func (g *simulationGame) play(budget int) (refuted bool, err error) {
	for ; int(g.next) < len(g.pairs) && !g.refuted(0); g.next++ {
		id := g.next
		if g.Work > budget {
			return false, errBudget
		}
		steps := g.graph.from(g.pairs[id].yes)
		for i := 0; i < len(steps) && !g.refuted(id); i++ {
			if !g.repeats(g.pairs[id].no, steps[i]) {
				g.answers = append(g.answers, answer{pair: id, step: int32(i), first: g.likeliest(g.pairs[id].no, steps[i])})
				g.choose(int32(len(g.answers) - 1))
			}
		}
		if err := g.settle(); err != nil {
			return false, err
		}
	}
	return g.refuted(0), nil
}

// settle finds other answers for those that lead to refuted pairs.
func (g *simulationGame) settle() error {
	for i := 0; ; i++ {
		if g.full() {
			return g.memoryError(fmt.Sprintf("%d pairs of states did not settle it", len(g.pairs)))
		}
		if err := g.Spend(1); err != nil || i == len(g.fallen) {
			g.fallen = g.fallen[:0]
			return err
		}
		for a := g.pairs[g.fallen[i]].relied; a != none; {
			next := g.answers[a].next
			if !g.refuted(g.answers[a].pair) {
				g.choose(a)
			}
			a = next
		}
	}
}

func (g *simulationGame) full() bool {
	const pairBytes, answerBytes = 24, 24
	return !g.fits(pairBytes*int64(cap(g.pairs)) + answerBytes*int64(cap(g.answers)) + mapEntryBytes*int64(len(g.numbers)))
}

func (g *simulationGame) refuted(id int32) bool { return g.pairs[id].unanswered != none }

// repeats reports whether s has a step with the label and target of t, which is
// an answer for good.
func (g *simulationGame) repeats(s State, t Transition) bool {
	_, found := slices.BinarySearchFunc(g.graph.from(s), t, byLabelAndTarget)
	return found
}

// likeliest returns the answer of s to a step that stays like it for longest.
func (g *simulationGame) likeliest(s State, step Transition) (best int32) {
	choices, longest := g.graph.labelled(s, step.Label), int32(0)
	for i := 0; i < len(choices) && len(choices) > 1; i++ {
		if rounds := g.likeness.parting(step.To, choices[i].To); rounds > longest {
			best, longest = int32(i), rounds
		}
	}
	g.Work += len(choices)
	return best
}

// choose moves an answer on to a pair that still stands, or refutes its own pair.
func (g *simulationGame) choose(id int32) {
	a := &g.answers[id]
	own := g.pairs[a.pair].goal
	step := g.graph.from(own.yes)[a.step]
	for choices := g.graph.labelled(own.no, step.Label); int(a.tried) < len(choices); a.tried++ {
		g.Work++
		next := goal{step.To, choices[int(a.first+a.tried)%len(choices)].To}
		if g.lackedStep(next) != none {
			a.depth = max(a.depth, 1)
			continue
		}
		target := g.number(next)
		if !g.refuted(target) {
			a.next, g.pairs[target].relied = g.pairs[target].relied, id
			return
		}
		a.depth = max(a.depth, g.pairs[target].depth)
	}
	g.pairs[a.pair].unanswered, g.pairs[a.pair].depth = a.step, a.depth+1
	g.fallen = append(g.fallen, a.pair)
}

// lackedStep returns a step of p.yes whose label p.no lacks, or none. Most pairs
// fall so, and those need not be stored.
func (g *simulationGame) lackedStep(p goal) int32 {
	offered := g.graph.from(p.no)
	for i, t := range g.graph.from(p.yes) {
		for len(offered) > 0 && offered[0].Label < t.Label {
			offered = offered[1:]
		}
		if len(offered) == 0 || offered[0].Label != t.Label {
			return int32(i)
		}
	}
	return none
}

func (g *simulationGame) number(p goal) int32 {
	id, known := g.numbers[p]
	if !known {
		id = int32(len(g.pairs))
		g.numbers[p] = id
		g.pairs = append(g.pairs, simulationPair{goal: p, unanswered: none, relied: none})
	}
	return id
}
