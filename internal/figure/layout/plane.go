package layout

import "math"

func (p Point) plus(q Point) Point    { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) minus(q Point) Point   { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) times(k float64) Point { return Point{p.X * k, p.Y * k} }
func (p Point) dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p Point) normal() Point         { return Point{p.Y, -p.X} }
func mix(p, q Point, t float64) Point { return p.plus(q.minus(p).times(t)) }

// unit returns the direction of p, which is to the right for no length.
func (p Point) unit() Point {
	if length := p.length(); length > 1e-9 {
		return p.times(1 / length)
	}
	return Point{1, 0}
}

// extent returns how far a box of size p reaches from its centre, measured along a direction.
func (p Point) extent(direction Point) float64 {
	return (math.Abs(direction.X)*p.X + math.Abs(direction.Y)*p.Y) / 2
}

// radius returns the distance from the centre of a node to its outline in a direction.
func (n Node) radius(direction Point) float64 {
	if n.Round || n.Size == (Point{}) {
		return n.Size.X / 2
	}
	return 0.5 / max(math.Abs(direction.X)/n.Size.X, math.Abs(direction.Y)/n.Size.Y)
}

// connect routes an edge from outline to outline, with its middle so far to the left of the straight line.
func (d *Drawing) connect(g *Graph, e Edge, bend float64) Route {
	from, to := d.Centres[e.From], d.Centres[e.To]
	middle := mix(from, to, 0.5).plus(to.minus(from).unit().normal().times(2 * bend))
	out, in := middle.minus(from).unit(), middle.minus(to).unit()
	from, to = from.plus(out.times(g.Nodes[e.From].radius(out))), to.plus(in.times(g.Nodes[e.To].radius(in)))
	if bend == 0 {
		middle = mix(from, to, 0.5)
	}
	return Route{Curve: []Point{from, mix(from, middle, 2.0/3), mix(to, middle, 2.0/3), to}, Straight: bend == 0}
}

// An area is a box, given by its centre and size.
type area struct{ at, size Point }

func (b area) overlaps(c area) bool {
	return 2*math.Abs(b.at.X-c.at.X) < b.size.X+c.size.X && 2*math.Abs(b.at.Y-c.at.Y) < b.size.Y+c.size.Y
}

// spanned returns the box that has p and q as corners.
func spanned(p, q Point) area {
	x, y := q.X-p.X, q.Y-p.Y
	return area{Point{p.X + x*0.5, p.Y + y*0.5}, Point{math.Abs(x), math.Abs(y)}}
}

// meets reports whether the line from p to q runs through b.
func (b area) meets(p, q Point) bool {
	if !b.overlaps(spanned(p, q)) {
		return false
	}
	normal := q.minus(p).unit().normal()
	return math.Abs(b.at.minus(p).dot(normal)) < b.size.extent(normal)
}

// The costs of a label that covers a faint line, another line, and a node or label.
const faintCost, lineCost, overlapCost = 1, 3, 12

// placeLabels gives each label, in turn, the first of its choices that covers the least. It
// returns what each still covers, and takes time quadratic in the graph.
func (d *Drawing) placeLabels(g *Graph, choices func(edge int) []Point) (costs []int) {
	costs = make([]int, len(g.Edges))
	var taken []area
	for i, n := range g.Nodes {
		if n.Size.X > 0 {
			taken = append(taken, area{d.Centres[i], n.Size})
		}
	}
	// Two lines come close enough to any route.
	corners := make([][3]Point, len(g.Edges))
	for i, r := range d.Routes {
		corners[i] = [3]Point{r.Curve[0], r.At(0.5), r.Curve[len(r.Curve)-1]}
	}
	for i, e := range g.Edges {
		if e.Label.X == 0 {
			continue
		}
		size, least := Point{e.Label.X - 4, e.Label.Y - 1}, math.MaxInt
		for _, at := range choices(i) {
			label, cost := area{at, size}, 0
			for _, other := range taken {
				if label.overlaps(other) {
					cost += overlapCost
				}
			}
			for j, c := range corners {
				if j == i || !label.meets(c[0], c[1]) && !label.meets(c[1], c[2]) {
					continue
				}
				if g.Edges[j].Faint {
					cost += faintCost
				} else {
					cost += lineCost
				}
			}
			if cost < least {
				d.Routes[i].Label, least = at, cost
			}
		}
		costs[i], taken = least, append(taken, area{d.Routes[i].Label, size})
	}
	return costs
}

// crop moves the drawing to the origin, and sets its size.
func (d *Drawing) crop(g *Graph) {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	cover := func(at, size Point) {
		low = Point{min(low.X, at.X-size.X/2), min(low.Y, at.Y-size.Y/2)}
		high = Point{max(high.X, at.X+size.X/2), max(high.Y, at.Y+size.Y/2)}
	}
	for i, n := range g.Nodes {
		cover(d.Centres[i], n.Size)
	}
	for i, e := range g.Edges {
		if cover(d.Routes[i].At(0.5), Point{}); e.Label.X > 0 {
			cover(d.Routes[i].Label, e.Label)
		}
	}
	d.transform(func(p Point) Point { return p.minus(low) })
	d.Size = high.minus(low)
}
