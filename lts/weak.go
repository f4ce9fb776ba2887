package lts

import (
	"cmp"
	"container/heap"
	"context"
	"slices"
)

// A weakRefiner splits a partition by the states that can reach a block by a
// weak move, as Kanellakis and Smolka do for steps in "CCS expressions, finite
// state processes, and three problems of equivalence" (1990). It finds those
// states by searching backwards and never stores the weak moves, so it needs
// linear space. One block costs O(m) for each label.
type weakRefiner struct {
	*partition
	meter
	graph           *graph
	silentTo        adjacency
	first, incoming []int32
	found           *stateSet
	steps           []keyedState
	// splitBy splits all blocks by what their states can do to reach one.
	splitBy func(splitter block) error
	// stale holds the blocks that have changed since they were last splitters.
	stale  staleBlocks
	queued []bool
}

type keyedState struct {
	key   uint64
	state State
}

func newWeakRefiner(ctx context.Context, g *graph, p *partition) *weakRefiner {
	r := &weakRefiner{
		partition: p, meter: meter{ctx: ctx}, graph: g,
		silentTo: g.predecessors(silent), found: newStateSet(g.states()), queued: make([]bool, g.states()),
	}
	r.first, r.incoming = g.incoming()
	r.splitBy = r.splitByWeakMoves
	for id := range p.blocks {
		r.enqueue(int32(id))
	}
	return r
}

// refine first works in full rounds, which give witnesses of least depth. But
// on a chain each round costs as much as the chain. So when the budget is spent
// it goes on block by block, the smallest first.
func (r *weakRefiner) refine(budget int) error {
	var splitters []block
	for len(r.stale) > 0 {
		splitters = append(splitters[:0], r.dequeue())
		for r.work < budget && len(r.stale) > 0 {
			splitters = append(splitters, r.dequeue())
		}
		r.nextRound()
		for _, splitter := range splitters {
			if r.finished() {
				return nil
			}
			if err := r.splitBy(splitter); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *weakRefiner) splitByWeakMoves(splitter block) error {
	r.found.reset(r.members(splitter)...)
	if err := r.splitByFound(); err != nil {
		return err
	}
	r.steps = r.steps[:0]
	for _, s := range r.found.members {
		for _, i := range r.incoming[r.first[s]:r.first[s+1]] {
			if t := r.graph.transitions[i]; t.Label != Tau {
				r.steps = append(r.steps, keyedState{uint64(t.Label), t.From})
			}
		}
	}
	return r.splitBySteps()
}

// splitByBranchingMoves splits by silent paths that end in one step, where that
// step goes between the splitter and some one block. It needs a history.
func (r *weakRefiner) splitByBranchingMoves(splitter block) error {
	const outwards = 1 << 63
	round := r.history.round - 1
	r.steps = r.steps[:0]
	for _, s := range r.members(splitter) {
		r.steps = append(r.steps, keyedState{pack(Tau, r.blockAfter(round, s)), s})
		for _, i := range r.incoming[r.first[s]:r.first[s+1]] {
			t := r.graph.transitions[i]
			r.steps = append(r.steps, keyedState{pack(t.Label, r.blockAfter(round, t.From)), t.From})
		}
		for _, t := range r.graph.from(s) {
			if target := r.blockAfter(round, t.To); target != r.blockAfter(round, s) {
				r.steps = append(r.steps, keyedState{outwards | pack(t.Label, target), s})
			}
		}
	}
	return r.splitBySteps()
}

// splitBySteps splits by the states of each key in turn.
func (r *weakRefiner) splitBySteps() error {
	slices.SortFunc(r.steps, func(a, b keyedState) int { return cmp.Compare(a.key, b.key) })
	r.found.clear()
	for i, step := range r.steps {
		r.found.add(step.state)
		if i+1 == len(r.steps) || r.steps[i+1].key != step.key {
			if err := r.splitByFound(); err != nil {
				return err
			}
			r.found.clear()
		}
	}
	return r.spend(len(r.steps))
}

// splitByFound parts the states that silently reach a found one from the rest.
func (r *weakRefiner) splitByFound() error {
	work := r.found.close(r.silentTo)
	for _, s := range r.found.members {
		r.mark(s)
	}
	for _, id := range r.touched {
		if b := r.blocks[id]; b.marked < b.end {
			r.enqueue(id)
		}
	}
	old := len(r.blocks)
	r.splitMarked()
	for id := old; id < len(r.blocks); id++ {
		r.enqueue(int32(id))
	}
	return r.spend(work)
}

func (r *weakRefiner) enqueue(id int32) {
	if !r.queued[id] {
		r.queued[id] = true
		heap.Push(&r.stale, staleBlock{id, r.blocks[id].size()})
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
