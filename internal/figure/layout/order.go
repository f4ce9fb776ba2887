package layout

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// effort is about how many vertices order sorts in all, unless one try takes more.
const effort = 100_000

// order sweeps down and up, sorting each layer by the mean position of its
// neighbours, and keeps the order with the fewest crossings. A small graph gets
// further tries, from orders that are shuffled in the same way on every run.
func (l *layering) order(mostTries int) {
	const sweeps = 12
	budget := effort / len(slices.Concat(l.layers...))
	tries := min(1+budget/sweeps, mostTries)
	random := rand.NewPCG(1, 1)
	if len(l.clusters) > 0 {
		gather(l.layers[0], nil)
		l.sweep(0, downwards, false)
	}
	best, fewest := l.snapshot(), l.crossings()
	for step := 0; step < tries*sweeps && fewest > 0; step++ {
		switch {
		case step > 0 && step%sweeps == 0:
			for _, layer := range l.layers {
				shuffle(layer, random)
			}
			if len(l.clusters) > 0 {
				// The frames are torn apart until the next sweep.
				gather(l.layers[len(l.layers)-1], nil)
				continue
			}
		case step%2 == 0:
			l.sweep(0, downwards, step%4 > 1)
		default:
			l.sweep(len(l.layers)-1, upwards, step%4 > 1)
		}
		if n := l.crossings(); n < fewest {
			best, fewest = l.snapshot(), n
		}
	}
	l.restore(best)
	l.face()
	l.sortSiblings(budget)
}

// A direction is the step from one layer to the next.
type direction int

const (
	downwards direction = 1
	upwards   direction = -1
)

// sweep sorts each layer beyond the given one by the layer before it.
func (l *layering) sweep(from int, d direction, swapTies bool) {
	for i := from + int(d); 0 <= i && i < len(l.layers); i += int(d) {
		sortLayer(l.layers[i], d, swapTies)
		if len(l.clusters) > 0 {
			gather(l.layers[i], l.layers[i-int(d)])
		}
	}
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
	disorder := l.disorder()
	l.mirror()
	if mirrored := l.disorder(); mirrored > disorder || (mirrored == disorder && balance >= 0) {
		l.mirror()
	}
}

func (l *layering) mirror() {
	for _, layer := range l.layers {
		slices.Reverse(layer)
		if renumber(layer); len(l.clusters) > 0 {
			gather(layer, nil)
		}
	}
}

// sortSiblings puts each row of siblings in order and lets the other layers
// follow, in at most budget sweeps. It undoes what costs a crossing.
func (l *layering) sortSiblings(budget int) {
	byPosition := func(a, b *vertex) int { return a.position - b.position }
	crossings, disorder := l.crossings(), l.disorder()
	for _, row := range slices.Concat(l.siblings, l.siblings) {
		if slices.IsSortedFunc(row, byPosition) {
			continue
		}
		if budget--; budget < 0 {
			return
		}
		saved, at := l.snapshot(), row[0].layer
		for i, v := range slices.SortedFunc(slices.Values(row), byPosition) {
			l.layers[at][v.position] = row[i]
		}
		if renumber(l.layers[at]); len(l.clusters) > 0 {
			gather(l.layers[at], nil)
		}
		l.sweep(at, downwards, false)
		l.sweep(at, upwards, false)
		if c, d := l.crossings(), l.disorder(); c <= crossings && d < disorder {
			crossings, disorder = c, d
		} else {
			l.restore(saved)
		}
	}
}

// disorder counts the siblings that stand to the left of the one before them.
func (l *layering) disorder() (n int) {
	for _, row := range l.siblings {
		for i := 1; i < len(row); i++ {
			if row[i].position < row[i-1].position {
				n++
			}
		}
	}
	return n
}

// sortAmong sorts the chosen items within their places, and leaves the others.
func sortAmong[T any](items []T, chosen func(T) bool, compare func(a, b T) int) {
	moving := slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !chosen(item) })
	slices.SortStableFunc(moving, compare)
	for i, item := range items {
		if chosen(item) {
			items[i], moving = moving[0], moving[1:]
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
func sortLayer(layer []*vertex, d direction, swapTies bool) {
	neighbours := func(v *vertex) []*vertex {
		if d == downwards {
			return v.above
		}
		return v.below
	}
	for _, v := range layer {
		sum := 0
		for _, n := range neighbours(v) {
			sum += n.position
		}
		v.mean = float64(sum) / float64(max(len(neighbours(v)), 1))
	}
	sortAmong(layer, func(v *vertex) bool { return len(neighbours(v)) > 0 }, func(a, b *vertex) int {
		if a.mean == b.mean && swapTies {
			return b.position - a.position
		}
		return cmp.Compare(a.mean, b.mean)
	})
	renumber(layer)
}

func renumber(layer []*vertex) {
	for i, v := range layer {
		v.position = i
	}
}

func (l *layering) restore(layers [][]*vertex) {
	l.layers = layers
	for _, layer := range layers {
		renumber(layer)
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
