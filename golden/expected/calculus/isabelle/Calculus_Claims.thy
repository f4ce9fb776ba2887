(*
  Written by thornx for Isabelle2022, and not run through it. A method that is only inferred stands
  in a comment beside its gap.
*)

theory Calculus_Claims
  imports
    "Network_Equivalences.Network_Equivalences-Communication"
begin

no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)

section \<open>Processes\<close>

abbreviation
  filter :: "chan family \<Rightarrow> chan family \<Rightarrow> val \<Rightarrow> process family"
where
  "filter init sum yes \<equiv>
    init \<triangleright>\<^sup>\<infinity> x :: val.
      (if x = yes then sum \<triangleleft> \<box> x else \<zero>)"
  for init sum yes

abbreviation
  \<sigma>\<^sub>1 :: "chan family \<Rightarrow> val family \<Rightarrow> process family"
where
  "\<sigma>\<^sub>1 o' tau \<equiv>
    o' \<triangleright> x' :: val. o' \<triangleright> div' :: val.
      (x' = div') ? o' \<triangleleft> tau"
  for tau

section \<open>Claims\<close>

lemma repeat_twice:
  fixes a :: "chan family" and P :: "val \<Rightarrow> process family"
  shows "
    a \<triangleright>\<^sup>\<infinity> x :: val. P x \<parallel>
    a \<triangleright>\<^sup>\<infinity> x :: val. P x
    \<sim>\<^sub>s
    a \<triangleright>\<^sup>\<infinity> x :: val. P x"
  (* thornx: proved (normal form). *)
