package layout

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// Spacing, in points.
const (
	nodeGap   = 12
	lineGap   = 7
	loopReach = 18
)

// Layered places a graph with no outside help, by the method of Sugiyama,
// Tagawa and Toda (1981): layers, then an order within each, then coordinates.
// Nodes take the even layers, and labels the odd ones. A fixed number of sweeps
// each cost O(n log n), where n counts the nodes and the layers that edges cross.
func Layered(g *Graph) *Drawing {
	if g.Sideways {
		return sideways(g)
	}
	l := newLayering(g)
	l.order()
	l.place()
	return l.draw()
}

func sideways(g *Graph) *Drawing {
	flip := func(p Point) Point { return Point{p.Y, p.X} }
	upright := &Graph{Nodes: slices.Clone(g.Nodes), Edges: slices.Clone(g.Edges)}
	for i, n := range g.Nodes {
		upright.Nodes[i].Size = flip(n.Size)
	}
	for i, e := range g.Edges {
		upright.Edges[i].Label = flip(e.Label)
	}
	d := Layered(upright)
	d.transform(flip)
	d.Size = flip(d.Size)
	return d
}

// A vertex is a node, or the place where an edge crosses a layer.
type vertex struct {
	isNode bool
	// left and right are the room that it takes on either side of x.
	x, left, right, height float64
	layer, position        int
	above, below           []*vertex
}

type layering struct {
	*Graph
	layers [][]*vertex
	nodes  []*vertex
	// chains holds the vertices of each edge from the top, and none for a loop.
	chains [][]*vertex
}

func newLayering(g *Graph) *layering {
	l := &layering{Graph: g, chains: make([][]*vertex, len(g.Edges))}
	for i, rank := range Ranks(g) {
		size := g.Nodes[i].Size
		l.nodes = append(l.nodes, &vertex{isNode: true, layer: 2 * rank, left: size.X / 2, right: size.X / 2, height: size.Y})
	}
	for i, e := range g.Edges {
		upper, lower := e.ends()
		top, bottom := l.nodes[upper], l.nodes[lower]
		if top == bottom {
			if top.right > top.left {
				// This loop goes around the one before.
				top.height += 2 * lineGap
			}
			top.right += loopReach + e.Label.X
			top.height = max(top.height, e.Label.Y)
			continue
		}
		chain := []*vertex{top}
		for layer := top.layer + 1; layer < bottom.layer; layer++ {
			chain = append(chain, &vertex{layer: layer})
		}
		chain = append(chain, bottom)
		for j := 1; j < len(chain); j++ {
			chain[j-1].below = append(chain[j-1].below, chain[j])
			chain[j].above = append(chain[j].above, chain[j-1])
		}
		l.chains[i] = chain
		holder := l.labelHolder(i)
		holder.right, holder.height = e.Label.X, e.Label.Y
	}
	// A depth-first order draws trees without crossings.
	seen := map[*vertex]bool{}
	for _, v := range l.nodes {
		if len(v.above) == 0 {
			l.enter(v, seen)
		}
	}
	return l
}

// labelHolder returns the vertex beside which an edge's label stands. It is
// next to the source, so that the reader finds it without following the edge.
func (l *layering) labelHolder(edge int) *vertex {
	chain := l.chains[edge]
	if l.Edges[edge].Back {
		return chain[len(chain)-2]
	}
	return chain[1]
}

func (l *layering) enter(v *vertex, seen map[*vertex]bool) {
	if seen[v] {
		return
	}
	seen[v] = true
	for len(l.layers) <= v.layer {
		l.layers = append(l.layers, nil)
	}
	v.position = len(l.layers[v.layer])
	l.layers[v.layer] = append(l.layers[v.layer], v)
	for _, next := range v.below {
		l.enter(next, seen)
	}
}

