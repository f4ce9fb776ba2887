package witness

import (
	"fmt"
	"slices"

	"thornx/internal/explore/stategraph"
	"thornx/lts"
)

// A modalGame is the bisimulation game on graphs that caps have made inexact. The
// attacker may use only moves that are certain, and the defender any that is
// possible. So if the attacker wins, the processes really differ.
type modalGame struct {
	sides [2]*evaluator
	weak  bool
	work  int
	moves [2]map[moveKey]*options
	// safe has the most rounds for which a position is known to hold no win.
	safe map[position]int
	wins map[position]*lts.Formula
}

// A position has the state of the attacking side first.
type position struct {
	side               int
	attacker, defender lts.State
}

type moveKey struct {
	state lts.State
	must  bool
}

// options holds the weak moves of a state, by label.
type options struct {
	labels  []string
	targets map[string][]lts.State
	// open has the labels that may have other targets. With anyOpen, all may.
	open    map[string]bool
	anyOpen bool
	graph   *stategraph.Graph
}

// unknown reports whether the label may have targets that are not listed.
func (o *options) unknown(label string) bool {
	return (o.anyOpen || o.open[label]) && o.graph.Possible(label)
}

func newModalGame(sides [2]*evaluator, weak bool, work int) *modalGame {
	return &modalGame{
		sides: sides, weak: weak, work: work, moves: [2]map[moveKey]*options{{}, {}},
		safe: map[position]int{}, wins: map[position]*lts.Formula{},
	}
}

func (g *modalGame) spent() bool { return g.work < 0 || g.sides[0].ctx.Err() != nil }

// closure returns the given states and, in a weak game, those that they silently reach.
func (g *modalGame) closure(side int, states []lts.State, must bool) (all []lts.State, open bool) {
	seen := map[lts.State]bool{}
	for queue := slices.Clone(states); len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]], all = true, append(all, queue[0])
		if g.work--; !g.weak {
			continue
		}
		fan := g.sides[side].graph.Fan(queue[0])
		open = open || fan.Open
		for k, t := range fan.Moves {
			if t.Label == lts.Tau && (!must || fan.Must(k)) {
				queue = append(queue, t.To)
			}
		}
	}
	return all, open
}

func (g *modalGame) optionsOf(side int, states []lts.State, must bool) *options {
	graph := g.sides[side].graph
	o := &options{targets: map[string][]lts.State{}, open: map[string]bool{}, graph: graph}
	before, _ := g.closure(side, states, must)
	for _, s := range before {
		fan := graph.Fan(s)
		o.anyOpen = o.anyOpen || fan.Open
		for k, t := range fan.Moves {
			if label := graph.Labels[t.Label]; (!g.weak || t.Label != lts.Tau) && (!must || fan.Must(k)) {
				if o.targets[label] == nil {
					o.labels = append(o.labels, label)
				}
				o.targets[label] = append(o.targets[label], t.To)
			}
		}
	}
	for _, label := range o.labels {
		o.targets[label], o.open[label] = g.closure(side, o.targets[label], must)
	}
	if g.weak {
		o.labels, o.targets["tau"] = append(o.labels, "tau"), before
	}
	return o
}

func (g *modalGame) movesOf(side int, s lts.State, must bool) *options {
	o := g.moves[side][moveKey{s, must}]
	if o == nil {
		o = g.optionsOf(side, []lts.State{s}, must)
		g.moves[side][moveKey{s, must}] = o
	}
	return o
}

// trace searches for a shortest trace that one side surely has and the other
// surely lacks, by the subset construction.
func (g *modalGame) trace() *lts.Difference {
	type subsets struct {
		side               int
		attacker, defender []lts.State
		labels             []string
		// open says that the defender may be in other states too.
		open bool
	}
	start := []lts.State{0}
	seen := map[string]bool{}
	queue := []subsets{{0, start, start, nil, false}, {1, start, start, nil, false}}
	if g.sides[0].graph.Inclusion {
		queue = queue[:1]
	}
	for ; len(queue) > 0 && !g.spent(); queue = queue[1:] {
		at := queue[0]
		attacks, defences := g.optionsOf(at.side, at.attacker, true), g.optionsOf(1-at.side, at.defender, false)
		for _, label := range attacks.labels {
			if g.weak && label == "tau" {
				continue
			}
			next := subsets{at.side, attacks.targets[label], defences.targets[label], append(slices.Clip(at.labels), label), at.open || defences.unknown(label)}
			if !next.open && len(next.defender) == 0 || !defences.graph.Possible(label) {
				return &lts.Difference{Formula: traceFormula(g.weak, next.labels), Left: at.side == 0}
			}
			slices.Sort(next.attacker)
			slices.Sort(next.defender)
			if key := fmt.Sprint(next.side, next.attacker, next.defender, next.open); !seen[key] {
				seen[key], queue = true, append(queue, next)
			}
		}
	}
	return nil
}

// play searches for a win in up to so many rounds, shortest first.
func (g *modalGame) play(rounds int) *lts.Difference {
	for k := 1; k <= rounds && !g.spent(); k++ {
		for side := range 2 {
			if f := g.attack(position{side, 0, 0}, k); f != nil {
				return &lts.Difference{Formula: f, Left: side == 0}
			}
		}
	}
	return nil
}

// attack returns a formula that holds of the attacker's state and not of the defender's.
func (g *modalGame) attack(at position, rounds int) *lts.Formula {
	if g.work--; g.wins[at] != nil || rounds <= g.safe[at] || g.work < 0 {
		return g.wins[at]
	}
	attacks, defences := g.movesOf(at.side, at.attacker, true), g.movesOf(1-at.side, at.defender, false)
	for _, label := range attacks.labels {
		if defences.unknown(label) || rounds == 1 && len(defences.targets[label]) > 0 {
			continue
		}
		for _, target := range attacks.targets[label] {
			if f := g.beatAll(at.side, target, defences.targets[label], rounds-1); f != nil {
				g.wins[at] = diamond(g.weak, label, f)
				return g.wins[at]
			}
		}
	}
	g.safe[at] = rounds
	return nil
}

// beatAll returns a formula that holds of the target and of none of the replies.
func (g *modalGame) beatAll(side int, target lts.State, replies []lts.State, rounds int) *lts.Formula {
	all := &lts.Formula{Op: lts.And}
	for _, reply := range replies {
		if slices.ContainsFunc(all.Args, func(f *lts.Formula) bool { g.work--; return g.sides[1-side].holds(f, reply) == no }) {
			continue
		}
		f := g.attack(position{side, target, reply}, rounds)
		if f == nil {
			if f = g.attack(position{1 - side, reply, target}, rounds); f == nil {
				return nil
			}
			f = &lts.Formula{Op: lts.Not, Args: []*lts.Formula{f}}
		}
		all.Args = append(all.Args, f)
	}
	if len(all.Args) == 1 {
		return all.Args[0]
	}
	return all
}
