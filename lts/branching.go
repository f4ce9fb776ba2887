package lts

import (
	"context"
	"slices"

	"thornx/internal/base/budget"
)

// refineByHalves refines p, which has one block, to branching bisimilarity.
// The graph must be tidy and have no silent cycle.
//
// It follows Groote, Jansen, Keiren and Wijs, "An O(m log n) algorithm for
// computing stuttering equivalence and branching bisimulation" (2017), with
// labels on the transitions. It checks new bottom states one by one, which is
// simpler, and keeps that bound where the out-degree is bounded.
//
// A silent step within a block is inert, and a bottom state has no such step.
// The blocks are grouped into constellations, and the transitions into bundles
// by source block, label and target constellation. Between steps, each bottom
// state has a transition in each bundle of its block, apart from the silent
// bundle into its own constellation. A step takes a small block out of a
// constellation and restores that.
func refineByHalves(ctx context.Context, g *graph, p *partition) error {
	r := newHalver(ctx, g, p)
	for {
		if err := r.checkFreshBottoms(); err != nil || len(r.compound) == 0 || p.finished() {
			return err
		}
		if err := r.detachBlock(); err != nil {
			return err
		}
	}
}

type halver struct {
	*partition
	budget.Share
	graph    *graph
	silentTo adjacency[State]
	incoming adjacency[int32] // indices of transitions
	bundles  *bundles

	constellations []span  // runs of the partition's order
	constellation  []int32 // of each block
	compound       []int32 // the constellations of more than one block

	inert   []int32 // each state's number of inert steps
	bottoms *lists  // of each block, the fresh ones first
	// A fresh bottom state has not yet been checked against its block's bundles.
	isFresh []bool
	fresh   []State

	// A counter is shared by the transitions of one state in one bundle.
	counter, counts, freeCounters []int32
	newCounter                    []int32 // of each state, while a label's transitions move
	hasRest                       []bool  // whether it kept any in the old bundle

	sources          *stateSet
	reaching, unable search
	undecided        []int32 // a state's inert steps that may still reach the bundle, or 0
	counted          []State
	arrivals         []uint64
	splitters        []bundlePair
}

// A bundlePair is a bundle into a detached block, and the one, if any, into the
// rest of its former constellation.
type bundlePair struct{ main, rest int32 }

func newHalver(ctx context.Context, g *graph, p *partition) *halver {
	n := g.states()
	r := &halver{
		partition: p, Share: budget.Meter(ctx), graph: g, silentTo: g.predecessors(silent), bundles: newBundles(g),
		constellations: append(make([]span, 0, n), span{0, int32(n)}), constellation: make([]int32, n),
		inert: make([]int32, n), bottoms: newLists(n, n), isFresh: make([]bool, n),
		counter: make([]int32, len(g.transitions)), counts: make([]int32, 0, len(g.transitions)+1),
		newCounter: slices.Repeat([]int32{none}, n), hasRest: make([]bool, n),
		sources: newStateSet(n), undecided: make([]int32, n),
		reaching: search{stateSet: newStateSet(n)}, unable: search{stateSet: newStateSet(n)},
	}
	r.incoming = byTarget(g, every, func(i int) int32 { return int32(i) })
	for i, t := range g.transitions {
		if i == 0 || t.From != g.transitions[i-1].From || t.Label != g.transitions[i-1].Label {
			r.counts = append(r.counts, 0)
		}
		r.counter[i] = int32(len(r.counts) - 1)
		r.counts[r.counter[i]]++
		if t.Label == Tau {
			r.inert[t.From]++
		}
	}
	for s := range State(n) {
		r.noteIfBottom(s)
	}
	return r
}

func (r *halver) noteIfBottom(s State) {
	if r.inert[s] == 0 {
		r.isFresh[s], r.fresh = true, append(r.fresh, s)
		r.bottoms.pushFront(r.at[s].block, int32(s))
	}
}

// sample returns one transition of a bundle.
func (r *halver) sample(bundle int32) Transition {
	return r.graph.transitions[r.bundles.members(bundle)[0]]
}

func (r *halver) constellationOf(s State) int32 { return r.constellation[r.at[s].block] }

// exempt reports whether a bundle is silent and stays within a constellation.
func (r *halver) exempt(bundle int32) bool {
	t := r.sample(bundle)
	return t.Label == Tau && r.constellationOf(t.From) == r.constellationOf(t.To)
}

// checkFreshBottoms splits until each bottom state has its block's bundles.
func (r *halver) checkFreshBottoms() error {
	for len(r.fresh) > 0 {
		s := r.fresh[len(r.fresh)-1]
		if err := r.Spend(1 + len(r.graph.from(s))); err != nil {
			return err
		}
		if bundle := r.missingBundle(s); bundle != none {
			r.splitBy(bundle, func(u State) (lacks, more bool) { return r.isFresh[u] && !r.hasIn(u, bundle), r.isFresh[u] })
			continue
		}
		r.isFresh[s], r.fresh = false, r.fresh[:len(r.fresh)-1]
		r.bottoms.remove(r.at[s].block, int32(s))
		r.bottoms.pushBack(r.at[s].block, int32(s))
	}
	return nil
}

