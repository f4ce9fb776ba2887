package laws

import (
	"cmp"
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// The phases of a calculation, which also name its lemmas.
const (
	rewriting    = "rewriting"
	citation     = "citation"
	deadChannels = "dead channel removal"
	relayRemoval = "relay removal"
	gathering    = "gathering"
	untangling   = "untangling"
	focussing    = "focussing"
	feeding      = "sending collapse"
	switching    = "switching"
	collapse     = "detour collapse"
	pruning      = "pruning"
	// Core is several phases below the same restrictions.
	Core = "core"
)

// arrange gives a list of steps the shape in which people write it. What happens
// below the same restrictions becomes a lemma without them, and so does each of its phases.
func (p *Prover) arrange(steps []law.Step, weak bool) (arranged []law.Step) {
	orderScopes(steps)
	for _, run := range runs(steps, func(s, t law.Step) bool { return slices.Equal(s.Private, t.Private) }) {
		if len(run[0].Private) == 0 {
			arranged = append(arranged, run...)
			continue
		}
		phases := runs(run, func(s, t law.Step) bool { return s.Phase == t.Phase })
		if len(phases) == 1 {
			arranged = append(arranged, p.lemma(run[0].Phase, run, weak))
			continue
		}
		var parts []law.Step
		for _, phase := range phases {
			// A lemma of one step would only repeat it.
			if len(phase) == 1 {
				parts = append(parts, phase...)
			} else {
				parts = append(parts, p.lemma(phase[0].Phase, phase, weak))
			}
		}
		arranged = append(arranged, p.lemma(Core, parts, weak))
	}
	return mapped(arranged, resugar)
}

// orderScopes puts the channels that stay longest outermost, so that few change places.
func orderScopes(steps []law.Step) {
	life, first := map[*term.Name]int{}, map[*term.Name]int{}
	for _, s := range steps {
		for _, n := range s.Private {
			if life[n]++; life[n] == 1 {
				first[n] = len(first)
			}
		}
	}
	for _, s := range steps {
		slices.SortFunc(s.Private, func(a, b *term.Name) int {
			if life[a] != life[b] {
				return life[b] - life[a]
			}
			return first[a] - first[b]
		})
	}
}

// runs cuts steps where two neighbours do not belong together.
func runs(steps []law.Step, together func(s, t law.Step) bool) (all [][]law.Step) {
	for i, s := range steps {
		if i == 0 || !together(steps[i-1], s) {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], s)
	}
	return all
}

// lemma turns steps below the same restrictions into one use of a lemma, which
// leaves out the parts that no step touches.
func (p *Prover) lemma(name string, steps []law.Step, weak bool) law.Step {
	rest := func(s law.Step) term.Bag { return p.keys.Bag(term.Par(s.Rest...)) }
	frame := rest(steps[0])
	for _, s := range steps {
		// A step may also make a server that its rest has already.
		touched := law.Step{Uses: s.Uses}
		_, atoms := p.flatten(touched.From(), touched.To())
		frame = frame.Without(frame.Without(rest(s))).Without(atoms.Servers())
	}
	inner := mapped(steps, func(s law.Step) law.Step {
		return resugar(law.Step{Phase: s.Phase, Uses: s.Uses, Rest: terms(rest(s).Without(frame))})
	})
	left, right := p.tidy(inner[0].From()), p.tidy(inner[len(inner)-1].To())
	l := &law.Law{
		Name: name, Standing: law.Derived, Weak: weak, Left: left, Right: right,
		Proof: &law.Calculation{Weak: weak, Left: left, Right: right, Steps: inner},
	}
	return law.Step{Phase: name, Private: steps[0].Private, Uses: []law.Use{{Law: l, From: left, To: right}}, Rest: terms(frame)}
}

// tidy names each server once and sorts the parts by kind, unless that would move a ν.
func (p *Prover) tidy(t *term.Term) *term.Term {
	private, atoms := p.flatten(t)
	if len(private) > 0 {
		return t
	}
	return term.Par(sorted(folded(terms(atoms)))...)
}

// sorted lists the parts of a network by kind and then by name, and all others after them.
func sorted(parts []*term.Term) []*term.Term {
	kinds := []term.Op{term.Distributor, term.Bridge, term.TwoWay, term.Duploser, term.Duplicator, term.Loser}
	slices.SortStableFunc(parts, func(s, t *term.Term) int {
		if order := slices.Index(kinds, t.Op) - slices.Index(kinds, s.Op); order != 0 || !slices.Contains(kinds, s.Op) {
			return order
		}
		return cmp.Or(cmp.Compare(s.A.Text, t.A.Text), cmp.Compare(cmp.Or(s.B, s.A).Text, cmp.Or(t.B, t.A).Text))
	})
	return parts
}

func resugar(s law.Step) law.Step {
	s.Rest = sorted(folded(s.Rest))
	return s
}

// folded writes ¤* a and a ↔ b for their halves, and the short forms of distributors.
func folded(parts []*term.Term) (result []*term.Term) {
	type half struct {
		op   term.Op
		a, b *term.Name
	}
	waiting, degree := map[half]int{}, map[*term.Name]int{}
	for _, t := range parts {
		if t.Op == term.Bridge {
			degree[t.A]++
			degree[t.B]++
		}
	}
	for _, t := range parts {
		if t.Op == term.Distributor {
			t = sugared(t)
		}
		var other half
		var whole *term.Term
		switch t.Op {
		case term.Loser:
			other, whole = half{term.Duplicator, t.A, nil}, term.On(term.Duploser, t.A)
		case term.Duplicator:
			other, whole = half{term.Loser, t.A, nil}, term.On(term.Duploser, t.A)
		case term.Bridge:
			other, whole = half{term.Bridge, t.B, t.A}, term.Link(term.TwoWay, t.B, t.A)
			if degree[t.A] > degree[t.B] { // the hub comes first
				whole = term.Link(term.TwoWay, t.A, t.B)
			}
		default: // no other part is a half
		}
		if i, ok := waiting[other]; ok && whole != nil {
			result[i] = whole
			delete(waiting, other)
			continue
		}
		waiting[half{t.Op, t.A, t.B}], result = len(result), append(result, t)
	}
	return result
}

// Cited lists the laws that c and its lemmas use, in order of first use.
func Cited(c *law.Calculation) (cited []*law.Law) {
	for _, s := range c.Steps {
		for _, u := range s.Uses {
			used := []*law.Law{u.Law}
			if u.Law.Proof != nil {
				used = Cited(u.Law.Proof)
			}
			for _, l := range used {
				if !slices.Contains(cited, l) {
					cited = append(cited, l)
				}
			}
		}
	}
	return cited
}
