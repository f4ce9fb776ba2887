// Package svggen prints figures as SVG, with no outside help. The looks are
// given by attributes alone, so the picture needs no style sheet.
package svggen

import (
	"bufio"
	"cmp"
	"fmt"
	"html"
	"io"
	"math"
	"slices"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
	"thornx/internal/figure/sheet"
)

const (
	// margin has room for the packets of a node at the edge.
	margin = 18
	// pixelsPerPoint makes the text as large as that of a web page.
	pixelsPerPoint = 1.5
	lineWidth      = 0.7
	boldWidth      = 1.6
)

// Write prints f, with each panel laid out by place, or by [layout.Arrange] if
// that is nil. The element of a channel, and of a process that receives on it,
// has the channel's name in the attribute data-channel.
func Write(w io.Writer, f *figure.Figure, place func(*layout.Graph) (*layout.Drawing, error)) error {
	return WriteLayers(w, nil, f, place)
}

// WriteLayers is like [Write], but if packets is not nil, it prints the packets
// there, as a group to lay over the rest. A viewer then need not draw a network
// again when they move.
func WriteLayers(w, packets io.Writer, f *figure.Figure, place func(*layout.Graph) (*layout.Drawing, error)) error {
	s, err := sheet.Setter{Width: Width, Place: place}.Set(f)
	if err != nil {
		return err
	}
	out := printer{bufio.NewWriter(w)}
	size := layout.Point{X: s.Max.X - s.Min.X + 2*margin, Y: s.Max.Y - s.Min.Y + margin}
	corner := layout.Point{X: s.Min.X - margin, Y: s.Min.Y - margin/2}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="%s %s"`+
		` font-family="DejaVu Sans,Verdana,Helvetica,sans-serif" font-size="%d" text-anchor="middle" stroke-width="%v">`+"\n",
		sheet.Length(size.X*pixelsPerPoint), sheet.Length(size.Y*pixelsPerPoint), point(corner), point(size), sheet.FontSize, lineWidth)
	out.rectangle(corner, size, 0, `fill="white"`)
	for i := range s.Panels {
		p := &s.Panels[i]
		if p.Rule != nil {
			fmt.Fprintf(out, `<path d="M%s %s" stroke="silver"/>`+"\n", point(p.Rule[0]), point(p.Rule[1]))
		}
		out.text(p.Title.Lines, layout.Point{X: p.Title.Anchor.X, Y: p.Title.Anchor.Y - p.Title.Size.Y/2}, "")
		out.panel(p)
	}
	out.text(s.Foot.Lines, layout.Point{X: s.Foot.Anchor.X - s.Foot.Size.X/2, Y: s.Foot.Anchor.Y + s.Foot.Size.Y/2}, ` text-anchor="start"`)
	overlay := out
	if packets != nil {
		overlay = printer{bufio.NewWriter(packets)}
	}
	fmt.Fprint(overlay, `<g xmlns="http://www.w3.org/2000/svg">`)
	for i := range s.Panels {
		overlay.packets(&s.Panels[i])
	}
	fmt.Fprintln(overlay, "</g>")
	fmt.Fprintln(out, "</svg>")
	return cmp.Or(overlay.Flush(), out.Flush())
}

type printer struct{ *bufio.Writer }

func (out printer) panel(p *sheet.Panel) {
	fmt.Fprintf(out, `<g transform="translate(%s)">`+"\n", point(p.Origin))
	for i, frame := range p.Drawing.Frames {
		out.rectangle(frame.Min, layout.Point{X: frame.Max.X - frame.Min.X, Y: frame.Max.Y - frame.Min.Y}, 4, `fill="none" stroke="gray"`)
		out.text(p.Groups[i].Label, frame.Label, "")
	}
	for i, e := range p.Edges {
		out.edge(e, p.Drawing.Routes[i])
	}
	for i, e := range p.Edges {
		at, size := p.Drawing.Routes[i].Label, p.Graph.Edges[i].Label
		if size.X -= 4; p.Arrangement == layout.AsChart && e.Label != nil {
			out.rectangle(layout.Point{X: at.X - size.X/2, Y: at.Y - size.Y/2}, size, 2, `fill="white"`)
		}
		out.text(e.Label, at, "")
	}
	for i, n := range p.Nodes {
		if n.Shape != figure.Entry {
			out.node(n, p.Drawing.Centres[i], p.Graph.Nodes[i])
		}
	}
	fmt.Fprintln(out, "</g>")
}

func (out printer) packets(p *sheet.Panel) {
	fmt.Fprintf(out, `<g transform="translate(%s)">`, point(p.Origin))
	for _, tag := range p.Tags() {
		at, size := tag.At, layout.Point{X: Width(tag.Text)*7/9 + 6, Y: sheet.Leading}
		fmt.Fprintf(out, `<g class="packets" data-channel="%s">`, html.EscapeString(tag.Channel))
		out.rectangle(layout.Point{X: at.X - size.X/2, Y: at.Y - size.Y/2}, size, size.Y/2, `stroke="white" fill=`+colour(figure.Accent))
		out.text([]figure.Line{tag.Text}, layout.Point{X: at.X, Y: at.Y - 0.6}, ` fill="white" font-size="7"`)
		fmt.Fprintln(out, "</g>")
	}
	fmt.Fprintln(out, "</g>")
}

func (out printer) node(n figure.Node, centre layout.Point, box layout.Node) {
	if n.Shape == figure.Cross {
		fmt.Fprintf(out, `<path d="M%s m-3.5 -3.5l7 7m0 -7l-7 7" stroke="black" stroke-width="1.3"/>`+"\n", point(centre))
		return
	}
	fill, radius := `"white"`, box.Corner
	if n.Shape == figure.Junction && !n.Cut {
		fill = `"black"`
	} else if n.Fill != 0 {
		fill = colour(n.Fill)
	}
	if box.Round {
		radius = box.Size.X / 2
	}
	looks := "fill=" + fill + " " + stroke(n.Bold)
	if n.Shape == figure.Plain {
		looks = "fill=" + fill
	} else if n.Cut {
		looks += ` stroke-dasharray="2.5 1.5"`
	}
	if n.Channel == "" {
		fmt.Fprint(out, "<g>")
	} else {
		fmt.Fprintf(out, `<g class="node" data-channel="%s">`, html.EscapeString(n.Channel))
	}
	ring := func(inset float64) {
		size := layout.Point{X: box.Size.X - 2*inset, Y: box.Size.Y - 2*inset}
		out.rectangle(layout.Point{X: centre.X - size.X/2, Y: centre.Y - size.Y/2}, size, radius-inset, looks)
	}
	if ring(0); n.Shape == figure.DoubleCircle {
		ring(1.6)
	}
	out.text(n.Label, centre, "")
	fmt.Fprintln(out, "</g>")
}

func (out printer) edge(e figure.Edge, route layout.Route) {
	fmt.Fprintf(out, `<path d="M%sC`, point(route.Curve[0]))
	for _, p := range route.Curve[1:] {
		fmt.Fprint(out, " ", point(p))
	}
	pattern := [...]string{figure.Dashed: ` stroke-dasharray="3 2"`, figure.Dotted: ` stroke-dasharray="0.1 2" stroke-linecap="round"`, figure.Faint: ` stroke-opacity="0.4"`}[e.Stroke]
	fmt.Fprintf(out, `" fill="none" %s%s/>`, stroke(e.Bold), pattern)
	if e.Tips == figure.AtBoth {
		out.tip(route.Curve, e.Bold)
	}
	if e.Tips != figure.AtNeither {
		backwards := slices.Clone(route.Curve)
		slices.Reverse(backwards)
		out.tip(backwards, e.Bold)
	}
	fmt.Fprintln(out)
}

