// Package sheet sets a figure on a page: it gives each node a size from its text,
// has each panel laid out, and places the headings and the caption. Printers
// that need no outside layout, for TikZ and SVG, then only print. Lengths are in
// points, for text of [FontSize].
package sheet

import (
	"math"
	"strconv"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
)

// The size of all text, and the distance between its lines.
const (
	FontSize = 9
	Leading  = 11
)

const (
	panelGap       = 24
	textGap        = 6
	narrowestPanel = 145
	narrowestText  = 220
)

// A Sheet is a figure in which everything has its place.
type Sheet struct {
	Panels []Panel
	// Foot hangs from its anchor.
	Foot Text
	// Min and Max are the corners of the whole.
	Min, Max layout.Point
}

// A Panel is a placed panel. The points of its drawing count from Origin.
type Panel struct {
	*figure.Panel
	// Groups is in the order of the drawing's frames.
	Groups  []*figure.Group
	Graph   *layout.Graph
	Drawing *layout.Drawing
	Origin  layout.Point
	// Title is the heading, and stands on its anchor.
	Title Text
	// Rule holds the ends of the line before any panel but the first.
	Rule []layout.Point
}

// A Text is wrapped lines that are centred on an anchor from left to right.
type Text struct {
	Lines        []figure.Line
	Anchor, Size layout.Point
}

// A Setter sets figures in one font.
type Setter struct {
	// Width measures a line.
	Width func(figure.Line) float64
	// Place lays out each panel. Nil stands for [layout.Arrange].
	Place func(*layout.Graph) (*layout.Drawing, error)
}

// Set places the panels beside each other or, if edges run sideways, one above the other.
func (s Setter) Set(f *figure.Figure) (*Sheet, error) {
	sheet := &Sheet{Panels: make([]Panel, len(f.Panels))}
	var largest layout.Point
	for i := range f.Panels {
		p, err := s.layOut(&f.Panels[i], f.Sideways)
		if err != nil {
			return nil, err
		}
		sheet.Panels[i], largest = p, layout.Point{X: max(largest.X, p.Drawing.Size.X), Y: max(largest.Y, p.Drawing.Size.Y)}
	}
	beside := len(f.Panels) > 1 && !f.Sideways
	var corner, extent layout.Point
	for i := range sheet.Panels {
		p := &sheet.Panels[i]
		size, width := p.Drawing.Size, max(largest.X, narrowestText)
		if beside {
			p.Title = s.paragraph(p.Heading, max(size.X, narrowestPanel))
			width = max(size.X, p.Title.Size.X)
			p.Rule = []layout.Point{{X: corner.X - panelGap/2}, {X: corner.X - panelGap/2, Y: largest.Y}}
		} else {
			p.Title = s.paragraph(p.Heading, width)
			p.Rule = []layout.Point{{Y: corner.Y - panelGap/2}, {X: width, Y: corner.Y - panelGap/2}}
			corner.Y += p.Title.Size.Y + textGap
		}
		p.Title.Anchor = layout.Point{X: corner.X + width/2, Y: corner.Y - textGap}
		p.Origin = layout.Point{X: corner.X + (width-size.X)/2, Y: corner.Y}
		sheet.Min.Y = min(sheet.Min.Y, p.Title.Anchor.Y-p.Title.Size.Y)
		extent = layout.Point{X: corner.X + width, Y: max(extent.Y, corner.Y+size.Y)}
		if beside {
			corner.X = extent.X + panelGap
		} else {
			corner.Y = extent.Y + panelGap
		}
	}
	sheet.Panels[0].Rule = nil
	sheet.Foot = s.paragraph(f.Foot(), max(extent.X, narrowestText))
	sheet.Foot.Anchor = layout.Point{X: extent.X / 2, Y: extent.Y + 2*textGap}
	sheet.Min.X = min(0, (extent.X-sheet.Foot.Size.X)/2)
	sheet.Max = layout.Point{X: extent.X - sheet.Min.X, Y: sheet.Foot.Anchor.Y + sheet.Foot.Size.Y}
	return sheet, nil
}