// Ranks puts each node below its longest path from a source, and then lowers
// each source to just above its highest successor.
func Ranks(g *Graph) []int {
	below := make([][]int, len(g.Nodes))
	waiting := make([]int, len(g.Nodes))
	for _, e := range g.Edges {
		if upper, lower := e.ends(); upper != lower {
			below[upper] = append(below[upper], lower)
			waiting[lower]++
		}
	}
	var queue []int
	for node, n := range waiting {
		if n == 0 {
			queue = append(queue, node)
		}
	}
	sources := len(queue)
	rank := make([]int, len(g.Nodes))
	for i := 0; i < len(queue); i++ {
		for _, next := range below[queue[i]] {
			rank[next] = max(rank[next], rank[queue[i]]+1)
			if waiting[next]--; waiting[next] == 0 {
				queue = append(queue, next)
			}
		}
	}
	for _, node := range queue[:sources] {
		if len(below[node]) > 0 {
			rank[node] = rank[slices.MinFunc(below[node], func(a, b int) int { return rank[a] - rank[b] })] - 1
		}
	}
	return rank
}

// effort is about how many vertices order sorts in all, unless one try takes more.
const effort = 100_000

// order sweeps down and up, sorting each layer by the mean position of its
// neighbours, and keeps the order with the fewest crossings. A small graph gets
// further tries, from orders that are shuffled in the same way on every run.
func (l *layering) order() {
	const sweeps, mostTries = 12, 60
	above := func(v *vertex) []*vertex { return v.above }
	below := func(v *vertex) []*vertex { return v.below }
	tries := min(1+effort/(sweeps*len(slices.Concat(l.layers...))), mostTries)
	random := rand.NewPCG(1, 1)
	best, fewest := l.snapshot(), l.crossings()
	for step := 0; step < tries*sweeps && fewest > 0; step++ {
		for i, layer := range l.layers {
			switch {
			case step > 0 && step%sweeps == 0:
				shuffle(layer, random)
			case step%2 == 0:
				sortLayer(layer, above, step%4 > 1)
			default:
				sortLayer(l.layers[len(l.layers)-1-i], below, step%4 > 1)
			}
		}
		if n := l.crossings(); n < fewest {
			best, fewest = l.snapshot(), n
		}
	}
	l.layers = best
	for _, layer := range l.layers {
		renumber(layer)
	}
	l.face()
}

// face mirrors the order if that has more nodes read from left to right.
func (l *layering) face() {
	previous := make([]*vertex, len(l.layers))
	balance := 0
	for _, v := range l.nodes {
		if p := previous[v.layer]; p != nil {
			balance += cmp.Compare(v.position, p.position)
		}
		previous[v.layer] = v
	}
	if balance < 0 {
		for _, layer := range l.layers {
			slices.Reverse(layer)
			renumber(layer)
		}
	}
}

func shuffle(layer []*vertex, random *rand.PCG) {
	for i := range layer {
		j := random.Uint64() % uint64(i+1)
		layer[i], layer[j] = layer[j], layer[i]
	}
	renumber(layer)
}

// sortLayer leaves vertices with no neighbours where they are. Swapping ties
// on some sweeps gets it out of local minima.
func sortLayer(layer []*vertex, neighbours func(*vertex) []*vertex, swapTies bool) {
	mean := map[*vertex]float64{}
	var moving []*vertex
	for _, v := range layer {
		sum := 0
		for _, n := range neighbours(v) {
			sum += n.position
		}
		if n := len(neighbours(v)); n > 0 {
			mean[v] = float64(sum) / float64(n)
			moving = append(moving, v)
		}
	}
	if swapTies {
		slices.Reverse(moving)
	}
	slices.SortStableFunc(moving, func(a, b *vertex) int { return cmp.Compare(mean[a], mean[b]) })
	for i, v := range layer {
		if len(neighbours(v)) > 0 {
			layer[i], moving = moving[0], moving[1:]
		}
	}
	renumber(layer)
}

func renumber(layer []*vertex) {
	for i, v := range layer {
		v.position = i
	}
}

func (l *layering) snapshot() [][]*vertex {
	layers := make([][]*vertex, len(l.layers))
	for i, layer := range l.layers {
		layers[i] = slices.Clone(layer)
	}
	return layers
}

// crossings counts inversions between adjacent layers with a Fenwick tree.
func (l *layering) crossings() int {
	total := 0
	for i := 1; i < len(l.layers); i++ {
		tree := make([]int, len(l.layers[i])+1)
		for _, v := range l.layers[i-1] {
			for _, n := range v.below {
				for at := n.position + 2; at < len(tree); at += at & -at {
					total += tree[at]
				}
			}
			for _, n := range v.below {
				for at := n.position + 1; at > 0; at -= at & -at {
					tree[at]++
				}
			}
		}
	}
	return total
}
