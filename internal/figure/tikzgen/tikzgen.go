// Package tikzgen prints figures as TikZ pictures for pdflatex.
package tikzgen

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
	"thornx/internal/figure/sheet"
)

// Options say how to print a figure.
type Options struct {
	// Standalone makes a whole document rather than a fragment to \input.
	Standalone bool
	// Place lays out each panel. Nil stands for [layout.Arrange].
	Place func(*layout.Graph) (*layout.Drawing, error)
}

// Write prints f. It returns the characters that pdflatex has no glyph for,
// which the picture shows as code points.
func Write(w io.Writer, f *figure.Figure, opts Options) ([]rune, error) {
	p := &picture{typesetter: newTypesetter(f)}
	s, err := sheet.Setter{Width: p.width, Place: opts.Place}.Set(f)
	if err != nil {
		return nil, err
	}
	if side := max(s.Max.X-s.Min.X, s.Max.Y-s.Min.Y); side > largest {
		return nil, fmt.Errorf("the picture would be %.1f m across, more than TeX can hold; draw fewer states", side/2845)
	}
	p.sheet(s)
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
	fmt.Fprintf(out, "\\setbox0=\\hbox{\\normalfont\\fontsize{%d}{%d}\\selectfont\\frenchspacing\n", sheet.FontSize, sheet.Leading)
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

func (p *picture) sheet(s *sheet.Sheet) {
	for i := range s.Panels {
		panel := &s.Panels[i]
		if rule := panel.Rule; rule != nil {
			fmt.Fprintf(&p.body, "  \\draw[black!25] %s -- %s;\n", at(rule[0]), at(rule[1]))
		}
		p.label("words, above", panel.Title.Anchor, panel.Title.Lines)
		p.panel(panel)
	}
	p.label("words, below, align=left", s.Foot.Anchor, s.Foot.Lines)
}

func (p *picture) label(options string, anchor layout.Point, lines []figure.Line) {
	if text := p.block(lines); text != "" {
		fmt.Fprintf(&p.body, "  \\node[%s] at %s {%s};\n", options, at(anchor), text)
	}
}

// largest keeps well within the 16,383 points of TeX's dimensions.
const largest = 12000

func (p *picture) panel(panel *sheet.Panel) {
	d := panel.Drawing
	shift := func(point layout.Point) layout.Point {
		return layout.Point{X: panel.Origin.X + point.X, Y: panel.Origin.Y + point.Y}
	}
	place := func(point layout.Point) string { return at(shift(point)) }
	for i, frame := range d.Frames {
		fmt.Fprintf(&p.body, "  \\draw[black!50, rounded corners=4pt] %s rectangle %s;\n", place(frame.Min), place(frame.Max))
		p.label("words", shift(frame.Label), panel.Groups[i].Label)
	}
	nodes := func() {
		for i, n := range panel.Nodes {
			if n.Shape == figure.Cross {
				fmt.Fprintf(&p.body, "  \\draw[line width=1.1pt] %s +(-3,-3) -- +(3,3) +(-3,3) -- +(3,-3);\n", place(d.Centres[i]))
			} else if n.Shape != figure.Entry {
				fmt.Fprintf(&p.body, "  \\node[%s] at %s {%s};\n", nodeOptions(n, panel.Graph.Nodes[i]), place(d.Centres[i]), p.block(n.Label))
			}
		}
	}
	// In a chart, text lies over lines.
	isChart := panel.Arrangement == layout.AsChart
	if !isChart {
		nodes()
	}
	for i, e := range panel.Edges {
		curve := d.Routes[i].Curve
		fmt.Fprintf(&p.body, "  \\draw[%s] %s", edgeOptions(e), place(curve[0]))
		for j := 1; j+2 < len(curve); j += 3 {
			if d.Routes[i].Straight {
				fmt.Fprint(&p.body, " -- ", place(curve[j+2]))
			} else {
				fmt.Fprintf(&p.body, "\n    .. controls %s and %s .. %s", place(curve[j]), place(curve[j+1]), place(curve[j+2]))
			}
		}
		if fmt.Fprintln(&p.body, ";"); !isChart {
			p.label("words", shift(d.Routes[i].Label), e.Label)
		}
	}
	if isChart {
		for i, e := range panel.Edges {
			p.label("words, fill=white, inner sep=.8pt", shift(d.Routes[i].Label), e.Label)
		}
		nodes()
	}
	for _, tag := range panel.Tags() {
		p.label("inner sep=2pt, scale=.8, rounded corners=4pt, text=white, "+fill(figure.Accent), shift(tag.At), []figure.Line{tag.Text})
	}
}

func fill(c figure.Colour) string {
	return fmt.Sprintf("fill={rgb,255:red,%d;green,%d;blue,%d}", uint8(c>>16), uint8(c>>8), uint8(c))
}

func nodeOptions(n figure.Node, box layout.Node) string {
	options := []string{"item", fmt.Sprintf("size={%s}{%s}", sheet.Length(box.Size.X), sheet.Length(box.Size.Y))}
	switch {
	case box.Round:
		options = append(options, "circle")
	case box.Corner > 0:
		options = append(options, "rounded corners="+sheet.Length(box.Corner)+"pt")
	}
	switch {
	case n.Shape == figure.DoubleCircle:
		options = append(options, "double")
	case n.Shape == figure.Junction && !n.Cut:
		options = append(options, "fill")
	case n.Shape == figure.Plain:
		options = append(options, "draw=none, fill=white")
	case n.Fill != 0:
		options = append(options, fill(n.Fill))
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
		[...]string{figure.Solid: "", figure.Dashed: ", silent", figure.Dotted: ", possible", figure.Faint: ", black!40"}[e.Stroke]
	if e.Bold {
		options += ", witness"
	}
	return options
}

func at(p layout.Point) string { return "(" + sheet.Length(p.X) + "," + sheet.Length(p.Y) + ")" }
