package calculation

import (
	"fmt"
	"strconv"
	"strings"

	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A support is a general lemma that calculations need and upstream lacks.
type support struct {
	thy.Helper
	ident string
	// lemma is the statement of a law of our own.
	lemma *thy.Lemma
}

// supported returns the general lemma of a name, which write makes on first use.
func (w *writer) supported(wish string, write func(*support, *writer)) *support {
	s := w.support[wish]
	if s == nil {
		s = &support{Helper: thy.Helper{Key: "support " + wish, General: true}}
		w.support[wish] = s
		inner := *w
		inner.page = &s.Page
		write(s, &inner)
	}
	w.page.Need(&s.Helper)
	return s
}

func (w *writer) named(wish string, write func(*support, *writer)) string {
	return w.supported(wish, func(s *support, w *writer) {
		s.ident = w.lemma.NewFact(wish)
		write(s, w)
	}).ident
}

// ownLaw states a law of our own, with its proof.
func (w *writer) ownLaw(l *law.Law) *support {
	return w.supported(l.Name, func(s *support, w *writer) {
		s.lemma = w.lemma.OwnLemma(l.Name, []*term.Term{l.Left, l.Right}, thy.Bisimilarity(l.Weak))
		s.ident = s.lemma.Ident
		for _, n := range l.Segments() {
			s.lemma.Names[n].Typ.List = true
		}
		s.Comment(0, thy.Prose("A general law that upstream lacks, and that the tests of thornx prove."))
		s.Include(0, coinduction.Law(s.lemma))
	})
}

// underNew is the congruence for ν. From ⋀a. 𝒫 a ≈ 𝒬 a it would be false, as a body may branch on a.
func (w *writer) underNew(weak bool) string {
	wish := "strongly_under_new"
	if weak {
		wish = "under_new"
	}
	return w.named(wish, func(s *support, _ *writer) {
		s.Say(0, "lemma "+s.ident+":", `  fixes \<P> \<Q> :: "chan \<Rightarrow> process family"`)
		s.Line(1, text(`assumes "\<nabla> \<P> `), thy.Sign(thy.Bisimilarity(weak)), text(` \<nabla> \<Q>"`))
		a := thy.Primed("a", func(ident string) bool { return !w.Abbreviations[ident] })
		side := func(body string) *doc { return text(fmt.Sprintf(`\<nu> %s :: chan. %s %[1]s`, a, body)) }
		s.Line(1, text("shows "), thy.Quoted(thy.Related(side(`\<P>`), thy.Sign(thy.Bisimilarity(weak)), side(`\<Q>`))))
		s.Close(1, thy.Inferred.By(text("using "+thy.Rule(weak, "create_channel_is_compatible_with_bisimilarity [OF assms]")), text("by simp")))
	})
}

// rewriting replaces one side of a goal by a strongly bisimilar term.
func (w *writer) rewriting(side int) string {
	wish, other, goal := "on_left", "Q ≈ R", "P ≈ R"
	var attributes []*doc
	if side > 0 {
		wish, other, goal = "on_right", "R ≈ Q", "R ≈ P"
		attributes = append(attributes, text("THEN "+thy.Rule(false, thy.Symmetry)))
	}
	if w.weak {
		attributes = append(attributes, text("THEN "+thy.StrongAsWeak))
	} else {
		wish, other, goal = "strongly_"+wish, strings.ReplaceAll(other, "≈", "∼"), strings.ReplaceAll(goal, "≈", "∼")
	}
	return w.named(wish, func(s *support, _ *writer) {
		s.Spelt("lemma "+s.ident+":", `  fixes P Q R :: "process family"`, `  assumes "P ∼ Q" and "`+other+`"`, `  shows "`+goal+`"`)
		premises := []*doc{thy.Attributed(text("assms(1)"), attributes...), text("assms(2)")}
		s.Close(1, thy.Attested.By(thy.Clause("using", premises[side], premises[1-side]), text("by (rule "+thy.Rule(w.weak, thy.Transitivity)+")")))
	})
}

// networkDefinitions unfolds the derived constructs, for which upstream has no rules about ∇.
func (w *writer) networkDefinitions() string {
	return w.named("network_defs", func(s *support, w *writer) {
		var facts []*doc
		for _, op := range derivedConstructs {
			facts = append(facts, w.fact(thy.ConstructNames[op]+"_def"))
		}
		s.Line(0, text("lemmas "+s.ident+" ="), nest(space, join(append(facts, w.fact(thy.Unrolling)), wordGap)))
	})
}

// uncurrying pushes ∇ down to the names.
func (w *writer) uncurrying() string {
	return w.named("uncurry_simps", func(s *support, w *writer) {
		facts := []*doc{text(w.networkDefinitions()), text(w.named("family_uncurry_after_constant", func(s *support, _ *writer) {
			s.Say(0, "lemma "+s.ident+":", `  fixes v :: 'a`, `  shows "\<nabla> (\<lambda>_. \<box> v) = \<box> v"`)
			s.Close(1, thy.Attested.By(text("by simp")))
		}))}
		for _, construct := range []thy.Fact{"stop", "send", "receive", "parallel", "new_channel", "repeated_receive", "general_parallel"} {
			facts = append(facts, w.fact("family_uncurry_after_"+construct))
		}
		s.Line(0, text("lemmas "+s.ident+" ="), nest(space, join(facts, wordGap)))
	})
}

// pull brings the last of n restrictions to the front.
func (w *writer) pull(n int) *doc {
	swap := w.fact(thy.Fact(law.ScopeSwap.Name))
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
		l := w.UnnamedLemma(sides, thy.Bisimilarity(false))
		s.Say(0, "lemma "+s.ident+":")
		l.WriteFixes(&s.Page)
		s.Line(1, text("shows"), thy.Propositions(l.Step(0)))
		w.weak = false
		sink := thy.MethodList(thy.Attributed(text("rule "+w.rewriting(1)), thy.Apply("OF", swap)), text("rule "+w.underNew(false)),
			cat(text("simp only: "), w.fact("family_uncurry_after_new_channel")))
		s.Close(1, thy.Inferred.By(thy.Terminal(cat(sink, text("+")), thy.Call("fact", text(thy.Rule(false, thy.Reflexivity))))))
	}))
}
