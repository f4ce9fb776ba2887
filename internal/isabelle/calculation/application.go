package calculation

import (
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// application closes a step that applies laws. It resolves and never rewrites, so
// it does not depend on the order of names, and finds no other place by accident.
func (w *writer) application(s law.Step, g goal) thy.Method {
	var facts []*doc
	seen := map[string]bool{}
	for _, u := range s.Uses {
		f := w.instance(u, len(s.Private) > 0)
		if key := thy.Flat(f); !seen[key] {
			seen[key], facts = true, append(facts, f)
		}
	}
	alone := len(s.Uses)+len(s.Rest) == 1
	intro := thy.Call("intro", append(slices.Clip(facts), text(thy.Rule(w.weak, thy.Reflexivity)), text(thy.Rule(w.weak, thy.Congruence)))...)
	trust := thy.Attested
	if slices.ContainsFunc(s.Uses, func(u law.Use) bool { return passesFreeNames(term.Par(u.Law.Left, u.Law.Right)) }) {
		trust = thy.Inferred
	}
	switch {
	case len(s.Private) == 0 && alone:
		return trust.By(cat(text("using "), facts[0], text(" .")))
	case len(s.Private) == 0:
		return trust.By(cat(text("by "), intro))
	case slices.ContainsFunc(s.Uses, func(u law.Use) bool { return !isUncurriable(term.Par(u.From, u.To)) }):
		return thy.Sorry
	case alone:
		intro = thy.Call("fact", facts[0])
	}
	return w.scopeMethod(g, s.Private, false, intro)
}

// inPlace closes a calculation whose sides differ only in instances of laws. No attribute
// writes out a ∏ over a list variable, so where that is needed the instance is stated first.
func (w *writer) inPlace(c *law.Calculation) thy.Method {
	s := c.Steps[0]
	s.Uses = slices.Clone(s.Uses)
	for i, u := range s.Uses {
		if isRolled(term.Par(u.From, u.To)) || len(s.Private) > 0 && !isUncurriable(term.Par(u.Law.Left, u.Law.Right)) {
			left, right := unrolled(u.From), unrolled(u.To)
			proof := &law.Calculation{Weak: c.Weak, Left: left, Right: right, Steps: []law.Step{{Uses: []law.Use{u}}}}
			l := &law.Law{Name: "special case", Standing: law.Derived, Weak: c.Weak, Left: left, Right: right, Proof: proof}
			s.Uses[i] = law.Use{Law: l, From: left, To: right}
		}
	}
	return w.application(s, goal{c.Left, c.Right})
}

// instance names the fact of which a use is literally an instance, in the relation
// of the lemma. Below ν, the goal has lost its derived constructs.
func (w *writer) instance(u law.Use, belowNew bool) *doc {
	var attributes []*doc
	var name *doc
	l := u.Law
	switch {
	case l.Proof != nil:
		name = text(w.derived(l))
	case l.Standing == law.Earlier || l.Standing == law.Stated:
		citation := w.claims[l]
		if name = text(citation.Reference); citation.Equations != nil {
			attributes = append(attributes, thy.Apply("unfolded", w.facts(citation.Equations)...))
		}
		if l.Fixed != nil && (belowNew || w.general) {
			w.fail("%s speaks of fixed names, and no rule takes such a fact below ν", citation.Reference)
		}
	case l.Standing == law.Own:
		s := w.ownLaw(l)
		name, attributes = text(s.ident), w.segments(u, s.lemma)
	case l == law.Expansion:
		// This is how Isar itself joins an equation to a bisimilarity.
		name = text("synchronous.equality_bisimilarity_transitivity_rule")
		attributes = append(attributes, thy.Apply("OF", w.fact(thy.Fact(l.Name)), text(thy.Rule(false, thy.Reflexivity))))
	default:
		name = w.fact(thy.Fact(l.Name))
	}
	if belowNew {
		attributes = append(attributes, text("unfolded "+w.networkDefinitions()))
	}
	if w.weak && !l.Weak {
		attributes = append(attributes, text("THEN "+thy.StrongAsWeak))
	}
	if u.Reversed {
		attributes = append(attributes, text("THEN "+thy.Rule(w.weak, thy.Symmetry)))
	}
	return thy.Attributed(name, attributes...)
}

// segments gives the lists to which a law appends, since matching cannot undo that.
func (w *writer) segments(u law.Use, stated *thy.Lemma) []*doc {
	var equations []*doc
	for _, n := range u.Law.Segments() {
		members := w.List(u.With.Names[n].List).As(thy.ChannelFamily)
		equations = append(equations, cat(text(stated.Names[n].Ident+` = "`), members, text(`"`)))
	}
	if equations == nil {
		return nil
	}
	return []*doc{cat(text("where "), join(equations, gap, text("and "))), text("unfolded append.simps")}
}

// fact names a fact of the libraries. All are named here, so that none is cited too early.
func (w *writer) fact(f thy.Fact) *doc {
	if w.lacks(f) {
		w.fail("the calculation needs %s, which does not stand before this place", f)
	}
	return w.lemma.Cite([]thy.Fact{f})
}

func (w *writer) facts(facts []thy.Fact) []*doc {
	names := make([]*doc, len(facts))
	for i, f := range facts {
		names[i] = w.fact(f)
	}
	return names
}

// clause returns nil for no facts.
func (w *writer) clause(keyword string, facts []thy.Fact) *doc {
	if len(facts) == 0 {
		return nil
	}
	return cat(text(keyword+" "), join(w.facts(facts), text(" and"), gap))
}

func (w *writer) unfolding(facts ...thy.Fact) *doc { return w.clause("unfolding", facts) }

// anywhere reports whether some subterm is as wanted.
func anywhere(t *term.Term, found func(*term.Term) bool) bool {
	return found(t) || slices.ContainsFunc(t.Parts, func(part *term.Term) bool { return anywhere(part, found) })
}

// sendsChannels reports whether a free name is both sent and used as a channel.
func sendsChannels(t *term.Term) bool {
	sent, free := map[*term.Name]bool{}, term.Free(t)
	anywhere(t, func(t *term.Term) bool {
		if t.Op == term.Send && slices.Contains(free, t.B) {
			sent[t.B] = true
		}
		return false
	})
	return anywhere(t, func(t *term.Term) (used bool) {
		if t.Op == term.Send {
			return sent[t.A]
		}
		t.EachName(func(n *term.Name) { used = used || sent[n] })
		return used
	})
}

// isUncurriable reports whether t is still an instance of itself once ∇ has been
// pushed to its free names. No rule pushes it into a condition or a list variable.
func isUncurriable(t *term.Term) bool {
	return !sendsChannels(t) && !passesFreeNames(t) &&
		!anywhere(t, func(t *term.Term) bool { return t.IsConditional() || t.List.Rest != nil })
}

// passesFreeNames reports whether a process variable gets a list or a free name. A fact
// about t is then no higher-order pattern, as all those are that upstream cites.
func passesFreeNames(t *term.Term) bool {
	free := term.Free(t)
	return anywhere(t, func(t *term.Term) bool {
		return slices.ContainsFunc(t.Args, func(a term.Argument) bool { return a.Name == nil || slices.Contains(free, a.Name) })
	})
}