proof (coinduction rule: synchronous.up_to_rule [where \<F> = "[\<sim>\<^sub>s] \<frown> \<M>"])
  case (forward_simulation \<alpha> S)
  then show ?case
  proof cases
    case (communication \<eta> \<mu> A n X P' Q')
    (* Cannot arise: neither operand can send. *)
    then show ?thesis
      by (blast elim: transition_from_repeated_receive)
  next
    case (parallel_left_io \<eta> A n X P')
    from \<open>
      a \<triangleright>\<^sup>\<infinity> x :: val. P x
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      P'\<close>
    obtain T where "
      P' = T \<parallel>
      (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
      by (fast elim: transition_from_repeated_receive)
    with \<open>
      a \<triangleright>\<^sup>\<infinity> x :: val. P x
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      P'\<close>
    have "
      a \<triangleright>\<^sup>\<infinity> x :: val. P x
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      T \<parallel> (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
      by (simp only:)
    moreover have "
      (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R \<guillemotleft> suffix n
      \<sim>\<^sub>s
      T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n" for R
      unfolding adapted_after_parallel
      using parallel_associativity .
    ultimately show ?thesis
      unfolding
        \<open>\<alpha> = IO \<eta> A n X\<close>
      and
        \<open>
          S = P' \<parallel>
          (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n\<close>
      and
        \<open>
          P' = T \<parallel>
          (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n\<close>
      using
        composition_in_universe
          [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
      by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
  next
    case (parallel_left_communication P')
    (* Cannot arise: the left operand can only receive. *)
    then show ?thesis
      by (blast elim: transition_from_repeated_receive)
  next
    case (parallel_right_io \<eta> A n X Q')
    from \<open>
      a \<triangleright>\<^sup>\<infinity> x :: val. P x
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      Q'\<close>
    obtain T where "
      Q' = T \<parallel>
      (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
      by (fast elim: transition_from_repeated_receive)
    with \<open>
      a \<triangleright>\<^sup>\<infinity> x :: val. P x
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      Q'\<close>
    have "
      a \<triangleright>\<^sup>\<infinity> x :: val. P x
      \<rightarrow>\<^sub>s\<lparr>IO \<eta> A n X\<rparr>
      T \<parallel> (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
      by (simp only:)
    moreover have "
      R \<guillemotleft> suffix n \<parallel> (T \<parallel> R \<guillemotleft> suffix n)
      \<sim>\<^sub>s
      T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n" for R
      unfolding adapted_after_parallel
      using parallel_left_commutativity .
    ultimately show ?thesis
      unfolding
        \<open>\<alpha> = IO \<eta> A n X\<close>
      and
        \<open>
          S = (a \<triangleright>\<^sup>\<infinity> x :: val. P x)
            \<guillemotleft> suffix n \<parallel>
          Q'\<close>
      and
        \<open>
          Q' = T \<parallel>
          (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n\<close>
      using
        composition_in_universe
          [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
      by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
  next
    case (parallel_right_communication Q')
    (* Cannot arise: the right operand can only receive. *)
    then show ?thesis
      by (blast elim: transition_from_repeated_receive)
  qed
next
  case (backward_simulation \<alpha> S)
  from \<open>
    a \<triangleright>\<^sup>\<infinity> x :: val. P x
    \<rightarrow>\<^sub>s\<lparr>\<alpha>\<rparr>
    S\<close>
  obtain n and X where
    "\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X"
  and
    "S = post_receive n X P \<parallel>
    (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
    by (erule transition_from_repeated_receive)
  have "
    a \<triangleright>\<^sup>\<infinity> x :: val. P x
    \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
    post_receive n X P \<parallel>
    (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
    using repeated_receive_transition .
  then have "
    a \<triangleright>\<^sup>\<infinity> x :: val. P x \<parallel>
    a \<triangleright>\<^sup>\<infinity> x :: val. P x
    \<rightarrow>\<^sub>s\<lparr>a \<triangleright>\<^bsub>n\<^esub> X\<rparr>
    (
      post_receive n X P \<parallel>
      (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n
    ) \<parallel>
    (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n"
    by (fact synchronous_transition.parallel_left_io)
  moreover have "
    (T \<parallel> R \<guillemotleft> suffix n) \<parallel> R \<guillemotleft> suffix n
    \<sim>\<^sub>s
    T \<parallel> (R \<parallel> R) \<guillemotleft> suffix n" for T R
    unfolding adapted_after_parallel
    using parallel_associativity .
  ultimately show ?case
    unfolding
      \<open>\<alpha> = a \<triangleright>\<^bsub>n\<^esub> X\<close>
    and
      \<open>
        S = post_receive n X P \<parallel>
        (a \<triangleright>\<^sup>\<infinity> x :: val. P x) \<guillemotleft> suffix n\<close>
    using
      composition_in_universe [OF suffix_adapted_mutation_in_universe parallel_mutation_in_universe]
    by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)
qed respectful

(*
  Upstream uses sorry for the compatibility rules of the method equivalence, so every step by that
  method rests on sorry, and so do most of thorn_simps.
*)

lemma unit:
  fixes Q :: "process family"
  shows "\<zero> \<parallel> Q \<sim>\<^sub>s Q"
  (* thornx: proved (normal form). *)
  using thorn_simps
  by equivalence

lemma forgetful:
  fixes a b c :: "chan family"
  assumes "distinct [a, b, c]"
  shows "
    \<not> (
      a \<triangleright> x :: val. b \<triangleright> y :: val. c \<triangleleft> \<box> x
      \<sim>\<^sub>s
      a \<triangleright> x :: val. b \<triangleright> y :: val. c \<triangleleft> \<box> y
    )"
  (*
    thornx: proved.
    Witness: only the left side has the trace a \<triangleright> v1, b \<triangleright> v2, c
    \<triangleleft> v1.
    - The left side does a \<triangleright> v1, reaching b \<triangleright> y. c \<triangleleft> v1;
      the other can follow, reaching b \<triangleright> y. c \<triangleleft> y.
    - The left side does b \<triangleright> v2, reaching c \<triangleleft> v1; the other can follow,
      reaching c \<triangleleft> v2.
    - The left side does c \<triangleleft> v1, reaching \<zero>; the other cannot follow.
  *)
  sorry

lemma split:
  fixes a :: "chan family" and bs :: "chan family list"
  shows "
    \<currency>\<^sup>+ a \<parallel>
    \<Parallel>b :: chan family \<leftarrow> bs. \<currency>\<^sup>? b \<parallel>
    a \<Rightarrow> bs
    \<approx>\<^sub>s
    \<currency>\<^sup>+ a \<parallel>
    \<Parallel>b :: chan family \<leftarrow> bs. \<currency>\<^sup>? b \<parallel>
    \<Parallel>b :: chan family \<leftarrow> bs. a \<rightarrow> b"
  (*
    thornx: refuted.
    Instance: bs = [].
    Witness: only the left side satisfies \<langle>\<langle>a \<triangleright>
    v1\<rangle>\<rangle>\<not>\<langle>\<langle>a \<triangleleft> v1\<rangle>\<rangle>\<top>.
    - The left side does a \<triangleright> v1, reaching \<currency>\<^sup>+ a \<parallel>
      \<currency>\<^sup>? a; the other can follow, reaching a \<triangleleft> v1 \<parallel> a
      \<triangleleft> v1 \<parallel> \<currency>\<^sup>+ a.
    - The right side does a \<triangleleft> v1, reaching a \<triangleleft> v1 \<parallel>
      \<currency>\<^sup>+ a; the other cannot follow.
  *)
  oops

lemma longer:
  fixes a b :: "chan family" and bs :: "chan family list"
  shows "
    a \<Rightarrow> (b # bs) \<parallel> a \<Rightarrow> (b # bs)
    \<sim>\<^sub>s
    a \<Rightarrow> (b # bs)"
  (* thornx: proved (normal form). *)
  using thorn_simps
  by equivalence

lemma inert_hop:
  fixes a :: "chan family" and P :: "val \<Rightarrow> process family"
  shows "
    \<nu> t :: chan. (
      a \<rightarrow> \<box> t \<parallel> \<box> t \<triangleright>\<^sup>\<infinity> y :: val. P y
    )
    \<approx>\<^sub>s
    a \<triangleright>\<^sup>\<infinity> x :: val. P x"
  (*
    thornx: proved (up to expansion).
    The relation, up to context and expansion, for which upstream has no rule. An inert move is a
    silent transfer on a private channel that nothing competes with.
    Pair 1: (\<nu> t. (a \<rightarrow> t \<parallel> t \<triangleright>\<^sup>\<infinity> y. P y), a
    \<triangleright>\<^sup>\<infinity> x. P x)
    - a \<triangleright> v1 on the left is answered by a \<triangleright> v1; after inert moves,
      beside a common context that leaves pair 1.
    - a \<triangleright> v1 on the right is answered by a \<triangleright> v1; after inert moves,
      beside a common context that leaves pair 1.
  *)
  sorry

end
