package lts

import "slices"

// bundles divides the transitions of a graph, as a partition does its states.
type bundles struct {
	order     []int32
	of, index []int32 // each transition's bundle and place in order
	all       []bundle
	byBlock   *lists  // the bundles that are not empty
	divided   []int32 // the bundles that have a mate
	free      []int32
}

// A bundle's mate takes the transitions that leave it in one batch of moves.
type bundle struct {
	span
	mate int32
}

// newBundles gives block 0 one bundle for each label that occurs.
func newBundles(g *graph) *bundles {
	m := len(g.transitions)
	b := &bundles{
		order: make([]int32, m), of: make([]int32, m), index: make([]int32, m),
		all: make([]bundle, g.labels, g.labels+m), byBlock: newLists(g.states(), g.labels+2*m),
	}
	starts := make([]int32, g.labels)
	for _, t := range g.transitions {
		starts[t.Label]++
	}
	countsToStarts(starts)
	for label, start := range starts {
		b.all[label] = bundle{span{start, start}, none}
	}
	for i, t := range g.transitions {
		own := &b.all[t.Label]
		if own.begin == own.end {
			b.byBlock.pushBack(0, int32(t.Label))
		}
		b.order[own.end], b.of[i], b.index[i] = int32(i), int32(t.Label), own.end
		own.end++
	}
	return b
}

func (b *bundles) members(id int32) []int32 { return b.order[b.all[id].begin:b.all[id].end] }

// beginMoves starts a batch of moves. Until then, the mates of the last batch
// stay known, and its empty bundles stay empty.
func (b *bundles) beginMoves() {
	for _, id := range b.divided {
		if b.all[id].mate = none; len(b.members(id)) == 0 {
			b.free = append(b.free, id)
		}
	}
	b.divided = b.divided[:0]
}

// move takes a transition from its bundle, in one block, to that bundle's mate,
// in the same block or another.
func (b *bundles) move(transition, fromBlock, toBlock int32) {
	id := b.of[transition]
	if b.all[id].mate == none {
		mate := b.add(b.all[id].end)
		b.all[id].mate, b.divided = mate, append(b.divided, id)
		b.byBlock.pushBack(toBlock, mate)
	}
	own := &b.all[id]
	own.end--
	b.all[own.mate].begin--
	i, other := b.index[transition], b.order[own.end]
	b.order[i], b.index[other] = other, i
	b.order[own.end], b.index[transition], b.of[transition] = transition, own.end, own.mate
	if own.begin == own.end {
		b.byBlock.remove(fromBlock, id)
	}
}

func (b *bundles) add(at int32) int32 {
	id := int32(len(b.all))
	if last := len(b.free) - 1; last >= 0 {
		id, b.free = b.free[last], b.free[:last]
	} else {
		b.all = append(b.all, bundle{})
	}
	b.all[id] = bundle{span{at, at}, none}
	return id
}

// lists holds numbered circular lists of numbered items. An item is in one list
// at most.
type lists struct {
	heads []int32
	links []link
}

type link struct{ previous, next int32 }

func newLists(count, items int) *lists {
	return &lists{heads: slices.Repeat([]int32{none}, count), links: make([]link, items)}
}

func (l *lists) first(list int32) int32 { return l.heads[list] }

func (l *lists) after(list, item int32) int32 {
	if next := l.links[item].next; next != l.heads[list] {
		return next
	}
	return none
}

func (l *lists) pushBack(list, item int32) {
	head := l.heads[list]
	if head == none {
		l.heads[list], l.links[item] = item, link{item, item}
		return
	}
	last := l.links[head].previous
	l.links[item] = link{last, head}
	l.links[last].next, l.links[head].previous = item, item
}

func (l *lists) pushFront(list, item int32) {
	l.pushBack(list, item)
	l.heads[list] = item
}

func (l *lists) remove(list, item int32) {
	if l.heads[list] == item {
		l.heads[list] = l.after(list, item)
	}
	around := l.links[item]
	l.links[around.previous].next, l.links[around.next].previous = around.next, around.previous
}
