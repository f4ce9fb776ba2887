package layout

import (
	"math"
	"slices"
)

const (
	// columnWidth is about that of a two-column paper, less the labels at its edges.
	columnWidth = 150
	// shortestArrow leaves room for two arrowheads, and clearance lies around each node.
	shortestArrow = 22
	clearance     = 5
	// bendBy parts two edges between the same nodes.
	bendBy = 7
	// patience is for how many rounds a node may stay right on an edge, before the picture counts as too small.
	patience = 32
)

// Mesh places a graph that has no direction of flow, with straight edges. Nodes go
// where their places say or, if none has any, where distances in the picture best match
// those in the graph. The picture is then enlarged, and its nodes nudged, until nothing overlaps.
func Mesh(g *Graph) *Drawing {
	ideal := onMap(g)
	isMap := ideal != nil
	if !isMap {
		ideal = byStress(g)
	}
	d := &Drawing{Centres: make([]Point, len(ideal))}
	rounds := min(200, 4_000_000/(len(g.Nodes)*(len(g.Nodes)+len(g.Edges)))+5)
	extra := make([]float64, len(g.Edges))
	// A large picture is enlarged in larger steps, since each try costs more and a little spare room shows less.
	for scale := 1.0; scale < 12; scale *= min(1.25, max(1.08, 1+float64(len(g.Nodes))/250)) {
		for i, p := range ideal {
			d.Centres[i] = p.times(scale)
		}
		if d.untangle(g, extra, rounds) && d.keepsTo(ideal, scale) && (isMap || scale > 2 || slices.Max(append(d.route(g), 0)) < lineCost) {
			break
		}
	}
	// Edges whose labels find no room are made longer.
	for costs, tries := d.route(g), 0; tries < 6 && slices.Max(append(costs, 0)) >= overlapCost; costs, tries = d.route(g), tries+1 {
		for i, cost := range costs {
			extra[i] += 4 * float64(cost/overlapCost)
		}
		d.untangle(g, extra, rounds)
	}
	d.crop(g)
	return d
}

// route draws the edges and places their labels, as [Drawing.placeLabels] does.
func (d *Drawing) route(g *Graph) (costs []int) {
	d.Routes = nil
	joined := map[[2]int]bool{}
	for _, e := range g.Edges {
		joined[[2]int{e.From, e.To}] = true
	}
	for _, e := range g.Edges {
		bend := 0.0
		if joined[[2]int{e.To, e.From}] {
			bend = bendBy
		}
		d.Routes = append(d.Routes, d.connect(g, e, bend))
	}
	// A label is best on the outer side of its edge.
	centre := centroid(d.Centres)
	return d.placeLabels(g, func(i int) (choices []Point) {
		e := g.Edges[i]
		normal := d.Centres[e.To].minus(d.Centres[e.From]).unit().normal()
		if !d.Routes[i].Straight {
			normal = d.Routes[i].At(0.5).minus(mix(d.Centres[e.From], d.Centres[e.To], 0.5)).unit()
		} else if normal.dot(d.Centres[e.From].minus(centre)) < 0 {
			normal = normal.times(-1)
		}
		aside := normal.times(Point{e.Label.X - 4, e.Label.Y - 2}.extent(normal) + 1.5)
		for _, t := range []float64{0.5, 0.35, 0.65} {
			choices = append(choices, d.Routes[i].At(t).plus(aside), d.Routes[i].At(t).minus(aside))
		}
		return choices
	})
}

// onMap scales the places of the nodes to a column, and puts nodes that have none amid
// their neighbours. It returns nil if the places do not span anything.
func onMap(g *Graph) []Point {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, n := range g.Nodes {
		if p := n.Place; p != nil {
			low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
		}
	}
	span := high.minus(low)
	scale := columnWidth / max(span.X, span.Y/1.3)
	if !(scale > 0) || math.IsInf(scale, 0) {
		return nil
	}
	// Labels are wide and low, so a flat map is stretched.
	stretch := max(1, min(2.4, 0.9*span.X/span.Y))
	at, neighbours := make([]Point, len(g.Nodes)), g.neighbours()
	for i, n := range g.Nodes {
		if n.Place != nil {
			at[i] = Point{(n.Place.X - low.X) * scale, (high.Y - n.Place.Y) * scale * stretch}
		}
	}
	for range 50 {
		for i, n := range g.Nodes {
			if n.Place == nil {
				at[i] = spiral(i).unit().times(4)
				for _, j := range neighbours[i] {
					at[i] = at[i].plus(at[j].times(1 / float64(len(neighbours[i]))))
				}
			}
		}
	}
	return at
}

