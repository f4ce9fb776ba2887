(* Each sorry is followed by what must become of it. This sorry is in a comment. *)

theory Gaps
  imports Base
begin

text ‹A sorry in a text, with a ‹nested sorry› and an é.›

section ‹Whole proofs›

lemma whole: "a → b ∥ b → c ∥ a → c ≈⇩s b → c ∥ a → b" sorry (* filled: unidirectional_bridge_shortcut_redundancy *)

lemma same: "ring a b c ∼⇩s a → b ∥ b → c ∥ c → a"
  sorry (* filled: rearranging *)

text ‹This text must stay with the lemma below.›

theorem hubs:
  shows "ν m n. (ring a (□ m) (□ n) ∥ ¤⇧* a ∥ s → □ m ∥ □ n → r) ≈⇩s ¤⇧* a ∥ s → a ∥ a → r"
  sorry (* filled: detour_squashing *)

lemma defined: "guarded a b ∥ a → a ≈⇩s guarded a b"
  sorry (* filled: loop_redundancy_under_duploss *)

lemma unfolded: "guarded a b ∥ a → a ≈⇩s guarded a b"
  unfolding guarded_def duploss_def using loop_redundancy_under_duploss sorry (* filled: loop_redundancy_under_duploss *)

lemma quantified: "⋀a b. ¤⇧* a ∥ b → a ∥ a → a ≈⇩s b → a ∥ ¤⇧* a" sorry (* filled *)

lemma several: shows "a ↔ b ∼⇩s b ↔ a" and "¤⇧* c ∥ c → c ∥ ¤⇧? d ≈⇩s ¤⇧? d ∥ ¤⇧* c"
sorry (* filled *)

lemma lists: "‖p ← [(a, b), (b, c)]. fst p → snd p ∥ a ⇒ map fst [(c, a)] @ [] ≈⇩s a → b ∥ b → c"
  sorry (* filled *)

lemma list_variable: "a → b ∥ a ⇒ cs ∥ b ⇒ cs ≈⇩s b ⇒ cs ∥ a → b"
  sorry (* filled: distributor_shortcut_redundancy *)

lemma variables:
  fixes 𝒫 :: "chan ⇒ process family" and Q :: "process family"
  shows "Q ∥ ⟨0⟩ ν t. (𝒫 t ∥ 𝟬) ∼⇩s ν t :: chan. (𝒫 t ∥ Q)"
  sorry (* filled: rearranging *)

lemma literal:
  "a ↔ b ∥ a ◃ □ (encode (3 :: nat)) ∥ ¤⇧? c ≈⇩s ¤⇧? c ∥ b ◃ □ (encode (3 :: nat)) ∥ a ↔ b"
  sorry (* filled: send_channel_switch *)

lemma mobile:
  fixes a b c :: "chan family"
  shows "a ↔ b ∥ a ◃ (encode ∘ c) ∥ ¤⇧? c ≈⇩s ¤⇧? c ∥ b ◃ (encode ∘ c) ∥ a ↔ b"
  sorry (* filled: send_channel_switch *)

lemma any_value: "a ↔ b ∥ a ◃ X ∥ P ≈⇩s P ∥ b ◃ X ∥ a ↔ b"
  sorry (* filled: send_channel_switch *)

lemma below_server:
  fixes a b c :: "chan family"
  shows "¤⇧? b ∥ a ⇒ [b, c] ∼⇩s a ⇒ [c, b] ∥ ¤⇧? b"
  sorry (* true *)

section ‹Facts›

lemma imported:
  fixes b :: "chan family"
  shows "ν t. (b → □ t ∥ □ t ▹⇧∞ x :: val. (□ t ◃ □ x ∥ □ t ◃ □ x ∥ □ t ◃ □ x) ∥ ¤⇧* (□ t)) ≈⇩s ν t. (¤⇧* (□ t) ∥ b → □ t)"
  sorry (* filled: echo *)

lemma not_from_oops: "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a]. e ◃ □ x ≈⇩s ¤⇧* a"
  sorry (* true *)

lemma early: "¤⇧* a ∥ a ◃ □ (encode (1 :: nat)) ∥ a ▹ x :: val. ‖e ← [a, a]. e ◃ □ x ≈⇩s ¤⇧* a ∥ a ◃ □ (encode (1 :: nat))"
  sorry (* true *)

lemma late: "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a]. e ◃ □ x ≈⇩s ¤⇧* a"
  sorry (* true *)

lemma late_again: "¤⇧* b ∥ b ▹ x :: val. ‖e ← [b, b]. e ◃ □ x ≈⇩s ¤⇧* b"
  sorry (* filled: late *)

lemma prefers_the_named: "¤⇧* b ∥ b ▹ x :: val. ‖e ← [b, b]. e ◃ □ x ≈⇩s ¤⇧* b"
  using late_again sorry (* filled: late_again *)

lemma wrong: "a → b ≈⇩s a → b ∥ a ⇒ [b, b]"
  sorry (* false *)

lemma not_from_wrong: "¤⇧* b ∥ a → b ≈⇩s ¤⇧* b ∥ a → b ∥ a ⇒ [b, b]"
  using wrong sorry (* filled: distributor_shortcut_redundancy *)

lemma assumed:
  fixes P Q R :: "process family"
  assumes "P ≈⇩s Q"
  shows "R ∥ P ≈⇩s Q ∥ R"
  using assms sorry (* filled: assms *)

