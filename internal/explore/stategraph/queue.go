package stategraph

import (
	"container/heap"

	"thornx/lts"
)

// A Queue yields states by ascending priority, and else first in, first out.
type Queue struct {
	entries entries
	added   int
}

// Len returns the number of states that wait.
func (q *Queue) Len() int { return len(q.entries) }

// Add enters a state.
func (q *Queue) Add(s lts.State, priority int) {
	q.added++
	q.entries = append(q.entries, entry{s, priority, q.added})
	heap.Fix(&q.entries, len(q.entries)-1)
}

// Take removes the first state.
func (q *Queue) Take() lts.State {
	s := q.entries[0].state
	heap.Pop(&q.entries)
	return s
}

type entry struct {
	state           lts.State
	priority, order int
}

type entries []entry

func (e entries) Len() int      { return len(e) }
func (e entries) Swap(i, j int) { e[i], e[j] = e[j], e[i] }
func (e entries) Less(i, j int) bool {
	return e[i].priority < e[j].priority || e[i].priority == e[j].priority && e[i].order < e[j].order
}
func (e *entries) Push(x any) { *e = append(*e, x.(entry)) }
func (e *entries) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}
