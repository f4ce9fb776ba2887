package figure

import (
	"context"
	"fmt"
	"iter"
	"math"
	"strconv"

	"thornx/internal/base/english"
	"thornx/lts"
)

// Unless the user says otherwise, a graph of up to wholeStates is drawn whole if
// it has up to wholeEdges, or three edges for every two states. Any other is
// cut to an excerpt that fits a page.
const (
	wholeStates   = 100
	wholeEdges    = 60
	excerptStates = 16
	excerptEdges  = 26
)

// GraphOptions say how to draw a plain transition system.
type GraphOptions struct {
	Notation
	Heading []Line
	// States bounds the number of states, and Depth their distance from the
	// start. Nil States picks a legible number, and nil Depth is no bound.
	States, Depth *int
	// Reduce, unless nil, is the equivalence to reduce by before cutting.
	Reduce *lts.Equivalence
}

// Graph draws a transition system whose states are mere numbers.
func Graph(ctx context.Context, l *lts.LTS, opts GraphOptions) (*Figure, error) {
	f := &Figure{}
	if opts.Reduce != nil {
		reduced, err := lts.Reduce(ctx, l, *opts.Reduce)
		if err != nil {
			return nil, err
		}
		f.Caption = append(f.Caption, Line{reducedFrom(*opts.Reduce, l.States, reduced.States)})
		l = reduced
	}
	g := newSuccessors(l)
	chosen := g.choose(opts)
	part, cut := g.induce(chosen)
	panel := Panel{Heading: opts.Heading}
	for i, s := range chosen {
		panel.Nodes = append(panel.Nodes, Node{Shape: Circle, Label: number(int(s)), Cut: cut[i]})
	}
	panel.connect(part, nil, func(label lts.Label) Span { return opts.label(l.Labels[label]) })
	f.Panels = []Panel{panel}
	if panel.isCut() {
		f.Caption = append(f.Caption, Line{prose("Cut to %d of %s: %s", len(chosen), english.Count(l.States, "state"), cutKey)})
		f.Notes = append(f.Notes, Note{GraphStates, fmt.Sprintf("the figure is cut to %d of %d states", len(chosen), l.States)})
	} else if len(chosen) < l.States {
		f.Caption = append(f.Caption, Line{prose("Not drawn: %s.", english.Count(l.States-len(chosen), "unreachable state"))})
	}
	return f, nil
}

func number(n int) []Line { return []Line{{{Prose, strconv.Itoa(n)}}} }

// successors indexes the transitions of an LTS by their source, in lists that
// are threaded through next. Zero ends a list, so the indices are one too high.
type successors struct {
	*lts.LTS
	first map[lts.State]int
	next  []int32
}

func newSuccessors(l *lts.LTS) successors {
	g := successors{l, map[lts.State]int{}, make([]int32, len(l.Transitions))}
	for i := len(l.Transitions) - 1; i >= 0; i-- {
		from := l.Transitions[i].From
		g.next[i], g.first[from] = int32(g.first[from]), i+1
	}
	return g
}

func (g successors) of(s lts.State) iter.Seq[lts.Transition] {
	return func(yield func(lts.Transition) bool) {
		for i := g.first[s]; i != 0; i = int(g.next[i-1]) {
			if !yield(g.Transitions[i-1]) {
				return
			}
		}
	}
}

// choose returns the states to draw, in breadth-first order.
func (g successors) choose(opts GraphOptions) []lts.State {
	depth := math.MaxInt
	if opts.Depth != nil {
		depth = *opts.Depth
	}
	if opts.States != nil {
		return g.excerpt(*opts.States, depth)
	}
	all := g.search(wholeStates+1, math.MaxInt, depth)
	if len(all) <= wholeStates && g.edges(all) <= max(wholeEdges, 3*len(all)/2) {
		return all
	}
	for limit := excerptStates; ; limit-- {
		if some := g.excerpt(limit, depth); g.edges(some) <= excerptEdges {
			return some
		}
	}
}

// excerpt returns up to limit states in layers as narrow as will hold them: a
// plain breadth-first search often yields one fan, too wide for any page.
func (g successors) excerpt(limit, depth int) []lts.State {
	widest := g.search(limit+1, math.MaxInt, depth)
	if len(widest) <= limit {
		return widest
	}
	for width := max(3, int(math.Sqrt(float64(limit)))-1); ; width += 1 + width/4 {
		if states := g.search(limit, width, depth); len(states) == limit || width >= limit {
			return states
		}
	}
}

// search goes breadth first, and takes up to width states at each distance,
// from each state of the layer before in turn.
func (g successors) search(limit, width, depth int) []lts.State {
	states := []lts.State{g.Start}
	seen := map[lts.State]bool{g.Start: true}
	for from := 0; from < len(states) && depth > 0; depth-- {
		layer := states[from:]
		from = len(states)
		for i, s := range layer {
			room := width - (len(states) - from)
			share := (room-1)/(len(layer)-i) + 1
			for t := range g.of(s) {
				if room == 0 || share == 0 || len(states) == limit {
					break
				}
				if !seen[t.To] {
					seen[t.To] = true
					states = append(states, t.To)
					share--
				}
			}
		}
	}
	return states
}

// induce returns the part of the LTS on the given states, numbered in their
// order, and which of them have moves that lead out of it.
func (g successors) induce(states []lts.State) (*lts.LTS, []bool) {
	index := make(map[lts.State]lts.State, len(states))
	for i, s := range states {
		index[s] = lts.State(i)
	}
	part := &lts.LTS{States: len(states), Labels: g.Labels}
	cut := make([]bool, len(states))
	for i, s := range states {
		for t := range g.of(s) {
			if to, ok := index[t.To]; ok {
				part.Transitions = append(part.Transitions, lts.Transition{From: lts.State(i), Label: t.Label, To: to})
			} else {
				cut[i] = true
			}
		}
	}
	return part, cut
}

// edges counts the pairs among states that a transition joins.
func (g successors) edges(states []lts.State) int {
	part, _ := g.induce(states)
	pairs := map[[2]lts.State]bool{}
	for _, t := range part.Transitions {
		pairs[[2]lts.State{t.From, t.To}] = true
	}
	return len(pairs)
}