// Size measures some lines.
func (s Setter) Size(lines ...figure.Line) layout.Point {
	size := layout.Point{Y: float64(len(lines) * Leading)}
	for _, line := range lines {
		size.X = max(size.X, math.Ceil(s.Width(line)))
	}
	return size
}

// paragraph wraps lines to the most characters that stay within width.
func (s Setter) paragraph(lines []figure.Line, width float64) Text {
	for characters := min(int(width/3), 120); ; characters -= 2 {
		wrapped := figure.Wrap(lines, characters)
		if size := s.Size(wrapped...); size.X <= width || characters <= 20 {
			return Text{Lines: wrapped, Size: size}
		}
	}
}

func (s Setter) layOut(panel *figure.Panel, sideways bool) (p Panel, err error) {
	p.Panel = panel
	p.Graph, p.Groups = panel.Skeleton()
	p.Graph.Sideways = sideways
	degree := make([]float64, len(panel.Nodes))
	for i, e := range panel.Edges {
		degree[e.From]++
		degree[e.To]++
		if text := s.Size(e.Label...); len(e.Label) > 0 {
			p.Graph.Edges[i].Label = layout.Point{X: text.X + 6, Y: text.Y}
		}
	}
	for i, n := range panel.Nodes {
		node := outline(n.Shape, s.Size(n.Label...), degree[i])
		node.Group, node.Place = p.Graph.Nodes[i].Group, n.Place
		p.Graph.Nodes[i] = node
	}
	for i, group := range p.Graph.Groups() {
		group.Label = s.Size(p.Groups[i].Label...)
	}
	if s.Place == nil {
		p.Drawing = layout.Arrange(p.Graph)
	} else {
		p.Drawing, err = s.Place(p.Graph)
	}
	return p, err
}

func outline(shape figure.Shape, text layout.Point, degree float64) layout.Node {
	// A busy node is wider, so that its arrowheads do not pile up.
	box := layout.Point{X: max(text.X+8, 16, min(6*degree, 42)), Y: text.Y + 5}
	switch shape {
	case figure.Entry:
		return layout.Node{}
	case figure.Cross:
		return layout.Node{Size: layout.Point{X: 7, Y: 7}}
	case figure.Junction, figure.Ring:
		return layout.Node{Size: layout.Point{X: 5, Y: 5}, Round: true}
	case figure.Circle, figure.DoubleCircle:
		if diameter := max(math.Ceil(math.Hypot(text.X, text.Y))+3, 19); text.X <= 24 {
			return layout.Node{Size: layout.Point{X: diameter, Y: diameter}, Round: true}
		}
		// A long name gets round ends rather than a huge circle.
		return layout.Node{Size: layout.Point{X: text.X + 12, Y: text.Y + 8}, Corner: 9}
	case figure.Rounded:
		return layout.Node{Size: box, Corner: 3}
	default:
		return layout.Node{Size: box}
	}
}

// A Tag is the packets in a channel, with the centre of their text.
type Tag struct {
	figure.Load
	At layout.Point
}

// Tags places packets: on the upper right of a node, or on an edge near where they are bound.
func (p *Panel) Tags() (tags []Tag) {
	for i, n := range p.Nodes {
		if centre, size := p.Drawing.Centres[i], p.Graph.Nodes[i].Size; n.Packets != nil {
			tags = append(tags, Tag{figure.Load{Channel: n.Channel, Text: n.Packets}, layout.Point{X: centre.X + size.X/2 + 2, Y: centre.Y - size.Y/2}})
		}
	}
	for i, e := range p.Edges {
		for way, load := range e.Packets {
			if load.Text != nil {
				tags = append(tags, Tag{load, p.Drawing.Routes[i].At([...]float64{0.68, 0.32}[way])})
			}
		}
	}
	return tags
}

// Length spells a length to a tenth of a point. Adding zero turns -0 into 0.
func Length(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10+0, 'f', -1, 64) }
