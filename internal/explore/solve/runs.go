package solve

import (
	"container/heap"

	"thornx/internal/kernel/game"
)

// runs holds what the searches through the prover's own nodes share.
type runs struct {
	// limit is the work after which one search is given up.
	limit int
	// A node's marks are the last search that reached it, and the last attempt in which its choices were seen to lead nowhere.
	searches, attempts int32
	marks              []struct{ seen, doomed int32 }
	// paused has the long searches that found a run, by their starts, in case that run fails.
	paused map[game.Node]*search
	spare  *search
}

// A search goes through the prover's nodes from one start.
type search struct {
	number  int32
	reached []reached
	// The options of so many nodes have been listed, and so many of the next one's.
	listed, partly int
	waiting        options
	arrivals       int32
	// found counts the runs that it has come up with.
	found int
	// tried counts how often each move has been tried at each place, in a search with a guide.
	tried map[[2]int32]int
}

// A reached node was come to from the one at an earlier position, by an option.
type reached struct {
	node         game.Node
	from, option int32
}

// An option is one of the reached node at a position.
type option struct {
	at, index, rank, arrival int32
}

type options []option

func (o options) Len() int      { return len(o) }
func (o options) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o options) Less(i, j int) bool {
	return o[i].rank < o[j].rank || o[i].rank == o[j].rank && o[i].arrival < o[j].arrival
}
func (o *options) Push(x any) { *o = append(*o, x.(option)) }
func (o *options) Pop() any {
	*o = (*o)[:len(*o)-1]
	return nil
}

func (r *runs) mark(n game.Node) *struct{ seen, doomed int32 } {
	if grow := int(n) + 1 - len(r.marks); grow > 0 {
		r.marks = append(r.marks, make([]struct{ seen, doomed int32 }, grow)...)
	}
	return &r.marks[n]
}

const (
	// guesses is how many searches from widened states may be given up in the work of one other, and how many runs of one may fail.
	guesses = 64
	// worthPausing is the number of nodes from which a search is kept.
	worthPausing = 32
)

func (r *runs) begin(n game.Node) *search {
	r.attempts++
	if paused := r.paused[n]; paused != nil {
		delete(r.paused, n)
		return paused
	}
	if r.searches++; r.spare == nil {
		r.spare = &search{}
	}
	*r.spare = search{number: r.searches, reached: append(r.spare.reached[:0], reached{node: n}), waiting: r.spare.waiting[:0]}
	r.mark(n).seen = r.searches
	return r.spare
}

// search looks for a run from n to a universal node that is not lost, and chooses it. If there is none, all that n reaches is lost.
func (s *Solver) search(n game.Node) bool {
	r, limit := &s.runs, s.work()+s.runs.limit
	resumed := r.paused[n] != nil
	q := r.begin(n)
	if s.Guess != nil && s.Guess(n) {
		limit = s.work() + r.limit/guesses*(guesses-q.found)/guesses - 1
	}
	for q.listed < len(q.reached) || len(q.waiting) > 0 {
		if s.work() > limit {
			s.cut = true
			break
		}
		at, i, ok := s.nextOption(q)
		if !ok || !s.try(q, at, i) {
			continue
		}
		if q.found++; s.Fair && len(q.reached) >= worthPausing {
			if r.paused == nil {
				r.paused = map[game.Node]*search{}
			}
			if r.paused[n] = q; q == r.spare {
				r.spare = nil
			}
		}
		return true
	}
	if resumed && s.work() <= limit {
		// Other searches may have changed choices on a run that was sound, so only a new one shows that there is none.
		return s.search(n)
	}
	hopeless := make([]game.Node, len(q.reached))
	for i, x := range q.reached {
		hopeless[i] = x.node
	}
	s.lose(hopeless...)
	return false
}

// nextOption returns the option to try next, unless it only got on with listing them.
func (s *Solver) nextOption(q *search) (at, index int32, ok bool) {
	s.own++
	if q.listed < len(q.reached) {
		from := q.reached[q.listed].node
		if at, index = int32(q.listed), int32(q.partly); q.partly >= s.Arena.Degree(from) {
			q.listed, q.partly = q.listed+1, 0
			return 0, 0, false
		}
		if q.partly++; s.Guide != nil {
			q.arrivals, s.own = q.arrivals+1, s.own+4
			q.waiting = append(q.waiting, option{at, index, int32(s.rank(q, from, int(index))), q.arrivals})
			heap.Fix(&q.waiting, len(q.waiting)-1)
		}
		return at, index, s.Guide == nil
	}
	first := q.waiting[0]
	from := q.reached[first.at].node
	s.own += 4
	if rank := int32(s.rank(q, from, int(first.index))); rank > first.rank {
		q.waiting[0].rank = rank
		heap.Fix(&q.waiting, 0)
		return 0, 0, false
	}
	heap.Pop(&q.waiting)
	if q.tried == nil {
		q.tried = map[[2]int32]int{}
	}
	q.tried[s.placeAndMove(from, int(first.index))]++
	return first.at, first.index, true
}

// try follows one option. If that completes a run, it chooses the run and reports true.
func (s *Solver) try(q *search, at, i int32) bool {
	to := s.Arena.Successor(q.reached[at].node, int(i))
	if s.at(to).lost || s.runs.mark(to).seen == q.number {
		return false
	}
	// The run that the choices from there make may fail, and the search must then go on through it.
	if !s.Arena.Universal(to) {
		s.runs.mark(to).seen, q.reached = q.number, append(q.reached, reached{to, at, i})
	}
	if !s.leadsOn(to) {
		return false
	}
	// A node that is on the run twice keeps its later choice.
	for ; ; at, i = q.reached[at].from, q.reached[at].option {
		if x := q.reached[at].node; s.at(x).lost {
			return false
		} else if !s.leadsOn(x) {
			s.choose(x, int(i))
			s.runs.attempts++
		}
		if at == 0 {
			return true
		}
	}
}

// leadsOn reports whether the choices from n end in a universal node that is not lost.
func (s *Solver) leadsOn(n game.Node) bool {
	r := &s.runs
	for ; !s.at(n).lost; n = s.next(n) {
		s.own++
		if s.Arena.Universal(n) {
			r.attempts++
			return true
		}
		if s.at(n).choice == 0 || r.mark(n).doomed == r.attempts {
			break
		}
		r.mark(n).doomed = r.attempts
	}
	return false
}

func (s *Solver) choose(n game.Node, option int) {
	if at := s.at(n); at.choice != int32(option+1) {
		if at.choice != 0 {
			s.version++
		}
		at.choice = int32(option + 1)
		s.depend(n, s.next(n))
	}
}
