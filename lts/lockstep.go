package lts

// A search spreads backwards over silent steps, one step at a time.
type search struct {
	*stateSet
	expanded int
	pending  []State // predecessors that are still to be looked at
	work     int
}

func (s *search) restart() {
	s.clear()
	s.expanded, s.pending, s.work = 0, nil, 0
}

// next returns a predecessor of a member, or none. It reports whether there was
// anything left to do.
func (s *search) next(silentTo adjacency[State]) (State, bool) {
	s.work++
	switch {
	case len(s.pending) > 0:
		state := s.pending[0]
		s.pending = s.pending[1:]
		return state, true
	case s.expanded < len(s.members):
		s.pending = silentTo.of(s.members[s.expanded])
		s.expanded++
		return none, true
	}
	return none, false
}

// splitBy parts the states that reach a bundle by inert steps from those that
// do not. It searches for both sets in lockstep and stops when it has either,
// so it costs only as much as the smaller.
//
// The function probe says whether a bottom state lacks a transition in the
// bundle, and whether it is worth asking about later ones.
func (r *halver) splitBy(bundle int32, probe func(State) (lacks, more bool)) {
	id := r.at[r.sample(bundle).From].block
	seeds, bottom := r.bundles.members(bundle), r.bottoms.first(id)
	r.reaching.restart()
	r.unable.restart()
	var complete *search
	for complete == nil {
		if r.reaching.work <= r.unable.work {
			switch s, busy := r.reaching.next(r.silentTo); {
			case s != none && r.at[s].block == id:
				r.reaching.add(s)
			case busy:
			case len(seeds) > 0:
				r.reaching.add(r.graph.transitions[seeds[0]].From)
				seeds = seeds[1:]
			default:
				complete = &r.reaching
			}
			continue
		}
		switch s, busy := r.unable.next(r.silentTo); {
		case s != none && r.at[s].block == id:
			r.ruleOutStep(s, bundle)
		case busy:
		case bottom != none:
			lacks, more := probe(State(bottom))
			if lacks {
				r.unable.add(State(bottom))
			}
			if bottom = r.bottoms.after(id, bottom); !more {
				bottom = none
			}
		default:
			complete = &r.unable
		}
	}
	for _, s := range r.counted {
		r.undecided[s] = 0
	}
	r.counted = r.counted[:0]
	r.Work += complete.work
	r.divide(id, complete.members)
}

// ruleOutStep notes that one more inert step of s cannot reach the bundle.
func (r *halver) ruleOutStep(s State, bundle int32) {
	if r.undecided[s] == 0 {
		r.undecided[s], r.counted = r.inert[s], append(r.counted, s)
	}
	if r.undecided[s]--; r.undecided[s] == 0 && !r.hasIn(s, bundle) {
		r.unable.add(s)
	}
}

// divide parts some states of a block from the others.
func (r *halver) divide(old int32, part []State) {
	if len(part) == 0 || len(part) == int(r.blocks[old].size()) {
		return
	}
	c := r.constellation[old]
	if !r.isCompound(r.constellations[c]) {
		r.compound = append(r.compound, c)
	}
	for _, s := range part {
		r.mark(s)
	}
	r.splitMarked()
	id := int32(len(r.blocks) - 1)
	r.constellation[id] = c
	r.bundles.beginMoves()
	for _, s := range r.members(r.blocks[id]) {
		if r.inert[s] == 0 {
			r.bottoms.remove(old, int32(s))
			if r.isFresh[s] {
				r.bottoms.pushFront(id, int32(s))
			} else {
				r.bottoms.pushBack(id, int32(s))
			}
		}
		for i := r.graph.first[s]; i < r.graph.first[s+1]; i++ {
			r.bundles.move(i, old, id)
			if t := r.graph.transitions[i]; t.Label == Tau && r.at[t.To].block == old {
				r.inert[s]--
				r.noteIfBottom(s)
			}
		}
		for _, before := range r.silentTo.of(s) {
			if r.at[before].block == old {
				r.inert[before]--
				r.noteIfBottom(before)
			}
		}
	}
}
