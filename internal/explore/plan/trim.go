package plan

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// trimmed returns a strongly bisimilar system whose net has only the rules that
// the observer allows and that may ever fire, and only the places that those need.
// The net must not be reduced. It takes linear time.
func trimmed(s *system.System) *system.System {
	old := s.Net
	rules := liveRules(old, s.Observer.Uses)
	needed := make([]bool, len(old.Places))
	for _, r := range rules {
		for _, arc := range r.Needs {
			needed[arc.ID] = true
		}
	}
	t := *s
	t.Net, t.Contents = &reduce.Net{Rules: rules, Servers: old.Servers, Private: old.Private}, nil
	image := make([]multiset.Multiset, len(old.Places))
	for p, place := range old.Places {
		if !needed[p] {
			continue
		}
		image[p], t.Net.Places = multiset.Of(int32(len(t.Net.Places))), append(t.Net.Places, place)
		if s.Contents != nil {
			t.Contents = append(t.Contents, s.Contents[p])
		}
	}
	for i := range rules {
		r := &rules[i]
		r.Needs, r.Put = slices.Clone(r.Needs), r.Put.Map(image)
		for k, arc := range r.Needs {
			r.Needs[k].ID = image[arc.ID][0].ID
		}
	}
	t.Net.Start = old.Start.Map(image)
	t.Start = t.Net.Start
	return &t
}

// liveRules returns copies of the allowed rules whose places can all be filled.
func liveRules(n *reduce.Net, allowed func(calculus.Action) bool) (live []calculus.Rule) {
	filled, waiting := make([]bool, len(n.Places)), make([][]int, len(n.Places))
	missing := make([]int, len(n.Rules))
	queue := slices.Clone(n.Start)
	for i, r := range n.Rules {
		if missing[i] = len(r.Needs); !allowed(r.Action) {
			missing[i]++
		}
		for _, arc := range r.Needs {
			waiting[arc.ID] = append(waiting[arc.ID], i)
		}
		if missing[i] == 0 {
			queue = append(queue, r.Put...)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0].ID
		if filled[p] {
			continue
		}
		filled[p] = true
		for _, i := range waiting[p] {
			if missing[i]--; missing[i] == 0 {
				queue = append(queue, n.Rules[i].Put...)
			}
		}
	}
	for i, r := range n.Rules {
		if missing[i] == 0 {
			live = append(live, r)
		}
	}
	return live
}
