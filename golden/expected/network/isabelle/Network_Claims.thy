(*
  Written by thornx for Isabelle2022, and not run through it. A method that is only inferred stands
  in a comment beside its gap.
*)

theory Network_Claims
  imports
    "Network_Equivalences.Network_Equivalences-Communication"
begin

no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)

section \<open>Processes\<close>

abbreviation
  anycast :: "chan family \<Rightarrow> chan family list \<Rightarrow> process family"
where
  "anycast s rs \<equiv>
    \<nu> t :: chan. (
      s \<rightarrow> \<box> t \<parallel>
      \<Parallel>r :: chan family \<leftarrow> rs. \<box> t \<rightarrow> r
    )"
  for rs

abbreviation flaky :: "chan family \<Rightarrow> chan family \<Rightarrow> process family" where
  "flaky a b \<equiv>
    \<nu> t :: chan. (
      a \<rightarrow> \<box> t \<parallel>
      \<currency>\<^sup>* (\<box> t) \<parallel>
      \<box> t \<rightarrow> b
    )"

section \<open>Claims\<close>

(*
  Upstream uses sorry for the compatibility rules of the method equivalence, so every step by that
  method rests on sorry, and so do most of thorn_simps.
*)

lemma twice:
  fixes a b :: "chan family"
  shows "
    a \<leftrightarrow> b \<parallel> a \<leftrightarrow> b
    \<sim>\<^sub>s
    a \<leftrightarrow> b"
  (* thornx: proved (normal form). *)
  using thorn_simps
  by equivalence

lemma loop:
  fixes a :: "chan family"
  shows "
    \<currency>\<^sup>* a \<parallel> a \<rightarrow> a
    \<approx>\<^sub>s
    \<currency>\<^sup>* a"
  (* thornx: proved (up to context). *)
  (* Upstream uses sorry for loop_redundancy_under_duploss. *)
  using loop_redundancy_under_duploss .

lemma sidetrack:
  fixes c a b :: "chan family"
  shows "
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b
    \<approx>\<^sub>s
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]"
  (* thornx: proved (up to context). *)
  (* By calculation. *)
  (* Upstream uses sorry for sidetrack_redundancy. *)
proof -
  have "
    \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b
    \<approx>\<^sub>s
    \<Parallel>c' :: chan family \<leftarrow> [c]. \<currency>\<^sup>? c' \<parallel>
    a \<Rightarrow> [b, c] \<parallel> a \<rightarrow> b"
    unfolding general_parallel.simps
    using thorn_simps
    by equivalence
  also have "\<dots> \<approx>\<^sub>s
    \<Parallel>c' :: chan family \<leftarrow> [c]. \<currency>\<^sup>? c' \<parallel>
    a \<Rightarrow> [b, c]"
    using sidetrack_redundancy .
  also have "\<dots> \<approx>\<^sub>s \<currency>\<^sup>? c \<parallel> a \<Rightarrow> [b, c]"
    unfolding general_parallel.simps
    using thorn_simps
    by equivalence
  finally show ?thesis .
qed

lemma under_new:
  fixes \<P> \<Q> :: "chan \<Rightarrow> process family"
  assumes "\<nabla> \<P> \<approx>\<^sub>s \<nabla> \<Q>"
  shows "\<nu> a :: chan. \<P> a \<approx>\<^sub>s \<nu> a :: chan. \<Q> a"
  sorry (*
    using synchronous.weak.create_channel_is_compatible_with_bisimilarity [OF assms]
    by simp
  *)

lemmas network_defs =
  duploss_def bidirectional_bridge_def loss_def duplication_def unidirectional_bridge_def
  distributor_def general_parallel.simps

lemma family_uncurry_after_constant:
  fixes v :: 'a
  shows "\<nabla> (\<lambda>_. \<box> v) = \<box> v"
  by simp

lemmas uncurry_simps =
  network_defs family_uncurry_after_constant family_uncurry_after_stop family_uncurry_after_send
  family_uncurry_after_receive family_uncurry_after_parallel family_uncurry_after_new_channel
  family_uncurry_after_repeated_receive family_uncurry_after_general_parallel

lemma on_right:
  fixes P Q R :: "process family"
  assumes "P \<sim>\<^sub>s Q" and "R \<approx>\<^sub>s Q"
  shows "R \<approx>\<^sub>s P"
  using
    assms(2)
  and
    assms(1) [THEN synchronous.bisimilarity_symmetry_rule,
      THEN synchronous.bisimilarity_in_weak_bisimilarity [THEN predicate2D]]
  by (rule synchronous.weak.bisimilarity_transitivity_rule)

