package reduced_test

import (
	"slices"
	"testing"

	"thornx/internal/kernel/reduced"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

// reaches reports whether a silent run leads from a state to one that the goal stands for, unless there are too many to tell.
func (s *subject) reaches(from, goal reduced.State) (reaches, sure bool) {
	const most = 2000
	queue, seen := []reduced.State{from}, map[reduced.State]bool{from: true}
	for ; len(queue) > 0 && len(seen) < most; queue = queue[1:] {
		if s.Covers(goal, queue[0]) {
			return true, true
		}
		for _, m := range s.Silent(nil, queue[0]) {
			if next := s.After(queue[0], m); !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return false, len(queue) == 0
}

// TestARunOfManyMarkingsIsOneOfEach holds what is drained or flushed against the markings with no, one and two of each packet.
func TestARunOfManyMarkingsIsOneOfEach(t *testing.T) {
	confirmed := 0
	for seed := *firstSeed; seed < *firstSeed+*processes; seed++ {
		text := model.Format(processtest.Seeded(seed, processtest.Networks).Term(), model.ASCII)
		s := newSubject(t, text, true)
		var tokens []reduced.Token
		for _, m := range s.Visible(nil, s.Start(), s) {
			tokens = s.AppendMarking(tokens, s.After(s.Start(), m))
		}
		tokens = slices.DeleteFunc(tokens, func(e reduced.Token) bool { return e.Count == reduced.Omega })
		with := func(count int32, more bool) reduced.State {
			marking := slices.Clone(tokens[:min(len(tokens), 2)])
			for i := range marking {
				marking[i].Count, marking[i].More = count, more
			}
			state, _ := s.Enter(marking)
			return state
		}
		many := with(0, true)
		goals := []reduced.State{s.Drained(many)}
		for _, m := range s.Silent(nil, many) {
			goals = append(goals, s.Flushed(many, m))
		}
		// A move of the system never ends in a served token, though one of the process does.
		isServed := func(e reduced.Token) bool { _, served := s.Served(e.ID); return served }
		for _, goal := range goals {
			if goal == many || slices.ContainsFunc(s.AppendMarking(nil, goal), isServed) {
				continue
			}
			for count := range int32(3) {
				if reaches, sure := s.reaches(with(count, false), goal); reaches {
					confirmed++
				} else if sure {
					t.Errorf("%s: %v does not come to %v", text, s.AppendMarking(nil, with(count, false)), s.AppendMarking(nil, goal))
				}
			}
		}
	}
	if confirmed < *processes {
		t.Errorf("only %d runs were confirmed", confirmed)
	}
}
