(* The facts of the upstream libraries that generated theories cite, for where their sources are not
   at hand. The variables have upstream's names, since "where" goes by them. A test holds each
   statement against the sources. *)

consts
  stop :: "'p"
  send :: "'c ⇒ 'v ⇒ 'p"
  receive :: "'c ⇒ ('v ⇒ 'p) ⇒ 'p"
  repeated_receive :: "'c ⇒ ('v ⇒ 'p) ⇒ 'p"
  parallel :: "'p ⇒ 'p ⇒ 'p"
  new_channel :: "('c ⇒ 'p) ⇒ 'p"

definition tagged_new_channel :: "nat ⇒ (chan ⇒ process family) ⇒ process family" where
  "tagged_new_channel _ 𝒫 = ν a. 𝒫 a"

definition constant_family :: "'a ⇒ 'a family" where [simp]: "□ v = (λ_. v)"
definition family_curry :: "'a family ⇒ chan ⇒ 'a family" where [simp]: "Δ V = (λa e. V (a ## e))"
definition family_uncurry :: "(chan ⇒ 'a family) ⇒ 'a family" where [simp]: "∇ \<V> = (λe. \<V> (shd e) (stl e))"
definition create_channel :: "process family ⇒ process family" where [simp]: "⋆ = new_channel ∘ Δ"
definition guard :: "bool ⇒ 'p ⇒ 'p" where "v ? p = (if v then p else 𝟬)"
primrec general_parallel :: "('a ⇒ 'p) ⇒ 'a list ⇒ 'p" where
  "general_parallel _ [] = 𝟬" | "general_parallel P (v # vs) = P v ∥ general_parallel P vs"
definition distributor :: "chan family ⇒ chan family list ⇒ process family" where
  "A ⇒ Bs = A ▹⇧∞ x :: val. ‖B ← Bs. B ◃ □ x"
definition loss :: "chan family ⇒ process family" where "¤⇧? A = A ⇒ []"
definition duplication :: "chan family ⇒ process family" where "¤⇧+ A = A ⇒ [A, A]"
definition duploss :: "chan family ⇒ process family" where "¤⇧* A = ¤⇧? A ∥ ¤⇧+ A"
definition unidirectional_bridge :: "chan family ⇒ chan family ⇒ process family" where "A → B = A ⇒ [B]"
definition bidirectional_bridge :: "chan family ⇒ chan family ⇒ process family" where "A ↔ B = A → B ∥ B → A"

section ‹Both bisimilarities, as synchronous.NAME and synchronous.weak.NAME›

context transition_system begin
lemma bisimilarity_reflexivity_rule: "p ∼ p" sorry
lemma bisimilarity_symmetry_rule: "p ∼ q ⟹ q ∼ p" sorry
lemma bisimilarity_transitivity_rule: "p ∼ q ⟹ q ∼ r ⟹ p ∼ r" sorry
lemma equality_bisimilarity_transitivity_rule: "p = q ⟹ q ∼ r ⟹ p ∼ r" sorry
lemma bisimilarity_equality_transititity_rule: "p ∼ q ⟹ q = r ⟹ p ∼ r" sorry
lemma parallel_is_left_compatible_with_bisimilarity: "P⇩1 ∼ P⇩2 ⟹ P⇩1 ∥ Q ∼ P⇩2 ∥ Q" sorry
lemma parallel_is_right_compatible_with_bisimilarity: "Q⇩1 ∼ Q⇩2 ⟹ P ∥ Q⇩1 ∼ P ∥ Q⇩2" sorry
lemma parallel_is_compatible_with_bisimilarity: "P⇩1 ∼ P⇩2 ⟹ Q⇩1 ∼ Q⇩2 ⟹ P⇩1 ∥ Q⇩1 ∼ P⇩2 ∥ Q⇩2" sorry
lemma create_channel_is_compatible_with_bisimilarity: "P⇩1 ∼ P⇩2 ⟹ ⋆ P⇩1 ∼ ⋆ P⇩2" sorry
end

context weak_transition_system begin
lemma bisimilarity_in_weak_bisimilarity: "(∼) ≤ (≈)" sorry
end

theory "Thorn_Calculus-Semantics-Synchronous"

lemma parallel_commutativity: "P ∥ Q ∼⇩s Q ∥ P" sorry

theory "Thorn_Calculus-Processes"

lemma family_uncurry_after_stop: "(∇ (λ_. 𝟬) :: process family) = 𝟬" sorry
lemma family_uncurry_after_send:
  fixes 𝒜 :: "chan ⇒ chan family" and 𝒳 :: "chan ⇒ val family" shows "(∇ (λb. 𝒜 b ◃ 𝒳 b) :: process family) = ∇ 𝒜 ◃ ∇ 𝒳" sorry
