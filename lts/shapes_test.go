package lts

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

const labelA, labelB Label = 1, 2

func newSystem(states int) *LTS { return &LTS{States: states, Labels: []string{"tau", "a", "b"}} }

func (l *LTS) add(from int, label Label, to int) {
	l.Transitions = append(l.Transitions, Transition{State(from), label, State(to)})
}

// chain has n states in a row, and repeats the labels along it.
func chain(n int, labels ...Label) *LTS {
	l := newSystem(n)
	for s := range n - 1 {
		l.add(s, labels[s%len(labels)], s+1)
	}
	return l
}

// ladder joins each state of a silent chain to one of a visible chain, so that
// all of them differ, but only one at a time is found to.
func ladder(n int, rung func(s int) int) *LTS {
	l, half := newSystem(n), n/2
	for s := range half {
		if s+1 < half {
			l.add(s, Tau, s+1)
		}
		l.add(s, labelB, half+rung(s))
	}
	for s := half; s+1 < n; s++ {
		l.add(s, labelA, s+1)
	}
	return l
}

// hubs has two states that each lead to every state of a chain.
func hubs(n int) *LTS {
	l := chain(n, labelA, Tau)
	l.States, l.Start = n+3, State(n+2)
	for hub := n; hub < n+2; hub++ {
		for s := range n {
			l.add(hub, labelB, s)
		}
	}
	l.add(n+2, labelA, n)
	l.add(n+2, labelB, n+1)
	return l
}

// buffers has n states, a power of ten: those of lossy buffers side by side,
// each for up to nine packets. All states differ, and silent closures are large.
func buffers(n int) *LTS {
	l := newSystem(n)
	for unit := 1; unit < n; unit *= 10 {
		l.Labels = append(l.Labels, fmt.Sprint("put", unit), fmt.Sprint("get", unit))
	}
	for s := range n {
		for unit, put := 1, labelB+1; unit < n; unit, put = unit*10, put+2 {
			if s/unit%10 < 9 {
				l.add(s, put, s+unit)
			}
			if s/unit%10 > 0 {
				l.add(s, Tau, s-unit)
				l.add(s, put+1, s-unit)
			}
		}
	}
	return l
}

// withShortcuts adds steps that stand for a step and a silent one. The result is
// weakly bisimilar to l, but as a rule not branching bisimilar.
func withShortcuts(l *LTS) *LTS {
	more, g := *l, l.graph()
	more.Transitions = slices.Clone(l.Transitions)
	for _, t := range l.Transitions {
		if i := slices.IndexFunc(g.from(t.To), silent); i >= 0 {
			more.add(int(t.From), t.Label, int(g.from(t.To)[i].To))
		}
	}
	return &more
}

// tangle has n states with ten random transitions each, one in 20 of them silent.
func tangle(n int) *LTS {
	l, random := newSystem(n), rand.New(rand.NewPCG(1, 2))
	l.Transitions = make([]Transition, 0, 10*n)
	for len(l.Labels) < 20 {
		l.Labels = append(l.Labels, fmt.Sprint("c", len(l.Labels)))
	}
	for i := range 10 * n {
		l.add(i/10, Label(random.IntN(len(l.Labels))), random.IntN(n))
	}
	return l
}

// shapes are families of systems that are hard on some naive algorithm.
var shapes = []struct {
	name string
	make func(states int) *LTS
}{
	{"visible", func(n int) *LTS { return chain(n, labelA) }},
	{"silent", func(n int) *LTS { return chain(n, Tau) }},
	{"mixed", func(n int) *LTS { return chain(n, labelA, Tau, Tau) }},
	{"ladder", func(n int) *LTS { return ladder(n, func(s int) int { return s }) }},
	{"crossed", func(n int) *LTS { return ladder(n, func(s int) int { return n/2 - 1 - s }) }},
	{"hubs", hubs},
}
