package lts_test

import (
	"context"
	"fmt"
	"log"

	"thornx/lts"
)

func ExampleReduce() {
	// A coin, a silent step, a drink, and round again.
	machine := &lts.LTS{
		States:      3,
		Labels:      []string{"tau", "coin", "tea"},
		Transitions: []lts.Transition{{From: 0, Label: 1, To: 1}, {From: 1, Label: lts.Tau, To: 2}, {From: 2, Label: 2, To: 0}},
	}
	small, err := lts.Reduce(context.Background(), machine, lts.Branching)
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range small.Transitions {
		fmt.Println(t.From, small.Labels[t.Label], t.To)
	}
	// Output:
	// 0 coin 1
	// 1 tea 0
}

func ExampleCompare() {
	labels := []string{"tau", "coin", "tea"}
	honest := &lts.LTS{States: 2, Labels: labels, Transitions: []lts.Transition{
		{From: 0, Label: 1, To: 1}, {From: 1, Label: 2, To: 0},
	}}
	greedy := &lts.LTS{States: 3, Labels: labels, Transitions: []lts.Transition{
		{From: 0, Label: 1, To: 1}, {From: 1, Label: 2, To: 0}, {From: 0, Label: 1, To: 2},
	}}
	d, err := lts.Compare(context.Background(), honest, greedy, lts.Strong)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Formula, d.Formula.Holds(honest), d.Formula.Holds(greedy))
	fmt.Println(d.Formula.MCF(nil))
	// Output:
	// ⟨coin⟩¬⟨tea⟩⊤ false true
	// <coin>!<tea>true
}

func ExampleComparePreorder() {
	labels := []string{"tau", "get", "put"}
	buffer := &lts.LTS{States: 2, Labels: labels, Transitions: []lts.Transition{{From: 0, Label: 1, To: 1}, {From: 1, Label: 2, To: 0}}}
	lossy := &lts.LTS{States: 2, Labels: labels, Transitions: append([]lts.Transition{{From: 1, Label: lts.Tau, To: 0}}, buffer.Transitions...)}
	d, err := lts.ComparePreorder(context.Background(), lossy, buffer, lts.WeakTraceInclusion, lts.PreorderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Formula.Trace())
	// Output: [get get] true
}