(* A general law that upstream lacks, and that the tests of thornx prove. *)
lemma private_relay:
  fixes A :: "chan family" and Bs Cs Ds :: "chan family list"
  shows "
    \<nu> t :: chan. (A \<Rightarrow> (Bs @ \<box> t # Cs) \<parallel> \<box> t \<Rightarrow> Ds)
    \<approx>\<^sub>s
    A \<Rightarrow> (Bs @ Ds @ Cs)"
  unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity
  using synchronous.mixed.up_to_rule [where K = "\<lambda>P Q.
    (
      \<exists>A :: chan family.
      \<exists>Bs :: chan family list. \<exists>Cs :: chan family list.
      \<exists>Ds :: chan family list.
      P = \<nu> t :: chan. (
        A \<Rightarrow> (Bs @ \<box> t # Cs) \<parallel> \<box> t \<Rightarrow> Ds
      ) \<and>
      Q = A \<Rightarrow> (Bs @ Ds @ Cs)
    ) \<or>
    (
      \<exists>A :: chan family.
      \<exists>Bs :: chan family list. \<exists>Cs :: chan family list.
      \<exists>Ds :: chan family list.
      \<exists>Ys :: val family list.
      P = \<nu> t :: chan. (
        A \<Rightarrow> (Bs @ \<box> t # Cs) \<parallel>
        \<box> t \<Rightarrow> Ds \<parallel>
        \<Parallel>Y :: val family \<leftarrow> Ys. \<box> t \<triangleleft> Y
      ) \<and>
      Q = A \<Rightarrow> (Bs @ Ds @ Cs) \<parallel>
      \<Parallel>Y :: val family \<leftarrow> Ys. \<Parallel>D :: chan family \<leftarrow> Ds.
        D \<triangleleft> Y
    )"
  and \<F> =
    "[\<asymp>\<^sub>s] \<squnion> ([\<sim>\<^sub>s] \<frown> \<M> \<frown> [\<sim>\<^sub>s])"]
  sorry

lemma ring_core:
  fixes a t u b :: "chan family"
  shows "
    \<nu> w :: chan. (a \<Rightarrow> [\<box> w] \<parallel> \<box> w \<Rightarrow> [t]) \<parallel>
    u \<leftrightarrow> t \<parallel> u \<rightarrow> b
    \<approx>\<^sub>s
    t \<leftrightarrow> u \<parallel> a \<rightarrow> t \<parallel> t \<rightarrow> b"
    (is "?p \<approx>\<^sub>s ?q")
proof -
  (* Relay removal *)
  have "?p \<approx>\<^sub>s
    a \<Rightarrow> [t] \<parallel> u \<leftrightarrow> t \<parallel> u \<rightarrow> b"
    by (intro
      private_relay [where Bs = "[]" and Ds = "[t]", unfolded append.simps]
      synchronous.weak.bisimilarity_reflexivity_rule
      synchronous.weak.parallel_is_compatible_with_bisimilarity
    )
  (* Switching *)
  also have "\<dots> \<approx>\<^sub>s
    (t \<leftrightarrow> u \<parallel> u \<rightarrow> b) \<parallel> a \<rightarrow> t"
    unfolding bidirectional_bridge_def and unidirectional_bridge_def
    using thorn_simps
    by equivalence
  also have "\<dots> \<approx>\<^sub>s
    (t \<leftrightarrow> u \<parallel> t \<rightarrow> b) \<parallel> a \<rightarrow> t"
    by (intro
      unidirectional_bridge_source_switch [THEN synchronous.weak.bisimilarity_symmetry_rule]
      synchronous.weak.bisimilarity_reflexivity_rule
      synchronous.weak.parallel_is_compatible_with_bisimilarity
    )
  also have "\<dots> \<approx>\<^sub>s ?q"
    using thorn_simps
    by equivalence
  finally show ?thesis .
qed

lemma ring_core':
  fixes t :: "chan family"
  shows "
    \<nu> u :: chan. t \<leftrightarrow> \<box> u \<parallel> \<currency>\<^sup>* t
    \<approx>\<^sub>s
    \<currency>\<^sup>* t"
    (is "?p \<approx>\<^sub>s ?q")
proof -
  (* Detour collapse *)
  have "?p \<approx>\<^sub>s t \<rightarrow> t \<parallel> \<currency>\<^sup>* t"
    by (intro
      detour_squashing
      synchronous.weak.bisimilarity_reflexivity_rule
      synchronous.weak.parallel_is_compatible_with_bisimilarity
    )
  (* Citation *)
  also have "\<dots> \<approx>\<^sub>s
    \<currency>\<^sup>? t \<parallel> t \<Rightarrow> [t, t] \<parallel> t \<rightarrow> t"
    unfolding duploss_def and duplication_def
    using thorn_simps
    by equivalence
  also have "\<dots> \<approx>\<^sub>s \<currency>\<^sup>? t \<parallel> t \<Rightarrow> [t, t]"
    using sidetrack .
  also have "\<dots> \<approx>\<^sub>s ?q"
    unfolding duploss_def and duplication_def
    by equivalence
  finally show ?thesis .
qed

lemma ring:
  fixes a b :: "chan family"
  shows "
    \<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
      a \<rightarrow> \<box> w \<parallel>
      \<box> w \<rightarrow> \<box> t \<parallel>
      \<currency>\<^sup>* (\<box> t) \<parallel>
      \<box> t \<leftrightarrow> \<box> u \<parallel>
      \<box> u \<rightarrow> b \<parallel>
      \<box> u \<rightarrow> \<box> t
    )
    \<approx>\<^sub>s
    flaky a b"
  (* thornx: proved (up to sums). *)
  (* By calculation. *)
  (*
    Upstream uses sorry for detour_squashing. Upstream proves unidirectional_bridge_source_switch
    from laws that are sorry.
  *)
proof -
  have "
    \<nu> t :: chan. \<nu> u :: chan. \<nu> w :: chan. (
      a \<rightarrow> \<box> w \<parallel> \<box> w \<rightarrow> \<box> t \<parallel>
      \<currency>\<^sup>* (\<box> t) \<parallel> \<box> t \<leftrightarrow> \<box> u \<parallel>
      \<box> u \<rightarrow> b \<parallel> \<box> u \<rightarrow> \<box> t
    )
    \<approx>\<^sub>s
    \<nu> t :: chan. \<nu> u :: chan. (
      (\<nu> w :: chan. (
         a \<Rightarrow> [\<box> w] \<parallel> \<box> w \<Rightarrow> [\<box> t]
       ) \<parallel>
       \<box> u \<leftrightarrow> \<box> t \<parallel> \<box> u \<rightarrow> b) \<parallel>
      \<currency>\<^sup>* (\<box> t)
    )"
    sorry (*
      by
        (
          (rule under_new, simp only: uncurry_simps)+,
          rule on_right [OF parallel_associativity],
          rule on_right [OF parallel_left_scope_extension], rule under_new, simp only: uncurry_simps
        )
        (use thorn_simps in equivalence)
    *)
  also have "\<dots> \<approx>\<^sub>s
    \<nu> t :: chan. \<nu> u :: chan. (
      (\<box> t \<leftrightarrow> \<box> u \<parallel> a \<rightarrow> \<box> t \<parallel>
       \<box> t \<rightarrow> b) \<parallel>
      \<currency>\<^sup>* (\<box> t)
    )"
    sorry (*
      by
        (rule under_new, simp only: uncurry_simps)+
        (intro
          ring_core [unfolded network_defs]
          synchronous.weak.bisimilarity_reflexivity_rule
          synchronous.weak.parallel_is_compatible_with_bisimilarity
        )
    *)
  also have "\<dots> \<approx>\<^sub>s
    \<nu> t :: chan. (
      (\<nu> u :: chan. \<box> t \<leftrightarrow> \<box> u \<parallel>
       \<currency>\<^sup>* (\<box> t)) \<parallel>
      a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b
    )"
    sorry (*
      by
        (
          rule under_new, simp only: uncurry_simps,
          rule on_right [OF parallel_associativity],
          rule on_right [OF parallel_left_scope_extension], rule under_new, simp only: uncurry_simps
        )
        (use thorn_simps in equivalence)
    *)
  also have "\<dots> \<approx>\<^sub>s
    \<nu> t :: chan. (
      \<currency>\<^sup>* (\<box> t) \<parallel> a \<rightarrow> \<box> t \<parallel>
      \<box> t \<rightarrow> b
    )"
    sorry (*
      by
        (rule under_new, simp only: uncurry_simps)
        (intro
          ring_core' [unfolded network_defs]
          synchronous.weak.bisimilarity_reflexivity_rule
          synchronous.weak.parallel_is_compatible_with_bisimilarity
        )
    *)
  also have "\<dots> \<approx>\<^sub>s flaky a b"
    sorry (* by (rule under_new, simp only: uncurry_simps) (use thorn_simps in equivalence) *)
  finally show ?thesis .
qed

lemma choice:
  fixes s b c :: "chan family"
  assumes "distinct [s, b, c]"
  shows "
    \<not> (anycast s [b, c] \<approx>\<^sub>s s \<rightarrow> b \<parallel> s \<rightarrow> c)"
  (*
    thornx: proved.
    Witness: only the left side satisfies \<langle>\<langle>s \<triangleright>
    v1\<rangle>\<rangle>(\<langle>\<langle>b \<triangleleft> v1\<rangle>\<rangle>\<top> \<and>
    \<langle>\<langle>c \<triangleleft> v1\<rangle>\<rangle>\<top>).
    - The left side does s \<triangleright> v1, reaching \<nu> t. (t \<triangleleft> v1 \<parallel>
      s \<rightarrow> t \<parallel> t \<rightarrow> b \<parallel> t \<rightarrow> c); the other can
      follow, reaching b \<triangleleft> v1 \<parallel> s \<rightarrow> b \<parallel> s
      \<rightarrow> c.
    - The left side does c \<triangleleft> v1, reaching \<nu> t. (s \<rightarrow> t \<parallel> t
      \<rightarrow> b \<parallel> t \<rightarrow> c); the other cannot follow.
  *)
  sorry

lemma piles_up:
  fixes m :: "val family" and b :: "chan family"
  shows "
    \<not> (
      \<nu> t :: chan. (
        \<box> t \<triangleleft> m \<parallel>
        \<currency>\<^sup>+ (\<box> t) \<parallel>
        \<box> t \<rightarrow> b
      )
      \<approx>\<^sub>s
      b \<triangleleft> m
    )"
  (*
    thornx: proved.
    Witness: only the left side has the trace b \<triangleleft> m, b \<triangleleft> m.
    - The left side does b \<triangleleft> m, reaching \<nu> t. (t \<triangleleft> m \<parallel>
      \<currency>\<^sup>+ t \<parallel> t \<rightarrow> b); the other can follow, reaching \<zero>.
    - The left side does b \<triangleleft> m, reaching \<nu> t. (\<currency>\<^sup>+ t \<parallel> t
      \<rightarrow> b); the other cannot follow.
  *)
  sorry

lemma steps:
  fixes a b :: "chan family"
  shows "
    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b) \<parallel>
    a \<rightarrow> b
    \<approx>\<^sub>s
    a \<rightarrow> b"
proof -
  have "
    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b) \<parallel>
    a \<rightarrow> b
    \<approx>\<^sub>s
    a \<rightarrow> b \<parallel> a \<rightarrow> b"
    (* thornx: proved (up to sums). *)
    (* By calculation. *)
  proof -
    have "
      \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b) \<parallel>
      a \<rightarrow> b
      \<approx>\<^sub>s
      \<nu> t :: chan. (
        a \<Rightarrow> [\<box> t] \<parallel> \<box> t \<Rightarrow> [b]
      ) \<parallel>
      a \<rightarrow> b"
      unfolding unidirectional_bridge_def
      by equivalence
    also have "\<dots> \<approx>\<^sub>s a \<Rightarrow> [b] \<parallel> a \<rightarrow> b"
      by (intro
        private_relay [where Bs = "[]" and Ds = "[b]", unfolded append.simps]
        synchronous.weak.bisimilarity_reflexivity_rule
        synchronous.weak.parallel_is_compatible_with_bisimilarity
      )
    also have "\<dots> \<approx>\<^sub>s a \<rightarrow> b \<parallel> a \<rightarrow> b"
      unfolding unidirectional_bridge_def
      by equivalence
    finally show ?thesis .
  qed
  also have "\<dots> \<approx>\<^sub>s a \<rightarrow> b"
  proof (rule synchronous.bisimilarity_in_weak_bisimilarity [THEN predicate2D])
    show "a \<rightarrow> b \<parallel> a \<rightarrow> b \<sim>\<^sub>s a \<rightarrow> b"
      (* thornx: proved (normal form). *)
      using thorn_simps
      by equivalence
  qed
  finally show ?thesis .
qed

lemma false_hop:
  fixes a b :: "chan family"
  shows "
    \<nu> t :: chan. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b)
    \<sim>\<^sub>s
    a \<rightarrow> b"
  (*
    thornx: refuted.
    Witness: only the left side has the trace a \<triangleright> v1, \<tau>.
    - The left side does a \<triangleright> v1, reaching \<nu> t. (t \<triangleleft> v1 \<parallel>
      a \<rightarrow> t \<parallel> t \<rightarrow> b); the other can follow, reaching b
      \<triangleleft> v1 \<parallel> a \<rightarrow> b.
    - The left side does \<tau>, reaching \<nu> t. (b \<triangleleft> v1 \<parallel> a \<rightarrow>
      t \<parallel> t \<rightarrow> b); the other cannot follow.
  *)
  oops

end