lemma family_uncurry_after_receive:
  fixes 𝒜 :: "chan ⇒ chan family" and 𝒫 :: "val ⇒ chan ⇒ process family" shows "∇ (λb. 𝒜 b ▹ x. 𝒫 x b) = ∇ 𝒜 ▹ x. ∇ (𝒫 x)" sorry
lemma family_uncurry_after_repeated_receive:
  fixes 𝒜 :: "chan ⇒ chan family" and 𝒫 :: "val ⇒ chan ⇒ process family" shows "∇ (λb. 𝒜 b ▹⇧∞ x. 𝒫 x b) = ∇ 𝒜 ▹⇧∞ x. ∇ (𝒫 x)" sorry
lemma family_uncurry_after_parallel: "(∇ (λa. 𝒫 a ∥ 𝒬 a) :: process family) = ∇ 𝒫 ∥ ∇ 𝒬" sorry
lemma family_uncurry_after_new_channel:
  fixes 𝒫 :: "chan ⇒ chan ⇒ process family" shows "(∇ (λb. ν a :: chan. 𝒫 a b) :: process family) = ν a. ∇ (𝒫 a)" sorry
lemma family_uncurry_after_general_parallel:
  "(∇ (λa. ‖v ← vs. 𝒫 v a) :: process family) = ‖v ← vs. ∇ (𝒫 v)" sorry
lemma repeated_receive_family_expansion:
  fixes A :: "chan family" and 𝒫 :: "val ⇒ process family" shows "A ▹⇧∞ x. 𝒫 x = A ▹ x. (𝒫 x ∥ A ▹⇧∞ x. 𝒫 x)" sorry
lemma adapted_after_parallel: "((P ∥ Q) « ℰ :: process family) = P « ℰ ∥ Q « ℰ" sorry

theory "Thorn_Calculus-Core_Bisimilarities"

lemma receive_scope_extension [thorn_simps]:
  fixes A :: "chan family" and 𝒫 :: "val ⇒ chan ⇒ process family" shows "A ▹ x. ν b. 𝒫 x b ∼⇩s ν b. A ▹ x. 𝒫 x b" sorry
lemma tagged_receive_scope_extension [thorn_simps]:
  fixes A :: "chan family" and 𝒫 :: "val ⇒ chan ⇒ process family" shows "A ▹ x. ⟨t⟩ ν b. 𝒫 x b ∼⇩s ⟨t⟩ ν b. A ▹ x. 𝒫 x b" sorry
lemma new_channel_scope_extension [thorn_simps]:
  fixes 𝒫 :: "chan ⇒ chan ⇒ process family" shows "ν a :: chan. ν b :: chan. 𝒫 a b ∼⇩s ν b. ν a. 𝒫 a b" sorry
lemma guarded_tagged_new_channel_scope_extension [thorn_simps]:
  "t < s ⟹ ⟨t⟩ ν a. ⟨s⟩ ν b. 𝒫 a b ∼⇩s ⟨s⟩ ν b. ⟨t⟩ ν a. 𝒫 a b" sorry
lemma parallel_left_scope_extension [thorn_simps]: "(ν a :: chan. 𝒫 a) ∥ Q ∼⇩s ν a. (𝒫 a ∥ Q)" sorry
lemma tagged_parallel_left_scope_extension [thorn_simps]: "(⟨t⟩ ν a. 𝒫 a) ∥ Q ∼⇩s ⟨t⟩ ν a. (𝒫 a ∥ Q)" sorry
lemma parallel_right_scope_extension [thorn_simps]: "P ∥ (ν a :: chan. 𝒬 a) ∼⇩s ν a. (P ∥ 𝒬 a)" sorry
lemma tagged_parallel_right_scope_extension [thorn_simps]: "P ∥ (⟨t⟩ ν a. 𝒬 a) ∼⇩s ⟨t⟩ ν a. (P ∥ 𝒬 a)" sorry
lemma parallel_left_commutativity [thorn_simps]: "P ∥ Q ∥ R ∼⇩s Q ∥ P ∥ R" sorry
declare parallel_commutativity [thorn_simps]
lemma parallel_associativity [thorn_simps]: "(P ∥ Q) ∥ R ∼⇩s P ∥ Q ∥ R" sorry
lemma parallel_left_identity [thorn_simps]: "𝟬 ∥ P ∼⇩s P" sorry
lemma parallel_right_identity [thorn_simps]: "P ∥ 𝟬 ∼⇩s P" sorry
lemma scope_redundancy [thorn_simps]: "ν _ :: chan. P ∼⇩s P" sorry
lemma repeated_receive_idempotency [thorn_simps]:
  fixes A :: "chan family" and 𝒫 :: "val ⇒ process family" shows "A ▹⇧∞ x. 𝒫 x ∥ A ▹⇧∞ x. 𝒫 x ∼⇩s A ▹⇧∞ x. 𝒫 x" sorry
