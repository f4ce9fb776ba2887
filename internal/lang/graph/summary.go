package graph

import (
	"fmt"
	"slices"
)

// summary says in one line what was taken from a file.
func (r *reader) summary(format string, g *Graph) string {
	direction := "directed"
	switch {
	case r.oneWay && r.twoWay:
		direction = "partly directed (a two-way link counts as two)"
	case r.twoWay:
		direction = "undirected (each way counts as a link)"
	}
	if r.columns != "" {
		direction += ", " + r.columns
	}
	reach := "every node reaches every other"
	if n := firstUnreached(g.After); n >= 0 {
		reach = fmt.Sprintf("not %s (no path from %s to %s)", reach, g.Names[0], g.Names[n])
	} else if n := firstUnreached(g.Before); n >= 0 {
		reach = fmt.Sprintf("not %s (no path from %s to %s)", reach, g.Names[n], g.Names[0])
	}
	return fmt.Sprintf("read as %s: %s, %s, %s; %s", format, counted(len(g.Names), "node"), counted(g.Links, "link"), direction, reach)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// firstUnreached returns the first node to which no path leads from node 0, or -1.
func firstUnreached(next [][]Node) int {
	reached := make([]bool, len(next))
	reached[0] = true
	for queue := []Node{0}; len(queue) > 0; queue = queue[1:] {
		for _, n := range next[queue[0]] {
			if !reached[n] {
				reached[n], queue = true, append(queue, n)
			}
		}
	}
	return slices.Index(reached, false)
}
