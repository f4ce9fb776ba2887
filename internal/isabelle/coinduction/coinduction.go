// Package coinduction writes a proof by coinduction in Isar, or its outline.
package coinduction

import (
	"slices"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// A sketch is the outline of a proof by coinduction for one step of a lemma.
type sketch struct {
	*thy.Theory
	lemma *thy.Lemma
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
	pr      *thy.Printer
	sides   [2]outline.Side
	phrases [2]thy.Phrase
	// definitions must be unfolded to see the sides as they are printed.
	definitions []thy.Fact
	// exact says that the method cases leaves the sides as they are printed.
	exact bool
	// conditions restrict the names.
	conditions []*doc
	// chained says that the transition is the only fact of the case.
	chained bool
	// notes tell how thornx answered the moves of each side.
	notes [2][]*doc
}

func newSketch(l *thy.Lemma, step int, relation model.Relation) *sketch {
	o := &sketch{Theory: l.Theory, lemma: l, relation: relation}
	o.pairs = []*pair{newPair(l, step, relation)}
	return o
}

func newPair(l *thy.Lemma, step int, relation model.Relation) *pair {
	p := &pair{pr: l.NewPrinter(), chained: true}
	if l.Conditional {
		p.conditions = l.Distinctness()
	}
	left, right, found := l.Expanded(step), l.Expanded(step+1), false
	// An outline quotes its terms, so it needs them exactly as Isabelle has them.
	if left != nil && right != nil && !l.Converts() {
		p.sides, found = outline.Find(left, right, relation != model.Strong)
	}
	if found = found && p.takenApart(); found {
		p.definitions = unfoldings(l, left, right)
	}
	// The method cases rewrites x = x, so a fact that is quoted after it must not hold that.
	if p.exact = !l.Conditional || left != nil && right != nil && !l.Converts(); p.exact && l.Conditional && testsItself(term.Par(left, right)) {
		p.pr.Decides = true
		if !found && l.General {
			p.definitions = append(p.definitions, thy.Unrolling)
		}
		p.definitions = append(p.definitions, thy.ReflexiveTests)
	}
	for i := range p.sides {
		shown := p.sides[i].Tree
		if !found {
			p.sides[i] = outline.Side{Tree: outline.Top(l.Terms[step+i])}
		}
		switch {
		case p.definitions == nil:
			p.phrases[i] = l.Phrase(step + i)
		case found:
			p.phrases[i] = p.pr.Phrase(shown.Term)
		default:
			p.phrases[i], p.sides[i].Tree = p.pr.Phrase(l.Expanded(step+i)), outline.Top(l.Expanded(step+i))
		}
	}
	return p
}

// testsItself reports whether an expanded term compares a name with itself.
func testsItself(t *term.Term) bool {
	return t.Op == term.Condition && t.A == t.B || slices.ContainsFunc(t.Parts, testsItself)
}

// takenApart reports whether the outline looks into a side.
func (p *pair) takenApart() bool {
	return slices.ContainsFunc(p.sides[:], func(s outline.Side) bool { return s.Left != nil || s.Plain() })
}

// unfoldings returns the definitions that show each ∥ in the terms of the lemma.
func unfoldings(l *thy.Lemma, expanded ...*term.Term) []thy.Fact {
	var definitions []thy.Fact
	for _, op := range []term.Op{term.TwoWay, term.Duploser} {
		if contains(term.Par(expanded...), op) {
			definitions = append(definitions, thy.ConstructNames[op]+"_def")
		}
	}
	if l.General {
		definitions = append(definitions, thy.Unrolling)
	}
	return definitions
}

func contains(t *term.Term, op term.Op) bool {
	return t.Op == op || slices.ContainsFunc(t.Parts, func(part *term.Term) bool { return contains(part, op) })
}

// local returns a name of the proof's own, primed if the user has taken it.
func (o *sketch) local(wish string) string {
	if o.chosen == nil {
		o.chosen, o.taken = map[string]string{}, map[string]bool{}
	}
	if o.chosen[wish] == "" {
		o.chosen[wish] = thy.Primed(wish, func(ident string) bool {
			return !o.taken[ident] && !slices.ContainsFunc(o.pairs, func(p *pair) bool { return !p.pr.Unused(ident) })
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
	f, bisimilarity := `\<M>`, strong
	if o.relation == model.Weak {
		bisimilarity = `[\<asymp>\<^sub>s]`
	}
	if len(o.pairs) > 1 || !o.closed() {
		return bisimilarity + ` \<squnion> (` + strong + chain + f + chain + strong + ")"
	}
	sides, inContext := o.pairs[0].sides, false
	kinds := map[outline.Kind]bool{outline.Mirror: sides[0].CatchUp != nil || sides[1].CatchUp != nil}
	for _, m := range slices.Concat(sides[0].Moves(), sides[1].Moves()) {
		if m.Answer != nil {
			kinds[m.Answer.Kind], inContext = true, inContext || m.Answer.Kind != outline.Mirror
		}
	}
	rearranges := func(s outline.Side) bool {
		return kinds[outline.Mirror] || kinds[outline.Alike] || kinds[outline.Delayed] || s.Left != nil
	}
	if rearranges(sides[0]) {
		f = strong + chain + f
	}
	if rearranges(sides[1]) {
		f += chain + strong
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

// rule returns what has to be unfolded beside the given definitions, and the rule of
// coinduction with the given instances of its variables.
func (o *sketch) rule(definitions []thy.Fact, instances ...*doc) (unfolding, rule *doc) {
	var unfold []*doc
	if definitions != nil {
		unfold = append(unfold, o.Cite(definitions))
	}
	name := thy.StrongRule
	if o.relation == model.Weak {
		unfold, name = append(unfold, text(thy.WeakAsMixed)), thy.MixedRule
	}
	if o.relation == model.Refines {
		name = thy.SimulationRule
	} else {
		instances = append(instances, cat(text(`\<F> =`), nest(space, text(`"`+o.upTo()+`"`))))
	}
	if unfold != nil {
		unfolding = thy.Clause("unfolding", unfold...)
	}
	if instances == nil {
		return unfolding, text(name)
	}
	return unfolding, cat(text(name+" [where "), join(instances, space, text("and ")), text("]"))
}

// writeRule starts the coinduction, after unfolding the given definitions.
func (o *sketch) writeRule(p *thy.Page, depth int, arbitrary string, definitions []thy.Fact) {
	unfolding, rule := o.rule(definitions)
	if unfolding != nil {
		p.Line(depth, unfolding)
	}
	p.Line(depth, text("proof (coinduction "+arbitrary+"rule: "), rule, text(")"))
}

// writeDirections writes each case of the coinduction, and ends it.
func (o *sketch) writeDirections(p *thy.Page, depth int, params string, write func(challenger int)) {
	for i, direction := range o.directions() {
		if i > 0 {
			p.Say(depth, "next")
		}
		p.CaseHead(depth+1, direction, o.locals(params))
		write(i)
	}
	if o.relation == model.Refines {
		p.Say(depth, "qed")
	} else {
		p.Say(depth, "qed respectful")
	}
}

func (o *sketch) proof() *thy.Page {
	if len(o.pairs) > 1 {
		return o.severalPairs()
	}
	p := &thy.Page{}
	o.writeRule(p, 0, "", o.pairs[0].definitions)
	o.writeDirections(p, 0, `\<alpha> S`, func(challenger int) {
		s := &simulation{o, o.pairs[0], p, challenger}
		s.write(place{depth: 1, goal: "?case", derivative: o.local("S")})
	})
	return p
}

// Closed returns the proof of a step of l in which every move has its answer, or nil. What
// it states holds of upstream's transitions, whatever thornx makes of the step.
func Closed(l *thy.Lemma, step int) *thy.Page {
	r := l.Relations[step]
	if r == model.Weak {
		// The last step of each case is attested for ∼ only.
		if strong := newSketch(l, step, model.Strong); strong.closed() {
			if p := strong.proof(); p.Tally()[thy.Unknown]+p.Tally()[thy.Inferred] == 0 {
				return byStrong(l, step, p)
			}
		}
	}
	if o := newSketch(l, step, r); o.closed() {
		return o.proof()
	}
	return nil
}

// Open returns a proof whose gaps are true if the step is, given what was found about
// it, which may be nil. That is the relation and one gap or, in full, a gap for each
// case. It also says whether the relation that thornx found is still worth telling.
func Open(l *thy.Lemma, step int, result *verify.StepResult, full bool) (proof *thy.Page, withRelation bool) {
	// Traces may be included with no simulation, and then a leaf would be false.
	if r := l.Relations[step]; r != model.Refines || simulates(result) {
		o := newSketch(l, step, r)
		if adopted := o.pairs[0].exact && o.adopt(result); full {
			return o.proof(), !adopted
		} else if len(o.pairs) > 1 {
			return o.summary(), false
		}
	}
	p := &thy.Page{}
	p.Close(1, thy.Sorry)
	return p, true
}

// byStrong proves a weak step from a proof that its sides are strongly bisimilar. It
// shows no ∼, since the reader of theories would take that for the step of a chain.
func byStrong(l *thy.Lemma, step int, proof *thy.Page) *thy.Page {
	p := thy.Saying("proof -")
	p.Line(1, text("have"), thy.Propositions(l.StepAs(step, model.Strong)))
	p.Include(1, proof)
	p.Say(1, "then show ?thesis")
	p.Close(2, thy.Attested.By(text("by (rule "+thy.StrongAsWeak+")")))
	p.Say(0, "qed")
	return p
}

type doc = pretty.Doc

var (
	text    = pretty.Text
	cat     = pretty.Cat
	join    = pretty.Join
	space   = pretty.Space
	gap     = thy.Gap
	wordGap = thy.WordGap
	nest    = thy.Nest
	words   = thy.Words
)
