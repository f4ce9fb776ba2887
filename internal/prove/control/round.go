package control

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A round builds a relation from the claimed pair, until it closes or a guess fails.
type round struct {
	*searcher
	cert    *certificate.Bisimulation
	bases   []*base
	baseOf  map[*pattern]*base
	periods []period
	queue   []*base
	// stale says that the invariant has grown since some positions were answered.
	stale bool
}

type base struct {
	certificate.Base
	*pattern
	index int
	// parent is the base from which this one was first reached.
	parent     *base
	successors []*base
	// growths counts the steps from the first base to this one that led to an earlier base plus
	// something more, where that surplus could not be made a period. Each hints that the bases never end.
	growths int
	// ordered has Periods in the order in which they are taken out of a pair.
	ordered []period
	// answered counts the prefixes of Periods whose positions have their answers.
	answered int
	queued   bool
}

func newRound(s *searcher) *round {
	return &round{searcher: s, cert: &certificate.Bisimulation{Control: true, Hidden: s.hidden, Parameters: s.parameters}, baseOf: map[*pattern]*base{}}
}

// start returns the claimed pair after its inert moves.
func (r *round) start() (pair certificate.Pair, inert certificate.Settling) {
	for side, p := range r.frame.Start {
		e := r.settle(p)
		pair[side], inert[side] = e.To.marking, calculus.MovesOf(e.Rules)
	}
	return pair, inert
}

// begin makes a base of the claimed pair, less the molecules that hold parameters, unless that has failed.
func (r *round) begin() bool {
	pair, inert := r.start()
	nowhere := &base{}
	d, rest := (&splitter{round: r, from: nowhere}).strip(r.patterns.of(pair).ground, always)
	d.base = r.patterns.of(rest)
	if r.failed[d.base.pattern] || r.opaque(rest) || r.pools && !r.pool(&d, rest) {
		return false
	}
	r.cert.Start, _ = r.adopt(nowhere, d)
	r.cert.Start.Inert = inert
	return true
}

// fitStart brings the whole claimed pair into a closed relation, as if the first base had moved to it.
func (r *round) fitStart() bool {
	if len(r.parameters) == 0 {
		return true
	}
	pair, inert := r.start()
	d, ok := (&splitter{round: r, from: r.bases[0]}).split(pair)
	if !ok {
		r.failed[r.bases[0].pattern] = true
		return false
	}
	r.cert.Start, ok = r.adopt(r.bases[0], d)
	r.cert.Start.Inert = inert
	return ok && r.close()
}

// close answers all moves, and reports whether it could.
func (r *round) close() bool {
	for ; len(r.queue) > 0; r.queue = r.queue[1:] {
		b := r.queue[0]
		for ; b.answered <= len(b.Periods); b.answered++ {
			r.Work += r.positionsCost(b)
			if r.spent() {
				return false
			}
			for _, at := range r.cert.Positions(r.frame, b.Pair, b.Periods[:b.answered]) {
				if !r.answerAll(b, at) {
					return false
				}
			}
		}
		b.queued = false
	}
	return !r.stale
}

// positionsCost estimates the pairs of periods that the next positions of b are chosen
// from. Where names are compared, they grow exponentially with the parameters.
func (r *round) positionsCost(b *base) (cost int) {
	instances := func(i int) int {
		own, count := r.periods[i].own, 1
		for k, n := range own.parameters {
			if r.frame.U.Info(n).Level != 0 || r.frame.Compares() {
				count = min(count*(len(b.parameters)+k+2), r.Limit)
			}
		}
		return count
	}
	for _, i := range b.Periods[:b.answered] {
		cost += min(instances(i)*instances(b.Periods[b.answered-1]), r.Limit)
	}
	return cost
}

// mostHeld is the number of parameters past which a position is taken to hold data that grows without end.
const mostHeld = 12

func (r *round) answerAll(b *base, at certificate.Position) bool {
	if r.frame.U.HasData() && len(at.Held) > mostHeld {
		r.Work += r.Limit
		return false
	}
	r.Work += len(at.Pair[0]) + len(at.Pair[1])
	for _, side := range r.goal.Challengers() {
		for _, challenge := range at.Challenges[side] {
			if challenge.Action.Direction == calculus.Out && r.frame.Hides(challenge.Action.Value) {
				r.escapes = true
				return false
			}
			if !r.answer(b, at, side, challenge) {
				return false
			}
		}
	}
	return true
}