lemma not_from_assumed:
  fixes P Q R :: "process family"
  shows "R ∥ P ≈⇩s Q ∥ R"
  sorry (* false *)

lemma needs_its_assumption:
  fixes P Q :: "process family"
  assumes "P = Q"
  shows "P ≈⇩s Q"
  sorry (* not read *)

context
begin
private lemma secret: "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a, a]. e ◃ □ x ≈⇩s ¤⇧* a" sorry (* true *)
lemma inside: "a ◃ □ (encode (1 :: nat)) ∥ ¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a, a]. e ◃ □ x ≈⇩s a ◃ □ (encode (1 :: nat)) ∥ ¤⇧* a" sorry (* filled: secret *)
end

lemma outside: "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a, a]. e ◃ □ x ≈⇩s ¤⇧* a" sorry (* true *)

locale hub =
  fixes h :: "chan family"
begin
lemma in_locale: "ν t. (h ↔ □ t ∥ a → □ t) ≈⇩s a → h ∥ h → h" sorry (* filled *)
end

section ‹Steps›

lemma steps:
  "ring a b c ∥ ¤⇧* a ≈⇩s ¤⇧* a ∥ a ↔ b ∥ a ↔ c" (is "?p ≈⇩s ?q")
proof -
  let ?middle = "(a ↔ b ∥ a ↔ c) ∥ ¤⇧* a"
  have inner: "ring a b c ≈⇩s a ↔ b ∥ a ↔ c"
  proof -
    have "ring a b c ≈⇩s ring a b c ∥ a → c" sorry (* filled *)
    also have "… ≈⇩s a ↔ b ∥ a ↔ c"
    proof -
	  show ?thesis sorry (* filled *)
    qed
    finally show ?thesis sorry (* filled: the chained fact *)
  qed
  have "?p ≈⇩s ?middle" using inner sorry (* filled: inner *)
  also have "… ≈⇩s ?q" using thorn_simps sorry (* filled: rearranging *)
  finally show ?thesis .
qed

lemma chained: "¤⇧? b ∥ ¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a, a, a]. e ◃ □ x ≈⇩s ¤⇧* a ∥ ¤⇧? b"
proof -
  have "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a, a, a]. e ◃ □ x ≈⇩s ¤⇧* a" sorry (* true *)
  thus ?thesis sorry (* filled: the chained fact *)
qed

lemma local_names: "¤⇧* a ∼⇩s ¤⇧* a"
proof -
  have own: "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a, a, a, a, a]. e ◃ □ x ≈⇩s ¤⇧* a" sorry (* true *)
  have "¤⇧* b ∥ b ▹ x :: val. ‖e ← [b, b, b, b, b]. e ◃ □ x ≈⇩s ¤⇧* b" using own sorry (* true *)
  have any: "¤⇧* d ∥ d ▹ x :: val. ‖e ← [d, d, d, d, d, d]. e ◃ □ x ≈⇩s ¤⇧* d" for d sorry (* true *)
  have "¤⇧* c ∥ c ▹ x :: val. ‖e ← [c, c, c, c, c, c]. e ◃ □ x ≈⇩s ¤⇧* c" sorry (* filled: any *)
  show ?thesis sorry (* filled *)
qed

lemma blocks:
  fixes a b :: "chan family"
  shows "a ↔ b ∥ a → b ∼⇩s b ↔ a"
proof -
  { fix c :: "chan family"
    have "¤⇧* c ∥ c → c ≈⇩s ¤⇧* c" sorry (* filled *)
  }
  moreover have first: "a ↔ b ∥ a → b ∼⇩s a ↔ b" using forward_bridge_absorption sorry (* filled *)
  ultimately have "a ↔ b ∥ 𝟬 ∼⇩s b ↔ a" sorry (* filled *)
  from first show ?thesis sorry (* filled *)
qed

section ‹Gaps that stay›

lemma relay: "ν t. (a → □ t ∥ □ t → b) ≈⇩s a → b" sorry (* true: private_relay *)

lemma open_type: "ν t. P ∼⇩s P ∥ 𝟬" sorry (* true: type of t *)

lemma open_server: "a ▹⇧∞ x. 𝒫 x ∥ a ▹⇧∞ x. 𝒫 x ∼⇩s a ▹⇧∞ x. 𝒫 x" sorry (* true *)

lemma negated: assumes "a ≠ b" shows "¬ a → b ≈⇩s b → a" sorry (* true *)

lemma tests_an_input:
  fixes a :: "chan family" and m :: val
  shows "a ▹ x :: val. (if x = m then a ◃ □ m else a ◃ □ x) ∼⇩s a ▹ x :: val. a ◃ □ x"
    and "¬ a ▹ x :: val. (if x = m then a ◃ □ m else a ◃ □ x) ∼⇩s a ▹ x :: val. a ◃ □ x"
  sorry (* undecided: concrete values *)

lemma equation: "¤⇧? a = a ⇒ []" sorry (* not read *)

lemma script: "a ↔ b ∼⇩s b ↔ a" apply (unfold bidirectional_bridge_def) sorry (* not read: apply *)

lemma unknown_unfolding: "¤⇧? a ∼⇩s ¤⇧? a ∥ 𝟬" unfolding equation sorry (* true: unfolding equation *)

instance unit :: finite sorry (* not read: not in the proof of a lemma *)

lemma under_new: "a ↔ b ∥ 𝟬 ∼⇩s b ↔ a" sorry (* filled *)

end
