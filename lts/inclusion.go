package lts

import (
	"context"
	"fmt"
	"slices"

	"thornx/internal/base/budget"
)

// An inclusionSearch looks breadth first for a trace that one side has and the
// other lacks. It pairs each state of the one with the set of states that the
// other can be in after the same trace. A pair is skipped if the same state was
// met with a subset, since whatever the larger set lacks, the smaller lacks too.
//
// See De Wulf, Doyen, Henzinger and Raskin, "Antichains: a new algorithm for
// checking universality of finite automata" (2006), and for the order of the
// search Laveaux, Groote and Willemse, "Correct and efficient antichain
// algorithms for refinement checking" (2021). At worst it takes exponential space.
type inclusionSearch struct {
	inclusion
	budget.Share
	weak      bool
	queue     []inclusionNode
	next      int32 // the node to expand
	leftRoots int   // so many nodes start the first goal
	sets      interner[State]
	after     map[uint64]int32    // by label and set
	seen      map[uint64]struct{} // by state and set
	met       *antichains
	set       *stateSet
}

// An inclusionNode is a pair with the last step of its trace.
type inclusionNode struct {
	state  State
	set    int32
	parent int32 // none for the empty trace
	label  Label
}

// emptySet is the first that a search interns.
const emptySet = 0

// missingTrace returns a shortest trace that refutes a goal, or nil if there is
// none. The graph must be tidy.
func (q inclusion) missingTrace(ctx context.Context, budget int) (*Difference, error) {
	return q.newSearch(ctx).run(budget)
}

func (q inclusion) newSearch(ctx context.Context) *inclusionSearch {
	s := &inclusionSearch{
		inclusion: q, Share: budget.Meter(ctx), weak: q.preorder == WeakTraceInclusion,
		after: map[uint64]int32{}, seen: map[uint64]struct{}{}, set: newStateSet(q.graph.states()),
	}
	s.met = newAntichains(q.graph.states(), &s.sets)
	s.sets.reset()
	s.sets.intern(nil)
	for i, g := range q.goals() {
		s.set.reset(g.no)
		if s.visit(inclusionNode{g.yes, s.internSet(), none, Tau}); i == 0 {
			s.leftRoots = len(s.queue)
		}
	}
	return s
}

// run goes on until the work of all runs together passes the budget.
func (s *inclusionSearch) run(budget int) (*Difference, error) {
	for ; int(s.next) < len(s.queue); s.next++ {
		if s.Work > budget {
			return nil, errBudget
		}
		i, n := s.next, s.queue[s.next]
		for _, t := range s.graph.from(n.state) {
			if s.weak && t.Label == Tau {
				continue
			}
			next := s.step(n.set, t.Label)
			if next == emptySet {
				f, root := s.formula(i, t.Label)
				return &Difference{f, int(root) < s.leftRoots}, nil
			}
			s.visit(inclusionNode{t.To, next, i, t.Label})
			if err := s.checkLimits(); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

func (s *inclusionSearch) bytes() int64 {
	const wordBytes, nodeBytes = 4, 16
	return wordBytes*int64(cap(s.sets.keys)+cap(s.sets.bounds)+cap(s.sets.table)) + nodeBytes*int64(cap(s.queue)) +
		mapEntryBytes*int64(len(s.after)+len(s.seen)) + s.met.bytes()
}

func (s *inclusionSearch) checkLimits() error {
	if s.fits(s.bytes()) {
		return s.Spend(1)
	}
	length := 0
	for node := s.next; s.queue[node].parent != none; node = s.queue[node].parent {
		length++
	}
	return s.memoryError(fmt.Sprintf("no trace of length %d or less shows a difference", length))
}

// visit queues a pair unless it offers nothing new. A weak search also queues
// the states that it reaches silently, since their trace is no longer.
func (s *inclusionSearch) visit(n inclusionNode) {
	i := len(s.queue)
	for s.enqueue(n); s.weak && i < len(s.queue); i++ {
		for _, t := range s.graph.labelled(s.queue[i].state, Tau) {
			n.state = t.To
			s.enqueue(n)
		}
	}
}

func (s *inclusionSearch) enqueue(n inclusionNode) {
	s.Work++
	key := pack(Label(n.state), n.set)
	if _, seen := s.seen[key]; seen {
		return
	}
	if _, includesItself := slices.BinarySearch(s.sets.get(n.set), n.state); includesItself {
		return
	}
	s.seen[key] = struct{}{}
	covered, work := s.met.hasSubset(n.state, n.set)
	if s.Work += work; !covered {
		s.met.add(n.state, n.set)
		s.queue = append(s.queue, n)
	}
}

// step returns the set of states that a set reaches by a label.
func (s *inclusionSearch) step(set int32, label Label) int32 {
	next, known := s.after[pack(label, set)]
	if !known {
		s.set.clear()
		for _, state := range s.sets.get(set) {
			for _, t := range s.graph.labelled(state, label) {
				s.set.add(t.To)
			}
		}
		s.Work += len(s.sets.get(set))
		next = s.internSet()
		s.after[pack(label, set)] = next
	}
	return next
}

func (s *inclusionSearch) internSet() int32 {
	if s.weak {
		s.Work += s.set.closeSilently(s.graph)
	}
	s.Work += len(s.set.members)
	s.set.sort()
	return s.sets.intern(s.set.members)
}

// formula says that the trace to a node can be followed by one more label. It
// also returns the node at which that trace starts.
func (s *inclusionSearch) formula(node int32, label Label) (f *Formula, root int32) {
	modality := Diamond
	if s.weak {
		modality = WeakDiamond
	}
	for f = (&Formula{Op: And}); node != none; node, label = s.queue[node].parent, s.queue[node].label {
		f, root = &Formula{Op: modality, Label: s.labels[label], Args: []*Formula{f}}, node
	}
	return f, root
}
