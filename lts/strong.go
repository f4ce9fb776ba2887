package lts

import (
	"context"
	"slices"

	"thornx/internal/base/budget"
)

// refineStrong refines p, which has one block, to strong bisimilarity in time
// O(m log n). It keeps the counters of Paige and Tarjan, "Three partition
// refinement algorithms" (1987), but works in rounds: after round k, states
// share a block just if no formula of modal depth k tells them apart.
func refineStrong(ctx context.Context, g *graph, p *partition) error {
	r := newStrongRefiner(g, p)
	m := budget.Meter(ctx)
	var splitters []block
	for done := 0; done < len(p.blocks); {
		// A run keeps its members however it is split, so these stay valid.
		splitters = append(splitters[:0], p.blocks[done:]...)
		done = len(p.blocks)
		p.nextRound()
		for _, splitter := range splitters {
			if err := m.Spend(r.gather(splitter)); err != nil || p.finished() {
				return err
			}
			for _, label := range r.used {
				r.split(r.head[label])
				r.head[label] = none
			}
		}
	}
	return nil
}

const none = -1

// An arrival is a transition seen from its target.
type arrival struct {
	from  State
	label Label
	// counter is shared by the transitions with this source and label into one
	// block. It is none if there is only this transition.
	counter int32
	next    int32 // in the list for its label
}

type strongRefiner struct {
	*partition
	first    []int32
	arrivals []arrival
	counts   []int32
	head     []int32 // of each label's list of arrivals in the splitter
	used     []Label // the labels whose lists are not empty
	// tally holds for each source its transitions into the splitter: first
	// their number, then their new counter.
	tally   []int32
	sources []source
}

type source struct {
	state   State
	counter int32
}

func newStrongRefiner(g *graph, p *partition) *strongRefiner {
	r := &strongRefiner{
		partition: p,
		first:     make([]int32, len(g.first)),
		arrivals:  make([]arrival, len(g.transitions)),
		head:      slices.Repeat([]int32{none}, g.labels),
		tally:     make([]int32, g.states()),
	}
	for _, t := range g.transitions {
		r.first[t.To]++
	}
	countsToEnds(r.first)
	number, counter := make([]int32, g.labels), make([]int32, g.labels)
	for s := range State(g.states()) {
		for _, t := range g.from(s) {
			number[t.Label]++
		}
		for _, t := range g.from(s) {
			if n := number[t.Label]; n > 0 {
				counter[t.Label], number[t.Label] = r.newCounter(n), 0
			}
			r.first[t.To]--
			r.arrivals[r.first[t.To]] = arrival{from: s, label: t.Label, counter: counter[t.Label]}
		}
	}
	return r
}

func (r *strongRefiner) newCounter(count int32) int32 {
	if count == 1 {
		return none
	}
	r.counts = append(r.counts, count)
	return int32(len(r.counts) - 1)
}

// gather lists the arrivals in a splitter by label, and returns the work done.
func (r *strongRefiner) gather(splitter block) (work int) {
	r.used = r.used[:0]
	for _, s := range r.members(splitter) {
		for i := r.first[s]; i < r.first[s+1]; i++ {
			a := &r.arrivals[i]
			if r.alone(a.from) {
				continue
			}
			if r.head[a.label] == none {
				r.used = append(r.used, a.label)
			}
			a.next, r.head[a.label] = r.head[a.label], i
		}
		work += 1 + int(r.first[s+1]-r.first[s])
	}
	return work
}

// split parts the sources of a list of arrivals from the other states, and
// then those that can also reach the rest of the splitter's former block.
func (r *strongRefiner) split(list int32) {
	r.sources = r.sources[:0]
	for i := list; i != none; i = r.arrivals[i].next {
		a := &r.arrivals[i]
		r.mark(a.from)
		if a.counter != none {
			if r.tally[a.from] == 0 {
				r.sources = append(r.sources, source{a.from, a.counter})
			}
			r.tally[a.from]++
		}
	}
	r.splitMarked()
	if len(r.sources) == 0 {
		return
	}
	for _, s := range r.sources {
		moved := r.tally[s.state]
		r.tally[s.state] = s.counter
		if moved < r.counts[s.counter] {
			r.counts[s.counter] -= moved
			r.tally[s.state] = r.newCounter(moved)
			r.mark(s.state)
		}
	}
	r.splitMarked()
	for i := list; i != none; i = r.arrivals[i].next {
		if a := &r.arrivals[i]; a.counter != none {
			a.counter = r.tally[a.from]
		}
	}
	for _, s := range r.sources {
		r.tally[s.state] = 0
	}
}
