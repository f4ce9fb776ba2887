package layout

import (
	"cmp"
	"math"
	"slices"
)

// framePadding is the room between a frame and what is in it.
const framePadding = 6

// A cluster is a group while it is being placed, after Sander (1996): its
// vertices stay together in each layer, between two borders. Its label is a
// vertex too, above its first rank, so that no edge runs through it.
type cluster struct {
	// top and bottom are its first and last layers.
	top, bottom int
	label       *vertex
	// left and right hold a border vertex for each layer.
	left, right []*vertex
	// nesting counts the frames down to the innermost, this one included.
	nesting int
}

// addClusters gives each node its clusters.
func (l *layering) addClusters() {
	l.clusters = map[*Group]*cluster{}
	for i, v := range l.nodes {
		path := l.Nodes[i].Group.path()
		for depth, group := range path {
			c := l.clusters[group]
			if c == nil {
				c = &cluster{top: v.layer - 1}
				l.clusters[group] = c
			}
			v.within = append(v.within, c)
			c.top, c.bottom, c.nesting = min(c.top, v.layer-1), max(c.bottom, v.layer), max(c.nesting, len(path)-depth)
			c.label = &vertex{
				isNode: true, within: v.within[: depth+1 : depth+1],
				layer: c.top, left: group.Label.X / 2, right: group.Label.X / 2, height: group.Label.Y,
			}
		}
	}
}

// enclosing returns the clusters in which an edge crosses a layer: it leaves
// those of its upper end at their bottom, and enters the others at their top.
func enclosing(upper, lower *vertex, layer int) []*cluster {
	var deepest []*cluster
	for _, within := range [][]*cluster{upper.within, lower.within} {
		if i := slices.IndexFunc(within, func(c *cluster) bool { return layer < c.top || c.bottom < layer }); i >= 0 {
			within = within[:i]
		}
		if len(within) > len(deepest) {
			deepest = within
		}
	}
	return deepest
}

// gather moves the vertices of each cluster together, at their mean position.
// Clusters that the settled neighbouring layer has too keep their order there,
// so that no two frames cross (Forster, 2002).
func gather(layer, settled []*vertex) {
	before := map[*cluster]int{}
	for _, v := range settled {
		for _, c := range v.within {
			before[c] = v.position
		}
	}
	gatherAt(0, layer, before)
	renumber(layer)
}

// A run is one vertex, or those of a cluster.
type run struct {
	cluster  *cluster
	vertices []*vertex
	sum      int
}

func gatherAt(depth int, vertices []*vertex, before map[*cluster]int) {
	var runs []*run
	of := map[*cluster]*run{}
	for _, v := range vertices {
		r := &run{}
		if len(v.within) > depth {
			r.cluster = v.within[depth]
			r = cmp.Or(of[r.cluster], r)
			of[r.cluster] = r
		}
		if r.vertices, r.sum = append(r.vertices, v), r.sum+v.position; len(r.vertices) == 1 {
			runs = append(runs, r)
		}
	}
	slices.SortStableFunc(runs, func(a, b *run) int { return a.sum*len(b.vertices) - b.sum*len(a.vertices) })
	sortAmong(runs, func(r *run) bool { _, ok := before[r.cluster]; return ok },
		func(a, b *run) int { return before[a.cluster] - before[b.cluster] })
	for _, r := range runs {
		if r.cluster != nil {
			gatherAt(depth+1, r.vertices, before)
			if i := slices.Index(r.vertices, r.cluster.label); i > 0 {
				r.vertices = slices.Insert(slices.Delete(r.vertices, i, i+1), 0, r.cluster.label)
			}
		}
		vertices = vertices[copy(vertices, r.vertices):]
	}
}

// addBorders puts two border vertices around each cluster in each layer.
func (l *layering) addBorders() {
	for i, layer := range l.layers {
		var bordered []*vertex
		border := func(side *[]*vertex) {
			v := &vertex{isBorder: true, layer: i}
			if n := len(*side); n > 0 {
				v.above, (*side)[n-1].below = []*vertex{(*side)[n-1]}, []*vertex{v}
			}
			*side, bordered = append(*side, v), append(bordered, v)
		}
		var open []*cluster
		enter := func(within []*cluster) {
			for n := len(open); n > 0 && (n > len(within) || open[n-1] != within[n-1]); n-- {
				border(&open[n-1].right)
				open = open[:n-1]
			}
			for _, c := range within[len(open):] {
				border(&c.left)
			}
			open = within
		}
		for _, v := range layer {
			enter(v.within)
			bordered = append(bordered, v)
		}
		enter(nil)
		l.layers[i] = bordered
		renumber(bordered)
	}
}

// squareFrames makes each border straight. Pushing vertices to the right achieves
// that, and so does pushing them to the left, and so does the mean of the two.
func (l *layering) squareFrames() {
	all := slices.Concat(l.layers...)
	start, mean := make([]float64, len(all)), make([]float64, len(all))
	for i, v := range all {
		start[i] = v.x
	}
	for _, direction := range []float64{1, -1} {
		for moved := true; moved; {
			moved = l.push(direction)
		}
		for i, v := range all {
			mean[i], v.x = mean[i]+v.x/2, start[i]
		}
	}
	for i, v := range all {
		v.x = mean[i]
	}
}

// push makes room in each layer, aligns each border with its foremost vertex,
// and reports whether a border had to move.
func (l *layering) push(direction float64) (moved bool) {
	for _, layer := range l.layers {
		for i := 1; i < len(layer); i++ {
			if direction > 0 {
				layer[i].x = max(layer[i].x, layer[i-1].x+separation(layer[i-1], layer[i]))
			} else {
				a, b := layer[len(layer)-1-i], layer[len(layer)-i]
				a.x = min(a.x, b.x-separation(a, b))
			}
		}
	}
	for _, c := range l.clusters {
		for _, border := range [][]*vertex{c.left, c.right} {
			x := slices.MaxFunc(border, func(a, b *vertex) int { return cmp.Compare(direction*a.x, direction*b.x) }).x
			for _, v := range border {
				moved, v.x = moved || v.x != x, x
			}
		}
	}
	return moved
}

// tightenFrames draws each frame in around its contents, and moves its label
// into the corner.
func (l *layering) tightenFrames() {
	for _, group := range slices.Backward(l.Groups()) {
		c := l.clusters[group]
		left, right := math.Inf(1), math.Inf(-1)
		// The label comes first, so it can always move left with the border.
		_, c.label.x = l.room(c.label)
		for i := range c.left {
			_, high := l.room(c.left[i])
			left = min(left, high)
		}
		left = max(left, c.left[0].x)
		c.label.x = left + separation(c.left[0], c.label)
		for i := range c.right {
			low, _ := l.room(c.right[i])
			right = max(right, low)
		}
		for i := range c.left {
			c.left[i].x, c.right[i].x = left, right
		}
	}
}

// margins returns the room that frames take above and below each layer.
func (l *layering) margins() (above, below []float64) {
	above, below = make([]float64, len(l.layers)), make([]float64, len(l.layers))
	for _, c := range l.clusters {
		above[c.top], below[c.bottom] = max(above[c.top], c.margin()), max(below[c.bottom], c.margin())
	}
	return above, below
}

func (c *cluster) margin() float64 { return float64(c.nesting * framePadding) }

func (c *cluster) frame(bands []band) Frame {
	return Frame{
		Min:   Point{c.left[0].x, bands[c.top].top - c.margin() + framePadding/2},
		Max:   Point{c.right[0].x, bands[c.bottom].bottom + c.margin()},
		Label: Point{c.label.x, bands[c.top].middle()},
	}
}
