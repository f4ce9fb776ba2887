package dotgen

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
	"thornx/internal/figure/sheet"
)

// WritePlaced prints a sheet as a graph in which everything has its position, so that Graphviz only draws it.
func WritePlaced(w io.Writer, s *sheet.Sheet, notes []figure.Note) error {
	out := &placed{Writer: bufio.NewWriter(w)}
	for _, note := range notes {
		fmt.Fprintf(out, "// Note: %s.\n", note.Text)
	}
	fmt.Fprint(out, "digraph thornx {\n  graph [layout=nop2, outputorder=edgesfirst, margin=0, pad=0.08];\n")
	fmt.Fprintf(out, "  node [%s, fontsize=%d, shape=box, fixedsize=shape, margin=0, penwidth=0.7, fillcolor=white];\n", font, sheet.FontSize)
	fmt.Fprint(out, "  edge [arrowsize=0.55, penwidth=0.7];\n")
	for i := range s.Panels {
		p := &s.Panels[i]
		out.origin = layout.Point{}
		if p.Rule != nil {
			ends := [2]int{out.node(p.Rule[0], layout.Point{}, invisible), out.node(p.Rule[1], layout.Point{}, invisible)}
			out.edge(ends[0], ends[1], figure.Edge{Stroke: figure.Faint, Tips: figure.AtNeither}, []layout.Point{p.Rule[0], p.Rule[0], p.Rule[1], p.Rule[1]})
		}
		out.text(p.Title.Lines, layout.Point{X: p.Title.Anchor.X, Y: p.Title.Anchor.Y - p.Title.Size.Y/2}, p.Title.Size, "")
		out.origin = p.Origin
		out.panel(p)
	}
	if out.origin = (layout.Point{}); len(s.Foot.Lines) > 0 {
		at := layout.Point{X: s.Foot.Anchor.X, Y: s.Foot.Anchor.Y + s.Foot.Size.Y/2}
		out.node(at, s.Foot.Size, "peripheries=0, label="+quote(s.Foot.Lines, `\l`, `\l`))
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

const invisible = `label="", style=invis`

type placed struct {
	*bufio.Writer
	origin layout.Point
	nodes  int
}

// position turns the page over, since y grows upwards in DOT.
func (out *placed) position(p layout.Point) string {
	return sheet.Length(out.origin.X+p.X) + "," + sheet.Length(-out.origin.Y-p.Y)
}

func (out *placed) node(at, size layout.Point, attributes string) int {
	const pointsPerInch = 72
	fmt.Fprintf(out, "  %d [pos=%q, width=%.3f, height=%.3f, %s];\n", out.nodes, out.position(at), size.X/pointsPerInch, size.Y/pointsPerInch, attributes)
	out.nodes++
	return out.nodes - 1
}

func (out *placed) text(lines []figure.Line, at, size layout.Point, more string) {
	if len(lines) > 0 {
		out.node(at, size, "penwidth=0, color=white, label="+quote(lines, `\n`, "")+more)
	}
}

func (out *placed) panel(p *sheet.Panel) {
	first, d := out.nodes, p.Drawing
	for i, n := range p.Nodes {
		out.node(d.Centres[i], p.Graph.Nodes[i].Size, placedAttributes(n, p.Graph.Nodes[i]))
	}
	for i, e := range p.Edges {
		out.edge(first+e.From, first+e.To, e, d.Routes[i].Curve)
		size, backing := p.Graph.Edges[i].Label, ", peripheries=0"
		if size.X -= 4; p.Arrangement == layout.AsChart {
			backing = ", style=filled"
		}
		out.text(e.Label, d.Routes[i].Label, size, backing)
	}
	for i, frame := range d.Frames {
		size := layout.Point{X: frame.Max.X - frame.Min.X, Y: frame.Max.Y - frame.Min.Y}
		out.node(layout.Point{X: frame.Min.X + size.X/2, Y: frame.Min.Y + size.Y/2}, size, `label="", style=rounded, color=gray50`)
		out.text(p.Groups[i].Label, frame.Label, layout.Point{}, ", peripheries=0")
	}
	for _, tag := range p.Tags() {
		size := layout.Point{X: 6 + 4.5*float64(len([]rune(tag.Text.String()))), Y: sheet.Leading}
		out.text([]figure.Line{tag.Text}, tag.At, size, `, style="rounded,filled", fontsize=7, fontcolor=white, fillcolor=`+colour(figure.Accent))
	}
}

func placedAttributes(n figure.Node, box layout.Node) string {
	attributes, styles := []string{"label=" + quote(n.Label, `\n`, "")}, "filled"
	switch n.Shape {
	case figure.Entry:
		return invisible
	case figure.Cross:
		return `label="×", fontsize=16, peripheries=0`
	case figure.Junction:
		attributes = append(attributes, "fillcolor=black")
	case figure.Plain:
		attributes = append(attributes, "color=white")
	case figure.DoubleCircle:
		attributes = append(attributes, "peripheries=2")
	case figure.Rounded, figure.Circle, figure.Box, figure.Ring:
	}
	if box.Round {
		attributes = append(attributes, "shape=circle")
	} else if box.Corner > 0 {
		styles += ",rounded"
	}
	if n.Cut {
		styles += ",dashed"
	}
	if n.Fill != 0 {
		attributes = append(attributes, "fillcolor="+colour(n.Fill))
	}
	if n.Bold {
		attributes = append(attributes, "penwidth=1.6", "color="+colour(figure.Accent))
	}
	return strings.Join(append(attributes, `style="`+styles+`"`), ", ")
}

// edge ends its curve where an arrowhead begins, as Graphviz expects.
func (out *placed) edge(from, to int, e figure.Edge, curve []layout.Point) {
	curve = slices.Clone(curve)
	var points []string
	tip := func(prefix string) {
		const length = 5.5
		end := curve[0]
		for i, p := range curve {
			if distance := math.Hypot(p.X-end.X, p.Y-end.Y); distance > length || i == len(curve)-1 && distance > 0 {
				for j := range i {
					curve[j] = layout.Point{X: end.X + (p.X-end.X)*length/distance, Y: end.Y + (p.Y-end.Y)*length/distance}
				}
				break
			}
		}
		points = append(points, prefix+out.position(end))
	}
	if e.Tips == figure.AtBoth {
		tip("s,")
	}
	if e.Tips != figure.AtNeither {
		slices.Reverse(curve)
		tip("e,")
		slices.Reverse(curve)
	}
	for _, p := range curve {
		points = append(points, out.position(p))
	}
	attributes := "dir=" + [...]string{figure.AtTarget: "forward", figure.AtBoth: "both", figure.AtNeither: "none"}[e.Tips] +
		[...]string{figure.Solid: "", figure.Dashed: ", style=dashed", figure.Dotted: ", style=dotted, penwidth=1.1", figure.Faint: ", color=gray60"}[e.Stroke]
	if e.Bold {
		attributes += ", penwidth=1.6, color=" + colour(figure.Accent)
	}
	fmt.Fprintf(out, "  %d -> %d [pos=%q, %s];\n", from, to, strings.Join(points, " "), attributes)
}
