package lts

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"thornx/internal/base/budget"
)

// A weakRefiner splits a partition by the states that can reach a block by a
// weak move, as Kanellakis and Smolka do for steps in "CCS expressions, finite
// state processes, and three problems of equivalence" (1990). It finds those
// states by searching backwards and never stores the weak moves, so it needs
// linear space. One block costs O(m) for each label.
type weakRefiner struct {
	*partition
	budget.Share
	graph    *graph
	silentTo adjacency[State]
	incoming adjacency[stepBack]
	found    *stateSet
	layers   []span // of the found states
	steps    []layeredStep
	used     []Label // in steps
	ends     []int32 // of each label's steps
	// splitBy splits all blocks by what their states can do to reach one.
	splitBy func(splitter block) error
	// stale holds the blocks that have changed since they were last splitters.
	stale    staleBlocks
	queued   []bool
	sketcher *sketcher // made on first use
}

type stepBack struct {
	from  State
	label Label
}

type layeredStep struct {
	from  State
	layer int32
}

func newWeakRefiner(ctx context.Context, g *graph, p *partition) *weakRefiner {
	r := &weakRefiner{
		partition: p, Share: budget.Meter(ctx), graph: g,
		silentTo: g.predecessors(silent), found: newStateSet(g.states()), queued: make([]bool, g.states()),
		ends: make([]int32, g.labels),
	}
	r.incoming = byTarget(g, every, func(i int) stepBack { return stepBack{g.transitions[i].From, g.transitions[i].Label} })
	r.splitBy = r.splitByWeakMoves
	for id := range p.blocks {
		r.enqueue(int32(id))
	}
	return r
}

func (r *weakRefiner) done() bool { return len(r.stale) == 0 || r.finished() }

// fullRounds takes all stale blocks as the splitters of one round, which gives
// witnesses of least depth. But on a chain each round costs as much as the chain.
// It needs a history.
func (r *weakRefiner) fullRounds(budget int) error {
	var splitters []block
	for limit := r.Work + budget; !r.done() && r.Work < limit; {
		splitters = splitters[:0]
		for len(r.stale) > 0 {
			splitters = append(splitters, r.dequeue())
		}
		r.nextRound()
		full := true
		for _, splitter := range splitters {
			if r.Work >= limit || r.finished() {
				r.enqueueParts(splitter)
				full = false
			} else if err := r.splitBy(splitter); err != nil {
				return err
			}
		}
		if full {
			r.history.full = r.history.round
		}
	}
	return nil
}

// smallestFirst takes one splitter a round. By the time a large block has its
// turn, it has mostly fallen apart.
func (r *weakRefiner) smallestFirst(budget int) error {
	for start := r.Work; !r.done() && r.Work-start < budget; {
		r.nextRound()
		if err := r.splitBy(r.dequeue()); err != nil {
			return err
		}
	}
	return nil
}

// refine goes on to weak bisimilarity. Where silent paths are long, the blocks
// one by one cost as much as all weak moves together. So it takes turns with
// three short cuts, under a growing budget.
func (r *weakRefiner) refine(budget int) error {
	for ; ; budget *= 2 {
		for _, method := range []func(int) error{r.smallestFirst, r.sketches, r.confirm, r.sweeps} {
			if err := method(budget); err != nil || r.done() {
				return err
			}
		}
	}
}

func (r *weakRefiner) splitByWeakMoves(splitter block) error { return r.sweep(splitter) }

// sweep splits, for each label, by the first of some blocks that a state can
// reach with it. However many they are, that costs no more than one large block.
func (r *weakRefiner) sweep(splitters ...block) error {
	r.found.clear()
	r.layers = r.layers[:0]
	for _, splitter := range splitters {
		old := len(r.found.members)
		for _, s := range r.members(splitter) {
			r.found.add(s)
		}
		if err := r.splitByFound(old); err != nil {
			return err
		}
		r.layers = append(r.layers, span{int32(old), int32(len(r.found.members))})
	}
	r.listVisibleSteps()
	begin := int32(0)
	for _, label := range r.used {
		steps := r.steps[begin:r.ends[label]]
		begin, r.ends[label] = r.ends[label], 0
		r.found.clear()
		for i, old := 0, 0; i < len(steps); i++ {
			r.found.add(steps[i].from)
			if i+1 < len(steps) && steps[i+1].layer == steps[i].layer {
				continue
			}
			if err := r.splitByFound(old); err != nil {
				return err
			}
			old = len(r.found.members)
		}
	}
	return r.Spend(len(r.steps))
}

