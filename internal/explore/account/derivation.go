package account

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

// mostPremises bounds the premises whose proofs an account spells out.
const mostPremises = 200

// A derivationAccount puts a derivation into the terms of the model.
type derivationAccount struct {
	ctx  context.Context
	told int
}

func newDerivationAccount(ctx context.Context) *derivationAccount {
	return &derivationAccount{ctx: ctx}
}

var relations = map[certificate.Relation]model.Relation{
	certificate.Strong: model.Strong, certificate.Weak: model.Weak, certificate.Simulation: model.Refines,
}

func (a *derivationAccount) premise(g *certificate.Goal, cert certificate.Certificate) *Premise {
	q, start := quote.New(g.U, nil), g.Start()
	p := &Premise{Step: model.Step{Left: q.Process(start[0]), Relation: relations[g.Relation], Right: q.Process(start[1])}}
	if a.told++; a.told > mostPremises {
		return p
	}
	if d, ok := cert.(*certificate.Derivation); ok {
		p.Method, p.Proof = a.proof(g, d)
	} else {
		p.Method, p.Proof = Describe(a.ctx, g, cert)
		g.Forget()
	}
	return p
}

func (a *derivationAccount) proof(g *certificate.Goal, d *certificate.Derivation) (Method, *Proof) {
	goals, _ := g.Premises(d.Rule)
	note, cases := tellRule(g, d.Rule)
	proof := &Proof{Notes: []string{note}, Start: Closure{Context: &model.Stop{}}}
	for i, goal := range goals {
		p := a.premise(goal, d.Proofs[i])
		if cases != nil {
			p.Case = cases[i]
		}
		proof.Premises = append(proof.Premises, *p)
	}
	return derivationMethod(d), proof
}

// derivationMethod names a derivation after the strongest of its rules.
func derivationMethod(d *certificate.Derivation) Method {
	method := Congruence
	switch rule := d.Rule.(type) {
	case certificate.Law, certificate.Settling, certificate.Triggering:
		method = Simplification
	case certificate.Induction, certificate.Hypothesis:
		method = Induction
	case certificate.Replacement:
		if rule.Lemma != "" {
			method = Lemmas
		}
	}
	order := []Method{Simplification, Congruence, Lemmas, Induction}
	for _, proof := range d.Proofs {
		if inner, ok := proof.(*certificate.Derivation); ok {
			method = order[max(slices.Index(order, method), slices.Index(order, derivationMethod(inner)))]
		}
	}
	return method
}

var lawNotes = map[certificate.Law]string{
	certificate.Pruning:      "Remove the receivers on private channels that no packet can ever reach.",
	certificate.Unsharing:    "By the replication theorem, give each client that only sends to a private server a copy of its own.",
	certificate.Distribution: "Split each ∏ of a parallel composition into one for each part, and remove each ∏ of 𝟎.",
	certificate.Inlining:     "Replace each sender to a private channel with one repeating receiver by what that receiver would start.",
}

