// Package stategraph generates and stores the state space of a system. A [Graph] holds the
// part that has been asked for, and [Generate] makes the whole.
package stategraph

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"thornx/internal/base/intern"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// ErrTooLarge says that a state space has outgrown its limit.
var ErrTooLarge = errors.New("the LTS is too large")

// These limits keep a graph within about 1 GiB, whatever its states look like.
const (
	transitionsPerState = 32
	maxTransitions      = 30_000_000
	maxKeyBytes         = 400 << 20
)

// A Graph is the part of a system's state space that has been asked for so far.
// State 0 is the initial one.
type Graph struct {
	*system.Stepper
	Labels  []string
	Actions []calculus.Action

	transitions []lts.Transition
	spans       []span
	// doubtful has the positions of the transitions that are not Must.
	doubtful map[int32]bool
	open     map[lts.State]bool
	labels   map[calculus.Action]lts.Label
	byText   map[string]lts.Label
	subjects *subjects

	keys     intern.Table
	keyBytes int
	key      []byte
	current  system.State
	moves    []move
	// collector is the method collect, bound once.
	collector func(*system.Successor)
	// spent adds up the work on all states.
	spent int
}

type span struct{ first, last int32 }

type move struct {
	label    lts.Label
	to       lts.State
	doubtful uint8
}

// NewGraph returns the graph of s with only its initial state.
func NewGraph(s *system.System) *Graph {
	g := &Graph{
		Stepper: system.NewStepper(s), Labels: []string{"tau"}, Actions: []calculus.Action{{}},
		doubtful: map[int32]bool{}, open: map[lts.State]bool{},
		labels: map[calculus.Action]lts.Label{}, byText: map[string]lts.Label{"tau": lts.Tau},
	}
	g.collector = g.collect
	g.Intern(s.Initial())
	return g
}

// States returns the number of states found.
func (g *Graph) States() int { return len(g.spans) }

// Intern returns the number of a state, which it adds if it is new.
func (g *Graph) Intern(s system.State) lts.State {
	key := binary.AppendUvarint(g.key[:0], uint64(s.Left+1))
	key = binary.AppendUvarint(key, uint64(s.Used))
	key = binary.AppendUvarint(key, uint64(len(s.Met)))
	for _, n := range s.Met {
		key = binary.AppendUvarint(key, uint64(n))
	}
	key = binary.AppendUvarint(key, uint64(len(s.AtLeast)))
	for _, e := range s.AtLeast {
		key = binary.AppendUvarint(key, uint64(e.ID))
	}
	g.key = s.Tokens.Append(key)
	id, added := g.keys.Add(g.key)
	if added {
		g.keyBytes += len(g.key)
		g.spans = append(intern.Room(g.spans, 1), span{first: -1})
	}
	return lts.State(id)
}

// State returns the state with the given number.
func (g *Graph) State(s lts.State) system.State { return g.decode(system.State{}, s) }

func (g *Graph) decode(into system.State, s lts.State) system.State {
	key := g.keys.Key(int32(s))
	next := func() int32 {
		x, n := binary.Uvarint(key)
		key = key[n:]
		return int32(x)
	}
	into.Left, into.Used, into.Met = next()-1, next(), into.Met[:0]
	for range next() {
		into.Met = append(into.Met, calculus.Name(next()))
	}
	into.AtLeast = into.AtLeast[:0]
	for range next() {
		into.AtLeast = append(into.AtLeast, multiset.Entry{ID: next(), Count: 1})
	}
	into.Tokens = multiset.Decode(into.Tokens[:0], key)
	return into
}

// Label returns the label of an action. Actions that are spelt alike share one.
func (g *Graph) Label(a calculus.Action) lts.Label {
	if a.Direction == calculus.Silent {
		return lts.Tau
	}
	label, ok := g.labels[a]
	if !ok {
		text := g.U.Label(a)
		if label, ok = g.byText[text]; !ok {
			label = lts.Label(len(g.Labels))
			g.Labels, g.Actions, g.byText[text] = append(g.Labels, text), append(g.Actions, a), label
			if g.Alphabet != nil {
				g.Alphabet[text] = a
			}
		}
		g.labels[a] = label
	}
	return label
}