// missingBundle returns a bundle that s ought to have a transition in, or none.
func (r *halver) missingBundle(s State) int32 {
	id, b := r.at[s].block, r.bundles
	own := b.of[r.graph.first[s]:r.graph.first[s+1]]
	// Moving these to the back puts the others where they are found at once.
	for _, bundle := range own {
		b.byBlock.remove(id, bundle)
		b.byBlock.pushBack(id, bundle)
	}
	bundle := b.byBlock.first(id)
	if bundle != none && r.exempt(bundle) {
		bundle = b.byBlock.after(id, bundle)
	}
	if slices.Contains(own, bundle) {
		return none
	}
	return bundle
}

// hasIn reports whether s has a transition in a bundle.
func (r *halver) hasIn(s State, bundle int32) bool {
	label, out := r.sample(bundle).Label, r.graph.from(s)
	i, _ := slices.BinarySearchFunc(out, label, func(t Transition, l Label) int { return int(t.Label - l) })
	for ; i < len(out) && out[i].Label == label; i++ {
		if r.unable.work++; r.bundles.of[int(r.graph.first[s])+i] == bundle {
			return true
		}
	}
	return false
}

func (r *halver) isCompound(c span) bool {
	return r.at[r.order[c.begin]].block != r.at[r.order[c.end-1]].block
}

// detachBlock makes a constellation of a block that is at most half of one.
func (r *halver) detachBlock() error {
	old := r.compound[len(r.compound)-1]
	c := &r.constellations[old]
	id, last := r.at[r.order[c.begin]].block, r.at[r.order[c.end-1]].block
	if r.blocks[id].size() <= r.blocks[last].size() {
		c.begin = r.blocks[id].end
	} else {
		id, c.end = last, r.blocks[last].begin
	}
	if !r.isCompound(*c) {
		r.compound = r.compound[:len(r.compound)-1]
	}
	r.constellation[id] = int32(len(r.constellations))
	r.constellations = append(r.constellations, span{r.blocks[id].begin, r.blocks[id].end})

	r.arrivals = r.arrivals[:0]
	for _, s := range r.members(r.blocks[id]) {
		for _, i := range r.incoming.of(s) {
			r.arrivals = append(r.arrivals, pack(r.graph.transitions[i].Label, i))
		}
	}
	slices.Sort(r.arrivals)
	rest := r.splitByLabel(r.arrivals, Tau)
	// The block's silent steps into its former constellation now count.
	for b := r.bundles.byBlock.first(id); b != none; b = r.bundles.byBlock.after(id, b) {
		if t := r.sample(b); t.Label == Tau && r.constellationOf(t.To) == old {
			r.splitByPair(bundlePair{b, none})
			break
		}
	}
	for len(rest) > 0 {
		rest = r.splitByLabel(rest, Label(rest[0]>>32))
	}
	return r.Spend(1 + len(r.arrivals))
}

// splitByLabel deals with the leading arrivals that have a label, and returns
// the others.
func (r *halver) splitByLabel(arrivals []uint64, label Label) []uint64 {
	n, _ := slices.BinarySearch(arrivals, pack(label+1, 0))
	r.bundles.beginMoves()
	for _, key := range arrivals[:n] {
		i := int32(uint32(key))
		s := r.graph.transitions[i].From
		r.bundles.move(i, r.at[s].block, r.at[s].block)
		r.recount(i, s)
	}
	for _, key := range arrivals[:n] {
		r.newCounter[r.graph.transitions[uint32(key)].From] = none
	}
	r.splitters = r.splitters[:0]
	for _, rest := range r.bundles.divided {
		pair := bundlePair{r.bundles.all[rest].mate, rest}
		if len(r.bundles.members(rest)) == 0 || r.exempt(rest) {
			pair.rest = none
		}
		if !r.exempt(pair.main) {
			r.splitters = append(r.splitters, pair)
		}
	}
	// Each pair is of another block, so they do not disturb one another.
	for _, pair := range r.splitters {
		r.splitByPair(pair)
	}
	return arrivals[n:]
}

// recount gives transition i of state s the counter for its new bundle.
func (r *halver) recount(i int32, s State) {
	old := r.counter[i]
	r.counts[old]--
	if r.hasRest[s] = r.counts[old] > 0; !r.hasRest[s] {
		r.freeCounters = append(r.freeCounters, old)
	}
	if r.newCounter[s] == none {
		if last := len(r.freeCounters) - 1; last >= 0 {
			r.newCounter[s], r.freeCounters = r.freeCounters[last], r.freeCounters[:last]
		} else {
			r.newCounter[s], r.counts = int32(len(r.counts)), append(r.counts, 0)
		}
	}
	r.counter[i] = r.newCounter[s]
	r.counts[r.counter[i]]++
}

func (r *halver) splitByPair(pair bundlePair) {
	some := r.sample(pair.main).From
	if r.alone(some) {
		return
	}
	r.sources.clear()
	for _, i := range r.bundles.members(pair.main) {
		r.sources.add(r.graph.transitions[i].From)
	}
	id := r.at[some].block
	r.splitBy(pair.main, func(s State) (lacks, more bool) { return !r.sources.has[s], true })
	rest := pair.rest
	if rest != none && r.at[some].block != id {
		rest = r.bundles.all[rest].mate
	}
	if rest != none && len(r.bundles.members(rest)) > 0 {
		// Every bottom state of this block is a source, so hasRest is up to date.
		r.splitBy(rest, func(s State) (lacks, more bool) { return !r.hasRest[s], true })
	}
}
