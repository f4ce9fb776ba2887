package isabelle

import (
	"slices"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
)

// A sketch is the proof of one bisimilarity by an up-to rule.
type sketch struct {
	*lemma
	pr     *printer
	weak   bool
	sides  [2]*side
	Closed bool
	keys   *term.Keys
	chosen map[string]*term.Name
}

type side struct {
	outline.Side
	word   string
	term   *term.Term
	phrase phrase
}

func newOutline(l *lemma) *sketch {
	o := &sketch{lemma: l, pr: l.newPrinter(), weak: l.relations[0].IsWeak(), keys: term.NewKeys(), chosen: map[string]*term.Name{}}
	for i, word := range []string{"left", "right"} {
		o.sides[i] = &side{word: word, term: l.terms[i], phrase: o.pr.phrase(l.terms[i])}
	}
	if left, right := l.expanded(0), l.expanded(1); left != nil && right != nil {
		if found := outline.Find(left, right, o.weak); found != nil {
			o.sides[0].Side, o.sides[1].Side, o.Closed = found.Sides[0], found.Sides[1], found.Closed
		}
	}
	return o
}

// local returns a name of the proof's own, primed if the user has taken it.
func (o *sketch) local(wish string) *name {
	if o.chosen[wish] == nil {
		n := &term.Name{Text: wish}
		ident := primed(wish, o.pr.unused)
		o.chosen[wish], o.pr.own[n], o.pr.visible[ident] = n, &name{ident: ident}, true
	}
	return o.pr.own[o.chosen[wish]]
}

// process returns a process variable of the proof's own.
func (o *sketch) process(wish string) phrase { return atom(text(o.local(wish).ident)) }

// upTo returns the up-to function. Unless the claimed pair is known to suffice
// it includes bisimilarity itself, which makes each leaf of a true claim true.
func (o *sketch) upTo() string {
	const strong, chain = `[\<sim>\<^sub>s]`, ` \<frown> `
	rearranges := func(s *side) bool {
		return !o.Closed || !s.Term.IsServer() ||
			slices.ContainsFunc(slices.Concat(o.sides[0].Moves, o.sides[1].Moves),
				func(m *outline.Move) bool { return !m.Answer.Twin })
	}
	f := `\<M>`
	if rearranges(o.sides[0]) {
		f = strong + chain + f
	}
	if rearranges(o.sides[1]) {
		f += chain + strong
	}
	switch {
	case o.Closed:
		return f
	case o.weak:
		return `[\<asymp>\<^sub>s] \<squnion> (` + f + ")"
	default:
		return strong + ` \<squnion> (` + f + ")"
	}
}

func (o *sketch) write(p *page) {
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
