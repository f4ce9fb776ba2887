package layout

import "math"

const (
	rowHeight    = 15
	narrowestGap = 34
	// selfReach is how far an arrow from a lifeline to itself swings out.
	selfReach = 11
)

// Chart places a graph whose nodes all have a column and a row, which need not be
// whole. It makes the gap between two columns wide enough for the labels in it.
func Chart(g *Graph) *Drawing {
	lefts := columns(g)
	x := func(column float64) float64 {
		i := min(max(int(math.Floor(column)), 0), len(lefts)-2)
		return lefts[i] + (column-float64(i))*(lefts[i+1]-lefts[i])
	}
	d := &Drawing{}
	for _, n := range g.Nodes {
		d.Centres = append(d.Centres, Point{x(n.Place.X), n.Place.Y * rowHeight})
	}
	for _, e := range g.Edges {
		route := d.connect(g, e, 0)
		if from, to := d.Centres[e.From], d.Centres[e.To]; from.X == to.X && !e.Faint {
			swing := Point{X: selfReach * 4 / 3}
			route = Route{Curve: []Point{from, from.plus(swing), to.plus(swing), to}}
		}
		d.Routes = append(d.Routes, route)
	}
	d.placeLabels(g, func(i int) (choices []Point) {
		e := g.Edges[i]
		from, to := d.Centres[e.From], d.Centres[e.To]
		if from.X == to.X {
			for _, t := range []float64{0.5, 0.3, 0.7, 0.15, 0.85} {
				choices = append(choices, d.Routes[i].At(t).plus(Point{X: e.Label.X / 2}))
			}
			return choices
		}
		// A label is best in the middle of a gap: above a level arrow, and on a slanted one.
		var shares []float64
		for k := range len(lefts) - 1 {
			if from.X > to.X {
				k = len(lefts) - 2 - k
			}
			if low, high := max(lefts[k], min(from.X, to.X)), min(lefts[k+1], max(from.X, to.X)); high-low > e.Label.X-8 {
				shares = append(shares, ((low+high)/2-from.X)/(to.X-from.X))
			}
		}
		for _, t := range append(shares, 0.5, 0.35, 0.65, 0.2, 0.8) {
			at := mix(from, to, t)
			if slope := math.Abs((to.Y - from.Y) / (to.X - from.X)); slope*e.Label.X < e.Label.Y {
				at.Y -= e.Label.Y/2 + 1 + slope*e.Label.X/2
			}
			choices = append(choices, at)
		}
		return choices
	})
	d.crop(g)
	return d
}

// columns returns where each column is, and one more.
func columns(g *Graph) []float64 {
	count := 0
	for _, n := range g.Nodes {
		count = max(count, int(n.Place.X)+1)
	}
	widths, gaps := make([]float64, count+1), make([]float64, count)
	for _, n := range g.Nodes {
		if i := int(n.Place.X); float64(i) == n.Place.X {
			widths[i] = max(widths[i], n.Size.X)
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
			widest := int(low)
			for i := widest; float64(i) < high; i++ {
				if gaps[i] > gaps[widest] {
					widest = i
				}
			}
			need := e.Label.X + 8
			if from == to {
				need += selfReach - 6
			} else if !long {
				need = max(need, (e.Label.X+2)/max(high-low, 0.7))
			}
			gaps[widest] = max(gaps[widest], need)
		}
	}
	lefts := make([]float64, count+1)
	for i, gap := range gaps {
		lefts[i+1] = lefts[i] + gap
	}
	return lefts
}