func (g *Graph) neighbours() [][]int {
	neighbours := make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		neighbours[e.From], neighbours[e.To] = append(neighbours[e.From], e.To), append(neighbours[e.To], e.From)
	}
	return neighbours
}

// spiral returns points that are spread evenly, in place of random ones.
func spiral(i int) Point {
	const goldenAngle = 2.399963
	sin, cos := math.Sincos(goldenAngle * float64(i))
	return Point{cos, sin}.times(math.Sqrt(float64(i) + 0.5))
}

// untangle pushes nodes off each other and off edges, with so much extra
// length for each edge, and reports whether all are clear.
func (d *Drawing) untangle(g *Graph, extra []float64, rounds int) bool {
	at := d.Centres
	part := func(i, j int, direction Point, by float64) {
		push := direction.times(by/2 + 0.05)
		at[i], at[j] = at[i].minus(push), at[j].plus(push)
	}
	// Nearly all the time goes into the pairs that are far apart, so these are kept compact and told quickly.
	sizes, ends := make([]Point, len(g.Nodes)), make([][2]int, len(g.Edges))
	for i, n := range g.Nodes {
		sizes[i] = n.Size
	}
	for i, e := range g.Edges {
		ends[i] = [2]int{e.From, e.To}
	}
	for stuck := 0; rounds > 0 && stuck < patience; rounds-- {
		worst := 0.0
		for i, e := range g.Edges {
			along := at[e.To].minus(at[e.From])
			u := along.unit()
			visible := max(shortestArrow, 2*e.Label.extent(u)+4) + extra[i]
			if lack := g.Nodes[e.From].radius(u) + g.Nodes[e.To].radius(u) + visible - along.length(); lack > 0 {
				worst = max(worst, lack)
				part(e.From, e.To, u, lack)
			}
		}
		for i, own := range sizes {
			padded := own.plus(Point{2 * clearance, 2 * clearance})
			for j, size := range sizes[:i] {
				if (area{at[i], padded}).overlaps(area{at[j], size}) {
					u := at[i].minus(at[j]).plus(spiral(i).times(1e-3)).unit()
					lack := Node{Size: padded.plus(size)}.radius(u) - at[i].minus(at[j]).length()
					worst = max(worst, lack)
					part(j, i, u, lack)
				}
			}
			low, high := at[i].minus(padded), at[i].plus(padded)
			for _, e := range ends {
				p, q := at[e[0]], at[e[1]]
				if p.X < low.X && q.X < low.X || p.X > high.X && q.X > high.X || p.Y < low.Y && q.Y < low.Y || p.Y > high.Y && q.Y > high.Y {
					continue
				}
				if e[0] != i && e[1] != i && (area{at[i], padded}).meets(p, q) {
					normal := q.minus(p).unit().normal()
					if at[i].minus(p).dot(normal) < 0 {
						normal = normal.times(-1)
					}
					lack := min(padded.extent(normal)-at[i].minus(p).dot(normal), 2*clearance)
					worst = max(worst, lack)
					part(e[0], i, normal, lack/2)
					part(e[1], i, normal, lack/2)
					low, high = at[i].minus(padded), at[i].plus(padded)
				}
			}
		}
		if worst < 1 {
			return true
		} else if stuck++; worst != 2*clearance {
			stuck = 0
		}
	}
	return false
}

// keepsTo reports whether no node has strayed far from its scaled place.
func (d *Drawing) keepsTo(ideal []Point, scale float64) bool {
	var size, strayed float64
	for i, p := range ideal {
		size, strayed = max(size, p.minus(ideal[0]).length()*scale), max(strayed, d.Centres[i].minus(p.times(scale)).length())
	}
	return strayed <= max(30, size/6)
}

// manyNodes is the size past which time matters more than the last touches to a symmetric picture.
const manyNodes = 24

// edgeLength is the distance between neighbours before a picture is enlarged.
const edgeLength = 42

