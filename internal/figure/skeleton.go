package figure

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thornx/internal/figure/layout"
)

// Skeleton returns the panel as a graph in which nothing has a size yet, and
// its groups in the order of [layout.Graph.Groups].
func (p *Panel) Skeleton() (*layout.Graph, []*Group) {
	g := &layout.Graph{Nodes: make([]layout.Node, len(p.Nodes)), Siblings: p.siblings(), Arrangement: p.Arrangement}
	var groups []*Group
	made := map[*Group]*layout.Group{}
	var convert func(*Group) *layout.Group
	convert = func(group *Group) *layout.Group {
		if group != nil && made[group] == nil {
			outer := convert(group.Outer)
			made[group], groups = &layout.Group{Outer: outer}, append(groups, group)
		}
		return made[group]
	}
	for i, n := range p.Nodes {
		g.Nodes[i].Group, g.Nodes[i].Place = convert(n.Group), n.Place
	}
	for _, e := range p.Edges {
		g.Edges = append(g.Edges, layout.Edge{From: e.From, To: e.To, Back: e.Back, Faint: e.Stroke == Faint})
	}
	return g, groups
}

// index matches what tells the names of a family apart: r1, r₂, r_Boston, r'.
var index = regexp.MustCompile(`[\pN_'][\pL\pN\pM_']*`)

// siblings lists the families of a panel's channels or states, each in natural
// order. They are of one family if they have the same neighbours, or else if
// their names differ only in indices.
func (p *Panel) siblings() [][]int {
	from, to := make([][]int, len(p.Nodes)), make([][]int, len(p.Nodes))
	for _, e := range p.Edges {
		from[e.To], to[e.From] = append(from[e.To], e.From), append(to[e.From], e.To)
	}
	var named []int
	names, places, twins := make([]string, len(p.Nodes)), make([]string, len(p.Nodes)), map[string]int{}
	for i, n := range p.Nodes {
		if names[i] = n.name(); names[i] != "" {
			slices.Sort(from[i])
			slices.Sort(to[i])
			named, places[i] = append(named, i), fmt.Sprint(from[i], to[i])
			twins[places[i]]++
		}
	}
	slices.SortStableFunc(named, func(a, b int) int { return CompareNaturally(names[a], names[b]) })
	var families [][]int
	known := map[string]int{}
	for _, i := range named {
		family := places[i]
		if twins[family] == 1 {
			family = index.ReplaceAllString(names[i], "")
		}
		if _, ok := known[family]; !ok {
			known[family], families = len(families), append(families, nil)
		}
		families[known[family]] = append(families[known[family]], i)
	}
	return families
}

// name is that of a channel, or the term of a state. Other nodes have none.
func (n Node) name() (name string) {
	switch n.Shape {
	case Circle, DoubleCircle:
		if n.Channel != "" {
			return n.Label[0].String()
		}
	case Rounded:
		for _, span := range slices.Concat(n.Label...) {
			if span.Style != Tag {
				name += span.Text
			}
		}
	case Box, Junction, Entry, Ring, Cross, Plain:
	}
	return name
}

// CompareNaturally orders texts as people do, with s2 before s10.
func CompareNaturally(a, b string) int {
	const digits = "0123456789₀₁₂₃₄₅₆₇₈₉"
	x, y := a, b
	for x != "" && y != "" {
		restX, restY := strings.TrimLeft(x, digits), strings.TrimLeft(y, digits)
		if restX == x || restY == y {
			// Letters are compared a whole word at a time.
			restX = strings.TrimLeftFunc(x, func(r rune) bool { return !strings.ContainsRune(digits, r) })
			restY = strings.TrimLeftFunc(y, func(r rune) bool { return !strings.ContainsRune(digits, r) })
			if order := cmp.Compare(x[:len(x)-len(restX)], y[:len(y)-len(restY)]); order != 0 {
				return order
			}
		} else {
			m, n := strings.TrimLeft(x[:len(x)-len(restX)], "0₀"), strings.TrimLeft(y[:len(y)-len(restY)], "0₀")
			if order := cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n)); order != 0 {
				return order
			}
		}
		x, y = restX, restY
	}
	return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
}
