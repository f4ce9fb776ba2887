// Package tikzgen prints figures as TikZ pictures for pdflatex.
package tikzgen

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
)

// Options say how to print a figure.
type Options struct {
	// Standalone makes a whole document rather than a fragment to \input.
	Standalone bool
	// Place lays out each panel. Nil stands for [layout.Layered].
	Place func(*layout.Graph) (*layout.Drawing, error)
}

// Lengths in points.
const (
	panelGap       = 24
	textGap        = 6
	narrowestPanel = 145
	narrowestText  = 220
)

// Write prints f. It returns the characters that pdflatex has no glyph for,
// which the picture shows as code points.
func Write(w io.Writer, f *figure.Figure, opts Options) ([]rune, error) {
	p := &picture{typesetter: newTypesetter(f)}
	if err := p.compose(f, opts); err != nil {
		return nil, err
	}
	out := bufio.NewWriter(w)
	for _, note := range f.Notes {
		fmt.Fprintf(out, "%% Note: %s.\n", note.Text)
	}
	if opts.Standalone {
		fmt.Fprint(out, "\\documentclass[border=2pt]{standalone}\n\\usepackage{tikz,amssymb}\n\\begin{document}%\n")
	} else {
		fmt.Fprint(out, "% Needs \\usepackage{tikz,amssymb}. It shrinks if it does not fit the line or the page.\n")
	}
	body := p.body.String()
	fmt.Fprint(out, "\\begingroup\n")
	if !opts.Standalone {
		fmt.Fprint(out, plainPunctuation)
	}
	for _, m := range macros {
		if strings.Contains(body, m.name) {
			fmt.Fprintf(out, "\\providecommand{%s}%s%%\n", m.name, m.definition)
		}
	}
	fmt.Fprintf(out, "\\setbox0=\\hbox{\\normalfont\\fontsize{%d}{%d}\\selectfont\\frenchspacing\n", fontSize, leading)
	fmt.Fprint(out, "\\begin{tikzpicture}[", styles, "]\n", body, "\\end{tikzpicture}}%\n\\leavevmode\n")
	if opts.Standalone {
		fmt.Fprint(out, "\\box0\n\\endgroup\n\\end{document}\n")
	} else {
		fmt.Fprint(out, shrink)
	}
	return slices.Sorted(maps.Keys(p.missing)), out.Flush()
}

// plainPunctuation undoes what the languages of babel make of punctuation, such
// as < and > in Spanish, = in Turkish, - in Czech and ^ in Latin. It gives every
// sign that TeX does not reserve its usual category, and so must use none itself.
const plainPunctuation = `\def\do#1 {\catcode#1 12 }\catcode94 7 % for babel
\do33 \do34 \do39 \do40 \do41 \do42 \do43 \do44 \do45 \do46 \do47
\do58 \do59 \do60 \do61 \do62 \do63 \do91 \do93 \do96 \do124
`

// macros are provided rather than defined, so that a document can have its own.
var macros = []struct{ name, definition string }{
	// Drawn, because \textcurrency is a bitmap unless cm-super is installed.
	{`\thornxcurrency`, `{\mbox{\begin{pgfpicture}\pgfsetbaseline{-.3em}\pgfsetdash{}{0pt}\pgfsetarrows{-}%
  \pgfsetlinewidth{.05em}\pgfpathcircle{\pgfpointorigin}{.19em}\foreach\a in{45,135,225,315}{%
  \pgfpathmoveto{\pgfpointpolar{\a}{.19em}}\pgfpathlineto{\pgfpointpolar{\a}{.36em}}}\pgfusepath{stroke}\end{pgfpicture}}}`},
	{`\thornxcyrillic`, `[1]{{\font\thornxfont=wncyr10 at 9pt\thornxfont\char#1}}`},
	{`\thornxglyph`, `[2]{{\normalfont\scriptsize[U+#1]}}`},
}

const shrink = `\ifdim\wd0>\linewidth\setbox0=\hbox{\resizebox{\linewidth}{!}{\box0}}\fi
\ifdim\ht0>.9\textheight\resizebox{!}{.9\textheight}{\box0}\else\box0\fi
\endgroup
`

