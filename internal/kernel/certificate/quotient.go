package certificate

import (
	"errors"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
)

// A Quotient claims that the places of a net can be simplified.
type Quotient struct {
	// Dropped places take part in no visible rule, even indirectly.
	Dropped []int32
	// A token in one place of a class can silently become one in any other, with
	// nothing else left over. The first place stands for the class.
	Classes [][]int32
	// An inlined place has one rule, which is silent and needs nothing else, so
	// it may as well fire at once. Its targets come earlier, or are not inlined.
	Inlined []int32
}

// The theorem of each simplification is that a packet and its image are related by a bisimulation up to
// sums, on the one net. Its hypothesis is stated beside the field, and drop, merge and inline test them.

// A quotient is a net whose simplification has been checked: each packet is
// bisimilar to its image or, in a simulation, each simulates the other. There any
// packet counts as one that can vanish, since more packets can do all that fewer can.
type quotient struct {
	net   *net.Net
	image []multiset.Multiset
	// counted places are neither dropped nor inlined, and have one place as their image.
	counted  []bool
	vanishes []bool
	// rules lists the rules of each place's class, and inputs those that need no packet.
	rules  [][]int32
	inputs []int32
}

func newQuotient(n *net.Net, claimed Quotient, relation Relation) (*quotient, error) {
	places, weak := len(n.Places), relation != Strong
	q := &quotient{net: n, image: make([]multiset.Multiset, places), counted: make([]bool, places), rules: make([][]int32, places)}
	for i, r := range n.Rules {
		if r.From == net.Nowhere {
			q.inputs = append(q.inputs, int32(i))
		} else {
			q.rules[r.From] = append(q.rules[r.From], int32(i))
		}
	}
	changed := slices.Concat(claimed.Dropped, claimed.Inlined, slices.Concat(claimed.Classes...))
	slices.Sort(changed)
	if len(changed) > 0 &&
		(changed[0] < 0 || int(changed[len(changed)-1]) >= places || len(slices.Compact(slices.Clone(changed))) < len(changed)) {
		return nil, errors.New("a place is unknown, or simplified twice")
	}
	if !weak && len(changed) > len(claimed.Dropped) {
		return nil, errors.New("merging and inlining keep only weak bisimilarity")
	}
	itself := make(multiset.Multiset, places)
	for p := range places {
		itself[p] = multiset.Entry{ID: int32(p), Count: 1}
		q.image[p], q.counted[p] = itself[p:p+1:p+1], true
	}
	if err := q.drop(claimed.Dropped, weak); err != nil {
		return nil, err
	}
	if relation == Simulation {
		q.vanishes = slices.Repeat([]bool{true}, places)
	} else {
		q.findVanishing(claimed.Dropped)
	}
	for _, class := range claimed.Classes {
		if err := q.merge(class); err != nil {
			return nil, err
		}
	}
	return q, q.inline(claimed.Inlined)
}

// drop checks that packets in the places can only silently move among them.
func (q *quotient) drop(places []int32, weak bool) error {
	for _, p := range places {
		q.image[p], q.counted[p] = nil, false
	}
	for _, p := range places {
		for _, i := range q.rules[p] {
			if r := q.net.Rules[i]; !weak || r.Action.Direction != calculus.Silent || len(r.Put.Map(q.image)) > 0 {
				return errors.New("a dropped place matters")
			}
		}
	}
	return nil
}

func (q *quotient) findVanishing(dropped []int32) {
	q.vanishes = make([]bool, len(q.image))
	fills := make([][]int32, len(q.image))
	missing := make([]int, len(q.net.Rules))
	pending := slices.Clone(dropped)
	for i, r := range q.net.Rules {
		if r.Action.Direction != calculus.Silent {
			continue
		}
		for _, e := range r.Put {
			fills[e.ID] = append(fills[e.ID], int32(i))
		}
		missing[i] = len(r.Put)
		if missing[i] == 0 {
			pending = append(pending, r.From)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		if p := pending[0]; !q.vanishes[p] {
			q.vanishes[p] = true
			for _, i := range fills[p] {
				missing[i]--
				if missing[i] == 0 {
					pending = append(pending, q.net.Rules[i].From)
				}
			}
		}
	}
}

// merge checks that a packet in each place of the class can become just one in
// each other, and lets the first place stand for all.
func (q *quotient) merge(class []int32) error {
	position := make(map[int32]int32, len(class))
	for i, p := range class {
		position[p] = int32(i)
	}
	forward, backward := make([][]int32, len(class)), make([][]int32, len(class))
	for from, p := range class {
		for _, i := range q.rules[p] {
			put, lasting := q.net.Rules[i].Put, 0
			for _, e := range put {
				if !q.vanishes[e.ID] {
					lasting += int(e.Count)
				}
			}
			for _, e := range put {
				if to, ok := position[e.ID]; ok && e.ID != p && (lasting == 0 || lasting == 1 && !q.vanishes[e.ID]) {
					forward[from], backward[to] = append(forward[from], to), append(backward[to], int32(from))
				}
			}
		}
	}
	if len(class) == 0 || !reachesAll(forward) || !reachesAll(backward) {
		return errors.New("the packets of a class cannot all become one another")
	}
	first := class[0]
	for _, p := range class[1:] {
		q.image[p], q.rules[first], q.rules[p] = q.image[first], append(q.rules[first], q.rules[p]...), nil
	}
	slices.Sort(q.rules[first])
	return nil
}

// reachesAll reports whether each vertex can be reached from the first.
func reachesAll(edges [][]int32) bool {
	seen := make([]bool, len(edges))
	seen[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, v := range edges[queue[0]] {
			if !seen[v] {
				seen[v], queue = true, append(queue, v)
			}
		}
	}
	return !slices.Contains(seen, false)
}

// inline checks that each place has one silent rule, and that they form no circle.
func (q *quotient) inline(places []int32) error {
	waiting := map[int32]bool{}
	for _, p := range places {
		waiting[p] = true
	}
	for _, p := range places {
		if len(q.rules[p]) != 1 {
			return errors.New("an inlined place has a choice")
		}
		r := q.net.Rules[q.rules[p][0]]
		if r.Action.Direction != calculus.Silent || len(r.Put.Filter(func(t int32) bool { return waiting[t] })) > 0 {
			return errors.New("an inlined place is visible, or on a circle")
		}
		q.image[p], q.counted[p], waiting[p] = r.Put.Map(q.image), false, false
	}
	return nil
}
