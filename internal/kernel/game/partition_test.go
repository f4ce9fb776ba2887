package game

import (
	"testing"

	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

func TestPartitions(t *testing.T) {
	// 0 is τ.a, 1 and 3 are a, 2 is stuck, and 4 is τ + a.
	l := &lts.LTS{States: 5, Labels: []string{"tau", "a"}, Transitions: []lts.Transition{
		{From: 0, To: 1}, {From: 1, Label: 1, To: 2}, {From: 3, Label: 1, To: 2}, {From: 4, To: 2}, {From: 4, Label: 1, To: 2},
	}}
	for _, c := range []struct {
		class        []lts.State
		strong, weak bool
	}{
		{[]lts.State{0, 1, 2, 1, 3}, true, true},
		{[]lts.State{0, 0, 1, 0, 2}, false, true},
		{[]lts.State{0, 0, 1, 0, 0}, false, false},
		{[]lts.State{0, 1, 0, 1, 2}, false, false},
		{[]lts.State{0}, false, false},
	} {
		for weak, want := range map[bool]bool{false: c.strong, true: c.weak} {
			if err := (&board{u: calculus.NewUniverse(nil, nil), weak: weak}).checkPartition(l, c.class); (err == nil) != want {
				t.Errorf("%v, weak %t: got %v", c.class, weak, err)
			}
		}
	}
}
