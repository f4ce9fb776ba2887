package isar

import (
	"strings"
	"testing"
)

const preamble = `
abbreviation link :: "chan family ⇒ chan family ⇒ process family" where "link x y ≡ ¤⇧? x ∥ x → y"
lemma under_new:
  fixes 𝒫 𝒬 :: "chan ⇒ process family" assumes "∇ 𝒫 ≈⇩s ∇ 𝒬" shows "ν a. 𝒫 a ≈⇩s ν a. 𝒬 a" sorry
lemma uncurry_bridge: "∇ (λa. 𝒜 a → 𝒳 a) = ∇ 𝒜 → ∇ 𝒳" sorry
lemma it: fixes a b c :: "chan family" and P Q R :: "process family" and X :: "val family" shows
`

// expand spares the table some typing.
var expand = strings.NewReplacer("W.", "synchronous.weak.", "S.", "synchronous.", "~~", "≈⇩s", "~", "∼⇩s", "¤", "¤⇧", "▹∞", "▹⇧∞").Replace

var lemmas = map[Outcome][]string{
	Closed: {
		`"(P ∥ Q) ∥ 𝟬 ∥ R ~ R ∥ Q ∥ P" using thorn_simps by equivalence`,
		`"link a b ∥ a → b ~~ a → b ∥ ¤? a" using thorn_simps by equivalence`,
		`"b ↔ a ∥ a ↔ b ~ a ↔ b" using thorn_simps by equivalence`,
		`"¤* a ∥ ¤+ a ~ ¤* a" unfolding duploss_def using thorn_simps by equivalence`,
		`"‖x ← [a, b]. ¤* x ~ ¤* b ∥ ¤* a" unfolding general_parallel.simps using thorn_simps by equivalence`,
		`"P ∥ ¤* a ~~ P ∥ ¤* a ∥ a → a" using loop_redundancy_under_duploss by equivalence`,
		`"‖x ← [a]. (¤* x ∥ x → x) ~~ ‖x ← [a]. ¤* x" using loop_redundancy_under_duploss by equivalence`,
		`"b ↔ a ∥ b → c ~~ b ↔ a ∥ a → c" using unidirectional_bridge_source_switch by equivalence`,
		`"¤* a ∥ a → a ~~ ¤* a" using loop_redundancy_under_duploss .`,
		`"¤* a ~~ ¤* a ∥ a → a" by (fact loop_redundancy_under_duploss [symmetric])`,
		`"P ∥ Q ~~ Q ∥ P" using parallel_commutativity [THEN S.bisimilarity_in_weak_bisimilarity [THEN predicate2D]] .`,
		`"R ∥ P ∥ Q ~ R ∥ Q ∥ P" using parallel_commutativity by (rule S.parallel_is_right_compatible_with_bisimilarity)`,
		`"P ∥ (¤* a ∥ a → a) ∥ Q ~~ P ∥ ¤* a ∥ Q"
		   by (intro loop_redundancy_under_duploss W.bisimilarity_reflexivity_rule W.parallel_is_compatible_with_bisimilarity)`,
		`"(¤? b ∥ 𝟬) ∥ a ⇒ [c, b] ∥ a → c ~~ (¤? b ∥ 𝟬) ∥ a ⇒ [c, b]"
		   using sidetrack_redundancy [where Bs = "[b]", unfolded general_parallel.simps] .`,
		`"ν t :: chan. (a → □ t ∥ □ t → b) ~~ ν t :: chan. (□ t → b ∥ a → □ t)"
		   by (rule under_new, simp only: family_uncurry_after_parallel uncurry_bridge) (use thorn_simps in equivalence)`,
		`"(ν t :: chan. a → □ t) ∥ P ~ ν t :: chan. (a → □ t ∥ P)"
		   by (rule S.bisimilarity_transitivity_rule [OF parallel_left_scope_extension]) (rule S.bisimilarity_reflexivity_rule)`,
		`"(P ∥ Q) ∥ R ~ P ∥ R ∥ Q" (is "?p ~ ?q") proof -
		   have "?p ~ P ∥ Q ∥ R" using parallel_associativity .
		   also have "… ~ ?q" using parallel_commutativity by equivalence
		   finally show ?thesis . qed`,
		`"P ∥ Q ∥ R ~ R ∥ Q ∥ P" proof -
		   have "P ∥ Q ∥ R ~ Q ∥ P ∥ R" (is "_ ~ _ ∥ ?rest") using thorn_simps by equivalence
		   also have "… ~ R ∥ P ∥ Q" (is "_ ~ _ ∥ ?rest") using thorn_simps by equivalence
		   also have "R ∥ ?rest ~ R ∥ Q ∥ P" using thorn_simps by equivalence
		   finally show ?thesis . qed`,
		`"∇ (λ_. □ X) = □ X" by simp`,
		`"⋀S. P ∥ S ~ S ∥ P" proof - fix T :: "process family" let ?t = "T ∥ P" show "P ∥ T ~ ?t" using parallel_commutativity . qed`,
		`"P ~ Q ⟹ P ∥ R ~ Q ∥ R" proof - assume "P ~ Q" thus "P ∥ R ~ Q ∥ R" by equivalence qed`,
	},
	Rejected: {
		// This permutative law only ever goes towards the earlier name.
		`"a ↔ b ∥ a → c ~~ a ↔ b ∥ b → c" using unidirectional_bridge_source_switch by equivalence`,
		`"a ◃ X ∥ a ◃ X ~ a ◃ X" using thorn_simps by equivalence`,
		`"¤* a ∥ ¤+ a ~ ¤* a" using thorn_simps by equivalence`,
		`"a → b ~ a ⇒ [b]" using thorn_simps by equivalence`,
		`"a → b ~ a ⇒ [b]" using unidirectional_bridge_def by equivalence`,
		`"ν t :: chan. (a → □ t ∥ P) ~ ν t :: chan. (P ∥ a → □ t)" using thorn_simps by equivalence`,
		`"a ▹ x :: val. (P ∥ Q) ~ a ▹ x :: val. (Q ∥ P)" using thorn_simps by equivalence`,
		`"¤* a ∥ a → a ∥ P ~~ ¤* a ∥ P" using loop_redundancy_under_duploss by equivalence`,
		`"¤* a ∥ a → a ~ ¤* a" using loop_redundancy_under_duploss by equivalence`,
		`"a → b ∥ b → c ∥ a → c ∥ P ~~ a → b ∥ b → c ∥ P" using thorn_simps unidirectional_bridge_shortcut_redundancy by equivalence`,
		`"¤* a ∥ a ◃ X ∥ a ◃ X ~~ ¤* a ∥ a ◃ X" using send_idempotency_under_duploss by equivalence`,
		`"¤* a ~~ ¤* a ∥ a → a" using loop_redundancy_under_duploss .`,
		`"P ∥ Q ~~ Q ∥ P" using parallel_commutativity .`,
		`"P ∥ Q ~ Q ∥ P" using thorn_simps .`,
		`"P ∥ Q ~ Q ∥ P" using parallel_associativity by (fact parallel_commutativity)`,
		`"P ∥ Q ~ Q ∥ P" by (rule parallel_commutativity, rule parallel_commutativity)`,
		`"P ∥ Q ~ Q ∥ P" by (simp only: duploss_def) (fact parallel_commutativity)`,
		`"P ∥ Q ~ Q ∥ P" by (intro S.bisimilarity_reflexivity_rule S.parallel_is_compatible_with_bisimilarity)`,
		`"ν t :: chan. (a → □ t ∥ □ t → b) ~ (ν t :: chan. a → □ t) ∥ a → b" by (fact parallel_left_scope_extension [symmetric])`,
		`"ν t :: chan. a → t ~ P" sorry`,
		`"a → b → c ~ P" sorry`,
		`"¤* a ∥ a → a ~~ ¤* a" using loop_redundancy_under_duploss [where Z = "a"] .`,
		`"P ∥ Q ~~ P ∥ Q ∥ 𝟬" proof - have "P ∥ Q ~ Q ∥ P" sorry also have "… ~~ P ∥ Q ∥ 𝟬" sorry finally show ?thesis . qed`,
		`"P ~ R" proof - have "P ~ Q" sorry also have "P ~ R" sorry finally show ?thesis . qed`,
		`"P ~ R" proof - have "P ~ R" sorry also have "… ~ R" sorry finally show ?thesis . qed`,
		`"P ~ R" proof - have "P ~ R" sorry finally show ?thesis . qed`,
		`"P ~ R" proof - have "P ~ Q" sorry also have "… ~ 𝟬" sorry finally show ?thesis . qed`,
		`"P ~ R" proof - show "P ~ Q" sorry qed`,
		`"⋀S. P ∥ S ~ S ∥ P" proof - fix T :: "process family" show "P ∥ Q ~ Q ∥ P" sorry qed`,
		`"P ~ R" proof - have "P ~ R" sorry qed`,
		`"¤* a ~ R" unfolding duploss_def proof - show ?thesis sorry qed`,
	},
	Outside: {
		`"P ~ P" by blast`,
		`"P ~ Q" proof - assume "P ~ Q" then show ?thesis . qed`,
		`"∇ (λ_. P) = P ∥ P" by simp`,
		`"P ~ P" using no_such_law .`,
		`"P ~ R" by (rule S.bisimilarity_transitivity_rule)`,
		`"P \<asymp>⇩s P" by equivalence`,
	},
	Gap: {`"P ~ Q" using thorn_simps sorry`, `"P ~ Q" proof - have "P ~ R" oops`},
}

