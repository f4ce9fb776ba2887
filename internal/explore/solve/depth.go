package solve

import (
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// SafeDepth returns the greatest number of visible actions, up to a depth, within which no run
// through the first modality of a formula's arena ends where the prover wins. It may be 0.
func SafeDepth(a game.Arena, system reduced.System, depth, work int) (safe int) {
	a.Refresh()
	s, limit := New(a), a.Work()+work
	s.Wideners = []Widener{&Acceleration{System: system}}
	seen := map[game.Node]bool{}
	for level, done := []game.Node{game.Root}, 0; done <= depth; done++ {
		var next []game.Node
		for i := 0; i < len(level); i++ {
			n := level[i]
			if seen[n] {
				continue
			}
			if seen[n] = true; a.Universal(n) || a.Work() > limit || a.Stale() {
				return safe
			}
			for k := range a.Degree(n) {
				switch o := a.Option(n, k); {
				case !o.Moves:
					if s.Decide(a.Successor(n, k), limit-a.Work()) != Lost || s.cut {
						return safe
					}
				case system.Action(o.Move).Direction == calculus.Silent:
					level = append(level, a.Successor(n, k))
				case done < depth:
					next = append(next, a.Successor(n, k))
				}
			}
		}
		level, safe = next, done
	}
	return safe
}

// Largest returns the most tokens among the latest nodes of some arenas, on the sides up to the given one.
func Largest(arenas []game.Arena, lastSide int) (most int) {
	const latest = 256
	for _, a := range arenas {
		for n := max(int(game.Root), a.Nodes()-latest); n < a.Nodes(); n++ {
			size := 0
			for side := range lastSide + 1 {
				for _, e := range a.System(side).AppendMarking(nil, a.State(game.Node(n), side)) {
					size += max(int(e.Count), 1)
				}
			}
			most = max(most, size)
		}
	}
	return most
}
