package dotgen

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
)

// A panel is printed as a cluster, with one more inside for each group.
type panel struct {
	*figure.Panel
	out    io.Writer
	prefix string
	groups []*figure.Group
	rows   map[*figure.Group][][]int
	// ordered holds the runs of siblings that invisible edges keep in order.
	ordered [][]int
}

func newPanel(out io.Writer, f *figure.Figure, index int) *panel {
	p := &panel{Panel: &f.Panels[index], out: out, prefix: "s"}
	if len(f.Panels) > 1 {
		p.prefix = [...]string{"l", "r"}[index]
	}
	g, groups := p.Skeleton()
	p.groups, p.rows, p.ordered = groups, rows(p.Panel, g), layout.OrderedSiblings(g)
	if f.Sideways {
		// From left to right, dot fills the ranks of a cluster from the bottom up.
		for _, run := range p.ordered {
			slices.Reverse(run)
		}
	}
	return p
}

func (p *panel) ids(separator string, nodes ...int) string {
	ids := make([]string, len(nodes))
	for i, node := range nodes {
		if ids[i] = fmt.Sprint(p.prefix, node); p.Nodes[node].Shape == figure.Entry {
			ids[i] = p.prefix + "_start"
		}
	}
	return strings.Join(ids, separator)
}

func (p *panel) write(panels, headingWidth int) {
	margin := 4
	if panels > 1 {
		margin = 10
	}
	fmt.Fprintf(p.out, "  subgraph cluster_%s {\n    graph [peripheries=0, margin=%d, labelloc=t, label=%s];\n",
		p.prefix, margin, quote(figure.Wrap(p.Heading, headingWidth), `\n`, ""))
	p.declare(nil, "    ")
	for _, e := range p.Edges {
		attributes := edgeAttributes(e)
		// Left to itself, dot would turn other edges round.
		if e.Back && p.Unfolded {
			if e.From, e.To = e.To, e.From; e.Tips == figure.AtTarget {
				attributes = append(attributes, "dir=back")
			}
		}
		if fmt.Fprint(p.out, "    ", p.ids(" -> ", e.From, e.To)); len(attributes) > 0 {
			fmt.Fprintf(p.out, " [%s]", strings.Join(attributes, ", "))
		}
		fmt.Fprintln(p.out, ";")
	}
	fmt.Fprintln(p.out, "  }")
}

// declare prints the nodes and groups in a group, which is nil for the whole panel.
func (p *panel) declare(group *figure.Group, indent string) {
	for _, row := range p.rows[group] {
		for _, i := range row {
			fmt.Fprintf(p.out, "%s%s [%s];\n", indent, p.ids("", i), strings.Join(nodeAttributes(p.Nodes[i]), ", "))
		}
		if len(row) > 1 {
			fmt.Fprintf(p.out, "%s{ rank=same; %s }\n", indent, p.ids("; ", row...))
		}
	}
	for _, run := range p.ordered {
		if p.Nodes[run[0]].Group == group {
			fmt.Fprintf(p.out, "%s{ rank=same; %s [style=invis] }\n", indent, p.ids(" -> ", run...))
		}
	}
	for i, inner := range p.groups {
		if inner.Outer != group {
			continue
		}
		id := fmt.Sprintf("%s_call%d", p.prefix, i)
		fmt.Fprintf(p.out, "%ssubgraph cluster_%s {\n", indent, id)
		fmt.Fprintf(p.out, "%s  graph [peripheries=1, style=rounded, color=gray50, margin=8, label=\"\"];\n", indent)
		// Dot runs edges through the label of a cluster, but around a node.
		fmt.Fprintf(p.out, "%s  %s [label=%s, shape=plain, style=\"\", fontsize=10];\n", indent, id, quote(inner.Label, `\l`, `\l`))
		p.declare(inner, indent+"  ")
		fmt.Fprintf(p.out, "%s}\n", indent)
	}
}

// rows groups states by rank. Left to itself, dot ranks by a depth-first search,
// which puts states far down that are a move from the start. Its search still
// orders the rows, so each starts with a state that leads to the next row.
// The nodes of a network get a row each, which leaves dot free.
func rows(p *figure.Panel, g *layout.Graph) map[*figure.Group][][]int {
	if !slices.ContainsFunc(p.Nodes, func(n figure.Node) bool { return n.Shape == figure.Entry }) {
		rows := map[*figure.Group][][]int{}
		for i, n := range p.Nodes {
			rows[n.Group] = append(rows[n.Group], []int{i})
		}
		return rows
	}
	rows := make([][]int, len(p.Nodes))
	ranks := layout.Ranks(g)
	leads := make([]bool, len(p.Nodes))
	for _, e := range p.Edges {
		leads[e.From] = leads[e.From] || ranks[e.To] == ranks[e.From]+1
	}
	for _, first := range []bool{true, false} {
		for i, rank := range ranks {
			if leads[i] == first {
				rows[rank] = append(rows[rank], i)
			}
		}
	}
	return map[*figure.Group][][]int{nil: rows}
}
