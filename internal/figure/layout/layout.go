// Package layout places the nodes and edges of a graph. Lengths are in points,
// and y grows downwards.
package layout

import "math"

// A Point is a place, or the width and height of something.
type Point struct{ X, Y float64 }

// A Graph is what is to be placed.
type Graph struct {
	Nodes []Node
	Edges []Edge
	// Sideways makes edges run to the right rather than down.
	Sideways bool
}

// A Node is a box or, if it is round, an ellipse.
type Node struct {
	Size  Point
	Round bool
}

// An Edge joins two nodes, given by their indices.
type Edge struct {
	From, To int
	// Label is the size of the label, or zero.
	Label Point
	// Back edges run against the flow. Reversing them must leave no cycles but loops.
	Back bool
}

// A Drawing places a graph between the origin and Size.
type Drawing struct {
	Size    Point
	Centres []Point
	Routes  []Route
}

// A Route is the course of an edge from outline to outline.
type Route struct {
	// Curve is a start, and then three points for each cubic Bézier segment.
	Curve []Point
	// Label is the centre of the label.
	Label Point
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
	for _, route := range d.Routes {
		for _, p := range samples(route.Curve) {
			for i, e := range g.Edges {
				at := d.Routes[i].Label
				if math.Abs(p.X-at.X) < e.Label.X/2-padding && math.Abs(p.Y-at.Y) < e.Label.Y/2-1 {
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
	for i := range d.Routes {
		r := &d.Routes[i]
		r.Label = f(r.Label)
		for j, p := range r.Curve {
			r.Curve[j] = f(p)
		}
	}
}
