package layout

import "math"

const (
	rowHeight    = 15
	narrowestGap = 34
	// lane is the room beside a lifeline in which arrows go down, clear of labels.
	lane = 20
)

// Chart places a graph whose nodes all have a column and a row. A quarter of a column
// stands for a lane, and the half between two lanes is as wide as its labels need. An
// edge with a label runs level under that, and then slants down in the last lane.
func Chart(g *Graph) *Drawing {
	lefts, d := columns(g), &Drawing{}
	for _, n := range g.Nodes {
		i := min(max(int(math.Floor(n.Place.X)), 0), len(lefts)-2)
		x := (lefts[i] + lefts[i+1]) / 2
		if share := n.Place.X - float64(i); share <= 0.25 {
			x = lefts[i] + 4*lane*share
		} else if share >= 0.75 {
			x = lefts[i+1] - 4*lane*(1-share)
		}
		d.Centres = append(d.Centres, Point{x, n.Place.Y * rowHeight})
	}
	for _, e := range g.Edges {
		route := d.connect(g, e, 0)
		if from, to := d.Centres[e.From], d.Centres[e.To]; from.X == to.X && e.Label.X > 0 {
			// Longer arrows swing out further, so that they stay apart.
			swing := Point{X: min(lane-2, 5+2*(to.Y-from.Y)/rowHeight)}
			route = rounded([]Point{from, from.plus(swing), to.plus(swing), to})
		} else if from.Y != to.Y && from.X != to.X {
			route = d.kneel(g, e)
		}
		d.Routes = append(d.Routes, route)
	}
	d.placeLabels(g, func(i int) (choices []Point) {
		e := g.Edges[i]
		from, to := d.Centres[e.From], d.Centres[e.To]
		if from.X == to.X {
			return []Point{{from.X + lane + e.Label.X/2 - 2, from.Y + 1}}
		}
		above := from.Y - e.Label.Y/2 - 1
		for k := range len(lefts) - 1 {
			if from.X > to.X {
				k = len(lefts) - 2 - k
			}
			middle := (lefts[k] + lefts[k+1]) / 2
			if (middle-from.X)*(middle-to.X) < 0 && lefts[k+1]-lefts[k] > e.Label.X {
				choices = append(choices, Point{middle, above})
			}
		}
		return append(choices, Point{(from.X + to.X) / 2, above})
	})
	d.crop(g)
	return d
}

// kneel routes an edge level as far as the last lane, and then down to its end. After
// a long way down it turns once more, so that it does not merge with the lifeline.
func (d *Drawing) kneel(g *Graph, e Edge) Route {
	from, to := d.Centres[e.From], d.Centres[e.To]
	ahead, column := math.Copysign(1, to.X-from.X), g.Nodes[e.To].Place.X
	points, before := []Point{from}, 0.0
	if column == math.Floor(column) {
		before = lane
	}
	if math.Abs(to.X-from.X) > lane+1 {
		points = append(points, Point{to.X - ahead*before, from.Y})
	}
	if before > 0 && to.Y-from.Y > 2*rowHeight {
		points = append(points, Point{to.X - ahead*lane*0.55, to.Y - 5})
	}
	points = append(points, to)
	last := len(points) - 1
	out, in := points[1].minus(from).unit(), points[last-1].minus(to).unit()
	points[0], points[last] = from.plus(out.times(g.Nodes[e.From].radius(out))), to.plus(in.times(g.Nodes[e.To].radius(in)))
	return rounded(points)
}

// rounded returns the route along straight lines between some points, with round corners.
func rounded(points []Point) Route {
	const rounding = 4
	last := len(points) - 1
	curve := points[:1:1]
	line := func(end Point) {
		curve = append(curve, mix(curve[len(curve)-1], end, 0.2), mix(curve[len(curve)-1], end, 0.4), end)
	}
	for i := 1; i < last; i++ {
		corner := points[i]
		line(corner.plus(points[i-1].minus(corner).unit().times(rounding)))
		curve = append(curve, corner, corner, corner.plus(points[i+1].minus(corner).unit().times(rounding)))
	}
	line(points[last])
	return Route{Curve: curve}
}

// columns returns where each column is, and one more.
func columns(g *Graph) []float64 {
	count := 0
	for _, n := range g.Nodes {
		count = max(count, int(n.Place.X)+1)
	}
	widths, gaps, margins := make([]float64, count+1), make([]float64, count), make([]float64, count)
	for _, n := range g.Nodes {
		if i := int(n.Place.X); float64(i) == n.Place.X {
			widths[i] = max(widths[i], n.Size.X)
		}
	}
	for _, e := range g.Edges {
		if from, to := g.Nodes[e.From].Place, g.Nodes[e.To].Place; e.Label.X > 0 && (from.Y != to.Y || g.Nodes[e.From].Size.X+g.Nodes[e.To].Size.X > 0) {
			last := to.X
			if from.X < to.X {
				last = math.Ceil(to.X) - 1
			}
			margins[int(last)] = 2*lane - 8
		}
	}
	for i := range gaps {
		gaps[i] = max(narrowestGap, (widths[i]+widths[i+1])/2+6)
	}
	// Short arrows come first, since a long one may find room in the gaps that they open.
	for _, long := range []bool{false, true} {
		for _, e := range g.Edges {
			from, to := g.Nodes[e.From].Place.X, g.Nodes[e.To].Place.X
			low, high := max(min(from, to), 0), max(from, to)
			if e.Label.X == 0 || long != (high-low > 1) {
				continue
			}
			roomiest := int(low)
			for i := roomiest; float64(i)+0.5 < high; i++ {
				if gaps[i]-margins[i] > gaps[roomiest]-margins[roomiest] {
					roomiest = i
				}
			}
			gaps[roomiest] = max(gaps[roomiest], e.Label.X+8+margins[roomiest])
		}
	}
	lefts := make([]float64, count+1)
	for i, gap := range gaps {
		lefts[i+1] = lefts[i] + gap
	}
	return lefts
}
