package layout

import (
	"cmp"
	"math"
	"slices"
)

// A band is the height that a layer takes. Edges cross it straight down, and
// bend only in the gaps between bands, so they meet no node or label.
type band struct{ top, bottom float64 }

func (b band) middle() float64 { return (b.top + b.bottom) / 2 }

func (l *layering) bands() []band {
	bands := make([]band, len(l.layers))
	above, below := l.margins()
	y := 0.0
	for i, layer := range l.layers {
		var height, slant float64
		for _, v := range layer {
			height = max(height, v.height)
			for _, n := range v.below {
				slant = max(slant, math.Abs(v.x-n.x))
			}
		}
		y += above[i]
		bands[i] = band{y, y + height}
		// Edges that go far sideways need more room to bend in.
		y += height + below[i] + min(8+math.Round(slant/5), 36)
	}
	return bands
}

func (l *layering) draw() *Drawing {
	bands := l.bands()
	d := &Drawing{Routes: make([]Route, len(l.Edges))}
	for _, v := range l.nodes {
		d.Centres = append(d.Centres, Point{v.x, bands[v.layer].middle()})
	}
	// With no labels in a layer, edges may cross it at a slant.
	courses := make([][]*vertex, len(l.chains))
	for i, chain := range l.chains {
		courses[i] = slices.DeleteFunc(slices.Clone(chain), func(v *vertex) bool {
			return !v.isNode && bands[v.layer].top == bands[v.layer].bottom
		})
	}
	exits, entries := l.ports(d, courses, 1), l.ports(d, courses, -1)
	reach := make([]float64, len(l.Nodes))
	for i, e := range l.Edges {
		if e.From == e.To {
			d.Routes[i] = loop(d.Centres[e.From], l.Nodes[e.From], reach[e.From], l.nodes[e.From].height, e.Label)
			reach[e.From] += loopReach + e.Label.X
			continue
		}
		holder := l.labelHolder(i)
		d.Routes[i] = Route{
			Curve: l.curve(exits[i], courses[i], entries[i], bands),
			Label: Point{holder.x + e.Label.X/2, bands[holder.layer].middle()},
		}
		if e.Back {
			slices.Reverse(d.Routes[i].Curve)
		}
	}
	bottom := bands[len(bands)-1].bottom
	for _, group := range l.Groups() {
		frame := l.clusters[group].frame(bands)
		d.Frames, bottom = append(d.Frames, frame), max(bottom, frame.Max.Y)
	}
	left, right := math.Inf(1), math.Inf(-1)
	for _, v := range slices.Concat(l.layers...) {
		left, right = min(left, v.x-v.left), max(right, v.x+v.right)
	}
	d.transform(func(p Point) Point { return Point{p.X - left, p.Y} })
	d.Size = Point{right - left, bottom}
	return d
}

// ports returns where each edge meets the bottom of its upper node (side 1) or
// the top of its lower node (side -1), apart from the node's other edges.
func (l *layering) ports(d *Drawing, courses [][]*vertex, side float64) []Point {
	edges := make([][]int, len(l.Nodes))
	towards := make([]float64, len(l.Edges))
	for i, chain := range courses {
		if chain == nil {
			continue
		}
		node, lower := l.Edges[i].ends()
		towards[i] = chain[1].x
		if side < 0 {
			node, towards[i] = lower, chain[len(chain)-2].x
		}
		edges[node] = append(edges[node], i)
	}
	ports := make([]Point, len(l.Edges))
	for node, own := range edges {
		slices.SortStableFunc(own, func(a, b int) int { return cmp.Compare(towards[a], towards[b]) })
		n, centre := l.Nodes[node], d.Centres[node]
		limit := max(n.Size.X/2-max(n.Corner, 3), 0)
		if n.Round {
			limit = quantise(n.Size.X * 7 / 16)
		}
		gap := quantise(min(6, 2*limit/float64(max(len(own)-1, 1))))
		wishes := make([]wish, len(own))
		for j, edge := range own {
			// Leave room on either side for the other ports.
			low, high := float64(j)*gap-limit, limit-float64(len(own)-1-j)*gap
			dx := towards[edge] - centre.X
			if n.Round {
				dx = quantise(limit * dx / (math.Abs(dx) + limit + 12))
			} else {
				dx = quantise(dx * 3 / 4)
			}
			wishes[j] = wish{at: min(max(dx, low), high), weight: 1, gap: gap}
		}
		for j, dx := range spread(wishes) {
			ports[own[j]] = Point{centre.X + dx, centre.Y + side*outline(n, dx)}
		}
	}
	return ports
}

