package layout

import (
	"math"
	"slices"
)

// place gives each vertex its x. It pulls each layer in turn towards its
// neighbours, and then straightens the edges that have room.
func (l *layering) place() {
	const sweeps = 60
	for sweep := range sweeps {
		for i := range l.layers {
			if sweep%2 == 1 {
				i = len(l.layers) - 1 - i
			}
			relax(l.layers[i])
		}
	}
	if len(l.clusters) > 0 {
		l.squareFrames()
		l.settle()
	}
	for range 3 {
		for _, chain := range l.chains {
			if chain != nil {
				l.straighten(chain)
			}
		}
		for _, v := range l.nodes {
			l.align(v)
		}
	}
	l.tightenFrames()
}

// settle smooths the kinks that squaring the frames made, within those frames.
func (l *layering) settle() {
	const sweeps = 20
	all := slices.DeleteFunc(slices.Concat(l.layers...), func(v *vertex) bool { return v.isBorder })
	for range sweeps {
		for _, v := range all {
			l.move(v, v.wish().at)
		}
		slices.Reverse(all)
	}
}

func separation(a, b *vertex) float64 {
	if a.isNode && b.isNode {
		return a.right + nodeGap + b.left
	}
	return a.right + lineGap + b.left
}

// wish is for the place that minimises the weighted squares of the horizontal
// lengths of v's edges. Borders and long edges weigh most, which keeps them straight.
func (v *vertex) wish() wish {
	var sum, weights float64
	for _, neighbours := range [...][]*vertex{v.above, v.below} {
		for _, n := range neighbours {
			weight := 1.0
			if v.isBorder {
				weight = 16
			} else if !v.isNode && !n.isNode {
				weight = 4
			}
			sum += weight * n.x
			weights += weight
		}
	}
	if weights == 0 {
		return wish{at: v.x, weight: 1}
	}
	return wish{at: quantise(sum / weights), weight: weights}
}

// relax comes as near to the wishes of a layer as it can.
func relax(layer []*vertex) {
	wishes := make([]wish, len(layer))
	for i, v := range layer {
		wishes[i] = v.wish()
		if i > 0 {
			wishes[i].gap = separation(layer[i-1], v)
		}
	}
	for i, x := range spread(wishes) {
		layer[i].x = x
	}
}

// quantise keeps sums and products exact, so that machines with and without
// fused multiply-add agree.
func quantise(x float64) float64 { return math.Round(x*16) / 16 }

// A wish is for a place at least gap beyond the one before.
type wish struct{ at, weight, gap float64 }

// spread returns the places nearest to the wishes in least squares, by pooling
// adjacent violators, in linear time.
func spread(wishes []wish) []float64 {
	type pool struct {
		first       int
		sum, weight float64
	}
	var pools []pool
	places := make([]float64, len(wishes))
	offset := 0.0
	for i, w := range wishes {
		offset += w.gap
		places[i] = offset
		p := pool{i, w.weight * (w.at - offset), w.weight}
		for len(pools) > 0 {
			last := pools[len(pools)-1]
			if last.sum/last.weight <= p.sum/p.weight {
				break
			}
			p, pools = pool{last.first, last.sum + p.sum, last.weight + p.weight}, pools[:len(pools)-1]
		}
		pools = append(pools, p)
	}
	end := len(places)
	for _, p := range slices.Backward(pools) {
		for i := p.first; i < end; i++ {
			places[i] += quantise(p.sum / p.weight)
		}
		end = p.first
	}
	return places
}

// room returns how far v can move between the vertices beside it.
func (l *layering) room(v *vertex) (low, high float64) {
	layer := l.layers[v.layer]
	low, high = math.Inf(-1), math.Inf(1)
	if v.position > 0 {
		low = layer[v.position-1].x + separation(layer[v.position-1], v)
	}
	if v.position+1 < len(layer) {
		high = layer[v.position+1].x - separation(v, layer[v.position+1])
	}
	return low, high
}

// straighten gives one x to each longest run of a chain that has room for it.
func (l *layering) straighten(chain []*vertex) {
	for inner := chain[1 : len(chain)-1]; len(inner) > 0; {
		low, high := l.room(inner[0])
		sum, n := inner[0].x, 1
		for ; n < len(inner); n++ {
			nextLow, nextHigh := l.room(inner[n])
			if max(low, nextLow) > min(high, nextHigh) {
				break
			}
			low, high, sum = max(low, nextLow), min(high, nextHigh), sum+inner[n].x
		}
		for _, v := range inner[:n] {
			v.x = min(max(quantise(sum/float64(n)), low), high)
		}
		inner = inner[n:]
	}
}

// align moves a node with one edge, and that edge, into line with the other end.
func (l *layering) align(v *vertex) {
	if len(v.above)+len(v.below) != 1 {
		return
	}
	next := slices.Concat(v.above, v.below)[0]
	if far := slices.Concat(next.above, next.below); v.left == 0 {
		// The start's arrow is short, and would look odd at a slant.
		l.move(next, far[1].x)
	}
	l.move(v, next.x)
}

func (l *layering) move(v *vertex, x float64) {
	low, high := l.room(v)
	v.x = min(max(x, low), high)
}