lemma repeated_receive_nested_idempotency [thorn_simps]:
  fixes A :: "chan family" and 𝒫 :: "val ⇒ process family" shows "A ▹⇧∞ x. 𝒫 x ∥ A ▹⇧∞ x. 𝒫 x ∥ Q ∼⇩s A ▹⇧∞ x. 𝒫 x ∥ Q" sorry
lemma inner_repeated_receive_redundancy:
  fixes A B :: "chan family" and 𝒫 𝒬 :: "val ⇒ process family" shows "A ▹⇧∞ x. 𝒫 x ∥ B ▹⇧∞ y. (A ▹⇧∞ x. 𝒫 x ∥ 𝒬 y) ∼⇩s A ▹⇧∞ x. 𝒫 x ∥ B ▹⇧∞ y. 𝒬 y" sorry

theory "Network_Equivalences-Communication"

lemma distributor_idempotency [thorn_simps]: "A ⇒ Bs ∥ A ⇒ Bs ∼⇩s A ⇒ Bs" sorry
lemma distributor_nested_idempotency [thorn_simps]: "A ⇒ Bs ∥ A ⇒ Bs ∥ P ∼⇩s A ⇒ Bs ∥ P" sorry
lemma loss_idempotency [thorn_simps]: "¤⇧? A ∥ ¤⇧? A ∼⇩s ¤⇧? A" sorry
lemma loss_nested_idempotency [thorn_simps]: "¤⇧? A ∥ ¤⇧? A ∥ P ∼⇩s ¤⇧? A ∥ P" sorry
lemma duplication_idempotency [thorn_simps]: "¤⇧+ A ∥ ¤⇧+ A ∼⇩s ¤⇧+ A" sorry
lemma duplication_nested_idempotency [thorn_simps]: "¤⇧+ A ∥ ¤⇧+ A ∥ P ∼⇩s ¤⇧+ A ∥ P" sorry
lemma duploss_idempotency [thorn_simps]: "¤⇧* A ∥ ¤⇧* A ∼⇩s ¤⇧* A" sorry
lemma duploss_nested_idempotency [thorn_simps]: "¤⇧* A ∥ ¤⇧* A ∥ P ∼⇩s ¤⇧* A ∥ P" sorry
lemma unidirectional_bridge_idempotency [thorn_simps]: "A → B ∥ A → B ∼⇩s A → B" sorry
lemma unidirectional_bridge_nested_idempotency [thorn_simps]: "A → B ∥ A → B ∥ P ∼⇩s A → B ∥ P" sorry
lemma bidirectional_bridge_idempotency [thorn_simps]: "A ↔ B ∥ A ↔ B ∼⇩s A ↔ B" sorry
lemma bidirectional_bridge_nested_idempotency [thorn_simps]: "A ↔ B ∥ A ↔ B ∥ P ∼⇩s A ↔ B ∥ P" sorry
lemma bidirectional_bridge_commutativity [thorn_simps]: "A ↔ B ∼⇩s B ↔ A" sorry
lemma inner_distributor_redundancy:
  fixes C :: "chan family" shows "A ⇒ Bs ∥ C ▹⇧∞ x :: val. (A ⇒ Bs ∥ 𝒫 x) ∼⇩s A ⇒ Bs ∥ C ▹⇧∞ x. 𝒫 x" sorry
lemma inner_loss_redundancy:
  fixes B :: "chan family" shows "¤⇧? A ∥ B ▹⇧∞ x :: val. (¤⇧? A ∥ 𝒫 x) ∼⇩s ¤⇧? A ∥ B ▹⇧∞ x. 𝒫 x" sorry
lemma inner_duplication_redundancy:
  fixes B :: "chan family" shows "¤⇧+ A ∥ B ▹⇧∞ x :: val. (¤⇧+ A ∥ 𝒫 x) ∼⇩s ¤⇧+ A ∥ B ▹⇧∞ x. 𝒫 x" sorry
lemma inner_duploss_redundancy:
  fixes B :: "chan family" shows "¤⇧* A ∥ B ▹⇧∞ x :: val. (¤⇧* A ∥ 𝒫 x) ∼⇩s ¤⇧* A ∥ B ▹⇧∞ x. 𝒫 x" sorry