// listVisibleSteps lists the visible steps into the layers of found states, by
// label and then by layer. It is a counting sort that skips unused labels.
func (r *weakRefiner) listVisibleSteps() {
	r.used = r.used[:0]
	for _, s := range r.found.members {
		for _, t := range r.incoming.of(s) {
			if t.label == Tau {
				continue
			}
			if r.ends[t.label]++; r.ends[t.label] == 1 {
				r.used = append(r.used, t.label)
			}
		}
	}
	var total int32
	for _, label := range r.used {
		r.ends[label], total = total, total+r.ends[label]
	}
	r.steps = slices.Grow(r.steps[:0], int(total))[:total]
	for layer, run := range r.layers {
		for _, s := range r.found.members[run.begin:run.end] {
			for _, t := range r.incoming.of(s) {
				if t.label != Tau {
					r.steps[r.ends[t.label]] = layeredStep{t.from, int32(layer)}
					r.ends[t.label]++
				}
			}
		}
	}
}

// splitByBranchingMoves splits by silent paths that end in one step, where that
// step goes between the splitter and some one block. It needs a history.
func (r *weakRefiner) splitByBranchingMoves(splitter block) error {
	type keyedStep struct {
		key  uint64
		from State
	}
	const outwards = 1 << 63
	round := r.history.round - 1
	var steps []keyedStep
	for _, s := range r.members(splitter) {
		own := r.blockAfter(round, s)
		steps = append(steps, keyedStep{pack(Tau, own), s})
		for _, t := range r.incoming.of(s) {
			steps = append(steps, keyedStep{pack(t.label, r.blockAfter(round, t.from)), t.from})
		}
		for _, t := range r.graph.from(s) {
			if target := r.blockAfter(round, t.To); target != own {
				steps = append(steps, keyedStep{outwards | pack(t.Label, target), s})
			}
		}
	}
	slices.SortFunc(steps, func(a, b keyedStep) int { return cmp.Compare(a.key, b.key) })
	r.found.clear()
	for i, step := range steps {
		r.found.add(step.from)
		if i+1 < len(steps) && steps[i+1].key == step.key {
			continue
		}
		if err := r.splitByFound(0); err != nil {
			return err
		}
		r.found.clear()
	}
	return r.Spend(len(steps))
}

// splitByFound adds the states that silently reach a found one, and parts all
// but the old found states from the rest.
func (r *weakRefiner) splitByFound(old int) error {
	work := 1
	for i := old; i < len(r.found.members); i++ {
		before := r.silentTo.of(r.found.members[i])
		for _, s := range before {
			r.found.add(s)
		}
		r.mark(r.found.members[i])
		work += 1 + len(before)
	}
	r.splitMarkedStale()
	return r.Spend(work)
}

// splitMarkedStale is splitMarked, and enqueues the blocks that change.
func (r *weakRefiner) splitMarkedStale() {
	for _, id := range r.touched {
		if b := r.blocks[id]; b.marked < b.end {
			r.enqueue(id)
		}
	}
	blocks := len(r.blocks)
	r.splitMarked()
	for id := blocks; id < len(r.blocks); id++ {
		r.enqueue(int32(id))
	}
}

func (r *weakRefiner) enqueue(id int32) {
	if !r.queued[id] {
		r.queued[id] = true
		heap.Push(&r.stale, staleBlock{id, r.blocks[id].size()})
	}
}

// enqueueParts enqueues the blocks that a former one has become.
func (r *weakRefiner) enqueueParts(former block) {
	for _, s := range r.members(former) {
		r.enqueue(r.at[s].block)
	}
}

func (r *weakRefiner) dequeue() block {
	id := r.stale[0].id
	heap.Pop(&r.stale)
	r.queued[id] = false
	return r.blocks[id]
}

// A staleBlock is a block with the size that it had when it became stale.
type staleBlock struct{ id, size int32 }

type staleBlocks []staleBlock

func (h staleBlocks) Len() int { return len(h) }
func (h staleBlocks) Less(i, j int) bool {
	return h[i].size < h[j].size || h[i].size == h[j].size && h[i].id < h[j].id
}
func (h staleBlocks) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *staleBlocks) Push(x any)   { *h = append(*h, x.(staleBlock)) }
func (h *staleBlocks) Pop() any     { *h = (*h)[:len(*h)-1]; return nil }