// tellRule says what a rule does and, if its premises are cases, when each applies.
func tellRule(g *certificate.Goal, rule certificate.Inference) (note string, cases []string) {
	u, start := g.U, g.Start()
	spell := func(p multiset.Multiset) string {
		return english.Excerpt(model.Format(quote.New(u, nil).Process(p), model.Unicode), 400, "…")
	}
	switch rule := rule.(type) {
	case certificate.Law:
		return lawNotes[rule], nil
	case certificate.Settling:
		return "Make the inert moves, which are silent and which nothing competes with.", nil
	case certificate.Triggering:
		_, triggers := u.Trigger(start)
		var texts []string
		for _, t := range triggers {
			texts = append(texts, u.Text(t.Channel)+" for "+model.Format(quote.New(u, nil).Part(t.Part), model.Unicode))
		}
		return "Let senders on new channels stand for the variables: " + strings.Join(texts, ", ") + ". Private servers on them give back any instance.", nil
	case certificate.Parallel:
		if len(rule.Context) > 0 {
			return "By congruence under ∥, cancel the common part " + spell(rule.Context) + ".", nil
		}
		return "By congruence under ∥, relate the sides piece by piece.", nil
	case certificate.Restriction:
		_, names, _ := u.Open(start, rule)
		var binders []calculus.Name
		for _, channel := range rule {
			binders = append(binders, u.Binder(channel[0]))
		}
		return "By congruence under ν, open " + openings(u, binders, names) + " on both sides.", nil
	case certificate.Prefix:
		channel := u.Molecule(start[0][0].ID).Lone().Names[0]
		known := u.Knowing(nil, start[0], start[1])
		for _, x := range known.Offers(channel) {
			cases = append(cases, "it is "+anyName(u, known, x))
		}
		return "By congruence under the receiver on " + u.Text(channel) + ", relate the bodies for each name that it may receive.", cases
	case certificate.Replacement:
		return tellReplacement(g, rule), nil
	case certificate.Itemwise:
		for _, head := range g.Heads(rule.List) {
			cases = append(cases, "the item is "+anyName(u, u.Knowing(nil, start[0], start[1]), head))
		}
		return "By congruence under ∏, exchange the items of " + rule.List + " one by one. Below, " + rule.List + " stands for the other items.", cases
	case certificate.Induction:
		cases = []string{rule.List + " is empty"}
		for _, head := range g.Heads(rule.List) {
			cases = append(cases, rule.List+" gains the first item "+anyName(u, u.Knowing(nil, start[0], start[1]), head))
		}
		return "By induction on " + rule.List + ". Where it gains an item, the claim is assumed for " + rule.List + " itself.", cases
	case certificate.Hypothesis:
		return "This is the induction hypothesis.", nil
	default:
		panic(calculus.Unknown(rule))
	}
}

func tellReplacement(g *certificate.Goal, rule certificate.Replacement) string {
	u, by, under := g.U, "", ""
	cut, _ := rule.Cut(g) // The kernel has accepted it.
	if len(rule.Exit.Parts) > 0 {
		return fmt.Sprintf("On the %s, the protocol on %s does nothing but hand its value to its last receiver. The first premises show that, with a packet "+
			"for what that receiver starts. So by congruence it may start that at once.", Sides[rule.Side], strings.Join(u.Texts(cut.Part.Private), ", "))
	}
	if rule.Lemma != "" {
		by = ", as " + rule.Lemma + " suggests"
	} else if len(cut.Names) == 0 && slices.ContainsFunc(g.Hypotheses(), certificate.With(rule.Side, u.Process(cut.Part), rule.To).Equal) {
		by = " by the induction hypothesis"
	}
	if len(cut.Names) > 0 {
		under = ", opening " + openings(u, cut.Binders, cut.Names) + " for the first premise"
	}
	return fmt.Sprintf("Replace a part of the %s side%s%s. Transitivity gives the claim.", Sides[rule.Side], by, under)
}

func openings(u *calculus.Universe, binders, names []calculus.Name) string {
	texts := make([]string, len(names))
	for i, n := range names {
		texts[i] = u.Text(binders[i]) + " as " + u.Text(n)
	}
	return english.Excerpt(strings.Join(texts, ", "), 400, "…")
}

// anyName spells a name that is known, or that stands for those that are not.
func anyName(u *calculus.Universe, known *calculus.Knowledge, n calculus.Name) string {
	if slices.Contains(known.Known(u.Info(n).Level), n) {
		return u.Text(n)
	}
	var holds []string
	for _, predicate := range u.Predicates() {
		if u.Info(n).Decided && u.Holds(predicate, n) {
			holds = append(holds, predicate)
		} else if u.Info(n).Decided {
			holds = append(holds, "not "+predicate)
		}
	}
	if len(holds) > 0 {
		return u.Text(n) + ", which stands for any other that is " + strings.Join(holds, " and ")
	}
	return u.Text(n) + ", which stands for any other"
}
