package isabelle

import (
	"slices"
	"strings"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
)

// A sketch is the outline of a proof by coinduction for one step of a lemma.
type sketch struct {
	*theory
	lemma *lemma
	// relation is ∼, ≈ or ⊑.
	relation model.Relation
	// pairs is the relation of the coinduction. The claimed pair comes first.
	pairs []*pair
	// chosen holds the identifiers of the proof's own names, by wish.
	chosen map[string]string
	taken  map[string]bool
}

// A pair is a member of the relation, with the names that it is general in.
type pair struct {
	pr      *printer
	sides   [2]outline.Side
	phrases [2]phrase
	// definitions must be unfolded to see the sides as they are printed.
	definitions []fact
	// conditions restrict the names.
	conditions []*doc
	// chained says that the transition is the only fact of the case.
	chained bool
	// notes tell how thornx answered the moves of each side.
	notes [2][]*doc
}

func (l *lemma) newSketch(step int, relation model.Relation) *sketch {
	o := &sketch{theory: l.theory, lemma: l, relation: relation, chosen: map[string]string{}, taken: map[string]bool{}}
	o.pairs = []*pair{l.newPair(step, relation)}
	return o
}

func (l *lemma) newPair(step int, relation model.Relation) *pair {
	p := &pair{pr: l.newPrinter(), chained: true}
	if l.conditional {
		p.conditions = l.distinctness()
	}
	left, right, found := l.expanded(step), l.expanded(step+1), false
	// An outline quotes its terms, so it needs them exactly as Isabelle has them.
	if left != nil && right != nil && !l.converts() {
		p.sides, found = outline.Find(left, right, relation != model.Strong)
	}
	if found = found && p.takenApart(); found {
		p.definitions = l.unfoldings(left, right)
	}
	for i := range p.sides {
		p.phrases[i] = l.phrase(step + i)
		if !found {
			p.sides[i] = outline.Side{Tree: outline.Top(l.terms[step+i])}
		} else if p.definitions != nil {
			p.phrases[i] = p.pr.phrase(p.sides[i].Term)
		}
	}
	return p
}

// takenApart reports whether the outline looks into a side.
func (p *pair) takenApart() bool {
	return slices.ContainsFunc(p.sides[:], func(s outline.Side) bool { return s.Left != nil || s.Plain() })
}

// unfoldings returns the definitions that show each ∥ in the terms of the lemma.
func (l *lemma) unfoldings(expanded ...*term.Term) []fact {
	var definitions []fact
	for _, op := range []term.Op{term.TwoWay, term.Duploser} {
		if contains(term.Par(expanded...), op) {
			definitions = append(definitions, constructNames[op]+"_def")
		}
	}
	if l.general {
		definitions = append(definitions, unrolling)
	}
	return definitions
}

func contains(t *term.Term, op term.Op) bool {
	return t.Op == op || slices.ContainsFunc(t.Parts, func(part *term.Term) bool { return contains(part, op) })
}

// local returns a name of the proof's own, primed if the user has taken it.
func (o *sketch) local(wish string) string {
	if o.chosen[wish] == "" {
		o.chosen[wish] = primed(wish, func(ident string) bool {
			return !o.taken[ident] && !slices.ContainsFunc(o.pairs, func(p *pair) bool { return !p.pr.unused(ident) })
		})
		o.taken[o.chosen[wish]] = true
	}
	return o.chosen[wish]
}

// locals is local for each word.
func (o *sketch) locals(wishes string) string {
	idents := strings.Fields(wishes)
	for i, wish := range idents {
		idents[i] = o.local(wish)
	}
	return strings.Join(idents, " ")
}

// directions names the cases of the coinduction, in the order of their challengers.
func (o *sketch) directions() []string {
	if o.relation == model.Refines {
		return []string{"simulation"}
	}
	return []string{"forward_simulation", "backward_simulation"}
}

// closed reports whether every move of the claimed pair has its answer.
func (o *sketch) closed() bool {
	sides := o.pairs[0].sides
	for i := range o.directions() {
		if !sides[i].Closed() && sides[1-i].CatchUp == nil {
			return false
		}
	}
	return true
}

// upTo returns the least up-to function that the answers need. Unless there is an
// answer to each move it includes bisimilarity itself, which makes each leaf of a
// true claim true.
func (o *sketch) upTo() string {
	const strong, chain = `[\<sim>\<^sub>s]`, ` \<frown> `
	sides, closed := o.pairs[0].sides, o.closed() && len(o.pairs) == 1
	kinds := map[outline.Kind]bool{outline.Mirror: !closed || sides[0].CatchUp != nil || sides[1].CatchUp != nil}
	inContext := !closed
	for _, m := range slices.Concat(sides[0].Moves(), sides[1].Moves()) {
		if m.Answer != nil {
			kinds[m.Answer.Kind], inContext = true, inContext || m.Answer.Kind != outline.Mirror
		}
	}
	rearranges := func(s outline.Side) bool {
		return kinds[outline.Mirror] || kinds[outline.Alike] || kinds[outline.Delayed] || s.Left != nil
	}
	f, bisimilarity := `\<M>`, strong
	if rearranges(sides[0]) {
		f = strong + chain + f
	}
	if rearranges(sides[1]) {
		f += chain + strong
	}
	if o.relation == model.Weak {
		bisimilarity = `[\<asymp>\<^sub>s]`
	}
	switch {
	case !inContext:
		return bisimilarity
	case kinds[outline.Mirror]:
		return bisimilarity + ` \<squnion> (` + f + ")"
	default:
		return f
	}
}

// writeRule starts the coinduction, after unfolding the given definitions.
func (o *sketch) writeRule(p *page, depth int, arbitrary string, definitions []fact) {
	var unfold []*doc
	if definitions != nil {
		unfold = append(unfold, o.cite(definitions))
	}
	rule := strongRule
	if o.relation == model.Weak {
		unfold, rule = append(unfold, text(weakAsMixed)), mixedRule
	}
	if unfold != nil {
		p.line(depth, clause("unfolding", unfold...))
	}
	start := text("proof (coinduction " + arbitrary + "rule: ")
	if o.relation == model.Refines {
		p.line(depth, start, text(simulationRule+")"))
		return
	}
	p.line(depth, start, text(rule+` [where \<F> =`), nest(space, text(`"`+o.upTo()+`"])`)))
}

// writeDirections writes each case of the coinduction, and ends it.
func (o *sketch) writeDirections(p *page, depth int, params string, write func(challenger int)) {
	for i, direction := range o.directions() {
		if i > 0 {
			p.say(depth, "next")
		}
		p.caseHead(depth+1, direction, o.locals(params))
		write(i)
	}
	if o.relation == model.Refines {
		p.say(depth, "qed")
	} else {
		p.say(depth, "qed respectful")
	}
}

func (o *sketch) proof() *page {
	if len(o.pairs) > 1 {
		return o.severalPairs()
	}
	p := &page{}
	o.writeRule(p, 0, "", o.pairs[0].definitions)
	o.writeDirections(p, 0, `\<alpha> S`, func(challenger int) {
		s := &simulation{o, o.pairs[0], p, challenger}
		s.write(place{depth: 1, goal: "?case", derivative: o.local("S")})
	})
	return p
}