const styles = `x=1pt, y=-1pt, line width=.6pt, >=latex,
  words/.style={inner sep=0pt, align=center},
  item/.style={words, draw, rectangle},
  size/.style 2 args={minimum width=#1pt, minimum height=#2pt},
  undrawn/.style={dash pattern=on 2.5pt off 1.5pt},
  silent/.style={dash pattern=on 3pt off 2pt},
  possible/.style={line cap=round, line width=.8pt, dash pattern=on 0pt off 2pt},
  witness/.style={line width=1.6pt, draw={rgb,255:red,160;green,24;blue,24}}`

// A picture collects the commands of a figure.
type picture struct {
	*typesetter
	body strings.Builder
}

func (p *picture) compose(f *figure.Figure, opts Options) error {
	graphs := make([]*layout.Graph, len(f.Panels))
	drawings := make([]*layout.Drawing, len(f.Panels))
	widest := 0.0
	for i := range f.Panels {
		graphs[i] = p.measure(&f.Panels[i], f.Sideways)
		if opts.Place == nil {
			drawings[i] = layout.Layered(graphs[i])
		} else if d, err := opts.Place(graphs[i]); err != nil {
			return err
		} else {
			drawings[i] = d
		}
		widest = max(widest, drawings[i].Size.X)
	}
	// A frame is the room for a panel. Its heading stands above the graph.
	beside := len(f.Panels) > 1 && !f.Sideways
	var corner, extent layout.Point
	for i, d := range drawings {
		width := max(widest, narrowestText)
		if beside {
			width = max(d.Size.X, narrowestPanel)
		}
		heading, size := p.paragraph(f.Panels[i].Heading, width)
		if beside {
			width = max(d.Size.X, size.X)
		} else {
			corner.Y += size.Y + textGap
		}
		if i > 0 {
			p.divide(corner, beside, drawings, size.Y, width)
		}
		if heading != "" {
			fmt.Fprintf(&p.body, "  \\node[words, above] at %s {%s};\n", at(corner.X+width/2, corner.Y-textGap), heading)
		}
		p.panel(&f.Panels[i], graphs[i], d, layout.Point{X: corner.X + (width-d.Size.X)/2, Y: corner.Y})
		extent = layout.Point{X: corner.X + width, Y: max(extent.Y, corner.Y+d.Size.Y)}
		if beside {
			corner.X = extent.X + panelGap
		} else {
			corner.Y = extent.Y + panelGap
		}
	}
	if caption, _ := p.paragraph(f.Foot(), max(extent.X, narrowestText)); caption != "" {
		fmt.Fprintf(&p.body, "  \\node[words, below, align=left] at %s {%s};\n", at(extent.X/2, extent.Y+2*textGap), caption)
	}
	extent.Y += float64(2 * leading * len(f.Foot()))
	return checkSize(extent)
}

// divide draws the rule before the panel whose graph starts at corner.
func (p *picture) divide(corner layout.Point, beside bool, drawings []*layout.Drawing, heading, width float64) {
	y := corner.Y - heading - textGap - panelGap/2
	from, to := at(0, y), at(width, y)
	if beside {
		x := corner.X - panelGap/2
		from, to = at(x, 0), at(x, max(drawings[0].Size.Y, drawings[1].Size.Y))
	}
	fmt.Fprintf(&p.body, "  \\draw[black!25] %s -- %s;\n", from, to)
}

// largest keeps well within the 16,383 points of TeX's dimensions.
const largest = 12000

func checkSize(extent layout.Point) error {
	if side := max(extent.X, extent.Y); side > largest {
		return fmt.Errorf("the picture would be %.1f m across, more than TeX can hold; draw fewer states", side/2845)
	}
	return nil
}

// paragraph wraps lines to the most characters that stay within width.
func (p *picture) paragraph(lines []figure.Line, width float64) (string, layout.Point) {
	for characters := min(int(width/3), 120); ; characters -= 2 {
		if text, size := p.block(figure.Wrap(lines, characters)); size.X <= width || characters <= 20 {
			return text, size
		}
	}
}