// byStress places nodes by stress majorisation (Gansner, Koren and North, "Graph drawing
// by stress majorization", GD 2004), from several starts if the graph is small. A round
// takes time quadratic in the nodes. The longer side of the result runs down, or sideways.
func byStress(g *Graph) (best []Point) {
	distance, n, least := g.distances(), len(g.Nodes), math.Inf(1)
	for start := range min(n, 8, 1+20_000/(n*n)) {
		// The distances from two pairs of far nodes make a fair start.
		farthest := func(score func(i int) float64) (far int) {
			for i := range n {
				if score(i) > score(far) {
					far = i
				}
			}
			return far
		}
		a := farthest(func(i int) float64 { return distance[start*n/min(n, 8)][i] })
		b := farthest(func(i int) float64 { return distance[a][i] })
		c := farthest(func(i int) float64 { return min(distance[a][i], distance[b][i]) })
		e := farthest(func(i int) float64 { return distance[c][i] })
		at := make([]Point, n)
		for i := range at {
			at[i] = Point{distance[a][i] - distance[b][i], distance[c][i] - distance[e][i]}.times(0.5).plus(spiral(i * (start + 1)).unit().times(0.1 + 0.3*float64(start)))
		}
		// Rounding keeps the choice between mirror images from resting on the last digits.
		if cost := math.Round(100*majorise(at, distance)) + 50*float64(g.crossings(at)); cost < least {
			best, least = at, cost
		}
	}
	entered := make([]bool, n)
	for _, e := range g.Edges {
		entered[e.To] = true
	}
	align(best, max(0, slices.Index(entered, false)), g.Sideways)
	return best
}

// distances returns those between all nodes, along edges in either direction. Nodes with no path are just beyond the others.
func (g *Graph) distances() [][]float64 {
	neighbours, distance, longest := g.neighbours(), make([][]float64, len(g.Nodes)), 0.0
	for from := range distance {
		distance[from] = slices.Repeat([]float64{-1}, len(g.Nodes))
		distance[from][from] = 0
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if distance[from][next] < 0 {
					distance[from][next], queue = distance[from][queue[0]]+1, append(queue, next)
					longest = max(longest, distance[from][next])
				}
			}
		}
	}
	for _, row := range distance {
		for i := range row {
			if row[i] < 0 {
				row[i] = longest/2 + 1
			}
		}
	}
	return distance
}

// majorise moves each node to where its stress is least, until that gains next to nothing, and returns the stress.
func majorise(at []Point, distance [][]float64) (stress float64) {
	for range min(200, 10+20_000_000/(len(at)*len(at))) {
		before := stress
		stress = 0
		for i := range at {
			sum, weights := Point{}, 0.0
			for j, d := range distance[i] {
				if away := at[i].minus(at[j]); j != i {
					weight, off := 1/(d*d), away.length()-d
					sum, weights, stress = sum.plus(at[j].plus(away.unit().times(d)).times(weight)), weights+weight, stress+weight*off*off
				}
			}
			if weights > 0 {
				at[i] = sum.times(1 / weights)
			}
		}
		if len(at) > manyNodes && math.Abs(before-stress) < 1e-3*stress {
			break
		}
	}
	return stress
}

func (g *Graph) crossings(at []Point) (count int) {
	parts := func(e, f Edge) bool {
		normal := at[e.To].minus(at[e.From]).normal()
		return at[f.From].minus(at[e.From]).dot(normal)*at[f.To].minus(at[e.From]).dot(normal) < -1e-9
	}
	for i, e := range g.Edges {
		for _, f := range g.Edges[:i] {
			if parts(e, f) && parts(f, e) {
				count++
			}
		}
	}
	return count
}

func centroid(at []Point) (centre Point) {
	for _, p := range at {
		centre = centre.plus(p.times(1 / float64(len(at))))
	}
	return centre
}

// align scales points to lengths, and turns them so that their principal axis runs down or
// sideways, from a source on. A round figure gets its first node on top.
func align(at []Point, source int, sideways bool) {
	centre := centroid(at)
	var xx, xy, yy float64
	for _, p := range at {
		p = p.minus(centre)
		xx, xy, yy = xx+p.X*p.X, xy+p.X*p.Y, yy+p.Y*p.Y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	down := Point{cos, sin}
	if first := centre.minus(at[0]); math.Hypot(2*xy, xx-yy) < 0.05*(xx+yy) && first.length() > 0.1 {
		down = first.unit()
	} else if down.dot(centre.minus(at[source])) < 0 {
		down = down.times(-1)
	}
	right := down.normal()
	if i := slices.IndexFunc(at, func(p Point) bool { return math.Abs(p.minus(centre).dot(right)) > 0.1 }); i >= 0 && at[i].minus(centre).dot(right) > 0 {
		right = right.times(-1)
	}
	if sideways {
		down, right = right, down
	}
	for i, p := range at {
		at[i] = Point{p.minus(centre).dot(right) * 1.2, p.minus(centre).dot(down)}.times(edgeLength)
	}
}
