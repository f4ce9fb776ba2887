package solve

import (
	"container/heap"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// An Order ranks the options that a search for a run has yet to try. Lower ranks come first.
type Order interface {
	// Rank may rise while an option waits.
	Rank(a *game.Arena, n game.Node, option int) int
	Tried(a *game.Arena, n game.Node, option int)
}

// A runSearch holds the storage of the search through the prover's own nodes.
type runSearch struct {
	// limit is the work after which one search is given up.
	limit   int
	round   int32
	marks   []runMark
	visited []game.Node
	waiting options
}

type runMark struct {
	// seen and doomed are the rounds in which the node was reached, and in which its choices were seen to lead nowhere.
	seen, doomed int32
	from         game.Node
	option       int32
}

type option struct {
	node        game.Node
	index, rank int32
	arrival     int32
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

func (r *runSearch) mark(n game.Node) *runMark {
	if grow := int(n) + 1 - len(r.marks); grow > 0 {
		r.marks = append(r.marks, make([]runMark, grow)...)
	}
	return &r.marks[n]
}

// search looks for a run from n to a universal node that is not lost, and chooses it. If there is none, all that n reaches is lost.
func (s *Solver) search(n game.Node) bool {
	r, a := &s.runs, s.Arena
	r.round, r.visited, r.waiting = r.round+1, append(r.visited[:0], n), r.waiting[:0]
	r.mark(n).seen = r.round
	limit, arrivals := s.work()+r.limit, int32(0)
	// try follows one option, and reports whether that completes a run.
	try := func(from game.Node, i int) bool {
		s.own++
		to := a.Successor(from, i)
		if s.at(to).lost || r.mark(to).seen == r.round {
			return false
		}
		if m := r.mark(to); !s.leadsOn(to) {
			m = r.mark(to)
			m.seen, m.from, m.option, r.visited = r.round, from, int32(i), append(r.visited, to)
			return false
		}
		for s.choose(from, i); from != n; s.choose(from, i) {
			from, i = r.mark(from).from, int(r.mark(from).option)
		}
		return true
	}
	for listed := 0; listed < len(r.visited) || len(r.waiting) > 0; {
		if s.work() > limit {
			s.cut = true
			break
		}
		if listed < len(r.visited) {
			from := r.visited[listed]
			listed++
			for i := range a.Degree(from) {
				if s.Order != nil {
					arrivals++
					r.waiting = append(r.waiting, option{from, int32(i), int32(s.Order.Rank(a, from, i)), arrivals})
					heap.Fix(&r.waiting, len(r.waiting)-1)
					s.own += 4
				} else if try(from, i) {
					return true
				}
			}
			continue
		}
		first := r.waiting[0]
		s.own += 4
		if rank := int32(s.Order.Rank(a, first.node, int(first.index))); rank > first.rank {
			r.waiting[0].rank = rank
			heap.Fix(&r.waiting, 0)
			continue
		}
		heap.Pop(&r.waiting)
		if s.Order.Tried(a, first.node, int(first.index)); try(first.node, int(first.index)) {
			return true
		}
	}
	s.lose(append([]game.Node(nil), r.visited...)...)
	return false
}

// leadsOn reports whether the choices from n end in a universal node that is not lost.
func (s *Solver) leadsOn(n game.Node) bool {
	r := &s.runs
	for ; !s.at(n).lost; n = s.next(n) {
		s.own++
		if s.Arena.Universal(n) {
			return true
		}
		if s.at(n).choice == 0 || r.mark(n).doomed == r.round {
			break
		}
		r.mark(n).doomed = r.round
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

// Novelty tries first the moves that it has tried least at their place in the formula. So it
// follows a packet through a huge network in about as many steps as that has rules
// (after Lipovetzky and Geffner, "Width and serialization of classical planning problems", ECAI 2012).
type Novelty struct {
	// Known, unless nil, has the moves of a run that is expected to succeed, which come before all others.
	Known map[Step]bool
	tried map[[2]int32]int
}

// A Step is a move from a state.
type Step struct {
	From reduced.State
	Move reduced.Move
}

// Rank implements [Order].
func (v *Novelty) Rank(a *game.Arena, n game.Node, i int) int {
	o := a.Option(n, i)
	if !o.Moves || v.Known[Step{a.State(n, 0), o.Move}] {
		return 0
	}
	return 1 + v.tried[[2]int32{int32(a.Phase(n)), int32(o.Move)}]
}

// Tried implements [Order].
func (v *Novelty) Tried(a *game.Arena, n game.Node, i int) {
	if v.tried == nil {
		v.tried = map[[2]int32]int{}
	}
	v.tried[[2]int32{int32(a.Phase(n)), int32(a.Option(n, i).Move)}]++
}
