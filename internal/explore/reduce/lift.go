package reduce

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Lifting turns moves of a net's quotient back into moves of the net.
type Lifting struct {
	// Quotient is weakly bisimilar to the net. Its Project maps the net's tokens to its own.
	Quotient *Net

	net                  *Net
	origins              []int32
	consumers, producers [][]int32
	vanishes             []bool
	// remover has, for a place that vanishes and is not dropped, the rule that starts it.
	remover map[int32]*calculus.Rule
}

// Lifting returns the lifting of n, in linear time.
func (n *Net) Lifting() *Lifting {
	q := n.Quotient()
	l := &Lifting{net: n, vanishes: make([]bool, len(n.Places)), remover: map[int32]*calculus.Rule{}}
	l.Quotient, l.origins = n.Apply(q)
	l.consumers, l.producers = n.index()
	queue := slices.Clone(q.Dropped)
	for _, p := range queue {
		l.vanishes[p] = true
	}
	try := func(r *calculus.Rule) {
		if solitary(r) && !l.vanishes[r.Needs[0].ID] && !slices.ContainsFunc(r.Put, func(e multiset.Entry) bool { return !l.vanishes[e.ID] }) {
			l.vanishes[r.Needs[0].ID], l.remover[r.Needs[0].ID], queue = true, r, append(queue, r.Needs[0].ID)
		}
	}
	for i := range n.Rules {
		try(&n.Rules[i])
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range l.producers[queue[0]] {
			try(&n.Rules[i])
		}
	}
	return l
}

// Lift returns rules of the net that, from the given marking, do what the rules
// of the quotient with these numbers do. All that it adds is silent.
func (l *Lifting) Lift(from multiset.Multiset, rules []int) []*calculus.Rule {
	w := walk{Lifting: l, at: from}
	for _, i := range rules {
		w.settle()
		r := &l.net.Rules[l.origins[i]]
		for _, arc := range r.Needs {
			w.bring(arc.ID)
		}
		w.fire(r)
	}
	return w.path
}

type walk struct {
	*Lifting
	at   multiset.Multiset
	path []*calculus.Rule
}

func (w *walk) fire(r *calculus.Rule) {
	w.at, w.path = w.at.Minus(r.Taken()).Plus(r.Put), append(w.path, r)
}

// settle passes on the tokens of inlined places.
func (w *walk) settle() {
	inlined := func(e multiset.Entry) bool { return w.Quotient.Places[e.ID].Fate == Inlined }
	for i := slices.IndexFunc(w.at, inlined); i >= 0; i = slices.IndexFunc(w.at, inlined) {
		w.fire(&w.net.Rules[w.consumers[w.at[i].ID][0]])
	}
}

// bring turns the nearest token of the place's class into one in that place.
func (w *walk) bring(place int32) {
	type hop struct {
		rule *calculus.Rule
		to   int32
	}
	hops, class := map[int32]hop{place: {}}, w.Quotient.Image[place]
	for queue := []int32{place}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if w.at.Count(p) > 0 {
			for ; p != place; p = hops[p].to {
				w.fire(hops[p].rule)
				w.remove(hops[p].rule.Put.Minus(multiset.Of(hops[p].to)))
			}
			return
		}
		for _, i := range w.producers[p] {
			r := &w.net.Rules[i]
			if !solitary(r) || Survivors(r.Put, w.vanishes).Count(p) == 0 {
				continue
			}
			source := r.Needs[0].ID
			if _, seen := hops[source]; !seen && w.Quotient.Image[source].Equal(class) {
				hops[source], queue = hop{r, p}, append(queue, source)
			}
		}
	}
}

// remove lets tokens vanish, apart from those that no longer matter.
func (w *walk) remove(tokens multiset.Multiset) {
	for _, p := range tokens.Elements() {
		if r := w.remover[p]; r != nil {
			w.fire(r)
			w.remove(r.Put)
		}
	}
}
