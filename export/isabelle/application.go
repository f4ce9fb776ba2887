package isabelle

import (
	"slices"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// rule names a fact that upstream has for both bisimilarities.
func rule(weak bool, name string) string {
	if weak {
		return "synchronous.weak." + name
	}
	return "synchronous." + name
}

const (
	reflexivity    = "bisimilarity_reflexivity_rule"
	symmetry       = "bisimilarity_symmetry_rule"
	transitivity   = "bisimilarity_transitivity_rule"
	congruence     = "parallel_is_compatible_with_bisimilarity"
	leftCongruence = "parallel_is_left_compatible_with_bisimilarity"
)

// application closes a step that applies laws. It resolves and never rewrites, so
// it does not depend on the order of names, and finds no other place by accident.
func (w *writer) application(s law.Step) method {
	var facts []*doc
	seen := map[string]bool{}
	for _, u := range s.Uses {
		f := w.instance(u, len(s.Private) > 0)
		if key := flat(f); !seen[key] {
			seen[key], facts = true, append(facts, f)
		}
	}
	alone := len(s.Uses)+len(s.Rest) == 1
	intro := call("intro", append(slices.Clip(facts), text(rule(w.weak, reflexivity)), text(rule(w.weak, congruence)))...)
	trust := attested
	if slices.ContainsFunc(s.Uses, func(u law.Use) bool { return passesFreeNames(term.Par(u.Law.Left, u.Law.Right)) }) {
		trust = inferred
	}
	switch {
	case len(s.Private) == 0 && alone:
		return trust.by(cat(text("using "), facts[0], text(" .")))
	case len(s.Private) == 0:
		return trust.by(cat(text("by "), intro))
	case slices.ContainsFunc(s.Uses, func(u law.Use) bool { return !isUncurriable(term.Par(u.From, u.To)) }):
		return sorry
	case alone:
		intro = call("fact", facts[0])
	}
	return w.scopeMethod(s.From(), s.To(), len(s.Private), false, intro)
}

// call writes a method with its arguments, in parentheses.
func call(name string, args ...*doc) *doc {
	return group(text("("+name), nest(space, join(args, space)), soft, text(")"))
}

func flat(d *doc) string {
	var b strings.Builder
	(&pretty.Printer{Out: &b, Width: lineWidth}).Line(0, d)
	return b.String()
}

// instance names the fact of which a use is literally an instance, in the relation
// of the lemma. Below ν, the goal has lost its derived constructs.
func (w *writer) instance(u law.Use, belowNew bool) *doc {
	var attributes []*doc
	l, name := u.Law, text(u.Law.Name)
	switch {
	case l.Proof != nil:
		name = text(w.derived(l))
	case l.Standing == law.Earlier:
		if slices.ContainsFunc(w.claims[l].terms, isRolled) {
			attributes = append(attributes, cat(text("unfolded "), w.fact(unrolling)))
		}
	case l.Standing == law.Own:
		s := w.ownLaw(l)
		name, attributes = text(s.ident), w.segments(u, s.lemma)
	case l == law.Expansion:
		// This is how Isar itself joins an equation to a bisimilarity.
		name = text("synchronous.equality_bisimilarity_transitivity_rule")
		attributes = append(attributes, apply("OF", w.fact(fact(l.Name)), text(rule(false, reflexivity))))
	default:
		name = w.fact(fact(l.Name))
	}
	if belowNew {
		attributes = append(attributes, text("unfolded "+w.networkDefinitions()))
	}
	if w.weak && !l.Weak {
		attributes = append(attributes, text("THEN "+strongAsWeak))
	}
	if u.Reversed {
		attributes = append(attributes, text("THEN "+rule(w.weak, symmetry)))
	}
	return attributed(name, attributes...)
}

func attributed(name *doc, attributes ...*doc) *doc {
	if len(attributes) == 0 {
		return name
	}
	return cat(name, gap, text("["), join(attributes, comma, gap), text("]"))
}

// segments gives the lists to which a law appends, since matching cannot undo that.
func (w *writer) segments(u law.Use, stated *lemma) []*doc {
	var equations []*doc
	for _, n := range u.Law.Segments() {
		members := w.list(u.With.Names[n].List).as(channelFamily)
		equations = append(equations, cat(text(stated.names[n].ident+` = "`), members, text(`"`)))
	}
	if equations == nil {
		return nil
	}
	return []*doc{cat(text("where "), join(equations, gap, text("and "))), text("unfolded append.simps")}
}

func (w *writer) fact(f fact) *doc { return w.lemma.cite([]fact{f}) }

func (w *writer) unfolding(facts ...fact) *doc { return w.citing("unfolding", facts...) }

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
