package reduce

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/base/scc"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A Quotient simplifies the places of a net and keeps it weakly bisimilar,
// whatever the observer does.
type Quotient struct {
	certificate.Quotient
	// Image gives the tokens that replace a token of each place.
	Image []multiset.Multiset
}

// solitary reports whether r is a silent move of one packet by itself.
func solitary(r *calculus.Rule) bool {
	return r.Action.Direction == calculus.Silent && len(r.Needs) == 1 && !r.Needs[0].Keep
}

// Identity returns the quotient that changes nothing.
func (n *Net) Identity() Quotient {
	q := Quotient{Image: make([]multiset.Multiset, len(n.Places))}
	entries := make(multiset.Multiset, len(n.Places))
	for p := range entries {
		entries[p] = multiset.Entry{ID: int32(p), Count: 1}
		q.Image[p] = entries[p : p+1 : p+1]
	}
	return q
}

// Quotient finds the places to drop, merge and inline, in linear time.
func (n *Net) Quotient() Quotient {
	return n.quotient(n.vanishing)
}

// SimulationQuotient is like [Net.Quotient], but keeps only that each net weakly
// simulates the other. A spare packet never hurts a simulation, so all may vanish.
func (n *Net) SimulationQuotient() Quotient {
	return n.quotient(func([]int32, [][]int32) []bool { return slices.Repeat([]bool{true}, len(n.Places)) })
}

func (n *Net) quotient(vanishing func(dropped []int32, producers [][]int32) []bool) Quotient {
	consumers, producers := n.index()
	q := n.Identity()
	for p, matters := range n.relevant(consumers, producers) {
		if !matters {
			q.Dropped, q.Image[p] = append(q.Dropped, int32(p)), nil
		}
	}
	inClass := make([]bool, len(n.Places))
	component, count := scc.Of(n.conversions(q.Image, vanishing(q.Dropped, producers)))
	members := make([][]int32, count)
	for p, c := range component {
		members[c] = append(members[c], int32(p))
	}
	for _, c := range component {
		if class := members[c]; len(class) > 1 && !inClass[class[0]] {
			q.Classes = append(q.Classes, class)
			for _, p := range class {
				q.Image[p], inClass[p] = q.Image[class[0]], true
			}
		}
	}
	n.inline(&q, consumers, inClass)
	return q
}

// relevant finds the places that a visible rule needs, and those needed by a
// rule that fills or empties a relevant place.
func (n *Net) relevant(consumers, producers [][]int32) []bool {
	matters := make([]bool, len(n.Places))
	var stack []int32
	use := func(r *calculus.Rule) {
		for _, arc := range r.Needs {
			if !matters[arc.ID] {
				matters[arc.ID], stack = true, append(stack, arc.ID)
			}
		}
	}
	for i := range n.Rules {
		if n.Rules[i].Action.Direction != calculus.Silent {
			use(&n.Rules[i])
		}
	}
	for len(stack) > 0 {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, i := range producers[p] {
			use(&n.Rules[i])
		}
		if n.Places[p].Limit != Idempotent {
			for _, i := range consumers[p] {
				use(&n.Rules[i])
			}
		}
	}
	return matters
}

// Vanishing finds the places whose tokens can silently disappear, by solitary
// rules, where the dropped places count as gone.
func (n *Net) Vanishing(dropped []int32) []bool {
	_, producers := n.index()
	return n.vanishing(dropped, producers)
}

func (n *Net) vanishing(dropped []int32, producers [][]int32) []bool {
	vanishes := make([]bool, len(n.Places))
	var queue []int32
	mark := func(p int32) {
		if !vanishes[p] {
			vanishes[p], queue = true, append(queue, p)
		}
	}
	for _, p := range dropped {
		mark(p)
	}
	waiting := make([]int, len(n.Rules))
	for i := range n.Rules {
		r := &n.Rules[i]
		if waiting[i] = len(r.Put); waiting[i] == 0 && solitary(r) {
			mark(r.Needs[0].ID)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range producers[queue[0]] {
			if waiting[i]--; waiting[i] == 0 && solitary(&n.Rules[i]) {
				mark(n.Rules[i].Needs[0].ID)
			}
		}
	}
	return vanishes
}

// Survivors lists the targets of a rule that can be the only token left of them.
func Survivors(put multiset.Multiset, vanishes []bool) multiset.Multiset {
	switch lasting := put.Filter(func(p int32) bool { return !vanishes[p] }); lasting.Size() {
	case 0:
		return put
	case 1:
		return lasting
	}
	return nil
}

// conversions has an edge from p to q where one rule, and the vanishing of its
// other targets, turns a token of p into one of q.
func (n *Net) conversions(image []multiset.Multiset, vanishes []bool) [][]int32 {
	edges := make([][]int32, len(n.Places))
	for i := range n.Rules {
		if r := &n.Rules[i]; solitary(r) {
			for _, e := range Survivors(r.Put, vanishes) {
				if image[e.ID] != nil {
					edges[r.Needs[0].ID] = append(edges[r.Needs[0].ID], e.ID)
				}
			}
		}
	}
	return edges
}

// inlineSlack is how many tokens an image may have beyond those of its own
// rule. It keeps the net linear in the original, where a cascade would not be.
const inlineSlack = 32

func (n *Net) inline(q *Quotient, consumers [][]int32, settled []bool) {
	active := make([]bool, len(n.Places))
	circular := make([]bool, len(n.Places))
	var visit func(p int32)
	visit = func(p int32) {
		if active[p] {
			circular[p] = true
		}
		if settled[p] || q.Image[p] == nil || len(consumers[p]) != 1 || !solitary(&n.Rules[consumers[p][0]]) {
			return
		}
		put := n.Rules[consumers[p][0]].Put
		settled[p], active[p] = true, true
		size := 0
		for _, e := range put {
			visit(e.ID)
			size += int(e.Count) * q.Image[e.ID].Size()
		}
		active[p] = false
		if !circular[p] && size <= put.Size()+inlineSlack {
			q.Inlined, q.Image[p] = append(q.Inlined, p), put.Map(q.Image)
		}
	}
	for p := range n.Places {
		visit(int32(p))
	}
}