// measure returns the sizes of a panel's nodes and labels.
func (p *picture) measure(panel *figure.Panel, sideways bool) *layout.Graph {
	g := &layout.Graph{Sideways: sideways}
	degree := make([]float64, len(panel.Nodes))
	for _, e := range panel.Edges {
		degree[e.From]++
		degree[e.To]++
	}
	for i, n := range panel.Nodes {
		_, text := p.block(n.Label)
		// A busy node is wider, so that its arrowheads do not pile up.
		node := layout.Node{Size: layout.Point{X: max(text.X+8, 16, min(6*degree[i], 42)), Y: text.Y + 5}}
		switch n.Shape {
		case figure.Entry:
			node = layout.Node{}
		case figure.Junction:
			node = layout.Node{Size: layout.Point{X: 5, Y: 5}, Round: true}
		case figure.Circle, figure.DoubleCircle:
			// A long name gets round ends rather than a huge circle.
			if diameter := max(math.Ceil(math.Hypot(text.X, text.Y))+3, 19); text.X <= 24 {
				node = layout.Node{Size: layout.Point{X: diameter, Y: diameter}, Round: true}
			} else {
				node.Size = layout.Point{X: text.X + 12, Y: text.Y + 8}
			}
		}
		g.Nodes = append(g.Nodes, node)
	}
	for _, e := range panel.Edges {
		edge := layout.Edge{From: e.From, To: e.To, Back: e.Back}
		if _, text := p.block(e.Label); len(e.Label) > 0 {
			edge.Label = layout.Point{X: text.X + 6, Y: text.Y}
		}
		g.Edges = append(g.Edges, edge)
	}
	return g
}

func (p *picture) panel(panel *figure.Panel, g *layout.Graph, d *layout.Drawing, origin layout.Point) {
	place := func(point layout.Point) string { return at(origin.X+point.X, origin.Y+point.Y) }
	for i, n := range panel.Nodes {
		if n.Shape != figure.Entry {
			text, _ := p.block(n.Label)
			fmt.Fprintf(&p.body, "  \\node[%s] at %s {%s};\n", nodeOptions(n, g.Nodes[i]), place(d.Centres[i]), text)
		}
	}
	for i, e := range panel.Edges {
		curve := d.Routes[i].Curve
		fmt.Fprintf(&p.body, "  \\draw[%s] %s", edgeOptions(e), place(curve[0]))
		for j := 1; j+2 < len(curve); j += 3 {
			fmt.Fprintf(&p.body, "\n    .. controls %s and %s .. %s", place(curve[j]), place(curve[j+1]), place(curve[j+2]))
		}
		fmt.Fprintln(&p.body, ";")
		if text, _ := p.block(e.Label); text != "" {
			fmt.Fprintf(&p.body, "  \\node[words] at %s {%s};\n", place(d.Routes[i].Label), text)
		}
	}
}

func nodeOptions(n figure.Node, box layout.Node) string {
	options := []string{"item", fmt.Sprintf("size={%s}{%s}", length(box.Size.X), length(box.Size.Y))}
	switch {
	case box.Round:
		options = append(options, "circle")
	case n.Shape == figure.Rounded:
		options = append(options, "rounded corners=3pt")
	case n.Shape != figure.Box:
		options = append(options, "rounded corners=9pt")
	}
	switch {
	case n.Shape == figure.DoubleCircle:
		options = append(options, "double")
	case n.Shape == figure.Junction && !n.Cut:
		options = append(options, "fill")
	case n.Fill != 0:
		options = append(options, fmt.Sprintf("fill={rgb,255:red,%d;green,%d;blue,%d}", uint8(n.Fill>>16), uint8(n.Fill>>8), uint8(n.Fill)))
	}
	if n.Cut {
		options = append(options, "undrawn")
	}
	if n.Bold {
		options = append(options, "witness")
	}
	return strings.Join(options, ", ")
}

func edgeOptions(e figure.Edge) string {
	options := [...]string{figure.AtTarget: "->", figure.AtBoth: "<->", figure.AtNeither: "-"}[e.Tips] +
		[...]string{figure.Solid: "", figure.Dashed: ", silent", figure.Dotted: ", possible"}[e.Stroke]
	if e.Bold {
		options += ", witness"
	}
	return options
}

func at(x, y float64) string { return "(" + length(x) + "," + length(y) + ")" }

// length rounds to a tenth of a point. Adding zero turns -0 into 0.
func length(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10+0, 'f', -1, 64) }
