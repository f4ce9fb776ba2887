package isabelle

import (
	"math"
	"slices"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// This file proves a step from smaller ones, by a congruence or by induction on a list.
// Each of those either follows from the step itself, or is a premise of thornx's own proof.

const (
	// maxPremises bounds the premises that are tried as lemmas.
	maxPremises = 8
	// maxRules bounds the rules that are applied within one another.
	maxRules = 3
)

// derive returns nil if no rule helps with a bisimilarity. Unless that is known to hold, it
// takes only a proof whose gaps are true anyway.
func (pv prover) derive(l *thy.Lemma, step int, found *verify.StepResult, holds bool) *thy.Page {
	g := goal{l, l.Expanded(step), l.Expanded(step + 1), l.Relations[step], holds}
	if g.left == nil || g.right == nil || g.relation == model.Refines || l.Conditional || pv.opts.Outline || pv.rules == maxRules {
		return nil
	}
	pv.laws, pv.rules = true, pv.rules+1
	rules := []func() *thy.Page{
		func() *thy.Page { return pv.underGeneral(g, found) },
		func() *thy.Page { return pv.byPremises(g, step, found) },
		func() *thy.Page { return pv.byInduction(g, found) },
	}
	if l.Converts() { // the others need the terms exactly as Isabelle has them
		rules = rules[1:2]
	}
	for _, rule := range rules {
		undo := l.Tentatively()
		if p := rule(); p != nil {
			return p
		}
		undo()
	}
	return nil
}

// follows returns the proof of a lemma that follows from g, or nil.
func (pv prover) follows(g goal, l *thy.Lemma, found *verify.StepResult) *thy.Page {
	if !g.holds {
		return pv.certain(l, 0)
	}
	proof, _ := pv.prove(l, 0, found)
	return proof
}

// A goal is a bisimilarity between expanded terms, in the names of a lemma.
type goal struct {
	*thy.Lemma
	left, right *term.Term
	relation    model.Relation
	// holds says that it is known to be true.
	holds bool
}

func (g goal) rule(name string) string { return thy.Rule(g.relation.IsWeak(), name) }

// part returns a lemma that serves the proof of g.
func (g goal) part(wish string, left, right *term.Term) *thy.Lemma {
	return g.Generalised(wish, []*term.Term{left, right}, g.relation)
}

// withProof returns a lemma with its proof, for a page to need.
func withProof(l *thy.Lemma, proof *thy.Page) *thy.Helper {
	h := &thy.Helper{Key: l.Ident}
	l.WriteHead(&h.Page)
	l.WriteSteps(&h.Page)
	h.Include(0, proof)
	return h
}

// helper states and proves a lemma that thornx has proved.
func (pv prover) helper(l *thy.Lemma, found *verify.StepResult) *thy.Helper {
	proof, withRelation := pv.prove(l, 0, found)
	p := &thy.Page{}
	p.Comment(1, evidence("thornx: ", found, withRelation)...)
	p.Include(0, proof)
	return withProof(l, p)
}

// underGeneral relates the bodies of two ∏ over one list. Those are the sides for a list of one.
func (pv prover) underGeneral(g goal, found *verify.StepResult) *thy.Page {
	list := g.left.List.Rest
	if g.left.Op != term.General || g.right.Op != term.General || g.right.List.Rest != list ||
		slices.Contains(term.Free(g.left.Parts[0], g.right.Parts[0]), list) {
		return nil
	}
	member := g.left.Binders[0].Copy()
	g.Lemma = g.Within(nil, nil, member, list)
	item := g.part("item", term.Replace(g.left.Parts[0], g.left.Binders[0], member), term.Replace(g.right.Parts[0], g.right.Binders[0], member))
	// Of what thornx found, only the premises bear on the bodies.
	var premises *verify.StepResult
	if found != nil && found.Proof != nil && len(found.Proof.Premises) > 0 {
		premises = &verify.StepResult{Proof: &verify.Proof{Premises: found.Proof.Premises}}
	}
	proof := pv.follows(g, item, premises)
	if proof == nil {
		return nil
	}
	p := &thy.Page{}
	p.Need(withProof(item, proof))
	p.Close(1, thy.Inferred.By(thy.Terminal(
		text("(rule "+g.rule("general_parallel_is_compatible_with_bisimilarity")+")"), text("(fact "+item.Ident+")"))))
	return p
}

// byPremises makes lemmas of premises of thornx's proof, if a calculation leads from them to
// the sides or to the bodies of their receivers. It tries each alone, and then all.
func (pv prover) byPremises(g goal, step int, found *verify.StepResult) *thy.Page {
	var premises []verify.Premise
	if found != nil {
		premises = leaves(found.Proof)
	}
	slices.Reverse(premises) // the most general case comes last
	premises = premises[:min(len(premises), maxPremises)]
	trials := [][]verify.Premise{nil}
	for i := range premises {
		trials = append(trials, premises[i:i+1])
	}
	if len(premises) > 1 {
		trials = append(trials, premises)
	}
	for _, trial := range trials {
		undo, citing := g.Tentatively(), pv
		if trial != nil {
			citing.calculator = pv.calculator.Apart()
		}
		lemmas := make([]*thy.Lemma, len(trial))
		for i, premise := range trial {
			lemmas[i] = g.premise(premise.Step)
		}
		if slices.Contains(lemmas, nil) {
			undo()
			continue
		}
		for _, l := range lemmas {
			citing.calculator.Offer(l)
		}
		proof := citing.underReceiver(g)
		if proof == nil && trial != nil {
			proof, _ = citing.calculation(g.Lemma, step)
		}
		if proof == nil {
			undo()
			continue
		}
		p := &thy.Page{}
		for i, l := range lemmas {
			p.Need(pv.helper(l, &verify.StepResult{Verdict: verify.Proved, Method: trial[i].Method, Proof: trial[i].Proof}))
		}
		p.Include(0, marked(proof))
		return p
	}
	return nil
}

// leaves returns the bisimilarities from which a proof is derived, and which are not derived themselves.
func leaves(proof *verify.Proof) (found []verify.Premise) {
	if proof == nil {
		return nil
	}
	for _, p := range proof.Premises {
		switch r := p.Step.Relation; {
		case p.Proof != nil && len(p.Proof.Premises) > 0:
			found = append(found, leaves(p.Proof)...)
		case p.Method != verify.NormalForm && (r == model.Strong || r == model.Weak):
			found = append(found, p)
		}
	}
	return found
}

// premise returns the lemma for a premise, or nil if that says no less than g itself.
func (g goal) premise(s model.Step) *thy.Lemma {
	left, fits := term.Expand(g.Resolver.Term(s.Left), laws.MaxSize)
	right, fitsToo := term.Expand(g.Resolver.Term(s.Right), laws.MaxSize)
	if !fits || !fitsToo || actors(left)+actors(right) >= actors(g.left)+actors(g.right) {
		return nil
	}
	g.relation = s.Relation
	return g.part("premise", left, right)
}

// actors counts the senders, receivers and variables of an expanded term, at any depth.
func actors(t *term.Term) int {
	if left, right, ok := t.Halves(); ok {
		return actors(left) + actors(right)
	}
	t, n := t.AsRepeat(&term.Name{}, &term.Name{}), 0
	if t.A != nil {
		n++
	}
	for _, part := range t.Parts {
		n += actors(part)
	}
	return n
}

// underReceiver relates two receivers whose bodies have a proof. Upstream's congruence
// speaks of the bodies after any input, which are those of the lemma for other families.
func (pv prover) underReceiver(g goal) *thy.Page {
	value := &term.Name{Text: "Y"}
	left, right := g.left.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "B"}), g.right.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "B"})
	if left.Op != right.Op || left.Op != term.Receive && left.Op != term.Repeat || left.A != right.A {
		return nil
	}
	bodies := []*term.Term{term.Replace(left.Parts[0], left.Binders[0], value), term.Replace(right.Parts[0], right.Binders[0], value)}
	body := g.part("body", bodies[0], bodies[1])
	proof := pv.certain(body, 0)
	if proof == nil {
		return nil
	}
	p, congruence := &thy.Page{}, "receive_is_quasi_compatible_with_bisimilarity"
	if p.Need(withProof(body, proof)); left.Op == term.Repeat {
		congruence = "repeated_" + congruence
	}
	isFamily := func(n *thy.Name) bool {
		return n.IsName() && (n.Typ == thy.ValueFamily || n.Typ == thy.ChannelFamily && n != body.Names[value])
	}
	if g.Converts() || slices.ContainsFunc(body.Free, func(n *thy.Name) bool { return !isFamily(n) }) {
		// No method is known that takes the input into a list, a variable or a channel.
		p.Close(1, thy.Unknown.By(thy.Clause("using", text(body.Ident), text(g.rule(congruence)))))
		return p
	}
	pr, sign := g.NewPrinter(), thy.Sign(g.relation)
	n, input := thy.Primed("n", pr.Unused), thy.Primed("X", pr.Unused)
	after := func(receiver *term.Term) *doc {
		return thy.Apply("post_receive", text(n), text(input), pr.Continuation(receiver))
	}
	push := thy.Inferred.By(text("unfolding post_receive_def"), text(`by transfer (simp add: comp_def)`))
	p.Say(0, "proof -")
	p.Line(1, text("have bodies:"), thy.Propositions(thy.Related(after(left), sign, after(right))), text(" for "+n+" and "+input))
	p.Say(1, "proof -")
	p.State(2, "have", push, thy.Related(after(left), text("="), g.Adapted(bodies[0], value, input, n).Doc()))
	p.State(2, "also have", thy.Attested.By(text("using "+body.Ident+" .")), thy.Related(text(`\<dots>`), sign, g.Adapted(bodies[1], value, input, n).Doc()))
	p.State(2, "also have", push, thy.Related(text(`\<dots>`), text("="), after(right)))
	p.Say(2, "finally show ?thesis .")
	p.Say(1, "qed")
	opening := thy.MethodList(text("rule "+g.rule(congruence)), text("unfold receive_continuation_lifting_def"), text("intro allI"))
	p.State(1, "have", thy.Inferred.By(thy.Terminal(opening, text("(fact bodies)"))), thy.Related(pr.Doc(left), sign, pr.Doc(right)))
	p.Say(1, "then show ?thesis")
	definitions := append(thy.AsRepeats(term.Par(g.left, g.right)), thy.Unrolling)
	p.Close(2, thy.Attested.By(pretty.Cat(g.Citing("unfolding", slices.Compact(definitions)...), text(" ."))))
	p.Say(0, "qed")
	return p
}

