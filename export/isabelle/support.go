package isabelle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A support is a general lemma that calculations need and upstream lacks.
type support struct {
	helper
	ident string
	// lemma is the statement of a law of our own.
	lemma *lemma
}

// supported returns the general lemma of a name, which write makes on first use.
func (w *writer) supported(wish string, write func(*support, *writer)) *support {
	s := w.support[wish]
	if s == nil {
		s = &support{helper: helper{key: "support " + wish, general: true}}
		w.support[wish] = s
		inner := *w
		inner.page = &s.page
		write(s, &inner)
	}
	w.page.need(&s.helper)
	return s
}

func (w *writer) named(wish string, write func(*support, *writer)) string {
	return w.supported(wish, func(s *support, w *writer) {
		s.ident = w.lemma.newFact(wish)
		write(s, w)
	}).ident
}

// ownLaw states a law of our own, with its outline.
func (w *writer) ownLaw(l *law.Law) *support {
	return w.supported(l.Name, func(s *support, w *writer) {
		s.lemma = w.lemma.ownLemma(l.Name, []*term.Term{l.Left, l.Right}, bisimilarity(l.Weak))
		s.lemma.expansions = slices.Clone(s.lemma.terms)
		s.ident = s.lemma.ident
		for _, n := range l.Segments() {
			s.lemma.names[n].typ.list = true
		}
		s.comment(0, prose("A general law that upstream lacks, and that the tests of thornx prove."))
		if l.Segments() != nil {
			clear(s.lemma.expansions) // the moves of such lists are not worked out
		}
		s.include(0, s.lemma.outlined())
	})
}

// underNew is the congruence for ν. From ⋀a. 𝒫 a ≈ 𝒬 a it would be false, as a body may branch on a.
func (w *writer) underNew(weak bool) string {
	wish := "strongly_under_new"
	if weak {
		wish = "under_new"
	}
	return w.named(wish, func(s *support, _ *writer) {
		s.say(0, "lemma "+s.ident+":", `  fixes \<P> \<Q> :: "chan \<Rightarrow> process family"`)
		s.line(1, text(`assumes "\<nabla> \<P> `), sign(bisimilarity(weak)), text(` \<nabla> \<Q>"`))
		a := primed("a", func(ident string) bool { return !w.abbreviations[ident] })
		side := func(body string) *doc { return text(fmt.Sprintf(`\<nu> %s :: chan. %s %[1]s`, a, body)) }
		s.line(1, text("shows "), quoted(related(side(`\<P>`), sign(bisimilarity(weak)), side(`\<Q>`))))
		s.close(1, inferred.by(text("using "+rule(weak, "create_channel_is_compatible_with_bisimilarity [OF assms]")), text("by simp")))
	})
}

// rewriting replaces one side of a goal by a strongly bisimilar term.
func (w *writer) rewriting(side int) string {
	wish, other, goal := "on_left", "Q ≈ R", "P ≈ R"
	var attributes []*doc
	if side > 0 {
		wish, other, goal = "on_right", "R ≈ Q", "R ≈ P"
		attributes = append(attributes, text("THEN "+rule(false, symmetry)))
	}
	if w.weak {
		attributes = append(attributes, text("THEN "+strongAsWeak))
	} else {
		wish, other, goal = "strongly_"+wish, strings.ReplaceAll(other, "≈", "∼"), strings.ReplaceAll(goal, "≈", "∼")
	}
	return w.named(wish, func(s *support, _ *writer) {
		s.spelt("lemma "+s.ident+":", `  fixes P Q R :: "process family"`, `  assumes "P ∼ Q" and "`+other+`"`, `  shows "`+goal+`"`)
		premises := []*doc{attributed(text("assms(1)"), attributes...), text("assms(2)")}
		s.close(1, attested.by(clause("using", premises[side], premises[1-side]), text("by (rule "+rule(w.weak, transitivity)+")")))
	})
}

// networkDefinitions unfolds the derived constructs, for which upstream has no rules about ∇.
func (w *writer) networkDefinitions() string {
	return w.named("network_defs", func(s *support, w *writer) {
		var facts []*doc
		for _, op := range derivedConstructs {
			facts = append(facts, w.fact(constructNames[op]+"_def"))
		}
		s.line(0, text("lemmas "+s.ident+" ="), nest(space, join(append(facts, w.fact(unrolling)), wordGap)))
	})
}

// uncurrying pushes ∇ down to the names.
func (w *writer) uncurrying() string {
	return w.named("uncurry_simps", func(s *support, w *writer) {
		facts := []*doc{text(w.networkDefinitions()), text(w.named("family_uncurry_after_constant", func(s *support, _ *writer) {
			s.say(0, "lemma "+s.ident+":", `  fixes v :: 'a`, `  shows "\<nabla> (\<lambda>_. \<box> v) = \<box> v"`)
			s.close(1, attested.by(text("by simp")))
		}))}
		for _, construct := range []fact{"stop", "send", "receive", "parallel", "new_channel", "repeated_receive", "general_parallel"} {
			facts = append(facts, w.fact("family_uncurry_after_"+construct))
		}
		s.line(0, text("lemmas "+s.ident+" ="), nest(space, join(facts, wordGap)))
	})
}

// pull brings the last of n restrictions to the front.
func (w *writer) pull(n int) *doc {
	swap := w.fact(fact(law.ScopeSwap.Name))
	if n == 2 {
		return swap
	}
	return text(w.named(fmt.Sprintf("new_channel_rotation_%d", n), func(s *support, w *writer) {
		body, channels := term.On(term.Variable, &term.Name{Text: "𝒫"}), make([]*term.Name, n)
		for i := range channels {
			channels[i] = &term.Name{Text: "a" + strconv.Itoa(i+1)}
			body.Args = append(body.Args, term.Argument{Name: channels[i]})
		}
		sides := []*term.Term{term.New(body, channels...), term.New(term.New(body, channels[:n-1]...), channels[n-1])}
		l := w.unnamedLemma(sides, bisimilarity(false))
		s.say(0, "lemma "+s.ident+":")
		l.writeFixes(&s.page)
		s.line(1, text("shows"), propositions(l.step(0)))
		w.weak = false
		sink := methodList(attributed(text("rule "+w.rewriting(1)), apply("OF", swap)), text("rule "+w.underNew(false)),
			cat(text("simp only: "), w.fact("family_uncurry_after_new_channel")))
		s.close(1, inferred.by(terminal(cat(sink, text("+")), call("fact", text(rule(false, reflexivity))))))
	}))
}