// outline returns half the height of a node at dx from its centre.
func outline(n Node, dx float64) float64 {
	if !n.Round {
		return n.Size.Y / 2
	}
	across := quantise(2 * dx / n.Size.X)
	return quantise(n.Size.Y / 2 * math.Sqrt(max(1-across*across, 0)))
}

// A pen builds a curve downwards.
type pen []Point

func (p pen) at() Point { return p[len(p)-1] }

func between(a, b Point) Point { return Point{(a.X + b.X) / 2, (a.Y + b.Y) / 2} }

// down goes straight to y, and lengthens the last segment if that was straight too.
func (p pen) down(y float64) pen {
	from := p.at()
	if from.Y >= y {
		return p
	}
	if n := len(p); n > 3 && p[n-4].X == from.X {
		p = p[:n-3]
		from = p.at()
	}
	middle := between(from, Point{from.X, y})
	return append(p, middle, middle, Point{from.X, y})
}

// bend goes to a point. It is upright at either end, unless that is at a node.
func (p pen) bend(to Point, fromNode, toNode bool) pen {
	from := p.at()
	if from.X == to.X {
		return p.down(to.Y)
	}
	y := (from.Y + to.Y) / 2
	first, second := Point{from.X, y}, Point{to.X, y}
	if fromNode {
		first = between(from, second)
	} else if toNode {
		second = between(first, to)
	}
	return append(p, first, second, to)
}

// curve routes an edge along its chain. At either end it bends at once if it
// can, and goes straight through the rest of the band if a node is in the way.
func (l *layering) curve(exit Point, chain []*vertex, entry Point, bands []band) []Point {
	first, last := chain[0], chain[len(chain)-1]
	if len(chain) == 2 {
		return l.direct(exit, first, last, entry, bands)
	}
	next := Point{chain[1].x, bands[chain[1].layer].top}
	p := pen{exit}.bend(next, true, false)
	if l.blocked(p, first, bands[first.layer]) {
		p = pen{exit}.down(bands[first.layer].bottom).bend(next, false, false)
	}
	for _, v := range chain[1 : len(chain)-1] {
		p = p.bend(Point{v.x, bands[v.layer].top}, false, false).down(bands[v.layer].bottom)
	}
	if l.blocked(pen{p.at()}.bend(entry, false, true), last, bands[last.layer]) {
		return p.bend(Point{entry.X, bands[last.layer].top}, false, false).down(entry.Y)
	}
	return p.bend(entry, false, true)
}

// direct joins nodes of adjacent ranks, by a straight line if nothing is in the way.
func (l *layering) direct(exit Point, first, last *vertex, entry Point, bands []band) []Point {
	middle := between(exit, entry)
	line, upper, lower := pen{exit, middle, middle, entry}, bands[first.layer], bands[last.layer]
	if !l.blocked(line, first, upper) && !l.blocked(line, last, lower) {
		return line
	}
	return pen{exit}.down(upper.bottom).bend(Point{entry.X, lower.top}, false, false).down(entry.Y)
}

// blocked reports whether a segment from or to v meets a loop of v, or another
// node of its band.
func (l *layering) blocked(segment pen, v *vertex, b band) bool {
	for _, p := range samples(segment) {
		for _, other := range l.layers[v.layer] {
			left := other.x - other.left
			if other == v {
				left = v.x + v.left
			}
			if other.isNode && left < p.X && p.X < other.x+other.right && math.Abs(p.Y-b.middle()) < other.height/2 {
				return true
			}
		}
	}
	return false
}

// samples returns points along a curve.
func samples(curve []Point) []Point {
	const steps = 32
	var all []Point
	for ; len(curve) > 3; curve = curve[3:] {
		for step := range steps {
			s := float64(step) / steps
			var p Point
			for i, weight := range [...]float64{(1 - s) * (1 - s) * (1 - s), 3 * s * (1 - s) * (1 - s), 3 * s * s * (1 - s), s * s * s} {
				p = Point{p.X + weight*curve[i].X, p.Y + weight*curve[i].Y}
			}
			all = append(all, p)
		}
	}
	return all
}

// loop routes an edge from a node to itself on its right, beyond earlier loops.
func loop(centre Point, n Node, earlier, height float64, label Point) Route {
	side, rise := centre.X+n.Size.X/2, n.Size.Y/4
	start := side
	if n.Round {
		start -= n.Size.X / 16
	}
	far, swing := side+earlier+loopReach-2, rise+4
	if earlier > 0 {
		swing = height * 5 / 8
	}
	return Route{
		Curve: []Point{
			{start, centre.Y - rise}, {start + 8, centre.Y - swing}, {far, centre.Y - swing}, {far, centre.Y},
			{far, centre.Y + swing}, {start + 8, centre.Y + swing}, {start, centre.Y + rise},
		},
		Label: Point{far + 1 + label.X/2, centre.Y},
	}
}
