package calculation

import (
	"fmt"
	"regexp"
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

// standing is the key of a comment that stands among the general lemmas.
const standing = "standing"

var generalName = regexp.MustCompile(`^(strongly_)?(under_new|on_left|on_right|network_defs|uncurry_simps|family_uncurry_after_constant|new_channel_rotation_([0-9]{1,3}))('[0-9]*)?$`)

// IsGeneral reports whether a general lemma may have this name. The laws of our own are not among them.
func IsGeneral(name string) bool { return generalName.MatchString(name) }

// General returns the general lemma of such a name, as t would state it.
func (c *Calculator) General(t *thy.Theory, name string, lacks func(thy.Fact) bool) (*thy.Helper, error) {
	c = c.forGap(lacks)
	parts := generalName.FindStringSubmatch(name)
	w := c.newWriter(t.UnnamedLemma(nil), parts[1] == "", &thy.Page{})
	switch binders, _ := strconv.Atoi(parts[3]); {
	case parts[2] == "under_new":
		w.underNew(w.weak)
	case parts[2] == "on_left":
		w.rewriting(0)
	case parts[2] == "on_right":
		w.rewriting(1)
	case binders > 2:
		w.pull(binders)
	default:
		w.constantUncurrying()
	}
	return w.page.Needs()[0], c.obstacle
}

// supported returns the general lemma of a name, which write makes on first use.
func (w *writer) supported(wish string, write func(*support, *writer)) *support {
	s := w.support[wish]
	if s == nil {
		s = &support{Helper: thy.Helper{Key: "support " + wish, General: true}}
		w.support[wish] = s
		inner := *w
		inner.page = &s.Page
		if write(s, &inner); w.obstacle != nil {
			delete(w.support, wish)
		}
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
			if f := thy.ConstructNames[op] + "_def"; !w.lacks(f) {
				facts = append(facts, w.fact(f))
			}
		}
		s.Line(0, text("lemmas "+s.ident+" ="), nest(space, join(append(facts, w.fact(thy.Unrolling)), wordGap)))
	})
}

// uncurrying pushes ∇ down to the names.
func (w *writer) uncurrying() string {
	return w.named("uncurry_simps", func(s *support, w *writer) {
		facts := []*doc{text(w.networkDefinitions()), text(w.constantUncurrying())}
		for _, construct := range []thy.Fact{"stop", "send", "receive", "parallel", "new_channel", "repeated_receive", "general_parallel"} {
			facts = append(facts, w.fact("family_uncurry_after_"+construct))
		}
		s.Line(0, text("lemmas "+s.ident+" ="), nest(space, join(facts, wordGap)))
	})
}

func (w *writer) constantUncurrying() string {
	return w.named("family_uncurry_after_constant", func(s *support, _ *writer) {
		s.Say(0, "lemma "+s.ident+":", `  fixes v :: 'a`, `  shows "\<nabla> (\<lambda>_. \<box> v) = \<box> v"`)
		s.Close(1, thy.Attested.By(text("by simp")))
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
