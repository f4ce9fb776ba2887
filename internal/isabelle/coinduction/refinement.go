package coinduction

import (
	"slices"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/verify"
)

// simulates reports whether a step was proved by a weak simulation.
func simulates(s *verify.StepResult) bool {
	return s != nil && s.Verdict == verify.Proved && bySimulation(s.Method, s.Proof)
}

// bySimulation reports whether no part of a proof compares mere traces, as
// exhaustion does. It does not vouch for a method that it does not know.
func bySimulation(method verify.Method, proof *verify.Proof) bool {
	if proof == nil || !slices.Contains([]verify.Method{
		verify.NormalForm, verify.UpToContext, verify.UpToExpansion, verify.UpToSums, verify.ControlAndSums,
		verify.OpenTerms, verify.Simplification, verify.Congruence, verify.Lemmas, verify.Induction,
	}, method) {
		return false
	}
	premises := slices.Clone(proof.Premises)
	for _, pair := range proof.Relation {
		if pair.Lemma != nil {
			premises = append(premises, *pair.Lemma)
		}
	}
	return !slices.ContainsFunc(premises, func(p verify.Premise) bool {
		return p.Step.Relation.IsRefinement() && !bySimulation(p.Method, p.Proof)
	})
}

// Traces defines the traces of a process. Like [Refinement], it comes before the user's
// abbreviations, which could capture its variables.
func Traces() *thy.Page {
	p := &thy.Page{}
	p.Spelt(`section ‹Refinement›`, "",
		`primrec has_weak_trace :: "action list ⇒ process family ⇒ bool" where`,
		`  "has_weak_trace [] P ⟷ True" |`,
		`  "has_weak_trace (α # αs) P ⟷ α ≠ τ ∧ (∃Q. P ⇒⦇α⦈ Q ∧ has_weak_trace αs Q)"`,
	)
	return p
}

// Refinement defines ⊑ₛ from [Traces], with its rules.
func Refinement() *thy.Page {
	const relation = `"process family ⇒ process family ⇒ bool"`
	p := &thy.Page{}
	lemma := func(name, assumes, shows string, how thy.Method) {
		p.Spelt("", "lemma "+name+":", "  assumes "+assumes, "  shows "+shows)
		p.Close(1, how)
	}
	p.Spelt(
		`definition trace_inclusion :: `+relation, `  (infix ‹⊑› 50) where`,
		`  "P ⊑ Q ⟷ (∀αs. has_weak_trace αs P ⟶ has_weak_trace αs Q)"`, "",
		`definition weak_similarity :: `+relation, `  (infix ‹≲› 50) where`,
		`  "P ≲ Q ⟷ (∃K. synchronous.weak.simulation K ∧ K P Q)"`,
	)
	lemma("trace_inclusion_transitivity_rule [trans]", `"P ⊑ Q" and "Q ⊑ R"`, `"P ⊑ R"`,
		thy.Inferred.By(text("using assms"), text("unfolding trace_inclusion_def"), text("by blast")))
	p.Spelt("", "lemma weak_similarity_in_trace_inclusion:", `  assumes "P ≲ Q"`, `  shows "P ⊑ Q"`, "proof -",
		`  have "has_weak_trace αs T"`,
		`    if "synchronous.weak.simulation K" and "K S T" and "has_weak_trace αs S" for K S T αs`)
	p.Close(2, thy.Inferred.By(text("using that"), thy.Spelt("by (induction αs arbitrary: S T) (simp, unfold has_weak_trace.simps, blast)")))
	p.Say(1, "with assms show ?thesis")
	p.Close(2, thy.Inferred.By(text("unfolding weak_similarity_def and trace_inclusion_def"), text("by meson")))
	p.Say(0, "qed")
	lemma(thy.WeakAsSimilar, `"P ≈ Q"`, `"P ≲ Q"`, thy.Inferred.By(text("using assms and synchronous.weak.bisimilarity_is_simulation"),
		text("unfolding weak_similarity_def"), text("by meson")))
	lemma(thy.WeakAsRefinement, `"P ≈ Q"`, `"P ⊑ Q"`,
		thy.Attested.By(text("using "+thy.WeakAsSimilar+" [OF assms]"), text("by (fact weak_similarity_in_trace_inclusion)")))
	lemma(thy.StrongAsRefinement, `"P ∼ Q"`, `"P ⊑ Q"`,
		thy.Attested.By(thy.Spelt("using "+strings.TrimSuffix(thy.StrongAsWeak, "]")+", OF assms]"), text("by (fact "+thy.WeakAsRefinement+")")))
	p.Say(0, "")
	p.Comment(0, thy.Prose("Simulation up to context. Upstream's up-to rules are for bisimulations only; "+
		"this one follows as up_to_is_sound and mutant_lifting_is_respectful do, in one direction."))
	p.Spelt("lemma "+thy.SimulationRule+" [case_names simulation]:", "  assumes", `    "K s t"`, "  and",
		`    "⋀α s t s'. K s t ⟹ s →⦇α⦈ s' ⟹`,
		`      ∃t'. t ⇒⦇α⦈ t' ∧ (s' ≲ t' ∨ ([∼] ⌢ ℳ ⌢ [∼]) K s' t')"`, `  shows "s ⊑ t"`)
	p.Close(1, thy.Sorry)
	return p
}