// byInduction returns an induction on a list of a goal, if its step has a proof or if
// thornx argued so. Both cases are instances of the goal.
func (pv prover) byInduction(g goal, found *verify.StepResult) *thy.Page {
	lists := slices.DeleteFunc(term.Free(g.left, g.right), func(n *term.Name) bool { return !g.Names[n].Typ.List })
	for _, list := range lists {
		member := &term.Name{Text: "c"}
		if !g.Names[list].Typ.Channel {
			member.Text = "v"
		}
		inner := g
		inner.Lemma = g.Within(nil, nil, member, list)
		longer := g.with(list, term.List{Items: []*term.Name{member}, Rest: list})
		step := pv.inductionStep(inner, longer)
		if step == nil && (!g.holds || !inducts(found, list)) {
			continue
		}
		shorter := g.with(list, term.List{})
		empty := g.part("nil", shorter[0], shorter[1])
		base := pv.follows(g, empty, nil)
		if base == nil {
			return nil
		}
		p := thy.Saying("proof (induction " + g.Names[list].Ident + ")")
		p.Need(withProof(empty, base))
		p.Say(1, "case Nil", "show ?case")
		p.Close(2, thy.Attested.By(text("using "+empty.Ident), pretty.Cat(g.Citing("unfolding", thy.Unrolling), text(" ."))))
		p.Say(0, "next")
		p.CaseHead(1, "Cons", inner.Names[member].Ident+" "+g.Names[list].Ident)
		if step == nil {
			step = thy.Saying("then show ?case")
			step.Close(1, thy.Sorry)
		}
		p.Include(1, step)
		p.Say(0, "qed")
		return marked(p)
	}
	return nil
}

