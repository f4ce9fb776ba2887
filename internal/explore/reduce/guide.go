package reduce

import "thornx/internal/kernel/calculus"

// Far is the distance of a place that cannot contribute.
const Far = 1 << 30

// A Guide finds the way to visible actions in a net.
type Guide struct {
	net       *Net
	producers [][]int32
}

// Guide returns a guide to n.
func (n *Net) Guide() Guide {
	_, producers := n.index()
	return Guide{n, producers}
}

// Distances returns, for each place, the least number of silent rules through
// which a token there can contribute to a rule that goal accepts.
func (g Guide) Distances(goal func(calculus.Action) bool) []int32 {
	n, producers := g.net, g.producers
	distance := make([]int32, len(n.Places))
	for p := range distance {
		distance[p] = Far
	}
	var queue []int32
	reach := func(r *calculus.Rule, d int32) {
		for _, arc := range r.Needs {
			if distance[arc.ID] == Far {
				distance[arc.ID], queue = d, append(queue, arc.ID)
			}
		}
	}
	for i := range n.Rules {
		if goal(n.Rules[i].Action) {
			reach(&n.Rules[i], 0)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range producers[queue[0]] {
			if n.Rules[i].Action.Direction == calculus.Silent {
				reach(&n.Rules[i], distance[queue[0]]+1)
			}
		}
	}
	return distance
}
