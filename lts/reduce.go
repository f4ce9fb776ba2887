package lts

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
)

// Partition returns the equivalence class of every state, reachable or not.
// Classes are numbered from 0 in the order of their lowest states.
func Partition(ctx context.Context, l *LTS, e Equivalence) ([]State, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	r, err := reduce(ctx, l.graph(), e)
	if err != nil {
		return nil, err
	}
	r.renumber(0)
	return r.class, nil
}

// Reduce returns the quotient of the reachable part of l, which it leaves
// unchanged. The start becomes state 0, the labels keep their numbers, and the
// transitions are sorted. Unless e is [Strong], silent steps within a class are
// left out.
func Reduce(ctx context.Context, l *LTS, e Equivalence) (*LTS, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	g, start := l.graph().reachable(l.Start)
	r, err := reduce(ctx, g, e)
	if err != nil {
		return nil, err
	}
	r.renumber(start)
	return &LTS{States: r.classes, Labels: slices.Clone(l.Labels), Transitions: r.quotient().transitions}, nil
}

// A reduction is a chain of merges, of which the last has yet to be carried out.
type reduction struct {
	class   []State // of each original state
	classes int
	// The last merge sends the states of graph to merged.
	graph  *graph
	merged []State
	// lowestSuffices says that the lowest state of each class in graph has all
	// the transitions of its class.
	lowestSuffices bool
	equivalence    Equivalence
}

func reduce(ctx context.Context, g *graph, e Equivalence) (*reduction, error) {
	if e > Weak {
		return nil, fmt.Errorf("unknown equivalence %d", e)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r := &reduction{graph: g, equivalence: e, lowestSuffices: true}
	if e != Strong && g.hasSilent() {
		r.merge(g.components(silent))
		r.graph = g.quotient(r.merged, r.classes, nil, e)
	}
	releaseMemory(r.graph)
	p, err := refine(ctx, r.graph, e)
	if err != nil {
		return nil, err
	}
	releaseMemory(r.graph)
	r.merge(p.classes(), len(p.blocks))
	if e == Weak {
		err = r.weaken(ctx)
	}
	return r, err
}

// signaturePasses is how often signatures may go over a graph, in effect,
// before the algorithm with the better bound takes over.
const signaturePasses = 20

// refine finds strong bisimilarity if e is Strong, and else branching. For that,
// g must be its to rearrange, and silent steps must lead to lower states.
func refine(ctx context.Context, g *graph, e Equivalence) (*partition, error) {
	if !g.hasSilent() {
		e = Strong
	}
	p := newPartition(g.states())
	done, err := refineBySignatures(ctx, g, p, e, signaturePasses*g.size())
	if done || err != nil {
		return p, err
	}
	releaseMemory(g)
	if p = newPartition(g.states()); e == Strong {
		return p, refineStrong(ctx, g, p)
	}
	return p, refineByHalves(ctx, g.tidy(), p)
}

// releaseMemory gives back the arrays of a finished phase, if g is large. The
// collector would keep them until the heap has doubled, and with it the peak.
func releaseMemory(g *graph) {
	if g.size() > 1<<22 {
		debug.FreeOSMemory()
	}
}

// weaken goes on from branching to weak bisimilarity.
func (r *reduction) weaken(ctx context.Context) error {
	g := r.quotient()
	if !g.hasSilent() {
		return nil
	}
	r.graph, r.lowestSuffices = g, false
	releaseMemory(g)
	p := newPartition(g.states())
	if err := newWeakRefiner(ctx, g, p).refine(4 * g.size()); err != nil {
		return err
	}
	r.merge(p.classes(), len(p.blocks))
	return nil
}

// merge adds a merge of the present classes, which are the states of r.graph.
func (r *reduction) merge(merged []State, classes int) {
	r.merged, r.classes = merged, classes
	if r.class == nil {
		r.class = slices.Clone(merged)
		return
	}
	for s, c := range r.class {
		r.class[s] = merged[c]
	}
}

// renumber gives 0 to the class of start, and numbers the others in the order
// of their lowest states.
func (r *reduction) renumber(start State) {
	number := slices.Repeat([]State{none}, r.classes)
	number[r.class[start]] = 0
	next := State(1)
	for s, c := range r.class {
		if number[c] == none {
			number[c] = next
			next++
		}
		r.class[s] = number[c]
	}
	for s, c := range r.merged {
		r.merged[s] = number[c]
	}
}

func (r *reduction) quotient() *graph {
	releaseMemory(r.graph)
	var donors []State
	if r.lowestSuffices {
		donors = make([]State, r.classes)
		for s, c := range slices.Backward(r.merged) {
			donors[c] = State(s)
		}
	}
	return r.graph.quotient(r.merged, r.classes, donors, r.equivalence).tidy()
}
