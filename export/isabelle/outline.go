package isabelle

import (
	"slices"
)

// Facts are stated only for sides up to this expanded size and number of
// senders and receivers, since their total size grows with the square of these.
const (
	detailLimit = 300
	maxMoves    = 16
)

// An outline is the proof of one bisimilarity by an up-to rule.
type outline struct {
	*lemma
	weak  bool
	sides [2]*side
	// closed says that every move is answered within the claimed pair.
	closed bool
	keys   *keyer
	taken  map[string]bool
	chosen map[string]*name
}

// A side is the challenger in one simulation and the defender in the other.
type side struct {
	word string
	term *term
	// expanded is nil, and moves empty, if the claim is too large for detail.
	expanded *term
	moves    []*move
	complete bool
	// catchUp lists the servers through which this side silently becomes the other.
	catchUp []*term
}

func newOutline(l *lemma) *outline {
	o := &outline{
		lemma: l, weak: l.claim.Relations[0].IsWeak(), keys: newKeyer(),
		sides: [2]*side{{word: "left", term: l.terms[0]}, {word: "right", term: l.terms[1]}},
		taken: map[string]bool{}, chosen: map[string]*name{},
	}
	var detailed [2]*side
	for i, s := range o.sides {
		d := *s
		if d.expanded = l.expand(s.term, detailLimit); d.expanded == nil {
			return o
		}
		if d.moves, d.complete = movesOf(d.expanded); len(d.moves) > maxMoves {
			return o
		}
		detailed[i] = &d
	}
	o.sides, o.closed = detailed, true
	o.findAnswers(o.sides[0], o.sides[1])
	o.findAnswers(o.sides[1], o.sides[0])
	return o
}

func (o *outline) findAnswers(challenger, other *side) {
	d := &defender{keyer: o.keys, weak: o.weak}
	mirrors := map[key]*move{}
	for _, m := range slices.Backward(other.moves) {
		mirrors[o.keys.outcome(m, o.local("X"))] = m
	}
	for _, m := range other.moves {
		if m.actor.isServer() {
			d.servers = append(d.servers, m)
		}
	}
	for _, m := range challenger.moves {
		if m.actor.isServer() {
			m.answer = d.answer(m.actor, o.local("X"))
		}
		if m.answer == nil {
			m.mirror, o.closed = mirrors[o.keys.outcome(m, o.local("X"))], false
		}
	}
	o.closed = o.closed && challenger.complete
	other.catchUp = d.catchUp(o.keys.bag(other.expanded), o.keys.bag(challenger.expanded))
}

// local returns a name of the proof's own, primed if the user has taken it.
func (o *outline) local(wish string) *name {
	if o.chosen[wish] == nil {
		ident := primed(wish, func(s string) bool { return !o.taken[s] && !o.fixed[s] && !o.abbreviations[s] })
		o.taken[ident], o.chosen[wish] = true, &name{ident: ident, typ: valueFamily}
	}
	return o.chosen[wish]
}

// process returns a process variable of the proof's own.
func (o *outline) process(wish string) *term { return &term{op: variable, a: o.local(wish)} }

// upTo returns the up-to function. Unless the claimed pair is known to suffice
// it includes bisimilarity itself, which makes each leaf of a true claim true.
func (o *outline) upTo() string {
	const strong, chain = `[\<sim>\<^sub>s]`, ` \<frown> `
	rearranges := func(s *side) bool {
		return !o.closed || !s.expanded.isServer() ||
			slices.ContainsFunc(slices.Concat(o.sides[0].moves, o.sides[1].moves),
				func(m *move) bool { return !m.answer.twin })
	}
	f := `\<M>`
	if rearranges(o.sides[0]) {
		f = strong + chain + f
	}
	if rearranges(o.sides[1]) {
		f += chain + strong
	}
	switch {
	case o.closed:
		return f
	case o.weak:
		return `[\<asymp>\<^sub>s] \<squnion> (` + f + ")"
	default:
		return strong + ` \<squnion> (` + f + ")"
	}
}

func (o *outline) write(p *page) {
	rule := strongRule
	if o.weak {
		p.say(0, "unfolding "+weakAsMixed)
		rule = mixedRule
	}
	p.line(0, text("proof (coinduction rule: "+rule+` [where \<F> =`), nest(space, text(`"`+o.upTo()+`"])`)))
	o.writeSimulation(p, "forward_simulation", o.sides[0], o.sides[1])
	p.say(0, "next")
	o.writeSimulation(p, "backward_simulation", o.sides[1], o.sides[0])
	p.say(0, "qed respectful")
}
