theory Base
  imports "Network_Equivalences.Network_Equivalences-Communication"
begin

abbreviation ring where "ring a b c ≡ a → b ∥ b → c ∥ c → a"

definition guarded :: "chan family ⇒ chan family ⇒ process family" where
  "guarded a b = ¤⇧* a ∥ a → b"

lemma echo:
  fixes a :: "chan family"
  shows "¤⇧* a ∥ a ▹⇧∞ x :: val. (a ◃ □ x ∥ a ◃ □ x ∥ a ◃ □ x) ≈⇩s ¤⇧* a"
  sorry

lemma given_up:
  fixes a :: "chan family"
  shows "¤⇧* a ∥ a ▹ x :: val. ‖e ← [a]. e ◃ □ x ≈⇩s ¤⇧* a"
  oops

end
