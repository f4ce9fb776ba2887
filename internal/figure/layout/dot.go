package layout

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/figure/graphviz"
)

const pointsPerInch = 72

// Dot has Graphviz place the graph. Dot gets sizes and no text, so its fonts
// play no part.
func Dot(ctx context.Context, g *Graph) (*Drawing, error) {
	output, _, err := graphviz.Run(ctx, skeleton(g), "json0")
	if err != nil {
		return nil, err
	}
	d, err := readDrawing(output, g)
	if err != nil {
		return nil, fmt.Errorf("the layout that dot made cannot be read: %w", err)
	}
	return d, nil
}

func skeleton(g *Graph) []byte {
	var b bytes.Buffer
	fmt.Fprintln(&b, `digraph { nodesep=0.15; ranksep=0.28; node [label="", fixedsize=true]; edge [dir=none];`)
	if g.Sideways {
		fmt.Fprintln(&b, "rankdir=LR;")
	}
	if len(g.Edges) > 300 {
		fmt.Fprintln(&b, "nslimit=1; nslimit1=1; mclimit=0.2; splines=line;")
	}
	for i, n := range g.Nodes {
		shape := "box"
		if n.Round {
			shape = "ellipse"
		}
		fmt.Fprintf(&b, "%d [id=%[1]d, shape=%s, width=%.3f, height=%.3f];\n", i, shape, n.Size.X/pointsPerInch, n.Size.Y/pointsPerInch)
	}
	writeGroups(&b, g)
	for i, e := range g.Edges {
		upper, lower := e.ends()
		fmt.Fprintf(&b, "%d -> %d [id=%d", upper, lower, i)
		if e.Label.X > 0 {
			fmt.Fprint(&b, ", ", blankLabel(e.Label))
		}
		fmt.Fprintln(&b, "];")
	}
	fmt.Fprintln(&b, "}")
	return b.Bytes()
}

func blankLabel(size Point) string {
	return fmt.Sprintf(`label=<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0" FIXEDSIZE="TRUE" WIDTH="%.0f" HEIGHT="%.0f"><TR><TD></TD></TR></TABLE>>`, size.X, size.Y)
}

// writeGroups puts the nodes in their clusters, and the siblings in order.
func writeGroups(b *bytes.Buffer, g *Graph) {
	index := map[*Group]int{}
	// A subgraph may be opened again and again.
	within := func(group *Group, statements string) {
		path := group.path()
		for _, outer := range path {
			fmt.Fprintf(b, "subgraph cluster%d { ", index[outer])
		}
		fmt.Fprintln(b, statements, strings.Repeat("}", len(path)))
	}
	for i, group := range g.Groups() {
		index[group] = i
		within(group, fmt.Sprintf("id=%d; margin=%d; labeljust=l; %s;", i, framePadding, blankLabel(group.Label)))
	}
	for i, n := range g.Nodes {
		if n.Group != nil {
			within(n.Group, fmt.Sprint(i, ";"))
		}
	}
	for _, run := range OrderedSiblings(g) {
		chain := strings.ReplaceAll(strings.Trim(fmt.Sprint(run), "[]"), " ", " -> ")
		within(g.Nodes[run[0]].Group, "{ rank=same; "+chain+" [style=invis]; }")
	}
}

// placed is a node, an edge or a subgraph in dot's JSON output.
type placed struct {
	ID    int    `json:"id,string"`
	Pos   string `json:"pos"`
	Label string `json:"lp"`
	Box   string `json:"bb"`
	Name  string `json:"name"`
	Style string `json:"style"`
}

var errIncomplete = errors.New("a node or an edge has no place")

func readDrawing(output []byte, g *Graph) (*Drawing, error) {
	var graph struct {
		Box   string   `json:"bb"`
		Nodes []placed `json:"objects"`
		Edges []placed `json:"edges"`
	}
	if err := json.Unmarshal(output, &graph); err != nil {
		return nil, err
	}
	box := points(graph.Box)
	clusters := slices.DeleteFunc(slices.Clone(graph.Nodes), func(p placed) bool { return !strings.HasPrefix(p.Name, "cluster") })
	graph.Nodes = slices.DeleteFunc(graph.Nodes, func(p placed) bool { return p.Pos == "" })
	graph.Edges = slices.DeleteFunc(graph.Edges, func(p placed) bool { return p.Style == "invis" })
	if len(box) != 2 || len(clusters) != len(g.Groups()) || len(graph.Nodes) != len(g.Nodes) || len(graph.Edges) != len(g.Edges) {
		return nil, errIncomplete
	}
	byID := func(a, b placed) int { return a.ID - b.ID }
	slices.SortFunc(graph.Nodes, byID)
	slices.SortFunc(graph.Edges, byID)
	d := &Drawing{Size: Point{box[1].X - box[0].X, box[1].Y - box[0].Y}}
	slices.SortFunc(clusters, byID)
	for _, c := range clusters {
		corners := points(c.Box + " " + c.Label)
		if len(corners) != 3 {
			return nil, errIncomplete
		}
		d.Frames = append(d.Frames, Frame{corners[0], corners[1], corners[2]})
	}
	for _, n := range graph.Nodes {
		centre := points(n.Pos)
		if len(centre) != 1 {
			return nil, errIncomplete
		}
		d.Centres = append(d.Centres, centre[0])
	}
	for i, e := range graph.Edges {
		route := Route{Curve: points(e.Pos)}
		label := points(e.Label)
		if len(route.Curve)%3 != 1 || (g.Edges[i].Label.X > 0 && len(label) != 1) {
			return nil, errIncomplete
		}
		if len(label) == 1 {
			route.Label = label[0]
		}
		if g.Edges[i].Back {
			slices.Reverse(route.Curve)
		}
		d.Routes = append(d.Routes, route)
	}
	d.transform(func(p Point) Point { return Point{p.X - box[0].X, box[1].Y - p.Y} })
	return d, nil
}

// points reads pairs of numbers, and returns none if any is malformed.
func points(text string) []Point {
	fields := strings.Fields(strings.ReplaceAll(text, ",", " "))
	var all []Point
	for i := 0; i+1 < len(fields); i += 2 {
		x, errX := strconv.ParseFloat(fields[i], 64)
		y, errY := strconv.ParseFloat(fields[i+1], 64)
		if errX != nil || errY != nil {
			return nil
		}
		all = append(all, Point{x, y})
	}
	return all
}
