package graph

import (
	"fmt"
	"slices"
	"strconv"

	"thornx/model"
)

var families = []string{"ring", "line", "star", "grid", "complete"}

// Family returns a graph of a regular shape, whose links all go both ways. Its
// nodes are the numbers from 0, or row_column in a grid. The hub of a star is 0.
func Family(name string, sizes []int) (*Graph, error) {
	if err := checkFamily(name, sizes); err != nil {
		return nil, err
	}
	var b Builder
	if name == "grid" {
		b.grid(sizes[0], sizes[1])
		return b.Graph()
	}
	n := Node(sizes[0])
	for i := range n {
		b.Node(strconv.Itoa(int(i)))
	}
	for i := Node(1); i < n; i++ {
		switch name {
		case "ring", "line":
			b.Link(i-1, i, true)
		case "star":
			b.Link(0, i, true)
		case "complete":
			for j := range i {
				b.Link(j, i, true)
			}
		}
	}
	if name == "ring" && n > 2 {
		b.Link(n-1, 0, true)
	}
	return b.Graph()
}

func checkFamily(name string, sizes []int) error {
	switch {
	case !slices.Contains(families, name):
		if meant := model.Suggest(name, families); meant != "" {
			return fmt.Errorf("unknown family of graphs %s; did you mean %s?", name, meant)
		}
		return fmt.Errorf("unknown family of graphs %s; there are ring, line, star, grid and complete", name)
	case name == "grid" && len(sizes) != 2:
		return fmt.Errorf("%s takes the numbers of rows and of columns, as in grid 3 4", name)
	case name != "grid" && len(sizes) != 1:
		return fmt.Errorf("%s takes the number of nodes, as in %[1]s 4", name)
	case slices.Max(sizes) > maxNodes:
		return errTooLarge
	}
	n, m := int64(sizes[0]), int64(sizes[len(sizes)-1])
	if name == "grid" && 4*n*m-2*(n+m) > maxLinks || name == "complete" && n*(n-1) > maxLinks {
		return errTooLarge
	}
	return nil
}

func (b *Builder) grid(rows, columns int) {
	for row := range rows {
		for column := range columns {
			n := b.Node(strconv.Itoa(row) + "_" + strconv.Itoa(column))
			if row > 0 {
				b.Link(n-Node(columns), n, true)
			}
			if column > 0 {
				b.Link(n-1, n, true)
			}
		}
	}
}