// A Fan is the moves of one state.
type Fan struct {
	// Moves are sorted by label, so silent ones come first.
	Moves []lts.Transition
	// Open says that the state may have other moves too.
	Open bool

	first    int32
	doubtful map[int32]bool
}

// Must reports whether every process that the state stands for has move i.
func (f Fan) Must(i int) bool { return !f.doubtful[f.first+int32(i)] }

// Expanded reports whether the moves of a state have been computed.
func (g *Graph) Expanded(s lts.State) bool { return g.spans[s].first >= 0 }

// Fan returns the moves of a state, which it computes the first time.
func (g *Graph) Fan(s lts.State) Fan {
	if !g.Expanded(s) {
		g.expand(s)
	}
	sp := g.spans[s]
	return Fan{Moves: g.transitions[sp.first:sp.last], Open: g.open[s], first: sp.first, doubtful: g.doubtful}
}

func (g *Graph) expand(s lts.State) {
	g.current, g.moves = g.decode(g.current, s), g.moves[:0]
	if g.Successors(g.current, g.collector) {
		g.open[s] = true
	}
	g.spent += g.Work
	g.U.Budget.Spend(8 * len(g.moves))
	slices.SortFunc(g.moves, func(a, b move) int {
		if a.label != b.label {
			return cmp.Compare(a.label, b.label)
		}
		return cmp.Compare(2*int(a.to)+int(a.doubtful), 2*int(b.to)+int(b.doubtful))
	})
	first := int32(len(g.transitions))
	g.transitions = intern.Room(g.transitions, len(g.moves))
	for i, m := range g.moves {
		if i > 0 && m.label == g.moves[i-1].label && m.to == g.moves[i-1].to {
			continue
		}
		if m.doubtful != 0 {
			g.doubtful[int32(len(g.transitions))] = true
		}
		g.transitions = append(g.transitions, lts.Transition{From: s, Label: m.label, To: m.to})
	}
	g.spans[s] = span{first, int32(len(g.transitions))}
}

func (g *Graph) collect(next *system.Successor) {
	m := move{label: g.Label(next.Rule.Action), to: g.Intern(next.State)}
	if !next.Must {
		m.doubtful = 1
	}
	g.moves = append(g.moves, m)
}

// Over reports whether the graph has outgrown a limit on states, or the memory
// that so many states may take.
func (g *Graph) Over(states int) bool {
	return g.States() > states || len(g.transitions) > min(transitionsPerState*states, maxTransitions) ||
		g.keyBytes > min(1024*states, maxKeyBytes) || g.spent > 4096*states+g.FanWork || g.Overwhelmed
}

// Explore expands all states, breadth first. It calls progress, unless that is
// nil, now and then with the number of states.
func (g *Graph) Explore(ctx context.Context, states int, progress func(states int)) error {
	return g.explore(ctx, Limits{States: states, Progress: progress})
}

func (g *Graph) explore(ctx context.Context, limit Limits) error {
	for s := 0; s < g.States(); s++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if limit.Progress != nil && s%256 == 0 {
			limit.Progress(g.States())
		}
		if !g.Expanded(lts.State(s)) {
			g.expand(lts.State(s))
		}
		if g.Over(limit.States) || len(g.transitions) > limit.transitions() {
			return ErrTooLarge
		}
	}
	return nil
}

// Exact reports whether the moves found are just those of the process.
func (g *Graph) Exact() bool { return !g.Capped && len(g.open) == 0 }

// Limited reports whether a move met an inexact cap, or a state waits for a value that is too large to compute.
func (g *Graph) Limited() bool { return g.Capped || len(g.open) > 0 && g.U.Overflow() != nil }

// LTS returns the states and moves found, with which it shares storage.
func (g *Graph) LTS() *lts.LTS {
	return &lts.LTS{States: g.States(), Labels: g.Labels, Transitions: g.transitions}
}
