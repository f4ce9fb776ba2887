// Package layout places the nodes and edges of a graph. Lengths are in points,
// and y grows downwards.
package layout

import (
	"math"
	"slices"
)

// A Point is a place, or the width and height of something.
type Point struct{ X, Y float64 }

// A Graph is what is to be placed.
type Graph struct {
	Nodes []Node
	Edges []Edge
	// Siblings lists families of nodes. Those of one family and rank stand in the
	// order given, where that costs no crossing. A node is in one family at most.
	Siblings [][]int
	// Sideways makes edges run to the right rather than down.
	Sideways    bool
	Arrangement Arrangement
}

// An Arrangement is a way to place a graph.
type Arrangement uint8

// The arrangements of [Layered], [Mesh] and [Chart].
const (
	InLayers Arrangement = iota
	AsMesh
	AsChart
)

// Arrange places a graph in its own way.
func Arrange(g *Graph) *Drawing {
	return [...]func(*Graph) *Drawing{InLayers: Layered, AsMesh: Mesh, AsChart: Chart}[g.Arrangement](g)
}

// A Node is a box or, if it is round, an ellipse.
type Node struct {
	Size  Point
	Round bool
	// Corner is the radius of a box's corners, which edges keep clear of.
	Corner float64
	// Group is the innermost one around the node, or nil.
	Group *Group
	// Place, unless nil, is where a map has the node of a mesh, or its column and row in a chart.
	Place *Point
}

// A Group is a frame around some nodes, and around no others.
type Group struct {
	// Label is the size of the label.
	Label Point
	Outer *Group
}

// path returns the groups from the outermost down to g, which may be nil.
func (g *Group) path() (path []*Group) {
	for ; g != nil; g = g.Outer {
		path = append(path, g)
	}
	slices.Reverse(path)
	return path
}

// Groups lists the groups in the order of their first nodes, outer ones first.
func (g *Graph) Groups() (groups []*Group) {
	seen := map[*Group]bool{}
	for _, n := range g.Nodes {
		for _, group := range n.Group.path() {
			if !seen[group] {
				seen[group], groups = true, append(groups, group)
			}
		}
	}
	return groups
}

// An Edge joins two nodes, given by their indices.
type Edge struct {
	From, To int
	// Label is the size of the label, or zero.
	Label Point
	// Back edges run against the flow. Reversing them must leave no cycles but
	// loops, even with each group shrunk to a node.
	Back bool
	// Faint edges may run under labels.
	Faint bool
}

// A Drawing places a graph between the origin and Size.
type Drawing struct {
	Size    Point
	Centres []Point
	Routes  []Route
	// Frames is in the order of [Graph.Groups].
	Frames []Frame
}

// A Frame is the outline of a group, with the centre of its label.
type Frame struct{ Min, Max, Label Point }

// A Route is the course of an edge from outline to outline.
type Route struct {
	// Curve is a start, and then three points for each cubic Bézier segment.
	Curve []Point
	// Label is the centre of the label.
	Label Point
	// Straight says that the curve is a line.
	Straight bool
}

// At returns the point so far along the route, from 0 to 1.
func (r Route) At(share float64) Point {
	points := samples(r.Curve)
	return points[min(int(share*float64(len(points))), len(points)-1)]
}

// ends returns the nodes of e in the order of the flow.
func (e Edge) ends() (upper, lower int) {
	if e.Back {
		return e.To, e.From
	}
	return e.From, e.To
}

// Legible reports whether every label of g is clear of all edges in d.
func (d *Drawing) Legible(g *Graph) bool {
	// Labels come with this much white on either side.
	const padding = 3
	type label struct{ at, size Point }
	var labels []label
	for i, e := range g.Edges {
		if e.Label.X > 0 {
			labels = append(labels, label{d.Routes[i].Label, e.Label})
		}
	}
	for i, group := range g.Groups() {
		labels = append(labels, label{d.Frames[i].Label, group.Label})
	}
	for _, route := range d.Routes {
		for _, p := range samples(route.Curve) {
			for _, l := range labels {
				if math.Abs(p.X-l.at.X) < l.size.X/2-padding && math.Abs(p.Y-l.at.Y) < l.size.Y/2-1 {
					return false
				}
			}
		}
	}
	return true
}

// transform moves every point of d.
func (d *Drawing) transform(f func(Point) Point) {
	for i, c := range d.Centres {
		d.Centres[i] = f(c)
	}
	for i, frame := range d.Frames {
		a, b := f(frame.Min), f(frame.Max)
		d.Frames[i] = Frame{Point{min(a.X, b.X), min(a.Y, b.Y)}, Point{max(a.X, b.X), max(a.Y, b.Y)}, f(frame.Label)}
	}
	for i := range d.Routes {
		r := &d.Routes[i]
		r.Label = f(r.Label)
		for j, p := range r.Curve {
			r.Curve[j] = f(p)
		}
	}
}
