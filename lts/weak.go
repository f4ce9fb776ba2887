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
	graph        *graph
	silentTo     adjacency[State]
	incoming     adjacency[stepBack]
	found        *stateSet
	steps, spare []keyedState
	used         []Label
	ends         []int32 // by label
	// splitBy splits all blocks by what their states can do to reach one.
	splitBy func(splitter block) error
	// stale holds the blocks that have changed since they were last splitters.
	stale  staleBlocks
	queued []bool
}

type stepBack struct {
	From  State
	Label Label
}

type keyedState struct {
	key   uint64
	state State
}

func newWeakRefiner(ctx context.Context, g *graph, p *partition) *weakRefiner {
	r := &weakRefiner{
		partition: p, meter: meter{ctx: ctx}, graph: g,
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
	for limit := r.work + budget; !r.done() && r.work < limit; {
		splitters = splitters[:0]
		for len(r.stale) > 0 {
			splitters = append(splitters, r.dequeue())
		}
		r.nextRound()
		full := true
		for _, splitter := range splitters {
			if r.work >= limit || r.finished() {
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
	for start := r.work; !r.done() && r.work-start < budget; {
		r.nextRound()
		if err := r.splitBy(r.dequeue()); err != nil {
			return err
		}
	}
	return nil
}

// refine goes on to weak bisimilarity. Where silent paths are long, the blocks
// one by one cost as much as all weak moves together. So it takes turns with
// two short cuts, each of the three getting the same, growing budget.
func (r *weakRefiner) refine(budget int) error {
	for ; ; budget *= 2 {
		for _, method := range []func(int) error{r.smallestFirst, r.sweeps, r.confirm} {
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
	r.steps = r.steps[:0]
	for rank, splitter := range splitters {
		old := len(r.found.members)
		for _, s := range r.members(splitter) {
			r.found.add(s)
		}
		if err := r.splitByFound(old); err != nil {
			return err
		}
		r.addVisibleSteps(r.found.members[old:], int32(rank))
	}
	r.groupByLabel()
	return r.splitBySteps(32)
}

// groupByLabel is a stable counting sort that skips the labels not in use.
func (r *weakRefiner) groupByLabel() {
	r.used = r.used[:0]
	for _, step := range r.steps {
		if r.ends[step.key>>32]++; r.ends[step.key>>32] == 1 {
			r.used = append(r.used, Label(step.key>>32))
		}
	}
	for i := 1; i < len(r.used); i++ {
		r.ends[r.used[i]] += r.ends[r.used[i-1]]
	}
	grouped := slices.Grow(r.spare[:0], len(r.steps))[:len(r.steps)]
	for _, step := range slices.Backward(r.steps) {
		r.ends[step.key>>32]--
		grouped[r.ends[step.key>>32]] = step
	}
	for _, label := range r.used {
		r.ends[label] = 0
	}
	r.steps, r.spare = grouped, r.steps
}

func (r *weakRefiner) addVisibleSteps(targets []State, rank int32) {
	for _, s := range targets {
		for _, t := range r.incoming.of(s) {
			if t.Label != Tau {
				r.steps = append(r.steps, keyedState{pack(t.Label, rank), t.From})
			}
		}
	}
}

// splitByBranchingMoves splits by silent paths that end in one step, where that
// step goes between the splitter and some one block. It needs a history.
func (r *weakRefiner) splitByBranchingMoves(splitter block) error {
	const outwards = 1 << 63
	round := r.history.round - 1
	r.steps = r.steps[:0]
	for _, s := range r.members(splitter) {
		r.steps = append(r.steps, keyedState{pack(Tau, r.blockAfter(round, s)), s})
		for _, t := range r.incoming.of(s) {
			r.steps = append(r.steps, keyedState{pack(t.Label, r.blockAfter(round, t.From)), t.From})
		}
		for _, t := range r.graph.from(s) {
			if target := r.blockAfter(round, t.To); target != r.blockAfter(round, s) {
				r.steps = append(r.steps, keyedState{outwards | pack(t.Label, target), s})
			}
		}
	}
	slices.SortFunc(r.steps, func(a, b keyedState) int { return cmp.Compare(a.key, b.key) })
	return r.splitBySteps(0)
}

// splitBySteps splits by the states of each key in turn. The searches for keys
// that differ only in their low rankBits pass over what earlier ones have found.
func (r *weakRefiner) splitBySteps(rankBits int) error {
	for i := 0; i < len(r.steps); {
		key := r.steps[i].key
		if i == 0 || key>>rankBits != r.steps[i-1].key>>rankBits {
			r.found.clear()
		}
		old := len(r.found.members)
		for ; i < len(r.steps) && r.steps[i].key == key; i++ {
			r.found.add(r.steps[i].state)
		}
		if err := r.splitByFound(old); err != nil {
			return err
		}
	}
	return r.spend(len(r.steps))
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
	return r.spend(work)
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