// answer prefers an answer that adds nothing to the relation, and else takes the
// shortest that looks right.
func (r *round) answer(b *base, at certificate.Position, side int, challenge *calculus.Rule) bool {
	target := r.settle(r.frame.U.After(at.Pair[side], challenge))
	sp := &splitter{round: r, from: b}
	targets := func(w *walk) certificate.Pair { return certificate.With(side, target.To.marking, w.To.marking) }
	accept := func(w *walk, d decomposition) bool {
		sum, ok := r.adopt(b, d)
		sum.Inert[side] = calculus.MovesOf(target.Rules)
		b.Answers = append(b.Answers, certificate.Response{Steps: calculus.MovesOf(w.Steps()), Sum: sum})
		r.keepInvariant(sum)
		return ok && (r.pools || r.keepsGuards(at, sum))
	}
	var walks []*walk
	for w := range r.answers(at.Pair[1-side], challenge.Action, at.Held, target.To.marking) {
		if d, ok := sp.known(targets(w)); ok && r.hasInvariant(d) {
			return accept(w, d)
		}
		walks = append(walks, w)
	}
	for _, w := range walks {
		if r.spent() || !r.plausible(targets(w)) {
			continue
		}
		d, ok := sp.split(targets(w))
		if !ok || r.baseOf[d.base.pattern] == nil {
			if further := r.hasten(w); further != w {
				if e, ok := sp.split(targets(further)); ok {
					return accept(further, e)
				}
			}
		}
		if ok {
			return accept(w, d)
		}
	}
	r.blame(at, side, challenge)
	r.learn(b, at, sp.unsuited)
	return false
}

// learn records why a move of a position has no answer, so that no later round meets it.
func (r *round) learn(b *base, at certificate.Position, unsuited *period) {
	if unsuited != nil {
		r.barred[placement{b.pattern, *unsuited}] = true
		r.expected[b.pattern] = slices.DeleteFunc(r.expected[b.pattern], func(p period) bool { return p == *unsuited })
		return
	}
	r.failed[r.patterns.of(at.Pair).pattern] = true
	if len(at.Periods) > 0 {
		r.barred[placement{b.pattern, r.periods[at.Periods[0].Index]}] = true
	}
}

// adopt adds what a decomposition needs to the relation. It reports whether all
// periods could be passed on to the bases that follow.
func (r *round) adopt(from *base, d decomposition) (sum certificate.Sum, ok bool) {
	to := r.baseOf[d.base.pattern]
	if to == nil {
		to = &base{Base: certificate.Base{Pair: d.base.pair}, pattern: d.base.pattern, index: len(r.bases), growths: d.growths}
		r.grows = r.grows || d.growths > 0
		if from.pattern != nil {
			to.parent = from
		}
		r.bases, r.baseOf[to.pattern] = append(r.bases, to), to
		r.enqueue(to)
	}
	sum, ok = certificate.Sum{Context: d.context, Bases: []certificate.Instance{{Index: to.index, Names: d.base.names}}}, true
	if !slices.Contains(from.successors, to) {
		from.successors = append(from.successors, to)
		for _, i := range from.Periods {
			ok = ok && r.allow(to, i)
		}
	}
	for _, in := range d.periods {
		i := r.number(in.period)
		sum.Periods, ok = append(sum.Periods, certificate.Instance{Index: i, Names: in.names}), ok && r.allow(to, i)
	}
	return sum, ok
}

func (r *round) enqueue(b *base) {
	if !b.queued {
		b.queued, r.queue = true, append(r.queue, b)
	}
}

func (r *round) number(p period) int {
	if i := slices.Index(r.periods, p); i >= 0 {
		return i
	}
	numbered := certificate.Period{Pair: p.own.pair}
	for _, guard := range r.guards(p.guard) {
		numbered.Guards = append(numbered.Guards, r.number(period{own: guard}))
	}
	r.periods, r.cert.Periods = append(r.periods, p), append(r.cert.Periods, numbered)
	return len(r.periods) - 1
}

// allow lets a period stand beside b and all bases that follow it.
func (r *round) allow(b *base, i int) bool {
	if slices.Contains(b.Periods, i) {
		return true
	}
	b.Periods = append(b.Periods, i)
	r.enqueue(b)
	for _, next := range b.successors {
		if r.barred[placement{next.pattern, r.periods[i]}] {
			r.expected[b.pattern] = append(r.expected[b.pattern], r.periods[i])
			return false
		}
		if !r.allow(next, i) {
			return false
		}
	}
	return true
}

func (r *round) certificate() *certificate.Bisimulation {
	for _, b := range r.bases {
		r.cert.Bases = append(r.cert.Bases, b.Base)
	}
	return r.cert
}
