// Package dotgen prints figures in the DOT language of Graphviz.
package dotgen

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"thornx/internal/figure"
)

// DejaVu Sans has every sign of the calculus. It is also wider than the fonts
// after it, so text stays within its box where a viewer falls back on them.
const font = `fontname="DejaVu Sans,Verdana,Helvetica,sans-serif"`

// Write prints f as one directed graph.
func Write(w io.Writer, f *figure.Figure) error {
	out := bufio.NewWriter(w)
	for _, note := range f.Notes {
		fmt.Fprintf(out, "// Note: %s.\n", note.Text)
	}
	direction := "rankdir=TB, nodesep=0.28, ranksep=0.4"
	if f.Sideways {
		// Labels lie between edges here, and must be nearer to their own.
		direction = "rankdir=LR, nodesep=0.42, ranksep=0.3"
	}
	fmt.Fprintf(out, "digraph thornx {\n  graph [%s, fontsize=10, %s, margin=0, pad=0.05%s];\n",
		font, direction, effort(f))
	fmt.Fprintf(out, "  node [%s, fontsize=11, shape=box, style=rounded, width=0.3, height=0.3, margin=\"0.1,0.05\", penwidth=0.9];\n", font)
	fmt.Fprintf(out, "  edge [%s, fontsize=11, arrowsize=0.65, penwidth=0.9];\n", font)
	headingWidth, captionWidth := 52, 56
	if len(f.Panels) > 1 && !f.Sideways {
		headingWidth, captionWidth = 52, 76
	} else if f.Sideways {
		headingWidth, captionWidth = 72, 72
	}
	if foot := f.Foot(); len(foot) > 0 {
		fmt.Fprintf(out, "  label=%s;\n", quote(figure.Wrap(foot, captionWidth), `\l`, `\l`))
	}
	ordered := false
	for i := range f.Panels {
		// From left to right, dot stacks clusters from the bottom up.
		if f.Sideways {
			i = len(f.Panels) - 1 - i
		}
		p := newPanel(out, f, i)
		p.write(len(f.Panels), headingWidth)
		ordered = ordered || len(p.ordered) > 0
	}
	if ordered {
		// Dot's last pass over a cluster forgets the order of siblings.
		fmt.Fprintln(out, "  remincross=false;")
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// effort keeps dot from spending minutes on the fine points of a large graph.
func effort(f *figure.Figure) string {
	edges := 0
	for _, p := range f.Panels {
		edges += len(p.Edges)
	}
	if edges > 300 {
		return ", nslimit=1, nslimit1=1, mclimit=0.2, splines=line"
	}
	return ""
}

func nodeAttributes(n figure.Node) []string {
	attributes := []string{"label=" + quote(n.Label, `\n`, "")}
	var styles []string
	switch n.Shape {
	case figure.Entry:
		return append(attributes, "shape=none", "width=0", "height=0", "margin=0")
	case figure.Junction:
		if n.Cut {
			return append(attributes, "shape=circle", "width=0.12", "fixedsize=true", "style=dashed")
		}
		return append(attributes, "shape=point", "width=0.08")
	case figure.Circle, figure.DoubleCircle:
		attributes = append(attributes, round(n.Label))
		if n.Shape == figure.DoubleCircle {
			attributes = append(attributes, "peripheries=2")
		}
	case figure.Rounded:
		styles = append(styles, "rounded")
	case figure.Box:
	case figure.Ring, figure.Cross, figure.Plain:
		panic("a node of a chart needs its position")
	}
	if n.Cut {
		styles = append(styles, "dashed")
	}
	if n.Fill != 0 {
		styles = append(styles, "filled")
		attributes = append(attributes, "fillcolor="+colour(n.Fill))
	}
	if style := strings.Join(styles, ","); style != "rounded" {
		attributes = append(attributes, `style="`+style+`"`)
	}
	if n.Bold {
		attributes = append(attributes, "penwidth=2", "color="+colour(figure.Accent))
	}
	return attributes
}

// round returns a circle for a short label and an ellipse for a long one. It
// fixes the circle's size, since dot leaves far too much room around text.
func round(label []figure.Line) string {
	longest := 0
	for _, line := range label {
		longest = max(longest, utf8.RuneCountInString(line.String()))
	}
	if longest > 3 || len(label) > 2 {
		return "shape=ellipse, margin=0.02, height=0.34"
	}
	width := 0.34
	if len(label) > 1 {
		width = 0.5
	} else if longest > 2 {
		width = 0.42
	}
	return fmt.Sprintf("shape=circle, fixedsize=shape, margin=0, width=%.2f", width)
}

func edgeAttributes(e figure.Edge) []string {
	var attributes []string
	if len(e.Label) > 0 {
		// The spaces keep the text off its own line and the next.
		padded := make([]figure.Line, len(e.Label))
		for i, line := range e.Label {
			padded[i] = figure.Line{{Text: " " + line.String() + " "}}
		}
		attributes = append(attributes, "label="+quote(padded, `\n`, ""))
	}
	if e.Stroke != figure.Solid {
		attributes = append(attributes, "style="+[...]string{figure.Dashed: "dashed", figure.Dotted: "dotted, penwidth=1.5"}[e.Stroke])
	}
	if e.Tips != figure.AtTarget {
		attributes = append(attributes, "dir="+[...]string{figure.AtBoth: "both", figure.AtNeither: "none"}[e.Tips])
	}
	if e.Bold {
		attributes = append(attributes, "penwidth=2.2", "color="+colour(figure.Accent), "fontcolor="+colour(figure.Accent))
	}
	return attributes
}

func colour(c figure.Colour) string { return `"` + c.String() + `"` }

// Graphviz reads both backslash escapes and HTML entities in a plain string.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)

// longestString keeps below the 16 KiB that some versions of dot allow a string.
const longestString = 8000

// quote returns a DOT string of lines with separator between them and end after.
func quote(lines []figure.Line, separator, end string) string {
	var b strings.Builder
	b.WriteByte('"')
	opened := 0
	for i, line := range lines {
		if i > 0 {
			b.WriteString(separator)
		}
		if b.Len()-opened > longestString {
			b.WriteString(`" + "`)
			opened = b.Len()
		}
		b.WriteString(escaper.Replace(line.String()))
	}
	return b.String() + end + `"`
}