func TestOutcomes(t *testing.T) {
	for want, texts := range lemmas {
		for _, text := range texts {
			got, steps := Closed, Stated().Replay(preamble + expand(text))[2:]
			for _, s := range steps {
				if got != Rejected && s.Outcome != Closed {
					got = s.Outcome
				}
				if want == Closed && s.Outcome == Closed {
					mutate(t, s, 3, map[string]int{})
				}
			}
			if got != want || len(steps) == 0 {
				t.Errorf("%s\nis %v, want %v: %v", text, got, want, steps)
			}
		}
	}
}

func TestNotationSurvivesAConstantOfItsName(t *testing.T) {
	for _, declaration := range []string{
		`abbreviation NAME :: "chan family ⇒ process family" where "NAME a ≡ ¤? a ∥ a ⇒ [a] @ []"`,
		`definition NAME :: "chan family ⇒ process family" where "NAME a = ¤? a ∥ a ⇒ [a] @ []"`,
		`definition "NAME a = ¤? a ∥ a ⇒ [a] @ []"`,
	} {
		for _, name := range []string{"parallel", "append", "loss"} {
			text := strings.ReplaceAll(declaration+`
lemma "NAME a ∥ ¤? b ∥ b ⇒ [] @ [a] ~ ¤? b ∥ NAME a ∥ b ⇒ [] @ [a]" using parallel_left_commutativity .`, "NAME", name)
			if steps := Stated().Replay(expand(text)); len(steps) != 1 || steps[0].Outcome != Closed {
				t.Errorf("%s\n%v", text, steps)
			}
		}
	}
}

func TestOpenTypesAreNoticed(t *testing.T) {
	for text, want := range map[string]bool{`"ν t. P ~ P" sorry`: true, `"ν t :: chan. P ~ P" sorry`: false} {
		if steps := Stated().Replay(preamble + expand(text)); steps[2].OpenTypes != want {
			t.Errorf("%s: got %v", text, steps[2].OpenTypes)
		}
	}
}
