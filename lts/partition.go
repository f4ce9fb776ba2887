package lts

import (
	"math"
)

// A partition divides the states into blocks. Each block is a run of one
// permutation, and splitting it only rearranges that run. See Valmari and
// Lehtinen, "Efficient minimization of DFAs with partial transition functions"
// (2008).
type partition struct {
	order   []State
	at      []position
	blocks  []block
	touched []int32  // the blocks with marked states
	history *history // nil unless a witness is wanted
}

// A span is a run of some slice.
type span struct{ begin, end int32 }

type position struct{ block, index int32 }

// A block holds order[begin:end], of which order[begin:marked] are marked.
type block struct{ begin, marked, end int32 }

func (b block) size() int32 { return b.end - b.begin }

func newPartition(states int) *partition {
	p := &partition{order: make([]State, states), at: make([]position, states), blocks: make([]block, 1, states)}
	for s := range states {
		p.order[s], p.at[s].index = State(s), int32(s)
	}
	p.blocks[0].end = int32(states)
	return p
}

func (p *partition) members(b block) []State { return p.order[b.begin:b.end] }

// alone reports whether s has a block to itself, which nothing can split.
func (p *partition) alone(s State) bool { return p.blocks[p.at[s].block].size() == 1 }

// finished reports whether further splitting is impossible or of no interest.
func (p *partition) finished() bool {
	h := p.history
	return len(p.blocks) == len(p.order) || h != nil && p.at[h.left].block != p.at[h.right].block
}

func (p *partition) swap(i, j int32) {
	s, t := p.order[i], p.order[j]
	p.order[i], p.order[j] = t, s
	p.at[s].index, p.at[t].index = j, i
}

func (p *partition) mark(s State) {
	at := p.at[s]
	b := &p.blocks[at.block]
	if at.index < b.marked || b.size() == 1 {
		return
	}
	if b.marked == b.begin {
		p.touched = append(p.touched, at.block)
	}
	p.swap(at.index, b.marked)
	b.marked++
}

// splitMarked parts the marked states of each block from the others. The
// smaller part becomes the new block, so a state moves at most log n times.
func (p *partition) splitMarked() {
	for _, id := range p.touched {
		b := &p.blocks[id]
		middle := b.marked
		switch {
		case middle == b.end:
		case middle-b.begin <= b.end-middle:
			p.addBlock(id, b.begin, middle)
			b.begin = middle
		default:
			p.addBlock(id, middle, b.end)
			b.end = middle
		}
		b.marked = b.begin
	}
	p.touched = p.touched[:0]
}

// addBlock makes a block of a run that the caller takes out of parent.
func (p *partition) addBlock(parent, begin, end int32) {
	id := int32(len(p.blocks))
	p.blocks = append(p.blocks, block{begin, begin, end})
	for _, s := range p.order[begin:end] {
		p.at[s].block = id
	}
	if h := p.history; h != nil {
		h.births = append(h.births, birth{parent, h.round})
	}
}

// classes returns the block of each state.
func (p *partition) classes() []State {
	class := make([]State, len(p.at))
	for s, at := range p.at {
		class[s] = State(at.block)
	}
	return class
}

// A history records how a partition came about, until two states are apart.
// The splits of each round rest only on the blocks that earlier rounds left.
type history struct {
	left, right State
	round       int32
	// Up to round full, each round has split by all that one more modality can
	// see, so a formula of depth k cannot tell apart what round k left together.
	full   int32
	births []birth // by block
}

type birth struct{ parent, round int32 }

func newRecordedPartition(states int, left, right State) *partition {
	p := newPartition(states)
	p.history = &history{left: left, right: right, births: make([]birth, 1, states)}
	return p
}

func (p *partition) nextRound() {
	if p.history != nil {
		p.history.round++
	}
}

// blockAfter returns the block that s was in after a round.
func (p *partition) blockAfter(round int32, s State) int32 {
	id, births := p.at[s].block, p.history.births
	for births[id].round > round {
		id = births[id].parent
	}
	return id
}

// parting returns the round that parted s and t, or MaxInt32 if none did.
func (p *partition) parting(s, t State) int32 {
	round := int32(math.MaxInt32)
	for a, b := p.at[s].block, p.at[t].block; a != b; {
		younger := p.history.births[max(a, b)]
		a, b, round = min(a, b), younger.parent, younger.round
	}
	return round
}
