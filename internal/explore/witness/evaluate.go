package witness

import (
	"context"
	"slices"

	"thornx/internal/explore/reduce"
	"thornx/internal/explore/stategraph"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// A truth is a value of Kleene's three-valued logic.
type truth int8

const (
	no truth = iota - 1
	maybe
	yes
)

// An evaluator decides formulas on a graph that it expands as it goes. The graph
// is a modal transition system (Larsen and Thomsen, LICS 1988), and evaluation
// is that of Bruns and Godefroid (CAV 1999): yes and no hold of every process
// that a state stands for, whatever a cap or a variable hides.
type evaluator struct {
	ctx        context.Context
	graph      *stategraph.Graph
	states     int
	known      map[question]truth
	impossible map[*lts.Formula]bool
	guides     map[string][]int32
}

type question struct {
	formula *lts.Formula
	state   lts.State
}

func newEvaluator(ctx context.Context, g *stategraph.Graph, states int) *evaluator {
	return &evaluator{ctx: ctx, graph: g, states: states, known: map[question]truth{}, impossible: map[*lts.Formula]bool{}, guides: map[string][]int32{}}
}

func (e *evaluator) holds(f *lts.Formula, s lts.State) truth {
	if t, ok := e.known[question{f, s}]; ok {
		return t
	}
	if e.graph.Net == nil && e.never(f) {
		return no
	}
	t := yes
	switch f.Op {
	case lts.And:
		for i := 0; i < len(f.Args) && t != no; i++ {
			t = min(t, e.holds(f.Args[i], s))
		}
	case lts.Not:
		t = -e.holds(f.Args[0], s)
	default:
		t, _ = e.search(s, f, func(s lts.State) truth { return e.holds(f.Args[0], s) })
	}
	e.known[question{f, s}] = t
	return t
}

// never reports whether f needs an action that the process has no way to do.
func (e *evaluator) never(f *lts.Formula) bool {
	never, ok := e.impossible[f]
	if !ok {
		never = f.Op != lts.Not && (f.Op != lts.And && !e.graph.Possible(f.Label) || slices.ContainsFunc(f.Args, e.never))
		e.impossible[f] = never
	}
	return never
}

// A visit is a state on the way through a modality, before or after its action.
type visit struct {
	via        lts.Transition
	parent     lts.State
	steps      int
	past, must bool
}

// search looks for a path through a modality to a state that test accepts. It
// goes first where a packet is nearest to the action, so that it finds a long
// path in a huge network.
func (e *evaluator) search(from lts.State, modality *lts.Formula, test func(lts.State) truth) (truth, []lts.Transition) {
	weak := modality.Op == lts.WeakDiamond
	visits := []visit{{via: lts.Transition{To: from}, past: weak && modality.Label == "tau", must: true}}
	type key struct {
		state      lts.State
		past, must bool
	}
	seen := map[key]bool{{from, visits[0].past, true}: true}
	result, queue := no, &stategraph.Queue{}
	for queue.Add(0, 0); queue.Len() > 0; {
		i := queue.Take()
		v := visits[i]
		if v.past {
			t := test(v.via.To)
			if t == yes && v.must {
				return yes, pathTo(visits, i)
			}
			if result = max(result, min(t, maybe)); !weak {
				continue
			}
		}
		if !e.graph.Expanded(v.via.To) && e.graph.Over(e.states) || e.ctx.Err() != nil {
			return maybe, nil
		}
		fan := e.graph.Fan(v.via.To)
		if fan.Open {
			result = maybe
		}
		for k, t := range fan.Moves {
			next := visit{via: t, parent: i, steps: v.steps + 1, past: v.past, must: v.must && fan.Must(k)}
			if !v.past && e.graph.Labels[t.Label] == modality.Label {
				next.past = true
			} else if !weak || t.Label != lts.Tau {
				continue
			}
			if id := (key{t.To, next.past, next.must}); !seen[id] && !seen[key{t.To, next.past, true}] {
				seen[id], visits = true, append(visits, next)
				queue.Add(lts.State(len(visits)-1), e.priority(next, modality.Label))
			}
		}
	}
	return result, nil
}

func pathTo(visits []visit, i lts.State) []lts.Transition {
	var path []lts.Transition
	for ; i != 0; i = visits[i].parent {
		path = append(path, visits[i].via)
	}
	slices.Reverse(path)
	return path
}

func (e *evaluator) priority(v visit, label string) int {
	n := e.graph.Net
	if v.past || n == nil {
		return v.steps
	}
	guide, ok := e.guides[label]
	if !ok {
		guide = n.Guide().Distances(func(a calculus.Action) bool { return a.Direction != calculus.Silent && e.graph.U.Label(a) == label })
		e.guides[label] = guide
	}
	nearest := int32(reduce.Far)
	state := e.graph.State(v.via.To)
	for _, token := range append(state.Tokens, state.AtLeast...) {
		nearest = min(nearest, guide[token.ID])
	}
	return v.steps + 2*int(nearest) + 1
}

var top = &lts.Formula{Op: lts.And}

func diamond(weak bool, label string, f *lts.Formula) *lts.Formula {
	op := lts.Diamond
	if weak {
		op = lts.WeakDiamond
	}
	return &lts.Formula{Op: op, Label: label, Args: []*lts.Formula{f}}
}

func traceFormula(weak bool, labels []string) *lts.Formula {
	f := top
	for _, label := range slices.Backward(labels) {
		f = diamond(weak, label, f)
	}
	return f
}
