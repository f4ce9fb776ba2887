(* What the model takes for granted: a little of HOL, and the constants of upstream that its
   sources declare by commands which the model does not read. Propositions have the type bool. *)

consts
  Pure.imp :: "bool ⇒ bool ⇒ bool"
  Pure.all :: "('a ⇒ bool) ⇒ bool"
  Pure.eq :: "'a ⇒ 'a ⇒ bool"
  eq :: "'a ⇒ 'a ⇒ bool"
  not_equal :: "'a ⇒ 'a ⇒ bool"
  less :: "'a ⇒ 'a ⇒ bool"
  less_eq :: "'a ⇒ 'a ⇒ bool"
  True :: "bool"
  False :: "bool"
  Not :: "bool ⇒ bool"
  conj :: "bool ⇒ bool ⇒ bool"
  disj :: "bool ⇒ bool ⇒ bool"
  If :: "bool ⇒ 'a ⇒ 'a ⇒ 'a"
  Eps :: "('a ⇒ bool) ⇒ 'a"
  Suc :: "nat ⇒ nat"
  comp :: "('b ⇒ 'c) ⇒ ('a ⇒ 'b) ⇒ 'a ⇒ 'c"
  Pair :: "'a ⇒ 'b ⇒ 'a × 'b"
  fst :: "('a × 'b) ⇒ 'a"
  snd :: "('a × 'b) ⇒ 'b"
  Nil :: "'a list"
  Cons :: "'a ⇒ 'a list ⇒ 'a list"
  SCons :: "'a ⇒ 'a stream ⇒ 'a stream"
  distinct :: "'a list ⇒ bool"
  shd :: "'a stream ⇒ 'a"
  stl :: "'a stream ⇒ 'a stream"
  map :: "('a ⇒ 'b) ⇒ 'a list ⇒ 'b list"
  encode :: "'a ⇒ val"
  decode :: "val ⇒ 'a"
  adapted :: "'a family ⇒ adaptation ⇒ 'a family"
  suffix :: "nat ⇒ adaptation"
  strong_bisimilarity :: "process family ⇒ process family ⇒ bool"
  weak_bisimilarity :: "process family ⇒ process family ⇒ bool"

primrec append :: "'a list ⇒ 'a list ⇒ 'a list" where
  "[] @ ys = ys" | "(x # xs) @ ys = x # xs @ ys"

lemma list.map: "map f [] = []" "map f (x # xs) = f x # map f xs" sorry
lemma fst_conv: "fst (x, y) = x" sorry
lemma snd_conv: "snd (x, y) = y" sorry
lemma stream.sel: "shd (x ## s) = x" "stl (x ## s) = s" sorry
lemma comp_apply: "(f ∘ g) x = f (g x)" sorry
lemma refl: "x = x" sorry
lemma predicate2D: "(R :: 'a ⇒ 'b ⇒ bool) ≤ S ⟹ R x y ⟹ S x y" sorry
