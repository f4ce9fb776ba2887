package figure

import (
	"slices"

	"thornx/internal/base/english"
	"thornx/lts"
)

// Limits on text, in characters and rows.
const (
	labelWidth     = 48
	labelRows      = 6
	mergedLabels   = 10
	stateRows      = 12
	longestHeading = 480
)

// A bundle is the transitions that one edge stands for. Silent moves and those
// of a witness are drawn differently, so they keep edges of their own.
type bundle struct {
	from, to     lts.State
	silent, bold bool
}

// connect adds the transitions of l to a panel that has one node per state, and
// marks the start.
func (p *Panel) connect(l *lts.LTS, path []lts.Transition, label func(lts.Label) Span) {
	labels := map[bundle][]lts.Label{}
	seen := map[lts.Transition]bool{}
	var bundles []bundle
	for _, t := range l.Transitions {
		if seen[t] {
			continue
		}
		seen[t] = true
		b := bundle{t.From, t.To, t.Label == lts.Tau, slices.Contains(path, t)}
		if labels[b] == nil {
			bundles = append(bundles, b)
		}
		labels[b] = append(labels[b], t.Label)
	}
	p.Edges = append(p.Edges, Edge{From: len(p.Nodes), To: int(l.Start)})
	p.Nodes = append(p.Nodes, Node{Shape: Entry})
	for _, b := range bundles {
		edge := Edge{From: int(b.from), To: int(b.to), Bold: b.bold}
		if b.silent {
			edge.Stroke = Dashed
		}
		for i, each := range labels[b] {
			if rest := len(labels[b]) - i; i == mergedLabels-1 && rest > 1 {
				edge.Label = append(edge.Label, Line{prose("and %d more", rest)})
				break
			}
			edge.Label = append(edge.Label, fit(Line{label(each)}, labelWidth, labelRows)...)
		}
		if b.bold {
			p.Nodes[b.from].Bold, p.Nodes[b.to].Bold = true, true
		}
		p.Edges = append(p.Edges, edge)
	}
	p.flow(len(p.Nodes) - 1)
}

func (p *Panel) isCut() bool {
	return slices.ContainsFunc(p.Nodes, func(n Node) bool { return n.Cut })
}

func reducedFrom(e lts.Equivalence, before, after int) Span {
	return prose("Reduced by %s bisimilarity, from %s to %s.", e, english.Count(before, "state"), english.Grouped(after))
}
