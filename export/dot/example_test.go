package dot_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"thornx/export/dot"
	"thornx/model"
	"thornx/verify"
)

var bridge = &model.Bridge{Source: model.N("a"), Target: model.N("b")}

func printEdges(graph string) {
	for line := range strings.Lines(graph) {
		if strings.Contains(line, " -> ") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
}

func ExampleWriteWindow() {
	window, err := verify.ProcessWindow(context.Background(), &model.Model{}, bridge, verify.WindowOptions{Depth: 1, States: 10, Inputs: 1})
	if err != nil {
		log.Fatal(err)
	}
	var graph strings.Builder
	if err := dot.WriteWindow(&graph, window, dot.Options{Title: "A bridge"}); err != nil {
		log.Fatal(err)
	}
	printEdges(graph.String())
	// Output:
	// s_start -> s0;
	// s0 -> s1 [label=" a ▷ v1 "];
	// s1 -> s0 [label=" b ◁ v1 "];
}

func ExampleWriteNetwork() {
	var graph strings.Builder
	if err := dot.WriteNetwork(&graph, &model.Model{}, bridge, dot.Options{}); err != nil {
		log.Fatal(err)
	}
	printEdges(graph.String())
	// Output: s0 -> s1;
}