// tip draws an arrowhead at the start of a curve.
func (out printer) tip(curve []layout.Point, bold bool) {
	size, fill := 5.5, `"black"`
	if bold {
		size, fill = 7.5, colour(figure.Accent)
	}
	end := curve[0]
	for _, p := range curve {
		if distance := math.Hypot(p.X-end.X, p.Y-end.Y); distance > 2 {
			dx, dy := (p.X-end.X)*size/distance, (p.Y-end.Y)*size/distance
			fmt.Fprintf(out, `<path d="M%s %s %sZ" fill=%s/>`, point(end),
				point(layout.Point{X: end.X + dx - dy/3, Y: end.Y + dy + dx/3}), point(layout.Point{X: end.X + dx + dy/3, Y: end.Y + dy - dx/3}), fill)
			return
		}
	}
}

func (out printer) rectangle(corner, size layout.Point, radius float64, looks string) {
	fmt.Fprintf(out, `<rect x="%s" y="%s" width="%s" height="%s" rx="%s" %s/>`,
		sheet.Length(corner.X), sheet.Length(corner.Y), sheet.Length(size.X), sheet.Length(size.Y), sheet.Length(radius), looks)
}

// text centres lines on a point from top to bottom.
func (out printer) text(lines []figure.Line, at layout.Point, attributes string) {
	const aboveBaseline = 0.35 * sheet.FontSize
	for i, line := range lines {
		y := at.Y + (float64(i)-float64(len(lines)-1)/2)*sheet.Leading + aboveBaseline
		fmt.Fprintf(out, `<text x="%s" y="%s"%s>%s</text>`, sheet.Length(at.X), sheet.Length(y), attributes, html.EscapeString(line.String()))
	}
}

func stroke(bold bool) string {
	if bold {
		return fmt.Sprintf(`stroke=%s stroke-width="%v"`, colour(figure.Accent), boldWidth)
	}
	return `stroke="black"`
}

func colour(c figure.Colour) string { return `"` + c.String() + `"` }

func point(p layout.Point) string { return sheet.Length(p.X) + " " + sheet.Length(p.Y) }
