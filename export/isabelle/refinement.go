package isabelle

import (
	"slices"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/verify"
)

// Upstream has no refinement, so a theory defines it from upstream's weak
// transitions and simulations, with the rules that a user needs to build on it.

const (
	simulationRule     = "trace_inclusion_by_simulation"
	weakAsSimilar      = "weak_bisimilarity_in_weak_similarity"
	weakAsRefinement   = "weak_bisimilarity_in_trace_inclusion"
	strongAsRefinement = "bisimilarity_in_trace_inclusion"
)

// refinementFacts are the names that [refinement] declares.
var refinementFacts = wordSet(`trace_inclusion_def weak_similarity_def trace_inclusion_transitivity_rule
	weak_similarity_in_trace_inclusion ` + simulationRule + " " + weakAsSimilar + " " + weakAsRefinement + " " + strongAsRefinement)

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

var notation = strings.NewReplacer(
	"⊑", `\<sqsubseteq>\<^sub>s`, "≲", `\<lesssim>\<^sub>s`, "≈", `\<approx>\<^sub>s`, "∼", `\<sim>\<^sub>s`,
	"→⦇", `\<rightarrow>\<^sub>s\<lparr>`, "⇒⦇", `\<Rightarrow>\<^sub>s\<lparr>`, "⦈", `\<rparr>`, "⇒", `\<Rightarrow>`,
	"α", `\<alpha>`, "τ", `\<tau>`, "≠", `\<noteq>`, "∧", `\<and>`, "∨", `\<or>`, "∃", `\<exists>`, "∀", `\<forall>`,
	"⟷", `\<longleftrightarrow>`, "⟶", `\<longrightarrow>`, "⟹", `\<Longrightarrow>`, "⋀", `\<And>`,
	"‹", `\<open>`, "›", `\<close>`, "⌢", `\<frown>`, "ℳ", `\<M>`,
)

// spelt adds lines that are given in Unicode, as deep as their blanks say.
func (p *page) spelt(lines ...string) {
	for _, s := range lines {
		p.line((len(s)-len(strings.TrimLeft(s, " ")))/2, spelt(s))
	}
}

func spelt(s string) *doc { return words(notation.Replace(s), pretty.Gap(2, 0)) }

// refinement comes before the user's abbreviations, which could capture its variables.
func refinement() *page {
	const relation = `"process family ⇒ process family ⇒ bool"`
	p := &page{}
	lemma := func(name, assumes, shows string, how method) {
		p.spelt("", "lemma "+name+":", "  assumes "+assumes, "  shows "+shows)
		p.close(1, how)
	}
	p.spelt(`section ‹Refinement›`, "",
		`primrec has_weak_trace :: "action list ⇒ process family ⇒ bool" where`,
		`  "has_weak_trace [] P ⟷ True" |`,
		`  "has_weak_trace (α # αs) P ⟷ α ≠ τ ∧ (∃Q. P ⇒⦇α⦈ Q ∧ has_weak_trace αs Q)"`, "",
		`definition trace_inclusion :: `+relation, `  (infix ‹⊑› 50) where`,
		`  "P ⊑ Q ⟷ (∀αs. has_weak_trace αs P ⟶ has_weak_trace αs Q)"`, "",
		`definition weak_similarity :: `+relation, `  (infix ‹≲› 50) where`,
		`  "P ≲ Q ⟷ (∃K. synchronous.weak.simulation K ∧ K P Q)"`,
	)
	lemma("trace_inclusion_transitivity_rule [trans]", `"P ⊑ Q" and "Q ⊑ R"`, `"P ⊑ R"`,
		inferred.by(text("using assms"), text("unfolding trace_inclusion_def"), text("by blast")))
	p.spelt("", "lemma weak_similarity_in_trace_inclusion:", `  assumes "P ≲ Q"`, `  shows "P ⊑ Q"`, "proof -",
		`  have "has_weak_trace αs T"`,
		`    if "synchronous.weak.simulation K" and "K S T" and "has_weak_trace αs S" for K S T αs`)
	p.close(2, inferred.by(text("using that"), spelt("by (induction αs arbitrary: S T) (simp, unfold has_weak_trace.simps, blast)")))
	p.say(1, "with assms show ?thesis")
	p.close(2, inferred.by(text("unfolding weak_similarity_def and trace_inclusion_def"), text("by meson")))
	p.say(0, "qed")
	lemma(weakAsSimilar, `"P ≈ Q"`, `"P ≲ Q"`, inferred.by(text("using assms and synchronous.weak.bisimilarity_is_simulation"),
		text("unfolding weak_similarity_def"), text("by meson")))
	lemma(weakAsRefinement, `"P ≈ Q"`, `"P ⊑ Q"`,
		attested.by(text("using "+weakAsSimilar+" [OF assms]"), text("by (fact weak_similarity_in_trace_inclusion)")))
	lemma(strongAsRefinement, `"P ∼ Q"`, `"P ⊑ Q"`,
		attested.by(spelt("using "+strings.TrimSuffix(strongAsWeak, "]")+", OF assms]"), text("by (fact "+weakAsRefinement+")")))
	p.say(0, "")
	p.comment(0, prose("Simulation up to context. Upstream's up-to rules are for bisimulations only; "+
		"this one follows as up_to_is_sound and mutant_lifting_is_respectful do, in one direction."))
	p.spelt("lemma "+simulationRule+" [case_names simulation]:", "  assumes", `    "K s t"`, "  and",
		`    "⋀α s t s'. K s t ⟹ s →⦇α⦈ s' ⟹`,
		`      ∃t'. t ⇒⦇α⦈ t' ∧ (s' ≲ t' ∨ ([∼] ⌢ ℳ ⌢ [∼]) K s' t')"`, `  shows "s ⊑ t"`)
	p.close(1, sorry)
	return p
}