// inducts reports whether thornx's proof has a case for the empty list.
func inducts(found *verify.StepResult, list *term.Name) bool {
	return found != nil && found.Proof != nil && slices.ContainsFunc(found.Proof.Premises, func(p verify.Premise) bool {
		return p.Case == list.Text+" is empty" || inducts(&verify.StepResult{Proof: p.Proof}, list)
	})
}

// with returns the sides for one value of a list, expanded.
func (g goal) with(list *term.Name, value term.List) (sides [2]*term.Term) {
	for i, t := range []*term.Term{g.left, g.right} {
		sides[i], _ = term.Expand(term.Substitution{Names: map[*term.Name]term.Argument{list: {List: value}}}.Apply(t), math.MaxInt)
	}
	return sides
}

// inductionStep shows the sides for a longer list, if each is the side for the shorter one
// beside something more, and those additions have a calculation.
func (pv prover) inductionStep(g goal, longer [2]*term.Term) *thy.Page {
	keys, shorter := term.NewKeys(), [2]*term.Term{g.left, g.right}
	var more, split [2]*term.Term
	for i := range longer {
		// A ∏ gains more than its first item if its body has the list too.
		own, all := keys.Bag(shorter[i]), keys.Bag(longer[i])
		if len(own.Without(all)) > 0 {
			return nil
		}
		more[i] = all.Without(own).Term()
		split[i] = term.Par(more[i], shorter[i])
	}
	p := &thy.Page{}
	show := func(name string, left, right *term.Term) bool {
		l := g.Within([]*term.Term{left, right}, []model.Relation{g.relation}, nil, nil)
		proof, _ := pv.calculation(l, 0)
		if proof == nil {
			return false
		}
		p.Line(0, text("have "+name+":"), thy.Propositions(l.Step(0)))
		p.Include(0, proof)
		return true
	}
	item, left, middle, right := g.LocalFact("item"), g.LocalFact("left"), g.LocalFact("middle"), g.LocalFact("right")
	if !show(item, more[0], more[1]) || !show(left, longer[0], split[0]) || !show(right, split[1], longer[1]) {
		return nil
	}
	transitivity := g.rule(thy.Transitivity)
	p.Say(0, "from "+item+" and Cons.IH")
	p.State(0, "have "+middle+":", thy.Attested.By(text("by (rule "+g.rule(thy.Congruence)+")")),
		g.Within(split[:], []model.Relation{g.relation}, nil, nil).Step(0))
	p.Say(0, "show ?case")
	p.Close(1, thy.Attested.By(
		pretty.Cat(text("using "), thy.Attributed(text(transitivity), thy.Apply("OF", text(left), text(transitivity+" [OF "+middle+" "+right+"]")))),
		pretty.Cat(g.Citing("unfolding", thy.Unrolling), text(" ."))))
	return p
}