lemma inner_unidirectional_bridge_redundancy:
  fixes C :: "chan family" shows "A → B ∥ C ▹⇧∞ x :: val. (A → B ∥ 𝒫 x) ∼⇩s A → B ∥ C ▹⇧∞ x. 𝒫 x" sorry
lemma inner_bidirectional_bridge_redundancy:
  fixes C :: "chan family" shows "A ↔ B ∥ C ▹⇧∞ x :: val. (A ↔ B ∥ 𝒫 x) ∼⇩s A ↔ B ∥ C ▹⇧∞ x. 𝒫 x" sorry
lemma forward_bridge_absorption: "A ↔ B ∥ A → B ∼⇩s A ↔ B" sorry
lemma backward_bridge_absorption: "A ↔ B ∥ B → A ∼⇩s A ↔ B" sorry
lemma send_idempotency_under_duploss: "¤⇧* A ∥ A ◃ X ∥ A ◃ X ≈⇩s ¤⇧* A ∥ A ◃ X" sorry
lemma loop_redundancy_under_duploss: "¤⇧* A ∥ A → A ≈⇩s ¤⇧* A" sorry
lemma repeated_receive_shortcut_redundancy:
  "A → B ∥ B ▹⇧∞ x. 𝒫 x ∥ A ▹⇧∞ x. 𝒫 x ≈⇩s A → B ∥ B ▹⇧∞ x. 𝒫 x" sorry
lemma distributor_shortcut_redundancy: "A → B ∥ B ⇒ Cs ∥ A ⇒ Cs ≈⇩s A → B ∥ B ⇒ Cs" sorry
lemma unidirectional_bridge_shortcut_redundancy: "A → B ∥ B → C ∥ A → C ≈⇩s A → B ∥ B → C" sorry
lemma sidetrack_redundancy:
  "(‖B ← Bs. ¤⇧? B) ∥ A ⇒ B⇩0 # Bs ∥ A → B⇩0 ≈⇩s (‖B ← Bs. ¤⇧? B) ∥ A ⇒ B⇩0 # Bs" sorry
lemma distributor_split:
  "¤⇧+ A ∥ (‖B ← Bs. ¤⇧? B) ∥ A ⇒ Bs ≈⇩s ¤⇧+ A ∥ (‖B ← Bs. ¤⇧? B) ∥ (‖B ← Bs. A → B)" sorry
lemma detour_squashing: "ν b. A ↔ □ b ≈⇩s A → A" sorry
lemma duploss_detour_collapse: "ν b. (¤⇧* (□ b) ∥ A ↔ □ b) ≈⇩s ¤⇧* A" sorry
lemma distributor_target_switch:
  "(‖v ← vs. fst v ↔ snd v) ∥ A ⇒ map fst vs ≈⇩s (‖v ← vs. fst v ↔ snd v) ∥ A ⇒ map snd vs" sorry
lemma send_channel_switch: "A ↔ B ∥ A ◃ X ≈⇩s A ↔ B ∥ B ◃ X" sorry
lemma receive_channel_switch: "A ↔ B ∥ A ▹ x. 𝒫 x ≈⇩s A ↔ B ∥ B ▹ x. 𝒫 x" sorry
lemma repeated_receive_channel_switch: "A ↔ B ∥ A ▹⇧∞ x. 𝒫 x ≈⇩s A ↔ B ∥ B ▹⇧∞ x. 𝒫 x" sorry
lemma distributor_source_switch: "A ↔ B ∥ A ⇒ Cs ≈⇩s A ↔ B ∥ B ⇒ Cs" sorry
lemma loss_channel_switch: "A ↔ B ∥ ¤⇧? A ≈⇩s A ↔ B ∥ ¤⇧? B" sorry
lemma duplication_channel_switch: "A ↔ B ∥ ¤⇧+ A ≈⇩s A ↔ B ∥ ¤⇧+ B" sorry
lemma duploss_channel_switch: "A ↔ B ∥ ¤⇧* A ≈⇩s A ↔ B ∥ ¤⇧* B" sorry
lemma unidirectional_bridge_source_switch: "A ↔ B ∥ A → C ≈⇩s A ↔ B ∥ B → C" sorry
lemma unidirectional_bridge_target_switch: "A ↔ B ∥ C → A ≈⇩s A ↔ B ∥ C → B" sorry
lemma bidirectional_bridge_source_switch: "A ↔ B ∥ A ↔ C ≈⇩s A ↔ B ∥ B ↔ C" sorry
lemma bidirectional_bridge_target_switch: "A ↔ B ∥ C ↔ A ≈⇩s A ↔ B ∥ C ↔ B" sorry
